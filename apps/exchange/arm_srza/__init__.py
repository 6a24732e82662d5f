"""Reads the network workbook of АРМ СРЗА.

Whatever would change a current and cannot be read stops the import. Whatever was passed over or
taken in a particular way goes into the remarks.
"""

from dataclasses import dataclass
from pathlib import Path

from apps.exchange.arm_srza.book import Book, Remark
from apps.exchange.arm_srza.branches import read_branches, remark_on_open_lines
from apps.exchange.arm_srza.groups import read_mutuals
from apps.exchange.arm_srza.names import read_elements, read_nodes
from apps.exchange.workbooks import WorkbookError, read_sheets
from apps.faults.errors import NetworkError
from apps.faults.network import Network
from apps.faults.validation import validate


@dataclass(frozen=True)
class ImportedNetwork:
    network: Network
    remarks: tuple[Remark, ...]


def read_network(source: Path | bytes) -> ImportedNetwork:
    """Raises NetworkError, and nothing else, for a file that cannot be used."""
    try:
        book = Book(read_sheets(source))
    except WorkbookError as error:
        raise NetworkError(str(error)) from error
    by_identity = read_branches(book)
    mutuals = read_mutuals(book, by_identity)
    branches = tuple(by_identity.values())
    remark_on_open_lines(book, branches)
    nodes = read_nodes(book, branches)
    network = Network(nodes, branches, read_elements(book, branches, nodes), mutuals)
    validate(network)
    return ImportedNetwork(network, tuple(book.remarks))
