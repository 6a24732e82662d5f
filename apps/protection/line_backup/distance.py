"""Section 4.7.2: distance zones for faults between phases. `ring_zones` sets the delayed ones in a ring."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from apps.calc.errors import CalculationError
from apps.calc.formula import SQRT3, Expr, Operand, as_expr, cos, greatest, sin
from apps.calc.note import indexed
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common.impedance import LEFT_SIDE_DEG, LOWER_SIDE_DEG, resistive_reach_to
from apps.protection.common.working_current import working_current
from apps.protection.line_backup import cascade, grading
from apps.protection.line_backup import quantities as q
from apps.protection.line_backup.models import LineBackupInputs
from apps.protection.line_backup.neighbours import Adjacent, Graded, Surroundings
from apps.protection.line_backup.reading import read_trunk
from apps.protection.line_backup.ring_zones import RingZones
from apps.protection.line_backup.rows import NUMERALS
from apps.protection.line_backup.stages import DISTANCE, Stage
from apps.protection.line_backup.tilt import set_tilt
from apps.protection.line_backup.transformers import Beyond
from apps.protection.line_backup.zone import LOAD_ADVICE, Reserve, Shape, Zone

REF = q.DISTANCE
LOAD = "отстройка от нагрузки"
NO_REACH_OHM = 0.01
USUAL_FIRST_ZONE = 0.85  # of a line
RANGE_ADVICE = "Примените ТТ с большим коэффициентом трансформации или выведите ступень."


class Distance:
    """Creating it sets the zones."""

    def __init__(self, inputs: LineBackupInputs, sheet: Worksheet, around: Surroundings) -> None:
        self.line, self.sheet, self.around = inputs.line, sheet, around
        self.note, self.blank, self.step = sheet.note, sheet.blank(), sheet.coefficient(q.STEP)
        self.graded = [each for each in around.distance if each.stages]
        with self.note.section("Дистанционная защита: линия, нагрузка и дуга"):
            self._describe_line()
            self._describe_load()
            self._describe_arc()
        with self.note.section("Дистанционная защита: I ступень"):
            first = self._first()
        self.by_number = {1: first}
        self.ring: RingZones | None = None
        needed_ohm = self.sheet.coefficient(q.ZONE_2_SENSITIVITY).value * self.farthest.value
        reaches = ([self.coordinated(each, stage).value for stage in each.stages[:2]] for each in self.graded)
        if around.distance and around.needs_ladder(all(max(each) >= needed_ohm for each in reaches)):
            self.ring = RingZones(self)
            self.by_number = self.by_number if sheet.data.foreseen else self.ring.set_zones()
        else:
            self._set_on_a_chain(first)
        with self.note.section("Дистанционная защита: вырез нагрузочного режима"):
            self._cut_out_load()
        self.zones = [zone for zone in self.by_number.values() if zone.is_on]
        grading.require_order(self.blank, DISTANCE, self.zones)

    def _set_on_a_chain(self, first: Zone) -> None:
        with self.note.section("Дистанционная защита: II ступень"):
            second = self._second(first)
        with self.note.section("Дистанционная защита: III ступень"):
            places = self.reserve_places()
            third = self._third(second, places)
            self.check_reserve(3, third, places)
        self.by_number |= {2: second, 3: third}

    def ohms(self, symbol: str, formula: Operand, title: str, ref: str = REF) -> Expr:
        return self.note.step(symbol, formula, title, unit="Ом", ref=ref)

    def _describe_line(self) -> None:
        trunk = read_trunk(self.sheet, str(self.line), self.line, self.around.ahead)
        self.impedance, self.angle = trunk.impedance, trunk.angle
        self.resistance = self.ohms("R_л", trunk.resistance, "Активное сопротивление линии")
        self.farthest, self.farthest_place = self.impedance, "при КЗ в конце линии"
        ends = [each.tap_end for each in self.around.transformers if each.tap_end]
        taps = [reactance / sin(self.angle) for reactance in (*ends, *self.around.arms)]
        if any(tap.value > self.impedance.value for tap in taps):
            is_fed = self.around.ahead and self.around.ahead.is_fed_on_the_way
            self.farthest_place = (
                "при КЗ в конце зоны с подпиткой" if is_fed else "при КЗ в конце ответвления"
            )
            title = f"Наибольший замер {self.farthest_place}"
            self.farthest = self.ohms("Z_отв", greatest(taps), title, PRACTICE)
        self.slope = self.blank.choose("slope", prefer=Condition("угол линии", self.angle, REF))
        self.lower_side, self.left_side = (
            self.blank.choose(key, prefer=Condition("рекомендация изготовителя", angle, REF))
            for key, angle in (("lower_side", LOWER_SIDE_DEG), ("left_side", LEFT_SIDE_DEG))
        )
        if not -90 < self.lower_side.value < 0 < self.slope.value <= 90 <= self.left_side.value < 180:
            raise CalculationError(
                "Углы не образуют характеристику ДЗ: нижняя сторона — от −89° до −1°, "
                "угол максимальной чувствительности — от 1° до 90°, левая сторона — от 90° до 179°."
            )

    def _describe_load(self) -> None:
        k = self.sheet.coefficient
        rated_v = self.sheet.read(self.line.bus_from, "voltage_kv") * 1000
        voltage = k(q.START_VOLTAGE) * k(q.WORKING_VOLTAGE) * rated_v
        voltage = self.note.step("U_мин", voltage, "Напряжение при самозапуске", unit="В", ref=REF)
        self.least_voltage = voltage
        current = k(q.SELF_START) * working_current(self.sheet, self.line)
        self.load = self.ohms("Z_сзп", voltage / (SQRT3 * current), "Сопротивление при самозапуске")
        self.load_angle, self.load_margin = k(q.LOAD_ANGLE), k(q.LOAD_MARGIN) * k(q.ZONE_RESET)
        self.shape = self._shape_at(self.slope, "")

    def _shape_at(self, slope: Expr, numeral: str) -> Shape:
        if self.load_angle.value >= slope.value:
            raise CalculationError(
                "Угол нагрузки не меньше угла максимальной чувствительности ДЗ: от такой нагрузки "
                "характеристику не отстроить. Проверьте угол нагрузки и удельные сопротивления линии."
            )
        reach = self.load / (self.load_margin * cos(slope - self.load_angle))
        reach = self.ohms(indexed("Z_нагр", numeral), reach, "Наибольшая зона по нагрузке")
        width = resistive_reach_to(self.load / self.load_margin, self.load_angle, slope)
        width = self.ohms(
            indexed("R_нагр", numeral), width, "Наибольшая уставка по оси R по нагрузке", PRACTICE
        )
        return Shape(slope, Condition(LOAD, reach, REF), Condition(LOAD, width, PRACTICE))

    def shape_of(self, number: int) -> Shape:
        slope = self.blank.choose(f"slope_{number}", prefer=Condition("наклон I ступени", self.slope, REF))
        return self.shape if slope.value == self.slope.value else self._shape_at(slope, NUMERALS[number - 1])

    def _cut_out_load(self) -> None:
        """The zones already stop short of the load, so the cut-out only has to keep clear of faults."""
        edge = self.load / self.load_margin * cos(self.load_angle)
        arc = self.resistance + self.sheet.coefficient(q.ARC_STRETCH) * self.arc
        self.blank.choose(
            "load_r",
            at_least=[Condition("охват линии и удлинившейся дуги", arc, PRACTICE)],
            prefer=Condition("граница нагрузки", edge, PRACTICE),
        )
        self.blank.choose(
            "load_angle",
            at_most=[Condition("угол линии", self.angle, PRACTICE, strict=True)],
            prefer=Condition("наибольший угол нагрузки", self.load_angle, PRACTICE),
        )

    def _describe_arc(self) -> None:
        voltage = self.sheet.coefficient(q.ARC_GRADIENT) * self.sheet.read(self.line, "phase_spacing_m")
        voltage = self.note.step("ΔU_д", voltage, "Напряжение на дуге", unit="В", ref=REF)
        self.least_current = cascade.least_on_line(self.sheet, self.around.ahead, q.FAR_MIN)
        self.arc = self.ohms("R_д", voltage / self.least_current, "Сопротивление дуги")

    def along_x(self, condition: Condition) -> Condition:
        return Condition(condition.title, condition.value * sin(self.angle), condition.ref)

    def set_reach(
        self,
        number: int,
        limits: list[Condition],
        prefer: Condition | None = None,
        needs: Sequence[Condition] = (),
    ) -> tuple[Expr, Expr]:
        """Limits lie along the line; the terminal takes X. Returns X, and the reach that it gives."""
        x = self.blank.choose(
            f"x_{number}",
            at_least=[self.along_x(need) for need in needs],
            at_most=[self.along_x(limit) for limit in limits],
            prefer=prefer and self.along_x(prefer),
            advice=RANGE_ADVICE,
        )
        numeral = NUMERALS[number - 1]
        if x.value <= 0:
            raise CalculationError(f"Уставка по оси X {numeral} ступени ДЗ должна быть больше нуля.")
        return x, self.ohms(f"Z_{numeral}", x / sin(self.angle), "Зона ступени при принятой уставке")

    def behind(self, transformers: list[Beyond], numeral: str) -> Iterator[Condition]:
        for each in transformers:
            if each.share_max:
                limit = self.sheet.coefficient(q.SELECTIVITY) * (
                    (each.path or self.impedance) + each.reactance / each.share_max
                )
                ref, title = PRACTICE if each.path else REF, f"от КЗ за трансформатором {each.name}"
                limit = self.ohms(f"Z_{numeral}.{each.index}", limit, f"Отстройка {title}", ref)
                yield Condition(f"отстройка {title}", limit, ref)

    @property
    def common_width(self) -> Condition | None:
        """Round a ring no zone can be narrower than the one ahead, so all are made equally wide."""
        if not self.around.is_in_ring:
            return None
        return Condition("общая для кольца уставка по оси R", self.sheet.coefficient(q.RING_WIDTH), PRACTICE)

    def _first(self) -> Zone:
        k, shape = self.sheet.coefficient, self.shape
        title, errors = "от КЗ на шинах противоположного конца", 1 + k(q.MEASURING_ERROR) + k(q.DATA_ERROR)
        limit = self.ohms("Z_I.расч", self.impedance / errors, f"Отстройка {title}")
        limits = [Condition(f"отстройка {title}", limit, REF)]
        limits += [
            Condition(f"отстройка от КЗ на шинах {name}", reactance / sin(self.angle) / errors, PRACTICE)
            for name, reactance in self.around.stops
        ]
        limits += self.behind([each for each in self.around.transformers if each.path], "I")
        x, reach = self.set_reach(1, [*limits, shape.load_limit])
        is_on = grading.switch_on_if_settable(self.blank, "zone_1", "x_1", "I ступень ДЗ")
        r = self.blank.choose(
            "r_1",
            at_least=[Condition("охват линии и дуги", self.resistance + self.arc, REF)],
            at_most=[shape.width_limit],
            prefer=self.common_width,
            advice=LOAD_ADVICE,
        )
        sure = None
        if (tilt := set_tilt(self, x, r)).value:
            along = x * cos(tilt) / sin(self.angle - tilt)
            reach = self.ohms("Z_I.накл", along, "Зона ступени при наклонной верхней стороне", PRACTICE)
            if self.around.is_in_ring:
                corner = (x * cos(tilt) + r * sin(tilt)) * sin(shape.slope) / sin(shape.slope - tilt)
                corner = greatest([corner / sin(self.angle), as_expr(NO_REACH_OHM)])
                sure = self.ohms("Z_I.угл", corner, "Зона ступени у её правой стороны", PRACTICE)
        return Zone(
            "I",
            reach,
            grading.set_no_delay(self.blank, "zone_delay_1"),
            x,
            r,
            shape.slope,
            is_on,
            sure_reach=sure,
        )

    def _turned(self, impedance: Expr, each: Adjacent) -> Expr:
        """Along this line, with the reactance that it has along the adjacent one: a zone's top is level."""
        return impedance * sin(each.angle) / sin(self.angle)

    def start_of(self, line: Adjacent) -> Expr:
        return line.path / sin(self.angle) if line.path else self.impedance

    def coordinated(self, each: Graded, stage: Stage) -> Expr:
        k, line = self.sheet.coefficient, each.line
        reach = self._turned(stage.pickup, line) if line.angle.value < self.angle.value else stage.pickup
        return k(q.SELECTIVITY) * (
            self.start_of(line) + k(q.ADJACENT_SHORTFALL) * reach / each.share_at(stage)
        )

    def assumed(self, each: Graded) -> Graded:
        """The card fails for an unknown protection. Meanwhile the second zone must not run past its line."""
        title = f"I ступень {each.name}, принятая без данных"
        reach = self.ohms(f"Z_I.{each.index}", USUAL_FIRST_ZONE * each.line.impedance, title, PRACTICE)
        return replace(each, stages=[Stage("I", reach, as_expr(0))])

    def _second(self, first: Zone) -> Zone:
        lines = [each if each.stages else self.assumed(each) for each in self.around.distance]
        is_on = grading.switch_on(self.blank, "zone_2")
        shape, required = self.shape_of(2), self.sheet.coefficient(q.ZONE_2_SENSITIVITY)
        needed = required * self.farthest
        stages = grading.pick_stages(
            [each.stages[:2] for each in lines],
            lambda n, stage: self.coordinated(lines[n], stage).value >= needed.value,
        )
        limits, delays = [], [grading.after_instantaneous(self.step, REF)]
        for each, stage in zip(lines, stages, strict=True):
            title = stage.mentioned(each.name)
            if stage is not each.stages[0]:
                self.note.verdict(f"Ради чувствительности II ступень ДЗ согласована {title}.", PRACTICE)
            limit = self.ohms(f"Z_II.{each.index}", self.coordinated(each, stage), f"Согласование {title}")
            limits.append(Condition(f"согласование {title}", limit, REF))
            delays.append(grading.after(stage, each.name, self.step, REF))
        limits += self.behind(self.around.transformers, "II")

        prefer = None
        is_bounded = lines or any(each.share_max and not each.path for each in self.around.transformers)
        if self.around.is_unknown_ahead or not is_bounded:
            why = (
                "Защиты за линией неизвестны"
                if self.around.is_unknown_ahead
                else "За линией нет ни одного элемента"
            )
            self.note.warn(f"{why}: II ступени выбраны по чувствительности.")
            wanted = self.sheet.coefficient(q.LINE_SENSITIVITY) * self.farthest
            prefer = Condition("надёжный охват линии", wanted, PRACTICE)
        x, reach = self.set_reach(2, [*limits, shape.load_limit], prefer)
        self.check_cover(2, reach)
        arc = self.sheet.coefficient(q.ARC_STRETCH) * self.arc
        r = self.blank.choose(
            "r_2",
            at_least=[
                Condition("охват линии и удлинившейся дуги", self.resistance + arc, PRACTICE),
                Condition("охват I ступени", first.r, PRACTICE),
            ],
            at_most=[shape.width_limit],
            advice=LOAD_ADVICE,
        )
        delay = self.blank.choose("zone_delay_2", at_least=delays)
        for coupler in self.around.dividers:
            if round(coupler.quickest_s + self.step.value - delay.value, 6) > 0:
                self.note.warn(
                    f"II ступени не ждут защиту {coupler.name}: при КЗ на шинах за ним без ДЗШ линия "
                    "отключится раньше, чем разделятся секции."
                )
        return Zone("II", reach, delay, x, r, shape.slope, is_on)

    def _graded_third(self, places: list[Reserve], shape: Shape) -> list[Condition]:
        """Short of the adjacent last zones, unless that would cost the back-up of some element.

        Only a third zone is known to be slower than all that lies beyond it, so only it may be passed.
        """
        k, limits = self.sheet.coefficient, []
        reserve = (k(q.RESERVE_SENSITIVITY).value * each.reach.value for each in places)
        needed = max([k(q.LINE_SENSITIVITY).value * self.farthest.value, *reserve])
        rounding = float(self.blank.lead.scale("x_3").grid.step) / sin(self.angle).value
        for each in self.graded:
            last = each.stages[-1]
            title = last.mentioned(each.name)
            limit = self.coordinated(each, last)
            limit = self.ohms(f"Z_III.{each.index}", limit, f"Согласование {title}", PRACTICE)
            enough = min(needed + rounding, as_expr(shape.load_limit.value).value)
            if last.numeral in NUMERALS[:2] or limit.value >= enough:
                limits.append(Condition(f"согласование {title}", limit, PRACTICE))
            else:
                self.note.warn(
                    f"Ради дальнего резервирования III ступень ДЗ согласована {title} только по времени: "
                    "КЗ за зоной той ступени, не отключённое своей защитой, отключит эту линию."
                )
        return limits

    def _third(self, second: Zone, places: list[Reserve]) -> Zone:
        is_on, shape = grading.switch_on(self.blank, "zone_3"), self.shape_of(3)
        x, reach = self.set_reach(3, [shape.load_limit, *self._graded_third(places, shape)])
        r = self.blank.choose("r_3", at_most=[shape.width_limit])
        delays = [Condition("селективность со II ступенью", second.time + self.step, PRACTICE)]
        delays += [grading.after(each.stages[-1], each.name, self.step, REF) for each in self.graded]
        delays += [
            Condition(f"селективность с защитой {each.name}", each.time + self.step, REF)
            for each in self.around.transformers
            if each.time
        ]
        delays += [
            Condition(f"селективность с защитой {each.name}", each.phase_time + self.step, PRACTICE)
            for each in self.around.dividers
            if each.phase_time
        ]
        delay = self.blank.choose("zone_delay_3", at_least=delays)
        return Zone("III", reach, delay, x, r, shape.slope, is_on)

    def reserve_places(self) -> list[Reserve]:
        places: list[tuple[Adjacent | Beyond, str, Expr]] = []
        sine = sin(self.angle)
        for line in self.around.lines:
            if line.share_min:
                is_steeper = line.angle.value > self.angle.value
                beyond = self._turned(line.farthest, line) if is_steeper else line.farthest
                start = line.fed_path / sine if line.fed_path else self.impedance
                reach = line.measured / sine if line.measured else start + beyond / line.share_min
                places.append((line, f"при КЗ в конце {line.name}", reach))
        for each in self.around.transformers:
            if each.reserve:
                start = each.tap_end / sine if each.tap_end else self.impedance
                reach = start + each.reserve / sine
                reach = greatest([reach, each.measured / sine]) if each.measured else reach
                places.append((each, f"при КЗ за {each.name}", reach))
        found = []
        for at, place, reach in places:
            needed = self.ohms(f"Z_рез.{at.index}", reach, f"Зона, нужная {place}", PRACTICE)
            found.append(Reserve(at.key, place, needed, isinstance(at, Adjacent)))
        return found

    def check_cover(self, number: int, reach: Expr) -> None:
        advice = "Охват линии обеспечивает следующая ступень; обоснуйте её время или уточните kток."
        required = self.sheet.coefficient(q.ZONE_2_SENSITIVITY)
        ratio = reach / self.farthest
        self._check("zone_2_sensitivity", number, self.farthest_place, ratio, required, REF, advice)

    def check_reserve(self, number: int, last: Zone, places: list[Reserve]) -> None:
        """The keys name the third zone whichever is the last, so a justification outlives a regrading."""
        k, reach = self.sheet.coefficient, last.pickup
        advice = (
            "Зону ограничивают нагрузка и смежные защиты. "
            "Обоснуйте каскадное действие или ближнее резервирование."
        )
        asked = [("zone_3_sensitivity", self.farthest_place, self.farthest, q.LINE_SENSITIVITY)]
        asked += [
            (f"zone_3_reserve_{each.key or n}", each.place, each.reach, q.RESERVE_SENSITIVITY)
            for n, each in enumerate(places, 1)
        ]
        for key, place, needed, required in asked:
            self._check(key, number, place, reach / needed, k(required), PRACTICE, advice)

    def _check(
        self, key: str, number: int, place: str, ratio: Expr, required: Expr, ref: str, advice: str
    ) -> None:
        name = f"Чувствительность {NUMERALS[number - 1]} ступени ДЗ {place}"
        self.blank.check(
            key, name, ratio, "≥", required, symbol="k_ч", ref=ref, advice=advice, row=f"x_{number}"
        )
