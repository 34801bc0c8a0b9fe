"""The built-in robots in physics, through their drivers and emulators."""

import math
from dataclasses import replace

import numpy as np
import pytest

pytest.importorskip("mujoco")

from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.trial import Trial, TrialSpec, run_trial
from hexapod_control.sim.world import World


@pytest.mark.parametrize(
    ("name", "gait", "stance", "speed", "duration"),
    [
        ("phantomx_mrva", "ripple", "normal", 0.1, 5),
        ("widowx", "tripod", "normal", 0.12, 4),
        ("hantr", "tripod", "normal", 0.2, 4),
        ("hantr", "adaptive", "rough", 0.05, 8),
        ("hantr", "tripod", "home", 0.05, 4),
        ("tigerbug", "free", "normal", 0.04, 6),
        ("tigerbug", "wave", "rough", 0.05, 5),
        ("hexplorer", "wave", "normal", 0.01, 14),
        ("hexplorer", "tripod", "rough", 0.008, 14),
    ],
)
def test_it_walks_at_the_commanded_speed(name, gait, stance, speed, duration):
    settings = Settings(gait, stance=stance)
    result = run_trial(TrialSpec(load_robot(name), settings, speed=speed, duration=duration))
    assert result.completed, result.outcome
    # HAntR rocks on its long legs at 0.2 m/s, and when they are straight they yield at each step.
    share = 0.45 if gait == "adaptive" else 0.25 if name == "hantr" else 0.15
    assert result.vx_mps == pytest.approx(speed, rel=share)
    assert result.max_tilt_deg < 5
    assert result.other_contact == 0


def test_hantr_steps_its_feet_in_and_out_and_so_rises_and_sits_level():
    rig, tilts = Rig(World(load_robot("hantr")), Settings(stance="home")), []
    for change in (rig.stand, rig.sit):
        change(lambda _: tilts.append(math.hypot(*rig.world.truth().rpy[:2])))
    assert math.degrees(max(tilts)) < 3  # 24 if it drags them
    assert rig.servos.mode.name == "LIMP"


def test_hantrs_home_has_every_servo_centred():
    robot = load_robot("hantr")
    body = BodyKinematics(robot)
    joints, _ = body.inverse(body.stance_feet(robot.stances["home"]))
    assert joints == pytest.approx(np.zeros(24), abs=1e-3)


@pytest.mark.parametrize("pose", ["sit", "folded"])
def test_hantr_sits_down_or_folds_up_on_its_belly(tmp_path, pose):
    stance = load_robot("hantr").stances[pose]
    text = f"extends: hantr\nstances: {{sit: {{reach: {stance.reach}, depth: {stance.depth}}}}}"
    (tmp_path / "hantr.yaml").write_text(text)
    robot, ticks = load_robot(tmp_path / "hantr.yaml"), []
    rig, body = Rig(World(robot)), BodyKinematics(robot)
    rig.stand(ticks.append)
    assert rig.world.truth().other_contacts == ()
    assert rig.world.truth().position[2] > 0.12  # it may also sprawl with its belly just clear
    rig.sit(ticks.append)
    assert rig.servos.mode.name == "LIMP"
    assert "base_link" in rig.world.truth().other_contacts
    feet = body.forward(rig.world.joint_positions)
    # A leg that is straight up lolls by its play, and gives way to its own shaking.
    assert feet == pytest.approx(body.stance_feet(stance), abs=0.04 if pose == "folded" else 0.03)
    assert not any(tick.joints.colliding.any() for tick in ticks)


def test_hantr_turns_its_legs_towards_gravity_on_a_slope():
    robot = load_robot("hantr")
    robot = replace(robot, posture=replace(robot.posture, max_level=0.0))
    trial = Trial(TrialSpec(robot, Settings(posture="level"), "board:5", duration=4.0))
    assert trial.run().completed
    truth, body = trial.world.truth(), BodyKinematics(robot)
    assert math.degrees(truth.rpy[1]) < -12
    for leg, joints in enumerate(trial.world.joint_positions.reshape(6, -1)):
        hip, knee, tip = np.array([body.to_body(leg, p) for p in body.legs[leg].skeleton(joints)])
        normal = truth.rotation @ np.cross(knee - hip, tip - knee)
        assert abs(math.degrees(math.asin(normal[2] / np.linalg.norm(normal)))) < 4
