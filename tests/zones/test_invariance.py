"""The same network, written down in another way, gets the same settings."""

import copy
import random

import pytest
from django.db import transaction

from apps.exchange.project_import import import_project
from tests.support import as_one_commit
from tests.zones.support import FUSE_POINTS, Grid, latest

pytestmark = pytest.mark.django_db


def feeders(grid, chance, section):
    """Each is a trunk with a fused transformer, and then a recloser or a point with an old relay."""
    for number in range(chance.randint(1, 2)):
        name = f"Ф{section[-2]}{number}"
        pole, far = f"ТП {name} / 10", f"Р {name} / 10"
        grid.line(name, section, pole, round(chance.uniform(1, 4), 2), chance.randint(60, 90))
        grid.feeder(name, section, cutoff=chance.random() < 0.5, curve=chance.choice([1, 1, 3]))
        grid.transformer(pole).bay(pole, "Т", transformer=f"ТП {name} / Т", device="fuse", fuse="ПКТ")
        grid.line(f"{name}б", pole, far, round(chance.uniform(1, 5), 2), 50)
        grid.line(f"{name}в", far, f"К {name} / 10", round(chance.uniform(2, 9), 2), 30)
        if chance.random() < 0.5:
            grid.recloser(f"{name}в", far)
        else:
            grid.bay(far, "Л", line=f"{name}в").stage(
                f"Р {name} / Л", 60, chance.choice([0.4, 0.9]), relay="rt40"
            )


def district(seed):
    chance, grid = random.Random(seed), Grid()
    grid.add("fuse_types", name="ПКТ", voltage_kv=10, rated_current_a=20, points=FUSE_POINTS)
    for section in ("РП / 1С", "РП / 2С"):
        cable, source = f"КЛ {section[-2:]}", f"ЦП / {section[-2:]}"
        grid.system(source, round(chance.uniform(0.4, 0.9), 2), 1.2).line(cable, source, section, 1.5, 250)
        grid.feeder(cable, source).incomer(f"Ввод {section[-2:]}", section, cable)
        feeders(grid, chance, section)
    grid.coupler("СВ", "РП / 1С", "РП / 2С", in_service=False)
    return grid.card(
        "section-breaker", "СВ", "РП / 1С", "be2502a0201", coupler="РП / СВ", max_load_a=150
    ).project


def transmission(seed):
    """Two 110 kV lines in a row with back-up cards, and a transformer's card at the end of each."""
    chance, grid = random.Random(seed), Grid()
    for name in "АБВ":
        grid.bus(f"{name} / 110", 110)
        grid.add("voltage_transformers", substation=name, name="ТН", primary_kv=110)
    levels = {"emf_kv": 115, "x1_ohm": 7, "x0_ohm": 9, "x1_min_ohm": 11, "x0_min_ohm": 14}
    grid.add("systems", substation="А", name="С", bus="А / 110", **levels)
    wire = {"r1_ohm_per_km": 0.16, "x1_ohm_per_km": 0.41, "r0_ohm_per_km": 0.31, "x0_ohm_per_km": 1.35}
    plate = {"power_mva": 25, "u_hv_kv": 115, "u_lv_kv": 11, "uk_percent": 10.5, "tap_range_percent": 16}

    def card(method, title, station, terminal_type, **inputs):
        grid.add("current_transformers", substation=station, name=title, primary_a=600, secondary_a=5)
        vt = {"vt": f"{station} / ТН"} if method == "line-backup" else {}
        grid.add(
            "terminals", substation=station, name=title, type=terminal_type, ct=f"{station} / {title}", **vt
        )
        inputs["terminal"] = f"{station} / {title}"
        grid.add("calculations", method=method, title=title, fault_source="register", inputs=inputs)

    for near, far in ("АБ", "БВ"):
        ends = {"bus_from": f"{near} / 110", "bus_to": f"{far} / 110", "length_km": chance.randint(15, 45)}
        grid.add("lines", name=near + far, **ends, **wire, max_load_a=250, phase_spacing_m=4)
        card("line-backup", near + far, near, "she2607-021", line=near + far)
        grid.line(f"Ф{far}", f"{far} / 10", f"РП {far} / 10", 2).bay(f"{far} / 10", "Ф", line=f"Ф{far}")
        grid.stage(f"{far} / Ф", 300, chance.choice([0.5, 1.1]))
        grid.add(
            "transformers", substation=far, name="Т", bus_hv=f"{far} / 110", bus_lv=f"{far} / 10", **plate
        )
        grid.add("current_transformers", substation=far, name="НН", primary_a=2000, secondary_a=5)
        card("transformer", f"Т{far}", far, "she2607-155", transformer=f"{far} / Т", ct_lv=f"{far} / НН")
    return grid.project


def split_buses(project, chance):
    """Some of the lines that leave a bus move to a new one beside it."""
    for bus in list(project["buses"]):
        label = f"{bus['substation']} / {bus['name']}"
        leaving = [line for line in project["lines"] if line["bus_from"] == label]
        if moved := chance.sample(leaving, (len(leaving) + 1) // 2):
            project["buses"].append(bus | {"name": f"{bus['name']}+"})
            ends = {"bus_a": label, "bus_b": f"{label}+"}
            project.setdefault("couplers", []).append(
                {"substation": bus["substation"], "name": f"Ш {bus['name']}", **ends}
            )
        for line in moved:
            line["bus_from"] += "+"
            for bay in project.get("bays", []):
                if bay.get("line") == line["name"] and bay["bus"] == label:
                    bay["bus"] += "+"


def cut_into_sections(project, chance):
    for line in project["lines"]:
        wire = {key: value for key, value in line.items() if key.endswith("_per_km")}
        start, length = (round(line["length_km"] * chance.uniform(0.2, 0.4), 3) for _ in range(2))
        section = {"line": line["name"], "name": "Вставка", "start_km": start, "length_km": length}
        project.setdefault("line_sections", []).append(section | wire)


def cut_at_poles(project, chance):
    """A line becomes two, joined at a bus with nothing on it. Its far end must carry no card."""
    fed = {each["inputs"].get("line") for each in project["calculations"] if each["method"] == "incomer"}
    for line in [each for each in project["lines"] if each["name"] not in fed]:
        pole, first_km = f"Опора {line['name']}", round(line["length_km"] * chance.uniform(0.3, 0.7), 2)
        voltage_kv = next(
            b["voltage_kv"]
            for b in project["buses"]
            if line["bus_to"].endswith(f"{b['substation']} / {b['name']}")
        )
        project["substations"].append({"name": pole})
        project["buses"].append({"substation": pole, "name": "Ш", "voltage_kv": voltage_kv})
        rest = {
            "name": f"{line['name']}′",
            "bus_from": f"{pole} / Ш",
            "length_km": line["length_km"] - first_km,
        }
        project["lines"].append(line | rest)
        line |= {"bus_to": f"{pole} / Ш", "length_km": first_km}


def reverse_lines(project, chance):
    for line in chance.sample(project["lines"], 2 * len(project["lines"]) // 3):
        line["bus_from"], line["bus_to"] = line["bus_to"], line["bus_from"]


def reorder(project, chance):
    for records in project.values():
        if isinstance(records, list):
            chance.shuffle(records)


def settings_of(project):
    with transaction.atomic():
        with as_one_commit():
            import_project(None, project)
        found = latest()
        assert not [each.run_error for each in found.values() if each.run_state != "done"]
        cards = {title: each.result.cards[0] for title, each in found.items()}
        transaction.set_rollback(True)
    values = {(title, row.key): row.primary for title, card in cards.items() for row in card.rows}
    return values | {(title, "holds"): not any(c.fails for c in card.checks) for title, card in cards.items()}


REWRITINGS = (split_buses, cut_into_sections, cut_at_poles, reverse_lines, reorder)


@pytest.mark.parametrize(("network", "seed"), [(district, 2), (transmission, 1)])
def test_no_rewriting_changes_a_setting(network, seed):
    project = network(seed)
    expected = settings_of(project)
    for rewrite in REWRITINGS:
        rewritten = copy.deepcopy(project)
        rewrite(rewritten, random.Random(seed))
        assert rewritten != project
        found = settings_of(rewritten)
        assert found.keys() == expected.keys()
        if rewrite is cut_at_poles:  # this row repeats the length of the named line, which is now another one
            found |= {key: value for key, value in expected.items() if key[1] == "length"}
        assert {key: (value, found[key]) for key, value in expected.items() if found[key] != value} == {}, (
            rewrite
        )
