"""The table of branches."""

from collections.abc import Iterable
from dataclasses import replace

from apps.exchange.arm_srza.book import Book, Row
from apps.exchange.arm_srza.layout import (
    BRANCHES,
    CLOSED_BREAKER,
    COLUMNS,
    IMPEDANCE,
    LINE,
    NEUTRAL_SWITCH_OHM,
    OPEN_BREAKER,
    SOURCE,
    TRANSFORMER,
    TYPES,
    Identity,
    branch_key,
    node_key,
)
from apps.exchange.workbooks import text
from apps.faults.errors import NetworkError
from apps.faults.network import Branch, BranchKind


def read_branches(book: Book) -> dict[Identity, Branch]:
    branches: dict[Identity, Branch] = {}
    for row in book.table(BRANCHES):
        parallel, first, second = identity = row.identity(1)
        key = branch_key(*identity)
        if twin := branches.get(identity) or branches.get((parallel, second, first)):
            raise NetworkError(f"ветвь «{key}» задана дважды (впервые: {twin.origin}).", row.origin)
        branches[identity] = _branch(book, row, key, first, second)
    if not branches:
        raise NetworkError(f"На листе «{BRANCHES}» нет ни одной ветви.")
    book.compare_count(BRANCHES, len(branches))
    return branches


def remark_on_open_lines(book: Book, branches: Iterable[Branch]) -> None:
    """A reactor behind a delta winding needs no Z0, but on a line an empty one is most likely a slip."""
    for branch in branches:
        if (branch.length_km or branch.b1_us) and len(branch.nodes) == 2 and branch.z0_ohm is None:
            book.remark(
                branch.origin,
                f"у линии «{branch.key}» R0 = X0 = 0: ток нулевой последовательности по ней не проходит.",
            )


def _branch(book: Book, row: Row, key: str, first: str, second: str) -> Branch:
    code = row.whole(0, "тип")
    if code not in TYPES or not text(row.cell(0)):
        raise NetworkError(
            f"у ветви «{key}» неизвестный тип «{text(row.cell(0))}»; допустимы {', '.join(map(str, TYPES))}.",
            row.origin,
        )
    z1, z0, z2 = row.impedance(5), row.impedance(9), row.impedance(12)
    first_value, second_value, zero_value = row.value(7), row.value(8), row.value(11)
    # An impedance of zero means no path in that sequence.
    branch = Branch(
        key,
        BranchKind.LINE,
        first,
        second,
        node_key(row.cell(4)) or key,
        z1 or None,
        (z2 or None) if z1 else None,
        z0 or None,
        origin=row.origin,
    )
    unused: tuple[complex, ...] = () if z1 else (z2,)
    if code in (CLOSED_BREAKER, OPEN_BREAKER) or (code == IMPEDANCE and not (z1 or z0 or z2)):
        if code == IMPEDANCE:
            book.remark(row.origin, f"ветвь «{key}» без сопротивления принята за включённый выключатель.")
        branch = replace(
            branch,
            kind=BranchKind.BREAKER,
            z1_ohm=None,
            z2_ohm=None,
            z0_ohm=None,
            closed=code != OPEN_BREAKER,
            is_neutral_switch=z1 == NEUTRAL_SWITCH_OHM,
        )
        unused = (first_value, zero_value, z0, *(z for z in (z1, z2) if z != NEUTRAL_SWITCH_OHM))
    elif code == TRANSFORMER:
        ratio = first_value if z1 else first_value or zero_value
        ratio0 = zero_value if z0 and zero_value not in (0, ratio) else None
        branch = replace(branch, kind=BranchKind.TRANSFORMER, ratio=ratio, ratio0=ratio0)
        unused += (second_value,)
    elif code == SOURCE:
        branch = replace(branch, kind=BranchKind.SOURCE, emf_kv=first_value, angle_deg=second_value)
        unused += (zero_value,)
    else:
        branch = replace(branch, length_km=max(second_value, 0.0))
        unused += (min(second_value, 0),)
        if code == LINE:
            branch = replace(branch, b1_us=first_value, b0_us=zero_value)
        else:
            unused += (first_value, zero_value)
    if any(unused):
        book.remark(row.origin, f"у ветви «{key}» есть значения, лишние для типа {code}; они не учтены.")
    if any(text(cell) for cell in row.cells[len(COLUMNS) :]):
        book.remark(row.origin, "ячейки правее столбца X2 не прочитаны.")
    if z1 and not text(row.cell(5)):
        book.remark(row.origin, f"у ветви «{key}» столбец R1 пуст; принят нуль.")
    if code == SOURCE and not first_value:
        book.remark(row.origin, f"у источника «{key}» нет ЭДС; он учтён как сопротивление.")
    if any(z.real < 0 for z in (z1, z0, z2)):
        book.remark(row.origin, f"у ветви «{key}» отрицательное активное сопротивление.")
    return branch
