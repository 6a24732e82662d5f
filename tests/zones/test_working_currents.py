"""Working currents after transfers: in the load-flow study, and on cards that find them by themselves."""

import math

import pytest

from apps.exchange.errors import BadFile
from apps.exchange.project_import import import_project
from apps.grid.services import save_equipment
from apps.protection.common.offers import OVERCURRENT
from apps.studies.load_flow import case
from apps.studies.models import Load
from tests.studies.support import outcome
from tests.zones.support import Grid, failed, latest, revisions, wire_ohm, wrong

pytestmark = pytest.mark.django_db


def drawn_a(emf_kv, impedance_ohm, power_mva):
    """A constant power behind one impedance: the root of U⁴ − (E² − 2(PR + QX))U² + |SZ|² = 0."""
    half = emf_kv**2 / 2 - (power_mva * impedance_ohm.conjugate()).real
    voltage_kv = math.sqrt(half + math.sqrt(half**2 - abs(power_mva * impedance_ohm) ** 2))
    return summed_a(abs(power_mva), voltage_kv)


def summed_a(power_mva, voltage_kv=10):
    return 1000 * power_mva / math.sqrt(3) / voltage_kv


def load(grid, bus, p_mw, q_mvar=0):
    powers = {"p_max_mw": p_mw, "q_max_mvar": q_mvar, "p_min_mw": 0, "q_min_mvar": 0}
    return grid.add("loads", substation=grid.bus(bus), name=f"Н {bus[-2:]}", bus=bus, **powers)


def two_sections(load_a=None):
    """Sections of 1 and 1.5 MV·A, each on its own line."""
    grid = Grid().system("ЦП / 10")
    grid.line("Л1", "ЦП / 10", "РП / 1С", 2, load_a).line("Л2", "ЦП / 10", "РП / 2С", 2, load_a)
    grid.coupler("СВ", "РП / 1С", "РП / 2С", in_service=False)
    return load(load(grid, "РП / 1С", 0.8, 0.6), "РП / 2С", 1.2, 0.9)


def back_fed():
    """Two feeders and a tie. Only a recloser's section, with 0.5 MW, hangs on the end of the first."""
    grid = Grid().system("А / 10").system("Б / 11")
    grid.line("А1", "А / 10", "Р / 10", 3, None).line("А2", "Р / 10", "П / 1", 2, None)
    grid.line("Б1", "Б / 11", "П / 2", 4, None).bay("Р / 10", "Р", line="А2", device="recloser")
    grid.coupler("АВР", "П / 1", "П / 2", in_service=False, transfer="network")
    return load(load(grid, "Р / 10", 1), "П / 1", 0.5)


def two_transformers():
    grid = Grid().system("ПС / ВН")
    grid.bus("ПС / ВН", 110)
    grid.project["buses"] = grid.project["buses"][1:]
    grid.project["systems"][0] |= {"emf_kv": 115, "x1_ohm": 10, "x1_min_ohm": 15}
    grid.coupler("СВ", "ПС / 1С", "ПС / 2С", in_service=False)
    plate = {"power_mva": 10, "u_hv_kv": 115, "u_lv_kv": 11, "uk_percent": 10.5, "vector_group": "Yd11"}
    for number in "12":
        buses = {"bus_hv": "ПС / ВН", "bus_lv": f"ПС / {number}С"}
        grid.add("transformers", substation="ПС", name=f"Т{number}", tap_range_percent=0, **buses, **plate)
    return load(load(grid, "ПС / 1С", 3), "ПС / 2С", 4)


def studied(grid, bus):
    return outcome(grid.add("load_flows", name="Р", bus=bus).project, "load-flows")


def result_of(grid, title):
    revision = revisions(grid.project)[title]
    assert revision.run_state == "done", revision.run_error
    return revision.result


def found(result):
    [entry] = [each for each in result.entries if each.source.startswith("load:")]
    return entry


def used_a(result):
    return result.offers[OVERCURRENT]["load_a"]


def about_load(result):
    return [name for name in failed(result.cards[0]) if "абочий ток" in name]


def test_study_finds_the_current_after_a_transfer():
    result = outcome(wrong("transfer-load"), "load-flows")
    expected = math.ceil(drawn_a(10.5, 0.4j + 2 * (0.13 + 0.08j), 4 + 2j))
    assert expected == 251
    assert result.figures["working_currents"] == {"Л1": expected, "Л2": expected}
    assert "после АВР" in result.offers[0].regime


def test_study_feeds_a_feeder_backwards():
    grid = back_fed()
    grid.project["loads"].pop()
    currents = studied(grid, "А / 10").figures["working_currents"]
    assert currents["Б1"] == currents["А2"] == math.ceil(drawn_a(10.5, 1.5j + wire_ohm(6), 1))


def test_study_loads_a_transformer_with_both_sections():
    reactance_ohm = 0.105 * 115**2 / 10
    current_ka = drawn_a(115, (10 + reactance_ohm) * 1j, 7) / 1000
    expected = abs(7 + 3j * current_ka**2 * reactance_ohm)
    powers = studied(two_transformers(), "ПС / ВН").figures["working_powers_mva"]
    assert powers == pytest.approx({"ПС / Т1": expected, "ПС / Т2": expected}, rel=0.002)


def test_feeder_adds_up_both_sections_with_no_load_flow(monkeypatch):
    monkeypatch.setattr(case, "solve", lambda *args: pytest.fail("a radial element needs no load flow"))
    result = result_of(two_sections().feeder("Л1", "ЦП / 10"), "Л1")
    assert used_a(result) == pytest.approx(summed_a(2.5), rel=1e-4)
    assert "после АВР" in found(result).text
    assert any("«РП / Н 2С» 1,5" in each.title for each in result.of_kind("remark") if each.section)
    assert not about_load(result)


def test_section_breaker_carries_the_heavier_section_and_incomer_both():
    grid = two_transformers().card("section-breaker", "СВ", "ПС / 1С", "be2502a0201", coupler="ПС / СВ")
    grid.card("incomer", "Ввод", "ПС / 1С", "be2502a03", bus="ПС / 1С", transformer="ПС / Т1")
    assert used_a(result_of(grid, "СВ")) == pytest.approx(summed_a(4), rel=1e-4)
    assert used_a(latest()["Ввод"].result) == pytest.approx(summed_a(7), rel=1e-4)


def test_back_fed_feeder_carries_its_neighbour_up_to_the_head():
    grid = back_fed().feeder("Б1", "Б / 11").recloser("А2", "Р / 10")
    assert used_a(result_of(grid, "Б1")) == pytest.approx(summed_a(1.5), rel=1e-4)
    assert used_a(latest()["А2"].result) == pytest.approx(summed_a(1), rel=1e-4)


def test_typed_current_below_the_loads_fails_and_the_greater_is_used():
    result = result_of(two_sections(load_a=60).feeder("Л1", "ЦП / 10"), "Л1")
    assert about_load(result) == ["Заданный рабочий ток «Л1» не меньше тока нагрузок"]
    assert used_a(result) == pytest.approx(summed_a(2.5), rel=1e-4)


def test_typed_current_that_a_load_flow_confirms_stands():
    grid = two_sections()
    grid.project["systems"][0] |= {"x1_ohm": 0.1, "x1_min_ohm": 0.1}
    typed_a = math.ceil(drawn_a(10.5, 0.1j + wire_ohm(2), 2 + 1.5j))
    for line in grid.project["lines"]:
        line |= {"max_load_a": typed_a}
    assert typed_a < 0.99 * summed_a(2.5)
    result = result_of(grid.feeder("Л1", "ЦП / 10"), "Л1")
    assert (used_a(result), about_load(result)) == (typed_a, [])


def test_parallel_transformer_takes_the_whole_load_when_the_other_is_out():
    grid = two_transformers()
    grid.project["couplers"][0]["in_service"] = True
    grid.card("incomer", "Ввод", "ПС / 1С", "be2502a03", bus="ПС / 1С", transformer="ПС / Т1")
    result = result_of(grid, "Ввод")
    high_side_a = drawn_a(115, (10 + 0.105 * 115**2 / 10) * 1j, 7)
    assert used_a(result) == pytest.approx(high_side_a * 115 / 11, rel=2e-3)
    assert "Т2 ПС отключён" in found(result).text


def test_a_dead_end_with_no_load_is_not_taken_for_empty():
    grid = two_sections().line("Ф3", "РП / 2С", "ТП / 10", 1).feeder("Л1", "ЦП / 10")
    [check] = [each for each in result_of(grid, "Л1").cards[0].checks if each.key.startswith("load_")]
    assert check.fails
    assert "не задана нагрузка за «Ф3»" in check.advice


def test_card_follows_a_changed_load():
    result_of(two_sections().feeder("Л1", "ЦП / 10"), "Л1")
    changed = Load.objects.get(name="Н 2С")
    changed.p_max_mw, changed.q_max_mvar = 2, 0
    save_equipment(None, changed)
    assert used_a(latest()["Л1"].result) == pytest.approx(summed_a(3), rel=1e-4)


def test_with_no_loads_the_current_must_be_typed():
    grid = two_sections().feeder("Л1", "ЦП / 10")
    del grid.project["loads"]
    with pytest.raises(BadFile, match="максимальный рабочий"):
        import_project(None, grid.project)


def test_busbar_connection_is_held_against_the_loads_behind_it():
    project = wrong("busbar")
    powers = {"p_max_mw": 30, "q_max_mvar": 0, "p_min_mw": 0, "q_min_mvar": 0}
    project["loads"] = [{"substation": "Б", "name": "Н", "bus": "Б / 10", **powers}]
    result = revisions(project)["ДЗШ"].result
    [entry] = [e for e in result.entries if e.source.startswith("load:") and "Трансформатор" in e.owner]
    assert entry.value == pytest.approx(summed_a(30, 110), rel=1e-4)
    assert any("тока нагрузок" in name for name in about_load(result))


def test_line_backup_needs_no_typed_current_on_a_loaded_dead_end():
    project = wrong("section-breaker-merged")
    for line, (bus, p_mw) in zip(project["lines"][1:], (("В / 110", 20), ("Г / 110", 10)), strict=True):
        powers = {"p_max_mw": p_mw, "q_max_mvar": 0, "p_min_mw": 0, "q_min_mvar": 0}
        project.setdefault("loads", []).append(
            {"substation": bus[0], "name": line["name"], "bus": bus, **powers}
        )
    del project["lines"][0]["max_load_a"]
    results = [each.result for each in revisions(project).values() if each.result.subject == "АБ"]
    assert [found(each).value for each in results] == [pytest.approx(summed_a(30, 110), rel=1e-4)]
