"""All that users call, on a small input and one ten times as large, each beside its floor.

A floor is the same job for the library alone: bare MuJoCo, a bare read of the bag, a bare node.
"""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.helpers.batches import table
from benchmarks.helpers.doors import live, offline
from benchmarks.helpers.doors.meter import Cost

DOORS = {
    "start-up": offline.start_up,
    "trial": offline.trial,
    "environment": offline.environment,
    "replay": offline.replay,
    "report": offline.report,
    "import": offline.importing,
    "doctor": offline.doctor,
    "client": live.client,
    "sight": live.sight,
    "cockpit": live.cockpit,
    "services": live.services,
}


def cells(cost: Cost) -> tuple[str, str]:
    return f"{cost.seconds:.2f} s", f"{cost.megabytes:.0f} MB" if cost.megabytes else ""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=DOORS, default=list(DOORS))
    chosen = parser.parse_args().only
    print(table(("Door", "Input", "Processor", "Memory", "Floor", "Its memory", "Ratio"), ()))
    with TemporaryDirectory() as scratch:
        for name in chosen:
            for door, size, ours, floor in DOORS[name](Path(scratch)):
                ratio = f"{ours.seconds / floor.seconds:.1f}"
                row = door, size, *cells(ours), *cells(floor), ratio
                print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
