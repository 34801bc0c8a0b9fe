"""The client in lockstep, judged by the simulator's truth."""

import json
import math
import runpy
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

pytest.importorskip("mujoco")

from hexapod_control import Hexapod
from hexapod_control.cli.main import main
from hexapod_control.errors import (
    BlockedError,
    NoGroundError,
    OptionError,
    RefusedError,
    StoppedError,
    TimedOutError,
)
from hexapod_control.sim.terrain import Slab, Terrain

EXAMPLES = Path(__file__).parents[2] / "examples"
LF_UP, RF_UP = (0.28, 0.12, 0.04), (0.26, -0.14, 0.04)


@pytest.fixture(scope="module")
def shared():
    with Hexapod.simulate() as robot:
        robot.stand()
        yield robot


@pytest.fixture
def robot(shared):
    yield shared
    shared.stop()


def truth(robot):
    return robot.simulation.world.truth()


def watched(robot, monkeypatch):
    """The truth of each tick from now on."""
    truths, tick = [], robot.simulation.tick
    monkeypatch.setattr(robot.simulation, "tick", lambda: (tick(), truths.append(truth(robot))))
    return truths


def test_the_first_program_runs_and_its_bag_replays_exactly(tmp_path, capsys):
    pytest.importorskip("mcap")
    with Hexapod.simulate("phantomx", terrain="blocks", record=tmp_path / "bag") as robot:
        robot.stand()
        robot.walk_to(0.4, 0.2)
        robot.turn_to(1.0)
        state = robot.state
        assert (state.x, state.y, state.yaw) == pytest.approx((0.4, 0.2, 1.0), abs=0.03)
        robot.move_foot("lf", (0.28, 0.12, 0.02))
        assert robot.state.feet["lf"][:2] == pytest.approx((0.28, 0.12), abs=0.01)
        assert len(robot.ground) > 6
        robot.set_stance("rough")
        robot.sit()
        assert robot.state.mode == "limp"
    assert main(["replay", str(tmp_path / "bag"), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["max_command_error_rad"] == 0 and not result["approximate"]


def test_the_example_square_closes_within_3_cm_with_an_imu():
    with Hexapod.simulate(sensors="imu", seed=1) as robot:
        robot.stand()
        start = truth(robot)
        runpy.run_path(EXAMPLES / "square.py")["walk_a_square"](robot)
        assert math.dist(truth(robot).position, start.position) < 0.03
        assert truth(robot).rpy[2] == pytest.approx(start.rpy[2], abs=0.05)


def test_the_example_presses_its_button(capsys):
    robot = runpy.run_path(EXAMPLES / "button.py", run_name="__main__")["robot"]
    assert int(capsys.readouterr().out.split()[1]) == pytest.approx(30, abs=5)
    with pytest.raises(StoppedError, match="closed"):
        robot.stand()


def test_servos_alone_feel_what_a_foot_meets_and_stop_pushing():
    block = Terrain((Slab((0.28, 0.32), (0.1, 0.14), 0.04, 0.04),), scatter=0.0)
    with Hexapod.simulate(terrain=block, sensors="none", wear="heavy", seed=1) as robot:
        robot.stand()
        robot.move_foot("lf", (0.3, 0.12, 0.07))
        with pytest.raises(BlockedError, match="met something"):
            robot.move_foot("lf", (0.3, 0.12, 0.0))
        robot.wait(0.5)
        assert truth(robot).foot_loads[0] < 3.0
        assert truth(robot).feet[0, 2] == pytest.approx(0.04, abs=0.008)


def test_the_body_gets_over_the_other_feet_before_a_second_one_lifts(robot, monkeypatch):
    robot.move_foot("lf", LF_UP)
    start, truths = truth(robot), watched(robot, monkeypatch)
    assert start.feet[0, 2] == pytest.approx(LF_UP[2], abs=0.005)
    robot.move_foot("rf", RF_UP)
    lifting = next(now for now in truths if now.feet[3, 2] > 0.003)
    assert math.dist(lifting.position, start.position) > 0.03
    assert math.dist(truths[-1].feet[0], start.feet[0]) < 0.01
    with pytest.raises(RefusedError, match="could not carry"):
        robot.move_foot("lm", (0.0, 0.25, 0.04))
    robot.stop()
    assert max(abs(now.rpy[:2]).max() for now in truths) < math.radians(2)
    assert truths[-1].feet[:, 2].max() < 0.003


@pytest.mark.parametrize(
    ("leg", "point", "words"),
    [
        ("lf", (0.5, 0.12, 0.02), "reach"),
        ("lf", (0.25, 0.15, -0.03), "below the ground"),
        ("lm", (0.21, 0.16, 0.015), "would hit"),
    ],
)
def test_a_bad_place_is_refused_before_anything_moves(robot, leg, point, words):
    before = truth(robot).feet
    with pytest.raises(RefusedError, match=words):
        robot.move_foot(leg, point)
    assert abs(truth(robot).feet - before).max() < 0.002


def test_a_foot_goes_to_a_place_of_odom(robot):
    state = robot.state
    place = complex(state.x, state.y) + complex(*LF_UP[:2]) * np.exp(1j * state.yaw)
    robot.move_foot("lf", (place.real, place.imag, state.z - 0.05), frame="odom")
    assert robot.state.feet["lf"] == pytest.approx((*LF_UP[:2], -0.05), abs=0.005)


def test_a_walk_puts_a_lifted_foot_down_first(robot, monkeypatch):
    robot.move_foot("lf", LF_UP)
    start, truths = truth(robot), watched(robot, monkeypatch)
    robot.walk_to(0.05, 0.0, frame="base_link")
    landed = next(now for now in truths if now.feet[0, 2] < 0.003)
    assert math.dist(landed.position, start.position) < 0.005
    assert math.dist(truths[-1].position, start.position) == pytest.approx(0.05, abs=0.01)


def test_a_goal_may_follow_a_drive_that_did_not_stop(robot):
    x, y = robot.state.x, robot.state.y
    robot.drive(0.1, seconds=0.5, stop=False)
    robot.walk_to(x, y)
    assert (robot.state.x, robot.state.y) == pytest.approx((x, y), abs=0.01)


def test_stance_step_height_and_body_pose_change_as_it_stands(robot, monkeypatch):
    low = truth(robot).position[2]
    robot.set_stance("rough")
    assert truth(robot).position[2] - low == pytest.approx(0.03, abs=0.005)
    robot.set_step_height(0.025)
    truths = watched(robot, monkeypatch)
    robot.drive(0.08, seconds=1.5)
    assert max(now.feet[:, 2].max() for now in truths) == pytest.approx(0.025, abs=0.008)
    assert math.dist(truths[-1].position, truths[0].position) == pytest.approx(0.12, abs=0.02)
    robot.set_step_height(0)
    robot.set_stance("normal")
    robot.set_body_pose(pitch=0.1)
    assert truth(robot).rpy[1] == pytest.approx(0.1, abs=0.02)
    robot.set_body_pose()
    assert truth(robot).position[2] == pytest.approx(low, abs=0.005)


def test_a_sequence_plays_and_ends_as_the_robot_stood(robot, monkeypatch, tmp_path):
    poses = "- {turn_deg: [0, 6, 0]}\n  - {feet: {rr: [0, 0, 0.03]}, seconds: 1}"
    (file := tmp_path / "mine.yaml").write_text(f"kick:\n  {poses}")
    start, truths = truth(robot), watched(robot, monkeypatch)
    robot.play("kick", file)
    assert max(now.rpy[1] for now in truths) == pytest.approx(math.radians(6), abs=0.02)
    assert max(now.feet[5, 2] for now in truths) == pytest.approx(0.03, abs=0.008)
    assert abs(truths[-1].feet - start.feet).max() < 0.008


@pytest.mark.parametrize("cause", ["timeout", "interrupt", "pad"])
def test_whatever_ends_a_call_stops_the_robot(robot, monkeypatch, cause):
    link, tick = robot.simulation, robot.simulation.tick

    def meddle():
        tick()
        if robot.state.mode == "walking" and cause != "timeout":
            monkeypatch.undo()
            if cause == "interrupt":
                raise KeyboardInterrupt
            link.rig.commands.put_velocity(0.0, 0.0, 0.0, link.time, pad=True)

    monkeypatch.setattr(link, "tick", meddle)
    error = {"timeout": TimedOutError, "interrupt": KeyboardInterrupt, "pad": StoppedError}[cause]
    with pytest.raises(error):
        robot.walk_to(2.0, 0.0, frame="base_link", timeout=0.5)
    robot.wait(1.5)
    assert robot.state.mode == "standing"


def test_an_estop_with_a_foot_up_holds_it_and_reset_stands_again(robot):
    robot.move_foot("lf", LF_UP)
    robot.estop()
    with pytest.raises(StoppedError, match="emergency stop"):
        robot.walk_to(0.0, 0.0)
    with pytest.raises(RefusedError, match="reset"):
        robot.stand()
    assert truth(robot).feet[0, 2] > 0.03
    robot.reset()
    assert robot.state.mode == "standing" and truth(robot).feet[:, 2].max() < 0.003


def test_a_lifted_foot_is_down_before_a_failed_servo_halts_the_robot():
    with Hexapod.simulate(sensors="none") as robot:
        robot.stand()
        robot.move_foot("lf", LF_UP)
        robot.simulation.rig.bench.lines["servos"].emulator.chain.cut_off("lm_femur")
        with pytest.raises(StoppedError, match="has failed"):
            robot.wait(1)
        robot.wait(1.5)
        assert robot.state.mode == "fault" and truth(robot).feet[0, 2] < 0.003


@pytest.mark.parametrize(("terrain", "error"), [("ledge", NoGroundError), ("wall", BlockedError)])
def test_the_end_of_the_way_is_raised_and_it_can_walk_back(terrain, error):
    with Hexapod.simulate(terrain=terrain, gait="adaptive") as robot:
        robot.stand()
        with pytest.raises(error):
            robot.walk_to(1.5, 0.0)
        with pytest.raises(error):
            robot.drive(0.1, seconds=60)
        robot.walk_to(-0.05, 0.0, frame="base_link")


def test_kinematics(robot):
    foot = robot.forward_kinematics("lm", (0.0, 0.0, -math.pi / 2))
    assert foot == pytest.approx((0, 0.1 + 0.052 + 0.0662, -0.13901))
    assert robot.inverse_kinematics("lm", foot) == pytest.approx((0, 0, -math.pi / 2), abs=1e-9)
    with pytest.raises(RefusedError, match="reach"):
        robot.inverse_kinematics("lm", (0.0, 1.0, 0.0))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda robot: robot.walk_to("far", 0), "finite numbers"),
        (lambda robot: robot.move_foot("lf", (0.2, 0.1)), "give 3"),
        (lambda robot: robot.drive(5.0, seconds=1), "at most"),
        (lambda robot: robot.wait(-1), "negative"),
        (lambda robot: robot.set_body_pose(pitch=10), "too far"),
        (lambda robot: robot.set_stance("sit"), "normal, rough"),
        (lambda robot: robot.set_step_height(0.2), "does not suit"),
        (lambda robot: robot.set_speed(0), "out of range"),
    ],
)
def test_a_senseless_value_is_refused_at_once(shared, call, words):
    before = shared.state.time
    with pytest.raises(OptionError, match=words):
        call(shared)
    assert shared.state.time == before


def test_the_import_is_light_and_simulating_needs_no_ros():
    code = (
        "import sys; sys.modules['rclpy'] = None; import hexapod_control;"
        "assert 'numpy' not in sys.modules; from hexapod_control import Hexapod;"
        "assert 'mujoco' not in sys.modules; Hexapod.simulate().close(); Hexapod.connect()"
    )
    ended = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "MissingExtraError: rclpy" in ended.stderr.splitlines()[-1]
