"""The sensitivity of zone I. Section 4.7.2 asks for it, but its condition is lost: these are practice."""

from apps.calc.declarations import Coefficient
from apps.calc.numbers import format_number
from apps.calc.result import PRACTICE
from apps.cards.worksheet import Worksheet
from apps.protection.common.limits import SENSITIVITY
from apps.protection.common.overcurrent import check_sensitivity
from apps.protection.line_backup import quantities as q
from apps.protection.line_backup.distance import Distance
from apps.protection.line_backup.models import LineBackupInputs

ACCURATE_SHARE = Coefficient(
    "accurate_share",
    "k_тр",
    "Ток точной работы реле сопротивления в долях номинального тока ТТ",
    0.1,
    PRACTICE,
    (0.01, 1),
    (0.05, 0.2),
)
ACCURATE_SENSITIVITY = Coefficient(
    "accurate_sensitivity",
    "k_ч.треб.тр",
    "Требуемая чувствительность по току точной работы",
    1.3,
    PRACTICE,
    SENSITIVITY,
)


def check_first_zone(inputs: LineBackupInputs, sheet: Worksheet, distance: Distance) -> None:
    """The current at the line's end stands for that at the zone's, which is greater."""
    zone, note, ct = distance.by_number[1], sheet.note, inputs.terminal.wired_ct
    assert ct
    if not zone.is_on:
        return
    with note.section("Дистанционная защита: чувствительность I ступени"):
        share = 100 * zone.pickup / distance.impedance
        share = note.step("l_I", share, "Охват линии при металлическом КЗ", unit="%", ref=PRACTICE)
        note.verdict(f"I ступень ДЗ охватывает около {format_number(round(share.value))} % линии.")
        accurate = sheet.coefficient(ACCURATE_SHARE) * sheet.read(ct, "primary_a", q.ROLE)
        check_sensitivity(
            sheet.blank(),
            "zone_1_sensitivity",
            "Чувствительность I ступени ДЗ по току точной работы",
            current=distance.least_current,
            pickup=note.step("I_т.р", accurate, "Ток точной работы", unit="А", ref=PRACTICE),
            required=sheet.coefficient(ACCURATE_SENSITIVITY),
            row="x_1",
            advice="При таком токе зона сокращается. Примените ТТ с меньшим коэффициентом трансформации.",
        )
