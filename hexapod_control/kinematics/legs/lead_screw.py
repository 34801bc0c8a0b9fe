"""The parallel leg of Hexplorer (Cutler 2006, section 4.1).

A hip turns a vertical plane. In it an upper link swings from a pivot, and carries a T-shaped shin
at the middle of its crossbar. Two lead screws run from the top of the hip to the crossbar's ends.
"""

from cmath import phase
from collections.abc import Sequence
from math import atan2, cos, hypot, sin

from hexapod_control.errors import RobotFileError
from hexapod_control.kinematics.legs.base import Leg, Solution, Vector
from hexapod_control.kinematics.legs.planar import TwoLinks
from hexapod_control.robot.links import Frame, Link, Linkage
from hexapod_control.robot.model import LegSpec

Crossbar = tuple[complex, complex]
"""Cutler's natural coordinates: the inner and outer ends of the crossbar, each as out + i up."""

_OVERTRAVEL = 0.1  # of a screw's travel: a reading further beyond its limits is taken as this far
_CONVERGED = 1e-9  # m


class LeadScrewLeg(Leg):
    """The joints are the hip's angle and the lengths of the inner and the outer screw.

    Cutler's R1 to R7 are `upper_link`, `shin`, `inner_anchor`, `outer_anchor`, `crossbar`,
    `pivot_up` and `pivot_out`. A screw is `screw_feed` longer for each radian of its servo.
    """

    JOINTS = ("hip", "inner screw", "outer screw")
    LENGTHS = ("upper_link", "shin", "crossbar", "screw_feed")
    OFFSETS = ("inner_anchor", "outer_anchor", "pivot_out", "pivot_up")

    def __init__(self, spec: LegSpec) -> None:
        super().__init__(spec)
        lengths = spec.lengths
        self._upper, self._shin, self._bar, self._feed = (lengths[name] for name in self.LENGTHS)
        self._anchors = lengths["inner_anchor"], lengths["outer_anchor"]
        self._pivot = complex(lengths["pivot_out"], lengths["pivot_up"])
        self._plane = TwoLinks(self._upper, self._shin)
        self._travel = [
            (low - _OVERTRAVEL * (high - low), high + _OVERTRAVEL * (high - low))
            for low, high in self.limits[1:]
        ]
        knee = self._pivot + self._upper
        self.crossbar: Crossbar = knee - self._bar / 2, knee + self._bar / 2
        """The last solution, from which the next is sought. At first the shin hangs plumb."""
        self._check_assembly()

    def refine(self, crossbar: Crossbar, inner: float, outer: float) -> Crossbar:
        """One Newton-Raphson step on the four distance constraints (4.6), for two screw lengths."""
        c, e = crossbar
        first, second = c - self._anchors[0], e - self._anchors[1]
        upper, bar = (c + e) / 2 - self._pivot, e - c
        # Each screw's own row fixes how far its end moves along it.
        dc = first * (inner**2 / _dot(first, first) - 1) / 2
        de = second * (outer**2 / _dot(second, second) - 1) / 2
        # The upper link's row and the crossbar's then fix how far each end moves across its screw.
        upper_error = self._upper**2 - _dot(upper, upper) - _dot(upper, dc + de)
        bar_error = (self._bar**2 - _dot(bar, bar)) / 2 - _dot(bar, de - dc)
        across_c, across_e = _solve_pair(
            complex(_dot(upper, 1j * first), -_dot(bar, 1j * first)),
            complex(_dot(upper, 1j * second), _dot(bar, 1j * second)),
            complex(upper_error, bar_error),
        )
        return c + dc + 1j * first * across_c, e + de + 1j * second * across_e

    def _assemble(self, joints: Sequence[float]) -> tuple[complex, complex]:
        """The knee, and the unit vector along the crossbar."""
        (inner_low, inner_high), (outer_low, outer_high) = self._travel
        inner = min(inner_high, max(inner_low, joints[1]))
        outer = min(outer_high, max(outer_low, joints[2]))
        c, e = self.crossbar
        for _ in range(20):
            before, (c, e) = (c, e), self.refine((c, e), inner, outer)
            if abs(c - before[0]) + abs(e - before[1]) < _CONVERGED:
                self.crossbar = c, e
                return (c + e) / 2, (e - c) / self._bar
        raise RobotFileError(
            f"leg.lengths: the links do not meet with screws of {inner:.3f} and {outer:.3f} m;"
            " check the lengths, or narrow the screws' limits"
        )

    def _check_assembly(self) -> None:
        try:
            for inner in self._travel[0]:
                for outer in self._travel[1]:
                    self._assemble(self.rest)
                    self._assemble((0.0, inner, outer))
        except (ZeroDivisionError, OverflowError):
            raise RobotFileError("leg.lengths: these links lock up; check the lengths") from None

    def skeleton(self, joints: Sequence[float]) -> tuple[Vector, ...]:
        knee, bar = self._assemble(joints)
        c, s = cos(joints[0]), sin(joints[0])
        points = self._pivot, knee, knee - 1j * bar * self._shin
        return tuple([(point.real * c, point.real * s, point.imag) for point in points])

    def _solve(self, foot: Vector, down: Vector) -> Solution:
        x, y, z = foot
        heading = atan2(y, x)
        yaw = min(max(heading, self.limits[0][0]), self.limits[0][1])
        out = hypot(x, y) * cos(heading - yaw) - self._pivot.real
        swing, bend, reached = self._plane.solve(out, z - self._pivot.imag)
        knee = self._pivot + self._upper * complex(cos(swing), sin(swing))
        half = complex(-sin(swing + bend), cos(swing + bend)) * self._bar / 2
        wanted = heading, abs(knee - half - self._anchors[0]), abs(knee + half - self._anchors[1])
        joints = tuple([min(max(q, a), b) for q, (a, b) in zip(wanted, self.limits, strict=True)])
        return joints, reached and joints == wanted

    def jacobian(self, joints: Sequence[float]) -> tuple[Vector, ...]:
        knee, bar = self._assemble(joints)
        half, shin = bar * self._bar / 2, -1j * bar * self._shin
        first, second = knee - half - self._anchors[0], knee + half - self._anchors[1]
        first, second, swing = first / abs(first), second / abs(second), 1j * (knee - self._pivot)
        # How fast the two screws lengthen as the upper link swings, and as the shin tips.
        by_swing = complex(_dot(first, swing), _dot(second, swing))
        by_tip = complex(-_dot(first, 1j * half), _dot(second, 1j * half))
        c, s, radius = cos(joints[0]), sin(joints[0]), (knee + shin).real
        columns = [(-radius * s, radius * c, 0.0)]
        for screw in (1, 1j):
            swing_rate, tip_rate = _solve_pair(by_swing, by_tip, screw)
            velocity = swing * swing_rate + 1j * shin * tip_rate
            columns.append((velocity.real * c, velocity.real * s, velocity.imag))
        return tuple(columns)

    def linkage(self) -> Linkage:
        (hip, *screws), specs, radius = self.spec.joints, self.spec.joints, self.spec.foot_radius
        pivot, knee = (self._pivot.real, 0.0, self._pivot.imag), (self._upper, 0.0, 0.0)
        tip, upwards, mass = (0.0, 0.0, -self._shin), (0.0, -1.0, 0.0), specs[hip].mass
        links = [
            Link(hip, Frame(None), (0.0, 0.0, 1.0), pivot, radius, 0.6 * mass, locking=True),
            Link("upper_link", Frame(hip, pivot), upwards, knee, 0.7 * radius, 0.2 * mass),
            Link("shin", Frame("upper_link", knee), upwards, tip, 0.7 * radius, 0.2 * mass),
        ]
        pins = []
        for name, anchor, side in zip(screws, self._anchors, (-0.5, 0.5), strict=True):
            motor, reach, mass = f"{name}_motor", 0.7 * specs[name].lower, specs[name].mass
            place = Frame(hip, (anchor, 0.0, 0.0))
            links.append(Link(motor, place, upwards, (reach, 0.0, 0.0), radius, 0.8 * mass))
            along, rod = (1.0, 0.0, 0.0), ((-reach, 0.0, 0.0), 0.4 * radius, 0.2 * mass)
            links.append(
                Link(name, Frame(motor), along, *rod, 1 / self._feed, sliding=True, locking=True)
            )
            pins.append((Frame(name), Frame("shin", (side * self._bar, 0.0, 0.0))))
        return Linkage(tuple(links), Frame("shin", tip), tuple(pins))

    def link_positions(self, joints: Sequence[float]) -> tuple[float, ...]:
        knee, bar = self._assemble(joints)
        upper, half = knee - self._pivot, bar * self._bar / 2
        first, second = knee - half - self._anchors[0], knee + half - self._anchors[1]
        angles = [phase(link) for link in (upper, bar / upper, first, second)]
        return joints[0], angles[0], angles[1], angles[2], joints[1], angles[3], joints[2]


def _dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag


def _solve_pair(first: complex, second: complex, total: complex) -> tuple[float, float]:
    """The real s and t for which s first + t second = total."""
    determinant = _dot(1j * first, second)
    return _dot(1j * total, second) / determinant, _dot(1j * first, total) / determinant
