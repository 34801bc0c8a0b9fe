"""Finding the files that a description names, whether or not its package has been built."""

import os
import re
from contextlib import suppress
from pathlib import Path

from hexapod_control.errors import RobotFileError
from hexapod_control.robot.text import read_bytes

_LEVELS = 4  # of folders above a description in which its package may begin
_MOST_PARTS = 8  # at the end of a path that are tried on their own


def nearby_packages(description: Path) -> dict[str, Path]:
    """By name, the ROS package that holds this file, and those beside that package."""
    for folder in _folders_above(description):
        if _is_file(folder / "package.xml"):
            manifests = [*sorted(folder.parent.glob("*/package.xml")), folder / "package.xml"]
            return {name: file.parent for file in manifests if (name := _package_name(file))}
    return {}


def find_file(address: str, description: Path) -> Path | None:
    """The ordinary file on this machine that a path, `file://` or `package://` stands for."""
    scheme, _, path = address.replace("\\", "/").rpartition("://")
    places = [description.parent / path]
    if scheme == "package":
        package, _, rest = path.partition("/")
        prefixes = filter(None, os.environ.get("AMENT_PREFIX_PATH", "").split(os.pathsep))
        places = [Path(prefix, "share", path) for prefix in prefixes]
        if own := nearby_packages(description).get(package):
            places.insert(0, own / rest)
    # A description that was copied or exported names folders that only its author has.
    parts = [part for part in path.split("/") if part][-_MOST_PARTS:]
    folders = _folders_above(description)
    places += [folder.joinpath(*parts[i:]) for i in range(len(parts)) for folder in folders]
    return next(filter(_is_file, places), None)


def _folders_above(description: Path) -> list[Path]:
    return list(description.resolve().parents)[:_LEVELS]


def _package_name(manifest: Path) -> str | None:
    with suppress(RobotFileError):
        if _is_file(manifest) and (name := re.search(rb"<name>\s*([\w-]+)", read_bytes(manifest))):
            return name[1].decode()
    return None


def _is_file(path: Path) -> bool:
    return os.path.isfile(path)  # noqa: PTH113 (Path's raises on a long or forbidden name)
