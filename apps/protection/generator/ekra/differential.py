"""The differential element and its high set (1.5.22.6), per unit of the generator's rated current."""

from apps.calc.formula import Expr, greatest
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common import restraint
from apps.protection.common.restraint import PER_UNIT, Characteristic, Slope
from apps.protection.common.switches import enable
from apps.protection.generator import quantities as q
from apps.protection.generator.ekra import quantities as eq
from apps.protection.generator.ekra.inputs import EkraInputs
from apps.protection.generator.ekra.reactances import Reactances
from apps.protection.generator.ekra.settings import recommend
from apps.protection.generator.machine import Machine, subtransient_emf

REF = "п. 1.5.22.6"


def _through_current(inputs: EkraInputs, sheet: Worksheet, machine: Machine, x: Reactances) -> Expr:
    note = sheet.note
    currents = [
        note.step("I_вн.КЗ", machine.terminal_max_a / machine.rated_a, "Ток внешнего КЗ", unit=PER_UNIT)
    ]
    if x.external:
        emfs = subtransient_emf(inputs, sheet) + sheet.coefficient(eq.SYSTEM_EMF)
        loop = sheet.read(inputs.generator, "xd_subtransient_pu") + x.external / x.base
        currents.append(note.step("I_АХ", emfs / loop, "Ток асинхронного хода", unit=PER_UNIT, ref="(29)"))
    return note.step("I_скв", greatest(currents), "Наибольший сквозной ток", unit=PER_UNIT, ref="(28)")


def set_differential(inputs: EkraInputs, sheet: Worksheet, machine: Machine, x: Reactances) -> Expr:
    """Returns the greatest through current."""
    note, blank, k = sheet.note, sheet.blank(), sheet.coefficient
    with note.section("Дифференциальная защита Id"):
        is_on = enable(blank, "diff", True, "основная защита от многофазных КЗ", "п. 1.5.22.1")
        error, matching = k(q.CT_ERROR), k(eq.MATCHING_ERROR)
        share = restraint.unbalance_share(error, sameness=machine.sameness, matching=matching)
        at_load = note.step(
            "I_нб.ном", share, "Ток небаланса при номинальном токе", unit=PER_UNIT, ref="(25)"
        )
        pickup = blank.choose(
            "diff_pickup",
            at_least=[Condition("отстройка от небаланса нагрузки", k(eq.PICKUP_MARGIN) * at_load, "(24)")],
        )

        through = _through_current(inputs, sheet, machine, x)
        share = restraint.unbalance_share(error, transient=k(eq.APERIODIC), matching=matching)
        unbalance = restraint.unbalance_current(
            note, share, through, "Наибольший ток небаланса", ref="(27)", symbol="I_нб.макс"
        )
        braking = restraint.restraint_current(note, through, unbalance, k(eq.ARM_ANGLE), ref="(30)")
        needed = restraint.least_slope(k(eq.SLOPE_MARGIN), unbalance, braking)
        slope = blank.choose(
            "diff_slope1",
            at_least=[Condition("отстройка от наибольшего небаланса", needed, "(26)", strict=True)],
            advice="Проверьте погрешность ТТ.",
        )
        # Rounded down, the knee keeps the characteristic on or above the line that (26) was derived for.
        corner = Condition("наклонный участок идёт из начала координат", pickup / slope, "(31)")
        reachable = (pickup / slope).value >= blank.lowest("diff_knee1")
        knee = blank.choose(
            "diff_knee1", at_most=[corner] if reachable else [], prefer=None if reachable else corner
        )
        second_slope = recommend(blank, "diff_slope2", slope, REF, "равен первому")
        overload = Condition(
            "отстройка от аварийной перегрузки", k(eq.KNEE_MARGIN) * k(eq.OVERLOAD_LIMIT), "(32), (33)"
        )
        second_knee = blank.choose("diff_knee2", at_least=[overload])
        high_set = blank.choose(
            "diff_high_set",
            at_least=[
                Condition("отстройка от наибольшего небаланса", k(eq.HIGH_SET_MARGIN) * unbalance, "(34)")
            ],
            advice="Проверьте сквозной ток и погрешность ТТ.",
        )
        recommend(blank, "diff_sides", 2, REF, "линейные и нулевые выводы")
        with note.section(""):
            blank.enter(
                "diff_closing_pickup",
                at_least=[Condition("не ниже начального тока срабатывания", pickup, PRACTICE)],
            )
            for key in ("diff_polarity1", "diff_polarity2"):
                blank.switch(key)
                blank.annotate(
                    key, "Проверяется при наладке: под нагрузкой дифференциальный ток близок к нулю."
                )

        shape = Characteristic(pickup, [Slope(knee, slope), Slope(second_knee, second_slope)], high_set)
        operating = note.step(
            "I_ср",
            shape.operating(braking),
            "Ток срабатывания при наибольшем сквозном токе",
            unit=PER_UNIT,
            ref="(22)",
        )
        blank.check(
            "differential_stability",
            "Отстройка Id от небаланса по принятой характеристике",
            operating / unbalance,
            "≥",
            k(eq.SLOPE_MARGIN),
            ref="(26)",
            advice="Увеличьте коэффициенты торможения или начальный ток срабатывания.",
            row="diff_pickup",
        )
        note.remark(
            "При КЗ в зоне с односторонним питанием ток одного плеча равен нулю, и торможения нет.", "(23)"
        )
        internal = note.step(
            "I_к.зон", machine.terminal_min_a / machine.rated_a, "Наименьший ток КЗ в зоне", unit=PER_UNIT
        )
        blank.check(
            "differential_sensitivity",
            "Чувствительность Id к КЗ на выводах",
            internal / pickup,
            "≥",
            k(q.DIFFERENTIAL_SENSITIVITY),
            symbol="k_ч",
            ref=PRACTICE,
            advice="Уменьшите начальный ток срабатывания.",
            row="diff_pickup",
        )
    if is_on:
        points: dict[str, list[restraint.Point]] = {
            "Небаланс: нагрузка и наибольший сквозной ток": [
                (1, at_load.value),
                (braking.value, unbalance.value),
            ],
            "Двухфазное КЗ в зоне": [(0, internal.value)],
        }
        note.plot(
            shape.plot(
                "Тормозная характеристика Id",
                "Id",
                points,
                caption="Защита срабатывает выше характеристики.",
                high_set_label="Отсечка",
            )
        )
    return through
