"""The two kinds of rosbag2 file, read in the order they were written and as far as they are whole.

rosbags' own readers refuse a file whose recorder was killed, which is the one that users need most.
"""

import sqlite3
import struct
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path

from mcap.data_stream import ReadDataStream
from mcap.opcode import Opcode
from mcap.reader import SeekingReader
from mcap.records import Channel, Chunk, McapRecord, Schema
from mcap.stream_reader import get_chunk_data_stream

OnProgress = Callable[[float], object]
"""Is told the share that is done, from 0 to 1."""

_RECORD = struct.Struct("<BQ")  # opcode, length
_MESSAGE = struct.Struct("<H4xQ8x")  # channel, sequence, log time, publish time
_MESSAGE_OPCODE = int(Opcode.MESSAGE)
_DEFINITIONS: dict[int, Callable[[ReadDataStream], McapRecord]] = {
    Opcode.SCHEMA: Schema.read,
    Opcode.CHANNEL: Channel.read,
}
_NOT_CDR = "has topics that are not ROS 2 messages, which were skipped"


@dataclass(frozen=True)
class Topic:
    """A topic as the file names it."""

    name: str
    type_name: str


class McapStorage:
    """An `.mcap` file. After a pass, `damage` says what was wrong with it."""

    MAGIC = b"\x89MCAP0\r\n"

    def __init__(self, path: Path) -> None:
        self._path = path
        self._types: dict[int, str] = {}
        self._topics: dict[int, Topic] = {}
        self.damage = ""

    def topics(self, on_progress: OnProgress) -> list[Topic]:
        """From the index, or from a pass over the file if it has none."""
        try:
            with self._path.open("rb") as file:
                limit = self._path.stat().st_size
                if summary := SeekingReader(file, record_size_limit=limit).get_summary():
                    for record in (*summary.schemas.values(), *summary.channels.values()):
                        self._learn(record)
        except Exception:  # mcap passes on whatever its parsing of bad bytes runs into
            self._topics.clear()
        if not self._topics:
            for _ in self.messages(on_progress):
                pass
        return list(self._topics.values())

    def messages(self, on_progress: OnProgress) -> Iterator[tuple[Topic, int, bytes]]:
        """Each message with its topic and the time it arrived, in nanoseconds."""
        size = self._path.stat().st_size
        with self._path.open("rb") as file:
            end = len(self.MAGIC)
            while end + _RECORD.size <= size:
                file.seek(end)
                opcode, length = _RECORD.unpack(header := file.read(_RECORD.size))
                end += _RECORD.size + length
                if opcode == Opcode.DATA_END:
                    return
                if not opcode or end > size:  # a power cut can leave a tail of zeros
                    break
                if opcode != Opcode.MESSAGE_INDEX:
                    yield from self._unpack(header + file.read(length))
                    on_progress(end / size)
        self.damage = "ends early; everything before the cut was read"

    def _unpack(self, data: bytes) -> Iterator[tuple[Topic, int, bytes]]:
        """Messages are sliced out here, as mcap's objects for them would double a report's time."""
        try:
            if data[0] == Opcode.CHUNK:
                chunk = Chunk.read(ReadDataStream(BytesIO(data[_RECORD.size :])))
                stream, size = get_chunk_data_stream(chunk, validate_crc=True)
                data = stream.read(size)
            end, size = 0, len(data)
            while end < size:
                opcode, length = _RECORD.unpack_from(data, end)
                start, end = end + _RECORD.size, end + _RECORD.size + length
                if opcode == _MESSAGE_OPCODE:
                    channel, log_time = _MESSAGE.unpack_from(data, start)
                    if topic := self._topics.get(channel):
                        yield topic, log_time, data[start + _MESSAGE.size : end]
                elif opcode in _DEFINITIONS:
                    self._learn(_DEFINITIONS[opcode](ReadDataStream(BytesIO(data[start:end]))))
        except Exception:
            self.damage = "has a damaged part, which was skipped"

    def _learn(self, record: McapRecord) -> None:
        if isinstance(record, Schema):
            self._types[record.id] = record.name
        elif isinstance(record, Channel) and record.message_encoding == "cdr":
            self._topics[record.id] = Topic(record.topic, self._types.get(record.schema_id, ""))
        elif isinstance(record, Channel):
            self.damage = self.damage or _NOT_CDR


class SqliteStorage:
    """A `.db3` file. After a pass, `damage` says what was wrong with it."""

    MAGIC = b"SQLite format 3\0"

    def __init__(self, path: Path) -> None:
        self._path = path
        self._topics: dict[int, Topic] = {}
        self.damage = ""

    def topics(self, on_progress: OnProgress) -> list[Topic]:
        """From the table of topics."""
        query = "SELECT id, name, type, serialization_format FROM topics"
        try:
            with closing(self._connect()) as database:
                for topic_id, name, type_name, encoding in database.execute(query):
                    if encoding == "cdr":
                        self._topics[topic_id] = Topic(str(name), str(type_name))
                    else:
                        self.damage = _NOT_CDR
        except sqlite3.Error:
            self.damage = "has no readable table of topics"
        return list(self._topics.values())

    def messages(self, on_progress: OnProgress) -> Iterator[tuple[Topic, int, bytes]]:
        """Each message with its topic and the time it arrived, in nanoseconds."""
        size, done = self._path.stat().st_size, 0
        query = "SELECT topic_id, timestamp, data FROM messages ORDER BY id"
        try:
            with closing(self._connect()) as database:
                for row, (topic_id, stamp, data) in enumerate(database.execute(query)):
                    topic = self._topics.get(topic_id)
                    if topic and isinstance(stamp, int) and isinstance(data, bytes):
                        done += len(data)
                        yield topic, stamp, data
                    if row % 1000 == 0:
                        on_progress(min(done / size, 1.0))
        except sqlite3.Error:
            self.damage = self.damage or "is cut or damaged; what SQLite could reach was read"

    def _connect(self) -> sqlite3.Connection:
        # A killed recorder may leave its newest messages in a log that `immutable` would ignore.
        has_log = self._path.with_name(f"{self._path.name}-wal").exists()
        uri = f"{self._path.resolve().as_uri()}?{'mode=ro' if has_log else 'immutable=1'}"
        database = sqlite3.connect(uri, uri=True)
        # This lets SQLite read a file that is shorter than its header says. Nothing is written.
        database.execute("PRAGMA writable_schema = ON")
        return database
