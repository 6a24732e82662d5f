from collections.abc import Iterator
from typing import Any

from django.db import models

from apps.cards.models import Seat
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.faults.zones.scheme import Closing, Device
from apps.grid.models import Bay, Bus, Coupler
from apps.protection.common.distribution.inputs import (
    BY_DIRECTION,
    BY_GROUP,
    STAR_STAR,
    BreakerInputs,
    LineInputs,
    SupplyInputs,
    closing_field,
    ct_connection_field,
    transformer_group_field,
)
from apps.protection.common.distribution.quantities import ROLE
from apps.protection.common.problems import FaultProblems, ValueOf, out_of_order
from apps.protection.common.protection_below import BreakerBelow
from apps.protection.common.working_current import is_found
from apps.protection.recloser import quantities as q

LOAD_LIMITS_A = (0.1, 5000)


def reverse_load_field() -> QuantityField:
    return QuantityField(
        "рабочий ток при обратном питании",
        "I_раб.макс.обр",
        "А",
        LOAD_LIMITS_A,
        optional=True,
        help_text="Если не задан — по нагрузкам в реестре.",
    )


def reverse_row_field() -> Any:
    return models.BooleanField(
        "в обратном направлении", default=False, help_text="Защита стоит за реклоузером при обратном питании."
    )


class RecloserBelow(BreakerBelow):
    in_parallel = QuantityField(
        "число параллельных элементов",
        "n_пар",
        "",
        (1, 10),
        optional=True,
        help_text="Если несколько одинаковых элементов с такой защитой работают параллельно.",
    )
    reverse = reverse_row_field()

    class Meta(BreakerBelow.Meta):
        pass

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if self.in_parallel and self.in_parallel % 1:
            yield "in_parallel", "Нужно целое число."


class RecloserInputs(LineInputs, SupplyInputs):
    device = Device.RECLOSER
    tables = {"below": RecloserBelow}
    fieldsets = {
        "Участок за реклоузером": LineInputs.line_fields,
        "Токовые защиты": [
            "self_start",
            "curve",
            "distribution",
            "cutoff",
            "voltage_start",
            *LineInputs.transformer_fields,
        ],
        "Обратное питание": ["reverse", "reverse_load_a"],
        "Замыкания на землю": [
            "earth_sensor",
            *LineInputs.capacitance_fields,
            "core_unbalance_a",
            "earth_below_s",
        ],
        "АПВ": LineInputs.reclosing_fields,
        "АВР": ["split", "transfer", *SupplyInputs.supply_fields],
    }

    distribution = QuantityField(
        "коэффициент токораспределения",
        "k_р",
        "",
        (0.1, 20),
        optional=True,
        help_text="Только при нескольких источниках: отношение тока в нижестоящей защите к току в этой, "
        "наименьшее из возможных режимов.",
    )
    cutoff = models.BooleanField("токовая отсечка", default=False, help_text="Стандарт её не рассматривает.")
    transfer = models.BooleanField("АВР", default=False, help_text="Для реклоузера с цепями напряжения.")
    voltage_start = models.BooleanField(
        "пуск МТЗ по напряжению",
        default=False,
        help_text="Вольтметровая блокировка: МТЗ не отстраивают от самозапуска.",
    )
    reverse = models.CharField(
        "уставки обратного направления",
        max_length=10,
        blank=True,
        choices=[
            ("", "не нужны"),
            (BY_DIRECTION, "по направлению мощности"),
            (BY_GROUP, "вторая группа уставок"),
        ],
        help_text="Для участка со стороны шин, когда его питает линия: после АВР или от второго источника.",
    )
    reverse_load_a = reverse_load_field()
    split = models.BooleanField(
        "делительная автоматика",
        default=False,
        help_text="Отключает реклоузер при потере питания, до сетевого АВР.",
    )

    class Meta(LineInputs.Meta):
        pass

    @property
    def measures_voltage(self) -> bool:
        return self.transfer or super().measures_voltage

    def problems(self) -> Iterator[Problem]:
        yield from self.place_problems("line", needs_ct=False)
        yield from super().problems()
        yield from self.supply_problems()
        needing = {
            "voltage_start": self.voltage_start,
            "split": self.split,
            "reverse": self.reverse == BY_DIRECTION,
        }
        for name in (name for name, is_on in needing.items() if is_on and not self.measures_voltage):
            yield name, "Нужны цепи напряжения: укажите у терминала в реестре трансформатор напряжения."

    def table_problems(self) -> Iterator[Problem]:
        if not self.reverse and any(row.reverse for row in self.rows["below"]):
            yield "below", "Есть защита в обратном направлении, а уставки для него не выбраны."

    def problems_without_model(self) -> Iterator[Problem]:
        if self.reverse and not self.reverse_load_a:
            yield "inputs.reverse_load_a", "Нужен для уставок обратного направления."

    def fault_problems(self, value_of: ValueOf) -> FaultProblems:
        yield from super().fault_problems(value_of)
        yield from out_of_order(value_of, [(each, q.REVERSE_NEAR_MAX) for each in q.REVERSE])


class TieBelow(BreakerBelow):
    reverse = reverse_row_field()

    class Meta(BreakerBelow.Meta):
        pass


class TieInputs(BreakerInputs, SupplyInputs):
    """A recloser at the normally open point between two feeders."""

    tables = {"below": TieBelow}
    reverse = BY_DIRECTION
    fieldsets = {
        "Пункт АВР": ["coupler", "terminal", "ct_connection", "opening_s", "closing_s"],
        "Максимальная токовая защита": [
            "max_load_a",
            "reverse_load_a",
            "self_start",
            "curve",
            "transformer_group",
        ],
        "АВР": ["transfer", "restores", *SupplyInputs.supply_fields],
    }

    coupler = models.ForeignKey(
        Coupler,
        models.PROTECT,
        related_name="+",
        verbose_name="выключатель в точке раздела",
        help_text="Нормально отключённый секционный выключатель с сетевым АВР.",
    )
    ct_connection = ct_connection_field()
    transformer_group = transformer_group_field()
    closing_s = closing_field()
    max_load_a = QuantityField(
        "максимальный рабочий ток",
        "I_раб.макс",
        "А",
        LOAD_LIMITS_A,
        optional=True,
        help_text="В прямом направлении: от шин, названных в присоединении. Если не задан — по нагрузкам.",
    )
    reverse_load_a = reverse_load_field()
    transfer = models.BooleanField(
        "АВР", default=True, help_text="Нужно напряжение с обеих сторон реклоузера."
    )
    restores = models.ForeignKey(
        Bus,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="АВР только на шины",
        help_text="Если не выбраны — АВР действует в обе стороны.",
    )

    class Meta(BreakerInputs.Meta):
        pass

    @property
    def subject(self) -> Coupler:
        return self.coupler

    @property
    def buses(self) -> list[Bus]:
        """Forward is from the first, which its bay names."""
        buses = [self.coupler.bus_a, self.coupler.bus_b]
        return buses[::-1] if Bay.objects.filter(coupler=self.coupler, bus=buses[1]).exists() else buses

    @property
    def bus(self) -> Bus:
        return self.buses[0]

    @property
    def may_feed_star_delta(self) -> bool:
        return self.transformer_group != STAR_STAR

    def seats(self) -> dict[str, Seat]:
        times = {name: name for name in ("opening_s", "closing_s")}
        return {ROLE: Seat(self.coupler, self.bus, times, Device.RECLOSER)}

    def problems(self) -> Iterator[Problem]:
        yield from self.place_problems("coupler", needs_ct=False, needs_vt=True)
        if self.coupler.in_service or self.coupler.transfer != Closing.NETWORK:
            yield "coupler", "По реестру он должен быть нормально отключён и включаться сетевым АВР."
        if self.restores and self.restores not in self.buses:
            yield "restores", "Выберите одни из двух шин этого выключателя."
        if not (self.max_load_a or is_found(self, self.coupler, self.bus)):
            yield "max_load_a", "Задайте его или внесите нагрузки линий и считайте токи КЗ по реестру."
        yield from self.supply_problems()

    def fault_problems(self, value_of: ValueOf) -> FaultProblems:
        pairs = [(each, q.TIE_NEAR_MAX) for each in (*q.TIE, q.TIE_BEHIND_MAX)]
        pairs += [(each, q.REVERSE_NEAR_MAX) for each in (*q.REVERSE, q.TIE_REVERSE_BEHIND_MAX)]
        return out_of_order(value_of, pairs)

    def problems_without_model(self) -> Iterator[Problem]:
        if not self.reverse_load_a:
            yield "inputs.reverse_load_a", "Нужен для уставок обратного направления."
