"""The example plant. Expected currents come from a separate nodal calculation of its 110 kV ring."""

from itertools import product
from math import hypot, sqrt

import numpy as np
import pytest
from django.db import transaction
from django.test import override_settings
from pytest import approx

from apps.cards import links
from apps.cards.models import Calculation
from apps.exchange.project_import import import_project
from apps.grid.models import Substation
from apps.studies.required.survey import survey
from tests import support
from tests.transformer.support import fault

pytestmark = pytest.mark.django_db

PLANT, SUPPLY, SMELTER = range(3)
RING = [
    (PLANT, SUPPLY, 26 * complex(0.118, 0.435)),
    (PLANT, SMELTER, 18 * complex(0.204, 0.42)),
    (PLANT, SMELTER, 18 * complex(0.204, 0.42)),
    (SUPPLY, SMELTER, 32 * complex(0.118, 0.435)),
]
GENERATOR_EMF_PU = hypot(1 + 0.153 * 0.6, 0.153 * 0.8)  # at rated load
FEEDER = "ТЭЦ: фидер 1 на РП Прокатный цех"
LINE = "ТЭЦ: резервные защиты ВЛ 110 кВ на ГПП-3"
BLOCK, GENERATOR = "ТЭЦ: блочный трансформатор Т-3", "ТЭЦ: генератор ТГ-3"
CLOSE = 0.005  # the separate calculation leaves out the lines' capacitance


def transformer_ohm(power_mva, losses_kw, at_kv):
    resistance = losses_kw / 1000 / power_mva
    return complex(resistance, sqrt(0.105**2 - resistance**2)) * at_kv**2 / power_mva


def plant_bus(system_ohm=(5, 9), generator=True, line_out=None):
    """The phase EMF and the impedance seen from the plant's 110 kV bus."""
    sources = [(node, 115_000, 1j * ohm) for node, ohm in zip((SUPPLY, SMELTER), system_ohm, strict=True)]
    if generator:
        block_ohm = 0.153j * 121**2 / 50 + transformer_ohm(63, 245, 121)
        sources.append((PLANT, 121_000 * GENERATOR_EMF_PU, block_ohm))
    admittance, injected = np.zeros((3, 3), complex), np.zeros(3, complex)
    for node, emf_v, ohm in sources:
        admittance[node, node] += 1 / ohm
        injected[node] += emf_v / sqrt(3) / ohm
    for number, (one, other, ohm) in enumerate(RING):
        if number != line_out:
            admittance[np.ix_([one, other], [one, other])] += np.array([[1, -1], [-1, 1]]) / ohm
    impedance = np.linalg.inv(admittance)
    return (impedance @ injected)[PLANT], impedance[PLANT, PLANT]


def behind_step_down_a(source, tap_kv, cable_ohm=0):
    """A three-phase fault at 6 kV, in amperes of that side."""
    (emf_v, ohm), turns = source, tap_kv / 6.6
    return abs(emf_v / turns / ((ohm + transformer_ohm(16, 85, tap_kv)) / turns**2 + cable_ohm))


@pytest.fixture(scope="module")
def calculated(django_db_setup, django_db_blocker):
    """Each calculation's result by title, in the order in which one action takes them; and the survey."""
    with django_db_blocker.unblock(), override_settings(TRIES_CARDS=True), transaction.atomic():
        with support.queued_tasks():
            import_project(None, support.example("power-plant"))
        ordered = links.at_substation(Substation.objects.get(name="ТЭЦ Комбината"))
        calculations = [Calculation.objects.get(pk=pk) for pk in ordered]
        results = {each.title: each.revisions.get().result for each in calculations}
        surveyed = survey(Substation.objects.get(name="ТЭЦ Комбината"))
        transaction.set_rollback(True)
    return results, {each.title: [finding.rule.title for finding in each.missing] for each in surveyed}


@pytest.fixture
def plant(calculated):
    return calculated[0]


def test_no_required_protection_is_missing(calculated):
    missing = calculated[1]
    assert len(missing) == 16 and {title: lack for title, lack in missing.items() if lack} == {}


def setting(plant, title, key):
    return plant[title].cards[0].row(key).primary


def test_every_card_holds_and_no_current_neighbour_or_breaker_time_is_typed(plant):
    calculations = support.example("power-plant")["calculations"]
    assert [each["title"] for each in calculations if {"faults", "justifications", "tables"} & {*each}] == []
    assert [
        key for each in calculations for key in each["inputs"] if key.startswith(("opening", "closing"))
    ] == []
    assert {title: result.holds for title, result in plant.items()} == {
        each["title"]: True for each in calculations
    }


def test_one_action_takes_each_chain_from_the_bottom(plant):
    order = list(plant)
    for chain in (
        [FEEDER, "ТЭЦ: СВ 6 кВ", "ТЭЦ: ввод 2 секции 6 кВ", "ТЭЦ: трансформатор Т-2"],
        ["ГПП-3: резервные защиты ВЛ 110 кВ на ГПП-7", LINE, "ТЭЦ: АУВ ВЛ 110 кВ на ГПП-3"],
        [BLOCK, GENERATOR],
    ):
        assert sorted(chain, key=order.index) == chain


def test_the_feeders_cutoff_clears_the_greatest_fault_at_its_end(plant):
    cable_ohm = 2.2 * complex(0.129, 0.071)
    greatest_a = behind_step_down_a(plant_bus(), 115 * 0.84, cable_ohm)
    assert fault(plant[FEEDER], "far_max_a").value == approx(greatest_a, rel=CLOSE)
    assert setting(plant, FEEDER, "cutoff_pickup") == approx(1.2 * greatest_a, rel=CLOSE)


def least_at_6_kv_a(cable_ohm=0):
    outages = [{"generator": False}, *({"line_out": number} for number in range(len(RING)))]
    return min(
        behind_step_down_a(plant_bus(systems, **outage), 115 * 1.16, cable_ohm)
        for systems, outage in product(product((5, 8), (9, 14)), outages)
    )


def test_the_6_kv_bays_allow_for_outages_at_110_kv(plant):
    for title in ("ТЭЦ: СВ 6 кВ", "ТЭЦ: ввод 1 секции 6 кВ"):
        assert fault(plant[title], "bus_min_a").value == approx(least_at_6_kv_a(), rel=CLOSE)
    far_a = least_at_6_kv_a(2.2 * complex(0.129, 0.071))
    assert fault(plant[FEEDER], "far_min_a").value == approx(far_a, rel=CLOSE)


def test_the_transformer_sees_the_weakest_regime_and_the_highest_tap(plant):
    least_a = least_at_6_kv_a()
    result = plant["ТЭЦ: трансформатор Т-1"]
    assert fault(result, "hv_min_at_lv_a").value == approx(least_a * 6.6 / (115 * 1.16), rel=CLOSE)


def test_faults_at_110_kv(plant):
    emf_v, ohm = plant_bus()
    assert fault(plant[LINE], "near_current_max_a").value == approx(abs(emf_v / ohm), rel=CLOSE)
    far_a = abs(emf_v / (ohm + 14 * complex(0.118, 0.435)))
    assert setting(plant, LINE, "cutoff_current") == approx(1.2 * far_a, rel=CLOSE)


def test_faults_at_the_generators_terminals(plant):
    own_a = GENERATOR_EMF_PU / 0.153 * 50_000 / (sqrt(3) * 6.3)
    assert fault(plant[GENERATOR], "terminal_max_a").value == approx(own_a, rel=CLOSE)
    emf_v, ohm = plant_bus(generator=False)
    system_a = abs(emf_v / (ohm + transformer_ohm(63, 245, 121)))
    assert fault(plant[BLOCK], "through_hv_a").value == approx(system_a, rel=CLOSE)


@pytest.mark.parametrize("section", [1, 2])
def test_the_6_kv_chain_is_graded(plant, section):
    """The times of the first three are the thesis's. The transformer's step is 0.4 s."""
    bays = [FEEDER, "ТЭЦ: СВ 6 кВ", f"ТЭЦ: ввод {section} секции 6 кВ"]
    transformer = f"ТЭЦ: трансформатор Т-{section}"
    assert [setting(plant, title, "oc_delay") for title in bays] == [0.8, 1.1, 1.4]
    assert setting(plant, transformer, "delay_hv") == 1.8
    pickups_a = [1.2 * 1.6 / 0.94 * load_a for load_a in (290, 440, 840)]
    rounded_a = [594, 899, 1740]  # the next values of three digits that their CTs can give
    assert all(exact < each < 1.02 * exact for exact, each in zip(pickups_a, rounded_a, strict=True))
    assert [setting(plant, title, "oc_pickup") for title in bays] == rounded_a
    needed_a = 1.1 * 2 / sqrt(3) * 6.6 / (115 * 0.84) * rounded_a[2]
    assert needed_a < setting(plant, transformer, "pickup_hv") == 153 < 1.02 * needed_a


def test_the_block_waits_for_the_lines(plant):
    """1.5 s at the far transformer, then two steps of 0.5 s along the lines."""
    assert setting(plant, LINE, "zone_delay_3") == 2.5
    assert setting(plant, BLOCK, "delay_hv") == 2.5 + 0.4
    # Two circuits share an earth fault at their far bus, so the block carries twice the current of each.
    assert setting(plant, BLOCK, "earth_pickup_hv") == approx(1.1 * 2 * 200)
    assert setting(plant, GENERATOR, "oc_time") == approx(2.5 + 0.4 + 0.3)
