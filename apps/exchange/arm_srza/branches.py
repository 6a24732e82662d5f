"""The table of branches."""

from dataclasses import replace

from apps.exchange.arm_srza.book import Book, Row
from apps.exchange.arm_srza.layout import (
    BRANCHES,
    CLOSED_BREAKER,
    COLUMNS,
    IMPEDANCE,
    LINE,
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


def _branch(book: Book, row: Row, key: str, first: str, second: str) -> Branch:
    code = row.whole(0, "тип")
    if code not in TYPES or not text(row.cell(0)):
        raise NetworkError(
            f"у ветви «{key}» неизвестный тип «{text(row.cell(0))}»; допустимы {', '.join(map(str, TYPES))}.",
            row.origin,
        )
    z1, z0, z2 = row.impedance(5), row.impedance(9), row.impedance(12)
    first_value, second_value, zero_value = row.value(7), row.value(8), row.value(11)
    branch = Branch(
        key,
        BranchKind.LINE,
        first,
        second,
        node_key(row.cell(4)) or key,
        z1,
        z2 or None,
        z0 or z1,
        origin=row.origin,
    )
    unused: tuple[complex, ...] = (first_value, zero_value)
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
        )
        unused += (z1, z0, z2)
    elif code == TRANSFORMER:
        branch = replace(branch, kind=BranchKind.TRANSFORMER, ratio=first_value)
        unused = (second_value, zero_value if zero_value != first_value else 0)
    elif code == SOURCE:
        branch = replace(branch, kind=BranchKind.SOURCE, emf_kv=first_value, angle_deg=second_value)
        unused = (zero_value,)
    elif code == LINE:
        branch = replace(branch, b1_us=first_value, b0_us=zero_value)
        unused = ()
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
