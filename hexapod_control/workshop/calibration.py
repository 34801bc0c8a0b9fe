"""A whole calibration: each part that the hardware allows, saved as soon as it is measured."""

from collections.abc import Collection

from hexapod_control.devices.port import PortOpener
from hexapod_control.devices.sensors.drivers import make_force_sensors, make_imu
from hexapod_control.devices.servos.links import make_link
from hexapod_control.devices.servos.pwm.pca9685 import Pca9685Link
from hexapod_control.devices.servos.pwm.servo2040 import Servo2040Link
from hexapod_control.errors import OptionError
from hexapod_control.robot.model import Robot
from hexapod_control.workshop.joint_calibration import calibrate_joints
from hexapod_control.workshop.overlay import Overlay
from hexapod_control.workshop.person import Person
from hexapod_control.workshop.ports import Wiring
from hexapod_control.workshop.sensor_calibration import calibrate_forces, calibrate_imu
from hexapod_control.workshop.sight import Look, calibrate_sight
from hexapod_control.workshop.touch_calibration import calibrate_touch
from hexapod_control.workshop.trimming import measure_oscillators, trim_horns

PARTS = ("oscillator", "joints", "touch", "force", "imu", "sight")
_BOARD_PARTS = {"oscillator": "pca9685", "touch": "servo2040"}


def calibrate(
    overlay: Overlay,
    wiring: Wiring,
    opener: PortOpener,
    person: Person,
    only: Collection[str] = (),
    look: Look | None = None,
) -> None:
    """Measure the parts named in `only`, or all that can be measured."""
    robot = overlay.robot
    obstacles = {}
    if not (robot.servos.feels_load or robot.servos.takes_pulses):
        obstacles["joints"] = "these servos report no position; set each offset_deg by hand"
    elif not wiring.servos:
        lost = "no servo adapter was found; name it with --servo-port"
        obstacles = dict.fromkeys(("joints", *_BOARD_PARTS), lost)
    foreign = {part: board for part, board in _BOARD_PARTS.items() if board != robot.servos.driver}
    obstacles |= {part: f"that is only for a {board}" for part, board in foreign.items()}
    if not wiring.forces:
        obstacles["force"] = "no force sensors were found; name them with --force-ports"
    if not wiring.imu:
        obstacles["imu"] = "no IMU was found; name it with --imu-port"
    if not (robot.sight and look):
        obstacles["sight"] = "the robot file has no such sensor; add it under `sight`"
    # A Servo 2040 need not have switches, so unless they are asked for, the file must name them.
    unasked = {*foreign, *(() if robot.touch and robot.touch.driver == "servo2040" else ("touch",))}
    unasked |= set() if robot.sight else {"sight"}
    wanted = [part for part in PARTS if (part in only if only else part not in unasked)]
    refusals = [f"{part}: {obstacles[part]}" for part in wanted if part in obstacles]
    if refusals and (only or len(refusals) == len(wanted)):
        raise OptionError(f"cannot calibrate {'; '.join(refusals)}")
    for refusal in refusals:
        person.tell(f"Skipping {refusal}")
    for part in (part for part in wanted if part not in obstacles):
        if part == "sight" and look:
            values = calibrate_sight(overlay.robot, look, person)
        else:
            values = _measure(part, overlay.robot, wiring, opener, person)
        if values:
            overlay.save(values)
            person.tell(f"Saved {part} in {overlay.path}")


def _measure(
    part: str, robot: Robot, wiring: Wiring, opener: PortOpener, person: Person
) -> dict[str, object]:
    if part == "force":
        return calibrate_forces(robot, make_force_sensors(robot, wiring.forces, opener), person)
    if part == "imu":
        return calibrate_imu(robot, make_imu(robot, str(wiring.imu), opener), person)
    if part == "oscillator":
        return measure_oscillators(Pca9685Link(robot, wiring.servo_port(), opener), person)
    if part == "touch":
        return calibrate_touch(Servo2040Link(robot, wiring.servo_port(), opener), person)
    link = make_link(robot, wiring.servo_port(), opener)
    return calibrate_joints(link, person) if link.measures else trim_horns(link, person)
