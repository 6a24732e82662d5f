from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from apps.calc.declarations import Coefficient, FaultQuantity
from apps.calc.menu import MENUS, Menu, load_menu
from apps.cards.cts.faults import CT_FAULTS
from apps.cards.methods import Method, Role, register
from apps.protection.carrier import coefficients as k
from apps.protection.carrier import proposal, she2607_031, she2607_081, she2710_582
from apps.protection.carrier import quantities as q
from apps.protection.carrier.ends import ROLES
from apps.protection.carrier.models import DirectionalInputs, PhaseComparisonInputs, SinglePoleInputs
from apps.protection.common.single_pole import SINGLE_POLE

MENU_081, MENU_031, MENU_582 = (
    load_menu(Path(__file__).parent / "menus" / f"{name}.yaml")
    for name in ("she2607-081", "she2607-031", "she2710-582")
)
# Appendix 1 prints one menu for both cabinets; 581 is the one without reclosing.
MENU_581 = MENUS["she2710-581"] = Menu(
    **MENU_582.model_dump(exclude={"key", "title", "notice", "groups", "untried"}),
    key="she2710-581",
    title="ШЭ2710 581",
    notice="Для шкафов 581 и 582 стандарт даёт общее меню; здесь из него исключены строки ОАПВ. "
    + MENU_582.notice,
    untried=[each for each in MENU_582.untried if "ОАПВ" not in each.name],
    groups=[
        group.model_copy(update={"rows": [row for row in group.rows if row.key != "key_reclosing"]})
        for group in MENU_582.groups
        if not group.title.startswith("ОАПВ")
    ],
)


def _register(
    key: str,
    title: str,
    short_title: str,
    *,
    inputs: Any,
    menus: tuple[Menu, ...],
    calculate: Callable[[Any, Any], None],
    coefficients: tuple[Coefficient, ...],
    faults: tuple[FaultQuantity, ...],
    offers: tuple[str, ...] = (),
) -> None:
    roles = tuple(Role(role, f"Полукомплект {role}", f"terminal_{role.lower()}", menus) for role in ROLES)
    source = "СТО 56947007-29.120.70.032-2009"
    method = Method(
        key, title, short_title, 4, source, inputs, roles, calculate, coefficients, faults + CT_FAULTS, offers
    )
    propose = partial(proposal.half_sets, inputs, [menu.key for menu in menus])
    register(replace(method, propose=propose, asks=proposal.asks(inputs)))


_register(
    "phase-comparison",
    "Дифференциально-фазная защита линии (ШЭ2607 081)",
    "ДФЗ",
    inputs=PhaseComparisonInputs,
    menus=(MENU_081,),
    calculate=she2607_081.calculate,
    coefficients=tuple(
        replace(each, recommended=(1.5, 2)) if each.key == k.I2_TRIP_MARGIN.key else each
        for each in k.for_section(6, *k.COMPARISON, *k.STARTING, *k.DIRECTION, *k.TAPPED)
    ),
    faults=(*q.KEYING, *q.IMPEDANCE, q.I0_MIN, q.U0_MIN, q.IL_FACTOR, q.I2_FACTOR, q.WEAK_FEED),
)
_register(
    "phase-comparison-single-pole",
    "Дифференциально-фазная защита и ОАПВ линии 330–750 кВ (ШЭ2710 581, 582)",
    "ДФЗ и ОАПВ",
    inputs=SinglePoleInputs,
    menus=(MENU_581, MENU_582),
    calculate=she2710_582.calculate,
    coefficients=k.for_section(
        7,
        *k.COMPARISON,
        *k.STARTING,
        *k.VOLTAGE,
        *k.SELECTOR,
        *k.RECLOSING,
        k.BEHIND_TAP_MARGIN,
        i2_reset=0.95,
    ),
    faults=(
        *q.KEYING,
        q.U2_AT_LEAST_I2,
        q.U2_DOUBLE,
        q.U2_SINGLE,
        *q.RECLOSING,
        *q.BEHIND_TAP,
        q.IL_FACTOR,
        q.I2_FACTOR,
    ),
    offers=(SINGLE_POLE,),
)
_register(
    "directional-carrier",
    "Направленная высокочастотная защита линии (ШЭ2607 031)",
    "НВЧЗ",
    inputs=DirectionalInputs,
    menus=(MENU_031,),
    calculate=she2607_031.calculate,
    coefficients=k.for_section(8, *k.STARTING, *k.VOLTAGE, *k.DIRECTIONAL, *k.TAPPED, frequency_error=0.04),
    faults=(
        q.I2_DOUBLE,
        q.I2_SINGLE,
        q.U2_DOUBLE,
        q.U2_SINGLE,
        q.SWING,
        q.Z_SOURCE,
        *q.IMPEDANCE,
        q.I2_FACTOR,
        q.WEAK_FEED,
    ),
)
