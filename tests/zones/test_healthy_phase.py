"""A directional stage, and a two-phase fault behind a star-delta transformer on its own bus."""

import cmath
import math
from decimal import Decimal

import pytest
from pytest import approx

from apps.calc.device import Override
from apps.cards.data import InputData
from apps.cards.trying.trial import tried
from apps.cards.worksheet import evaluate
from tests.zones.support import cards, failed, revisions, wrong

pytestmark = pytest.mark.django_db
LINE_OHM, LOAD_A = 3 * complex(0.25, 0.4), 120
TRANSFORMER_OHM = 0.08j * 35**2 / 10
FAR_SIDE_OHM = 6j + LINE_OHM


def project():
    found = wrong("two-sided-35kv")
    found["lines"][0] |= {"length_km": 3, "max_load_a": LOAD_A}
    plate = {"power_mva": 10, "u_hv_kv": 35, "u_lv_kv": 10.5, "uk_percent": 8, "vector_group": "Yd11"}
    found["transformers"] = [{"substation": "А", "name": "Т", "bus_hv": "А / 35", **plate}]
    found["bays"] = [{"substation": "А", "name": "Т", "bus": "А / 35", "transformer": "А / Т"}]
    stage = {"function": "overcurrent", "relay": "digital", "pickup_a": 330, "time_s": 1.5}
    found["protection_stages"] = [{"bay": "А / Т", "name": "МТЗ", **stage}]
    found["buses"].append({"substation": "А", "name": "10", "voltage_kv": 10})
    found["transformers"][0]["bus_lv"] = "А / 10"
    found["bays"].append({"substation": "А", "name": "Ввод", "bus": "А / 10", "transformer": "А / Т"})
    found["protection_stages"].append(
        {"bay": "А / Ввод", "name": "МТЗ", **stage, "pickup_a": 900, "time_s": 1.2}
    )
    found["calculations"] = found["calculations"][:1]
    found["calculations"][0]["tables"] = {}
    found["calculations"][0]["inputs"]["shots"] = 0
    return found


def forward_phases_a(own_ohm, load_a=0):
    """By symmetrical components: the currents of the phases that a 90° relay at 45° takes for forward."""
    emf_v, turn = 37_000 / math.sqrt(3), cmath.rect(1, math.radians(120))
    source_ohm = 1 / (1 / own_ohm + 1 / FAR_SIDE_OHM)
    positive_a = emf_v / (2 * (source_ohm + TRANSFORMER_OHM))
    negative_a = positive_a  # −I1 at the fault; the winding turns the two sequences 180° apart

    def phases(positive, negative):
        return [positive * turn**-n + negative * turn**n for n in range(3)]

    volts = phases(bus_v := emf_v - source_ohm * positive_a, -source_ohm * negative_a)
    load = cmath.rect(load_a, cmath.phase(bus_v) - math.radians(30))
    share = -source_ohm / FAR_SIDE_OHM  # counted from the bus into the line
    found = []
    for n, current in enumerate(phases(share * positive_a + load, share * negative_a)):
        polarising = 1j * (volts[(n + 1) % 3] - volts[(n + 2) % 3])
        found += [abs(current)] * (abs(math.degrees(cmath.phase(polarising / current)) - 45) < 90)
    return found


def test_the_trial_catches_a_pickup_that_is_set_by_the_load_alone():
    [healthy_a] = forward_phases_a(6j)
    by_load_a = 1.2 * 1.3 / 0.94 * LOAD_A
    assert by_load_a < healthy_a
    draft = revisions(project())["А"]

    def findings(pickup_a):
        overrides = {"A": {"oc_pickup": Override(Decimal(round(pickup_a)), "primary", "проба")}}
        card = tried(draft, evaluate(InputData.of(draft), overrides))[0].cards[0]
        return [check.name for check in card.trial_failures]

    assert "Излишнее срабатывание: МТЗ (КЗ: шины А, 10)" in findings(by_load_a)


def test_the_method_sets_the_stage_above_the_healthy_phase():
    draft = revisions(project())["А"]
    card = tried(draft, draft.result)[0].cards[0]
    [healthy_a] = forward_phases_a(1e9j, LOAD_A)  # with its own system out, the line carries it all
    assert card.row("oc_direction").primary == "предусмотрена"
    assert card.row("oc_pickup").primary == approx(1.15 * healthy_a, rel=0.02)
    assert failed(card) == []


@pytest.mark.parametrize(("behind_a", "half_a"), [(900, 450), (None, 1000), (0, None)])
def test_with_typed_currents_an_unknown_one_is_taken_as_for_a_fault_on_the_bus(behind_a, half_a):
    typed = project()
    faults = {"near_max_a": 5000, "far_max_a": 3000, "far_min_a": 2500, "back_max_a": 2000}
    faults |= {} if behind_a is None else {"back_behind_max_a": behind_a}
    typed["calculations"][0] |= {"fault_source": "typed", "faults": {"A": faults}}
    expected_a = 1.15 * (half_a + LOAD_A) if half_a else 1.2 * 1.3 / 0.94 * LOAD_A
    assert cards(typed)["А"].row("oc_pickup").primary == approx(expected_a, rel=0.03)


def test_a_resistive_line_turns_that_phase_out_of_the_relay_and_keeps_its_low_pickup():
    resistive = project()
    resistive["lines"][0] |= {"length_km": 12, "r1_ohm_per_km": 0.9, "max_load_a": 20}
    assert cards(resistive)["А"].row("oc_pickup").primary == approx(1.2 * 1.3 / 0.94 * 20, rel=0.1)
