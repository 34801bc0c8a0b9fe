"""How near `hexapod tune --from-bag` comes to the servos planted in a simulated walk."""

import argparse
import io
from contextlib import redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.helpers.batches import table
from benchmarks.walking.worn import UNSEEN
from hexapod_control.cli.main import main as hexapod
from hexapod_control.control.loading import load_robot
from hexapod_control.tuner.likeness import measure_likeness

PLANTED = (1.0, 1.0), (0.7, 2.0), (1.4, 0.5), (1.0, 3.0), (0.6, 1.0), (1.2, 1.5)


def row(stiffness: float, friction: float, seed: int) -> list[str]:
    """Record ten seconds of a worn PhantomX without sensors, and measure it."""
    options = f"--stiffness-scale {stiffness} --friction-scale {friction} --seed {seed}"
    with TemporaryDirectory() as folder, redirect_stdout(io.StringIO()):
        bag = Path(folder) / "walk"
        hexapod(["trial", "--sensors", "none", *options.split(), "--record", str(bag)])
        like = measure_likeness(bag, load_robot("phantomx"))
    return [f"{figure:.2f}" for figure in (stiffness, like.stiffness, friction, like.friction)]


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first-seed", type=int, default=UNSEEN)
    first = parser.parse_args().first_seed
    header = "Stiffness planted", "Stiffness found", "Friction planted", "Friction found"
    print(table(header, (row(*planted, seed) for seed, planted in enumerate(PLANTED, first))))


if __name__ == "__main__":
    main()
