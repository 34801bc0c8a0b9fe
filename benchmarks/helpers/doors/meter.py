"""The processor time and peak memory of a function in a fresh process, or of a running process.

This file is also that fresh process, so it imports next to nothing.
"""

import json
import re
import subprocess
import sys
import time
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple


class Cost(NamedTuple):
    """A floor that shares its door's process has no memory of its own."""

    seconds: float
    megabytes: float | None = None


class Row(NamedTuple):
    """One door on one input."""

    door: str
    size: str
    ours: Cost
    floor: Cost


def command_for(function: Callable, *arguments: Any) -> list[str]:
    """A command that calls a function, whose arguments are paths or fit JSON."""
    call = json.dumps([function.__module__, function.__name__, *arguments], default=str)
    return [sys.executable, "-m", __spec__.name, call]


def call(function: Callable, *arguments: Any) -> tuple[Any, Cost]:
    """What the function returns, and the cost of its whole process."""
    done = subprocess.run(command_for(function, *arguments), stdout=subprocess.PIPE, check=True)
    result, *cost = json.loads(done.stdout.splitlines()[-1])
    return result, Cost(*cost)


def whole(function: Callable, *arguments: Any) -> Cost:
    """From the start of Python to the end of the function."""
    return call(function, *arguments)[1]


def peak_megabytes(process: int | str = "self") -> float:
    """`getrusage` would count the memory of the parent too."""
    return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process}/status").read_text())[1]) / 1e3


if __name__ == "__main__":
    module, name, *arguments = json.loads(sys.argv[1])
    result = getattr(import_module(module), name)(*arguments)
    print(f"\n{json.dumps([result, time.process_time(), peak_megabytes()])}")
