"""Noticing that a foot has no ground, and taking it back to where it last stood."""

from statistics import median

from hexapod_control.gaits.probe import ProbeSwing, Stage, Touch
from hexapod_control.gaits.stepper import Foot, Stepper
from hexapod_control.gaits.twist import STILL, Twist
from hexapod_control.kinematics.plane import fit_plane
from hexapod_control.robot.model import TICK
from hexapod_control.smoothing import shorten

_DEEPEST = 1.15  # of the probing lift
_MOST_TRIES = 3
_FURTHER_IN = 0.25  # of the stroke, for each try after the first
_BACKING_SPEED = 0.2  # of the gait's top speed
_WITHIN_REACH = 0.002  # m


class Retreat:
    """The foot waits in the air while the body backs up far enough for it to reach."""

    def __init__(self, stepper: Stepper, touched: Touch) -> None:
        self._stepper, self._touched = stepper, touched
        self._footholds = [foot.xy for foot in stepper.feet]
        self._depths = [0.0] * 6
        self._tries = [0] * 6
        self._swings: list[ProbeSwing] = []

    @property
    def active(self) -> bool:
        """Whether a foot is on its way back."""
        return any(swing.foot.swing is swing for swing in self._swings)

    def groundless(self, foot: Foot) -> bool:
        """Whether a foot is at the end of its leg, or in a drop that it could not step out of.

        A leg that is wedged against an edge by its shin feels support, but sinks like this too.
        """
        swing = foot.swing
        if swing and not (isinstance(swing, ProbeSwing) and swing.stage == Stage.LOWER):
            return False
        if isinstance(swing, ProbeSwing) and swing.groundless:
            return True
        deepest = _DEEPEST * self._stepper.tuning.probe_lift
        if self._level() - foot.true_z < 0.6 * deepest + max(self._depths[foot.leg], 0.0):
            return False
        others = [other for other in self._stepper.feet if other is not foot]
        ground = fit_plane([other.xy for other in others], [other.ground_z for other in others])
        # Going down stairs, a neighbour on the step between shows that this is no drop.
        beside = (self._stepper.feet[leg].ground_z for leg in self._stepper.neighbours[foot.leg])
        return min(ground.at(foot.xy), *beside) - foot.true_z > deepest

    def remember(self) -> None:
        """Keep track of where each foot last stood. Call it every tick, once the body has moved.

        A foot that steps on the spot does so because its foothold is in doubt.
        """
        stepper = self._stepper
        for foot in stepper.feet:
            leg = foot.leg
            if (
                foot.swing
                and foot.swing.has_left
                and foot.swing.origin != foot.swing.goal
                and not self._tries[leg]
            ):
                self._footholds[leg] = foot.swing.origin
                self._depths[leg] = self._level() - foot.swing.origin_z
            else:
                self._footholds[leg] = stepper.velocity.carry(self._footholds[leg], TICK)

    def forgive(self) -> None:
        """Give every foot all its tries again."""
        self._tries = [0] * 6

    def take_back(self, foot: Foot) -> None:
        """Lift a foot towards its last foothold; if that has gone too, nearer to the body."""
        stepper, leg = self._stepper, foot.leg
        foot.swing = None
        for other in stepper.feet:
            if other.swing and not other.swing.has_left:
                other.swing = None
        if self._tries[leg] >= _MOST_TRIES or not stepper.can_lift(leg):
            return
        goal = self._footholds[leg]
        goal -= shorten(goal, self._tries[leg] * _FURTHER_IN * stepper.tuning.stroke)
        self._tries[leg] += 1
        ground = self._level() - min(self._depths[leg], 0.0)
        swing = ProbeSwing(stepper, foot, ground + 0.6 * stepper.tuning.probe_lift, self._touched)
        swing.goal, swing.origin_z = goal, ground
        stepper.lift(swing)
        self._swings = [old for old in self._swings if old.foot.swing is old] + [swing]

    def step(self) -> None:
        """Move the body for a tick."""
        stepper, wanted = self._stepper, STILL
        for swing in self._swings:
            short = swing.goal - stepper.workspace.clamp(swing.foot.leg, swing.goal, swing.origin_z)
            back = Twist(shorten(short / TICK, _BACKING_SPEED * stepper.tuning.max_speed))
            waiting = swing.foot.swing is swing and abs(short) > _WITHIN_REACH
            waiting = waiting and wanted == STILL and stepper.room_for(back) > 0.3
            swing.held = waiting and swing.has_left
            wanted = back if waiting else wanted
        stepper.drive(wanted)

    def _level(self) -> float:
        """The z of the middle foothold, which one foot in a hole does not change."""
        return median(foot.ground_z for foot in self._stepper.feet)
