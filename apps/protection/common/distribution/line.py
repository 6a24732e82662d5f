"""The phase protections of a line: the cut-off and the МТЗ."""

import math
from collections.abc import Sequence
from functools import cached_property, partial

from apps.calc.declarations import FaultQuantity
from apps.calc.errors import CalculationError
from apps.calc.formula import SQRT3, Expr, atan, total
from apps.calc.numbers import format_number, format_quantity
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.faults.zones.scheme import Device, Kind
from apps.faults.zones.zone import Zone
from apps.grid.models import Bay, Motor, Transformer
from apps.protection.common import overcurrent
from apps.protection.common.below import Ahead
from apps.protection.common.distribution import quantities as q
from apps.protection.common.distribution.graded import GradedStage, Rules, stage_of
from apps.protection.common.distribution.inputs import LineInputs
from apps.protection.common.distribution.reaches import optional_fault, reaches_of
from apps.protection.common.distribution.two_supplies import TwoSupplies
from apps.protection.common.lines import lines_at
from apps.protection.common.offers import CLEARING
from apps.protection.common.probes import fed_transformers, returning, zones_fed_through
from apps.protection.common.rings import Stand, fed_part
from apps.protection.common.switches import enable
from apps.protection.common.working_current import working_current

CUTOFF_REF = f"{q.THESIS}, п. 4.2.1"
SAME_PLACE = 1.05  # the currents of two calculations for one fault may differ by this much


def start_conditions(graded: GradedStage, zones: Sequence[Zone]) -> list[Condition]:
    """For each motor that a zone's own line starts, having no device between."""
    sheet, conditions = graded.sheet, list[Condition]()
    if not (network := sheet.network):
        return conditions
    device = network.switchgear.scheme.device
    shunts = (e.element for zone in zones for e in zone.leaving(Kind.SHUNT) if device(e.end) == Device.NONE)
    motors = (each for each in network.switchgear.items(shunts).values() if isinstance(each, Motor))
    for number, motor in enumerate(sorted(motors, key=str), 1):
        power, voltage, cos_phi, efficiency, ratio = (
            sheet.read(motor, name, f"д{number}")
            for name in ("power_kw", "voltage_kv", "cos_phi", "efficiency_percent", "starting_ratio")
        )
        formula = ratio * power / (SQRT3 * voltage * cos_phi * efficiency / 100)
        start = sheet.note.step(
            f"I_пуск.{number}", formula, f"Пусковой ток «{motor}»", unit="А", ref=PRACTICE
        )
        margin = sheet.coefficient(graded.rules.margin)
        conditions.append(Condition(f"отстройка от пуска «{motor.name}»", margin * start, PRACTICE))
    return conditions


class LineProtection:
    def __init__(
        self,
        inputs: LineInputs,
        sheet: Worksheet,
        rules: Rules,
        distribution: Expr | None = None,
        back_fed: Expr | None = None,
    ) -> None:
        self.inputs, self.sheet, self.note, self.blank = inputs, sheet, sheet.note, sheet.blank()
        self._expect_supply()
        self.near_max, self.far_max, self.far_min = map(self._fault, (q.NEAR_MAX, q.FAR_MAX, q.FAR_MIN))
        permitted = partial(sheet.read, inputs.line, "permitted_current_a")
        self.load = working_current(
            sheet,
            inputs.line,
            inputs.bus,
            otherwise=permitted if inputs.line.permitted_current_a else None,
            into_bus=False if inputs.reverse else None,
        )
        back = optional_fault(self.sheet, q.BACK_MAX)
        ahead, self.zones = None, []
        if network := sheet.network:
            relay = network.relay(inputs.line, inputs.bus)
            ahead = Ahead(relay, [fed_part(network, sheet.around.zone(network, relay))], stand=Stand(relay))
            self.zones = zones_fed_through(network, ahead.zones[0])
            if returning(network, ahead.zones[0]):
                advice = (
                    "Линия работает параллельно с другой, и выключателей между ними нет: отключатся обе. "
                    "Если выключатели есть, внесите их присоединения."
                )
                self.blank.require(
                    "radial", "Зона не замыкается на свои шины", False, ref=PRACTICE, advice=advice
                )
        self.supplies = TwoSupplies(
            inputs, sheet, back, self.zones[0] if self.zones else None, self.load, back_fed
        )
        self.graded = GradedStage(
            inputs,
            sheet,
            rules,
            self.far_max,
            ahead,
            distribution=distribution,
            windings_kv=self._windings_kv(),
        )
        self._warn_of_nearer_protections()

    def _expect_supply(self) -> None:
        inputs, network = self.inputs, self.sheet.network
        if network is None or self.sheet.data.fault_value(q.FAR_MIN, q.ROLE) is not None:
            return
        relay, switchgear = network.relay(inputs.line, inputs.bus), network.switchgear
        is_fed = switchgear.scheme.sources_behind(relay) or switchgear.scheme.switching.closable
        if not is_fed and not any(relay.node in each.region for each in switchgear.transfers):
            raise CalculationError(
                f"Со стороны шин «{inputs.bus}» линия «{inputs.line}» не получает питания. "
                "Выберите линию, которая отходит от терминала к нагрузке."
            )

    @cached_property
    def fed_transformers(self) -> list[Transformer]:
        """All that the line energises, also behind other protections and after a transfer."""
        network = self.sheet.network
        if network is None:
            return self.inputs.fed_transformers
        found = [each for zone in self.zones for each in fed_transformers(network, zone)]
        posts = self.sheet.around.posts(network, [each.end for each in found])
        unknown = [post.name for post in posts if not isinstance(post.item, Transformer)]
        if unknown and self.inputs.transformers_kva is None:
            raise CalculationError(
                f"Мощность трансформатора «{unknown[0]}» неизвестна: привяжите его к объекту реестра или "
                "задайте суммарную мощность питаемых трансформаторов."
            )
        known = {post.item for post in posts if isinstance(post.item, Transformer)}
        return sorted(known.union(self.inputs.fed_transformers), key=str)

    def _windings_kv(self) -> list[float]:
        """Of the fed transformer that passes the most current: 35/11 kV gives a tenth more than 35/10."""
        fed = self.fed_transformers
        if not any(row.calculation or row.voltage_kv for row in self.inputs.rows["below"] if not row.reverse):
            # Of what is found, only a transformer with no device has protections behind it.
            solid = Bay.objects.filter(transformer__in=fed, device=Device.NONE) if self.zones and fed else ()
            fed = [bay.transformer for bay in solid if bay.transformer]
        # One with no LV rating may be the worst, and reading it asks the engineer for the rating.
        worst = max(fed, key=lambda each: (each.u_lv_kv or math.inf) / each.u_hv_kv, default=None)
        return [self.sheet.read(worst, name).value for name in ("u_hv_kv", "u_lv_kv")] if worst else []

    def _warn_of_nearer_protections(self) -> None:
        for below in self.graded.grading.neighbours:
            own_a = below.protection.max_fault_a or 0
            is_nearer = below.through.value >= self.far_max.value and own_a > SAME_PLACE * below.through.value
            if is_nearer and not below.origin.spots:
                self.note.warn(
                    f"Ток КЗ за защитой {below.name} ({format_quantity(own_a, 'А')}) больше тока в конце "
                    "линии, а селективность проверена только до него. "
                    "Если она стоит ближе к источнику, задайте её ток КЗ в таблице."
                )

    def _fault(self, quantity: FaultQuantity) -> Expr:
        return self.sheet.fault(quantity, q.ROLE)

    def _transformers_kva(self) -> Expr | None:
        """A typed total may add transformers that the register lacks, but cannot take any away."""
        inputs, sheet = self.inputs, self.sheet
        typed = sheet.read(inputs, "transformers_kva") if inputs.transformers_kva is not None else None
        if typed and not sheet.network:
            return typed if typed.value else None
        if not sheet.network and inputs.far_bus and lines_at(inputs.far_bus, inputs.line):
            self.note.warn(
                "Трансформаторы за следующими участками сети в броске тока намагничивания не учтены: "
                "задайте суммарную мощность в исходных данных."
            )
        elif not (typed or self.fed_transformers):
            self.note.warn("Бросок тока намагничивания не учтён: мощность трансформаторов не задана.")
        if typed and typed.value >= round(1000 * sum(each.power_mva for each in self.fed_transformers), 6):
            return typed if typed.value else None
        if typed:
            self.note.warn(
                "Заданная мощность питаемых трансформаторов меньше, чем в реестре: принята по реестру."
            )
        powers = [sheet.read(each, "power_mva", str(n)) for n, each in enumerate(self.fed_transformers, 1)]
        return 1000 * total(powers) if powers else None

    @cached_property
    def fast_conditions(self) -> list[Condition]:
        """What any fast stage must ride through."""
        conditions = []
        if power := self._transformers_kva():
            title = "Суммарный номинальный ток питаемых трансформаторов"
            rated = self.note.step("ΣI_ном.т", power / (SQRT3 * self.graded.voltage), title, unit="А")
            conditions.append(
                overcurrent.inrush_condition(self.sheet.coefficient(q.INRUSH), rated, CUTOFF_REF)
            )
        if behind := optional_fault(self.sheet, q.BEHIND_MAX):
            margin, title = self.sheet.coefficient(q.CUTOFF_MARGIN), "отстройка от КЗ за трансформатором"
            conditions.append(overcurrent.fault_condition(margin, behind, PRACTICE, title))
        return conditions + self.supplies.fast_conditions(self.load)

    def set_cutoff(self, wanted: bool) -> None:
        """One that is insensitive even to the heaviest fault at the breaker is switched off."""
        with self.note.section("Токовая отсечка"):
            if not wanted and not enable(self.blank, "cutoff", False):
                return
            margin = self.sheet.coefficient(q.CUTOFF_MARGIN)
            outside = overcurrent.fault_condition(margin, self.far_max, CUTOFF_REF)
            behind = self.supplies.set_fast_stage("cutoff", [outside, *self.fast_conditions])
            pickup = overcurrent.set_instantaneous(
                self.blank,
                "cutoff_pickup",
                margin=margin,
                fault=self.far_max,
                ref=CUTOFF_REF,
                also=[*self.fast_conditions, *behind],
            )
            none = Condition("без выдержки времени", 0, PRACTICE)
            stage = stage_of("ТО", pickup, self.blank.choose("cutoff_delay", at_least=[none]))
            required = self.sheet.coefficient(q.CUTOFF_SENSITIVITY)
            is_useful = overcurrent.check_sensitivity(
                self.blank,
                "cutoff_sensitivity",
                "Чувствительность ТО в месте установки в максимальном режиме",
                current=self.near_max,
                pickup=pickup,
                required=required,
                row="cutoff_pickup",
                advice="Выведите отсечку или обоснуйте её применение при такой чувствительности.",
            )
            self._report_reach(pickup)
            if not wanted or overcurrent.enable_cutoff(self.blank, "cutoff", is_useful):
                self.graded.stages.append(stage)
            elif not is_useful:
                found = format_number(math.floor(100 * self.near_max.value / pickup.value) / 100)
                verdict = (
                    f"Токовая отсечка выведена: при КЗ в начале линии в максимальном режиме kч = {found} "
                    f"при требуемом {format_number(required.value)}."
                )
                self.note.verdict(verdict)
                self.blank.annotate("cutoff", verdict)

    def _report_reach(self, pickup: Expr) -> None:
        line = self.inputs.line
        slope = self.sheet.read(line, "x1_ohm_per_km") / self.sheet.read(line, "r1_ohm_per_km")
        angle = self.note.step("φ_л", atan(slope), "Угол сопротивления линии", unit="°")
        cases = [("макс", "трёхфазном КЗ в максимальном", self.near_max, self.far_max, pickup)]
        if near_min := optional_fault(self.sheet, q.NEAR_MIN):
            title = "Чувствительность ТО к двухфазному КЗ в начале линии в минимальном режиме, для сведения"
            self.note.step("k_ч.мин", overcurrent.two_phase_current(near_min) / pickup, title, ref=CUTOFF_REF)
            cases.append(("мин", "двухфазном КЗ в минимальном", near_min, self.far_min, 2 / SQRT3 * pickup))
        for index, words, near, far, current in cases:
            title = f"Зона действия ТО при {words} режиме"
            if len(self.sheet.conductors.stretches(line)) > 1:
                title += ", в долях сопротивления линии"
            if current.value >= near.value or math.isclose(near.value, far.value):
                self.note.remark(f"{title} отсутствует.")
                continue
            reach = overcurrent.cutoff_reach_percent(current, near, far, angle)
            self.note.step(f"l_то.{index}", reach, title, unit="%", ref=PRACTICE)

    def set_overcurrent(self, voltage_start: bool = False) -> None:
        with self.note.section("Максимальная токовая защита"):
            graded = self.graded
            margin = self.sheet.coefficient(graded.rules.coordination)
            also = [*start_conditions(graded, self.zones[:1]), *self.supplies.overcurrent_conditions(margin)]
            reaches = list(reaches_of(self.inputs, graded, q.FORWARD))
            pickup = graded.set("МТЗ", self.load, reaches, voltage_start=voltage_start, also=also)
            self.supplies.set_overcurrent(pickup, margin)

    def conclude(self) -> None:
        self.supplies.set_angle()
        two_phase = overcurrent.two_phase_current(self.far_min)
        faults = [
            ("К(3) макс. в начале", self.near_max),
            ("К(3) макс. в конце", self.far_max),
            ("К(2) мин. в конце", two_phase),
        ]
        own = self.graded.conclude(self.near_max, self.load, faults)
        if own.stages:
            self.note.offers[CLEARING] = own.time_s(max(two_phase.value, own.pickup_a))
