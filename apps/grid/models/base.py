from collections.abc import Iterator
from typing import Any, ClassVar, Self

from django.db import models
from django.urls import reverse

from apps.core.records import Problem, Record, entered_fields, fold

LABEL_SEPARATOR = " / "


class EquipmentManager(models.Manager[Any]):
    """Brings the owner along, since an object's label names it."""

    def get_queryset(self) -> models.QuerySet[Any]:
        queryset = super().get_queryset()
        return queryset.select_related(self.model.owner_field) if self.model.owner_field else queryset


class Equipment(Record):
    slug: ClassVar[str]  # in addresses; with «_» for «-», the section of a project file
    owner_field: ClassVar[str] = ""  # names are unique within this parent
    name_is_free = False  # set by an import that knows every name, to spare a query for each row

    name = models.CharField("наименование", max_length=150)
    search_text = models.TextField(editable=False, default="")
    version = models.PositiveIntegerField(editable=False, default=0)

    objects: ClassVar[models.Manager[Self]] = EquipmentManager()

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.label

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.index_for_search()
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("equipment", args=[self.slug, self.pk])

    def index_for_search(self) -> None:
        self.search_text = fold(f"{self.name} {getattr(self, 'model_name', '')}")

    @property
    def owner(self) -> "Equipment | None":
        return getattr(self, self.owner_field) if self.owner_field else None

    @property
    def label(self) -> str:
        """Unique within its kind: project files refer to objects by it."""
        return f"{self.owner.name}{LABEL_SEPARATOR}{self.name}" if self.owner else self.name

    @classmethod
    def with_references(cls) -> models.QuerySet[Any]:
        """With all that is needed to label the objects and what they refer to."""
        paths = []
        for field in entered_fields(cls):
            if field.is_relation:
                owner = getattr(field.related_model, "owner_field", "")
                paths.append(f"{field.name}__{owner}" if owner else field.name)
        return cls.objects.select_related(*paths) if paths else cls.objects.all()

    @classmethod
    def stored_as(cls, row: dict[str, Any], by_label: dict[str, Any]) -> Any:
        """The stored object that a record of a project file describes, if there is one."""
        parts = [row.get(name) for name in (cls.owner_field, "name") if name]
        return by_label.get(LABEL_SEPARATOR.join(" ".join(str(part).split()) for part in parts))

    def problems(self) -> Iterator[Problem]:
        self.name = " ".join(self.name.split())
        if not self.owner_field and LABEL_SEPARATOR in f"{self.name} ":
            yield "name", "Уберите пробелы вокруг «/»: так в ссылках отделяется объект от его владельца."
        if self.name_is_free:
            return
        owner = {self.owner_field: self.owner} if self.owner_field else {}
        if type(self).objects.filter(name=self.name, **owner).exclude(pk=self.pk).exists():
            yield "name", f"«{self.label}» уже есть в реестре."

    def references(self) -> list["Equipment"]:
        linked = (getattr(self, field.name) for field in entered_fields(self) if field.is_relation)
        return [item for item in linked if item is not None]

    def parts(self) -> list["Equipment"]:
        """Objects that point here and yet belong to this one's description."""
        return []

    def wholes(self) -> list["Equipment"]:
        """The objects whose `parts` include this one."""
        return []


def optional_link(model: type[Equipment], title: str, help_text: str = "") -> Any:
    return models.ForeignKey(
        model,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=title,
        help_text=help_text,
    )
