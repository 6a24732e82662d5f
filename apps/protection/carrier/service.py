"""Rows beside the measuring elements: the line's data, operating keys, switches and breaker failure."""

from apps.calc.errors import CalculationError
from apps.calc.formula import Expr, atan
from apps.calc.numbers import exact
from apps.calc.result import PRACTICE, Origin
from apps.calc.scale import Channel
from apps.protection.carrier import breakers
from apps.protection.carrier import coefficients as k
from apps.protection.carrier.study import Study
from apps.protection.common import breaker_failure
from apps.protection.common.coupling import strongest_coupling

PROVIDED, NOT_PROVIDED = "предусмотрена", "не предусмотрена"
SMALLER_CT = "Диапазон терминала не даёт нужной уставки: нужен ТТ с меньшим коэффициентом трансформации."
IN_SERVICE = {
    "key_protection": "работа",
    "key_terminal": "работа",
    "key_breaker": "линейный",
    "key_breaker_failure": "работа",
    "key_line_block": "работа",
    "key_bypass_block": "вывод",
    "key_reclosing": "работа",
}


def set_keys(s: Study) -> None:
    with s.note.section(""):
        for role, device in s.sheet.devices.items():
            own = {"key_protection": "сигнал"} if role in s.blocking else {}
            own |= {"key_breaker_failure": "вывод"} if role in s.inputs.set_places else {}
            for key, option in (IN_SERVICE | own).items():
                if key in device.menu.rows:
                    why = "комплект только блокирует" if key in own else "нормальное рабочее положение"
                    s.sheet.blank(role).switch(key, option, why, ref=PRACTICE)


def set_line_data(s: Study) -> Expr:
    """Returns the angle that the terminals work out from these rows."""
    with s.note.section("Параметры линии"):
        length = s.line("length_km")
        if not s.inputs.is_multi_ended:
            s.all.take("length", length)
        else:
            for role in s.roles:
                far = s.inputs.opposite(role).role
                s.sheet.blank(role).take("length", s.path(role, far), f"До конца {far}.")
        taken = {key: s.all.take(key, s.line(f"{key}_ohm_per_km")) for key in ("r1", "x1", "r0", "x0")}
        if min(each.value for each in taken.values()) <= 0:
            raise CalculationError("Удельные сопротивления линии в бланке должны быть больше нуля.")
        coupling = strongest_coupling(s.note, s.inputs.line)
        for key in ("r0m", "x0m"):
            if coupling:
                mean = (
                    s.sheet.read(coupling, f"{key}_ohm_per_km") * s.sheet.read(coupling, "length_km") / length
                )
                s.all.take(key, mean, "Отнесено ко всей длине линии.")
            else:
                s.all.take(key, 0, "Взаимоиндукции в реестре нет.")
        angle = s.step(
            "φ_мч",
            atan(taken["x1"] / taken["r1"]),
            "Угол максимальной чувствительности",
            "°",
            "(6-35), (7-27)",
        )
        s.all.take("line_angle", angle, locked=True)
    return angle


def wire_u0(s: Study, role: str, from_open_delta: bool) -> None:
    device, vt = s.sheet.devices[role], s.sheet.terminals[role].wired_vt
    assert vt
    device.channels["U0"] = device.channels["U"]
    if from_open_delta:
        secondary_v = s.sheet.read(vt, "open_delta_v", role).value
        device.channels["U0"] = Channel(exact(vt.primary_kv) * 1000 / exact(secondary_v))


def set_line_switches(s: Study) -> bool:
    """Returns whether the terminals work under traction load."""
    with s.note.section("Схема и нагрузка линии"):
        for tap in s.inputs.taps:
            s.sheet.read_choice(tap, "is_fed")
        has_taps = bool(s.inputs.load_taps)
        why = "у линии есть ответвления без питания" if has_taps else "ответвлений без питания нет"
        taps = s.all.switch("taps", PROVIDED if has_taps else NOT_PROVIDED, why, Origin.EQUIPMENT)
        if has_taps:
            s.all.require(
                "taps_provided",
                "Введена работа с ответвлениями",
                taps == PROVIDED,
                ref=s.ref("п. 6.2.2, п. 8.1.2"),
                advice="Иначе защита отключит линию при КЗ за трансформатором ответвления.",
            )
        elif taps == PROVIDED:
            s.note.warn(
                "Работа с ответвлениями введена вручную, но ответвлений без питания у линии в реестре нет."
            )
        has_traction = s.flag("traction")
        option = PROVIDED if has_traction else NOT_PROVIDED
        traction = s.all.switch("traction", option, "по исходным данным", Origin.EQUIPMENT) == PROVIDED
        if has_traction:
            s.all.require(
                "traction_provided",
                "Введена работа с тяговой нагрузкой",
                traction,
                ref=s.ref("п. 6.2.1, п. 8.1.1"),
                advice="Органы I2 не отстроены от несимметрии тяговой нагрузки.",
            )
    return traction


def set_breaker_failure(s: Study) -> None:
    for role in s.inputs.ends:
        with s.note.section(f"{s.title(role)}: УРОВ"):
            blank = s.sheet.blank(role)
            breaker_failure.set_current(
                blank, "bf_current", share=s.k(k.BF_SHARE), rated=s.rated_a(role), ref=PRACTICE
            )
            breaker_failure.set_delay(
                blank,
                "bf_delay",
                opening=breakers.opening(s, role),
                reset=s.k(k.BF_RESET),
                timer_error=s.k(k.BF_TIMER_ERROR),
                margin=s.k(k.BF_MARGIN),
                ref=PRACTICE,
            )
