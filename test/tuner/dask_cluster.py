"""A Dask scheduler and its workers as separate processes, which listen on 127.0.0.1 only."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from distributed import Client

# Even without a dashboard each has a web server, which must be told where to listen.
_LOCAL = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
_PATIENCE = 60  # s
# As docs/tuning.md advises. Each look that Dask takes at a worker holds up the walk in it.
_UNWATCHED = {
    "DASK_DISTRIBUTED__WORKER__PROFILE__ENABLED": "False",
    "DASK_DISTRIBUTED__ADMIN__TICK__INTERVAL": "500ms",
}


@contextmanager
def local_cluster(workers: int) -> Iterator[tuple[str, list[subprocess.Popen]]]:
    """The scheduler's address, and the processes with the scheduler's first."""
    with TemporaryDirectory() as folder, ExitStack() as stack:
        file = Path(folder) / "scheduler.json"

        def start(*words: str) -> subprocess.Popen:
            command = [sys.executable, "-m", "dask", *words, *_LOCAL, "--scheduler-file", file]
            process = stack.enter_context(
                subprocess.Popen(command, stderr=subprocess.DEVNULL, env=_UNWATCHED | os.environ)
            )
            stack.callback(process.kill)
            return process

        worker = "worker", "--nthreads", "1", "--no-nanny", "--local-directory", folder
        processes = [start("scheduler", "--port", "0"), *(start(*worker) for _ in range(workers))]
        deadline = time.monotonic() + _PATIENCE
        while not (file.exists() and file.read_text().endswith("}")):
            if time.monotonic() > deadline:
                raise TimeoutError("the scheduler did not start")
            time.sleep(0.05)
        address = json.loads(file.read_text())["address"]
        with Client(address) as client:
            client.wait_for_workers(workers, _PATIENCE)
        yield address, processes
