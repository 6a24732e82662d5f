from functools import cached_property
from typing import Any

from django.db import models
from django.urls import reverse

from apps.cards.models import RunState
from apps.cards.models.revisions import UNFINISHED, optional_user
from apps.grid.models import Equipment
from apps.studies.outcome import Outcome


class Study(Equipment):
    """What a study is asked. As a kind of the register it has its form, API, file section and trail."""

    class Meta:
        abstract = True
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["name"], name="%(class)s_name")]

    def get_absolute_url(self) -> str:
        return reverse("study", args=[self.slug, self.pk])

    def runs(self) -> models.QuerySet["Run"]:
        return Run.objects.filter(type=self.slug, study_id=self.pk)


class Run(models.Model):
    type = models.CharField("вид исследования", max_length=40)  # the slug of the study's kind
    study_id = models.BigIntegerField("исследование")
    state = models.CharField("состояние", max_length=10, choices=RunState, default=RunState.QUEUED)
    error = models.TextField(blank=True)
    started_by = optional_user("запустил")
    started_at = models.DateTimeField(auto_now_add=True)
    fingerprint = models.CharField(max_length=64, blank=True)  # of the data that it read
    holds = models.BooleanField(null=True)
    stored_outcome = models.JSONField(null=True)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["type", "study_id"])]

    def __str__(self) -> str:
        return f"{self.type} {self.study_id}: {self.get_state_display()}"

    @cached_property
    def study(self) -> Any:
        model = next(each for each in Study.__subclasses__() if each.slug == self.type)
        return model.with_references().get(pk=self.study_id)

    @property
    def is_calculating(self) -> bool:
        return self.state in UNFINISHED

    @cached_property
    def outcome(self) -> Outcome | None:
        return Outcome.from_json(self.stored_outcome) if self.stored_outcome else None
