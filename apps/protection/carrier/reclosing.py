"""Section 9: single-pole reclosing in ШЭ2710 582."""

from apps.calc.formula import SQRT3, Expr, as_expr, greatest, least, sqrt
from apps.calc.numbers import exact
from apps.calc.result import PRACTICE, Origin
from apps.calc.selection import Condition, holds
from apps.protection.carrier import breakers, service
from apps.protection.carrier import coefficients as k
from apps.protection.carrier import quantities as q
from apps.protection.carrier.inputs import ARC_A_PER_KM
from apps.protection.carrier.reactors import OpenPhase
from apps.protection.carrier.study import Study, choose_up_to

# 9.3.1 gives these in amperes of a 1 A input, so they are shares of the CT's rated current.
EARTH_PICKUP, RESTRAINT_START, EARTH_BLOCK = 0.05, 1.25, 5
EARTH_RESTRAINT = 0.1
SELECTOR_ALONE_S = 0.25
ASK_MAKER = "Стандарт предписывает в этом случае обратиться к разработчикам устройства."


def set_reclosing(s: Study, roles: list[str], has_reactors: bool) -> None:
    for role in roles:
        with s.note.section(f"{s.title(role)}: орган выявления вида повреждения"):
            _set_earth_detector(s, role)
        with s.note.section(f"{s.title(role)}: реле тока обратной последовательности"):
            _set_negative_current(s, role)
    if not has_reactors and s.inputs.has_susceptances:
        with s.note.section("Контроль погасания дуги подпитки"):
            _set_arc_detector(s, roles)
    open_phase = None
    if s.reactors:
        with s.note.section("Отключённая фаза линии с реакторами"):
            open_phase = OpenPhase(s)
            open_phase.check_resonance(roles)
    with s.note.section("Выдержки времени ОАПВ"):
        _set_pause(s, roles, open_phase)
        _set_other_timers(s, roles)
    _set_closing_order(s, roles)


def _set_earth_detector(s: Study, role: str) -> None:
    blank, rated = s.sheet.blank(role), s.rated_a(role)
    pickup, restraint, _ = (
        blank.choose(key, prefer=Condition("значение по стандарту", value, "п. 9.3.1"))
        for key, value in (
            ("i0_earth", EARTH_PICKUP * rated),
            ("i0_restraint", EARTH_RESTRAINT),
            ("i_earth_block", EARTH_BLOCK * rated),
        )
    )
    service.wire_u0(s, role, blank.switch("u0_source") == "от треугольника")
    ratio = s.step(
        f"n_0.{role}",
        float(s.sheet.devices[role].channels["U0"].ratio),
        "Коэффициент трансформации цепи 3U0",
        "",
        "п. 9.3.2",
    )
    floor = s.k(k.U0_MARGIN) * s.sheet.fault(q.U0_UNBALANCE, role) * ratio
    voltage = blank.choose(
        "u0_earth",
        at_least=[Condition("отстройка от небаланса", floor, "п. 9.3.2")],
        advice="Устраните небаланс в цепях 3U0.",
    )

    threshold = greatest([pickup, restraint * (s.line("max_load_a") - RESTRAINT_START * rated)])
    threshold = s.step(
        f"I_ср.РТНП.{role}", threshold, "Ток срабатывания при торможении током нагрузки", "А", "(9-1), (9-2)"
    )
    u0_kv = s.derived(
        q.U0_SINGLE, role, lambda readings, relay: abs(readings.at(relay).voltage_v.residual), "3 · |U_0|"
    )
    factors = [
        s.step(
            f"K_ч.РТНП.{role}",
            s.sheet.fault(q.I0_SINGLE, role) / threshold,
            "Чувствительность по току",
            "",
            "п. 9.3.3",
        ),
        s.step(f"K_ч.РННП.{role}", u0_kv * 1000 / voltage, "Чувствительность по напряжению", "", "п. 9.3.3"),
    ]
    if holds(exact(least(factors).value), "≥", 2):
        which, value, limit = "обоих реле", least(factors), 2
    else:
        which, value, limit = "хотя бы одного реле", greatest(factors), 3
    name = f"Чувствительность {which} ОВП, конец {role}"
    blank.check("earth_sensitivity", name, value, "≥", limit, symbol="K_ч", ref="п. 9.3.3", advice=ASK_MAKER)


def _set_negative_current(s: Study, role: str) -> None:
    blank, current, wanted = s.sheet.blank(role), s.sheet.fault(q.I2_TWO_PHASE, role), s.k(k.I2_RECLOSING)
    limit = Condition("чувствительность к двухфазному КЗ", current / wanted, "п. 9.4")
    accepted = choose_up_to(blank, "i2_reclosing", [], limit)
    blank.check(
        "i2_reclosing_sensitivity",
        f"Чувствительность РТОП, конец {role}",
        current / accepted,
        "≥",
        wanted,
        symbol="K_ч",
        ref="п. 9.4",
        advice=service.SMALLER_CT,
    )


def _set_arc_detector(s: Study, roles: list[str]) -> None:
    eta = s.step(
        "η", s.line("b0_us_per_km") / s.line("b1_us_per_km"), "Отношение ёмкостных проводимостей", "", "(9-3)"
    )
    induced = s.step(
        "U_пр",
        s.voltage_v / SQRT3 * (1 - eta) / (2 + eta),
        "Напряжение, наведённое на отключённой фазе",
        "В",
        "(9-3)",
        "Uн — фазное напряжение.",
    )
    r, x = (s.line(f"{axis}0_ohm_per_km") - s.line(f"{axis}1_ohm_per_km") for axis in "rx")
    compensation = s.step(
        "Z_кф",
        sqrt(r**2 + x**2) * s.line("length_km") / 3,
        "Фазное сопротивление компенсации",
        "Ом",
        "(9-5)",
        "Z0 — сопротивление нулевой последовательности, а не обратной.",
    )
    for role in roles:
        blank, signal = s.sheet.blank(role), induced
        for key, name, coefficient, ref in (
            ("u_arc", "РН2", k.U_ARC, "(9-4)"),
            ("i0_arc", "РТНП", k.I0_ARC, "(9-5)"),
        ):
            limit = Condition(f"надёжное срабатывание, конец {role}", signal / s.k(coefficient), ref)
            accepted = choose_up_to(blank, key, [], limit)
            blank.check(
                f"{key}_sensitivity",
                f"Чувствительность {name} ОКПДУВ, конец {role}",
                signal / accepted,
                "≥",
                s.k(coefficient),
                symbol="K_ч",
                ref=ref,
                row=key,
                advice="Диапазон терминала не даёт нужной уставки: "
                "включайте фазу по расчётной паузе либо согласуйте решение с изготовителем.",
            )
            signal = accepted / compensation  # the current that induces РН2's setting


def _after_quenching(s: Study, current: Expr, symbol: str, title: str) -> Condition:
    quenching = s.step(symbol, 0.2 + 2.86e-4 * current**2, title, "с", "(9-7)")
    return Condition("гашение дуги и деионизация", quenching + s.k(k.RECOVERY), "(9-11)")


def _set_pause(s: Study, roles: list[str], open_phase: OpenPhase | None) -> None:
    blank = s.sheet.blank(*roles)
    per_km = s.tabulated("arc_a_per_km", ARC_A_PER_KM, "(9-8)–(9-10)")
    current = s.step("I_д", per_km * s.whole_length_km, "Амплитуда тока дуги подпитки", "А", "(9-8)–(9-10)")
    pause = blank.choose(
        "pause",
        at_least=[_after_quenching(s, current, "t_гаш", "Время гашения дуги")],
        advice="Без компенсации тока подпитки ОАПВ на такой линии невозможно.",
    )
    if open_phase and open_phase.mutual:
        left = open_phase.compensated_arc_a(current)
        compensated = blank.choose(
            "pause_compensated",
            at_least=[_after_quenching(s, left, "t_гаш.АКР", "Время гашения дуги с компенсацией")],
            advice="Проверьте сопротивления компенсационных реакторов в реестре.",
        )
    else:
        same = Condition("компенсационных реакторов нет: равна паузе без АКР", pause, PRACTICE)
        compensated = blank.choose("pause_compensated", prefer=same)
    longest = compensated if compensated.value > pause.value else pause
    three_pole = blank.choose(
        "three_pole_delay",
        at_least=[Condition("отстройка от расчётной паузы", longest + s.k(k.THREE_POLE_MARGIN), "п. 9.6.2")],
        advice="Расчётная пауза слишком велика: уточните ток дуги подпитки с учётом его компенсации.",
    )
    margin = s.k(k.RESET_MARGIN)
    floors = [
        Condition("отстройка от расчётной паузы", longest + margin, "п. 9.6.3"),
        Condition("отстройка от ОТФ", three_pole + margin, "п. 9.6.3"),
    ]
    blank.choose("start_reset", at_least=floors)


def _set_other_timers(s: Study, roles: list[str]) -> None:
    blank = s.sheet.blank(*roles)
    blank.switch(
        "selector_alone", "предусмотрен", "стандарт рекомендует ввод на наименьшее время", ref="п. 9.6.4"
    )
    blank.choose(
        "selector_time", prefer=Condition("рекомендуемое значение", as_expr(SELECTOR_ALONE_S), "п. 9.6.4")
    )
    # Either end may be the first to trip, so the slowest breakers count.
    times = sorted((breakers.opening(s, role) for role in s.roles), key=lambda each: -each.value)
    selectors, margin = 2 * s.k(k.SELECTOR_TIME), s.k(k.BACKUP_MARGIN)
    for key, title, floor in (
        ("backup_one_phase", "каскадное действие избирателей", selectors + times[0] + margin),
        (
            "backup_two_phase",
            "каскадное отключение с двух сторон",
            selectors + times[0] + times[1] + s.k(k.PROTECTION_RESET) + margin,
        ),
    ):
        blank.choose(
            key,
            at_least=[Condition(title, floor, "п. 9.6.5")],
            advice="Проверьте время отключения выключателей.",
        )
    ready = breakers.slowest(s, "duty_pause_s", "breaker_ready_s", s.roles)
    blank.choose("breaker_ready", at_least=[Condition("данные изготовителя выключателя", ready, "п. 9.6.6")])


def _set_closing_order(s: Study, roles: list[str]) -> None:
    with s.note.section("Очерёдность включения"):
        first = s.sheet.read_choice(s.inputs, "first_to_close")
        order = [
            s.sheet.blank(role).switch(
                "closing_order",
                "Вкл I" if role == first else "Вкл II",
                f"конец {role}, по исходным данным",
                Origin.EQUIPMENT,
            )
            for role in roles
        ]
        if roles == s.roles:
            s.all.require(
                "closing_order",
                "Фазу первым включает ровно один конец",
                order.count("Вкл I") == 1,
                ref=PRACTICE,
                advice="Задайте «Вкл I» на одном конце и «Вкл II» на остальных.",
            )
