"""A solved regime on the single-line diagram."""

from collections.abc import Collection

from apps.calc.numbers import MINUS, format_number, with_unit
from apps.faults.network import BranchKind
from apps.faults.regime import Level
from apps.grid import models as grid
from apps.network.diagram import Link, Stop
from apps.network.from_register import key_of
from apps.studies.load_flow.case import IDLE_MW, LEVEL_TITLES, Case
from apps.studies.load_flow.solver import Flow
from apps.studies.outcome import Scheme

CAPTION = (
    "У шин — напряжение и мощности в МВ·А, у линий — ток, у трансформаторов — загрузка. "
    "Стрелка показывает направление активной мощности, знак «!» — выход за допустимые пределы."
)


def rounded(value: float, places: int) -> str:
    return format_number(round(value, places), 9)


def power_text(power_mva: complex) -> str:
    sign = MINUS if round(power_mva.imag, 2) < 0 else "+"
    return f"{rounded(power_mva.real, 2)} {sign} j{rounded(abs(power_mva.imag), 2)}"


def scheme_of(case: Case, level: Level, flow: Flow, beyond_limits: Collection[str]) -> Scheme:
    network = case.network

    def flagged(key: str, text: str) -> str:
        return f"{text} !" if key in beyond_limits else text

    stops = {}
    for node in network.nodes:
        stop = stops[node.key] = Stop(node.key, is_marked=node.key in beyond_limits)
        if "/" not in node.key:  # the inner nodes of lines and transformers stay unnamed
            kv = flow.voltage_kv[node.key]
            stop.name = node.name
            stop.caption = flagged(node.key, with_unit(format_number(kv, 4), "кВ") if kv else "обесточено")
    for consumer in case.connected(case.scheme(level)):
        stops[consumer.node].attached.append(f"нагрузка {power_text(consumer.powers_mva[level])}")
    links = []
    transformers = {key_of(each): each for each in case.transformers}
    named = (grid.Generator, grid.ShuntReactor, grid.CapacitorBank)
    names = {key_of(each): each.name for kind in named for each in case.known(kind)}
    for branch in network.branches:
        key, ends = branch.element, flow.ends.get(branch.key)
        if branch.kind == BranchKind.SOURCE:
            if key in flow.supplied_mva:
                stops[branch.to_node].attached.append(
                    f"{names.get(key, 'система')} {power_text(flow.supplied_mva[key])}"
                )
            continue
        if len(branch.nodes) == 1:
            if key in flow.shunts_mva:
                stops[branch.from_node].attached.append(f"{names[key]} {power_text(flow.shunts_mva[key])}")
            continue
        if branch.kind == BranchKind.TRANSFORMER and key not in transformers:
            for inner in (node for node in branch.nodes if "/" in node):
                stops.pop(inner, None)
            continue
        link = Link(branch.from_node, branch.to_node, network.branch_name(branch.key), is_off=ends is None)
        link.is_marked = key in beyond_limits
        if ends and abs(active_mw := ends[0].power_mva.real) > IDLE_MW:
            link.flow = 1 if active_mw > 0 else -1
        if transformer := transformers.get(key):
            loading = rounded(case.power_mva(flow, transformer) / transformer.power_mva * 100, 0)
            star = stops[branch.to_node]
            star.is_transformer = True
            star.caption = flagged(key, f"{transformer.name}: {with_unit(loading, '%') if ends else 'откл.'}")
            if not stops[branch.from_node].name:  # a winding that leads nowhere
                del stops[branch.from_node]
                continue
        else:
            current = with_unit(rounded(max(end.current_a for end in ends), 0), "А") if ends else "откл."
            link.caption = flagged(key, current)
        links.append(link)
    return Scheme(f"Карта режима: {LEVEL_TITLES[level]}", list(stops.values()), links, CAPTION)
