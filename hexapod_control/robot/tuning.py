"""The robot file's gains and gait settings."""

from dataclasses import dataclass
from math import radians

from hexapod_control.robot.fields import quantity


@dataclass(frozen=True)
class GaitTuning:
    """Sizes and speeds that every gait shares."""

    stroke: float = quantity(0.01, 0.5, "m", "Longest travel of a foot on the ground", 0.12)
    sector: float = quantity(0.1, 1.0, "rad", "Turn of a leg to either side", radians(35))
    max_speed: float = quantity(0.001, 2.0, "m/s", "Fastest ground speed under any foot", 0.32)
    lift_speed: float = quantity(0.001, 2.0, "m/s", "Mean vertical speed of a quick step", 0.22)
    acceleration: float = quantity(0.001, 5.0, "m/s²", "Fastest change of ground speed", 0.6)


@dataclass(frozen=True)
class PostureTuning:
    """Gains of the posture controllers; each is also a live ROS parameter."""

    height_stiffness: float = quantity(0, 5000, "N/m", "Virtual spring on height", 1000.0)
