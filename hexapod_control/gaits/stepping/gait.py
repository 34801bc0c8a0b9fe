"""What a gait is: a rule for moving the body and lifting feet, on the shared stepping core."""

from abc import ABC, abstractmethod

from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.gaits.stepping.twist import STILL, Twist
from hexapod_control.signals import State


class Gait(ABC):
    """A gait may be made while another's swings are still in the air."""

    soft = False
    """It runs on the soft compliance, and levels the body without the posture stage."""

    def __init__(self, stepper: Stepper) -> None:
        self.stepper = stepper
        self.raised = 0.0
        """Metres by which the operator has raised the body, which the gait must not undo."""
        self.tilted = 0j
        """Likewise the slope that the operator has given it: x + iy, towards its higher side."""
        for foot, home in zip(stepper.feet, stepper.homes, strict=True):
            foot.home, foot.offset, foot.parked = home, 0.0, False

    @property
    def wants_soft_servos(self) -> bool:
        """Whether they should be soft in this tick."""
        return self.soft

    @property
    def top_speed(self) -> float:
        """The m/s that it can be expected to make on a floor."""
        return self.stepper.tuning.max_speed

    @property
    def busy(self) -> bool:
        """Whether the body or any foot is still moving."""
        return self.stepper.swinging or self.stepper.velocity != STILL

    @abstractmethod
    def step(self, command: Twist, state: State) -> None:
        """Move the body once, and lift any feet that are due."""
