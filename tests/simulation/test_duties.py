"""Each duty, with a setting on either side of the figure that docs/simulation.md states for it.

The network is that of test_audit: 2213 A for a three-phase fault at Б, and 1328 A at В.
"""

from dataclasses import replace

import pytest

from apps.calc.elements import ALL_FAULTS, EARTH_FAULTS, PHASE_FAULTS, Duty, Element, Organ, When
from apps.calc.functions import Function
from apps.faults.fault import BranchEnd
from apps.faults.network import Branch, BranchKind, Node
from apps.simulation.audit import audit
from apps.simulation.protections import Protection, answering
from apps.simulation.trial import try_protections
from tests.simulation.support import plan_on
from tests.simulation.test_audit import NETWORK

# 100 Ω more: 115000 / √3 / 130 = 511 A at 115 kV for a fault behind it.
TRANSFORMER = Branch("Т", BranchKind.TRANSFORMER, "Б", "Н", "Т", 100j, ratio=115 / 11, clock=11)
WITH_TRANSFORMER = replace(
    NETWORK, nodes=(*NETWORK.nodes, Node("Н", "Н", 11)), branches=(*NETWORK.branches, TRANSFORMER)
)


def over(of, level):
    return Organ("over", of, values={"level": level})


def stage(function, organ, delay_s=0.0, **more):
    return Element(function, "X", organ, delay_s, **{"faults": PHASE_FAULTS} | more)


def card(branch, node, *elements, **more):
    return Protection(
        branch + node, BranchEnd(branch, node), elements, answering(elements), scheme="1", **more
    )


def found(own, *others, network=NETWORK):
    """What the trial says of the element X."""
    findings = try_protections(plan_on(network, [own, *others]), [own]).findings
    return " | ".join(each.what for each in findings if each.element and each.element.name == "X")


OVERCURRENT = Element(Function.OVERCURRENT, "МТЗ", over("I", 300), 1.0, faults=ALL_FAULTS)


def failure(pickup_a):
    return stage(Function.BREAKER_FAILURE, over("I", pickup_a), 0.3, trips=("adjacent",), ct_rated_a=600)


@pytest.mark.parametrize(
    ("pickup_a", "words"),
    [(11, "остаточный ток 12"), (13, ""), (240, ""), (400, "слабое КЗ"), (1200, "Не действует")],
)
def test_breaker_failure_lies_between_the_residual_current_and_the_weakest_trip(pickup_a, words):
    what = found(card("БВ", "Б", OVERCURRENT, failure(pickup_a)))
    assert words in what and bool(what) == bool(words)


EARTH_TRIP = Element(Function.EARTH_FAULT, "ОЗЗ", over("3I0", 5), 0.5)


@pytest.mark.parametrize(
    ("pickup_a", "load_a", "start", "words"),
    [
        (124, 500, "outside", ""),  # 0.3 × 500 / 1.2 = 125 A
        (126, 500, "outside", "от внешней защиты"),
        (126, 500, "earth", "от «ОЗЗ»"),
        (126, 500, "", ""),
        (74, 100, "outside", ""),  # 0.15 × 600 / 1.2 = 75 A
        (76, 100, "outside", "около 30"),
    ],
)
def test_breaker_failure_sees_a_light_load_if_a_trip_needs_no_fault_current(pickup_a, load_a, start, words):
    own = replace(failure(pickup_a), has_outside_start=start == "outside")
    what = found(card("БВ", "Б", OVERCURRENT, own, *[EARTH_TRIP] * (start == "earth"), load_a=load_a))
    assert words in what and bool(what) == bool(words)


def circle(reach_ohm):
    return Organ("circle", "phases", values={"reach_ohm": reach_ohm, "angle_deg": 70})


def under(level):
    return Organ("not", parts=(over("Uab", level),))


# At 100 A of load, two working currents at 0,9 U are 299 Ω, and one at 0,95 U is 631 Ω.
@pytest.mark.parametrize(
    ("sound", "spoilt", "words"),
    [
        *(
            (stage(function, organ(sound), 5), stage(function, organ(spoilt), 5), words)
            for function, organ, sound, spoilt, words in (
                (Function.OVERVOLTAGE, lambda v: over("Uab", v), 180_000, 190_000, "сбросе нагрузки"),
                (Function.OVERVOLTAGE, lambda v: over("Uab", v), 122_000, 119_000, "1,05 Uном"),
                (Function.UNDERVOLTAGE, under, 24_000, 22_000, "потере питания"),
                (Function.UNDERVOLTAGE, under, 102_000, 105_000, "0,9 Uном"),
                (Function.NEGATIVE_SEQUENCE, lambda a: over("I2", a), 7, 5, "несимметрии"),
                (Function.DISTANCE, circle, 620, 640, "самозапуске"),
            )
        ),
        (stage(Function.DISTANCE, circle(290), 0.5), stage(Function.DISTANCE, circle(310), 0.5), "при пуске"),
        (stage(Function.DISTANCE, circle(310), 0.7), stage(Function.DISTANCE, circle(310), 0.5), "при пуске"),
        (stage(Function.CUTOFF, over("I", 310)), stage(Function.CUTOFF, over("I", 290)), "намагничивания"),
        (
            stage(Function.OVERCURRENT, over("I", 200), 0.1, when=When.CLOSING),
            stage(Function.OVERCURRENT, over("I", 200), 0, when=When.CLOSING),
            "намагничивания",
        ),
        (
            stage(Function.EARTH_FAULT, over("3I0", 3), 1),
            stage(Function.EARTH_FAULT, over("3I0", 1), 1),
            "от собств",
        ),
        (
            stage(Function.EARTH_FAULT, over("3I0", 9)),
            stage(Function.EARTH_FAULT, over("3I0", 7)),
            "от броска",
        ),
    ],
)
def test_conditions_with_no_short_circuit(sound, spoilt, words):
    sound, spoilt = (
        found(card("БВ", "Б", OVERCURRENT, each, load_a=100, capacitive_a=2)) for each in (sound, spoilt)
    )
    assert words not in sound and words in spoilt


@pytest.mark.parametrize(
    ("pickup_a", "self_start", "trips"), [(255, 2.5, False), (245, 2.5, True), (245, 0, False)]
)
def test_bus_logic_rides_the_stated_self_start(pickup_a, self_start, trips):
    logic = stage(Function.BUS_LOGIC, over("I", pickup_a), 0.235)
    own = card("АБ", "Б", OVERCURRENT, logic, faces_bus=True, load_a=100, self_start=self_start)
    assert ("при самозапуске" in found(own)) == trips


@pytest.mark.parametrize(
    ("pickup_a", "delay_s", "false_a"), [(55, 0, 0), (48, 0, 51), (17, 1, 0), (14, 1, 15), (14, 2, 0)]
)
def test_an_earth_stage_rides_a_three_phase_fault_behind_a_transformer(pickup_a, delay_s, false_a):
    own = card("АБ", "А", stage(Function.ZERO_SEQUENCE, over("3I0", pickup_a), delay_s, faults=EARTH_FAULTS))
    below = replace(card("Т", "Б", replace(OVERCURRENT, delay_s=1.5)), scheme="")
    what = found(own, below, network=WITH_TRANSFORMER)
    assert (
        (f"небаланса ТТ {false_a}\u00a0А при токе КЗ 511" in what) if false_a else ("небаланса" not in what)
    )


@pytest.mark.parametrize(("pickup_a", "is_early"), [(600, False), (200, True)])
def test_an_earth_stage_waits_for_the_next_lines_through_a_great_resistance(pickup_a, is_early):
    """Through 10 Ω the next line's first stage sees every fault; through 250 Ω about 260 A flow."""

    def earth(name, pickup_a, delay_s):
        return Element(Function.ZERO_SEQUENCE, name, over("3I0", pickup_a), delay_s, faults=EARTH_FAULTS)

    below = replace(card("БВ", "Б", earth("I", 500, 0.1), earth("II", 100, 1.5)), scheme="")
    assert bool(found(card("АБ", "А", earth("X", pickup_a, 1.0)), below)) == is_early


@pytest.mark.parametrize(("last_a", "words"), [(900, ""), (1000, "1,15 при норме 1,2")])
def test_one_stage_of_those_that_share_a_duty_is_enough(last_a, words):
    """The least fault of the line draws 1150 A, which the first of the two stages does not see."""
    last = stage(Function.OVERCURRENT, over("I", last_a), 1.0, duty=Duty.SHARED, margin=1.2)
    own = card("БВ", "Б", replace(last, name="II", organ=over("I", 1500), delay_s=0.5), last)
    findings = try_protections(plan_on(NETWORK, [own]), [own]).findings
    assert [(each.element.name, each.what[-len(words) :]) for each in findings] == [("X", words)] * bool(
        words
    )


def differential(name, pickup, **restraint):
    values = {"pickup": pickup, "base_a": (50.0, 50 * 115 / 11), **restraint}
    organ = Organ("differential", "product", ("hv", "lv"), values)
    return Element(Function.DIFFERENTIAL, name, organ, trips=("hv", "lv"), faults=PHASE_FAULTS)


# The rated current is 50 A: 10,2 of them pass to the LV bus, and 44 come to the HV terminals.
@pytest.mark.parametrize(
    ("pickup", "words"), [(1.9, "сквозным током 511"), (2.2, ""), (29, ""), (31, "при токе 30 Iном")]
)
def test_a_high_set_lies_between_the_false_current_and_saturation(pickup, words):
    own = card("Т", "Б", differential("ДЗТ", 0.3, slope=0.5, knee=0.6), differential("X", pickup))
    what = found(own, network=WITH_TRANSFORMER)
    assert words in what and bool(what) == bool(words)


@pytest.mark.parametrize(("pickup", "words"), [(0.03, "небаланса"), (0.04, ""), (0.95, ""), (1.05, "витков")])
def test_a_restrained_stage_lies_between_the_unbalance_at_its_knee_and_a_turn_fault(pickup, words):
    own = card("Т", "Б", differential("X", pickup, slope=0.5, knee=0.6))
    what = found(own, network=WITH_TRANSFORMER)
    assert (words in what) if words else not ("небаланса" in what or "витков" in what)


def test_the_audit_asks_what_the_trial_asks():
    """An incomer backs up the lines of its bus: 1150 A at В is only 1,15 of its pickup."""
    backup = stage(Function.OVERCURRENT, over("I", 1000), 1.0, reserve_margin=1.2)
    own = card("АБ", "Б", backup, replace(failure(11), name="УРОВ"), faces_bus=True)
    plan = plan_on(NETWORK, [own])
    tried = {(each.flaw, each.element.name) for each in try_protections(plan, [own]).findings if each.element}
    audited = {(each.flaw, each.element) for each in audit(plan).findings}
    assert tried & audited >= {("insensitive", "X"), ("unselective", "УРОВ")}
