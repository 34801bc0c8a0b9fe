"""Recording a rosbag2 without ever making the caller wait for the disk."""

import threading
import time
from collections import deque
from pathlib import Path

from hexapod_control.analysis.rosbag import cdr
from hexapod_control.analysis.rosbag.bagfile import BagFile
from hexapod_control.analysis.rosbag.provenance import SETUP_TOPIC, setup_text
from hexapod_control.control.settings import Settings
from hexapod_control.robot.model import Robot
from hexapod_control.status import Level, Status

_SYNC_PERIOD = 0.4  # s; with the write itself, this bounds what a power cut loses
_DRAIN_PERIOD = 0.05  # s; short, so that the thread never holds the interpreter for long
_BACKLOG_LIMIT = 64 * 2**20  # bytes kept while the disk stalls: over a minute of walking


class BagWriter:
    """A new bag in `directory`, which may exist only if it is empty. Raises `BagError`.

    Relative topic names are stored under `namespace`.
    """

    def __init__(
        self,
        directory: str | Path,
        robot: Robot,
        settings: Settings,
        namespace: str = "/",
        trial: bool = False,
    ) -> None:
        self._directory = Path(directory)
        self._prefix = f"{namespace.rstrip('/')}/"
        setup = cdr.make(cdr.STRING, setup_text(robot, settings, trial))
        self._setup: bytes | None = cdr.encode(setup)
        self._file = BagFile(self._directory)
        self._backlog: deque[tuple[str, str, int, bytes, bool]] = deque()
        # Each counter has one thread that changes it, so `write` needs no lock.
        self._bytes_in = self._bytes_out = self._written = self._dropped = 0
        self._failure = ""
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._run, name="bag writer", daemon=True)
        self._thread.start()

    def write(
        self, topic: str, type_name: str, stamp_ns: int, cdr_bytes: bytes, latched: bool = False
    ) -> None:
        """Queue a message that arrived at `stamp_ns`. Never blocks or raises."""
        if self._failure or self._closing.is_set():
            return
        if self._setup is not None:
            setup, self._setup = self._setup, None
            self.write(SETUP_TOPIC, cdr.STRING, stamp_ns, setup, latched=True)
        if self._bytes_in - self._bytes_out > _BACKLOG_LIMIT:
            self._dropped += 1
            return
        self._bytes_in += len(cdr_bytes)
        name = topic if topic.startswith("/") else self._prefix + topic
        self._backlog.append((name, type_name, max(stamp_ns, 0), cdr_bytes, latched))

    def close(self) -> None:
        """Write what is queued and finish the bag. A failure shows in `statuses`."""
        self._closing.set()
        self._thread.join()

    def statuses(self) -> list[Status]:
        """One row, named `recorder`."""
        level, message = Level.OK, f"recording into {self._directory}"
        if self._failure:
            level = Level.ERROR
            message = f"recording stopped: {self._failure}; {self._directory} keeps what it had"
        elif self._dropped:
            level, message = Level.WARN, "messages were dropped; record to a faster disk"
        values = {"written": str(self._written), "dropped": str(self._dropped)}
        return [Status("recorder", level, message, values)]

    def _run(self) -> None:
        try:
            synced = time.monotonic()
            while not self._closing.wait(_DRAIN_PERIOD):
                self._drain()
                if time.monotonic() - synced >= _SYNC_PERIOD:
                    synced = time.monotonic()
                    self._file.sync()
            self._drain()
            self._file.finish()
        except Exception as error:  # whatever it is, it must end only the recording
            self._failure = getattr(error, "strerror", None) or str(error) or repr(error)
            self._backlog.clear()
        finally:
            self._file.release()

    def _drain(self) -> None:
        for _ in range(len(self._backlog)):
            message = self._backlog.popleft()
            self._file.add(*message)
            self._bytes_out += len(message[3])
            self._written += 1
