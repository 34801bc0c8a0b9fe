import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

pytest.importorskip("mujoco")
pytest.importorskip("rosbags")

from hexapod_control.cli.main import main
from hexapod_control.control.settings import Settings
from hexapod_control.kinematics.workspace import Workspace
from hexapod_control.signals import Activity, Mode
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.world import World

EXAMPLE = Path(__file__).parents[2] / "examples" / "tetrapod"
FORWARD = 0.1, 0.0, 0.0


def standing(robot, gait):
    rig = Rig(World(robot), Settings(f"outside_gaits:{gait}"))
    rig.stand()
    return rig


def test_the_installed_example_walks_and_its_bag_imports_it_only_when_told(
    tmp_path, monkeypatch, capsys
):
    source, site = shutil.copytree(EXAMPLE, tmp_path / "source"), tmp_path / "site"
    offline = "--no-deps", "--no-build-isolation", "--no-index", "--quiet"
    subprocess.check_call((sys.executable, "-m", "pip", "install", *offline, "-t", site, source))
    monkeypatch.syspath_prepend(site)
    monkeypatch.chdir(tmp_path)
    walk = "trial --gait tetrapod --duration 3 --sensors none --record bag --json"
    command, path = (sys.executable, "-m", "hexapod_control", *walk.split()), sys.path
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(path)}
    result = json.loads(subprocess.check_output(command, env=environment))
    assert result["vx_mps"] == pytest.approx(0.1, rel=0.15)
    assert result["duty_factor"] == pytest.approx(2 / 3, abs=0.08)
    assert main(["report", "bag", "--output", "bag.html"]) == 0
    for words in ("replay bag", "replay bag --publish", "trial --commands bag"):
        assert main(words.split()) == 1
        assert "'tetrapod', which is code from outside" in capsys.readouterr().err
    assert "hexapod_tetrapod" not in sys.modules
    assert main(["replay", "bag", "--gait", "tetrapod"]) == 0
    assert "Every command matches" in capsys.readouterr().out


def test_a_change_to_an_outside_gait_in_mid_run_must_be_named_too(phantomx, tmp_path, capsys):
    from hexapod_control.analysis.rosbag.tick_recorder import TickRecorder

    gait, rig = "outside_gaits:Paddle", Rig(World(phantomx))
    Settings(gait).check(phantomx, False, False)
    bag = TickRecorder(
        tmp_path / "bag", rig.robot, Settings(), rig.controller.gait.stepper.ground.map
    )
    bag.add(rig.step())
    rig.stand(bag.add)
    for tick in range(30):
        bag.add(rig.step(FORWARD, gait=gait if tick > 10 else None))
    bag.close()
    assert main(["replay", str(tmp_path / "bag")]) == 1
    assert gait in capsys.readouterr().err
    assert main(["replay", str(tmp_path / "bag"), "--gait", gait]) == 0
    assert "Every command matches" in capsys.readouterr().out


@pytest.mark.parametrize(("gait", "cause"), [("Raises", "out of ideas"), ("SendsNan", "NaN")])
def test_a_gait_that_fails_puts_its_feet_down_and_stops(phantomx, caplog, gait, cause):
    rig = standing(phantomx, gait)
    ticks = [rig.step(FORWARD) for _ in range(55)]
    assert rig.servos.mode is Mode.STOPPED and "its gait" in rig.servos.reason
    assert cause in caplog.text
    last = [tick for tick in ticks if tick.reading.mode.is_up][-1]
    assert np.ptp(last.plan.feet[:, 2]) < 1e-6 and not last.plan.bend.any()
    assert abs(np.diff([tick.plan.bend for tick in ticks[8:]], axis=0)).max() < 0.02
    assert rig.servos.request("reset")[0]
    rig.stand()
    assert rig.servos.mode is Mode.STANDING


def test_a_policy_stays_in_the_workspace_and_lets_go_when_the_command_lapses(phantomx):
    rig, space = standing(phantomx, "Lunge"), Workspace(phantomx, phantomx.stances["normal"])
    home = rig.step().plan.feet
    feet = np.array([rig.step(FORWARD).plan.feet for _ in range(12)])
    assert (feet[-1] - home)[:, 0].min() > 0.02
    assert abs(feet[0] - home).max() < 0.022
    for leg, (x, y, z) in enumerate(feet[-1]):
        assert min(space.margins(leg, complex(x, y), z)) > -1e-9
    plans = [rig.step(None).plan for _ in range(35)]
    rest = next(plan for plan in plans if plan.activity != Activity.WALKING)
    assert rest.feet == pytest.approx(home, abs=0.01)


@pytest.mark.parametrize(
    ("gait", "cause"),
    [
        ("outside_gaits:Hops", "lf and lm would be in the air together"),
        ("outside_gaits:Flies", "its duty is nan"),
        ("outside_gaits:FiveLegs", "touchdowns must be a dict"),
        ("outside_gaits:OnAFeelingGait", "cannot be added to adaptive"),
        ("outside_gaits:NoWeights", "FileNotFoundError: weights.zip"),
        ("outside_gaits:PAIRS", "subclass of Pattern or Policy"),
        ("outside_gaits:Absent", "no attribute 'Absent'"),
        ("outside_gaits.py:Wobble", "leave out the .py"),
        ("absent_module:Gait", "No module named 'absent_module'"),
    ],
)
def test_a_bad_gait_gets_one_line_before_anything_moves(capsys, gait, cause):
    assert main(["trial", "--gait", gait]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
