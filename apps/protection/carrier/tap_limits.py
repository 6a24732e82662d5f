"""How far a relay may reach on a line with unfed taps: not behind a transformer, nor into its inrush."""

from dataclasses import dataclass
from functools import reduce

from apps.calc.errors import CalculationError
from apps.calc.formula import SQRT3, Expr, least
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.grid.models import Tap, Transformer
from apps.grid.models.machines import VectorGroup
from apps.protection.carrier import coefficients as k
from apps.protection.carrier import quantities as q
from apps.protection.carrier.inputs import INRUSH_FACTORS
from apps.protection.carrier.rows import TapSet
from apps.protection.carrier.study import Study
from apps.protection.common.impedance import in_parallel, least_reactance, tap_range

# The greatest power of the smaller class in MV·A, then (A, B) of (6-44) for the smaller and the larger.
TRANSFORMER_CLASSES = (60, (12.7, 1.35), (21.4, 1.35))
AUTOTRANSFORMER_CLASSES = (125, (25.7, 1.3), (35, 1.28))
TAP_SET_REF = "п. 6.9.2, п. 8.7.2"


@dataclass(frozen=True)
class Limit:
    condition: Condition
    value_ohm: float
    remedy: str


class TapLimits:
    def __init__(self, s: Study) -> None:
        self.s = s
        self.short_circuit: dict[Tap, Expr] = {}
        self.inrush: dict[Tap, Expr] = {}
        with s.note.section("Трансформаторы ответвлений"):
            sets = {
                s.sheet.read_choice(row, "tap"): s.sheet.read_choice(row, "kind")
                for row in s.inputs.rows["tap_sets"]
            }
            for tap in s.inputs.load_taps:
                if tap not in sets:
                    each = [least_reactance(s.sheet, item, index) for index, item in s.transformers(tap)]
                    self.short_circuit[tap] = self._together(tap, "X_тр", each)
                if sets.get(tap) != TapSet.FULL:
                    each = [self._single_phase(item, index) for index, item in s.transformers(tap)]
                    self.inrush[tap] = self._together(tap, "X_тр(1)", each)

    def _together(self, tap: Tap, symbol: str, each: list[Expr]) -> Expr:
        if len(each) == 1:
            return each[0]
        title = f"Трансформаторы ответвления «{tap.name}» при параллельной работе"
        return self.s.step(
            f"{symbol}.{self.s.number(tap)}", reduce(in_parallel, each), title, "Ом", TAP_SET_REF
        )

    def _single_phase(self, item: Transformer, index: str) -> Expr:
        s, read = self.s, self.s.sheet.read
        is_auto = s.sheet.read_choice(item, "vector_group") == VectorGroup.AUTO
        border_mva, smaller, larger = AUTOTRANSFORMER_CLASSES if is_auto else TRANSFORMER_CLASSES
        power, uk = read(item, "power_mva", index), read(item, "uk_percent", index)
        a, b = smaller if power.value <= border_mva else larger
        if item.has_three_windings:
            s.note.remark(f"«{item}»: из напряжений КЗ обмотки ВН взято меньшее.", PRACTICE)
            uk = least([uk, read(item, "uk_hv_mv_percent", index)])
        title = f"Сопротивление «{item}» при однофазном включении"
        percent = s.step(f"x_тр(1).{index}", (a + uk) / b, title, "%", "(6-44), (8-34)")
        voltage = read(item, "u_hv_kv", index)
        if range_percent := tap_range(s.sheet, item, index):
            voltage = voltage * (1 - range_percent / 100)
        return s.step(
            f"X_тр(1).{index}", percent * voltage**2 / (100 * power), "То же в омах", "Ом", "(6-43), (8-33)"
        )

    def _spur(self, tap: Tap) -> Expr:
        return self.s.tap(tap, "x1_ohm_per_km") * self.s.tap(tap, "length_km")

    def _from_relay(self, role: str, reactance: Expr) -> Expr:
        """Adds the spur that an end on a fed tap stands on."""
        own = self.s.inputs.ends[role].tap
        return self._spur(own) + reactance if own else reactance

    def at(self, role: str) -> list[Limit]:
        return [
            *([self._behind_transformers(role)] if self.short_circuit else []),
            *([self._under_inrush(role)] if self.inrush else []),
        ]

    def _behind_transformers(self, role: str) -> Limit:
        s, each = self.s, {}
        for tap, reactance in self.short_circuit.items():
            route = s.route_ohm(role, s.tap(tap, "distance_km"))
            each[tap] = s.step(
                f"X_отстр.{s.number(tap)}",
                self._from_relay(role, route + self._spur(tap) + reactance),
                f"Замер при КЗ за трансформатором ответвления «{tap.name}», другие концы отключены",
                "Ом",
                "(6-39), (8-29)",
                "Вместо X(1) взято обычное сопротивление КЗ трансформатора: оно меньше.",
            )
        limit = s.k(k.TRANSFORMER_MARGIN) * least(each.values())
        nearest = min(each, key=lambda tap: each[tap].value)
        return Limit(
            s.condition("отстройка от КЗ за трансформатором", limit, "(6-38), (8-28)"),
            limit.value,
            f"Установите неполный комплект защиты на ответвлении «{nearest.name}» "
            "и укажите его в исходных данных.",
        )

    def _ladder(self, role: str, taps: list[Tap]) -> Expr:
        """Folds taps that lie to one side of the end, from the farthest towards it."""
        s = self.s
        taps = sorted(taps, key=lambda tap: abs(tap.distance_km - s.along(role).value))
        folded, beyond = self._spur(taps[-1]) + self.inrush[taps[-1]], taps[-1]
        for tap in reversed(taps[:-1]):
            far, near = s.tap(beyond, "distance_km"), s.tap(tap, "distance_km")
            between = s.line_between("x1_ohm_per_km", far, near) * abs(far - near)
            both = in_parallel(self._spur(tap) + self.inrush[tap], between + folded)
            title = f"Схема, свёрнутая к ответвлению «{tap.name}»"
            folded, beyond = s.step(f"X_св.{s.number(tap)}", both, title, "Ом", TAP_SET_REF), tap
        return folded + s.route_ohm(role, s.tap(beyond, "distance_km"))

    def _under_inrush(self, role: str) -> Limit:
        s, junction = self.s, self.s.along(role).value
        sides = [
            [tap for tap in self.inrush if (tap.distance_km >= junction) == side] for side in (True, False)
        ]
        folded = self._from_relay(
            role, reduce(in_parallel, (self._ladder(role, taps) for taps in sides if taps))
        )
        folded = s.step(
            "X_экв(1)", folded, "Эквивалентное сопротивление при однофазном включении", "Ом", "(6-42), (8-32)"
        )
        to_fault = s.path(role, s.inputs.opposite(role).role, "x1_ohm_per_km")
        system = s.voltage_v / (SQRT3 * s.sheet.fault(q.I3_MAX, role)) - to_fault
        departure = "Добавлен пропущенный √3: без него допустимая уставка завышается."
        system = s.step("X_с", system, "Сопротивление системы", "Ом", "(6-41), (8-31)", departure)
        if system.value < -0.2 * to_fault.value:
            raise CalculationError(
                f"{s.title(role)}: величина «{q.I3_MAX.title}» больше, чем пропускает сама линия."
            )
        if system.value < 0:  # a strong source above the rated voltage
            system = s.step("X_с", 0, "Отрицательное сопротивление системы заменено нулём", "Ом", PRACTICE)
        limit = s.tabulated("inrush_factor", INRUSH_FACTORS, "(6-40), (8-30)") * (folded + system) - system
        strongest = max(self.inrush, key=lambda tap: sum(each.power_mva for _, each in s.transformers(tap)))
        return Limit(
            s.condition("отстройка от броска тока намагничивания", limit, "(6-40), (8-30)"),
            limit.value,
            f"Установите отдельный комплект защиты на самом мощном ответвлении «{strongest.name}» "
            "и укажите его в исходных данных.",
        )


def remedy(limits: list[Limit]) -> str:
    """The standard's advice follows the condition that governs."""
    return min(limits, key=lambda limit: limit.value_ohm).remedy
