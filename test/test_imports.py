"""import-linter holds the folders apart, but skips `nodes` and `estimation`. This skips nothing."""

import re
from graphlib import TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).parents[1]
FROM = re.compile(r"^ *from (hexapod_control[\w.]*) import (\([^)]*|.*)", re.MULTILINE)


def test_no_files_import_each_other_in_a_circle():
    files = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in ROOT.glob("hexapod_control/**/*.py")
    }
    needs = {
        module: {
            f"{source}.{name}" if f"{source}.{name}" in files else source
            for source, names in FROM.findall(path.read_text(encoding="utf-8"))
            for name in re.findall(r"\w+", names)
        }
        for module, path in files.items()
    }
    needs["hexapod_control"].remove("hexapod_control.client.hexapod")  # only when it is asked for
    order = list(TopologicalSorter(needs).static_order())  # its CycleError names the circle
    assert order.index("hexapod_control.sim.world") < order.index("hexapod_control.sim.rig")
