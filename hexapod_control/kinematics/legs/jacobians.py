"""Building and inverting a leg's Jacobian, on plain floats."""

from collections.abc import Sequence

from hexapod_control.robot.links import Vector


def swept(axis: Vector, pivot: Vector, point: Vector) -> Vector:
    """axis x (point - pivot): the velocity of a point that turns at unit speed about an axis."""
    x, y, z = point[0] - pivot[0], point[1] - pivot[1], point[2] - pivot[2]
    return axis[1] * z - axis[2] * y, axis[2] * x - axis[0] * z, axis[0] * y - axis[1] * x


def damped_step(columns: Sequence[Vector], motion: Vector, damping: float) -> tuple[float, ...]:
    """The joint motion Jᵀ (J Jᵀ + damping I)⁻¹ motion, where `damping` is in m² and above zero."""
    u, v, w = _solve(columns, motion, damping)
    return tuple([x * u + y * v + z * w for x, y, z in columns])


def _solve(columns: Sequence[Vector], wanted: Vector, damping: float) -> Vector:
    """(J Jᵀ + damping I)⁻¹ wanted."""
    xx = yy = zz = damping
    xy = xz = yz = 0.0
    for x, y, z in columns:
        xx, yy, zz = xx + x * x, yy + y * y, zz + z * z
        xy, xz, yz = xy + x * y, xz + x * z, yz + y * z
    # Elimination without pivoting is stable here, because the matrix is positive definite.
    y_by_x, z_by_x = xy / xx, xz / xx
    yy, yz = yy - y_by_x * xy, yz - y_by_x * xz
    z_by_y = yz / yy
    zz = zz - z_by_x * xz - z_by_y * yz
    u, v, w = wanted
    v -= y_by_x * u
    w = (w - z_by_x * u - z_by_y * v) / zz
    v = (v - yz * w) / yy
    return (u - xy * v - xz * w) / xx, v, w
