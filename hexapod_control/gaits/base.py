"""What a gait is: a rule for moving the body and lifting feet, on the shared stepping core."""

from abc import ABC, abstractmethod

from hexapod_control.gaits.arc import ArcSwing
from hexapod_control.gaits.stepper import Stepper
from hexapod_control.gaits.twist import STILL, Twist
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Notice, State
from hexapod_control.smoothing import approach, shorten, smoothstep

# Shares of the stroke.
_NEAR_HOME = 0.1
_OFF_CENTRE = 0.3
_FURTHEST_GATHER = 0.45


class Gait(ABC):
    """A gait may be made while another's swings are still in the air."""

    soft = False
    """It runs on the soft compliance, and levels the body without the posture stage."""

    def __init__(self, stepper: Stepper) -> None:
        self.stepper = stepper
        self.notice = Notice.NONE
        self.raised = 0.0
        """Metres by which the operator has raised the body, which the gait must not undo."""
        self.lean = 0j
        """A slope to add to the body's posture: x + iy in radians, towards its higher side."""
        self._reason, self._blocked = Notice.NONE, STILL
        self._halting, self._to_back_off = False, 0.0
        for foot, home in zip(stepper.feet, stepper.homes, strict=True):
            foot.home, foot.offset = home, 0.0

    @property
    def busy(self) -> bool:
        """Whether the body or any foot is still moving."""
        return self.stepper.swinging or self.stepper.velocity != STILL

    @abstractmethod
    def step(self, command: Twist, state: State) -> None:
        """Move the body once, and lift any feet that are due."""

    def gather_under_weight(self, state: State, share: float = 1.0) -> None:
        """On a slope or under a payload the weight is off centre, so the feet's homes follow it."""
        stroke = self.stepper.tuning.stroke
        offset = shorten(complex(*state.body.balance.tolist()), _FURTHEST_GATHER * stroke)
        offset *= smoothstep(abs(offset) / (_OFF_CENTRE * stroke))  # each step sways it a little
        for foot, home in zip(self.stepper.feet, self.stepper.homes, strict=True):
            foot.home = home + share * offset

    def block(self, notice: Notice, command: Twist) -> None:
        """Refuse to go on the way of `command`, and say why."""
        self.notice = self._reason = notice
        self._halting, self._to_back_off = True, self.stepper.tuning.stroke
        if command != STILL:
            self._blocked = command

    def unless_blocked(self, command: Twist) -> Twist:
        """No motion the blocked way until the robot has gone a stroke in some other way.

        Trying again from the same place would inch the feet over the edge.
        """
        if self._reason == Notice.NONE:
            return command
        homes = self.stepper.homes
        self._halting = self._halting and self.busy
        if self._halting or command == STILL:
            return STILL
        if sum((command.at(home) * self._blocked.at(home).conjugate()).real for home in homes) > 0:
            self.notice = self._reason
            return STILL
        self.notice = Notice.NONE
        self._to_back_off -= self.stepper.velocity.fastest(homes) * TICK
        if self._to_back_off <= 0.0:
            self._reason, self._blocked = Notice.NONE, STILL
        return command


class FlatGroundGait(Gait):
    """A gait of timed swings. Without a command it stops, and steps its feet back home."""

    @property
    @abstractmethod
    def top_speed(self) -> float:
        """The fastest that the ground may pass any foot, in m/s."""

    @abstractmethod
    def walk(self, command: Twist) -> None:
        """Drive the body and lift feet, for a command that is not zero and not too fast."""

    def rest(self) -> None:
        """Called in each tick without a command."""

    def step(self, command: Twist, state: State) -> None:
        stepper = self.stepper
        for foot in stepper.feet:
            if not foot.swing and foot.z != foot.rest_z:
                # Only after a gait that felt for the ground.
                hanging = foot.z > foot.rest_z and not state.body.contact[foot.leg]
                speed = (1.0 if hanging else 0.15) * stepper.tuning.lift_speed
                foot.z = approach(foot.z, foot.rest_z, speed * TICK)
        if command != STILL:
            self.walk(stepper.limit(command, self.top_speed))
            return
        self.rest()
        stepper.drive(STILL)
        for foot in sorted(stepper.feet, key=lambda foot: foot.lifted_at):
            if isinstance(foot.swing, ArcSwing):
                foot.swing.foothold = foot.home
            elif abs(foot.xy - foot.home) > _NEAR_HOME * stepper.tuning.stroke and stepper.can_lift(
                foot.leg
            ):
                stepper.lift(ArcSwing(stepper, foot, foot.home, stepper.quickest_swing))
