"""The times of the ends' breakers: from their bays, or from an input that stands for several of them."""

from collections.abc import Sequence

from apps.calc.formula import Expr, greatest
from apps.cards.breakers import breaker_time, opening_s
from apps.protection.carrier.study import Study


def slowest(s: Study, name: str, typed: str, roles: Sequence[str]) -> Expr:
    """The greatest of these ends' times. `name` is the bay's field, and `typed` that of the inputs."""
    typed_s = getattr(s.inputs, typed)
    if typed_s is None:
        return greatest(s.sheet.breaker_time(role, name, index=role) for role in roles)
    bays = [bay for role in roles if (bay := s.sheet.bays[role])]
    times_s = [opening_s(bay) if name == "opening_s" else getattr(bay, name) for bay in bays]
    s.sheet.around.watch(*bays)
    if None in times_s and all(each is None or each <= typed_s for each in times_s):
        return s.given(typed)  # it may be that of the breaker whose time the register lacks
    return breaker_time(s.sheet, bays, name, typed=typed)


def opening(s: Study, role: str) -> Expr:
    """Of this end's breaker. A typed time serves every end that its field stands for."""
    typed = s.inputs.breaker_field(role)
    is_typed = getattr(s.inputs, typed) is not None
    sharing = [other for other in s.inputs.ends if s.inputs.breaker_field(other) == typed]
    return slowest(s, "opening_s", typed, sharing if is_typed else [role])
