"""What reclosing must know of the line's ends: whether they feed it, and how long they take to trip."""

from dataclasses import replace

from apps.calc.declarations import Coefficient
from apps.calc.errors import CalculationError
from apps.calc.formula import Expr
from apps.calc.functions import Function
from apps.calc.note import indexed
from apps.calc.result import PRACTICE
from apps.cards.around import Post
from apps.cards.breakers import breaker_time
from apps.cards.links import reference
from apps.cards.worksheet import Worksheet
from apps.faults.fault import BranchEnd
from apps.grid.models import ProtectionStage
from apps.protection.line_backup import probes
from apps.protection.line_backup import quantities as q
from apps.protection.line_backup.models import ASSUMED_OPENING_S, BreakerControlInputs
from apps.protection.line_backup.reading import given, is_answered, longest_time
from apps.protection.line_backup.rows import OFFER

UNKNOWN_PROTECTION_S = 5  # fills the formulas while a failed check asks for the real time
_TIMES = {
    "own": ("slowest_s", "t_защ", "Наибольшее время защит"),
    "far": ("covering_s", "t_защ.пр", "Время ступеней, надёжно охватывающих линию"),
}


def _slowest_s(stage: ProtectionStage) -> float:
    is_curve = stage.function == Function.OVERCURRENT
    return stage.stage.time_s(stage.stage.pickup_a) if is_curve else stage.time_s or 0


class Ends:
    def __init__(self, inputs: BreakerControlInputs, sheet: Worksheet) -> None:
        self.inputs, self.sheet = inputs, sheet
        self.ahead = inputs.ahead(sheet.network) if sheet.network else None
        if self.ahead:
            sheet.around.zone(self.ahead.network, self.ahead.start)

    def own_time(self) -> Expr:
        post = self._named(self.sheet.around.post(self.inputs.line, self.inputs.own_bus), self.inputs.own_bus)
        return self._time("own", post, max(map(_slowest_s, post.typed(*Function)), default=None), True, "")

    def far_clearing(self) -> list[tuple[str, Expr]]:
        """For each end that feeds the line, its protection's time and its breaker's. Empty if none does."""
        found = []
        ends = self._fed_ends()
        for number, (post, end) in enumerate(ends, 1):
            index = str(number) if ends[1:] else ""
            is_main = not self.ahead or len(ends) == 1 or end == self.ahead.end.end
            time = self._time("far", post, self._covering_s(post, end), is_main, index)
            opening = breaker_time(
                self.sheet,
                [post.bay],
                "opening_s",
                typed="far_opening_s" if is_main else "",
                assumed_s=ASSUMED_OPENING_S,
                index=f"пр{index}",
            )
            found.append((f"конца «{post.name}»" if index else "противоположного конца", time + opening))
        return found

    def _named(self, post: Post, bus: object) -> Post:
        return replace(post, name=f"{post.name}, {bus}")

    def _fed_ends(self) -> list[tuple[Post, BranchEnd | None]]:
        inputs, sheet, ahead = self.inputs, self.sheet, self.ahead
        typed = None if inputs.fed_from_both_ends is None else sheet.read_choice(inputs, "fed_from_both_ends")
        if not ahead:
            post = self._named(sheet.around.post(inputs.line, inputs.far_bus), inputs.far_bus)
            if typed is None:
                sheet.note.warn("Без модели сети питание линии принято двусторонним.")
            return [] if typed is False else [(post, None)]
        ends = ahead.fed_ends
        words = "двустороннее" if ends else "одностороннее"
        sheet.note.given("model:fed", "Питание линии по модели сети", text=words, owner=str(inputs.line))
        if typed is False:
            advice = "По модели сети линия питается и с другого конца; так и принято. Очистите поле."
            name = "Одностороннее питание подтверждается моделью сети"
            sheet.blank().require("supply_agrees", name, not ends, ref=PRACTICE, advice=advice)
        if not ends and (typed or inputs.far_protection or inputs.far_time_s is not None):
            sheet.note.warn("По модели сети питание одностороннее; принято двустороннее, как задано.")
            ends = [ahead.end.end]
        posts = sheet.around.posts(ahead.network, ends)
        names = (ahead.network.network.node_name(end.node) for end in ends)
        found = zip(map(self._named, posts, names), ends, strict=True)
        return sorted(found, key=lambda pair: pair[0].name)

    def _covering_s(self, post: Post, end: BranchEnd | None) -> float | None:
        """Of the stages typed on the bay: the slower of the fastest distance and earth ones that cover."""
        zones, earth = post.typed(Function.DISTANCE), post.typed(Function.ZERO_SEQUENCE)
        if not (zones and earth):
            return None
        line, ahead = self.inputs.line, self.ahead
        per_km = complex(line.mean_per_km("r1_ohm_per_km") or 0, line.mean_per_km("x1_ohm_per_km") or 0)
        line_ohm = (
            max(abs(ahead.ohms(p.way)) for p in ahead.points) if ahead else abs(per_km) * line.length_km
        )
        needed_ohm = self._required(q.ZONE_2_SENSITIVITY) * line_ohm
        zones = [each for each in zones if each.reach_ohm >= needed_ohm]
        if ahead and end and is_answered(self.sheet, queries := probes.far_earth_min(ahead, end)):
            title = "Наименьший 3I0 того конца при КЗ у этого"
            least = self.sheet.measure(
                queries, f"fault:{post.key}:i0", title, symbol="3I_0мин.пр", unit="А", owner=post.name
            )
            highest_a = least.value / self._required(q.LINE_SENSITIVITY)
            earth = [each for each in earth if each.pickup_a <= highest_a]
        else:
            earth = [max(earth, key=_slowest_s)]
        return max(min(map(_slowest_s, each)) for each in (zones, earth)) if zones and earth else None

    def _required(self, sensitivity: Coefficient) -> float:
        """Typed stages are held to what the department asks of calculated ones."""
        value, set_in = self.sheet.policy.coefficient(q.BACKUP_METHOD, sensitivity)
        return self.sheet.note.coefficient(sensitivity, value, set_in).value

    def _time(self, side: str, post: Post, on_bay_s: float | None, is_typed_for: bool, index: str) -> Expr:
        """`is_typed_for`: the inputs' fields of this side describe this very end."""
        inputs, sheet, (key, symbol, title) = self.inputs, self.sheet, _TIMES[side]
        named = getattr(inputs, f"{side}_protection") if is_typed_for else None
        has_typed = is_typed_for and getattr(inputs, f"{side}_time_s") is not None
        typed = sheet.read(inputs, f"{side}_time_s", index) if has_typed else None
        held: list[tuple[float, str, str]] = []
        why = "ступени в реестре не охватывают всю линию и по ДЗ, и по ТНЗНП" if post.stages else ""
        for card in dict.fromkeys([*filter(None, [named]), *(c.calculation for c in post.offering(OFFER))]):
            settings = None if card == named else sheet.around.settings(card)
            result = settings.result if settings else sheet.below(card)
            if result and (time_s := result.offers[OFFER][key]) is not None:
                held.append((time_s, f"{reference(card)}:{key}", f"Расчёт {card}"))
            elif settings:
                why = settings.why_not or f"в расчёте {card} нет ступеней, надёжно охватывающих линию"
            else:
                raise CalculationError(
                    f"В расчёте {card} нет ступеней, надёжно охватывающих линию: задайте время вручную."
                )
        if post.bay and on_bay_s is not None:
            held.append((on_bay_s, f"{reference(post.bay)}:{key}", f"Защиты присоединения «{post.bay}»"))
        if not (typed or held):
            sheet.around.lacks(sheet.blank(), post, "резервных защит", why)
            held.append((UNKNOWN_PROTECTION_S, f"assumed:{key}:{index}", "Принято без данных"))
        symbol = indexed(f"{symbol}.реестр" if typed else symbol, index)
        found = [
            given(sheet, at, title, symbol, time_s, "с", owner) for time_s, at, owner in sorted(held)[-1:]
        ]
        time = longest_time(sheet, post, typed, found)
        assert time
        return time
