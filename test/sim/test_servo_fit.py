"""The simulated servos against figures of real ones; docs/benchmarks.md gives the sources."""

import pytest

pytest.importorskip("mujoco")

from benchmarks.hardware import servo_recordings as stands


@pytest.mark.parametrize("wear", [stands.NEW, stands.WORN], ids=["new", "worn"])
def test_an_ax_12a_steps_as_a_real_one_does(wear):
    overshoot, laden, rise, speed = stands.ax_12a(wear).values()
    assert 19 <= overshoot <= 23
    assert 30 <= laden <= 33
    assert 310 <= rise <= 325
    assert 6.4 <= speed <= 6.66


@pytest.mark.parametrize(
    ("servo", "fall", "swing", "sag", "lag"),
    [("STS3250", 0.23, 42, 3.2, 48), ("XL330", 0.34, 24, 43, 76)],
)
def test_a_worn_servo_drops_its_load_as_a_real_one_does_and_follows_no_better(
    servo, fall, swing, sag, lag
):
    ours = list(stands.EXPERIMENTS[servo](stands.WORN).values())
    assert ours[:2] == pytest.approx((fall, swing), rel=0.08)
    assert 0.98 * sag < ours[2] < 1.5 * sag
    assert lag <= ours[3] < 2 * lag
