import json
import re

import pytest
from django.core.exceptions import PermissionDenied

from apps.calc.policy import Policy
from apps.cards.models import Revision
from apps.cards.policy.services import save_policy
from apps.core.models import Event
from apps.exchange.errors import BadFile
from apps.exchange.project_export import export_revision
from apps.exchange.project_import import import_project
from apps.grid.models import DepartmentPolicy
from apps.grid.models.policy import current_policy
from tests import support
from tests.cli.commands import ustavka

URL = "/api/policy/"


@pytest.fixture
def project():
    """One recloser with typed currents, above a protection that is typed too."""
    return support.example("recloser-10kv")


def set_policy(coefficients=None, **fields):
    with support.as_one_commit():
        save_policy(None, DepartmentPolicy(**fields), coefficients or {})


def value_of(revision, key):
    return support.fresh(revision).result.cards[0].row(key).primary


def step_of(revision):
    entry = next(
        each for each in support.fresh(revision).result.entries if each.source == "coefficient:step_s"
    )
    return entry.value, entry.owner


def test_nothing_is_stored_until_somebody_saves_and_an_empty_policy_is_the_default(db, api, viewer):
    assert api(viewer).get(URL).json()["rounding"] is True
    assert not DepartmentPolicy.objects.exists()
    assert DepartmentPolicy(id=1).in_force() == current_policy() == Policy()


def test_a_calculations_coefficient_wins_then_the_policy_then_the_source(draft, project, engineer):
    assert step_of(draft) == (0.3, "в методике")
    set_policy(grading_step_s=0.45)
    assert step_of(draft) == (0.45, "в политике службы")
    delay_s = value_of(draft, "oc_delay")
    set_policy({"recloser": {"step_s": 0.5}, "feeder": {"step_s": 0.35}}, grading_step_s=0.45)
    assert step_of(draft) == (0.5, "в политике службы")
    assert value_of(draft, "oc_delay") == pytest.approx(delay_s + 0.05)
    project["calculations"][0].setdefault("coefficients", {})["step_s"] = 0.4
    import_project(engineer, project, update=True)
    assert step_of(draft) == (0.4, "в расчёте")


def test_no_method_reads_a_coefficient_past_the_policy():
    sources = (support.ROOT / "apps" / "protection").rglob("*.py")
    past = re.compile(r"\b[A-Z][A-Z_0-9]+\.default\b|data\.coefficients")
    assert not [path.name for path in sources if past.search(path.read_text(encoding="utf-8"))]


def test_rounding_is_on_until_the_policy_turns_it_off(draft):
    assert value_of(draft, "presence_pickup") == 7790
    set_policy(rounding_digits=2)
    assert value_of(draft, "presence_pickup") == 7700
    set_policy(rounding=False)
    assert value_of(draft, "presence_pickup") == 7792.2


def test_an_approved_card_keeps_what_it_used_and_is_marked(approved):
    sealed = approved.snapshot.content
    set_policy(rounding=False)
    assert not hasattr(support.fresh(approved), "recheck")
    set_policy(grading_step_s=0.5)
    revision = support.fresh(approved)
    assert (revision.snapshot.content, step_of(revision)) == (sealed, (0.3, "в методике"))
    assert revision.recheck.still_passes is False
    assert [(each["before"], each["after"]) for each in revision.recheck.changes] == [
        ("0,3\xa0с", "0,5\xa0с")
    ]
    set_policy()
    assert not hasattr(support.fresh(approved), "recheck")


def test_a_reviewer_changes_it_through_the_api_and_the_trail_says_how(api, engineer, reviewer):
    wanted = {"own_zone_110kv_s": "2,5", "coefficients": {"feeder": {"step_s": 0.4}}, "version": 0}
    assert api(engineer).put(URL, wanted, format="json").status_code == 403
    with pytest.raises(PermissionDenied):
        save_policy(engineer, DepartmentPolicy(rounding=False), {})
    answer = api(reviewer).put(URL, wanted, format="json").json()
    assert (answer["own_zone_110kv_s"], answer["backup_110kv_s"], answer["version"]) == (2.5, None, 1)
    event = Event.objects.get(action="Политика службы изменена")
    assert (event.user, [each["after"] for each in event.changes]) == (reviewer, ["2,5\xa0с", "0,4\xa0с"])
    assert api(reviewer).put(URL, answer, format="json").json() == answer
    assert api(reviewer).put(URL, {"rounding": False, "version": 0}, format="json").status_code == 409
    assert current_policy().rounding


@pytest.mark.parametrize(
    ("sent", "words"),
    [
        ({"own_zone_35kv_s": 7}, "меньше предела в своей зоне"),
        ({"backup_10kv_s": 600}, "от 0,1 до 60"),
        ({"rounding_digits": 9}, "Допустимые значения"),
        ({"rounding_time_s": 0.025}, "кратен 0,01"),
        ({"roundng": False}, "Неизвестное поле"),
        ({"coefficients": {"fider": {"step_s": 0.4}}}, "Нет такой методики"),
        ({"coefficients": {"feeder": {"stp_s": 0.4}}}, "нет такого коэффициента"),
        ({"coefficients": {"feeder": {"step_s": 400}}}, "Допустимо"),
    ],
)
def test_a_wrong_policy_is_refused_with_its_cause(api, reviewer, sent, words):
    answer = api(reviewer).put(URL, sent, format="json")
    assert answer.status_code == 400 and words in json.dumps(answer.json(), ensure_ascii=False)
    with pytest.raises(BadFile, match=words):
        import_project(reviewer, {"format": "ustavka-project", "version": 1, "policy": sent})
    assert not DepartmentPolicy.objects.exists()


def test_the_pages_save_their_own_part_and_tell_of_a_conflict(client, engineer, reviewer):
    general = {"version": 0, "rounding_digits": 3, "rounding_time_s": "0,05", "own_zone_10kv_s": "1,5"}
    client.force_login(engineer)
    assert "Сохранить" not in client.get("/policy/").text
    assert client.post("/policy/", general).status_code == 403
    client.force_login(reviewer)
    assert "Допустимо" in client.post("/policy/feeder/", {"coefficients.step_s": "400"}).text
    assert client.post("/policy/feeder/", {"version": 0, "coefficients.step_s": "0,4"}).status_code == 302
    refused = client.post("/policy/", general).text
    assert "изменил другой пользователь" in refused and 'value="1,5"' in refused
    assert client.post("/policy/", general | {"version": 1}).status_code == 302
    policy = current_policy()
    assert (policy.rounding, policy.coefficients) == (None, {"feeder": {"step_s": 0.4}})
    assert policy.voltage_class(10.5).own.time_s == 1.5
    assert 'placeholder="0,4"' in client.get("/calculations/new/feeder/").text
    assert client.get("/policy/unknown/").status_code == 404


def test_an_exported_file_gives_the_same_settings_with_no_database(draft, tmp_path):
    assert "policy" not in export_revision(draft)
    set_policy({"recloser": {"step_s": 0.5}}, rounding=False)
    (tmp_path / "own.json").write_text(json.dumps(export_revision(draft)))
    printed = json.loads(ustavka("calc", tmp_path / "own.json", "--json").stdout)["cards"][0]["settings"]
    rows = support.fresh(draft).result.cards[0].rows
    assert [each["primary"] for each in printed] == [row.primary for row in rows]


@pytest.mark.parametrize("department", ["own policy", "own calculations", "engineer"])
def test_a_file_never_changes_a_departments_policy(project, department, engineer, administrator):
    if department == "own policy":
        set_policy(own_zone_35kv_s=2)
    if department == "own calculations":
        support.load(project)
    before, user = current_policy(), engineer if department == "engineer" else administrator
    report = import_project(user, project | {"policy": {"grading_step_s": 0.5}}, update=True)
    assert current_policy() == before
    assert "Ступень селективности — не задано, в файле 0,5" in str(report)
    assert step_of(Revision.objects.get()) == (0.3, "в методике")
