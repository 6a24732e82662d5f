"""A system of 10 Ω feeds А – Б, and from Б two lines lead to В and Г. Each line has 20 Ω in every sequence.

A three-phase fault takes 115000 / √3 / 30 = 2213 A at Б and 1328 A at В; a two-phase one 1917 and 1150 A.
"""

import pytest

from apps.calc.curves import Stage
from apps.calc.elements import ALL_FAULTS, Element, Organ
from apps.calc.functions import Function
from apps.faults.fault import BranchEnd
from apps.faults.network import EARTH, Branch, BranchKind, Network, Node
from apps.simulation import typed
from apps.simulation.audit import audit, audited_areas
from apps.simulation.audit_report import Report
from apps.simulation.protections import Protection, answering
from tests.simulation.support import plan_on

LINES = ("АБ", "БВ", "БГ")
NETWORK = Network(
    tuple(Node(name, name, 115) for name in "АБВГ"),
    (
        Branch("С", BranchKind.SOURCE, EARTH, "А", "С", 10j, z0_ohm=10j, emf_kv=115),
        *(Branch(key, BranchKind.LINE, *key, key, 20j, z0_ohm=20j, length_km=50) for key in LINES),
    ),
)
GRADED = {"АБ": (300, 1.0), "БВ": (200, 0.5), "БГ": (200, 0.5)}


def plan_with(function=Function.OVERCURRENT, **changes):
    protections = []
    for line, stage in (GRADED | changes).items():
        if stage:
            elements = (typed.by_current(function, Stage("МТЗ", *stage)),)
            protections.append(Protection(line, BranchEnd(line, line[0]), elements, answering(elements)))
    return plan_on(NETWORK, protections)


def test_graded_feeders_have_no_finding_and_each_is_cleared_in_its_own_time():
    report = audit(plan_with())
    assert (report.protections, report.findings, report.unbacked) == (3, [], [])
    assert report.unknown == {
        "С, А": {"3ph", "2ph", "1ph", "2ph-g"},
        **{f"{line}, {line[0]}": {"1ph"} for line in LINES},
    }
    for times in report.times:
        assert (times.start, times.finish, times.unit) == (*times.line, "км")
        assert [point.distance for point in times.points] == pytest.approx(range(0, 51, 5))
        assert {time_s for point in times.points for time_s in point.times_s.values()} == {
            GRADED[times.line][1] + 0.06
        }
    assert len(report.times) == 3


def test_a_hasty_head_is_one_cause_that_names_what_is_lost():
    (cause,) = audit(plan_with(АБ=(300, 0.3))).findings
    assert (cause.key, cause.has_failure) == (("unselective", "АБ", "МТЗ"), False)
    assert {"БВ", "БГ"} <= set(cause.areas)
    assert cause.lost in (("Б", "В"), ("Б", "Г"))


def test_a_head_that_cannot_see_the_far_ends_leaves_them_with_no_back_up():
    report = audit(plan_with(АБ=(1400, 1.0), БГ=(200, 1.2)))
    assert [(each.flaw, each.terminal, each.has_failure) for each in report.findings] == [
        ("unselective", "АБ", False),
        ("uncleared", "АБ", True),
    ]
    assert {(each.area, each.failure) for each in report.unbacked} >= {
        ("БВ", "отказ защиты «БВ»"),
        ("БВ", "отказ выключателя «БВ, Б»"),
    }
    assert "АБ" not in {each.area for each in report.unbacked}


def test_an_unknown_protection_is_listed_and_earth_stages_meet_only_earth_faults():
    report = audit(plan_with(Function.ZERO_SEQUENCE, БГ=None))
    assert (report.protections, set(report.unknown)) == (2, {"С, А", "БГ, Б"})
    assert {kind for each in report.times for point in each.points for kind in point.times_s} == {
        "1ph",
        "2ph-g",
    }


def test_a_half_set_is_not_blamed_for_the_failure_of_the_other():
    organ = Organ("differential", "half_sum", ("own", "far"), {"pickup": 100})
    main = (Element(Function.DIFFERENTIAL, "ДЗЛ", organ, faults=ALL_FAULTS),)
    halves = [
        Protection(node, BranchEnd("БВ", node), main, frozenset(ALL_FAULTS), scheme="1") for node in "БВ"
    ]
    head = plan_with(АБ=(1400, 1.0), БВ=None, БГ=None).plant.protections
    report = audit(plan_on(NETWORK, [*head, *halves]))
    assert {(each.flaw, each.terminal) for each in report.findings} == {("uncleared", "АБ")}
    assert ("БВ", "отказ защиты «В»") in {(each.area, each.failure) for each in report.unbacked}


def test_parts_add_up_to_the_whole_in_any_order():
    plan, total = plan_with(АБ=(1400, 0.3)), Report()
    for area in audited_areas(plan)[::-1]:
        total.add(audit(plan, [area]))
    whole = audit(plan)
    assert (total.protections, total.cases, total.findings) == (3, whole.cases, whole.findings)
    assert whole.findings
