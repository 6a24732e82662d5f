from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.cards.trying.links import sequence_url
from apps.cards.trying.stand import Stand, areas_of
from apps.exchange import fund_import
from apps.exchange.arm_srza.fund import read_fund
from apps.exchange.errors import BadFile
from apps.exchange.project_import import import_project
from apps.network.loading import model_around
from apps.network.models import Fund
from apps.simulation.fund import FundStage
from tests.audits.support import GRID, HEAD, accept_fund, accept_grid, block, fund_of, radial


def test_a_set_is_read_in_primary_values_and_what_is_passed_over_is_named():
    fund = read_fund(
        fund_of(
            block(least=["Ток срабатывания ОНМ", "0,2"], spare=["Время сраб (2 выд времени)", None, 1]),
            [["Защита   11"], ["комплект  2"], ["Тип панели  ТЗНП"], ["НЕТ ПАРАМЕТРОВ СРАБАТЫВАНИЯ!"]],
            block(12, head=["Узел  2 СШ", "(резерв)"], delay=[99, "1,250"], direction=["", "в шины"]),
            [["комплект 2"], *block(12, "ПС 1 220 кВ", direction=["ненапр"], current=[900], delay=[0])[1:]],
        )
    )
    assert [(each.title, each.names) for each in fund.sets] == [
        ("защита 11", ("ПС 1 220 кВ",)),
        ("защита 12", ("2 СШ", "ПС 1 220 кВ")),
        ("защита 12, комплект 2", ("2 СШ", "ПС 1 220 кВ")),
    ]
    assert [stage for each in fund.sets for stage in each.stages] == [
        FundStage("ТЗНП, 1 ступень", 2500, 0, "forward", {"angle_deg": 70, "least_a": 40}),
        FundStage("ТЗНП, 2 ступень", 400, 1.5, "forward", {"angle_deg": 80}),
        FundStage("ТЗНП, 2 ступень", 400, 1.25, "reverse", {"angle_deg": 80}),
        FundStage("ТЗНП, 1 ступень", 900, 0, "none"),
    ]
    assert fund.skipped == []
    assert fund.remarks == [
        "Строка «Время сраб (2 выд времени)» не учитывается: защита 11.",
        "«Ток срабатывания ОНМ» принят за вторичную величину и умножен на KTT: защита 11.",
    ]


def test_a_set_with_anything_not_understood_is_left_out_whole():
    wrong = [
        ({"panel": "ДЗ"}, "тип панели «ДЗ»"),
        ({"current": [2500, "много"]}, "«много»"),
        ({"current": ["2,500", 400]}, "неоднозначно"),
        ({"current": [2.5, 400]}, "нужен первичный"),
        ({"delay": [0, date(2026, 5, 1)]}, "дата"),
        ({"delay": [0, None]}, "должно быть задано время"),
        ({"delay": [99, 99]}, "ни одна ступень"),
        ({"direction": ["в эл-т", "назад"]}, "«назад»"),
        ({"angle": [70, 250]}, "угол 70°"),
        ({"header": ["1 ступ.", "ускор."]}, "«ускор.»"),
        ({"again": ["Ток срабатывания", 100]}, "повторяется"),
    ]
    blocks = [block(10 * number + 1, **changes) for number, (changes, _) in enumerate(wrong, 2)]
    fund = read_fund(fund_of(block(), block("АТ-1"), *blocks, block(991), block(991)))
    assert [each.number for each in fund.sets] == [11]
    causes = ["не понят номер", *(cause for _, cause in wrong), "несколько раз", "несколько раз"]
    assert [cause in text for cause, text in zip(causes, fund.skipped, strict=True)] == [True] * len(causes)


def test_columns_added_around_the_fund_change_no_setting():
    rows = [[number, *row, *[None] * (5 - len(row)), "проверено"] for number, row in enumerate(block(), 1)]
    rows[0][1:3] = "Защита", 11
    fund = read_fund(fund_of(rows))
    assert (fund.sets, fund.skipped) == (read_fund(fund_of(block())).sets, [])
    assert "с текстом вместо тока" in fund.remarks[0]


def test_another_file_is_refused():
    with pytest.raises(BadFile, match="не фонд защит"):
        read_fund(GRID)


def test_a_set_stands_where_its_name_says_or_nowhere(engineer):
    accept_grid(engineer)
    blocks = [
        *(block(11, "ПС 2 220 кВ"), block(21, "", head=["Узел  ПС 5 220 кВ"]), block(32, "")),
        *(block(51, "ПС 9 220 кВ"), block(63, ""), block(9991)),
        *(block(81, "ПС 4 220 кВ"), block(82, "ПС 4 220 кВ")),
    ]
    found = fund_import.preview(accept_fund(engineer, *blocks))
    assert [(each.number, node) for each, _, node in found.placed] == [
        (11, "ПС 2 220 кВ"),
        (21, "ПС 5 220 кВ"),
        (32, "ПС 5 220 кВ"),
    ]
    causes = ["не конец элемента 5", "не определить конец 3", "нет элемента 999", *["в один узел"] * 2]
    assert [cause in text for cause, text in zip(causes, found.skipped, strict=True)] == [True] * 5
    assert found.remarks[-1].endswith("таблицы ветвей: защита 32.")


def test_an_accepted_fund_replaces_the_last_and_stands_on_the_model_with_no_ties(engineer, client):
    def names(**limits):
        return list(Stand(model_around("workbook"), **limits).plant.by_name)

    client.force_login(engineer)
    accept_grid(engineer)
    accept_fund(engineer, block())
    file = SimpleUploadedFile("новый.xlsx", fund_of(block(12, "ПС 2 220 кВ"), block(81, "ПС 4 220 кВ")))
    preview = client.post("/network/fund/", {"file": file}, follow=True)
    assert "Учтено комплектов: 2" in preview.text
    assert names() == ["ПС 1 220 кВ / защита 11"]
    client.post(preview.redirect_chain[-1][0])
    assert names() == ["ПС 2 220 кВ / защита 12", "ПС 4 220 кВ / защита 81"]
    assert names(within=[areas_of(model_around("workbook")).of_node("4")]) == ["ПС 4 220 кВ / защита 81"]
    fault = {"branch": "0 1-2", "position": 0.9, "kind": "1ph", "rf_ohm": 0}
    assert "ПС 2 220 кВ / защита 12" in client.get(sequence_url("workbook", None, fault)).text
    client.post("/network/fund/", {"withdraw": ""})
    assert (names(), Fund.objects.count()) == ([], 0)


def test_earth_stages_in_the_register_replace_the_funds(engineer):
    project = radial()
    project["protection_stages"][0]["function"] = "zero_sequence"
    project["buses"] = [each | {"voltage_kv": 220} for each in project["buses"]]
    project["ties"] = [{"bus": "ПС А / СШ", "number": "1"}, {"line": "ВЛ А – Б", "number": "1"}]
    del project["systems"]
    accept_grid(engineer)
    accept_fund(engineer, block(), block(12, "ПС 2 220 кВ"))
    import_project(engineer, project)
    assert list(Stand(model_around("workbook")).plant.by_name) == ["ПС 2 220 кВ / защита 12", HEAD]
