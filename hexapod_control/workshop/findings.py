"""What a survey of the bus means, with a cure for each finding."""

from collections.abc import Iterator
from pathlib import Path

from hexapod_control.devices.servos.bus import roll_call
from hexapod_control.devices.servos.bus.budget import rate_too_slow
from hexapod_control.devices.servos.bus.checks import BusChecks, low_supply, supply_of, too_hot
from hexapod_control.devices.servos.bus.inspection import Sighting
from hexapod_control.robot.model import TICK, Robot
from hexapod_control.status import Level
from hexapod_control.workshop.survey import Survey, dialect_of

Finding = tuple[Level, str]

_CABLE_DROP = 0.5  # V
_BEYOND_LIMIT = 0.15  # rad
_WEAKENED = 0.88  # of the full torque; an AX-18A leaves the factory at 0.96
_USB_SERIAL = Path("/sys/bus/usb-serial/devices")


def latency_timer(path: str, devices: Path = _USB_SERIAL) -> int | None:
    """An FTDI adapter's latency timer in milliseconds; None for any other port."""
    try:
        return int((devices / Path(path).resolve().name / "latency_timer").read_text())
    except (OSError, ValueError):
        return None


def judge_bus(robot: Robot, survey: Survey, latency: int | None) -> list[Finding]:
    """Each error comes from a check that the link runs too, so it keeps the robot from standing."""
    by_id = {servo.id: servo for servo in survey.servos if servo.baud == robot.servos.baud}
    joints = {name: by_id[i] for name, i in roll_call.joint_ids(robot).items() if i in by_id}
    checks = BusChecks(robot, dialect_of(robot))
    errors = checks.errors(joints.values(), survey.spoilt)
    warnings = [*_health(robot, joints), *_travel(robot, joints, checks, errors)]
    identities = {servo.id: servo.identity for servo in joints.values()}
    mixed = len({identity.firmware for identity in identities.values()}) > 1
    if mixed and dialect_of(robot).minds_mixed_firmware and not survey.spoilt:
        warnings.append(
            f"the firmware is {checks.versions(identities)}, and a mix can spoil sync reads;"
            " give all the same firmware with the maker's tool"
        )
    return [
        *_attendance(robot, survey, joints),
        *((Level.ERROR, text) for text in errors),
        *((Level.WARN, text) for text in warnings),
        *_timing(robot, survey, latency),
    ]


def _attendance(robot: Robot, survey: Survey, joints: dict[str, Sighting]) -> Iterator[Finding]:
    wanted, baud = set(roll_call.joint_ids(robot).values()), robot.servos.baud
    heard = [*((servo.id, servo.baud) for servo in survey.servos), *survey.mute.items()]
    present = {servo for servo, rate in heard if rate == baud and servo in wanted}
    strays = {servo: rate for servo, rate in heard if rate != baud or servo not in wanted}
    if absent := roll_call.absences(robot, present, strays):
        yield Level.ERROR, "; ".join(absent)
    elif strays:
        listed = ", ".join(map(str, strays))
        yield (
            Level.WARN,
            f"servos outside the robot file answer as ID {listed}; they are left alone",
        )
    for servo in survey.clashes:
        shared = servo in wanted or absent
        yield Level.ERROR if shared else Level.WARN, roll_call.clash(servo)
    for name, sighting in joints.items():
        if remark := sighting.identity.remark:
            yield Level.WARN, f"{name} (ID {sighting.id}) {remark}"
    if mute := sorted(survey.mute.keys() & present):
        listed = ", ".join(map(str, mute))
        yield Level.WARN, f"ID {listed} is set not to answer reads; `hexapod run` corrects that"
    if slow := [name for name, servo in joints.items() if servo.identity.return_delay]:
        yield Level.WARN, f"{len(slow)} servos have a return delay; `hexapod run` sets it to 0"


def _health(robot: Robot, joints: dict[str, Sighting]) -> Iterator[str]:
    if not joints:
        return
    limits, supply = robot.safety, supply_of(joints.values())
    if limits.sit_voltage < supply <= limits.warn_voltage:
        yield low_supply(supply)
    full_torque = dialect_of(robot).full_torque
    for name, servo in joints.items():
        who, report = f"{name} (ID {servo.id})", servo.report
        if limits.warn_temperature <= report.temperature < limits.sit_temperature:
            yield too_hot(who, report.temperature)
        if report.voltage < supply - _CABLE_DROP:
            yield f"{who} gets only {report.voltage:.1f} V; check the cables to it"
        explained = report.errors == "voltage" and report.voltage > servo.identity.max_voltage
        if (report.errors and not explained) or not report.torque_limit:
            alarm = report.errors or "a shutdown"
            yield f"{who} reports {alarm}; remove the cause, and `stand` restores it"
        if 1 < servo.identity.max_torque < _WEAKENED * full_torque:
            share = 100 * servo.identity.max_torque / full_torque
            yield f"{who} is held to {share:.0f} % torque; raise its max torque"


def _travel(
    robot: Robot, joints: dict[str, Sighting], checks: BusChecks, errors: list[str]
) -> Iterator[str]:
    room = _BEYOND_LIMIT / dialect_of(robot).family.count
    for name, (lowest, highest) in zip(robot.joint_names, checks.joint_counts, strict=True):
        if (servo := joints.get(name)) is None:
            continue
        who, (first, last) = f"{name} (ID {servo.id})", servo.identity.limits
        if not lowest - room <= (count := servo.report.position) <= highest + room:
            yield (
                f"{who} is at count {count}, outside its joint's {lowest} to {highest};"
                " turn it back by hand, or check its horn and its sign in the robot file"
            )
        if (first > lowest or last < highest) and not any(e.startswith(who) for e in errors):
            yield (
                f"{who} has angle limits of {first} to {last}, inside its joint's {lowest} to"
                f" {highest}; widen them, or narrow the joint's in the robot file"
            )


def _timing(robot: Robot, survey: Survey, latency: int | None) -> Iterator[Finding]:
    if refusal := rate_too_slow(robot, dialect_of(robot)):
        yield Level.ERROR, refusal
    if latency is not None and latency > 1:
        yield (
            Level.WARN,
            f"the FTDI latency timer is {latency} ms, not 1; install the rules that"
            " `hexapod doctor --udev` prints, and plug the adapter in again",
        )
    if survey.cycle is not None and survey.cycle > 0.6 * TICK:
        yield (
            Level.WARN,
            f"reading all servos takes {survey.cycle * 1000:.0f} ms of a 33 ms tick;"
            " use 1000000 baud, and a latency timer of 1 ms or, for AX servos, a USB2AX",
        )
    if survey.loss > 0.02:
        yield Level.WARN, f"{survey.loss:.0%} of the replies were lost; check cables and plugs"
