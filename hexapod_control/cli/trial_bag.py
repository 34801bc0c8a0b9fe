"""`hexapod trial --record`: the controller's ticks and the simulator's truth, into one bag."""

from pathlib import Path

from hexapod_control.analysis.rosbag.simulation import OUTCOME_TOPIC, TERRAIN_TOPIC
from hexapod_control.analysis.rosbag.tick_recorder import TickRecorder
from hexapod_control.control.controller import Tick
from hexapod_control.errors import BagError
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Mode
from hexapod_control.sim.trial import Trial, TrialResult
from hexapod_control.sim.trials.measures import Verdict
from hexapod_control.sim.trials.testimony import motion_of, outcome_text, state_of, terrain_text
from hexapod_control.status import Level

_DIAGNOSTICS_PERIOD = 1.0  # s, as in the graph


class TrialBag:
    """Give `add` to `Trial.run`, and its result to `conclude`."""

    def __init__(self, trial: Trial, path: str | Path) -> None:
        self._trial = trial
        ground = trial.rig.controller.gait.stepper.ground.map
        self._recorder = TickRecorder(path, trial.rig.robot, trial.spec.settings, ground)
        self._reported = 0.0
        self._mode: Mode | None = None
        self._epoch = 0  # the stamp at the world's time zero
        trial.on_coast = self._add_truth

    def add(self, tick: Tick) -> None:
        """Record a tick that has just ended."""
        world, rig = self._trial.world, self._trial.rig
        if self._mode is None:
            self._epoch = tick.reading.stamp - round((world.time - TICK) * 1e9)
            text = terrain_text(self._trial.spec.terrain_name, world.terrain)
            self._recorder.add_text(TERRAIN_TOPIC, tick.reading.stamp, text)
        due = world.time - self._reported >= _DIAGNOSTICS_PERIOD - TICK
        if due or rig.servos.mode != self._mode:
            self._recorder.add(tick, rig.statuses())
            self._reported, self._mode = world.time, rig.servos.mode
        else:
            self._recorder.add(tick)
        self._add_truth()

    def conclude(self, result: TrialResult) -> None:
        """Record how the trial ended."""
        verdict = Verdict(result.outcome, result.completed, result.fell)
        ago = [self._trial.world.time - time for time in self._trial.judged]
        self.add_outcome(verdict, ago)

    def add_outcome(self, verdict: Verdict, judged_ago: list[float] | None = None) -> None:
        """Record whether the robot has fallen so far, for a run that is no trial."""
        self._recorder.add_text(OUTCOME_TOPIC, self._now(), outcome_text(verdict, judged_ago))

    def close(self) -> None:
        """Finish the bag. Raises `BagError` if it could not be written."""
        self._recorder.close()
        for status in self._recorder.statuses():
            if status.level == Level.ERROR:
                raise BagError(status.message)

    def _add_truth(self) -> None:
        world = self._trial.world
        truth = world.truth()
        self._recorder.add_truth(self._now(), motion_of(truth), state_of(world, truth))

    def _now(self) -> int:
        return self._epoch + round(self._trial.world.time * 1e9)
