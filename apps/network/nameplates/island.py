from dataclasses import replace

from apps.faults.builder import nameplate as plate
from apps.faults.builder.build import build_network
from apps.faults.errors import Gap
from apps.faults.network import Network
from apps.grid import models as grid
from apps.network.from_register import Island, key_of
from apps.network.nameplates.guesses import Guesses
from apps.network.nameplates.lines import line_plates
from apps.network.nameplates.stations import station_plates
from apps.network.nameplates.transformers import transformer_plates


def _nameplates(island: Island, guesses: Guesses) -> list[plate.Equipment]:
    buses = (
        plate.Bus(key_of(bus), f"{bus.substation.name}, {bus.name}", bus.voltage_kv)
        for bus in island.of(grid.Bus)
    )
    return [
        *buses,
        *line_plates(island, guesses),
        *transformer_plates(island, guesses),
        *station_plates(island, guesses),
    ]


def gaps_of(island: Island) -> tuple[Gap, ...]:
    guesses = Guesses(high=False)
    _nameplates(island, guesses)
    return guesses.gaps


def network_of(island: Island) -> Network:
    guesses = Guesses(high=False)
    network = build_network(_nameplates(island, guesses))
    if not guesses.gaps:
        return network
    return replace(
        network, gaps=guesses.gaps, other_guess=build_network(_nameplates(island, Guesses(high=True)))
    )
