"""A document's HTML as an editable Word file. It knows only the markup that our own templates use."""

import base64
import io
import re
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import docx
import lxml.html
from docx.enum.text import WD_ALIGN_PARAGRAPH as Align
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from apps.documents.sheets import COPY_NOTICE
from apps.documents.word_math import Part, equation, parts_of, sides_of

FONT = "Times New Roman"
TEXT_WIDTH_MM = 178
COLUMN_MM = {"id": 15, "range": 35, "default": 26, "value": 20, "signal": 52, "symbol": 26, "amount": 32}
COLUMN_MM |= {"ordinal": 9, "ends": 16}
CENTRED = {"value", "figure", "id", "subtitle"}
BLOCKS = {"div", "p", "h1", "h2", "h3", "ul", "li", "table", "figure", "figcaption", "img", "header"}
_SPACES = re.compile(r"[ \t\r\n]+")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@dataclass(frozen=True)
class Look:
    size_pt: float | None = None
    bold: bool | None = None
    italic: bool | None = None

    def within(self, element: Any) -> "Look":
        classes, look = set(element.classes), self
        if element.tag in ("b", "h2") or ("value" in classes and "derived" not in classes):
            look = replace(look, bold=True)
        if element.tag == "i" or classes & {"under", "departure"}:
            look = replace(look, italic=True)
        if element.tag == "code" or classes & {"small", "under", "id", "output", "state"}:
            look = replace(look, size_pt=7 if element.tag == "code" or "output" in classes else 8.5)
        return look


def _add(parent: Any, name: str, **attributes: str) -> Any:
    element = OxmlElement(f"w:{name}", {qn(f"w:{key}"): value for key, value in attributes.items()})
    parent.append(element)
    return element


def _write_text(paragraph: Any, text: str, look: Look) -> None:
    text = _SPACES.sub(" ", text)
    if paragraph.text[-1:] in ("", "\n") and not paragraph._p.findall(qn("m:oMath")):
        text = text.lstrip(" ")
    if text:
        run = paragraph.add_run(text)
        run.bold, run.italic = look.bold, look.italic
        run.font.size = Pt(look.size_pt) if look.size_pt else None


def _write_inline(paragraph: Any, parts: list[Part], look: Look) -> None:
    pending: list[Part] = []  # a symbol, which may turn out to be the left side of a formula
    for part, following in pairwise([*parts, ""]):
        is_text = isinstance(part, str)
        leads_to_formula = pending and is_text and "math" in getattr(following, "classes", ())
        if leads_to_formula or (not is_text and part.tag in ("var", "sub")):
            pending.append(part)
            continue
        is_formula = not is_text and "math" in part.classes
        first, *rest = sides_of(part) if is_formula else [[]]
        if pending or first:
            paragraph._p.append(equation(pending + first))
            pending = []
        for side in rest:
            _write_text(paragraph, " = ", look)
            paragraph._p.append(equation(side))
        if is_text:
            _write_text(paragraph, part, look)
        elif part.tag == "br":
            paragraph.add_run().add_break()
        elif "line" in part.classes:
            _write_text(paragraph, "_" * (40 if "wide" in part.classes else 13), look)
        elif not is_formula:
            if part.tag in BLOCKS and paragraph.text:
                paragraph.add_run().add_break()
            _write_inline(paragraph, parts_of(part), look.within(part))
    if pending:
        paragraph._p.append(equation(pending))


def _column_widths_mm(source: Any, rows: list[list[Any]]) -> list[float]:
    """Columns that the style sheet leaves free share what remains by the length of their texts."""
    count = max(sum(int(cell.get("colspan", 1)) for cell in row) for row in rows)
    full = [row for row in rows if len(row) == count] or [[source] * count]
    marks = source.findall("colgroup/col") or full[0]
    fixed = [next((COLUMN_MM[name] for name in mark.classes if name in COLUMN_MM), 0) for mark in marks]
    longest = [max(len(row[column].text_content()) for row in full) for column in range(count)]
    weights = [0 if width else max(12, min(length, 60)) for width, length in zip(fixed, longest, strict=True)]
    if "matrix" in source.classes:
        weights = [0 if width else 1 for width in fixed]
    free = (TEXT_WIDTH_MM - sum(fixed)) / max(1, sum(weights))
    return [width or weight * free for width, weight in zip(fixed, weights, strict=True)]


class _Writer:
    def __init__(self) -> None:
        self.document = docx.Document()
        self.sections = 0
        self.clause = ""  # waits for the line that it stands beside
        page = self.document.sections[0]
        page.page_width, page.page_height = Mm(210), Mm(297)
        page.left_margin, page.right_margin = Mm(20), Mm(12)
        page.top_margin, page.bottom_margin = Mm(16), Mm(22)
        page.header_distance = page.footer_distance = Mm(7)
        for name, size_pt, before_pt in (
            ("Normal", 10.5, 0),
            ("Heading 1", 15, 12),
            ("Heading 2", 11.5, 12),
            ("Heading 3", 10.5, 8),
        ):
            style: Any = self.document.styles[name]
            style.element.get_or_add_rPr()._remove_rFonts()  # the template's theme fonts would win
            style.font.name, style.font.size, style.font.color.rgb = FONT, Pt(size_pt), RGBColor(0, 0, 0)
            spacing = style.paragraph_format
            spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before_pt), Pt(3), 1
        _add(self.document.styles["Normal"].element.rPr, "lang", val="ru-RU")

    def block(self, element: Any) -> None:
        classes = set(element.classes)
        if "ref" in classes:
            self.clause = element.text_content()
        elif classes & {"footer", "watermark"}:
            self.margin(element)
        elif element.tag == "header":
            table = self.document.add_table(1, 2)
            for cell, source in zip(table.rows[0].cells, element, strict=True):
                _write_inline(cell.paragraphs[0], parts_of(source), Look())
            table.rows[0].cells[1].paragraphs[0].paragraph_format.left_indent = Mm(18)
        elif element.tag == "table":
            self.table(element)
        elif element.tag == "img":
            content = io.BytesIO(base64.b64decode(element.get("src").split(",")[1]))
            self.document.add_picture(content, Mm(TEXT_WIDTH_MM if "wide" in classes else 125))
            picture = self.document.paragraphs[-1]
            picture.alignment, picture.paragraph_format.keep_with_next = Align.CENTER, True
        elif element.tag != "figcaption" and any(child.tag in BLOCKS for child in element):
            for child in element:
                self.block(child)
        else:
            self.paragraph(element)

    def paragraph(self, element: Any) -> None:
        styles = {"h1": "Heading 1", "h2": "Heading 2", "h3": "Heading 3", "li": "List Bullet"}
        paragraph, classes = self.document.add_paragraph(style=styles.get(element.tag)), set(element.classes)
        if element.tag == "h2" and "numbered" in element.getparent().classes:
            self.sections += 1
            paragraph.add_run(f"{self.sections}\u2002")
        _write_inline(paragraph, parts_of(element), Look().within(element))
        if element.tag in ("h1", "figcaption") or classes & CENTRED:
            paragraph.alignment = Align.CENTER
        if classes & {"formula", "accepted", "departure"}:
            paragraph.paragraph_format.left_indent = Mm(6)
        paragraph.paragraph_format.keep_with_next = paragraph.text.endswith(":") or None
        if self.clause:
            paragraph.paragraph_format.tab_stops.add_tab_stop(Mm(TEXT_WIDTH_MM), WD_TAB_ALIGNMENT.RIGHT)
            paragraph.add_run("\t" + self.clause.replace(" ", "\u00a0"))
            self.clause = ""

    def margin(self, element: Any) -> None:
        page = self.document.sections[0]
        if "watermark" in element.classes:
            page.header.paragraphs[0].alignment = Align.CENTER
            _write_inline(page.header.paragraphs[0], parts_of(element), Look(12, bold=True))
            return
        paragraph, look = page.footer.paragraphs[0], Look(8)
        _write_inline(paragraph, parts_of(element), look)
        paragraph.add_run().add_break()
        for text, field in ((f"{COPY_NOTICE} Лист ", "PAGE"), (" из ", "NUMPAGES")):
            _write_text(paragraph, text, look)
            _write_text(paragraph, "1", look)
            number = paragraph.runs[-1]._r
            _add(paragraph._p, "fldSimple", instr=field).append(number)

    def table(self, source: Any) -> None:
        if (caption := source.find(".//th[@class='caption']")) is not None:
            for line in caption:
                self.paragraph(line)
                self.document.paragraphs[-1].paragraph_format.keep_with_next = True
            caption.getparent().drop_tree()
        rows = list(source.iter("tr"))
        widths = _column_widths_mm(source, [list(row) for row in rows])
        table = self.document.add_table(0, len(widths), "Table Grid")
        table.autofit = False
        for column, width in zip(table.columns, widths, strict=True):
            column.width = Mm(width)
        for source_row in rows:
            row, is_header = table.add_row(), source_row.getparent().tag == "thead"
            properties, cells = row._tr.get_or_add_trPr(), list(row.cells)
            for name in ("cantSplit", "tblHeader") if is_header else ("cantSplit",):
                _add(properties, name)
            is_bold = is_header or "owner" in source_row.classes or None
            look = Look(8.5 if is_header else 9.5, is_bold).within(source_row)
            for source_cell in source_row:
                cell, *covered = (cells.pop(0) for _ in range(int(source_cell.get("colspan", 1))))
                if covered:
                    cell.merge(covered[-1])
                if is_header:
                    _add(cell._tc.get_or_add_tcPr(), "shd", val="clear", fill="EEEEEE")
                paragraph = cell.paragraphs[0]
                paragraph.paragraph_format.space_before = paragraph.paragraph_format.space_after = Pt(1)
                paragraph.paragraph_format.keep_with_next = is_bold or "signatures" in source.classes
                if is_header or set(source_cell.classes) & CENTRED:
                    paragraph.alignment = Align.CENTER
                cell_look = look.within(source_cell)
                if "unused" in source_row.getparent().classes:
                    cell_look = replace(cell_look, bold=None)
                _write_inline(paragraph, parts_of(source_cell), cell_look)
        self.document.add_paragraph().paragraph_format.line_spacing = Pt(4)


def to_docx(html: str) -> bytes:
    root: Any = lxml.html.document_fromstring(_NOT_IN_XML.sub("", html))
    writer = _Writer()
    for element in root.body:
        writer.block(element)
    properties = writer.document.core_properties
    properties.title, properties.author, properties.comments = root.findtext("head/title")[:255], "", ""
    output = io.BytesIO()
    writer.document.save(output)
    return output.getvalue()
