"""`ustavka sweep`: the least and greatest fault currents at both ends of every line of a workbook."""

import argparse
import csv
import json
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from apps.cli.faults_command import decimal, load
from apps.cli.main import BadInput
from apps.faults.errors import NetworkError
from apps.faults.network import Network
from apps.faults.regime import NORMAL, describe
from apps.faults.solver import PreparedNetwork
from apps.faults.sweep import QUANTITIES, Outage, Sweep, SweepValue, sweep

CSV_HEADINGS = (
    "Ветвь",
    "Узел",
    "Величина",
    "Экстремум",
    "Ток, А",
    "Узел КЗ",
    "Вид КЗ",
    "Отключена ветвь",
    "Режим",
    "Заземлена",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", type=Path, metavar="MODEL.xlsx", help="книга АРМ СРЗА (.xls или .xlsx)")
    parser.add_argument(
        "--out", type=Path, metavar="FILE", help="записать токи с режимами: в .csv или в JSON"
    )
    parser.add_argument("--json", action="store_true", help="вывести итог в формате JSON")


def run(args: argparse.Namespace) -> int:
    if args.out and args.out.resolve() == args.model.resolve():
        raise BadInput("Файл результатов совпадает с файлом модели.")
    try:
        network = load(args.model)
        result = sweep(PreparedNetwork(network))
    except NetworkError as error:
        raise BadInput(str(error)) from error
    summary = {"lines": result.lines, "faults": result.faults, "dead_faults": result.dead_faults}
    if args.out:
        try:
            _write(args.out, summary, list(_records(network, result)))
        except OSError as error:
            raise BadInput(f"Не удаётся записать файл «{args.out}».") from error
    if args.json:
        print(json.dumps(summary))
        return 0
    if not args.out:
        print(_as_table(result))
    print(
        f"Линий: {result.lines}. Рассчитано КЗ: {result.faults}, "
        f"из них на обесточенных узлах: {result.dead_faults}."
    )
    return 0


def _records(network: Network, result: Sweep) -> Iterator[dict[str, Any]]:
    @cache
    def in_words(outage: Outage | None) -> str:
        return describe(network, outage.regime if outage else NORMAL)

    def switched(value: SweepValue) -> str | None:
        """As `faults` takes it: a lone branch by its key, an element of several by its number."""
        has_several = value.outage and len(network.branches_of(value.outage.element)) > 1
        return value.outage.element if value.outage and has_several else value.branch_out

    for extremes in result.ends:
        for extreme, values in (("min", extremes.least), ("max", extremes.greatest)):
            for quantity, value in values.items():
                yield {
                    "branch": extremes.end.branch,
                    "node": extremes.end.node,
                    "quantity": quantity,
                    "extreme": extreme,
                    "current_a": round(value.current_a, 3),
                    "at": value.node,
                    "kind": value.kind.value,
                    "off": switched(value),
                    "regime": in_words(value.outage),
                    "earthed": bool(value.outage and value.outage.earthed),
                }


def _write(path: Path, summary: dict[str, int], records: list[dict[str, Any]]) -> None:
    if path.suffix.lower() != ".csv":
        path.write_text(json.dumps(summary | {"extremes": records}, ensure_ascii=False), encoding="utf-8")
        return
    # The dialect that a Russian Excel opens by a double click.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file, delimiter=";")
        writer.writerow(CSV_HEADINGS)
        writer.writerows([_csv_cell(value) for value in record.values()] for record in records)


def _csv_cell(value: str | float | None) -> str:
    if isinstance(value, bool):
        return "да" if value else ""
    if isinstance(value, float):
        return decimal(value)
    # A name from the workbook must not be taken for a formula.
    return f"'{value}" if value and value[0] in "=+-@" else value or ""


def _as_table(result: Sweep) -> str:
    width = max((len(extremes.end.branch) for extremes in result.ends), default=5) + 2
    headings = "".join(f"{f'{name} {word}, А':>13}" for name in QUANTITIES for word in ("мин", "макс"))
    lines = [f"{'Ветвь':<{width}}{'Узел':<8}{headings}"]
    for extremes in result.ends:
        cells = [
            decimal(values[name].current_a) if name in values else "обесточена"
            for name in QUANTITIES
            for values in (extremes.least, extremes.greatest)
        ]
        lines.append(
            f"{extremes.end.branch:<{width}}{extremes.end.node:<8}" + "".join(f"{c:>13}" for c in cells)
        )
    return "\n".join([*lines, "", "Место, вид КЗ и режим каждого значения записывает --out."])
