"""Tables saved in the ways that people save them."""

import csv
import io

import openpyxl
import xlwt


def as_text(rows, delimiter=";", newline="\r\n", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=newline, **options).writerows(rows)
    return text.getvalue()


def as_xlsx(sheets, adjust=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row)
        if adjust:
            adjust(page)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def as_xls(sheets, adjust=None):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        page = book.add_sheet(name)
        for i, row in enumerate(rows):
            for j, value in enumerate(row):
                if hasattr(value, "year"):
                    page.write(i, j, value, xlwt.easyxf(num_format_str="D-MMM"))
                elif isinstance(value, tuple):
                    page.write(i, j, value[0], xlwt.easyxf(num_format_str=value[1]))
                elif value == "#REF!":
                    page.row(i).set_cell_error(j, value)
                else:
                    page.write(i, j, value)
        if adjust:
            adjust(page)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def cells_of(content):
    book = openpyxl.load_workbook(io.BytesIO(content))
    return {page.title: [list(row) for row in page.iter_rows(values_only=True)] for page in book}
