"""черновик → на проверке → утверждён, for all the members at once."""

from collections.abc import Collection

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction

from apps.accounts.access import require
from apps.accounts.models import Role, User
from apps.cards import workflow as single
from apps.cards.models import Card, Comment, Package, Stage
from apps.core.errors import Refused
from apps.core.jobs import all_tasks
from apps.packages import passing, readiness
from apps.packages.editing import expect, expect_idle, lock, locked_members, note
from apps.packages.models import Goal, Passage

WITHDRAWAL, RETURN, REMARK = "Пакет отозван с проверки", "Пакет возвращён на доработку", "Замечание"


def _lock_idle(package: Package, stage: str, seen_version: int | None) -> Package:
    package = lock(package, seen_version)
    expect(package, stage)
    expect_idle(package)
    return package


def _expect_ready(package: Package, stage: str, seen_version: int | None) -> None:
    """It reads every result, so it holds no lock. The job asks all this again."""
    with transaction.atomic():
        package = _lock_idle(package, stage, seen_version)
    if found := readiness.obstacles(package):
        raise Refused("Сначала устраните замечания. " + readiness.in_brief(found))


def _start(user: User, package: Package, stage: str, goal: Goal, seen_version: int | None) -> Passage:
    with transaction.atomic():
        package = _lock_idle(package, stage, seen_version)
        passing.expect_entitled(user, package, goal)
        passage = passing.start(user, package, goal)
    passage.refresh_from_db()
    return passage


def submit(user: User, package: Package, seen_version: int | None = None) -> Passage:
    """Starts the job. If it ends with an `error`, every member is still a draft."""
    require(user, Role.ENGINEER)
    _expect_ready(package, Stage.DRAFT, seen_version)
    return _start(user, package, Stage.DRAFT, Goal.REVIEW, seen_version)


def approve(user: User, package: Package, seen_version: int | None = None) -> Passage:
    """Starts the job. If it ends with an `error`, nothing has been approved."""
    require(user, Role.REVIEWER)
    return _start(user, package, Stage.REVIEW, Goal.APPROVED, seen_version)


def _reopen(user: User, package: Package, is_return: bool, **details: str) -> None:
    action = RETURN if is_return else WITHDRAWAL
    passing.cancel(package, f"{action} ({user}).")
    with all_tasks(long=True):
        for member in locked_members(package).filter(status=Stage.REVIEW):
            if text := details.get(REMARK):
                member.comments.create(author=user, text=text)
            single.reopen(user, member, single.RETURN if is_return else single.WITHDRAWAL, **details)
    before = {"Состояние": package.get_status_display()}
    package.status, package.was_returned = Stage.DRAFT, is_return
    package.submitted_by = package.submitted_at = None
    note(user, package, action, before, {"Состояние": package.get_status_display(), **details})


@transaction.atomic
def withdraw(user: User, package: Package, seen_version: int | None = None) -> None:
    require(user, Role.ENGINEER)
    package = lock(package, seen_version)
    expect(package, Stage.REVIEW)
    if not readiness.is_editor(user, package):
        raise PermissionDenied("Отозвать пакет с проверки может только тот, кто готовил его расчёты.")
    _reopen(user, package, False)


@transaction.atomic
def send_back(user: User, package: Package, text: str = "", seen_version: int | None = None) -> None:
    require(user, Role.REVIEWER)
    package = lock(package, seen_version)
    expect(package, Stage.REVIEW)
    remarks = Comment.objects.filter(revision__package=package, author=user, at__gte=package.submitted_at)
    if not (text or remarks.exists()):
        raise ValidationError({"text": "Напишите, что нужно исправить, или оставьте замечания в расчётах."})
    _reopen(user, package, True, **{REMARK: text})


@transaction.atomic
def mark_installed(user: User, package: Package, card_ids: Collection[int]) -> None:
    """In the order given, all or none."""
    require(user, Role.ENGINEER)
    expect(lock(package), Stage.APPROVED)
    cards = Card.objects.filter(revision__package=package).select_related("terminal").in_bulk(set(card_ids))
    if not card_ids:
        raise ValidationError({"cards": "Отметьте хотя бы один терминал."})
    if len(cards) < len(set(card_ids)):
        raise Refused("Такого терминала в пакете нет.")
    for card in (cards[pk] for pk in dict.fromkeys(card_ids)):
        try:
            single.mark_installed(user, card.revision, card.role)
        except Refused as error:
            raise Refused(f"{card.terminal.label}: {error}") from None
