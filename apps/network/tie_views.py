from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from apps.accounts.access import require, user_of
from apps.accounts.models import Role
from apps.core.errors import Refused
from apps.core.forms import posted
from apps.faults import places
from apps.faults.errors import NetworkError
from apps.faults.network import BranchKind, Network
from apps.network import ties
from apps.network.from_workbook import Tied, workbook_network
from apps.network.models import Tie, Workbook
from apps.network.tie_forms import EndsForm, PairForm, element_title


def tie_element(request: HttpRequest) -> HttpResponse:
    require(user_of(request), Role.ENGINEER)
    workbook = Workbook.current()
    if workbook is None:
        return redirect("workbook")
    tied = Tied(workbook_network(workbook), Tie.with_references())
    pair = PairForm(tied, request.GET if "item" in request.GET else None, request.GET.dict())
    context: dict[str, Any] = {"pair": pair}
    if any(branch.element == request.GET.get("element") for branch in tied.network.branches):
        context["element"] = _facts(tied.network, request.GET["element"])
    if pair.is_valid():
        context["form"] = form = EndsForm(tied, *pair.pair, posted(request))
        if form.is_valid():
            try:
                form.save(user_of(request))
            except Refused as error:
                form.add_error(None, str(error))
            else:
                messages.success(request, f"Привязано к модели: «{form.item}».")
                return redirect("workbook")
    return render(request, "network/tie.html", context)


def _facts(network: Network, element: str) -> dict[str, Any]:
    ends, is_line = ties.end_nodes(network, element), network.is_line(element)
    facts: dict[str, Any] = {
        "title": element_title(network, element),
        "branches": len(network.branches_of(element)),
        "ends": ties.listed(network, ends),
        "taps": ties.listed(network, places.tap_nodes(network, element)) if is_line else "",
        "coupled": [network.element_name(key) for key in network.coupled_with(element)],
    }
    try:
        pairs = [(start, finish) for at, start in enumerate(ends[:4]) for finish in ends[at + 1 : 4]]
        facts["routes"] = [_route(network, element, *pair) for pair in pairs if is_line]
    except NetworkError:
        facts["routes"] = []
    return facts


def _route(network: Network, element: str, start: str, finish: str) -> dict[str, Any]:
    sections = [b for b in places.route(network, element, start, finish) if b.kind == BranchKind.LINE]
    z1, z0 = sum((b.z1_ohm or 0j for b in sections), 0j), sum((b.z0_ohm or 0j for b in sections), 0j)
    length_km = sum(b.length_km for b in sections) if all(b.length_km for b in sections) else 0
    return {
        "title": f"{network.node_name(start)} – {network.node_name(finish)}",
        "length_km": length_km,
        "z1_ohm": z1,
        "z0_ohm": z0,
    }
