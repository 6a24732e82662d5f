from dataclasses import dataclass, field
from typing import Any


class NetworkError(ValueError):
    """A model or a request that cannot be calculated. The message is for the user and names the object."""

    def __init__(self, message: str, origin: str = "") -> None:
        super().__init__(f"{origin}: {message}" if origin else message)


@dataclass(frozen=True)
class Gap:
    """Data that an object lacks. The network holds a guess in their place."""

    elements: tuple[str, ...]  # whose branches rest on the guess
    fields: tuple[str, ...]
    request: str  # a sentence for the user, which names the object and the fields
    zero_only: bool  # only the zero sequence is unknown
    item: Any = field(default=None, compare=False)  # the caller's own object


class MissingData(NetworkError):
    """The answer depends on these gaps, the weightiest first. Other questions may still have an answer."""

    def __init__(self, *gaps: Gap) -> None:
        super().__init__(" ".join(gap.request for gap in gaps))
        self.gaps, self.item, self.field = gaps, gaps[0].item, gaps[0].fields[0]
