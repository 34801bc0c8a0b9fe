"""Listening to the IMU and the force sensors for a while."""

import contextlib
from collections.abc import Sequence
from typing import Protocol, TypeVar

from hexapod_control.errors import DeviceError
from hexapod_control.status import Level, Status
from hexapod_control.workshop.person import Person

_POLL_PERIOD = 0.02  # s
_START_TIME = 4.0  # s
_SETTLING_TIME = 0.3  # s

Sample = TypeVar("Sample", covariant=True)


class Sensor(Protocol[Sample]):
    """The IMU's driver, or the feet's."""

    def connect(self) -> None: ...
    def poll(self, now_s: float) -> Sequence[Sample]: ...
    def statuses(self) -> list[Status]: ...
    def close(self) -> None: ...


def listen(
    driver: Sensor[Sample], person: Person, seconds: float = 1.0
) -> tuple[list[Sample], list[Status]]:
    """Start a device, and return `seconds` of its samples and its statuses at their end.

    Raises `DeviceError` if it does not stream. Its port is closed afterwards.
    """
    samples: list[Sample] = []
    with contextlib.closing(driver):
        driver.connect()
        now = person.wait(0.0)
        end, started = now + _START_TIME, False
        while now < end:
            now = person.wait(_POLL_PERIOD)
            new = driver.poll(now)
            if new and not started:
                end, started = now + _SETTLING_TIME + seconds, True
            elif now > end - seconds:
                samples += new
        statuses = driver.statuses()
    errors = [status.message for status in statuses if status.level is Level.ERROR]
    if errors or not samples:
        raise DeviceError("; ".join(errors) or f"{statuses[0].name} sends nothing; check its cable")
    return samples, statuses
