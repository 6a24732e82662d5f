"""Phase comparison proper: the filter I1 + K·I2 that keys the transmitter, and the blocking angle."""

from itertools import combinations

from apps.calc.declarations import FaultQuantity
from apps.calc.formula import Expr, greatest, least
from apps.calc.numbers import exact
from apps.calc.selection import holds
from apps.protection.carrier import coefficients as k
from apps.protection.carrier import quantities as q
from apps.protection.carrier.study import LONG_LINE_KM, Study
from apps.protection.carrier.transfers import loaded_positive_current

FILTER_STEPS = (6, 8, 10)
SHORT_LINE_KM = 60
WEAK_KEYING = (
    "Манипуляция начинается с тока I2бл: уменьшите его вручную, насколько позволяет отстройка от небаланса"
)
SIGNED = (
    "Разности взяты со знаком, а не по модулю: если I1/K больше I2, то при меньшей нагрузке "
    "они уравновесятся и манипуляции не будет."
)


def _positive(s: Study, quantity: FaultQuantity, role: str) -> Expr:
    if s.inputs.currents_with_load:
        return loaded_positive_current(s, quantity, role)
    return s.derived(
        quantity,
        role,
        lambda readings, relay: abs(readings.at(relay, with_load=False).current_a.positive),
        "|C_1 · I_к1|",
    )


def _needed_filter(s: Study, role: str, with_load: bool) -> Expr:
    double1 = _positive(s, q.I1_DOUBLE, role)
    double2, single2 = s.sheet.fault(q.I2_DOUBLE, role), s.sheet.fault(q.I2_SINGLE, role)
    if with_load:
        ratios, ref = [double1 / double2, _positive(s, q.I1_SINGLE, role) / single2], "(6-22), (7-20)"
    else:
        ratios, ref = [(double1 + s.load_a) / double2, s.load_a / single2], "(6-21), (7-19)"
    title = f"{s.title(role)}: расчётный коэффициент фильтра"
    return s.step(f"K_расч.{role}", s.k(k.FILTER_MARGIN) * greatest(ratios), title, "", ref)


def set_filter(s: Study) -> None:
    with s.note.section("Орган манипуляции"):
        with_load = s.flag("currents_with_load")
        needed = greatest(_needed_filter(s, role, with_load) for role in s.roles)
        rounded = next(
            (step for step in FILTER_STEPS if holds(exact(needed.value), "≤", step)), FILTER_STEPS[-1]
        )
        factor = s.all.choose(
            "filter",
            at_least=[s.condition("преобладание K·I2 на всех концах", needed, "п. 6.6.3, п. 7.6.3")],
            prefer=s.condition("ближайшее большее из 6, 8 и 10", rounded, "п. 6.6.3, п. 7.6.3"),
            advice="Ток I2 слишком мал по сравнению с I1: ДФЗ на этой линии может отказать."
            if with_load
            else "Повторите расчёт токов КЗ с учётом нагрузки и отметьте это в исходных данных.",
        )
        block, wanted = s.all.accepted("i2_block"), s.k(k.KEYING_SENSITIVITY)
        s.note.remark(SIGNED, s.ref("(6-23), (7-21)"))
        for role in s.roles:
            double = s.sheet.fault(q.I2_DOUBLE, role) - _positive(s, q.I1_DOUBLE, role) / factor
            single = s.sheet.fault(q.I2_SINGLE, role) - s.line("max_load_a") / factor
            for key, kind, value, ref, advice in (
                (
                    "keying_unbalanced",
                    "несимметричных",
                    least([double, single]) / block,
                    "(6-23), (7-21)",
                    ", или увеличьте K",
                ),
                (
                    "keying_balanced",
                    "симметричных",
                    s.sheet.fault(q.I3_MIN, role) / (factor * block),
                    "(6-24), (7-22)",
                    "",
                ),
            ):
                s.sheet.blank(role).check(
                    key,
                    f"Чувствительность манипуляции при {kind} КЗ, конец {role}",
                    value,
                    ">",
                    wanted,
                    symbol="k_ч",
                    ref=s.ref(ref),
                    advice=f"{WEAK_KEYING}{advice}.",
                )


def set_blocking_angle(s: Study, is_mixed: bool) -> None:
    with s.note.section("Орган сравнения фаз"):
        length = greatest(s.path(role, other) for role, other in combinations(s.sheet.devices, 2))
        length = s.step("L", length, "Наибольшее расстояние между концами", "км", "табл. 6-2, табл. 7-1")
        if is_mixed:
            angle, why = 65, "разнотипные защиты по концам"
        elif holds(exact(length.value), "≥", LONG_LINE_KM):
            angle, why = 65, "линия 150 км и длиннее"
        elif holds(exact(length.value), "≥", SHORT_LINE_KM):
            angle, why = 60, "линия от 60 до 150 км"
        else:
            angle, why = 50, "линия короче 60 км"
        s.all.choose("blocking_angle", at_least=[s.condition(why, angle, "п. 6.7, п. 7.7")])
