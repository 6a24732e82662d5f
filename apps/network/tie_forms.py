"""Ties a line, a transformer or a generator to its element, together with its buses and taps."""

import re
from typing import Any

from django import forms
from django.db import transaction

from apps.accounts.access import Actor
from apps.core.errors import Refused
from apps.core.forms import PlainForm
from apps.core.long_select import LongChoices
from apps.core.records import fold
from apps.faults.network import Network
from apps.grid import models as grid
from apps.grid.services import save_equipment
from apps.network import ties
from apps.network.from_register import key_of
from apps.network.from_workbook import Tied
from apps.network.models import Tie

KINDS: tuple[Any, ...] = (grid.Line, grid.Transformer, grid.Generator)
UNSET = ("", "— выберите —")


class PairForm(PlainForm):
    item = forms.ChoiceField(label="Объект реестра", widget=LongChoices)
    element = forms.ChoiceField(label="Элемент модели АРМ СРЗА", widget=LongChoices)

    def __init__(self, tied: Tied, data: Any, initial: Any) -> None:
        super().__init__(data, initial=initial)
        self.tied, network = tied, tied.network
        groups = [(model._meta.verbose_name_plural.capitalize(), model.objects.all()) for model in KINDS]
        self.items = {key_of(item): item for _, items in groups for item in items}
        elements = sorted((network.element_name(key), key) for key in {b.element for b in network.branches})
        fields: Any = self.fields
        fields["item"].choices = [
            UNSET,
            *((title, [(key_of(item), str(item)) for item in items]) for title, items in groups if items),
        ]
        fields["element"].choices = [UNSET, *((key, element_title(network, key)) for _, key in elements)]

    def clean(self) -> None:
        if self.errors:
            return
        network, (item, element) = self.tied.network, self.pair
        others = (
            other for other, key in self.tied.keys.items() if key == element and not ties.is_node(other)
        )
        if problem := ties.kind_problem(network, item, element) or ties.voltage_problem(
            network, item, element
        ):
            self.add_error("element", problem)
        elif other := next((each for each in others if each != item), None):
            self.add_error("element", f"К этому элементу уже привязан объект «{other}».")

    @property
    def pair(self) -> tuple[Any, str]:
        return self.items[self.cleaned_data["item"]], self.cleaned_data["element"]


def element_title(network: Network, element: str) -> str:
    name = network.element_name(element)
    return name if " " in element else f"{name} (№ {element})"


class EndsForm(PlainForm):
    """Offers only the element's own nodes, and suggests those whose names fit."""

    def __init__(self, tied: Tied, item: Any, element: str, data: Any = None) -> None:
        super().__init__(data)
        self.tied, self.item, self.element, network = tied, item, element, tied.network
        taps = list(item.taps.all()) if isinstance(item, grid.Line) else []
        self.parts = {key_of(part).replace(":", "-"): part for part in (*ties.buses_of(item), *taps)}
        for name, part in self.parts.items():
            is_tap, stored = isinstance(part, grid.Tap), tied.keys.get(part)
            nodes = (ties.tap_places if is_tap else ties.end_nodes)(network, element)
            fitting = [node for node in nodes if not ties.voltage_problem(network, part, node)]
            self.fields[name] = forms.ChoiceField(
                label=f"Ответвление «{part.name}»" if is_tap else f"Шины «{part}»",
                choices=[
                    UNSET,
                    *((n, ties.node_title(network, n)) for n in dict.fromkeys([*nodes, stored]) if n),
                ],
                required=isinstance(item, grid.Line),
                initial=stored or _likeliest(network, part, fitting),
                help_text=f"Сейчас: узел {ties.node_title(network, stored)}." if stored else "",
            )

    def clean(self) -> None:
        if self.errors:
            return
        network, nodes = self.tied.network, self._nodes()
        ends = {
            ties.joint(network, self.element, nodes[bus]) for bus in ties.buses_of(self.item) if bus in nodes
        }
        for name, part in self.parts.items():
            problem = ties.voltage_problem(network, part, nodes[part]) if part in nodes else ""
            if isinstance(part, grid.Tap):
                problem = problem or ties.tap_problem(network, part, self.element, nodes[part])
                problem = problem or ("Этот узел — конец самой линии." if nodes[part] in ends else "")
            if problem:
                self.add_error(name, problem)
        if problem := ties.ends_problem(network, self.item, self.element, nodes) or self._broken(nodes):
            self.add_error(None, problem)

    def _nodes(self) -> dict[Any, str]:
        nodes = {part: node for name, part in self.parts.items() if (node := self.cleaned_data[name])}
        return nodes | {tap.bus: node for tap, node in nodes.items() if isinstance(tap, grid.Tap) and tap.bus}

    def _broken(self, nodes: dict[Any, str]) -> str:
        """Moving a bus to another node must not tear it from the objects that are tied already."""
        network, keys = self.tied.network, self.tied.keys
        for other, element in keys.items():
            is_touched = not ties.is_node(other) and any(bus in nodes for bus in ties.buses_of(other))
            is_sound = is_touched and other != self.item and not self.tied.problem_of(other)
            if is_sound and (problem := ties.ends_problem(network, other, element, keys | nodes)):
                return f"Так нарушится привязка «{other}». {problem}"
        return ""

    @transaction.atomic
    def save(self, user: Actor) -> None:
        for part, number in ({self.item: self.element} | self._nodes()).items():
            target = {part._meta.model_name: part}
            tie = Tie.objects.filter(**target).first() or Tie(**target)
            tie.number = number
            if problem := next(tie.problems(), None):
                raise Refused(problem[1])
            save_equipment(user, tie)


def _likeliest(network: Network, part: Any, nodes: list[str]) -> str:
    if isinstance(part, grid.Tap):
        names = [part.name, *(each.substation.name for each in (part.bus, part.transformer) if each)]
    else:
        names = [part.substation.name]
    wanted = _words(" ".join(names))
    alike = [node for node in nodes if wanted & _words(network.node(node).name)] if len(nodes) > 1 else nodes
    return alike[0] if len(alike) == 1 else ""


def _words(name: str) -> set[str]:
    return set(re.findall(r"[^\W\d_]{3,}", fold(name)))
