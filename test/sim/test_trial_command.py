import json
import os
import re
import shutil
import subprocess
import sys
from ctypes.util import find_library
from pathlib import Path

import numpy as np
import pytest

pytest.importorskip("mujoco")

from hexapod_control.cli.main import main

MANUAL = Path(__file__).parents[2] / "docs" / "simulator.md"
HEXAPOD = (sys.executable, "-m", "hexapod_control")
needs_osmesa = pytest.mark.skipif(not find_library("OSMesa"), reason="apt install libosmesa6")


def trial(capsys, *options):
    assert main(["trial", "--json", *options]) == 0
    return json.loads(capsys.readouterr().out)


def test_json_has_the_documented_keys_and_the_robot_walked(capsys):
    result = trial(capsys, "--speed", "0.12", "--duration", "4")
    assert result["completed"] is True
    assert result["distance_m"] == pytest.approx(0.48, rel=0.1)
    assert result["speed_mps"] == pytest.approx(0.12, rel=0.1)
    assert 0 < result["max_roll_deg"] < 3
    assert 0 < result["max_pitch_deg"] < 3
    assert set(result) <= set(re.findall(r"`(\w+)`", MANUAL.read_text(encoding="utf-8")))


def test_runs_show_progress_and_each_is_what_its_seed_gives_alone(capsys):
    options = ("--duration", "0.5", "--sensors", "imu")
    command = (*HEXAPOD, "trial", "--json", "--runs", "2", "--seed", "4", *options)
    finished = subprocess.run(command, capture_output=True, text=True, check=True)
    summary = json.loads(finished.stdout)
    assert "2/2" in finished.stderr
    assert summary["completed_runs"] == 2
    assert summary["runs"][1] == trial(capsys, "--seed", "5", *options)
    assert summary["runs"][0]["distance_m"] != summary["runs"][1]["distance_m"]


def test_walking_off_a_ledge_is_reported_in_words(capsys):
    assert main(["trial", "--terrain", "ledge", "--speed", "0.25", "--sensors", "none"]) == 0
    assert capsys.readouterr().out.startswith("Not completed in simulation")


def test_a_robot_that_cannot_get_up_has_not_completed(capsys):
    result = trial(capsys, "--payload", "100", "--duration", "1", "--sensors", "none")
    assert (result["completed"], result["outcome"]) == (False, "could not lift its body")


def test_the_shortest_trial_gives_finite_figures(capsys):
    result = trial(capsys, "--duration", "1e-9", "--sensors", "none")
    assert np.isfinite([value for value in result.values() if isinstance(value, float)]).all()


def test_a_recorded_trial_can_be_driven_again_and_with_another_value(capsys, tmp_path):
    pytest.importorskip("rosbags")
    bag, changes = str(tmp_path / "bag"), ("--set", "gait.acceleration=0.1")
    options = "--duration 1 --turn 0.2 --gait ripple --sensors none --terrain slope:5"
    recorded = trial(capsys, *options.split(), "--record", bag)
    assert main(["trial", "--record", bag]) == 1
    assert trial(capsys, "--commands", bag) == recorded
    assert trial(capsys, "--commands", bag, *changes)["distance_m"] < 0.7 * recorded["distance_m"]
    assert main(["trial", "--commands", bag, "--speed", "0.1"]) == 1


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--robot spider", "spider"),
        ("--gait gallop", "choose one of"),
        ("--stance sit", "choose one of"),
        ("--terrain moon", "choose one of"),
        ("--sensors lidar", "unknown sensors"),
        ("--sensors none --posture level", "needs an IMU"),
        ("--sensors imu --posture vmc", "needs force sensors"),
        ("--robot tigerbug --gait adaptive", "no feedback"),
        ("--speed nan", "not finite"),
        ("--turn inf", "not finite"),
        ("--duration 0", "out of range"),
        ("--duration nan", "out of range"),
        ("--set stroke", "is not KEY=VALUE"),
        ("--set gait.strok=0.1", "strok"),
        ("--commands absent", "absent"),
        ("--seed -1", "negative"),
        ("--runs 0", "out of range"),
        ("--payload -1", "out of range"),
        ("--stiffness-scale 0", "out of range"),
        ("--extra-delay-ticks -1", "out of range"),
        ("--runs 2 --video walk.mp4", "one run"),
        ("--video walk.txt", ".mp4 or .gif"),
        ("--video nowhere/walk.mp4", "cannot be written"),
    ],
)
def test_a_bad_option_gets_one_line(capsys, monkeypatch, tmp_path, options, cause):
    monkeypatch.chdir(tmp_path)
    assert main(["trial", *options.split()]) == 1
    printed = capsys.readouterr()
    assert printed.out == ""
    assert len(printed.err.splitlines()) == 1
    assert cause in printed.err
    assert not any(tmp_path.iterdir())


@needs_osmesa
@pytest.mark.parametrize("name", ["walk.gif", "walk.mp4"])
def test_a_video_shows_the_robot(phantomx, tmp_path, name):
    import imageio.v2 as imageio

    from hexapod_control.errors import OutputError
    from hexapod_control.sim.views.video import Video
    from hexapod_control.sim.world import World

    world = World(phantomx)
    video = Video(tmp_path / name, world)
    for tick in range(4):
        world.hold_body((0, 0, 0.2), (0, 0, 0.3 * tick))
        video.add()
    video.close()
    first, *_, last = (frame[..., :3].astype(int) for frame in imageio.mimread(tmp_path / name))
    orange = first[..., 0] - first[..., 2] > 100
    assert 0.01 < orange.mean() < 0.3
    assert np.abs(first - last).mean() > 1

    path, ours = tmp_path / name, (tmp_path / name).read_bytes()
    with pytest.raises(KeyboardInterrupt), Video(path, world) as video:
        video.add()
        raise KeyboardInterrupt
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], ours)
    imageio.mimwrite(path, [first.astype(np.uint8)])
    with pytest.raises(OutputError, match="exists"):
        Video(path, world)


def test_a_video_without_opengl_says_what_to_install(tmp_path):
    command = (*HEXAPOD, "trial", "--video", str(tmp_path / "walk.mp4"))
    finished = subprocess.run(command, capture_output=True, text=True, env=without_display())
    assert finished.returncode == 1
    assert finished.stderr.splitlines() == [finished.stderr.strip()]
    assert "libosmesa6" in finished.stderr


def without_display():
    names = set(os.environ) - {"DISPLAY", "WAYLAND_DISPLAY"}
    return {name: os.environ[name] for name in names} | {"MUJOCO_GL": "glfw"}


WATCH = """
from hexapod_control.control.loading import load_robot
from hexapod_control.sim.views.viewer import Viewer
from hexapod_control.sim.world import World

for name in ("phantomx", "hexplorer"):
    viewer = Viewer(World(load_robot(name)))
    viewer.sync()
    assert viewer.is_open
    viewer.close()
    assert not viewer.is_open
"""


@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="apt install xvfb xauth")
def test_the_viewer_opens_and_closes():
    command = ("xvfb-run", "--auto-servernum", sys.executable, "-c", WATCH)
    subprocess.run(command, env=without_display(), check=True, timeout=300)


def test_the_viewer_without_a_display_says_so():
    command = (sys.executable, "-c", WATCH)
    finished = subprocess.run(command, capture_output=True, text=True, env=without_display())
    assert "HexapodError: the viewer needs a display" in finished.stderr
