"""What a line's shunt reactors do to the starters and to the open phase. All of it is practice."""

from apps.calc.formula import SQRT3, Expr, as_expr, greatest, sin, sqrt, total
from apps.calc.result import PRACTICE, Origin
from apps.calc.selection import Condition
from apps.protection.carrier import coefficients as k
from apps.protection.carrier.study import Study
from apps.protection.common.reactors import Reactor

MICRO = 1_000_000
NOT_REGISTERED = (
    "В реестре у линии нет шунтирующих реакторов, поэтому отстройка пусковых органов от их коммутаций "
    "и резонанс в цикле ОАПВ не проверены. Внесите реакторы и укажите у каждого эту линию."
)
NOT_MODELLED = (
    "Реакторы линии не привязаны к модели сети: токи и замеры избирателей могли быть получены без них. "
    "Прежде всего это касается цикла ОАПВ (Z2, Z3): сверьте эти замеры с расчётом, в котором реакторы учтены."
)


def set_reactor_switch(s: Study) -> bool:
    """XB28 of ШЭ2710. Returns whether the terminals are told of reactors."""
    is_stated = s.flag("has_reactors") or bool(s.reactors)
    why = "по реестру" if s.reactors else "по исходным данным"
    is_on = s.all.switch("reactors", "есть" if is_stated else "нет", why, Origin.EQUIPMENT) == "есть"
    if (is_stated or is_on) and not s.reactors:
        if s.sheet.network:
            name, advice = "Шунтирующие реакторы линии учтены в модели сети", NOT_REGISTERED
            s.all.require("reactors_known", name, False, ref=PRACTICE, advice=advice)
        else:
            s.note.warn(NOT_REGISTERED)
    elif s.reactors and not is_on:
        advice = "По реестру на линии есть реакторы: верните XB28 в положение «есть» или исправьте реестр."
        s.all.require("reactors_set", "Накладка XB28 отвечает реестру", False, ref=PRACTICE, advice=advice)
    if s.sheet.network and not all(s.sheet.network.knows(each.item) for each in s.reactors):
        s.note.warn(NOT_MODELLED)
    return is_on


def _zero_ohm(s: Study, reactor: Reactor) -> Expr | None:
    """None if its neutral is isolated."""
    s.sheet.read_choice(reactor.item, "neutral")
    if not reactor.item.is_earthed:
        return None
    if not reactor.item.neutral_x_ohm:
        return reactor.x_ohm
    return reactor.x_ohm + 3 * s.sheet.read(reactor.item, "neutral_x_ohm", reactor.index)


def keep_starters_above(s: Study, *keys: str) -> None:
    """One pole of a reactor's breaker lags or fails. Its I2 arises inside the zone, so no end blocks."""
    currents = []
    for each in s.reactors:
        zero, whole = _zero_ohm(s, each), s.voltage_v / (SQRT3 * each.x_ohm)
        currents.append(whole * zero / (each.x_ohm + 2 * zero) if zero else whole / 2)
    for key in keys if currents else ():
        floor = s.k(k.REACTOR_MARGIN) * greatest(currents)
        s.floors[key].append(Condition("отстройка от неполнофазного включения реактора", floor, PRACTICE))


class OpenPhase:
    """What holds an open phase to the two others and to earth, in microsiemens of the whole line."""

    def __init__(self, s: Study) -> None:
        self.s = s
        positive, zero = (s.line(f"b{n}_us_per_km") * s.whole_length_km for n in "10")
        self.line_mutual = self._step("B_м", (positive - zero) / 3, "Междуфазная проводимость линии")
        self.line_own = self._step("B_ф", (2 * positive + zero) / 3, "Собственная проводимость фазы линии")
        self.mutual, self.own = list[Expr](), list[Expr]()
        for each in s.reactors:
            zero_ohm, positive, of = _zero_ohm(s, each), MICRO / each.x_ohm, f"реактора «{each.item}»"
            zero = MICRO / zero_ohm if zero_ohm else as_expr(0)
            self.own.append(
                self._step(f"B_ф.{each.index}", (2 * positive + zero) / 3, f"Собственная проводимость {of}")
            )
            if zero_ohm is not each.x_ohm:
                title = f"Междуфазная проводимость {of}"
                self.mutual.append(self._step(f"B_м.{each.index}", (positive - zero) / 3, title))

    def _step(self, symbol: str, formula: Expr, title: str, unit: str = "мкСм") -> Expr:
        return self.s.note.step(symbol, formula, title, unit=unit, ref=PRACTICE)

    @property
    def left_mutual(self) -> Expr:
        return abs(self.line_mutual - total(self.mutual)) if self.mutual else self.line_mutual

    def check_resonance(self, roles: list[str]) -> None:
        """The forced voltage of (9-3), with the reactors in both sequences."""
        left_own = abs(self.line_own - total(self.own))
        self.s.sheet.blank(*roles).check(
            "open_phase_voltage",
            "Напряжение на отключённой фазе в долях фазного",
            self.left_mutual / (left_own if left_own.value > 1 else 1),  # losses bound it at resonance
            "≤",
            1,
            ref=PRACTICE,
            advice="Реакторы близки к резонансу с ёмкостью линии, и дуга может не погаснуть. Отключайте один "
            "из них на время цикла ОАПВ или установите компенсационный реактор в нейтрали.",
        )

    def compensated_arc_a(self, plain_a: Expr) -> Expr:
        """The amplitude with the reactors in the neutrals at work; `plain_a` is that without them."""
        s = self.s
        static = self._step(
            "I_эс",
            sqrt(2) * s.voltage_v / SQRT3 * self.left_mutual / MICRO,
            "Электростатическая составляющая тока дуги после компенсации",
            "А",
        )
        mutual_ohm = (s.line("x0_ohm_per_km") - s.line("x1_ohm_per_km")) * s.line("length_km") / 3
        emf = self._step("E_м", s.line("max_load_a") * mutual_ohm, "ЭДС, наведённая током нагрузки", "В")
        # An arc at one end leaves half of the capacitance, less that end's reactors, at the other.
        far = []
        for bus in s.inputs.line.buses:
            there = [own for own, each in zip(self.own, s.reactors, strict=True) if each.item.bus == bus]
            far.append(abs(self.line_own / 2 - total(there)) if there else self.line_own / 2)
        title = "Электромагнитная составляющая тока дуги при КЗ у конца линии"
        induced = self._step("I_эм", sqrt(2) * emf * greatest(far) / MICRO, title, "А")
        both = sqrt(static**2 + induced**2 + 2 * static * induced * sin(s.given("load_angle_deg")))
        both = self._step("I_д.АКР", both, "Амплитуда тока дуги подпитки с компенсацией", "А")
        if both.value > plain_a.value and self.left_mutual.value <= self.line_mutual.value:
            s.note.remark("Оценка не даёт выигрыша от компенсации: принят ток дуги по стандарту.", PRACTICE)
            return plain_a
        s.note.warn(
            "«РП с АКР» принята за паузу с компенсационными реакторами в нейтралях и верна, пока включены "
            "все реакторы линии. При выводе любого из них пользуйтесь паузой «РП»."
        )
        return both
