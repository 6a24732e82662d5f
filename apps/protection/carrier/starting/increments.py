"""The elements that start on a step in the currents, DI1 and DI2."""

from apps.calc.formula import Expr, greatest
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.protection.carrier import coefficients as k
from apps.protection.carrier import quantities as q
from apps.protection.carrier.starting.shared import USE_LOAD, ends_factor, remedy
from apps.protection.carrier.study import Study


def set_increments(s: Study) -> None:
    with s.note.section("Пусковые органы по приращению токов"):
        margin, ratio = s.k(k.DI_MARGIN), s.k(k.DI1_RATIO)
        # An external fault's current divides between the other ends, whose blocking elements must see it.
        factors = {
            role: ends_factor(s, q.I2_FACTOR, role, "(6-9), п. 8.1.2")
            for role in s.roles
            if s.inputs.is_multi_ended
        }

        def divided(block: Expr) -> list[Condition]:
            title = "согласование при делении тока между концами"
            return (
                [Condition(title, greatest(factors.values()) * margin * block, PRACTICE)] if factors else []
            )

        share = s.k(k.DI_SHARE) * s.all.accepted("i2_block")
        block2 = s.all.choose("di2_block", prefer=s.condition("доля I2бл", share, "(6-17), (7-15), (8-13)"))
        above = s.condition("согласование с DI2бл", margin * block2, "(6-18), (7-16), (8-14)")
        trip2 = s.all.choose(
            "di2_trip", at_least=[above, *divided(block2), *s.floors["di2_trip"]], advice=remedy(s)
        )
        block1 = s.all.choose(
            "di1_block",
            at_least=s.floors["di1_block"],
            prefer=s.condition("кратность DI2бл", ratio * block2, "(6-19), (7-17), (8-15)"),
        )
        s.all.choose(
            "di1_trip",
            at_least=[
                Condition("согласование с DI1бл", margin * block1, PRACTICE),
                *divided(block1),
                *s.floors["di1_trip"],
            ],
            prefer=s.condition("кратность DI2от", ratio * trip2, "(6-20), (7-18), (8-16)"),
            advice=remedy(s),
        )


def check_increment_under_traction(s: Study) -> None:
    with s.note.section("Пусковые органы по приращению токов"):
        s.note.verdict(
            "При тяговой нагрузке органы I2 выведены: защиту пускают органы по приращению.",
            s.ref("п. 6.2, п. 8.1"),
        )
        for role in s.roles:
            s.sheet.blank(role).check(
                "di2_sensitivity",
                f"Чувствительность DI2от, конец {role}",
                s.least_i2(role) / s.all.accepted("di2_trip"),
                "≥",
                s.k(k.SENSITIVITY),
                symbol="k_ч",
                ref=PRACTICE,
                advice=USE_LOAD,
            )
