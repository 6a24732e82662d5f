"""The connections of a bus, each with its CT and working current: found in the model, typed, or both."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from apps.calc.formula import SQRT3, Expr, greatest
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE
from apps.cards.around import Post
from apps.cards.worksheet import Worksheet
from apps.faults.zones.scheme import Kind
from apps.grid.models import Bay, CurrentTransformer, Generator, Line, Transformer
from apps.protection.common.working_current import with_loads
from apps.protection.transformer.busbar import quantities as q
from apps.protection.transformer.busbar.inputs import BusbarInputs, BusConnection

SAME_LOAD = 0.01  # a typed copy of the register's current may be rounded down by this share


@dataclass(frozen=True)
class Connection:
    key: str
    name: str
    ct: CurrentTransformer | None
    rating: Expr | None  # the CT's primary current
    load: Expr | None


def read_connections(inputs: BusbarInputs, sheet: Worksheet) -> list[Connection]:
    """The typed rows in their order, then the rest by name. Fails the card for whatever stays unknown."""
    rows, posts = inputs.rows["connections"], _posts(inputs, sheet)
    placed = _place(sheet, rows, posts)
    pairs = [
        (row, placed.get(n) or Post(f"{row.name}: {row.ct.name}", None, None)) for n, row in enumerate(rows)
    ]
    pairs += [(None, post) for post in posts if post not in placed.values()]
    return [_read(inputs, sheet, row, post, str(n)) for n, (row, post) in enumerate(pairs, 1)]


def _is_row_of(row: BusConnection, post: Post) -> bool:
    return post.is_called(row.name) or bool(post.bay and post.bay.ct == row.ct)


def _posts(inputs: BusbarInputs, sheet: Worksheet) -> list[Post]:
    """The zone runs on through a closed coupler, unless that has a CT."""
    if not (network := sheet.network):
        return []
    scheme, node = network.switchgear.scheme, network.key(inputs.bus)
    group = scheme.bus_group(node)
    sheet.around.watch(*network.switchgear.buses(group).values())
    couplers = [
        end for each in sorted(group) for end in scheme.ends_at(each) if scheme.kind(end) == Kind.COUPLER
    ]
    bounds = frozenset(
        scheme.element(end)
        for end, post in zip(couplers, sheet.around.posts(network, couplers), strict=True)
        if (post.bay and post.bay.ct) or any(_is_row_of(row, post) for row in inputs.rows["connections"])
    )
    ends = {scheme.element(end): end for end in scheme.connections(node, bounds)}
    return sorted(sheet.around.posts(network, list(ends.values())), key=lambda post: post.name)


def _stating_load(post: Post) -> Line | Bay | None:
    item = post.item if isinstance(post.item, Line) else post.bay
    return item if item and item.max_load_a else None


def _place(sheet: Worksheet, rows: list[BusConnection], posts: list[Post]) -> dict[int, Post]:
    """By name or CT. Rows that name nothing stand for the posts left over, if there are enough of them."""
    placed: dict[int, Post] = {}
    for number, row in enumerate(rows):
        if post := next((p for p in posts if _is_row_of(row, p) and p not in placed.values()), None):
            placed[number] = post
    free = [number for number in range(len(rows)) if number not in placed]
    left = [post for post in posts if post not in placed.values()]
    if len(left) > len(free):
        left = [post for post in left if not (post.bay and post.bay.ct)]
    loads = {post.key: getattr(_stating_load(post), "max_load_a", 0) for post in left}
    for post in sorted(left, key=lambda post: -loads[post.key]) if len(left) <= len(free) else ():
        number = min(free, key=lambda n: abs((rows[n].max_load_a or 0) - loads[post.key]))
        free.remove(number)
        placed[number] = post
        sheet.note.warn(f"Принято, что строка «{rows[number].name}» описывает присоединение «{post.name}».")
    return placed


def _read(
    inputs: BusbarInputs, sheet: Worksheet, row: BusConnection | None, post: Post, index: str
) -> Connection:
    name = sheet.read_choice(row, "name") if row else post.bay.name if post.bay else post.name
    ct, rating = row.ct if row else post.bay.ct if post.bay else None, None
    if ct:
        sheet.around.watch(ct)
        sheet.read_choice(ct, "secondary_a")
        rating = sheet.read(ct, "primary_a", index)
    else:
        advice = "Укажите ТТ в этом присоединении в реестре или добавьте строку в таблицу присоединений."
        title = f"Известен ТТ присоединения «{name}»"
        sheet.blank().require(f"known_ct_{post.key}", title, False, ref=PRACTICE, advice=advice)
    loads = list(_stated_loads(sheet, row, post, index))
    stated, rated = (
        greatest(loads) if loads else None,
        partial(_load_by_nameplate, inputs, sheet, post, index),
    )
    bus = post.bay.bus if post.bay else inputs.bus
    load = with_loads(sheet, post.item, bus, stated, rated, index) if post.item else stated
    if load is None:
        advice = "Задайте его в реестре: у линии — в ней самой, у остальных — в присоединении."
        title = f"Известен рабочий ток присоединения «{name}»"
        sheet.blank().require(f"known_load_{post.key}", title, False, ref=PRACTICE, advice=advice)
    return Connection(post.key, name, ct, rating, load)


def _stated_loads(sheet: Worksheet, row: BusConnection | None, post: Post, index: str) -> Iterator[Expr]:
    typed_a, stating = row.max_load_a if row else None, _stating_load(post)
    if row and typed_a:
        yield sheet.read(row, "max_load_a", index)
    if stating:
        yield sheet.read(stating, "max_load_a", index)
    if row and typed_a and stating:
        sheet.blank().require(
            f"agrees_{post.key}",
            f"Рабочий ток в строке «{row.name}» не меньше, чем в реестре",
            typed_a >= (1 - SAME_LOAD) * stating.max_load_a,
            ref=PRACTICE,
            advice=f"В строке {format_quantity(typed_a, 'А')}, а у «{stating}» "
            f"{format_quantity(stating.max_load_a, 'А')}; принят больший. Очистите поле в строке.",
        )


def _load_by_nameplate(inputs: BusbarInputs, sheet: Worksheet, post: Post, index: str) -> Expr | None:
    item = post.item
    if isinstance(item, Transformer):
        windings = [name for name in ("u_hv_kv", "u_mv_kv", "u_lv_kv") if getattr(item, name)]
        winding = min(windings, key=lambda name: abs(getattr(item, name) - inputs.bus.voltage_kv))
        power, voltage = sheet.read(item, "power_mva", index), sheet.read(item, winding, index)
    elif isinstance(item, Generator):
        power = sheet.read(item, "power_mw", index) / sheet.read(item, "cos_phi", index)
        voltage = sheet.read(item, "voltage_kv", index)
    else:
        return None
    current = sheet.coefficient(q.PERMITTED_OVERLOAD) * 1000 * power / (SQRT3 * voltage)
    title = f"Рабочий ток «{post.name}»: не задан, принят по допустимой перегрузке"
    return sheet.note.step(f"I_раб.{index}", current, title, unit="А", ref=PRACTICE)
