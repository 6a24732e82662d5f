"""A re-check of all approved cards against the network as it is now."""

from django.db import models
from django.urls import reverse

from apps.cards.models.revisions import Revision, optional_user
from apps.network.models import MODEL_CHOICES


class Outcome(models.TextChoices):
    WAITING = "waiting", "в очереди"
    PASSES = "passes", "проходит"
    FAILS = "fails", "не проходит"
    UNCHECKED = "unchecked", "не проверен"


class RecheckRun(models.Model):
    started_by = optional_user("запустил")
    started_at = models.DateTimeField(auto_now_add=True)
    typed_against = models.CharField(
        "расчёты с введёнными вручную токами сверить с моделью",
        max_length=10,
        choices=MODEL_CHOICES,
        blank=True,
    )
    # For the run that a new release starts: the versions of its methods.
    upgrade = models.CharField(max_length=2000, default="", editable=False)

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["upgrade"], condition=~models.Q(upgrade=""), name="one_upgrade_run"
            )
        ]

    def __str__(self) -> str:
        return f"Перепроверка № {self.pk}" + (" после обновления методик" if self.upgrade else "")

    def get_absolute_url(self) -> str:
        return reverse("recheck-run", args=[self.pk])

    def counts(self) -> dict[str, int]:
        counted = dict(self.items.order_by().values_list("outcome").annotate(models.Count("id")))
        counts = {outcome: counted.get(outcome, 0) for outcome in Outcome.values}
        total = sum(counts.values())
        return counts | {"total": total, "done": total - counts[Outcome.WAITING]}


class RecheckItem(models.Model):
    run = models.ForeignKey(RecheckRun, models.CASCADE, related_name="items")
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="+")
    outcome = models.CharField(max_length=10, choices=Outcome, default=Outcome.WAITING, db_index=True)
    failures = models.JSONField(default=list)  # texts: the check, by how much it fails, and the regime

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.revision)
