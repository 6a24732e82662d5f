from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from apps.accounts.access import require, user_of
from apps.accounts.models import Role
from apps.calc.numbers import format_quantity
from apps.core.errors import Refused
from apps.core.fields import NumberField, limits_problem
from apps.core.forms import PlainForm
from apps.exchange.errors import BadFile
from apps.exchange.filling import service
from apps.exchange.filling.plan import LEFT_OUT, TIED
from apps.exchange.filling.shapes import NO_LENGTH, line_kv
from apps.faults.network import Network
from apps.grid.models import Substation
from apps.grid.models.lines import OHM_PER_KM, X1_LIMITS
from apps.network.from_workbook import workbook_network
from apps.network.models import Workbook

MOST_TICKED = 200  # their numbers travel in the address


class ChoiceForm(PlainForm):
    voltage_kv = forms.TypedChoiceField(label="Напряжение", required=False, coerce=float, empty_value=None)
    q = forms.CharField(label="Номер или слова названия", required=False)
    x1_ohm_per_km = NumberField(
        label="Удельное x1 для ветвей без длины",
        unit=OHM_PER_KM,
        required=False,
        help_text="Длина = X1 / x1. У воздушных линий x1 около 0,4.",
    )

    def __init__(self, network: Network, data: Any) -> None:
        super().__init__(data)
        classes = sorted({line_kv(network, key) for key in service.all_lines(network)} - {0}, reverse=True)
        voltage: Any = self.fields["voltage_kv"]
        voltage.choices = [("", "любое"), *((f"{kv:g}", format_quantity(kv, "кВ")) for kv in classes)]

    def clean_x1_ohm_per_km(self) -> float | None:
        value: float | None = self.cleaned_data["x1_ohm_per_km"]
        if value is not None and (problem := limits_problem(value, X1_LIMITS, OHM_PER_KM)):
            raise forms.ValidationError(problem)
        return value


def fill_register(request: HttpRequest) -> HttpResponse:
    """The address holds the choice, so the preview and its confirmation read the same one."""
    require(user := user_of(request), Role.ENGINEER)
    workbook = Workbook.current()
    if workbook is None:
        return redirect("workbook")
    form = ChoiceForm(workbook_network(workbook), request.GET)
    context: dict[str, Any] = {
        "workbook": workbook,
        "form": form,
        "asks_x1": request.GET.get("x1_ohm_per_km"),
    }
    if not form.is_valid():
        return render(request, "network/fill.html", context)
    choice = service.Choice(**form.cleaned_data, elements=request.GET.getlist("element"))
    if request.method == "POST":
        try:
            plan = service.fill(user, workbook, choice, request.POST.get("digest", ""))
        except (Refused, BadFile) as error:
            messages.error(request, str(error))
        else:
            messages.success(request, service.summary(plan))
        return redirect(request.get_full_path())
    try:
        plan = service.preview(workbook, choice)
    except Refused as error:
        messages.error(request, str(error))
        return redirect("workbook-fill")
    left_out = [entry for entry in plan.entries if entry.state == LEFT_OUT]
    context |= {
        "plan": plan,
        "ticked": choice.elements,
        "can_tick": 1 < len(plan.new) <= MOST_TICKED,
        "counts": [(model._meta.verbose_name_plural, count) for model, count in plan.counts.items()],
        "substations": sorted(item.name for item in plan.objects if isinstance(item, Substation)),
        "tied": [entry for entry in plan.entries if entry.state == TIED],
        "left_out": left_out,
        "asks_x1": context["asks_x1"] or any(entry.reason == NO_LENGTH for entry in left_out),
    }
    return render(request, "network/fill.html", context)
