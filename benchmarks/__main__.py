"""`python -m benchmarks` lists the benchmarks; `python -m benchmarks NAME [OPTIONS]` runs one."""

import ast
import runpy
import sys
from itertools import groupby
from pathlib import Path

SCRIPTS = {
    script.stem: script
    for script in sorted(Path(__file__).parent.glob("*/[!_]*.py"))
    if script.parent.name != "helpers"
}


def summary(script: Path) -> str:
    """The first line of a docstring. It is not imported, since it may need a missing package."""
    return (ast.get_docstring(ast.parse(script.read_bytes())) or "").partition("\n")[0]


def main(name: str = "--help", *options: str) -> None:
    if name in ("-h", "--help"):
        print("usage: python -m benchmarks NAME [OPTIONS]")
        for subject, scripts in groupby(SCRIPTS.values(), lambda script: script.parent):
            print(f"\n{subject.name}: {summary(subject / '__init__.py')}")
            for script in scripts:
                print(f"  {script.stem:<20}{summary(script)}")
    elif name in SCRIPTS:
        sys.argv[1:] = options
        # As `__main__`, so that the processes of a pool find the script's functions.
        module = f"benchmarks.{SCRIPTS[name].parent.name}.{name}"
        runpy.run_module(module, run_name="__main__", alter_sys=True)
    else:
        sys.exit(f"There is no benchmark {name!r}. `python -m benchmarks` lists them.")


if __name__ == "__main__":
    main(*sys.argv[1:])
