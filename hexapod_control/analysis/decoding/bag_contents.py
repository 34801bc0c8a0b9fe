"""One pass over a bag, which decodes the topics that were asked for."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from hexapod_control.analysis.decoding.diagnostics_log import DiagnosticsLog, Event
from hexapod_control.analysis.decoding.ground_log import GroundLog
from hexapod_control.analysis.decoding.topic_tables import NUMERIC_TYPES, Table, TableBuilder
from hexapod_control.analysis.rosbag import cdr, ground_cloud, seen_cloud
from hexapod_control.analysis.rosbag.provenance import SETUP_TOPIC
from hexapod_control.analysis.rosbag.reader import BagReader
from hexapod_control.ground.sighting import Records
from hexapod_control.status import Level

Wanted = Mapping[str, tuple[str, ...]]
"""For each topic, how the names of the wanted numbers begin."""
EVERYTHING: tuple[str, ...] = ("",)

_JUMP_BACK_NS = 10**9
_SILENCE_NS = 600 * 10**9  # a longer one on every topic is taken for a jump
_LATEST_NS = 2**62


@dataclass
class Contents:
    """What a bag held. Times are seconds from its first message."""

    tables: dict[str, Table] = field(default_factory=dict)
    texts: dict[str, list[tuple[float, str]]] = field(default_factory=lambda: defaultdict(list))
    diagnostics: DiagnosticsLog = field(default_factory=DiagnosticsLog)
    ground: GroundLog | None = None  # None if the bag has no map
    seen: dict[int, Records] = field(default_factory=dict)  # by each tick's stamp
    clock_jumps: list[Event] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    start_ns: int = 0
    duration: float = 0.0


class _Timeline:
    """The recorder's clock with its jumps taken out, as when a board first gets the time."""

    def __init__(self, jumps: list[Event]) -> None:
        self.start: int | None = None
        self.latest = 0
        self._offset = 0
        self._previous: dict[str, int] = {}
        self._jumps = jumps

    def since_start(self, topic: str, logged: int) -> int:
        if self.start is None:
            self.start, self._offset = logged, -logged
        time = logged + self._offset
        # Topics may be stored one after another, so only a topic's own past shows a jump back.
        behind = time < self._previous.get(topic, time) - _JUMP_BACK_NS
        if behind or not -_SILENCE_NS < time < self.latest + _SILENCE_NS:
            text = f"the clock jumped by {(time - self.latest) / 1e9:+.1f} s; times run on unbroken"
            self._jumps.append(Event(self.latest / 1e9, Level.WARN, "bag", text))
            self._offset += self.latest - time
            time = self.latest
        self._previous[topic] = time
        if time > self.latest:
            self.latest = time
        return time


def read_contents(bag: BagReader, wanted: Wanted) -> Contents:
    """Decode the wanted topics. Messages that are not what their topic should hold are counted."""
    contents = Contents()
    timeline = _Timeline(contents.clock_jumps)
    builders = {topic: TableBuilder(prefixes) for topic, prefixes in wanted.items()}
    unreadable: Counter[str] = Counter()
    for topic, type_name, logged, data in bag.messages():
        logged %= _LATEST_NS
        time = timeline.since_start(topic, logged)
        if topic not in builders:
            continue
        if type_name in NUMERIC_TYPES:
            if not builders[topic].add(type_name, data, logged, time):
                unreadable[topic] += 1
        elif type_name == cdr.STRING and (message := cdr.decode(data, type_name)):
            contents.texts[topic].append((time / 1e9, message.data))
        elif type_name == cdr.DIAGNOSTICS and (message := cdr.decode(data, type_name)):
            contents.diagnostics.add(time / 1e9, message)
        elif topic == seen_cloud.SEEN_TOPIC:
            unreadable.update([topic] * (not _add_seen(contents, data)))
        elif not (type_name == cdr.POINT_CLOUD and _add_map(contents, time / 1e9, data)):
            unreadable[topic] += 1
    for topic, builder in builders.items():
        if len(table := builder.finish()):
            contents.tables[topic] = table
    contents.start_ns, contents.duration = timeline.start or 0, timeline.latest / 1e9
    contents.problems = bag.problems + bag.notes
    contents.problems += [
        f"{count} messages on {topic} are damaged or of an unexpected type"
        for topic, count in unreadable.items()
    ]
    return contents


def _add_seen(contents: Contents, data: bytes) -> bool:
    message = cdr.decode(data, cdr.POINT_CLOUD)
    if message is None or (records := seen_cloud.unpack(message)) is None:
        return False
    contents.seen[message.header.stamp.sec * 10**9 + message.header.stamp.nanosec] = records
    return True


def _add_map(contents: Contents, time: float, data: bytes) -> bool:
    message = cdr.decode(data, cdr.POINT_CLOUD)
    if message is None or (points := ground_cloud.unpack(message)) is None:
        return False
    contents.ground, stamp = contents.ground or GroundLog(), message.header.stamp
    contents.ground.add(time, points, stamp.sec * 10**9 + stamp.nanosec)
    return True


def nothing_to_read(bag: BagReader, contents: Contents, needed: str) -> str:
    """An error's text for a bag that lacks what is needed."""
    others = [ascii(topic.name) for name, topic in bag.topics.items() if name != SETUP_TOPIC]
    facts = [f"its topics are {some_of(others)}"] * bool(others) + contents.problems
    return f"{bag.path} has no messages on {needed}: {'; '.join(facts) or 'it is empty'}"


def some_of(names: Sequence[str], most: int = 6) -> str:
    """A list that fits in a sentence."""
    return ", ".join(names[:most]) + f" and {len(names) - most} more" * (len(names) > most)
