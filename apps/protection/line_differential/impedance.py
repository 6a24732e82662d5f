"""Section 2.1: the impedance relay that tells a fault on the line from one behind a tap's transformer."""

from dataclasses import dataclass
from functools import reduce

from apps.calc.errors import CalculationError
from apps.calc.formula import SQRT3, Expr, atan, cos, cot, greatest, least, sqrt
from apps.calc.numbers import format_number, format_quantity
from apps.calc.result import PRACTICE, Plot, Series
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.grid.models import Transformer
from apps.protection.common.impedance import in_parallel, least_reactance, tap_range, zone_polygon
from apps.protection.common.optional import beside
from apps.protection.common.taps import TapSite
from apps.protection.common.working_current import working_current
from apps.protection.line_differential import quantities as q
from apps.protection.line_differential.models import LineDifferentialInputs

# Table А.1: network voltage in kV → power in MVA → reactance in Ω.
TYPICAL_REACTANCE_OHM: dict[float, dict[float, float]] = {
    110: {2.5: 510, 4: 396, 6.3: 221, 10: 139, 16: 87, 25: 56, 32: 46, 40: 35, 63: 23, 80: 18},
    220: {25: 233, 32: 198, 40: 158, 63: 101, 80: 84},
}
LEAST_VOLTAGE = 0.9  # of the rated one, under load
USE_VOLTAGE = "Контроль по РС здесь недопустим; примените контроль по напряжению (раздел 3 методики)."


def _reactance(sheet: Worksheet, transformer: Transformer, network_kv: float, index: str) -> Expr:
    if transformer.uk_percent:
        return least_reactance(sheet, transformer, index)
    power_mva = sheet.read(transformer, "power_mva", index).value
    rating = f"{format_quantity(power_mva, 'МВ·А')}, {format_quantity(network_kv, 'кВ')}"
    typical = TYPICAL_REACTANCE_OHM.get(network_kv, {}).get(power_mva)
    if typical is None:
        raise CalculationError(
            f"Укажите в реестре напряжение КЗ трансформатора «{transformer}»: "
            f"справочного сопротивления для {rating} в таблице А.1 методики нет."
        )
    sheet.note.warn(
        "Для трансформаторов без напряжения КЗ взяты средние сопротивления из таблицы А.1 методики."
    )
    title = f"Справочное сопротивление трансформатора «{transformer}» ({rating})"
    if not (range_percent := tap_range(sheet, transformer, index)):
        return sheet.note.step(f"X_тр.{index}", typical, title, unit="Ом", ref="табл. А.1")
    middle = sheet.note.step(f"X_тр.ср.{index}", typical, title, unit="Ом", ref="табл. А.1")
    lowest = middle * (1 - range_percent / 100) ** 2
    return sheet.note.step(f"X_тр.{index}", lowest, "То же на нижнем ответвлении", unit="Ом", ref=PRACTICE)


def tap_reactances(inputs: LineDifferentialInputs, sheet: Worksheet, sites: list[TapSite]) -> list[Expr]:
    reactances = []
    network_kv = sheet.read(inputs.line.bus_from, "voltage_kv").value
    with sheet.note.section("Сопротивления трансформаторов ответвлений"):
        for number, site in enumerate(sites, 1):
            if len(site.transformers) == 1:
                reactances.append(_reactance(sheet, site.transformers[0], network_kv, str(number)))
                continue
            each = [
                _reactance(sheet, t, network_kv, f"{number}.{n}") for n, t in enumerate(site.transformers, 1)
            ]
            title = f"Трансформаторы ответвления «{site.tap.name}» при параллельной работе"
            together = reduce(in_parallel, each)
            reactances.append(sheet.note.step(f"X_тр.{number}", together, title, unit="Ом", ref=PRACTICE))
    return reactances


@dataclass(frozen=True)
class TapPath:
    """From the relay to the HV bus of a tap's transformer."""

    name: str
    r_ohm: Expr
    x_ohm: Expr


def _paths(inputs: LineDifferentialInputs, sheet: Worksheet, role: str) -> list[TapPath]:
    line, paths = inputs.line, []
    for number, tap in enumerate(inputs.taps, 1):
        index = str(number)
        distance, length = sheet.read(tap, "distance_km", index), sheet.read(tap, "length_km", index)
        if role == "B":
            title = f"Расстояние от конца B до ответвления «{tap.name}»"
            distance = sheet.note.step(
                f"L′_л-отв.{index}", sheet.read(line, "length_km") - distance, title, unit="км"
            )
        r_ohm, x_ohm = (
            sheet.conductors.to_tap(tap, name, from_beginning=role == "A") * distance
            + sheet.conductors.of_tap(tap, name, index) * length
            for name in ("r1_ohm_per_km", "x1_ohm_per_km")
        )
        paths.append(TapPath(tap.name, r_ohm, x_ohm))
    return paths


def _verdict(covers_line: bool, covers_taps: bool) -> str:
    if covers_line and covers_taps:
        return (
            "условие (8) выполняется: РС может охватить линию с ответвлениями, не доставая за трансформаторы"
        )
    causes = []
    if not covers_line:
        causes.append("отстроенное от КЗ за трансформатором РС не охватит линию с запасом (X′ ≥ Xотв)")
    if not covers_taps:
        causes.append("охватив дальнее ответвление, РС выйдет за шины НН трансформатора (X″ ≥ Xотв)")
    return f"условие (8) не выполняется, применять РС нельзя: {'; '.join(causes)}"


def set_impedance(
    inputs: LineDifferentialInputs, sheet: Worksheet, role: str, reactances: list[Expr]
) -> bool:
    """Returns whether the relay can be used at this end."""
    note, blank, end = sheet.note, sheet.blank(role), sheet.devices[role].title
    length = sheet.read(inputs.line, "length_km")
    r1, x1 = sheet.read(inputs.line, "r1_ohm_per_km"), sheet.read(inputs.line, "x1_ohm_per_km")
    reach, margin = sheet.coefficient(q.REACH), sheet.coefficient(q.TRANSFORMER_MARGIN)

    with note.section(f"{end}: реле сопротивления ответвления"):
        paths = _paths(inputs, sheet, role)
        x_line = note.step("X′_отв.уст", reach * x1 * length, "Охват всей линии", unit="Ом", ref="(5)")
        each_tap = [
            note.step(
                f"X″_отв.уст.{n}",
                reach * path.x_ohm,
                f"Охват ответвления «{path.name}»",
                unit="Ом",
                ref="(6)",
            )
            for n, path in enumerate(paths, 1)
        ]
        x_taps = note.step("X″_отв.уст", greatest(each_tap), "Охват всех ответвлений", unit="Ом", ref="(6)")
        if x_taps.value > x_line.value and not sheet.network:
            note.warn(
                f"{end}: конец ответвления дальше конца линии; наименьший ток должен быть задан для него."
            )
        behind_each = [
            note.step(
                f"X_отв.{n}",
                (path.x_ohm + reactance) / margin,
                f"Отстройка от КЗ за трансформатором ответвления «{path.name}»",
                unit="Ом",
                ref="(7)",
            )
            for n, (path, reactance) in enumerate(zip(paths, reactances, strict=True), 1)
        ]
        x_behind = note.step(
            "X_отв", least(behind_each), "Отстройка от всех трансформаторов", unit="Ом", ref="(7)"
        )
        covers_line, covers_taps = (
            blank.check(key, name, x, "<", x_behind, unit="Ом", ref="(8)", advice=USE_VOLTAGE, row="x_tap")
            for key, name, x in (
                ("line_reach", "Применимость РС: охват линии", x_line),
                ("tap_reach", "Применимость РС: охват ответвлений", x_taps),
            )
        )
        note.verdict(f"{end}: {_verdict(covers_line, covers_taps)}.", "(8)")
        floors = [Condition("охват линии", x_line, "(9)"), Condition("охват ответвлений", x_taps, "(9)")]
        if measured := beside(sheet, q.FAR_CURRENT, q.TAP_REACTANCE, role):
            with_infeed = sheet.coefficient(q.INFEED_REACH) * measured
            floors.append(Condition("охват ответвлений с подпиткой от другого конца", with_infeed, PRACTICE))
        x_set = blank.choose(
            "x_tap",
            at_least=floors,
            at_most=[Condition("отстройка от КЗ за трансформатором", x_behind, "(8)", strict=True)],
            advice=USE_VOLTAGE,
        )

        arc_v = sheet.coefficient(q.ARC_GRADIENT) * sheet.read(inputs.line, "phase_spacing_m")
        arc_v = note.step("U_д", arc_v, "Напряжение на дуге", unit="В", ref="разд. 4")
        far_arc = 0.5 * arc_v / sheet.fault(q.FAR_CURRENT, role)
        far_arc = note.step(
            "R_п", far_arc, "Переходное сопротивление при КЗ в конце линии", unit="Ом", ref="(10)"
        )
        far_reach = far_arc / sheet.coefficient(q.ARC_MARGIN)
        far_reach = note.step("R_п.к", far_reach, "То же с запасом", unit="Ом", ref="(11)")
        slope = blank.choose("slope", prefer=_slope(inputs, sheet, role, x_set, arc_v, far_reach))
        note.remark(
            "Нижняя и левая стороны характеристики приняты под углами φ2 = −15° и φ3 = 115°.", "п. 2.1"
        )

        # A slope steeper than a conductor's own angle leaves its far end right of the zone's side.
        ends = [(r1 * length, x1 * length), *((path.r_ohm, path.x_ohm) for path in paths)]
        r_end, x_end = max(ends, key=lambda z: z[0].value - z[1].value * cot(slope).value)
        r_set = blank.choose(
            "r_tap",
            at_least=[
                Condition("охват сопротивления дуги", far_reach, "(11)"),
                Condition(
                    "охват КЗ через дугу при принятом наклоне",
                    r_end + far_reach - x_end * cot(slope),
                    PRACTICE,
                ),
            ],
        )
        clears_load = _check_load(inputs, sheet, role, r_set, x_set, slope)

    z_line = (r1.value * length.value, x1.value * length.value)
    tap_points = [(path.r_ohm.value, path.x_ohm.value) for path in paths]
    note.plot(
        Plot(
            f"impedance-{role}",
            f"{end}: характеристика РС ответвления",
            "R, Ом (перв.)",
            "X, Ом (перв.)",
            [
                Series("Зона срабатывания", zone_polygon(r_set.value, x_set.value, slope.value), "area"),
                Series("Линия", [(0, 0), z_line]),
                Series("Шины ВН ответвлений", tap_points, "points"),
                Series("КЗ через дугу в конце линии", [(z_line[0] + far_arc.value, z_line[1])], "points"),
            ],
            f"Граница отстройки от КЗ за трансформатором: Xотв = {format_quantity(x_behind.value, 'Ом')}.",
            equal_axes=True,
            roles=[role],
        )
    )
    fits = all(blank.fits(key) for key in ("x_tap", "r_tap", "slope"))
    return covers_line and covers_taps and clears_load and fits


def _check_load(
    inputs: LineDifferentialInputs, sheet: Worksheet, role: str, r_set: Expr, x_set: Expr, slope: Expr
) -> bool:
    """A relay that the load picks up permits a trip for a fault behind a tap's transformer."""
    note, angle = sheet.note, sheet.coefficient(q.LOAD_ANGLE)
    least_v = LEAST_VOLTAGE * 1000 * sheet.read(inputs.line.bus_from, "voltage_kv")
    load = least_v / (SQRT3 * working_current(sheet, inputs.line))
    load = note.step("Z_нагр", load, "Наименьшее сопротивление нагрузки", unit="Ом", ref=PRACTICE)
    meets_side = slope.value > angle.value
    height = least([x_set, r_set / (cot(angle) - cot(slope))]) if meets_side else x_set
    height = note.step("X_н.гр", height, "Высота зоны в секторе нагрузки", unit="Ом", ref=PRACTICE)
    allowed = load / sheet.coefficient(q.LOAD_CLEARANCE)
    cut_out = format_quantity(round((allowed * cos(angle)).value, 1), "Ом")
    return sheet.blank(role).check(
        "load_clearance",
        "РС не достаёт до нагрузки и без выреза",
        sqrt((r_set + height * cot(slope)) ** 2 + height**2),
        "≤",
        allowed,
        unit="Ом",
        ref=PRACTICE,
        advice=f"Нужен вырез нагрузки с Rн не больше {cut_out} и φн = {format_number(angle.value)}°; его "
        "строк нет в меню методики. Либо примените контроль по напряжению (раздел 3 методики).",
        row="x_tap",
    )


def _slope(
    inputs: LineDifferentialInputs, sheet: Worksheet, role: str, x_set: Expr, arc_v: Expr, far_reach: Expr
) -> Condition:
    ratio = sheet.read(inputs.line, "x1_ohm_per_km") / sheet.read(inputs.line, "r1_ohm_per_km")
    line_angle = sheet.note.step("φ_л", atan(ratio), "Угол линии", unit="°", ref="(12)")
    if not sheet.read_choice(inputs, "slope_by_arc"):
        return Condition("угол линии", line_angle, "разд. 4")
    near_reach = sheet.note.step(
        "R_п.н",
        0.5 * arc_v / sheet.fault(q.NEAR_CURRENT, role) / sheet.coefficient(q.ARC_MARGIN),
        "Переходное сопротивление при КЗ в начале линии, с запасом",
        unit="Ом",
        ref="(10), (11)",
    )
    angle = sheet.note.step(
        "φ_1расч",
        atan(x_set / (x_set * cot(line_angle) + far_reach - near_reach)),
        "Наклон с учётом роста сопротивления дуги к концу зоны",
        unit="°",
        ref="(13)",
        departure="В источнике арктангенс охватывает только числитель; здесь он взят от всей дроби.",
    )
    return Condition("наклон с учётом дуги", angle, "(13)")
