"""Each method, once with typed fault data and once with the network model: form, approval, both PDFs."""

import pytest
from playwright.sync_api import expect

from apps.cards import drafts, links
from apps.cards.models import Revision
from apps.cards.tasks import overrides_of
from apps.exchange.project_import import import_project
from tests import support
from tests.browser.actions import downloaded_text, enter_calculation, press


def first_of_each_kind():
    """From the smallest example, since all that precedes a calculation is calculated too."""
    found = {}
    alone = (name for name in support.EXAMPLES if name != "rural-feeder")  # that one is approved as a package
    for name in sorted(alone, key=lambda name: len(support.example(name).get("calculations", []))):
        for number, calculation in enumerate(support.example(name).get("calculations", [])):
            found.setdefault(
                f"{calculation['method']}-{calculation.get('fault_source', 'typed')}", (name, number)
            )
    return [pytest.param(*place, id=kind) for kind, place in found.items()]


@pytest.mark.tour
def test_a_tie_recloser_is_entered_in_its_form(visit, engineer):
    project = support.example("rural-feeder")
    calculation = project.pop("calculations")[-1]
    import_project(engineer, project)
    page = visit(engineer)
    enter_calculation(page, calculation)
    expect(page.get_by_text("Ток срабатывания обратной МТЗ").first).to_be_visible()


def approve_all_below(revision, engineer, reviewer):
    for calculation in links.below(revision):
        below = calculation.revisions.get()
        if below.is_draft:
            approve_all_below(below, engineer, reviewer)
            support.approve(below, engineer, reviewer)


@pytest.mark.tour
@pytest.mark.parametrize(("name", "number"), first_of_each_kind())
def test_from_the_form_to_approved_pdfs(visit, engineer, reviewer, pdf_engine, name, number):
    project = support.example(name)
    calculation = project["calculations"][number]
    project["calculations"] = project["calculations"][: number + 1]
    imported = support.fresh(import_project(engineer, project).revisions[-1])
    expected, overrides = imported.result, overrides_of(imported)
    justifications = {(row.role, row.key): row.text for row in imported.justifications.all()}
    approve_all_below(imported, engineer, reviewer)
    drafts.discard(engineer, imported)

    page = visit(engineer)
    enter_calculation(page, calculation)
    typed = Revision.objects.latest("pk")
    drafts.replace_decisions(engineer, typed, overrides, justifications)
    settings = [[row.secondary for row in card.rows] for card in support.fresh(typed).result.cards]
    assert settings == [[row.secondary for row in card.rows] for card in expected.cards]
    page.reload()
    press(page, "Отправить на проверку", "на проверке")

    page = visit(reviewer)
    page.goto(typed.get_absolute_url())
    press(page, "Утвердить", "утверждён")
    expect(page.locator("#state code")).not_to_be_empty()
    checksum = page.locator("#state code").inner_text()
    blank, note = downloaded_text(page, "Бланк (PDF)"), downloaded_text(page, "Записка (PDF)")
    assert checksum in blank and checksum in note
    assert expected.cards[0].terminal in blank and expected.source in note
    if calculation.get("fault_source") == "register":
        assert "модель сети по реестру" in note
