"""Where the data files are: in a checkout, a colcon install or a pip prefix."""

from functools import cache
from pathlib import Path

from hexapod_control.errors import HexapodError


@cache
def share_directory() -> Path:
    """The folder that holds `config/`, `launch/` and `urdf/`."""
    package = Path(__file__).resolve().parent
    candidates = [package.parent, *(up / "share" / "hexapod_control" for up in package.parents)]
    for candidate in candidates:
        if (candidate / "config" / "phantomx.yaml").is_file():
            return candidate
    raise HexapodError(f"no config/ folder was installed with {package}; reinstall the package")
