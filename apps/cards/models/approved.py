"""What approval freezes, and how a frozen revision is watched afterwards."""

from functools import cached_property, lru_cache
from typing import Any

from django.db import models
from pydantic import BaseModel

from apps.calc.result import Result
from apps.cards.models.revisions import Revision
from apps.core.models import WriteOnce
from apps.documents.heading import Heading

SNAPSHOTS_KEPT = 32  # the calculations above one all read it


class SealedParts(BaseModel):
    """What pages and re-checks read of a snapshot."""

    result: Result
    heading: Heading
    menus: dict[str, Any]


class Snapshot(WriteOnce):
    revision = models.OneToOneField(Revision, models.PROTECT, related_name="snapshot")
    content = models.TextField()  # JSON as text: a JSON column would not keep the bytes that were hashed
    sha256 = models.CharField(max_length=64, db_index=True)

    def __str__(self) -> str:
        return self.sha256

    @cached_property
    def sealed(self) -> SealedParts:
        """Shared with other readers of this snapshot: change nothing in it."""
        return _parsed(self, self.sha256)


@lru_cache(SNAPSHOTS_KEPT)
def _parsed(snapshot: Snapshot, sha256: str) -> SealedParts:
    """A model compares by its key, which a transaction that was rolled back may have used before."""
    return SealedParts.model_validate_json(snapshot.content)


class Document(WriteOnce):
    """A PDF as it was at approval: a terminal's blank or, with no role, the note."""

    snapshot = models.ForeignKey(Snapshot, models.PROTECT, related_name="documents")
    role = models.CharField(max_length=20, blank=True)
    content = models.BinaryField()
    sha256 = models.CharField(max_length=64)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["snapshot", "role"], name="document_role")]

    def __str__(self) -> str:
        return self.sha256


class Reliance(models.Model):
    """A revision rests on this object. No foreign key: a tap may be removed, and that must be noticed."""

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="reliances")
    reference = models.CharField(max_length=80, db_index=True)
    is_found = models.BooleanField(default=False)  # met by the last run, and not named in the inputs

    def __str__(self) -> str:
        return self.reference


class Recheck(models.Model):
    """Exists while the data under a submitted or approved revision differ from what it was made with."""

    revision = models.OneToOneField(Revision, models.CASCADE, related_name="recheck")
    at = models.DateTimeField(auto_now=True)
    changes = models.JSONField(default=list)  # of {"what", "before", "after"}
    outdated_rows = models.JSONField(default=list)  # rows that repeat the changed data, in the same shape
    failures = models.JSONField(default=list)  # texts
    still_passes = models.BooleanField(null=True)  # None until the task has run

    def __str__(self) -> str:
        return str(self.revision)
