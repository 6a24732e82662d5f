"""Which earth-fault stages look into the line, and whether the directional relay sees their faults.

The source sets none of it, and the terminal's defaults are not known. Every rule here is practice.
"""

from apps.calc.formula import Expr
from apps.calc.note import indexed
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common.switches import assume
from apps.protection.line_backup import probes
from apps.protection.line_backup import quantities as q
from apps.protection.line_backup.blocking import COARSENING, DIRECTION_U0, of_phase_voltage
from apps.protection.line_backup.earth import AT_THE_END, EarthFault
from apps.protection.line_backup.models import LineBackupInputs
from apps.protection.line_backup.reading import is_answered

UNDIRECTED, PERMITTED, UNBLOCKED = "не предусмотрен", "от РНМр", "от РНМр или РНМб"
DIRECTED = "ступень не отстроена от КЗ за спиной"
FIRST_WITH_CHOICE = 3  # the stages from this one on can be permitted by the silence of the reverse relay


def set_direction(inputs: LineBackupInputs, sheet: Worksheet, earth: EarthFault) -> None:
    blank = sheet.blank()
    stages = [Condition(f"не грубее {each.numeral} ступени", each.pickup, PRACTICE) for each in earth.stages]
    current = blank.choose("direction_current", at_most=stages, prefer=earth.load_unbalance)
    unbalance = of_phase_voltage(inputs, sheet, DIRECTION_U0, "отстройка от небаланса 3U0")
    voltage = blank.choose("direction_voltage", prefer=unbalance)
    for key, permitting in (("direction_block_current", current), ("direction_block_voltage", voltage)):
        finer = permitting / sheet.coefficient(COARSENING)
        blank.choose(key, prefer=Condition("чувствительнее разрешающего органа", finer, PRACTICE))
    blank.choose(
        "direction_offset", prefer=Condition("напряжение измеряется в месте установки ТН", 0, PRACTICE)
    )
    sheet.note.warn(
        "Уставки БНН, БК и органа направления ТНЗНП выбраны по типовым соотношениям, а не по руководству "
        "изготовителя."
    )

    directed = [number for number in earth.by_number if _needs_direction(sheet, earth, number)]
    in_use = earth.numbers_in_use()
    places = _weakest_places(sheet, earth) if set(directed) & set(in_use) else []
    is_weak = any(least.value < required.value * voltage.value for _, _, least, required in places[1:])
    options = {n: _set_stage(sheet, n, n in directed, is_weak and n == in_use[-1]) for n in earth.by_number}
    for n, (key, place, least, required) in enumerate(places):
        # The line's end concerns every stage, and the adjacent lines the last one.
        relying = [
            each for each in (in_use[-1:] if n else in_use) if options[each] not in (UNDIRECTED, UNBLOCKED)
        ]
        if relying:
            name = f"Чувствительность органа направления ТНЗНП по 3U0 {place}"
            advice = "Уменьшите напряжение срабатывания органа или примените вынос ТН на линию."
            blank.check(key, name, least / voltage, "≥", required, symbol="k_ч", ref=PRACTICE, advice=advice)


def _needs_direction(sheet: Worksheet, earth: EarthFault, number: int) -> bool:
    if not sheet.has_fault(q.EARTH_BACK_MAX, q.ROLE):
        return True
    limit = sheet.coefficient(q.EARTH_MARGIN) * sheet.fault(q.EARTH_BACK_MAX, q.ROLE)
    return earth.by_number[number].pickup.value < limit.value


def _set_stage(sheet: Worksheet, number: int, is_directed: bool, is_weak: bool) -> str:
    """Returns the accepted option. A direction that the stage does not need is the engineer's to add."""
    blank, row, key = sheet.blank(), f"earth_current_{number}", f"earth_direction_{number}"
    if not is_directed:
        blank.switch(key, UNDIRECTED, "ступень отстроена по току от КЗ за спиной", ref=PRACTICE)
    elif number < FIRST_WITH_CHOICE:
        assume(blank, key, "предусмотрен", DIRECTED, row)
    elif is_weak:
        why = f"{DIRECTED}, а разрешающему органу в зоне резервирования не хватает 3U0"
        assume(blank, key, UNBLOCKED, why, row)
    else:
        assume(blank, key, PERMITTED, DIRECTED, row)
    why = DIRECTED if is_directed else "ступень и так ненаправленная"
    assume(blank, f"undirected_on_vt_failure_{number}", "не предусмотрен", why, row)
    if number >= FIRST_WITH_CHOICE:
        inrush = "по току ступень от броска намагничивания не отстроена"
        assume(blank, f"earth_inrush_{number}", "предусмотрена", inrush, row)
    return str(blank.lead.rows[key].secondary)


def _weakest_places(sheet: Worksheet, earth: EarthFault) -> list[tuple[str, str, Expr, Expr]]:
    """The line's end, then those of the adjacent lines: a key, words, the least 3U0, and the sensitivity."""
    if not sheet.has_fault(q.EARTH_VOLTAGE_MIN, q.ROLE):
        sheet.note.warn("Чувствительность органа направления ТНЗНП по 3U0 не проверена: 3U0 не задано.")
        return []
    places = [("direction_sensitivity", AT_THE_END, sheet.fault(q.EARTH_VOLTAGE_MIN, q.ROLE), earth.required)]
    for number, line in enumerate(earth.around.lines, 1):
        ahead = earth.around.ahead
        queries = probes.reserve_voltage_min(ahead, line.span) if ahead and line.span and line.i0_min else []
        if queries and is_answered(sheet, queries):
            least = sheet.measure(
                queries,
                f"fault:{line.index}:u0_min_v",
                "Наименьшее напряжение 3U0 при КЗ в её конце",
                symbol=indexed("3U_0рез", line.index),
                unit="В",
                owner=line.name.strip("«»"),
            )
            key, place = f"direction_reserve_{line.key or number}", f"при КЗ в конце {line.name}"
            places.append((key, place, least, sheet.coefficient(q.RESERVE_SENSITIVITY)))
    return places
