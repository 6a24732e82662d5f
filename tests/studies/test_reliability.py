import pytest

from apps.exchange.errors import BadFile
from apps.studies import tasks
from apps.studies.models import FeederSection
from tests.studies.support import failure, outcome, run, study_of
from tests.support import example

pytestmark = pytest.mark.django_db
SLUG = "feeders"


@pytest.fixture
def case():
    return example("feeder-reliability")


def test_the_named_case(case):
    figures = outcome(case, SLUG).figures
    assert (figures["saifi"], figures["saidi"]) == pytest.approx((1.536, 4.146), abs=5e-4)
    assert figures["rnre"] == pytest.approx(89.03, abs=5e-3)
    assert (figures["before"]["saifi"], figures["before"]["saidi"]) == pytest.approx((14, 63))
    assert figures["arie"] == pytest.approx(2 * 1_350_000 / 89.03, rel=1e-4)
    before, after = 2.4e6 + 55 * 750 * 63, 2.4e6 + 0.05 * 2.7e6 + 55 * 750 * 4.146
    assert figures["rdco"] == pytest.approx((1 - after / before) * 100, rel=1e-4)
    # One recloser spares 420 × 24 at the second section and 680 × 15 consumer-km at the third.
    assert [each["sections"] for each in figures["placements"]] == [["Участок 3"], ["Участок 2", "Участок 3"]]


def test_with_a_back_feed_each_zone_suffers_only_its_own_faults(case):
    case["feeder_variants"][0] |= {"back_feeds": "Участок 3", "reclosing": 1, "other_cost_rub": 500_000}
    figures = outcome(case, SLUG).figures
    saifi = 14 / 36 * 0.4 * (12 * 420 + 9 * 260 + 15 * 180) / 860
    assert (figures["saifi"], figures["saidi"]) == pytest.approx((saifi, saifi * 4.5 * 0.6))
    assert figures["investment"] == 3 * 1_350_000 + 500_000


def test_reclosing_alone_does_not_shorten_the_search(case):
    case["feeder_variants"][0]["reclosers"] = ""
    result = outcome(case, SLUG)
    figures = result.figures
    assert (figures["saifi"], figures["saidi"], figures["rnre"]) == pytest.approx((2.8, 12.6, 80))
    assert figures["arie"] == 0 and "нет инвестиций" in result.result.warnings[0]


def test_the_choice_names_both_variants_when_the_criteria_disagree(case):
    one = {"name": "Один", "reclosers": "Участок 3"}
    case["feeder_variants"].append(case["feeder_variants"][0] | one)
    agreed = outcome(case, SLUG)
    assert agreed.figures["chosen"] == "Один" and "Наиболее выгоден" in agreed.result.verdicts[0]
    case["feeders"][0]["energy_cost_rub_per_kwh"] = 500
    assert "наибольший RDCO — у варианта «Два реклоузера»" in outcome(case, SLUG).result.verdicts[0]
    del case["feeders"][0]["recloser_cost_rub"]
    unpriced = outcome(case, SLUG).figures
    assert (unpriced["chosen"], unpriced["arie"], unpriced["rdco"]) == ("Два реклоузера", None, None)


def test_a_variant_that_changes_nothing_is_not_chosen(case):
    case["feeder_variants"][0] |= {"reclosers": "", "reclosing": 0}
    result = outcome(case, SLUG)
    assert (result.figures["chosen"], result.figures["arie"]) == (None, None)
    assert "Ни один вариант" in result.result.verdicts[0]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"end": "ПС Ольховка"}, "замыкает кольцо"),
        ({"start": "Опечатка"}, "не связаны участки: «Участок 3»"),
    ],
)
def test_a_feeder_that_is_not_a_tree_is_explained(case, change, words):
    case["feeder_sections"][2] |= change
    assert words in failure(case, SLUG)


def test_missing_data_are_explained(case):
    assert "нет участков" in failure(case | {"feeder_sections": [], "feeder_variants": []}, SLUG)
    for section in case["feeder_sections"]:
        section["consumers"] = 0
    assert "нет потребителей" in failure(case, SLUG)
    case["feeders"][0]["head"] = "Другая ПС"
    assert "не отходит ни один участок" in failure(case, SLUG)
    case["feeders"][0]["outages_per_year"] = 0
    with pytest.raises(BadFile, match="Без отключений"):
        run(case, SLUG)


def test_a_variant_must_name_existing_sections(case):
    run(case, SLUG)
    FeederSection.objects.filter(name="Участок 3").delete()
    assert "нет участка «Участок 3»" in tasks.start(None, study_of(SLUG)).error
    case["feeder_variants"][0]["reclosers"] = "Участок 2; Участок 2"
    with pytest.raises(BadFile, match="назван дважды"):
        run(case, SLUG)
