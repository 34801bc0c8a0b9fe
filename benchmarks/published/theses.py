"""Every experiment of the five theses: published beside simulated."""

from pathlib import Path

from benchmarks.helpers.thesis_command import main
from benchmarks.published import cutler, johnson, mrva, tikam, zoula


def run(runs: int, plots: Path) -> str:
    """Print each script's tables as they come, and say where the plots are."""
    for script in (tikam, mrva, cutler, johnson, zoula):
        print(f"## {script.__doc__.splitlines()[0]}\n\n{script.run(runs, plots)}\n", flush=True)
    return f"All figures are simulated unless marked as published. The plots are in {plots}."


if __name__ == "__main__":
    main(run, __doc__, runs=20)
