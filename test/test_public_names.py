"""What a released manual has shown to programs. A name may be added here, and never taken away."""

import inspect
from importlib import import_module

import pytest

pytest.importorskip("mujoco")
pytest.importorskip("rosbags")

from hexapod_control.analysis.recording import Recording
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.trial import TrialResult, TrialSpec, run_trials
from hexapod_control.sim.world import World

FIRST_PARAMETERS = {
    "control.loading:load_robot": "name_or_file",
    "control.settings:Settings": "gait posture stance without_leg",
    "sim.trial:TrialSpec": "robot settings terrain sensors speed sideways turn duration seed"
    " payload friction_scale stiffness_scale armature_scale extra_delay_ticks wear halt_time"
    " comes_to_rest",
    "sim.trial:run_trial": "spec",
    "sim.trial:run_trials": "specs",
    "sim.world:World": "robot",
    "sim.rig:Rig": "world settings sensors",
    "analysis.recording:load_bag": "path robot namespace on_progress topics",
    "analysis.replay:replay_bag": "path robot changes namespace on_progress topics",
}
FIELDS = {
    TrialResult: "completed distance_m speed_mps max_roll_deg max_pitch_deg outcome fell notice"
    " seed duration_s vx_mps vy_mps wz_radps sideways_m rms_tilt_deg final_tilt_deg foot_slip_m"
    " rms_tilt_rate_degps under_three_feet mean_feet_loaded other_contact min_stability_margin_m"
    " duty_factor odometry_error_m odometry_error_deg gait_diagram gait_diagram_s",
    Recording: "series summary findings events notes duration robot source outcome between",
}
NODES = "Servos Imu OptoForce Estimator Gait Posture Kinematics Teleop Cockpit Recorder"


@pytest.mark.parametrize("name", FIRST_PARAMETERS)
def test_a_call_keeps_its_place_and_its_parameters(name):
    module, call = name.split(":")
    found = inspect.signature(getattr(import_module(f"hexapod_control.{module}"), call)).parameters
    released = FIRST_PARAMETERS[name].split()
    assert list(found)[: len(released)] == released


@pytest.mark.parametrize("kind", FIELDS)
def test_a_result_keeps_its_fields(kind):
    assert set(FIELDS[kind].split()) <= {*dir(kind), *kind.__dataclass_fields__}


def test_the_root_of_the_errors_keeps_its_place():
    with pytest.raises(import_module("hexapod_control.errors").HexapodError):
        import_module("hexapod_control.control.loading").load_robot("no such robot")


def test_each_node_is_in_the_module_of_its_name():
    node = pytest.importorskip("rclpy.node")
    pytest.importorskip("tornado")
    for name in NODES.split():
        module = import_module(f"hexapod_control.nodes.{name.lower()}")
        assert issubclass(getattr(module, f"{name}Node"), node.Node)


def test_a_rig_keeps_its_ways_to_inject_a_fault(phantomx):
    rig = Rig(World(phantomx), sensors={"imu", "force"})
    lines = rig.bench.lines
    chain = lines["servos"].emulator.chain
    for thing, names in (
        (rig, "stand step controller_hangs clock_offset"),
        (rig.servos, "reason"),
        (lines["force1"], "loss corruption delay jitter split unplug plug"),
        (lines["imu"].emulator, "fault power_cycle"),
        (lines["force0"].emulator, "fault power_cycle"),
        (chain, "supply temperatures cut_off plug_in strip loosen_horn mend"),
        (chain.servos["lm_femur"], "raise_alarm restart factory_reset __setitem__"),
    ):
        assert set(names.split()) <= set(dir(thing))


def test_many_trials_come_back_in_order(phantomx):
    brief = {"sensors": (), "duration": 0.1, "comes_to_rest": False}
    specs = [TrialSpec(phantomx, seed=seed, **brief) for seed in (5, 3)]
    assert [result.seed for result in run_trials(specs, workers=1)] == [5, 3]
    assert list(run_trials([])) == []
