"""One fault, asked for on the faults page or through the API."""

import cmath
import math
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

from django import forms

from apps.core.fields import NumberField, limits_problem
from apps.core.forms import PlainForm
from apps.core.long_select import LongChoices
from apps.faults import places
from apps.faults.errors import NetworkError
from apps.faults.fault import AtNode, BranchEnd, Fault, FaultKind, OnBranch, OpenPhase, Phase, Place
from apps.faults.neighbourhood import Neighbourhood, neighbourhood
from apps.faults.network import Branch, BranchKind, Network
from apps.faults.readings import Phasors, Reading, earth_factor
from apps.faults.regime import NORMAL, Level, describe
from apps.faults.regime import Regime as NetworkRegime
from apps.faults.search.queries import AtFault, Extreme, Measure, Query, Sense
from apps.faults.solver import Solution
from apps.grid.models import Bus, Regime
from apps.network.fault_diagram import idle_windings
from apps.network.loading import model_around, register_islands
from apps.network.model import NetworkModel
from apps.network.models import Source, Workbook

R_FAULT_LIMITS_OHM = (0, 10_000)


def model_choices() -> list[tuple[str, str]]:
    """A part of the register is named after one of its buses."""
    choices = []
    for island in register_islands():
        if island.has_source and (buses := island.of(Bus)):
            stations = list(dict.fromkeys(bus.substation.name for bus in buses))
            names = ", ".join(stations[:3]) + (f" и ещё {len(stations) - 3}" if len(stations) > 3 else "")
            choices.append((f"{Source.REGISTER}:{min(bus.pk for bus in buses)}", f"Реестр: {names}"))
    if workbook := Workbook.current():
        choices.append((Source.WORKBOOK.value, f"АРМ СРЗА: {workbook.filename}"))
    return choices


def open_model(choice: str) -> NetworkModel:
    source, _, bus = choice.partition(":")
    return model_around(source, Bus.objects.filter(pk=bus).first() if bus else None)


@dataclass(frozen=True)
class Span:
    """A line, or one branch of an element that has more than two ends."""

    title: str
    start: BranchEnd
    finish: BranchEnd

    def place(self, network: Network, fraction: float) -> OnBranch:
        if self.start.branch == self.finish.branch:
            forward = self.start.node == network.branch(self.start.branch).from_node
            return OnBranch(self.start.branch, fraction if forward else 1 - fraction)
        element = network.branch(self.start.branch).element
        return places.along(network, element, self.start.node, self.finish.node, fraction)


def spans_of(network: Network) -> dict[str, Span]:
    """A line with more than two ends is offered from its first end to each other one, and by sections."""
    spans = {}
    lines = [
        b for b in network.branches if b.kind == BranchKind.LINE and len(b.nodes) == 2 and b.carries_load
    ]
    for element, sections in _by_element(lines).items():
        name, terminals = network.element_name(element), places.terminals_of(network, element)
        ends = [end for end in terminals if not network.branch(end.branch).is_spur]
        if len(ends) == 2:
            spans[f"line/{element}"] = Span(f"{name} (от {network.node_name(ends[0].node)})", *ends)
        for end in terminals if ends and len(terminals) > 2 and network.is_line(element) else ():
            if end != ends[0] and (len(ends) != 2 or end not in ends):
                way = f"от {network.node_name(ends[0].node)} до {network.node_name(end.node)}"
                spans[f"line/{element}/{end.node}"] = Span(f"{name} ({way})", ends[0], end)
        if len(ends) != 2 or (network.is_imported and len(places.ends_of(network, element)) > 2):
            for branch in sections:
                both = (BranchEnd(branch.key, node) for node in branch.nodes)
                spans[f"branch/{branch.key}"] = Span(network.branch_name(branch.key), *both)
    return spans


def _by_element(branches: list[Branch]) -> dict[str, list[Branch]]:
    grouped: dict[str, list[Branch]] = {}
    for branch in branches:
        grouped.setdefault(branch.element, []).append(branch)
    return grouped


def _node_choices(network: Network) -> list[tuple[str, str]]:
    """A workbook names the taps inside a line, and may give two nodes one name."""
    nodes = [n for n in network.nodes if (n.origin and n.name) or not network.is_internal(n.key)]
    uses = Counter(node.name for node in nodes)
    return [
        (
            f"node/{n.key}",
            f"{n.name} (узел {n.key})" if n.origin and n.name and uses[n.name] > 1 else n.name or n.key,
        )
        for n in nodes
    ]


class FaultForm(PlainForm):
    place = forms.ChoiceField(label="Место КЗ", widget=LongChoices)
    percent = NumberField(label="Место на линии от её начала", unit="%", required=False, initial=100)
    kind = forms.ChoiceField(label="Вид КЗ", choices=[(kind.value, kind.label) for kind in FaultKind])
    r_fault_ohm = NumberField(label="Переходное сопротивление", unit="Ом", required=False, initial=0)
    regime = forms.ChoiceField(label="Режим", required=False)
    out = forms.ChoiceField(label="Дополнительно отключить", required=False, widget=LongChoices)
    earthed = forms.ChoiceField(label="Отключить и заземлить линию", required=False, widget=LongChoices)
    breakers = forms.ChoiceField(
        label="Выключатели линии",
        required=False,
        choices=[
            ("", "включены"),
            ("finish", "отключён в конце (каскад)"),
            ("start", "отключён в начале (каскад)"),
            ("pole", "фаза A отключена с обеих сторон"),
        ],
    )

    def __init__(self, model: NetworkModel, data: Any = None) -> None:
        super().__init__(data)
        self.model, network = model, model.network
        self.spans = spans_of(network)
        lines, sections = (
            [(key, span.title) for key, span in self.spans.items() if key.startswith(prefix)]
            for prefix in ("line/", "branch/")
        )
        groups = [("Шины", _node_choices(network)), ("Линии", lines), ("Отдельные ветви", sections)]
        elements = {branch.element: network.element_name(branch.element) for branch in network.branches}
        by_name = sorted(elements.items(), key=lambda pair: pair[1])
        normal = [("max", "нормальная схема, максимум"), ("min", "нормальная схема, минимум")]
        choices: dict[str, Any] = {
            "place": [group for group in groups if group[1]],
            "regime": normal + [(str(regime.pk), regime.name) for regime in Regime.objects.all()],
            "out": [("", "ничего"), *by_name],
            "earthed": [("", "никакую"), *(pair for pair in by_name if network.is_line(pair[0]))],
        }
        for name, options in choices.items():
            field: Any = self.fields[name]
            field.choices = options

    def clean(self) -> None:
        values = self.cleaned_data
        for name, limits, unit in (("percent", (0, 100), "%"), ("r_fault_ohm", R_FAULT_LIMITS_OHM, "Ом")):
            if problem := limits_problem(values.get(name) or 0, limits, unit):
                self.add_error(name, problem)
        if values.get("place") in self.spans:
            if "percent" in values and values["percent"] is None:
                self.add_error("percent", "Укажите место на линии: от 0 до 100 %.")
        elif values.get("breakers") and "place" in values:
            self.add_error("breakers", "Выключатели задаются только для КЗ на линии.")

    def fault(self) -> Fault:
        values, span = self.cleaned_data, self.spans.get(self.cleaned_data["place"])
        place: Place = AtNode(values["place"].removeprefix("node/"))
        fault = Fault(place, FaultKind(values["kind"]), values["r_fault_ohm"] or 0)
        if span is None:
            return fault
        fault = replace(fault, place=span.place(self.model.network, values["percent"] / 100))
        if values["breakers"] == "pole":
            return replace(fault, open_phases=(OpenPhase(span.start), OpenPhase(span.finish)))
        return replace(fault, open_ends=(getattr(span, values["breakers"]),)) if values["breakers"] else fault

    def chosen_regime(self) -> NetworkRegime:
        chosen = self.cleaned_data["regime"] or "max"
        if chosen in ("max", "min"):
            regime = replace(NORMAL, level=Level(chosen))
        else:
            regime = self.model.regime(Regime.objects.get(pk=chosen))
        return self.with_outages(regime)

    def with_outages(self, regime: NetworkRegime) -> NetworkRegime:
        out = self.cleaned_data["out"]
        if out and out not in (*regime.out, *regime.earthed):
            regime = replace(
                regime, out=(*regime.out, out), closed=tuple(k for k in regime.closed if k != out)
            )
        if earthed := self.cleaned_data["earthed"]:
            regime = replace(
                regime,
                earthed=tuple(dict.fromkeys((*regime.earthed, earthed))),
                out=tuple(key for key in regime.out if key != earthed),
                closed=tuple(key for key in regime.closed if key != earthed),
            )
        return regime

    def study(self) -> "FaultStudy | None":
        """None, with the cause among the form's errors, if the fault cannot be solved."""
        if not self.is_valid():
            return None
        regime = self.chosen_regime()
        regime = replace(regime, with_motors=regime.level == Level.MAX and bool(self.model.network.motors))
        try:
            return FaultStudy(self.model, self.model.solve(self.fault(), regime))
        except NetworkError as error:
            self.add_error(None, str(error))
            return None


@dataclass(frozen=True)
class Point:
    key: str
    title: str
    reading: Reading
    loop_ohm: complex | None = None  # of the faulted phases; only at a line's end

    @property
    def figures(self) -> dict[str, float]:
        """Amperes and phase-to-earth volts, with the solver's noise taken for zero."""
        phases = {f"I{phase.name.lower()}": abs(self.reading.current_a.abc[phase]) for phase in Phase}
        return {name: round(value, 2) for name, value in (phases | self.reading.magnitudes()).items()}


def _loop(network: Network, branch: Branch, fault: Fault, reading: Reading) -> complex | None:
    if branch.kind == BranchKind.BREAKER:  # a line's own breaker measures with the section behind it
        near = (b for node in branch.nodes for b in network.branches_at(node) if b.element == branch.element)
        branch = next((each for each in near if each.kind == BranchKind.LINE), branch)
    if branch.kind != BranchKind.LINE or not branch.z1_ohm or not network.is_line(branch.element):
        return None
    if fault.kind != FaultKind.PHASE_TO_EARTH:
        return reading.phase_loop_ohm(Phase.B)
    return reading.earth_loop_ohm(Phase.A, earth_factor(branch.z1_ohm, branch.z0_ohm or branch.z1_ohm))


class FaultStudy:
    def __init__(self, model: NetworkModel, solution: Solution) -> None:
        network, fault = model.network, solution.fault
        assert fault.place
        self.model, self.solution, self.place = model, solution, fault.place
        self.place_words = places.describe_place(network, fault.place)
        self.regime_words = describe(network, solution.regime)
        self.surroundings: Neighbourhood = neighbourhood(solution, steps=2, max_nodes=24)
        self.points = [Point("fault", "Место КЗ", solution.at_fault)]
        idle = idle_windings(self.surroundings, fault.place)
        for branch in self.surroundings.branches:
            for node, reading in ((branch.from_node, branch.at_from), (branch.to_node, branch.at_to)):
                if node and node not in idle and branch.in_service and not network.is_internal(node):
                    title = f"{network.element_name(branch.element)} — {network.node_name(node)}"
                    if sum(b.element == branch.element for b in network.branches_at(node)) > 1:
                        title = f"{network.branch_name(branch.key)} — {network.node_name(node)}"
                    self.points.append(
                        Point(
                            f"{branch.key}@{node}",
                            title,
                            reading,
                            _loop(network, network.branch(branch.key), fault, reading),
                        )
                    )

    def extremes(self) -> list[tuple[str, Extreme]]:
        """The least and the greatest current into this fault, over all regimes."""
        fault = self.solution.fault
        senses = {"Наибольший": Sense.MAX, "Наименьший": Sense.MIN}
        query = Query(Measure.I_PHASE, Sense.MAX, AtFault.POINT, (self.place,), (fault.kind,))
        query = replace(
            query, r_fault_ohm=fault.r_fault_ohm, open_ends=fault.open_ends, open_phases=fault.open_phases
        )
        findings = self.model.find([replace(query, sense=sense) for sense in senses.values()])
        return [
            (title, found.extreme) for title, found in zip(senses, findings, strict=True) if found.extreme
        ]


def polar(quantity: Phasors) -> list[tuple[str, float, float]]:
    """Name, magnitude and angle in degrees of the phases and the sequences."""
    names = ("A", "B", "C", "1", "2", "0")
    values = (*quantity.abc, quantity.positive, quantity.negative, quantity.zero)
    return [
        (name, round(abs(value), 2), round(math.degrees(cmath.phase(value)), 1) if abs(value) >= 0.01 else 0)
        for name, value in zip(names, values, strict=True)
    ]
