"""The inputs of ЭКРА 217, and what contradicts itself in them."""

from collections.abc import Iterator
from typing import Any

from django.db import models

from apps.calc.curves import points_problem
from apps.calc.numbers import format_quantity
from apps.cards.breakers import FROM_THE_BAY
from apps.cards.models import Seat
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.protection.common.problems import FaultProblems, ValueOf
from apps.protection.generator.ekra import quantities as eq
from apps.protection.generator.inputs import GeneratorInputs, optional_quantity
from apps.protection.generator.quantities import ROLE
from apps.protection.generator.rows import (
    OPERATIONS,
    AdjacentProtection,
    BreakerOperation,
    RotorPoint,
    StatorPoint,
    WearPoint,
)

SINGLE, JOINED, ENLARGED, ISLAND, ISOLATED = "single", "joined", "enlarged", "island", "isolated"
SCHEMES = {
    SINGLE: "единичный блок",
    JOINED: "блоки, объединённые на стороне ВН",
    ENLARGED: "укрупнённый блок, в том числе в ремонтной схеме",
    ISLAND: "генераторы на общих шинах без связи с системой",
    ISOLATED: "без параллельной работы",
}
UNEARTHED, HIGH_RESISTANCE, LOW_RESISTANCE, COMPENSATED = (
    "isolated",
    "high_resistance",
    "low_resistance",
    "compensated",
)
LARGEST_MW = 12
VOLTAGES_KV = (6, 11)  # the machines of 6 and 10 kV networks
OVERLOAD_POINT_COUNTS, MOST_WEAR_POINTS = range(3, 10), 6
REACTANCE_OHM = (0.001, 1000)
FIELD_A = (0.1, 10_000)
CONVERTER_FIELDS = ("field_rated_a", "field_air_gap_a", "field_short_circuit_a", "linear_end_pu")


class EkraInputs(GeneratorInputs):
    tables = {
        "below": AdjacentProtection,
        "stator": StatorPoint,
        "rotor": RotorPoint,
        "wear": WearPoint,
        "operations": BreakerOperation,
    }
    fieldsets = {
        "Генератор и терминал": ["generator", "terminal", "neutral_ct", "transformer"],
        "Короткие замыкания": ["feeder_time_s", "emf_pu", "fault_pu", "offset_time_s", "same_type_cts"],
        "Связь с системой и асинхронный режим": [
            "scheme",
            "x_transformer_ohm",
            "x_system_ohm",
            "other_sets",
            "xd_transient_ohm",
            "xd_ohm",
            "slip_period_s",
            "neighbour_xd_ohm",
            "asynchronous_allowed",
        ],
        "Замыкания на землю": [
            "neutral",
            "core_ct_ratio",
            "earth_input_a",
            "double_input_a",
            "own_capacitive_a",
            "network_capacitive_a",
            "resistor_current_a",
            "own_resistor_a",
            "core_ct_unbalance_a",
        ],
        "Перегрузки и обратная мощность": [
            "stator_cooling_s",
            "rotor_cooling_s",
            "i2_continuous_pu",
            "i2_heating_s",
            "motoring_power_pu",
        ],
        "Преобразователь тока ротора": [*CONVERTER_FIELDS, "potier_pu"],
        "Выключатель": ["opening_time_s", "initial_life_percent"],
    }

    offset_time_s = optional_quantity(
        "постоянная времени апериодической составляющей",
        "T_а",
        "с",
        (0.005, 1),
        "Наибольшая при КЗ на выводах. Для времени до насыщения ТТ.",
    )
    scheme = models.CharField(
        "схема блока",
        max_length=10,
        blank=True,
        choices=list(SCHEMES.items()),
        help_text="Если не выбрана — по модели сети, а без модели — единичный блок.",
    )
    x_transformer_ohm = optional_quantity(
        "сопротивление трансформатора",
        "X_т",
        "Ом",
        (0, 1000),
        "На генераторном напряжении, с реактором. Если не задано — по паспорту трансформатора.",
    )
    x_system_ohm = optional_quantity(
        "сопротивление системы",
        "X_с",
        "Ом",
        REACTANCE_OHM,
        "На генераторном напряжении. Если не задано — по току КЗ на шинах ВН.",
    )
    other_sets = optional_quantity(
        "число других таких же генераторов",
        "n_г",
        "",
        (1, 50),
        "Без системы и без модели сети. Для разных машин задайте их общее X″d как сопротивление системы.",
    )
    xd_transient_ohm = optional_quantity(
        "переходное сопротивление генератора", "X′_d", "Ом", REACTANCE_OHM, "Если его нет в реестре."
    )
    xd_ohm = optional_quantity(
        "синхронное сопротивление генератора", "X_d", "Ом", REACTANCE_OHM, "Если его нет в реестре."
    )
    slip_period_s = optional_quantity(
        "наибольший период скольжения", "T_доп", "с", (0.1, 10), "Нужен при параллельной работе."
    )
    neighbour_xd_ohm = optional_quantity(
        "синхронное сопротивление соседнего генератора",
        "X_dг2",
        "Ом",
        REACTANCE_OHM,
        "Для укрупнённого блока, если центр качаний попадает в трансформатор и при выходе из "
        "синхронизма одного генератора.",
    )
    asynchronous_allowed = models.BooleanField("асинхронный режим без возбуждения допустим", default=False)

    neutral = models.CharField(
        "нейтраль сети",
        max_length=20,
        default=UNEARTHED,
        choices=[
            (UNEARTHED, "изолированная"),
            (HIGH_RESISTANCE, "высокоомный резистор"),
            (LOW_RESISTANCE, "низкоомный резистор"),
            (COMPENSATED, "компенсированная"),
        ],
    )
    core_ct_ratio = optional_quantity(
        "коэффициент трансформации ТТНП", "k_ТТНП", "", (1, 2000), "Не заполняйте, если ТТНП нет."
    )
    earth_input_a = models.FloatField(
        "номинал входа ЗОЗЗ-1", default=0.6, choices=[(0.6, "0,6 А"), (0.2, "0,2 А")]
    )
    double_input_a = models.FloatField(
        "номинал входа ЗОЗЗ-2", default=0.15, choices=[(0.15, "0,15 А"), (0.05, "0,05 А")]
    )
    own_capacitive_a = optional_quantity(
        "собственный ёмкостный ток", "I_с", "А", (0.001, 500), "Генератора с кабелями до ТТНП."
    )
    network_capacitive_a = optional_quantity(
        "ёмкостный ток всей сети",
        "I_сΣ",
        "А",
        (0.001, 1000),
        "С собственным током, в режиме с наименьшей ёмкостью сети.",
    )
    resistor_current_a = optional_quantity(
        "активный ток резистора",
        "I_R",
        "А",
        (0.1, 3000),
        "Всех резисторов вне зоны, в режиме с наименьшим их числом. В компенсированной сети — если резистор "
        "включён параллельно реактору.",
    )
    own_resistor_a = optional_quantity(
        "ток резистора в нейтрали этого генератора",
        "I_R.г",
        "А",
        (0.1, 3000),
        "Через ТТНП на выводах он течёт при внешнем замыкании, а не при своём.",
    )
    core_ct_unbalance_a = optional_quantity("первичный ток небаланса ТТНП", "I_нб.ТТНП", "А", (0, 50))

    stator_cooling_s = optional_quantity("время полного охлаждения статора", "T_охл.с", "с", (10, 2000))
    rotor_cooling_s = optional_quantity("время полного охлаждения ротора", "T_охл.р", "с", (10, 3000))
    i2_continuous_pu = optional_quantity("длительно допустимый ток ОП", "I_2доп", "о.е.", (0.01, 0.4))
    i2_heating_s = optional_quantity("постоянная нагрева ротора I₂²·t", "A", "с", (1, 100))
    motoring_power_pu = optional_quantity(
        "мощность двигательного режима", "P_дв", "о.е.", (0.001, 1), "В долях номинальной; по данным турбины."
    )
    field_rated_a = optional_quantity("номинальный ток ротора", "I_f.ном", "А", FIELD_A)
    field_air_gap_a = optional_quantity(
        "ток ротора по спрямлённой характеристике ХХ", "I_f.δ", "А", FIELD_A, "При номинальном напряжении."
    )
    field_short_circuit_a = optional_quantity(
        "ток ротора по характеристике КЗ", "I_f.к", "А", FIELD_A, "При номинальном токе статора."
    )
    linear_end_pu = optional_quantity("конец линейной части характеристики ХХ", "U_лин", "о.е.", (0.1, 1.5))
    potier_pu = optional_quantity(
        "сопротивление Потье", "x_p", "о.е.", (0.01, 0.5), "Если не задано — по переходному сопротивлению."
    )
    opening_time_s = optional_quantity("полное время отключения", "t_откл", "с", (0.01, 0.5), FROM_THE_BAY)
    initial_life_percent = QuantityField("начальный коммутационный ресурс", "R_0", "%", (0, 100), default=100)

    @property
    def is_isolated(self) -> bool:
        return self.scheme == ISOLATED

    @property
    def is_island(self) -> bool:
        return self.scheme == ISLAND

    def seats(self) -> dict[str, Seat]:
        return {ROLE: Seat(self.generator, self.generator.bus, {"opening_s": "opening_time_s"})}

    def problems(self) -> Iterator[Problem]:
        generator = self.generator
        if generator.power_mw > LARGEST_MW:
            power = format_quantity(generator.power_mw, "МВт")
            yield "generator", f"ЭКРА 217(А) 0101 предназначен для генераторов до 12 МВт, а у этого {power}."
        if not VOLTAGES_KV[0] <= generator.voltage_kv <= VOLTAGES_KV[1]:
            yield "generator", "ЭКРА 217(А) 0101 предназначен для генераторов сетей 6–10 кВ."
        yield from super().problems()
        yield from self._reactance_problems()
        if self.neighbour_xd_ohm and self.scheme not in ("", ENLARGED):
            yield "neighbour_xd_ohm", "Нужно только для укрупнённого блока."
        if self.scheme:
            yield from self._parallel_problems()
        yield from self._earth_problems()
        yield from self._both_or_neither("i2_continuous_pu", "i2_heating_s")
        yield from self._island_problems()
        yield from self._converter_problems()

    def _island_problems(self) -> Iterator[Problem]:
        if self.other_sets and not self.is_island:
            yield "other_sets", f"Нужно только для схемы «{SCHEMES[ISLAND]}»."
        elif self.other_sets and self.other_sets % 1:
            yield "other_sets", "Нужно целое число."
        elif self.other_sets and self.x_system_ohm:
            yield "other_sets", "Сопротивление других генераторов уже задано. Оставьте одно из двух значений."
        if self.is_island and self.x_transformer_ohm:
            yield "x_transformer_ohm", "Между генераторами на общих шинах трансформатора нет."

    def _converter_problems(self) -> Iterator[Problem]:
        if empty := [name for name in CONVERTER_FIELDS if getattr(self, name) is None]:
            if self.potier_pu or len(empty) < len(CONVERTER_FIELDS):
                yield from ((name, "Без этого значения преобразователь не рассчитать.") for name in empty)
            return
        for name in ("field_air_gap_a", "field_short_circuit_a"):
            if getattr(self, name) >= self.field_rated_a:
                yield name, "Должен быть меньше номинального тока ротора."
        if not (self.potier_pu or self.xd_transient_ohm or self.generator.xd_transient_pu):
            yield "potier_pu", "Задайте его или переходное сопротивление генератора."

    def _both_or_neither(self, one: str, other: str) -> Iterator[Problem]:
        for given, absent in ((one, other), (other, one)):
            if getattr(self, given) is not None and getattr(self, absent) is None:
                field: Any = self._meta.get_field(given)
                yield absent, f"Задайте и это значение: без него поле «{field.verbose_name}» не используется."

    def _reactance_problems(self) -> Iterator[Problem]:
        generator = self.generator
        base_ohm = generator.voltage_kv**2 * generator.cos_phi / generator.power_mw
        previous, previous_name = generator.xd_subtransient_pu * base_ohm, "сверхпереходного"
        for stem, title in (("xd_transient", "переходного"), ("xd", "синхронного")):
            name, typed, per_unit = (
                f"{stem}_ohm",
                getattr(self, f"{stem}_ohm"),
                getattr(generator, f"{stem}_pu"),
            )
            if typed is None and per_unit is None:
                continue
            if typed and per_unit:
                yield name, "Это сопротивление уже есть у генератора в реестре: оставьте поле пустым."
            ohm = typed or per_unit * base_ohm
            if ohm < previous:
                yield (
                    name,
                    f"Меньше {previous_name} сопротивления генератора ({format_quantity(previous, 'Ом')}).",
                )
            previous, previous_name = ohm, title

    def _parallel_problems(self) -> Iterator[Problem]:
        if self.is_isolated:
            return
        for stem in ("xd_transient", "xd"):
            if getattr(self, f"{stem}_ohm") is None and getattr(self.generator, f"{stem}_pu") is None:
                yield f"{stem}_ohm", "Задайте сопротивление здесь или у генератора в реестре."
        if self.slip_period_s is None:
            yield "slip_period_s", "Задайте период: от него зависит время возврата защиты Фz."

    def problems_without_model(self) -> Iterator[Problem]:
        yield from super().problems_without_model()
        yield from ((f"inputs.{name}", message) for name, message in self._parallel_problems())
        if self.neighbour_xd_ohm and self.scheme != ENLARGED:
            yield "inputs.neighbour_xd_ohm", "Нужно только для укрупнённого блока."
        if self.is_island and not (self.other_sets or self.x_system_ohm):
            yield "inputs.other_sets", "Задайте число других генераторов или их общее сопротивление."
        if self.is_isolated or self.is_island:
            return
        if self.x_transformer_ohm is None and not (self.transformer and self.transformer.uk_percent):
            yield (
                "inputs.x_transformer_ohm",
                "Задайте сопротивление или выберите трансформатор с напряжением КЗ.",
            )
        if self.x_system_ohm is None and not self.transformer:
            yield "inputs.x_system_ohm", "Задайте сопротивление или выберите повышающий трансформатор."

    def _earth_problems(self) -> Iterator[Problem]:
        yield from self._both_or_neither("own_capacitive_a", "network_capacitive_a")
        if self.network_capacitive_a and (self.own_capacitive_a or 0) > self.network_capacitive_a:
            yield "own_capacitive_a", "Собственный ток больше тока всей сети, в который он входит."
        resistors = [name for name in ("resistor_current_a", "own_resistor_a") if getattr(self, name)]
        if self.neutral in (HIGH_RESISTANCE, LOW_RESISTANCE) and not resistors:
            yield "resistor_current_a", "Нейтраль заземлена через резистор: задайте его ток."
        if self.neutral == UNEARTHED:
            yield from ((name, "В сети с изолированной нейтралью резистора нет.") for name in resistors)

    def table_problems(self) -> Iterator[Problem]:
        for name in ("stator", "rotor"):
            if not (rows := self.rows[name]):
                continue
            if len(rows) not in OVERLOAD_POINT_COUNTS:
                yield name, "Характеристика перегрузки задаётся 3–9 точками."
            elif problem := points_problem(tuple((row.current_pu, row.time_s) for row in rows)):
                yield name, problem
            elif getattr(self, f"{name}_cooling_s") is None:
                yield name, "К характеристике перегрузки задайте время полного охлаждения."
        if self.rows["wear"] or self.rows["operations"]:
            for operation, title in OPERATIONS.items():
                points = [
                    (row.current_ka, row.allowed) for row in self.rows["wear"] if row.operation == operation
                ]
                if not 1 <= len(points) <= MOST_WEAR_POINTS:
                    yield "wear", f"Для операции «{title}» нужно от 1 до {MOST_WEAR_POINTS} точек ресурса."
                elif len(points) > 1 and points_problem(tuple(points)):
                    yield (
                        "wear",
                        f"Операция «{title}»: ток должен расти, а допустимое количество — не увеличиваться.",
                    )

    def fault_problems(self, value_of: ValueOf) -> FaultProblems:
        yield from super().fault_problems(value_of)
        if self.x_system_ohm and value_of(eq.SYSTEM_CURRENT):
            yield eq.SYSTEM_CURRENT, "Сопротивление системы уже задано. Оставьте одно из двух значений."
