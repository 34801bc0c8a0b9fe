"""How real servos were seen to differ from their data sheets. No controller knows these figures.

docs/benchmarks.md sets the fitted model beside the recordings.
"""

from dataclasses import dataclass

from hexapod_control.robot.actuators import Actuator

LIMP_DRAG = 0.075
"""Of a driven motor's damping. The rest is back EMF, which goes when the torque is off."""


@dataclass(frozen=True)
class Fit:
    """Each is over the figure of the servo's model, but for the delay."""

    inertia: float = 1.0
    torque: float = 1.0
    speed: float = 1.0
    delay: float = 0.0  # s from a motion of the shaft to the loop's answer


@dataclass(frozen=True)
class Motor:
    """The motor and its gears, as they are felt at the horn at the rated voltage."""

    inertia: float  # kg m²
    torque: float  # N m at stall, before any friction
    top_speed: float  # rad/s, likewise
    delay: float  # s


FITS = {
    "AX-12A": Fit(inertia=2.15, speed=1.1, delay=0.006),
    "STS3250": Fit(inertia=0.32),
    "XL330-M288": Fit(torque=0.65),
}


def motor_of(servo: Actuator) -> Motor:
    """A servo of which there is no recording is as its model says."""
    fit, mechanics = FITS.get(servo.name, Fit()), servo.mechanics
    torque = servo.stall_torque * mechanics.strength * fit.torque
    return Motor(
        mechanics.inertia * fit.inertia, torque, servo.no_load_speed * fit.speed, fit.delay
    )
