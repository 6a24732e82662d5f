"""Clauses 7.8–7.19: the phase selector's settings, as the search finds them and as the note explains them."""

from dataclasses import fields

from apps.calc.formula import Expr, tan
from apps.calc.note import symbol_of
from apps.calc.numbers import format_number
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.protection.carrier import coefficients as k
from apps.protection.carrier import selector_report
from apps.protection.carrier.measurements import ALONG_PERCENT, measure
from apps.protection.carrier.rows import Case
from apps.protection.carrier.selector_search import (
    BOTTOM_SHARE,
    DIRECT,
    Measurement,
    Outcome,
    Plane,
    Selector,
    Settings,
)
from apps.protection.carrier.study import Study, grid_of, overridden

KEYS = [field.name for field in fields(Settings)]
SHAPE = (
    "Форма характеристик восстановлена по неравенствам (7-33)–(7-43). У обеих верх горизонтален, а боковые "
    "стороны идут под углом линии через точки ±R. Верхняя (kум = 1) снизу ограничена прямой X = Xипф1 "
    "и лучом 115° из начала координат; нижняя (с уставкой kум) — "
    "лучами −15° и 115° из точки X = −Xипф/8."
)
FORMULA = "Замер: Z = Uф / (Iф + kум·K·3I0 + Kм·3I0∥), где K = (Z0 − Z1) / 3Z1, Kм = M0 / 3Z1."
SWEPT = (
    "Дополнительно проверены максимум и минимум всех систем, отключение и заземление параллельной линии, "
    "а для здоровых фаз — ремонтные схемы и КЗ через сопротивление от нуля до Rп. Всего замеров: {}. "
    "В таблицу внесены те, что повлияли на выбор уставок."
)
SEPARATE = "При равных R (п. 7.15) не хватает чувствительности: каждая характеристика отстроена отдельно."
NO_FIT = (
    "Уточните переходное сопротивление и расчётные перетоки, дайте замеры при меньшем kум и в каскаде (Z5) "
    "либо обоснуйте отключение трёх фаз по цепи резервирования избирателей."
)


def set_selectors(s: Study, angle: Expr, load: tuple[Expr, Expr]) -> None:
    with s.note.section("Избиратели повреждённой фазы"):
        s.note.remark(FORMULA, PRACTICE)
        s.note.remark(SHAPE, "пп. 7.14–7.19")
    blind: dict[str, list[Measurement]] = {}
    for role in s.roles:
        with s.note.section(f"{s.title(role)}: избиратели"):
            blind[role] = _End(s, role, angle, load).settle()
    if any(blind.values()):
        _check_first_to_trip(s, blind)


def _check_first_to_trip(s: Study, blind: dict[str, list[Measurement]]) -> None:
    """Cascade operation needs an end that does not wait for the others."""
    cases = {role: {point.case for point in points} for role, points in blind.items()}
    with s.note.section("Каскадное действие избирателей"):
        for role in s.roles:
            s.sheet.blank(role).require(
                "selector_first",
                f"При КЗ у конца {role} хотя бы один избиратель действует без каскада",
                Case.FAULT_NEAR not in cases[role]
                or any(Case.FAULT_FAR not in cases[other] for other in s.others(role)),
                ref=PRACTICE,
                advice=NO_FIT,
            )
        if not s.inputs.rows["measurements"]:
            dead = [
                at for at in ALONG_PERCENT if all(at in (p.percent for p in each) for each in blind.values())
            ]
            places = f"Ни один не действует при КЗ в {', '.join(map(str, dead))} % длины от конца A. "
            s.all.require(
                "selector_first_along",
                "При КЗ на линии хотя бы один избиратель действует без каскада",
                not dead,
                ref=PRACTICE,
                advice=places + NO_FIT if dead else "",
            )
        elif all(blind.values()):
            s.note.warn(
                "Избиратели всех концов охватывают не все замеры Z4. Проверьте, что при КЗ в любой точке "
                "линии хотя бы один из них действует без каскада."
            )


class _End:
    def __init__(self, s: Study, role: str, angle: Expr, load: tuple[Expr, Expr]) -> None:
        self.s, self.role, self.angle, self.blank = s, role, angle, s.sheet.blank(role)
        points, self.least_reduction, self.sweep = measure(s, role, load)
        self.reach, self.error = s.line_reach(role), s.k(k.SELECTOR_ERROR)
        self.selector = self._selector(points)
        self.variant = 1
        self.cited: list[Measurement] = []

    def _selector(self, points: list[Measurement]) -> Selector:
        assert isinstance(self.reach.value, Expr)
        return Selector(
            points,
            angle_deg=self.angle.value,
            error=self.error.value,
            reach_ohm=self.reach.value.value,
            reach_margin=self.s.k(k.SELECTOR_REACH).value,
            least_reduction=self.least_reduction,
            grids={key: grid_of(self.blank, key) for key in KEYS},
            pinned={key: value for key in KEYS if (value := overridden(self.blank, key)) is not None},
        )

    def _search(self) -> Outcome:
        """Again and again, until no further measurement of the model tells against what was found."""
        found = self.selector.search()
        while self.sweep and (more := self.sweep.against(self.selector, found)):
            for number, point in enumerate(more, len(self.selector.points) + 1):
                point.number = number
            self.selector = self._selector([*self.selector.points, *more])
            found = self.selector.search()
        if self.sweep:
            self.s.note.remark(SWEPT.format(len(self.sweep)), PRACTICE)
        return found

    def settle(self) -> list[Measurement]:
        """Returns the faults at which this end does not operate without cascade."""
        found = self._search()
        x_set = self._set_reactance(found)
        bottom = self._set_bottom(found.settings, x_set)
        overlap = bottom * (1 + self.error) / (1 - self.error)
        x_reduced = self.blank.choose(
            "x_reduced",
            at_least=[Condition("перекрытие характеристик с учётом погрешности", overlap, PRACTICE)],
            prefer=Condition("как X уст ипф", x_set, "п. 7.15"),
            advice="Уменьшите X уст ипф1: иначе часть линии не охватит ни одна из характеристик.",
        )
        reduction = self._set_reduction(found.settings.reduction)
        frame = (x_set.value, bottom.value, x_reduced.value, reduction.value)
        accepted = Settings(*frame, *self._set_resistances(Settings(*frame), found.settings))
        self._check(accepted, found.cases)
        selector_report.report(self.s, self.role, self.selector, accepted, found.cases, self.cited)
        self._warn_of_step(accepted)
        return self.selector.uncovered(accepted, self.selector.wanted(DIRECT))

    def _warn_of_step(self, at: Settings) -> None:
        """Two equal characteristics make one convex figure; unequal ones leave a step between them."""
        is_convex = at.reduction == 1 and at.r_selector == at.r_reduced
        given = {point.case for point in self.selector.points}
        if not is_convex and not given >= {Case.HEALTHY_ALONG.value, Case.FAULT_ALONG.value}:
            self.s.note.warn(
                f"{self.s.title(self.role)}: характеристики избирателя разные, а замеров Z1 и Z4 при КЗ "
                "на линии нет. Добавьте их: такое КЗ может попасть в уступ между характеристиками, "
                "а здоровая фаза — в более широкую из них."
            )

    def _part(self, point: Measurement, axis: str, use: str, title: str, reduction: float = 1) -> Expr:
        """R or X of a measurement that governs, as an input of the note."""
        self.cited.append(point)
        z_ohm = point.at(reduction)
        entry = self.s.note.given(
            f"selector:{self.role}:{use}:{axis}",
            f"{axis} {title}",
            "fault",
            symbol=f"{axis}_{use}.{self.role}",
            value=z_ohm.real if axis == "R" else z_ohm.imag,
            unit="Ом",
            text=f"замер {point.number} ({point.words}) при kум = {format_number(reduction)}",
            owner=self.s.title(self.role),
        )
        return symbol_of(entry)

    def _set_reactance(self, found: Outcome) -> Expr:
        highest = self._part(self.selector.highest(found.cases), "X", "макс", "наибольшего замера при КЗ")
        needed = self.s.k(k.SELECTOR_REACH) * highest
        floors = [self.reach, Condition("чувствительность по оси X", needed, "(7-30), (7-31)")]
        prefer, least_ohm = None, max(self.selector.reach_ohm, needed.value)
        if found.settings.x_selector > self.selector.settable("x_selector", least_ohm):
            self.variant = 3
            prefer = Condition("подбор: смещение нижних границ", found.settings.x_selector, "(7-41)")
        return self.blank.choose("x_selector", at_least=floors, prefer=prefer, advice=NO_FIT)

    def _set_bottom(self, found: Settings, x_set: Expr) -> Expr:
        key, usual, floors = "x_selector_bottom", BOTTOM_SHARE * x_set, []
        unraised = self.selector.settable(key, 0, BOTTOM_SHARE * found.x_selector)
        if found.x_selector_bottom > unraised:
            self.variant = 4
            top = found.x_selector_bottom / (1 + self.error.value)
            point = max((p for p in self.selector.barred if p.at(1).imag < top), key=lambda p: p.at(1).imag)
            critical = self._part(point, "X", "кр", "критического замера")
            floors = [Condition("выше критического замера", (1 + self.error) * critical, "(7-42)", True)]
        return self.blank.choose(
            key,
            at_least=floors,
            at_most=[Condition("ниже верхней границы", x_set, "п. 7.13", True)],
            prefer=Condition("доля X уст ипф", usual, "(7-32)"),
        )

    def _set_reduction(self, found: float) -> Expr:
        least = self.selector.least_reduction
        if found < 1:
            self.variant = max(self.variant, 2)
        title, ref = ("полная компенсация", "п. 7.8") if found == 1 else ("подбор по замерам", "п. 7.17")
        return self.blank.choose(
            "reduction",
            at_least=[Condition("наименьший kум, при котором известны замеры", least, "п. 7.19")]
            if least
            else [],
            prefer=Condition(title, found, ref),
            advice="Повторите замеры при этом kум и внесите их в исходные данные.",
        )

    def _clearance(self, plane: Plane, use: str, name: str) -> Condition:
        point = self.selector.nearest(plane)
        title = f"замера, ограничивающего {name} характеристику"
        r, x = (self._part(point, axis, use, title, plane.reduction) for axis in "RX")
        low, high, is_right = 1 - self.error, 1 + self.error, plane.shape.aside((r.value, x.value)) > 0
        # The corner of the error box that the side meets first.
        r_near = (low if (r.value > 0) == is_right else high) * r
        x_near = (high if (x.value > 0) == is_right else low) * x / tan(self.angle)
        if is_right:
            return Condition(f"отстройка от замера {point.number}", r_near - x_near, "(7-33), (7-38)", True)
        self.variant = max(self.variant, 2)
        return Condition(f"отстройка от замера {point.number}", x_near - r_near, "(7-40)", True)

    def _set_resistances(self, frame: Settings, found: Settings) -> tuple[float, float]:
        upper, lower = self.selector.planes(frame)
        below = self._clearance(lower, "н", "нижнюю")
        r_lower = self.blank.choose("r_reduced", at_most=[below], advice=NO_FIT)
        is_apart = frame.reduction != 1 or found.r_selector > found.r_reduced
        is_tied = not is_apart and self.blank.fits("r_reduced")
        if not is_tied:
            self.variant = max(self.variant, 2)
        r_upper = self.blank.choose(
            "r_selector",
            at_most=[self._clearance(upper, "в", "верхнюю")],
            prefer=Condition("как R уст ипфк", r_lower, "п. 7.15") if is_tied else None,
            departure=SEPARATE
            if is_apart and frame.reduction == 1 and "r_selector" not in self.selector.pinned
            else "",
            advice=NO_FIT,
        )
        # A row in conflict holds no value; the plots then show the narrowest that the terminal can do.
        return max(r_upper.value, self.blank.lowest("r_selector")), max(
            r_lower.value, self.blank.lowest("r_reduced")
        )

    def _check(self, at: Settings, cases: tuple[str, ...]) -> None:
        """On the accepted values, whatever the search expected of them."""
        selector, note, end = self.selector, self.s.note, self.s.title(self.role)
        inside = [point for point in selector.barred if selector.threatens(at, point)]
        missed = selector.uncovered(at, selector.wanted(cases))
        for key, name, wrong, ref in (
            (
                "selector_security",
                "Избиратели отстроены от замеров Z1–Z3 и Z6",
                inside,
                "(7-35), (7-36), (7-38)",
            ),
            (
                "selector_sensitivity",
                "Избиратели охватывают замеры при КЗ",
                missed,
                "(7-34), (7-37), (7-39), (7-43)",
            ),
        ):
            advice = f"Не проходят замеры {selector_report.numbers(wrong)}. {NO_FIT}" if wrong else ""
            self.blank.require(key, f"{name}, конец {self.role}", not wrong, ref=ref, advice=advice)
        if inside or missed:
            parts = [f"не отстроены замеры {selector_report.numbers(inside)}"] if inside else []
            if missed:
                limiting = selector_report.numbers([selector.nearest(plane) for plane in selector.planes(at)])
                parts += [f"не охвачены замеры {selector_report.numbers(missed)}"]
                parts += [f"расширить характеристики мешают замеры {limiting}"]
            note.verdict(f"{end}: уставки избирателей не подходят — {'; '.join(parts)}.", "п. 7.19")
        elif cases != DIRECT:
            note.verdict(f"{end}: избиратели чувствительны только в каскаде, по замерам Z5.", "п. 7.19")
            note.warn(f"{end}: принято каскадное действие избирателей; оно задерживает отключение КЗ.")
        elif selector.pinned:
            note.verdict(f"{end}: уставки избирателей с правками инженера отвечают всем замерам.", "п. 7.16")
        else:
            note.verdict(
                f"{end}: уставки избирателей найдены по варианту {self.variant}.", f"п. 7.{15 + self.variant}"
            )
