"""The tables of an equivalent circuit, and each fault's calculation as a reviewer would write it out.

In a line of formulas `Z_1Σ` is a symbol with its subscript. Such a line holds no text of the user's.
"""

from collections.abc import Iterator
from typing import Any

from apps.calc.circuit import (
    EARTH_NODE,
    BranchValues,
    Circuit,
    CircuitBranch,
    Component,
    FaultCase,
    Pair,
    Polar,
    RelayPoint,
    Working,
)
from apps.calc.numbers import MINUS, NBSP, format_number, format_quantity, with_unit
from apps.faults.fault import FaultKind
from apps.faults.search.equivalent import sequences_of
from apps.faults.search.queries import Measure

LINE_LETTERS = 105
UNKNOWN, NO_PATH = "нет данных", "∞"
# By kind: I1, I2 and I0. {r} adds the fault resistance, and {z0} is Z0 with it.
CURRENTS = {
    FaultKind.THREE_PHASE: ("U_ф / Z_1Σ", "", ""),
    FaultKind.TWO_PHASE: ("U_ф / (Z_1Σ + Z_2Σ{r})", "−I_к1", ""),
    FaultKind.PHASE_TO_EARTH: ("U_ф / (Z_1Σ + Z_2Σ + Z_0Σ{r})", "I_к1", "I_к1"),
    FaultKind.TWO_PHASE_TO_EARTH: (
        "U_ф / (Z_1Σ + Z_2Σ · {z0} / (Z_2Σ + Z_0Σ{r}))",
        "−I_к1 · {z0} / (Z_2Σ + Z_0Σ{r})",
        "−I_к1 · Z_2Σ / (Z_2Σ + Z_0Σ{r})",
    ),
}
TOTALS = {
    FaultKind.THREE_PHASE: "|I_к1|",
    FaultKind.TWO_PHASE: "√3 · |I_к1|",
    FaultKind.PHASE_TO_EARTH: "3 · |I_к1|",
    FaultKind.TWO_PHASE_TO_EARTH: "max(|I_кB|, |I_кC|)",
}
# {p} tells the fault's own currents and voltages from a relay's, and one relay's from the other's.
MEASURES = {
    Measure.I1: "|I_{p}1|",
    Measure.I2: "|I_{p}2|",
    Measure.I0_X3: "3 · |I_{p}0|",
    Measure.I_PHASE: "max(|I_{p}A|, |I_{p}B|, |I_{p}C|)",
    Measure.I_PHASE_DIFFERENCE: "max(|I_{p}A − I_{p}B|, |I_{p}B − I_{p}C|, |I_{p}C − I_{p}A|)",
    Measure.U1: "|U_{p}1|",
    Measure.U2: "|U_{p}2|",
    Measure.U0_X3: "3 · |U_{p}0|",
    Measure.U_PHASE: "min(|U_{p}A|, |U_{p}B|, |U_{p}C|)",
    Measure.U_PHASE_TO_PHASE: "min(|U_{p}A − U_{p}B|, |U_{p}B − U_{p}C|, |U_{p}C − U_{p}A|)",
    Measure.X1: "Im(U_{p}1 / I_{p}1)",
}
ONE_SEQUENCE = {
    Measure.I1: 1,
    Measure.I2: 2,
    Measure.I0_X3: 0,
    Measure.U1: 1,
    Measure.U2: 2,
    Measure.U0_X3: 0,
}


def rectangular(value: Pair) -> str:
    real, imaginary = value
    if not imaginary:
        return format_number(real)
    sign, reactive = MINUS if imaginary < 0 else "+", f"j{format_number(abs(imaginary))}"
    return f"{format_number(real)}{NBSP}{sign}{NBSP}{reactive}" if real else sign.strip("+") + reactive


def polar(value: Polar, unit: str = "") -> str:
    size, degrees = value
    return with_unit(format_number(size) + (f"∠{format_number(degrees)}°" if degrees else ""), unit)


def circuit_context(circuit: Circuit) -> dict[str, Any]:
    return {
        "circuit": circuit,
        "is_cut": any(node.beyond for node in circuit.nodes),
        "has_gaps": any(_is_unknown(circuit, branch) for branch in circuit.branches),
        "branch_rows": [row for branch in circuit.branches for row in _branch_rows(circuit, branch)],
        "couplings": [
            (each, rectangular(each.z0_ohm) if each.z0_ohm else UNKNOWN) for each in circuit.couplings
        ],
        "cases": [
            {
                "case": case,
                "kind": FaultKind(case.kind).label,
                "where": _where(circuit, case),
                "lines": list(_case_lines(case)),
                "workings": [(each, _short(list(_working_lines(case, each)))) for each in case.workings],
            }
            for case in circuit.cases
        ],
    }


def _short(lines: list[str]) -> list[str]:
    return ["; ".join(lines)] if sum(map(len, lines)) <= LINE_LETTERS else lines


def _is_unknown(circuit: Circuit, branch: CircuitBranch) -> bool:
    return branch.lacks == "all" or (branch.lacks == "zero" and circuit.has_zero_sequence)


def _branch_rows(circuit: Circuit, branch: CircuitBranch) -> Iterator[dict[str, Any]]:
    ends = f"{NBSP}–{NBSP}".join(str(node) for node in (branch.start, branch.finish))
    remarks = ["выключатель"] if branch.kind == "breaker" else []
    remarks += ["в нормальной схеме отключена"] if branch.is_open else []
    for order, values in enumerate(branch.values):
        z0 = rectangular(values.z0_ohm) if values.z0_ohm else NO_PATH
        is_turned = values.z0_ohm and branch.z0_earths not in (None, EARTH_NODE)
        yield {
            "branch": None if order else branch,
            "ends": ends,
            "when": values.when,
            "z1": UNKNOWN
            if branch.lacks == "all"
            else rectangular(values.z1_ohm)
            if values.z1_ohm
            else NO_PATH,
            "z0": UNKNOWN if branch.lacks else z0,
            "z0_path": f"узел {branch.z0_earths} – земля" if is_turned else "",
            "other": "; ".join([*_other_values(values), *(() if order else (*remarks, *branch.remarks))]),
        }


def _other_values(values: BranchValues) -> Iterator[str]:
    if values.emf_kv:
        yield f"E{NBSP}={NBSP}{format_quantity(values.emf_kv, 'кВ')}"
    if values.z2_ohm:
        yield f"Z2{NBSP}={NBSP}{rectangular(values.z2_ohm)}{NBSP}Ом"
    if values.ratio:
        yield f"K{NBSP}={NBSP}{format_number(values.ratio)}"


def _where(circuit: Circuit, case: FaultCase) -> str:
    point = circuit.points[case.point - 1]
    if point.branch is None:
        return f"узел {point.node}"
    branch = circuit.branches[point.branch - 1]
    if point.position in (0, 1):
        node = branch.finish if point.position else branch.start
        return f"на ветви {branch.number} у самого узла {node}"
    return f"ветвь {branch.number}, {format_quantity(100 * point.position, '%')} от узла {branch.start}"


def _case_lines(case: FaultCase) -> Iterator[str]:
    kind, sequences = FaultKind(case.kind), sequences_of(FaultKind(case.kind))
    given = [f"U_ф = {format_quantity(case.prefault_v, 'В')}"]
    for sequence in sequences:
        z_ohm = case.z_ohm[sequence]
        given.append(f"Z_{sequence}Σ = {with_unit(rectangular(z_ohm), 'Ом') if z_ohm else NO_PATH}")
    given += [f"R_п = {format_quantity(case.r_fault_ohm, 'Ом')}"] if case.r_fault_ohm else []
    yield "; ".join(given)

    formulas, r = CURRENTS[kind], ""
    if case.r_fault_ohm:
        r = " + 3 · R_п" if 0 in sequences else " + R_п"
        formulas = ("U_ф / (Z_1Σ + R_п)", "", "") if kind == FaultKind.THREE_PHASE else formulas
    currents = [
        f"I_к{sequence} = {formula.format(r=r, z0=f'(Z_0Σ{r})' if r else 'Z_0Σ')} = "
        + polar(case.currents_a[sequence], "А")
        for sequence, formula in zip(sequences, formulas, strict=False)
    ]
    total = f"полный ток КЗ I_к = {TOTALS[kind]} = {format_quantity(case.total_a, 'А')}"
    if kind == FaultKind.TWO_PHASE_TO_EARTH:
        yield from [*currents, total]
    else:
        others = [
            f"I_к{sequence} = {formula}"
            for sequence, formula in zip((2, 0), formulas[1:], strict=True)
            if formula
        ]
        yield "; ".join([currents[0], *others, total])
    if any(not each.measure or not Measure(each.measure).is_current for each in case.workings):
        yield "; ".join(f"U_к{sequence} = {polar(case.voltages_v[sequence], 'В')}" for sequence in sequences)


def _working_lines(case: FaultCase, working: Working) -> Iterator[str]:
    measure = Measure(working.measure) if working.measure else None
    marks = ["к" if point is None else "′" * order for order, point in enumerate(working.points)]
    for point, mark in zip(working.points, marks, strict=True):
        if point:
            yield from _relay_lines(point, mark, ONE_SEQUENCE.get(measure) if measure else None)
    if measure:
        is_balanced = case.kind == FaultKind.THREE_PHASE
        formula = "|I_{p}1|" if is_balanced and measure == Measure.I_PHASE else MEASURES[measure]
        sides = [formula.format(p=mark) for mark in marks]
        formula = " / ".join(f"({side})" if len(sides) > 1 and "·" in side else side for side in sides)
        load = "" if working.with_load or not measure.is_current else " (без тока нагрузки)"
        zero = "0, в формулы введено " if working.stands_for_zero else ""
        yield f"{formula} = {zero}{format_quantity(working.value, working.unit)}{load}"
    else:
        yield f"{working.formula} = {format_quantity(working.value, working.unit)}"


def _relay_lines(point: RelayPoint, mark: str, only: int | None) -> Iterator[str]:
    where = f"ветвь {point.branch} у узла {point.node}: "
    for parts, written in ((point.currents_a, _current), (point.voltages_v, _voltage)):
        for part in (part for part in parts if only in (None, part.sequence)):
            yield where + written(part, f"{mark}{part.sequence}")
            where = ""


def _current(part: Component, index: str) -> str:
    load = f"I_нагр{index[:-1]}" if any(part.before) else ""
    given = f"C_{index} = {polar(part.share)}" + (f"; {load} = {polar(part.before, 'А')}" if load else "")
    formula = f"C_{index} · I_к{part.sequence}" + (f" + {load}" if load else "")
    return f"{given}; I_{index} = {formula} = {polar(part.value, 'А')}"


def _voltage(part: Component, index: str) -> str:
    given, formula = f"D_{index} = {polar(part.share)}", f"D_{index} · U_к{part.sequence}"
    if part.sequence == 1:
        given, formula = f"{given}; U_до = {polar(part.before, 'В')}", f"U_до − D_{index} · (U_ф − U_к1)"
    return f"{given}; U_{index} = {formula} = {polar(part.value, 'В')}"
