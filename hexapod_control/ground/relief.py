"""The heights that range sensors have seen: a grid in `odom` that goes along with the robot."""

import numpy as np
from numpy.typing import NDArray

from hexapod_control.ground.map import DRIFT
from hexapod_control.ground.sighting import MM, REACH, Points, Records, Sign, places_of
from hexapod_control.signals import Floats

Cells = NDArray[np.intp]

_SLACK = 8  # cells that the robot may go before the grid is moved after it
_HALF = REACH + 2 * _SLACK
_SIDE = 2 * _HALF + 1
_LIFETIME = 110  # cells walked, after which odometry no longer knows where a cell is
_GATE = 3.0  # deviations, beyond which a new height is another surface and not noise
_STALENESS = 0.002  # m of doubt for each new look, so that old looks fade also at rest
_SAME_ERROR = 0.7  # of one look's doubt, which no number of looks removes


class Relief:
    """Each layer is a flat array, which `cells` indexes. Lengths are in metres.

    A cell has a `height`, or else perhaps a `ceiling` that the ground is known to lie below.
    What is not known is NaN, and so is all beyond the grid.
    """

    def __init__(self, cell: float) -> None:
        self.cell = cell
        self._layers = np.full((5, _SIDE, _SIDE), np.nan)
        self.height, self.doubt, self.ceiling, self.dark, self.seen_at = self._layers.reshape(5, -1)
        self._middle = 0j  # in whole cells
        self.walked = 0.0
        self.revision = 0
        """Counts the changes; zero while nothing has been seen."""

    def cells(self, points: Points) -> Cells:
        """The index of each point, for any shape of array."""
        at = points / self.cell - (self._middle - (_HALF + 0.5) * (1 + 1j))
        rows, columns = (np.minimum(np.maximum(a, 0), _SIDE - 1) for a in (at.real, at.imag))
        return rows.astype(np.intp) * _SIDE + columns.astype(np.intp)

    def centres(self, points: Points) -> Points:
        """The middle of each point's cell."""
        return np.asarray(np.rint(points / self.cell) * self.cell, complex)

    def known(self) -> tuple[Points, Floats]:
        """The middle and the height of each cell that has one."""
        cells = np.flatnonzero(~np.isnan(self.height))
        rows, columns = np.divmod(cells, _SIDE)
        return (self._middle + rows - _HALF + 1j * (columns - _HALF)) * self.cell, self.height[
            cells
        ]

    def ages(self, cells: Cells) -> Floats:
        """Metres walked since each cell was last seen; zero for one that never was."""
        ages: Floats = np.fmax(self.walked - self.seen_at[cells], 0.0)
        return ages

    def follow(self, centre: complex, walked: float) -> None:
        """Take where the body is, and how far it has gone in all."""
        self.walked = walked
        move = centre / self.cell - self._middle
        if max(abs(move.real), abs(move.imag)) > _SLACK:
            self._move(round(move.real), round(move.imag))

    def clear(self) -> None:
        """Forget everything."""
        if self.revision:
            self._layers[:] = np.nan
            self.revision += 1

    def take(self, records: Records) -> None:
        """Add what a sensor has seen, but for single beams."""
        places, z = places_of(records), records["z_mm"] * MM
        away = places / self.cell - self._middle
        inside = np.maximum(abs(away.real), abs(away.imag)) < _HALF - 1  # the rim stays unknown
        cells, signs = self.cells(places), np.where(inside, records["sign"], Sign.BEAM)
        surface, hollow = signs == Sign.SURFACE, signs == Sign.HOLLOW
        self._take_ceilings(cells[hollow], z[hollow])
        self._take_heights(cells[surface], z[surface], records["doubt_mm"][surface] * MM)
        dark = cells[signs == Sign.DARK]
        dark = dark[np.isnan(self.height[dark]) & np.isnan(self.ceiling[dark])]
        self.dark[dark], self.seen_at[dark] = 1.0, self.walked
        self.revision += 1

    def _take_heights(self, cells: Cells, z: Floats, doubt: Floats) -> None:
        old = self.height[cells]
        before = (self.doubt[cells] + DRIFT * self.ages(cells)) ** 2 + _STALENESS**2
        both = before + doubt**2
        agrees = (z - old) ** 2 < _GATE**2 * both
        fused = np.maximum(np.sqrt(before / both), _SAME_ERROR)
        self.height[cells] = np.where(agrees, old + before / both * (z - old), z)
        self.doubt[cells] = np.where(agrees, fused, 1.0) * doubt
        self.ceiling[cells], self.dark[cells], self.seen_at[cells] = np.nan, np.nan, self.walked

    def _take_ceilings(self, cells: Cells, z: Floats) -> None:
        holds = self.height[cells] - _GATE * self.doubt[cells] < z
        cells, z = cells[~holds], z[~holds]
        self.ceiling[cells] = np.fmin(self.ceiling[cells], z)
        self.height[cells], self.dark[cells], self.seen_at[cells] = np.nan, np.nan, self.walked

    def _move(self, rows: int, columns: int) -> None:
        self._middle += complex(rows, columns)
        if not self.revision:
            return
        (from_rows, to_rows), (from_columns, to_columns) = _overlap(rows), _overlap(columns)
        kept = self._layers[:, from_rows, from_columns].copy()
        kept[:, self.walked - kept[-1] > _LIFETIME * self.cell] = np.nan
        self._layers[:] = np.nan
        self._layers[:, to_rows, to_columns] = kept


def _overlap(move: int) -> tuple[slice, slice]:
    """The cells inside the rim that are in both the old grid and the new, as each counts them."""
    length = max(_SIDE - 2 - abs(move), 0)
    old, new = 1 + max(move, 0), 1 + max(-move, 0)
    return slice(old, old + length), slice(new, new + length)
