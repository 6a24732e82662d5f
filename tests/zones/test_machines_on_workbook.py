"""A block of the made-up workbook: its transformer, its generator and the bus that they feed."""

from math import sqrt

import pytest
from pytest import approx

from apps.exchange import network_import
from tests import support
from tests.faults.made_up_workbook import as_xlsx, sheets
from tests.transformer.support import fault
from tests.zones.support import failed, revisions, wrong

pytestmark = pytest.mark.django_db


def test_the_workbook_tells_the_sources_and_the_connections():
    network_import.accept(None, network_import.upload(None, "model.xlsx", as_xlsx(sheets())))
    project = wrong("transformer-generator")
    del project["systems"], project["lines"]
    project["transformers"][0]["hv_neutral_earthed"] = True
    project["ties"] = [
        {"number": "201", "bus": "ПС / 110"},
        {"number": "Г1", "bus": "ПС / 10"},
        {"number": "40", "transformer": "ПС / Т"},
        {"number": "41", "generator": "ПС / Г"},
    ]
    project["current_transformers"] += [
        {"substation": "ПС", "name": name, "primary_a": 1000, "secondary_a": 5} for name in ("Г", "Н")
    ]
    project["terminals"] += [
        {"substation": "ПС", "name": "Г", "type": "bmrz-gr", "ct": "ПС / Г", "vt": "ПС / ТН 10"},
        {"substation": "ПС", "name": "ДЗШ", "type": "busbar-differential"},
    ]
    machine = {"generator": "ПС / Г", "terminal": "ПС / Г", "neutral_ct": "ПС / Н"}
    project["calculations"] += [
        {"method": "generator-bmrz", "title": "Г", "inputs": machine},
        {
            "method": "busbar-differential",
            "title": "ДЗШ",
            "inputs": {"bus": "ПС / 110", "terminal": "ПС / ДЗШ"},
        },
    ]
    for calculation in project["calculations"]:
        calculation["fault_source"] = "workbook"
    found = {title: support.fresh(each) for title, each in revisions(project).items()}
    assert [each.run_error for each in found.values()] == ["", "", ""]

    back_a = 10_500 / sqrt(3) / (0.28 + 17.4 / 10.952**2)
    assert fault(found["Т"].result, "lv:hv").value == approx(back_a, rel=1e-3)
    assert fault(found["Г"].result, "backup_voltage_kv").value == approx(
        sqrt(3) * back_a * 17.4 / 10.952**2 / 1000, rel=1e-3
    )
    for title in ("Т", "Г", "ДЗШ"):  # the line to БОРОК leaves the other section
        assert any("ЛУГОВАЯ-БОРОК" in name for name in failed(found[title].result.cards[0])), title
