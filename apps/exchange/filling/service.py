"""Two steps: preview, then add exactly that, whole or not at all."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db import IntegrityError

from apps.accounts.access import Actor, require
from apps.accounts.models import Role
from apps.core import audit
from apps.core.errors import Conflict, Refused
from apps.core.filters import search_key, search_words
from apps.core.records import describe
from apps.exchange.filling.plan import Plan
from apps.exchange.filling.shapes import line_kv
from apps.exchange.staging import load_whole
from apps.faults.network import Network
from apps.grid.batch import Batch
from apps.grid.models.stations import same_voltage_class
from apps.network.from_workbook import workbook_network
from apps.network.models import Workbook

OBJECTS_PER_LINE = 10  # roughly
CHANGED = "После предпросмотра реестр или модель изменились. Ничего не внесено: проверьте новый список."


def all_lines(network: Network) -> list[str]:
    elements = {branch.element for branch in network.branches}
    return sorted(filter(network.is_line, elements), key=lambda key: (network.element_name(key), key))


@dataclass(frozen=True)
class Choice:
    """Which lines to take. With nothing given, all."""

    voltage_kv: float | None = None
    q: str = ""
    elements: Sequence[str] = ()
    x1_ohm_per_km: float | None = None  # gives a length to branches that have none

    def among(self, network: Network) -> list[str]:
        lines, words = all_lines(network), search_words(self.q)
        if unknown := sorted(set(self.elements) - set(lines)):
            raise Refused(f"В действующей модели нет линии с номером «{unknown[0]}».")
        return [
            key
            for key in lines
            if not self.elements or key in self.elements
            if not self.voltage_kv or same_voltage_class(line_kv(network, key), self.voltage_kv)
            if all(word in search_key(f"{key} {network.element_name(key)}") for word in words)
        ]


def preview(workbook: Workbook, choice: Choice) -> Plan:
    if workbook != Workbook.current():
        raise Refused("Реестр заполняется только из действующей модели.")
    network = workbook_network(workbook)
    return Plan(network, choice.among(network), choice.x1_ohm_per_km)


def fill(user: Actor, workbook: Workbook, choice: Choice, digest: str) -> Plan:
    """`digest` is that of the preview that the user saw."""
    require(user, Role.ENGINEER)

    def add_as_shown() -> Plan:
        plan, batch = preview(workbook, choice), Batch(user)
        if plan.objects and plan.digest != digest:
            raise Conflict(CHANGED)
        for item in plan.objects:
            try:
                batch.check(item)
            except ValidationError as error:
                raise Refused(f"Ничего не внесено. «{item}»: {' '.join(error.messages)}") from None
            batch.save(item, {}, describe(item))
        batch.announce()
        if plan.objects:
            remarks = {entry.line.name: " ".join(entry.remarks) for entry in plan.new}
            audit.record(
                user, "Реестр заполнен из модели сети", workbook, None, {"Итог": summary(plan)} | remarks
            )
        return plan

    try:
        return load_whole(add_as_shown, OBJECTS_PER_LINE * len(choice.among(workbook_network(workbook))))
    except IntegrityError:
        raise Conflict(CHANGED) from None


def summary(plan: Plan) -> str:
    counts = (f"{model._meta.verbose_name_plural} — {count}" for model, count in plan.counts.items())
    return f"Внесено: {', '.join(counts)}." if plan.objects else "Вносить нечего."
