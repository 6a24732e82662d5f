"""ТЗНП of the HV side, which 3.2.6 names and gives no rule for."""

from apps.calc.errors import CalculationError
from apps.calc.formula import Expr
from apps.calc.functions import Function
from apps.calc.result import PRACTICE
from apps.cards.worksheet import Worksheet
from apps.grid.models.instruments import EARTHED_FROM_KV
from apps.protection.common.autotransformers import OUTWARD
from apps.protection.common.overcurrent import DELTA
from apps.protection.common.switches import enable
from apps.protection.transformer import quantities as q
from apps.protection.transformer.infeed import Infeed
from apps.protection.transformer.models import TransformerInputs
from apps.protection.transformer.outward.earth import EarthStages
from apps.protection.transformer.outward.neighbours import Outside, Rank
from apps.protection.transformer.outward.probes import is_fed_behind
from apps.protection.transformer.sides import HV, MV


def _why_impossible(inputs: TransformerInputs, sheet: Worksheet) -> str:
    if not (sheet.read_choice(inputs.transformer, "hv_neutral_earthed") or inputs.is_auto):
        return "нейтраль ВН не заземлена"
    if HV.voltage_kv(inputs) < EARTHED_FROM_KV:
        return "сеть ВН работает без глухого заземления нейтрали"
    return "ТТ стороны ВН соединены в треугольник" if inputs.hv_ct_connection == DELTA else ""


def set_earth_stage(inputs: TransformerInputs, sheet: Worksheet, infeed: Infeed, step: Expr) -> None:
    blank, impossible = sheet.blank(), _why_impossible(inputs, sheet)
    is_fed = bool(infeed.found or inputs.fed_from_lv)
    why_not = impossible or ("" if is_fed else "за трансформатором нет источника")
    why_not = "у автотрансформатора ТЗНП направленная, в отдельном комплекте" if inputs.is_auto else why_not
    why = why_not or "источник за трансформатором питает КЗ на землю в сети ВН"
    if not enable(blank, "earth_hv", not why_not, why, PRACTICE):
        if is_fed and impossible.startswith("ТТ"):
            sheet.note.warn(f"ТЗНП нужна, но {impossible}: выполните её отдельно, на ТТ в нейтрали.")
        return
    if impossible:
        raise CalculationError(f"ТЗНП ВН не может работать: {impossible}. Снимите ручное значение.")
    outside = Outside(inputs, sheet, infeed.typed) if sheet.network else None
    stages = EarthStages(sheet, outside, sheet.fault(q.THROUGH[HV], q.ROLE))
    bounds = stages.bounds(infeed.typed, Rank.LAST)
    if outside:
        bounds.levels += stages.above(outside.earth_behind_own_windings(), "на стороне СН")
    else:
        blank.require(
            "earth_delay",
            "Известна выдержка ТНЗНП сети ВН",
            infeed.typed is not None,
            ref=PRACTICE,
            advice="Задайте выдержку резервных защит сети ВН в исходных данных.",
        )
        if inputs.transformer.mv_neutral_earthed or inputs.is_auto:
            sheet.note.warn("Без модели сети ТЗНП ВН не отстроена от КЗ на землю на стороне СН.")
    stages.set_last("earth_pickup_hv", "earth_delay_hv", bounds, step)


def require_directional_backup(inputs: TransformerInputs, sheet: Worksheet) -> None:
    """An autotransformer needs directional stages on each side that it feeds, and this cabinet has none."""
    for side in (HV, MV):
        if sheet.network and not is_fed_behind(side, inputs, sheet.network):
            sheet.note.remark(f"По модели сети автотрансформатор не питает КЗ на стороне {side.title}.")
            continue
        post = sheet.around.post(inputs.transformer, side.bus(inputs))
        phases = post.typed(Function.DISTANCE, Function.OVERCURRENT, faces_bus=True)
        is_typed = bool(phases and post.typed(Function.ZERO_SEQUENCE, faces_bus=True))
        sheet.blank().require(
            f"outward_{side.key}",
            f"Есть резервные защиты, направленные в сеть {side.title}",
            is_typed or bool(post.offering(OUTWARD, faces_bus=True)),
            ref=PRACTICE,
            advice="Создайте расчёт «Резервные защиты стороны автотрансформатора» или внесите "
            f"в присоединение обмотки {side.title} ступени от междуфазных КЗ и от КЗ на землю, "
            "направленные к шинам.",
        )
