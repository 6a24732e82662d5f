"""The lines' charging currents as УРОВ's current relay meets them, with and without compensation."""

from dataclasses import dataclass

from apps.calc.formula import SQRT3, Expr, greatest, total
from apps.calc.note import indexed
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.protection.autoreclose.end import End, Side
from apps.protection.common.reactors import line_reactors

# The compensation may act on a line that is live from its far end alone. Half errs least either way.
HALF = 0.5
ASSUMED = (
    "Стандарт не описывает компенсацию ёмкостного тока в УРОВ. Принято, что терминал вычитает из тока "
    "выключателя k·B·U по ТН линии при любом его положении: сверьте это с руководством на шкаф."
)


@dataclass(frozen=True)
class Charging:
    side: Side
    whole_a: Expr
    compensable_a: Expr  # what the terminal takes off with k = 1
    reactors_a: Expr | None


def describe_line(end: End, side: Side) -> Charging:
    sheet, blank, n, line = end.sheet, end.blank, side.number, side.line
    assert line
    length = sheet.read(line, "length_km", side.index)
    blank.take(f"length_{n}", length)
    susceptance = sheet.read(line, "b1_us_per_km", side.index) * length
    if line.taps.exists():
        susceptance = sheet.conductors.with_taps(line, "b1_us_per_km")
    susceptance = sheet.note.step(
        indexed("B_л", side.index), susceptance, f"Ёмкостная проводимость линии Э{n}", unit="мкСм"
    )
    accepted = blank.choose(f"susceptance_{n}", prefer=Condition("проводимость всей линии", susceptance))
    phase_kv = sheet.read(end.inputs.line.bus_from, "voltage_kv") / SQRT3

    def current(symbol: str, formula: Expr, title: str) -> Expr:
        return sheet.note.step(indexed(symbol, side.index), formula, title, unit="А", ref=PRACTICE)

    whole, of_reactors = current("I_емк", phase_kv * susceptance / 1000, f"Ёмкостный ток линии Э{n}"), None
    if reactors := line_reactors(sheet, line, side.index):
        drawn = total(phase_kv * 1000 / each.x_ohm for each in reactors)
        of_reactors = current("I_ШР", drawn, f"Ток реакторов линии Э{n}")
    return Charging(side, whole, phase_kv * accepted / 1000, of_reactors)


def _left_a(lines: list[Charging], taken: dict[int, Expr]) -> Expr:
    """The most that the relay sees with no fault. `taken` is the compensation's current, by side."""
    currents = [total(taken.values())] if taken else []  # with the breaker open
    for each in lines:
        own = taken.get(each.side.number)
        left = each.whole_a - own if own else each.whole_a
        # A reactor can be switched off, so it earns no credit; but it can overcompensate.
        states = [left, abs(left - each.reactors_a)] if each.reactors_a else [left]
        others = [current for number, current in taken.items() if number != each.side.number]
        currents += [total([state, *others]) for state in states]
    return greatest(currents)


def set_compensation(end: End, lines: list[Charging], harmless_a: float) -> Expr:
    """Returns the current that the relay must ignore. Up to `harmless_a` it does not coarsen the relay."""
    longest = max(lines, key=lambda each: each.whole_a.value)
    plain, halved = _left_a(lines, {}), _left_a(lines, {longest.side.number: HALF * longest.compensable_a})
    is_needed = plain.value > max(harmless_a, halved.value)
    taken = {}
    for each in lines:
        prefer = Condition("реле тока УРОВ отстроено от всего ёмкостного тока", 0, PRACTICE)
        if is_needed and each is longest:
            prefer = Condition("иначе ёмкостный ток загрубляет реле тока УРОВ", HALF, PRACTICE)
        share = end.blank.choose(f"compensation_{each.side.number}", prefer=prefer)
        if share.value:
            taken[each.side.number] = share * each.compensable_a
    if not taken:
        return plain
    end.sheet.note.warn(ASSUMED)
    title = "Наибольший ток в реле без КЗ, после компенсации"
    return end.sheet.note.step(f"I_ост.{end.role}", _left_a(lines, taken), title, unit="А", ref=PRACTICE)
