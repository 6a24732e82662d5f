"""The protected line's own data, for a terminal that uses them and whose blank has no row for them."""

from dataclasses import replace

from apps.calc.elements import Organ
from apps.simulation.organs.base import OF_LINE
from apps.simulation.protections import FAR, Plant, Protection


def with_line_data(plant: Plant, protection: Protection, organ: Organ) -> Organ:
    """Turns `x_ohm_of_line: 0.5` into `x_ohm`, and so on."""
    if not any(name.endswith(OF_LINE) for name in organ.values):
        return organ
    branches = plant.areas.of_branch(protection.end.branch).branches
    data = {
        "x_ohm": _reactance_ohm(plant, protection),
        "b1_s": sum(branch.b1_us for branch in branches) / 1e6,
        "b0_s": sum(branch.b0_us for branch in branches) / 1e6,
    }
    values = dict(organ.values)
    for name, whole in data.items():
        if isinstance(part := values.pop(name + OF_LINE, None), int | float):
            values[name] = part * whole
    return replace(organ, values=values)


def _reactance_ohm(plant: Plant, protection: Protection) -> float:
    """To the farthest of the other terminals."""
    branches = plant.areas.of_branch(protection.end.branch).branches
    reached = {protection.end.node: 0.0}
    queue = list(reached)
    for node in queue:
        for branch in (each for each in branches if node in each.nodes):
            for other in (each for each in branch.nodes if each not in reached):
                reached[other] = reached[node] + (branch.z1_ohm or 0j).imag
                queue.append(other)
    return max((reached.get(end.node, 0.0) for end in plant.ends(protection, FAR)), default=0.0)
