"""A register for one 110 kV line of a workbook, and its fault quantities found apart from the product."""

from apps.exchange import network_import
from tests.faults.nodal import Nodal, greatest_phase_a, residual_a

LINE, OWN_BUS, FAR_BUS = "ВЛ 110 кВ Заря – Луговая № 1", "ПС Заря / 1 СШ 110 кВ", "ПС Луговая / 1 СШ 110 кВ"
NAMEPLATE = {"power_mva": 16, "u_hv_kv": 115, "u_lv_kv": 10.5, "uk_percent": 10.4}
KINDS = ("3ph", "2ph", "1ph", "2ph-g")


def accept(user, content):
    network_import.accept(user, network_import.upload(user, "сеть.xls", content))


def register(length_km=32, taps=(("Ключи", 15, 0), ("Озерки", 22, 3))):
    """By default, for line 20 of the made-up workbook. A tap is a name, a distance and a length."""
    wire = {"r1_ohm_per_km": 0.16, "x1_ohm_per_km": 0.41, "r0_ohm_per_km": 0.31, "x0_ohm_per_km": 1.35}
    own = {"substation": "ПС Заря"}
    return {
        "format": "ustavka-project",
        "version": 1,
        "substations": [{"name": f"ПС {name}"} for name in ("Заря", "Луговая", *(tap[0] for tap in taps))],
        "buses": [
            {"substation": name, "name": "1 СШ 110 кВ", "voltage_kv": 110}
            for name in ("ПС Заря", "ПС Луговая")
        ],
        "transformers": [{"substation": f"ПС {tap[0]}", "name": "Т-1", **NAMEPLATE} for tap in taps],
        "lines": [
            {"name": LINE, "bus_from": OWN_BUS, "bus_to": FAR_BUS, "length_km": length_km, **wire}
            | {"phase_spacing_m": 5, "max_load_a": 300}
        ],
        "taps": [
            {"line": LINE, "name": name, "distance_km": at_km, "length_km": km, "max_load_a": 80}
            | {"transformer": f"ПС {name} / Т-1"}
            for name, at_km, km in taps
        ],
        "current_transformers": [{**own, "name": "ТТ", "primary_a": 600, "secondary_a": 5}],
        "voltage_transformers": [{**own, "name": "ТН", "primary_kv": 110}],
        "terminals": [
            {**own, "name": "КСЗ", "type": "she2607-021", "ct": "ПС Заря / ТТ", "vt": "ПС Заря / ТН"}
        ],
    }


def with_card(project, element="20", own="101", far="201", taps=("112", "131"), transformers=("30", "31")):
    names = [tap["name"] for tap in project["taps"]]
    ties = [
        {"number": element, "line": LINE},
        {"number": own, "bus": OWN_BUS},
        {"number": far, "bus": FAR_BUS},
    ]
    ties += [{"number": node, "tap": f"{LINE} / {name}"} for name, node in zip(names, taps, strict=False)]
    ties += [
        {"number": n, "transformer": f"ПС {name} / Т-1"} for name, n in zip(names, transformers, strict=False)
    ]
    calculation = {
        "method": "line-backup",
        "title": "Резервные защиты",
        "fault_source": "workbook",
        "inputs": {"line": LINE, "terminal": "ПС Заря / КСЗ", "swing_current_a": 2500},
        "tables": {"transformers": [{"transformer": f"ПС {name} / Т-1", "time_s": 1.7} for name in names]},
    }
    return project | {"ties": ties, "calculations": [calculation]}


def quantities(revision):
    assert revision.run_state == "done", revision.run_error
    return {entry.source.rpartition(":")[2]: entry.value for entry in revision.result.of_kind("fault")}


def expected_quantities(sheets, element, own, far, taps, out, earthed, cascades=()):
    """Over the intact scheme and the listed outages. A least value counts only where the relay is fed.

    A cascade is a coupled element and the node where it has opened, with a fault at that open end.
    """
    switched = [{}, *({"out": (key,)} for key in out), *({"earthed": (key,)} for key in earthed)]
    schemes = [scheme for each in switched if (scheme := Nodal(sheets, **each)).is_live(own)]

    def currents(measure, nodes, kinds):
        found = (measure(s.at_relay(n, k, element, own)) for s in schemes for n in nodes for k in kinds)
        return [value for value in found if value > 1] or [0]

    def near(kind):
        return [
            greatest_phase_a(s.at_fault(own, kind) + s.at_relay(own, kind, element, own)) for s in schemes
        ]

    in_cascade_a = [
        residual_a(scheme.at_relay(f"{other}@{end}", kind, element, own))
        for other, end in cascades
        for each in switched
        if (other,) not in each.values()
        and (scheme := Nodal(sheets, opened=[(other, end)], **each)).is_live(f"{other}@{end}")
        for kind in KINDS[2:]
    ]
    return {
        "near_current_max_a": max(near("3ph")),
        "near_current_min_a": min(value for value in near("2ph") if value > 1),
        "far_current_max_a": max(currents(greatest_phase_a, [far], KINDS)),
        "back_current_max_a": max(currents(greatest_phase_a, [own], KINDS)),
        "far_two_phase_min_a": min(currents(greatest_phase_a, [far, *taps], ["2ph"])),
        "i0_far_max_a": max(currents(residual_a, [far], KINDS[2:]) + in_cascade_a),
        "i0_far_min_a": min(currents(residual_a, [far, *taps], KINDS[2:])),
    }
