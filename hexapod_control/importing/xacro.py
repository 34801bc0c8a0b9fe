"""Expanding a xacro with the `xacro` program, which gets little time and memory for it."""

import os
import re
import resource
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.etree.ElementTree import Element

from hexapod_control.errors import RobotFileError
from hexapod_control.importing.packages import nearby_packages
from hexapod_control.importing.safe_xml import MAX_BYTES
from hexapod_control.robot.text import read_bytes

_PROCESSOR_TIME = 10  # s; a large description takes about one
_LONGEST_WAIT = 60  # s, for an include that never ends
_MEMORY = 1 << 30  # bytes
_LONGEST_COMPLAINT = 300  # characters


def needs_xacro(root: Element) -> bool:
    """Whether there are macros left. An expanded file may still declare their namespace."""
    return any(
        element.tag.startswith("xacro:")
        or (element.tag in ("origin", "limit") and "${" in "".join(element.attrib.values()))
        for element in root.iter()
    )


def expand_xacro(path: Path, root: Element, arguments: Sequence[str]) -> bytes:
    """The URDF of the file at `path`, which holds `root`. Arguments are `name:=value`."""
    folders = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    if (program := shutil.which("xacro", path=folders)) is None:
        raise RobotFileError(
            f"{path}: is a xacro, and that program is not installed; source the setup.bash of your"
            " ROS 2, or run: pip install xacro"
        )
    with TemporaryDirectory(prefix="hexapod-") as scratch:
        prefix, output = Path(scratch), Path(scratch, "expanded.urdf")
        _index_packages(prefix, path, root)
        prefixes = filter(None, [scratch, os.environ.get("AMENT_PREFIX_PATH")])
        with (prefix / "complaints").open("wb") as complaints:
            try:
                status = subprocess.run(
                    [program, "-o", str(output), str(path.resolve()), *arguments],
                    env=os.environ | {"AMENT_PREFIX_PATH": os.pathsep.join(prefixes)},
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    stderr=complaints,
                    timeout=_LONGEST_WAIT,
                    preexec_fn=_confine,
                ).returncode
            except subprocess.TimeoutExpired:
                status = -1
        if status == 0:
            return read_bytes(output, MAX_BYTES)
        complaint = _gist((prefix / "complaints").read_text(errors="replace"))
    if status < 0 or "MemoryError" in complaint or "File too large" in complaint:
        raise RobotFileError(f"{path}: expands without end or beyond reason; check its macros")
    raise RobotFileError(f"{path}: xacro refuses it: {complaint.replace(scratch, '')}")


def _index_packages(prefix: Path, path: Path, root: Element) -> None:
    """Let `$(find ...)` see packages that are not built, as a ROS 2 installation would."""
    packages = nearby_packages(path)
    if not packages:
        # A folder copied without its package.xml most likely names itself.
        text = " ".join(value for element in root.iter() for value in element.attrib.values())
        names = re.findall(r"\$\(find ([\w-]{1,100})\)", text)[:1]
        packages = dict.fromkeys(names, path.resolve().parent.parent)
    index = prefix / "share" / "ament_index" / "resource_index" / "packages"
    index.mkdir(parents=True)
    for name in packages.keys() - {"ament_index"}:
        (index / name).touch()
        (prefix / "share" / name).symlink_to(packages[name])


def _confine() -> None:
    for kind, most in (
        (resource.RLIMIT_CPU, _PROCESSOR_TIME),
        (resource.RLIMIT_AS, _MEMORY),
        (resource.RLIMIT_FSIZE, MAX_BYTES),
        (resource.RLIMIT_CORE, 0),
    ):
        _, hard = resource.getrlimit(kind)
        limit = most if hard == resource.RLIM_INFINITY else min(most, hard)
        resource.setrlimit(kind, (limit, limit))


def _gist(complaints: str) -> str:
    """Its error in one line, without the warnings before it and without colours."""
    words = re.sub(r"\x1b\[[\d;]*m", "", complaints)
    words = " ".join(words[max(words.rfind("error: "), 0) :].removeprefix("error: ").split())
    return "".join(filter(str.isprintable, words[:_LONGEST_COMPLAINT]))
