"""Inductive groups: the mutual impedances of lines in the zero sequence."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from apps.exchange.arm_srza.book import Book, Row
from apps.exchange.arm_srza.layout import (
    BRANCHES,
    GROUPS,
    Identity,
    branch_key,
)
from apps.exchange.workbooks import number, text
from apps.faults.errors import NetworkError
from apps.faults.network import Branch, BranchKind, Mutual

ROUNDING = 0.01  # two printings of one impedance may differ by this share
BRANCH_KEY = re.compile(
    r"\b\d{1,9} \w{1,9} ?- ?\w{1,9}"
)  # beside its size, a heading names the group's branches


def read_mutuals(book: Book, branches: dict[Identity, Branch]) -> tuple[Mutual, ...]:
    """A group also states its members' own Z0, which replaces the one in `branches`."""
    # A group is a run of rows of numbers; the rows of words between the runs hold the sizes.
    runs: list[tuple[list[Row], list[Row]]] = [([], [])]
    for row in book.rows(GROUPS):
        is_member = row.numbers > 2 and all(text(row.cell(column)) for column in (1, 2))
        if not is_member and runs[-1][1]:
            runs.append(([], []))
        runs[-1][is_member].append(row)
    mutuals: list[Mutual] = []
    grouped: set[str] = set()
    for headings, members in runs:
        sizes = [
            (int(digits), row)
            for row in headings[-2:-1] or headings
            for digits in re.findall(r"\d{1,9}", BRANCH_KEY.sub("", " ; ".join(map(text, row.cells))))
        ]
        if not members and len(runs) == 1 and len(headings) <= 2:
            continue
        if not members and len(headings) == 1:
            book.remark(headings[0].origin, "строка не описывает индуктивную группу и пропущена.")
            continue
        if sizes and all(size != len(members) for size, _ in sizes):
            size, row = sizes[-1]
            raise NetworkError(f"в группе указано ветвей: {size}, а прочитано {len(members)}.", row.origin)
        mutuals += _group(book, branches, members, grouped)
    book.compare_count(GROUPS, sum(bool(members) for _, members in runs))
    return tuple(mutuals)


def _group(
    book: Book, branches: dict[Identity, Branch], rows: list[Row], grouped: set[str]
) -> Iterator[Mutual]:
    matrix = [[row.impedance(3 + 2 * column, ("R", "X")) for column in range(len(rows))] for row in rows]
    keys, signs = [], []
    for order, row in enumerate(rows):
        parallel, first, second = identity = row.identity(0)
        signs.append(1 if identity in branches else -1)
        stored = identity if identity in branches else (parallel, second, first)
        if stored not in branches:
            raise NetworkError(f"ветви «{branch_key(*identity)}» нет на листе «{BRANCHES}».", row.origin)
        branch, own = branches[stored], matrix[order][order]
        if branch.key in grouped:
            raise NetworkError(f"ветвь «{branch.key}» уже входит в индуктивную группу.", row.origin)
        if any(number(cell) for cell in row.cells[3 + 2 * len(rows) :]):
            raise NetworkError("в строке больше сопротивлений, чем ветвей в группе.", row.origin)
        grouped.add(branch.key)
        keys.append(branch.key)
        if own and branch.kind == BranchKind.LINE:
            if abs(own - (branch.z0_ohm or 0)) > ROUNDING * abs(own):
                book.remark(
                    row.origin,
                    f"Z0 ветви «{branch.key}» не совпадает с таблицей ветвей; взято из группы.",
                )
            branches[stored] = replace(branch, z0_ohm=own)
    for i, j in combinations(range(len(rows)), 2):
        upper, lower = matrix[i][j], matrix[j][i]
        if upper and lower and abs(upper - lower) > ROUNDING * abs(upper):
            raise NetworkError(
                f"взаимное сопротивление ветвей «{keys[i]}» и «{keys[j]}» в двух строках различно.",
                rows[j].origin,
            )
        if upper or lower:
            yield Mutual(keys[i], keys[j], signs[i] * signs[j] * (upper or lower), rows[i].origin)
