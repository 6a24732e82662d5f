"""Sources, motors, couplers, reactors and whatever else stands at a bus."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from apps.faults.builder import nameplate as plate
from apps.faults.network import EARTH
from apps.grid import models as grid
from apps.grid.models.reactors import EARTHED_FROM_KV
from apps.grid.models.supply import MINIMUM
from apps.network.from_register import Island, key_of, name_of
from apps.network.nameplates.guesses import Guesses
from apps.network.nameplates.lines import reactor_node
from apps.network.nameplates.transformers import LOW_VOLTAGE_KV

# R/X of a motor with a locked rotor, above and below 1 kV.
MOTOR_R_TO_X, LOW_VOLTAGE_MOTOR_R_TO_X = 0.1, 0.42


def station_plates(island: Island, guesses: Guesses) -> Iterator[plate.Equipment]:
    yield from (_generator(generator) for generator in island.of(grid.Generator) if generator.bus)
    systems = island.of(grid.PowerSystem)
    uses = Counter(system.name for system in systems)
    yield from (
        _system(each, each.name if uses[each.name] == 1 else name_of(each), guesses) for each in systems
    )
    for coupler in island.of(grid.Coupler):
        ends = key_of(coupler.bus_a), key_of(coupler.bus_b)
        yield plate.Coupler(key_of(coupler), name_of(coupler), *ends, closed=coupler.in_service)
    yield from map(_series_reactor, island.of(grid.SeriesReactor))
    yield from map(_motor, island.of(grid.Motor))
    yield from _shunts(island)


def _system(item: grid.PowerSystem, title: str, guesses: Guesses) -> plate.System:
    greatest, least = item.level(), item.level(MINIMUM)
    # An empty zero sequence means an isolated neutral only at the voltages where networks have one.
    if greatest.z0_ohm is None and not LOW_VOLTAGE_KV < item.bus.voltage_kv < EARTHED_FROM_KV:
        guesses.lacks(item, ["x0_ohm"], [item], zero_only=True)
        ratio = guesses.pick(item, 0.5, 30)
        greatest, least = (replace(each, z0_ohm=ratio * each.z1_ohm) for each in (greatest, least))
    return plate.System(
        key_of(item), title, key_of(item.bus), greatest, least, item.angle_deg, item.in_service
    )


def _emf_pu(x_pu: float, cos_phi: float, sin_phi: float) -> float:
    """Behind the subtransient reactance at rated load; the sine is positive where the machine gives vars."""
    return math.hypot(1 + x_pu * sin_phi, x_pu * cos_phi)


def _generator(item: grid.Generator) -> plate.Generator:
    assert item.bus
    return plate.Generator(
        key_of(item),
        name_of(item),
        key_of(item.bus),
        item.power_mw / item.cos_phi,
        item.voltage_kv,
        item.xd_subtransient_pu,
        emf_pu=_emf_pu(item.xd_subtransient_pu, item.cos_phi, math.sqrt(1 - item.cos_phi**2)),
        x2_pu=item.x2_pu,
        in_service=item.in_service,
    )


def _motor(item: grid.Motor) -> plate.Motor:
    slope = complex(LOW_VOLTAGE_MOTOR_R_TO_X if item.voltage_kv < LOW_VOLTAGE_KV else MOTOR_R_TO_X, 1)
    z_pu = slope * (item.xd_subtransient_pu or 1 / item.starting_ratio / abs(slope))
    s_mva = abs(item.rated_mva)
    emf_pu = _emf_pu(z_pu.imag, item.cos_phi, -item.rated_mva.imag / s_mva)
    return plate.Motor(
        key_of(item), name_of(item), key_of(item.bus), s_mva, item.voltage_kv, z_pu, emf_pu, item.in_service
    )


def _series_reactor(item: grid.SeriesReactor) -> plate.Equipment:
    known_as, z_ohm = (key_of(item), name_of(item), key_of(item.bus_a)), complex(item.r_ohm, item.x_ohm)
    if item.bus_c:
        buses = key_of(item.bus_b), key_of(item.bus_c)
        return plate.TwinReactor(*known_as, buses, z_ohm, item.coupling_factor, item.in_service)
    return plate.Impedance(*known_as, key_of(item.bus_b), z_ohm, z_ohm, item.in_service)


def _shunts(island: Island) -> Iterator[plate.Impedance]:
    for item in island.of(grid.ShuntReactor):
        z0_ohm = 1j * (item.x_ohm + 3 * (item.neutral_x_ohm or 0)) if item.is_earthed else None
        ends = reactor_node(item), EARTH
        yield plate.Impedance(key_of(item), name_of(item), *ends, 1j * item.x_ohm, z0_ohm, item.in_service)
    for item in island.of(grid.CapacitorBank):
        ends, z_ohm = (key_of(item.bus), EARTH), -1j * item.x_ohm
        z0_ohm = z_ohm if item.is_earthed else None
        yield plate.Impedance(key_of(item), name_of(item), *ends, z_ohm, z0_ohm, item.in_service, True)
    for item in island.of(grid.NeutralEarthing):
        if item.bus:
            z0_ohm = complex(item.r0_ohm or 0, item.x0_ohm) + 3 * item.neutral_ohm
            ends = key_of(item.bus), EARTH
            yield plate.Impedance(key_of(item), name_of(item), *ends, None, z0_ohm, item.in_service)
