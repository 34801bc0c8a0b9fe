import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

pytest.importorskip("mujoco")
gymnasium = pytest.importorskip("gymnasium")

from gymnasium.utils.env_checker import check_env
from outside_gaits import Paddle, Wobble

from hexapod_control.control.settings import Settings
from hexapod_control.errors import OptionError
from hexapod_control.extend import LOADS, RATE, TILT
from hexapod_control.sim.trial import TrialSpec, run_trial

NAME = "hexapod_control.envs:Hexapod-v0"


def episode(policy, steps, **options):
    form = {"actions": policy.actions, "gait": policy.gait, "scale": policy.scale}
    env = gymnasium.make(NAME, terrain="flat", **form, **options)
    (observation, start), rows = env.reset(seed=3), []
    for _ in range(steps):
        observation, reward, *_, info = env.step(np.ravel(policy.act(observation)))
        rows.append((observation, reward, info["pose"]))
    return start, *map(np.array, zip(*rows, strict=True))


@pytest.mark.filterwarnings("error")
def test_gymnasiums_own_checks_pass():
    check_env(gymnasium.make(NAME, actions="joints", terrain="flat").unwrapped)


def test_each_reset_of_a_vector_draws_another_robot_and_field():
    envs = gymnasium.make_vec(NAME, 2, "async", actions="joints", sensors="none")
    observations, info = envs.reset(seed=0)
    later, *_ = envs.step(envs.action_space.sample())
    envs.close()
    assert list(info["terrain"]) == [f"blocks:{seed}" for seed in info["seed"]]
    assert info["seed"][0] != info["seed"][1] and (observations[0] != observations[1]).any()
    assert (later != observations).any()
    assert not later[:, np.r_[TILT, RATE, LOADS]].any()  # it has no such sensors


def test_a_policy_goes_as_a_gait_exactly_as_in_the_environment(phantomx):
    start, observations, _, _ = episode(Wobble(), 30)
    ticks, settings = [], Settings("outside_gaits:Wobble")
    spec = TrialSpec(phantomx, settings, duration=1.1, seed=start["seed"], comes_to_rest=False)
    run_trial(spec, ticks.append)
    walking = [tick.state.body for tick in ticks if tick.command.velocity.any()][1:31]
    assert (observations[:, RATE] == np.float32([body.rate for body in walking])).all()
    assert abs(observations[:, -18:]).mean() > 0.1


def test_the_quick_way_of_joint_goals_moves_and_senses_as_the_drivers_do():
    (_, quick, rewards, poses), (_, real, _, real_poses) = (
        episode(Paddle(), 75, drivers=drivers) for drivers in (False, True)
    )
    assert poses[-1, 0] - poses[0, 0] > 0.15 and rewards[-30:].mean() > 0.5
    assert poses[-1, :2] == pytest.approx(real_poses[-1, :2], abs=0.02)
    assert abs(quick - real)[:, 22:].mean() < 0.01
    assert abs(quick - real)[:, LOADS].mean() < 0.08
    for part in (TILT, RATE):
        assert np.corrcoef(quick[:, part].ravel(), real[:, part].ravel())[0, 1] > 0.6


def test_a_fall_ends_the_episode():
    env = gymnasium.make(NAME, actions="joints", terrain="flat")
    env.reset(seed=0)
    with pytest.raises(ValueError, match="NaN"):
        env.unwrapped.step(np.full(18, np.nan))
    env.unwrapped.world.hold_body((0, 0, 0.5), (3, 0, 0))
    _, reward, ended, _, info = [env.step(np.zeros(18)) for _ in range(8)][-1]
    assert ended and info["fell"] and reward < -100


@pytest.mark.parametrize(
    "options",
    [
        {"actions": "torques"},
        {"gait": "adaptive"},
        {"velocity": (0, 0, 0)},
        {"velocity": (np.nan, 0, 0)},
        {"terrain": []},
        {"terrain": "moon"},
        {"actions": "joints", "sensors": "raw_imu"},
    ],
)
def test_a_bad_option_is_refused_at_once(options):
    with pytest.raises(OptionError):
        gymnasium.make(NAME, **options)


def test_the_example_runs_in_both():
    example = Path(__file__).parents[2] / "examples" / "policy.py"
    output = subprocess.check_output((sys.executable, example), text=True)
    assert int(re.search(r"environment: (-?\d+)", output)[1]) > 75
    assert "crossed the finish line" in output
