"""The studies of the example plant, which take everything from the register."""

import cmath
import math

import pytest
from django.db import transaction

from apps.cards.models import Revision
from apps.exchange.project_import import import_project
from apps.grid.models import Line, PowerSystem, Substation
from apps.studies import currents, tasks
from tests.studies.support import study_of
from tests.support import approve, example, fresh, step

pytestmark = pytest.mark.django_db
LINE = "ВЛ 110 кВ ТЭЦ – Плавильная № 1"


@pytest.fixture(scope="module", autouse=True)
def _plant(django_db_setup, django_db_blocker):
    project = example("power-plant")
    project["calculations"] = [each for each in project["calculations"] if each["inputs"].get("line") == LINE]
    with django_db_blocker.unblock(), transaction.atomic():
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(transaction, "on_commit", lambda function, **kwargs: function())
            import_project(None, project)
        yield
        transaction.set_rollback(True)


def test_the_load_flow_balances_power():
    result, project = tasks.evaluate(study_of("load-flows")), example("power-plant")
    assert result.holds
    for regime, level in (("maximum", "max"), ("minimum", "min")):
        figures = result.figures[regime]
        balance = {key: complex(*each.values()) for key, each in figures["balance"].items()}
        load, generated = (
            sum(complex(row[f"p_{level}_mw"], row[f"q_{level}_mvar"]) for row in project[section])
            for section in ("loads", "dispatches")
        )
        assert generated + balance["systems"] == pytest.approx(load + balance["losses"], abs=1e-5)
        assert balance["imbalance"] == pytest.approx(0, abs=1e-5)
        # Roughly, since each is given at its more loaded end: I²R and the transformers' load losses.
        lost_mw = sum(
            3e-6 * figures["lines"][row["name"]]["current_a"] ** 2 * row["r1_ohm_per_km"] * row["length_km"]
            for row in project["lines"]
        ) + sum(
            row.get("load_losses_kw", 0) / 1e7 * found["loading_percent"] ** 2
            for row in project["transformers"]
            if (found := figures["transformers"].get(f"{row['substation']} / {row['name']}"))
        )
        assert balance["losses"].real == pytest.approx(lost_mw, rel=0.08)


def test_an_accepted_working_current_reaches_the_method(engineer):
    run, line, draft = (
        tasks.start(engineer, study_of("load-flows")),
        Line.objects.get(name=LINE),
        Revision.objects.get(),
    )
    offered_a = run.outcome.figures["working_currents"][LINE]
    assert offered_a != line.max_load_a
    currents.accept(engineer, run, [line.pk])
    assert [e.value for e in fresh(draft).result.of_kind("given") if e.symbol == "I_раб.макс"] == [offered_a]


def test_stability_is_referred_to_the_base_and_compared_with_the_approved_protection(
    engineer, reviewer, unprinted
):
    study = study_of("stability-studies")
    first = tasks.evaluate(study)
    x_d, x_t, x_l, u = 2.648 * 1000 / 50, 0.105 * 1000 / 63, 0.42 * 18 * 1000 / 115**2, 110 / 115
    symbols = ("x_dГ", "x′_dГ", "x_Т1", "x_Л", "U_С", "P_0", "Q_0", "x′_С", "T_J1")
    expected = (x_d, 5.2, x_t, x_l, u, 0.04, 0.03, 14 * 1000 / 115**2, 0.4)
    assert [step(first.result, symbol) for symbol in symbols] == pytest.approx(expected)
    emf = u + 1j * (x_d + x_t + x_l / 2) * (0.04 - 0.03j) / u
    assert first.figures["load_angle"] == pytest.approx(math.degrees(cmath.phase(emf)))
    # Until the differential protection is approved, the plant's end has only the zones typed on its bay.
    assert first.figures["clearing_time"] == pytest.approx(0.5 + 0.045 + 0.06)
    assert [check.key for check in first.checks if not check.passed] == ["clearing"]
    assert sum("до его утверждения" in text for text in first.result.warnings) == 2  # once for each end
    assert any("На «ТЭЦ Комбината» не учтена" in text for text in first.result.warnings)

    project = example("power-plant")
    calculation = next(each for each in project["calculations"] if each["inputs"].get("line") == LINE)
    calculation.setdefault("overrides", {}).setdefault("B", {})["dt1"] = {
        "secondary": 0.15,
        "reason": "Канал.",
    }
    approve(
        fresh(import_project(engineer, project | {"calculations": [calculation]}, True).revisions[0]),
        engineer,
        reviewer,
    )
    second = tasks.evaluate(study)
    assert second.holds and second.figures["clearing_time"] == pytest.approx(0.15 + 0.045 + 0.06)
    assert not any("до его утверждения" in text for text in second.result.warnings)


def test_with_no_protection_of_the_line_the_time_is_not_passed_as_checked():
    study = study_of("stability-studies")
    study.line = Line.objects.get(name="ВЛ 110 кВ ТЭЦ – Плавильная № 2")
    result = tasks.evaluate(study)
    assert "clearing" not in [check.key for check in result.checks]
    assert any("не проверено" in text for text in result.result.warnings)


def test_a_tie_stronger_than_the_registers_is_pointed_out():
    study = study_of("stability-studies")

    def doubts():
        return [text for text in tasks.evaluate(study).result.warnings if "завышен" in text]

    assert doubts() == []
    Line.objects.filter(name="ВЛ 110 кВ ТЭЦ – Плавильная № 2").update(in_service=False)
    assert len(doubts()) == 1
    study.line = Line.objects.get(name="ВЛ 110 кВ ТЭЦ – Опорная")
    circuits, system = doubts()
    assert "цепей: 2" in circuits and "их 1" in circuits and "не на приёмном конце" in system
    study.system, study.circuits = PowerSystem.objects.get(substation__name="ПС Опорная"), 1
    assert doubts() == []


def test_the_substations_page_shows_what_is_missing(client, viewer):
    client.force_login(viewer)
    page = client.get(Substation.objects.get(name="ТЭЦ Комбината").get_absolute_url()).text
    assert "дифференциальная защита шин <small>(ПУЭ, п. 3.2.119)</small>" in page
