from collections.abc import Iterator
from functools import cached_property

from django.db import models

from apps.cards.models import MethodInputs, Seat
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models import CurrentTransformer, Line, Tap, Terminal
from apps.protection.common.fields import link
from apps.protection.common.lines import open_end_problem
from apps.protection.common.problems import (
    FaultProblems,
    ValueOf,
    above_phase_voltage,
    instruments_problem,
    line_data_problems,
    line_end_problem,
    load_tap_problems,
    open_delta_problem,
)
from apps.protection.common.working_current import still_needed
from apps.protection.line_differential import quantities as q

BY_VOLTAGE, BY_IMPEDANCE, NO_TAP_CONTROL = "по U", "по РС", "не предусмотрена"
PROVIDED, NOT_PROVIDED = "предусмотрена", "не предусмотрена"
HIGHEST_VOLTAGE = 1.15  # of the rated one: 126 kV in a 110 kV network


class LineDifferentialInputs(MethodInputs):
    fieldsets = {
        "Линия и терминалы": ["line", "terminal_a", "terminal_b"],
        "Работа с ответвлениями": ["tap_control", "slope_by_arc", "u0_from_open_delta"],
        "Небаланс": ["same_type_cts", "channel_asymmetry", "capacitive_current_a"],
        "Дополнительные токовые цепи": ["ct_b2_a", "ct_b2_b", "ct_parallel_a", "ct_parallel_b"],
    }

    line = models.ForeignKey(Line, models.PROTECT, related_name="+", verbose_name="линия")
    terminal_a = models.ForeignKey(
        Terminal, models.PROTECT, related_name="+", verbose_name="терминал в начале линии"
    )
    terminal_b = models.ForeignKey(
        Terminal, models.PROTECT, related_name="+", verbose_name="терминал в конце линии"
    )
    tap_control = models.CharField(
        "контроль ответвлений (ХВ1)",
        max_length=10,
        blank=True,
        choices=[("", "выбрать по расчёту"), (BY_VOLTAGE, BY_VOLTAGE), (BY_IMPEDANCE, BY_IMPEDANCE)],
        help_text="Оба варианта рассчитываются при любом выборе.",
    )
    slope_by_arc = models.BooleanField(
        "наклон характеристики РС по формуле (13)", default=False, help_text="Иначе он равен углу линии."
    )
    u0_from_open_delta = models.BooleanField(
        "3U0 от разомкнутого треугольника ТН",
        default=False,
        help_text="Иначе вычисляется из фазных напряжений.",
    )
    same_type_cts = models.BooleanField("ТТ по концам линии однотипные", default=True)
    channel_asymmetry = QuantityField(
        "небаланс от асимметрии канала связи",
        "δ_КС",
        "о.е.",
        (0, 1),
        default=0,
        help_text="0 — для выделенного волокна; для мультиплексированного канала задайте значение.",
    )
    capacitive_current_a = QuantityField(
        "ёмкостный ток линии",
        "I_емк",
        "А",
        (0, 2000),
        optional=True,
        help_text="Если не задан, вычисляется по ёмкостной проводимости линии.",
    )
    ct_b2_a = link(
        CurrentTransformer,
        "ТТ выключателя В2 в начале линии",
        "При двух выключателях на линию.",
        optional=True,
    )
    ct_b2_b = link(
        CurrentTransformer,
        "ТТ выключателя В2 в конце линии",
        "При двух выключателях на линию.",
        optional=True,
    )
    ct_parallel_a = link(
        CurrentTransformer,
        "ТТ параллельной линии в начале",
        "Если его ток 3I0 заведён в терминал.",
        optional=True,
    )
    ct_parallel_b = link(
        CurrentTransformer,
        "ТТ параллельной линии в конце",
        "Если его ток 3I0 заведён в терминал.",
        optional=True,
    )

    @property
    def subject(self) -> Line:
        return self.line

    def seats(self) -> dict[str, Seat]:
        return {role: Seat(self.line, bus) for role, bus in zip("AB", self.line.buses, strict=False)}

    @cached_property
    def taps(self) -> list[Tap]:
        return list(
            self.line.taps.select_related("transformer__substation", "second_transformer__substation")
        )

    def second_ct(self, role: str) -> CurrentTransformer | None:
        return self.ct_b2_a if role == "A" else self.ct_b2_b

    def parallel_ct(self, role: str) -> CurrentTransformer | None:
        return self.ct_parallel_a if role == "A" else self.ct_parallel_b

    def problems(self) -> Iterator[Problem]:
        if problem := open_end_problem(self.line):
            yield "line", problem
            return
        needed = ["r0_ohm_per_km", "x0_ohm_per_km", "max_load_a"] + (["phase_spacing_m"] if self.taps else [])
        yield from line_data_problems("line", self.line, still_needed(self, self.line, needed))
        yield from load_tap_problems(self.taps, finds_transformers=True)
        if self.tap_control and not self.taps:
            yield "tap_control", "У линии нет ответвлений. Внесите их в реестр или оставьте выбор расчёту."
        for end, bus in zip("ab", self.line.buses, strict=True):
            for name in (f"terminal_{end}", f"ct_b2_{end}", f"ct_parallel_{end}"):
                if (item := getattr(self, name)) and (problem := line_end_problem(item, bus)):
                    yield name, problem
            terminal = getattr(self, f"terminal_{end}")
            if problem := instruments_problem(terminal, bus.voltage_kv):
                yield f"terminal_{end}", problem
            elif self.u0_from_open_delta and (problem := open_delta_problem(terminal)):
                yield "u0_from_open_delta", problem

    def fault_problems(self, value_of: ValueOf) -> FaultProblems:
        near, far = value_of(q.NEAR_CURRENT), value_of(q.FAR_CURRENT)
        if near and far and near < far:
            yield q.NEAR_CURRENT, "Ток при КЗ в начале линии не может быть меньше тока при КЗ в её конце."
        phase = (q.U2_BEHIND_TAP, q.U1_BEHIND_TAP, q.U1_SELF_START, q.U2_IN_ZONE, q.U1_IN_ZONE)
        yield from above_phase_voltage(
            value_of, self.line, phase=phase, tripled=[q.U0_IN_ZONE], excess=HIGHEST_VOLTAGE
        )
