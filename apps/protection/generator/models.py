from collections.abc import Iterator
from typing import Any

from django.db import models

from apps.calc.curves import points_problem
from apps.calc.numbers import format_quantity
from apps.cards.models import MethodInputs
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models import CurrentTransformer, Generator, Terminal, Transformer
from apps.grid.models.stations import same_voltage_class
from apps.protection.common.fields import link
from apps.protection.common.problems import FaultProblems, ValueOf, instruments_problem
from apps.protection.generator import quantities as q
from apps.protection.generator.ekra import quantities as eq
from apps.protection.generator.rows import (
    OPERATIONS,
    AdjacentProtection,
    BreakerOperation,
    RotorPoint,
    StatorPoint,
    WearPoint,
)

SINGLE, JOINED, ENLARGED, ISOLATED = "single", "joined", "enlarged", "isolated"
UNEARTHED, HIGH_RESISTANCE, LOW_RESISTANCE, COMPENSATED = (
    "isolated",
    "high_resistance",
    "low_resistance",
    "compensated",
)
EKRA_LARGEST_MW = 12
EKRA_VOLTAGES_KV = (6, 11)  # the machines of 6 and 10 kV networks
OVERLOAD_POINT_COUNTS, MOST_WEAR_POINTS = range(3, 10), 6
REACTANCE_OHM = (0.001, 1000)


def _optional(title: str, symbol: str, unit: str, limits: tuple[float, float], hint: str = "") -> Any:
    return QuantityField(title, symbol, unit, limits, optional=True, help_text=hint)


class GeneratorInputs(MethodInputs):
    generator = link(Generator, "генератор")
    terminal = link(Terminal, "терминал", "Его ТТ в реестре — со стороны линейных выводов.")
    neutral_ct = link(CurrentTransformer, "ТТ нулевых выводов")
    transformer = link(
        Transformer, "повышающий трансформатор", "За ним кончается зона резервирования.", optional=True
    )
    same_type_cts = models.BooleanField("ТТ плеч однотипные и одинаково нагружены", default=True)
    emf_pu = _optional(
        "сверхпереходная ЭДС", "E″_q", "о.е.", (0.8, 1.5), "Если не задана — при номинальной нагрузке."
    )
    fault_pu = _optional(
        "кратность тока трёхфазного КЗ на выводах",
        "I_к*",
        "о.е.",
        (1, 35),
        "По данным изготовителя, вместо тока в амперах.",
    )
    feeder_time_s = _optional(
        "наибольшая выдержка защит присоединений",
        "t_пр",
        "с",
        (0, 20),
        "Можно не задавать, если защиты перечислены в таблице.",
    )

    class Meta(MethodInputs.Meta):
        abstract = True

    @property
    def subject(self) -> Generator:
        return self.generator

    def problems(self) -> Iterator[Problem]:
        generator, terminal = self.generator, self.terminal
        for name in ("terminal", "neutral_ct", "transformer"):
            item = getattr(self, name)
            if item and item.substation_id != generator.substation_id:
                yield name, f"Генератор установлен на «{generator.substation}», а выбран «{item}»."
        if problem := instruments_problem(terminal, generator.voltage_kv, "генератора"):
            yield "terminal", problem
        if terminal.ct == self.neutral_ct:
            yield "neutral_ct", "Этот ТТ указан у терминала как линейный. Нужен ТТ со стороны нейтрали."
        if transformer := self.transformer:
            if not (transformer.u_lv_kv and same_voltage_class(transformer.u_lv_kv, generator.voltage_kv)):
                yield (
                    "transformer",
                    "Напряжение обмотки НН не задано или не подходит к напряжению генератора.",
                )
            elif generator.bus and transformer.bus_lv and generator.bus != transformer.bus_lv:
                yield "transformer", f"Обмотка НН подключена не к шинам генератора «{generator.bus}»."

    def table_problems(self) -> Iterator[Problem]:
        if self.feeder_time_s is None and not self.rows["below"]:
            yield "below", "Перечислите защиты присоединений или задайте их наибольшую выдержку времени."

    def fault_problems(self, value_of: ValueOf) -> FaultProblems:
        if self.fault_pu and value_of(q.TERMINAL_MAX):
            yield q.TERMINAL_MAX, "Этот ток уже задан кратностью. Оставьте одно из двух значений."
        for lesser in (q.TERMINAL_MIN, q.BACKUP_MIN, eq.BACKUP_MAX):
            if (value_of(lesser) or 0) > (value_of(q.TERMINAL_MAX) or q.CURRENT_A[1]):
                yield lesser, "Больше тока генератора при трёхфазном КЗ на выводах."
        if (value_of(eq.BACKUP_I2) or 0) > (value_of(q.BACKUP_MIN) or q.CURRENT_A[1]):
            yield eq.BACKUP_I2, "Ток обратной последовательности больше фазного тока при том же КЗ."
        for voltage in (q.BACKUP_VOLTAGE, q.BACKUP_U2):
            if (value_of(voltage) or 0) > 1.15 * self.generator.voltage_kv:
                yield voltage, "Больше напряжения генератора. Нужно первичное значение в киловольтах."


class BmrzInputs(GeneratorInputs):
    tables = {"below": AdjacentProtection}
    fieldsets = {
        "Генератор и терминал": ["generator", "terminal", "neutral_ct", "transformer"],
        "Условия расчёта": ["fault_pu", "emf_pu", "feeder_time_s", "least_pickup_pu", "same_type_cts"],
    }

    least_pickup_pu = _optional(
        "наименьшая уставка ДЗТ в терминале", "I_ДЗТ.мин", "о.е.", (0.01, 1), "По руководству на терминал."
    )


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
        "Короткие замыкания": ["feeder_time_s", "emf_pu", "fault_pu", "same_type_cts"],
        "Связь с системой и асинхронный режим": [
            "scheme",
            "x_transformer_ohm",
            "x_system_ohm",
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
            "core_ct_unbalance_a",
        ],
        "Перегрузки и обратная мощность": [
            "stator_cooling_s",
            "rotor_cooling_s",
            "i2_continuous_pu",
            "i2_heating_s",
            "motoring_power_pu",
        ],
        "Выключатель": ["opening_time_s", "initial_life_percent"],
    }

    scheme = models.CharField(
        "схема блока",
        max_length=10,
        default=SINGLE,
        choices=[
            (SINGLE, "единичный блок"),
            (JOINED, "блоки, объединённые на стороне ВН"),
            (ENLARGED, "укрупнённый блок, в том числе в ремонтной схеме"),
            (ISOLATED, "без параллельной работы"),
        ],
    )
    x_transformer_ohm = _optional(
        "сопротивление трансформатора",
        "X_т",
        "Ом",
        (0, 1000),
        "На генераторном напряжении, с реактором. Если не задано — по паспорту трансформатора.",
    )
    x_system_ohm = _optional(
        "сопротивление системы",
        "X_с",
        "Ом",
        REACTANCE_OHM,
        "На генераторном напряжении. Если не задано — по току КЗ на шинах ВН.",
    )
    xd_transient_ohm = _optional(
        "переходное сопротивление генератора", "X′_d", "Ом", REACTANCE_OHM, "Если его нет в реестре."
    )
    xd_ohm = _optional(
        "синхронное сопротивление генератора", "X_d", "Ом", REACTANCE_OHM, "Если его нет в реестре."
    )
    slip_period_s = _optional(
        "наибольший период скольжения", "T_доп", "с", (0.1, 10), "Нужен при параллельной работе."
    )
    neighbour_xd_ohm = _optional(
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
    core_ct_ratio = _optional(
        "коэффициент трансформации ТТНП", "k_ТТНП", "", (1, 2000), "Не заполняйте, если ТТНП нет."
    )
    earth_input_a = models.FloatField(
        "номинал входа ЗОЗЗ-1", default=0.6, choices=[(0.6, "0,6 А"), (0.2, "0,2 А")]
    )
    double_input_a = models.FloatField(
        "номинал входа ЗОЗЗ-2", default=0.15, choices=[(0.15, "0,15 А"), (0.05, "0,05 А")]
    )
    own_capacitive_a = _optional(
        "собственный ёмкостный ток", "I_с", "А", (0.001, 500), "Генератора с кабелями до ТТНП."
    )
    network_capacitive_a = _optional(
        "ёмкостный ток всей сети",
        "I_сΣ",
        "А",
        (0.001, 1000),
        "С собственным током, в режиме с наименьшей ёмкостью сети.",
    )
    resistor_current_a = _optional(
        "активный ток резистора",
        "I_R",
        "А",
        (0.1, 3000),
        "В компенсированной сети — если резистор включён параллельно реактору.",
    )
    core_ct_unbalance_a = _optional("первичный ток небаланса ТТНП", "I_нб.ТТНП", "А", (0, 50))

    stator_cooling_s = _optional("время полного охлаждения статора", "T_охл.с", "с", (10, 2000))
    rotor_cooling_s = _optional("время полного охлаждения ротора", "T_охл.р", "с", (10, 3000))
    i2_continuous_pu = _optional("длительно допустимый ток ОП", "I_2доп", "о.е.", (0.01, 0.4))
    i2_heating_s = _optional("постоянная нагрева ротора I₂²·t", "A", "с", (1, 100))
    motoring_power_pu = _optional(
        "мощность двигательного режима", "P_дв", "о.е.", (0.001, 1), "В долях номинальной; по данным турбины."
    )
    opening_time_s = QuantityField("полное время отключения", "t_откл", "с", (0.01, 0.5), default=0.08)
    initial_life_percent = QuantityField("начальный коммутационный ресурс", "R_0", "%", (0, 100), default=100)

    @property
    def is_isolated(self) -> bool:
        return self.scheme == ISOLATED

    def problems(self) -> Iterator[Problem]:
        generator = self.generator
        if generator.power_mw > EKRA_LARGEST_MW:
            power = format_quantity(generator.power_mw, "МВт")
            yield "generator", f"ЭКРА 217(А) 0101 предназначен для генераторов до 12 МВт, а у этого {power}."
        if not EKRA_VOLTAGES_KV[0] <= generator.voltage_kv <= EKRA_VOLTAGES_KV[1]:
            yield "generator", "ЭКРА 217(А) 0101 предназначен для генераторов сетей 6–10 кВ."
        yield from super().problems()
        yield from self._reactance_problems()
        yield from self._system_problems()
        yield from self._earth_problems()
        yield from self._both_or_neither("i2_continuous_pu", "i2_heating_s")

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
                if not self.is_isolated:
                    yield name, "Задайте сопротивление здесь или у генератора в реестре."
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

    def _system_problems(self) -> Iterator[Problem]:
        if self.neighbour_xd_ohm and self.scheme != ENLARGED:
            yield "neighbour_xd_ohm", "Нужно только для укрупнённого блока."
        if self.is_isolated:
            return
        if self.slip_period_s is None:
            yield "slip_period_s", "Задайте период: от него зависит время возврата защиты Фz."
        if self.x_transformer_ohm is None and not (self.transformer and self.transformer.uk_percent):
            yield "x_transformer_ohm", "Задайте сопротивление или выберите трансформатор с напряжением КЗ."
        if self.x_system_ohm is None and not self.transformer:
            yield "x_system_ohm", "Задайте сопротивление или выберите повышающий трансформатор."

    def _earth_problems(self) -> Iterator[Problem]:
        yield from self._both_or_neither("own_capacitive_a", "network_capacitive_a")
        if self.network_capacitive_a and (self.own_capacitive_a or 0) > self.network_capacitive_a:
            yield "own_capacitive_a", "Собственный ток больше тока всей сети, в который он входит."
        if self.neutral in (HIGH_RESISTANCE, LOW_RESISTANCE) and not self.resistor_current_a:
            yield "resistor_current_a", "Нейтраль заземлена через резистор: задайте его ток."
        if self.neutral == UNEARTHED and self.resistor_current_a:
            yield "resistor_current_a", "В сети с изолированной нейтралью резистора нет."

    def table_problems(self) -> Iterator[Problem]:
        yield from super().table_problems()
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
