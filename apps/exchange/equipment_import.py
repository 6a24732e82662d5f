"""Rows of a table become objects of the register, under the same rules as in the forms."""

import copy
from collections.abc import Iterable, Iterator
from typing import Any

from django.core.exceptions import ValidationError

from apps.core.letters import alike
from apps.core.records import describe
from apps.exchange.import_plan import CREATED, UNCHANGED, UPDATED, Plan
from apps.exchange.ratios import ratio_of
from apps.exchange.record_columns import RecordColumns
from apps.exchange.references import References
from apps.exchange.tables import Row, Table
from apps.exchange.targets import Target
from apps.grid.batch import Batch
from apps.grid.models import Substation
from apps.grid.models.base import LABEL_SEPARATOR


class EquipmentImport:
    def __init__(self, batch: Batch, references: References, plan: Plan, add_substations: bool) -> None:
        self.batch, self.references, self.plan = batch, references, plan
        self.add_substations = add_substations
        self.seen: dict[tuple[type, str], str] = {}  # where the file first described an object
        self.updated_in: dict[Any, Row] = {}

    def take(self, target: Target, table: Table) -> None:
        """A row that names another of its kind, as a bay names its bypass breaker, waits for the rest."""
        model, waiting = target.record.model, list[Row]()
        own = [
            each.name for each in model._meta.fields if each.related_model is model and table.has(each.name)
        ]

        def ready() -> Iterator[Row]:
            for row in table:
                if any(map(row.text, own)):
                    waiting.append(row)
                else:
                    yield row

        self._take_rows(target, table, ready())
        self._take_rows(target, table, waiting)

    def _take_rows(self, target: Target, table: Table, rows: Iterable[Row]) -> None:
        record = target.record
        ratio = ratio_of(record.fields)
        for row in rows:
            if self.add_substations and table.has("substation"):
                self._add_substation(row)
            source = ratio.source(row) if ratio else ""
            values = record.read(row, self.references, [name for name in record.fields if name != source])
            if ratio and source:
                ratio.read(row, values)
                row.faulty |= set(ratio.fields) if source in row.faulty else set()
            self._take_row(target.title, record, row, values)
            if row.faulty:
                owner = [row.text(name) for name in [record.model.owner_field] if name]
                label = LABEL_SEPARATOR.join([*owner, row.text("name")])
                self.references.of(record.model).rejected.add(alike(label))
        self.batch.flush()

    def finish(self) -> None:
        for item, message in self.batch.contradictions():
            self.updated_in[item].complain("", message)

    def _add_substation(self, row: Row) -> None:
        index, name = self.references.of(Substation), row.text("substation")
        if name and alike(name) not in index.similar and alike(name) not in index.rejected:
            item = Substation(name=name)
            try:
                item.full_clean(exclude=["search_text"])
            except ValidationError as error:
                row.complain("substation", " ".join(error.messages))
            else:
                self._save("Подстанции", row, item, None)
                self.batch.flush()

    def _take_row(self, title: str, record: RecordColumns, row: Row, values: dict[str, Any]) -> None:
        model = record.model
        item = model()
        record.assign(item, values)
        is_named = not {"name", model.owner_field} & {*record.missing(item), *row.faulty}
        stored = self._stored(row, item) if is_named and item.label else None
        if stored:
            item = copy.copy(stored)
            values.pop("name", None)
            if not record.assign(item, values) and not row.faulty:
                self.plan.count(title, UNCHANGED)
                return
        for name, messages in record.field_errors(item).items():
            if is_named or row.table.has(name):
                row.complain(name, " ".join(messages))
        if not row.faulty:
            try:
                self.batch.check(item)
            except ValidationError as error:
                for name, errors in error.update_error_dict({}).items():
                    row.complain(
                        name if name in record.fields else "", " ".join(ValidationError(errors).messages)
                    )
            else:
                self._save(title, row, item, stored)

    def _stored(self, row: Row, item: Any) -> Any:
        """The register's object that the row describes."""
        model, label = type(item), item.label
        try:
            stored = self.references.of(model).find(label)
        except ValueError as error:
            row.complain("name", str(error))
            return None
        if stored and stored.label != label:
            if earlier := self.seen.get((model, stored.label)):
                note = f"похоже на «{stored.label}» ({earlier}), но будет отдельным объектом"
                stored = None
            else:
                note = f"принято за «{stored.label}» из реестра"
            self.plan.remarks.append(f"{row.place('name')}: «{label}» {note}.")
        key = (model, stored.label if stored else label)
        if key in self.seen:
            row.complain("name", f"«{key[1]}» уже есть в файле: {self.seen[key]}.")
        else:
            place = row.place()
            self.seen[key] = place[0].lower() + place[1:]
        return stored

    def _save(self, title: str, row: Row, item: Any, stored: Any) -> None:
        before, after = describe(stored) if stored else {}, describe(item)
        if before == after:
            self.plan.count(title, UNCHANGED)
            return
        self.batch.save(item, before, after)
        self.references.of(type(item)).put(item)
        self.plan.add(title, UPDATED if stored else CREATED, row, item.label, before, after)
        if stored:
            self.updated_in[item] = row
