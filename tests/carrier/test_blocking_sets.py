"""Sets on taps, weak ends and the taps of ШЭ2710. Expected values are worked out here."""

import math

import pytest
from pytest import approx

from apps.exchange.errors import BadFile
from tests.carrier.support import PLAIN, Project, check, failed, limits, value
from tests.simulation.lines import Line, failures, findings

pytestmark = pytest.mark.django_db
TERMINALS = ["she2607-081", "she2607-031"]


def tapped(terminal):
    line = Line(terminal, 220, 90, 500, 600, (15, 18, 20, 24), (16, 20, 22, 26))
    line.tap_with_bus(25, 63, 200, count=3, is_earthed=False)
    return line


def test_three_transformers_on_a_tap_work_in_parallel():
    result = tapped("she2607-081").tried()
    assert limits(result, "x_tap")[0] == approx(0.85 * (27 * 0.42 + 0.105 * 230**2 / 63 / 3))
    assert "tap_reach" in failures(result)


@pytest.mark.parametrize("terminal", TERMINALS)
def test_a_set_on_the_tap_blocks_for_what_the_ends_now_reach(terminal):
    line = tapped(terminal)
    line.set_on_tap(200)
    result = line.tried()
    assert result.holds and value(result, "x_trip") == approx(2 * 90 * 0.42, abs=0.05)
    assert value(result, "i2_block") > value(result, "i2_block", "C") == 0.5 * 200  # the top of its range
    assert [value(result, key, "C") for key in ("key_protection", "key_breaker_failure")] == [
        "сигнал",
        "вывод",
    ]
    if terminal == "she2607-031":
        assert limits(result, "x_block", "C")[0] == approx(2 * (2 * 90 - 27) * 0.42, abs=0.1)
        # U2от is carried 45 km along the line, and the set stands at 27 km; A's system is 15 Ω at the least.
        at_set_v = value(result, "u2_trip") * (15 + 27 * 0.42) / (15 + 45 * 0.42)
        ratio = at_set_v / value(result, "u2_block", "C")
        assert check(result, "blocking_voltage", "C").value == approx(ratio, rel=0.02)
    line.force("C", key_protection="вывод")
    assert any(name.startswith("Излишнее срабатывание") for name in findings(line.tried()))


def test_a_terminal_on_a_tap_needs_its_row():
    line = tapped("she2607-081")
    line.set_on_tap(300)
    del line.calculation["tables"]
    with pytest.raises(BadFile, match="укажите вид комплекта"):
        line.tried()


def radial(terminal):
    line = Line(terminal, 220, 60, 400, 600, (9, 10, 14, 16), None)
    line.transformer("B", 63)
    line.inputs["weak_end"] = "B"
    return line


@pytest.mark.parametrize("terminal", TERMINALS)
def test_an_end_with_no_supply_only_blocks(terminal):
    line = radial(terminal)
    result = line.tried()
    assert result.holds and value(result, "key_protection", "B") == "сигнал"
    line.force("B", key_protection="вывод")
    assert any(name.startswith("Излишнее срабатывание") for name in findings(line.tried()))


def test_a_weak_source_must_not_start_its_transmitter_and_needs_a_protection_of_its_own():
    line = radial("she2607-081")
    line.system("B", "С", (900, 900, 1200, 1200))
    result, feed_a = line.tried(), 230_000 / math.sqrt(3) / 900
    assert limits(result, "di1_block")[0] == approx(1.2 * (400 + feed_a), rel=0.002)
    silent = check(result, "weak_end_silent", "B")
    assert silent.passed and silent.value == approx(value(result, "di2_block") / (feed_a / 2), rel=0.002)
    assert not findings(result) and "КЗ не отключается" in findings(result, "B")
    line.add("bays", substation="B", name="Л1", bus="B / Ш", line="Л1")
    stage = {"bay": "B / Л1", "name": "МТЗ", "function": "overcurrent", "relay": "digital"}
    line.add("protection_stages", **stage, direction="forward", pickup_a=30, time_s=0.5)
    assert "КЗ не отключается" not in findings(line.tried(), "B")


def test_a_weak_end_is_asked_for_its_infeed_alone():
    project = Project(PLAIN)
    project.inputs["weak_end"] = "B"
    del project.faults["B"]
    assert project.refusal().count("Укажите значение") == 1
    project.faults["B"] = {"weak_feed_max_a": 0}
    assert project.calculate().holds
    project.faults["B"] = {"weak_feed_max_a": 400}
    assert failed(project.calculate(), "B") == {"weak_end_silent"}
    project.inputs["weak_end"] = "C"
    assert "нет такого конца" in project.refusal()


def extra_high(terminal, mva, load_a):
    line = Line(terminal, 330, 80, 600, 1000, (14, 12, 20, 18), (16, 14, 24, 20))
    line.tap_with_bus(30, mva, load_a)
    return line


def test_the_starters_of_581_are_set_above_a_fault_behind_a_small_tap():
    result = extra_high("she2710-581", 32, 50).tried()
    through_a = 340_000 / math.sqrt(3) / (14 + 32 * 0.32 + 0.105 * 340**2 / 32)
    assert limits(result, "i2_trip")[1] == approx(1.3 * through_a / 2, rel=0.02)  # less the charging current
    assert limits(result, "il_trip")[1] == approx(1.3 * math.sqrt(3) * (through_a + 600), rel=0.02)
    # With its own system out, A has the U2 of the tap, which B feeds.
    at_tap_v = 340_000 / math.sqrt(3) / 2 * (24 + 50 * 0.32) / (24 + 52 * 0.32 + 0.105 * 340**2 / 32)
    assert limits(result, "u2_trip")[1] == approx(1.3 * (at_tap_v + through_a / 2 * 40 * 0.32), rel=0.03)
    assert result.holds


def test_a_large_tap_needs_a_set():
    line = extra_high("she2710-581", 250, 300)
    assert "отдельный комплект" in check(line.tried(), "i2_sensitivity").advice
    line.set_on_tap(500)
    result = line.tried()
    assert result.holds and value(result, "u2_start", "C") == "выведен"
    line.calculation["tables"]["tap_sets"][0]["kind"] = "partial"
    with pytest.raises(BadFile, match="нужен отдельный комплект"):
        line.tried()


def test_a_taps_transformer_defeats_single_pole_reclosing():
    assert "arc_not_fed" in failures(extra_high("she2710-582", 32, 50).tried())
