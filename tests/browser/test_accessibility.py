import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.web.world import World, routes

MAIN_PAGES = """
    home revisions calculation-new calculation-create card revision-inputs revision-note revision-history
    revision-files readings reading register equipment equipment-new faults tables table-import studies study
    substation-calculations in-force search check-paper menus administration trail audits audit fund
"""


@pytest.mark.tour
def test_the_main_pages_pass_axe(visit, engineer, reviewer, administrator, pdf_engine):
    world, page, found = World(engineer, reviewer, administrator), visit(administrator), {}
    by_name = {route.name: route for route in routes()}
    for name in [*MAIN_PAGES.split(), "login"]:
        assert page.goto(world.address(by_name[name])).ok
        for violation in Axe().run(page).response["violations"]:
            found[name, violation["id"]] = [node["html"][:120] for node in violation["nodes"][:3]]
    assert found == {}
    page.evaluate("document.querySelector('label').remove()")
    assert "label" in [violation["id"] for violation in Axe().run(page).response["violations"]]
