"""`python -m hexapod_control.nodes NODE... [--ros-args ...]` runs nodes in one process."""

import gc
import itertools
import os
import sys
from collections.abc import Sequence
from contextlib import ExitStack

from hexapod_control.errors import HexapodError, OptionError
from hexapod_control.nodes.graph.discovery import set_discovery
from hexapod_control.nodes.processes.stopping import PARENT_VARIABLE, REFUSAL_PREFIX, REFUSED, Stop


def main(argv: Sequence[str]) -> int:
    """Run the nodes that the arguments name, and return the exit status."""
    gc.disable()  # until the nodes are built, which leaves little to collect
    names = list(itertools.takewhile(lambda argument: argument != "--ros-args", argv))
    if PARENT_VARIABLE not in os.environ:  # a launcher of ours has seen to it
        set_discovery("network:=true" in map(str.lower, argv))
    with Stop() as stop, ExitStack() as afterwards:
        # Imported late, so that a Ctrl-C during these slow imports is already caught.
        from hexapod_control.nodes.processes.spinning import run_nodes

        try:
            if not names:
                raise OptionError("no node was named; name some, such as: estimator gait")
            run_nodes(names, argv[len(names) :], stop, afterwards)
        except HexapodError as error:
            if not stop.requested():
                print(f"{REFUSAL_PREFIX}{error}", file=sys.stderr)
                return REFUSED
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
