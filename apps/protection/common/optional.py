"""Fault quantities that refine a required one, and that the engineer need not type."""

from apps.calc.declarations import FaultQuantity
from apps.calc.formula import Expr
from apps.calc.note import indexed
from apps.cards.worksheet import Worksheet
from apps.protection.common.probes import one_sided


def is_modelled(sheet: Worksheet, quantity: FaultQuantity) -> bool:
    return bool(sheet.network) and all(
        sheet.data.fault_value(quantity, role) is None for role in sheet.devices
    )


def beside(sheet: Worksheet, required: FaultQuantity, quantity: FaultQuantity, role: str) -> Expr | None:
    """As typed or modelled. A model that the engineer has overruled for `required` is not asked."""
    is_typed = sheet.data.fault_value(quantity, role) is not None
    is_asked = sheet.data.fault_value(required, role) is None and sheet.has_fault(quantity, role)
    return sheet.fault(quantity, role) if is_typed or is_asked else None


def when_one_sided(sheet: Worksheet, quantity: FaultQuantity, role: str) -> Expr | None:
    """A quantity that comes from the model, found again with the line's other ends open."""
    if not (sheet.network and quantity.probe) or sheet.data.fault_value(quantity, role) is not None:
        return None
    queries = one_sided(quantity.probe(sheet.data.inputs, role, sheet.network))
    if not any(finding.extreme for finding in sheet.network.find(queries)):
        return None  # an end with no supply tests no line
    return sheet.measure(
        queries,
        f"fault:{role}:{quantity.key}_one_sided",
        f"{quantity.title} при питании с одного конца",
        symbol=indexed(quantity.symbol, f"оп.{role}"),
        unit=quantity.unit,
        owner=sheet.devices[role].title,
    )
