"""The node `recorder`: the graph's topics into a rosbag2, as the bytes that they came in."""

from itertools import accumulate
from pathlib import Path
from typing import Any

from hexapod_control.analysis.rosbag.writer import BagWriter
from hexapod_control.control.settings import Settings
from hexapod_control.errors import OptionError
from hexapod_control.nodes.core import topics
from hexapod_control.nodes.core.loop import Loop
from hexapod_control.nodes.core.shell import Shell
from hexapod_control.nodes.core.wires import Inbox
from hexapod_control.signals import Reading
from hexapod_control.status import Status

_PERIOD = 0.1  # s between visits to the queues
_DEPTH = 2000  # messages a topic: a minute of ticks


class RecorderNode(Shell):
    """Records everything but the markers, which a replay draws again."""

    linger = 0.6

    def __init__(self, loop: Loop) -> None:
        super().__init__("recorder", loop)
        directory = self.option("record")
        if not directory:
            raise OptionError("node recorder has no folder; set its parameter record")
        settings = Settings(*map(self.option, ("gait", "posture", "stance")))
        of_the_tick = tuple(
            topic.complete
            for topic in (*topics.SIGNALS.values(), topics.JOINT_COMMANDS, topics.PARAMETERS)
        )
        cmd_vel = topics.cmd_vel(self.option("cmd_vel_stamped"))
        others = (cmd_vel, *topics.OPERATOR, *topics.DRIVERS, *topics.RESULTS)
        self._inboxes = [Inbox(self, topic, _DEPTH, raw=True) for topic in of_the_tick + others]
        self.needs(*self._inboxes[: len(of_the_tick)])
        self._writer = BagWriter(directory, self.robot, settings, self.get_namespace())
        self._directory, self._has_ticks = directory, False
        loop.every(_PERIOD, self._collect)

    def statuses(self) -> list[Status]:
        return self._writer.statuses()

    def close(self) -> None:
        self._collect()
        self._writer.close()
        self.report()
        if not self._has_ticks:  # a start that failed must not use the folder's name up
            for pattern in ("*_0.mcap", "metadata.yaml"):
                for path in Path(self._directory).glob(pattern):
                    path.unlink()
        super().close()

    def _collect(self) -> None:
        batch = [
            (stamp, inbox.topic, data)
            for inbox in self._inboxes
            for stamp, data in in_sending_order(list(inbox.with_arrival_times()))
        ]
        for stamp, topic, data in sorted(batch, key=lambda entry: entry[0]):
            self._has_ticks |= topic.name == topics.SIGNALS[Reading].name
            self._writer.write(topic.name, topic.type_name, stamp, data, topic.latched)


def in_sending_order(messages: list[tuple[int, Any]]) -> list[tuple[int, Any]]:
    """One topic's messages with times that do not fall, so that sorting keeps their order.

    A message that had to be sent again is handed over in its turn, but Fast DDS 3 gives it the time
    of its second arrival, which is later than those of the messages that waited for it.
    """
    times = list(accumulate(reversed([time for time, _ in messages]), min))
    return [(times.pop(), data) for _, data in messages]
