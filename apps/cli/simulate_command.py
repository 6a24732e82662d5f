"""`ustavka simulate`: which protections trip for each fault, and when."""

import argparse
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from apps.calc.numbers import format_quantity
from apps.cli.main import BadInput
from apps.cli.protected import add_source, open_sites
from apps.cli.results import EXIT_CHECK_FAILS
from apps.cli.startup import read_file

# By the key of a case.
FLAGS = {
    "line": "линия, на которой КЗ",
    "km": "расстояние от начала линии, км",
    "percent": "или в процентах её длины",
    "towards": "к какому концу, если их больше двух",
    "bus": "или шины, на которых КЗ",
    "element": "или трансформатор, генератор; с --side",
    "side": "шины, со стороны которых КЗ в нём",
    "kind": "вид КЗ: 3ph, 2ph, 1ph или 2ph-g",
    "rf_ohm": "переходное сопротивление, Ом",
    "level": "режим систем: max или min",
}
REPEATED_FLAGS = {
    "off": "отключённый элемент",
    "earthed": "отключённая и заземлённая линия",
    "closed": "включённый элемент, нормально отключённый",
    "failed": "отказавший терминал",
    "stuck": "терминал, выключатель которого не отключается",
    "opened": "терминал, выключатель которого отключён заранее",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument("--cases", type=Path, metavar="CASES.json", help="список случаев")
    one = parser.add_argument_group("один случай, вместо --cases")
    for key, words in FLAGS.items():
        one.add_argument(*(("--rf", "--rf-ohm") if key == "rf_ohm" else [f"--{key}"]), dest=key, help=words)
    for key, words in REPEATED_FLAGS.items():
        one.add_argument(f"--{key}", action="append", metavar="NAME", help=f"{words}; можно несколько раз")


def run(args: argparse.Namespace) -> int:
    flagged = {key: value for key in (*FLAGS, *REPEATED_FLAGS) if (value := getattr(args, key)) is not None}
    if bool(flagged) == bool(args.cases):
        raise BadInput(
            "Задайте либо файл случаев, --cases CASES.json, либо один случай: --line, --km и --kind."
        )
    sites, _ = open_sites(args)
    from apps.audits.simulating import simulate
    from apps.exchange.errors import BadFile
    from apps.exchange.json_text import parse

    try:
        cases = simulate(sites, parse(read_file(args.cases)) if args.cases else [flagged])
    except BadFile as error:
        raise BadInput(f"Файл {args.cases} не принят.\n{error}" if args.cases else str(error)) from None
    if args.json:
        print(json.dumps({"cases": cases}, ensure_ascii=False))
    else:
        print("\n\n".join("\n".join(_lines(number, case)) for number, case in enumerate(cases, 1)))
    return 0 if all(case["cleared"] and case["selective"] for case in cases) else EXIT_CHECK_FAILS


def _lines(number: int, case: dict[str, Any]) -> Iterator[str]:
    yield f"{number}. {case['words']}"
    events = [
        (trip["time_s"], f"{trip['terminal']}: {trip['element']}{'' if trip['selective'] else ' — ИЗЛИШНЕ'}")
        for trip in (*case["trips"], *case["later_trips"])
    ]
    events += [
        (each["time_s"], f"{'включён' if each['closes'] else 'отключён'} выключатель «{each['breaker']}»")
        for each in case["switchings"]
    ]
    for time_s, words in sorted(events, key=lambda event: event[0]):
        yield f"  {time_s:8.3f} с".replace(".", ",") + f"  {words}"
    if case["dead"]:
        yield "  Место КЗ в этом режиме не под напряжением."
    elif not case["cleared"]:
        yield "  КЗ НЕ ОТКЛЮЧЕНО."
    elif case["cleared_s"] is not None:
        how = "селективно" if case["selective"] else "НЕСЕЛЕКТИВНО"
        yield f"  КЗ отключено через {format_quantity(case['cleared_s'], 'с')}, {how}."
