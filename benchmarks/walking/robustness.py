"""The block field with the same gains, on a robot that is not as modelled."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.helpers.batches import completed, mean, starts, table
from benchmarks.helpers.thesis_command import main
from benchmarks.walking.worn import ROWS

CROSSINGS = {name: spec for name, spec in ROWS.items() if name.startswith("Blocks")}
CHANGES = {
    "None": {},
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
            results = starts(replace(spec, **change), min(runs, 10))
            tilts = [result.max_tilt_deg for result in results]
            figures = f"{np.median(tilts):.1f}° / {max(tilts):.1f}°"
            cells.append(f"{completed(results)}; {figures}; {mean(results, 'speed_mps'):.3f}")
        rows.append((name, *cells))
    return table(("Change", *CROSSINGS), rows)


if __name__ == "__main__":
    main(run, __doc__, runs=20)
