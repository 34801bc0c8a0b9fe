"""The robot file's sections on servos, sensors and safety limits."""

from dataclasses import dataclass, field
from functools import cached_property
from math import pi, radians
from typing import Literal

from hexapod_control.robot.drivers import (
    FORCE_DRIVERS,
    IMU_DRIVERS,
    SERVO_DRIVERS,
    Driver,
    ServoDriver,
    names,
)
from hexapod_control.robot.fields import one_of, quantity
from hexapod_control.robot.servo_models import AX, find_model

AX_TICK = AX.count
PCA9685_OUTPUTS = 16
_USUAL_TOUCH_INPUTS = {"lf": 6, "lm": 4, "lr": 2, "rf": 5, "rm": 3, "rr": 1}


@dataclass(frozen=True)
class Compliance:
    """A position loop as an AX's registers hold it. Other servos scale their gain by `slope`."""

    margin: int = quantity(0, 254, "counts", "Error that gives no output", 1)
    slope: int = quantity(2, 128, "counts", "Further error that gives full output", 32)
    punch: int = quantity(0, 1023, "", "Least output, of 1023", 32)


@dataclass(frozen=True)
class ChipSpec:
    """One PCA9685."""

    address: int = quantity(0, 0x7F, "", "On the I2C bus")
    oscillator: float = quantity(20e6, 30e6, "Hz", "True frequency of its clock", 25e6)


@dataclass(frozen=True)
class TopicsSpec:
    """Where somebody else's driver has the joints, for `servos.driver: topics`."""

    states: str = "hardware/joint_states"
    commands: str = "hardware/joint_commands"
    command_type: Literal["JointState", "Float64MultiArray", "JointTrajectory"] = "JointState"
    joint_names: dict[str, str] = field(default_factory=dict)  # from ours to the driver's
    angles: Literal["joint", "servo"] = "joint"  # the second applies signs, centres and offsets
    feedback: Literal["auto", "always", "never"] = "auto"
    feels_load: bool = False  # the joints give way to a load as `compliance` says


@dataclass(frozen=True)
class ServoBusSpec:
    """The servos and what they are plugged into. `Robot.actuators` has each joint's figures."""

    model: str
    driver: str = one_of(names(SERVO_DRIVERS))
    stall_torque: float = quantity(0.01, 500.0, "N m", "Torque at standstill")
    no_load_speed: float = quantity(0.01, 100.0, "rad/s", "Speed without load")
    port: str | None = None
    baud: int = quantity(2400, 4_000_000, "bit/s", "Speed of the serial line", 1_000_000)
    compliance: Compliance = field(default_factory=Compliance)
    soft_compliance: dict[str, Compliance] = field(default_factory=dict)
    pulse_gain: float = quantity(100, 2000, "µs/rad", "Hobby servos: pulse width per angle", 286.48)
    pulse_range: tuple[int, int] = quantity(
        500, 2500, "µs", "Hobby servos: shortest and longest pulse", (500, 2500)
    )
    chips: tuple[ChipSpec, ...] = (ChipSpec(0x40), ChipSpec(0x41))  # each has the next 16 IDs
    battery_monitor: Literal["none", "freenove"] = "none"  # a converter on the bus of the chips
    topics: TopicsSpec = field(default_factory=TopicsSpec)

    @cached_property
    def row(self) -> ServoDriver:
        """Of the table of drivers."""
        rows, model = [r for r in SERVO_DRIVERS if r.name == self.driver], find_model(self.model)
        return next((row for row in rows if model and row.family is model.family), rows[0])

    @property
    def feels_load(self) -> bool:
        """Whether the servos report positions that give way to a load, as contact needs."""
        return self.topics.feels_load if self.on_topics else self.row.family is not None

    @property
    def on_topics(self) -> bool:
        """Whether somebody else's driver moves the joints, so that there is no port."""
        return self.driver == "topics"

    @property
    def takes_pulses(self) -> bool:
        """Whether the servos' goals are pulse widths."""
        return self.row.takes_pulses


@dataclass(frozen=True)
class ImuSpec:
    """An orientation sensor. `external` is any driver that publishes `imu/data`."""

    driver: str = one_of(names(IMU_DRIVERS), "microstrain")
    port: str | None = None
    baud: int = quantity(9600, 921_600, "bit/s", "Speed of the serial line", 115_200)
    mounting: tuple[float, float, float] = quantity(
        -2 * pi, 2 * pi, "rad", "Roll, pitch and yaw of its axes in `base_link`", (pi, 0.0, 0.0)
    )

    @property
    def row(self) -> Driver:
        """Of the table of drivers."""
        return next(row for row in IMU_DRIVERS if row.name == self.driver)


@dataclass(frozen=True)
class DaqSpec:
    """One OptoForce DAQ, and the feet on its channels in order."""

    feet: tuple[str, ...]
    port: str | None = None
    serial_number: str | None = None


@dataclass(frozen=True)
class FootSensorSpec:
    """Force = (counts - zero) / counts_per_newton, for x, y and z. Compression is +z."""

    counts_per_newton: tuple[float, float, float] = quantity(
        -1e5, 1e5, "1/N", "Sensitivity; negative turns an axis round", (400.0, 400.0, 400.0)
    )
    zero: tuple[float, float, float] = quantity(
        -32768, 32767, "counts", "Reading without load, until the next tare", (0.0, 0.0, 0.0)
    )


@dataclass(frozen=True)
class ForceSpec:
    """The force sensors in the feet. A foot missing from `feet` has the default calibration."""

    daqs: tuple[DaqSpec, ...] = (DaqSpec(("lf", "lm", "lr")), DaqSpec(("rf", "rm", "rr")))
    feet: dict[str, FootSensorSpec] = field(default_factory=dict)
    driver: str = one_of(names(FORCE_DRIVERS), "optoforce")

    @property
    def row(self) -> Driver:
        """Of the table of drivers."""
        return next(row for row in FORCE_DRIVERS if row.name == self.driver)


@dataclass(frozen=True)
class TouchInput:
    """Where one foot's switch or force-sensing resistor is on a Servo 2040."""

    input: int = quantity(1, 6, "", "Sensor input, as numbered on the board")
    threshold: float = quantity(0.1, 3.2, "V", "Voltage between touching and not", 1.65)
    active_low: bool = False  # a touch lowers the voltage


@dataclass(frozen=True)
class TouchSpec:
    """Feet that tell whether they touch, but not how hard. `kind` matters only in simulation."""

    driver: Literal["servo2040", "topics"]
    kind: Literal["switch", "fsr"] = "switch"
    feet: dict[str, TouchInput] = field(default_factory=dict)

    def input_of(self, leg: str) -> TouchInput:
        """A foot that `feet` leaves out is wired as MakeYourPet's diagram shows."""
        return self.feet.get(leg) or TouchInput(_USUAL_TOUCH_INPUTS[leg])


@dataclass(frozen=True)
class SafetySpec:
    """Limits at which the robot warns, sits or stops."""

    warn_temperature: float = quantity(30, 80, "°C", "Servo temperature that warns", 60.0)
    sit_temperature: float = quantity(30, 80, "°C", "Servo temperature that sits", 65.0)
    warn_voltage: float = quantity(3, 30, "V", "Supply voltage that warns", 10.5)
    sit_voltage: float = quantity(3, 30, "V", "Supply voltage that sits", 10.0)
    command_timeout: float = quantity(0.1, 0.5, "s", "Silence that ends a velocity command", 0.35)
    limit_margin: float = quantity(
        0.0, 0.3, "rad", "Room that goals leave to the joint limits", radians(3.5)
    )
    max_tilt: float = quantity(0.3, 1.5, "rad", "Tilt that counts as tipped over", radians(50))
    warn_current: float = quantity(0.5, 100, "A", "Current of all servos that warns", 8.0)
    sit_current: float = quantity(0.5, 100, "A", "Current of all servos that sits", 10.0)
    idle_time: float = quantity(
        1, 86_400, "s", "Standing still that sits a robot which cannot feel its heat", 60.0
    )
    max_voltage: float | None = quantity(3, 30, "V", "Supply voltage that is too high", None)
    limp_home: bool = False  # go on without a leg that fails or overheats, and do not stop
