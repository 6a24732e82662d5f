"""What menus declare: the built-in ones, and a department's own."""

import pytest

from apps.calc.menu import MENUS
from apps.cards.trying.trial import tried
from apps.exchange.errors import BadFile
from apps.simulation.declarations import element_problems
from tests.zones.support import Grid, revisions, three_phase_a, wire_ohm

STAGE = {"function": "overcurrent", "name": "I>", "delay": "time", "duty": "zone", "margin": 1.5}
ORGAN = {"kind": "over", "of": "I", "level": "pickup"}


@pytest.mark.parametrize("key", sorted(MENUS))
def test_a_built_in_menu_can_be_simulated_and_leaves_no_function_unmentioned(key):
    menu = MENUS[key]
    assert not list(element_problems(menu.elements))
    assert menu.elements or menu.untried


def with_own_terminal(pickup_a=200, **changes):
    rows = [
        {"key": "pickup", "name": "Ток", "unit": "А", "channel": "I"},
        {"key": "time", "name": "Время", "unit": "с"},
    ]
    menu = {"key": "own", "title": "Своё реле", "source": "РЭ", "groups": [{"title": "МТЗ", "rows": rows}]}
    grid = Grid().system("ЦП / 1С").line("Л", "ЦП / 1С", "РП / 1С", 10).bay("ЦП / 1С", "Л", line="Л")
    grid.add("terminal_types", **menu, elements=[STAGE | {"organ": ORGAN} | changes])
    grid.add("current_transformers", substation="ЦП", name="ТТ", primary_a=100, secondary_a=5)
    grid.add("terminals", substation="ЦП", name="Р", type="own", ct="ЦП / ТТ", bay="ЦП / Л")
    settings = {"A": {"pickup": {"primary": pickup_a}, "time": {"secondary": 0.5}}}
    inputs = {"terminal": "ЦП / Р", "calculated_in": "расчёт"}
    return grid.add(
        "calculations",
        method="any-terminal",
        title="Р",
        fault_source="register",
        inputs=inputs,
        overrides=settings,
    ).project


@pytest.mark.django_db
@pytest.mark.parametrize("pickup_a", [200, 600])
def test_a_departments_own_terminal_is_tried(pickup_a):
    revision = revisions(with_own_terminal(pickup_a))["Р"]
    card = tried(revision, revision.result)[0].cards[0]
    sensitivity = 3**0.5 / 2 * three_phase_a(10.5, 2j, wire_ohm(10)) / pickup_a
    expected = [pytest.approx(sensitivity, abs=0.005)] if sensitivity < 1.5 else []
    assert card.tried.elements == ["I>"]
    assert [check.value for check in card.checks if check.fails] == expected


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"organ": ORGAN | {"kind": "above"}}, "нет органа «above»"),
        ({"organ": ORGAN | {"of": "P"}}, "не измеряет «P»"),
        ({"organ": ORGAN | {"level": ["pickup"]}}, "список уставок"),
        ({"trips": ["everything"]}, "нет места «everything»"),
        ({"delay": "timer"}, "timer"),
        ({"delay": "__import__('os').getpid()"}, "__import__"),
    ],
)
def test_a_wrong_declaration_is_refused_with_its_cause(changes, named):
    with pytest.raises(BadFile, match=named):
        revisions(with_own_terminal(**changes))
