from dataclasses import dataclass
from pathlib import Path

import pytest

from hexapod_control.control.settings import Settings

pytest.importorskip("rosbags")
pytest.importorskip("mujoco")

from bag_tools import record_trial, record_walk

from hexapod_control.sim.trial import TrialSpec


@dataclass
class Walk:
    path: Path
    ticks: list
    settings: Settings

    def time_of(self, index):
        return (self.ticks[index].reading.stamp - self.ticks[0].reading.stamp) / 1e9


@pytest.fixture(scope="session")
def walk(phantomx, tmp_path_factory):
    """Limp, rising, three seconds of walking round a curve, then an emergency stop."""
    path, settings = tmp_path_factory.mktemp("bags") / "walk", Settings(posture="level")
    return Walk(path, record_walk(path, phantomx, settings, {"imu", "force"}, 90), settings)


@pytest.fixture(scope="session")
def ledge(phantomx, tmp_path_factory):
    """`adaptive` finds a drop, sits, stands, and is sent at it again."""
    settings = Settings(gait="adaptive")
    spec = TrialSpec(phantomx, settings, "ledge", halt_time=1.5, comes_to_rest=False)
    return record_trial(tmp_path_factory.mktemp("bags") / "ledge", spec)


@pytest.fixture(scope="session")
def fall(phantomx, tmp_path_factory):
    """The tripod gait, without sensors, over the edge of a table."""
    spec = TrialSpec(phantomx, terrain="ledge:0", sensors=(), speed=0.25)
    return record_trial(tmp_path_factory.mktemp("bags") / "fall", spec)
