"""A department's correction of a built-in menu. What the method relies on stays as built in."""

from collections.abc import Iterator

from apps.calc.menu import Menu, MenuGroup, MenuRow

CORRECTABLE = {
    *("id", "name", "range", "step", "scales", "entered_in", "default", "default_primary"),
    *("options", "codes", "default_option", "unconfirmed", "remark"),
}


def _corrected(base: Menu, row: MenuRow) -> MenuRow:
    built_in = base.rows[row.key]
    values = built_in.model_dump() | {"used_when": base.switches[row.key]}
    # A later release may have changed the row under an old correction; the method's needs come first.
    if not any(_row_problems(built_in, row, keeps_method=True)):
        values |= row.model_dump(include=CORRECTABLE)
        values["maker_id"] = row.maker_id or ("" if row.id else built_in.maker_id)
    return MenuRow.model_validate(values)


def _without_taken_identifiers(base: Menu, own: Menu) -> Menu:
    """A row that the department added gives its identifier up to a row that was built in later."""
    taken = {row.identifier for row in base.rows.values() if row.key not in own.rows} - {""}

    def freed(row: MenuRow) -> MenuRow:
        if row.identifier not in taken:
            return row
        remark = f"Уставка {row.identifier} есть во встроенном меню: действует его строка."
        return row.model_copy(update={"id": "", "maker_id": "", "remark": remark})

    groups = [group.model_copy(update={"rows": list(map(freed, group.rows))}) for group in own.groups]
    return Menu(**own.model_dump(exclude={"groups"}), groups=groups)


def up_to_date(base: Menu, own: Menu) -> Menu:
    """A correction of an earlier built-in menu, moved onto today's.

    Order and names are today's. Of the old rows only what they state is kept, so that an empty range does
    not hide one that has since been learnt.
    """
    if own.corrects >= base.version:
        return own
    own = _without_taken_identifiers(base, own)

    def moved(row: MenuRow) -> MenuRow:
        old = own.rows.get(row.key)
        if old is None or any(_row_problems(row, old, keeps_method=True)):
            return row
        stated = old.model_dump(include=CORRECTABLE - {"name", "unconfirmed"}, exclude_defaults=True)
        if old.range:
            stated |= old.model_dump(include={"scales", "entered_in"})
        if old.identifier:
            stated["maker_id"] = old.maker_id
        return MenuRow.model_validate(row.model_dump() | stated)

    groups = [group.model_copy(update={"rows": list(map(moved, group.rows))}) for group in base.groups]
    for group in own.groups:
        if added := [row for row in group.rows if row.key not in base.rows]:
            groups.append(MenuGroup(title=group.title, rows=added))
    return Menu(**own.model_dump(exclude={"groups"}) | {"corrects": base.version}, groups=groups)


def amended(base: Menu, own: Menu) -> Menu:
    """`own`'s rows in its order, and any row of `base` that it lacks."""
    own = _without_taken_identifiers(base, own)
    known = {group.title: group for group in base.groups}
    groups: list[tuple[str, list[MenuRow]]] = []
    for group in own.groups:
        switches = known[group.title].used_when if group.title in known else {}
        added = {"used_when": switches}
        rows = [_corrected(base, r) if r.key in base.rows else r.model_copy(update=added) for r in group.rows]
        groups.append((group.title, rows))
    for group in base.groups:
        if lacking := [_corrected(base, row) for row in group.rows if row.key not in own.rows]:
            groups.append((group.title, lacking))
    kept = {title: group.model_dump(exclude={"title", "rows", "used_when"}) for title, group in known.items()}
    return Menu(
        **base.model_dump(exclude={"groups"})
        | own.model_dump(include={"title", "version", "source", "notice"}),
        groups=[MenuGroup(title=title, rows=rows, **kept.get(title, {})) for title, rows in groups],
    )


def _row_problems(before: MenuRow, row: MenuRow, keeps_method: bool) -> Iterator[str]:
    if bool(before.options) != bool(row.options) or before.unit != row.unit:
        yield "у существующей строки нельзя менять единицу измерения и вид (число или выбор)"
    elif keeps_method:
        if before.channel != row.channel:
            yield "пересчёт этой строки задан методикой и не меняется"
        if lost := [option for option in before.options if option not in row.options]:
            yield f"методика использует варианты «{'», «'.join(lost)}»: оставьте их"
        if before.multiple and before.options != row.options:
            yield "столбцы матрицы не меняются"
        if before.fixed and row.default is None:
            yield "у нерегулируемой строки нужно значение по умолчанию"


def version_problems(before: Menu, own: Menu, keeps_method: bool) -> Iterator[tuple[str, str]]:
    """By row: what would change the meaning of values that drafts already hold, or break the method."""
    for key, row in before.rows.items():
        if key in own.rows:
            for problem in _row_problems(row, own.rows[key], keeps_method):
                yield key, f"«{row.name}»: {problem}."
        elif keeps_method:
            yield key, f"Нет строки «{row.name}» (ключ {key}): строки встроенного меню удалять нельзя."
