"""The equivalent circuit in per unit: each value is typed, or referred to the base from the register."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from apps.calc.errors import CalculationError
from apps.calc.formula import SQRT3, Expr, acos, atan, sqrt, tan
from apps.calc.note import indexed
from apps.core.records import label_of
from apps.grid.models import PowerSystem
from apps.grid.models.supply import MINIMUM, POSITIVE_WAYS
from apps.studies.models import Stability
from apps.studies.sheet import Sheet

PU = "о.е."


class Circuit:
    def __init__(self, study: Stability, sheet: Sheet) -> None:
        self.study, self.sheet = study, sheet
        sheet.mention(study, "generator", "transformer", "line", "system")
        generator, transformer, line = study.generator, study.transformer, study.line
        read = sheet.read
        self.xd = self.value("xd_pu", lambda: read(generator, "xd_pu") * self.base_mva / self.rated_mva)
        self.transformer_x = self.value(
            "transformer_x_pu",
            lambda: self._uk_percent() / 100 * self.base_mva / read(transformer, "power_mva"),
        )
        self.circuit_x = self.value(
            "circuit_x_pu", lambda: self.referred(read(line, "x1_ohm_per_km") * read(line, "length_km"))
        )
        self.circuits = read(study, "circuits")
        self.voltage = self.value(
            "voltage_pu", lambda: read(line.bus_to, "voltage_kv") / read(study, "base_kv")
        )
        self.p = self.value("p_pu", lambda: read(generator, "power_mw") / self.base_mva)
        self.q = self.value("q_pu", lambda: self.p * tan(acos(read(generator, "cos_phi"))))
        if line:
            self._compare_with_register()

    def _compare_with_register(self) -> None:
        """Either mismatch makes the tie look stronger than it is."""
        study, system = self.study, self.study.system
        if (registered := len(study.registered_circuits())) < study.circuits:
            self.sheet.warn(
                f"В расчёте принято цепей: {study.circuits}, а в реестре между концами линии «{study.line}» "
                f"их {registered}. Если других цепей нет, запас и предельное время отключения завышены."
            )
        if system and study.system_x_pu is None and not study.tie_x_pu:
            station = study.transformer or study.generator
            receiving = {bus.substation_id for bus in study.line.buses}
            if system.substation_id not in receiving - {station.substation_id if station else None}:
                self.sheet.warn(
                    f"Система «{system}» стоит не на приёмном конце линии, а сопротивление связи с ней "
                    "не задано. Предельное время отключения может быть завышено."
                )

    def _uk_percent(self) -> Expr:
        transformer, generator = self.study.transformer, self.study.generator
        if transformer.is_split:
            raise CalculationError(
                f"У «{transformer}» расщеплённая обмотка: введите сопротивление трансформатора в о.е."
            )
        on_middle = generator and transformer.bus_mv_id and generator.bus_id == transformer.bus_mv_id
        return self.sheet.read(transformer, "uk_hv_mv_percent" if on_middle else "uk_percent")

    def value(self, name: str, from_register: Callable[[], Expr]) -> Expr:
        if getattr(self.study, name) is not None:
            return self.sheet.read(self.study, name)
        field: Any = self.study._meta.get_field(name)
        return self.sheet.step(field.symbol, from_register(), label_of(field), unit=field.unit, ref="п. 5.1")

    def optional(self, name: str) -> Expr | None:
        return self.sheet.read(self.study, name) if getattr(self.study, name) else None

    def referred(self, ohm: Expr) -> Expr:
        return ohm * self.base_mva / self.sheet.read(self.study, "base_kv") ** 2

    @property
    def base_mva(self) -> Expr:
        return self.sheet.read(self.study, "base_mva")

    @cached_property
    def rated_mva(self) -> Expr:
        generator, read = self.study.generator, self.sheet.read
        return self.value("rated_mva", lambda: read(generator, "power_mw") / read(generator, "cos_phi"))

    def transient_x(self) -> Expr:
        generator, read = self.study.generator, self.sheet.read
        return self.value(
            "xd_transient_pu", lambda: read(generator, "xd_transient_pu") * self.base_mva / self.rated_mva
        )

    def system_x(self) -> Expr | None:
        if not (system := self.study.system):
            return self.optional("system_x_pu")
        return self.value("system_x_pu", lambda: self.referred(self._weakest_ohm(system)))

    def _weakest_ohm(self, system: PowerSystem) -> Expr:
        name = (system.given(POSITIVE_WAYS, MINIMUM) or system.given(POSITIVE_WAYS, ""))[0]
        given = self.sheet.read(system, name)
        if name.endswith("_ohm"):
            return given
        emf = self.sheet.read(system, "emf_min_kv" if MINIMUM in name and system.emf_min_kv else "emf_kv")
        return emf / (SQRT3 * given) if name.endswith("_ka") else emf**2 / given

    def emf(self, symbol: str, index: str, x: Expr, p: Expr, q: Expr, ref: str) -> tuple[Expr, Expr] | None:
        """Behind this reactance, for this power at the receiving bus; None at 90° and beyond."""
        step, voltage = self.sheet.step, self.voltage
        along = step(
            indexed(symbol, "пр"), voltage + q * x / voltage, "Продольная часть ЭДС", unit=PU, ref=ref
        )
        if along.value <= 0:
            return None
        across = step(indexed(symbol, "пп"), p * x / voltage, "Поперечная часть ЭДС", unit=PU, ref=ref)
        return (
            step(symbol, sqrt(along**2 + across**2), "ЭДС", unit=PU, ref=ref),
            step(
                index, atan(across / along), "Её угол относительно напряжения приёмных шин", unit="°", ref=ref
            ),
        )
