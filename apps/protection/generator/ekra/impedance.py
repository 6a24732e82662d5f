"""Loss of excitation (1.5.23) and out-of-step protection (1.5.24)."""

import cmath
import math

from apps.calc.blank import Blank
from apps.calc.formula import Expr
from apps.calc.result import PRACTICE, Origin, Plot, Series
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common.switches import enable
from apps.protection.generator.ekra import quantities as eq
from apps.protection.generator.ekra.inputs import EkraInputs
from apps.protection.generator.ekra.reactances import Reactances
from apps.protection.generator.ekra.settings import recommend

CIRCLE_POINTS = 72


def _centre_and_radius(reach: Expr, offset: Expr, angle_deg: Expr) -> tuple[complex, float]:
    """1.5.24.4: the diameter runs along the angle from −offset to reach."""
    centre = cmath.rect((reach.value - offset.value) / 2, math.radians(angle_deg.value))
    return centre, (reach.value + offset.value) / 2


def circle(reach: Expr, offset: Expr, angle_deg: Expr) -> list[tuple[float, float]]:
    centre, radius = _centre_and_radius(reach, offset, angle_deg)
    rim = (centre + cmath.rect(radius, 2 * math.pi * n / CIRCLE_POINTS) for n in range(CIRCLE_POINTS + 1))
    return [(round(point.real, 4), round(point.imag, 4)) for point in rim]


def _plot(key: str, title: str, series: list[Series], caption: str) -> Plot:
    return Plot(key, title, "R, Ом (перв.)", "X, Ом (перв.)", series, caption, equal_axes=True)


def set_impedance_elements(inputs: EkraInputs, sheet: Worksheet, x: Reactances) -> None:
    blank = sheet.blank()
    with sheet.note.section("Защита от потери возбуждения Ф<"):
        _set_loss_of_excitation(inputs, sheet, x)
    returns = []
    for number in (1, 2):
        with sheet.note.section(f"Защита от асинхронного режима Фz{number}"):
            if x.is_isolated:
                if enable(blank, f"slip{number}", False, "генератор не работает параллельно с сетью"):
                    _refuse_defaults(blank, f"slip{number}", f"Фz{number}", "схему блока и его сопротивления")
            elif not (x.transient and x.synchronous):
                if enable(blank, f"slip{number}", number == 1 or x.is_enlarged, "по схеме блока"):
                    _refuse_defaults(blank, f"slip{number}", f"Фz{number}", "сопротивления X′d и Xd")
            else:
                returns.append((number, *_set_out_of_step(inputs, sheet, x, number)))
    if not returns:
        return
    with sheet.note.section("Фz: подхват токового органа"):
        in_use = [time for _, on, time in returns if on] or [returns[0][2]]
        hold = recommend(
            blank,
            "slip_current_hold",
            max(in_use, key=lambda time: time.value),
            "п. 1.5.24.19.7",
            "равна Tвоз",
        )
        for number, _, time in returns:
            blank.check(
                f"slip{number}_current_hold",
                f"I1_t не меньше Tвоз органа Фz{number}",
                hold,
                "≥",
                time,
                unit="с",
                ref="п. 1.5.24.19.7",
                advice="Увеличьте I1_t.",
                row=f"slip{number}_return",
            )


def _refuse_defaults(blank: Blank, key: str, name: str, missing: str) -> None:
    """Every row of these elements has a factory value, so no empty row would stop the card."""
    blank.require(
        f"{key}_calculated",
        f"Уставки введённой защиты {name} рассчитаны для этого генератора",
        False,
        ref=PRACTICE,
        advice=f"На бланке заводские значения. Задайте в исходных данных {missing} или выведите защиту.",
    )


def _set_loss_of_excitation(inputs: EkraInputs, sheet: Worksheet, x: Reactances) -> None:
    blank = sheet.blank()
    why = (
        "генератор не работает параллельно с сетью"
        if x.is_isolated
        else "генератор работает параллельно с сетью"
    )
    is_on = enable(blank, "field", not x.is_isolated, why, "п. 1.5.23.3")
    allowed = "допустим" if sheet.read_choice(inputs, "asynchronous_allowed") else "не допустим"
    blank.switch("field_asynchronous", allowed, "задано в исходных данных", Origin.EQUIPMENT, "п. 1.5.23.1")
    enable(
        blank, "field_i2_blocking", True, "исключает действие при несимметрии в момент включения", PRACTICE
    )
    if not (x.synchronous and x.transient):
        if is_on:
            _refuse_defaults(blank, "field", "Ф<", "сопротивления X′d и Xd")
        return
    reach = recommend(
        blank,
        "field_reach",
        sheet.coefficient(eq.FIELD_REACH) * x.synchronous,
        PRACTICE,
        "охват синхронного сопротивления",
    )
    shift = -sheet.coefficient(eq.FIELD_OFFSET) * x.transient
    offset = recommend(
        blank, "field_offset", shift, PRACTICE, "смещение от начала координат для отстройки от качаний"
    )
    angle = blank.enter("field_angle")
    blank.enter(
        "field_trip",
        at_least=[Condition("выдержка основного канала", 0.5, "п. 1.5.23.4")],
        at_most=[Condition("выдержка основного канала", 1, "п. 1.5.23.4")],
    )
    centre, radius = _centre_and_radius(reach, offset, angle)
    farthest = max(abs(centre + 1j * each.value) for each in (x.transient, x.synchronous))
    blank.require(
        "field_covers",
        "Круг Ф< охватывает сопротивления от X′d до Xd и не содержит начала координат",
        offset.value <= 0 and round(farthest - radius, 9) <= 0,
        ref=PRACTICE,
        advice="Нужно Zуст ≥ Xd, −X′d ≤ Zсм ≤ 0 и угол около 270°.",
        row="field_reach",
    )
    if is_on:
        series = [
            Series("Область срабатывания Ф<", circle(reach, offset, angle), "area"),
            Series("X′d и Xd генератора", [(0, -x.transient.value), (0, -x.synchronous.value)], "points"),
        ]
        caption = "При потере возбуждения сопротивление на выводах колеблется между X′d и Xd."
        sheet.note.plot(_plot("field", "Характеристика Ф<", series, caption))


def _set_out_of_step(inputs: EkraInputs, sheet: Worksheet, x: Reactances, number: int) -> tuple[bool, Expr]:
    """Фz1 is for a generator with its own transformer, Фz2 for two on one. Returns the state and Tвоз."""
    assert x.transformer and x.system and x.transient and x.synchronous
    blank, key = sheet.blank(), f"slip{number}"
    if number == 1:
        is_on = enable(
            blank,
            key,
            True,
            "генератор работает со своим трансформатором при отключённом СВ",
            "п. 1.5.24.19.1",
        )
        outer, inner, refs = x.transformer + x.system, x.transformer, ("(38)", "(42)")
        factor, departure = eq.SLIP1_REACH, ""
    else:
        enlarged = x.is_enlarged
        why = "блок укрупнённый" if enlarged else "нужна только укрупнённому блоку; уставки даны для справки"
        is_on = enable(blank, key, enlarged, why, "п. 1.5.24.19.1")
        outer, inner, refs = 2 * (x.transformer + x.system), 2 * x.transformer, ("(39)", "(43)")
        if inputs.neighbour_xd_ohm is not None:
            neighbour = sheet.read(inputs, "neighbour_xd_ohm")
            inner, refs = x.transformer * neighbour / (neighbour + x.transformer + x.system), ("(39)", "(44)")
        factor, departure = (
            eq.SLIP2_REACH,
            "В примере п. 1.5.24.19.8 для Фz2 взято 2·Xd вопреки формуле (41); "
            "здесь множитель — коэффициент расчёта.",
        )

    z1 = (
        recommend(blank, f"{key}_reach1", outer, refs[0], "охват трансформатора и системы"),
        recommend(blank, f"{key}_offset1", x.transient, "(40)", "охват генератора"),
        recommend(blank, f"{key}_angle1", 90, "п. 1.5.24.19.2"),
    )
    z2 = (
        recommend(
            blank,
            f"{key}_reach2",
            sheet.coefficient(factor) * x.synchronous,
            "(41)",
            "охват синхронного сопротивления",
            departure,
        ),
        recommend(blank, f"{key}_offset2", inner, refs[1], "охват трансформатора"),
        recommend(blank, f"{key}_angle2", 270, "п. 1.5.24.19.3"),
    )
    phase = recommend(blank, f"{key}_phase", 180, "п. 1.5.24.19.4")
    recommend(blank, f"{key}_count1", 1, "п. 1.5.24.19.5")
    if inputs.slip_period_s is None:
        time = blank.enter(f"{key}_return")
        if is_on:
            _refuse_defaults(blank, key, f"Фz{number}", "наибольший период скольжения")
    else:
        period = sheet.coefficient(eq.SLIP_MARGIN) * sheet.read(inputs, "slip_period_s")
        time = blank.choose(
            f"{key}_return", at_least=[Condition("отстройка от периода асинхронного режима", period, "(45)")]
        )
    if is_on:
        sheet.note.warn(
            "Уставки Фz предварительные: руководство требует уточнить их на модели энергосистемы."
        )
        edge = cmath.rect(1.3 * z1[1].value, math.radians(phase.value + 90))
        series = [
            Series("Орган Z1", circle(*z1), "area"),
            Series("Орган Z2", circle(*z2)),
            Series("Граница органа W", [(edge.real, edge.imag), (-edge.real, -edge.imag)], "dashed"),
        ]
        caption = "Первая ступень действует, когда годограф проходит через общую часть кругов Z1 и Z2."
        sheet.note.plot(_plot(key, f"Характеристики Фz{number}", series, caption))
    return is_on, time
