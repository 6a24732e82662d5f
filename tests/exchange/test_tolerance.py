"""Project files and network workbooks as people edit them."""

import json

import pytest

from apps.exchange.arm_srza import read_network
from apps.exchange.arm_srza.layout import BRANCHES
from apps.exchange.errors import BadFile
from apps.exchange.project_import import import_file
from apps.faults.errors import NetworkError
from apps.grid.models import CurrentTransformer
from tests.exchange.files import as_xlsx

HEADER = [
    "Тип",
    "Пар",
    "Узел1",
    "Узел2",
    "Элемент",
    "R1",
    "X1",
    "E/K/B1",
    "Ф/L",
    "R0",
    "X0",
    "K/B0",
    "R2",
    "X2",
]
TABLE = [HEADER, [4, 0, 0, 1, 1, 1, 10, 115, 0, 2, 20, 0, 0, 0], [0, 0, 1, 2, 2, 3, 7, 0, 0, 5, 21, 0, 0, 0]]


def project(version=1, encoding="utf-8", **changes):
    ct = {"substation": "ПС Южная", "name": "ТТ", "primary_a": 600, "secondary_a": 5, "accuracy_class": "5P"}
    ct = {key: value for key, value in (ct | changes).items() if value is not None}
    content = {"format": "ustavka-project", "version": version, "substations": [{"name": "ПС Южная"}]}
    return json.dumps(content | {"current_transformers": [ct]}, ensure_ascii=False).encode(encoding)


ACCEPTED = {
    "version as text": project("1"),
    "version as a float": project(1.0),
    "whole float": project(secondary_a=5.0),
    "numbers as text": project(primary_a="600,0", secondary_a="5,0"),
    "ratio": project(primary_a="600/5", secondary_a=None),
    "Cyrillic class": project(accuracy_class="5Р"),
    "Latin letters in a reference": project(substation="ПC  южнaя"),
    "code page 866": project(encoding="cp866"),
}
REFUSED = {
    "no version": (project(None), 'нужна строка "version": 1'),
    "later version": (project("2"), "в файле — 2, а программа читает версию 1"),
    "fraction": (project(secondary_a=5.5), "Допустимые значения"),
    "ratio against its part": (project(primary_a="600/1"), "расходится с «600/1»"),
    "Cyrillic in a key": (project(mоdel_name="ТОЛ"), "Нужно «model_name»: строчными латинскими"),
}


@pytest.mark.parametrize("form", ACCEPTED)
def test_a_project_file_gives_the_same_values(db, form):
    import_file(None, ACCEPTED[form])
    ct = CurrentTransformer.objects.get()
    assert (ct.label, ct.primary_a, ct.secondary_a, ct.accuracy_class) == ("ПС Южная / ТТ", 600, 5, "5P")


@pytest.mark.parametrize("case", REFUSED)
def test_a_project_file_is_refused_with_the_cause(db, case):
    content, message = REFUSED[case]
    with pytest.raises(BadFile, match=message):
        import_file(None, content)


@pytest.mark.parametrize(
    "sheets",
    [
        {BRANCHES: [row[::-1] for row in TABLE]},
        {BRANCHES: [[*row[:5], row[6], row[5], *row[7:]] for row in TABLE]},
        {BRANCHES: [[first, *row] for first, row in zip(["№", 1, 2], TABLE, strict=True)]},
        {"TAБЛИЦA BETBEЙ": TABLE},
    ],
    ids=["reversed", "R and X swapped", "numbered", "Latin letters in the sheet's name"],
)
def test_a_network_workbook_gives_the_same_impedances(sheets):
    source, line = read_network(as_xlsx(sheets)).network.branches
    assert (source.emf_kv, source.z1_ohm, line.z1_ohm, line.z0_ohm) == (115, 1 + 10j, 3 + 7j, 5 + 21j)


def test_a_network_workbook_that_lacks_a_middle_column_is_refused():
    with pytest.raises(NetworkError, match="«R0» стоит не на своём месте"):
        read_network(as_xlsx({BRANCHES: [[*row[:8], *row[9:]] for row in TABLE]}))
