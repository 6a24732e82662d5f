"""Whole sequences against the plain simulator, with settings so careless that distant relays trip."""

import random

import pytest

from apps.calc.curves import Stage
from apps.calc.elements import Element, Organ
from apps.calc.functions import Function
from apps.faults.fault import ALL_KINDS, BranchEnd, FaultKind, OnBranch
from apps.faults.network import EARTH, Branch, BranchKind, Mutual, Network, Node, SourceLevel
from apps.faults.regime import Level, Regime
from apps.simulation import typed
from apps.simulation.cases import Case
from apps.simulation.protections import Protection, answering
from tests.simulation import plain
from tests.simulation.support import plan_on

BUSES, CASES = 12, 40


def make_grid(shape, rng):
    grid = plain.Grid(buses=[f"B{number}" for number in range(BUSES)])
    pairs = [(rng.randrange(max(number - 3, 0), number), number) for number in range(1, BUSES)]
    if shape != "radial":
        pairs = [(number, (number + 1) % BUSES) for number in range(BUSES)] + [(2, 7)]
    for number, (start, finish) in enumerate(pairs):
        km = rng.uniform(5, 60)
        line = (f"B{start}", f"B{finish}", (0.2 + 0.42j) * km, (0.35 + 1.35j) * km)
        grid.lines[f"L{number}"] = line
        if shape == "double" and number % 3 == 0:
            grid.lines[f"L{number}b"], grid.mutuals[f"L{number}", f"L{number}b"] = line, (0.15 + 0.8j) * km
    for number in (0,) if shape == "radial" else (0, 5, 9):
        z = (0.1 + 1j) * rng.uniform(4, 25)
        grid.sources[f"S{number}"] = (f"B{number}", 115, rng.uniform(-6, 6), z, z * rng.uniform(0.7, 2), 1.6)
    for number in rng.sample(range(1, BUSES), 4):
        grid.earthings[f"T{number}"] = (f"B{number}", 2 + 1j * rng.uniform(40, 120))
    for name, (*ends, z1, _) in grid.lines.items():
        for bus in ends:
            for stage, reach, top_s in (("I", 0.9, 0.01), ("II", 4, 1.5)):
                x_ohm = z1.imag * reach * rng.uniform(0.6, 1.3)
                own = {"x_ohm": x_ohm, "r_ohm": x_ohm * 0.7, "slope_deg": 65, "time": rng.uniform(0, top_s)}
                grid.relays.append((name, bus, stage, "distance", own))
            for kind, low_a, high_a in (("earth", 30, 900), ("phase", 250, 2000)):
                own = {"pickup_a": rng.uniform(low_a, high_a), "is_directional": rng.random() < 0.6}
                own["is_inverse"] = kind == "phase" and rng.random() < 0.5
                own["time"] = rng.uniform(0.05, 0.3) if own["is_inverse"] else rng.uniform(0.05, 2)
                grid.relays.append((name, bus, kind, kind, own))
    return grid


def network_of(grid):
    branches = [
        Branch(name, BranchKind.LINE, a, b, name, z1, None, z0) for name, (a, b, z1, z0) in grid.lines.items()
    ]
    for name, (bus, kv, degrees, z1, z0, weaker) in grid.sources.items():
        level = {"emf_kv": kv, "angle_deg": degrees, "minimum": SourceLevel(kv, z1 * weaker, z0 * weaker)}
        branches.append(Branch(name, BranchKind.SOURCE, EARTH, bus, name, z1, None, z0, **level))
    branches += [
        Branch(name, BranchKind.LINE, EARTH, bus, name, None, None, z0)
        for name, (bus, z0) in grid.earthings.items()
    ]
    mutuals = tuple(Mutual(*pair, ohm) for pair, ohm in grid.mutuals.items())
    return Network(tuple(Node(bus, u_nom_kv=115) for bus in grid.buses), tuple(branches), mutuals=mutuals)


def protections_of(grid):
    elements = {}
    for line, bus, name, kind, own in grid.relays:
        if kind == "distance":
            values = {key: value for key, value in own.items() if key != "time"}
            element = Element(Function.DISTANCE, name, Organ("polygon", "phases", values=values), own["time"])
        else:
            stage = Stage(name, own["pickup_a"], own["time"], 2 if own["is_inverse"] else 1)
            function = Function.ZERO_SEQUENCE if kind == "earth" else Function.OVERCURRENT
            element = typed.by_current(function, stage, "forward" if own["is_directional"] else "none")
        elements.setdefault((line, bus), []).append(element)
    return {
        end: Protection(str(end), BranchEnd(*end), tuple(own), answering(own))
        for end, own in elements.items()
    }


def make_case(grid, rng):
    line = rng.choice(list(grid.lines))
    end = (line, rng.choice(grid.lines[line][:2]))
    others = [name for name in grid.lines if name != line]
    return {
        "line": line,
        "share": rng.uniform(0.1, 0.9),
        "kind": rng.choice(ALL_KINDS).value,
        "rf_ohm": rng.choice([0, 0, 3, 15]),
        "level": rng.choice(["max", "min"]),
        "out": rng.choice([None, rng.choice(others)]),
        **dict(zip(("failed", "stuck"), rng.choice([(None, None), (end, None), (None, end)]), strict=True)),
    }


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize("shape", ["radial", "ring", "double"])
def test_sequences_agree(shape, seed):
    rng = random.Random(f"{shape} {seed}")
    grid = make_grid(shape, rng)
    protections, asked = protections_of(grid), [make_case(grid, rng) for _ in range(CASES)]
    cases = [
        Case(
            OnBranch(each["line"], each["share"]),
            FaultKind(each["kind"]),
            each["rf_ohm"],
            Regime(level=Level(each["level"]), out=(each["out"],) if each["out"] else ()),
            (protections[each["failed"]],) if each["failed"] else (),
            (BranchEnd(*each["stuck"]),) if each["stuck"] else (),
        )
        for each in asked
    ]
    simulator = plan_on(network_of(grid), list(protections.values())).simulator
    distant = 0
    for each, together, case in zip(asked, simulator.run(cases), cases, strict=True):
        expected, cleared_s = plain.simulate(grid, each)
        # Alone, a case is screened far more tightly than in a batch.
        for outcome in (together, simulator.run([case])[0]):
            found = {
                (trip.protection.end.branch, trip.protection.end.node): trip.time_s for trip in outcome.trips
            }
            assert found == pytest.approx({(line, bus): time for time, line, bus in expected}, abs=1e-4), each
            assert outcome.cleared_s == pytest.approx(cleared_s, abs=1e-4), each
        near = set(grid.lines[each["line"]][:2])
        distant += any(near.isdisjoint(grid.lines[line][:2]) for _, line, _ in expected)
    assert distant >= 3, "the seed must bring relays beyond the adjacent lines into play"
