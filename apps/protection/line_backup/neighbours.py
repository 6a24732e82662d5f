"""Reads what the protection is graded with into the note: adjacent lines and transformers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Q

from apps.calc.errors import CalculationError
from apps.calc.formula import Expr, atan, greatest, least, sqrt
from apps.calc.note import indexed, symbol_of
from apps.calc.result import PRACTICE
from apps.cards.fault_sheet import TYPED_ORIGIN
from apps.cards.links import reference
from apps.cards.worksheet import Worksheet
from apps.faults.search.queries import Query
from apps.grid.models import Line, Tap, Transformer
from apps.network.model import NetworkModel
from apps.protection.common.impedance import (
    greatest_reactance,
    has_tap_tests,
    least_reactance,
    reactances_over_taps,
)
from apps.protection.common.offers import offered
from apps.protection.line_backup import probes
from apps.protection.line_backup.models import LineBackupInputs
from apps.protection.line_backup.rows import OFFER, AdjacentLine, FarTransformer

RowProbe = Callable[[Any, Any, NetworkModel], Sequence[Query]]  # of the inputs and a row's equipment


@dataclass(frozen=True)
class Stage:
    """Of a distance protection, with its reach in ohms, or of an earth-fault one, with its current."""

    numeral: str
    pickup: Expr
    time: Expr

    def mentioned(self, owner: str) -> str:
        """After «согласование» or «селективность»."""
        return f"{'со' if self.numeral == 'II' else 'с'} {self.numeral} ступенью {owner}"


@dataclass(frozen=True)
class Adjacent:
    name: str
    index: str
    impedance: Expr
    angle: Expr
    zones: list[Stage]
    earth: list[Stage]
    share_max: Expr
    earth_share_max: Expr
    share_min: Expr | None  # None here and below: it is not backed up
    i0_min: Expr | None


@dataclass(frozen=True)
class Beyond:
    """A transformer at the far bus or on a tap."""

    name: str
    index: str
    path: Expr | None  # to a tap's substation; None at the far bus
    reactance: Expr
    time: Expr
    share_max: Expr
    reserve: Expr | None  # what it adds to the measured reactance at most; None: it is not backed up
    tap_end: Expr | None  # the greatest reactance measured for a fault at a tap's substation


def line_impedance(sheet: Worksheet, line: Line, index: str = "") -> Expr:
    r1, x1, length = (
        sheet.read(line, name, index) for name in ("r1_ohm_per_km", "x1_ohm_per_km", "length_km")
    )
    title = f"Полное сопротивление линии «{line}»"
    return sheet.note.step(indexed("Z_л", index), sqrt(r1**2 + x1**2) * length, title, unit="Ом")


def line_angle(sheet: Worksheet, line: Line, index: str = "") -> Expr:
    r1, x1 = (sheet.read(line, name, index) for name in ("r1_ohm_per_km", "x1_ohm_per_km"))
    return sheet.note.step(indexed("φ_л", index), atan(x1 / r1), f"Угол линии «{line}»", unit="°")


def given(
    sheet: Worksheet, source: str, title: str, symbol: str, value: float, unit: str, owner: str
) -> Expr:
    return symbol_of(sheet.note.given(source, title, symbol=symbol, value=value, unit=unit, owner=owner))


class Surroundings:
    def __init__(self, inputs: LineBackupInputs, sheet: Worksheet) -> None:
        self.inputs, self.sheet = inputs, sheet
        self.lines = [self._line(row, f"см{n}") for n, row in enumerate(inputs.rows["adjacent"], 1)]
        self.transformers = [
            self._transformer(row, f"т{n}") for n, row in enumerate(inputs.rows["transformers"], 1)
        ]
        self._warn_of_the_unlisted()

    def _measured(self, row: Any, item: Line | Transformer, name: str, probe: RowProbe, index: str) -> Expr:
        """A row's value as typed, or from the network model."""
        field, sheet = row._meta.get_field(name), self.sheet
        title = f"{field.verbose_name[0].upper()}{field.verbose_name[1:]}"
        details = {"symbol": indexed(field.symbol, index), "unit": field.unit, "owner": str(item)}
        source = f"fault:{index}:{name}"
        if (value := getattr(row, name)) is not None:
            return symbol_of(
                sheet.note.given(source, title, "fault", value=value, text=TYPED_ORIGIN, **details)
            )
        if not sheet.network:
            raise CalculationError(
                f"Для «{item}» не задано: {field.verbose_name}. Заполните таблицу или выберите модель сети."
            )
        return sheet.measure(probe(self.inputs, item, sheet.network), source, title, **details)

    def _line(self, row: AdjacentLine, index: str) -> Adjacent:
        line, backed_up = row.line, not self.sheet.read_choice(row, "no_reserve")

        def measured(name: str, probe: RowProbe) -> Expr:
            return self._measured(row, line, name, probe, index)

        return Adjacent(
            f"«{line}»",
            index,
            line_impedance(self.sheet, line, index),
            line_angle(self.sheet, line, index),
            self._stages(row, "zones", index, "ДЗ", "Z", "t", "Ом"),
            self._stages(row, "earth", index, "ТНЗНП", "I_0", "t_0", "А"),
            measured("share_max", probes.line_share_max),
            measured("earth_share_max", probes.earth_share_max),
            measured("share_min", probes.line_share_min) if backed_up else None,
            measured("i0_min_a", probes.earth_reserve_min) if backed_up else None,
        )

    def _stages(
        self, row: AdjacentLine, kind: str, index: str, name: str, symbol: str, time_symbol: str, unit: str
    ) -> list[Stage]:
        if row.calculation:
            values = self.sheet.below(row.calculation).offers[OFFER][kind]
        else:
            values = self.inputs.typed_stages(f"adjacent_{kind}", row.line).stages()
        if not values:
            raise CalculationError(f"У линии «{row.line}» выведены все ступени {name}: согласовать не с чем.")
        stages, owner = [], f"Защита линии «{row.line}»"
        for numeral, pickup, time in values:
            source = f"{reference(row.calculation or row.line)}:{kind}:{numeral}"
            title, mark = f"{name}, {numeral} ступень", f"{numeral}.{index}"
            stages.append(
                Stage(
                    numeral,
                    given(
                        self.sheet, source, f"{title}: уставка", indexed(symbol, mark), pickup, unit, owner
                    ),
                    given(
                        self.sheet,
                        f"{source}:t",
                        f"{title}: время",
                        indexed(time_symbol, mark),
                        time,
                        "с",
                        owner,
                    ),
                )
            )
        return stages

    def _transformer(self, row: FarTransformer, index: str) -> Beyond:
        transformer, tap = row.transformer, self.inputs.tap_of(row.transformer)
        from_mv = not tap and transformer.bus_hv != self.inputs.far_bus
        if from_mv:
            smallest, largest = self._reactances_from_mv(transformer, index)
        else:
            smallest, largest = least_reactance(self.sheet, transformer, index), None
        reserve = share_min = path = tap_end = None
        if not self.sheet.read_choice(row, "no_reserve"):
            largest = largest or greatest_reactance(self.sheet, transformer, index)
            share_min = self._measured(row, transformer, "share_min", probes.transformer_share_min, index)
            reserve = largest / share_min
        if tap:
            path, tap_end = self._path(tap, index, share_min)
        return Beyond(
            f"«{transformer}»",
            index,
            path,
            smallest,
            self._transformer_time(row, index),
            self._measured(row, transformer, "share_max", probes.transformer_share_max, index),
            reserve,
            tap_end,
        )

    def _reactances_from_mv(self, transformer: Transformer, index: str) -> tuple[Expr, Expr]:
        """To the nearest other winding, and to the LV one."""
        sheet = self.sheet
        to_hv, to_lv, voltage, power = (
            sheet.read(transformer, name, index)
            for name in ("uk_hv_mv_percent", "uk_mv_lv_percent", "u_mv_kv", "power_mva")
        )
        nearest, farthest = (uk / 100 * voltage**2 / power for uk in (least([to_hv, to_lv]), to_lv))
        taps = "без учёта РПН"
        if has_tap_tests(transformer):
            up, down = (
                reactances_over_taps(sheet, transformer, index, "mv", p) for p in ("hv_mv_", "mv_lv_")
            )
            nearest, farthest, taps = least([*up, *down]), greatest(down), "по крайним ответвлениям"
        sheet.note.warn(
            f"«{transformer}» обращён к линии стороной СН: его сопротивление взято {taps}, "
            "а с защитами сети ВН ступени ДЗ согласованы только через время его защиты."
        )
        title = f"Сопротивление «{transformer}» со стороны СН до"
        smallest, largest = (
            sheet.note.step(indexed(symbol, index), reactance, text, unit="Ом", ref=PRACTICE)
            for symbol, reactance, text in (
                ("X_тр", nearest, f"{title} ближайшей обмотки"),
                ("X_тр.макс", farthest, f"{title} обмотки НН"),
            )
        )
        return smallest, largest

    def _path(self, tap: Tap, index: str, share_min: Expr | None) -> tuple[Expr, Expr]:
        """The reactance to a tap's substation, and what the relay measures when the far end feeds it too."""
        sheet, line = self.sheet, self.inputs.line
        distance = sheet.read(tap, "distance_km", index)
        if self.inputs.own_bus != line.bus_from:
            distance = sheet.read(line, "length_km") - distance
        x1 = sheet.conductors.to_tap(tap, "x1_ohm_per_km", self.inputs.own_bus == line.bus_from)
        spur_x1 = sheet.conductors.of_tap(tap, "x1_ohm_per_km", index)
        stem, spur = x1 * distance, spur_x1 * sheet.read(tap, "length_km", index)
        title = f"Сопротивление до подстанции ответвления «{tap.name}»"
        path = sheet.note.step(indexed("X_отв", index), stem + spur, title, unit="Ом")
        if not share_min or share_min.value >= 1:
            return path, path
        symbol, title = indexed("X_отв.макс", index), f"{title} с учётом подпитки"
        return path, sheet.note.step(symbol, stem + spur / share_min, title, unit="Ом", ref=PRACTICE)

    def _transformer_time(self, row: FarTransformer, index: str) -> Expr:
        if not row.calculation:
            return self.sheet.read(row, "time_s", index)
        protection = offered(self.sheet.below(row.calculation))
        if not protection or not protection.stages:
            raise CalculationError(f"В расчёте {row.calculation} нет введённой токовой защиты.")
        slowest = protection.time_s(protection.pickup_a)
        source, owner = f"{reference(row.calculation)}:slowest", f"Защита трансформатора «{row.transformer}»"
        return given(self.sheet, source, "Наибольшее время МТЗ", indexed("t_тр", index), slowest, "с", owner)

    def _warn_of_the_unlisted(self) -> None:
        bus, rows = self.inputs.far_bus, self.inputs.rows
        listed = [self.inputs.line, *(row.line for row in rows["adjacent"])]
        listed += [row.transformer for row in rows["transformers"]]
        connected = [
            *Line.objects.filter(Q(bus_from=bus) | Q(bus_to=bus)),
            *Transformer.objects.filter(Q(bus_hv=bus) | Q(bus_mv=bus)),
        ]
        for item in connected:
            if item not in listed:
                self.sheet.note.warn(
                    f"Присоединение «{item}» шин «{bus}» не внесено в таблицы: защита с ним не согласована."
                )
