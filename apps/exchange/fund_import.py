"""Takes in an АРМ СРЗА settings fund in two steps, as a workbook is: read and preview, then accept."""

from dataclasses import asdict, dataclass

from django.db import transaction
from django.utils import timezone

from apps.accounts.access import Actor, require
from apps.accounts.models import Role
from apps.cards.trying.stand import areas_of
from apps.core import audit
from apps.core.errors import Refused
from apps.exchange.arm_srza.fund import listed, read_fund
from apps.exchange.errors import BadFile
from apps.network.changes import announce_change
from apps.network.loading import model_around
from apps.network.models import Fund, Source, Workbook
from apps.simulation.fund import FundSet, place_fund


def upload(user: Actor, filename: str, content: bytes) -> Fund:
    """Changes nothing until it is accepted."""
    require(user, Role.ENGINEER)
    if not Workbook.current():
        raise BadFile("Сначала загрузите и примите модель сети: фонд ссылается на её элементы.")
    imported = read_fund(content)
    Fund.objects.filter(accepted_at=None, uploaded_by=user).delete()
    return Fund.objects.create(
        filename=filename[-255:],
        content=content,
        stored_sets=[asdict(each) for each in imported.sets],
        skipped=imported.skipped,
        remarks=imported.remarks,
        uploaded_by=user,
    )


@transaction.atomic
def accept(user: Actor, fund: Fund) -> None:
    """It replaces the previous one as a whole."""
    require(user, Role.ENGINEER)
    previous = Fund.current()
    if previous == fund:
        raise Refused("Этот фонд уже действует.")
    if not (found := preview(fund)).placed:
        raise Refused(f"Ни одна защита фонда не найдена в действующей модели сети. {found.skipped[-1]}")
    Fund.objects.exclude(accepted_at=None).delete()
    Fund.objects.filter(pk=fund.pk).update(accepted_at=timezone.now())
    before = {"Файл": previous.filename} if previous else {}
    audit.record(user, "Принят фонд защит", fund, before, {"Файл": fund.filename})
    announce_change(Source.WORKBOOK)


@transaction.atomic
def withdraw(user: Actor) -> None:
    require(user, Role.ENGINEER)
    if fund := Fund.current():
        audit.record(user, "Убран фонд защит", fund, {"Файл": fund.filename}, {})
        fund.delete()
        announce_change(Source.WORKBOOK)


@dataclass(frozen=True)
class Preview:
    placed: list[tuple[FundSet, str, str]]  # each with the names of its element and its node
    skipped: list[str]
    remarks: list[str]


def preview(fund: Fund) -> Preview:
    """On the workbook in force, which may be newer than the fund."""
    model = model_around(Source.WORKBOOK)
    network, placed = model.network, place_fund(areas_of(model), fund.sets)
    doubts = []
    if placed.by_number:
        doubts.append(
            "Имя узла не задано или не найдено в модели, и конец выбран по номеру, в порядке таблицы ветвей: "
            f"{listed([each.title for each in placed.by_number])}."
        )
    return Preview(
        [
            (each, network.element_name(network.branch(end.branch).element), network.node_name(end.node))
            for each, end in placed.sets
        ],
        [*fund.skipped, *(f"{each.origin}: {each.title} не учтена: {why}." for each, why in placed.refused)],
        [*fund.remarks, *doubts],
    )
