"""УРОВ, the same in both cabinets: section 4.2.4."""

from apps.calc.declarations import Coefficient, FaultQuantity, never
from apps.calc.result import PRACTICE
from apps.cards.worksheet import Worksheet
from apps.protection.common import breaker_failure
from apps.protection.line_backup import probes
from apps.protection.line_backup.grading import switch_on
from apps.protection.line_backup.models import ASSUMED_OPENING_S, LineEndInputs
from apps.protection.line_backup.quantities import CURRENT_A, ROLE

REF = "п. 4.2.4"
SHARE = Coefficient(
    "failure_share", "k_УРОВ", "Ток УРОВ в долях номинального тока ТТ", 0.1, PRACTICE, (0.01, 1), (0.05, 0.1)
)
RESET = Coefficient(
    "failure_reset_s", "t_возв", "Время возврата реле тока УРОВ", 0.03, PRACTICE, (0, 1), (0.02, 0.06), "с"
)
TIMER_ERROR = Coefficient(
    "timer_error_s", "t_погр", "Погрешность таймера УРОВ", 0.025, PRACTICE, (0, 1), (0.005, 0.05), "с"
)
MARGIN = Coefficient("failure_margin_s", "t_зап.УРОВ", "Время запаса УРОВ", 0.1, PRACTICE, (0, 1), unit="с")
RECOMMENDED = Coefficient(
    "failure_delay_s", "t_УРОВ.рек", "Рекомендуемое время УРОВ", 0.3, REF, (0.05, 1), (0.2, 0.3), "с"
)
SENSITIVITY = Coefficient(
    "failure_sensitivity",
    "k_ч.треб.УРОВ",
    "Требуемая чувствительность реле тока УРОВ",
    1.5,
    PRACTICE,
    (1, 10),
)
LEAST_CURRENT = FaultQuantity(
    "far_current_min_a",
    "I_к.мин",
    "Наименьший фазный ток при любом КЗ в конце линии",
    "А",
    CURRENT_A,
    "Необязательно: для проверки реле тока УРОВ.",
    required=never,
    probe=probes.far_min,
)


def set_breaker_failure(inputs: LineEndInputs, sheet: Worksheet) -> None:
    blank, k, ct = sheet.blank(), sheet.coefficient, inputs.terminal.wired_ct
    assert ct
    switch_on(blank, "failure")
    rated = sheet.read(ct, "primary_a", ROLE)
    pickup = breaker_failure.set_current(blank, "failure_current", share=k(SHARE), rated=rated, ref=REF)
    breaker_failure.check_sensitivity(
        sheet,
        ROLE,
        least_current=LEAST_CURRENT,
        pickup=pickup,
        required=SENSITIVITY,
        row="failure_current",
        advice="Уменьшите ток срабатывания УРОВ.",
    )
    breaker_failure.set_delay(
        blank,
        "failure_delay",
        opening=sheet.breaker_time(ROLE, "opening_s", ASSUMED_OPENING_S),
        reset=k(RESET),
        timer_error=k(TIMER_ERROR),
        margin=k(MARGIN),
        ref=REF,
        recommended=k(RECOMMENDED),
    )
