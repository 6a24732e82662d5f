"""Steps that take seconds say so and are not started twice; nor does a step drop typed data unasked."""

from playwright.sync_api import expect

from apps.cards import workflow
from apps.cards.models import Revision, RunState
from tests import support


def test_approval_says_that_it_works_and_ignores_a_second_press(visit, engineer, reviewer, draft):
    workflow.submit(engineer, draft)
    page = visit(reviewer)
    page.goto(draft.get_absolute_url())
    # Notes whether the page let each press through, and keeps the browser on the page.
    page.evaluate("""() => {
        window.sent = [];
        addEventListener("submit", (event) => {
            sent.push(!event.defaultPrevented);
            event.preventDefault();
        });
    }""")
    approve = page.get_by_role("button", name="Утвердить")
    approve.click()
    expect(page.locator("#waiting")).to_contain_text("Идёт утверждение")
    expect(approve).to_be_disabled()
    approve.click(force=True)
    assert page.evaluate("sent") == [True, False]


def test_a_download_says_that_it_works_until_the_file_comes(visit, engineer, draft):
    page, held = visit(engineer), []
    page.goto(f"/revisions/{draft.pk}/files/")
    page.route("**/blank.docx", lambda route: held.append(route))
    link = page.get_by_role("link", name="Word").first
    with page.expect_request("**/blank.docx"):
        link.click()
    expect(page.locator("#waiting")).to_contain_text("Документ формируется")
    link.click(force=True)
    with page.expect_download() as download:
        held[0].continue_()
    assert download.value.suggested_filename == f"{draft.calculation.number}-ред1-бланк-A.docx"
    expect(page.locator("#waiting")).to_be_hidden()
    assert len(held) == 1

    Revision.objects.filter(pk=draft.pk).update(run_state=RunState.FAILED)
    page.get_by_role("link", name="PDF").first.click()
    expect(page.get_by_text("Документ можно получить, когда расчёт выполнен.")).to_have_count(1)


def test_unsaved_data_is_not_dropped_without_a_question(visit, engineer, draft):
    page = visit(engineer)
    page.goto(f"/revisions/{draft.pk}/inputs/")
    page.evaluate("() => { window.confirm = (question) => { window.asked = question; return false; }; }")
    page.get_by_label("Основание").fill("Новое письмо")
    page.get_by_role("button", name="Отправить на проверку").click()
    assert "не сохранены" in page.evaluate("asked")
    page.get_by_role("button", name="Сохранить и рассчитать").click()
    expect(page.locator("#card")).to_be_visible()
    saved = support.fresh(draft)
    assert saved.is_draft and saved.basis == "Новое письмо"
