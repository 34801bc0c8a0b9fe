"""A small robot file that extends another, and that both a command and its owner write in."""

import os
import shutil
from collections.abc import Mapping
from pathlib import Path

import yaml

from hexapod_control.control.loading import load_robot
from hexapod_control.errors import RobotFileError
from hexapod_control.files import check_place, replacing
from hexapod_control.robot.document import parse_document
from hexapod_control.robot.editing import edited
from hexapod_control.robot.loading import built_in_robots
from hexapod_control.robot.model import FORMAT, Robot
from hexapod_control.robot.text import read_bytes, read_text


class Extension:
    """The file at `path`, on the robot `base`. The comment `heading` marks it as a command's."""

    def __init__(self, path: Path, base: str, heading: str) -> None:
        self._file, self._heading = Path(os.path.realpath(path.expanduser())), heading
        self.previous = self._file.with_name(f"{self._file.name}.previous")
        self.source = robot_path(base)
        self.is_the_base = self.source == self._file
        self.extends = base.lower()
        if self.source:
            # A path there starts from the folder of the file that says it.
            name = os.path.relpath(self.source, self._file.parent)
            is_misread = name.lower() in built_in_robots() or name.startswith("~")
            self.extends = f"./{name}" if is_misread else name
        self._saved = False

    def is_ours(self, path: Path) -> bool:
        """Whether a file has the heading, whatever has been added to it."""
        return has_heading(path, self._heading)

    def extends_the_base(self) -> bool:
        """Whether the existing file does, however it spells the name."""
        entries = parse_document(read_text(self._file), str(self._file)).value
        link = entries.get("extends") if isinstance(entries, dict) else None
        name = str(link.value) if link else ""
        if self.source is None:
            return name.lower() == self.extends
        return robot_path(name, self._file.parent) == self.source

    def load(self) -> Robot:
        """The existing file's robot. Raises now what would keep the file from being saved."""
        check_place(self._file, self.is_ours)
        check_place(self.previous, self.is_ours)
        robot = load_robot(self._file)
        edited(read_text(self._file), {}, str(self._file))
        return robot

    def save(self, values: Mapping[str, object]) -> Robot:
        """Set values by dotted key, in the file as it now is. It is first copied to `previous`."""
        with replacing(self._file, self.is_ours) as draft:
            if exists := self._file.exists():
                self.load()
                text = read_text(self._file)
            else:
                start = {"format": FORMAT, "extends": self.extends}
                text = f"{self._heading}\n{yaml.safe_dump(start, sort_keys=False)}"
            new = edited(text, values, str(self._file))
            draft.write_bytes(new.encode())
            try:
                robot = load_robot(draft)
            except RobotFileError as error:
                cause = str(error).replace(str(draft), str(self._file))
                raise RobotFileError(f"the new values were not saved: {cause}") from None
            if exists and not self._saved and new != text:
                with replacing(self.previous, self.is_ours) as copy:
                    shutil.copy(self._file, copy)
        self._saved |= not exists or new != text
        return robot


def robot_path(name: str, folder: Path = Path()) -> Path | None:
    """The file that `--robot` or `extends` names; None for a built-in robot."""
    if name.lower() in built_in_robots():
        return None
    return Path(os.path.realpath(folder / os.path.expanduser(name)))  # noqa: PTH111 (never raises)


def has_heading(path: Path, heading: str) -> bool:
    """Whether the file has this comment, even if an edit has left it unreadable."""
    try:
        return path.is_file() and (
            heading.encode() in read_bytes(path) or heading in read_text(path)
        )
    except RobotFileError:
        return False
