"""Foot switches and force-sensing resistors: their bounce, and telling when one has failed."""

# A foot may bounce off the ground, or its switch's contacts off each other, just as it is read.
_SHORTEST_TOUCH = 2  # ticks
# One swing may scrape along an obstacle, and one stance be spent over a hole.
_TELLING_SWINGS_PRESSED = 2
_TELLING_SWINGS_OPEN = 4


class TouchWatch:
    """One foot. A touch counts at once, since a probing foot is pushing on while it waits."""

    def __init__(self) -> None:
        self.touching = False
        self._touched_for = self._swings = 0
        self._airborne = False

    @property
    def is_stuck(self) -> bool:
        """Whether it has kept its state through whole steps. Any change clears this."""
        return self._swings >= (_TELLING_SWINGS_PRESSED if self.touching else _TELLING_SWINGS_OPEN)

    def take(self, pressed: bool, airborne: bool, on_ground: bool) -> None:
        """Judge one tick. `on_ground` is whether any foot touches, as none does on a stand."""
        touching = pressed or 0 < self._touched_for < _SHORTEST_TOUCH
        self._touched_for = self._touched_for + 1 if touching else 0
        if touching != self.touching:
            self._swings = 0
        elif self._airborne and not airborne and on_ground:
            self._swings += 1
        self.touching, self._airborne = touching, airborne
