import math

import numpy as np
import pytest
from transforms3d.euler import euler2mat, euler2quat

from hexapod_control.kinematics.plane import fit_plane
from hexapod_control.kinematics.rotation import quaternion_of, roll_pitch_yaw, rotation_matrix
from hexapod_control.kinematics.support import stability_margin, support_polygon

SQUARE = [(1, 1), (-1, -1), (-1, 1), (1, -1)]


def test_the_support_polygon_drops_inner_doubled_and_collinear_feet():
    feet = np.array([*SQUARE, (0.2, 0.1), (1, 1), (0, -1)], float)
    assert support_polygon(feet) == [-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j]


@pytest.mark.parametrize(
    ("feet", "point", "margin"),
    [
        (SQUARE, (0.25, 0), 0.75),
        (SQUARE, (1, 0), 0),
        (SQUARE, (3, 0), -2),
        (SQUARE, (4, 5), -5),
        ([(0, 0), (1, 0), (2, 0)], (1, 0.5), -0.5),
        ([(0, 0), (2, 0)], (3, 0), -1),
        ([(3, 4)], (0, 0), -5),
        ([], (0, 0), 0),
    ],
)
def test_stability_margin(feet, point, margin):
    assert stability_margin(np.reshape(feet, (-1, 2)), point) == pytest.approx(margin)


def test_the_plane_is_the_least_squares_one():
    for x, y, z in np.random.default_rng(0).uniform(-0.3, 0.3, (20, 3, 6)):
        expected, *_ = np.linalg.lstsq(np.transpose([np.ones(6), x, y]), z, rcond=None)
        plane = fit_plane((x + 1j * y).tolist(), z.tolist())
        assert (plane.height, plane.slope.real, plane.slope.imag) == pytest.approx(expected, 1e-4)


def test_the_plane_is_level_where_the_feet_say_nothing():
    assert fit_plane([0.1 + 0.2j], [0.3]) == (0.3, 0)
    plane = fit_plane([0j, 0.1 + 0.1j], [0.0, 0.02])
    assert plane.slope == pytest.approx(0.1 + 0.1j, abs=1e-6)
    assert plane.at(0.1 + 0.1j) == pytest.approx(0.02, abs=1e-6)


def test_rotation_matrix_matches_transforms3d():
    for angles in np.random.default_rng(0).uniform(-math.pi, math.pi, (20, 3)):
        assert rotation_matrix(*angles) == pytest.approx(euler2mat(*angles))
        w, x, y, z = euler2quat(*angles)
        assert quaternion_of(angles) == pytest.approx((x, y, z, w))
        assert euler2mat(*roll_pitch_yaw((x, y, z, w))) == pytest.approx(euler2mat(*angles))
