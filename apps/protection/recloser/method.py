from functools import partial
from pathlib import Path

from apps.calc.declarations import Coefficient
from apps.calc.menu import load_menu
from apps.calc.result import PRACTICE
from apps.cards.methods import Method, Role, declared, register
from apps.cards.models import Card, Stage
from apps.cards.worksheet import Worksheet
from apps.protection.common.distribution import automation
from apps.protection.common.distribution import quantities as shared
from apps.protection.common.distribution.earth_fault import set_earth_fault
from apps.protection.common.distribution.line import LineProtection
from apps.protection.common.distribution.transferred import check_line
from apps.protection.common.offers import OVERCURRENT, TIE_METHOD
from apps.protection.common.protection_below import STANDARD
from apps.protection.common.switches import enable
from apps.protection.recloser import proposal, tie
from apps.protection.recloser import quantities as q
from apps.protection.recloser.back_fed import set_reverse
from apps.protection.recloser.models import RecloserInputs, TieInputs
from apps.protection.recloser.network_transfer import set_split
from apps.protection.recloser.voltage_start import set_voltage_start

MENU, TIE_MENU = (
    load_menu(Path(__file__).parent / "menus" / f"{key}.yaml") for key in ("recloser", "tie-recloser")
)


def calculate(inputs: RecloserInputs, sheet: Worksheet) -> None:
    sheet.devices[shared.ROLE].facts.append(q.IN_PRIMARY)
    distribution = sheet.read(inputs, "distribution") if inputs.distribution else None
    back_fed = sheet.fault(q.REVERSE_NEAR_MAX, shared.ROLE) if inputs.reverse else None
    line, blank = LineProtection(inputs, sheet, q.RULES, distribution, back_fed), sheet.blank()
    _expect_one_card(inputs, sheet)
    line.set_cutoff(inputs.cutoff)
    by_voltage = set_voltage_start(inputs, sheet, line)
    line.set_overcurrent(by_voltage)
    line.conclude()
    stages = [(line.graded, line.far_min)]
    if reverse := set_reverse(inputs, sheet, line, by_voltage):
        stages.append((reverse, sheet.fault(q.REVERSE.far, shared.ROLE)))
    check_line(inputs, line.graded, reverse.load if reverse else None)
    earth_delay = set_earth_fault(inputs, sheet, line)
    automation.set_reclosing(inputs, sheet, line, earth_delay, reverse)
    set_split(inputs, sheet, stages)
    with sheet.note.section("Автоматическое включение резерва"):
        if enable(blank, "loss", inputs.transfer):
            graded = line.graded
            rated = automation.rated_volts(sheet, graded.voltage)
            automation.set_supply_loss(
                inputs, sheet, rated, protection=partial(graded.sag_time, line.far_min), step=graded.step
            )
            blank.choose("presence_pickup", at_most=[automation.healthy_voltage_condition(sheet, rated)])


def _expect_one_card(inputs: RecloserInputs, sheet: Worksheet) -> None:
    """Two calculations, one for each line at the pole, would give the terminal two blanks that disagree."""
    posts = (post for post in sheet.around.posts_on(inputs.bus) if post.item != inputs.line)
    cards = Card.objects.filter(
        terminal=inputs.terminal,
        revision__calculation__in=[c.calculation for post in posts for c in post.cards],
    )
    if (
        other := cards.exclude(revision__status=Stage.SUPERSEDED)
        .order_by("revision__calculation__title")
        .first()
    ):
        advice = (
            f"Его уставки задаёт и расчёт {other.revision.calculation}, для другой линии. Оставьте расчёт "
            "прямого направления и выберите в нём уставки обратного."
        )
        with sheet.note.section("Обратное направление"):
            sheet.blank().require(
                "one_card",
                "Оба направления реклоузера заданы в одном бланке",
                False,
                ref=PRACTICE,
                advice=advice,
            )


register(
    Method(
        key="recloser",
        title="Защиты и автоматика реклоузера",
        short_title="Реклоузер",
        version=5,
        source=STANDARD,
        inputs=RecloserInputs,
        roles=(Role(shared.ROLE, "Реклоузер", "terminal", (MENU,), reverse_field="reverse"),),
        calculate=calculate,
        propose=proposal.recloser,
        asks=("self_start",),
        coefficients=(
            *declared(q, Coefficient),
            *shared.GRADING,
            *shared.CUTOFF,
            shared.HEALTHY_PHASE_MARGIN,
            *shared.EARTH_FAULT,
            *shared.RECLOSING,
            *shared.RECLOSING_CHECK,
            *shared.SUPPLY_LOSS,
            *shared.HEALTHY_VOLTAGE,
        ),
        faults=(*shared.LINE_FAULTS, q.REVERSE_NEAR_MAX, *q.REVERSE, q.RESIDUAL_MAX, q.RESERVE_RESIDUAL_MAX),
        offers=(OVERCURRENT,),
    )
)
register(
    Method(
        key=TIE_METHOD,
        title="Защита и автоматика пункта сетевого АВР",
        short_title="Пункт АВР",
        version=3,
        source=STANDARD,
        inputs=TieInputs,
        roles=(
            Role(shared.ROLE, "Реклоузер", "terminal", (TIE_MENU,), reverse_field="coupler"),
        ),  # always two-way
        calculate=tie.calculate,
        propose=proposal.tie,
        asks=("self_start",),
        coefficients=(
            *q.OVERCURRENT,
            *shared.GRADING,
            shared.HEALTHY_PHASE_MARGIN,
            *shared.SUPPLY_LOSS,
            *shared.HEALTHY_VOLTAGE,
        ),
        faults=(
            q.TIE_NEAR_MAX,
            *q.TIE,
            q.TIE_BEHIND_MAX,
            q.REVERSE_NEAR_MAX,
            *q.REVERSE,
            q.TIE_REVERSE_BEHIND_MAX,
        ),
        offers=(OVERCURRENT,),
    )
)
