"""The gait stage: the state and the operator's command in, foot targets out."""

import numpy as np

from hexapod_control.estimation.judge.lameness import Lameness
from hexapod_control.extend.names import gait_name, gait_number, stand_in
from hexapod_control.gaits.easing import Easing
from hexapod_control.gaits.errands import Errands
from hexapod_control.gaits.feeling.probe import Probe
from hexapod_control.gaits.guard import Guard
from hexapod_control.gaits.heading import HeadingHold
from hexapod_control.gaits.kinds import gait_class
from hexapod_control.gaits.missteps import Missteps
from hexapod_control.gaits.policy_driver import PolicyDriver
from hexapod_control.gaits.rising import Riser
from hexapod_control.gaits.spare_legs import SpareLegs
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.gaits.stepping.twist import STILL, Twist
from hexapod_control.gaits.tasks.restance import Restance
from hexapod_control.gaits.tasks.runner import TaskRunner
from hexapod_control.robot.model import TICK, Robot, Stance
from hexapod_control.signals import (
    FEELING_GAITS,
    Activity,
    Command,
    Floats,
    Mode,
    Plan,
    Progress,
    State,
)
from hexapod_control.smoothing import clip, shorten

_MAKES_SURE = "adaptive"  # has the feet while a timed gait may be at a drop
_CREEPING = 0.003  # of the top speed; a slower command would only wear the gears
_SWINGS_TO_STOP = 30  # times the quickest swing
_FEELING_TURN = 0.4  # of `posture.max_turn`: a foot that feels needs the rest of its leg's reach


class GaitEngine:
    """Does what the mode allows: gets up, walks with the chosen gait, sits down, or nothing."""

    def __init__(self, robot: Robot, stance: Stance) -> None:
        self.stepper = Stepper(robot, stance)
        self._riser, self._spare = Riser(self.stepper), SpareLegs(self.stepper)
        self._lameness, self._easing = self._fresh_judge(), Easing(self.stepper)
        self._missteps = Missteps(self.stepper)
        self._guard, self._last_pose = Guard(self.stepper), [0.0] * 6
        self.policies = PolicyDriver(self.stepper)
        self._tasks, self._restance = TaskRunner(self.stepper), Restance(self.stepper)
        self._errands, self._activity = Errands(self.stepper), Activity.IDLE
        self._soft = self._busy = self._caught = False
        self._sitting_for = 0.0
        self._select(0)

    def step(self, state: State, command: Command) -> tuple[Plan, Progress]:
        """Plan one tick."""
        return self.policies.step(state, *self._step_under_policy(state, command))

    def _step_under_policy(self, state: State, command: Command) -> tuple[Plan, Progress]:
        """The tick up to where an outside policy adds its action."""
        self._follow_the_ground(state)
        if state.mode in (Mode.LIMP, Mode.STOPPED, Mode.FAULT):
            self._activity = Activity.IDLE
            # A stopped robot keeps its compliance, because a change would move it.
            self._soft = self._soft and state.mode != Mode.LIMP
            plan = Plan(state.stamp, gait=command.gait, feet=state.body.feet, body=state.body)
            return plan, Progress(state.stamp, hazard=state.hazard, soft=self._soft)
        command = self._tasks.steer(self.gait, state, command, self._activity, self._guard.notice)
        if self._activity == Activity.IDLE:
            self._restance.take(command, on_its_feet=False)
            self._spare.reset(state.body)
            self._lameness, self._easing = self._fresh_judge(), Easing(self.stepper)
            self._missteps, self._busy, self._sitting_for = Missteps(self.stepper), False, 0.0
            self._errands, self._activity = Errands(self.stepper), self._riser.begin(state)
            self._select(self._usable(command.gait))
        elif self._activity.is_up:
            self._walk(state, command)
        else:
            self._activity = self._riser.step(self._activity, state)
        self._soft = self._activity.is_up and self._wants_soft_servos()
        command = self._tasks.posed(command)
        return self._plan(state, command), self._progress(state, command)

    def _fresh_judge(self) -> Lameness:
        return Lameness(self.stepper.ground, self.stepper.robot.servos.feels_load)

    def _progress(self, state: State, command: Command) -> Progress:
        airborne = np.array(
            [foot.out or bool(foot.swing and foot.swing.airborne) for foot in self.stepper.feet]
        )
        last_pose, self._last_pose = self._last_pose, command.body_pose.tolist()
        return Progress(
            stamp=state.stamp,
            activity=self._activity,
            notice=command.withheld or self._guard.notice,
            hazard=state.hazard or self._lameness.hazard or self._missteps.hazard,
            soft=self._soft,
            airborne=airborne,
            lame=self._lameness.lame,
            strained=self._easing.has_failed,
            posing=last_pose != self._last_pose or self._tasks.moves_feet,
            errand=self._errands.errand,
            aim=self._tasks.aim,
            outcome=self._tasks.outcome,
            placing=self._tasks.has_the_feet,
            restancing=self._restance.is_under_way(command),
        )

    @property
    def _feels_ground(self) -> bool:
        return gait_name(self._gait_index) in FEELING_GAITS

    def _wants_soft_servos(self) -> bool:
        """A change in mid-step would hide a touch from a foot that feels, or feign one."""
        feet = self.stepper.walkers
        if self.gait.soft:
            return self.gait.wants_soft_servos and (self._soft or all(f.stands for f in feet))
        return self._soft and any(isinstance(f.swing, Probe) and not f.stands for f in feet)

    def _follow_the_ground(self, state: State) -> None:
        stepper, up = self.stepper, self._activity.is_up
        standing = [foot.xy if up and foot.stands else None for foot in stepper.feet]
        stepper.ground.follow(state, standing, up * stepper.velocity.fastest(stepper.homes) * TICK)

    def _select(self, index: int) -> None:
        self._gait_index = index
        self.stepper.ground.blind = not self._feels_ground
        self.gait = gait_class(gait_name(index))(self.stepper)
        self._heading = HeadingHold(self.stepper)

    def _usable(self, index: int) -> int:
        name = gait_name(index)
        if self._missteps.in_doubt and name not in FEELING_GAITS:
            name = _MAKES_SURE
        return gait_number(name if self.stepper.formation.is_whole else stand_in(name))

    def _step_the_gait(self, state: State, command: Command) -> None:
        stepper = self.stepper
        if gait_name(command.gait) not in FEELING_GAITS and not state.body.slow_bus:
            self._missteps.step(state, bool(self._guard.notice) and self._busy)
        afresh = self._restance.take(command, on_its_feet=True) or self._caught
        if (index := self._usable(command.gait)) != self._gait_index or afresh:
            self._select(index)
        self._restance.step()
        x, y, yaw = command.velocity.tolist()
        wanted = Twist(complex(x, y), yaw)
        creeping = wanted.fastest(stepper.homes) < _CREEPING * stepper.tuning.max_speed
        if creeping or not state.mode.is_up:
            wanted = STILL
        wanted = self._guard.filter(wanted, state)
        self._errands.step(self.gait, wanted, self._guard.notice, state)
        wanted = self.policies.steer(index, wanted)
        most = stepper.robot.posture.max_rise
        self.gait.raised = clip(float(command.body_pose[2]) + stepper.stilts, -most, most)
        _, _, _, roll, pitch, _ = self._body_pose(command.body_pose).tolist()
        self.gait.tilted = complex(-pitch, roll)
        self.gait.step(self._heading.steer(wanted, state), state)

    def _walk(self, state: State, command: Command) -> None:
        stepper, tasks, sitting = self.stepper, self._tasks, state.mode == Mode.SITTING
        if (catching := self._spare.interrupts(state.body)) and not tasks.has_the_feet:
            self._spare.catch(state.body)
        self._spare.step(state)
        going = sitting or catching or (state.mode.is_up and any(command.velocity.tolist()))
        easing = not tasks.moves_feet and self._easing.step(state, self._activity, going)
        is_settled = self._activity == Activity.STANDING and not self._restance.is_under_way(
            command
        )
        if tasks.place(state, command, is_settled, must_end=going or easing):
            self._activity = Activity.EASING if tasks.moves_feet else Activity.STANDING
            return
        if easing:
            stepper.advance_swings(state)
            self._activity = Activity.EASING
            return
        if not catching:
            self._step_the_gait(state, command)
        self._caught = catching
        stepper.advance_swings(state)
        # A swing may end one tick before the next begins, so a gait rests only after two.
        was_busy, self._busy = self._busy, self.gait.busy or self.policies.busy
        self._sitting_for = self._sitting_for + TICK if sitting else 0.0
        if self._sitting_for > _SWINGS_TO_STOP * stepper.quickest_swing:
            # Hot servos or a flat battery cannot wait for a step that does not end.
            for foot in stepper.feet:
                foot.swing = None
            stepper.move(STILL)
            self._activity = Activity.LOWERING
        elif self._busy or was_busy:
            self._lameness.step(state, stepper.feet)
            self._activity = Activity.WALKING
        else:
            self._activity = Activity.LOWERING if sitting else Activity.STANDING

    def _plan(self, state: State, command: Command) -> Plan:
        feet, velocity, up = self.stepper.feet, self.stepper.velocity, self._activity.is_up
        targets = [(foot.xy.real, foot.xy.imag, foot.z) for foot in feet]
        return Plan(
            stamp=state.stamp,
            activity=self._activity,
            gait=self._gait_index,
            blend=self._riser.blend,
            feels_ground=self._feels_ground,
            levels_body=self.gait.soft,
            velocity=np.array((velocity.linear.real, velocity.linear.imag, velocity.angular)),
            feet=np.array(targets) if up else self._riser.feet(),
            stance=np.array([foot.stands for foot in feet]),
            bearing=np.array([foot.bearing for foot in feet]),
            tuck=self._spare.tucks(self._riser.height),
            placing=self._tasks.has_the_feet,
            depth=self.stepper.stance.depth,
            body_pose=self._body_pose(command.body_pose),
            body=state.body,
        )

    def _body_pose(self, wanted: Floats) -> Floats:
        most, pose = _FEELING_TURN * self.stepper.robot.posture.max_turn, wanted.copy()
        pose[2] += self.stepper.stilts
        if not (self._feels_ground and self._activity == Activity.WALKING):
            return pose
        tilt = shorten(complex(-pose[4], pose[3]), most)
        pose[3:5] = tilt.imag, -tilt.real
        return pose
