import numpy as np
import pytest

from hexapod_control.control.channels import TICK_TOPICS, Channels
from hexapod_control.control.controller import Controller
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.errors import OptionError
from hexapod_control.signals import Command, Mode, Reading, Sensors


@pytest.mark.parametrize("kind", TICK_TOPICS)
def test_a_signal_is_found_by_name_in_any_order(phantomx, kind):
    channels, random = Channels(kind, phantomx.joint_names), np.random.default_rng(0)
    values = random.integers(0, 2, len(channels.names)).astype(float)
    order = random.permutation(len(values))
    signal = channels.unpack(7, [*np.array(channels.names)[order], "new"], [*values[order], 5.0])
    assert (signal.stamp, channels.pack(signal)) == (7, values.tolist())
    assert not any(channels.pack(channels.unpack(7, [], [])))


@pytest.mark.parametrize("mode", [Mode.LIMP, Mode.STOPPED, Mode.FAULT])
def test_nothing_moves_unless_the_mode_allows(phantomx, mode):
    joints = np.tile((0.1, 0.6, -1.7), 6)
    reading = Reading(mode=mode, positions=joints, goals=joints, fresh=np.ones(18, bool))
    controller, command = Controller(phantomx, Settings()), Command(velocity=np.ones(3))
    for _ in range(5):
        assert (controller.step(reading, Sensors(), command).joints.positions == joints).all()


@pytest.mark.parametrize(
    ("robot", "settings", "cause"),
    [
        ("phantomx", Settings(posture="vmc"), "needs force sensors"),
        ("phantomx", Settings(posture="flat"), "off, level, vmc, auto"),
        ("phantomx", Settings(stance="sit"), "one of normal, rough$"),
        ("hantr", Settings(stance="folded"), "unknown stance 'folded'"),
    ],
)
def test_a_choice_that_cannot_work_is_refused_with_its_cause(robot, settings, cause):
    with pytest.raises(OptionError, match=cause):
        settings.check(load_robot(robot), has_imu=True, has_forces=False)
