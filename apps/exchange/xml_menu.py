"""Rows of a menu from the configuration of an ЭКРА terminal."""

import re
from collections import Counter
from decimal import Decimal
from typing import Any

from apps.calc.menu import MenuRow
from apps.calc.numbers import decimal_places
from apps.exchange import ekra_xml, setting_units
from apps.exchange.ekra_xml import Configuration, Setting
from apps.grid.menu_services import LARGEST_VALUE, MOST_PLACES

CHANNEL_OF_UNIT = {"А": "I", "В": "U", "Ом": "Z", "Ом/км": "Z"}
SCALES_OF_CHANNEL = {"I": "times_rated", "Z": "per_rated"}
DEFAULT_PLACES = 6
RATIO_TOLERANCE = Decimal("0.001")
_CODED_OPTION = re.compile(r"(\d{1,4}) - (.+)")


def _is_sound(number: Decimal) -> bool:
    return abs(number) < LARGEST_VALUE and number == round(number, MOST_PLACES)


def _channel_of(setting: Setting) -> str:
    return CHANNEL_OF_UNIT.get(setting_units.quantity_of(setting.unit), "")


class XmlMenu:
    def __init__(self, configuration: Configuration) -> None:
        self.rated_a = configuration.rated_a
        # Without the ratings, only the ratio that most rows of a kind share can be the terminal's own.
        shared = Counter(
            (_channel_of(each), each.ratio) for each in configuration.settings if each.ratio not in (None, 1)
        )
        self.ratios = (
            dict(reversed([pair for pair, _ in shared.most_common()])) | configuration.channel_ratios
        )

    def _own_channel(self, setting: Setting) -> str:
        channel = _channel_of(setting)
        ratio = self.ratios.get(channel) if channel else None
        return channel if ratio and setting.ratio and abs(setting.ratio / ratio - 1) < RATIO_TOLERANCE else ""

    def grid(self, setting: Setting, converts: bool) -> dict[str, Any]:
        """The range and the step. The file gives currents and impedances for its own rated current."""
        values: dict[str, Any] = {}
        if setting.step and setting.step > 0 and _is_sound(setting.step):
            values["step"] = setting.step
        if setting.low is None or setting.high is None or setting.low > setting.high:
            return values
        ends, scales = (setting.low, setting.high), SCALES_OF_CHANNEL.get(_channel_of(setting))
        if scales and converts and self.rated_a:
            factor = self.rated_a if scales == "per_rated" else 1 / self.rated_a
            ends, values["scales"] = (ends[0] * factor, ends[1] * factor), scales
        elif scales:
            values["unconfirmed"] = True
        return values | {"range": ends} if all(map(_is_sound, ends)) else {}

    def corrected(self, row: MenuRow, setting: Setting) -> MenuRow:
        """A built-in row with the file's range and step, where they surely describe it."""
        is_alike = setting.options is None and setting_units.usual_spelling(setting.unit) == row.unit
        grid = self.grid(setting, converts=bool(row.channel))
        if row.options or row.fixed or row.entered_in == "primary" or not is_alike:
            return row
        if "unconfirmed" in grid or not {"range", "step"} <= set(grid):
            return row
        return MenuRow.model_validate(row.model_dump() | {"scales": None, "unconfirmed": False} | grid)

    def options(self, setting: Setting, known: MenuRow | None) -> dict[str, Any]:
        written = list(dict.fromkeys(filter(None, setting.options or [])))
        coded = [found for option in written if (found := _CODED_OPTION.fullmatch(option))]
        names = {found[0]: found[2] for found in coded}
        default = ekra_xml.option_of(setting, setting.options or []) or ""
        # Drafts hold an option by its text, so a row that was read with its codes in the text stays so.
        if len(set(names.values())) != len(written) or (known and known.options == written):
            return {"options": written, "default_option": default}
        codes = [int(found[1]) for found in coded]
        return {"options": list(names.values()), "codes": codes, "default_option": names.get(default, "")}

    def number(self, setting: Setting, value: Decimal, known: MenuRow | None) -> dict[str, Any]:
        channel = self._own_channel(setting)
        unit = (
            setting.unit
            if known and known.unit == setting.unit
            else setting_units.usual_spelling(setting.unit)
        )
        values: dict[str, Any] = {"unit": unit, "channel": channel}
        values |= self.grid(setting, converts=bool(channel))
        if not channel and setting.ratio not in (None, 1):
            values["remark"] = "Вторичное значение. Коэффициент пересчёта у этой строки особый."
        default, step = round(value, min(DEFAULT_PLACES, decimal_places(value))), values.get("step")
        is_outside = "range" in values and not (setting.low or 0) <= default <= (setting.high or 0)
        return values if is_outside or (step and default % Decimal(step)) else values | {"default": default}
