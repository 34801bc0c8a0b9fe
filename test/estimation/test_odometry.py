import numpy as np
import pytest

from hexapod_control.control.settings import Settings
from hexapod_control.estimation.odometry import LegOdometry
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.kinematics.rotation import rotation_matrix
from hexapod_control.signals import Sensors


@pytest.fixture
def footholds(phantomx):
    return BodyKinematics(phantomx).stance_feet(phantomx.stances["normal"])


@pytest.mark.parametrize("imu", [True, False])
def test_the_body_moves_opposite_to_its_standing_feet(footholds, imu):
    odometry, end = LegOdometry(), np.array((0.04, -0.02, 0.01, 0.0, 0.0, 0.2))
    for pose in np.linspace(0 * end, end, 40):
        sensors = Sensors(imu_ok=imu, attitude=pose[3:] + np.array((0, 0, 2.0)))
        feet = (footholds - pose[:3]) @ rotation_matrix(*pose[3:])
        found, slipping = odometry.step(feet, np.ones(6), sensors)
        assert not slipping.any()
    assert found.pose == pytest.approx(end, abs=2e-4)


def test_a_slipping_foot_is_named_and_left_out(footholds):
    odometry, sensors = LegOdometry(), Sensors(imu_ok=True)
    odometry.step(footholds, np.ones(6), sensors)
    feet = footholds - (0.003, 0, 0)
    feet[2, 1] += 0.01
    found, slipping = odometry.step(feet, np.ones(6), sensors)
    assert np.flatnonzero(slipping).tolist() == [2]
    assert found.pose[:3] == pytest.approx((0.003, 0, 0))


@pytest.mark.parametrize(
    ("terrain", "gait", "sensors", "share"),
    [
        ("flat", "tripod", None, 0.02),
        ("flat", "tripod", (), 0.08),
        ("blocks", "tripod", None, 0.05),
        ("slope:20", "adaptive", None, 0.08),
    ],
)
def test_its_error_is_small_and_within_its_covariance(phantomx, terrain, gait, sensors, share):
    pytest.importorskip("mujoco")
    from hexapod_control.sim.trial import Trial, TrialSpec

    settings = Settings(gait, stance="normal" if terrain == "flat" else "rough")
    trial, rows = (
        Trial(TrialSpec(phantomx, settings, terrain, sensors, duration=14)),
        [],
    )
    result = trial.run(lambda tick: rows.append((tick.state.odometry, trial.world.truth())))
    (first, began), (last, ended) = rows[-round(result.duration_s / 0.033) - 1], rows[-1]
    climbed = last.pose[2] - first.pose[2] - (ended.position[2] - began.position[2])
    error = np.hypot(result.odometry_error_m, climbed)
    assert error < share * result.distance_m
    assert error < 2 * np.sqrt(last.pose_variance[0]) < 0.25 * result.distance_m


def test_a_rise_without_sensors_ends_level_and_at_the_true_height(phantomx):
    pytest.importorskip("mujoco")
    from hexapod_control.sim.rig import Rig
    from hexapod_control.sim.world import World

    rig = Rig(World(phantomx, "ledge:0"), Settings(), ())
    rig.stand()
    pose = rig.step().state.odometry.pose
    assert np.degrees(np.hypot(*pose[3:5])) < 1
    risen = rig.world.truth().position[2] - phantomx.body.size[2] / 2
    assert pose[2] == pytest.approx(risen, abs=0.005)


def test_steps_that_fall_into_gaps_in_the_readings_are_not_taken_for_a_descent(footholds):
    odometry, sensors = LegOdometry(), Sensors(imu_ok=True)
    for _ in range(6):
        height = odometry.step(footholds, np.ones(6), sensors)[0].pose[2]
    for tripod in (np.arange(6) % 2 == turn % 2 for turn in range(10)):
        odometry.miss()  # the last that was read has three feet leaving, and still bearing
        odometry.step(footholds + np.outer(tripod, (0, 0, 0.03)), 1.0 * tripod, sensors)
        odometry.step(footholds, 1.0 * ~tripod, sensors)
        found, _ = odometry.step(footholds, np.ones(6), sensors)
    assert found.pose[2] == pytest.approx(height, abs=0.005)
