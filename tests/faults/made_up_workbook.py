"""A made-up АРМ СРЗА workbook with the features of a real one.

    ЗАРЯ 220 ═ АТ1 ═ 101 ─[]─ 1011 ── 111 ── 112 (КЛЮЧИ) ── 113 ── 201 ═ Т1 ═ generator
                      │                                      └─ 131 (ОЗЕРКИ)  │
                     102 ──────── 121 ── 122 ────────────────────── 202 ── 211 ── 301 ═ Т1

Line 20 has a breaker of its own, a tap on its route and one on a spur, and is coupled with line 21.
"""

import io

import openpyxl
import xlwt

from apps.exchange.arm_srza.layout import BRANCHES, ELEMENTS, GROUPS, NODES

NODE_NAMES = {
    **{90: "ЗАРЯ 220", 91: "", 92: "ЗАРЯ АТ1-10", 101: "ЗАРЯ 110-1", 102: "ЗАРЯ 110-2", 1011: ""},
    **{111: "", 112: "КЛЮЧИ 110", 113: "", 114: "КЛЮЧИ 10", 131: "ОЗЕРКИ 110", 132: "ОЗЕРКИ 10"},
    **{121: "", 122: "ЯСНАЯ 110", 4122: "", 201: "ЛУГОВАЯ 110-1", 202: "ЛУГОВАЯ 110-2"},
    **{"Г1": "ЛУГОВАЯ Г1-10.5", 211: "", 301: "БОРОК 110", 302: "БОРОК 10"},
}
ELEMENT_NAMES = {
    **{1: "ЗАРЯ ШСВ-110", 2: "ЛУГОВАЯ СВ-110", 9: "СИСТЕМА 220", 10: "ЗАРЯ АТ1"},
    **{20: "ВЛ-110 ЗАРЯ-ЛУГОВАЯ 1", 21: "ВЛ-110 ЗАРЯ-ЛУГОВАЯ 2", 22: "ВЛ-110 ЛУГОВАЯ-БОРОК"},
    **{30: "КЛЮЧИ Т1 16 МВА", 31: "ОЗЕРКИ Т1 10 МВА", 32: "ЯСНАЯ Т1 25 МВА", 33: "БОРОК Т1 25 МВА"},
    **{40: "ЛУГОВАЯ Т1", 41: "ЛУГОВАЯ Г1 60 МВТ"},
}
Z1_OHM_PER_KM, Z0_OHM_PER_KM, MUTUAL_OHM_PER_KM = 0.16 + 0.41j, 0.31 + 1.35j, 0.15 + 0.8j
COUPLED = [((1011, 111), (102, 121), 6), ((111, 112), (121, 122), 9)]  # with the length in km


def _branch(code, start, finish, element, z1=0j, first=0, second=0, z0=0j, k0=0, z2=0j, parallel=0):
    values = (z1.real, z1.imag, first, second, z0.real, z0.imag, k0, z2.real, z2.imag)
    return [code, parallel, start, finish, element, *(round(value, 3) for value in values)]


def _section(start, finish, element, km):
    return _branch(0, start, finish, element, Z1_OHM_PER_KM * km, 0, km, Z0_OHM_PER_KM * km)


def _transformer(start, finish, element, x_ohm, ratio=10.952, is_earthed=True):
    z0, k0 = (x_ohm * 1j, ratio) if is_earthed else (0j, 0)
    return _branch(3, start, finish, element, x_ohm * 1j, ratio, 0, z0, k0)


def _neutral_switch(start, finish):
    return _branch(1, start, finish, 0, 9999 + 9999j)


def branch_rows():
    """In no order, and some written backwards, as the vendor's program leaves them."""
    return [
        _section(113, 112, 20, 7),
        _branch(4, 0, 90, 9, 1 + 18j, 230, 0, 1.5 + 24j, parallel=1),
        _transformer(90, 91, 10, 52, ratio=2),
        _branch(0, 91, 101, 10, -1.2j, z0=-1.2j),
        _transformer(91, 92, 10, 24),
        _neutral_switch(0, 92),
        _branch(1, 101, 102, 1),
        _branch(1, 101, 1011, 20),
        _section(1011, 111, 20, 6),
        _section(111, 112, 20, 9),
        _section(113, 201, 20, 10),
        _section(113, 131, 20, 3),
        _transformer(112, 114, 30, 86),
        _neutral_switch(114, 0),
        _transformer(131, 132, 31, 139, is_earthed=False),
        _section(102, 121, 21, 6),
        _section(121, 122, 21, 9),
        _section(202, 122, 21, 18),
        _branch(1, 122, 4122, 32),
        _branch(0, 4122, 0, 32, z0=56j),
        _branch(1, 201, 202, 2),
        _transformer(201, "Г1", 40, 17.4),
        _neutral_switch(0, "Г1"),
        _branch(4, 0, "Г1", 41, 0.28j, 10.5, z2=0.34j, parallel=1),
        _branch(3, 90, 202, 0, z0=40 + 900j, k0=2, parallel=99),
        _section(202, 211, 22, 12),
        _section(211, 301, 22, 8),
        _transformer(301, 302, 33, 56, is_earthed=False),
        _branch(0, 0, 301, 0, z0=120j),
    ]


def _typed(value):
    """A fraction is text with a decimal comma."""
    return value if value == int(value) else str(value).replace(".", ",")


def _group_rows():
    for *pair, km in COUPLED:
        keys = [cell for start, finish in pair for cell in (f"0 {start}-{finish}", "")]
        yield ["ИГ Порядок=2", "", "", *keys]
        yield ["Пар", "Узел 1", "Узел 2", "R0", "X0", "R0", "X0"]
        for own in pair:
            row = [km * (Z0_OHM_PER_KM if other == own else MUTUAL_OHM_PER_KM) for other in pair]
            yield [0, *own, *(_typed(round(part, 3)) for z in row for part in (z.real, z.imag))]


def sheets(branches=None):
    branches = branch_rows() if branches is None else branches
    header = ["Тип", "Пар", "Узел 1", "Узел 2", " Nэл ", "R1", "X1", "E;K1;B1(c)", "Фаза; L"]
    return {
        "201 (ЛУГОВАЯ 110-1)": [
            ["Узел 201 (ЛУГОВАЯ 110-1)"],
            ["Токи КЗ", "КЗ(3)", "КЗ(2)", "КЗ(1+1)", "КЗ(1)"],
            ["[1] КЗ на 201, ВСЕ ВКЛЮЧЕНО", 6000, 5100, 6300, 6400],
        ],
        BRANCHES: [
            [f" ТАБЛИЦА  ВЕТВЕЙ ({len(branches)})"],
            [*header, "R0", "X0", "K0;B0(c)", "R2", "X2"],
            *([*row[:5], *map(_typed, row[5:])] for row in branches),
        ],
        GROUPS: [[f"ТАБЛИЦА ИНДУКТИВНЫХ ГРУПП ({len(COUPLED)})"], *_group_rows()],
        NODES: [
            [f"ТАБЛИЦА НАИМЕНОВАНИЙ УЗЛОВ ({len(NODE_NAMES)})"],
            ["Номер", "Наименование узла", "Признак"],
            *([key, f"{name}  ", int(not name)] for key, name in NODE_NAMES.items()),
        ],
        ELEMENTS: [
            [f"ТАБЛИЦА НАИМЕНОВАНИЙ ЭЛЕМЕНТОВ ({len(ELEMENT_NAMES)})"],
            ["Номер", "Наименование элемента"],
            *map(list, ELEMENT_NAMES.items()),
        ],
    }


def as_xlsx(sheets):
    workbook, content = openpyxl.Workbook(write_only=True), io.BytesIO()
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    workbook.save(content)
    return content.getvalue()


def as_xls(sheets):
    workbook, content = xlwt.Workbook(encoding="utf-8"), io.BytesIO()
    for name, rows in sheets.items():
        sheet = workbook.add_sheet(name)
        for row, values in enumerate(rows):
            for column, value in enumerate(values):
                sheet.write(row, column, value)
    workbook.save(content)
    return content.getvalue()


def made_up_workbook(save=as_xls):
    return save(sheets())
