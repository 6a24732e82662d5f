"""What a table can be loaded into: a kind of equipment, or the calculations of one method."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.utils.text import capfirst

from apps.cards.methods import METHODS, Method
from apps.core.spreadsheet import LONGEST_SHEET_NAME
from apps.exchange.cells import plain
from apps.exchange.errors import BadFile
from apps.exchange.headers import is_mostly_known
from apps.exchange.ratios import ratio_of
from apps.exchange.record_columns import RecordColumns
from apps.exchange.tables import Column, Table, find_table, no_header
from apps.exchange.tiers import Tiers
from apps.exchange.workbooks import Sheet
from apps.grid.kinds import KINDS, Kind

CALCULATION = Column("calculation", "Расчёт", ("наименование расчёта", "наименование"), required=True)
ROLE = Column("role", "Токи для терминала", ("конец", "конец линии", "сторона", "роль", "полукомплект"))
FAULT_SOURCE = Column("fault_source", "Источник токов КЗ")
FAULT_PREFIX = "faults."


@dataclass(frozen=True)
class Target:
    key: str
    title: str
    sheet_name: str
    model: Any
    kind: Kind | None = None
    method: Method | None = None

    @cached_property
    def record(self) -> RecordColumns:
        return RecordColumns(self.model)

    @cached_property
    def fault_columns(self) -> list[Column]:
        faults = self.method.faults if self.method else ()
        titles = [each.title for each in faults] + [column.title for column in self.record.columns]
        return [
            Column(
                FAULT_PREFIX + each.key,
                each.title if titles.count(each.title) == 1 else f"{each.title} {each.symbol}",
                (each.symbol, each.key),
                each.unit,
            )
            for each in faults
        ]

    @cached_property
    def columns(self) -> list[Column]:
        if self.method:
            return [CALCULATION, ROLE, *self.fault_columns, FAULT_SOURCE, *self.record.columns]
        ratio = ratio_of(self.record.fields)
        return self.record.columns + ([ratio.column] if ratio else [])

    def is_named(self, name: str) -> bool:
        names = (self.key, self.title, self.sheet_name, self.sheet_name[:LONGEST_SHEET_NAME])
        return plain(name) in map(plain, [*names, self.kind.title] if self.kind else names)


def all_targets() -> dict[str, Target]:
    """In the order of loading: each refers only to those before it."""
    targets = [
        Target(slug, capfirst(kind.plural), capfirst(kind.plural), kind.model, kind=kind)
        for slug, kind in KINDS.items()
    ]
    titles = [method.short_title for method in METHODS.values()]
    for key, method in METHODS.items():
        name = f"КЗ {method.short_title if titles.count(method.short_title) == 1 else key}"
        targets.append(
            Target(f"faults-{key}", f"Токи КЗ: {method.title}", name, method.inputs, method=method)
        )
    return {target.key: target for target in targets}


def target_choices() -> list[tuple[str, str]]:
    return [("", "определить по листам и заголовкам"), *((t.key, t.title) for t in all_targets().values())]


def recognise(sheet: Sheet, targets: dict[str, Target], chosen: str = "") -> tuple[Target, Table] | None:
    """By the sheet's name, else by the user's choice, else by the header. None for some other table."""
    named = next((target for target in targets.values() if target.is_named(sheet.name)), None)
    if target := named or targets.get(chosen):
        table = find_table(sheet, target.columns)
        if named and not table:
            raise BadFile(f"Лист «{sheet.name}»: {no_header(target.columns)}")
        return (target, table) if table else None
    tiers = Tiers(sheet)
    likely = [each for each in targets.values() if is_mostly_known(tiers, each.columns)]
    found = ((each, table) for each in likely if (table := find_table(sheet, each.columns, tiers)))
    fitting = [(_fit(*pair), pair) for pair in found]
    best = [pair for fit, pair in fitting if fit == max(fit for fit, _ in fitting)]
    if len(best) > 1:
        place = f"на листе «{sheet.name}»" if sheet.name else "в таблице"
        options = " или ".join(f"«{target.title}»" for target, _ in best[:3])
        raise BadFile(f"По заголовкам неясно, что {place}: {options}. Укажите это или назовите так лист.")
    return best[0] if best else None


def _fit(target: Target, table: Table) -> tuple[int, bool, bool, bool]:
    """How many columns are known; whether they are sound, suffice for a new object, and are all it has."""
    is_complete = all(map(table.has, target.record.missing(target.model())))
    known = len(table.header.positions)
    return known, not table.problems, is_complete, known == len(target.columns)
