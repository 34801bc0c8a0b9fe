"""Telling that a foot has found no ground, putting that on the map, and finding it another."""

from math import inf

from hexapod_control.gaits.feeling.footholds import Footholds
from hexapod_control.gaits.feeling.probe import Probe
from hexapod_control.gaits.stepping.foot import Foot
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.ground.map import Kind
from hexapod_control.signals import State
from hexapod_control.smoothing import clip, shorten

_FAINT = 0.3  # the weight of a void that was not searched to its depth: it may be a stair
_TRIES = 4  # footholds that one step tries, before the foot is parked
# Of the probing lift: a touch so low may be any shin's, or a shin's where the ground is level.
_DOUBTFUL, _STEP_DOWN = 0.5, 0.1
_STRETCHED = 0.35  # of the probing lift above its lowest; a leg comes in to go lower, shin first
_UNSEEN = 0.8  # of the deepest step, without soles: any lower, a shin on the wall passes for a foot
_CLINGING = 0.15  # of the deepest step, on a level floor: at a known drop, any lower is its face
_SHALLOWEST = 0.2  # likewise: a foot that found ground so low would have ended the floor
_SUNK, _SUNK_AMONG_STEPS = 0.3, 0.6  # of the probing lift: more than a carpet gives, or a stone
_SLIDING = 0.17  # likewise: more than a worn leg gives
_FELT = 0.25  # of the weight, with which a foot pushes before its servos are sure
_FIRM = 0.1  # of the weight; however deep it is, a sole that bears this has found ground
_STEP_BACK = 0.4  # of the stroke


class Search:
    """Watches the feet that feel for the ground."""

    def __init__(self, stepper: Stepper, footholds: Footholds) -> None:
        self._stepper, self._footholds = stepper, footholds

    def watch(self, state: State, stumbling: bool) -> None:
        """Look at every foot, once a tick. A robot that is `stumbling` takes any touch."""
        contact = state.body.contact
        for foot in self._stepper.walkers:
            probe = foot.swing if isinstance(foot.swing, Probe) else None
            searching = probe.is_lowering if probe else not (foot.swing or foot.parked)
            clings = self._clings(foot)
            if (clings or self._has_given_way(foot)) and contact.sum() - contact[foot.leg] >= 3:
                self._miss(foot, _FAINT * (clings or self._footholds.is_a_floor))
                continue
            if probe and probe.has_met_an_edge:  # it touched something, which may be a stair
                self._miss(foot, _FAINT if probe.on_a_floor else min(self._searched(foot), _FAINT))
                continue
            firm = state.body.pressed[foot.leg] > _FIRM * state.body.weight
            if not searching or (firm and not self._is_at_a_drop(foot)):
                continue
            depth = self._depth(foot, state)
            depth /= self._believed(foot, state) if depth > 0.0 else 1.0
            if probe and (stumbling or not self._may_hop(foot, state)):
                probe.touches.doubts_below = -inf
            elif probe and self._footholds.depth(foot) > 0.0:
                probe.touches.doubts_below = self._doubtful_below(probe, state)
            if depth > 1.0 or (probe and probe.plunger.is_exhausted):
                self._miss(foot, self._searched(foot))

    def is_slipping_off(self) -> bool:
        """Whether a foot that stood on a floor is now seeking the ground well below it."""
        seeking = (foot for foot in self._stepper.walkers if foot.swing and foot.stands)
        footholds = self._footholds
        return footholds.is_a_floor and any(footholds.depth(f) > _CLINGING for f in seeking)

    def _searched(self, foot: Foot) -> float:
        """The weight of a void that reaches as deep as this foot is."""
        return clip(self._footholds.depth(foot) / _UNSEEN, 0.0, 1.0) ** 2

    def _may_hop(self, foot: Foot, state: State) -> bool:
        """Whether a foot is off the ground already, or all the others are on it."""
        others = (other for other in self._stepper.walkers if other is not foot)
        return not foot.stands or all(f.stands and state.body.contact[f.leg] for f in others)

    def _depth(self, foot: Foot, state: State) -> float:
        """A soft leg's goal is well below the ground by the time that it feels it."""
        press = float(state.body.give[foot.leg]) * _FELT * state.body.weight
        held_up = float(state.deflection[foot.leg, 2]) if foot.swing else 0.0
        return self._footholds.depth(foot, max(press, held_up))

    def _has_given_way(self, foot: Foot) -> bool:
        """A foot that slides down a face still feels a load, and so does a shin on an edge."""
        ground, floor = self._stepper.ground, self._footholds.is_a_floor
        if not foot.stands or (depth := self._footholds.depth(foot)) < _CLINGING:
            return False
        most = (_SUNK if floor else _SUNK_AMONG_STEPS) * self._stepper.tuning.probe_lift
        return ground.sunk[foot.leg] > most or (
            floor and depth > _SHALLOWEST and ground.suspects_a_drop(foot.xy)
        )

    def _clings(self, foot: Foot) -> bool:
        """A stretched leg could not follow its foot any further. Only an IMU shows so little."""
        ground = self._stepper.ground
        sinks = (
            ground.has_imu and ground.sunk[foot.leg] > _SLIDING * self._stepper.tuning.probe_lift
        )
        return sinks and foot.stands and foot.true_z < self._stretched_below(foot)

    def _stretched_below(self, foot: Foot) -> float:
        stepper, lift = self._stepper, self._stepper.tuning.probe_lift
        trodden = stepper.ground.lowest_trodden(foot.xy) - _STEP_DOWN * lift
        return min(stepper.lowest(foot) + _STRETCHED * lift, trodden)

    def _is_at_a_drop(self, foot: Foot) -> bool:
        ground = self._stepper.ground
        known = ground.edges and ground.edges.places and ground.suspects_a_drop(foot.xy)
        return bool(known) and self._footholds.is_a_floor

    def _believed(self, foot: Foot, state: State) -> float:
        """The share of the deepest step down to which a touch is taken for ground."""
        if self._is_at_a_drop(foot):
            return _CLINGING
        return 1.0 if state.sensed[foot.leg] else _UNSEEN

    def _doubtful_below(self, probe: Probe, state: State) -> float:
        """The z under which a touch might be the shin's, on an edge behind the foot."""
        foot, stepper, footholds = probe.foot, self._stepper, self._footholds
        if probe.outlook:
            return probe.outlook.ground - _DOUBTFUL * stepper.tuning.probe_lift
        # Among steps an IMU shows a shin that slides, but too late if the leg has no reach left.
        if stepper.ground.has_imu and not (footholds.may_end or probe.touches.doubted):
            return self._stretched_below(foot) if probe.explores else -inf
        expected = footholds.expected(foot)
        if footholds.is_climbing:
            downhill = complex(*state.body.balance.tolist()) / stepper.stance.depth
            beside = (stepper.feet[leg] for leg in stepper.neighbours[foot.leg])
            trodden = [(other.xy, other.true_z) for other in beside if other.stands]
            trodden += [(probe.origin, probe.origin_z)] * probe.has_left
            levels = (z + (downhill * (foot.xy - xy).conjugate()).real for xy, z in trodden)
            expected = min([expected, *levels])
        step = _STEP_DOWN if probe.explores else _DOUBTFUL
        return expected - step * stepper.tuning.probe_lift

    def _may_leave(self, foot: Foot) -> bool:
        """Even a poor foothold is kept for as long as the robot would tip without it."""
        stepper = self._stepper
        beside = (stepper.feet[leg] for leg in stepper.neighbours[foot.leg])
        return all(other.stands for other in beside) and stepper.can_spare([foot.leg])

    def _miss(self, foot: Foot, weight: float) -> None:
        stepper, tuning = self._stepper, self._stepper.tuning
        if not isinstance(probe := foot.swing, Probe):
            probe = foot.swing = Probe.seeking(stepper, foot)
        if foot.stands and not self._may_leave(foot):
            return
        stepper.ground.note(Kind.VOID, foot.xy, foot.true_z, foot.xy, weight, foot.leg)
        foot.vain_tries += probe.tries > 0 and weight == 1.0
        if probe.tries or not probe.has_left:
            probe.origin = stepper.ground.nearest_foothold(foot.xy)
        if probe.tries >= _TRIES or not stepper.ground.map.places:
            probe.park(self._footholds.level)
            return
        is_near = weight < 1.0 and not probe.tries
        wish = foot.xy if is_near else probe.origin
        wish += shorten(-wish, (is_near or probe.tries > 1) * _STEP_BACK * tuning.stroke)
        goal = stepper.foothold(foot, wish, lambda anywhere, _: anywhere)
        apex = self._footholds.level + tuning.probe_lift / 2
        probe.divert(goal, apex)
        probe.explores, probe.on_a_floor = True, self._footholds.is_a_floor or weight == 1.0
