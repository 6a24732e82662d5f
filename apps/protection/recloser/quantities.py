"""A recloser's own coefficients, and the fault quantities of a back-feed."""

from typing import Any

from apps.calc.declarations import Coefficient, FaultQuantity, ZoneFault, always, never
from apps.calc.result import PRACTICE
from apps.protection.common.distribution import probes as of_line
from apps.protection.common.distribution.graded import Rules
from apps.protection.common.distribution.quantities import CURRENT_A, RESET, SHARE, LeastFaults
from apps.protection.common.limits import MARGIN
from apps.protection.recloser import probes

IN_PRIMARY = ("Токи и напряжения", "в первичных величинах")  # printed on the blank
LOAD_MARGIN = Coefficient("load_margin", "k_н", "Коэффициент надёжности МТЗ", 1.1, "(5.1)", MARGIN)
RESET_RATIO = Coefficient("reset_ratio", "k_в", "Коэффициент возврата МТЗ", 0.94, "(5.1)", RESET)
COORDINATION = Coefficient(
    "coordination", "k_н.с", "Коэффициент надёжности согласования", 1.1, "(5.2)", MARGIN, (1.1, 1.4)
)
OVERCURRENT = (LOAD_MARGIN, RESET_RATIO, COORDINATION)
RULES = Rules(*OVERCURRENT, "(5.1)", "(5.2)", "(5.4)", "(5.3)")

START_SHARE = Coefficient(
    "start_share", "k_U", "Уставка пуска по напряжению, доля номинального", 0.7, PRACTICE, SHARE, (0.5, 0.7)
)
NEGATIVE_SHARE = Coefficient(
    "negative_share",
    "k_U2",
    "Уставка пуска по U2, доля номинального фазного",
    0.06,
    PRACTICE,
    SHARE,
    (0.06, 0.1),
)

_RESIDUAL = "Междуфазное, при трёхфазном КЗ; наибольшее из обоих направлений. Нужно для пуска по напряжению."
RESIDUAL_MAX = FaultQuantity(
    "residual_max_kv",
    "U_ост.макс",
    "Наибольшее напряжение у реклоузера при КЗ в конце участка",
    "кВ",
    (0.001, 45),
    _RESIDUAL,
    lambda inputs: inputs.voltage_start,
    probes.residual_max,
)
RESERVE_RESIDUAL_MAX = FaultQuantity(
    "reserve_residual_max_kv",
    "U_ост.рез",
    "Наибольшее напряжение у реклоузера при КЗ в зоне резервирования",
    "кВ",
    (0.001, 45),
    _RESIDUAL,
    never,
    probes.reserve_residual_max,
)


def _back_fed(looks: probes.Looks, *, reverse: bool) -> tuple[FaultQuantity, LeastFaults]:
    """The greatest current right at the recloser, and the least ones."""
    prefix, index, words = ("reverse_", ".обр", ", обратное направление") if reverse else ("", "", "")
    hint = "При обратном питании." if reverse else "При включённом реклоузере, в прямом направлении."
    needed = (lambda inputs: bool(inputs.reverse)) if reverse else always

    def quantity(
        key: str, symbol: str, title: str, ask: Any, required: Any = never, **more: Any
    ) -> FaultQuantity:
        asked = probes.probe(looks, ask)
        return FaultQuantity(
            prefix + key, symbol + index, title + words, "А", CURRENT_A, hint, required, asked, **more
        )

    least, zone = "Наименьший ток трёхфазного КЗ", ZoneFault.REVERSE_LEAST if reverse else ZoneFault.LEAST
    greatest, place = (
        "Наибольший ток трёхфазного КЗ у реклоузера",
        ZoneFault.BEHIND if reverse else ZoneFault.NEAR,
    )
    near = quantity("near_max_a", "I_к.нач.макс", greatest, probes.near_max, needed, in_zone=place)
    return near, LeastFaults(
        quantity(
            "far_min_a", "I_к.кон.мин", f"{least} в конце участка", probes.far_min, needed, in_zone=zone
        ),
        quantity("reserve_min_a", "I_к.рез.мин", f"{least} в конце следующего участка", probes.reserve_min),
        quantity("behind_min_a", "I_к.тр.мин", f"{least} за трансформатором", of_line.behind_transformers),
        quantity(
            "behind_earth_min_a",
            "I_к.тр.(1)",
            "Наименьший ток в защите при однофазном КЗ за трансформатором",
            of_line.earthed_behind,
        ),
    )


REVERSE_NEAR_MAX, REVERSE = _back_fed(probes.reverse_looks, reverse=True)
TIE_NEAR_MAX, TIE = _back_fed(probes.forward_looks, reverse=False)
TIE_BEHIND_MAX, TIE_REVERSE_BEHIND_MAX = (
    FaultQuantity(
        f"{prefix}behind_max_a",
        f"I_к.тр.макс{index}",
        f"Наибольший ток трёхфазного КЗ за трансформатором{words}",
        "А",
        (0, CURRENT_A[1]),
        "Для отстройки ступени другого направления; 0, если трансформаторов нет. По модели сети не нужен.",
        never,
    )
    for prefix, index, words in (("", "", ""), ("reverse_", ".обр", ", обратное направление"))
)
