"""The registry of methods. Nothing else in this app knows a protection family."""

import dataclasses
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import ModuleType
from typing import Any, TypeVar

from apps.calc.declarations import Coefficient, FaultQuantity
from apps.calc.menu import MENUS, Menu
from apps.cards.proposing import Proposal, Site
from apps.grid.models import Terminal
from apps.grid.models.menus import terminal_types

Declared = TypeVar("Declared", Coefficient, FaultQuantity)

Published = Mapping[str, dict[str, Any]]  # offers, by the calculation's reference
Foresight = Callable[[Published], dict[str, Any]]  # the part of a card's own offers that its neighbours read


@dataclass(frozen=True)
class Role:
    """A place for a terminal in a calculation, such as one end of a line."""

    key: str
    title: str
    field: str  # of the inputs: the terminal. An empty optional one leaves the role out.
    menus: tuple[Menu, ...]  # none: the types that the department has added
    faces_bus: bool = False  # it protects the bus of its bay, as an incomer does, and not the element
    reverse_field: str = ""  # of the inputs: if filled in, a second set of stages protects the bus's side

    @property
    def types(self) -> dict[str, str]:
        """The titles of the terminal types that fit, by key."""
        keys = {menu.key for menu in self.menus}
        return {key: title for key, title in terminal_types() if key in keys or not (keys or key in MENUS)}


@dataclass(frozen=True)
class Method:
    key: str
    title: str
    short_title: str  # starts a calculation's default name
    version: int  # raised whenever the same inputs can give another result
    source: str
    inputs: Any  # a MethodInputs model
    roles: tuple[Role, ...]
    calculate: Callable[[Any, Any], None]  # of the inputs and a Worksheet
    coefficients: tuple[Coefficient, ...] = ()
    faults: tuple[FaultQuantity, ...] = ()
    offers: tuple[str, ...] = ()  # the keys of `note.offers` by which neighbours find its cards
    settles_rings: bool = False  # on a network model, its cards may name one another in a ring
    # Offers that stand for those not yet known. With them, the method sets `sheet.sketch` in a sketch.
    placeholder: Mapping[str, Any] = dataclasses.field(default_factory=dict, compare=False)
    foresight_from: Callable[[str, str], Foresight] | None = None  # that sketch and the fault source
    propose: Callable[[Site], Proposal] | None = None  # its inputs for a terminal, from the register alone
    asks: tuple[str, ...] = ()  # quantities of the inputs that no register holds, given once for a package

    def placed(self, inputs: Any) -> list[tuple[Role, Terminal]]:
        return [(role, terminal) for role in self.roles if (terminal := getattr(inputs, role.field))]


METHODS: dict[str, Method] = {}


def register(method: Method) -> None:
    METHODS[method.key] = method


def method_choices() -> list[tuple[str, str]]:
    return [(method.key, method.title) for method in METHODS.values()]


def declared(module: ModuleType, kind: type[Declared]) -> tuple[Declared, ...]:
    """A module's coefficients or fault quantities, in the order in which it defines them."""
    return tuple(value for value in vars(module).values() if isinstance(value, kind))
