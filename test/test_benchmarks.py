"""The benchmarks are too long to run here, but each must be found and must still import."""

import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.__main__ import SCRIPTS, main

IMPORT_EACH = """
import importlib, sys
for module in sys.argv[1:]:
    try:
        importlib.import_module(module)
    except ModuleNotFoundError as error:
        if error.name.startswith(("hexapod_control", "benchmarks")):
            raise
"""


def test_the_list_says_what_each_measures(capsys):
    main()
    lines = capsys.readouterr().out.splitlines()
    described = {words[0] for words in map(str.split, lines) if len(words) > 3}
    assert described >= SCRIPTS.keys() > {"doors", "ground"}
    assert "batches" not in SCRIPTS


def test_an_unknown_name_points_to_the_list():
    with pytest.raises(SystemExit, match="no benchmark 'grund'"):
        main("grund")


def test_each_imports_but_for_packages_that_are_not_installed():
    modules = [f"benchmarks.{script.parent.name}.{name}" for name, script in SCRIPTS.items()]
    command = sys.executable, "-c", IMPORT_EACH, *modules
    subprocess.run(command, cwd=Path(__file__).parents[1], check=True)
