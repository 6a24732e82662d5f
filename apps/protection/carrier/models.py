from collections.abc import Iterator

from django.db import models

from apps.cards.breakers import FROM_THE_BAY
from apps.cards.models import Seat
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models import Tap
from apps.protection.carrier.ends import ROLES, End
from apps.protection.carrier.inputs import ARC_A_PER_KM, BREAKER_TIME_S, Comparing, TappedLineInputs, flag
from apps.protection.carrier.rows import Case, SelectorMeasurement, TapSet
from apps.protection.common.problems import open_delta_problem
from apps.protection.common.single_pole import WITH_RECLOSING

_TERMINALS = {"Линия и терминалы": ["line", "terminal_a", "terminal_b", "terminal_c", "terminal_d"]}
_LOAD = ["load_angle_deg", "load_current_a", "start_above_load"]
_UNTABULATED = {"Для напряжений, которых нет в стандарте": ["charging_a_per_km", "inrush_factor"]}


class PhaseComparisonInputs(TappedLineInputs, Comparing):
    line_fields = ("r0_ohm_per_km", "x0_ohm_per_km", "max_load_a")
    fieldsets = {
        **_TERMINALS,
        "Нагрузка": [*_LOAD, "traction"],
        "Условия работы": [
            "weak_end",
            "arc_ohm",
            "breaker_time_s",
            "currents_with_load",
            "mixed_protections",
            "u0_from_open_delta",
        ],
        **_UNTABULATED,
    }

    u0_from_open_delta = flag(
        "3U0 от разомкнутого треугольника ТН", "Иначе вычисляется из фазных напряжений."
    )

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        for terminal in filter(None, map(self.terminal, ROLES)):
            if self.u0_from_open_delta and (problem := open_delta_problem(terminal)):
                yield "u0_from_open_delta", problem


class DirectionalInputs(TappedLineInputs):
    fieldsets = {
        **_TERMINALS,
        "Нагрузка": [*_LOAD, "traction"],
        "Условия работы": ["weak_end", "arc_ohm", "breaker_time_s", "has_bypass"],
        **_UNTABULATED,
    }

    has_bypass = flag("линию шунтирует обходная связь", "Параллельную линию модель сети находит сама.")


class SinglePoleInputs(Comparing):
    line_fields = ("r0_ohm_per_km", "x0_ohm_per_km", "b1_us_per_km", "max_load_a")
    tables = {"measurements": SelectorMeasurement, "tap_sets": TapSet}
    fieldsets = {
        **_TERMINALS,
        "Нагрузка": _LOAD,
        "Условия работы": ["currents_with_load", "mixed_protections", "has_reactors"],
        "Избиратели": ["earth_fault_ohm", "measured_reduction"],
        "ОАПВ (ШЭ2710 582)": [
            "breaker_a_s",
            "breaker_b_s",
            "breaker_tap_s",
            "breaker_ready_s",
            "first_to_close",
            "arc_a_per_km",
        ],
    }

    has_reactors = flag("на линии есть шунтирующие реакторы")
    earth_fault_ohm = QuantityField(
        "переходное сопротивление однофазного КЗ",
        "R_п",
        "Ом",
        (0, 500),
        optional=True,
        help_text="Нужно, если замеры избирателей даёт модель сети.",
    )
    measured_reduction = QuantityField(
        "меньший kум, при котором повторены замеры",
        "k_ум.зам",
        "",
        (0, 0.95),
        optional=True,
        help_text="Для введённых замеров. Без него уставки подбираются только при kум = 1.",
    )
    breaker_a_s = QuantityField(
        "время отключения выключателя A", "t_ОВ.A", "с", BREAKER_TIME_S, optional=True, help_text=FROM_THE_BAY
    )
    breaker_b_s = QuantityField(
        "время отключения выключателя B", "t_ОВ.B", "с", BREAKER_TIME_S, optional=True, help_text=FROM_THE_BAY
    )
    breaker_tap_s = QuantityField(
        "время отключения выключателей C и D",
        "t_ОВ.отв",
        "с",
        BREAKER_TIME_S,
        optional=True,
        help_text=FROM_THE_BAY,
    )
    breaker_ready_s = QuantityField(
        "время готовности выключателей",
        "t_гот.выкл",
        "с",
        (1, 600),
        optional=True,
        help_text=FROM_THE_BAY,
    )
    first_to_close = models.CharField(
        "конец, который включает фазу первым",
        max_length=1,
        choices=[(role, role) for role in ROLES],
        default="A",
    )
    arc_a_per_km = QuantityField(
        "удельный ток дуги подпитки",
        "i_д",
        "А/км",
        (0.001, 2),
        optional=True,
        help_text="Амплитуда. Для 330, 500 и 750 кВ берётся из стандарта.",
    )

    @property
    def recloses(self) -> bool:
        return any((terminal := self.terminal(role)) and terminal.type == WITH_RECLOSING for role in ROLES)

    @property
    def open_taps(self) -> list[Tap]:
        """The unfed ones that have no set of their own."""
        guarded = [row.tap for row in self.rows["tap_sets"]]
        return [tap for tap in self.load_taps if tap not in guarded]

    @property
    def has_susceptances(self) -> bool:
        return 0 < (self.line.mean_per_km("b0_us_per_km") or 0) < (self.line.mean_per_km("b1_us_per_km") or 0)

    def breaker_field(self, role: str) -> str:
        return {"A": "breaker_a_s", "B": "breaker_b_s"}.get(role, "breaker_tap_s")

    def _seat(self, end: End) -> Seat:
        opening, ready = {"opening_s": self.breaker_field(end.role)}, {"duty_pause_s": "breaker_ready_s"}
        if end.tap:
            return Seat(self.line, end.bus, ceilings=opening | ready)
        return Seat(self.line, end.bus, opening, ceilings=ready)

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        for role in self.set_places:
            if (terminal := self.terminal(role)) and terminal.type == WITH_RECLOSING:
                yield f"terminal_{role.lower()}", "Блокирующему комплекту ОАПВ не нужно: выберите ШЭ2710 581."
        x0, x1 = (self.line.mean_per_km(name) for name in ("x0_ohm_per_km", "x1_ohm_per_km"))
        if x0 and x1 and x0 <= x1:
            yield "line", "У линии x0 не больше x1: компенсация тока 3I0 по стандарту к ней неприменима."
        if not self.recloses:
            return
        if self.first_to_close not in self.ends:
            yield "first_to_close", "У линии нет такого конца."
        yield from self._untabulated("arc_a_per_km", ARC_A_PER_KM)
        is_needed = not self.has_reactors or self.line.reactors.filter(in_service=True).exists()
        if is_needed and not self.has_susceptances:
            yield "line", "Для расчёта напряжения на отключённой фазе задайте в реестре b0, меньшую b1."

    def table_problems(self) -> Iterator[Problem]:
        yield from super().table_problems()
        if any(row.kind != TapSet.FULL for row in self.rows["tap_sets"]):
            yield "tap_sets", "В ШЭ2710 нет органа, отстроенного от броска тока: нужен отдельный комплект."
        rows = self.rows["measurements"]
        typed = {row.end for row in rows}
        if self.earth_fault_ohm is None and (left := [role for role in self.ends if role not in typed]):
            yield (
                "measurements",
                (
                    f"Введите замеры избирателей для концов: {', '.join(left)}. "
                    "Чтобы их дала модель сети, задайте переходное сопротивление однофазного КЗ."
                ),
            )
        for role in sorted(typed):
            given = {row.case for row in rows if row.end == role}
            absent = [case.label for case in Case if case.is_required and case not in given]
            if role not in self.ends:
                yield "measurements", f"В расчёте нет полукомплекта {role}."
            elif absent:
                yield "measurements", f"У полукомплекта {role} не хватает замеров: {'; '.join(absent)}."
            elif (
                any(case.startswith("z5") for case in given) and {Case.CASCADE_NEAR, Case.CASCADE_FAR} - given
            ):
                yield (
                    "measurements",
                    f"Замеры Z5 полукомплекта {role} нужны для КЗ и в начале, и в конце линии.",
                )
        if any((row.r_reduced_ohm is None) != (self.measured_reduction is None) for row in rows):
            yield "measurements", "Замеры при меньшем kум задаются во всех строках и вместе с самим kум."
