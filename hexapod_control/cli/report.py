"""`hexapod report`: findings and plots from bags."""

import argparse
import math
import sys
from collections.abc import Sequence
from pathlib import Path

from hexapod_control.analysis.recording import Recording, load_bag
from hexapod_control.analysis.recording.finding import is_news
from hexapod_control.analysis.report.csv_and_json import write_csv, write_json
from hexapod_control.analysis.report.page.document import bag_names, render_page
from hexapod_control.analysis.report.page.saving import is_our_page, save_page
from hexapod_control.analysis.report.wording import FIGURES, all_clear, extent, shown_figures
from hexapod_control.cli.terminal import printable, progress_bar
from hexapod_control.errors import OptionError
from hexapod_control.files import check_place

_BAG_SUFFIXES = (".mcap", ".db3", ".zstd", ".yaml", ".bag")
_PRINTED = ("speed_mps", "rms_tilt_deg", "max_roll_deg", "max_pitch_deg", "min_margin_m")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's options."""
    parser.add_argument(
        "bags", nargs="+", metavar="BAG", help="a bag of ROS 2 or ROS 1; several are compared"
    )
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="FILE.html",
        help="the page (default: the bag's name with .html, unless --csv or --json is given)",
    )
    parser.add_argument("--csv", type=Path, metavar="DIR", help="write the data as CSV files")
    parser.add_argument("--json", action="store_true", help="print the data as JSON")
    for name, side, default in (("--start", "before", -math.inf), ("--end", "after", math.inf)):
        text = f"leave out what is {side} this many seconds into the bag"
        parser.add_argument(name, type=float, default=default, metavar="S", help=text)
    add_bag_options(parser)


def add_bag_options(parser: argparse.ArgumentParser) -> None:
    """Add `--robot`, `--namespace` and `--topic`."""
    parser.add_argument(
        "--robot", metavar="NAME_OR_FILE", help="use this robot instead of the one in the bag"
    )
    parser.add_argument("--namespace", help="the robot to read, if the bag holds several")
    parser.add_argument(
        "--topic",
        action="append",
        default=[],
        metavar="OURS=THEIRS",
        help="read a topic of the bag as one of ours (odom=/odometry/filtered); may be repeated",
    )


def chosen_topics(arguments: argparse.Namespace) -> dict[str, str]:
    """What `--topic` chose."""
    choices = {}
    for text in arguments.topic:
        role, _, name = (part.strip() for part in text.partition("="))
        if not (role and name):
            raise OptionError(f"--topic {text} is not OURS=THEIRS; write it like odom=/my/odometry")
        choices[role.lstrip("/")] = name
    return choices


def run(arguments: argparse.Namespace) -> int:
    """Write the report, and print its story and findings."""
    output: Path | None = arguments.output
    if output and output.suffix in _BAG_SUFFIXES:
        raise OptionError(f"--output {output} is no place for a page; name a file ending in .html")
    if output:
        check_place(output, is_our_page)
    recordings = [_load(bag, arguments) for bag in arguments.bags]
    names = bag_names(recordings)
    if not (output or arguments.csv or arguments.json):
        output = Path(f"{names[0] if len(names) == 1 else 'comparison'}.html")
    if arguments.csv:
        with progress_bar(str(arguments.csv)) as on_progress:
            write_csv(dict(zip(names, recordings, strict=True)), arguments.csv, on_progress)
    if output:
        save_page(render_page(recordings), output)
    if arguments.json:
        write_json(recordings, sys.stdout)
    else:
        _print_findings(recordings, names)
        print(f"Wrote {' and '.join(str(path) for path in (output, arguments.csv) if path)}")
    return 0


def _load(bag: str, arguments: argparse.Namespace) -> Recording:
    topics = chosen_topics(arguments)
    with progress_bar(bag) as on_progress:
        recording = load_bag(bag, arguments.robot, arguments.namespace, on_progress, topics)
    if (arguments.start, arguments.end) == (-math.inf, math.inf):
        return recording
    return recording.between(arguments.start, arguments.end)


def _print_findings(recordings: Sequence[Recording], names: Sequence[str]) -> None:
    for recording, name in zip(recordings, names, strict=True):
        lines = [f"{name}: {extent(recording)}"]
        lines += [f"  {line.heading:<8} {line.text}" for line in recording.story]
        figures = [
            f"{FIGURES[key].label}: {text}{f' ({basis})' * bool(basis)}"
            for key, (text, basis) in shown_figures(recording).items()
            if key in _PRINTED
        ]
        lines += [f"  {'Figures':<8} {'; '.join(figures)}"] * bool(figures)
        if clear := all_clear(recording):
            lines.append(f"  {clear}")
        else:
            news = filter(is_news, recording.findings)
            lines += ["Findings", *(f"  {'  - ' * (f.follows is not None)}{f.text}" for f in news)]
        lines += [f"  Note: {note}." for note in recording.notes]
        print("\n".join(map(printable, lines)))
