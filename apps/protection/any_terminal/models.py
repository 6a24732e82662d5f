from django.db import models

from apps.cards.models import MethodInputs
from apps.grid.models import Equipment, Terminal


class AnyTerminalInputs(MethodInputs):
    terminal = models.ForeignKey(Terminal, models.PROTECT, related_name="+", verbose_name="терминал")
    calculated_in = models.CharField(
        "документ с расчётом уставок",
        max_length=300,
        help_text="Программа эти уставки не рассчитывает. Укажите, откуда они взяты.",
    )

    @property
    def subject(self) -> Terminal:
        return self.terminal

    @property
    def network_anchor(self) -> Equipment:
        """On a network model it is tried on the bay that the register puts it on."""
        return (self.terminal.bay and self.terminal.bay.element) or self.terminal
