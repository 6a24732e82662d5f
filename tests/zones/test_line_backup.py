"""ШЭ2607 021 and 019 find their zone and their neighbours. Expected values are those of series circuits."""

import copy

import pytest
from django.db import transaction
from pytest import approx

from apps.exchange.errors import BadFile
from apps.grid.models import ProtectionStage
from apps.grid.services import save_equipment
from tests import support
from tests.faults.made_up_workbook import made_up_workbook
from tests.network.on_workbook import accept, register, with_card
from tests.support import bounds, check, step
from tests.zones.support import Grid, cards, failed, latest, revisions, three_phase_a, wrong

pytestmark = pytest.mark.django_db

PER_KM = complex(0.16, 0.41)
SIN = 0.41 / abs(PER_KM)
OHM_STEP = 0.001 * 1100 / 120
WIRE = {"r1_ohm_per_km": 0.16, "x1_ohm_per_km": 0.41, "r0_ohm_per_km": 0.31, "x0_ohm_per_km": 1.35}
ZONES, EARTH = [(3, 0), (6, 0.5), (110, 2.5)], [(3600, 0), (1400, 0.5), (300, 2.5)]
LOCATOR = "length"  # of the registered line alone


class Lines(Grid):
    """A 110 kV network fed at «А»."""

    def __init__(self):
        super().__init__()
        self.source("А / 110")

    def bus(self, label, voltage_kv=110):
        return super().bus(label, voltage_kv)

    def source(self, bus, x_ohm=7):
        return self.add(
            "systems", substation=self.bus(bus), name="С", bus=bus, emf_kv=115, x1_ohm=x_ohm, x0_ohm=9
        )

    def line(self, name, start, finish, km):
        self.bus(start), self.bus(finish)
        data = {"length_km": km, "max_load_a": 100, "phase_spacing_m": 4, **WIRE}
        return self.add("lines", name=name, bus_from=start, bus_to=finish, **data)

    def transformer(self, bus, time_s=None):
        plate = {"power_mva": 25, "u_hv_kv": 115, "u_lv_kv": 11, "uk_percent": 10, "tap_range_percent": 0}
        station = self.bus(bus)
        self.add("transformers", substation=station, name="Т", bus_hv=bus, **plate)
        if time_s:
            self.bay(bus, "Т", transformer=f"{station} / Т").stage(f"{station} / Т", 250, time_s)
        return self

    def protected(self, line, bus, zones=ZONES, earth=EARTH, **fields):
        self.bay(bus, line, line=line, **fields)
        kinds = (("distance", "reach_ohm", zones), ("zero_sequence", "pickup_a", earth))
        for function, field, stages in kinds:
            for value, time_s in reversed(stages):
                place = {"bay": f"{self.bus(bus)} / {line}", "name": f"{function} {value}"}
                settings = {"function": function, "relay": "static", field: value, "time_s": time_s}
                self.add("protection_stages", **place, **settings)
        return self

    def backup(self, line, bus, method="line-backup", tables=None, **inputs):
        station, is_backup = self.bus(bus), method == "line-backup"
        title = f"{line} у {station}" if is_backup else "АУВ"
        self.add("current_transformers", substation=station, name=line, primary_a=600, secondary_a=5)
        self.add("voltage_transformers", substation=station, name="ТН", primary_kv=110)
        wiring = {"ct": f"{station} / {line}", "vt": f"{station} / ТН"}
        kind = "she2607-021" if is_backup else "she2607-019"
        self.add("terminals", substation=station, name=title, type=kind, **wiring)
        inputs = {"line": line, "terminal": f"{station} / {title}", **inputs}
        record = {"method": method, "title": title, "fault_source": "register", "inputs": inputs}
        return self.add("calculations", **record, tables=tables or {})


def head(km=20):
    return Lines().line("АБ", "А / 110", "Б / 110", km).backup("АБ", "А / 110")


def result(grid, title="АБ у А"):
    revision = revisions(grid.project)[title]
    assert revision.run_state == "done", revision.run_error
    return revision.result


def value(card, key):
    return card.row(key).primary


def outcome(project):
    with transaction.atomic():
        found = {
            title: ({row.key: row.primary for row in card.rows if row.key != LOCATOR}, sorted(failed(card)))
            for title, card in cards(copy.deepcopy(project)).items()
        }
        transaction.set_rollback(True)
    return found


def second_zone_x(km, adjacent_ohm):
    return approx(0.85 * (km * abs(PER_KM) + 0.9 * adjacent_ohm) * SIN, abs=OHM_STEP)


def unknown(card):
    return [name for name in failed(card) if name.startswith("Известны")]


def test_a_line_behind_a_section_breaker_is_asked_for_and_not_overreached():
    card = cards(wrong("section-breaker"))["АБ у А"]
    assert unknown(card) == [f"Известны уставки {kind} присоединения «БГ»" for kind in ("ДЗ", "ТНЗНП")]
    assert value(card, "x_2") < (20 + 8) * 0.41


def test_a_line_behind_a_section_breaker_is_graded_with_as_on_one_bus():
    merged, by_rows, on_bay = wrong("section-breaker-merged"), wrong("section-breaker"), Lines()
    by_rows["calculations"] = merged["calculations"]
    on_bay.project = wrong("section-breaker")
    on_bay.protected("БГ", "Б / 2С 110")
    expected = outcome(merged)
    assert outcome(by_rows) == outcome(on_bay.project) == expected
    settings = expected["АБ у А"][0]
    assert (settings["x_2"], settings["zone_delay_2"]) == (second_zone_x(20, 6), 1)


def test_a_share_counts_only_while_the_coupler_joins_the_neighbour_to_the_line():
    """With the coupler open, «БГ» is fed round through «Д», and next to nothing comes along «АБ»."""
    grid = head().transformer("Б / 110", 1.5).coupler("СВ", "Б / 110", "Б / 2С").source("Б / 2С", 10)
    grid.line("БГ", "Б / 2С", "Г / 110", 8).protected("БГ", "Б / 2С")
    grid.source("Д / 110").line("ДБ", "Д / 110", "Б / 110", 400).protected("ДБ", "Б / 110")
    grid.line("ДБ-2", "Д / 110", "Б / 2С", 400).protected("ДБ-2", "Б / 2С")
    shares = {each.source: each.value for each in result(grid).of_kind("fault")}
    own, others = 1 / (7j + 20 * PER_KM), 1 / 10j + 1 / (7j + 200 * PER_KM)
    assert shares["fault:см1:share_min"] == approx(abs(own / (own + others)), rel=1e-3)


@pytest.mark.parametrize(("transfer", "delay_s"), [("sections", 2.5 + 0.5), ("never", 1.5 + 0.5)])
def test_what_a_transfer_puts_ahead_is_graded_with(transfer, delay_s):
    grid = head().transformer("Б / 110", 1.5).source("Д / 110").line("ДБ", "Д / 110", "Б / 2С", 10)
    grid.coupler("СВ", "Б / 110", "Б / 2С", in_service=False, transfer=transfer)
    card = result(grid.line("БГ", "Б / 2С", "Г / 110", 8).protected("БГ", "Б / 2С")).cards[0]
    assert value(card, "zone_delay_3") == delay_s and not unknown(card)
    assert (value(card, "x_2") == second_zone_x(20, 6)) == (transfer == "sections")


def test_a_junction_swapped_ends_and_the_order_of_a_file_change_no_setting():
    def ending(grid, bus):
        return grid.transformer(bus, 1.5).line("БГ", bus, "Г / 110", 8).protected("БГ", bus).project

    whole = outcome(ending(head(), "Б / 110"))
    assert whole["АБ у А"][0]["x_1"] == approx(20 * 0.41 / 1.15, abs=OHM_STEP)
    split = ending(head(12).line("Вставка", "В / 110", "Б / 110", 8), "В / 110")
    for line in split["lines"]:
        line["bus_from"], line["bus_to"] = line["bus_to"], line["bus_from"]
    split = {key: each[::-1] if isinstance(each, list) else each for key, each in split.items()}
    assert outcome(split) == whole


def test_a_listed_line_has_a_breaker_where_the_register_shows_a_junction():
    row = {"line": "БГ"}
    tables = {
        "adjacent": [row],
        "adjacent_zones": [row | {"z1_ohm": 10, "t1_s": 0}],
        "adjacent_earth": [row | {"i1_a": 900, "t1_s": 0}],
    }
    grid = Lines().line("АБ", "А / 110", "Б / 110", 20).line("БГ", "Б / 110", "Г / 110", 30)
    card = result(grid.backup("АБ", "А / 110", tables=tables)).cards[0]
    assert value(card, "x_1") == approx(20 * 0.41 / 1.15, abs=OHM_STEP)
    assert value(card, "x_2") == second_zone_x(20, 10)


def test_a_fork_with_no_breakers_limits_the_first_zone_by_its_short_arm_and_is_covered_to_the_long_one():
    grid = head(10).line("БВ", "Б / 110", "В / 110", 4).line("БГ", "Б / 110", "Г / 110", 15)
    for name in ("АБ", "БВ", "БГ"):
        grid.bay("Б / 110", name, line=name, device="none")
    found = result(grid.transformer("В / 110", 1.5).transformer("Г / 110", 2))
    card = found.cards[0]
    assert value(card, "x_1") == approx(14 * 0.41 / 1.15, abs=OHM_STEP)
    assert check(card, "zone_2_sensitivity").value == approx(value(card, "x_2") / (25 * 0.41))
    assert value(card, "zone_delay_3") == 2.5 and "«БВ», «БГ»" in " ".join(found.verdicts)


def test_an_adjacent_line_is_backed_up_to_the_end_of_a_long_tap():
    grid = head().transformer("Б / 110", 1.5).line("БГ", "Б / 110", "Г / 110", 8).protected("БГ", "Б / 110")
    grid.add("taps", line="БГ", name="Отпайка", distance_km=6, length_km=20, max_load_a=30)
    assert step(result(grid), "Z_рез.см1") == approx((20 + 26) * abs(PER_KM), rel=1e-4)


def test_the_end_of_an_adjacent_first_zone_is_found_by_reactance():
    """A cable of 1 Ω takes 10 km of 20, so 85 % of 5.1 Ω lie 3.335 Ω into the overhead part."""
    grid = head().transformer("Б / 110", 1.5).line("БГ", "Б / 110", "Г / 110", 20).protected("БГ", "Б / 110")
    cable = WIRE | {"x1_ohm_per_km": 0.1}
    found = result(grid.add("line_sections", line="БГ", name="К", start_km=0, length_km=10, **cable))
    entry = next(each for each in found.of_kind("fault") if each.source == "fault:см1:share_max")
    assert f"{10 + 3.335 / 0.41:.2f} км".replace(".", ",") in entry.text


def test_an_autotransformer_is_found_from_its_mv_side():
    grid = head()
    source = {"name": "С", "bus": "Б / 220", "emf_kv": 230, "x1_ohm": 5, "x0_ohm": 5}
    plate = {"power_mva": 125, "u_hv_kv": 230, "u_mv_kv": 115, "u_lv_kv": 11, "vector_group": "Ya0d11"}
    plate |= {"uk_percent": 45, "uk_hv_mv_percent": 11, "uk_mv_lv_percent": 34, "hv_neutral_earthed": True}
    grid.add("systems", substation=grid.bus("Б / 220", 220), **source)
    grid.add("transformers", substation="Б", name="АТ", bus_hv="Б / 220", bus_mv="Б / 110", **plate)
    found = result(grid)
    assert step(found, "Z_II.т1") == approx(0.85 * (20 * abs(PER_KM) + 0.11 * 115**2 / 125), rel=1e-3)
    assert unknown(found.cards[0]) == ["Известны уставки резервной защиты присоединения «Б / АТ»"]


def test_a_card_follows_a_stage_on_a_neighbours_bay(engineer):
    assert value(result(head().transformer("Б / 110", 1.5)).cards[0], "zone_delay_3") == 2
    stage = ProtectionStage.objects.get()
    stage.time_s = 3
    save_equipment(engineer, stage)
    assert value(latest()["АБ у А"].result.cards[0], "zone_delay_3") == 3.5


def test_a_transformer_with_no_known_protection_fails_the_card():
    card = result(head().transformer("Б / 110")).cards[0]
    assert failed(card) == ["Известны уставки резервной защиты присоединения «Б / Т»"]


def test_a_row_that_differs_from_the_neighbours_card_fails():
    project = wrong("ring-typed")
    project["calculations"] = project["calculations"][3::-1]
    found = cards(project)
    disagreeing = [c for c in found["Г>А"].checks if c.fails and "agrees" in c.key]
    assert [each.key.split("_")[0] for each in disagreeing] == ["zones", "earth"]
    typed, held = disagreeing[0].advice.split("в расчёте «А>Б»")
    assert "2,2" in typed and "2,2" not in held
    assert all(name.endswith(("С1»", "С2»")) for card in found.values() for name in unknown(card))


@pytest.mark.parametrize(("typed_s", "agrees"), [(1, False), (2.5, True)])
def test_a_transformers_typed_time_may_not_be_less_than_that_on_its_bay(typed_s, agrees):
    grid = Lines().line("АБ", "А / 110", "Б / 110", 20).transformer("Б / 110", 2)
    tables = {"transformers": [{"transformer": "Б / Т", "time_s": typed_s}]}
    card = result(grid.backup("АБ", "А / 110", tables=tables)).cards[0]
    assert value(card, "zone_delay_3") == max(typed_s, 2) + 0.5 and card.holds == agrees


def test_a_parallel_circuit_is_an_adjacent_line_and_feeds_the_far_end():
    grid = head().line("АБ-2", "А / 110", "Б / 110", 20).transformer("Б / 110", 1.5)
    grid.protected("АБ-2", "Б / 110", zones=[(7, 0), (14, 0.5)])
    found = revisions(grid.backup("АБ", "А / 110", "breaker-control").project)
    backup, control = found["АБ у А"].result, found["АУВ"].result
    assert value(backup.cards[0], "x_2") == second_zone_x(20, 7)
    assert "отстройка от качаний" not in bounds(backup, backup.cards[0].row("cutoff_current"))
    assert [name.split("«")[1][:2] for name in unknown(control.cards[0])] == ["АБ"]


@pytest.mark.parametrize(("typed", "agrees"), [({}, True), ({"swing_current_a": 2000}, False)])
def test_the_swing_current_comes_from_the_model(typed, agrees):
    grid = Lines().source("Б / 110", 10).line("АБ", "А / 110", "Б / 110", 20)
    found = result(grid.backup("АБ", "А / 110", **typed))
    swing_a = 2 * three_phase_a(115, 7j, 10j, 20 * PER_KM)
    limits = bounds(found, found.cards[0].row("cutoff_current"))
    assert limits["отстройка от качаний"] == approx(1.2 * swing_a, rel=1e-3)
    assert any("ток качаний" in name for name in failed(found.cards[0])) != agrees


def test_a_swing_current_in_kiloamperes_is_refused():
    grid = Lines().line("АБ", "А / 110", "Б / 110", 20).backup("АБ", "А / 110", swing_current_a=4.2)
    with pytest.raises(BadFile, match=r"swing_current_a.*Меньше рабочего тока"):
        revisions(grid.project)


@pytest.mark.parametrize("typed", [{}, {"fed_from_both_ends": False}])
def test_reclosing_finds_both_ends(typed):
    """3I0 at «Б» is about 2.8 kA for a fault at «А», so its earth stage of 2400 A does not cover the line."""
    grid = Lines().source("Б / 110", 10).line("АБ", "А / 110", "Б / 110", 20)
    grid.protected("АБ", "А / 110", opening_s=0.08, second_opening_s=0.05, closing_s=0.15, drive_ready_s=0.3)
    earth = [(2400, 0.3), (900, 1.2), (200, 3)]
    grid.protected("АБ", "Б / 110", zones=[(7, 0), (14, 0.6), (90, 2)], earth=earth, opening_s=0.1)
    card = result(grid.backup("АБ", "А / 110", "breaker-control", **typed), "АУВ").cards[0]
    dead_s = 1.2 + 0.1 - 0.05 + 0.2 - 0.15 + 0.5
    assert value(card, "dead_time") == approx(dead_s)
    assert value(card, "ready_time") == approx(dead_s + 0.15 + 2.5 + 0.08 + 0.5)
    assert failed(card) == ["Одностороннее питание подтверждается моделью сети"] * len(typed)


@pytest.mark.parametrize(
    ("policy", "covering_s"), [({}, 1.2), ({"zone_2_sensitivity": 1.7}, 2), ({"line_sensitivity": 4}, 3)]
)
def test_reclosing_holds_typed_stages_to_the_departments_sensitivity(policy, covering_s):
    """The line has 8.8 Ω, so 14 Ω covers it 1.59 times; 900 A sees its 2.8 kA 3.1 times."""
    grid = Lines().source("Б / 110", 10).line("АБ", "А / 110", "Б / 110", 20).protected("АБ", "А / 110")
    grid.protected("АБ", "Б / 110", zones=[(7, 0), (14, 0.6), (90, 2)], earth=[(900, 1.2), (200, 3)])
    grid.project["policy"] = {"coefficients": {"line-backup": policy}}
    given = result(grid.backup("АБ", "А / 110", "breaker-control"), "АУВ").of_kind("given")
    assert [each.value for each in given if each.symbol == "t_защ.пр"] == [covering_s]


def test_the_example_needs_no_tables_with_its_model():
    found = outcome(support.example("line-backup-110"))
    assert found == outcome(support.example("line-backup-tables"))
    assert not any(names for _, names in found.values())


def test_a_workbooks_neighbours_are_found_though_the_register_lacks_them(engineer):
    accept(engineer, made_up_workbook())
    found = revisions(with_card(register()))["Резервные защиты"].result
    lines = ["ВЛ-110 ЗАРЯ-ЛУГОВАЯ 2 (элемент 21)", "ВЛ-110 ЛУГОВАЯ-БОРОК (элемент 22)"]
    expected = [f"{kind} присоединения «{name}»" for name in lines for kind in ("ДЗ", "ТНЗНП")]
    expected.append("резервной защиты присоединения «ЛУГОВАЯ Т1 (элемент 40)»")
    assert unknown(found.cards[0]) == [f"Известны уставки {each}" for each in expected]
    impedances = [step(found, symbol) for symbol in ("Z_л.см1", "Z_л.см2")]
    assert impedances == approx([33 * abs(PER_KM), 20 * abs(PER_KM)], rel=1e-4)
    given = {entry.symbol: entry.value for entry in found.of_kind("given")}
    assert given["X_тр.т3"] == approx(17.4)


@pytest.mark.parametrize(("is_fed_back", "option"), [(False, "не предусмотрен"), (True, "предусмотрен")])
def test_an_earth_stage_looks_into_the_line_only_where_a_fault_behind_would_trip_it(is_fed_back, option):
    grid = Lines().line("АБ", "А / 110", "Б / 110", 20)
    grid = grid.source("Б / 110", 10) if is_fed_back else grid
    card = result(grid.backup("АБ", "А / 110")).cards[0]
    assert card.row("earth_direction_2").secondary == option
    assert any(check.key == "direction_sensitivity" for check in card.checks) == is_fed_back
