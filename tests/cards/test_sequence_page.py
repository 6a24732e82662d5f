"""The page for one fault. Times are the example's own: typed stages of 0 and 0.6 s, breakers of 0.06 s."""

import json

import pytest
from django.urls import reverse

from apps.cards.trying.links import DRAFTS, IN_FORCE, sequence_url
from apps.exchange.project_import import import_project
from apps.grid.models import Line, Transformer
from apps.network.from_register import key_of
from apps.network.loading import model_around
from apps.simulation.explain import Conduct
from tests import support

TYPED, FEEDER = "РП Элеватор / Трансформатор", "ПС Берёзовка / Фидер на РП Элеватор"


@pytest.fixture
def show(db, client, viewer, monkeypatch):
    monkeypatch.setattr("apps.cards.views.sequence.render_svg", lambda plot: b"")
    client.force_login(viewer)
    return lambda **query: client.get(reverse("sequence"), {"kind": "3ph", "settings": DRAFTS, **query})


@pytest.fixture
def cable(db):
    project = support.example("switchgear-10kv")
    project["calculations"] = project["calculations"][2:3]
    return support.load(project)


def behind_transformer():
    transformer = Transformer.objects.get(substation__name="РП Элеватор")
    network = model_around("register", transformer).network
    nodes = {node for branch in network.branches_of(key_of(transformer)) for node in branch.nodes}
    return next(f"node/{node}" for node in nodes if "обмотки 2" in network.node_name(node))


def accounts(page, name):
    return {
        own.element.name: own
        for each in page.context["protections"]
        if each["name"] == name
        for own in each["accounts"]
    }


def test_a_fault_is_told_with_the_reasons_of_those_that_stayed_still(show, cable):
    page = show(place=behind_transformer(), regime="min", r_fault_ohm=0.008)
    story, typed = page.context["story"], accounts(page, TYPED)
    assert story.is_right and story.verdict == "КЗ отключено селективно за 0,66\xa0с."
    assert [(round(each.time_s, 2), each.kind) for each in story.events if each.who == TYPED] == [
        (0, "pickup"),
        (0.6, "trip"),
    ]
    assert typed["ТО"].conduct == Conduct.STILL and "ниже уставки 780\xa0А" in typed["ТО"].why
    assert "Возврат через 0,66\xa0с после пуска, раньше выдержки" in accounts(page, FEEDER)["МТЗ"].why
    assert "Времятоковая характеристика" in page.text


@pytest.mark.parametrize("failure", ["failed", "stuck"])
def test_a_back_up_steps_in_after_a_failure(show, cable, failure):
    choices = show().context["form"].fields[failure].choices
    page = show(
        place=behind_transformer(),
        r_fault_ohm=0.008,
        **{
            failure: next(
                key
                for key, name in choices
                if "РП Элеватор" in name and "Фидер" not in name and "КЛ" not in name
            )
        },
    )
    assert accounts(page, FEEDER)["МТЗ"].conduct == Conduct.TRIPPED and page.context["story"].is_right
    assert ("По условию защита отказала" if failure == "failed" else "Отказ выключателя</td>") in page.text


def test_without_drafts_only_the_feeding_end_is_taken_to_be_protected(show, cable):
    page = show(place=f"line/lines:{cable.load_inputs().line_id}", percent=50, settings=IN_FORCE)
    (assumed,) = page.context["story"].assumed
    assert accounts(page, FEEDER) == {} and assumed.endswith("ПС Берёзовка, 2 секция 10 кВ")


def test_a_link_opens_its_island_and_its_case_can_be_varied(show, client, db):
    import_project(None, {**support.example("transformer-110kv-network"), "calculations": []})
    revisions = import_project(None, support.example("line-backup-110")).revisions
    inputs = support.fresh(revisions[3]).load_inputs()
    line = inputs.subject
    case = {"node": f"buses:{line.bus_from_id}", "kind": "1ph", "rf_ohm": 0, "regime": {"level": "min"}}
    page = client.get(sequence_url("register", line, case, DRAFTS, inputs.terminal.label))
    told = page.context["protections"][0]
    assert told["name"] == inputs.terminal.label and "в минимуме" in page.context["words"]
    assert told["conduct"] == Conduct.STILL
    far = {"model": page.context["chosen"], "case": json.dumps(case), "regime": "linked", "percent": 50}
    page = show(**far, place=f"line/{Line.slug}:{line.pk}")
    zones = [
        own.why for own in accounts(page, inputs.terminal.label).values() if own.conduct == Conduct.TRIPPED
    ]
    assert "в минимуме" in page.context["words"] and "внутри характеристики" in zones[0]
    plane = next(plot for plot, _ in page.context["protections"][0]["plots"] if plot.equal_axes)
    point = next(each for each in plane.series if each.style == "points").points[0]
    half_ohm = (each * line.length_km / 2 for each in (line.r1_ohm_per_km, line.x1_ohm_per_km))
    assert point == pytest.approx(tuple(half_ohm), rel=0.01)


def test_a_damaged_link_is_explained(show, cable):
    sound = {"kind": "3ph", "rf_ohm": 0}
    node, line = behind_transformer().removeprefix("node/"), f"lines:{cable.load_inputs().line_id}/1"
    assert show(source="register", case=json.dumps(sound | {"branch": line, "position": 1})).context["story"]
    for case in (
        *("{", "[]", "7", "[" * 3000),
        *(
            json.dumps(sound | each)
            for each in (
                {"node": "нет"},
                {"branch": "нет", "position": 0},
                {"branch": line, "position": 2},
                {"node": node, "rf_ohm": -1},
                {"node": node, "failed": ["нет"]},
                {"node": node, "opened": [[line, "нет"]]},
                {"node": node, "regime": {"out": ["нет"]}},
                {"node": node, "regime": {"taps": [[line, 99]]}},
            )
        ),
    ):
        page = show(source="register", case=case)
        assert page.context["problem"] and "story" not in page.context and "Смоделировать" in page.text, case
    assert show(source="register", anchor="buses:0", case=json.dumps(sound)).context["problem"]
