"""The command line that the scripts of one thesis each share."""

import argparse
from collections.abc import Callable
from pathlib import Path


def main(run: Callable[[int, Path], str], description: str, runs: int = 1) -> None:
    """Print the Markdown of `run(runs, plots)`."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--runs", type=int, default=runs, help="starts for each figure")
    parser.add_argument("--plots", type=Path, default=Path("build/plots"), metavar="DIR")
    arguments = parser.parse_args()
    if arguments.runs < 1:
        parser.error("--runs must be 1 or more")
    arguments.plots.mkdir(parents=True, exist_ok=True)
    print(run(arguments.runs, arguments.plots))
