from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.faults.errors import NetworkError
from apps.network import diagram
from apps.network.fault_diagram import fault_diagram
from apps.network.fault_study import FaultForm, model_choices, open_model, polar

LEAST_CURRENT_A, LEAST_VOLTAGE_V = 0.5, 1


def faults(request: HttpRequest) -> HttpResponse:
    choices = model_choices()
    chosen = next(
        (key for key, _ in choices if key == request.GET.get("model")), choices[0][0] if choices else ""
    )
    context: dict[str, Any] = {"models": choices, "chosen": chosen}
    try:
        form = (
            FaultForm(open_model(chosen), request.GET if "place" in request.GET else None) if chosen else None
        )
        context["form"] = form
        if form and (study := form.study()):
            point = next(
                (each for each in study.points if each.key == request.GET.get("at")), study.points[0]
            )
            current, voltage = point.reading.current_a, point.reading.voltage_v
            context |= {
                "study": study,
                "diagram": fault_diagram(study.surroundings, study.place),
                "point": point,
                "phasors": [
                    ("Токи", "I", "А", diagram.phasor_arrows(current, LEAST_CURRENT_A), polar(current)),
                    ("Напряжения", "U", "В", diagram.phasor_arrows(voltage, LEAST_VOLTAGE_V), polar(voltage)),
                ],
            }
            context["extremes"] = study.extremes()  # other regimes may need data that this one does not
    except NetworkError as error:
        context["problem"] = str(error)
    return render(request, "network/faults.html", context)
