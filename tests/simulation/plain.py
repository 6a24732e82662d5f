"""A plain simulator with no code of the product: phase by phase, dense, every relay at every step."""

import cmath
import math
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

A = cmath.rect(1, 2 * math.pi / 3)
BALANCED = np.array([1, A * A, A])
OWN_TIME_S, OPENING_S, RATED_V = 0.02, 0.06, 115e3 / math.sqrt(3)
BOLT_OHM = 1e-6


@dataclass
class Grid:
    buses: list = field(default_factory=list)
    lines: dict = field(default_factory=dict)  # name: (from, to, z1, z0)
    mutuals: dict = field(default_factory=dict)  # (name, name): z0m, for circuits that run the same way
    sources: dict = field(
        default_factory=dict
    )  # name: (bus, line kV, degrees, z1, z0, times weaker at minimum)
    earthings: dict = field(default_factory=dict)  # name: (bus, z0)
    relays: list = field(default_factory=list)  # (line, bus, stage's name, kind, settings)


def _block(z1, z0):
    return np.eye(3) * z1 + np.ones((3, 3)) * (z0 - z1) / 3


def solve(grid, case, opened):
    """Phase voltages by node, phase currents by (line, bus), and the current into the fault."""
    live = {name: line for name, line in grid.lines.items() if name != case["out"]}
    pieces = []  # (line, from, to, start of its share of the route, end)
    for name, (start, finish, _, _) in live.items():
        ends = [(name, bus) if (name, bus) in opened else bus for bus in (start, finish)]
        route = [(ends[0], 0), *([("fault", case["share"])] if name == case["line"] else []), (ends[1], 1)]
        pieces += [(name, a, b, x, y) for (a, x), (b, y) in pairwise(route)]
    nodes = list(dict.fromkeys([*grid.buses, *(node for piece in pieces for node in piece[1:3])]))
    at = {node: slice(3 * number, 3 * number + 3) for number, node in enumerate(nodes)}
    z, joins = np.zeros((3 * len(pieces),) * 2, complex), np.zeros((3 * len(pieces), 3 * len(nodes)))
    for i, (name, a, b, x, y) in enumerate(pieces):
        own = slice(3 * i, 3 * i + 3)
        z[own, own] = _block(*live[name][2:]) * (y - x)
        joins[own, at[a]], joins[own, at[b]] = np.eye(3), -np.eye(3)
        for j, (other, _, _, u, v) in enumerate(pieces):
            mutual = grid.mutuals.get((name, other)) or grid.mutuals.get((other, name), 0)
            z[own, 3 * j : 3 * j + 3] += mutual / 3 * max(min(y, v) - max(x, u), 0)
    flows = np.linalg.solve(z, joins)
    y, fed = joins.T @ flows + 1e-10 * np.eye(3 * len(nodes)), np.zeros(3 * len(nodes), complex)
    for bus, kv, degrees, z1, z0, weaker in grid.sources.values():
        own = np.linalg.inv(_block(z1, z0) * (weaker if case["level"] == "min" else 1))
        y[at[bus], at[bus]] += own
        fed[at[bus]] += own @ (BALANCED * cmath.rect(kv * 1000 / math.sqrt(3), math.radians(degrees)))
    for bus, z0 in grid.earthings.values():
        y[at[bus], at[bus]] += np.ones((3, 3)) / (3 * z0)
    before = np.linalg.solve(y, fed)
    y[at["fault"], at["fault"]] += _fault_admittance(case["kind"], max(case["rf_ohm"], BOLT_OHM))
    volts = np.linalg.solve(y, fed)
    through, currents = (flows @ volts).reshape(-1, 3), {}
    for (name, a, b, _, _), amperes in zip(pieces, through, strict=True):
        currents[name, a], currents[name, b] = amperes, -amperes
    is_fed = abs(before[at["fault"]][0]) > 0.02 * RATED_V
    return {node: volts[at[node]] for node in nodes}, currents, is_fed


def _fault_admittance(kind, ohm):
    between = np.array([[0, 0, 0], [0, 1, -1], [0, -1, 1]])
    if kind == "3ph":
        return (np.eye(3) - 1 / 3) / ohm
    if kind == "1ph":
        return np.diag([1 / ohm, 0, 0])
    return between / ohm if kind == "2ph" else between / BOLT_OHM + np.diag([0, 1 / ohm, 0])


def _inside(point, corners):
    """Of a convex polygon whose corners run anticlockwise."""
    sides = zip(corners, [*corners[1:], corners[0]], strict=True)
    return all(((point - a) / (b - a)).imag >= 0 for a, b in sides)


def operate_time_s(kind, own, amperes, volts):
    """None unless it is picked up."""
    if kind == "phase":
        multiples = abs(amperes) / own["pickup_a"]
        if own["is_directional"]:
            polarising = 1j * (np.roll(volts, -1) - np.roll(volts, -2)) * cmath.rect(1, -math.radians(45))
            is_picked = ((multiples >= 1) & ((amperes * polarising.conj()).real > 0)).any()
        else:
            is_picked = multiples.max() >= 1
        if is_picked and own["is_inverse"]:
            return own["time"] * 0.14 / (max(multiples.max(), 1.1) ** 0.02 - 1)
    elif kind == "earth":
        lag = cmath.phase(-volts.sum() / amperes.sum()) if abs(amperes.sum()) else 0
        is_ahead = math.cos(lag - math.radians(70)) > 0 and abs(volts.sum()) >= 1
        is_picked = abs(amperes.sum()) >= own["pickup_a"] and (is_ahead or not own["is_directional"])
    else:
        x, r, cot = own["x_ohm"], own["r_ohm"], 1 / math.tan(math.radians(own["slope_deg"]))
        low = r / (1 / math.tan(math.radians(-15)) - cot)
        corners = [
            0,
            complex(r + low * cot, low),
            complex(r + x * cot, x),
            complex(x / math.tan(math.radians(115)), x),
        ]
        loops = zip(volts - np.roll(volts, -1), amperes - np.roll(amperes, -1), strict=True)
        is_picked = any(abs(i) >= 5 and _inside(u / i, corners) for u, i in loops)
    return max(own["time"], OWN_TIME_S) if is_picked else None


def simulate(grid, case):
    """The first command of each terminal as (time, line, bus), and when the fault is cleared."""
    now, opened, opening, progress, trips = 0.0, set(), {}, {}, {}
    while True:
        volts, currents, is_fed = solve(grid, case, opened)
        if not is_fed:
            return sorted((time, *end) for end, time in trips.items()), now
        times = {}
        for number, (line, bus, _, kind, own) in enumerate(grid.relays):
            if (line, bus) != case["failed"]:
                amperes = currents.get((line, bus), np.zeros(3))
                if (time := operate_time_s(kind, own, amperes, volts[bus])) is not None:
                    times[number] = time
        progress = {number: progress.get(number, 0.0) for number in times}
        for due, number in sorted((now + (1 - progress[n]) * time, n) for n, time in times.items()):
            end = grid.relays[number][:2]
            if due <= min(opening.values(), default=120) + 1e-9 and end not in trips:
                trips[end] = due
                if end != case["stuck"]:
                    opening[end] = due + OPENING_S
        if not opening:
            return sorted((time, *end) for end, time in trips.items()), None
        change = min(opening.values())
        progress = {number: done + (change - now) / times[number] for number, done in progress.items()}
        opened |= {end for end, time in opening.items() if time <= change + 1e-9}
        now, opening = change, {end: time for end, time in opening.items() if end not in opened}
