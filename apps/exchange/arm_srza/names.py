"""Nodes and elements: those that the branches mention, named by their own sheets."""

from collections.abc import Iterable

from apps.exchange.arm_srza.book import Book, Row
from apps.exchange.arm_srza.layout import (
    ELEMENTS,
    NODES,
    node_key,
)
from apps.exchange.workbooks import text
from apps.faults.errors import NetworkError
from apps.faults.network import Branch, Element, Node

LONGEST_NODE = 5


def _names(book: Book, sheet: str, noun: str) -> dict[str, Row]:
    rows: dict[str, Row] = {}
    for row in book.table(sheet):
        key = node_key(row.cell(0))
        if key in rows:
            book.remark(row.origin, f"{noun} «{key}» назван повторно; оставлено первое наименование.")
        elif key:
            rows[key] = row
    return rows


def read_nodes(book: Book, branches: Iterable[Branch]) -> tuple[Node, ...]:
    named = _names(book, NODES, "узел")
    nodes: dict[str, Node] = {}
    for branch in branches:
        for key in branch.nodes:
            if key in named:
                nodes[key] = Node(key, text(named[key].cell(1)), origin=named[key].origin)
            elif named:
                # Most likely a slip, which would quietly cut the branch off from its bus.
                raise NetworkError(
                    f"узла «{key}» ветви «{branch.key}» нет на листе «{NODES}».", branch.origin
                )
            else:
                nodes.setdefault(key, Node(key, origin=branch.origin))
    for key, row in named.items():
        if key not in nodes:
            book.remark(row.origin, f"к узлу «{key}» не подходит ни одна ветвь.")
            nodes[key] = Node(key, text(row.cell(1)), origin=row.origin)
    for node in nodes.values():
        if not (node.key.isalnum() and len(node.key) <= LONGEST_NODE):
            book.remark(
                node.origin, f"обозначение узла «{node.key}» необычно: ожидается до пяти букв или цифр."
            )
    return tuple(nodes[key] for key in named or nodes)


def read_elements(book: Book, branches: Iterable[Branch], nodes: Iterable[Node]) -> tuple[Element, ...]:
    """A branch of element 0 belongs to none, and is switched by itself."""
    node_names = {node.key: node.name for node in nodes}
    named = _names(book, ELEMENTS, "элемент")
    elements: dict[str, Element] = {}
    for branch in branches:
        key = branch.element
        if key not in elements:
            name = text(named[key].cell(1)) if key in named else ""
            if named and key not in named and key != branch.key:
                book.remark(branch.origin, f"элемента {key} нет на листе «{ELEMENTS}».")
            if not name and key == branch.key:
                place = " – ".join(filter(None, map(node_names.get, branch.nodes)))
                name = f"ветвь {key} ({place})" if place else f"ветвь {key}"
            elements[key] = Element(key, name or f"элемент {key}")
    return tuple(elements.values())
