"""Abstract inputs: of any bay, of one with a breaker, of a radial line, and of the loss of supply."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from django.db import models

from apps.calc.curves import DEFINITE, OPERATING_CURVES
from apps.cards.breakers import FROM_THE_BAY
from apps.cards.models import MethodInputs, Seat
from apps.cards.placing import bay_of
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.faults.zones.scheme import Device
from apps.grid.models import Bus, Equipment, Line, Terminal, Transformer
from apps.grid.models.stations import same_voltage_class
from apps.protection.common.distribution import quantities as q
from apps.protection.common.lines import other_end
from apps.protection.common.overcurrent import CT_CONNECTIONS, DELTA, STAR
from apps.protection.common.problems import FaultProblems, ValueOf, out_of_order
from apps.protection.common.protection_below import OPENING_LIMITS_S
from apps.protection.common.working_current import is_found

VOLTAGES_KV = (3, 40)
CURVES = {OPERATING_CURVES[number].name: number for number in (DEFINITE, 2, 3, 4, 7, 14, 15)}
FREE_CURVES = (DEFINITE, 2, 3, 4)  # among which a calculation may choose; the first is the plain one
ASSUMED_OPENING_S, ASSUMED_CLOSING_S = 0.06, 0.1  # of a vacuum breaker
CORE, FILTER = "core", "filter"
BY_DIRECTION, BY_GROUP = "direction", "group"  # how the stages of the reverse direction come into force
STAR_DELTA, STAR_STAR = "star_delta", "star_star"


class BayInputs(MethodInputs):
    """A subclass has a `bus`: the one at which the terminal stands."""

    bus: Any

    terminal = models.ForeignKey(Terminal, models.PROTECT, related_name="+", verbose_name="терминал")

    class Meta(MethodInputs.Meta):
        abstract = True

    def place_problems(self, subject: str, *, needs_ct: bool, needs_vt: bool = False) -> Iterator[Problem]:
        terminal = self.terminal
        if not VOLTAGES_KV[0] <= self.bus.voltage_kv <= VOLTAGES_KV[1]:
            yield subject, "Методика предназначена для сетей 6–35 кВ."
        if terminal.substation_id != self.bus.substation_id:
            yield "terminal", f"Терминал стоит на подстанции «{terminal.substation}», а этот объект — нет."
        if needs_ct and not terminal.wired_ct:
            yield "terminal", "Укажите у терминала в реестре трансформатор тока."
        if needs_vt and not terminal.wired_vt:
            yield "terminal", "Укажите у терминала в реестре трансформатор напряжения."
        if terminal.wired_vt and not same_voltage_class(terminal.wired_vt.primary_kv, self.bus.voltage_kv):
            yield "terminal", f"ТН терминала ({terminal.wired_vt.ratio_text}) не подходит к напряжению сети."


class BreakerInputs(BayInputs):
    self_start = QuantityField(
        "коэффициент самозапуска нагрузки",
        "k_сзп",
        "",
        (1, 10),
        help_text="1,1–1,3 для нагрузки без двигателей 6–10 кВ; при двигателях — по расчёту самозапуска.",
    )
    curve = models.PositiveSmallIntegerField(
        "характеристика МТЗ",
        null=True,
        blank=True,
        choices=[(number, name) for name, number in CURVES.items()],
        help_text="Если не выбрана — подбирается вместе с током и временем.",
    )
    opening_s = QuantityField(
        "время отключения выключателя", "t_откл", "с", OPENING_LIMITS_S, optional=True, help_text=FROM_THE_BAY
    )

    class Meta(BayInputs.Meta):
        abstract = True

    @property
    def may_feed_star_delta(self) -> bool:
        """Matters for a protection below that stands behind a transformer."""
        return True


def closing_field() -> QuantityField:
    return QuantityField(
        "время включения выключателя", "t_вкл", "с", (0.01, 2), optional=True, help_text=FROM_THE_BAY
    )


def ct_connection_field() -> Any:
    return models.CharField(
        "схема соединения ТТ",
        max_length=12,
        default=STAR,
        choices=[choice for choice in CT_CONNECTIONS if choice[0] != DELTA],
    )


def transformer_group_field() -> Any:
    return models.CharField(
        "схема соединения этих трансформаторов",
        max_length=12,
        blank=True,
        choices=[("", "худшая из двух"), (STAR_DELTA, "Y/Δ или Δ/Y"), (STAR_STAR, "Y/Y")],
    )


class LineInputs(BreakerInputs):
    device = Device.BREAKER
    reverse: Any = ""  # a family may make it a field: how a second set of stages looks at the bus
    line_fields = ["line", "terminal", "ct_connection", "opening_s"]
    transformer_fields = ["transformers_kva", "transformer_group"]
    capacitance_fields = ["network_capacitive_a", "capacitive_a_per_km", "cables", "further_capacitive_a"]
    reclosing_fields = ["shots", "drive_ready_s", "closing_s", "reset_from_trip", "line_voltage"]

    line = models.ForeignKey(
        Line,
        models.PROTECT,
        related_name="+",
        verbose_name="линия",
        help_text="Рабочий ток берётся из реестра; если его там нет — длительно допустимый.",
    )
    ct_connection = ct_connection_field()
    transformers_kva = QuantityField(
        "суммарная мощность питаемых трансформаторов",
        "ΣS_ном.т",
        "кВ·А",
        (0, 500_000),
        optional=True,
        help_text="Если не задана — по реестру: все, которые питает линия.",
    )
    transformer_group = transformer_group_field()
    earth_sensor = models.CharField(
        "защита от ОЗЗ",
        max_length=10,
        blank=True,
        choices=[("", "не используется"), (CORE, "с кабельным ТТНП"), (FILTER, "с фильтром из трёх ТТ")],
    )
    network_capacitive_a = QuantityField(
        "суммарный ёмкостный ток сети",
        "I_CΣ",
        "А",
        (0.01, 1000),
        optional=True,
        help_text="В режиме с наименьшей протяжённостью сети, вместе с этой линией. Нейтраль изолирована.",
    )
    capacitive_a_per_km = QuantityField(
        "удельный ёмкостный ток кабеля или провода",
        "I_C0",
        "А/км",
        (0.001, 20),
        optional=True,
        help_text="Если не задан, ток вычисляется по ёмкостной проводимости НП линии.",
    )
    cables = QuantityField(
        "число параллельных кабелей", "n", "", (1, 20), default=1, help_text="Учитывается с удельным током."
    )
    further_capacitive_a = QuantityField(
        "ёмкостный ток сети за линией",
        "I_C.далее",
        "А",
        (0, 1000),
        default=0,
        help_text="Всех участков, электрически связанных с её концом. Принимается не меньше суммы токов "
        "из нижестоящих расчётов.",
    )
    core_unbalance_a = QuantityField(
        "первичный ток небаланса кабельного ТТНП", "I_нб.макс", "А", (0, 100), optional=True
    )
    earth_below_s = QuantityField(
        "время нижестоящих защит от ОЗЗ",
        "t_озз.пред",
        "с",
        (0, 100),
        optional=True,
        help_text="Наибольшее. Время защит, заданных расчётами, учитывается само.",
    )
    shots = models.PositiveSmallIntegerField(
        "АПВ", default=0, choices=[(0, "не используется"), (1, "однократное"), (2, "двукратное")]
    )
    drive_ready_s = QuantityField(
        "время готовности привода",
        "t_ГП",
        "с",
        (0.05, 30),
        optional=True,
        help_text=FROM_THE_BAY,
    )
    closing_s = closing_field()
    reset_from_trip = models.BooleanField(
        "время готовности АПВ отсчитывается от отключения", default=False, help_text="Иначе — от включения."
    )
    line_voltage = models.BooleanField(
        "АПВ с контролем напряжения",
        default=False,
        help_text="Терминал должен измерять напряжение по обе стороны выключателя.",
    )

    class Meta(BreakerInputs.Meta):
        abstract = True

    @property
    def subject(self) -> Line:
        return self.line

    @property
    def bus(self) -> Bus:
        """The end at the terminal's substation; the beginning, if both ends are there."""
        ends = self.line.buses
        return next((end for end in ends if end.substation_id == self.terminal.substation_id), ends[0])

    def seats(self) -> dict[str, Seat]:
        times = {name: name for name in ("opening_s", "closing_s", "drive_ready_s")}
        return {q.ROLE: Seat(self.line, self.bus, times, self.device)}

    @property
    def measures_voltage(self) -> bool:
        return bool(self.terminal.wired_vt)

    @property
    def far_bus(self) -> Bus | None:
        return other_end(self.line, self.bus)

    @property
    def may_feed_star_delta(self) -> bool:
        return self.transformer_group != STAR_STAR

    @cached_property
    def fed_transformers(self) -> list[Transformer]:
        """With typed currents there is no zone to look into, so these stand for it."""
        tapped = [each for tap in self.line.taps.all() for each in tap.transformers]
        at_far_bus = Transformer.objects.filter(bus_hv=self.far_bus) if self.far_bus else ()
        return list(dict.fromkeys([*tapped, *at_far_bus]))

    def equipment(self) -> list[Equipment]:
        return [*super().equipment(), *self.fed_transformers]

    def problems(self) -> Iterator[Problem]:
        if not (self.line.max_load_a or self.line.permitted_current_a or is_found(self, self.line, self.bus)):
            yield "line", "Заполните у линии в реестре максимальный рабочий или длительно допустимый ток."
        if self.shots and not (
            self.drive_ready_s or getattr(bay_of(self.seats()[q.ROLE]), "drive_ready_s", 0)
        ):
            yield "drive_ready_s", "Для АПВ нужно время готовности привода: задайте его у присоединения."
        if self.line_voltage and not self.measures_voltage:
            yield "line_voltage", "Укажите у терминала в реестре трансформатор напряжения."
        if self.cables % 1:
            yield "cables", "Нужно целое число."
        if self.earth_sensor and self.network_capacitive_a is None:
            yield "network_capacitive_a", "Нужен для проверки чувствительности защиты от ОЗЗ."
        if self.earth_sensor and not (self.capacitive_a_per_km or self.line.mean_per_km("b0_us_per_km")):
            yield (
                "capacitive_a_per_km",
                "Задайте его или заполните по всей линии ёмкостную проводимость НП.",
            )
        if self.earth_sensor == FILTER and self.ct_connection != STAR:
            yield "earth_sensor", "Для фильтра нужны ТТ во всех трёх фазах, а выбрана неполная звезда."

    def fault_problems(self, value_of: ValueOf) -> FaultProblems:
        pairs = [
            (q.NEAR_MIN, q.NEAR_MAX),
            (q.FAR_MAX, q.NEAR_MAX),
            (q.FAR_MIN, q.FAR_MAX),
            (q.FAR_MIN, q.NEAR_MIN),
            (q.RESERVE_MIN, q.FAR_MAX),
            (q.BEHIND_MAX, q.NEAR_MAX),
            (q.BEHIND_MIN, q.BEHIND_MAX),
            (q.BEHIND_MIN, q.NEAR_MAX),
            (q.BEHIND_EARTH_MIN, q.BEHIND_MAX),
            (q.BACK_BEHIND_MAX, q.BACK_MAX),
        ]
        return out_of_order(value_of, pairs)


class SupplyInputs(models.Model):
    """The automation upstream, which an under-voltage start must wait for."""

    supply_fields = ["upstream_protection_s", "upstream_reclosing_s", "upstream_transfer_s"]

    upstream_protection_s = QuantityField(
        "время защиты питающей линии",
        "t_защ.пит",
        "с",
        (0, 60),
        optional=True,
        help_text="Той ступени, после которой действует АПВ.",
    )
    upstream_reclosing_s = QuantityField(
        "время АПВ питающей линии", "t_АПВ.пит", "с", (0.1, 120), optional=True
    )
    upstream_transfer_s = QuantityField(
        "время пуска вышестоящего АВР",
        "t_защ.2",
        "с",
        (0, 120),
        optional=True,
        help_text="Выдержка его защиты минимального напряжения.",
    )

    class Meta:
        abstract = True

    def supply_problems(self) -> Iterator[Problem]:
        if self.upstream_reclosing_s and self.upstream_protection_s is None:
            yield "upstream_protection_s", "Задано время АПВ питающей линии: укажите и время её защиты."
