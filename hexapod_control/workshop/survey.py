"""Looking at a bus of servos. Nothing here writes to one."""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from statistics import median

from hexapod_control.devices.port import PortOpener
from hexapod_control.devices.servos.bus import roll_call
from hexapod_control.devices.servos.bus.dialect import PATIENCE, Dialect
from hexapod_control.devices.servos.bus.inspection import Sighting, spoilt_in_sync_read
from hexapod_control.devices.servos.bus.link import BusLink
from hexapod_control.devices.servos.bus.readers import Reader, SingleReader
from hexapod_control.devices.servos.bus.transfers import SERVO_IDS, Bus
from hexapod_control.devices.servos.links import link_class
from hexapod_control.errors import DeviceError, OptionError
from hexapod_control.robot.model import Robot

_ROUNDS = 5
_SLOWEST_GROUP_READ = 38_400  # baud; below it, a USB2AX gives up on a servo before its first byte
_AMPLE_BUDGET = 0.5  # s, in which any reader gets round all servos


@dataclass
class Survey:
    """All that was found on one port."""

    adapter: str = ""
    servos: list[Sighting] = field(default_factory=list)
    mute: dict[int, int] = field(default_factory=dict)  # IDs that answer only a ping, with rates
    clashes: list[int] = field(default_factory=list)
    spoilt: set[int] = field(default_factory=set)  # the robot's IDs that a sync read does not bring
    round_trip: float | None = None  # s, for one read
    cycle: float | None = None  # s, to read all positions
    loss: float = 0.0  # share of those reads


def dialect_of(robot: Robot) -> Dialect:
    """What the robot's servos speak. Raises `OptionError` if they are not on a bus."""
    if not issubclass(link := link_class(robot), BusLink):
        raise OptionError(f"the servos of {robot.name} have no ID or rate; edit its robot file")
    return link.dialect


@contextlib.contextmanager
def open_bus(dialect: Dialect, path: str, baud: int, opener: PortOpener) -> Iterator[Bus]:
    """A bus whose port is closed afterwards."""
    with contextlib.closing(opener(path, baud)) as port:
        yield dialect.protocol(port, baud)


def survey_bus(
    robot: Robot, path: str, opener: PortOpener, tell: Callable[[str], None], all_rates: bool
) -> Survey:
    """Try every ID at the robot's rate, and at the others if asked or if a servo is missing."""
    survey, wanted, dialect = Survey(), set(roll_call.joint_ids(robot).values()), dialect_of(robot)
    with open_bus(dialect, path, robot.servos.baud, opener) as bus:
        _scan(dialect, bus, wanted, survey, tell)
        reader = dialect.find_reader(bus, [servo.id for servo in survey.servos], _AMPLE_BUDGET)
        survey.adapter = reader.adapter
        if survey.servos:
            own = [servo.id for servo in survey.servos if servo.id in wanted]
            survey.spoilt = spoilt_in_sync_read(dialect, bus, reader, own)
            _time(dialect, bus, reader, survey)
    for baud in dialect.baud_codes:
        missing = wanted - {servo.id for servo in survey.servos} - survey.mute.keys()
        if baud != robot.servos.baud and (all_rates or missing):
            try:
                with open_bus(dialect, path, baud, opener) as bus:
                    _scan(dialect, bus, set(), survey, tell)
            except DeviceError as error:
                tell(f"Skipped {baud} baud: {error}")
    return survey


def _scan(
    dialect: Dialect, bus: Bus, expected: set[int], survey: Survey, tell: Callable[[str], None]
) -> None:
    tell(f"Scanning IDs 0 to 252 at {bus.baud} baud")
    # Some ports ignore the rate, and would show every servo again at each.
    known = {servo.id for servo in survey.servos} | survey.mute.keys()
    pinged = roll_call.sweep(bus, [i for i in SERVO_IDS if i not in known])
    found = roll_call.identify(dialect, bus, sorted({*pinged, *expected, *bus.garbled}))
    survey.mute |= {servo: bus.baud for servo in pinged if servo not in found}
    survey.clashes += roll_call.clashing(bus, found)
    for servo, identity in sorted(found.items()):
        replies = (bus.read(servo, dialect.vitals, PATIENCE) for _ in range(_ROUNDS))
        if reply := next(filter(None, replies), None):
            survey.servos.append(Sighting(servo, bus.baud, identity, dialect.report_in(reply)))


def _time(dialect: Dialect, bus: Bus, reader: Reader, survey: Survey) -> None:
    ids = [servo.id for servo in survey.servos]

    def timed(transfer: Callable[[], object]) -> float | None:
        start = bus.port.time()
        return bus.port.time() - start if transfer() else None

    def read(servo: int) -> float | None:
        return timed(lambda: bus.read(servo, dialect.state, PATIENCE))

    def read_all() -> float | None:
        return timed(lambda: all(reader.read(bus, dialect.state).values()))

    trips = [trip for servo in ids * _ROUNDS if (trip := read(servo)) is not None]
    survey.loss = 1 - len(trips) / (len(ids) * _ROUNDS)
    if not trips:
        return
    survey.round_trip = median(trips)
    survey.cycle = len(ids) * survey.round_trip
    reads_together = not (isinstance(reader, SingleReader) or survey.spoilt)
    if reads_together and bus.baud >= _SLOWEST_GROUP_READ:
        cycles = [cycle for _ in range(_ROUNDS) if (cycle := read_all())]
        survey.cycle = median(cycles or [survey.cycle])
