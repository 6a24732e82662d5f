"""The level that the regulator holds, its band, its delays and what blocks it."""

from apps.calc.formula import Expr, greatest
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common.overcurrent import load_condition
from apps.protection.common.switches import enable
from apps.protection.transformer.quantities import OVERLOAD_MARGIN, RESET, ROLE
from apps.protection.transformer.regulator import quantities as q
from apps.protection.transformer.regulator.inputs import RegulatorInputs
from apps.protection.transformer.wiring import winding_currents


def calculate(inputs: RegulatorInputs, sheet: Worksheet) -> None:
    note, side = sheet.note, inputs.own_side
    sheet.read_choice(inputs, "side")
    with note.section(f"Сторона {side.title}"):
        bay = sheet.around.post(inputs.transformer, side.bus(inputs)).bay
        rated, load = winding_currents(inputs, sheet, bay)
        rated_v = 1000 * sheet.read(inputs.terminal.wired_vt, "primary_kv", ROLE)
    with note.section("Поддержание напряжения"):
        lowest, highest = _set_band(inputs, sheet, rated_v, load)
    with note.section("Выдержки времени"):
        _set_delays(inputs, sheet)
    with note.section("Блокировки"):
        _set_blocking(sheet, rated_v, greatest([rated, load]), lowest, highest)


def _greatest_step(inputs: RegulatorInputs, sheet: Worksheet) -> Expr:
    """A step is a share of the rated turns, so it moves the voltage most at the end where they are fewest."""
    item, note = inputs.transformer, sheet.note
    percent, steps = sheet.read(item, "tap_range_percent"), sheet.read_choice(item, "tap_steps")
    step = note.step("ΔU_ст", percent / steps, "Ступень регулирования", unit="%")
    title = "Наибольшее изменение напряжения за одно переключение"
    return note.step("ΔU_ст.макс", step / (1 - percent / 100), title, unit="%", ref=PRACTICE)


def _set_band(inputs: RegulatorInputs, sheet: Worksheet, rated_v: Expr, load: Expr) -> tuple[Expr, Expr]:
    """Returns the lowest and the highest voltage at which the regulator rests."""
    blank, k = sheet.blank(), sheet.coefficient
    wanted = sheet.read(inputs, "voltage_percent") / 100 * rated_v
    level = blank.take("level", wanted)  # a chosen setting would be rounded, here by whole per cents
    hunting = k(q.BAND_MARGIN) * _greatest_step(inputs, sheet)
    band = blank.choose(
        "band", at_least=[Condition("одно переключение не проходит всю зону", hunting, PRACTICE)]
    )
    loaded = level
    if enable(blank, "compensation", inputs.compensation_percent):
        rise = sheet.read(inputs, "compensation_percent") / 100 * rated_v
        blank.choose("compensation_current", prefer=Condition("максимальный рабочий ток", load, PRACTICE))
        loaded += blank.take("compensation_voltage", rise)
    lowest, highest = (
        sheet.note.step(symbol, voltage, title, unit="В", ref=PRACTICE)
        for symbol, voltage, title in (
            ("U_н.гр", level * (1 - band / 200), "Нижняя граница зоны без нагрузки"),
            ("U_в.гр", loaded * (1 + band / 200), "Верхняя граница зоны при наибольшей нагрузке"),
        )
    )
    blank.check(
        "highest_voltage",
        "Регулятор не поднимает напряжение выше допустимого",
        highest,
        "≤",
        k(q.HIGHEST_VOLTAGE) * rated_v,
        unit="В",
        ref=PRACTICE,
        advice="Снизьте напряжение поддержания или подъём напряжения под нагрузкой.",
    )
    return lowest, highest


def _set_delays(inputs: RegulatorInputs, sheet: Worksheet) -> None:
    blank, k = sheet.blank(), sheet.coefficient
    switching = k(q.DRIVE_MARGIN) * sheet.read(inputs, "switching_s")
    drive = blank.choose("drive_time", at_least=[Condition("исправный привод успевает", switching, PRACTICE)])
    later = blank.choose(
        "next_delay", at_least=[Condition("прошлое переключение закончено", drive, PRACTICE)]
    )
    blank.choose(
        "first_delay",
        at_least=[Condition("не быстрее следующих команд", later, PRACTICE)],
        prefer=Condition("отстройка от кратковременных колебаний напряжения", k(q.FIRST_DELAY), PRACTICE),
    )


def _set_blocking(sheet: Worksheet, rated_v: Expr, current: Expr, lowest: Expr, highest: Expr) -> None:
    blank, k = sheet.blank(), sheet.coefficient
    blank.choose("overload", at_least=[load_condition(k(OVERLOAD_MARGIN), k(RESET), current, PRACTICE)])
    blank.choose(
        "undervoltage",
        at_most=[Condition("ниже зоны нечувствительности", lowest, PRACTICE, strict=True)],
        prefer=Condition("рекомендуемое значение", k(q.LOWEST_VOLTAGE) * rated_v, PRACTICE),
    )
    blank.choose(
        "overvoltage",
        at_least=[Condition("выше зоны нечувствительности", highest, PRACTICE, strict=True)],
        prefer=Condition("наибольшее допустимое напряжение", k(q.HIGHEST_VOLTAGE) * rated_v, PRACTICE),
    )
    unbalance = Condition("отстройка от небаланса", k(q.NEGATIVE_VOLTAGE) * rated_v, PRACTICE)
    blank.choose("negative_voltage", at_least=[unbalance])
