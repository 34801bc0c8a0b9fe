"""Any chain of turning joints, given as a Denavit-Hartenberg table (Johnson 2014, chapter 3)."""

from collections.abc import Sequence
from math import atan2, cos, dist, hypot, sin

from hexapod_control.errors import RobotFileError
from hexapod_control.kinematics.legs.base import Leg, Solution, Vector
from hexapod_control.kinematics.legs.jacobians import damped_step, swept
from hexapod_control.kinematics.rotation import rotation_matrix
from hexapod_control.robot.links import ZERO, Frame, Link, Linkage
from hexapod_control.robot.model import LegSpec

_TOLERANCE = 1e-7  # m
_STALLED = 1e-5  # rad: a step this small no longer nears a target that is out of reach
_MOST_ITERATIONS = 40


class DenavitHartenbergLeg(Leg):
    """Each joint's row is Rz(theta + joint) Tz(d) Tx(a) Rx(alpha), from the frame `dh_base`.

    Johnson moves the joints by the inverse Jacobian once a tick, which drifts and blows up at a
    singularity. Here that step is damped and repeated to convergence, always from `rest`, so that
    one target has one answer.
    """

    def __init__(self, spec: LegSpec) -> None:
        super().__init__(spec)
        self._rows = [joint.dh for joint in spec.joints.values() if joint.dh is not None]
        if len(self._rows) < max(len(spec.joints), 3):
            raise RobotFileError(
                "leg.joints: a dh leg has three joints or more, and each needs its row, such as"
                " dh: {theta_deg: 0, d: 0, a: 0.05, alpha_deg: 90}"
            )
        if self._rows[-1].a == 0:
            raise RobotFileError("leg.joints: the last dh row needs an `a`, to reach the foot")
        self._table = [(r.theta, r.d, r.a, cos(r.alpha), sin(r.alpha)) for r in self._rows]
        self._base: list[list[float]] = rotation_matrix(*spec.dh_base).T.tolist()
        self._rest_chain = self._chain(self.rest)
        # The first link with any length is the hip; the skeleton begins at its end.
        hip = next(i for i, row in enumerate(self._rows) if row.a or row.d)
        self._hip_end = min(hip + 1, len(self._rows) - 1)

    def _chain(self, joints: Sequence[float]) -> tuple[list[Vector], list[Vector]]:
        """Each joint's axis; each joint's origin, and then the tip."""
        (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = self._base
        x = y = z = 0.0
        axes, points = [], [ZERO]
        for joint, (theta, d, a, ca, sa) in zip(joints, self._table, strict=True):
            axes.append((zx, zy, zz))
            c, s = cos(theta + joint), sin(theta + joint)
            tx, ty, tz = c * yx - s * xx, c * yy - s * xy, c * yz - s * xz
            xx, xy, xz = c * xx + s * yx, c * xy + s * yy, c * xz + s * yz
            x, y, z = x + d * zx + a * xx, y + d * zy + a * xy, z + d * zz + a * xz
            yx, yy, yz = ca * tx + sa * zx, ca * ty + sa * zy, ca * tz + sa * zz
            zx, zy, zz = ca * zx - sa * tx, ca * zy - sa * ty, ca * zz - sa * tz
            points.append((x, y, z))
        return axes, points

    def skeleton(self, joints: Sequence[float]) -> tuple[Vector, ...]:
        return tuple(self._chain(joints)[1][self._hip_end :])

    def jacobian(self, joints: Sequence[float]) -> tuple[Vector, ...]:
        return tuple(_columns(*self._chain(joints)))

    def _solve(self, foot: Vector, down: Vector) -> Solution:
        joints, (axes, points) = self.rest, self._rest_chain
        for _ in range(_MOST_ITERATIONS):
            tip = points[-1]
            error = foot[0] - tip[0], foot[1] - tip[1], foot[2] - tip[2]
            if hypot(*error) < _TOLERANCE:
                break
            before, joints = joints, self._step(joints, _columns(axes, points), error)
            axes, points = self._chain(joints)
            if dist(before, joints) < _STALLED * min(1.0, 1e3 * hypot(*error)):
                break
        return joints, dist(points[-1], foot) < 10 * _TOLERANCE

    def _step(
        self, joints: Sequence[float], columns: list[Vector], error: Vector
    ) -> tuple[float, ...]:
        # Damping by the error itself keeps steps short far from the target, and fades near it.
        damping = hypot(*error) ** 2 + 1e-9
        while True:
            step = damped_step(columns, error, damping)
            blocked = [
                index
                for index, (low, high) in enumerate(self.limits)
                if (joints[index] >= high and step[index] > 0)
                or (joints[index] <= low and step[index] < 0)
            ]
            if not blocked:
                moves = zip(joints, step, self.limits, strict=True)
                return tuple([min(max(at + by, low), high) for at, by, (low, high) in moves])
            for index in blocked:
                columns[index] = ZERO

    def linkage(self) -> Linkage:
        links: list[Link] = []
        radius = self.spec.foot_radius
        from transforms3d.euler import mat2euler  # here, so that the nodes are spared its memory

        parent, origin, twist = None, ZERO, rotation_matrix(*self.spec.dh_base)
        for (name, joint), row in zip(self.spec.joints.items(), self._rows, strict=True):
            frame = Frame(parent, origin, mat2euler(twist @ rotation_matrix(0, 0, row.theta)))
            parent, origin, twist = name, (row.a, 0.0, row.d), rotation_matrix(row.alpha, 0, 0)
            thickness = 0.7 * radius if len(links) == len(self._rows) - 1 else radius
            links.append(Link(name, frame, (0.0, 0.0, 1.0), origin, thickness, joint.mass))
        back = atan2(-origin[0], -origin[2])
        return Linkage(tuple(links), Frame(parent, origin, (0.0, back, 0.0)))


def _columns(axes: list[Vector], points: list[Vector]) -> list[Vector]:
    return [swept(axis, pivot, points[-1]) for axis, pivot in zip(axes, points, strict=False)]
