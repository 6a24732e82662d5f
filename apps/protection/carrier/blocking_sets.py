"""Terminals that only block: a set on an unfed tap, and an end with little or no supply.

The standard prescribes the former and gives no rules for either, so all this is practice.
"""

from apps.calc.formula import SQRT3, Expr, as_expr, least
from apps.calc.numbers import exact
from apps.calc.result import PRACTICE, Origin
from apps.calc.selection import Condition
from apps.protection.carrier import coefficients as k
from apps.protection.carrier import quantities as q
from apps.protection.carrier import service
from apps.protection.carrier.starting.negative_current import i2_floor
from apps.protection.carrier.starting.negative_voltage import u2_floor
from apps.protection.carrier.study import Study, grid_of

BLOCKING_ROWS = ("il_block", "i2_block", "di1_block", "di2_block", "i0_block")
LINE_ROWS = ("length", "r1", "x1", "r0", "x0", "r0m", "x0m", "line_angle")
# Whatever the tripping ends have: each with its option and the reason.
SWITCHES = {
    "taps": (service.NOT_PROVIDED, "комплект только блокирует"),
    "reactors": ("нет", "ток реакторов в этот терминал не заводят"),
    "u2_start": ("выведен", "пуск по U2 без тока заблокировал бы защиту при КЗ на линии"),
}
LOAD_FEEDS = (
    "{}: нагрузка и двигатели за ним дают ток I2 при несимметричном КЗ на линии, а расчёт его не учитывает. "
    "Ток на грани пуска передатчика может задержать отключение."
)


def _load_a(s: Study, role: str) -> Expr:
    tap = s.inputs.places[role].tap
    return s.tap(tap, "max_load_a") if role in s.inputs.set_places else s.starting_load_a


def _feed_a(s: Study, role: str) -> Expr | None:
    """What a weak end gives to a fault on the line. None if it gives nothing."""
    if role != s.inputs.weak_role:
        return None
    if not s.is_typed(q.WEAK_FEED, role):
        assert s.sheet.network and q.WEAK_FEED.probe
        findings = s.sheet.network.find(q.WEAK_FEED.probe(s.inputs, role, s.sheet.network))
        if not any(each.extreme for each in findings):
            return None
    current = s.sheet.fault(q.WEAK_FEED, role)
    return current if current.value else None


def _above_lost_load(s: Study, role: str) -> Condition:
    """A three-phase fault on the line stops the load: that step would start a transmitter with no keying."""
    step = _load_a(s, role) + feed if (feed := _feed_a(s, role)) else _load_a(s, role)
    title = f"нет пуска комплекта {role} при сбросе его нагрузки"
    return Condition(title, s.k(k.SET_MARGIN) * step, PRACTICE)


def allow_for_sets(s: Study) -> None:
    """What the tripping ends' settings owe to the blocking terminals."""
    with s.note.section("Блокирующие комплекты"):
        if s.inputs.weak_role:
            s.sheet.read_choice(s.inputs, "weak_end")
        placed = {place.tap for place in s.inputs.set_places.values()}
        for row in s.inputs.rows["tap_sets"]:
            if row.tap not in placed:
                s.note.warn(
                    f"На ответвлении «{row.tap.name}» учтён свой комплект защиты, но его терминал не выбран, "
                    "и уставки не рассчитаны. Его пусковые органы должны быть не грубее блокирующих "
                    "органов питающих концов."
                )
        for role in s.blocking if s.section != 8 else ():  # in ШЭ2607 031 DI1 starts no transmitter
            floor = _above_lost_load(s, role)
            # The set may be no coarser than the ends, so they leave room for a point of its own grid.
            settable = grid_of(s.sheet.blank(role), "di1_block").up(exact(as_expr(floor.value).value))
            on_grid = Condition(f"то же с учётом шага терминала {role}", float(settable), PRACTICE)
            s.floors["di1_block"] += [floor, on_grid]


def set_blocking_sets(s: Study) -> None:
    """Call last: a row that is still open follows the first tripping end."""
    for role in s.blocking:
        with s.note.section(f"{s.title(role)}: блокирующий комплект"):
            _describe(s, role)
            _set_starters(s, role)
            _follow_lead(s, role)
            _check_stays_silent(s, role)


def _describe(s: Study, role: str) -> None:
    device = s.sheet.devices[role]
    if place := s.inputs.set_places.get(role):
        purpose = f"блокирующий комплект на ответвлении «{place.tap.name}»"
        wiring = "Сумма токов ВН всех трансформаторов ответвления, полярность — в сторону линии"
        device.facts.append(("Токовые цепи", wiring))
    else:
        purpose = "блокирующий комплект на конце со слабым питанием"
    device.facts.append(("Назначение", purpose))
    s.note.verdict(f"{s.title(role)} — {purpose}: он не отключает, и чувствительность от него не требуется.")
    s.note.warn(LOAD_FEEDS.format(s.title(role)))
    service.wire_u0(s, role, False)
    for key, (option, why) in SWITCHES.items():
        if key in device.menu.rows:
            s.sheet.blank(role).switch(key, option, why, ref=PRACTICE)
    if "b1" in device.menu.rows:
        s.sheet.blank(role).take("b1", 0, "Ёмкостный ток компенсируют питающие концы.")


def _set_starters(s: Study, role: str) -> None:
    """No coarser than the ends' own, since it carries all that they feed into a fault behind it."""
    blank, rows, load = s.sheet.blank(role), s.sheet.devices[role].menu.rows, _load_a(s, role)
    floors = {}
    if "il_block" in rows:
        load = s.k(k.IL_MARGIN) * load
        floors["il_block"] = Condition("отстройка от своей нагрузки", SQRT3 * load, PRACTICE)
    floors["i2_block"] = i2_floor(s, load)
    if s.section == 8:
        blank.choose("u2_block", at_least=[u2_floor(s)])
    else:
        floors["di1_block"] = _above_lost_load(s, role)
    for key in (each for each in BLOCKING_ROWS if each in rows):
        theirs = s.all.accepted(key)
        blank.choose(
            key,
            at_least=[floors[key]] if key in floors else [],
            at_most=[Condition("не грубее, чем на питающих концах", theirs, PRACTICE)],
            prefer=Condition("как на питающих концах", theirs, PRACTICE),
            advice="Диапазон терминала не даёт нужной уставки: выберите для комплекта другой ТТ.",
        )


def _follow_lead(s: Study, role: str) -> None:
    lead, device, blank = s.all.lead, s.sheet.devices[role], s.sheet.blank(role)
    why = f"как у полукомплекта {lead.role}"
    for key, row in list(lead.rows.items()):
        if key in device.rows or key not in device.menu.rows or row.primary is None or key == "u0_source":
            continue
        if row.options:
            option = blank.switch(key, str(row.primary), why, Origin.CALCULATED, PRACTICE)
            if key == "traction" and option != row.primary:
                name = f"«{row.name}» — {why}"
                blank.require(f"{key}_agrees", name, False, ref=PRACTICE, advice="Снимите ручное значение.")
        elif key in LINE_ROWS:
            blank.take(key, s.all.accepted(key), locked=not row.editable)
        elif key in ("filter", "blocking_angle"):  # packets are compared, so they must be made alike
            same = [Condition(why, s.all.accepted(key), PRACTICE)]
            blank.choose(key, at_least=same, at_most=same)
        else:
            blank.choose(key, prefer=Condition(why, s.all.accepted(key), PRACTICE))


def _check_stays_silent(s: Study, role: str) -> None:
    if not (feed := _feed_a(s, role)):
        return
    blank = s.sheet.blank(role)
    by_increment = s.section != 8 or s.all.lead.rows["traction"].primary == service.PROVIDED
    starters = [blank.accepted(key) for key in ("i2_block", "di2_block")[: 1 + by_increment]]
    blank.check(
        "weak_end_silent",
        "Подпитка КЗ на линии не пускает передатчик слабого конца",
        least(starters) / (feed / 2),
        "≥",
        s.k(k.SET_MARGIN),
        symbol="k_отс",
        ref=PRACTICE,
        advice="Пущенный передатчик может заблокировать другие концы. Рассчитайте этот конец как обычный "
        "или примените ДЗЛ.",
    )
    s.note.warn(
        f"{s.title(role)}: источник за этим концом подпитывает КЗ, а ВЧ-защита его не отключает. "
        "Нужна своя защита, делительная автоматика или телеотключение."
    )
