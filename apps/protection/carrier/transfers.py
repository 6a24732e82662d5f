"""What the network model gives beyond the extreme of one fault: power flow, swings and current shares."""

from dataclasses import replace

import numpy as np

from apps.calc.declarations import FaultQuantity
from apps.calc.errors import CalculationError
from apps.calc.formula import Expr
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE
from apps.faults.errors import NetworkError
from apps.faults.fault import Place
from apps.faults.regime import Level, Regime, describe
from apps.faults.search.queries import Extreme
from apps.protection.carrier import coefficients as k
from apps.protection.carrier import probes
from apps.protection.carrier import quantities as q
from apps.protection.carrier.study import Study, case_words
from apps.protection.common.two_sides import TwoSides

ANGLE_STEP_DEG = 0.1
SWING_TOLERANCE = 1.05  # between two programs' results for one network
_ANGLES_DEG = np.arange(-180, 180, ANGLE_STEP_DEG)
_TURNS = np.exp(1j * np.radians(_ANGLES_DEG))


class Transfer(TwoSides):
    def __init__(self, s: Study, role: str) -> None:
        assert s.sheet.network
        self.relays = {each: probes.relay(s.inputs, each, s.sheet.network) for each in s.inputs.ends}
        super().__init__(s.sheet.network, self.relays[role], [end.node for end in self.relays.values()])
        if not self.are_both_fed:
            raise CalculationError(
                f"{s.title(role)}: в модели сети нет источников по обе стороны линии, "
                "и переток по ней не задать. Введите зависящие от него величины вручную."
            )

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


def _is_fed_from_both_sides(s: Study, role: str) -> bool:
    assert s.sheet.network
    relays = {each: probes.relay(s.inputs, each, s.sheet.network) for each in s.inputs.ends}
    return TwoSides(s.sheet.network, relays[role], [end.node for end in relays.values()]).are_both_fed


def swing_current(s: Study, role: str) -> Expr:
    """A typed one must not be less than the model's."""
    typed = s.sheet.fault(q.SWING, role) if s.is_typed(q.SWING, role) else None
    if typed and not s.sheet.network:
        return typed
    if not typed and s.inputs.weak_role and not _is_fed_from_both_sides(s, role):
        title = f"{s.title(role)}: при одностороннем питании качаний нет, взят рабочий ток"
        return s.step(f"{q.SWING.symbol}.{role}", s.line("max_load_a"), title, "А", PRACTICE)
    try:
        transfer = Transfer(s, role)
        current_a, regime = transfer.greatest_swing()
    except (CalculationError, NetworkError):
        if typed:
            return typed  # which is what the engineer is told to give where the model cannot
        raise
    case = f"ЭДС в противофазе; {describe(transfer.model.network, regime)}"
    if not typed:
        return s.modelled(q.SWING, role, current_a, case)
    if current_a <= SWING_TOLERANCE * typed.value:
        return typed
    own, modelled = (format_quantity(round(each), "А") for each in (typed.value, current_a))
    advice = f"Введено {own}, а модель даёт {modelled}; принято большее. Очистите поле в исходных данных."
    name = "Введённый ток качаний не меньше, чем в модели сети"
    s.sheet.blank(role).require("swing_agrees", name, False, ref=PRACTICE, advice=advice)
    return s.modelled(replace(q.SWING, key="modelled_swing_a", symbol="I_кач.мод"), role, current_a, case)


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
    if not network or not quantity.probe or len(s.inputs.ends) != 3:
        return None
    by_place: dict[Place, list[Extreme]] = {}
    for finding in network.find(quantity.probe(s.inputs, role, network)):
        by_place.setdefault(finding.query.places[0], []).extend(filter(None, [finding.extreme]))
    if not all(by_place.values()):
        return None
    bounds = (min(cases, key=lambda case: case.value) for cases in by_place.values())
    case = max(bounds, key=lambda case: case.value)
    if case.value >= len(s.inputs.ends) - 1:
        return None
    return s.modelled(quantity, role, max(case.value, 1), case_words(case))
