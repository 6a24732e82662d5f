"""Protection functions by name, so that a study can ask what a terminal does without knowing its family."""

from dataclasses import dataclass
from enum import StrEnum

from apps.calc.result import Card, Status


class Function(StrEnum):
    DIFFERENTIAL = "differential"
    BUS_DIFFERENTIAL = "bus_differential"
    PILOT = "pilot"
    DISTANCE = "distance"
    ZERO_SEQUENCE = "zero_sequence"
    CUTOFF = "cutoff"
    DELAYED_CUTOFF = "delayed_cutoff"
    OVERCURRENT = "overcurrent"
    OVERLOAD = "overload"
    NEGATIVE_SEQUENCE = "negative_sequence"
    EARTH_FAULT = "earth_fault"
    DOUBLE_EARTH_FAULT = "double_earth_fault"
    INTERTURN = "interturn"
    UNDERVOLTAGE = "undervoltage"
    BUS_LOGIC = "bus_logic"
    ARC = "arc"
    GAS = "gas"
    TAP_CHANGER_GAS = "tap_changer_gas"
    VOLTAGE_CONTROL = "voltage_control"
    BREAKER_FAILURE = "breaker_failure"
    TRANSFER = "transfer"
    RECLOSING = "reclosing"
    OVERVOLTAGE = "overvoltage"
    PHASE_SELECTION = "phase_selection"


FUNCTION_TITLES = {
    Function.DIFFERENTIAL: "продольная дифференциальная защита",
    Function.BUS_DIFFERENTIAL: "дифференциальная защита шин",
    Function.PILOT: "основная быстродействующая защита линии",
    Function.DISTANCE: "дистанционная защита",
    Function.ZERO_SEQUENCE: "токовая защита нулевой последовательности",
    Function.CUTOFF: "токовая отсечка",
    Function.DELAYED_CUTOFF: "токовая отсечка с выдержкой времени",
    Function.OVERCURRENT: "максимальная токовая защита",
    Function.OVERLOAD: "защита от перегрузки",
    Function.NEGATIVE_SEQUENCE: "токовая защита обратной последовательности",
    Function.EARTH_FAULT: "защита или сигнализация при замыкании на землю",
    Function.DOUBLE_EARTH_FAULT: "защита от двойных замыканий на землю",
    Function.INTERTURN: "защита от витковых замыканий статора",
    Function.UNDERVOLTAGE: "защита минимального напряжения",
    Function.BUS_LOGIC: "логическая защита шин",
    Function.ARC: "защита от дуговых замыканий",
    Function.GAS: "газовая защита",
    Function.TAP_CHANGER_GAS: "защита устройства РПН",
    Function.VOLTAGE_CONTROL: "автоматика регулирования РПН",
    Function.BREAKER_FAILURE: "УРОВ",
    Function.TRANSFER: "АВР",
    Function.RECLOSING: "АПВ",
    Function.OVERVOLTAGE: "защита от повышения напряжения",
    Function.PHASE_SELECTION: "избиратель повреждённой фазы",
}


@dataclass(frozen=True)
class Provision:
    """A function that a terminal gives the protected object while `row` is in use."""

    function: Function
    row: str
    option: str = ""  # where the row is a switch: the position that it must be in
    # Only for a stage meant to trip for a three-phase fault anywhere on a line: the rows that delay it.
    delays: tuple[str, ...] | None = None

    def is_in_use(self, card: Card) -> bool:
        row = card.row(self.row)
        return row is not None and row.status != Status.UNUSED and self.option in ("", row.secondary_text)

    def delay_s(self, card: Card) -> float | None:
        """By the accepted settings; None unless the stage is in use, is set and passes its checks."""
        is_unsound = any(check.fails and check.row == self.row for check in card.checks)
        if self.delays is None or is_unsound or not self.is_in_use(card):
            return None
        delay_s = 0.0
        for row in map(card.row, self.delays):
            if row is None or row.blocks or not isinstance(row.primary, int | float):
                return None
            delay_s += row.primary
        return delay_s
