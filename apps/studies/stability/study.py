"""Section 5 of the thesis: the static margin, then the critical clearing time of a three-phase fault."""

import math
from typing import Any

import numpy as np

from apps.calc.errors import CalculationError
from apps.calc.numbers import format_number, format_quantity
from apps.calc.result import PRACTICE, Plot, Series
from apps.studies.installed import installed_basis
from apps.studies.models import Stability
from apps.studies.sheet import Sheet
from apps.studies.stability.circuit import PU, Circuit
from apps.studies.stability.clearing import breaker_time, protection_delay
from apps.studies.stability.dynamic import ACCELERATION, CLEARED, Limit, NoLimit, TwoMachines

STATIC = "п. 5.2"
LEAST_MARGIN_PERCENT = 20
AGREEMENT_PERCENT = 1
NEAR_LIMIT = 0.02  # the swing curves are drawn this share either side of the critical time
CURVE_POINTS = 91


def basis(study: Stability) -> list[Any]:
    return [*study.registered_circuits(), *installed_basis(study.line_ends())]


def calculate(study: Stability, sheet: Sheet) -> None:
    with sheet.section("Схема замещения"):
        circuit = Circuit(study, sheet)
    with sheet.section("Статическая устойчивость"):
        _static(circuit, sheet)
    if study.inertia_s is None:
        sheet.warn("Динамическая устойчивость не оценена: не задана постоянная инерции агрегата.")
        return
    sheet.warn(
        "Переходные ЭДС и мощность турбин приняты постоянными; активные сопротивления сети, демпфирование "
        "и регуляторы не учтены. Нагрузка замещена постоянным сопротивлением."
    )
    try:
        machines = TwoMachines(circuit, sheet)
        with sheet.section("Предельное время отключения"):
            limit = machines.limit()
    except NoLimit as reason:
        with sheet.section("Предельное время отключения"):
            sheet.require("dynamic", "Динамическая устойчивость", False, ref=CLEARED, advice=str(reason))
        sheet.verdicts.append(str(reason))
        return
    with sheet.section("Предельное время отключения"):
        _confirm(sheet, limit)
    with sheet.section("Сравнение с временем работы защиты"):
        actual_s = _compare(study, sheet, limit)
    sheet.plot(_areas_plot(limit))
    sheet.plot(_swing_plot(limit, actual_s))


def _static(circuit: Circuit, sheet: Sheet) -> None:
    x = circuit.xd + circuit.transformer_x + circuit.circuit_x / circuit.circuits
    x = sheet.step("x_dΣ", x, "Сопротивление электропередачи", unit=PU, ref=STATIC)
    found = circuit.emf("E_q", "δ_0", x, circuit.p, circuit.q, STATIC)
    if found is None:
        least = format_number(-(circuit.voltage.value**2) / x.value, 3)
        raise CalculationError(
            "У генератора нет устойчивой рабочей точки: он потребляет столько реактивной мощности, что угол "
            f"нагрузки достигает 90°. Передаваемая реактивная мощность должна быть больше {least} о.е."
        )
    emf, angle = found
    peak = sheet.step("P_max", emf * circuit.voltage / x, "Предел передаваемой мощности", unit=PU, ref=STATIC)
    margin = sheet.step(
        "K_P", (peak - circuit.p) / circuit.p * 100, "Коэффициент запаса", unit="%", ref=STATIC
    )
    advice = "Снизьте активную мощность, поднимите возбуждение или усильте связь с системой."
    sheet.check(
        "static",
        "Запас статической устойчивости",
        margin,
        "≥",
        LEAST_MARGIN_PERCENT,
        ref=STATIC,
        advice=advice,
    )
    sheet.verdicts.append(
        f"Угол нагрузки {format_number(angle.value, 4)}°, запас статической устойчивости "
        f"{format_number(margin.value, 3)} % при норме {LEAST_MARGIN_PERCENT} %."
    )
    sheet.figures |= {"load_angle": angle.value, "static_margin": margin.value, "power_limit": peak.value}
    curve = [
        (at, peak.value * math.sin(math.radians(at))) for at in np.linspace(0, 180, CURVE_POINTS).tolist()
    ]
    series = [
        Series("Мощность генератора", curve),
        Series("Мощность турбины", [(0, circuit.p.value), (180, circuit.p.value)], "dashed"),
        Series("Рабочая точка", [(angle.value, circuit.p.value)], "points"),
    ]
    caption = "При неизменном токе возбуждения."
    sheet.plot(Plot("power-angle", "Угловая характеристика мощности", "δ, град", "P, о.е.", series, caption))


def _confirm(sheet: Sheet, limit: Limit) -> None:
    title = "Предельное время по численному интегрированию уравнений движения"
    integrated = sheet.step("t_инт", limit.swing.critical_time_s(), title, unit="с", ref=PRACTICE)
    gap = sheet.step("ε", abs(integrated - limit.time_s) / limit.time_s * 100, "Расхождение", unit="%")
    advice = "Режим слишком близок к границе устойчивости: ориентируйтесь на меньшее из двух значений."
    name = "Расхождение правила площадей и интегрирования"
    sheet.check("agreement", name, gap, "≤", AGREEMENT_PERCENT, ref=PRACTICE, advice=advice)
    sheet.verdicts.append(
        f"Трёхфазное КЗ нужно отключить за {format_number(limit.time_s.value, 3)} с, "
        f"пока взаимный угол не достиг {format_number(limit.clearing_deg, 4)}°."
    )
    sheet.figures |= {
        "initial_angle": limit.swing.angle_deg,
        "post_fault_angle": limit.settled_deg,
        "critical_angle": limit.critical_deg,
        "clearing_angle": limit.clearing_deg,
        "critical_time": limit.time_s.value,
        "critical_time_integrated": integrated.value,
    }


def _compare(study: Stability, sheet: Sheet, limit: Limit) -> float | None:
    delay = protection_delay(study, sheet)
    if delay is None:
        return None
    lasts = delay + sheet.read(study, "relay_time_s") + breaker_time(study, sheet)
    lasts = sheet.step("t_откл", lasts, "Длительность КЗ", unit="с", ref=PRACTICE)
    advice = "Нужна быстродействующая защита всей линии, меньшая выдержка времени или разгрузка генератора."
    sheet.check("clearing", "Время отключения КЗ", lasts, "≤", limit.time_s, ref=PRACTICE, advice=advice)
    sheet.figures["clearing_time"] = lasts.value
    return lasts.value


def _areas_plot(limit: Limit) -> Plot:
    swing = limit.swing

    def cleared(start_deg: float, finish_deg: float) -> list[tuple[float, float]]:
        angles = np.linspace(start_deg, finish_deg, CURVE_POINTS).tolist()
        return [(angle, swing.acceleration(swing.cleared, angle)) for angle in angles]

    start, clearing, critical = swing.angle_deg, limit.clearing_deg, limit.critical_deg
    rate = swing.acceleration(swing.fault, start)
    series = [
        Series(
            "Площадь ускорения при КЗ", [(start, 0), (start, rate), (clearing, rate), (clearing, 0)], "area"
        ),
        Series("Площадь торможения", [(clearing, 0), *cleared(clearing, critical)], "area"),
        Series(
            "После отключения цепи",
            cleared(min(0, start, clearing, critical), max(0, clearing, critical)),
            "dashed",
        ),
    ]
    caption = "При отключении на предельном угле площади равны."
    return Plot(
        "areas", "Правило площадей", "δ′, град", f"Относительное ускорение, {ACCELERATION}", series, caption
    )


def _swing_plot(limit: Limit, actual_s: float | None) -> Plot:
    critical_s = limit.time_s.value
    times_s = {
        "Чуть раньше предела": critical_s * (1 - NEAR_LIMIT),
        "Чуть позже": critical_s * (1 + NEAR_LIMIT),
    }
    if actual_s is not None:
        times_s = {"Отключение защитой": actual_s} | times_s
    until_s = max(5 * critical_s, 1.2 * max(times_s.values()))
    series = [
        Series(
            f"{title}: {format_quantity(round(time_s, 3), 'с')}",
            limit.swing.curve(time_s, until_s),
            "dashed" if order else "line",
        )
        for order, (title, time_s) in enumerate(times_s.items())
    ]
    caption = "Численное интегрирование. Кривая обрывается, когда ротор проворачивается."
    return Plot("swing", "Качания ротора", "Время от начала КЗ, с", "δ′, град", series, caption)
