"""The block's scheme and its reactances: as typed, from nameplates, or from the network model."""

from dataclasses import dataclass
from typing import TypeVar

from apps.calc.errors import CalculationError
from apps.calc.formula import SQRT3, Expr, as_expr, least, total
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE
from apps.cards.worksheet import Worksheet
from apps.faults.zones.zone import Connection
from apps.grid.models import Generator, Transformer
from apps.protection.generator import probes
from apps.protection.generator.ekra import quantities as eq
from apps.protection.generator.ekra.inputs import ENLARGED, SCHEMES, EkraInputs
from apps.protection.generator.machine import Machine
from apps.protection.generator.quantities import ROLE
from apps.protection.generator.site import Site, only_step_up

# The model counts EMFs, taps and resistances, so a right typed reactance may exceed its figure this much.
SAME_REACTANCE = 1.25
OTHER_SETS = "Сопротивление других генераторов, заменяющих систему"
Item = TypeVar("Item")


@dataclass(frozen=True)
class Reactances:
    """Primary ohms at the generator's voltage. Any but the base may be absent on an isolated machine."""

    is_isolated: bool
    is_enlarged: bool
    base: Expr
    transient: Expr | None
    synchronous: Expr | None
    transformer: Expr | None
    system: Expr | None
    external: Expr | None  # all that the generator swings against, the other generators of its bus included


def read_reactances(inputs: EkraInputs, sheet: Worksheet, machine: Machine) -> Reactances:
    note, generator, site = sheet.note, inputs.generator, machine.site

    def of_generator(stem: str, symbol: str, title: str) -> Expr | None:
        if getattr(inputs, f"{stem}_ohm") is not None:
            return sheet.read(inputs, f"{stem}_ohm")
        if getattr(generator, f"{stem}_pu") is None:
            return None
        return note.step(symbol, sheet.read(generator, f"{stem}_pu") * base, title, unit="Ом")

    with note.section("Сопротивления на генераторном напряжении"):
        is_isolated, is_enlarged = _scheme(inputs, sheet, site)
        base = note.step(
            "Z_баз",
            sheet.read(generator, "voltage_kv") ** 2 / machine.power_mva,
            "Базисное сопротивление",
            unit="Ом",
        )
        transient = of_generator("xd_transient", "X′_d", "Переходное сопротивление генератора")
        synchronous = of_generator("xd", "X_d", "Синхронное сопротивление генератора")
        # A transformer that only feeds an island's load does not stand between its sets.
        is_island = not site.ties if site and not site.is_isolated else inputs.is_island
        has_none = is_island and inputs.x_transformer_ohm is None
        transformer = None if has_none else _transformer_reactance(inputs, sheet, site)
        system = external = None
        if site and not site.is_isolated:
            transformer, system, external = _against_model(
                inputs, sheet, site, transformer or as_expr(0), base
            )
        elif inputs.is_island:
            transformer, system = as_expr(0), _typed_sets(inputs, sheet, base)
            external = system
        elif not is_isolated:
            if not (transformer and (inputs.transformer or inputs.x_system_ohm)):
                raise CalculationError(
                    "В модели сети генератор не связан с другими источниками. Очистите поле «Схема блока» "
                    "или задайте сопротивления трансформатора и системы."
                )
            system = _system_reactance(inputs, sheet, inputs.transformer)
            external = transformer + system
    return Reactances(is_isolated, is_enlarged, base, transient, synchronous, transformer, system, external)


def _scheme(inputs: EkraInputs, sheet: Worksheet, site: Site | None) -> tuple[bool, bool]:
    """Whether it is isolated, and whether enlarged. A typed scheme may only add to the model."""
    typed = sheet.read_choice(inputs, "scheme") if inputs.scheme else ""
    if site is None:
        return inputs.is_isolated, typed == ENLARGED
    assert sheet.network
    name = sheet.network.network.element_name
    ties, others = (
        ", ".join(f"«{name(each.element)}»" for each in group) or "нет"
        for group in (site.ties, site.neighbours)
    )
    found = f"связи с другими источниками: {ties}; другие генераторы на тех же шинах: {others}"
    sheet.note.remark(f"По модели сети {found}.")
    is_enlarged = bool(site.neighbours and site.ties)
    if typed:
        hides = (inputs.is_isolated and not site.is_isolated) or (inputs.is_island and bool(site.ties))
        agrees = typed == ENLARGED if is_enlarged else not hides
        sheet.blank().require(
            "register_scheme",
            "Схема блока совпадает с моделью сети",
            agrees,
            ref=PRACTICE,
            advice=f"Задано «{SCHEMES[typed]}», а в модели {found}. Принята модель; очистите поле.",
        )
    return site.is_isolated and (inputs.is_isolated or not typed), is_enlarged or typed == ENLARGED


def _registered(sheet: Worksheet, connection: Connection, kind: type[Item]) -> Item:
    assert sheet.network
    item = sheet.network.switchgear.items([connection.element]).get(connection.element)
    if not isinstance(item, kind):
        name = sheet.network.network.element_name(connection.element)
        raise CalculationError(f"Привяжите элемент модели «{name}» к реестру: нужны его паспортные данные.")
    return item


def _parallel(reactances: list[Expr]) -> Expr:
    return 1 / total(1 / each for each in reactances) if reactances[1:] else reactances[0]


def _transformer_reactance(inputs: EkraInputs, sheet: Worksheet, site: Site | None) -> Expr | None:
    """None where the generator reaches a source past its step-up transformers."""
    if inputs.x_transformer_ohm is not None:
        return sheet.read(inputs, "x_transformer_ohm")
    if site is None:
        items = [inputs.transformer] if inputs.transformer and inputs.transformer.uk_percent else []
    elif all(each in site.step_ups for each in site.ties):
        items = [_registered(sheet, each, Transformer) for each in site.ties or site.step_ups]
    else:
        items = []
    reactances = []
    for number, item in enumerate(items, 1):
        index = f"т{number}" if items[1:] else ""
        uk, low = sheet.read(item, "uk_percent", index), sheet.read(item, "u_lv_kv", index)
        reactances.append(uk / 100 * low**2 / sheet.read(item, "power_mva", index or "т"))
    if not reactances:
        return None
    return sheet.note.step(
        "X_т", _parallel(reactances), "Сопротивление трансформатора", unit="Ом", ref=PRACTICE
    )


def _typed_sets(inputs: EkraInputs, sheet: Worksheet, base: Expr) -> Expr:
    if inputs.x_system_ohm is not None:
        return sheet.read(inputs, "x_system_ohm")
    one = sheet.read(inputs.generator, "xd_subtransient_pu") * base
    return sheet.note.step("X_с", one / sheet.read(inputs, "other_sets"), OTHER_SETS, unit="Ом", ref=PRACTICE)


def _system_reactance(inputs: EkraInputs, sheet: Worksheet, transformer: Transformer) -> Expr:
    if inputs.x_system_ohm is not None:
        return sheet.read(inputs, "x_system_ohm")
    high, low = (sheet.read(transformer, name) for name in ("u_hv_kv", "u_lv_kv"))
    reactance = 1000 * high / (SQRT3 * sheet.fault(eq.SYSTEM_CURRENT, ROLE)) * (low / high) ** 2
    return sheet.note.step("X_с", reactance, "Сопротивление системы", unit="Ом", ref=PRACTICE)


def _against_model(
    inputs: EkraInputs, sheet: Worksheet, site: Site, transformer: Expr, base: Expr
) -> tuple[Expr, Expr, Expr]:
    """Xт, Xс, and the reactance that (29) takes."""
    assert sheet.network
    note, step_up = sheet.note, only_step_up(site, sheet.network)
    has_current = sheet.data.fault_value(eq.SYSTEM_CURRENT, ROLE) is not None
    is_typed = has_current or inputs.x_system_ohm is not None or inputs.x_transformer_ohm is not None
    if inputs.x_system_ohm is not None:
        system = sheet.read(inputs, "x_system_ohm")
    elif not (site.ties or has_current):
        others = [_subtransient(sheet, each, f"г{n}") for n, each in enumerate(site.neighbours, 2)]
        if inputs.other_sets:  # more of them than the model has
            one = sheet.read(inputs.generator, "xd_subtransient_pu") * base
            others = [least([_parallel(others), one / sheet.read(inputs, "other_sets")])]
        system, is_typed = note.step("X_с", _parallel(others), OTHER_SETS, unit="Ом", ref=PRACTICE), False
    elif step_up or (has_current and site.step_ups):
        item = _registered(sheet, step_up or site.step_ups[0], Transformer)
        system = _system_reactance(inputs, sheet, item)
    else:
        whole = _modelled(inputs, sheet, site)
        transformer = least([transformer, whole])
        system = note.step("X_с", whole - transformer, "Сопротивление системы", unit="Ом", ref=PRACTICE)
        is_typed = False
    outer = transformer + system
    if is_typed:
        whole = _modelled(inputs, sheet, site)
        sheet.blank().require(
            "register_reactance",
            "Заданные сопротивления связи с системой не больше, чем в модели сети",
            outer.value <= SAME_REACTANCE * whole.value,
            ref=PRACTICE,
            advice=f"Xт + Xс = {format_quantity(round(outer.value, 3), 'Ом')}, а по модели "
            f"{format_quantity(round(whole.value, 3), 'Ом')}; в (29) принято меньшее. Очистите эти поля.",
        )
        outer = least([outer, whole])
    if not (site.ties and site.neighbours):
        return transformer, system, outer
    others = [_subtransient(sheet, each, f"г{n}") for n, each in enumerate(site.neighbours, 2)]
    external = note.step(
        "X_вн",
        _parallel([outer, *others]),
        "Сопротивление системы и других генераторов на тех же шинах",
        unit="Ом",
        ref="(29)",
        departure="В (29) учтена только система; генераторы тех же шин включены параллельно ей.",
    )
    return transformer, system, external


def _modelled(inputs: EkraInputs, sheet: Worksheet, site: Site) -> Expr:
    current = sheet.measure(
        probes.from_outside(site),
        "outside_max_a",
        "Наибольший ток трёхфазного КЗ на шинах генератора от внешних источников",
        symbol="I_к.вн",
        unit="А",
        owner="Терминал генератора",
    )
    reactance = 1000 * sheet.read(inputs.generator, "voltage_kv") / (SQRT3 * current)
    return sheet.note.step(
        "X_сети", reactance, "Сопротивление сети на шинах генератора", unit="Ом", ref=PRACTICE
    )


def _subtransient(sheet: Worksheet, neighbour: Connection, index: str) -> Expr:
    item = _registered(sheet, neighbour, Generator)
    x, voltage, cos_phi, power = (
        sheet.read(item, name, index) for name in ("xd_subtransient_pu", "voltage_kv", "cos_phi", "power_mw")
    )
    title = f"Сверхпереходное сопротивление генератора «{item.name}»"
    return sheet.note.step(f"X″_d.{index}", x * voltage**2 * cos_phi / power, title, unit="Ом")
