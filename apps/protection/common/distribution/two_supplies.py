"""What a second supply adds to a line's protection: direction, swings, and a dead time after both ends."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from apps.calc.errors import CalculationError
from apps.calc.formula import Expr, as_expr
from apps.calc.note import indexed, symbol_of
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.around import Post
from apps.cards.breakers import opening_s
from apps.cards.fault_sheet import as_printed
from apps.cards.worksheet import Worksheet
from apps.faults.fault import BranchEnd
from apps.faults.places import just_inside
from apps.faults.search.queries import Sense
from apps.faults.zones.zone import Zone
from apps.protection.common import overcurrent
from apps.protection.common.back_feed import LINE_BACKUP, card_times, register_times
from apps.protection.common.distribution import probes
from apps.protection.common.distribution import quantities as q
from apps.protection.common.distribution.healthy_phase import Relay, greatest_misread
from apps.protection.common.distribution.inputs import ASSUMED_OPENING_S, LineInputs
from apps.protection.common.offers import OVERCURRENT, offered
from apps.protection.common.probes import own_part, three_phase_currents
from apps.protection.common.rings import has_two_supplies
from apps.protection.common.switches import enable
from apps.protection.common.two_sides import TwoSides

ANGLE_DEG = 45


class TwoSupplies:
    """`back` is the greatest current that comes out of the line for a fault on its own bus."""

    def __init__(
        self, inputs: LineInputs, sheet: Worksheet, back: Expr | None, zone: Zone | None, load: Expr
    ) -> None:
        self.load = load
        self.inputs, self.sheet, self.note, self.blank = inputs, sheet, sheet.note, sheet.blank()
        self.back = back if back and back.value >= q.CURRENT_A[0] else None
        self.zone = own_part(sheet.network, zone) if sheet.network and zone else None
        self.is_lasting = bool(self.back)  # unlike the current of motors
        if sheet.network and zone and sheet.data.fault_value(q.BACK_MAX, q.ROLE) is None:
            self.is_lasting = has_two_supplies(sheet.network, zone.start)
        self._is_directional = False

    def _set_direction(self, stage: str, is_needed: bool) -> bool:
        """A department's menu, or the one sealed in an older card, may lack the row."""
        key, can = f"{stage}_direction", self.inputs.measures_voltage
        if key not in self.blank.lead.menu.rows:
            return False
        if not is_needed:
            why = "ток КЗ за спиной не влияет на уставку"
        else:
            why = "линия питает КЗ за спиной" if can else "у терминала нет цепей напряжения"
        if is_on := enable(self.blank, key, is_needed and can, why, PRACTICE):
            self._is_directional = True
            if not can:
                name, advice = "Орган направления получает напряжение", "Укажите у терминала в реестре ТН."
                self.blank.require(f"{key}_voltage", name, False, ref=PRACTICE, advice=advice, row=key)
        return is_on

    def set_fast_stage(self, stage: str, floors: Sequence[Condition]) -> list[Condition]:
        """A cut-off is directional only if that lowers its pickup. Otherwise returns one more condition."""
        behind = []
        if self.back:
            margin, title = self.sheet.coefficient(q.CUTOFF_MARGIN), "отстройка от КЗ на своих шинах"
            behind = [overcurrent.fault_condition(margin, self.back, PRACTICE, title)]
        highest = max([*floors, *behind], key=lambda each: as_expr(each.value).value)
        if self._set_direction(stage, self.is_lasting and highest in behind):
            return self._healthy_phase
        return behind

    @cached_property
    def _healthy_phase(self) -> list[Condition]:
        """Direction is no guard against a fault behind a star-delta transformer: the pickup has to be."""
        sheet, network = self.sheet, self.sheet.network
        title = "Ток неповреждённой фазы, который орган направления видит в зоне срабатывания"
        if network and self.zone and not sheet.has_fault(q.BACK_BEHIND_MAX, q.ROLE):
            angle_deg = float(self.blank.fixed("direction_angle") or ANGLE_DEG)
            behind = sheet.around.zone(network, self.zone.start, into_bus=True)
            found = greatest_misread(network, Relay(self.zone.start, angle_deg, self.load.value), [behind])
            if not found:
                self.note.remark("КЗ за трансформаторами за спиной орган направления видит верно.", PRACTICE)
                return []
            entry = self.note.given(
                "network:healthy_phase",
                title,
                symbol="I_неп",
                value=as_printed(found.current_a, "А"),
                unit="А",
                text=f"{found.case}; с нагрузкой",
                owner="Модель сети",
            )
            current = symbol_of(entry)
        elif sheet.has_fault(q.BACK_BEHIND_MAX, q.ROLE):
            half = sheet.fault(q.BACK_BEHIND_MAX, q.ROLE) / 2
            current = self.note.step("I_неп", half + self.load, title, unit="А", ref=PRACTICE)
        elif self.back:
            self.note.warn(
                "Ток из линии при КЗ за трансформатором на своих шинах не задан: направленные ступени "
                "отстроены с запасом, по току КЗ на самих шинах."
            )
            current = self.note.step("I_неп", self.back / 2 + self.load, title, unit="А", ref=PRACTICE)
        else:
            return []
        margin = sheet.coefficient(q.HEALTHY_PHASE_MARGIN)
        return [Condition("отстройка от двухфазного КЗ за трансформатором Y/Δ", margin * current, PRACTICE)]

    def overcurrent_conditions(self, margin: Expr) -> list[Condition]:
        """A pickup above all that comes back needs no direction, and may be the lower of the two."""
        if not (self.back and self.is_lasting and self.inputs.measures_voltage):
            return []
        undirected = Condition("отстройка от КЗ на своих шинах", margin * self.back, PRACTICE)
        return [
            min(each, undirected, key=lambda condition: as_expr(condition.value).value)
            for each in self._healthy_phase
        ]

    def fast_conditions(self, load: Expr) -> list[Condition]:
        """With two supplies the current of an outside fault is no longer the greatest that is no fault."""
        network, zone, sheet = self.sheet.network, self.zone, self.sheet
        if not self.is_lasting:
            return []
        margin = sheet.coefficient(q.CUTOFF_MARGIN)
        start = margin * sheet.read(self.inputs, "self_start") * load
        conditions = [Condition("отстройка от тока самозапуска", start, PRACTICE)]
        if not (network and zone):
            self.note.warn("За линией есть источник: отстройка отсечки от тока качаний не проверена.")
            return conditions
        sides = TwoSides(network, zone.start, [point.end.node for point in zone.far_points])
        if sides.are_both_fed:
            entry = self.note.given(
                "network:swing",
                "Наибольший ток качаний при расхождении ЭДС на 180°",
                symbol="I_кач",
                value=as_printed(sides.greatest_swing()[0], "А"),
                unit="А",
                owner="Модель сети",
            )
            conditions.append(Condition("отстройка от тока качаний", margin * symbol_of(entry), PRACTICE))
        return conditions

    def set_overcurrent(self, pickup: Expr, margin: Expr) -> None:
        is_started = bool(self.back and margin.value * self.back.value > pickup.value)
        if self._set_direction("oc", is_started and self.is_lasting) or not self.back:
            return
        if self.is_lasting:
            self.blank.check(
                "back_feed",
                "Ненаправленная МТЗ отстроена от КЗ на своих шинах",
                pickup,
                "≥",
                margin * self.back,
                unit="А",
                ref=PRACTICE,
                advice="За линией есть источник, и МТЗ может отключить её при КЗ на соседней линии. Укажите "
                "у терминала ТН и введите направленность либо увеличьте ток срабатывания.",
                row="oc_pickup",
            )
        elif is_started:
            self.note.warn("При КЗ на своих шинах МТЗ кратковременно пускается током подпитки от двигателей.")

    def set_angle(self) -> None:
        """Call once every stage has its direction."""
        if not self._is_directional:
            return
        with self.note.section("Орган направления мощности"):
            usual = Condition("обычный угол для 90-градусной схемы", ANGLE_DEG, PRACTICE)
            self.blank.choose("direction_angle", prefer=usual)
            self.note.warn(
                "Направленные ступени смотрят в линию. Принято, что при близком трёхфазном КЗ орган "
                "направления работает по памяти: иначе у них есть мёртвая зона. Сверьте это с устройством."
            )

    def pause_conditions(self, deionisation: Expr) -> list[Condition]:
        """The arc burns until the last end opens, and that end may start only after this one has opened."""
        network, zone = self.sheet.network, self.zone
        points = probes.supplied_ends(network, zone.far_points) if network and zone else []
        if self.is_lasting:
            self.note.warn(
                "За линией есть источник: АПВ нужен контроль отсутствия напряжения или синхронизма. "
                "В бланк он не входит."
            )
        if self.is_lasting and not points:
            advice = (
                "Пауза выбрана как при одностороннем питании. Считайте токи по модели сети и опишите в "
                "реестре выключатель на другом конце линии или задайте паузу вручную и обоснуйте её."
            )
            name = "Известно время отключения линии со стороны второго источника"
            self.blank.require("far_end_known", name, False, ref=PRACTICE, advice=advice, row="first_pause")
        if not (network and points):
            return []
        ends = [point.end for point in points]
        posts = sorted(
            zip(self.sheet.around.posts(network, ends), ends, strict=True), key=lambda p: p[0].name
        )
        conditions = []
        for number, (post, end) in enumerate(posts, 1):
            if cleared := self._far_end_time(post, end, str(number)):
                title = f"отключение другого конца: {network.network.node_name(end.node)}"
                conditions.append(Condition(title, cleared + deionisation, PRACTICE))
        return conditions

    def _far_end_time(self, post: Post, end: BranchEnd, index: str) -> Expr | None:
        sheet, network = self.sheet, self.sheet.network
        assert network and self.zone
        owner, start = f"Другой конец «{post.name}»", self.zone.start
        queries = three_phase_currents(Sense.MIN, end, [just_inside(network.network, start)])
        try:
            least = sheet.measure(
                [replace(each, open_ends=(start,)) for each in queries],
                f"far_end:{post.key}:current",
                "Наименьший ток трёхфазного КЗ у этого выключателя после его отключения",
                symbol=indexed("I_к.прот", index),
                unit="А",
                owner=owner,
            )
        except CalculationError:
            return None  # no regime feeds the line from there
        current_a = overcurrent.two_phase_current(least).value
        times_s, opens_s, why = (
            register_times(post, current_a),
            [opening_s(post.bay) if post.bay else None],
            "",
        )
        cards = [*post.offering(OVERCURRENT), *post.offering(LINE_BACKUP)]
        # An incomer is not directional, so it clears the line where nothing faster does.
        for card in cards if cards or times_s else post.offering(OVERCURRENT, faces_bus=True):
            settings = sheet.around.settings(card.calculation)
            why = why or settings.why_not
            if settings.result:
                times_s += card_times(settings.result, current_a)
                protection = offered(settings.result)
                opens_s.append(protection.opening_s if protection else None)
        if why or not times_s:
            sheet.around.lacks(self.blank, post, "защиты другого конца", why, kind="far_end")
            return None

        def given(key: str, title: str, symbol: str, value: float) -> Expr:
            details = {
                "symbol": indexed(symbol, index),
                "value": round(value, 6),
                "unit": "с",
                "owner": owner,
            }
            return symbol_of(self.note.given(f"far_end:{post.key}:{key}", title, "given", **details))

        if not any(opens_s):
            self.note.warn(f"{owner}: время отключения выключателя не задано и принято как у вакуумного.")
        opening = max(filter(None, opens_s), default=ASSUMED_OPENING_S)
        time = given("time", "Время защиты при этом двухфазном КЗ", "t_защ.прот", max(times_s))
        return time + given("opening", "Время отключения выключателя", "t_откл.прот", opening)
