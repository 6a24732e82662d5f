"""Lists as Excel sheets. Those of equipment and fault currents load back; empty, they are templates."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from django.db.models import OuterRef, Subquery

from apps.cards.data import InputData
from apps.cards.models import ALL_TERMINALS, Revision, RunState
from apps.core.models import Event
from apps.core.spreadsheet import Column, Sheet, Value
from apps.exchange.fault_import import FOR_ALL
from apps.exchange.targets import CALCULATION, FAULT_SOURCE, ROLE, Target, all_targets
from apps.network.models import Source

REGISTER = "register"  # in place of a target: every kind of equipment


def sheets_of(key: str, query: Mapping[str, Any], is_template: bool = False) -> list[Sheet]:
    """`query` holds the filters of the kind's list or, for fault currents, one `revision`."""
    targets = all_targets()
    if key == REGISTER:
        return [_sheet(target, {}, is_template) for target in targets.values() if target.kind]
    return [_sheet(targets[key], query, is_template)] if key in targets else []


def _sheet(target: Target, query: Mapping[str, Any], is_template: bool) -> Sheet:
    if target.kind:
        items = [] if is_template else target.kind.filter_class(query, target.kind.objects()).qs.iterator()
        return Sheet(target.sheet_name, target.record.written_columns(), map(target.record.written, items))
    assert target.method
    roles = [FOR_ALL, *(role.title for role in target.method.roles)]
    columns = [
        Column(f"{CALCULATION.title} *", 45, True, hint="Расчёт с новым наименованием будет создан."),
        Column(ROLE.title, is_text=True, choices=roles, hint="Общее значение действует там, где нет своего."),
        *(
            Column(column.heading, hint=quantity.hint)
            for column, quantity in zip(target.fault_columns, target.method.faults, strict=True)
        ),
        Column(FAULT_SOURCE.title, is_text=True, choices=[str(label) for label in Source.labels]),
        *target.record.written_columns(),
    ]
    return Sheet(target.sheet_name, columns, [] if is_template else _fault_rows(target, query))


def _fault_rows(target: Target, query: Mapping[str, Any]) -> Iterator[list[Value]]:
    method = target.method
    assert method
    revisions = Revision.objects.for_lists().filter(calculation__method_key=method.key)
    if (pk := str(query.get("revision", ""))[:18]).isdecimal():
        revisions = revisions.filter(pk=int(pk))
    else:
        latest = Revision.objects.filter(calculation=OuterRef("calculation")).order_by("-number")
        revisions = revisions.filter(pk=Subquery(latest.values("pk")[:1]))
    for revision in revisions.order_by("calculation__title"):
        data = InputData.of(revision)
        roles = {role.key: role.title for role, _ in method.placed(data.inputs) if len(method.roles) > 1}
        common = [str(Source(data.fault_source).label), *target.record.written(data.inputs)]
        for role, title in {ALL_TERMINALS: FOR_ALL, **roles}.items():
            values = [
                data.faults.get(role, {}).get(quantity.key)
                if roles
                else data.fault_value(quantity, method.roles[0].key)
                for quantity in method.faults
            ]
            yield [data.title, title, *values, *(common if role == ALL_TERMINALS else [None] * len(common))]


def revisions_sheet(revisions: Any) -> Sheet:
    columns: list[Column | str] = [
        "№",
        "Расчёт",
        "Методика",
        "Терминалы",
        "Редакция",
        "Состояние",
        "Замечание",
    ]
    columns += ["Рассчитал", "Утвердил", Column("Утверждён", 17), Column("Изменён", 17)]
    rows = (
        [
            each.calculation.number,
            each.calculation.title,
            each.method.title,
            "\n".join(card.terminal.label for card in each.cards.all()),
            each.number,
            each.get_status_display(),
            _warning(each),
            str(each.submitted_by or each.created_by or ""),
            str(each.approved_by or ""),
            each.approved_at,
            each.changed_at,
        ]
        for each in revisions.prefetch_related("cards__terminal").iterator(500)
    )
    return Sheet("Расчёты", columns, rows)


def _warning(revision: Any) -> str:
    if mark := getattr(revision, "recheck", None):
        words = {True: "данные изменились", False: "уставки не проходят", None: "идёт перепроверка"}
        return words[mark.still_passes]
    if revision.awaits_trial:
        return "испытание выполняется"
    return "расчёт не выполнен" if revision.run_state == RunState.FAILED else ""


def events_sheet(events: Iterable[Event], left_out: int) -> Sheet:
    """A row for each changed value."""
    rows = (
        [
            event.at,
            str(event.user or ""),
            event.action,
            event.object_name,
            *map(change.get, ("what", "before", "after")),
        ]
        for event in events
        for change in event.changes or [{}]
    )
    columns: list[Column | str] = [Column("Когда", 17), "Кто", "Действие", "Объект", "Что", "Было", "Стало"]
    warning = f"Не вошло более ранних записей: {left_out}. Выгрузите их отдельно, задав даты."
    return Sheet("Журнал", columns, rows, heading=[warning] if left_out > 0 else [])
