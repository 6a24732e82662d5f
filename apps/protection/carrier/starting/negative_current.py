"""The elements that start on the negative-sequence current, I2."""

from apps.calc.formula import Expr, least
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.protection.carrier import coefficients as k
from apps.protection.carrier import quantities as q
from apps.protection.carrier.inputs import CHARGING_A_PER_KM
from apps.protection.carrier.starting.shared import (
    LEAST_TRIP_RATIO,
    USE_LOAD,
    ends_factor,
    lowest_block,
    remedy,
    tap_load,
    unbalance_share,
)
from apps.protection.carrier.study import Study, choose_up_to

I2_BLOCK_REF = "(6-5), (7-3), (8-1)"
I2_TRIP_REF = "(6-7), (7-5), (8-3)"
I2_SENSITIVITY_REF = "(6-12), (7-6), п. 8.1.3"


def i2_floor(s: Study, current: Expr) -> Condition:
    share = unbalance_share(s, s.k(k.CT_ERROR), s.k(k.FREQUENCY_ERROR))
    departure = "Множитель 0,024 не округляется, а вычисляется по составляющим."
    unbalance = s.step(
        "I_2нб", current * share, "Расчётный ток небаланса", "А", "(6-6), (7-4), (8-2)", departure
    )
    floor = s.k(k.I2_MARGIN) * unbalance / s.k(k.I2_RESET)
    floor = s.step("I_2бл.расч", floor, "Отстройка от небаланса", "А", I2_BLOCK_REF)
    return s.condition("отстройка от небаланса", floor, I2_BLOCK_REF)


def _i2_trip_floors(s: Study, role: str, block: Expr) -> list[Condition]:
    margin = s.k(k.I2_TRIP_MARGIN)
    factor = ends_factor(s, q.I2_FACTOR, role, "(6-9), п. 8.1.2")
    if load := tap_load(s):
        departure = "Взята составляющая I2 нагрузки ответвлений, как в (6-8), а не весь её ток."
        factor = factor + s.k(k.ASYMMETRY) * load / block
        factor = s.step(
            "k_отв.2", factor, "Коэффициент ответвления", "", "(6-8), (8-4)", departure * (s.section == 8)
        )
    if s.section == 7:  # it compensates the charging current
        above = factor * margin * block if load else margin * block
        return [s.condition("согласование с I2бл", above, I2_TRIP_REF), *s.floors["i2_trip"]]
    charging = s.tabulated("charging_a_per_km", CHARGING_A_PER_KM, "табл. 6-1, табл. 8-1") * s.whole_length_km
    charging = s.k(k.CHARGING_MARGIN) * charging
    if factor.value < 1:
        s.note.remark(
            f"{s.title(role)}: в отстройке от ёмкостного тока коэффициент ответвления меньше единицы "
            "не учтён: при опробовании линии весь этот ток идёт через один конец.",
            PRACTICE,
        )
    else:
        charging = factor * charging
    floors = [
        s.condition("согласование с I2бл", factor * margin * block, I2_TRIP_REF),
        s.condition("отстройка от ёмкостного тока", charging, "(6-11), (8-5)"),
        *s.floors["i2_trip"],
    ]
    if s.inputs.is_multi_ended:
        floors.append(s.condition("выше своего I2бл", LEAST_TRIP_RATIO * block, "п. 6.2.2, п. 8.1.2"))
    return floors


def set_negative_current(s: Study, floor: Condition, currents: dict[str, Expr]) -> dict[str, Expr]:
    """`currents` are the least that each end sees. Returns each end's sensitivity."""
    wanted, advice = s.k(k.SENSITIVITY), remedy(s)
    trips: dict[str, Expr] = {}
    if s.inputs.is_multi_ended:
        s.note.remark("На многоконцевой линии I2от не загрубляется.", s.ref("п. 6.2.3, п. 8.1.3"))
        block = s.all.choose("i2_block", at_least=[floor], advice=USE_LOAD)
        for role in s.roles:
            floors = _i2_trip_floors(s, role, block)
            trips[role] = s.sheet.blank(role).choose("i2_trip", at_least=floors, advice=advice)
    else:
        floors = _i2_trip_floors(s, "A", lowest_block(s, "i2_block", floor, "I_2бл.предв", "А"))
        limit = s.condition(
            "загрубление до требуемой чувствительности", least(currents.values()) / wanted, I2_SENSITIVITY_REF
        )
        trip = choose_up_to(s.all, "i2_trip", floors, limit, advice=advice)
        trips = dict.fromkeys(s.roles, trip)
        _refine_i2_block(s, floor, trip)
    return {role: currents[role] / trips[role] for role in s.roles}


def check_negative_current(s: Study, role: str, factor: Expr) -> None:
    s.sheet.blank(role).check(
        "i2_sensitivity",
        f"Чувствительность I2от, конец {role}",
        factor,
        "≥",
        s.k(k.SENSITIVITY),
        symbol="k_ч",
        ref=s.ref(I2_SENSITIVITY_REF),
        advice=remedy(s),
        row="i2_trip",
    )


def set_checked_negative_current(s: Study, current: Expr) -> Condition:
    """`current` is what the unbalance grows from. Returns the lower bound of I2бл."""
    with s.note.section("Пусковые органы по току обратной последовательности"):
        currents = {role: s.least_i2(role) for role in s.roles}
        floor = i2_floor(s, current)
        for role, factor in set_negative_current(s, floor, currents).items():
            check_negative_current(s, role, factor)
    return floor


def _refine_i2_block(s: Study, floor: Condition, trip: Expr) -> None:
    """Half of I2от, but never so high that the coordination is lost."""
    highest, departure = trip / s.k(k.I2_TRIP_MARGIN), ""
    if load := tap_load(s):
        highest = highest - s.k(k.ASYMMETRY) * load
        departure = (
            "Половина I2от нарушила бы согласование при нагрузке ответвлений, поэтому оно проверено заново."
        )
    choose_up_to(
        s.all,
        "i2_block",
        [floor],
        s.condition("согласование с принятым I2от", highest, I2_TRIP_REF),
        prefer=s.condition("половина I2от", 0.5 * trip, "п. 6.2.3, п. 7.2.3, п. 8.1.3"),
        advice=USE_LOAD,
        departure=departure,
    )
