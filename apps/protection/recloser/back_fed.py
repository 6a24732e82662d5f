"""The МТЗ of a section that gets its supply through a tie: a recloser's reverse one, and the tie's two."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from apps.calc.blank import Blank
from apps.calc.declarations import FaultQuantity
from apps.calc.errors import CalculationError
from apps.calc.formula import Expr
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common.below import Ahead
from apps.protection.common.distribution import quantities as shared
from apps.protection.common.distribution.graded import REVERSE_ROWS, REVERSE_WORDS, GradedStage
from apps.protection.common.distribution.healthy_phase import healthy_phase_conditions
from apps.protection.common.distribution.inputs import BY_DIRECTION, BY_GROUP
from apps.protection.common.distribution.line import LineProtection, start_conditions
from apps.protection.common.distribution.reaches import reaches_of
from apps.protection.common.distribution.transferred import check_carried
from apps.protection.common.offers import REVERSE
from apps.protection.common.overcurrent import two_phase_current
from apps.protection.common.rings import stand_at
from apps.protection.common.switches import has_rows
from apps.protection.common.working_current import with_loads
from apps.protection.recloser import probes
from apps.protection.recloser import quantities as q
from apps.protection.recloser.models import RecloserInputs

OPTIONS = {"": "не предусмотрены", BY_DIRECTION: "по направлению мощности", BY_GROUP: "вторая группа уставок"}


class _ReverseBlank(Blank):
    """Tells the checks of the reverse direction from the same ones of the forward."""

    def check(self, key: str, name: str, *rest: Any, **details: Any) -> bool:
        return super().check(REVERSE_ROWS + key, f"{name} ({REVERSE_WORDS})", *rest, **details)

    def require(self, key: str, name: str, *rest: Any, **details: Any) -> None:
        super().require(REVERSE_ROWS + key, f"{name} ({REVERSE_WORDS})", *rest, **details)


class _ReverseSheet(Worksheet):
    """The same note and the same terminal."""

    def __init__(self, sheet: Worksheet) -> None:
        vars(self).update(vars(sheet))

    def blank(self, *roles: str) -> Blank:
        return _ReverseBlank(self.note, list(self.devices.values()))


def graded_stage(inputs: Any, sheet: Worksheet, looks: probes.Looks, near: FaultQuantity) -> GradedStage:
    ahead, is_reverse = None, near is q.REVERSE_NEAR_MAX
    if network := sheet.network:
        found = looks(inputs, network)
        zones = [sheet.around.zone(network, start, into_bus=into, tie=tie) for start, into, tie in found]
        ahead = Ahead(
            zones[0].start, zones, stand=stand_at(network.switchgear.scheme, zones[0].start, is_reverse)
        )
    return GradedStage(inputs, sheet, q.RULES, sheet.fault(near, shared.ROLE), ahead, reverse=is_reverse)


def set_stage(
    graded: GradedStage,
    load: Expr,
    faults: shared.LeastFaults,
    *,
    voltage_start: bool = False,
    also: Callable[[], Sequence[Condition]] = list,
) -> None:
    sheet = graded.sheet
    with graded.section("Максимальная токовая защита"):
        starts = start_conditions(graded, graded.ahead.zones if graded.ahead else [])
        reaches = list(reaches_of(graded.inputs, graded, faults))
        graded.set("МТЗ", load, reaches, voltage_start=voltage_start, also=[*starts, *also()])
    check_carried(graded)
    least = two_phase_current(sheet.fault(faults.far, shared.ROLE))
    graded.conclude(
        graded.through, load, [("К(3) макс. в начале", graded.through), ("К(2) мин. в конце", least)]
    )


def set_reverse_stage(
    inputs: Any,
    whole: Worksheet,
    also: Callable[[Worksheet, Expr], Sequence[Condition]],
    voltage_start: bool = False,
) -> GradedStage:
    """Call once the forward stages are concluded. What it publishes goes under `offers[REVERSE]`.

    `also` gives more conditions of its pickup, from the working current.
    """
    sheet, note = _ReverseSheet(whole), whole.note
    with note.section("Обратное направление"):
        load = _load(inputs, sheet)
    forward, plots, note.offers = note.offers, len(note.plots), {}
    graded = graded_stage(inputs, sheet, probes.reverse_looks, q.REVERSE_NEAR_MAX)
    set_stage(graded, load, q.REVERSE, voltage_start=voltage_start, also=partial(also, sheet, load))
    note.plots[plots:] = [
        replace(p, key=REVERSE_ROWS + p.key, title=graded.titled(p.title)) for p in note.plots[plots:]
    ]
    note.offers = forward | {REVERSE: note.offers}
    return graded


def set_reverse(
    inputs: RecloserInputs, sheet: Worksheet, line: LineProtection, voltage_start: bool
) -> GradedStage | None:
    blank = sheet.blank()
    if not has_rows(blank, "reverse", wanted=inputs.reverse):
        return None
    with sheet.note.section("Обратное направление" if inputs.reverse else ""):
        blank.follow("reverse", OPTIONS[inputs.reverse], "задано в исходных данных")
        if not inputs.reverse:
            return None
        sheet.devices[shared.ROLE].facts.append(("Прямое направление", f"в линию «{inputs.line}»"))
        _report_limits(inputs, sheet, line)

    def healthy_phase(own: Worksheet, load: Expr) -> list[Condition]:
        if inputs.reverse != BY_DIRECTION:
            return []
        lasting = load if line.supplies.is_lasting else None
        return healthy_phase_conditions(own, line.zones[:1], shared.BEHIND_MAX, line.near_max, lasting)

    return set_reverse_stage(inputs, sheet, healthy_phase, voltage_start)


def _load(inputs: Any, sheet: Worksheet) -> Expr:
    stated = sheet.read(inputs, "reverse_load_a") if inputs.reverse_load_a else None
    if load := with_loads(sheet, inputs.subject, inputs.bus, stated, index="обр", into_bus=True):
        place = inputs.subject, inputs.bus
        sheet.loads[place] = max(sheet.loads[place], load, key=lambda each: each.value)  # for its CTs
        return load
    raise CalculationError(
        "Задайте рабочий ток при обратном питании: по нагрузкам в реестре найти его не удалось."
    )


def _report_limits(inputs: RecloserInputs, sheet: Worksheet, line: LineProtection) -> None:
    blank = sheet.blank()
    if inputs.reverse == BY_GROUP:
        sheet.note.warn(
            "Вторую группу уставок вводят до подачи обратного питания и выводят после возврата к нормальной "
            "схеме: по телеуправлению или автоматикой устройства. Само переключение не проверено."
        )
        advice = "Питание есть с обеих сторон одновременно: выберите уставки по направлению мощности."
        name = "Группы уставок сменяются вместе со стороной питания"
        blank.require("reverse_group", name, not line.supplies.is_lasting, ref=PRACTICE, advice=advice)
    if inputs.earth_sensor:
        text = "При обратном питании через защиту от ОЗЗ идёт ёмкостный ток другой части сети"
        sheet.note.warn(f"{text}. Для этой схемы её уставка не проверена.")
        if blank.fixed("earth_action") == "на отключение":
            advice = f"{text}, и она может отключить исправный участок. Переведите её на сигнал."
            name = "Защита от ОЗЗ проверена при обратном питании"
            blank.require("reverse_earth", name, False, ref=PRACTICE, advice=advice, row="earth_pickup")
