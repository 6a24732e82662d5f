"""Finds the objects that a table or a project file names, however the names were typed."""

from collections import defaultdict
from typing import Any

from apps.core.letters import alike
from apps.exchange.cells import DASHES
from apps.exchange.tables import Row
from apps.grid.models.base import LABEL_SEPARATOR


class Index:
    """The objects of one model. An exact label wins over one that only looks the same."""

    def __init__(self, model: Any) -> None:
        self.exact: dict[str, Any] = {}
        self.similar: dict[str, list[str]] = defaultdict(list)
        self.rejected: set[str] = set()  # the file has them, in rows that were complained of
        for item in model.with_references() if hasattr(model, "with_references") else model.objects.all():
            self.put(item)

    def put(self, item: Any) -> None:
        label = item.label
        if label not in self.exact:
            self.similar[alike(label)].append(label)
        self.exact[label] = item

    def find(self, label: str) -> Any:
        if label in self.exact:
            return self.exact[label]
        found = self.similar.get(alike(label), [])
        if len(found) > 1:
            raise ValueError(f"Неясно, что имеется в виду: «{found[0]}» или «{found[1]}».")
        return self.exact[found[0]] if found else None


class References:
    def __init__(self) -> None:
        self._indexes: dict[type, Index] = {}

    def of(self, model: type) -> Index:
        if model not in self._indexes:
            self._indexes[model] = Index(model)
        return self._indexes[model]

    def read(self, row: Row, key: str, model: Any, station: Any = None) -> Any:
        """An object at the row's own substation may be named without it."""
        index, spelled = self.of(model), row.text(key)
        if not spelled or (spelled in DASHES and spelled not in index.exact):
            return None
        owner, labels = getattr(model, "owner_field", ""), [spelled]
        if owner == "substation" and station:
            labels.append(f"{station.name}{LABEL_SEPARATOR}{spelled}")
        try:
            if found := next(filter(None, map(index.find, labels)), None):
                return found
        except ValueError as error:
            row.complain(key, str(error))
            return None
        if (owner and "substation" in row.faulty) or any(alike(label) in index.rejected for label in labels):
            row.faulty.add(key)  # the cause has been named already
            return None
        hint = ""
        if owner and len(labels) == 1 and LABEL_SEPARATOR not in spelled:
            hint = f" Ссылка пишется как «{model._meta.get_field(owner).verbose_name} / наименование»."
        row.complain(
            key, f"Нет ни в реестре, ни в файле: {model._meta.verbose_name} «{spelled[:200]}».{hint}"
        )
        return None
