"""Stands in for what the register lacks, so that the engine can tell which answers need it."""

from typing import Any

from apps.core.records import label_of
from apps.faults.errors import Gap
from apps.network.from_register import key_of

REQUEST = "Для модели сети у объекта"
GOLDEN = 0.618


class Guesses:
    """A network is built twice: with the low guesses, and with the high ones."""

    def __init__(self, high: bool) -> None:
        self.high = high
        self._gaps: dict[tuple[Any, bool], Gap] = {}
        self._order: dict[Any, int] = {}

    @property
    def gaps(self) -> tuple[Gap, ...]:
        return tuple(self._gaps.values())

    def pick(self, item: Any, low: float, high: float) -> float:
        """High guesses differ between objects: equal ones would cancel in the shares of parallel lines."""
        order = self._order.setdefault(item, len(self._order))
        return high * (1 + order * GOLDEN % 1 / 2) if self.high else low

    def value(
        self, item: Any, name: str, low: float, high: float, *, zero_only: bool, of: Any = None
    ) -> float:
        """The field, or a guess. `of` is the element that it describes, if not the object itself."""
        if getattr(item, name) is not None:
            return float(getattr(item, name))
        self.lacks(item, [name], [of or item], zero_only=zero_only)
        return self.pick(item, low, high)

    def lacks(
        self, item: Any, names: list[str], elements: list[Any], *, zero_only: bool, why: str = ""
    ) -> None:
        earlier = self._gaps.get((item, zero_only))
        fields = tuple(dict.fromkeys([*(earlier.fields if earlier else ()), *names]))
        listed = ", ".join(f"«{label_of(item._meta.get_field(name))}»" for name in fields)
        request = f"исправить: {listed} — {why}" if why else f"заполнить: {listed}"
        self._gaps[item, zero_only] = Gap(
            tuple(map(key_of, elements)), fields, f"{REQUEST} «{item}» нужно {request}.", zero_only, item
        )
