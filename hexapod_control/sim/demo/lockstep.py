"""The demo without ROS 2: the same drivers and controller, one tick after another."""

from hexapod_control.control.modes import HALTED
from hexapod_control.errors import HexapodError
from hexapod_control.sim.demo.walk import DemoWalk
from hexapod_control.sim.trial import Trial, TrialSpec


def run_demo(spec: TrialSpec) -> str:
    """Stand, walk and sit, and return the report. Raises `HexapodError` if the robot halts."""
    trial, walk = Trial(spec), DemoWalk(spec.robot)
    rig = trial.rig

    def watch(*_: object) -> None:
        truth = trial.world.truth()
        walk.see(truth.time, complex(*truth.position[:2]), truth.rpy.tolist())
        if (mode := rig.servos.mode) in HALTED:
            raise HexapodError(f"the demo ended in mode {mode.name.lower()}: {rig.servos.reason}")

    rig.step()
    rig.stand(watch)
    for _, velocity in walk.commands():
        watch(rig.step(velocity))
    rig.sit(watch)
    return walk.report(spec.settings.gait)
