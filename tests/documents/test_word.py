import io

import docx
from docx.oxml.ns import qn

from apps.calc.formula import Expr, sqrt
from apps.cards import drafts, printing
from apps.cards.data import InputData
from apps.documents.templatetags.formulas import symbol, worked
from apps.documents.word import to_docx
from tests.support import fresh


def opened(content):
    return docx.Document(io.BytesIO(content))


def outline(node):
    """An equation as nested text: f(num(a)den(b))."""
    name = node.tag.split("}")[1]
    if name == "r":
        return node.findtext(qn("m:t"))
    return "" if name.endswith("Pr") else f"{name}({''.join(map(outline, node))})"


def test_a_formula_becomes_an_equation_with_its_structure():
    a, b = Expr("symbol", 3, name="I_нб"), Expr("symbol", 1, name="k")
    line = f"{symbol('Z')} = {worked(sqrt((a + b) ** 2) / 2, 'Ом')}"
    document = opened(to_docx(f"<html><head><title>т</title></head><body><div>{line}</div></body></html>"))
    assert [outline(each) for each in document.element.iter(qn("m:oMath"))] == [
        "oMath(Z = f(num(rad(deg()e(sSup(e((sSub(e(I)sub(нб)) + k))sup(2)))))den(2)))",
        "oMath(f(num(rad(deg()e(sSup(e((3 + 1))sup(2)))))den(2)))",
        "oMath(2\u00a0Ом)",
    ]


def test_the_blank_has_every_row_and_says_that_it_is_a_copy(approved):
    document = opened(printing.word_of(approved, "A"))
    lines = [[cell.text for cell in row.cells] for table in document.tables for row in table.rows]
    by_id = {line[0]: line for line in lines}
    rows = [row for row in approved.result.card("A").rows if row.maker_id and row.settable]
    assert len(rows) > 30
    for row in rows:
        assert by_id[row.maker_id][-1].endswith(row.secondary_text.replace("не ", "не\u00a0"))
    footer = document.sections[0].footer.paragraphs[0].text
    assert approved.snapshot.sha256 in footer and "Редактируемая копия" in footer
    assert document.sections[0].header.paragraphs[0].text == ""


def test_a_drafts_note_is_marked_has_its_plots_and_keeps_markup_as_text(draft, engineer):
    data = InputData.of(draft)
    data.basis = "<b>жирно</b> & \x01</w:t>"
    drafts.save_data(engineer, draft, data)
    document = opened(printing.word_of(fresh(draft), printing.NOTE))
    assert document.sections[0].header.paragraphs[0].text == "ЧЕРНОВИК"
    assert len(document.inline_shapes) == 3
    assert "<b>жирно</b> & </w:t>" in [cell.text for cell in document.tables[1].columns[1].cells]
