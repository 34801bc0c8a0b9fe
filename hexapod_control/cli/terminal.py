"""What `hexapod report` and `hexapod replay` show while they work and when they are done."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from tqdm import tqdm

from hexapod_control.analysis.rosbag.storage import OnProgress


def printable(text: str) -> str:
    """Text from a bag without the control characters that would act on a terminal."""
    return "".join(character if character.isprintable() else " " for character in text)


@contextmanager
def progress_bar(label: str) -> Iterator[OnProgress]:
    """A bar on standard error, which appears only if the work takes over a second."""
    form = "{desc} {percentage:3.0f}%|{bar}| {elapsed}<{remaining}"
    pause = 0.1 if sys.stderr.isatty() else 5.0  # a log keeps every redraw
    with tqdm(
        desc=printable(label), total=100, delay=1.0, mininterval=pause, leave=False, bar_format=form
    ) as bar:
        yield lambda share: bar.update(max(int(100 * share) - bar.n, 0))
