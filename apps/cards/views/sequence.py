"""The page for one fault: which protections answer it, when, and why."""

from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render

from apps.cards import links
from apps.cards.trying.case_form import CaseForm, expect_data_for, linked_case
from apps.cards.trying.links import DRAFTS, IN_FORCE
from apps.cards.trying.stand import Held, Stand
from apps.cards.trying.timeline import Timeline
from apps.documents.markup import inline
from apps.documents.plots import render_svg
from apps.faults.errors import NetworkError
from apps.grid.models import Bus
from apps.network.fault_study import model_choices, open_model
from apps.network.from_register import key_of
from apps.network.loading import register_islands
from apps.network.models import Source
from apps.simulation.case_data import DAMAGED
from apps.simulation.explain import Conduct, Story
from apps.simulation.protections import Protection

MOST_DRAWN = 3  # protections; a plot takes a fifth of a second, so the others are drawn on request


def _chosen_model(query: QueryDict, choices: list[str]) -> str:
    """A link names the model by an object in it, and the page's own forms by its key among the choices."""
    asked = query.get("model") or query.get("source", "")
    for island in register_islands() if asked == Source.REGISTER and "anchor" in query else ():
        if query.get("anchor", "") in map(key_of, island.items) and (buses := island.of(Bus)):
            asked = f"{Source.REGISTER}:{min(bus.pk for bus in buses)}"
    if asked in choices:
        return asked
    similar = [each for each in choices if each.startswith(asked)]
    if "case" in query and ("anchor" in query or not similar):
        raise NetworkError(DAMAGED)
    return (similar or choices)[0]


def _told(stand: Stand, story: Story, protection: Protection, is_drawn: bool) -> dict[str, Any]:
    accounts, standing = story.accounts[protection], stand.cards.get(protection)
    plots = story.plots(protection)
    return {
        "name": protection.name,
        "place": stand.plant.breaker_name(protection.end),
        "accounts": accounts,
        "conduct": min((each.conduct for each in accounts), key=list(Conduct).index, default=Conduct.STILL),
        "standing": standing,
        "bay": stand.bays.get(protection),
        "is_open": is_drawn,
        "has_plots": bool(plots),
        "plots": [(plot, inline(render_svg(plot), raster=False)) for plot in plots if is_drawn],
    }


def _replay(query: QueryDict, model_key: str, context: dict[str, Any], held: Held | None) -> None:
    """Fills the context as it goes, so that the form is there whatever fails later."""
    settings = DRAFTS if query.get("settings") == DRAFTS and not held else IN_FORCE
    model, is_chosen = open_model(model_key), "place" in query
    stages = links.FOR_DRAFT if settings == DRAFTS else links.FOR_APPROVED
    stand = Stand(model, stages, held=held, asked=query.get("terminal", ""))
    context |= {"form": CaseForm(model, stand.plant, None), "is_bare": not stand.plant.protections}
    case = linked_case(stand.plant, query.get("case", ""), not is_chosen) if query.get("case") else None
    if case or is_chosen:
        context["form"] = CaseForm(model, stand.plant, case, query if is_chosen else None)
    form = context["form"]
    form.initial["settings"], context["linked"] = settings, query.get("case", "")
    if held:
        del form.fields["settings"]
    if is_chosen:
        case = form.case() if form.is_valid() else None
    if case is None:
        return
    expect_data_for(model, case)
    story = Story(stand.simulator, case, query.get("terminal", ""))
    context |= {
        "words": case.words(stand.plant),
        "timeline": Timeline(story),
        "steps": list(zip(story.steps, story.readings(), strict=True)),
        "protections": [
            _told(stand, story, each, n < MOST_DRAWN) for n, each in enumerate(story.protections)
        ],
        "story": story,
    }


def sequence(request: HttpRequest, held: Held | None = None, **about: Any) -> HttpResponse:
    """With `held`, `about` tells the page whose settings those are."""
    choices = model_choices()
    context: dict[str, Any] = {"models": choices, **about}
    try:
        if choices:
            context["chosen"] = _chosen_model(request.GET, [key for key, _ in choices])
            _replay(request.GET, context["chosen"], context, held)
    except NetworkError as error:
        context["problem"] = str(error)
    return render(request, "network/sequence.html", context)
