"""Sections 10.3 and 10.4: voltage supervision and the synchronism check."""

from apps.calc.formula import Expr, as_expr
from apps.calc.numbers import exact
from apps.calc.result import PRACTICE
from apps.calc.scale import Channel
from apps.calc.selection import Condition
from apps.grid.models import VoltageTransformer
from apps.protection.autoreclose import quantities as q
from apps.protection.autoreclose.end import End, Side

PRESENCE_SECONDARY_V = 75  # РН U1.1, not adjustable


def _ratios(end: End, side: Side) -> tuple[Expr, Expr]:
    """Of the star winding, and of the winding that gives 3U0. Opens the side's channels."""
    sheet, n = end.sheet, side.number
    vt: VoltageTransformer | None = None if side.is_main else end.choice("other_vt")
    index = f"{end.role}2" if vt else end.role
    if vt:
        end.device.facts.append((f"Трансформатор напряжения Э{n}", f"{vt.name}: {vt.ratio_text}"))
    vt = vt or sheet.terminals[end.role].wired_vt
    assert vt
    if not vt.open_delta_v:
        sheet.note.warn(
            f"У ТН «{vt}» не задано напряжение разомкнутого треугольника: "
            "первичное значение уставки РН U0 пересчитано по обмотке звезды."
        )
    primary_kv, ratios = sheet.read(vt, "primary_kv", index), []
    for channel, name, symbol, title in (
        ("U", "secondary_v", "K_ТН", "Коэффициент трансформации ТН"),
        ("U0", "open_delta_v" if vt.open_delta_v else "secondary_v", "K_ТН0", "То же для цепи 3U0"),
    ):
        secondary_v = sheet.read(vt, name, index)
        end.device.channels[f"{channel}_{n}"] = Channel(
            exact(vt.primary_kv) * 1000 / exact(secondary_v.value)
        )
        ratios.append(sheet.note.step(f"{symbol}.Э{n}", primary_kv * 1000 / secondary_v, f"{title}, Э{n}"))
    return ratios[0], ratios[1]


def set_supervision(end: End) -> None:
    sheet, blank, margin = end.sheet, end.blank, end.sheet.coefficient(q.UNBALANCE_MARGIN)
    sheet.note.remark(
        "Напряжение есть, если сработало РН U1.1 и не сработали РН U2 и РН U0; "
        "его нет, если не сработало ни одно из РН U1.2, U2 и U0.",
        "(10-4), (10-5)",
    )
    for side in end.sides:
        n, (star, delta) = side.number, _ratios(end, side)
        title = f"Нерегулируемое РН U1.1 Э{n}, линейное напряжение"
        sheet.note.step(f"U_U1.1.Э{n}", as_expr(PRESENCE_SECONDARY_V) * star, title, unit="В", ref="п. 10.3")
        severity = sheet.coefficient(q.SEVERITY_VOLTAGE) * star
        blank.choose(f"u1_{n}", prefer=Condition("оценка тяжести повреждения", severity, "п. 10.3"))
        for name, ratio, quantity in (("u2", star, q.U2_ON_LINE), ("u0", delta, q.U0_ON_LINE)):
            unbalance = margin * sheet.read(end.inputs, f"{name}_unbalance_v") * ratio
            pickup = blank.choose(
                f"{name}_{n}",
                at_least=[Condition("отстройка от небаланса", unbalance, "п. 10.3")],
                advice="Найдите и устраните причину небаланса в цепях напряжения.",
            )
            relay = f"РН {name.upper()}"
            if side.is_main and sheet.has_fault(quantity, end.role):
                blank.check(
                    f"{name}_sensitivity",
                    f"Чувствительность {relay} к КЗ на линии",
                    sheet.fault(quantity, end.role) * 1000 / pickup,
                    "≥",
                    sheet.coefficient(q.VOLTAGE_SENSITIVITY),
                    symbol="k_ч",
                    ref=PRACTICE,
                    advice="Контроль напряжения может принять повреждённую линию за исправную.",
                )
            elif side.is_main:
                sheet.note.remark(f"Чувствительность {relay} не проверена: напряжение при КЗ не задано.")


def set_synchronism(end: End) -> None:
    sheet, blank, note = end.sheet, end.blank, end.sheet.note
    slip = blank.choose(
        "sync_slip", at_most=[Condition("допустимое скольжение", sheet.coefficient(q.SLIP), "п. 10.4")]
    )
    drift = slip * 360 * end.closing
    limit = note.step(
        "δ_расч",
        sheet.coefficient(q.CRITICAL_ANGLE) - drift,
        "Наибольший угол в момент команды на включение",
        unit="°",
        ref="(10-6)",
    )
    angle = blank.choose(
        "sync_angle",
        at_most=[Condition("включение с углом не больше критического", limit, "(10-6)")],
        advice="Уменьшите допустимую разность частот.",
    )
    note.step(
        "δ_ВКЛ",
        -angle + drift,
        "Угол включения при входе в зону со стороны отрицательных углов",
        unit="°",
        ref="п. 10.4",
        departure="В формуле стандарта стоит умножение; по его числовому примеру это сумма.",
    )
    rated_v = sheet.read(end.inputs.line.bus_from, "voltage_kv") * 1000
    difference = sheet.coefficient(q.VOLTAGE_DIFFERENCE) * rated_v
    blank.choose("sync_voltage", prefer=Condition("различие рабочих напряжений", difference, "п. 10.4"))

    delay = sheet.coefficient(q.SYNC_DELAY)
    if (ahead := end.choice("queue") - 1) > 0:
        delay += ahead * sheet.coefficient(q.STAGGER)
    blank.choose(
        "sync_delay",
        at_least=[Condition("очередь включения" if ahead else "наименьшее время ТАПВ", delay, "п. 10.4")],
        advice="Уменьшите разнос включений или число очередей.",
    )
    blank.take("phase_shift", end.read("phase_shift_deg"))
    if end.is_on("sync_check"):
        note.warn(
            "Уставки «Реле КС по DF», «Uср РН U1» и «tсбр.гот ТАПВ» согласуются со службой режимов "
            "(пп. 10.3, 10.4, 10.6)."
        )
