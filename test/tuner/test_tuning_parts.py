import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

pytest.importorskip("mujoco")

from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.signals import GAIT_NAMES
from hexapod_control.sim.trial import Trial, TrialSpec
from hexapod_control.tuner.comparison import interval
from hexapod_control.tuner.output import Output
from hexapod_control.tuner.scoring import Scoring, Walk, take_walk
from hexapod_control.tuner.space import rounded, search_space, with_values

DOCS = Path(__file__).parents[2] / "docs"
SENSOR_SETS = (), ("imu",), ("imu", "force")


def test_the_manual_names_just_the_values_that_are_searched(phantomx):
    searched = set()
    for gait in GAIT_NAMES:
        for sensors in SENSOR_SETS:
            space = search_space(phantomx, Settings(gait), sensors)
            assert all(knob.low <= knob.own <= knob.high for knob in space.values())
            searched |= {key.rpartition(".")[2] for key in space}
    section = (DOCS / "tuning.md").read_text("utf-8").partition("## What is searched")[2]
    cells = [line.split("|")[2] for line in section.split("\n##")[0].splitlines() if "|" in line]
    assert set(re.findall(r"`(?:[\w.]+\.)?(\w+)`", " ".join(cells))) == searched


@pytest.mark.parametrize("chosen_stances", [False, True])
@pytest.mark.parametrize("gait", ["tripod", "adaptive"])
def test_the_file_loads_as_the_robot_that_was_tried(tmp_path, gait, chosen_stances):
    text = re.search(r"```yaml\n(.*?)```", (DOCS / "your-own-hexapod.md").read_text("utf-8"), re.S)[
        1
    ]
    if chosen_stances:
        text = re.sub(r"^stances:\n(  .*\n)+|^gait:.*\n", "", text, flags=re.M)
    (source := tmp_path / "mine.yaml").write_text(text, "utf-8")
    (tmp_path / "elsewhere").mkdir()
    robot, output = load_robot(source), Output(tmp_path / "elsewhere" / "tuned.yaml", str(source))
    space = search_space(robot, Settings(gait), ("imu",))
    values = rounded({key: (2 * knob.own + knob.low) / 3 for key, knob in space.items()})
    output.write(values)
    assert load_robot(output.path) == with_values(robot, values) != robot


def test_a_failure_outweighs_the_rest_and_the_weight_shifts_the_choice():
    steady, fast = Walk(False, False, 2, 1, 0.05, 0.2), Walk(False, False, 4, 2, 0.1, 0.2)
    halted, fell = replace(fast, failed=True, distance=5), replace(fast, failed=True, fell=True)
    assert Scoring(0.2).cost([steady]) < Scoring(0.2).cost([fast])
    assert Scoring(0.8).cost([steady]) > Scoring(0.8).cost([fast])
    cost, fine = Scoring().cost, replace(steady, speed=0.1)
    assert cost([fast] * 6) < cost([fine] * 5 + [halted]) < cost([fine] * 5 + [fell])
    assert cost([replace(fast, current=0.1)]) < cost([fast])


@pytest.mark.parametrize("runs", [6, 20])
def test_the_interval_misses_the_truth_about_one_time_in_twenty(runs):
    draws = np.random.default_rng(1).standard_t(2, (300, runs))
    misses = sum(not low < 0 < high for low, high in map(interval, draws))
    assert 4 <= misses <= 24


def test_a_real_walk_is_measured_and_a_short_one_has_not_failed(phantomx):
    spec = TrialSpec(phantomx, terrain="slope:5", sensors=(), speed=0.1, duration=1.5)
    light, laden = take_walk(spec), take_walk(replace(spec, payload=1.0))
    assert not light.failed
    assert 0.06 < light.speed <= 0.1
    assert 0 < light.rms_tilt < 2 * light.worst_tilt < 10
    assert 0.02 < light.current < laden.current < 1
    assert take_walk(replace(spec, payload=30.0)).failed


def test_a_walk_that_ends_at_its_finish_has_the_same_figures_sooner(phantomx, monkeypatch):
    results, ends, run = [], [], Trial.run

    def watched(trial, on_tick=None):
        results.append(run(trial, on_tick))
        ends.append(trial.world.time)
        return results[-1]

    monkeypatch.setattr(Trial, "run", watched)
    spec = TrialSpec(phantomx, sensors=(), duration=1.0)
    assert take_walk(replace(spec, comes_to_rest=False)) == take_walk(spec)
    assert results[0] == results[1]
    assert ends[1] - ends[0] == pytest.approx(2.0, abs=0.05)
