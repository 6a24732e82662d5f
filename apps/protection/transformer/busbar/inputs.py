"""A bus and its connections."""

from collections.abc import Iterator

from django.db import models

from apps.cards.models import InputRow, MethodInputs
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models import Bus, CurrentTransformer, Terminal
from apps.grid.models.stations import same_voltage_class
from apps.protection.common.fields import link
from apps.protection.common.problems import FaultProblems, ValueOf, out_of_order
from apps.protection.transformer.busbar import quantities as q
from apps.protection.transformer.quantities import LOAD_LIMITS_A

VOLTAGES_KV = (35, 110)


class BusConnection(InputRow):
    name = models.CharField("наименование", max_length=100)
    ct = link(CurrentTransformer, "трансформатор тока")
    max_load_a = QuantityField(
        "максимальный рабочий ток",
        "I_раб",
        "А",
        LOAD_LIMITS_A,
        optional=True,
        help_text="С учётом ремонтных и послеаварийных режимов. С моделью сети берётся из реестра.",
    )

    class Meta(InputRow.Meta):
        verbose_name = "присоединение"
        verbose_name_plural = "присоединения"


class BusbarInputs(MethodInputs):
    tables = {"connections": BusConnection}
    bus_field = "bus"

    bus = link(Bus, "шины")
    terminal = link(Terminal, "терминал", "С моделью сети присоединения и их ТТ берутся из реестра.")

    @property
    def subject(self) -> Bus:
        return self.bus

    def problems(self) -> Iterator[Problem]:
        if not any(same_voltage_class(self.bus.voltage_kv, kv) for kv in VOLTAGES_KV):
            yield "bus", "Методика охватывает шины 35 и 110 кВ."
        if self.terminal.substation_id != self.bus.substation_id:
            yield "terminal", f"Шины — на подстанции «{self.bus.substation}», а выбран «{self.terminal}»."

    def table_problems(self) -> Iterator[Problem]:
        rows = self.rows["connections"]
        for number, row in enumerate(rows):
            if row.ct.substation_id != self.bus.substation_id:
                yield "connections", f"ТТ «{row.ct}» находится на другой подстанции."
            if row.ct in [each.ct for each in rows[:number]]:
                yield "connections", f"ТТ «{row.ct}» указан у двух присоединений."

    def problems_without_model(self) -> Iterator[Problem]:
        rows = self.rows["connections"]
        if len(rows) < 2:
            yield "tables.connections", "Перечислите все присоединения шин: их не меньше двух."
        for row in rows:
            if row.max_load_a is None:
                yield "tables.connections", f"Задайте рабочий ток присоединения «{row.name}»."

    def fault_problems(self, value_of: ValueOf) -> FaultProblems:
        return out_of_order(value_of, [(q.LEAST_CURRENT, q.GREATEST_CURRENT)])
