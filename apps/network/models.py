import uuid
from collections.abc import Iterator
from typing import Any

from django.conf import settings
from django.db import models
from pydantic import TypeAdapter

from apps.core.records import Problem
from apps.grid.models import Bus, Equipment, Generator, Line, Tap, Transformer
from apps.simulation.fund import FundSet

READER_VERSION = 2  # raise it when the same workbook comes to mean another network
OUTDATED_READING = "прочитана по устаревшим правилам"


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
    rows = models.JSONField()  # the network as it was read at upload; a later reader adds a Rereading
    reader_version = models.PositiveSmallIntegerField(default=1, db_default=1)  # the last to have read it
    remarks = models.JSONField(default=list)
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)
    accepted_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.filename

    @classmethod
    def current(cls) -> "Workbook | None":
        return cls.objects.exclude(accepted_at=None).defer("content", "rows").order_by("-accepted_at").first()


class Rereading(models.Model):
    """A stored workbook by today's rules. Where they refuse it, the reading of its upload stays in use."""

    workbook = models.OneToOneField(Workbook, models.CASCADE, related_name="+")
    rows = models.JSONField(default=dict)
    remarks = models.JSONField(default=list)
    differences = models.JSONField(default=list)  # in words
    refusal = models.TextField(default="")
    at = models.DateTimeField(auto_now_add=True)
    is_seen = models.BooleanField(default=False)

    def __str__(self) -> str:
        return str(self.workbook)

    @classmethod
    def of(cls, workbook: Workbook | None) -> "Rereading | None":
        found = cls.objects.filter(workbook=workbook).defer("rows").first() if workbook else None
        if found and workbook:
            found.workbook = workbook
        return found

    @classmethod
    def unheeded(cls) -> "Rereading | None":
        """Of the model in force, if its owner is still to be told."""
        if not cls.objects.filter(is_seen=False).exists():
            return None
        found = cls.of(Workbook.current())
        return found if found and found.is_news and not found.is_seen else None

    @property
    def is_news(self) -> bool:
        return bool(self.refusal or self.differences)


class Fund(models.Model):
    """An uploaded АРМ СРЗА settings fund. The accepted one stands on whichever workbook is in force."""

    filename = models.CharField(max_length=255)
    content = models.BinaryField()
    stored_sets = models.JSONField()
    skipped = models.JSONField(default=list)  # texts
    remarks = models.JSONField(default=list)
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)
    accepted_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.filename

    @classmethod
    def current(cls) -> "Fund | None":
        return cls.objects.exclude(accepted_at=None).defer("content").order_by("-accepted_at").first()

    @property
    def sets(self) -> list[FundSet]:
        return TypeAdapter(list[FundSet]).validate_python(self.stored_sets)


def _tied(model: type[Equipment], title: str) -> Any:
    return models.OneToOneField(
        model, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=title
    )


class Tie(Equipment):
    """Names a registered object's counterpart by its number, so it holds for a newer workbook too."""

    slug = "ties"
    targets = ("bus", "line", "transformer", "generator", "tap")
    fieldsets = {"Объект реестра: выберите один": list(targets)}

    name = models.CharField("объект", max_length=360, editable=False)
    number = models.CharField(
        "номер в модели АРМ СРЗА",
        max_length=40,
        help_text="Для шин и ответвления — номер узла; для остального — номер элемента или ветвь: «1 12-19».",
    )
    bus = _tied(Bus, "шины")
    line = _tied(Line, "линия")
    transformer = _tied(Transformer, "трансформатор")
    generator = _tied(Generator, "генератор")
    tap = _tied(Tap, "ответвление")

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
        from apps.network.from_workbook import Tied, workbook_network  # which imports this module

        if sum(bool(getattr(self, name)) for name in self.targets) != 1:
            yield "bus", "Укажите ровно один объект."
            return
        to_elements = Tie.objects.filter(number=self.number, bus=None, tap=None).exclude(pk=self.pk)
        if not (self.bus or self.tap) and (other := to_elements.first()):
            yield "number", f"К этому элементу уже привязан объект: {other}."
        # A number that the model lacks may be meant for the next one, so it is only shown as missing.
        if workbook := Workbook.current():
            for problem in Tied(workbook_network(workbook), [self]).problems.values():
                yield "number", problem
