"""«T-1» typed in Latin letters finds «Т-1», and the other way round."""

import pytest

from apps.archive.lookups import check_paper
from apps.core.letters import SEARCHED_AS
from apps.grid.models import Substation
from apps.grid.services import save_equipment
from tests import support

CYRILLIC, LATIN = "АВСЕНКМОРТХУ-1", "ABCEHKMOPTXY-1"


@pytest.mark.parametrize(("stored", "typed"), [(CYRILLIC, LATIN), (LATIN, CYRILLIC), ("Т–1 50%", "t-1 50%")])
def test_every_search_on_the_server(client, api, engineer, project, stored, typed):
    project["calculations"][0]["title"] = f"ДЗЛ {stored}"
    support.load(project, engineer)
    for name in (f"ПС {stored}", "ПС Т-1 507"):
        save_equipment(engineer, Substation(name=name))
    client.force_login(engineer)
    for path, key, found in (
        ("/search/", "text", "ПС"),
        ("/search/", "text", "ДЗЛ"),
        ("/register/substations/", "q", "ПС"),
        ("/calculations/", "q", "ДЗЛ"),
        ("/trail/", "q", "ПС"),
    ):
        assert f"{found} {stored}" in client.get(path, {key: typed}).text, path
    for route in ("substations", "calculations", "revisions"):
        assert api(engineer).get(f"/api/{route}/", {"q": typed}).json()["count"] == 1


def test_the_number_of_a_paper_blank(engineer, reviewer, project, pdf_engine):
    project["calculations"][0]["number"] = "РЗА-12"
    approved = support.approve(support.load(project, engineer), engineer, reviewer)
    assert check_paper("PЗA-12/A", approved.snapshot.sha256[:8]).revision == approved
    assert check_paper("PЗA-13/A", approved.snapshot.sha256[:8]).revision is None


def test_the_pages_script_takes_the_same_signs_for_alike():
    script = (support.ROOT / "static" / "js" / "app.js").read_text(encoding="utf-8")
    assert '["{}", "{}"]'.format("".join(SEARCHED_AS), "".join(SEARCHED_AS.values())) in script
