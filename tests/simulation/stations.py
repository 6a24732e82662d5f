"""Seeded substations and power stations, with a card for every transformer, generator and HV bus."""

import math
import random

from tests.zones.support import Grid

STATION = "ПС"
CT_RATINGS_A = (50, 100, 150, 200, 300, 400, 600, 800, 1000, 1500, 2000, 3000, 4000, 5000, 6000)
WIRE = {"r1_ohm_per_km": 0.2, "x1_ohm_per_km": 0.38, "r0_ohm_per_km": 0.4, "x0_ohm_per_km": 1.3}


def _label(name):
    return f"{STATION} / {name}"


def _rated_a(power_mva, voltage_kv):
    return 1000 * power_mva / (math.sqrt(3) * voltage_kv)


class Station(Grid):
    def __init__(self, seed):
        super().__init__()
        self.random = random.Random(seed)
        self.bus(_label("110"), 110)
        x_ohm = self.random.choice((4, 10, 25))
        levels = {"x1_ohm": x_ohm, "x0_ohm": 1.5 * x_ohm, "x1_min_ohm": 1.5 * x_ohm, "x0_min_ohm": 2 * x_ohm}
        self.own("systems", "С", bus=_label("110"), emf_kv=115, **levels)
        self.bay("С", "110", 400, system=_label("С"))
        self.stage(
            "С", function="distance", direction="forward", reach_ohm=60, time_s=self.random.choice((0.5, 1.5))
        )
        self.card("busbar-differential", "busbar-differential", "ДЗШ", bus=_label("110"))

    def own(self, section, name, **record):
        self.add(section, substation=STATION, name=name, **record)
        return _label(name)

    def ct(self, name, load_a):
        rating_a = next(each for each in CT_RATINGS_A if each >= 1.2 * load_a)
        return self.own("current_transformers", name, primary_a=rating_a, secondary_a=5)

    def bay(self, name, bus, load_a, voltage_kv=None, **element):
        if voltage_kv:
            element["vt"] = self.own("voltage_transformers", f"ТН {bus}", primary_kv=voltage_kv)
        if "line" not in element:
            element["max_load_a"] = round(load_a)
        self.own("bays", name, bus=_label(bus), ct=self.ct(name, load_a), opening_s=0.06, **element)

    def stage(self, bay, **stage):
        self.add("protection_stages", bay=_label(bay), name="Ступень", relay="digital", **stage)

    def card(self, method, menu, title, **inputs):
        seat = {"bay": _label(title)} if "generator" in inputs else {}
        inputs["terminal"] = self.own("terminals", title, type=menu, **seat)
        self.add("calculations", method=method, title=title, fault_source="register", inputs=inputs)

    def section(self, name, voltage_kv, load_a):
        """A bus with one feeder."""
        line, km = f"Л {name}", self.random.uniform(0.01, 0.06) * voltage_kv
        self.bus(_label(name), voltage_kv), self.bus(f"РП / {name}", voltage_kv)
        ends = {"bus_from": _label(name), "bus_to": f"РП / {name}"}
        self.add("lines", name=line, length_km=round(km, 1), max_load_a=round(load_a), **ends, **WIRE)
        self.bay(line, name, load_a, line=line)
        time_s = self.random.choice((0.3, 0.7, 1.2))
        self.stage(line, function="overcurrent", pickup_a=round(2 * load_a), time_s=time_s)

    def unit(self, number, power_mva, has_mv, **inputs):
        name, pick = f"Т-{number}", self.random.choice
        plate = {"u_hv_kv": 115, "u_lv_kv": 10.5, "uk_percent": 10.5, "vector_group": "Yd11"}
        sides = {"hv": ("110", 110, 0.7), "lv": (f"10-{number}", 10, 0.55 if has_mv else 0.7)}
        if has_mv:
            plate |= {"u_mv_kv": 38.5, "uk_percent": 17.5, "vector_group": "Yy0d11"}
            plate |= {"uk_hv_mv_percent": 10.5, "uk_mv_lv_percent": 6.5}
            inputs["mv_tap_range_percent"] = 0
            sides["mv"] = (f"35-{number}", 35, 0.3)
        plate |= {f"bus_{side}": _label(bus) for side, (bus, _, _) in sides.items()}
        plate |= {"tap_range_percent": pick((0, 10, 16)), "hv_neutral_earthed": pick((True, False))}
        unit = self.own("transformers", name, power_mva=power_mva, **plate)
        for side, (bus, voltage_kv, share) in sides.items():
            load_a = share * _rated_a(power_mva, voltage_kv)
            if side != "hv":
                self.section(bus, voltage_kv, min(load_a / 4, 250))
            self.bay(f"{name} {bus}", bus, load_a, side != "hv" and voltage_kv, transformer=unit)
        self.card("transformer", "she2607-155", name, transformer=unit, self_start=1.3, **inputs)

    def generator(self, number, bus, power_mw):
        name, rated_a = f"Г-{number}", _rated_a(power_mw / 0.8, 10.5)
        x_pu = self.random.choice((0.12, 0.15, 0.2))
        plate = {"xd_subtransient_pu": x_pu, "x2_pu": 1.2 * x_pu, "xd_transient_pu": 1.5 * x_pu, "xd_pu": 2}
        plate |= {"power_mw": power_mw, "cos_phi": 0.8, "voltage_kv": 10.5, "bus": _label(bus)}
        inputs = {
            "generator": self.own("generators", name, **plate),
            "neutral_ct": self.ct(f"{name} н", rated_a),
        }
        self.bay(name, bus, rated_a, 10, generator=inputs["generator"])
        if power_mw <= 12:
            heating = {"i2_continuous_pu": 0.08, "i2_heating_s": 40}
            self.card("generator-ekra-217", "ekra-217-0101", name, slip_period_s=1, **heating, **inputs)
        else:
            self.card("generator-bmrz", "bmrz-gr", name, **inputs)


def station(seed):
    """One or two transformers of two or three windings, apart or in parallel, with or without generators."""
    built = Station(seed)
    pick = built.random.choice
    count, power_mva, has_mv = pick((1, 2)), pick((16, 25, 40, 63)), pick((False, False, True))
    for number in range(1, count + 1):
        wiring = {
            "voltage_start": pick((True, False)),
            "hv_ct_connection": "star" if has_mv else pick(("star", "delta")),
        }
        built.unit(number, power_mva, has_mv, **wiring)
    if count == 2:
        built.own(
            "couplers", "СВ", bus_a=_label("10-1"), bus_b=_label("10-2"), in_service=pick((True, False))
        )
        load_a = 0.3 * _rated_a(power_mva, 10)
        built.bay("СВ", "10-1", load_a, coupler=_label("СВ"))
        built.stage("СВ", function="overcurrent", pickup_a=round(max(2 * load_a, 700)), time_s=1.6)
    for number in range(1, pick((0, 0, 1, 2)) + 1):
        built.generator(number, f"10-{min(number, count)}", pick((12, 20, 32) if power_mva > 25 else (6, 12)))
    return built.project
