"""Grades whole meshes of 110 kV lines.

python -m benchmarks.grading speed [--ends 200 2000]    needs DATABASE_URL and REDIS_URL; two workers
python -m benchmarks.grading quality [--seeds 5]        audits a ring, a double circuit and meshes
"""

import argparse
import os
import subprocess
import sys
import time
from collections import Counter
from typing import Any, NamedTuple

from benchmarks import meshes
from benchmarks.department_stand import installation, running
from benchmarks.yardstick import yardstick_s

TARGET_ENDS, TARGET_S, TARGET_YARDSTICK_S, TARGET_GROWTH = 200, 60, 1.5, 15
SLOWEST_S, MOST_AFFECTED = 2.5, 0.01
POLL_S = 0.5


class Quality(NamedTuple):
    """Of the audit's cases with every protection working."""

    cases: int
    wrong: int  # a healthy line is tripped or nearly so, or the fault is left on
    late: int  # the last trip comes after SLOWEST_S
    affected: int  # either
    conceded: int  # wrong with a whole system out, which is reported and is no finding
    slowest_s: float  # for a fault on a line


def audit_with_no_failure() -> Quality:
    """Of the drafts in the database."""
    from apps.audits.sites import sites_of
    from apps.cards.links import FOR_DRAFT
    from apps.faults.zones.scheme import Kind
    from apps.simulation.audit import audited_areas
    from apps.simulation.judge import Judge
    from apps.simulation.programme import cases_in

    plan = sites_of("register", FOR_DRAFT)[0].stand.plan()
    judge, counts, slowest_s = Judge(plan.simulator), Counter[str](), 0.0
    for area in audited_areas(plan):
        cases = list(cases_in(plan, area, plan.settings(area), area in plan.plant.guarding))
        outcomes, findings = judge.examine(cases)
        last_s = {each.case: max(trip.time_s for trip in each.trips) for each in outcomes if each.trips}
        wrong = {each.case for each in findings}
        late = {case for case, time_s in last_s.items() if round(time_s, 6) > SLOWEST_S}
        counts.update(cases=sum(not each.is_dead for each in outcomes), wrong=len(wrong), late=len(late))
        counts["affected"] += len(wrong | late)
        slowest_s = max([slowest_s, *last_s.values()]) if area.kind == Kind.LINE else slowest_s
    return Quality(**counts, conceded=len({each.case for each in judge.conceded}), slowest_s=slowest_s)


def _quality_of(name: str, seed: int) -> int:
    from apps.cli.startup import open_scratch_database

    open_scratch_database()
    from apps.cards.models import Revision
    from apps.exchange.project_import import import_project

    built = meshes.mesh(seed, 12) if name == "mesh" else getattr(meshes, name)()
    import_project(None, built.project)
    cards = [each.result.cards[0] for each in Revision.objects.all() if each.result]
    looped = sum(any(check.fails and check.key.endswith("_ring") for check in card.checks) for card in cards)
    found = audit_with_no_failure()
    print(
        f"{name} {seed or ''}: {len(cards)} ends, {found.cases} cases; wrong {found.wrong}, "
        f"later than {SLOWEST_S} s {found.late}, either {found.affected}; "
        f"slowest on a line {found.slowest_s:.2f} s; "
        f"cards that show a loop {looped}; conceded with a system out {found.conceded}",
        flush=True,
    )
    return int(bool(found.affected) and not (looped and found.affected < MOST_AFFECTED * found.cases))


def _graded_in(engineer: Any) -> tuple[float, Any]:
    from apps.cards import settling
    from apps.packages.scope import job
    from apps.packages.scope.choice import Scope

    started, package = time.perf_counter(), job.start(engineer, Scope(whole_network=True))
    while package.is_gathering or len(set(settling.progress(package))) > 1:
        time.sleep(POLL_S)
        package.refresh_from_db()
    return time.perf_counter() - started, package


def _seconds_for(ends: int) -> int:
    """The drafts' trials follow in the background, and are not waited for."""
    with installation():
        from django.core.management import call_command

        from apps.accounts.models import Role, User
        from apps.exchange.project_import import import_project

        call_command("migrate", verbosity=0)
        import_project(None, meshes.mesh(1, ends // 2, has_cards=False).project)
        engineer = User.objects.create(username="engineer", role=Role.ENGINEER)
        with running("ready.", "worker", "--concurrency", 2):
            seconds, package = _graded_in(engineer)
            states = Counter(package.revisions.values_list("run_state", flat=True))
            print(f"{ends} line ends: {seconds:.1f} s; drafts {dict(states)}", flush=True)
            if ends <= TARGET_ENDS:
                offered = dict(package.revisions.values_list("pk", "offered"))
                again_s, package = _graded_in(engineer)
                now = dict(package.revisions.values_list("pk", "offered"))
                changed = sum(now.get(pk) != was for pk, was in offered.items())
                print(f"calculated again in {again_s:.1f} s; cards that changed: {changed}")
    return 0


def _apart(*words: object) -> "subprocess.CompletedProcess[str]":
    """Each network gets a process, and so a database, of its own."""
    command = [sys.executable, "-m", "benchmarks.grading", *map(str, words)]
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True)
    print(done.stdout, end="", flush=True)
    return done


def _speed(sizes: list[int]) -> int:
    yardstick = yardstick_s()
    print(f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}, yardstick {yardstick:.2f} s", flush=True)
    seconds = {ends: float(_apart("ends", ends).stdout.split(": ")[1].split()[0]) for ends in sizes}
    misses = []
    if small_s := seconds.get(TARGET_ENDS):
        scaled_s = small_s * TARGET_YARDSTICK_S / yardstick
        print(f"at a yardstick of {TARGET_YARDSTICK_S} s: {scaled_s:.0f} s; the target is {TARGET_S} s")
        misses.append(scaled_s > TARGET_S)
        if large_s := seconds.get(10 * TARGET_ENDS):
            print(f"ten times the ends: {large_s / small_s:.1f} times as long; the target is {TARGET_GROWTH}")
            misses.append(large_s > TARGET_GROWTH * small_s)
    return int(any(misses))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parts = parser.add_subparsers(dest="part", required=True)
    parts.add_parser("speed").add_argument("--ends", type=int, nargs="+", default=[200, 2000])
    parts.add_parser("quality").add_argument("--seeds", type=int, default=5)
    parts.add_parser("ends").add_argument("count", type=int)
    one = parts.add_parser("network")
    one.add_argument("name", choices=("ring", "double_circuit", "mesh"))
    one.add_argument("seed", type=int)
    args = parser.parse_args()
    if args.part in ("speed", "ends") and not (
        os.environ.get("DATABASE_URL") and os.environ.get("REDIS_URL")
    ):
        parser.error("set DATABASE_URL and REDIS_URL")
    if args.part == "quality":
        networks = [("ring", 0), ("double_circuit", 0), *(("mesh", n) for n in range(1, args.seeds + 1))]
        return max([_apart("network", *each).returncode for each in networks])
    if args.part == "network":
        return _quality_of(args.name, args.seed)
    return _speed(args.ends) if args.part == "speed" else _seconds_for(args.count)


if __name__ == "__main__":
    sys.exit(main())
