"""The points of one frame, in `odom`, as a record for each cell of the map. Metres."""

import numpy as np
from numpy.typing import NDArray

from hexapod_control.ground.sighting import REACH, Points, Records, Sign, make_records
from hexapod_control.signals import Floats

_SECTORS = 240
_WIDE = np.arange(-6, 7)  # sectors that must all be dark
_RINGS = 2 * REACH  # the sensor may be anywhere on the body; the last ring holds all beyond
_AIM = 0.012  # rad by which the pose at a frame's stamp may be out
_UPRIGHT = 1.0  # cells of height between the points of one cell, which make it a wall's
_CLEARLY_BELOW = 0.8  # cells, beyond the noise
_COARSE_NOISE = 0.012  # of a sensor whose points are too far apart to tell its own
_WINDOW = np.arange(-REACH, REACH + 1)[:, None] + 1j * np.arange(-REACH, REACH + 1)
_DISC: Points = _WINDOW[abs(_WINDOW) < REACH]
_BESIDE = np.delete(np.add.outer(np.arange(-2, 3) * len(_WINDOW), np.arange(-2, 3)), 12)


class Cells:
    """`eye` is where the sensor was, `centre` the body, and `floor` the ground's height there."""

    def __init__(self, cell: float, eye: Floats, centre: complex, floor: float) -> None:
        self._cell, self._floor = cell, floor
        self._eye, self._eye_height = complex(*eye[:2].tolist()), float(eye[2])
        self._middle = complex(np.rint(centre / cell))

    def records(
        self, xy: Points, z: Floats, blanks: Points, headroom: float, fine: bool
    ) -> Records:
        """`blanks` are where rays that returned nothing should have met the floor.

        What is over the height `headroom` is nothing to the robot.
        """
        mapped = (abs(xy / self._cell - self._middle) < REACH - 1) & (z < headroom)
        surfaces, taken, noise = self._surfaces(xy[mapped], z[mapped], fine)
        return np.concatenate((surfaces, *self._shadows(xy, z, blanks, taken, noise)))

    def _keys(self, xy: Points) -> NDArray[np.intp]:
        at = np.rint(xy / self._cell) - self._middle + REACH * (1 + 1j)
        return (at.real * len(_WINDOW) + at.imag).astype(np.intp)

    def _surfaces(
        self, xy: Points, z: Floats, fine: bool
    ) -> tuple[Records, NDArray[np.intp], float]:
        every = self._keys(xy)
        z = z[order := np.lexsort((z, every))]
        keys, starts, counts = np.unique(every[order], return_index=True, return_counts=True)
        middles = (z[starts + (counts - 1) // 2] + z[starts + counts // 2]) / 2
        tops = z[starts + np.maximum(counts - 2, 0)]  # but one, which may be a stray
        spreads = (z[starts + counts - 1] - z[starts])[counts > 2]
        noise = float(np.median(spreads)) / 2 if fine and len(spreads) > 10 else _COARSE_NOISE
        heights = np.where(tops - middles > _UPRIGHT * self._cell + 2 * noise, tops, middles)
        grid = np.full(_WINDOW.size, np.nan)
        grid[keys] = heights
        beside = grid.take(keys[:, None] + _BESIDE, mode="clip")
        company = (abs(beside - heights[:, None]) < _UPRIGHT * self._cell + 2 * noise).sum(axis=1)
        real = counts + company > 2
        keys, counts, heights = keys[real], counts[real], heights[real]
        places = (self._middle + _WINDOW.ravel()[keys]) * self._cell
        doubts = np.hypot(noise / np.sqrt(counts if fine else 1), _AIM * abs(places - self._eye))
        return make_records(Sign.SURFACE, places, heights, doubts), keys, noise

    def _polar(self, xy: Points) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        arms = xy - self._eye
        sectors = ((np.angle(arms) / (2 * np.pi) + 1.0) * _SECTORS).astype(np.intp) % _SECTORS
        return sectors, np.minimum(abs(arms) / self._cell, _RINGS - 1).astype(np.intp)

    def _shadows(
        self, xy: Points, z: Floats, blanks: Points, taken: NDArray[np.intp], noise: float
    ) -> list[Records]:
        """The ground under a ray is lower than the ray, which is all that shows of a drop."""
        sectors, rings = self._polar(xy)
        slopes, tops = np.full((2, _SECTORS, _RINGS + 1), np.inf)
        flat = sectors * (_RINGS + 1) + rings
        np.minimum.at(slopes.ravel(), flat, (z - self._eye_height) / (abs(xy - self._eye) + 1e-6))
        np.minimum.at(tops.ravel(), flat, -z)
        tops[:, 0] = -self._floor
        places = (self._middle + _DISC) * self._cell
        places = places[~np.isin(self._keys(places), taken, kind="table")]
        sector, ring = self._polar(places)
        lowest = np.minimum.accumulate(slopes[:, ::-1], axis=1)[:, ::-1]  # of all that go further
        ceilings = self._eye_height + lowest[sector, ring + 1] * abs(places - self._eye)
        last = np.maximum.accumulate(np.isfinite(tops) * np.arange(_RINGS + 1), axis=1)
        level = -tops[sector, last[sector, np.maximum(ring - 1, 0)]]
        hollow = ceilings < level - _CLEARLY_BELOW * self._cell - 2 * noise
        looked = np.zeros(_SECTORS, np.intp)
        np.maximum.at(looked, *self._polar(blanks))
        # A stereo camera has a blank margin, and so has a leg, but those are narrow.
        beside = (np.arange(_SECTORS)[:, None] + _WIDE) % _SECTORS
        furthest = last[:, -1]
        since, until = furthest[beside].max(axis=1), looked[beside].min(axis=1)
        dark = (furthest[sector] > 0) & (since[sector] < ring) & (ring <= until[sector])
        return [
            make_records(Sign.HOLLOW, places[hollow], ceilings[hollow]),
            make_records(Sign.DARK, places[dark], self._floor),
        ]
