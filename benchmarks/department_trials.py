"""The measurements, each with its target."""

import copy
import math
import random
import statistics
import time
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from django.db.models import Count
from django.urls import reverse

from apps.accounts.models import User
from apps.cards import printing, recheck_runs
from apps.cards.models import Card, Outcome, Recheck, RecheckItem, RecheckRun, Revision, RunState, Stage
from apps.network.models import Source
from benchmarks.department_data import modelled_in_force
from benchmarks.department_stand import free_port, running
from benchmarks.department_users import Failure, Tally, Visitor

USERS = 20
PAUSE_S = 1.0
ONE_MODELLED_IN = 7  # of the edits, as of the cards
# Title, users, rounds of each, mean pause, and the time within which 95 % must be answered, if any.
LOADS = (
    ("1 user", 1, 140, 0.0, 0.2),
    (f"{USERS} users, pauses of {PAUSE_S:g} s", USERS, 7, PAUSE_S, 1.0),
    (f"{USERS} users, no pauses", USERS, 7, 0.0, 0.0),  # finds how much the machine can serve at all
)
WARMING = (4, 6)  # users and rounds: each process reads its code, templates and the network once
BLANK_ROWS, BLANK_S, BLANK_REPEATS = 100, 2.0, 5
RECHECKED, RECHECK_S, RECHECK_GAIN, RECHECK_PATIENCE_S = 1000, 60.0, 1.6, 1800


@dataclass
class Figure:
    what: str
    measured: str
    target: str = ""
    holds: bool = True

    def __str__(self) -> str:
        verdict = f"{self.target:18} {'ok' if self.holds else 'MISSED'}" if self.target else ""
        return f"{self.what:56} {self.measured:44} {verdict}".rstrip()


def _addresses(**selection: object) -> list[str]:
    """The first card of each revision, in an order that is the same from run to run."""
    cards = Card.objects.filter(**selection).order_by("revision", "role").distinct("revision")
    found = [reverse("card", args=pair) for pair in cards.values_list("revision", "role")]
    return random.Random(1).sample(found, len(found))


def _load(port: int, users: int, rounds: int, pause_s: float, seed: int) -> Tally:
    """No two users edit one card."""
    cards, tally = _addresses(), Tally()
    drafts = {
        kind: _addresses(
            revision__status=Stage.DRAFT, revision__fault_source=source, revision__run_state=RunState.DONE
        )
        for kind, source in (("edit, typed currents", Source.TYPED), ("edit, network model", Source.REGISTER))
    }
    kinds, chance = list(drafts), random.Random(seed)
    with ThreadPoolExecutor(users) as pool:
        visitors = [Visitor(port, user) for user in User.objects.order_by("pk")[:users]]
        jobs = []
        for number, visitor in enumerate(visitors):
            turns = (kinds[(number + turn) % ONE_MODELLED_IN == 0] for turn in range(rounds))
            own = [(kind, chance.choice(drafts[kind][number::users] or drafts[kind])) for kind in turns]
            jobs.append(pool.submit(visitor.work, tally, cards, own, pause_s))
        for job in jobs:
            job.result()
    return tally


def pages(port: int) -> Iterator[Figure]:
    warming = _load(port, *WARMING, pause_s=0, seed=0)
    slowest = max(max(times) for times in warming.seconds.values())
    yield Figure("warming up: the slowest step", f"{slowest:.1f} s")
    for seed, (title, users, rounds, pause_s, target_s) in enumerate(LOADS, 1):
        started = time.perf_counter()
        tally = _load(port, users, rounds, pause_s, seed)
        rate = sum(map(len, tally.seconds.values())) / (time.perf_counter() - started)
        by_source = [kind for kind in tally.seconds if kind.startswith("edit, ")]
        tally.seconds["edit"] = [seconds for kind in by_source for seconds in tally.seconds[kind]]
        for kind, times in sorted(tally.seconds.items()):
            p95 = sorted(times)[math.ceil(0.95 * len(times)) - 1]
            measured = (
                f"95 %: {p95 * 1e3:.0f} ms, median {statistics.median(times) * 1e3:.0f}, of {len(times)}"
            )
            target = "" if kind in by_source or not target_s else f"under {target_s * 1e3:.0f} ms"
            yield Figure(f"{title}: {kind}", measured, target, p95 < target_s or not target)
        measured = f"{len(tally.errors)} at {rate:.0f} steps a second {' '.join(tally.errors[:3])}"
        yield Figure(f"{title}: errors", measured, "none", not tally.errors)


def blank() -> Iterator[Figure]:
    """No terminal has just that many rows, so a longer blank is cut short and rendered in this process."""
    revision = Revision.objects.filter(calculation__method_key="generator-ekra-217")[0]
    assert revision.result
    revision.result = copy.deepcopy(revision.result)
    card, left = revision.result.cards[0], BLANK_ROWS
    for group in card.groups:
        group.rows = [row for row in group.rows if not row.is_vacant][:left]
        left -= len(group.rows)
    card.groups = [group for group in card.groups if group.rows]
    heading, tally = printing.heading_of(revision), Tally()
    for _ in range(BLANK_REPEATS):
        with tally.timing("blank"):
            printing.render(revision, heading, card.role)
    times = tally.seconds["blank"]
    seconds = statistics.median(times)
    measured = f"median {seconds:.2f} s, slowest {max(times):.2f}, of {len(times)}"
    yield Figure(
        f"a blank of {len(card.rows)} rows as PDF", measured, f"under {BLANK_S:g} s", seconds < BLANK_S
    )


def _with_cards(count: int) -> dict[int, int]:
    """The first revisions on the network that have this many cards among them, and how many each has."""
    found, total = {}, 0
    for pk, cards in modelled_in_force().order_by("pk").values_list("pk").annotate(Count("cards")):
        if total < count:
            found[pk], total = cards, total + cards
    return found


def _recheck_on(workers: int, pks: Iterable[int]) -> tuple[float, dict[str, int]]:
    """On fresh workers, so that reading the network counts, and until the last mark is filled in."""
    Recheck.objects.all().delete()
    with running("ready.", "worker", "--concurrency", workers):
        started = time.perf_counter()
        run = RecheckRun.objects.create()
        RecheckItem.objects.bulk_create(RecheckItem(run=run, revision_id=pk) for pk in pks)
        recheck_runs.dispatch()
        while run.counts()[Outcome.WAITING] or Recheck.objects.filter(still_passes=None).exists():
            if time.perf_counter() - started > RECHECK_PATIENCE_S:
                raise Failure("the re-check does not end")
            time.sleep(0.5)
        return time.perf_counter() - started, run.counts()


def recheck(count: int) -> Iterator[Figure]:
    revisions = _with_cards(count)
    wanted, cards = len(revisions), sum(revisions.values())
    (one_s, one), (two_s, two) = _recheck_on(1, revisions), _recheck_on(2, revisions)
    examined = two[Outcome.PASSES] + two[Outcome.FAILS]
    measured = f"{two[Outcome.PASSES]} pass, {two[Outcome.FAILS]} fail"
    yield Figure("re-check: outcomes", measured, f"{wanted}, both alike", examined == wanted and one == two)
    yield Figure("re-check on one worker", f"{one_s:.1f} s")
    target, holds = f"{RECHECKED} under {RECHECK_S:g} s", two_s < RECHECK_S and cards >= RECHECKED
    yield Figure("re-check on two workers", f"{cards} cards in {two_s:.1f} s", target, holds)
    gain = one_s / two_s
    yield Figure(
        "re-check: two against one", f"{gain:.2f} times", f"at least {RECHECK_GAIN}", gain >= RECHECK_GAIN
    )


def run(parts: Sequence[str], rechecked: int) -> Iterator[Figure]:
    if "pages" in parts:
        port = free_port()
        with running("Booting worker", "serve", "--port", port), running("ready.", "worker"):
            yield from pages(port)
    if "blank" in parts:
        yield from blank()
    if "recheck" in parts:
        yield from recheck(rechecked)
