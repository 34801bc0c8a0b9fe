"""The block field with the same gains, on other fields and on a robot that is not as modelled."""

from dataclasses import replace
from pathlib import Path

from batches import starts, table
from thesis_command import main
from tikam import CROSSINGS, tilt_cells

CHANGES = {
    "Other fields": {},
    "0.3 kg of payload": {"payload": 0.3},
    "Friction × 0.5": {"friction_scale": 0.5},
    "Friction × 1.5": {"friction_scale": 1.5},
    "Stiffness × 0.5": {"stiffness_scale": 0.5},
    "Stiffness × 1.5": {"stiffness_scale": 1.5},
    "A tick more delay": {"extra_delay_ticks": 1},
}


def run(runs: int, plots: Path) -> str:
    """Markdown. Each cell is up to ten crossings; median worst tilt / worst of all; speed."""
    rows = []
    for name, change in CHANGES.items():
        cells = []
        for spec in CROSSINGS.values():
            results = starts(replace(spec, terrain="blocks:SEED", **change), min(runs, 10))
            crossed, median, worst, _, speed = tilt_cells(results)
            cells.append(f"{crossed}; {median} / {worst}; {speed.split()[0]}")
        rows.append((name, *cells))
    return table(("Change", *CROSSINGS), rows)


if __name__ == "__main__":
    main(run, __doc__, runs=20)
