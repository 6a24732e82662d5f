from collections.abc import Sequence

from apps.core.serializers import printable

MOST_PROBLEMS = 1000


class BadFile(Exception):
    """`problems` each name a place in the file and what is wrong there."""

    def __init__(self, *problems: str) -> None:
        self.problems = [printable(problem) for problem in problems]
        super().__init__("\n".join(self.problems))


def refuse(problems: Sequence[str], most: int = MOST_PROBLEMS) -> None:
    """Raises BadFile if there are any."""
    if problems:
        more = len(problems) - most
        raise BadFile(*problems[:most], *([f"И ещё ошибок: {more}."] if more > 0 else []))
