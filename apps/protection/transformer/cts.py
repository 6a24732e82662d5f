"""Each side's CT, for the check that every card gets."""

from functools import partial

from apps.calc.formula import Expr, greatest
from apps.cards.cts.circuits import CtCircuit, Loop
from apps.cards.cts.faults import AT_CT, on_both_sides
from apps.cards.worksheet import Worksheet
from apps.faults.errors import MissingData
from apps.faults.fault import EARTH_KINDS, AtNode
from apps.faults.search.queries import Measure, Sense
from apps.grid.models.instruments import EARTHED_FROM_KV
from apps.protection.common.overcurrent import DELTA
from apps.protection.common.probes import Spot, at_spots
from apps.protection.transformer import quantities as q
from apps.protection.transformer.models import TransformerInputs
from apps.protection.transformer.outward.probes import is_answered
from apps.protection.transformer.probes import relay
from apps.protection.transformer.sides import HV, Side


def _through(inputs: TransformerInputs, sheet: Worksheet, side: Side) -> Expr:
    """An earth fault outside may load one phase's CT more than a three-phase one does."""
    through, network, bus = sheet.fault(q.THROUGH[side], q.ROLE), sheet.network, side.bus(inputs)
    earthed = [each for each in inputs.sides if each.voltage_kv(inputs) >= EARTHED_FROM_KV]
    if not (network and bus and earthed and (inputs.is_auto or inputs.transformer.hv_neutral_earthed)):
        return through
    spots = [Spot(AtNode(relay(each, inputs, network).node)) for each in earthed]
    queries = at_spots(Measure.I_PHASE, Sense.MAX, relay(side, inputs, network), spots, EARTH_KINDS)
    try:
        if not is_answered(network, queries):
            return through
    except MissingData:
        sheet.note.warn(f"ТТ стороны {side.title} не проверен при внешнем КЗ на землю: в модели нет данных.")
        return through
    found = sheet.measure(
        queries,
        f"ct_through_{side.key}",
        f"Наибольший фазный ток через ТТ стороны {side.title} при внешнем КЗ на землю",
        symbol=f"I_скв.зем.{side.title}",
        unit="А",
        owner=sheet.devices[q.ROLE].title,
    )
    return greatest([through, found])


def _greatest(inputs: TransformerInputs, sheet: Worksheet, side: Side) -> Expr:
    """With typed currents a lower side is known only by its through fault."""
    through, network, bus = sheet.fault(q.THROUGH[side], q.ROLE), sheet.network, side.bus(inputs)
    if side == HV:
        return greatest([through, sheet.fault(AT_CT, q.ROLE)])
    if not (network and bus):
        return through
    found = sheet.measure(
        on_both_sides(network, network.relay(inputs.transformer, bus)),
        f"ct_greatest_{side.key}",
        f"Наибольший фазный ток через ТТ стороны {side.title} при любом КЗ",
        symbol=f"I_ТТ.макс.{side.title}",
        unit="А",
        owner=sheet.devices[q.ROLE].title,
    )
    return greatest([through, found])


def declare_ct(inputs: TransformerInputs, sheet: Worksheet, side: Side, load: Expr) -> None:
    if side == HV and inputs.hv_ct_connection == DELTA:
        loop = Loop.DELTA
    else:
        loop = Loop.WITH_RETURN if side.voltage_kv(inputs) >= EARTHED_FROM_KV else Loop.THREE_PHASE
    circuit = CtCircuit(
        side.ct(inputs),
        side.key,
        f"стороны {side.title}",
        side.title,
        load=lambda: load,
        through=partial(_through, inputs, sheet, side),
        greatest=partial(_greatest, inputs, sheet, side),
        loop=loop,
        side="" if side == HV else side.key,
    )
    sheet.cts[q.ROLE].append(circuit)
