"""The robot file's gains and gait settings."""

from dataclasses import dataclass, field
from math import radians
from typing import Literal

from hexapod_control.robot.fields import quantity


@dataclass(frozen=True)
class FeelTuning:
    """The sense of touch, and the gaits that rely on it. Sizes are shares of those in `gait`."""

    faintest_touch: float = quantity(2, 6, "σ", "Load that counts, in its measured noise", 3.0)
    faintest_snag: float = quantity(2, 12, "σ", "Resistance in mid-air that counts", 6.0)
    certainty: float = quantity(3, 20, "", "Evidence that settles a touch, as log odds", 6.5)
    rough_stroke: float = quantity(0.5, 1.5, "", "Of `stroke`, on uneven ground", 1.3)
    smooth_stroke: float = quantity(0.8, 1.5, "", "Of `stroke`, on a floor", 1.3)
    unevenness: float = quantity(0.05, 0.5, "", "Of `probe_lift`: what makes ground uneven", 0.2)
    rise_speed: float = quantity(0.5, 2.5, "", "Of `lift_speed`, for a foot going up", 1.6)
    travel_speed: float = quantity(0.5, 2.5, "", "Of `max_speed`, for a foot going across", 1.9)
    servo_speed: float = quantity(0.3, 1, "", "Of `no_load_speed`, the most in a step", 0.75)
    sole_haste: float = quantity(0.5, 2, "", "Of `probe_speed`, when soles feel", 1.27)
    clearance: float = quantity(0.5, 1.3, "", "Of `probe_lift`, above the known ground", 0.91)
    servo_care: float = quantity(0.3, 1, "", "Of `probe_speed`, when only servos feel", 0.67)
    set_off: float = quantity(0.1, 0.9, "", "Of its rise, after which a foot goes across", 0.3)
    come_down: float = quantity(0.4, 1, "", "Of its way across, after which it comes down", 0.7)
    overreach: float = quantity(
        0, 0.4, "", "Of `stroke`, that a front foot lands beyond its place", 0.22
    )
    step_higher: float = quantity(0.2, 1, "", "Of `probe_lift`, added after a snag", 0.45)
    deepest_step: float = quantity(0.8, 2, "", "Of `probe_lift`: any deeper is a drop", 1.25)
    handed_over: float = quantity(0.5, 0.95, "", "Of the weight, taken before feet leave", 0.65)
    overlap: float = quantity(0.08, 0.3, "s", "Time planned for both tripods to stand", 0.15)
    patience: float = quantity(0.1, 1.5, "s", "Longest wait for that", 0.5)
    hurry: float = quantity(0, 1, "", "Care given up for speed on a floor: all of it is 1", 0.0)
    stilts: float = quantity(0, 1.5, "", "Height on uneven ground: 0 `normal`, 1 `rough`", 0.7)
    height_gain: float = quantity(0.3, 5, "1/s", "Rate at which the body finds its height", 1.5)
    crouch: float = quantity(0, 1, "", "Lower, for each metre that the weight is off centre", 0.5)


@dataclass(frozen=True)
class GaitTuning:
    """Sizes and speeds that the gaits share, and the choices within them."""

    stroke: float = quantity(0.01, 0.5, "m", "Longest travel of a foot on the ground", 0.12)
    sector: float = quantity(0.1, 1.0, "rad", "Turn of a leg to either side", radians(38))
    max_speed: float = quantity(0.001, 2.0, "m/s", "Fastest ground speed under any foot", 0.32)
    lift_speed: float = quantity(0.001, 2.0, "m/s", "Mean vertical speed of a quick step", 0.22)
    acceleration: float = quantity(0.001, 5.0, "m/s²", "Fastest change of ground speed", 0.6)
    probe_lift: float = quantity(0.005, 0.3, "m", "Step height of the gaits that feel", 0.07)
    probe_speed: float = quantity(0.01, 1.0, "m/s", "Speed of a foot feeling for ground", 0.22)
    heading_hold: float = quantity(0, 2, "", "Of a veer, undone in each `stroke` walked", 0.6)
    wave_margin: Literal["curved", "first_order"] = "curved"
    wave_footholds: Literal["cutler", "yoneda"] = "cutler"
    feel: FeelTuning = field(default_factory=FeelTuning)


@dataclass(frozen=True)
class PostureTuning:
    """Gains of the posture controllers; each is also a live ROS parameter.

    The VMC gains are Tikam's (2018, Tables 7.1 to 7.3) but for the dampers, which are halved,
    and a softer spring on tilt: his ring once the goals arrive two ticks late.
    """

    height_stiffness: float = quantity(0, 5000, "N/m", "Virtual spring on height", 1000.0)
    height_damping: float = quantity(0, 200, "N s/m", "Virtual damper on height", 15.0)
    tilt_stiffness: float = quantity(0, 300, "N m/rad", "Virtual spring on roll and pitch", 65.0)
    tilt_damping: float = quantity(0, 10, "N m s/rad", "Virtual damper on roll and pitch", 0.7)
    derivative_lag: float = quantity(0, 0.5, "s", "Filter on the dampers' velocities", 0.02)
    force_kp: float = quantity(0, 0.002, "m/N", "Leg force loop, proportional", 2e-4)
    force_ki: float = quantity(0, 0.05, "m/(N s)", "Leg force loop, integral", 0.01)
    max_force: float = quantity(1, 500, "N", "Greatest force set-point of a foot", 45.0)
    load_sharing: float = quantity(0, 0.5, "", "Of a foot's extra load, shed each tick", 0.18)
    swing_relax: float = quantity(0, 30, "1/s", "Rate at which a lifted leg forgets", 8.0)
    level_gain: float = quantity(0, 20, "1/s", "Rate at which `level` removes tilt", 7.0)
    tilt_integral: float = quantity(0, 5, "1/s", "Follows ground that keeps tilting", 1.0)
    follow_gain: float = quantity(0, 5, "1/s", "Rate of leaning with the ground, no IMU", 0.8)
    rest_tilt: float = quantity(0, 0.1, "rad", "Tilt that wakes a robot at rest", radians(0.6))
    rest_height: float = quantity(0, 0.05, "m", "Sag that wakes it, with `vmc`", 0.004)
    max_level: float = quantity(0, 0.5, "rad", "Steepest ground to stay level on", radians(13))
    max_shift: float = quantity(0, 0.2, "m", "Greatest `body_pose` offset in x and y", 0.04)
    max_rise: float = quantity(0, 0.2, "m", "Greatest `body_pose` offset in z", 0.05)
    max_turn: float = quantity(0, 0.6, "rad", "Greatest `body_pose` angle", radians(15))
