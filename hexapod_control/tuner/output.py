"""The robot file that a search writes: a few values, on top of the robot that was tuned."""

import os
from pathlib import Path

from hexapod_control.errors import OptionError, OutputError
from hexapod_control.robot.model import Robot
from hexapod_control.tuner.space import Values
from hexapod_control.workshop.extension import Extension

_HEADING = "# Written by `hexapod tune`, which writes it again if its search is carried on."


class Output:
    """Making one checks that nothing of the owner's would be overwritten."""

    def __init__(self, path: Path, robot: str) -> None:
        self.path = path
        if os.path.isdir(path) or not os.path.isdir(path.parent):  # noqa: PTH112 (never raises)
            raise OptionError(f"--output {path} is no place for a file; name one in a folder")
        self.study = path.with_name(path.name + ".study")
        self._file = file = Extension(path.absolute(), robot, _HEADING)
        self.extends = file.extends
        if file.is_the_base:
            raise OptionError(f"--output {path} is the robot file itself; give another name")
        if os.path.lexists(path):
            if not (self.study.exists() and file.is_ours(path) and file.extends_the_base()):
                raise OptionError(
                    f"{path} exists, and is not of this search; give another --output"
                )
            file.load()

    def robot(self) -> Robot | None:
        """As the file now has it, with whatever its owner has added; None if there is no file."""
        return self._file.load() if self.path.exists() else None

    def write(self, values: Values) -> None:
        """The owner's comments and other keys stay."""
        try:
            self._file.save(dict(sorted(values.items())))
        except OutputError as error:
            raise OutputError(f"{error}. The same command will not repeat the search") from None
