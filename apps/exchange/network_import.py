"""Takes in an АРМ СРЗА workbook in two steps: read and preview, then accept."""

from dataclasses import dataclass, replace

from django.db import transaction
from django.utils import timezone

from apps.accounts.access import Actor, require
from apps.accounts.models import Role
from apps.core import audit
from apps.core.errors import Refused
from apps.exchange.arm_srza import ImportedNetwork, read_network
from apps.exchange.errors import BadFile
from apps.faults.errors import NetworkError
from apps.faults.network import Network
from apps.faults.rows import to_rows
from apps.faults.solver import PreparedNetwork
from apps.network.changes import announce_change
from apps.network.from_workbook import Tied, workbook_network
from apps.network.models import READER_VERSION, Rereading, Source, Tie, Workbook
from apps.network.ties import is_node


def read_checked(content: bytes) -> ImportedNetwork:
    """Raises NetworkError also for a network that reads but has no solution."""
    imported = read_network(content)
    PreparedNetwork(imported.network).factorised()
    return imported


def upload(user: Actor, filename: str, content: bytes) -> Workbook:
    """Changes no calculation until it is accepted."""
    require(user, Role.ENGINEER)
    try:
        imported = read_checked(content)
    except NetworkError as error:
        raise BadFile(str(error)) from None
    Workbook.objects.filter(accepted_at=None, uploaded_by=user).delete()
    return Workbook.objects.create(
        filename=filename[-255:],
        content=content,
        rows=to_rows(imported.network),
        remarks=[str(remark) for remark in imported.remarks],
        uploaded_by=user,
        reader_version=READER_VERSION,
    )


@transaction.atomic
def accept(user: Actor, workbook: Workbook) -> None:
    require(user, Role.ENGINEER)
    previous = Workbook.current()
    if previous == workbook:
        raise Refused("Эта модель уже действует.")
    Workbook.objects.filter(pk=workbook.pk).update(accepted_at=timezone.now())
    before = {"Файл": previous.filename} if previous else {}
    audit.record(user, "Принята модель сети", workbook, before, {"Файл": workbook.filename})
    announce_change(Source.WORKBOOK)


@transaction.atomic
def acknowledge_rereading(user: Actor) -> None:
    """Takes the notice off the home page. That of a refused workbook stays until another is accepted."""
    require(user, Role.ENGINEER)
    if (rereading := Rereading.unheeded()) and not rereading.refusal:
        Rereading.objects.filter(pk=rereading.pk).update(is_seen=True)
        audit.record(user, "Новое прочтение модели принято к сведению", rereading.workbook)


@dataclass(frozen=True)
class TieState:
    tie: Tie
    counterpart: str  # its name in the workbook; empty if the workbook has no such number
    was: str  # its name in the model in force, where that differs
    problem: str = ""
    remark: str = ""


@dataclass(frozen=True)
class Preview:
    counts: dict[str, int]
    added: list[str]
    removed: list[str]
    changed: list[str]
    ties: list[TieState]

    @property
    def doubtful_ties(self) -> int:
        return sum(
            bool(not each.counterpart or each.was or each.problem or each.remark) for each in self.ties
        )


def _counterparts(network: Network, of_buses: bool) -> dict[str, str]:
    if of_buses:
        return {node.key: network.node_name(node.key) for node in network.nodes}
    return {key: network.element_name(b.element) for b in network.branches for key in (b.key, b.element)}


def preview(workbook: Workbook) -> Preview:
    """What the workbook holds, and how it differs from the model in force."""
    network, current = workbook_network(workbook), Workbook.current()
    old = workbook_network(current) if current else network
    new_branches, old_branches = (
        {branch.key: replace(branch, origin="") for branch in each.branches} for each in (network, old)
    )
    names, old_names = (
        {flag: _counterparts(each, flag) for flag in (False, True)} for each in (network, old)
    )
    new_pairs, old_pairs = (
        {replace(mutual, origin="") for mutual in each.mutuals} for each in (network, old)
    )
    recoupled = {key for mutual in new_pairs ^ old_pairs for key in (mutual.first, mutual.second)}
    ties, stored = [], list(Tie.with_references())
    tied = Tied(network, stored)
    for tie in stored:
        now, was = (found[is_node(tie.target)].get(tie.number, "") for found in (names, old_names))
        verdicts = (tied.problem_of(tie.target), tied.remark_on(tie.target)) if now else ()
        ties.append(TieState(tie, now, "" if was == now else was, *verdicts))
    return Preview(
        {
            "nodes": len(network.nodes),
            "branches": len(network.branches),
            "coupled_pairs": len(network.mutuals),
        },
        [key for key in new_branches if key not in old_branches],
        [key for key in old_branches if key not in new_branches],
        [
            key
            for key, branch in new_branches.items()
            if key in old_branches and (old_branches[key] != branch or key in recoupled)
        ],
        sorted(
            ties,
            key=lambda state: (bool(state.counterpart), not state.problem, not state.was, not state.remark),
        ),
    )
