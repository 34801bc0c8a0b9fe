"""The workers of a Dask cluster. Its scheduler gives a dead worker's job to another."""

import logging
import sys
from collections.abc import Collection, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from contextlib import contextmanager

from distributed import Client, KilledWorker

from hexapod_control import __version__
from hexapod_control.errors import OptionError, WorkerError
from hexapod_control.sim.workers.base import Processes, Result

_POLL = 0.5  # s between looks at the connection


class Cluster(Processes):
    """Workers may come and go while it is in use."""

    def __init__(self, client: Client, address: str) -> None:
        # Dask would otherwise hash each job, to find out whether it has been done before.
        super().__init__(client.get_executor(pure=False), 0)
        self._client, self._address = client, address

    def count(self) -> int:
        with self._losses_explained():
            # With no worker, one job waits at the scheduler for the first that comes.
            return max(sum(self._client.nthreads().values()), 1)

    def result(self, future: Future[Result]) -> Result:
        return super().result(*self.finished([future]))

    def finished(self, running: Collection[Future[Result]]) -> list[Future[Result]]:
        # A job that is sent just as the scheduler goes is never ended by Dask.
        while not wait(running, _POLL, FIRST_COMPLETED).done:
            if self._client.status != "running":
                raise self._lost()
        return super().finished(running)

    @contextmanager
    def _losses_explained(self) -> Iterator[None]:
        try:
            yield
        except KilledWorker:
            raise WorkerError(
                "one trial was running on several workers as they died; see the workers' logs"
            ) from None
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, CancelledError | OSError):
                raise
            raise self._lost() from None

    def _lost(self) -> WorkerError:
        # The client is trying to connect again, and would log a traceback on being closed.
        logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
        return WorkerError(
            f"the Dask scheduler at {self._address} was lost; start it, and run this again"
        )


@contextmanager
def open_cluster(address: str) -> Iterator[Cluster]:
    """Connect to a scheduler, and check that its workers have this release."""
    # Given no address, Dask would start a cluster of its own.
    if not address.strip():
        raise OptionError("--scheduler is empty; give an address such as tcp://127.0.0.1:8786")
    try:
        client = Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise WorkerError(
            f"no Dask scheduler answers at {address} ({error}); give the address that"
            " `dask scheduler` printed"
        ) from None
    with client:
        _check_releases(client)
        yield Cluster(client, address)


def _check_releases(client: Client) -> None:
    cure = f'install hexapod_control {__version__} with ".[sim,cluster]" on every machine'
    try:
        releases = {"the scheduler": client.run_on_scheduler(_release)}
        workers = client.run(_release)
    except Exception as error:  # whatever failed to import over there
        raise WorkerError(f"the cluster cannot run trials ({error}); {cure}") from None
    for name, release in (releases | workers).items():
        if release != __version__:
            raise WorkerError(f"{name} has release {release}; {cure}")
    if not workers:
        print("The cluster has no workers yet; waiting for one.", file=sys.stderr)


def _release() -> str:
    return __version__
