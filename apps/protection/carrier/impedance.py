"""What the impedance relays of ШЭ2607 081 and 031 share: the load, the reach, the arc and the plot."""

from apps.calc.formula import SQRT3, Expr, cos, cot, greatest, sin, tan
from apps.calc.result import Plot, Series
from apps.calc.selection import Condition
from apps.faults.fault import BranchEnd, Phase
from apps.faults.relays import Readings
from apps.protection.carrier import coefficients as k
from apps.protection.carrier import quantities as q
from apps.protection.carrier.study import Study
from apps.protection.common.impedance import zone_polygon

ARC_ADVICE = (
    "Защита не проходит по чувствительности к трёхфазному КЗ через дугу. Уточните сопротивление дуги, "
    "рабочий ток и угол нагрузки либо обоснуйте каскадное действие."
)

SEEN = "(U_A − U_B) / (I_A − I_B)"


def load_impedance(s: Study) -> tuple[Expr, Expr]:
    with s.note.section("Сопротивление нагрузки"):
        whole, angle = 0.9 * s.voltage_v / (SQRT3 * s.line("max_load_a")), s.given("load_angle_deg")
        return (
            s.step("R_раб.мин", whole * cos(angle), "Активная составляющая", "Ом", "(6-26), (7-26), (8-23)"),
            s.step(
                "X_раб.мин", whole * sin(angle), "Реактивная составляющая", "Ом", "(6-27), (7-26), (8-24)"
            ),
        )


def clear_of_load(s: Study, load: tuple[Expr, Expr], slope: Expr) -> Condition:
    return s.condition(
        "отстройка от нагрузки", (load[0] - load[1] / tan(slope)) / s.k(k.LOAD_MARGIN), "(6-25), (8-22)"
    )


def _seen(readings: Readings, relay: BranchEnd) -> complex:
    return readings.at(relay).phase_loop_ohm(Phase.A) or 0j


def _infeed(readings: Readings, relay: BranchEnd) -> float:
    return abs(readings.fault_current_a.positive - readings.at(relay).current_a.positive)


def _to_taps(s: Study, role: str) -> Expr:
    return s.derived(q.Z_TAP, role, lambda readings, relay: abs(_seen(readings, relay)), f"|{SEEN}|")


def reach_conditions(s: Study, role: str, angle: Expr, strict: bool = False) -> list[Condition]:
    conditions = [s.line_reach(role, strict)]
    if s.inputs.taps:
        reach = s.k(k.TAP_REACH) * sin(angle) * _to_taps(s, role)
        conditions.append(s.condition("охват шин ответвлений", reach, "(6-31), (8-36)", strict))
    return conditions


def check_arc(s: Study, role: str, angle: Expr, r_set: Expr, x_set: Expr) -> None:
    blank, resistances = s.sheet.blank(role), [s.farthest(role, "r1_ohm_per_km")]
    if s.inputs.taps:
        title = "Замер R при КЗ на шинах ответвлений"
        resistances.append(
            s.step("R_макс.отв", cos(angle) * _to_taps(s, role), title, "Ом", "(6-29), (8-26)")
        )
    arc = s.given("arc_ohm") * (1 + s.derived(q.INFEED, role, _infeed) / s.sheet.fault(q.I3_MAX, role))
    seen = s.k(k.ARC_MARGIN) * (greatest(resistances) + arc)
    seen = s.step("R_чувст", seen, "Замер R при КЗ через дугу, с запасом", "Ом", "(6-28), (8-25)")
    limit = s.step("R_пред", 0.7 * r_set, "Допустимый замер", "Ом", "(6-30), (8-27)")
    name = "Чувствительность Zоткл к КЗ через дугу"
    blank.check("arc", name, seen, "≤", limit, unit="Ом", ref=s.ref("(6-30), (8-27)"), advice=ARC_ADVICE)

    if not all(s.sheet.has_fault(each, role) for each in (q.R_ARC, q.X_ARC)):
        s.note.warn(
            f"{s.title(role)}: окончательная проверка Zоткл не выполнена — "
            "не заданы замеры R и X при КЗ через дугу."
        )
        return
    r_seen = s.derived(q.R_ARC, role, lambda readings, relay: _seen(readings, relay).real, f"Re({SEEN})")
    x_seen = s.derived(q.X_ARC, role, lambda readings, relay: _seen(readings, relay).imag, f"Im({SEEN})")
    for axis, value, reach in (("R", r_seen, r_set + x_seen * cot(angle)), ("X", x_seen, x_set)):
        title = f"Допустимый замер {axis} при окончательной проверке"
        limit = s.step(f"{axis}_пред.м", 0.8 * reach, title, "Ом", "(6-34), п. 8.7.2")
        blank.check(
            f"arc_{axis.lower()}",
            f"Охват замера {axis} при КЗ через дугу",
            value,
            "≤",
            limit,
            unit="Ом",
            ref=s.ref("(6-34), п. 8.7.2"),
            advice=ARC_ADVICE,
        )


def check_not_narrower(s: Study, role: str, key: str, own: Expr, tripping: Expr, ref: str) -> None:
    """A relay that the standard equates with Zоткл has no sensitivity check but that of Zоткл."""
    device = s.sheet.devices[role]
    if key in device.overrides:
        name = device.menu.rows[key].name
        advice = "Чувствительность проверена только для Zоткл: задайте обоим реле одинаковые уставки."
        s.sheet.blank(role).check(
            f"{key}_reach",
            f"{name} не меньше, чем у Zоткл",
            own,
            "≥",
            tripping,
            unit="Ом",
            ref=ref,
            advice=advice,
        )


def plot_zones(
    s: Study, role: str, load: tuple[Expr, Expr], zones: dict[str, tuple[Expr, Expr, Expr]]
) -> None:
    """`zones` are R, X and the slope, by name."""
    far = s.inputs.opposite(role).role
    line = (s.path(role, far, "r1_ohm_per_km").value, s.path(role, far, "x1_ohm_per_km").value)
    series = [
        Series(name, zone_polygon(r.value, x.value, slope.value), "area")
        for name, (r, x, slope) in zones.items()
        if r.value > 0 and x.value > 0 and 0 < slope.value < 90
    ]
    series += [
        Series("Линия", [(0, 0), line]),
        Series("Нагрузка", [(load[0].value, load[1].value)], "points"),
    ]
    caption = "Нижняя и левая стороны показаны условно, под углами −15° и 115°."
    title = f"{s.title(role)}: реле сопротивления"
    s.note.plot(
        Plot(
            f"impedance-{role}", title, "R, Ом (перв.)", "X, Ом (перв.)", series, caption, True, roles=[role]
        )
    )
