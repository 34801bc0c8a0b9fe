import pytest

pytest.importorskip("mujoco")

from hexapod_control.control.settings import Settings
from hexapod_control.sim.trial import TrialSpec, run_trial


@pytest.mark.parametrize("posture", ["off", "vmc"])
@pytest.mark.parametrize(
    "command", [(0.15, 0, 0), (-0.03, 0, 0), (0, 0.15, 0), (0, 0, -0.5), (0.08, -0.06, 0.25)]
)
def test_it_goes_within_a_tenth_of_the_command(phantomx, command, posture):
    vx, vy, wz = command
    spec = TrialSpec(
        phantomx, Settings("tripod", posture), speed=vx, sideways=vy, turn=wz, duration=5
    )
    result = run_trial(spec)
    assert (result.vx_mps, result.vy_mps) == pytest.approx((vx, vy), rel=0.1, abs=0.003)
    assert result.wz_radps == pytest.approx(wz, rel=0.1, abs=0.01)


def test_its_top_speed_is_the_real_robots(phantomx):
    result = run_trial(TrialSpec(phantomx, speed=1.0, duration=5))
    assert result.completed and result.vx_mps > 0.29
