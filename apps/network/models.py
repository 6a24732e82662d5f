import uuid
from collections.abc import Iterator
from typing import Any

from django.conf import settings
from django.db import models

from apps.core.records import Problem
from apps.grid.models import Bus, Equipment, Generator, Line, Transformer


class Source(models.TextChoices):
    """Where a calculation's fault quantities come from."""

    TYPED = "typed", "введены вручную"
    REGISTER = "register", "модель сети по реестру"
    WORKBOOK = "workbook", "модель сети из АРМ СРЗА"


MODEL_CHOICES = [(source.value, source.label) for source in (Source.REGISTER, Source.WORKBOOK)]
BAYS = "bays"  # has a stamp of its own: a bay changes zones, but no impedance


class ModelState(models.Model):
    """Each process keeps its factorised network for as long as the stamp stays the same."""

    source = models.CharField(primary_key=True, max_length=10, choices=MODEL_CHOICES)
    stamp = models.UUIDField(default=uuid.uuid4)  # random: a counter would repeat after a rollback
    changed_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return self.source


class Workbook(models.Model):
    """An uploaded АРМ СРЗА file. The one accepted last is the model."""

    filename = models.CharField(max_length=255)
    content = models.BinaryField()
    rows = models.JSONField()  # the network as it was read, so a later reader cannot change it
    remarks = models.JSONField(default=list)
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)
    accepted_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.filename

    @classmethod
    def current(cls) -> "Workbook | None":
        return cls.objects.exclude(accepted_at=None).defer("content", "rows").order_by("-accepted_at").first()


def _tied(model: type[Equipment], title: str) -> Any:
    return models.OneToOneField(
        model, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=title
    )


class Tie(Equipment):
    """Names a registered object's counterpart by its number, so it holds for a newer workbook too."""

    slug = "ties"
    targets = ("bus", "line", "transformer", "generator")
    fieldsets = {"Объект реестра: выберите один": list(targets)}

    name = models.CharField("объект", max_length=360, editable=False)
    number = models.CharField(
        "номер в модели АРМ СРЗА",
        max_length=40,
        help_text="Для шин — номер узла; для остального — номер элемента или ветвь, например «1 12-19».",
    )
    bus = _tied(Bus, "шины")
    line = _tied(Line, "линия")
    transformer = _tied(Transformer, "трансформатор")
    generator = _tied(Generator, "генератор")

    class Meta:
        ordering = ["name"]
        verbose_name = "привязка к модели АРМ СРЗА"
        verbose_name_plural = "привязки к АРМ СРЗА"

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.name = self.label
        super().save(*args, **kwargs)

    @property
    def target(self) -> Any:
        return next((item for name in self.targets if (item := getattr(self, name))), None)

    @property
    def label(self) -> str:
        return f"{self.target._meta.verbose_name} {self.target}" if self.target else ""

    @classmethod
    def stored_as(cls, row: dict[str, Any], by_label: dict[str, Any]) -> Any:
        fields: list[Any] = [cls._meta.get_field(name) for name in cls.targets if row.get(name)]
        labels = (f"{field.related_model._meta.verbose_name} {row[field.name]}" for field in fields)
        return by_label.get(next(labels, ""))

    def problems(self) -> Iterator[Problem]:
        if sum(bool(getattr(self, name)) for name in self.targets) != 1:
            yield "bus", "Укажите ровно один объект."
        same_kind = Tie.objects.filter(number=self.number, bus__isnull=self.bus is None).exclude(pk=self.pk)
        if self.bus is None and (other := same_kind.first()):
            yield "number", f"К этому элементу уже привязан объект: {other}."
