"""Arbitrary bytes in both directions: no parser raises, and no bad value gets through."""

import contextlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from servo_harness import Stand

from hexapod_control.control.loading import load_robot
from hexapod_control.devices.servos.links import make_link
from hexapod_control.errors import DeviceError
from hexapod_control.sim.emulators.servos.protocol1 import status_packet
from hexapod_control.sim.wiring.bench import Bench

seeded = settings(derandomize=True, deadline=None, max_examples=60, database=None)
WORDS = [b"SSC32-V2.50USB\r", b"\r", b"\n", b"\0\0", b"1 ", b" 0.100000", b"\x96" * 18, b"\xff\xff"]
pieces = st.lists(st.sampled_from(WORDS) | st.binary(max_size=40), max_size=30)
packets = st.builds(status_packet, st.integers(0, 255), st.integers(0, 255), st.binary(max_size=12))


class Babbler:
    """A port that gives one piece to each read."""

    def __init__(self, pieces):
        self.pieces, self.now = iter(pieces), 0.0

    def read(self, timeout):
        self.now += timeout
        return next(self.pieces, b"")

    def write(self, data):
        pass

    def time(self):
        return self.now


@pytest.fixture(scope="module", params=["tigerbug", "hexplorer", "freenove", "makeyourpet"])
def robot(request):
    return load_robot(request.param)


@seeded
@given(pieces)
def test_text_links_give_a_finite_pose_or_one_line(robot, pieces):
    link = make_link(robot, "servos", lambda path, baud: Babbler(pieces))
    with contextlib.suppress(DeviceError):
        assert np.isfinite(link.connect()).all()
    for _ in range(50):
        positions, _ = link.read()
        assert positions.shape == (len(robot.joint_names),)
        assert np.isfinite(positions).all()
    assert "answer" in link.trouble()


@pytest.fixture(scope="module")
def bench():
    return Bench(Stand(load_robot("phantomx")).world, {"imu", "force"})


@seeded
@given(st.lists(packets | st.binary(max_size=40), max_size=20))
def test_the_emulators_take_any_bytes(bench, pieces):
    for line in bench.lines.values():
        for piece in pieces:
            line.send(piece, bench.time)
    bench.advance(bench.time + 0.01)
    assert np.isfinite(bench.world.joint_positions).all()
