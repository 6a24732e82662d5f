"""A department at full size against its targets: python -m benchmarks.department [PART...].

DATABASE_URL names a PostgreSQL server and REDIS_URL a Redis. docs/performance.md explains the figures.
"""

import argparse
import os
import sys
import time

from benchmarks.department_stand import installation
from benchmarks.yardstick import yardstick_s

PARTS = ("pages", "blank", "recheck")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; all by default")
    parser.add_argument("--districts", type=int, default=50, help="of 10 substations and 200 cards each")
    parser.add_argument("--template", default="", help="copy this database, filled earlier, and fill nothing")
    parser.add_argument("--rechecked", type=int, default=1000, help="how many cards to re-check")
    args = parser.parse_args()
    if not (os.environ.get("DATABASE_URL") and os.environ.get("REDIS_URL")):
        parser.error("set DATABASE_URL and REDIS_URL")
    if not set(args.parts) <= set(PARTS):
        parser.error(f"the parts are {', '.join(PARTS)}")
    print(
        f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}, yardstick {yardstick_s():.2f} s", flush=True
    )
    with installation(args.template):
        from django.core.management import call_command

        from benchmarks import department_data, department_trials

        started = time.perf_counter()
        call_command("migrate", verbosity=0)
        if not args.template:
            department_data.fill(args.districts, department_trials.USERS)
        print(f"{department_data.summary()}; ready in {time.perf_counter() - started:.0f} s", flush=True)
        misses = 0
        for figure in department_trials.run(args.parts or PARTS, args.rechecked):
            misses += not figure.holds
            print(figure, flush=True)
    print(f"Missed: {misses}" if misses else "Every target holds")
    return int(misses > 0)


if __name__ == "__main__":
    sys.exit(main())
