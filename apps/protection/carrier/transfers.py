"""What the network model gives beyond the extreme of one fault: power flow, swings and current shares.

To drive power along the line, the sources behind one end are turned against the rest.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.sparse.csgraph import dijkstra

from apps.calc.declarations import FaultQuantity
from apps.calc.errors import CalculationError
from apps.calc.formula import Expr
from apps.faults.fault import Fault, Place
from apps.faults.regime import NORMAL, Level, Regime, describe
from apps.faults.search.queries import Extreme
from apps.protection.carrier import coefficients as k
from apps.protection.carrier import probes
from apps.protection.carrier import quantities as q
from apps.protection.carrier.study import Study, case_words

ANGLE_STEP_DEG = 0.1
_ANGLES_DEG = np.arange(-180, 180, ANGLE_STEP_DEG)
_TURNS = np.exp(1j * np.radians(_ANGLES_DEG))


class Transfer:
    def __init__(self, s: Study, role: str) -> None:
        assert s.sheet.network
        self.model = s.sheet.network
        self.relays = {each: probes.relay(s.inputs, each, self.model) for each in s.roles}
        self.relay = self.relays[role]
        prepared = self.model.prepared
        seeds = {each: prepared.topology.index_of_node(end.node) for each, end in self.relays.items()}
        nearest = dijkstra(
            prepared.distances, indices=list(seeds.values()), min_only=True, return_predecessors=True
        )[2].tolist()
        sources = [(key, nearest[node]) for key, node in prepared.sources]
        self.own = sorted({key for key, seed in sources if seed == seeds[role]})
        self.rest = sorted({key for key, seed in sources if seed >= 0} - set(self.own))
        if not (self.own and self.rest):
            raise CalculationError(
                f"{s.title(role)}: в модели сети нет источников по обе стороны линии, "
                "и переток по ней не задать. Введите зависящие от него величины вручную."
            )

    @cached_property
    def _own_angles_deg(self) -> dict[str, float]:
        network = self.model.network
        return {key: next(b.angle_deg for b in network.branches_of(key) if b.emf_kv) for key in self.own}

    def turned(self, regime: Regime, angle_deg: float) -> Regime:
        turned = {own: round(own + angle_deg, 1) for own in set(self._own_angles_deg.values())}
        return replace(
            regime, angles_deg=tuple((key, turned[own]) for key, own in self._own_angles_deg.items())
        )

    @cached_property
    def _opposed(self) -> list[tuple[tuple[str, float], ...]]:
        return [self.turned(NORMAL, deg).angles_deg for deg in (0, 180)]

    def _parts(self, regimes: list[Regime]) -> list[tuple[complex, complex, complex, complex]]:
        """Current and voltage are each a·e^(jδ) + b. Returns a and b of the current, then of the voltage."""
        pairs = [replace(regime, angles_deg=each) for regime in regimes for each in self._opposed]
        seen = [each[0].at(self.relay) for each in self.model.read([Fault()], pairs, [self.relay])]
        parts = []
        for ahead, behind in zip(seen[::2], seen[1::2], strict=True):
            i_one, i_other = ahead.current_a.positive, behind.current_a.positive
            u_one, u_other = ahead.voltage_v.positive, behind.voltage_v.positive
            parts.append(
                ((i_one - i_other) / 2, (i_one + i_other) / 2, (u_one - u_other) / 2, (u_one + u_other) / 2)
            )
        return parts

    def loaded(self, regime: Regime, current_a: float, widest_deg: float) -> list[tuple[Regime, float]]:
        """Power out of this end, then into it: the regime that gives this current, or the widest angle."""
        i_own, i_rest, u_own, u_rest = self._parts([regime])[0]
        angles, turns = _ANGLES_DEG, _TURNS
        currents = i_own * turns + i_rest
        powers = ((u_own * turns + u_rest) * currents.conj()).real
        idle = int(np.argmin(abs(currents)))
        found = []
        for sign in (1, -1):
            steps = (idle + sign * np.arange(round(widest_deg / ANGLE_STEP_DEG) + 1)) % len(angles)
            enough = steps[(abs(currents[steps]) >= current_a) & (sign * powers[steps] > 0)]
            step = enough[0] if len(enough) else steps[-1]
            found.append((self.turned(regime, float(angles[step])), float(abs(currents[step]))))
        return found

    def unequal_levels(self) -> list[Regime]:
        """This side weak against strong others, and the reverse."""
        variable = self.model.network.variable_sources
        sides = (tuple((key, Level.MIN) for key in side if key in variable) for side in (self.own, self.rest))
        return list(dict.fromkeys(Regime(levels=levels) for levels in sides))

    def greatest_swing(self) -> tuple[float, Regime]:
        """With the sources at their maximum, in the normal scheme and with one element at the ends out."""
        network = self.model.network
        line = network.branch(self.relay.branch).element
        beside = {
            b.element for end in self.relays.values() for b in network.branches_at(end.node) if b.closed
        }
        regimes = [NORMAL, *(Regime(out=(key,)) for key in sorted(beside - {line, *self.own, *self.rest}))]
        swings = [sum(map(abs, parts[:2])) for parts in self._parts(regimes)]
        return max(zip(swings, regimes, strict=True), key=lambda pair: pair[0])


def swing_current(s: Study, role: str) -> Expr:
    if s.is_typed(q.SWING, role):
        return s.sheet.fault(q.SWING, role)
    transfer = Transfer(s, role)
    current_a, regime = transfer.greatest_swing()
    return s.modelled(
        q.SWING, role, current_a, f"ЭДС в противофазе; {describe(transfer.model.network, regime)}"
    )


def loaded_positive_current(s: Study, quantity: FaultQuantity, role: str) -> Expr:
    """I1 of the fault with the least I2, under the load current in the worse of its two directions."""
    if s.is_typed(quantity, role):
        return s.sheet.fault(quantity, role)
    transfer = Transfer(s, role)
    case, model, relay = s.cases(quantity, role)[0], transfer.model, transfer.relay
    # The scheme with the least I2 may have the far sources out, and so no flow: the whole one is tried too.
    found = [
        (abs(model.read_one(case.fault, regime, relay).at(relay).current_a.positive), flow_a, scheme)
        for scheme in (case.regime, transfer.unequal_levels()[0])
        for regime, flow_a in transfer.loaded(scheme, s.load_a.value, s.k(k.TRANSFER_ANGLE).value)
    ]
    current_a, flow_a, scheme = max(found, key=lambda each: each[0])
    words = case_words(replace(case, regime_words=describe(model.network, scheme)))
    return s.modelled(quantity, role, current_a, f"{words}; переток {round(flow_a)} А")


def tap_factor(s: Study, quantity: FaultQuantity, role: str) -> Expr | None:
    """An upper bound of (6-4) or (6-9) over all regimes, if the model can give one below n − 1.

    At a fault, the end's current over the greatest of the others' is at most its ratio to any one of them.
    """
    network = s.sheet.network
    # The search skips a regime in which the divisor has no infeed. That hides nothing only with three ends.
    if not network or not quantity.probe or len(s.roles) != 3:
        return None
    by_place: dict[Place, list[Extreme]] = {}
    for finding in network.find(quantity.probe(s.inputs, role, network)):
        by_place.setdefault(finding.query.places[0], []).extend(filter(None, [finding.extreme]))
    if not all(by_place.values()):
        return None
    bounds = (min(cases, key=lambda case: case.value) for cases in by_place.values())
    case = max(bounds, key=lambda case: case.value)
    if case.value >= len(s.roles) - 1:
        return None
    return s.modelled(quantity, role, max(case.value, 1), case_words(case))
