"""The CTs of both arms, for the check that every card gets."""

from dataclasses import replace
from typing import Any

from apps.cards.cts.circuits import CtCircuit, Loop
from apps.cards.worksheet import Worksheet
from apps.protection.generator.inputs import GeneratorInputs
from apps.protection.generator.machine import Machine
from apps.protection.generator.quantities import ROLE


def declare_cts(
    inputs: GeneratorInputs, sheet: Worksheet, machine: Machine, line: dict[str, Any], **both: Any
) -> list[CtCircuit]:
    """The neutral's CT passes only the generator's own current. `line` is what differs at the other one."""
    own = CtCircuit(
        inputs.neutral_ct,
        "neutral",
        "нулевых выводов",
        "нг",
        load=lambda: machine.rated_a,
        through=lambda: machine.terminal_max_a,
        greatest=lambda: machine.terminal_max_a,
        loop=Loop.THREE_PHASE,
    )
    neutral = replace(own, **both)
    named = {"ct": inputs.terminal.wired_ct, "key": "line", "place": "линейных выводов", "index": "г"}
    sheet.cts[ROLE] += [replace(neutral, **named, **line), neutral]
    return sheet.cts[ROLE]
