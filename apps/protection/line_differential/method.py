from pathlib import Path

from apps.calc.declarations import Coefficient, FaultQuantity
from apps.calc.menu import load_menu
from apps.calc.result import Origin
from apps.cards.cts.faults import CT_FAULTS
from apps.cards.methods import Method, Role, declared, register
from apps.cards.worksheet import Worksheet
from apps.protection.common.taps import load_sites
from apps.protection.line_differential import proposal, quantities
from apps.protection.line_differential.differential import set_differential
from apps.protection.line_differential.direction import set_direction
from apps.protection.line_differential.impedance import set_impedance, tap_reactances
from apps.protection.line_differential.models import (
    BY_IMPEDANCE,
    BY_VOLTAGE,
    NO_TAP_CONTROL,
    LineDifferentialInputs,
)
from apps.protection.line_differential.voltage import set_voltage
from apps.protection.line_differential.wiring import describe_wiring

MENU = load_menu(Path(__file__).parent / "menus" / "she2607-091.yaml")
IF_FED = "Методика охватывает только ответвления без питания: источник нужно отключать своей защитой."


def calculate(inputs: LineDifferentialInputs, sheet: Worksheet) -> None:
    for role in sheet.devices:
        describe_wiring(inputs, sheet, role)
    with sheet.note.section(""):
        sites = list(load_sites(sheet, inputs.line, inputs.taps, IF_FED).values())
    reactances = tap_reactances(inputs, sheet, sites) if sites else []
    is_earthed = set_differential(inputs, sheet, sites, reactances)

    impedance_fits = False
    if inputs.taps:
        verdicts = []
        for role in sheet.devices:
            verdicts += [set_impedance(inputs, sheet, role, reactances), set_direction(inputs, sheet, role)]
            set_voltage(sheet, role)
        impedance_fits = all(verdicts)
    with sheet.note.section("Выбор контроля ответвлений"):
        choose_tap_control(inputs, sheet, impedance_fits, is_earthed)


def choose_tap_control(
    inputs: LineDifferentialInputs, sheet: Worksheet, impedance_fits: bool, is_earthed: bool
) -> None:
    both = sheet.blank()
    if not inputs.taps:
        chosen = both.switch("tap_control", NO_TAP_CONTROL, "у линии нет ответвлений", ref="п. 1.2")
        if chosen != NO_TAP_CONTROL:
            sheet.note.warn("Контроль ответвлений введён, но у линии их нет: его уставки не рассчитаны.")
        return
    if sheet.read_choice(inputs, "tap_control"):
        chosen = both.switch("tap_control", inputs.tap_control, "задано в исходных данных", Origin.EQUIPMENT)
    elif impedance_fits:
        chosen = both.switch(
            "tap_control", BY_IMPEDANCE, "РС и РНМНП применимы на обоих концах", ref="разд. 2"
        )
    elif is_earthed:
        why = "нейтраль на ответвлении заземлена, а реле напряжения не отличают внешнее КЗ на землю"
        chosen = both.switch("tap_control", BY_IMPEDANCE, why, ref="п. 1.3")
    else:
        why = "РС или РНМНП не проходят по отстройке, чувствительности либо диапазону терминала"
        chosen = both.switch("tap_control", BY_VOLTAGE, why, ref="разд. 3")
    sheet.note.verdict(f"Принят контроль ответвлений: «{chosen}».")
    both.require(
        "taps_controlled",
        "На линии с ответвлениями введён их контроль",
        chosen != NO_TAP_CONTROL,
        ref="п. 1.3",
        advice="Без контроля ДЗЛ может отключить линию при КЗ за трансформатором ответвления.",
    )
    if is_earthed:
        both.require(
            "earthed_tap_control",
            "При заземлённой нейтрали на ответвлении введён контроль по РС с РНМНП",
            chosen == BY_IMPEDANCE,
            ref="п. 1.3",
            advice="РН2 срабатывает и при внешнем КЗ на землю. Выберите контроль по РС или обоснуйте, "
            "что достаточно отстройки Iд0 от тока нейтралей.",
        )
    checked = (
        sheet.has_fault(q, role)
        for q in (quantities.U2_IN_ZONE, quantities.U1_IN_ZONE)
        for role in sheet.devices
    )
    if chosen == BY_VOLTAGE and not all(checked):
        sheet.note.warn(
            "Чувствительность РН1 и РН2 к КЗ в зоне не проверена: методика этого не требует, но без их пуска "
            "ДЗЛ не подействует. Для проверки задайте напряжения при КЗ в зоне."
        )


register(
    Method(
        key="line-differential",
        title="Дифференциальная защита линии с ответвлениями",
        short_title="ДЗЛ",
        version=5,
        source="ЭКРА.650323.043 Д7",
        inputs=LineDifferentialInputs,
        roles=(
            Role("A", "Полукомплект A", "terminal_a", (MENU,)),
            Role("B", "Полукомплект B", "terminal_b", (MENU,)),
        ),
        calculate=calculate,
        propose=proposal.differential,
        coefficients=declared(quantities, Coefficient),
        faults=declared(quantities, FaultQuantity) + CT_FAULTS,
    )
)
