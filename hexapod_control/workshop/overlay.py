"""The small file that holds a calibration and extends the robot file."""

import os
from collections.abc import Mapping
from pathlib import Path

from hexapod_control.control.loading import load_robot
from hexapod_control.errors import OptionError, OutputError
from hexapod_control.workshop.extension import Extension, has_heading, robot_path

_HEADING = "# Written by `hexapod calibrate`. Give this file as --robot."


class Overlay:
    """An overlay at `output` on the robot `base`. An earlier one there is carried on from.

    Everything that could keep it from being saved is checked now, before any measuring.
    """

    def __init__(self, base: str, output: Path | None) -> None:
        self.robot = load_robot(base)
        if output is None and (source := robot_path(base)) and has_heading(source, _HEADING):
            output = source
        output = output or Path(f"{Path(base).stem.lower()}-calibrated.yaml")
        self.path = Path(os.path.realpath(output.expanduser()))
        self._file = file = Extension(self.path, base, _HEADING)
        self.previous = file.previous
        if not self.path.parent.is_dir() or not os.access(self.path.parent, os.W_OK):
            raise OptionError(f"cannot write in {self.path.parent}; choose another --output")
        if os.path.lexists(self.path):
            if not file.is_ours(self.path):
                raise OptionError(f"{self.path} is not a calibration; choose another --output")
            self.robot = file.load()
            if not (file.is_the_base or file.extends_the_base()):
                raise OptionError(f"{self.path} calibrates another robot; choose another --output")

    def save(self, values: Mapping[str, object]) -> None:
        """Set values by dotted key. The owner's comments and other keys stay."""
        try:
            self.robot = self._file.save(values)
        except OutputError as error:
            raise OutputError(f"{error}. The values are printed above") from None
