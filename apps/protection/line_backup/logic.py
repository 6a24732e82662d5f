"""The switches of ШЭ2607 021 that put the calculated stages into service, and the engineer's own stages."""

from apps.calc.blank import Blank
from apps.calc.result import PRACTICE
from apps.cards.worksheet import Worksheet
from apps.protection.common.switches import assume, is_on
from apps.protection.line_backup import grading

WORKS, IDLE = "Работа", "Вывод"
NO_SIGNAL, ALWAYS = "не назначен", "[300001] Логический сигнал '1'"
ZONES = [f"zone_{number}" for number in (1, 2, 3)]
EARTH_STAGES = [f"earth_{number}" for number in (1, 2, 3, 4)]
# What the method does not calculate, yet trips once the engineer turns it on: by the row of its delay.
OWN_STAGES = {
    "zone_delay_4": "IV ступень ДЗ",
    "zone_delay_5": "V ступень ДЗ",
    "ground_delay": "I ступень ДЗ(З)",
    "zone_2_fast_delay": "II ступень ДЗ с меньшей выдержкой",
    "zone_closing_delay": "ускорение ДЗ при включении",
    "zone_manual_delay": "оперативное ускорение ДЗ",
    "earth_delay_5": "V ступень ТНЗНП",
    "earth_delay_6": "VI ступень ТНЗНП",
    "earth_closing_delay": "ускорение ТНЗНП при включении",
    "earth_manual_delay": "оперативное ускорение ТНЗНП",
    "parallel_delay": "ускорение от защит параллельной линии",
    "signal_2_delay": "ускорение по ВЧТО",
    "cutoff_closing_delay": "ускорение ТО при включении",
    "overcurrent_delay_1": "I ступень МТЗ",
    "overcurrent_delay_2": "II ступень МТЗ",
    "open_phase_delay": "ЗНФР",
}


def set_failure_logic(sheet: Worksheet) -> None:
    """УРОВ checks itself by tripping its own breaker again, so it needs no signal from the breaker."""
    blank, why = sheet.blank(), "УРОВ с повторной командой на свой выключатель"
    blank.switch("retrip", "предусмотрено", why, ref=PRACTICE)
    blank.switch("failure_confirmation", "не предусмотрено", why, ref=PRACTICE)
    grading.set_no_delay(blank, "retrip_delay")
    assume(blank, "failure_from_own", "предусмотрен", "УРОВ пускают защиты терминала", "failure_delay")


def _follow(blank: Blank, key: str, switches: list[str], on: str, off: str) -> None:
    names = ", ".join(f"«{blank.lead.menu.rows[switch].name}»" for switch in switches)
    why = f"следует из {'строки' if len(switches) == 1 else 'строк'} {names}"
    blank.follow(key, on if any(is_on(blank, switch) for switch in switches) else off, why)


def set_switches(sheet: Worksheet) -> list[float]:
    """Settles every remaining row. Returns the delays of the stages that the engineer turned on."""
    blank = sheet.blank()
    calculated = set(blank.lead.rows)
    for key in ("zone_4", "zone_5", "ground_zone", "earth_5", "earth_6", "cutoff_closing"):
        if key not in calculated:
            blank.switch(key)
    for key in (*ZONES, *EARTH_STAGES):
        _follow(blank, f"{key}_off_signal", [key], NO_SIGNAL, ALWAYS)
    # Its own switch would take the closing stage out with the cut-off.
    _follow(blank, "cutoff_switch", ["cutoff", "cutoff_closing"], WORKS, IDLE)
    _follow(blank, "cutoff_off_signal", ["cutoff"], NO_SIGNAL, ALWAYS)
    _follow(blank, "distance_switch", [*ZONES, "zone_4", "zone_5", "ground_zone"], WORKS, IDLE)
    _follow(blank, "earth_switch", [*EARTH_STAGES, "earth_5", "earth_6"], WORKS, IDLE)
    _follow(blank, "failure_switch", ["failure"], WORKS, IDLE)
    for key in ("terminal_switch", "trip_switch", "earth_stages_switch"):
        assume(blank, key, WORKS, "рассчитанные ступени действуют на отключение", "")
    assume(blank, "failure_circuits_switch", WORKS, "УРОВ действует на отключение", "failure_delay")
    blank.switch("failure_start_switch", WORKS, "защиты пускают УРОВ", ref=PRACTICE)
    blank.fill_defaults()

    own = [key for key in OWN_STAGES if key not in calculated and blank.lead.is_used(key)]
    if own:
        sheet.note.warn(
            f"Введено инженером: {'; '.join(OWN_STAGES[key] for key in own)}. Эти уставки расчёт не "
            "проверяет, и смежные защиты с ними не согласуются."
        )
    delays = (blank.lead.rows[key].primary for key in own)
    return [delay for delay in delays if isinstance(delay, float)]
