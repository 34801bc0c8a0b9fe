"""Undoing a step that found no ground: the body goes back until the foot can reach its goal."""

from hexapod_control.gaits.feeling.probe import Probe
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.gaits.stepping.twist import STILL, Twist
from hexapod_control.kinematics.support import inside_by
from hexapod_control.robot.model import TICK
from hexapod_control.smoothing import shorten

_FETCHING, _CLOSING = 0.3, 8.0  # of the top speed, and 1/s, for a body that follows a foot back
_AHEAD, _MARGIN, _FEELS, _THERE = 0.2, 0.3, 0.45, 0.05  # of the stroke
_NO_ROOM = 0.3  # of the speed that was asked for
_LONGEST_WAIT = 3.0  # s, after which a foot lands wherever it can reach


class GoingBack:
    """A foot that came down short of its goal would be at the brink again, so it waits."""

    def __init__(self, stepper: Stepper) -> None:
        self._stepper = stepper
        self._waited = 0.0

    def step(self, probes: list[Probe], level: float) -> Twist | None:
        """The body's velocity while any of these feet go back. `level` is the ground's z."""
        stepper, tuning = self._stepper, self._stepper.tuning
        if not (probes := [probe for probe in probes if probe.is_going_back]):
            self._waited = 0.0
            return None
        if any(probe.is_climbing_out(level) or probe.is_coming_free for probe in probes):
            return STILL  # or the foot would be drawn under a table's top, and lever the body
        shortfalls = [self._shortfall(probe) for probe in probes if probe.explores]
        shortfalls = [short for short in shortfalls if abs(short) >= _THERE * tuning.stroke]
        short_by = max(shortfalls, key=abs, default=0j)
        self._waited += TICK
        # Feet that need the body to go opposite ways would wait for each other for ever.
        at_odds = any((short / short_by).real < 0.0 for short in shortfalls)
        if not short_by or at_odds or self._waited > _LONGEST_WAIT:
            return STILL
        wanted = stepper.limit(Twist(_CLOSING * short_by), _FETCHING * tuning.max_speed)
        self._make_room(shorten(short_by, _AHEAD * tuning.stroke))
        has_room = stepper.room_for(wanted) > _NO_ROOM
        if not has_room and self._others_stand([p for p in probes if p.explores]):
            self._waited = _LONGEST_WAIT  # nothing is left that could make room
        for probe in probes:
            if (probe.explores or has_room) and not probe.is_unloading:
                probe.wait()
            if not probe.explores:
                probe.goal = stepper.foothold(probe.foot, probe.foot.home)
        return wanted

    def _others_stand(self, probes: list[Probe]) -> bool:
        return all(not foot.swing or foot.swing in probes for foot in self._stepper.walkers)

    def _make_room(self, move: complex) -> None:
        """Step back any foot that this move would leave out of reach, if proved ones can stand."""
        stepper, tuning = self._stepper, self._stepper.tuning
        for foot in stepper.walkers:
            if foot.swing or foot.parked:
                continue
            now, then = (
                min(stepper.workspace.margins(foot.leg, xy, foot.true_z))
                for xy in (foot.xy, foot.xy - move)
            )
            others = [stepper.feet[leg] for leg in stepper.ring if leg != foot.leg]
            proved = [f.xy for f in others if not f.swing and stepper.ground.has_borne(f.leg)]
            if then < min(now, 0.0) and inside_by(proved, 0j) > _MARGIN * tuning.stroke:
                foot.swing = Probe(stepper, foot, foot.home, foot.true_z + tuning.probe_lift / 2)
                foot.swing.tries, foot.swing.explores = 1, False

    def _shortfall(self, probe: Probe) -> complex:
        """From where a foot can land to its goal. Near its hip a leg would feel nothing."""
        foot, stepper = probe.foot, self._stepper
        near_home = foot.home + shorten(probe.goal - foot.home, _FEELS * stepper.tuning.stroke)
        return probe.goal - stepper.workspace.clamp(foot.leg, near_home, probe.origin_z)
