"""The elements that start on the difference of phase currents, Iл."""

from apps.calc.formula import SQRT3, Expr
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.protection.carrier import coefficients as k
from apps.protection.carrier import quantities as q
from apps.protection.carrier.starting.shared import LEAST_TRIP_RATIO, USE_LOAD, ends_factor, remedy, tap_load
from apps.protection.carrier.study import Study


def _groups(s: Study) -> list[list[str]]:
    """The terminals whose tripping elements must be equal: each end of a multi-ended line has its own."""
    return [[role] for role in s.roles] if s.inputs.is_multi_ended else [s.roles]


def set_phase_current(s: Study) -> Expr:
    """Returns Iл бл."""
    with s.note.section("Пусковые органы по разности фазных токов"):
        above_load = SQRT3 * s.k(k.IL_MARGIN) * s.starting_load_a
        block = s.all.choose(
            "il_block",
            at_least=[s.condition("отстройка от нагрузки", above_load, "(6-1), (7-1)")],
            advice=USE_LOAD,
        )
        load = tap_load(s)
        for roles in _groups(s):
            conditions = [s.condition("согласование с Iл бл", s.k(k.IL_TRIP_MARGIN) * block, "(6-2), (7-2)")]
            if s.inputs.taps:
                factor = ends_factor(s, q.IL_FACTOR, roles[0], "(6-4)")
                if load:
                    factor = s.step(
                        "k_отв.л", factor + SQRT3 * load / block, "Коэффициент ответвления", "", "(6-3)"
                    )
                conditions = [
                    s.condition("согласование с Iл бл", s.k(k.IL_TRIP_MARGIN) * factor * block, "(6-2)"),
                    *(
                        [Condition("выше своего Iл бл", LEAST_TRIP_RATIO * block, PRACTICE)]
                        if factor.value < 1
                        else []
                    ),
                ]
            departure = (
                "Добавлен коэффициент ответвления, как в (6-2)." if s.section == 7 and s.inputs.taps else ""
            )
            s.sheet.blank(*roles).choose(
                "il_trip", at_least=conditions + s.floors["il_trip"], advice=remedy(s), departure=departure
            )
    return block
