"""The robot file's gains and gait settings."""

from dataclasses import dataclass
from math import radians
from typing import Literal

from hexapod_control.robot.fields import quantity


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
    wave_margin: Literal["curved", "first_order"] = "curved"
    wave_footholds: Literal["cutler", "yoneda"] = "cutler"


@dataclass(frozen=True)
class PostureTuning:
    """Gains of the posture controllers; each is also a live ROS parameter.

    The VMC gains are Tikam's (2018, Tables 7.1 to 7.3) but for the dampers, which are halved:
    his ring once the goals arrive two ticks late.
    """

    height_stiffness: float = quantity(0, 5000, "N/m", "Virtual spring on height", 1000.0)
    height_damping: float = quantity(0, 200, "N s/m", "Virtual damper on height", 15.0)
    tilt_stiffness: float = quantity(0, 300, "N m/rad", "Virtual spring on roll and pitch", 90.0)
    tilt_damping: float = quantity(0, 10, "N m s/rad", "Virtual damper on roll and pitch", 0.7)
    derivative_lag: float = quantity(0, 0.5, "s", "Filter on the dampers' velocities", 0.02)
    force_kp: float = quantity(0, 0.002, "m/N", "Leg force loop, proportional", 2e-4)
    force_ki: float = quantity(0, 0.05, "m/(N s)", "Leg force loop, integral", 0.01)
    max_force: float = quantity(1, 500, "N", "Greatest force set-point of a foot", 45.0)
    swing_relax: float = quantity(0, 30, "1/s", "Rate at which a lifted leg forgets", 8.0)
    level_gain: float = quantity(0, 20, "1/s", "Rate at which `level` removes tilt", 7.0)
    tilt_integral: float = quantity(0, 5, "1/s", "Follows ground that keeps tilting", 1.0)
    follow_gain: float = quantity(0, 5, "1/s", "Rate of leaning with the ground, no IMU", 0.8)
    max_level: float = quantity(0, 0.5, "rad", "Steepest ground to stay level on", radians(13))
    max_shift: float = quantity(0, 0.2, "m", "Greatest `body_pose` offset in x and y", 0.04)
    max_rise: float = quantity(0, 0.2, "m", "Greatest `body_pose` offset in z", 0.05)
    max_turn: float = quantity(0, 0.6, "rad", "Greatest `body_pose` angle", radians(15))
