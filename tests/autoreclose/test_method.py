"""Expected values are the standard's, or are worked out here."""

import math

import pytest
from pytest import approx

from apps.calc.result import Status
from apps.exchange.errors import BadFile
from apps.protection.autoreclose.method import MENU
from tests.support import bounds, calculate, check, example, step

pytestmark = pytest.mark.django_db
CHARGING_A = 500_000 / math.sqrt(3) * 3.64e-6 * 312


@pytest.fixture
def project():
    project = example("autoreclose-500")
    del project["calculations"][1:]
    return project


@pytest.fixture
def inputs(project):
    return project["calculations"][0]["inputs"]


def secondary(card, *keys):
    return [card.row(key).secondary for key in keys]


def at_voltage(project, voltage_kv):
    del project["systems"], project["calculations"][0]["faults"]
    for bus in project["buses"]:
        bus["voltage_kv"] = voltage_kv
    for vt in project["voltage_transformers"]:
        vt["primary_kv"] = voltage_kv


def test_the_example(project):
    result = calculate(project)
    first, second = result.cards
    assert result.holds

    assert step(result, "δ_расч") == approx(75.6)  # the standard's figures
    assert secondary(first, "sync_angle", "sync_slip", "sync_voltage", "sync_delay") == [75, 0.4, 20, 0.2]
    assert step(result, "δ_ВКЛ") == approx(-75 + 0.4 * 360 * 0.1)
    assert secondary(first, "u1_1", "u1_2", "ready_reset_time") == [45, 45, 60]
    assert step(result, "U_U1.1.Э1") == approx(75 * 5000)
    assert second.row("sync_angle").secondary == math.floor(90 - 0.4 * 360 * 0.08)

    assert first.row("dead_delay_1").secondary == approx(0.8 + 0.3 - 0.1 + 0.4)
    assert list(bounds(result, first.row("dead_delay_2")).values()) == approx([0.3 - 0.1 + 0.2, 0.5])
    assert first.row("dead_delay_2").secondary == 0.5
    assert secondary(first, "u2_1", "u0_1") == approx([1.2 * 5.5, 20])
    assert first.row("u0_1").primary == approx(20 * 500_000 / 173.2)
    assert [card.row("ready_time").secondary for card in result.cards] == [30, 20]
    assert step(result, "t_разр.УТАПВ") == approx(0.5 + 0.1 + 0.2 + 0.08)

    assert first.row("failure_current").secondary == math.ceil(1.2 / 0.9 * CHARGING_A / 2 / 2) / 1000
    assert secondary(first, "compensation_1") == [0.5]
    assert secondary(first, "failure_delay_a", "failure_delay_c") == [0.22, 0.22]  # 0.06 + 0.03 + 0.025 + 0.1
    assert secondary(first, "pole_delay", "open_phase_delay_1", "pole_unblock") == approx([0.2, 0.36, 1.8])
    assert list(bounds(result, first.row("open_phase_current")).values()) == approx([1.2 / 0.9 * 0.05 * 1450])
    assert secondary(second, "susceptance_1", "susceptance_2") == approx([3.64 * 312, 3.64 * 146])
    assert check(first, "u2_sensitivity").value == approx(54_000 / (6.6 * 5000))
    assert check(first, "u0_sensitivity").value == approx(270_000 / (20 * 500_000 / 173.2))
    assert check(first, "failure_sensitivity").value == approx(890 / 220)

    assert secondary(first, "fast", "dead_1", "dead_2") == ["предусмотрено"] * 3
    assert secondary(second, "fast", "dead_1", "dead_2") == ["не предусмотрено"] * 3


def test_a_5_a_input_holds_the_same_primary_currents(project):
    for ct in project["current_transformers"]:
        ct["secondary_a"] = 5
    result = calculate(project)
    row = result.cards[0].row("failure_current")
    assert result.holds and row.secondary == approx(1.2 / 0.9 * CHARGING_A / 2 / 400, abs=0.01)
    assert any("впятеро" in text for text in result.warnings)


@pytest.mark.parametrize(
    ("share", "mvar", "left_a"),
    [
        (0, 180, CHARGING_A),  # a reactor may be switched off
        (0.8, 0, 0.8 * CHARGING_A),  # the breaker is open, and the line is live
        (0.5, 400, 400_000 / 500 / math.sqrt(3) - CHARGING_A / 2),
    ],
)
def test_breaker_failure_ignores_what_compensation_and_reactors_leave(project, share, mvar, left_a):
    line = project["lines"][0]
    reactor = {"substation": "ПС Кедровая", "name": "Р", "bus": line["bus_from"], "line": line["name"]}
    project["shunt_reactors"] = [reactor | {"power_mvar": mvar, "voltage_kv": 500}] * bool(mvar)
    project["calculations"][0]["overrides"] = {"A": {"compensation_1": {"primary": share, "reason": "проба"}}}
    result = calculate(project)
    floor = bounds(result, result.cards[0].row("failure_current"))["отстройка от ёмкостного тока"]
    assert floor == approx(1.2 / 0.9 * left_a, rel=0.005)


def test_the_menu_has_every_row_of_the_appendix():
    assert [len(group.rows) for group in MENU.groups] == [14, 15, 19, 4]
    assert [row.id for row in MENU.groups[2].rows[2:13]] == [f"XB{n:02}" for n in range(3, 14)]  # 10.1, 10.2


@pytest.mark.parametrize(
    ("voltage_kv", "length_km", "formula_s", "table_s"),
    [
        (330, 100, 0.3, 0.3),
        (330, 100.1, 0.3, 0.4),
        (500, 100, 0.4, 0.4),
        (500, 100.1, 0.4, 0.5),
        (750, 100, 0.45, 0.5),
        (750, 100.1, 0.45, 0.6),
        (1150, 100, 0.5, 0.6),
        (1150, 100.1, 0.5, 0.7),
    ],
)
def test_table_10_2(project, voltage_kv, length_km, formula_s, table_s):
    at_voltage(project, voltage_kv)
    project["lines"][0]["length_km"] = length_km
    result = calculate(project)
    assert bounds(result, result.cards[0].row("fast_delay"))["деионизация среды в месте КЗ"] == approx(
        formula_s
    )
    assert secondary(result.cards[0], "fast_delay", "dead_delay_2") == [table_s, table_s]


def test_a_fast_breaker_waits_longer_than_the_table(project, inputs):
    project["lines"][0]["length_km"] = 80
    inputs["closing_s_a"] = 0.04
    result = calculate(project)
    assert result.cards[0].row("fast_delay").secondary == approx(0.3 - 0.04 + 0.2)
    assert any("вне диапазона таблицы 10-1" in text for text in result.warnings)


def test_another_voltage_takes_a_typed_deionisation_time(project, inputs):
    at_voltage(project, 400)
    with pytest.raises(BadFile, match="только для 330, 500, 750 и 1150"):
        calculate(project)
    inputs["deionisation_s"] = 0.25
    result = calculate(project)
    assert result.cards[0].row("fast_delay").secondary == approx(0.25 - 0.1 + 0.2)
    assert any("не охватывают это напряжение" in text for text in result.warnings)


def test_the_line_may_be_the_second_object_and_the_other_has_its_own_vt(project, inputs):
    project["voltage_transformers"].append(
        {"substation": "ПС Кедровая", "name": "ТН 10 кВ АТ", "primary_kv": 10}
    )
    inputs |= {"line_side_a": 2, "other_vt_a": "ПС Кедровая / ТН 10 кВ АТ", "phase_shift_deg_a": -30}
    inputs |= {"queue_a": 3, "fast_mode": "no_symmetry", "carrier_permit": True}
    card = calculate(project).cards[0]
    assert secondary(card, "dead_delay_1", "dead_delay_2", "phase_shift", "sync_delay") == [0.5, 1.4, -30, 1]
    assert secondary(card, "object_1", "object_2", "fast_check_2") == [
        "шины или АТ",
        "линия",
        "от отсутствия СН",
    ]
    assert secondary(card, "dead_carrier_1", "dead_carrier_2") == ["не предусмотрен", "предусмотрен"]
    assert [card.row(key).primary for key in ("u1_1", "u1_2")] == [4500, 225_000]


def test_a_breaker_may_test_its_other_line(project, inputs):
    inputs |= {"tests_other_b": True, "other_far_zone_s_b": 0.5}
    result = calculate(project)
    assert result.cards[1].row("dead_delay_2").secondary == approx(0.5 + 0.3 - 0.08 + 0.4)
    assert any("накладка УТАПВ общая" in text for text in result.warnings)


def test_the_angle_follows_the_accepted_slip_and_the_second_end_must_check_it(project):
    project["calculations"][0]["overrides"] = {
        "A": {"sync_slip": {"secondary": 0.2, "reason": "по режиму"}},
        "B": {"dead_1": {"option": "предусмотрено", "reason": "проба"}},
    }
    first, second = calculate(project).cards
    assert first.row("sync_angle").secondary == math.floor(90 - 0.2 * 360 * 0.1)
    assert check(second, "closes_in_synchronism").fails
    assert second.row("dead_delay_1").status == Status.MISSING


@pytest.mark.parametrize(
    ("switch", "tests_other", "fails"),
    [("fast", False, True), ("fast", True, False), ("fast_unchecked_1", True, True)],
)
def test_the_second_end_may_not_close_the_line_by_fast_reclosing(project, inputs, switch, tests_other, fails):
    inputs |= {"tests_other_b": tests_other, "other_far_zone_s_b": 0.5}
    project["calculations"][0]["overrides"] = {"B": {switch: {"option": "предусмотрено", "reason": "проба"}}}
    assert check(calculate(project).cards[1], "closes_in_synchronism").fails == fails


def test_blocking_on_a_close_fault_is_said_to_leave_the_line_open(project, inputs):
    inputs["block_on_close_fault"] = True
    assert sum("останется отключённой" in text for text in calculate(project).warnings) == 1


def test_what_the_terminal_cannot_hold_is_a_conflict(project, inputs):
    inputs |= {"u2_unbalance_v": 9, "ready_s_a": 200}
    card = calculate(project).cards[0]
    assert [card.row(key).status for key in ("u2_1", "ready_time")] == [Status.CONFLICT] * 2


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"terminal_a": None, "terminal_b": None}, "хотя бы на одном конце"),
        ({"terminal_a": "ПС Порожская / АУВ В-1"}, "на подстанции «ПС Кедровая»"),
        ({"other_line_a": "ВЛ 500 кВ Таёжная – Порожская"}, "не подходит к этому"),
    ],
)
def test_contradictions_are_refused(project, inputs, change, message):
    inputs |= change
    with pytest.raises(BadFile, match=message):
        calculate(project)


def test_a_tested_line_needs_the_time_of_its_far_end(project, inputs):
    inputs |= {"far_zone_s_a": None, "tests_other_b": True}
    first, second = calculate(project).cards
    for card, row, station in (
        (first, "dead_delay_1", "ПС Таёжная"),
        (second, "dead_delay_2", "ПС Порожская"),
    ):
        assert card.row(row).status == Status.MISSING
        assert [each.name.endswith(f"на {station}»") for each in card.checks if each.fails] == [True]


def test_voltages_on_the_open_line_come_from_the_network():
    """End A of the second line is open; the system at the other end feeds a fault next to it."""
    project = example("autoreclose-500")
    del project["calculations"][0]
    project["systems"][1] |= {"x1_min_ohm": 32, "x0_min_ohm": 28}
    project["lines"][1] |= {"b1_us_per_km": 0, "b0_us_per_km": 0}
    result = calculate(project)
    found = {entry.source: entry.value for entry in result.of_kind("fault")}
    z1, z0 = complex(1.5, 32) + 146 * complex(0.02, 0.304), complex(2, 28) + 146 * complex(0.19, 0.98)
    phase_kv = 515 / math.sqrt(3)
    assert found["fault:A:u2_min_kv"] == approx(phase_kv * abs(z1 / (2 * z1 + z0)), rel=1e-3)
    z1, z0 = complex(1.5, 32), complex(2, 28)  # 3U0 is least for a fault at the source's bus
    assert found["fault:A:u0_min_kv"] == approx(3 * phase_kv * abs(z0 / (2 * z1 + z0)), rel=1e-3)
