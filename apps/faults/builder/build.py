"""Nameplate data in, a validated network out."""

from collections.abc import Iterable
from dataclasses import replace

from apps.faults.builder.lines import add_lines
from apps.faults.builder.nameplate import (
    Bus,
    Coupler,
    Coupling,
    Equipment,
    Generator,
    Impedance,
    Line,
    Motor,
    System,
    Transformer,
    TwinReactor,
)
from apps.faults.builder.parts import Parts, require
from apps.faults.builder.transformers import add_transformer
from apps.faults.network import EARTH, Branch, BranchKind, Element, Network, Node, SourceLevel
from apps.faults.validation import validate


def build_network(equipment: Iterable[Equipment]) -> Network:
    """Branch keys are an internal matter: reach an element's branches through `apps.faults.places`."""
    items = list(equipment)
    parts = Parts({})
    elements: dict[str, Element] = {}
    for item in items:
        if isinstance(item, Bus):
            require(item.u_nom_kv > 0, item.name, "не задано номинальное напряжение")
            parts.buses[item.key] = item
            parts.nodes.append(Node(item.key, item.name, item.u_nom_kv))
        elif not isinstance(item, Coupling):
            require(item.key not in elements, item.name, f"обозначение «{item.key}» уже занято")
            elements[item.key] = Element(item.key, item.name)
    add_lines(parts, [i for i in items if isinstance(i, Line)], [i for i in items if isinstance(i, Coupling)])
    for item in items:
        match item:
            case Transformer():
                add_transformer(parts, item)
            case Generator():
                _add_source(parts, item, _generator_level(parts, item), None)
            case Motor():
                _add_motor(parts, item)
            case TwinReactor():
                _add_twin_reactor(parts, item)
            case System():
                _check_system(parts, item)
                _add_source(parts, item, item.maximum, item.minimum)
            case Coupler() | Impedance():
                _add_link(parts, item)
    network = Network(
        tuple(parts.nodes), tuple(parts.branches), tuple(elements.values()), tuple(parts.mutuals)
    )
    validate(network)
    return network


def _generator_level(parts: Parts, generator: Generator) -> SourceLevel:
    name, x1_pu = generator.name, generator.xd_subtransient_pu
    parts.bus(name, generator.bus, generator.u_kv)
    x2_pu = x1_pu if generator.x2_pu is None else generator.x2_pu
    require(generator.s_mva > 0, name, "мощность должна быть больше нуля")
    require(0 < x1_pu < 2 and 0 < x2_pu < 2, name, "x″d и x2 задаются в относительных единицах, от 0 до 2")
    require(0.5 <= generator.emf_pu <= 1.5, name, "ЭДС задаётся в относительных единицах, от 0,5 до 1,5")
    require(generator.r_pu >= 0, name, "активное сопротивление не может быть отрицательным")
    base_ohm = generator.u_kv**2 / generator.s_mva
    z0_ohm = None
    if generator.neutral_ohm is not None:
        require((generator.x0_pu or 0) > 0, name, "при заземлённой нейтрали нужно задать x0")
        z0_ohm = complex(generator.r_pu, generator.x0_pu or 0) * base_ohm + 3 * generator.neutral_ohm
    return SourceLevel(
        generator.emf_pu * generator.u_kv,
        z1_ohm=complex(generator.r_pu, x1_pu) * base_ohm,
        z0_ohm=z0_ohm,
        z2_ohm=complex(generator.r_pu, x2_pu) * base_ohm,
    )


def _check_system(parts: Parts, system: System) -> None:
    for level in filter(None, (system.maximum, system.minimum)):
        parts.bus(system.name, system.bus, level.emf_kv)
        for z_ohm in (level.z1_ohm, level.z2_ohm, level.z0_ohm):
            sound = z_ohm is None or (z_ohm.real >= 0 and z_ohm.imag >= 0 and abs(z_ohm) > 0)
            require(sound, system.name, "сопротивления системы должны быть больше нуля")
    if system.minimum:
        greatest, least = (level.emf_kv / abs(level.z1_ohm) for level in (system.maximum, system.minimum))
        require(
            least <= greatest * (1 + 1e-9),
            system.name,
            "ток КЗ в минимальном режиме больше, чем в максимальном",
        )


def _add_source(
    parts: Parts, item: Generator | System, level: SourceLevel, minimum: SourceLevel | None
) -> None:
    parts.branches.append(
        Branch(
            item.key,
            BranchKind.SOURCE,
            EARTH,
            item.bus,
            item.key,
            z1_ohm=level.z1_ohm,
            z2_ohm=level.z2_ohm,
            z0_ohm=level.z0_ohm,
            emf_kv=level.emf_kv,
            angle_deg=item.angle_deg,
            minimum=None if minimum == level else minimum,
            closed=item.in_service,
        )
    )


def _add_link(parts: Parts, item: Coupler | Impedance) -> None:
    start = parts.bus(item.name, item.from_bus)
    if isinstance(item, Coupler) or item.to_bus != EARTH:
        parts.bus(item.name, item.to_bus, start.u_nom_kv)
    ends = (item.from_bus, item.to_bus)
    if isinstance(item, Coupler):
        branch = Branch(item.key, BranchKind.BREAKER, *ends, item.key, closed=item.closed)
    else:
        branch = Branch(
            item.key,
            BranchKind.LINE,
            *ends,
            item.key,
            item.z1_ohm,
            z0_ohm=item.z0_ohm,
            closed=item.in_service,
            is_capacitor=item.is_capacitor,
        )
    parts.branches.append(branch)


def _add_motor(parts: Parts, motor: Motor) -> None:
    parts.bus(motor.name, motor.bus, motor.u_kv)
    require(motor.s_mva > 0, motor.name, "мощность должна быть больше нуля")
    z1_ohm = motor.z_pu * motor.u_kv**2 / motor.s_mva
    branch = Branch(motor.key, BranchKind.SOURCE, EARTH, motor.bus, motor.key, z1_ohm, is_motor=True)
    parts.branches.append(replace(branch, emf_kv=motor.emf_pu * motor.u_kv, closed=motor.in_service))


def _add_twin_reactor(parts: Parts, item: TwinReactor) -> None:
    """A star: the mutual reactance is added to each branch and taken off the common terminal."""
    u_nom_kv, star = parts.bus(item.name, item.middle_bus).u_nom_kv, f"{item.key}/0"
    require(0 < item.coupling_factor < 1, item.name, "коэффициент связи должен быть между 0 и 1")
    parts.nodes.append(Node(star, f"{item.name}, средняя точка", u_nom_kv))
    mutual_ohm = 1j * item.coupling_factor * item.z_ohm.imag
    rays = [(item.middle_bus, -mutual_ohm), *((bus, item.z_ohm + mutual_ohm) for bus in item.buses)]
    for order, (bus, z_ohm) in enumerate(rays, 1):
        parts.bus(item.name, bus, u_nom_kv)
        branch = Branch(f"{item.key}/{order}", BranchKind.LINE, bus, star, item.key, z_ohm, z0_ohm=z_ohm)
        parts.branches.append(replace(branch, closed=item.in_service))
