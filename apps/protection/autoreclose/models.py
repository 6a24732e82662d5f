from collections.abc import Iterator
from functools import cached_property
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from apps.calc.numbers import format_quantity
from apps.cards.breakers import FROM_THE_BAY
from apps.cards.models import MethodInputs, Seat
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models import Bus, Line, Terminal, VoltageTransformer
from apps.grid.models.stations import same_voltage_class
from apps.protection.autoreclose import quantities as q
from apps.protection.autoreclose.tables import voltage_class
from apps.protection.common.fields import link
from apps.protection.common.lines import open_end_problem
from apps.protection.common.problems import (
    FaultProblems,
    ValueOf,
    above_phase_voltage,
    instruments_problem,
    line_data_problems,
    line_end_problem,
)
from apps.protection.common.working_current import still_needed

ROLES = ("A", "B", "C")
NO_VOLTAGE, NO_SYMMETRY, UNCHECKED, OFF = "no_voltage", "no_symmetry", "unchecked", "off"
LINE_FIELDS = ("b1_us_per_km", "max_load_a")  # optional in the register, needed here
BREAKER_FIELDS = {
    "opening_s": "opening_s",
    "closing_s": "closing_s",
    "duty_pause_s": "ready_s",
}  # by the bay's
FAR_ZONE_HINT = (
    "Ступень, надёжно охватывающая линию. Заполните, если у того конца нет ни расчёта, ни ступеней в реестре."
)
END_FIELDS = (
    "terminal",
    "line_side",
    "opening_s",
    "closing_s",
    "ready_s",
    "second_coil",
    "far_zone_s",
    "other_line",
    "other_far_zone_s",
    "tests_other",
    "other_vt",
    "phase_shift_deg",
    "queue",
)


def _end_fields(end: str) -> tuple[Any, ...]:
    """In the order of END_FIELDS."""
    return (
        link(
            Terminal,
            f"терминал {end}",
            "Можно рассчитать один конец или несколько. Его ТН — на линии.",
            optional=True,
        ),
        models.PositiveSmallIntegerField(
            f"линия заведена в терминал {end} как", choices=[(1, "Э1"), (2, "Э2")], default=1
        ),
        QuantityField(
            f"время отключения выключателя {end}",
            "t_откл",
            "с",
            (0.01, 0.3),
            optional=True,
            help_text=FROM_THE_BAY,
        ),
        QuantityField(
            f"время включения выключателя {end}",
            "t_ВВ",
            "с",
            (0.01, 0.5),
            optional=True,
            help_text=FROM_THE_BAY,
        ),
        QuantityField(
            f"время готовности привода {end} к циклу ВО",
            "t_гот.В",
            "с",
            (1, 600),
            optional=True,
            help_text=FROM_THE_BAY,
        ),
        models.BooleanField(f"у выключателя {end} два электромагнита отключения", default=True),
        QuantityField(
            f"время ДЗ конца, противоположного {end}" if end != "C" else "большее из времён ДЗ концов A и B",
            "t_ЗАЩ.II",
            "с",
            (0, 20),
            optional=True,
            help_text=FAR_ZONE_HINT,
        ),
        link(
            Line,
            f"вторая линия у выключателя {end}",
            "Если пусто, с другой стороны шины или АТ.",
            optional=True,
        ),
        QuantityField(
            f"время ДЗ дальнего конца второй линии у {end}",
            "t_ЗАЩ.II.2",
            "с",
            (0, 20),
            optional=True,
            help_text=FAR_ZONE_HINT,
        ),
        models.BooleanField(
            f"выключатель {end} опробует второй энергообъект",
            default=False,
            help_text="АПВ шин или ТАПВ-ОН второй линии.",
        ),
        link(
            VoltageTransformer,
            f"ТН второго энергообъекта у {end}",
            "Если он не такой, как на линии.",
            optional=True,
        ),
        QuantityField(
            f"доворот напряжения Э2 у {end}",
            "φ_Э2",
            "°",
            (-179, 179),
            default=0,
            help_text="Нужен, если напряжение берётся с ТН стороны НН автотрансформатора.",
        ),
        models.PositiveSmallIntegerField(
            f"очередь включения {end} при сборке схемы",
            default=1,
            validators=[MinValueValidator(1), MaxValueValidator(20)],
            help_text="После действия защиты шин выключатели включаются по очереди.",
        ),
    )


class AutorecloseInputs(MethodInputs):
    fieldsets = {
        "Линия и режим ТАПВ": [
            "line",
            "first_end",
            "fast_mode",
            "carrier_permit",
            "block_on_close_fault",
            "deionisation_s",
            "single_pole_cycle_s",
        ],
        "Небаланс в цепях напряжения": ["u2_unbalance_v", "u0_unbalance_v"],
        "Выключатель A: начало линии": [f"{name}_a" for name in END_FIELDS],
        "Выключатель B: конец линии": [f"{name}_b" for name in END_FIELDS],
        "Выключатель C: ответвление с питанием": [f"{name}_c" for name in END_FIELDS],
    }

    line = models.ForeignKey(Line, models.PROTECT, related_name="+", verbose_name="линия")
    first_end = models.CharField(
        "первым включается",
        max_length=1,
        choices=[("A", "начало линии (A)"), ("B", "конец линии (B)"), ("C", "ответвление с питанием (C)")],
        default="A",
        help_text="Он опробует линию; другие концы включаются с контролем синхронизма.",
    )
    fast_mode = models.CharField(
        "УТАПВ",
        max_length=12,
        choices=[
            (NO_VOLTAGE, "с контролем отсутствия напряжения (ОН)"),
            (NO_SYMMETRY, "с контролем отсутствия симметричного напряжения (ОСН)"),
            (UNCHECKED, "без контроля напряжения"),
            (OFF, "выведено"),
        ],
        default=NO_VOLTAGE,
    )
    carrier_permit = models.BooleanField("опробование разрешается сигналом ВЧС № 5", default=False)
    block_on_close_fault = models.BooleanField("запрет опробования при близких КЗ", default=False)
    deionisation_s = QuantityField(
        "время деионизации среды",
        "t_ДС",
        "с",
        (0.05, 2),
        optional=True,
        help_text="Если не задано — по стандарту, для 330, 500, 750 и 1150 кВ.",
    )
    single_pole_cycle_s = QuantityField(
        "наибольшая длительность цикла ОАПВ",
        "t_ОАПВ",
        "с",
        (0.1, 10),
        optional=True,
        help_text="Берётся из расчёта ШЭ2710 582. Заполните, если ОАПВ выполнено на другом устройстве.",
    )
    u2_unbalance_v = QuantityField(
        "вторичное напряжение небаланса ОП",
        "U_2НБ",
        "В",
        (0, 50),
        help_text="Наибольшее из измеренных в нагрузочном режиме.",
    )
    u0_unbalance_v = QuantityField(
        "вторичное напряжение небаланса НП",
        "U_0НБ",
        "В",
        (0, 100),
        help_text="Наибольшее из измеренных в нагрузочном режиме.",
    )
    (
        terminal_a,
        line_side_a,
        opening_s_a,
        closing_s_a,
        ready_s_a,
        second_coil_a,
        far_zone_s_a,
        other_line_a,
        other_far_zone_s_a,
        tests_other_a,
        other_vt_a,
        phase_shift_deg_a,
        queue_a,
    ) = _end_fields("A")
    (
        terminal_b,
        line_side_b,
        opening_s_b,
        closing_s_b,
        ready_s_b,
        second_coil_b,
        far_zone_s_b,
        other_line_b,
        other_far_zone_s_b,
        tests_other_b,
        other_vt_b,
        phase_shift_deg_b,
        queue_b,
    ) = _end_fields("B")
    (
        terminal_c,
        line_side_c,
        opening_s_c,
        closing_s_c,
        ready_s_c,
        second_coil_c,
        far_zone_s_c,
        other_line_c,
        other_far_zone_s_c,
        tests_other_c,
        other_vt_c,
        phase_shift_deg_c,
        queue_c,
    ) = _end_fields("C")

    @property
    def subject(self) -> Line:
        return self.line

    def at(self, role: str, name: str) -> Any:
        return getattr(self, f"{name}_{role.lower()}")

    @cached_property
    def fed_tap_buses(self) -> list[Bus]:
        return [tap.bus for tap in self.line.taps.filter(is_fed=True) if tap.bus]

    @property
    def buses(self) -> dict[str, Bus]:
        """By role. C stands on the fed tap of its own substation."""
        terminal = self.at("C", "terminal")
        taps = (
            [bus for bus in self.fed_tap_buses if bus.substation == terminal.substation] if terminal else []
        )
        return dict(zip("AB", self.line.buses, strict=False)) | ({"C": taps[0]} if taps else {})

    def seats(self) -> dict[str, Seat]:
        return {
            role: Seat(
                self.line, bus, {own: f"{name}_{role.lower()}" for own, name in BREAKER_FIELDS.items()}
            )
            for role, bus in self.buses.items()
            if self.at(role, "terminal")
        }

    def problems(self) -> Iterator[Problem]:
        if problem := open_end_problem(self.line):
            yield "line", problem
            return
        yield from line_data_problems("line", self.line, still_needed(self, self.line, LINE_FIELDS))
        if not voltage_class(self.line.voltage_kv) and self.deionisation_s is None:
            yield (
                "deionisation_s",
                "Стандарт даёт время деионизации только для 330, 500, 750 и 1150 кВ, "
                f"а линия — {format_quantity(self.line.voltage_kv, 'кВ')}. Задайте его.",
            )
        roles = [role for role in ROLES if self.at(role, "terminal")]
        if not roles:
            yield "terminal_a", "Выберите терминал хотя бы на одном конце линии."
        if self.first_end == "C" and not self.fed_tap_buses:
            yield "first_end", "У линии нет ответвления с питанием."
        for role in roles:
            for name, message in self._end_problems(role):
                yield f"{name}_{role.lower()}", message

    def _end_problems(self, role: str) -> Iterator[Problem]:
        if not (bus := self.buses.get(role)):
            yield "terminal", "На подстанции этого терминала у линии нет ответвления с питанием."
            return
        terminal, other = self.at(role, "terminal"), self.at(role, "other_line")
        for name in ("terminal", "other_vt"):
            if (item := self.at(role, name)) and (problem := line_end_problem(item, bus)):
                yield name, problem
        if problem := instruments_problem(terminal, bus.voltage_kv):
            yield "terminal", problem
        if not other:
            if self.at(role, "other_far_zone_s") is not None:
                yield "other_line", "Задано время защиты второй линии: выберите и саму линию."
            return
        if other == self.line:
            yield "other_line", "Это та же линия."
        elif not any(
            end.substation_id == bus.substation_id and same_voltage_class(end.voltage_kv, bus.voltage_kv)
            for end in other.buses
        ):
            yield "other_line", f"Линия не подходит к этому распределительному устройству «{bus.substation}»."
        yield from line_data_problems("other_line", other, still_needed(self, other, LINE_FIELDS))

    def fault_problems(self, value_of: ValueOf) -> FaultProblems:
        return above_phase_voltage(value_of, self.line, phase=[q.U2_ON_LINE], tripled=[q.U0_ON_LINE])
