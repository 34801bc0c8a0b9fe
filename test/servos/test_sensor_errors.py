"""A sensor for which `doctor` gives an error refuses `stand`, until it is cured."""

import pytest

pytest.importorskip("mujoco")

from hexapod_control.sim.rig import Rig
from hexapod_control.sim.world import World


@pytest.mark.parametrize(("line", "words"), [("imu", "no IMU"), ("force1", "no OptoForce DAQ")])
def test_a_silent_sensor_refuses_stand(phantomx, line, words):
    rig = Rig(World(phantomx), sensors={"imu", "force"})
    for rig.bench.lines[line].loss in (1.0, 0.0):
        for _ in range(90):
            rig.step()
        granted, reason = rig.servos.request("stand")
        assert granted != (words in reason) == bool(rig.bench.lines[line].loss)
