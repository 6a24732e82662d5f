"""A regime: the level of the sources, what is switched out, where the taps stand; and its wording."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from apps.faults.network import BranchKind, Network


class Level(StrEnum):
    MAX = "max"
    MIN = "min"

    @property
    def opposite(self) -> "Level":
        return Level.MIN if self == Level.MAX else Level.MAX


@dataclass(frozen=True)
class Regime:
    """All keys are those of elements, except in `branches_out`."""

    name: str = ""
    level: Level = Level.MAX
    levels: tuple[tuple[str, Level], ...] = ()  # sources that depart from `level`
    out: tuple[str, ...] = ()
    earthed: tuple[str, ...] = ()  # out, and earthed at every end
    closed: tuple[str, ...] = ()  # normally open, here in service
    taps: tuple[tuple[str, int], ...] = ()
    angles_deg: tuple[tuple[str, float], ...] = ()  # of sources' EMFs, to set the flow of power
    branches_out: tuple[str, ...] = ()
    with_motors: bool = False  # motors and capacitor banks count, wherever a supply reaches them

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """A search looks each regime up many times."""
        return hash(
            (
                self.name,
                self.level,
                self.levels,
                self.out,
                self.earthed,
                self.closed,
                self.taps,
                self.angles_deg,
            )
        )


NORMAL = Regime()

MOST_SOURCES_NAMED = 4  # beyond this the words name whichever group of sources is smaller
LEVEL_WORDS = {Level.MAX: "в максимуме", Level.MIN: "в минимуме"}
FEMININE_WORDS = frozenset(("вл", "кл", "квл", "линия", "цепь", "система", "энергосистема", "ветвь"))
MASCULINE_WORDS = frozenset(
    ("т", "ат", "тр", "трансформатор", "автотрансформатор", "г", "тг", "гг", "генератор", "блок", "реактор")
) | {"р", "шр", "ушр", "тор", "дгр", "тзн", "резистор"}


def describe(network: Network, regime: Regime) -> str:
    """The regime as a dispatcher would say it: «ВЛ 110 кВ А – Б № 2 отключена, система в минимуме»."""
    parts = [_with_state(network, key, "отключена", "отключён") for key in regime.out]
    parts += [
        _with_state(network, key, "отключена и заземлена", "отключён и заземлён") for key in regime.earthed
    ]
    parts += [_with_state(network, key, "включена", "включён") for key in regime.closed]
    for key in regime.branches_out:
        element = network.branch(key).element
        whole = len(network.branches_of(element)) == 1
        parts.append(
            _with_state(network, element, "отключена", "отключён")
            if whole
            else f"ветвь {key} ({network.element_name(element)}) отключена"
        )
    parts = parts or ["нормальная схема"]
    for key, position in regime.taps:
        step = f"{position:+d}".replace("-", "−") if position else "0"
        parts.append(f"РПН {network.element_name(key)} в положении {step}")
    for key, angle in regime.angles_deg:
        degrees = f"{angle:g}".replace(".", ",").replace("-", "−")
        parts.append(f"угол ЭДС «{network.element_name(key)}» {degrees}°")
    words = ", ".join(parts + _level_words(network, regime) + _motor_words(network, regime))
    return f"{regime.name} ({words})" if regime.name else words


def _motor_words(network: Network, regime: Regime) -> list[str]:
    kinds = {"двигателей" if branch.is_motor else "конденсаторов" for branch in network.motors}
    return [f"с учётом {' и '.join(sorted(kinds))}"] if regime.with_motors and kinds else []


def _level_words(network: Network, regime: Regime) -> list[str]:
    variable = network.variable_sources - {*regime.out, *regime.earthed}
    others = [key for key, level in regime.levels if level != regime.level and key in variable]
    if not variable:
        return []
    level = regime.level
    if len(others) in (0, len(variable)):
        subject = "система" if len(variable) == 1 else "все системы"
        return [f"{subject} {LEVEL_WORDS[level.opposite if others else level]}"]
    rest = sorted(variable.difference(others))
    if len(others) > max(len(rest), MOST_SOURCES_NAMED):
        level, others, rest = level.opposite, rest, others
    subject = network.element_name(rest[0]) if len(rest) == 1 else "остальные системы"
    names = [network.element_name(key) for key in others]
    listed = names[0] if len(names) == 1 else f"{', '.join(names[:-1])} и {names[-1]}"
    return [f"{listed} {LEVEL_WORDS[level.opposite]}", f"{subject} {LEVEL_WORDS[level]}"]


def _with_state(network: Network, element: str, feminine: str, masculine: str) -> str:
    name = network.element_name(element)
    first_word = "".join(letter if letter.isalpha() else " " for letter in name.lower()).split()[:1]
    if FEMININE_WORDS.intersection(first_word):
        return f"{name} {feminine}"
    kinds = {branch.kind for branch in network.branches_of(element)}
    is_line_or_system = BranchKind.LINE in kinds or element in network.variable_sources
    if MASCULINE_WORDS.intersection(first_word) or BranchKind.TRANSFORMER in kinds or not is_line_or_system:
        return f"{name} {masculine}"
    return f"{name} {feminine}"
