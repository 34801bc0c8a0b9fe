"""The small file that holds a calibration and extends the robot file."""

import os
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from hexapod_control.control.loading import load_robot
from hexapod_control.errors import OptionError
from hexapod_control.robot.fields import DEGREES
from hexapod_control.robot.loading import built_in_robots
from hexapod_control.robot.model import FORMAT
from hexapod_control.robot.text import read_text
from hexapod_control.robot.writing import to_yaml

_HEADING = "# Written by `hexapod calibrate`. Give this file as --robot."


class Overlay:
    """An overlay at `output` on the robot `base`. An earlier one there is carried on from.

    Everything that could keep it from being saved is checked now, before any measuring.
    """

    def __init__(self, base: str, output: Path | None) -> None:
        self.robot = load_robot(base)
        is_file = base.lower() not in built_in_robots()
        source = Path(base).expanduser().resolve()
        if output is None:
            is_overlay = is_file and read_text(source).startswith(_HEADING)
            output = source if is_overlay else Path(f"{Path(base).stem.lower()}-calibrated.yaml")
        self.path = output.expanduser().resolve()
        self.previous = self.path.with_name(f"{self.path.name}.previous")
        if not self.path.parent.is_dir() or not os.access(self.path.parent, os.W_OK):
            raise OptionError(f"cannot write in {self.path.parent}; choose another --output")
        extends = os.path.relpath(source, self.path.parent) if is_file else base.lower()
        if is_file and extends.lower() in built_in_robots():
            extends = f"./{extends}"
        self._content: dict[str, Any] = {"format": FORMAT, "extends": extends}
        self._saved = False
        if self.path.exists():
            self._carry_on(None if is_file and source == self.path else extends)

    def save(self, values: Mapping[str, object]) -> None:
        """Set values by dotted key. The file changes in one step, and the old one is kept."""
        for key, value in values.items():
            *sections, name = key.split(".")
            section = self._content
            for part in sections:
                section[part] = section.get(part) or {}
                section = section[part]
            section.pop(name.removesuffix(DEGREES), None)
            section[name] = value
        text = to_yaml(self._content)
        draft = self.path.with_name(f".{self.path.name}.{os.getpid()}")
        try:
            with draft.open("w", encoding="utf-8") as file:
                file.write(f"{_HEADING}\n{text}")
                file.flush()
                os.fsync(file.fileno())
            self.robot = load_robot(draft)
            if self.path.exists() and not self._saved:
                shutil.copy2(self.path, self.previous)
            draft.replace(self.path)
            self._saved = True
        except OSError as error:
            raise OptionError(
                f"cannot write {self.path} ({error.strerror}); the values are printed above"
            ) from error
        finally:
            draft.unlink(missing_ok=True)

    def _carry_on(self, extends: str | None) -> None:
        text = read_text(self.path) if self.path.is_file() else ""
        if not text.startswith(_HEADING):
            raise OptionError(f"{self.path} is not a calibration; choose another --output")
        self.robot = load_robot(self.path)
        try:
            self._content = yaml.safe_load(text)
        except yaml.YAMLError as error:
            raise OptionError(f"{self.path} has been edited; choose another --output") from error
        if extends not in (None, self._content.get("extends")):
            raise OptionError(f"{self.path} calibrates another robot; choose another --output")
