"""The analogue inputs of ШЭ2607 021 and the line's data, as the register has them."""

from apps.calc.numbers import exact
from apps.calc.scale import Channel
from apps.cards.worksheet import Worksheet
from apps.protection.line_backup.models import LineBackupInputs
from apps.protection.line_backup.quantities import ROLE

FROM_STAR = "от звезды"


def describe_wiring(inputs: LineBackupInputs, sheet: Worksheet) -> None:
    blank, ct = sheet.blank(), inputs.terminal.wired_ct
    assert ct
    blank.take("ia_b1_primary", sheet.read(ct, "primary_a", ROLE), locked=True)
    blank.take("ia_b1_secondary", sheet.read_choice(ct, "secondary_a"), locked=True)
    _voltage_inputs(inputs, sheet)
    blank.take("length", sheet.read(inputs.line, "length_km"))
    for key in ("r1", "x1", "r0", "x0"):
        if getattr(inputs.line, f"{key}_ohm_per_km") is not None:
            blank.take(key, sheet.read(inputs.line, f"{key}_ohm_per_km"))


def _voltage_inputs(inputs: LineBackupInputs, sheet: Worksheet) -> None:
    """The star winding alone is proposed: it serves however the open delta is wired."""
    blank, channels, vt = sheet.blank(), sheet.devices[ROLE].channels, inputs.terminal.wired_vt
    assert vt
    primary_v = sheet.read(vt, "primary_kv", ROLE) * 1000
    blank.take("ua_primary", primary_v, locked=True)
    blank.take("ua_secondary", sheet.read(vt, "secondary_v", ROLE), locked=True)
    blank.take("open_delta_primary", primary_v, locked=True)
    if vt.open_delta_v:
        blank.take("open_delta_secondary", sheet.read(vt, "open_delta_v", ROLE), locked=True)
    why = "схема разомкнутого треугольника расчёту не известна"
    blank.switch("open_delta", "не используется", why)
    channels["U0"] = channels["U"]
    if blank.switch("u0_source", FROM_STAR, why) != FROM_STAR:
        channels["U0"] = Channel(exact(primary_v.value) / exact(sheet.read(vt, "open_delta_v", ROLE).value))
    blank.switch("vt_place", "на шинах", "обычное место установки")
