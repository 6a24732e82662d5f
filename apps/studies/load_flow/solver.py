"""Newton–Raphson load flow on power-grid-model, over the same branches that the fault engine uses."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from apps.faults.network import EARTH, Branch, BranchKind, Network, SourceLevel
from apps.faults.regime import Level, Regime

MOST_ITERATIONS = 30
MEGA = 1e6
CONSTANT_POWER = 0  # the library's LoadGenType.const_power


class NoSolution(Exception):
    """The iterations did not converge."""


@dataclass(frozen=True)
class Demand:
    node: str
    power_mva: complex  # constant, whatever the voltage


@dataclass(frozen=True)
class End:
    power_mva: complex  # into the branch
    current_a: float


@dataclass(frozen=True)
class Flow:
    voltage_kv: dict[str, float]  # 0 where no system reaches the node
    ends: dict[str, tuple[End, End]]  # of the closed branches: at `from_node` and at `to_node`
    supplied_mva: dict[str, complex]  # by each source in service
    shunts_mva: dict[str, complex] = field(default_factory=dict)  # drawn by reactors and capacitor banks

    @property
    def losses_mva(self) -> complex:
        return sum((start.power_mva + finish.power_mva for start, finish in self.ends.values()), 0j)


def is_on(branch: Branch, regime: Regime) -> bool:
    is_out = (
        branch.element in regime.out or branch.element in regime.earthed or branch.key in regime.branches_out
    )
    return not is_out and (branch.closed or branch.element in regime.closed)


def solve(network: Network, regime: Regime, loads: Sequence[Demand], dispatch: Mapping[str, complex]) -> Flow:
    """A source in `dispatch` gives that power; any other is an EMF behind its impedance.

    A motor is not a source here: it comes among the loads.
    """
    rated_v = {node.key: node.u_nom_kv * 1000 for node in network.nodes}
    ids = {key: number for number, key in enumerate(rated_v)}
    rows: dict[str, list[dict[str, Any]]] = {"node": [{"u_rated": volts} for volts in rated_v.values()]}
    branches: dict[str, list[Branch]] = {}
    taps = dict(regime.taps)
    for branch in network.branches:
        if branch.is_motor or not is_on(branch, regime):
            continue
        if branch.element in dispatch:
            component, row = "sym_gen", _power(ids[branch.to_node], dispatch[branch.element])
        elif branch.kind == BranchKind.SOURCE:
            component, row = "source", _source(branch, regime, ids, rated_v)
        elif branch.kind == BranchKind.BREAKER:
            component, row = "link", _reversed(branch, ids)
        elif branch.z1_ohm is not None and branch.to_node == EARTH:
            siemens = 1 / branch.z1_ohm
            row = {"node": ids[branch.from_node], "status": 1, "g1": siemens.real, "b1": siemens.imag}
            component = "shunt"
        elif branch.z1_ohm is not None:
            row = _reversed(branch, ids) | _impedance(branch, taps.get(branch.element), rated_v)
            component = "generic_branch"
        else:
            continue
        rows.setdefault(component, []).append(row)
        branches.setdefault(component, []).append(branch)
    if loads:
        rows["sym_load"] = [_power(ids[load.node], load.power_mva) for load in loads]
    return _read(_calculate(rows), list(ids), branches)


def _power(node: int, power_mva: complex) -> dict[str, Any]:
    specified = {"p_specified": power_mva.real * MEGA, "q_specified": power_mva.imag * MEGA}
    return {"node": node, "status": 1, "type": CONSTANT_POWER, **specified}


def _source(branch: Branch, regime: Regime, ids: dict[str, int], rated_v: dict[str, float]) -> dict[str, Any]:
    assert branch.z1_ohm
    level = SourceLevel(branch.emf_kv, branch.z1_ohm, None)
    if branch.minimum and dict(regime.levels).get(branch.element, regime.level) == Level.MIN:
        level = branch.minimum
    volts = rated_v[branch.to_node]
    return {
        "node": ids[branch.to_node],
        "status": 1,
        "u_ref": level.emf_kv * 1000 / volts,
        "u_ref_angle": math.radians(branch.angle_deg),
        "sk": volts**2 / abs(level.z1_ohm),
        "rx_ratio": level.z1_ohm.real / level.z1_ohm.imag,
    }


def _reversed(branch: Branch, ids: dict[str, int]) -> dict[str, Any]:
    """The library keeps an impedance on the «to» side, and the engine on the «from» side."""
    return {
        "from_node": ids[branch.to_node],
        "to_node": ids[branch.from_node],
        "from_status": 1,
        "to_status": 1,
    }


def _impedance(branch: Branch, position: int | None, rated_v: dict[str, float]) -> dict[str, Any]:
    """Vector groups turn whole parts of the network alike, so they are left out."""
    setting: Any = next((tap for tap in branch.taps if tap.position == position), branch)
    ratio = rated_v[branch.from_node] / rated_v[branch.to_node] / setting.ratio
    series = {"r1": setting.z1_ohm.real, "x1": setting.z1_ohm.imag}
    return series | {"g1": 0, "b1": branch.b1_us / MEGA, "k": ratio, "theta": 0, "sn": 0}


def _calculate(rows: dict[str, list[dict[str, Any]]]) -> Any:
    # Imported on first use: most cards add their loads up, and the library would slow every start.
    import power_grid_model as pgm
    from power_grid_model.errors import IterationDiverge, MaxIterationReached, SparseMatrixError

    data: Any = {}
    first = 0
    for component, listed in rows.items():
        array = data[component] = pgm.initialize_array("input", pgm.ComponentType(component), len(listed))
        array["id"] = range(first, first := first + len(listed))
        for name in listed[0]:
            array[name] = [row[name] for row in listed]
    try:
        return pgm.PowerGridModel(data).calculate_power_flow(max_iterations=MOST_ITERATIONS)
    except (IterationDiverge, MaxIterationReached, SparseMatrixError):
        raise NoSolution from None


def _read(output: Any, nodes: list[str], branches: dict[str, list[Branch]]) -> Flow:
    def end(row: Any, side: str) -> End:
        return End(complex(row[f"p_{side}"], row[f"q_{side}"]) / MEGA, float(row[f"i_{side}"]))

    flow = Flow(dict(zip(nodes, (output["node"]["u"] / 1000).tolist(), strict=True)), {}, {})
    if not all(map(math.isfinite, flow.voltage_kv.values())):
        raise NoSolution
    for component, listed in branches.items():
        for branch, row in zip(listed, output[component], strict=True):
            if branch.kind == BranchKind.SOURCE:
                flow.supplied_mva[branch.element] = complex(row["p"], row["q"]) / MEGA
            elif component == "shunt":
                flow.shunts_mva[branch.element] = complex(row["p"], row["q"]) / MEGA
            else:
                flow.ends[branch.key] = end(row, "to"), end(row, "from")
    return flow
