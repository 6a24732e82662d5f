"""Small networks for tests of what a card finds around it, and hand formulas for a radial one."""

import json
import math
from pathlib import Path

from apps.audits.simulating import simulate
from apps.audits.sites import sites_of
from apps.cards.links import FOR_DRAFT
from apps.cards.models import Revision
from apps.exchange.project_import import import_project
from tests.support import as_one_commit

WIRE = {"r1_ohm_per_km": 0.42, "x1_ohm_per_km": 0.38, "r0_ohm_per_km": 0.57, "x0_ohm_per_km": 1.33}
FUSE_POINTS = "40: 10; 55: 2; 80: 0,4; 150: 0,06; 350: 0,01"


def wrong(name):
    """An input that the first release got wrong."""
    return json.loads((Path(__file__).parent / "wrong" / f"{name}.json").read_text(encoding="utf-8"))


def revisions(project, user=None):
    with as_one_commit():
        import_project(user, project)
    return latest()


def latest():
    return {each.calculation.title: each for each in Revision.objects.order_by("number")}


def cards(project):
    """The first card of each calculation, by title."""
    found = revisions(project)
    assert not [each.run_error for each in found.values() if each.run_state != "done"]
    return {title: each.result.cards[0] for title, each in found.items()}


def failed(card):
    return [check.name for check in card.checks if check.fails]


def switchings(case, *, closes):
    """The breakers that close, or open, for a lasting fault, in order."""
    [outcome] = simulate(sites_of("register", FOR_DRAFT), [case])
    return [each["breaker"] for each in outcome["switchings"] if each["closes"] == closes]


def three_phase_a(emf_kv, *impedances_ohm):
    return 1000 * emf_kv / math.sqrt(3) / abs(sum(impedances_ohm))


def wire_ohm(km):
    return complex(WIRE["r1_ohm_per_km"], WIRE["x1_ohm_per_km"]) * km


class Grid:
    """A 10 kV network. A bus is written «substation / name», and appears when it is first named."""

    def __init__(self):
        self.project = {"format": "ustavka-project", "version": 1}

    def add(self, section, **record):
        if record not in (records := self.project.setdefault(section, [])):
            records.append(record)
        return self

    def bus(self, label, voltage_kv=10):
        substation, name = label.split(" / ")
        self.add("substations", name=substation)
        self.add("buses", substation=substation, name=name, voltage_kv=voltage_kv)
        return substation

    def system(self, bus, x_max_ohm=1.5, x_min_ohm=2.0):
        levels = {"emf_kv": 10.5, "x1_ohm": x_max_ohm, "x1_min_ohm": x_min_ohm}
        return self.add("systems", substation=self.bus(bus), name=f"С {bus[-2:]}", bus=bus, **levels)

    def line(self, name, start, finish, km, load_a=60):
        self.bus(start), self.bus(finish)
        return self.add(
            "lines", name=name, bus_from=start, bus_to=finish, length_km=km, max_load_a=load_a, **WIRE
        )

    def coupler(self, name, one, other, **more):
        self.bus(other)
        return self.add("couplers", substation=self.bus(one), name=name, bus_a=one, bus_b=other, **more)

    def transformer(self, bus, name="Т", power_mva=0.25, group="Dy11"):
        plate = {"u_hv_kv": 10, "u_lv_kv": 0.4, "uk_percent": 4.5, "vector_group": group}
        return self.add(
            "transformers", substation=self.bus(bus), name=name, bus_hv=bus, power_mva=power_mva, **plate
        )

    def bay(self, bus, name, **fields):
        return self.add("bays", substation=self.bus(bus), name=name, bus=bus, **fields)

    def stage(self, bay, pickup_a, time_s, **more):
        settings = {"function": "overcurrent", "relay": "digital", "pickup_a": pickup_a, "time_s": time_s}
        return self.add("protection_stages", bay=bay, name="МТЗ", **settings | more)

    def card(self, method, title, place, terminal_type, tables=None, **inputs):
        station = self.bus(place)
        ct = {"substation": station, "name": f"ТТ {title}", "primary_a": 300, "secondary_a": 5}
        wiring = {"ct": f"{station} / ТТ {title}"}
        if method == "incomer":
            self.add("voltage_transformers", substation=station, name="ТН", primary_kv=10)
            wiring["vt"] = f"{station} / ТН"
        self.add("current_transformers", **ct)
        self.add("terminals", substation=station, name=title, type=terminal_type, **wiring)
        inputs = {"terminal": f"{station} / {title}", "self_start": 1.2, **inputs}
        record = {"method": method, "title": title, "fault_source": "register", "inputs": inputs}
        return self.add("calculations", **record, tables=tables or {})

    def feeder(self, line, bus, **inputs):
        return self.card("feeder", line, bus, "be2502a01", line=line, **{"cutoff": False, **inputs})

    def recloser(self, line, bus, **inputs):
        return self.card("recloser", line, bus, "recloser", line=line, **inputs)

    def incomer(self, title, bus, line, **inputs):
        return self.card(
            "incomer", title, bus, "be2502a03", bus=bus, line=line, voltage_start=False, **inputs
        )
