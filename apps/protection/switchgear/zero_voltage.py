"""The 3U0 relay of a VT bay and of a feeder's directional earth fault protection."""

from apps.calc.formula import SQRT3, Expr
from apps.calc.numbers import exact, format_quantity
from apps.calc.result import PRACTICE
from apps.calc.scale import Channel
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common.distribution import quantities as shared
from apps.protection.common.distribution.inputs import BayInputs
from apps.protection.switchgear import quantities as q

SOLID_FAULT_V = (90, 120)  # what an open delta made for these networks gives


def set_zero_voltage(sheet: Worksheet, key: str, rated: Expr) -> Expr:
    solid = sheet.note.step("3U_0.макс", SQRT3 * rated, "3U0 при металлическом замыкании", unit="В")
    unbalance = Condition(
        "отстройка от небаланса и несимметрии сети", sheet.coefficient(q.ZERO_SHARE) * solid, PRACTICE
    )
    operates = Condition("срабатывание при металлическом замыкании", solid, PRACTICE, strict=True)
    return sheet.blank().choose(key, at_least=[unbalance], at_most=[operates])


def wire_open_delta(inputs: BayInputs, sheet: Worksheet) -> None:
    vt, channels = inputs.terminal.wired_vt, sheet.devices[shared.ROLE].channels
    assert vt
    if vt.open_delta_v:
        secondary = sheet.read(vt, "open_delta_v", shared.ROLE)
        channels["U0"] = Channel(exact(vt.primary_kv) * 1000 / exact(secondary.value))
        solid_v = (SQRT3 * secondary).value
        if not SOLID_FAULT_V[0] <= solid_v <= SOLID_FAULT_V[1]:
            sheet.note.warn(
                f"По данным ТН разомкнутый треугольник даёт при металлическом замыкании "
                f"{format_quantity(solid_v, 'В')} вместо обычных 100 В. "
                "Для обмотки 100/3 В укажите в реестре 57,735 В."
            )
    else:
        channels["U0"] = channels["U"]
        sheet.note.warn(
            "У ТН не задана обмотка разомкнутого треугольника: 3U0 принято вычисляемым из фазных напряжений. "
            "Для обмотки 100/3 В укажите в реестре 57,735 В."
        )
