import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests import support

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
BUSY = 503
PATIENCE_MS = int(os.environ.get("USTAVKA_TEST_PATIENCE_MS", 60_000))


@pytest.fixture(scope="package")
def browser():
    names = (os.environ.get("USTAVKA_CHROMIUM"), "chromium", "chromium-browser", "google-chrome")
    path = next((found for name in names if name and (found := shutil.which(name))), None)
    if path is None:
        support.missing("Chromium is not installed")
    expect.set_options(timeout=PATIENCE_MS)
    # Playwright keeps an event loop in this thread, which Django would take for asynchronous code.
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def visit(browser, live_server):
    """Signs a user in, in a new window. Fails on script errors, blocked content and outside requests."""
    contexts, faults = [], []

    def signed_in(user):
        context = browser.new_context(base_url=live_server.url, viewport={"width": 1366, "height": 768})
        context.set_default_timeout(PATIENCE_MS)
        contexts.append(context)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
        page.on("dialog", lambda dialog: dialog.accept())
        page.on(
            "response",
            lambda response: (
                response.status >= 500 and response.status != BUSY and faults.append(response.url)
            ),
        )
        own = (live_server.url, "data:", "blob:")
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        page.goto("/")
        page.get_by_label("Имя пользователя").fill(user.username)
        page.get_by_label("Пароль").fill(support.PASSWORD)
        page.get_by_role("button", name="Войти").click()
        expect(page.get_by_role("heading", name="Мои дела")).to_be_visible()
        return page

    yield signed_in
    for context in contexts:
        context.close()
    assert faults == []
