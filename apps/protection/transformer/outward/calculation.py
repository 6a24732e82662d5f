"""An autotransformer's side: two distance zones and two earth stages, all directed at its bus."""

from apps.calc.errors import CalculationError
from apps.calc.formula import SQRT3, Expr, greatest
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common.autotransformers import OUTWARD
from apps.protection.common.switches import enable
from apps.protection.transformer.auxiliary import set_failure_stage
from apps.protection.transformer.outward import probes
from apps.protection.transformer.outward import quantities as q
from apps.protection.transformer.outward.distance import Zones
from apps.protection.transformer.outward.earth import Bounds, EarthStages
from apps.protection.transformer.outward.inputs import OutwardInputs
from apps.protection.transformer.outward.neighbours import Outside, Rank
from apps.protection.transformer.quantities import ROLE
from apps.protection.transformer.sides import MV
from apps.protection.transformer.wiring import ASSUMED_OPENING_S, winding_currents


def calculate(inputs: OutwardInputs, sheet: Worksheet) -> None:
    note, side = sheet.note, inputs.own_side
    sheet.read_choice(inputs, "side")
    sheet.devices[ROLE].facts.append(("Направление защит", f"к шинам «{side.bus(inputs)}»"))
    with note.section(f"Сторона {side.title}"):
        rated, load = winding_currents(inputs, sheet, sheet.bays[ROLE])
        backup = _Backup(inputs, sheet)
    with note.section("Дистанционная защита"):
        zones_s = backup.set_zones(load)
    with note.section("ТЗНП"):
        earth_s = backup.set_earth()
    with note.section("УРОВ"):
        why = "у выключателя СН другого УРОВ нет" if side == MV else "УРОВ ВН входит в основной комплект"
        if enable(sheet.blank(), "failure", side == MV, why, PRACTICE):
            set_failure_stage(sheet, rated, sheet.breaker_time(ROLE, "opening_s", ASSUMED_OPENING_S))
    times_s = [*zones_s, *earth_s]
    note.offers[OUTWARD] = {"earth_s": max(earth_s, default=None), "slowest_s": max(times_s, default=None)}


class _Backup:
    def __init__(self, inputs: OutwardInputs, sheet: Worksheet) -> None:
        self.inputs, self.sheet, self.blank, self.k = inputs, sheet, sheet.blank(), sheet.coefficient
        self.first_time, self.last_time = (
            None if getattr(inputs, name) is None else sheet.read(inputs, name)
            for name in ("first_delay_s", "network_delay_s")
        )
        self.outside = Outside(inputs, sheet, self.last_time) if sheet.network else None
        self.rated_kv = sheet.read(inputs.terminal.wired_vt, "primary_kv", ROLE)
        if self.outside and not probes.is_fed_behind(inputs.own_side, inputs, self.outside.network):
            raise CalculationError(
                f"По модели сети за автотрансформатором нет источника, питающего КЗ на стороне "
                f"{inputs.own_side.title}: направленные к её шинам защиты не нужны."
            )
        if self.outside and not (self.outside.all or self.outside.zone.lines or self.last_time):
            advice = (
                "В модели сети от них ничего не отходит. Внесите присоединения в реестр или задайте выдержку."
            )
            self.blank.require("known_outside", "Известны защиты сети", False, ref=PRACTICE, advice=advice)

    def _last_is_on(self, key: str, title: str) -> bool:
        is_on = enable(self.blank, key, True, "автотрансформатор питает КЗ в этой сети", PRACTICE)
        advice = "Без неё отказ защиты линии или шин со стороны автотрансформатора не резервируется."
        self.blank.require(f"{key}_in_use", f"{title} введена", is_on, ref=PRACTICE, advice=advice)
        return is_on

    def _first_is_on(self, key: str, first: Bounds, last: Bounds, is_sensitive: bool = True) -> bool:
        reasons = {
            "первые ступени защит сети известны не все": not first.is_complete
            or not (self.outside or self.first_time),
            "она была бы не быстрее II ступени": first.longest_s() >= last.longest_s(),
            "она нечувствительна к КЗ на шинах": not is_sensitive,
        }
        why = next((text for text, holds in reasons.items() if holds), "")
        is_on = enable(self.blank, key, not why, why or "она ускоряет отключение КЗ на шинах", PRACTICE)
        if is_on and why == next(iter(reasons)):
            advice = "Внесите их в реестр или в исходные данные либо выведите ступень."
            name = f"{self.blank.lead.menu.rows[key].name} согласована с первыми ступенями защит сети"
            self.blank.require(f"{key}_graded", name, False, ref=PRACTICE, advice=advice)
        return is_on

    def _first_delay(self, row: str, bounds: Bounds) -> float:
        wait = self.k(q.FAILURE_WAIT)
        wait = greatest(time for _, time in bounds.times) + wait if bounds.times else wait
        conditions = [*bounds.delays(self.k(q.STEP)), Condition("отстройка от действия УРОВ", wait, PRACTICE)]
        return self.blank.choose(row, at_least=conditions).value

    def set_zones(self, load: Expr) -> list[float]:
        """Returns the delays in use."""
        zones, delays_s, reach = Zones(self.sheet, self.outside, self.rated_kv, load), [], None
        first, last = zones.first_bounds(self.first_time), zones.last_bounds(self.last_time)
        if self._first_is_on("zone_1", first, last):
            reach = zones.set_first(first)
            delays_s.append(self._first_delay("zone_delay_1", first))
        if self._last_is_on("zone_2", "II ступень ДЗ"):
            last.times += zones.times_beyond_lines(zones.set_last(reach))
            delays_s.append(self.blank.choose("zone_delay_2", at_least=last.delays(self.k(q.STEP))).value)
        return delays_s

    def set_earth(self) -> list[float]:
        """Returns the delays in use."""
        stages, delays_s = EarthStages(self.sheet, self.outside, self.sheet.fault(q.THROUGH, ROLE)), []
        first, last = stages.bounds(self.first_time, Rank.FIRST), stages.bounds(self.last_time, Rank.LAST)
        if self.outside and not stages.sees_bus(first):
            self.sheet.note.remark("Согласованная с первыми ступенями линий, I ступень нечувствительна.")
            first = stages.bounds(self.first_time, Rank.SECOND)
        if self._first_is_on("earth_1", first, last, stages.sees_bus(first)):
            stages.set_first("earth_pickup_1", first)
            delays_s.append(self._first_delay("earth_delay_1", first))
        if self._last_is_on("earth_2", "II ступень ТЗНП"):
            delay = stages.set_last("earth_pickup_2", "earth_delay_2", last, self.k(q.STEP), past_lines=True)
            delays_s.append(delay.value)
        self._set_direction()
        return delays_s

    def _set_direction(self) -> None:
        sheet, blank = self.sheet, self.blank
        blank.choose(
            "earth_angle", prefer=Condition("рекомендуемое значение", self.k(q.EARTH_ANGLE), PRACTICE)
        )
        unbalance = self.k(q.POLARISING) * 1000 * self.rated_kv / SQRT3
        level = blank.choose(
            "earth_voltage", at_least=[Condition("отстройка от небаланса", unbalance, PRACTICE)]
        )
        name = "Чувствительность органа направления ТЗНП по 3U0"
        if not sheet.has_fault(q.VOLTAGE_AT_LINE_ENDS, ROLE):
            sheet.note.warn(f"{name} не проверена: напряжение не задано.")
            return
        blank.check(
            "earth_voltage",
            name,
            1000 * sheet.fault(q.VOLTAGE_AT_LINE_ENDS, ROLE) / level,
            "≥",
            self.k(q.LINE_SENSITIVITY),
            symbol="k_чU0",
            ref=PRACTICE,
            advice="Снизьте порог, если это позволяет измеренный небаланс ТН.",
            row="earth_voltage",
        )
