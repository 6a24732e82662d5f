"""Goes through an .xlsx before the fast parser does: checks its sizes and notes what that parser drops.

XML is parsed, never searched as text, since a prefix, a quote or a missing address changes its spelling.
"""

import io
import posixpath
import zipfile
from collections.abc import Callable
from functools import cache
from xml.parsers import expat

from apps.exchange.excel.common import (
    MAX_CELLS_PER_SHEET,
    MAX_ROWS,
    PERCENTAGE,
    UNREADABLE,
    Marks,
    Place,
    WorkbookError,
    check_extent,
    suffix_of,
)

Attributes = dict[str, str]
TRUE = ("1", "true")
MOST_COLUMNS = 16_384
BUILT_IN_SUFFIXES = {"9": PERCENTAGE, "10": PERCENTAGE}


@cache
def _local(name: str) -> str:
    return name.rpartition(":")[2]


@cache
def _column(letters: str) -> int:
    if not (letters.isascii() and letters.isalpha() and len(letters) <= 3):
        raise WorkbookError(UNREADABLE)
    return sum((ord(each) - ord("A") + 1) * 26**power for power, each in enumerate(letters.upper()[::-1])) - 1


def _elements(xml: bytes) -> list[tuple[str, Attributes]]:
    """Of a small part, in order and without prefixes."""
    found: list[tuple[str, Attributes]] = []
    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda name, attributes: found.append(
        (_local(name), {_local(key): value for key, value in attributes.items()})
    )
    parser.Parse(xml, True)
    return found


def _suffixes(styles: bytes) -> dict[str, str]:
    """By the index of a cell's style."""
    by_format, formats, section = dict(BUILT_IN_SUFFIXES), [], ""
    for name, attributes in _elements(styles):
        if name in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = name
        elif (section, name) == ("numFmts", "numFmt"):
            by_format[attributes["numFmtId"]] = suffix_of(attributes.get("formatCode", ""))
        elif (section, name) == ("cellXfs", "xf"):
            formats.append(attributes.get("numFmtId", ""))
    return {str(index): by_format[each] for index, each in enumerate(formats) if by_format.get(each)}


def _is_hidden(attributes: Attributes, size: str) -> bool:
    return attributes.get("hidden") in TRUE or float(attributes.get(size) or 1) == 0


class _SheetScan:
    def __init__(self, suffixes: dict[str, str], marks: Marks) -> None:
        self.suffixes, self.marks = suffixes, marks
        self.row = self.column = -1
        self.height = self.width = 0
        self.cell: Attributes | None = None
        self.place: Place = (0, 0)
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self.start

    def start(self, name: str, attributes: Attributes) -> None:
        name = _local(name)
        if name == "c":
            self.cell = attributes
            if address := attributes.get("r"):
                letters = address.rstrip("0123456789")
                self.column = _column(letters)
                self.place = (int(address[len(letters) :]) - 1, self.column)
            else:  # it follows the one before it
                self.column += 1
                self.place = (self.row, self.column)
        elif name in ("v", "is", "f"):
            if self.cell is not None:
                self._content(name, self.cell)
        elif name == "row":
            self.row, self.column = int(attributes.get("r") or self.row + 2) - 1, -1
            if self.row < MAX_ROWS and _is_hidden(attributes, "ht"):
                self.marks.hidden_rows.add(self.row)
        elif name == "col" and _is_hidden(attributes, "width"):
            first, last = int(attributes["min"]), min(int(attributes["max"]), MOST_COLUMNS)
            self.marks.hidden_columns.update(range(max(first, 1) - 1, last))
        elif name == "extLst":  # holds formulas that belong to no cell
            self.cell = None

    def _content(self, name: str, cell: Attributes) -> None:
        """The fast parser allocates a sheet's whole rectangle, so one far-off cell is caught here."""
        row, column = self.place
        if row >= self.height or column >= self.width:
            self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
            if self.height > MAX_ROWS or self.height * self.width > MAX_CELLS_PER_SHEET:
                check_extent(self.height, self.width)
        if name == "f":
            self._collect_text(self.marks.formulas)
        elif (kind := cell.get("t")) == "e":
            self._collect_text(self.marks.errors)
        elif kind in ("str", "inlineStr", "s"):  # a text is a result even when it is empty
            self.marks.formulas.pop(self.place, None)
        elif suffix := self.suffixes.get(cell.get("s", "0")):
            self.marks.suffixes[self.place] = suffix

    def _collect_text(self, texts: dict[Place, str]) -> None:
        parser, place, parts = self.parser, self.place, list[str]()

        def end(name: str) -> None:
            texts[place] = "".join(parts)
            parser.CharacterDataHandler = parser.EndElementHandler = None

        parser.CharacterDataHandler, parser.EndElementHandler = parts.append, end


def _parts(content: bytes, max_unpacked_bytes: int) -> tuple[list[str], Callable[[str], bytes]]:
    """The names in lower case, since programs differ in how they spell them, and a reader."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    members = {member.filename.replace("\\", "/").lower(): member for member in archive.infolist()}
    if sum(member.file_size for member in archive.infolist()) > max_unpacked_bytes:
        raise WorkbookError(f"Книга в распакованном виде больше {max_unpacked_bytes // 2**20} МБ.")
    if "content.xml" in members and "mimetype" in members:
        raise WorkbookError("Формат OpenDocument (.ods) не читается. Сохраните книгу как .xlsx.")
    for member in archive.infolist():
        if b"<!DOCTYPE" in archive.read(member).replace(b"\0", b""):
            raise WorkbookError("В книге есть объявления XML (DOCTYPE), которых Excel не пишет.")
    return list(members), lambda name: archive.read(members[name.lower()])


def read_marks(content: bytes, max_unpacked_bytes: int) -> dict[str, Marks]:
    """By the sheet's name."""
    names, read = _parts(content, max_unpacked_bytes)
    main = min((name for name in names if posixpath.basename(name) == "workbook.xml"), key=len)
    folder, book = posixpath.dirname(main), _elements(read(main))
    links = _elements(read(posixpath.join(folder, "_rels/workbook.xml.rels")))
    targets = {
        link["Id"]: posixpath.normpath(posixpath.join(folder, link["Target"].replace("\\", "/"))).lstrip("/")
        for name, link in links
        if name == "Relationship"
    }
    styles = posixpath.join(folder, "styles.xml")
    suffixes = _suffixes(read(styles)) if styles in names else {}
    # A program that cannot calculate writes 0 for every result, and asks Excel to calculate on opening.
    is_uncalculated = any(name == "calcPr" and each.get("fullCalcOnLoad") in TRUE for name, each in book)
    found = {}
    for name, sheet in book:
        if name == "sheet":
            found[sheet["name"]] = marks = Marks(zero_is_no_result=is_uncalculated)
            if sheet.get("id"):
                _SheetScan(suffixes, marks).parser.Parse(read(targets[sheet["id"]]), True)
    return found
