"""Unbalance (1.5.9), negative-sequence current (1.5.26), and stator and rotor overload (1.5.25, 1.5.27)."""

from apps.calc.curves import points_problem
from apps.calc.formula import Expr, greatest, least, sqrt
from apps.calc.numbers import format_number, format_quantity
from apps.calc.result import PRACTICE, Origin, Plot, Series
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common.overcurrent import check_sensitivity, load_condition
from apps.protection.common.switches import enable
from apps.protection.generator import quantities as q
from apps.protection.generator.ekra import quantities as eq
from apps.protection.generator.ekra.converter import set_converter
from apps.protection.generator.ekra.inputs import EkraInputs
from apps.protection.generator.ekra.matrix import KILL_FIELD, SPLIT, TRIP, outputs_of
from apps.protection.generator.ekra.overcurrent import Times
from apps.protection.generator.ekra.reactances import Reactances
from apps.protection.generator.ekra.settings import check_within, entered, recommend, set_reset_ratio
from apps.protection.generator.machine import Machine, negative_sequence_loop, subtransient_emf

WINDINGS = {"stator": ("статора", "п. 1.5.25.3"), "rotor": ("ротора", "п. 1.5.27")}
CURVE_SAMPLES = 24
ONLY_ALARM = "П. 1.5.9.5 рекомендует 25 %, но другого сигнала о несимметричной перегрузке у терминала нет."


def set_unbalance(inputs: EkraInputs, sheet: Worksheet, times: Times) -> None:
    blank, k, ref = sheet.blank(), sheet.coefficient, "п. 1.5.9.5"
    with sheet.note.section("Защита от несимметричного режима"):
        enable(blank, "unbalance", True, "выявляет обрыв фазы; нужны ТТ во всех трёх фазах", "п. 1.5.9.2")
        if inputs.i2_continuous_pu is None or outputs_of(sheet, "unbalance") & {TRIP, KILL_FIELD, SPLIT}:
            recommend(blank, "unbalance_ratio", k(eq.UNBALANCE_RATIO), ref)
        else:
            ratio = least([k(eq.UNBALANCE_RATIO), 100 * _alarm_level(inputs, sheet)])
            title = "сигнал при длительно допустимом токе ОП, насколько позволяет диапазон"
            recommend(blank, "unbalance_ratio", ratio, PRACTICE, title, ONLY_ALARM)
        recommend(blank, "unbalance_least", k(eq.UNBALANCE_LEAST), PRACTICE)
        blank.choose(
            "unbalance_time",
            at_least=[
                Condition("отстройка от защит от междуфазных КЗ", times.slowest + k(eq.UNBALANCE_STEP), ref)
            ],
        )


def _alarm_level(inputs: EkraInputs, sheet: Worksheet) -> Expr:
    """The I2 that should raise an alarm at rated load, or the least that can."""
    return greatest([sheet.read(inputs, "i2_continuous_pu"), sheet.blank().lowest("unbalance_ratio") / 100])


def _check_noticed(inputs: EkraInputs, sheet: Worksheet, machine: Machine, pickup: Expr) -> None:
    """I2>> leaves lesser currents to the staff, who learn of them only from ЗНР."""
    note, blank = sheet.note, sheet.blank()
    levels = [
        level
        for key, level in (
            ("unbalance", blank.accepted("unbalance_ratio") / 100),
            ("negative", pickup / machine.rated_a),
        )
        if blank.lead.is_used(f"{key}_time") and outputs_of(sheet, key)
    ]
    name = "Ток ОП, при котором под номинальной нагрузкой есть сигнал или отключение"
    advice = "Введите ЗНР с действием на сигнал и уменьшите её коэффициент несимметрии."
    if not levels:
        blank.require("negative_noticed", f"{name}, задан", False, ref=PRACTICE, advice=advice)
        return
    noticed, limit = least(levels), _alarm_level(inputs, sheet)
    blank.check("negative_noticed", name, noticed, "≤", limit, unit="о.е.", ref=PRACTICE, advice=advice)
    if noticed.value > inputs.i2_continuous_pu:
        lasts = note.step(
            "t_доп.I2",
            sheet.read(inputs, "i2_heating_s") / noticed**2,
            "Допустимая длительность наибольшего тока ОП, который остаётся без сигнала",
            unit="с",
            ref=PRACTICE,
        )
        note.warn(
            f"Ток ОП от {format_number(inputs.i2_continuous_pu)} до {format_number(noticed.value, 3)} о.е. "
            "под номинальной нагрузкой не даёт ни сигнала, ни отключения, а наибольший из этих токов ротор "
            f"выдерживает {format_quantity(round(lasts.value), 'с')}. Нужен отдельный сигнал или контроль "
            "персоналом."
        )


def set_negative_sequence(inputs: EkraInputs, sheet: Worksheet, machine: Machine, times: Times) -> None:
    note, blank, k = sheet.note, sheet.blank(), sheet.coefficient
    with note.section("Токовая защита обратной последовательности I2>>"):
        has_data = inputs.i2_heating_s is not None
        is_on = enable(
            blank,
            "negative",
            has_data,
            "защита ротора от нагрева" if has_data else "нет данных генератора",
            "п. 1.5.26.1",
        )
        waits = [Condition("ступень селективности с защитами присоединений", times.graded, PRACTICE)]
        if times.split:
            waits.append(Condition("ступень после деления шин от МТЗ-2", times.split, PRACTICE))
        delay = blank.choose("negative_time", at_least=waits)
        if not has_data:
            note.warn("Защита I2>> не рассчитана: не заданы допустимый ток ОП и постоянная нагрева ротора.")
            return
        heating, continuous = sheet.read(inputs, "i2_heating_s"), sheet.read(inputs, "i2_continuous_pu")
        tolerable = Condition(
            "меньший ток успеет устранить персонал",
            sqrt(heating / k(eq.OPERATOR_TIME)) * machine.rated_a,
            PRACTICE,
        )
        above = load_condition(
            k(q.LOAD_MARGIN),
            k(q.RESET_RATIO),
            continuous * machine.rated_a,
            PRACTICE,
            title="отстройка от длительно допустимого тока",
        )
        pickup = blank.choose("negative_pickup", at_least=[above], at_most=[tolerable], prefer=tolerable)
        check_sensitivity(
            blank,
            "negative_sensitivity",
            "Чувствительность I2>> в зоне резервирования",
            current=sheet.fault(eq.BACKUP_I2, q.ROLE),
            pickup=pickup,
            required=k(q.BACKUP_SENSITIVITY),
            row="negative_pickup",
            advice="Уменьшите ток срабатывания.",
        )
        _check_noticed(inputs, sheet, machine, pickup)
        most = note.step(
            "I_2макс",
            subtransient_emf(inputs, sheet) / negative_sequence_loop(inputs, sheet),
            "Ток ОП при двухфазном КЗ на выводах",
            unit="о.е.",
            ref=PRACTICE,
        )
        blank.check(
            "negative_heating",
            "Нагрев ротора до отключения двухфазного КЗ на выводах",
            most**2 * (delay + sheet.breaker_time(q.ROLE, "opening_s", eq.ASSUMED_OPENING_S)),
            "≤",
            heating,
            unit="с",
            ref=PRACTICE,
            advice="Сократите выдержки защит присоединений или назначьте МТЗ-2_Сраб_t1 на отключение "
            "генератора: тогда I2>> не будет ждать деления шин.",
            row="negative_pickup",
        )
        currents = [
            continuous.value * (most.value / continuous.value) ** (n / CURVE_SAMPLES)
            for n in range(CURVE_SAMPLES + 1)
        ]
        permitted = [(current, heating.value / current**2) for current in currents]
        note.table(
            "Допустимая длительность тока ОП: t = A / I₂²",
            ["I₂, о.е.", "t, с"],
            [(round(i, 2), round(heating.value / round(i, 2) ** 2, 1)) for i in currents[::4]],
            PRACTICE,
        )
    start = pickup.value / machine.rated_a.value
    if is_on and start > 0 and delay.value > 0:
        series = [
            Series("Допустимо для генератора", permitted, "dashed"),
            Series(
                "I2>>",
                [(start, permitted[0][1]), (start, delay.value), (max(most.value, start), delay.value)],
            ),
        ]
        if blank.lead.is_used("unbalance_time"):
            alarm = blank.accepted("unbalance_ratio").value / 100
            series.append(
                Series("ЗНР при номинальной нагрузке", [(alarm, permitted[0][1]), (alarm, delay.value)])
            )
        caption = "Токи ниже уставки I2>> защита не отключает. О них сигнализирует только ЗНР."
        note.plot(
            Plot(
                "negative",
                "Перегрузка током обратной последовательности",
                "I₂, о.е.",
                "Время, с",
                series,
                caption,
                log_axes=True,
            )
        )


def set_thermal(inputs: EkraInputs, sheet: Worksheet, x: Reactances, times: Times) -> None:
    note, blank = sheet.note, sheet.blank()
    with note.section("Защита от симметричных перегрузок I1"):
        enable(blank, "stator", True, "сигнал о перегрузке; он же разрешает действие Фz", "п. 1.5.25.1")
        _set_winding(inputs, sheet, "stator", times)
        ratio = blank.accepted("neutral_base") / sheet.read(inputs.neutral_ct, "primary_a")
        check_within(
            sheet,
            "stator_matching",
            "Номинальный ток генератора в долях тока ТТ",
            ratio,
            (0.5, 1),
            "п. 1.5.25.4",
            "stator_alarm",
        )
    with note.section("Защита ротора от перегрузок Iр"):
        has_points = bool(inputs.rows["rotor"])
        enable(
            blank,
            "rotor",
            has_points,
            "заданы допустимые перегрузки" if has_points else "нет данных генератора",
            "п. 1.5.27",
        )
        _set_winding(inputs, sheet, "rotor", times)
        set_converter(inputs, sheet, x, ratio)


def _set_winding(inputs: EkraInputs, sheet: Worksheet, key: str, times: Times) -> None:
    note, blank, k, rows = sheet.note, sheet.blank(), sheet.coefficient, inputs.rows[key]
    whose, ref = WINDINGS[key]
    reset = set_reset_ratio(sheet, f"{key}_alarm_reset")
    alarm = blank.choose(
        f"{key}_alarm",
        at_least=[Condition("возврат при номинальном токе", k(eq.OVERLOAD_MARGIN) / reset, PRACTICE)],
    )
    after_faults = Condition("отстройка от защит от КЗ", times.slowest + k(q.GRADING_STEP), PRACTICE)
    blank.choose(f"{key}_alarm_time", at_least=[after_faults])
    is_on = enable(
        blank,
        f"{key}_trip",
        bool(rows),
        "заданы допустимые перегрузки" if rows else "допустимые перегрузки не заданы",
        ref,
    )
    if not rows:
        note.warn(f"Отключение при перегрузке {whose} не рассчитано: не заданы допустимые перегрузки.")
        return

    permitted = [
        (sheet.read(row, "current_pu", str(n)), sheet.read(row, "time_s", str(n)))
        for n, row in enumerate(rows, 1)
    ]
    with note.section(""):
        count = int(
            blank.switch(f"{key}_points", str(len(rows)), "по числу заданных точек", Origin.EQUIPMENT)
        )
        accepted = [
            (
                blank.choose(
                    f"{key}_current_{n}", at_most=[Condition("ток точки генератора", current, ref)]
                ).value,
                blank.choose(f"{key}_time_{n}", at_most=[Condition("допустимое время", time, ref)]).value,
            )
            for n, (current, time) in enumerate(permitted, 1)
        ][:count]
        for n in range(len(rows) + 1, count + 1):  # added on the blank
            if point := entered(blank, f"{key}_current_{n}", f"{key}_time_{n}"):
                accepted.append((point[0].value, point[1].value))
        blank.take(f"{key}_cooling", sheet.read(inputs, f"{key}_cooling_s"))
    note.table(f"Интегральная характеристика {whose}", ["Ток, о.е.", "Время, с"], accepted, ref)
    problem = points_problem(tuple(accepted))
    blank.require(
        f"{key}_shape",
        f"Характеристика перегрузки {whose} убывает",
        not problem,
        ref=ref,
        advice=problem,
        row=f"{key}_start",
    )

    (_, longest), (highest, shortest) = permitted[0], permitted[-1]
    start = blank.choose(f"{key}_start", at_least=[Condition("не раньше сигнала", alarm, PRACTICE)])
    high_set = blank.choose(
        f"{key}_high_set",
        at_least=[Condition("выше пускового органа", start, PRACTICE, strict=True)],
        prefer=Condition("последняя точка характеристики", highest, PRACTICE),
    )
    last = Condition("допустимое время в последней точке", shortest, PRACTICE)
    least_time = blank.choose(f"{key}_least", at_least=[after_faults], at_most=[last], prefer=last)
    recommend(blank, f"{key}_longest", longest, PRACTICE, "допустимое время в первой точке")
    with note.section(""):
        first = (
            blank.enter("rotor_t1")
            if key == "rotor"
            else recommend(blank, "stator_t1", 0.5, PRACTICE, "как у защиты ротора")
        )
        blank.choose(
            f"{key}_t2", at_least=[Condition("ступень после t1", first + k(q.GRADING_STEP), PRACTICE)]
        )
    if is_on and not problem:
        series = [
            Series("Интегральный орган", accepted),
            Series(
                "Допустимо для генератора",
                [(current.value, time.value) for current, time in permitted],
                "points",
            ),
            Series(
                "Отсечка, Tмин",
                [(high_set.value, least_time.value), (1.2 * high_set.value, least_time.value)],
                "dashed",
            ),
            Series(
                "Сигнальный орган", [(alarm.value, least_time.value), (alarm.value, longest.value)], "dashed"
            ),
        ]
        caption = "Точки соединены условно: способ интерполяции руководство не указывает."
        note.plot(Plot(key, f"Перегрузка {whose}", "Ток, о.е.", "Время, с", series, caption, log_axes=True))
