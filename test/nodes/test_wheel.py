import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
FOLDERS = ("hexapod_control", "config", "launch", "resource", "scripts", "udev", "urdf")


def test_a_wheel_has_every_file_and_runs_outside_the_checkout(tmp_path):
    pytest.importorskip("wheel")
    source, prefix = tmp_path / "source", tmp_path / "prefix"
    for folder in FOLDERS:
        shutil.copytree(
            ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__")
        )
    files = [path.relative_to(source).as_posix() for path in source.rglob("*") if path.is_file()]
    for name in ("setup.py", "setup.cfg", "package.xml"):
        shutil.copy(ROOT / name, source)
    pip = sys.executable, "-m", "pip", "--quiet"
    offline = "--no-deps", "--no-index", "--no-build-isolation"
    subprocess.run([*pip, "wheel", *offline, "--wheel-dir", tmp_path, source], check=True)
    (wheel,) = tmp_path.glob("*.whl")
    packed = zipfile.ZipFile(wheel).namelist()
    tails = [file.removeprefix("scripts").removeprefix("resource") for file in files]
    assert [tail for tail in tails if not any(name.endswith(tail) for name in packed)] == []

    install = "install", *offline, "--ignore-installed", "--prefix", prefix, wheel
    subprocess.run([*pip, *install], check=True)
    shutil.rmtree(source)
    (packages,) = prefix.rglob("*-packages")
    code = (
        f"import sys; sys.path.insert(0, {str(packages)!r});"
        "from hexapod_control.resources import share_directory; print(share_directory());"
        "from hexapod_control.errors import MissingExtraError as E; print(E('mujoco', 'sim'));"
        "from hexapod_control.cli.main import main; sys.exit(main(['urdf']))"
    )
    output = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert output.startswith(str(prefix))
    assert '-m pip install "hexapod_control[sim]"' in output  # there is no source folder
    assert '<robot name="phantomx"' in output
