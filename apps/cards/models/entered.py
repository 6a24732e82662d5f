"""What people enter into a revision."""

import dataclasses
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import cache, cached_property
from typing import Any, ClassVar

from django.db import models

from apps.calc.declarations import FaultQuantity
from apps.calc.device import Override
from apps.cards.models.revisions import Calculation, Revision, optional_user
from apps.core.records import Problem, Record, entered_fields
from apps.faults.zones.scheme import Device
from apps.grid.models import Bus, Equipment, Terminal

ALL_TERMINALS = "all"  # in place of a role: the value holds wherever none is given for the terminal


@dataclasses.dataclass(frozen=True)
class Seat:
    """Where a terminal stands: the bay of this element at this bus."""

    element: Equipment
    bus: Bus | None
    times: dict[str, str] = dataclasses.field(default_factory=dict)  # a bay's field to the inputs' one
    device: Device = Device.BREAKER
    has_vt: bool = True  # False: the terminal's VT belongs to another bay
    ceilings: dict[str, str] = dataclasses.field(default_factory=dict)  # as `times`, for several breakers


class InputRow(Record):
    """A row of one of a method's tables: a measurement, a breaker operation, a protection below."""

    revision = models.ForeignKey(Revision, models.CASCADE, editable=False, related_name="+")
    position = models.PositiveIntegerField(editable=False, default=0)

    class Meta:
        abstract = True
        ordering = ["position"]

    def __str__(self) -> str:
        return str(self.revision)

    def get_absolute_url(self) -> str:
        return self.revision.get_absolute_url()


class MethodInputs(Record):
    """The base of each family's typed inputs."""

    tables: ClassVar[dict[str, type[InputRow]]] = {}
    bus_field: ClassVar[str] = ""  # of a terminal that serves a whole bus: the field that names it
    fault_source: str | None = None  # the revision's, once the inputs are validated together with it

    revision = models.OneToOneField(Revision, models.CASCADE, editable=False, related_name="+")

    class Meta:
        abstract = True
        verbose_name = "расчёт"

    def __str__(self) -> str:
        return str(self.revision)

    def get_absolute_url(self) -> str:
        return self.revision.get_absolute_url()

    @classmethod
    @cache
    def equipment_paths(cls) -> list[str]:
        """What every calculation reads, to be fetched with the inputs."""
        paths = []
        for field in entered_fields(cls):
            if field.related_model is Terminal and not field.null:
                paths += [f"{field.name}__{part}" for part in ("substation", "ct", "vt", "bay")]
            elif field.is_relation and not field.null:
                owner = getattr(field.related_model, "owner_field", "")
                paths.append(f"{field.name}__{owner}" if owner else field.name)
        return paths

    @property
    def subject(self) -> Equipment:
        """The protected object."""
        raise NotImplementedError

    @property
    def network_anchor(self) -> Equipment:
        """An object in the part of the register whose network model serves this calculation."""
        return self.subject

    def seats(self) -> dict[str, Seat]:
        """By role. Empty for a terminal that serves a whole bus."""
        return {}

    def needs_fault(self, quantity: FaultQuantity, role: str) -> bool:
        """Whether the terminal of this role has any use for the quantity."""
        return role in (quantity.roles or [role])

    @classmethod
    def has_seats(cls) -> bool:
        return cls.seats is not MethodInputs.seats

    @cached_property
    def rows(self) -> dict[str, list[Any]]:
        """By table. Forms and import assign this before anything is saved."""
        return {
            name: list(model._default_manager.filter(revision=self.revision_id)) if self.revision_id else []
            for name, model in self.tables.items()
        }

    def _referred_to(self) -> list[Any]:
        records = [self, *(row for rows in self.rows.values() for row in rows)]
        return [
            getattr(each, field.name)
            for each in records
            for field in entered_fields(each)
            if field.is_relation
        ]

    def equipment(self) -> list[Equipment]:
        return [item for item in self._referred_to() if isinstance(item, Equipment)]

    def calculations_below(self) -> list[Calculation]:
        return [item for item in self._referred_to() if isinstance(item, Calculation)]

    def table_problems(self) -> Iterator[Problem]:
        """What is wrong with a table as a whole, by the table's name. `problems` cannot see the rows."""
        return iter(())

    def problems_without_model(self) -> Iterator[Problem]:
        """What must be typed because no network model can tell it, by path: `inputs.x` or `tables.y`."""
        return iter(())

    def fault_problems(
        self, value_of: Callable[[FaultQuantity], float | None]
    ) -> Iterator[tuple[FaultQuantity, str]]:
        """Fault quantities at one terminal that contradict each other or the equipment."""
        return iter(())


class CoefficientValue(models.Model):
    """Only coefficients that the engineer changed have a row."""

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="coefficients")
    key = models.CharField(max_length=60)
    value = models.FloatField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["revision", "key"], name="coefficient_key")]

    def __str__(self) -> str:
        return f"{self.key} = {self.value}"


class Addressed(models.Model):
    """Something said about one row, check or quantity of one terminal."""

    role = models.CharField(max_length=20)
    key = models.CharField(max_length=80)

    class Meta:
        abstract = True
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["revision", "role", "key"], name="%(class)s_key")]

    def __str__(self) -> str:
        return f"{self.role}: {self.key}"


class FaultValue(Addressed):
    revision = models.ForeignKey(Revision, models.CASCADE, related_name="faults")
    value = models.FloatField()


class RowOverride(Addressed):
    revision = models.ForeignKey(Revision, models.CASCADE, related_name="overrides")
    number = models.DecimalField(max_digits=18, decimal_places=8, null=True)
    in_primary = models.BooleanField(default=False)
    option = models.TextField(blank=True)
    reason = models.TextField(blank=True)

    @property
    def override(self) -> Override:
        value: Decimal | str = self.option if self.number is None else self.number.normalize()
        return Override(value, "primary" if self.in_primary else "secondary", self.reason)


class Justification(Addressed):
    """Why a failed check is acceptable."""

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="justifications")
    text = models.TextField()


class Comment(models.Model):
    """On a row, or with no `key` on the whole revision."""

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="comments")
    role = models.CharField(max_length=20, blank=True)
    key = models.CharField(max_length=80, blank=True)
    text = models.TextField()
    author = optional_user("автор")
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text
