"""One line between two systems as a project file, and its cards after the method and the trial."""

from unittest.mock import patch

from django.db import transaction

from apps.cards.data import InputData
from apps.cards.tasks import overrides_of
from apps.cards.trying.trial import tried
from apps.cards.worksheet import evaluate
from tests import support

PER_KM = ("r1_ohm_per_km", "x1_ohm_per_km", "r0_ohm_per_km", "x0_ohm_per_km", "b1_us_per_km", "b0_us_per_km")
CONDUCTORS = {
    110: (0.162, 0.413, 0.312, 1.36, 2.75, 1.6),
    220: (0.075, 0.42, 0.225, 1.26, 2.7, 1.8),
    330: (0.036, 0.32, 0.19, 1.1, 3.45, 2.4),
    500: (0.02, 0.301, 0.17, 1.03, 3.68, 2.66),
}
EMF_KV = {110: 115, 220: 230, 500: 515, 330: 340, 750: 765}
CARRIER = {"load_angle_deg": 25, "arc_ohm": 2, "breaker_time_s": 0.06}
# By the terminal's type: the method, its inputs, and the switches that only the engineer can set.
METHODS = {
    "she2607-091": ("line-differential", {}, {}),
    "she2607-081": ("phase-comparison", CARRIER, {"single_pole": "не предусмотрена", "vt_place": "на шинах"}),
    "she2607-031": (
        "directional-carrier",
        CARRIER,
        {
            "line_voltage_from": "внешнее РН мин.",
            "vt_place": "на шинах",
            "vt_scheme": "типовая (ОсФазаА)",
            "vt_vectors": "совпадает",
            "u0_source": "от звезды",
        },
    ),
    "she2710-581": (
        "phase-comparison-single-pole",
        {"load_angle_deg": 20, "earth_fault_ohm": 10},
        {"three_pole_from": "от ОАПВ2", "carrier_phase": "B"},
    ),
    "she2710-582": (
        "phase-comparison-single-pole",
        {
            "load_angle_deg": 20,
            "earth_fault_ohm": 10,
            "breaker_ready_s": 25,
            "breaker_a_s": 0.05,
            "breaker_b_s": 0.05,
        },
        {"three_pole_from": "от ОАПВ (1 и 2)", "two_reclosers": "не предусмотрена", "carrier_phase": "B"},
    ),
}


class Line:
    """A system is its X1 and X0 at the maximum, then at the minimum."""

    def __init__(self, terminal, kv, km, load_a, ct_a, a, b, conductor=None):
        self.terminal, self.kv, self.ct_a = terminal, kv, ct_a
        self.conductor = dict(zip(PER_KM, conductor or CONDUCTORS[kv], strict=True))
        method, inputs, self.switches = METHODS[terminal]
        self.inputs, self.overrides = {"line": "Л1", **inputs}, {}
        self.calculation = {"method": method, "title": "Проба", "fault_source": "register"}
        self.calculation |= {"inputs": self.inputs, "overrides": self.overrides}
        if terminal == "she2710-582":
            self.calculation["faults"] = {"all": {"u0_unbalance_v": 1.5}}
        self.data = {"format": "ustavka-project", "version": 1, "calculations": [self.calculation]}
        self._end("A", a)
        self._end("B", b)
        self.line("Л1", "A", "B", km, load_a)

    def add(self, section, **item):
        self.data.setdefault(section, []).append(item)

    def bus(self, name, system=None):
        self.add("substations", name=name)
        self.add("buses", substation=name, name="Ш", voltage_kv=self.kv)
        if system:
            self.system(name, "С", system)

    def system(self, at, name, reactances):
        values = dict(zip(("x1_ohm", "x0_ohm", "x1_min_ohm", "x0_min_ohm"), reactances, strict=True))
        self.add("systems", substation=at, name=name, bus=f"{at} / Ш", emf_kv=EMF_KV[self.kv], **values)

    def _end(self, role, system):
        self.bus(role, system)
        self._terminal(role, self.ct_a, self.terminal)

    def _terminal(self, role, ct_a, terminal):
        self.add("current_transformers", substation=role, name="ТТ", primary_a=ct_a, secondary_a=1)
        self.add("voltage_transformers", substation=role, name="ТН", primary_kv=self.kv, open_delta_v=173.2)
        wiring = {"ct": f"{role} / ТТ", "vt": f"{role} / ТН"}
        self.add("terminals", substation=role, name="РЗ", type=terminal, **wiring)
        self.inputs[f"terminal_{role.lower()}"] = f"{role} / РЗ"
        self.force(role, **self.switches)

    def line(self, name, start, end, km, load_a):
        ends = {"bus_from": f"{start} / Ш", "bus_to": f"{end} / Ш"}
        self.add(
            "lines", name=name, length_km=km, max_load_a=load_a, phase_spacing_m=4, **ends, **self.conductor
        )

    def second_circuit(self, x0m_ohm_per_km):
        km, load_a = (self.data["lines"][0][key] for key in ("length_km", "max_load_a"))
        self.line("Л2", "A", "B", km, load_a)
        mutual = {"r0m_ohm_per_km": 0.15, "x0m_ohm_per_km": x0m_ohm_per_km}
        self.add("line_couplings", name="М", line_a="Л1", line_b="Л2", length_km=km, **mutual)

    def tap(self, at_km, km, mva, load_a, is_earthed):
        name = f"О{len(self.data.get('taps', ())) + 1}"
        self.add("substations", name=name)
        plate = {"power_mva": mva, "u_hv_kv": EMF_KV[self.kv], "u_lv_kv": 11, "uk_percent": 10.5}
        self.add(
            "transformers",
            substation=name,
            name="Т",
            tap_range_percent=0,
            hv_neutral_earthed=is_earthed,
            **plate,
        )
        place = {"distance_km": at_km, "length_km": km}
        self.add("taps", line="Л1", name=name, transformer=f"{name} / Т", max_load_a=load_a, **place)

    def tap_with_bus(self, at_km, mva, load_a, count=1, is_earthed=True):
        self.bus("C")
        self.add("buses", substation="C", name="НН", voltage_kv=10)
        plate = {"power_mva": mva, "u_hv_kv": EMF_KV[self.kv], "u_lv_kv": 11, "uk_percent": 10.5}
        plate |= {"tap_range_percent": 0, "hv_neutral_earthed": is_earthed, "bus_hv": "C / Ш"}
        for number in range(count):
            self.add("transformers", substation="C", name=f"Т{number + 1}", bus_lv="C / НН", **plate)
        self.add(
            "taps", line="Л1", name="на C", bus="C / Ш", max_load_a=load_a, distance_km=at_km, length_km=2
        )

    def set_on_tap(self, ct_a, terminal=None):
        self._terminal("C", ct_a, terminal or self.terminal)
        self.calculation["tables"] = {"tap_sets": [{"tap": "Л1 / на C", "kind": "full"}]}

    def third_end(self, at_km, km, system, role="C"):
        self._end(role, system)
        if "breaker_a_s" in self.inputs:
            self.inputs["breaker_tap_s"] = self.inputs["breaker_a_s"]
        place = {"distance_km": at_km, "length_km": km}
        self.add(
            "taps", line="Л1", name=f"на {role}", bus=f"{role} / Ш", is_fed=True, max_load_a=300, **place
        )

    def transformer(self, at, mva):
        self.add("buses", substation=at, name="НН", voltage_kv=10)
        plate = {"power_mva": mva, "u_hv_kv": EMF_KV[self.kv], "u_lv_kv": 11, "uk_percent": 10.5}
        plate |= {"tap_range_percent": 0, "hv_neutral_earthed": True}
        self.add("transformers", substation=at, name="Т", bus_hv=f"{at} / Ш", bus_lv=f"{at} / НН", **plate)

    def force(self, role, **values):
        for key, value in values.items():
            kind = "option" if isinstance(value, str) else "primary"
            self.overrides.setdefault(role, {})[key] = {kind: value, "reason": "Проверка"}

    def tried(self):
        """Leaves nothing in the database, so a test may change the project and call again."""
        with transaction.atomic(), patch.object(transaction, "on_commit"):
            revision = support.load(self.data)
            result = evaluate(InputData.of(revision), overrides_of(revision))
            result = tried(revision, result)[0]
            transaction.set_rollback(True)
        return result


def findings(result, role="A"):
    """By name, without the place."""
    failed = (each for each in result.card(role).checks if each.fails and each.is_of_trial)
    return {each.name.split(" (")[0]: each for each in failed}


def failures(result, role="A"):
    """The method's own."""
    return {each.key for each in result.card(role).checks if each.fails and not each.is_of_trial}
