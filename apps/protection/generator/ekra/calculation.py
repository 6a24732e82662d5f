from apps.cards.worksheet import Worksheet
from apps.protection.generator import backup
from apps.protection.generator.ekra import control, cts, earth, impedance, overload, voltage
from apps.protection.generator.ekra.analogue import set_analogue_inputs
from apps.protection.generator.ekra.differential import set_differential
from apps.protection.generator.ekra.inputs import EkraInputs
from apps.protection.generator.ekra.overcurrent import set_overcurrent
from apps.protection.generator.ekra.reactances import read_reactances
from apps.protection.generator.ekra.wear import set_wear
from apps.protection.generator.machine import describe_machine


def calculate(inputs: EkraInputs, sheet: Worksheet) -> None:
    machine = describe_machine(inputs, sheet, "(1)", "(2)")
    set_analogue_inputs(inputs, sheet, machine)
    reactances = read_reactances(inputs, sheet, machine)
    through = set_differential(inputs, sheet, machine, reactances)
    impedance.set_impedance_elements(inputs, sheet, reactances)
    times = set_overcurrent(inputs, sheet, machine, reactances)

    earth.set_earth_faults(inputs, sheet, machine)
    overload.set_unbalance(inputs, sheet, times)
    overload.set_negative_sequence(inputs, sheet, machine, times)
    overload.set_thermal(inputs, sheet, reactances, times)
    voltage.set_reverse_power(inputs, sheet, is_isolated=reactances.is_isolated)
    voltage.set_frequency(sheet)
    backup.set_overvoltage(sheet, machine)
    voltage.set_undervoltage(sheet, machine, times)

    control.set_breaker_failure(sheet, machine, times)
    set_wear(inputs, sheet, machine)
    control.propose_the_rest(sheet)
    control.check_dependencies(sheet)
    control.check_matrix(sheet)
    cts.check_cts(inputs, sheet, machine, reactances, through)
