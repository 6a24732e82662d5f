"""Whether the phase CTs suit the terminal: 1.3.2, 1.4 and 1.5.22.3."""

from apps.calc.formula import Expr, greatest, ln
from apps.calc.note import indexed
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE
from apps.cards.cts.burden import capability, lacking
from apps.cards.cts.checks import SECTION
from apps.cards.cts.circuits import CtCircuit
from apps.cards.worksheet import Worksheet
from apps.protection.generator.cts import declare_cts
from apps.protection.generator.ekra import quantities as eq
from apps.protection.generator.ekra.inputs import EkraInputs
from apps.protection.generator.ekra.reactances import Reactances
from apps.protection.generator.machine import Machine, known

ERROR_REF, ZONE_REF, SATURATION_REF = "п. 1.4.1.2", "п. 1.5.22.3", "п. 1.3.2"
INPUT_LIMIT = (40, "п. 1.5.22.3, табл. 2")  # rated currents; at 5 A, the 200 A of the clause
# A core that saturates sharply into a resistance loses the last φ of each half-wave. Its composite error
# is √((φ − sin φ · cos φ) / π), at 2 / (1 + cos φ) times the limit current: 50 % at this many.
HALF_LOST = 1.42
SAFE_V = 1000
OMEGA = 314.16
ID_TIME_S = 0.03  # table 59
COVERED_OFFSET_S = 0.15  # the longest time constant for which 1.5.22.3 guarantees that time
LARGER_CT = "Уменьшите нагрузку ТТ или примените ТТ с большим первичным током."


def check_cts(inputs: EkraInputs, sheet: Worksheet, machine: Machine, x: Reactances, through: Expr) -> None:
    """A small generator's CT must also pass all that the network sends into a fault in the zone."""
    note, own = sheet.note, machine.terminal_max_a
    with note.section(SECTION):
        outside = known(sheet, eq.BREAKER_CURRENT)
        if outside is None and x.external:
            current = sheet.coefficient(eq.SYSTEM_EMF) * x.base / x.external * machine.rated_a
            outside = note.step(
                eq.BREAKER_CURRENT.symbol, current, eq.BREAKER_CURRENT.title, unit="А", ref=PRACTICE
            )
        whole = note.step(
            "I_к.зон.макс", outside + own if outside else own, "Наибольший ток КЗ в зоне", unit="А"
        )
        line, neutral = declare_cts(
            inputs,
            sheet,
            machine,
            {"greatest": lambda: whole},
            through=lambda: through * machine.rated_a,
            input_limit=INPUT_LIMIT,
            ref=ERROR_REF,
        )
        for circuit, current in ((line, greatest([outside, own]) if outside else own), (neutral, own)):
            if not lacking(circuit.ct):
                _check_in_zone(inputs, sheet, circuit, current)
            else:
                note.warn(
                    f"Без данных о ТТ «{circuit.ct.name}» не проверены и его погрешность при КЗ в зоне Id, "
                    "время до насыщения и напряжение во вторичной цепи."
                )


def _check_in_zone(inputs: EkraInputs, sheet: Worksheet, circuit: CtCircuit, current: Expr) -> None:
    blank, able = sheet.blank(), capability(sheet, circuit)
    multiple = sheet.note.step(
        indexed("K_макс", circuit.index),
        current / sheet.read(circuit.ct, "primary_a"),
        f"Наибольшая кратность тока {circuit.name} при КЗ в зоне",
    )
    blank.check(
        f"ct_zone_error_{circuit.key}",
        f"Погрешность {circuit.name} при КЗ в зоне не больше 50 %: кратность тока",
        multiple,
        "≤",
        HALF_LOST * able.limit_factor,
        ref=ZONE_REF,
        advice=LARGER_CT,
        row="diff_pickup",
    )
    blank.check(
        f"ct_voltage_{circuit.key}",
        f"Напряжение во вторичной цепи {circuit.name} при КЗ в зоне",
        multiple * circuit.ct.secondary_a * able.burden,
        "≤",
        SAFE_V,
        unit="В",
        ref=f"{ERROR_REF}; предел — {PRACTICE}",
        advice=LARGER_CT,
    )
    if inputs.offset_time_s is None:
        sheet.note.warn(
            "Время до насыщения ТТ не проверено: не задана постоянная времени апериодической составляющей."
        )
    else:
        _check_saturation(inputs, sheet, circuit, able.limit_factor / multiple)


def _check_saturation(inputs: EkraInputs, sheet: Worksheet, circuit: CtCircuit, reserve: Expr) -> None:
    """With the whole offset the flux is 1 + ωT·(1 − e^(−t/T)) times its steady peak."""
    note, constant = sheet.note, sheet.read(inputs, "offset_time_s")
    room = note.step(
        indexed("A_ТТ", circuit.index),
        reserve * (1 - sheet.coefficient(eq.REMANENCE)),
        f"Запас {circuit.name} по индукции с учётом остаточной",
        ref=PRACTICE,
    )
    if room.value >= 1 + OMEGA * constant.value:
        note.remark(
            f"{circuit.name} не насыщается и при наибольшей апериодической составляющей.", SATURATION_REF
        )
        return
    time = note.step(
        indexed("t_нас", circuit.index),
        constant * ln(OMEGA * constant / (OMEGA * constant + 1 - greatest([1, room]))),
        f"Время до насыщения {circuit.name}, оценка снизу",
        unit="с",
        ref=PRACTICE,
    )
    if constant.value > COVERED_OFFSET_S:
        sheet.blank().check(
            f"ct_saturation_{circuit.key}",
            f"{circuit.name} насыщается позже, чем срабатывает Id",
            time,
            ">",
            ID_TIME_S,
            unit="с",
            ref=f"{SATURATION_REF}, табл. 59",
            advice=f"{LARGER_CT} Помогает и ТТ с малой остаточной индукцией.",
            row="diff_pickup",
        )
    elif time.value <= ID_TIME_S:
        note.warn(
            f"{circuit.name} может насытиться раньше, чем сработает защита ({SATURATION_REF} РЭ). Время "
            f"действия Id сохраняется по {ZONE_REF}, пока постоянная времени не больше "
            f"{format_quantity(COVERED_OFFSET_S, 'с')}, а погрешность ТТ — 50 %."
        )
