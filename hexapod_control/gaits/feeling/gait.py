"""A gait whose feet feel for the ground. A subclass says which feet step, and where to."""

from abc import abstractmethod
from math import isnan, nan

from hexapod_control.gaits.feeling.footholds import Footholds
from hexapod_control.gaits.feeling.going_back import GoingBack
from hexapod_control.gaits.feeling.manner import manner
from hexapod_control.gaits.feeling.outlook import outlook
from hexapod_control.gaits.feeling.probe import Probe
from hexapod_control.gaits.feeling.ride_height import RideHeight
from hexapod_control.gaits.feeling.search import Search
from hexapod_control.gaits.feeling.snag import MOST_STRAIN
from hexapod_control.gaits.stepping.foot import Foot
from hexapod_control.gaits.stepping.gait import Gait
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.gaits.stepping.twist import STILL, Twist
from hexapod_control.robot.model import TICK
from hexapod_control.signals import State
from hexapod_control.smoothing import clip, lag_gain, shorten, smoothstep

_OFFSET_GAIN = lag_gain(0.065)  # a servo's lag, which the offset should not show
_OFF_CENTRE = 0.3  # of the stroke; any less may be only the sway of a step
_FURTHEST_GATHER = 0.45  # of the stroke
_STUMBLE = 0.15  # s without three feet on the ground; a foot that drops is there sooner
_HANGING = 0.25  # s for which a foot may hang while three others bear; sharing often finds it
_LEGROOM = 0.2  # of the stroke by which a foot can reach below the ground that it expects


class FeelingGait(Gait):
    """No foot leaves until the others bear the robot, and one that loses the ground seeks it."""

    least_felt = 0.0
    """The share of the weight that a foot must be due, for this gait to miss it."""

    def __init__(self, stepper: Stepper) -> None:
        super().__init__(stepper)
        self.footholds = Footholds(stepper)
        self._search = Search(stepper, self.footholds)
        self._going_back = GoingBack(stepper)
        self.manner = manner(stepper.tuning.feel)
        self._height = RideHeight(stepper)
        self._unsupported_for = self._handing_over_for = 0.0
        self._hanging_for = [0.0] * 6
        self._turned_back = False

    @property
    def stumbling(self) -> bool:
        """Whether fewer than three feet have borne the robot for some time."""
        return self._unsupported_for > _STUMBLE

    @property
    def probes(self) -> list[Probe]:
        """The swings under way."""
        return [foot.swing for foot in self.stepper.feet if isinstance(foot.swing, Probe)]

    @abstractmethod
    def walk(self, command: Twist, state: State) -> None:
        """Move the body for a tick, and `lift` the feet that are due."""

    def lift(self, foot: Foot, goal: complex, lift: float, command: Twist) -> Probe:
        """Begin a step that clears the known ground by `lift` metres.

        On a floor the feet that follow step low, so that they catch the body soon if it tips.
        """
        stepper = self.stepper
        if self.footholds.is_smooth and not foot.leads(command):
            lift = min(lift, stepper.robot.stances["normal"].lift)
        probe = Probe(stepper, foot, goal, self.footholds.apex(foot, goal, lift), self.manner)
        self.aim(probe, goal, command, 0.0)
        stepper.lift(probe)
        return probe

    def aim(self, probe: Probe, place: complex, command: Twist, seconds: float) -> None:
        """Have a foot end up at about this place, as the body sees it so many seconds from now."""
        stepper, foot, stroke = self.stepper, probe.foot, self.stepper.tuning.stroke
        # Choosing on seen ground is dear, so a foot that waits its turn chooses again as it leaves.
        if probe.is_committed or (probe.outlook and foot.bearing and stepper.tick > foot.lifted_at):
            return

        def reachable(point: complex, z: float) -> complex:
            then, room = command.carry(point, seconds), _LEGROOM * stroke
            # A leg that is too folded to come down from above would land beside a seen foothold.
            z, headroom = (self.footholds.plane.at(then), 0.0) if isnan(z) else (z, room)
            # One that only reached out so far with the body low would keep it low.
            then = stepper.workspace.clamp(foot.leg, then, z, headroom, max(room, z - foot.rest_z))
            return command.carry(then, -seconds)

        goal = stepper.foothold(foot, command.carry(place, -seconds), reachable)
        probe.on_a_floor = self.footholds.is_a_floor
        probe.outlook = None if probe.snags else outlook(stepper, foot, goal)
        brink = 0j if probe.outlook or stepper.is_numb else stepper.ground.way_to_a_brink(goal)
        probe.explores = bool(brink)
        probe.overreach = self._overreach(brink)
        probe.goal = goal if probe.outlook else reachable(goal + probe.overreach, nan)

    def step(self, command: Twist, state: State) -> None:
        if state.body.slow_bus and command == STILL and not self.busy:
            return  # the joints are mostly guessed, so whatever it felt would be false
        self._follow_offsets(state)
        self._ease_strain(state)
        self.footholds.survey()
        self._gather_under_weight(state)
        self._seek_lost_ground(command, state)
        self._catch_a_stumble(command, state)
        if not (self.stepper.is_numb or state.body.slow_bus):
            self._search.watch(state, self.stumbling)
        going_back = any(probe.is_going_back for probe in self.probes)
        if sway := self._sway():
            self.stepper.drive(STILL, sway)
        elif any(p.is_making_sure and p.explores for p in self.probes):
            self.stepper.drive(STILL)
        elif (back := self._going_back.step(self.probes, self.footholds.level)) is not None:
            self.stepper.drive(back)
        else:
            self.walk(command, state)
        self._hand_over(state)
        if self.busy and not going_back:  # rising would cost the next try its reach
            self._height.step(self.raised, self.footholds.is_smooth)

    def _overreach(self, brink: complex) -> complex:
        # Among steps, to draw back is as likely to bring a foot to a brink as away from one.
        return self.footholds.may_end * self.manner.overreach * self.stepper.tuning.stroke * brink

    def _sway(self) -> complex:
        """With legs out, the body may have to get off the feet that are about to leave."""
        stepper = self.stepper
        leaving = [probe.foot.leg for probe in self.probes if probe.is_unloading]
        if not leaving or not all(foot.stands for foot in stepper.walkers):
            return 0j
        sway = stepper.sway_off(leaving)
        if not sway and not stepper.can_spare(leaving):
            last = min(leaving, key=lambda leg: stepper.can_spare([leg]))
            stepper.feet[last].swing = None
            stepper.wait_for(last)
        return sway

    def _follow_offsets(self, state: State) -> None:
        """A standing foot is where it is measured; a lifted one, where its servos are aimed."""
        most = self.stepper.tuning.probe_lift
        rows = zip(state.body.feet[:, 2].tolist(), state.deflection[:, 2].tolist(), strict=True)
        for foot, (z, above) in zip(self.stepper.feet, rows, strict=True):
            if foot.swing and not (isinstance(foot.swing, Probe) and foot.swing.is_unloading):
                z -= above
            foot.offset += _OFFSET_GAIN * (clip(z - foot.z, -most, most) - foot.offset)

    def _ease_strain(self, state: State) -> None:
        """A standing foot that is held far from its goal is let be, for the sake of its gears."""
        stepper, most = self.stepper, MOST_STRAIN * self.stepper.tuning.stroke
        for foot in (foot for foot in stepper.walkers if not foot.swing):
            # The posture stage may have moved its goal, or aimed past it; neither is strain.
            from_goal = complex(*state.deflection[foot.leg, :2].tolist())
            from_plan = complex(*state.body.feet[foot.leg, :2].tolist()) - foot.xy
            if abs(strain := min(from_goal, from_plan, key=abs)) > most:
                eased = foot.xy + _OFFSET_GAIN * (strain - shorten(strain, most))
                foot.xy = stepper.workspace.clamp(foot.leg, eased, foot.true_z)

    def _gather_under_weight(self, state: State) -> None:
        stroke = self.stepper.tuning.stroke
        offset = shorten(complex(*state.body.balance.tolist()), _FURTHEST_GATHER * stroke)
        offset *= smoothstep(abs(offset) / (_OFF_CENTRE * stroke))
        for foot, home in zip(self.stepper.feet, self.stepper.homes, strict=True):
            foot.home = home + offset

    def _seek_lost_ground(self, command: Twist, state: State) -> None:
        contact = state.body.contact.tolist()
        if command == STILL and not any(contact):
            return  # on a stand, or in a hand
        needed = self._unsupported_for or self._handing_over_for
        for foot in self.stepper.walkers:
            leg = foot.leg
            # Six feet share the weight too thinly for servos to be sure that one has none.
            sure = state.sensed[leg] or self.busy or self._unsupported_for
            hangs = not (foot.swing or contact[leg] or foot.parked)
            hangs = hangs and bool(sure)
            is_new = hangs and self._is_new(foot)
            hangs = is_new or (hangs and self.stepper.could_feel(foot, state, self.least_felt))
            self._hanging_for[leg] = (
                self._hanging_for[leg] + TICK * state.fresh[leg] if hangs else 0.0
            )
            if self._hanging_for[leg] > (0.0 if needed else _HANGING):
                foot.swing = probe = Probe.seeking(self.stepper, foot)
                probe.explores = self.footholds.is_a_floor or foot.leads(command)
                if is_new and self.footholds.is_a_floor:
                    probe.on_a_floor = True
                    probe.overreach = self._overreach(foot.xy / abs(foot.xy))

    def _is_new(self, foot: Foot) -> bool:
        """Whether a foot is beyond the proved ground, and has yet to bear anything there."""
        stepper, ground = self.stepper, self.stepper.ground
        if stepper.is_numb or foot.lifted_at < 0 or ground.has_borne(foot.leg):
            return False
        return ground.unproved_by(foot.xy) > 0.0

    def _catch_a_stumble(self, command: Twist, state: State) -> None:
        """Lifted feet come down at once, but those in front go back: there may be a drop."""
        feet, contact = self.stepper.feet, state.body.contact.tolist()
        down = sum(contact[foot.leg] and foot.stands for foot in feet)
        self._unsupported_for = self._unsupported_for + TICK if down < 3 else 0.0
        if not (self.stumbling or self._search.is_slipping_off()):
            self._turned_back &= self.stepper.swinging
        elif not self._turned_back:
            self._turned_back = True
            for probe in self.probes:
                may_be_over_it = probe.foot.leads(command) and not contact[probe.foot.leg]
                if probe.has_left and may_be_over_it and not probe.tries:
                    probe.divert(probe.origin, max(probe.foot.true_z, probe.origin_z))
                elif probe.has_left:
                    probe.put_down()

    def _hand_over(self, state: State) -> None:
        """New footholds are proved by taking the load while the old ones are still there."""
        probes, feel = self.probes, self.stepper.tuning.feel
        leaving = [probe for probe in probes if probe.is_unloading and not probe.is_trying_again]
        if any(probe.is_trying_again for probe in probes):
            for probe in leaving:  # they are needed for long enough to seek ground that they lose
                probe.foot.swing = None
            self._handing_over_for = 0.0
            return
        mates = {probe.foot.lifted_at for probe in leaving}
        seeking = any(not p.is_unloading and p.foot.lifted_at not in mates for p in probes)
        hanging = any(self._hanging_for) or any(foot.parked for foot in self.stepper.feet)
        self._handing_over_for = self._handing_over_for + TICK if leaving and not seeking else 0.0
        kept = sum(max(float(state.support[probe.foot.leg]), 0.0) for probe in leaving)
        # One foot's load is lost in the friction of its gears.
        may_wait = len(leaving) > 1 and self._handing_over_for < feel.patience
        standing = (foot for foot in self.stepper.walkers if not foot.swing)
        minds_brinks = self.manner.overreach > 0.0  # in a hurry it does not
        unproved = may_wait and (
            kept > 1.0 - self.manner.handed_over
            or (minds_brinks and any(map(self._is_new, standing)))
        )
        needed = seeking or not self.stepper.can_spare([probe.foot.leg for probe in leaving])
        for probe in leaving:
            probe.bears_load = needed
            if needed or hanging or unproved:
                probe.wait()
