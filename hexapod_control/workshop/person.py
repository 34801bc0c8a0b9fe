"""The person at the robot, who is told what to do and answers questions."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Protocol

from hexapod_control.errors import OptionError


class Task(Enum):
    """The things that a person is asked to do."""

    PUT_ON_BOX = auto()
    LIFT_FEET = auto()
    TURN_ROUND = auto()
    LIFT_FRONT = auto()
    SWEEP_FOOT = auto()
    SQUARE_LEG = auto()
    WATCH_JOINT = auto()
    TRIM_JOINT = auto()
    FETCH_METER = auto()
    MEASURE_RATE = auto()
    PRESS_FOOT = auto()
    FACE_THE_FLOOR = auto()


@dataclass(frozen=True)
class Request:
    """A task in words, with the leg or joint that it is about."""

    task: Task
    text: str
    subject: str = ""
    height: float = 0.0  # m, that a box should give
    angle: float = 0.0  # rad, at which a joint should be


class Person(Protocol):
    """Someone at a terminal, or the simulator's stand-in."""

    def tell(self, text: str) -> None:
        """Show a line."""

    def ask(self, request: Request) -> str:
        """Return once the task is done, or begun if it takes time, with any answer."""

    def wait(self, seconds: float) -> float:
        """Let time pass, and return the monotonic time."""


class Terminal:
    """A person at standard input and output."""

    def tell(self, text: str) -> None:
        print(text, flush=True)

    def ask(self, request: Request) -> str:
        try:
            return input(f"{request.text} ").strip()
        except EOFError:
            raise OptionError("this needs your answers; run it in a terminal") from None

    def wait(self, seconds: float) -> float:
        time.sleep(seconds)
        return time.monotonic()


def choose(person: Person, request: Request, choices: Sequence[str]) -> str:
    """Ask until the answer starts with one of the one-letter `choices`."""
    while (answer := person.ask(request)[:1].lower()) not in choices:
        person.tell(f"Answer one of {', '.join(choices)}.")
    return answer
