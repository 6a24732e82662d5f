"""Section 8: directional carrier protection in ШЭ2607 031."""

from apps.calc.formula import SQRT3, Expr, as_expr, atan, greatest, least, sqrt, tan, total
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.faults.fault import BranchEnd
from apps.faults.relays import Readings
from apps.faults.zones.scheme import Kind
from apps.protection.carrier import coefficients as k
from apps.protection.carrier import impedance, probes, service
from apps.protection.carrier import quantities as q
from apps.protection.carrier.blocking_sets import allow_for_sets, set_blocking_sets
from apps.protection.carrier.bypass import check_bypasses
from apps.protection.carrier.customary import set_customary
from apps.protection.carrier.models import DirectionalInputs
from apps.protection.carrier.reactors import keep_starters_above
from apps.protection.carrier.starting.increments import (
    check_increment_under_traction,
    set_increments,
)
from apps.protection.carrier.starting.negative_current import set_checked_negative_current
from apps.protection.carrier.starting.negative_voltage import (
    U2_COMPENSATION,
    check_negative_voltage,
    set_negative_voltage,
)
from apps.protection.carrier.starting.shared import is_sensitive
from apps.protection.carrier.study import Study
from apps.protection.carrier.tap_limits import TapLimits, remedy
from apps.protection.carrier.transfers import swing_current

ACTS, IDLE = "предусмотрено", "не предусмотрено"
CUSTOMARY: dict[str, str | float] = {
    "line_voltage": 40,
    "lower_side": 15,
    "left_side": 115,
    "swing_open_time": 0.4,
    "swing_block_time": 9,
    "closing_time": 1,
    "carrier_on_vt_failure": ACTS,
    "closing_acceleration": ACTS,
    "acceleration_control": "предусмотрен",
    "swing_fast_reset": "не предусмотрен",
    "carrier_when_out": "предусмотрен",
    "start_signal": "не предусмотрена",
    "check_inversion": "не предусмотрена",
    "key_channel_check": "работа",
    "bf_confirmation": ACTS,
    "bf_retrip": IDLE,
    "locator_delay": 0.02,
}


def calculate(inputs: DirectionalInputs, sheet: Worksheet) -> None:
    s = Study(inputs, sheet, 8)
    traction = service.set_line_switches(s)
    check_bypasses(s)
    keep_starters_above(s, "di2_trip" if traction else "i2_trip")
    allow_for_sets(s)
    unbalance = set_checked_negative_current(s, s.starting_load_a)
    with s.note.section("Пусковые органы по напряжению обратной последовательности"):
        u2_factors = set_negative_voltage(s, U2_COMPENSATION)
    _name_compensation(s)
    set_increments(s)
    if traction:
        check_increment_under_traction(s)
    with s.note.section("Пусковые органы I2 с торможением"):
        _set_restraint(s, unbalance)
        _set_restrained_trip(s)
        _choose_start(s, u2_factors, traction)
    _set_zero_sequence(s)

    load, limits = impedance.load_impedance(s), TapLimits(s)
    angle = atan(s.line("x1_ohm_per_km") / s.line("r1_ohm_per_km"))
    with s.note.section("Угол линии"):
        angle = s.step("φ_мч", angle, "Угол максимальной чувствительности", "°", "(8-39)")
    for role in s.roles:
        _set_tripping_zones(s, role, angle, load, limits)
    for role in sheet.devices:
        _set_blocking_zone(s, role, angle, load)
    service.set_breaker_failure(s)
    service.set_keys(s)
    set_customary(s, CUSTOMARY | ({"closing_acceleration": IDLE} if inputs.rows["tap_sets"] else {}))
    set_blocking_sets(s)
    for role in s.blocking:
        _check_blocking_voltage(s, role)


def _name_compensation(s: Study) -> None:
    """The sensitivity of U2от rests on a setting that appendix 1 has no row for."""
    for role in s.roles:
        reactance = U2_COMPENSATION * s.path(role, s.inputs.opposite(role).role, "x1_ohm_per_km")
        shown = format_quantity(reactance.value, "Ом")
        s.sheet.blank(role).annotate(
            "u2_trip",
            f"Выбрана с компенсацией U2 на половину линии, X = {shown} (перв.). "
            "В приложении 1 такой уставки нет: проверьте, что компенсация задана в терминале.",
        )


def _set_restraint(s: Study, in_load: Condition) -> None:
    start = s.all.choose(
        "restrained_start",
        at_least=[in_load],
        prefer=Condition("как I2бл", s.all.accepted("i2_block"), "п. 8.5.1"),
    )
    slopes = []
    for role in s.roles:
        swing, rated = swing_current(s, role), s.rated_a(role)
        unbalance = s.k(k.SWING_MARGIN) * s.k(k.ASYMMETRY) * swing
        unbalance = s.step(
            f"I_2т.{role}", unbalance, f"{s.title(role)}: небаланс при качаниях, с запасом", "А", "(8-17)"
        )
        if swing.value > rated.value:
            slopes.append(
                Condition(
                    f"отстройка от качаний, конец {role}", (unbalance - start) / (swing - rated), "(8-17)"
                )
            )
        else:
            s.sheet.blank(role).check(
                "swing",
                "Отстройка I2пуск от качаний, не достигающих тока начала торможения",
                start,
                "≥",
                unbalance,
                unit="А",
                ref="(8-17)",
                advice="Увеличьте уставку I2пуск.",
            )
    s.all.choose(
        "restraint",
        at_least=slopes or [Condition("качания не достигают Iном: торможение не нужно", 0, "(8-17)")],
    )


def _behind_relay(readings: Readings, relay: BranchEnd) -> float:
    reading = readings.at(relay)
    return abs(reading.voltage_v.negative) / max(abs(reading.current_a.negative), 1e-3)


def _is_bypassed(s: Study) -> bool:
    """Whether another line joins two of its ends directly, as (8-20) has it."""
    if s.flag("has_bypass") or not (network := s.sheet.network):
        return bool(s.inputs.has_bypass)
    relays, names = [probes.relay(s.inputs, role, network) for role in s.inputs.ends], set()
    for relay in relays:
        others = {other.node for other in relays if other != relay}
        for line in s.sheet.around.zone(network, relay, into_bus=True).leaving(Kind.LINE):
            if line.end not in relays and others & network.zone(line.end).nodes.keys():
                names.add(network.network.element_name(line.element))
    if names:
        s.note.given("bypass", "Обходная связь", text=", ".join(sorted(names)), owner=network.title)
    return bool(names)


def _set_restrained_trip(s: Study) -> None:
    i2_block, u2_block, margin = (
        s.all.accepted("i2_block"),
        s.all.accepted("u2_block"),
        s.k(k.U2_COORDINATION),
    )
    floors = [Condition("согласование с I2бл", as_expr(2 if s.inputs.taps else 1) * i2_block, "(8-18)")]
    lines = []
    for role in s.roles:
        paths = (
            sqrt(s.path(role, other, "r1_ohm_per_km") ** 2 + s.path(role, other, "x1_ohm_per_km") ** 2)
            for other in s.others(role)
        )
        line = s.step(
            f"Z_л.{role}",
            least(paths),
            f"{s.title(role)}: сопротивление линии до ближайшего конца",
            "Ом",
            "(8-19)",
        )
        behind = s.derived(q.Z_SOURCE, role, _behind_relay, "|U_2| / |I_2|")
        floors.append(
            Condition(f"согласование с U2бл, конец {role}", margin * u2_block / (behind + line), "(8-19)")
        )
        lines.append(line)
    if _is_bypassed(s):
        bypass = margin * s.k(k.BYPASS_FACTOR) * u2_block / least(lines)
        floors.append(Condition("согласование с U2бл при разрыве на обходной связи", bypass, "(8-20)"))
    s.all.choose(
        "restrained_trip",
        at_least=floors,
        advice="Уменьшите U2бл, насколько позволяет отстройка от небаланса.",
    )


def _choose_start(s: Study, u2_factors: dict[str, Expr], traction: bool) -> None:
    """The restrained element stands in for U2от at an end where that is not sensitive."""
    weak = [role for role, factor in u2_factors.items() if not is_sensitive(s, factor)]
    why = "не хватает чувствительности по U2" if weak else "чувствительности по U2 достаточно"
    acts = s.all.switch("restrained", ACTS if weak else IDLE, why, ref="п. 8.5.2") == ACTS
    if acts and traction:
        s.note.warn(
            "Iт2от введён в сети с тяговой нагрузкой, но от её несимметрии не отстроен, "
            "а I2бл, с которым он согласован по (8-18), выведен. Проверьте уставку по измеренному току I2."
        )
    for role, factor in u2_factors.items():
        if not (acts and role in weak):
            check_negative_voltage(s, role, factor, "Введите действие Iт2от (ХВ2).")
            continue
        s.step("k_ч.U2", factor, f"{s.title(role)}: чувствительность U2от", "", "(8-9)")
        s.note.verdict(f"{s.title(role)}: U2от нечувствителен, вместо него действует Iт2от.", "п. 8.5.2")
        # Of the I1 that restrains it, the three-phase current is an upper bound.
        excess = greatest([s.sheet.fault(q.I3_MAX, role) - s.rated_a(role), 0])
        threshold = s.all.accepted("restrained_trip") + s.all.accepted("restraint") * excess
        s.sheet.blank(role).check(
            "restrained_sensitivity",
            f"Чувствительность Iт2от с учётом торможения, конец {role}",
            s.least_i2(role) / threshold,
            "≥",
            s.k(k.SENSITIVITY),
            symbol="k_ч",
            ref=PRACTICE,
            advice="Уменьшите U2бл и I2бл, насколько позволяет небаланс, либо обоснуйте каскадное действие.",
        )


def _check_blocking_voltage(s: Study, role: str) -> None:
    """An end's U2от is carried to the middle of the line, so it may see more than a set that is nearer."""
    with s.note.section(f"{s.title(role)}: блокирующий комплект"):
        voltages = []
        for end in s.roles:
            behind = s.derived(q.Z_SOURCE, end, _behind_relay, "|U_2| / |I_2|")
            middle = U2_COMPENSATION * s.path(end, s.inputs.opposite(end).role, "x1_ohm_per_km")
            current = s.all.accepted("u2_trip") / (behind + middle)
            if s.all.lead.rows["restrained"].primary == ACTS:
                current = least([current, s.all.accepted("restrained_trip")])
            if s.all.lead.rows["traction"].primary != service.PROVIDED:
                current = greatest([current, s.sheet.blank(end).accepted("i2_trip")])
            voltages.append(current * (behind + s.path(end, role, "x1_ohm_per_km")))
        title = "Напряжение U2 у комплекта, когда питающий конец готов отключить"
        seen = s.step(f"U_2.{role}", least(voltages), title, "В", PRACTICE)
        s.sheet.blank(role).check(
            "blocking_voltage",
            "U2бл комплекта срабатывает раньше отключающих органов",
            seen / s.sheet.blank(role).accepted("u2_block"),
            "≥",
            s.k(k.SET_MARGIN),
            symbol="k_ч",
            ref=PRACTICE,
            advice="Уточните небаланс напряжения U2 или загрубите U2от питающих концов.",
        )


def _set_zero_sequence(s: Study) -> None:
    with s.note.section("Пусковой орган по току нулевой последовательности"):
        read = s.sheet.read
        rated = [
            read(item, "power_mva", index) * 1000 / (SQRT3 * read(item, "u_hv_kv", index))
            for tap in s.inputs.load_taps
            for index, item in s.transformers(tap)
        ]
        whole = s.step(
            "ΣI_ном.тр", total(rated), "Сумма номинальных токов трансформаторов на линии", "А", "(8-21)"
        )
        floor = Condition("отстройка от броска тока намагничивания", s.k(k.I0_SHARE) * whole, "(8-21)")
    for role in s.roles:
        with s.note.section(f"{s.title(role)}: пусковой орган 3I0"):
            s.sheet.blank(role).choose("i0_start", at_least=[floor])


def _set_tripping_zones(s: Study, role: str, angle: Expr, load: tuple[Expr, Expr], limits: TapLimits) -> None:
    blank = s.sheet.blank(role)
    with s.note.section(f"{s.title(role)}: реле сопротивления Zоткл и Zдоп"):
        reach, own = impedance.reach_conditions(s, role, angle, strict=True), limits.at(role)
        ceilings = [limit.condition for limit in own]
        slope = blank.choose("slope_trip", prefer=Condition("угол линии", angle, "(8-39)"))
        r_trip = blank.choose("r_trip", at_most=[impedance.clear_of_load(s, load, slope)])
        if own:
            x_trip = blank.choose("x_trip", at_most=ceilings, advice=remedy(own))
            for number, each in enumerate(reach, 1):
                name = f"Чувствительность Zоткл: {each.title}"
                needed = s.step(f"X_треб.{number}", each.value, each.title.capitalize(), "Ом", each.ref)
                blank.check(
                    f"reach_{number}",
                    name,
                    x_trip,
                    ">",
                    needed,
                    unit="Ом",
                    ref=each.ref,
                    advice=remedy(own),
                )
        else:
            x_trip = blank.choose("x_trip", at_least=reach)
        impedance.check_arc(s, role, slope, r_trip, x_trip)

        extra_slope = blank.choose("slope_extra", prefer=Condition("как у Zоткл", slope, "п. 8.7.3"))
        clear = impedance.clear_of_load(s, load, extra_slope)
        for key, at_most, tripping, ref in (
            ("r_extra", [clear], r_trip, "(8-22)"),
            ("x_extra", ceilings, x_trip, "(8-35)"),
        ):
            extra = blank.choose(key, at_most=at_most, prefer=Condition("как у Zоткл", tripping, ref))
            impedance.check_not_narrower(s, role, key, extra, tripping, ref)
    impedance.plot_zones(s, role, load, {"Zоткл": (r_trip, x_trip, slope)})


def _set_blocking_zone(s: Study, role: str, angle: Expr, load: tuple[Expr, Expr]) -> None:
    blank, x_floors, r_floors = s.sheet.blank(role), [], []
    with s.note.section(f"{s.title(role)}: реле сопротивления Zбл"):
        for other in s.roles:
            theirs, title = s.sheet.blank(other), f"согласование с Zоткл конца {other}"
            r_floors.append(Condition(title, s.k(k.R_BLOCK_MARGIN) * theirs.accepted("r_trip"), "(8-41)"))
            if other != role:
                beyond = theirs.accepted("x_trip") - s.path(role, other, "x1_ohm_per_km")
                x_floors.append(Condition(title, s.k(k.X_BLOCK_MARGIN) * beyond, "(8-40)"))
        advice = "Уменьшите вручную Zоткл другого конца, сохранив его чувствительность."
        alone = Condition("других отключающих концов нет", blank.lowest("x_block"), PRACTICE)
        blank.choose("x_block", at_least=x_floors or [alone], advice=advice)
        r_block = blank.choose("r_block", at_least=r_floors, advice=advice)
        slope = blank.choose("slope_block", prefer=Condition("угол линии", angle, PRACTICE))
        edge = load[0] - load[1] / tan(slope)
        blank.check(
            "block_load",
            "Zбл не охватывает нагрузку",
            r_block,
            "<",
            s.step("R_нагр", edge, "Уставка R, при которой Zбл достигает нагрузки", "Ом", PRACTICE),
            unit="Ом",
            ref=PRACTICE,
            advice="Zбл сработает в нагрузочном режиме: уменьшите R Zбл и R Zоткл всех концов.",
        )
