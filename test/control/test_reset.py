import pytest

pytest.importorskip("mujoco")

from hexapod_control.signals import Mode
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.world import World


def test_after_a_reset_it_stands_and_says_why_while_the_old_command_is_still_sent(phantomx):
    rig = Rig(World(phantomx))

    def drive(ticks, speed=0.1):
        return {rig.step((speed, 0, 0)).reading.mode for _ in range(ticks)}

    rig.stand(), drive(20)
    rig.servos.request("estop"), drive(5)
    assert rig.servos.request("reset")[0]
    assert drive(200) == {Mode.RISING, Mode.STANDING}
    assert "still being sent" in rig.servos.reason
    drive(1, speed=0.0)
    assert Mode.WALKING in drive(10)
