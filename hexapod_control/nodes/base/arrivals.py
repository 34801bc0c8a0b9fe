"""The times at which messages arrived, without the jumps of the wall clock that DDS notes."""

_JUMP = 100_000_000  # ns; less may be a delay between reading the two clocks


class Arrivals:
    """Its time begins at the wall clock's, and has the steady clock's pace. All are nanoseconds."""

    def __init__(self, wall: int, steady: int) -> None:
        self._epoch = self._offset = self._old_offset = wall - steady
        self._looked, self._jumped_after = steady, 0

    def time_of(self, received: int, wall: int, steady: int) -> int:
        """Of a message that DDS `received` by the wall clock, given both clocks as they are now."""
        if abs(wall - steady - self._offset) > _JUMP:
            self._old_offset, self._offset = self._offset, wall - steady
            self._jumped_after = self._looked
        self._looked = steady
        arrived = received - self._offset
        if not self._jumped_after - _JUMP <= arrived <= steady + _JUMP:
            arrived = received - self._old_offset  # it has waited in a queue since before the jump
        return self._epoch + min(arrived, steady)
