"""Sections 10.1, 10.2, 10.5 and 10.6: dead times and readiness."""

from apps.calc.formula import Expr, greatest
from apps.calc.numbers import format_number
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.autoreclose import quantities as q
from apps.protection.autoreclose.end import End, Side
from apps.protection.autoreclose.far_ends import far_times
from apps.protection.autoreclose.models import AutorecloseInputs
from apps.protection.autoreclose.tables import FastReclosing, voltage_class
from apps.protection.common.reclosing import deionisation_condition


def deionisation_time(inputs: AutorecloseInputs, sheet: Worksheet) -> Expr:
    known = voltage_class(sheet.read(inputs.line.bus_from, "voltage_kv").value)
    if known and inputs.deionisation_s is None:
        title = "Время деионизации среды для этого класса напряжения"
        return sheet.note.step("t_ДС", known.deionisation_s, title, unit="с", ref="п. 10.1")
    typed = sheet.read(inputs, "deionisation_s")
    if not known:
        sheet.note.warn(
            "Таблицы 10-1 и 10-2 не охватывают это напряжение: выдержки выбраны только по формулам, "
            "с заданным временем деионизации."
        )
    elif typed.value < known.deionisation_s:
        sheet.note.warn(
            f"Заданное время деионизации меньше стандартного ({format_number(known.deionisation_s)} с)."
        )
    return typed


def set_dead_times(end: End, deionisation: Expr) -> None:
    sheet, blank = end.sheet, end.blank
    lines = [side for side in end.sides if side.line and side.is_tested] or [end.main]
    length = greatest(sheet.read(side.line, "length_km", side.index) for side in lines if side.line)
    known = voltage_class(end.inputs.line.voltage_kv)
    table = known.fast(length.value) if known else None
    recommended = Condition("рекомендуемое значение", table.recommended_s, "табл. 10-2") if table else None

    pause, margin = deionisation - end.quickest_closing, sheet.coefficient(q.FAST_MARGIN)
    fast = blank.choose(
        "fast_delay",
        at_least=[deionisation_condition(pause, margin, "(10-1)")],
        prefer=recommended,
        advice="Выведите УТАПВ или проверьте время деионизации.",
    )
    if table and end.is_on("fast"):
        _compare_with_range(end, fast, table)
    for side in end.sides:
        key = f"dead_delay_{side.number}"
        if side.line:
            _set_line_test(end, side, key, deionisation)
        else:
            blank.choose(key, at_least=[deionisation_condition(pause, margin, "(10-3)")], prefer=recommended)


def _compare_with_range(end: End, fast: Expr, table: FastReclosing) -> None:
    low, high = table.range_s
    span = f"{format_number(low)}–{format_number(high)} с"
    end.sheet.note.remark(f"Рекомендуемый диапазон выдержки УТАПВ для этой линии: {span}.", "табл. 10-1")
    if not low <= fast.value <= high:
        end.sheet.note.warn(f"{end.device.title}: выдержка УТАПВ вне диапазона таблицы 10-1 ({span}).")


def _set_line_test(end: End, side: Side, key: str, deionisation: Expr) -> None:
    assert side.line
    if not (times := far_times(end, side, side.line)):
        # Left empty: it blocks approval while this reclosing is switched on.
        is_on = end.is_on(f"dead_{side.number}")
        why = "не известно время ДЗ других концов" if is_on else "линию опробует другой конец"
        end.sheet.note.remark(f"Выдержка ТАПВ-ОН Э{side.number} не рассчитана: {why}.")
        return
    closing, margin = end.quickest_closing, end.sheet.coefficient(q.DEAD_MARGIN)
    end.blank.choose(
        key,
        at_least=[
            Condition(title, time + deionisation - closing + margin, "(10-2)")
            for title, time in times.items()
        ],
        advice="Сократите время ступени защиты противоположного конца, охватывающей линию.",
    )


def set_readiness(end: End) -> None:
    ready = end.sheet.breaker_time(end.role, "duty_pause_s", index=end.role)
    end.blank.choose(
        "ready_time",
        at_least=[Condition("готовность привода к повторному циклу", ready, "п. 10.5")],
        advice="Терминал не выдержит паузу, нужную этому приводу: требуется внешняя блокировка включения.",
    )
    end.blank.choose(
        "ready_reset_time",
        prefer=Condition("рекомендуемое значение", end.sheet.coefficient(q.READY_RESET), "п. 10.6"),
    )


def state_break_time(first: End, second: End, whither: str) -> None:
    """From the trip until the second end closes, if synchronism holds."""
    note, totals = first.sheet.note, []
    dead = first.main.number
    for switch, key, name in (
        ("fast", "fast_delay", "УТАПВ"),
        (f"dead_{dead}", f"dead_delay_{dead}", "ТАПВ-ОН"),
    ):
        if first.is_on(switch) and key in first.device.rows and second.is_on("sync_check"):
            testing = first.blank.accepted(key) + first.closing
            total = note.step(
                f"t_разр.{name}",
                testing + second.blank.accepted("sync_delay") + second.closing,
                f"Время разрыва передачи{whither} при {name} и ТАПВ-КС",
                unit="с",
                ref="п. 10.4",
                departure="Стандарт складывает только уставки; здесь учтено и включение обоих выключателей.",
            )
            totals.append(f"при {name} — {format_number(total.value)} с")
    if totals:
        note.verdict(f"Время разрыва передачи{whither}: {'; '.join(totals)}.")
