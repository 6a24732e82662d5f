"""Reads a transformer at the far bus or on a tap into the note."""

from dataclasses import dataclass

from apps.calc.errors import CalculationError
from apps.calc.formula import SQRT3, Expr, greatest, least
from apps.calc.functions import Function
from apps.calc.note import indexed
from apps.calc.result import PRACTICE
from apps.cards.around import Post
from apps.cards.links import reference
from apps.cards.worksheet import Worksheet
from apps.grid.models import ProtectionStage, Tap, Transformer
from apps.grid.models.stations import same_voltage_class
from apps.protection.common.autotransformers import OUTWARD, through
from apps.protection.common.impedance import (
    greatest_reactance,
    has_tap_tests,
    least_reactance,
    reactances_over_taps,
)
from apps.protection.common.offers import OVERCURRENT, offered
from apps.protection.line_backup import probes
from apps.protection.line_backup.ahead import Ahead, Winding
from apps.protection.line_backup.models import LineBackupInputs
from apps.protection.line_backup.reading import (
    Fork,
    given,
    longest_time,
    measured,
    measured_reactance,
    modelled_ohms,
)
from apps.protection.line_backup.rows import FarTransformer

ASK_FOR_EARTH_STAGES = (
    "ТНЗНП линии чувствует КЗ на землю за автотрансформатором. Создайте расчёт его резервных защит, "
    "внесите ступени его ТЗНП в присоединение или задайте время его резервных защит в таблице трансформаторов"
)


@dataclass(frozen=True)
class Beyond:
    name: str
    index: str
    key: str  # ends the keys of its checks
    path: Expr | None  # to a tap's substation; None at the far bus
    reactance: Expr
    time: Expr | None  # None: unknown
    share_max: Expr | None  # None: the line never feeds a fault behind it
    reserve: Expr | None  # what it adds to the measured reactance at most; None: it is not backed up
    measured: Expr | None  # the whole of that reactance by the model, where kток misses an infeed
    tap_end: Expr | None  # the greatest reactance measured for a fault at a tap's substation
    rated: Expr | None
    passes_earth_faults: bool
    is_earthed: bool  # on the line's side; so is one of which that is not known


class TransformerReader:
    """`row` is an empty one for a transformer that no table lists."""

    def __init__(
        self, inputs: LineBackupInputs, sheet: Worksheet, post: Post, row: FarTransformer, index: str
    ) -> None:
        self.inputs, self.sheet, self.post, self.row, self.index = inputs, sheet, post, row, index
        self.side = next((side for side in ("hv", "mv", "lv") if self._faces_with(side)), "")

    def _faces_with(self, side: str) -> bool:
        rated_kv = getattr(self.post.item, f"u_{side}_kv", None)
        return bool(rated_kv and same_voltage_class(rated_kv, self.inputs.line.voltage_kv))

    def read(self, key: str, ahead: Ahead | None, winding: Winding | None) -> Beyond:
        sheet, post, row, index = self.sheet, self.post, self.row, self.index
        greatest_share = least_share = share_min = path = tap_end = None
        if ahead and winding:
            greatest_share = probes.transformer_share_max(ahead, winding)
            least_share = probes.transformer_share_min(ahead, winding)
        smallest, largest = self._reactances(winding)
        if not (row.position and sheet.read_choice(row, "no_reserve")):
            share_min = measured(sheet, row, "share_min", least_share, post, index)
        if tap := self.inputs.tap_of(post.item):
            path, tap_end = self._tap_fork(tap).reactances(sheet, share_min)
        elif ahead and winding and (ohms := ahead.fork(winding.connection.way)):
            path, tap_end = Fork.modelled(sheet, post.name, index, ohms).reactances(sheet, share_min)
        reserve = (largest or greatest_reactance(sheet, post.item, index)) / share_min if share_min else None
        is_modelled = reserve and row.share_min is None
        asked = probes.transformer_reactance_max(ahead, winding) if ahead and winding and is_modelled else []
        is_auto = bool(winding.earthed) if winding else post.item in self.inputs.autotransformers
        time, share_max = self._time(is_auto), measured(sheet, row, "share_max", greatest_share, post, index)
        return Beyond(
            f"«{post.name}»",
            index,
            key,
            path,
            smallest,
            time,
            share_max,
            reserve,
            measured_reactance(sheet, asked, index, post.name),
            tap_end,
            self._rated(),
            is_auto,
            is_auto or self.side != "hv" or post.item.hv_neutral_earthed,
        )

    def _rated(self) -> Expr | None:
        if not self.side:
            self.sheet.note.warn(f"Мощность «{self.post.name}» неизвестна: его бросок тока в ТО не учтён.")
            return None
        voltage, power = (
            self.sheet.read(self.post.item, name, self.index) for name in (f"u_{self.side}_kv", "power_mva")
        )
        return power * 1000 / (SQRT3 * voltage)

    def _reactances(self, winding: Winding | None) -> tuple[Expr, Expr | None]:
        """To the nearest other winding, and to the LV one unless the nameplate gives that directly."""
        sheet, item = self.sheet, self.post.item
        has_nameplate = self.side in ("hv", "mv") and item.uk_percent
        if has_nameplate or not (winding and sheet.network):
            return (
                self._from_mv(item) if self.side == "mv" else (least_reactance(sheet, item, self.index), None)
            )
        sheet.note.warn(f"Сопротивление «{self.post.name}» взято из модели сети, без учёта РПН.")
        ohms = winding.reactances_ohm(sheet.network.network)
        smallest, largest = (
            modelled_ohms(sheet, indexed(symbol, self.index), f"Сопротивление до {to}", x, self.post.name)
            for symbol, to, x in (
                ("X_тр", "ближайшей обмотки", min(ohms)),
                ("X_тр.макс", "обмотки НН", ohms[0]),
            )
        )
        return smallest, largest

    def _from_mv(self, transformer: Transformer) -> tuple[Expr, Expr]:
        sheet, index = self.sheet, self.index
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

    def _tap_fork(self, tap: Tap) -> Fork:
        sheet, line, index = self.sheet, self.inputs.line, self.index
        distance = sheet.read(tap, "distance_km", index)
        if self.inputs.own_bus != line.bus_from:
            distance = sheet.read(line, "length_km") - distance
        x1 = sheet.conductors.to_tap(tap, "x1_ohm_per_km", self.inputs.own_bus == line.bus_from)
        spur = sheet.conductors.of_tap(tap, "x1_ohm_per_km", index) * sheet.read(tap, "length_km", index)
        return Fork(f"подстанции ответвления «{tap.name}»", index, x1 * distance, spur)

    def _time(self, is_auto: bool) -> Expr | None:
        sheet, post, row = self.sheet, self.post, self.row
        # Its card stands on the HV bay, whichever side the line meets.
        high = sheet.around.post(post.item, post.item.bus_hv) if self.side in ("mv", "lv") else post
        standing = [*post.offering(OVERCURRENT), *high.offering(OVERCURRENT)]
        cards = dict.fromkeys([*filter(None, [row.calculation]), *(each.calculation for each in standing)])
        times_s: dict[str, float] = {}
        why = ""
        for card in cards:
            settings = None if card == row.calculation else sheet.around.settings(card)
            result = settings.result if settings else sheet.below(card)
            protection = offered(result) if result else None
            if protection and protection.stages:
                times_s[f"{reference(card)}:slowest"] = protection.time_s(protection.pickup_a)
            elif settings:
                why = settings.why_not or f"в расчёте {card} нет введённой токовой защиты"
            else:
                raise CalculationError(f"В расчёте {card} нет введённой токовой защиты.")
        beyond = through(sheet.around, post, self.inputs.line.voltage_kv)
        for card in (each.calculation for each in beyond.outward):
            settings = sheet.around.settings(card)
            if settings.offers and (slowest_s := settings.offers[OUTWARD]["slowest_s"]) is not None:
                times_s[f"{reference(card)}:slowest"] = slowest_s
            else:
                why = settings.why_not or f"в расчёте {card} выведены все ступени"
                sheet.around.lacks(sheet.blank(), post, "направленных защит", why, kind="outward_known")
        stages = self._typed_stages(is_auto)
        for each in stages:
            is_curve = each.function == Function.OVERCURRENT
            times_s[reference(each)] = each.stage.time_s(each.stage.pickup_a) if is_curve else each.time_s
        typed = None if row.time_s is None else sheet.read(row, "time_s", self.index)
        found = []
        if times_s:
            source, owner = max(times_s, key=times_s.__getitem__), f"Защита трансформатора «{post.name}»"
            symbol, title = indexed("t_тр.защ" if typed else "t_тр", self.index), "Наибольшее время защиты"
            found.append(given(sheet, source, title, symbol, times_s[source], "с", owner))
        if not (typed or found):
            sheet.around.lacks(sheet.blank(), post, "резервной защиты", why)
        elif why:
            sheet.note.warn(f"Время защиты «{post.name}» принято без её расчёта: {why}.")
        has_earth = beyond.outward or any(each.function == Function.ZERO_SEQUENCE for each in stages)
        if is_auto and found and not (typed or has_earth):
            sheet.around.lacks(sheet.blank(), post, "ТЗНП", ASK_FOR_EARTH_STAGES, kind="earth_known")
        return longest_time(sheet, post, typed, found)

    def _typed_stages(self, is_auto: bool) -> list[ProtectionStage]:
        """Those that look into it from the line's side, and out of it on the others."""
        post, functions = self.post, [Function.OVERCURRENT, Function.DISTANCE]
        functions += [Function.ZERO_SEQUENCE] if is_auto else []
        stages = post.typed(*functions)
        if is_auto and isinstance(post.item, Transformer):
            for bus in filter(None, (post.item.bus_hv, post.item.bus_mv)):
                if not same_voltage_class(bus.voltage_kv, self.inputs.line.voltage_kv):
                    stages += self.sheet.around.post(post.item, bus).typed(*functions, faces_bus=True)
        return stages
