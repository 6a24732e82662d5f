"""Joins a substation's approved blanks, exactly as they were sealed, into one PDF with bookmarks."""

import io

from django.db import transaction

from apps.accounts.models import User
from apps.archive.lookups import in_force
from apps.archive.models import Bundle
from apps.cards.printing import pdf_of
from apps.core.errors import Refused
from apps.core.jobs import celery, enqueue, resumes
from apps.grid.models import Substation


@transaction.atomic
def start_bundle(user: User, substation: Substation) -> Bundle:
    """Any role may ask, since it only reads. The user's earlier file of this substation is dropped."""
    total = len(in_force(substation))
    if not total:
        raise Refused("У терминалов этой подстанции нет утверждённых бланков.")
    Bundle.objects.filter(substation=substation, created_by=user).delete()
    bundle = Bundle.objects.create(substation=substation, created_by=user, total=total)
    enqueue(join_blanks, bundle.pk, long=True)
    return bundle


@resumes
def resume_bundles() -> None:
    for pk in Bundle.objects.filter(is_ready=False, error="").values_list("pk", flat=True):
        enqueue(join_blanks, pk, long=True)


def _fail_bundle(message: str, bundle_id: int) -> None:
    Bundle.objects.filter(pk=bundle_id, is_ready=False).update(error=message)


@celery.task(give_up=_fail_bundle)
def join_blanks(bundle_id: int) -> None:
    from pypdf import PdfWriter

    waiting = Bundle.objects.filter(pk=bundle_id, is_ready=False, error="")
    if (bundle := waiting.first()) is None:
        return
    writer, cards = PdfWriter(), in_force(bundle.substation)
    for done, each in enumerate(cards, 1):
        card, revision = each.card, each.card.revision
        title = f"{card.terminal.name}: бланк № {revision.calculation.number}/{card.role}"
        writer.append(
            io.BytesIO(pdf_of(revision, card.role)), f"{title}, ред. {revision.number}, {each.state}"
        )
        waiting.update(done=done, total=len(cards))
    writer.add_metadata({"/Title": str(bundle)})
    writer.page_mode = "/UseOutlines"
    output = io.BytesIO()
    writer.write(output)
    waiting.update(content=output.getvalue(), is_ready=True)
