"""Why an organ operates or stays still in one state, in words and numbers."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from apps.calc.numbers import format_number, format_quantity
from apps.simulation.organs import differential, impedance, phase_comparison
from apps.simulation.organs.base import KINDS, SURE, Asked
from apps.simulation.organs.levels import QUANTITIES
from apps.simulation.protections import Protection
from apps.simulation.relays import Relays, Source
from apps.simulation.wiring import FROM, SILENCE, Wired

LOOP_NAMES = {"phases": ("AB", "BC", "CA"), "earth": ("A0", "B0", "C0")}


@dataclass
class Part:
    """A part of an organ with what it has read."""

    organ: Wired
    multiple: float
    asked: Asked | None  # of a comparison
    parts: list["Part"] = field(default_factory=list)

    @property
    def operates(self) -> bool:
        return self.multiple >= 1

    def value(self, name: str) -> float:
        assert self.asked
        return float(self.asked.values[name][0, 0])

    def mains(self) -> Iterator["Part"]:
        """The comparisons that its characteristic is made of."""
        if self.asked:
            yield self
        elif self.organ.kind == "any":
            yield from (main for part in self.parts if not part.organ.sender for main in part.mains())
        elif self.organ.kind != "not":
            yield from (main for part in self.parts[:1] for main in part.mains())


def read_organ(relays: Relays, relay: int, source: Source) -> Part:
    path: list[Part] = []
    for organ, depth, multiple, asked in relays.parts(relay, source):
        path[depth:] = [Part(organ, multiple, asked)]
        if depth:
            path[depth - 1].parts.append(path[depth])
    return path[0]


def amount(value: float, unit: str) -> str:
    """Without the solver's noise, and with no more digits than a person reads."""
    if unit == "В" and value >= 1000:
        value, unit = value / 1000, "кВ"
    return format_quantity(round(value, 0 if value >= 100 else 2), unit)


def level_read(part: Part) -> float:
    assert part.asked
    sizes = abs(QUANTITIES[part.organ.of].of(part.asked.seen[0]))
    return float(sizes.max() if part.organ.kind == "over" else sizes.min())


def nearest_loop(part: Part) -> tuple[str, complex] | None:
    """The loop that comes nearest to operating; None if none has the current to measure."""
    assert part.asked
    z, _, amperes = (each[0] for each in impedance.loops(part.asked))
    multiples = KINDS[part.organ.kind].multiples(part.asked)[0]
    live = np.flatnonzero(amperes >= part.value("least_a")).tolist()
    if not live:
        return None
    loop = min(live, key=lambda each: (-round(multiples[each], 6), round(abs(z[each]), 6)))
    return LOOP_NAMES[part.organ.of][loop], complex(z[loop])


def restrained_point(part: Part) -> tuple[float, float, float]:
    """The differential current, the restraint and the threshold, in the phase nearest to operating."""
    assert part.asked
    current, restraint = differential.point_of(part.asked)
    needed = differential.threshold(part.asked, restraint)
    phase = int((current / np.maximum(needed, 1e-9))[0].argmax())
    return float(current[0, phase]), float(restraint[0, phase]), float(needed[0, phase])


def differential_unit(part: Part) -> str:
    assert part.asked
    return "А" if (part.asked.values["base_a"] == 1).all() else "о.е."


def _level(part: Part) -> str:
    quantity, read, level = QUANTITIES[part.organ.of], level_read(part), part.value("level")
    side = "выше" if read >= level else "ниже"
    title = f"{quantity.title} =" if quantity.title[-1].isdigit() else quantity.title
    return f"{title} {amount(read, quantity.unit)} {side} уставки {amount(level, quantity.unit)}"


def _direction(part: Part) -> str:
    assert part.asked
    seen, is_reverse = part.asked.seen[0], bool(part.value("reverse"))
    currents = {"zero": 3 * seen.current_a[:, 0], "negative": seen.current_a[:, 2]}
    amperes = float(abs(currents.get(part.organ.of, seen.phase_a)).max())
    if amperes < part.value("least_a"):
        return f"ток {amount(amperes, 'А')} слишком мал для органа направления"
    if 0 < part.multiple < 1:
        return f"напряжение на органе направления ниже его порога {amount(part.value('least_v'), 'В')}"
    where = "за спиной" if part.operates == is_reverse else "впереди"
    return f"орган направления видит КЗ {where}" + (
        "" if part.operates else ", а ступень направлена в другую сторону"
    )


def _ohms(z: complex) -> str:
    real, imaginary = (round(each, 2) or 0.0 for each in (z.real, z.imag))
    return f"{format_number(real)} {'−' if imaginary < 0 else '+'} j{format_quantity(abs(imaginary), 'Ом')}"


def _impedance(part: Part) -> str:
    if (loop := nearest_loop(part)) is None:
        return f"ток ниже тока точной работы {amount(part.value('least_a'), 'А')}"
    name, z = loop
    read = f"замер {name} {_ohms(-z if part.value('reverse') else z)}"
    if part.organ.kind == "circle":
        zone = f"Z = {amount(part.value('reach_ohm'), 'Ом')}"
    else:
        zone = f"X = {amount(part.value('x_ohm'), 'Ом')}, R = {amount(part.value('r_ohm'), 'Ом')}"
        is_load = abs(z.real) > part.value("load_r_ohm") and abs(z.imag) < abs(z.real) * np.tan(
            np.radians(part.value("load_deg"))
        )
        if is_load and not part.operates:
            return f"{read} попадает в вырез нагрузки"
    if part.multiple == 0:
        return f"{read} лежит вне сектора направленности"
    return f"{read} {'внутри' if part.operates else 'вне'} характеристики ({zone})"


def _differential(part: Part) -> str:
    current, restraint, needed = (amount(each, differential_unit(part)) for each in restrained_point(part))
    side = "выше" if part.operates else "ниже"
    return f"дифференциальный ток {current} {side} порога {needed} при тормозном токе {restraint}"


def _pause(part: Part) -> str:
    assert part.asked
    pause, limit = (
        round(float(phase_comparison.pause_deg(part.asked).max())),
        format_number(part.value("angle_deg")),
    )
    return f"пауза в ВЧ-сигнале {pause}° {'больше' if part.operates else 'меньше'} угла блокировки {limit}°"


def _other(part: Part) -> str:
    words = KINDS[part.organ.kind].words(part.organ.of)
    words = words if part.operates else f"не выполнено условие «{words}»"
    return f"{words} (кратность {format_number(round(part.multiple, 2))})" if part.multiple < SURE else words


_COMPARISONS: dict[str, Callable[[Part], str]] = {
    "over": _level,
    "under": _level,
    "direction": _direction,
    "polygon": _impedance,
    "circle": _impedance,
    "differential": _differential,
    "phase_comparison": _pause,
}


def reason(part: Part, failed: tuple[Protection, ...] = ()) -> str:
    """Why it operates or, if it does not, what keeps it still."""
    organ = part.organ
    if part.asked:
        words = _COMPARISONS.get(organ.kind, _other)(part)
        return f"{organ.name}: {words}" if organ.name else words
    if organ.kind == SILENCE:
        return f"нет сигнала «{organ.name}»" if organ.name else "нет разрешающего сигнала"
    if organ.kind == FROM:
        assert organ.sender
        if organ.sender in failed:
            return f"терминал «{organ.sender.name}» отказал"
        inner = reason(part.parts[0], failed)
        return f"«{organ.sender.name}», {organ.name}: {inner}" if organ.name else inner
    if organ.kind == "not":
        return (
            "блокировки нет" if part.operates else f"действует блокировка — {reason(part.parts[0], failed)}"
        )
    if organ.kind == "any":
        best = max(part.parts, key=lambda each: each.multiple)
        is_unsent = best.organ.sender and best.organ.name and not part.operates
        return ("нет разрешающего сигнала — " if is_unsent else "") + reason(best, failed)
    main = [min(part.parts, key=lambda each: each.organ.kind == "not")]
    told = main if part.operates else [each for each in part.parts if not each.operates]
    reasons = dict.fromkeys(reason(each, failed) for each in told)
    return "; ".join(reasons) or "условия срабатывания выполняются в разных фазах"
