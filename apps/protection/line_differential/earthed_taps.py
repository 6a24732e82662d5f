"""An earthed neutral on a tap feeds an external earth fault, and no CT of the protection measures it."""

from apps.calc.formula import Expr
from apps.calc.note import symbol_of
from apps.calc.result import PRACTICE
from apps.cards.fault_sheet import as_printed
from apps.cards.worksheet import Worksheet
from apps.faults.search.queries import Extreme
from apps.protection.common.optional import is_modelled
from apps.protection.common.taps import TapSite
from apps.protection.line_differential import probes
from apps.protection.line_differential import quantities as q
from apps.protection.line_differential.models import LineDifferentialInputs


def tap_residual(
    inputs: LineDifferentialInputs, sheet: Worksheet, sites: list[TapSite], charging: Expr
) -> Expr | None:
    """The greatest 3I0 of the taps' neutrals. None where none is earthed, or where it is not known."""
    if not sites:
        return None
    typed = [role for role in sheet.devices if sheet.data.fault_value(q.TAP_RESIDUAL, role) is not None]
    if typed:
        return max((sheet.fault(q.TAP_RESIDUAL, role) for role in typed), key=lambda each: each.value)
    transformers = [each for site in sites for each in site.transformers]
    earthed = [each for each in transformers if sheet.read_choice(each, "hv_neutral_earthed")]
    if found := _modelled(inputs, sheet) if is_modelled(sheet, q.I0_IN_ZONE) else None:
        current_a, case = found
        if current_a > 3 * charging.value + 1:  # less is drawn by the line's own capacitance
            assert sheet.network
            text = f"{sheet.network.title}: {case.fault.kind.label}, {case.place_words}; {case.regime_words}"
            details = {"symbol": q.TAP_RESIDUAL.symbol, "value": as_printed(current_a, "А"), "unit": "А"}
            entry = sheet.note.given(
                f"fault:all:{q.TAP_RESIDUAL.key}", q.TAP_RESIDUAL.title, "fault", text=text, **details
            )
            return symbol_of(entry)
        if sheet.network and all(map(sheet.network.knows, earthed)):
            return None
    if earthed:
        sheet.blank().require(
            "tap_residual_known",
            "Известен ток в заземлённых нейтралях ответвлений",
            False,
            ref=PRACTICE,
            advice=f"Нейтраль трансформатора «{earthed[0]}» заземлена: при внешнем КЗ на землю её ток "
            f"становится дифференциальным. Задайте величину «{q.TAP_RESIDUAL.title}».",
        )
    return None


def _modelled(inputs: LineDifferentialInputs, sheet: Worksheet) -> tuple[float, Extreme] | None:
    """What the two ends' 3I0 leave unbalanced, in the cases that drive most through the taps."""
    network = sheet.network
    assert network
    relays = [network.relay(inputs.line, bus) for bus in inputs.line.buses]
    queries = [each for role in sheet.devices for each in probes.tap_residual(inputs, role, network)]
    found = []
    for case in filter(None, (finding.extreme for finding in network.find(queries))):
        readings = network.read([case.fault], [case.regime], relays)[0][0]
        found.append((abs(sum(readings.at(relay).current_a.residual for relay in relays)), case))
    return max(found, key=lambda pair: as_printed(pair[0], "А"), default=None)
