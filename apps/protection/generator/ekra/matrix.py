"""The trip matrix: what each signal acts on."""

from apps.calc.result import PRACTICE, split_options
from apps.cards.worksheet import Worksheet
from apps.protection.generator.machine import Machine

TRIP, SPLIT, KILL_FIELD = "Отключить", "Отключение СВ", "Гашение поля"  # its columns
WARNING, ALARM = "Предупредительная сигнализация", "Аварийная сигнализация"
SPLITTING = ("oc2_t1", "oc3_t1", "arc_t2")  # the signals that are there only to split the buses


def outputs_of(sheet: Worksheet, *signals: str) -> set[str]:
    """The columns of the trip matrix that any of these signals acts on."""
    blank, keys = sheet.blank(), [f"act_{signal}" for signal in signals]
    with sheet.note.section(""):
        marks = [
            blank.lead.rows[key].secondary_text if key in blank.lead.rows else blank.switch(key)
            for key in keys
        ]
    return {each for text in marks for each in split_options(text)}


def leave_whole_bus(sheet: Worksheet, machine: Machine) -> None:
    """A bus with no coupler cannot be split. With no model that is not known, and the typical marks stay."""
    if machine.site and not machine.site.has_coupler:
        why = "в модели сети у шин генератора нет секционного выключателя"
        with sheet.note.section("Деление шин"):
            for signal in SPLITTING:
                sheet.blank().switch(f"act_{signal}", WARNING, why, ref=PRACTICE)
