from django.db import models

from apps.cards.models.revisions import Revision


class Sketch(models.Model):
    """Passes a draft's sketch from the task that made it to the one that foresees the whole package."""

    revision = models.OneToOneField(Revision, models.CASCADE, primary_key=True, related_name="sketch")
    text = models.TextField()  # only its method can read it
    reads = models.JSONField(default=list)  # the references of the calculations that it rests on

    def __str__(self) -> str:
        return str(self.revision_id)
