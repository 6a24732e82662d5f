"""Section 3.1 of the thesis as data. Each rule carries the clause that the thesis cites for it, if any."""

from dataclasses import dataclass, replace

from apps.calc.functions import FUNCTION_TITLES
from apps.calc.functions import Function as F

HIGH_KV, PILOT_UP_TO_KV, CABLE_UP_TO_KV, LOW_KV = 100, 250, 15, 1
SMALL_GENERATOR_MW, UNIT_MW, NEGATIVE_SEQUENCE_MW = 1, 10, 30
# The thesis treats only large transformers. Below this power its list is shown as advice.
LARGE_TRANSFORMER_MVA = 6.3


@dataclass(frozen=True)
class Rule:
    functions: tuple[F, ...]  # any one of them will do
    clause: str
    section: str  # of the thesis
    title: str
    is_advice: bool = False
    is_met_by_bus: bool = False  # for a line: the same function on its bus will do
    is_of_bypass: bool = False  # only the set of the line's bypass breaker meets it


def _rule(
    section: str, function: F, clause: str = "", *others: F, title: str = "", advice: bool = False
) -> Rule:
    return Rule((function, *others), clause, section, title or FUNCTION_TITLES[function], advice)


def _pue(clause: str) -> str:
    return f"ПУЭ, п. {clause}"


def _norms(clause: str, number: int = 2) -> str:
    """Of a document that our copy of the thesis names only by its number in the list of references."""
    return f"документ [{number}] из списка литературы ВКР, п. {clause}"


def for_generator(power_mw: float, voltage_kv: float, in_unit: bool) -> list[Rule]:
    if voltage_kv <= LOW_KV or power_mw <= SMALL_GENERATOR_MW:
        return []
    unit = in_unit and power_mw > UNIT_MW
    section = "3.1.1" if unit else "3.1.3"

    def rule(function: F, clause: str, *others: F, title: str = "") -> Rule:
        return _rule(section, function, _pue(clause) if clause and not unit else "", *others, title=title)

    rules = [
        rule(F.DIFFERENTIAL, "3.2.36"),
        rule(F.EARTH_FAULT, "3.2.34", title="защита от замыканий на землю в обмотке статора"),
        rule(F.INTERTURN, "") if unit else rule(F.DOUBLE_EARTH_FAULT, "3.2.39"),
        rule(F.OVERCURRENT, "3.2.34", F.DISTANCE, title="защита от внешних КЗ"),
        rule(F.OVERLOAD, ""),
    ]
    if power_mw > NEGATIVE_SEQUENCE_MW:
        rules.append(rule(F.NEGATIVE_SEQUENCE, "3.2.34"))
    return rules if unit else [*rules, rule(F.BREAKER_FAILURE, "")]


def for_transformer(power_mva: float, high_kv: float, has_tap_changer: bool, is_earthed: bool) -> list[Rule]:
    section, small = "3.1.2", power_mva < LARGE_TRANSFORMER_MVA
    rules = [
        _rule(section, F.DIFFERENTIAL, _pue("3.2.54"), advice=small),
        _rule(section, F.GAS, _pue("3.2.53"), advice=small),
        _rule(section, F.OVERCURRENT, _pue("3.2.59, 3.2.61"), F.DISTANCE, title="МТЗ от внешних КЗ"),
        _rule(section, F.OVERLOAD, _pue("3.2.69"), advice=small),
    ]
    if has_tap_changer:
        rules.append(_rule(section, F.TAP_CHANGER_GAS, _pue("3.2.53"), advice=small))
        rules.append(_rule(section, F.VOLTAGE_CONTROL, _pue("3.3.61"), advice=small))
    if high_kv >= HIGH_KV:
        rules.append(_rule(section, F.BREAKER_FAILURE, _pue("3.2.18")))
        if is_earthed:
            title = "защита от однофазных КЗ в обмотке ВН и на её выводах"
            rules.append(_rule(section, F.DIFFERENTIAL, _pue("3.2.51"), F.ZERO_SEQUENCE, title=title))
    return rules


def _unearthed_fault(section: str, clause: str) -> Rule:
    """With an unearthed neutral, monitoring the insulation at the bus is allowed instead."""
    return replace(_rule(section, F.EARTH_FAULT, _pue(clause)), is_met_by_bus=True)


def for_line(voltage_kv: float, is_fed_from_both_ends: bool) -> list[Rule]:
    any_stage = (F.DELAYED_CUTOFF, F.DISTANCE, F.PILOT)  # an instant cutoff leaves the far end uncovered
    phases = "защита от многофазных КЗ"
    if voltage_kv <= LOW_KV:
        return []
    if voltage_kv <= CABLE_UP_TO_KV:
        chosen = (F.CUTOFF, F.DELAYED_CUTOFF, F.ARC, F.BREAKER_FAILURE)
        return [
            _rule("3.1.4", F.OVERCURRENT, _pue("3.2.91"), *any_stage, title=phases),
            _unearthed_fault("3.1.4", "3.2.91, 3.2.96"),
            *(_rule("3.1.4", function, advice=True) for function in chosen),
        ]
    section = "3.1.8 (ВЛ)"
    if voltage_kv < HIGH_KV:
        return [
            _rule(section, F.OVERCURRENT, _pue("3.2.98"), *any_stage, title=phases),
            _unearthed_fault(section, "3.2.98"),
        ]
    rules = [
        _rule(section, F.DISTANCE, _pue("3.2.111"))
        if is_fed_from_both_ends
        else _rule(section, F.OVERCURRENT, _pue("3.2.106"), *any_stage, title=phases),
        _rule(section, F.ZERO_SEQUENCE, _pue("3.2.106"), F.PILOT, title="защита от КЗ на землю"),
        _rule("3.1.2", F.BREAKER_FAILURE, _norms("9.11.1", 7)),
        _rule(section, F.CUTOFF, _pue("3.2.111") if is_fed_from_both_ends else "", advice=True),
    ]
    return [*rules, _rule(section, F.PILOT, advice=True)] if voltage_kv <= PILOT_UP_TO_KV else rules


def for_bypass() -> list[Rule]:
    """Of each line that a bypass breaker may take over."""
    functions = (F.DISTANCE, F.ZERO_SEQUENCE, F.RECLOSING, F.BREAKER_FAILURE)
    found = (_rule("3.1.8 (ОВ)", each, _norms("9.12.1")) for each in functions)
    return [replace(each, title=f"{each.title} обходного выключателя", is_of_bypass=True) for each in found]


def for_bus(voltage_kv: float) -> list[Rule]:
    if voltage_kv >= HIGH_KV:
        return [_rule("3.1.9", F.BUS_DIFFERENTIAL, _pue("3.2.119"))]
    if voltage_kv <= LOW_KV:
        return []
    incomer = {F.OVERCURRENT: "МТЗ ввода", F.UNDERVOLTAGE: "", F.BREAKER_FAILURE: "УРОВ ввода"}
    return [
        *(_rule("3.1.5", function, _norms("9.14.1"), title=title) for function, title in incomer.items()),
        _rule("3.1.5, 3.1.7", F.ARC, _norms("9.14.1, 9.14.3")),
        *(_rule("3.1.7", function, _norms("9.14.3")) for function in (F.BUS_LOGIC, F.EARTH_FAULT)),
        # The thesis states it for its 35 kV buses.
        _rule("3.1.7", F.BUS_DIFFERENTIAL, _norms("9.14.3"), advice=voltage_kv <= CABLE_UP_TO_KV),
    ]


def for_coupler(voltage_kv: float) -> list[Rule]:
    if voltage_kv >= HIGH_KV:
        return [_rule("3.1.2", F.BREAKER_FAILURE, _norms("9.11.1", 7))]
    functions = (F.OVERCURRENT, F.TRANSFER, F.ARC, F.BREAKER_FAILURE) if voltage_kv > LOW_KV else ()
    return [_rule("3.1.6", function, _norms("9.14.2", 7)) for function in functions]
