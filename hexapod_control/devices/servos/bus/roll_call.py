"""Who is on the bus, and how that differs from the robot file."""

from collections.abc import Collection, Iterable, Mapping

from hexapod_control.devices.servos.bus.dialect import PATIENCE, Dialect, Identity
from hexapod_control.devices.servos.bus.transfers import Bus
from hexapod_control.robot.model import Robot
from hexapod_control.status import Reason

_SWEEP_PATIENCE = 0.004
_ATTEMPTS = 5
_LIKELY_IDS = range(33)
_FACTORY_ID = 1
_NEW_SERVOS = (
    f"new servos all share ID {_FACTORY_ID}, so plug them in one at a time to renumber them"
)


def identify(dialect: Dialect, bus: Bus, ids: Iterable[int]) -> dict[int, Identity]:
    """The servos that answer, of those asked."""
    found: dict[int, Identity] = {}
    wanted = list(ids)
    for attempt in range(_ATTEMPTS):
        for servo in wanted:
            if servo not in found and (reply := bus.read(servo, dialect.settings, PATIENCE)):
                found[servo] = dialect.identity(reply.data)
        if not found and attempt > 0:
            break
    return found


def sweep(bus: Bus, ids: Iterable[int]) -> list[int]:
    """The IDs that answer a ping, even late. Low IDs, where servos usually are, get longer."""
    asked = list(ids)
    for servo in asked:
        bus.ping(servo, _SWEEP_PATIENCE * (5 if servo in _LIKELY_IDS else 1))
    if not bus.heard().issuperset(asked):
        bus.pause(PATIENCE)
    return sorted(bus.heard().intersection(asked))


def joint_ids(robot: Robot) -> dict[str, int]:
    """Each joint's servo ID."""
    return {name: spec.id for name, spec in zip(robot.joint_names, robot.servo_specs, strict=True)}


def clashing(bus: Bus, found: Collection[int]) -> list[int]:
    """The IDs whose answers have come only garbled."""
    return [servo for servo, count in bus.garbled.items() if count > 1 and servo not in found]


def clash(servo: int) -> str:
    """What that means, and the cure."""
    return (
        f"ID {servo} answers garbled, as servos with a shared ID do; plug in only one of them, and"
        f" renumber it with `hexapod doctor --set-id {servo} NEW`"
    )


def absences(robot: Robot, present: Iterable[int], strays: Mapping[int, int]) -> list[str]:
    """The joints without a servo, and the likely cure. `strays` gives other servos' baud rates."""
    ids, baud = joint_ids(robot), robot.servos.baud
    answering = set(present)
    missing = {name: servo for name, servo in ids.items() if servo not in answering}
    if not missing:
        return []
    if len(missing) == len(ids) and not strays:
        return [
            f"none of the servos (IDs {', '.join(map(str, sorted(ids.values())))}) answers at"
            f" {baud} baud: switch their power on, check the cable and servos.model, or run"
            " `hexapod doctor`; a USB2AX that another program has hung must be unplugged once;"
            f" {_NEW_SERVOS}"
        ]
    named = ", ".join(f"{name} (ID {servo})" for name, servo in missing.items())
    findings = [f"no answer from {named}"]
    unknown = sorted(servo for servo in strays if servo not in ids.values())
    for rate in sorted(set(strays.values()) - {baud}):
        group = [servo for servo in strays if strays[servo] == rate]
        who, which = f"ID {group[0]} is", str(group[0])
        if len(group) > 1:
            who = f"IDs {', '.join(map(str, group))} are"
            which = "all" if set(group) <= set(ids.values()) else "ID"
        findings.append(
            f"{who} at {rate} baud, not {baud}: run `hexapod doctor --set-baud {which}`"
        )
    lost = {name: servo for name, servo in missing.items() if servo not in strays}
    if len(unknown) == len(lost) == 1:
        ((name, servo),) = lost.items()
        leg, _, joint = name.partition("_")
        findings.append(
            f"ID {unknown[0]} answers instead: if that is {name}, set legs.{leg}.servos.{joint}.id"
            f" to {unknown[0]} in the robot file, or run"
            f" `hexapod doctor --set-id {unknown[0]} {servo}`"
        )
    elif unknown:
        findings.append(
            f"IDs that the robot file lacks answer ({', '.join(map(str, unknown))}): correct the"
            " file, or renumber them with `hexapod doctor --set-id OLD NEW`"
        )
    elif lost and answering == {_FACTORY_ID}:
        findings.append(f"check the cables; {_NEW_SERVOS}")
    elif lost:
        findings.append(
            f"check the cables; a servo that lost its settings is back at ID {_FACTORY_ID}, where"
            " it may clash with another; `hexapod doctor` tries every ID and baud rate"
        )
        if len(legs := {name.partition("_")[0] for name in missing}) == 1:
            findings.append(f"to walk without that leg, start with --without-leg {legs.pop()}")
    return findings


def misfits(robot: Robot, dialect: Dialect, found: Mapping[int, Identity]) -> list[str]:
    """The servos that answer but must not be given torque, each with its cure."""
    findings: list[str] = []
    wrong_models = []
    for (name, servo), wanted in zip(joint_ids(robot).items(), robot.actuators, strict=True):
        if (identity := found.get(servo)) is None:
            continue
        if wanted.model is None or identity.number != wanted.model.number:
            actual = dialect.model_name(identity.number)
            wrong_models.append(
                f"{name} (ID {servo}) is an {actual}, but the robot file says {wanted.name}"
            )
        elif identity.obstacle:
            findings.append(Reason.of(identity.obstacle).within(f"{name} (ID {servo}) {{}}"))
        elif identity.max_torque < 2:
            cure = f"set its max torque to {dialect.full_torque}"
            findings.append(Reason(f"{name} (ID {servo}) has no torque", cure))
    if wrong_models:
        cure = "change the servo, or name its model in servos.model or legs.LEG.servos.JOINT.model"
        findings.append(Reason("; ".join(wrong_models), cure))
    return findings
