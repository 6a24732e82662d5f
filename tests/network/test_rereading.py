"""A workbook that was stored under the first release's rules."""

import math
from dataclasses import replace

import pytest
from django.core.management import call_command

from apps.cards import drafts
from apps.core.jobs import resume_all
from apps.exchange.arm_srza import read_network
from apps.exchange.arm_srza.layout import BRANCHES, GROUPS
from apps.faults.rows import to_rows
from apps.network.changes import announce_change
from apps.network.models import Source, Workbook
from tests.faults.made_up_workbook import as_xlsx
from tests.network.on_workbook import accept, expected_quantities, quantities, register, with_card
from tests.network.radial import LINE, two_systems
from tests.support import approve, fresh, load

ROWS = [
    [4, 0, 0, 1, 1, 0, 10, 115, 0, 0, 20],
    [4, 0, 0, 2, 2, 0, 15, 115, 0, 0, 25],
    [0, 0, 1, 2, 3, 0, 8, 0, 0, 0, 24],
    [3, 0, 2, 3, 4, 0, 40, 11],
    [4, 0, 0, 3, 5, 0, 0.3, 115 / 11],
]
CONTENT = as_xlsx({BRANCHES: [["Ветви"], ["Тип"], *ROWS]})


def card(title):
    project = two_systems()
    del project["taps"], project["calculations"][0]["inputs"]["tap_control"]
    project["calculations"][0] |= {"fault_source": "workbook", "title": title}
    buses = (
        {"number": n, "bus": f"ПС {name} / СШ 110 кВ"} for n, name in (("1", "Никольское"), ("2", "Парусное"))
    )
    return project | {"ties": [*buses, {"number": "3", "line": LINE}]}


@pytest.fixture
def stored(client, engineer):
    client.force_login(engineer)
    accept(engineer, CONTENT)
    network = read_network(CONTENT).network
    old = replace(network, branches=tuple(replace(b, z0_ohm=b.z0_ohm or b.z1_ohm) for b in network.branches))
    Workbook.objects.update(rows=to_rows(old), reader_version=1, uploaded_at=Workbook.current().accepted_at)
    announce_change(Source.WORKBOOK)


@pytest.fixture
def approved(stored, engineer, reviewer, pdf_engine):
    draft = load(card("Утверждённый"), engineer)
    for each in draft.result.cards:
        for check in each.checks:
            if check.fails and check.lead_role == each.role:
                drafts.justify(engineer, draft, each.role, check.key, "Согласовано")
    return approve(draft, engineer, reviewer)


def restart():
    call_command("migrate", verbosity=0)
    resume_all()


def earth_fault_a(client):
    asked = {"model": "workbook", "place": "node/2", "kind": "1ph"}
    return client.post("/api/faults/", asked, content_type="application/json").json()["points"][0]["3I0"]


def expected_a(*x0_ohm):
    x1_ohm, x0_ohm = (1 / sum(1 / x for x in each) for each in ((18, 15, 76.3), x0_ohm))
    return pytest.approx(math.sqrt(3) * 115_000 / (2 * x1_ohm + x0_ohm), rel=1e-5)


def test_the_owner_is_told_what_differs_and_approved_cards_are_marked(client, approved):
    assert earth_fault_a(client) == expected_a(44, 25, 76.3)
    restart()
    assert earth_fault_a(client) == expected_a(44, 25)
    for address in ("/", "/network/workbook/"):
        assert "а не Z0 = Z1: ветви 0 2-3, 0 0-3." in client.get(address).text
    marked = fresh(approved)
    assert marked.status == "approved" and marked.result == approved.result
    assert "по исправленным правилам" in marked.recheck.changes[-1]["after"]
    client.post("/network/workbook/", {"seen": ""})
    restart()
    assert "Z0 = Z1" not in client.get("/").text and "Z0 = Z1" in client.get("/network/workbook/").text


def test_drafts_are_recalculated(stored):
    draft = load(with_card(register(20, []), "3", "1", "2"))
    restart()
    cells = {BRANCHES: [[], [], *(row + [0] * (14 - len(row)) for row in ROWS)], GROUPS: []}
    right_a = expected_quantities(cells, "3", "1", "2", [], ["1", "2", "4"], [])["i0_far_min_a"]
    assert quantities(draft)["i0_far_min_a"] < 0.99 * right_a
    assert quantities(fresh(draft))["i0_far_min_a"] == pytest.approx(right_a, rel=1e-4)


def test_a_workbook_that_the_new_rules_refuse_keeps_its_reading(client, approved, engineer):
    rows = [*ROWS[:3], [3, 0, 2, 3, 4, 0, 40, 11, 0, 0, 40, -11], ROWS[4]]
    Workbook.objects.update(content=as_xlsx({BRANCHES: [["Ветви"], ["Тип"], *rows]}))
    restart()
    assert earth_fault_a(client) == expected_a(44, 25, 76.3)
    client.post("/network/workbook/", {"seen": ""})
    for address in ("/", "/network/workbook/"):
        assert "строка 6: Ветвь «0 2-3» (элемент 4): коэффициент трансформации" in client.get(address).text
    assert "не читается" in fresh(approved).recheck.changes[0]["after"]
    accept(engineer, CONTENT)
    assert "не читается" not in client.get("/").text


def test_a_workbook_that_reads_the_same_troubles_nobody(client, engineer):
    client.force_login(engineer)
    accept(engineer, CONTENT)
    draft = load(card("Черновик"))
    Workbook.objects.update(reader_version=1)
    restart()
    assert fresh(draft).version == draft.version and "прочитана заново" not in client.get("/").text
