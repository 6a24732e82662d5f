"""Model fields that the families' inputs share."""

from typing import Any

from django.db import models


def link(model: type[models.Model], title: str, hint: str = "", *, optional: bool = False) -> Any:
    """To an item of the register or to another calculation, which cannot then be deleted."""
    return models.ForeignKey(
        model,
        models.PROTECT,
        null=optional,
        blank=optional,
        related_name="+",
        verbose_name=title,
        help_text=hint,
    )
