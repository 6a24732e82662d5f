"""What `simulate` and `audit` work on: a project file, or a workbook with its settings fund."""

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from django.conf import settings

from apps.cli.main import BadInput
from apps.cli.startup import load_project, open_scratch_database, read_file, require_calculated

if TYPE_CHECKING:
    from apps.audits.sites import Site


def add_source(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "source", type=Path, metavar="FILE", help="файл проекта или, с --fund, книга АРМ СРЗА"
    )
    parser.add_argument("--fund", type=Path, metavar="FUND.xlsx", help="фонд защит АРМ СРЗА")
    parser.add_argument("--json", action="store_true", help="вывести результат в JSON")


def open_sites(args: argparse.Namespace) -> tuple[list["Site"], list[str]]:
    """With remarks on the files, which also go to standard error."""
    if not args.fund and args.source.suffix.lower() in (".xls", ".xlsx"):
        raise BadInput("В книге АРМ СРЗА нет защит: укажите её фонд, --fund FUND.xlsx.")
    open_scratch_database()
    from apps.audits.sites import sites_of
    from apps.cards.links import FOR_DRAFT
    from apps.network.models import Source

    settings.TRIES_CARDS = False  # these commands read the cards' settings, and print none of their checks
    if not args.fund:
        require_calculated(load_project(args.source).revisions)
        return sites_of(Source.REGISTER, FOR_DRAFT), []
    remarks = _load_workbook(args.source, args.fund)
    for remark in remarks:
        print(f"Замечание. {remark}", file=sys.stderr)
    return sites_of(Source.WORKBOOK, FOR_DRAFT), remarks


def _load_workbook(model: Path, fund_path: Path) -> list[str]:
    from apps.exchange import fund_import, network_import
    from apps.exchange.errors import BadFile

    path = model
    try:
        workbook = network_import.upload(None, path.name, read_file(path))
        network_import.accept(None, workbook)
        path = fund_path
        fund = fund_import.upload(None, path.name, read_file(path))
    except BadFile as error:
        raise BadInput(f"Файл {path} не загружен.\n{error}") from None
    fund_import.accept(None, fund)
    found = fund_import.preview(fund)
    return [*workbook.remarks, *found.skipped, *found.remarks]
