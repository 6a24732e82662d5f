import json
from datetime import UTC
from hashlib import sha256
from typing import Any, NoReturn

from django.conf import settings
from django.db import models
from django.utils import timezone

from apps.core.errors import Refused


def _refuse() -> NoReturn:
    raise Refused("Эту запись нельзя изменить или удалить.")


class WriteOnceQuerySet(models.QuerySet[Any]):
    def update(self, **kwargs: Any) -> NoReturn:
        _refuse()

    def delete(self) -> NoReturn:
        _refuse()


class WriteOnce(models.Model):
    objects = WriteOnceQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            _refuse()
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        _refuse()


class Event(WriteOnce):
    """A line of the audit trail. It names its object by text too, so it outlives the object."""

    at = models.DateTimeField("когда", default=timezone.now, editable=False)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, verbose_name="кто")
    action = models.CharField("действие", max_length=100)
    object_type = models.CharField("тип объекта", max_length=100)
    object_id = models.BigIntegerField("номер объекта")
    object_name = models.TextField("объект")
    changes = models.JSONField("изменения", default=list)  # of {"what", "before", "after"}
    search_text = models.TextField(editable=False)
    sha256 = models.CharField(max_length=64, editable=False, default="")

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["object_type", "object_id"])]

    def __str__(self) -> str:
        return f"{self.action}: {self.object_name}"

    def checksum(self) -> str:
        said = [self.user_id, self.action, self.object_type, self.object_id, self.object_name, self.changes]
        return sha256(
            json.dumps([self.at.astimezone(UTC).isoformat(), *said], sort_keys=True).encode()
        ).hexdigest()


class TaskAttempt(models.Model):
    """Exists while a task runs. One that is left over tells that the task's process died."""

    key = models.CharField(max_length=200, unique=True)  # the task's name and arguments
    count = models.PositiveIntegerField(default=1)

    def __str__(self) -> str:
        return self.key
