"""Making sure of a drop or a wall before giving up, and then giving up safely."""

from math import inf

from hexapod_control.gaits.feeling.barrier import Barrier
from hexapod_control.gaits.feeling.footholds import Footholds
from hexapod_control.gaits.feeling.probe import Probe
from hexapod_control.gaits.feeling.retreat import Retreat
from hexapod_control.gaits.stepping.foot import Foot
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.gaits.stepping.twist import STILL, Twist
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Notice, PostureMode, State
from hexapod_control.smoothing import clip, shorten

_CLIMBING = 0.08  # of the stroke, by which the homes have moved to keep under the weight
_SIDESTEP = 0.4  # of the stroke: wider than a hole that would take only one foot
_BEHIND_AN_EDGE, _BEYOND_AN_EDGE = 0.45, 0.3  # of the stroke
_SUSPICION = 2.0  # strokes within which a second miss confirms the first
_SURE, _SKIPPED = 1.5, 0.25  # misses that make a drop; the least that a shallow one counts
_BRINK = 0.6  # of a miss; the top of a flight of stairs gives one or two of these
_WALLED_IN = 3  # steps in a row that one leg has had to give up
_DOUBTFUL = 0.5  # of the probing lift: low enough for any shin to touch
_STEP_DOWN = 0.1  # of the probing lift: low enough for the shin of a foot in front to touch
_LEADING = 0.5  # cosine between a foot's bearing from the body and the way that it goes
_TRIES = 3  # footholds that a retreating foot tries, each further back, before it is parked
_EDGES, _EDGE_FORGIVEN = 2, 0.5  # edges under one shin that make a miss; forgiven at each step
_UNSEEN = 0.8  # of the deepest step, without soles: any lower, a shin on the wall passes for a foot
_REVISITED = 0.45  # of the deepest step, for a foothold that has borne the foot
_REVISITED_FLOOR = 0.12  # likewise on level ground: any lower, the foot only clings to the lip
_FELT = 0.25  # of the weight, with which a foot pushes before its servos are sure
_FIRM = 0.1  # of the weight; however deep it is, a sole that bears this has found ground


def leads(foot: Foot, command: Twist) -> bool:
    """Whether a foot is one of those in front, which step where none has stood."""
    way = command.at(foot.home)
    return (way * foot.home.conjugate()).real > _LEADING * abs(way * foot.home)


class DeadEnds:
    """A foot that finds nothing, or cannot get over something, first tries another foothold."""

    def __init__(self, stepper: Stepper, footholds: Footholds) -> None:
        self._stepper, self._footholds = stepper, footholds
        self.barrier = Barrier(stepper)
        self.retreat: Retreat | None = None
        self._retry: Probe | None = None
        self._tries_left = [_TRIES] * 6
        self._misses = self._suspicion = 0.0  # and the metres to walk before they are forgotten
        self._missed = 0, 0j  # which leg, and where on the ground
        self._blocked_steps, self._edges = [0] * 6, [0.0] * 6
        self._probes: list[Probe | None] = [None] * 6

    @property
    def is_retrying(self) -> bool:
        """Whether a foot that missed is on its way to another try; the weight should come away."""
        retry = self._retry
        return bool(retry and retry.foot.swing is retry and not retry.is_lowering)

    @property
    def suspects_a_drop(self) -> bool:
        """Whether a foot has lately found nothing."""
        return self._suspicion > 0.0

    @property
    def is_climbing(self) -> bool:
        """Whether the robot is on stairs or a slope, where low footholds are to be expected."""
        stepper = self._stepper
        leaning = stepper.off_centre / stepper.tuning.stroke
        return leaning > _CLIMBING or self._footholds.are_stepped

    def detour(self, foot: Foot, command: Twist) -> complex:
        """How far to the side a leg should aim, left and right by turns, if it is blocked."""
        steps = self._blocked_steps[foot.leg]
        return (-1) ** steps * self._sidestep(foot, command) if steps else 0j

    def watch(self, command: Twist, state: State) -> None:
        """Look at every foot, once a tick."""
        stepper = self._stepper
        self._suspicion -= stepper.velocity.fastest(stepper.homes) * TICK
        if self.retreat and self.retreat.is_over:
            self.retreat = None
        for foot in stepper.walkers:
            ended = self._probes[foot.leg]
            probe = self._probes[foot.leg] = foot.swing if isinstance(foot.swing, Probe) else None
            if ended and ended is not probe and ended.has_left:
                self._count_blocked(ended, command)
                self._forget_a_miss(foot, command, state)
            if foot.parked:
                continue
            searching = probe.is_lowering if probe else not foot.swing
            firm = state.body.pressed[foot.leg] > _FIRM * state.body.weight
            if searching and (self.retreat or not firm):
                depth = self._depth(foot, state) / self._believed(foot, state)
                suspect = depth > 0.0 or self._edges[foot.leg] >= _EDGES
                if probe and suspect and not self.retreat:
                    probe.doubt(self._doubtful_below(probe, command, state))
                if probe and probe.is_on_an_edge:
                    self._step_off_an_edge(probe, command)
                elif (probe and probe.is_exhausted) or depth > 1.0:
                    self._miss(foot, command)

    def _depth(self, foot: Foot, state: State) -> float:
        """A soft leg's goal is well below the ground by the time that it feels it."""
        press = float(state.body.give[foot.leg]) * _FELT * state.body.weight
        held_up = float(state.deflection[foot.leg, 2]) if foot.swing else 0.0
        return self._footholds.depth(foot, max(press, held_up))

    def _believed(self, foot: Foot, state: State) -> float:
        """The share of the deepest step down to which a touch is taken for ground."""
        if self.retreat:
            return _REVISITED if self.is_climbing else _REVISITED_FLOOR
        return 1.0 if state.sensed[foot.leg] else _UNSEEN

    def _doubtful_below(self, probe: Probe, command: Twist, state: State) -> float:
        """The z under which a touch might be the shin's, on an edge behind the foot."""
        foot, stepper = probe.foot, self._stepper
        downhill = complex(*state.body.balance.tolist()) / stepper.stance.depth
        level = probe.origin_z + (downhill * (foot.xy - probe.origin).conjugate()).real
        on_a_slope = probe.has_left and self.is_climbing
        if self._edges[foot.leg] >= _EDGES and not self.is_climbing:
            return inf  # the body may have leant towards the edge, so that it no longer seems low
        # An IMU shows a shin that slides, so it leaves less to a test beforehand.
        blind = state.body.best_posture == PostureMode.OFF and leads(foot, command)
        step = (_STEP_DOWN if blind else _DOUBTFUL) * stepper.tuning.probe_lift
        return min(self._footholds.expected(foot), level if on_a_slope else inf) - step

    def _count_blocked(self, probe: Probe, command: Twist) -> None:
        leg = probe.foot.leg
        # The edges of a flight of stairs must not add up to a brink at its top.
        forgiven = _EDGES if self.is_climbing else _EDGE_FORGIVEN
        self._edges[leg] = max(self._edges[leg] - forgiven, 0)
        self._blocked_steps[leg] = self._blocked_steps[leg] + 1 if probe.is_blocked else 0
        if self._blocked_steps[leg] >= _WALLED_IN and command != STILL:
            self._blocked_steps = [0] * 6
            self.barrier.close(Notice.OBSTRUCTED, command)

    def _forget_a_miss(self, foot: Foot, command: Twist, state: State) -> None:
        """Ground beyond the place where the same foot missed shows that there is no brink."""
        leg, place = self._missed
        if leg == foot.leg and state.body.contact[leg]:
            beyond = foot.xy - self._stepper.from_the_ground(place)
            if (beyond * command.at(foot.home).conjugate()).real > 0.0:
                self._suspicion = 0.0

    def _step_off_an_edge(self, probe: Probe, command: Twist) -> None:
        """Stand behind the edge, so that the next step reaches well over it; or else go further."""
        foot, tuning = probe.foot, self._stepper.tuning
        self._edges[foot.leg] += 1
        if self._edges[foot.leg] > _EDGES or not self._neighbours_are_down(foot):
            self._miss(foot, command)
        else:
            back, way = (
                self._footholds.came_from(foot) - foot.xy,
                command.at(foot.home) or foot.home,
            )
            move = shorten(back, _BEHIND_AN_EDGE * tuning.stroke)
            if (
                self._edges[foot.leg] > _EDGES - 1
                or abs(back) < (_BEHIND_AN_EDGE + _BEYOND_AN_EDGE / 2) * tuning.stroke
            ):
                move = _BEYOND_AN_EDGE * tuning.stroke * way / abs(way)
            self._retry = probe
            probe.divert(foot.xy + move, self._footholds.level + tuning.probe_lift / 2)

    def _miss(self, foot: Foot, command: Twist) -> None:
        stepper, tuning = self._stepper, self._stepper.tuning
        if not isinstance(probe := foot.swing, Probe):
            probe = foot.swing = self._probes[foot.leg] = Probe.seeking(stepper, foot)
        if not probe.has_left and not self._neighbours_are_down(foot):
            return
        level = self._footholds.level
        if self.retreat:
            self._tries_left[foot.leg] -= 1
            if self._tries_left[foot.leg] < 0:
                probe.park(level)
                self.retreat = None
                return
            way = self.barrier.barred.at(foot.home)
            goal = foot.xy - _SIDESTEP * tuning.stroke * way / (abs(way) or 1.0)
        else:
            goal = foot.xy + self._sidestep(foot, command)
            depth = self._footholds.depth(foot) / _UNSEEN
            # On level ground, an edge that is met again and again may well be a drop.
            brink = self._edges[foot.leg] > _EDGES and not self.is_climbing
            counts = _BRINK if brink else clip(depth**2, _SKIPPED, 1.0)
            self._misses = (self._suspicion > 0.0) * self._misses + counts
            if depth < 1.0:
                # The leg ran out before the drop was too deep: it may have skipped a stair.
                back = self._footholds.came_from(foot) - foot.xy
                goal = foot.xy + shorten(back, _SIDESTEP * tuning.stroke)
            self._missed = foot.leg, stepper.on_the_ground(foot.xy)
            if self._misses > _SURE:
                barred = Twist(foot.xy) if command == STILL else command
                self.barrier.close(Notice.NO_GROUND, barred)
                self.retreat, self._tries_left = (
                    Retreat(stepper, self._footholds, foot),
                    [_TRIES] * 6,
                )
            self._suspicion = _SUSPICION * tuning.stroke
        self._retry = probe
        probe.divert(goal, level + tuning.probe_lift / 2)

    def _neighbours_are_down(self, foot: Foot) -> bool:
        return all(self._stepper.feet[leg].stands for leg in self._stepper.neighbours[foot.leg])

    def _sidestep(self, foot: Foot, command: Twist) -> complex:
        """Across the way that the foot is going, to the side on which the body is."""
        across = 1j * command.at(foot.home) or foot.home
        inwards = -1.0 if (across * foot.home.conjugate()).real > 0.0 else 1.0
        return inwards * _SIDESTEP * self._stepper.tuning.stroke * across / abs(across)
