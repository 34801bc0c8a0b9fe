"""Checking the servos against the robot file, and making them answer promptly."""

from collections.abc import Collection

from hexapod_control.devices.port import PortOpener
from hexapod_control.devices.servos.bus import roll_call
from hexapod_control.devices.servos.bus.dialect import EEPROM_TIME, Dialect, Identity
from hexapod_control.devices.servos.bus.transfers import SERVO_IDS, Bus
from hexapod_control.errors import DeviceError
from hexapod_control.robot.model import Robot

_LONGEST_STALL = 1.0  # s for which a busy computer may hold replies up
_MOST_SOUGHT = 3


def prepare(
    robot: Robot, dialect: Dialect, bus: Bus, spared: Collection[int] = ()
) -> dict[int, Identity]:
    """The robot's servos that answer. The EEPROM is written only where it has to change.

    One of the `spared` IDs is not waited for, and is left out if it must not have torque.
    """
    ids = [servo for servo in roll_call.joint_ids(robot).values() if servo not in spared]
    found = roll_call.identify(dialect, bus, ids)
    if 0 < len(found) < len(ids):
        bus.pause(_LONGEST_STALL)
        found |= roll_call.identify(dialect, bus, [servo for servo in ids if servo not in found])
    if mute := roll_call.sweep(bus, [i for i in ids if i not in found]):
        found |= roll_call.identify(dialect, bus, mute)
        if mute := [servo for servo in mute if servo not in found]:
            bus.write(dialect.status_level, dict.fromkeys(mute, dialect.answer_everything))
            bus.pause(EEPROM_TIME)
            found |= roll_call.identify(dialect, bus, mute)
    if len(found) < len(ids) or roll_call.misfits(robot, dialect, found):
        return found
    for servo, identity in roll_call.identify(dialect, bus, spared).items():
        if not roll_call.misfits(robot, dialect, {servo: identity}):
            found[servo] = identity
    for _ in range(3):
        if slow := [servo for servo, identity in found.items() if identity.return_delay]:
            bus.write(dialect.return_delay, dict.fromkeys(slow, 0))
            bus.pause(EEPROM_TIME)
            found |= roll_call.identify(dialect, bus, slow)
    return found


def check(
    robot: Robot,
    dialect: Dialect,
    found: dict[int, Identity],
    spared: Collection[int],
    clashes: Collection[int],
    path: str,
    opener: PortOpener,
) -> None:
    """Raise one `DeviceError` for all missing and wrong servos. The port must be closed."""
    excused = {*found, *spared} if found else set()
    missing = [servo for servo in roll_call.joint_ids(robot).values() if servo not in excused]
    strays = _find_strays(robot, dialect, excused, missing, path, opener) if missing else {}
    misfits = roll_call.misfits(robot, dialect, found)
    shared = [roll_call.clash(servo) for servo in clashes if missing]
    if findings := shared + roll_call.absences(robot, excused, strays) + misfits:
        raise DeviceError(f"{path}: {'; '.join(findings)}")


def _find_strays(
    robot: Robot,
    dialect: Dialect,
    present: set[int],
    missing: list[int],
    path: str,
    opener: PortOpener,
) -> dict[int, int]:
    """Every other ID at the robot's baud rate, then the missing IDs at every other rate."""
    strays: dict[int, int] = {}
    for baud in dict.fromkeys([robot.servos.baud, *dialect.baud_codes]):
        if len(strays) >= len(missing):
            break
        try:
            port = opener(path, baud)
        except DeviceError:  # not every adapter has every rate
            continue
        try:
            bus, known = dialect.protocol(port, baud), present | strays.keys()
            sought = [servo for servo in missing if servo not in known]
            if baud == robot.servos.baud:
                sought = [i for i in SERVO_IDS if i not in known and i not in missing]
            elif not roll_call.sweep(bus, sought if present else sought[:_MOST_SOUGHT]):
                continue
            strays |= dict.fromkeys(roll_call.sweep(bus, sought), baud)
        finally:
            port.close()
    return strays
