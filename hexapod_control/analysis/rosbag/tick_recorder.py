"""A trial's ticks into a bag."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from hexapod_control.analysis.rosbag import cdr
from hexapod_control.analysis.rosbag.ground_cloud import GROUND_TOPIC, GroundNews
from hexapod_control.analysis.rosbag.tick_messages import (
    TickMessages,
    ground_message,
    truth_messages,
)
from hexapod_control.analysis.rosbag.writer import BagWriter
from hexapod_control.control.controller import Tick
from hexapod_control.control.settings import Settings
from hexapod_control.ground.map import GroundMap
from hexapod_control.robot.model import Robot
from hexapod_control.signals import Odometry
from hexapod_control.status import Status


class TickRecorder:
    """Records a trial on the topics that the graph would have used. `ground` is the gait's."""

    def __init__(
        self, directory: str | Path, robot: Robot, settings: Settings, ground: GroundMap
    ) -> None:
        self._messages = TickMessages(robot, settings)
        self._writer = BagWriter(directory, robot, settings, trial=True)
        self._news, self._stamp = GroundNews(ground), 0

    def add(self, tick: Tick, statuses: Sequence[Status] = ()) -> None:
        """Record one tick, and `diagnostics` if there are statuses."""
        for topic, message, latched in self._messages.of(tick, statuses):
            data = cdr.encode(message)
            self._writer.write(topic, message.__msgtype__, tick.reading.stamp, data, latched)
        self._stamp = tick.reading.stamp
        self._add_ground()

    def add_truth(self, stamp: int, motion: Odometry, state: Mapping[str, float]) -> None:
        """Record what was really so at a stamp, in nanoseconds."""
        for topic, message in truth_messages(stamp, motion, state).items():
            self._writer.write(topic, message.__msgtype__, stamp, cdr.encode(message))

    def add_text(self, topic: str, stamp: int, text: str) -> None:
        """Record a latched text."""
        self._writer.write(topic, cdr.STRING, stamp, cdr.encode(cdr.make(cdr.STRING, text)), True)

    def close(self) -> None:
        """Finish the bag. A failure shows in `statuses`."""
        if self._stamp:
            self._add_ground(last=True)
        self._writer.close()

    def statuses(self) -> list[Status]:
        """One row, named `recorder`."""
        return self._writer.statuses()

    def _add_ground(self, last: bool = False) -> None:
        if (points := self._news.step(last)) is not None:
            data = cdr.encode(ground_message(self._stamp, points))
            self._writer.write(GROUND_TOPIC, cdr.POINT_CLOUD, self._stamp, data, latched=True)
