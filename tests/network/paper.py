"""A small register, and fault currents worked out on paper from sequence impedances."""

import math

from apps.exchange.project_import import import_project
from apps.faults.fault import Fault, FaultKind
from apps.faults.regime import NORMAL
from apps.grid.models import Bus
from apps.network.loading import model_around

STATION = "ПС"


def at(name):
    return f"{STATION} / {name}"


def station(buses, **sections):
    """One substation with these buses, by name and voltage. Its objects need not name it."""
    owned = {"lines", "line_sections", "taps", "line_couplings", "regimes", "switchings", "load_flows"}
    sections["buses"] = [{"name": name, "voltage_kv": kv} for name, kv in buses.items()]
    return {"format": "ustavka-project", "version": 1, "substations": [{"name": STATION}]} | {
        section: [row if section in owned else {"substation": STATION} | row for row in rows]
        for section, rows in sections.items()
    }


def system(bus, emf_kv, **data):
    return {"name": "Система", "bus": at(bus), "emf_kv": emf_kv} | data


def wire(r1, x1, r0=None, x0=None):
    values = {"r1_ohm_per_km": r1, "x1_ohm_per_km": x1, "r0_ohm_per_km": r0, "x0_ohm_per_km": x0}
    return {key: value for key, value in values.items() if value}


def model_of(project):
    import_project(None, project)
    return model_around("register", Bus.objects.first())


def bus(name):
    return Bus.objects.get(name=name)


def fault_a(model, place, kind="3ph", regime=NORMAL):
    """The greatest phase current into a fault at a place, or on a bus by its name."""
    place = model.at_bus(bus(place)) if isinstance(place, str) else place
    return max(map(abs, model.solve(Fault(place, FaultKind(kind)), regime).at_fault.current_a.abc))


def three_phase_a(emf_kv, z1_ohm):
    return 1000 * emf_kv / math.sqrt(3) / abs(z1_ohm)


def earth_fault_a(emf_kv, z1_ohm, z0_ohm):
    return 1000 * math.sqrt(3) * emf_kv / abs(2 * z1_ohm + z0_ohm)


def parallel(one, other):
    return one * other / (one + other)
