"""A finished audit as a PDF and as a workbook."""

from collections.abc import Iterator
from math import inf

from django.template.loader import render_to_string
from django.utils import timezone

from apps.accounts.models import Organisation
from apps.audits import presenting
from apps.audits.models import Audit
from apps.core.errors import Refused
from apps.core.spreadsheet import Column, Sheet, Value, workbook
from apps.documents.pdf import to_pdf

MOST_PRINTED = 150  # rows of each table: the PDF is made while the user waits


def filename_of(audit: Audit, extension: str) -> str:
    return f"аудит-защит-{audit.pk}.{extension}"


def _require_done(audit: Audit) -> None:
    if not audit.is_done:
        raise Refused("Отчёт можно получить, когда аудит выполнен.")


def pdf_of(audit: Audit) -> bytes:
    _require_done(audit)
    report, rows = audit.report, presenting.finding_rows(audit)
    lines = presenting.worst_first(report.times)[:MOST_PRINTED]
    context = {
        "audit": audit,
        "report": report,
        "organisation": Organisation.current(),
        "most": MOST_PRINTED,
        "rows": rows[:MOST_PRINTED],
        "new_count": sum(row.is_new for row in rows),
        "gone": presenting.gone(audit),
        "groups": presenting.GROUPS,
        "lines": [(line, presenting.profiles(line)) for line in lines],
        "untried": sorted(report.untried),
    }
    return to_pdf(render_to_string("audits/report_pdf.html", context))


def workbook_of(audit: Audit) -> bytes:
    _require_done(audit)
    report, previous = audit.report, audit.previous
    heading = [
        f"{audit} от {timezone.localtime(audit.started_at):%d.%m.%Y %H:%M}",
        f"{audit.scope_words}. Защит: {report.protections}, случаев: {report.cases}.",
    ]
    about: list[Column | str] = ["Замечание", Column("Защита", 36), "Ступень"]
    findings: list[list[Value]] = [
        [
            *(row.number, each.title, each.terminal, each.element, each.what, each.case_words),
            *("; ".join(each.lost), "; ".join(each.areas), each.count, row.is_new if previous else None),
        ]
        for row in presenting.finding_rows(audit)
        for each in [row.cause]
    ]
    details = ["Что происходит", "Случай", "Излишне теряют питание", "Места КЗ", "Случаев", "Новое"]
    sheets = [
        Sheet("Замечания", [Column("№", 6), *about, *details], findings, heading),
        Sheet(
            "Время отключения",
            [
                "Линия",
                "Место КЗ",
                "Расстояние",
                "Единица",
                *(f"{each}, с" for each in presenting.GROUPS),
                "Допущение",
            ],
            _times(audit),
            heading,
        ),
        Sheet(
            "Нет резервирования",
            ["Место КЗ", "Отказ", "Не отключено случаев", "Из скольких", "Пример"],
            ([each.area, each.failure, each.count, each.tried, each.case_words] for each in report.unbacked),
            heading,
        ),
        Sheet(
            "Неизвестные защиты",
            [Column("Выключатель", 100)],
            ([each] for each in report.unknown_words),
            heading,
        ),
        Sheet(
            "Не проверено",
            [Column("Что и почему", 120)],
            ([each] for each in sorted(report.untried)),
            heading,
        ),
    ]
    if previous:
        gone = ([each.title, each.terminal, each.element] for each in presenting.gone(audit))
        sheets.append(Sheet("Исчезли", about, gone, [*heading, f"По сравнению с аудитом № {previous.pk}"]))
    return workbook(sheets)


def _times(audit: Audit) -> Iterator[list[Value]]:
    for line in audit.report.times:
        assumed = f"Приняты мгновенными: {'; '.join(line.assumed)}" if line.assumed else ""
        for point in line.points:
            times = (presenting.longest_s(point, kinds) for kinds in presenting.GROUPS.values())
            shown = [presenting.NEVER if each == inf else each for each in times]
            yield [line.line, point.place, round(point.distance, 2), line.unit, *shown, assumed]
