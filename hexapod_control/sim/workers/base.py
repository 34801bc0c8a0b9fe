"""What runs jobs: this process, or others."""

from collections.abc import Callable, Collection, Iterator, Sequence
from concurrent import futures
from contextlib import contextmanager
from math import ceil
from typing import TypeVar

from hexapod_control.errors import WorkerError

Result = TypeVar("Result")

_SPARE_JOBS = 0.5  # for each worker


class Workers:
    """One worker, which is this process. The other kinds override what differs."""

    def count(self) -> int:
        """How many jobs can run at once, just now."""
        return 1

    def capacity(self) -> int:
        """How many jobs to have under way, so that no worker waits while the next is thought up.

        One worker gets no spare job: the order of events would then depend on the clock.
        """
        count = self.count()
        return count if count == 1 else count + ceil(_SPARE_JOBS * count)

    def submit(self, job: Callable[[], Result]) -> "futures.Future[Result]":
        """Start a job, which must survive pickling."""
        future: futures.Future[Result] = futures.Future()
        future.set_result(job())
        return future

    def result(self, future: "futures.Future[Result]") -> Result:
        """Wait for a job. Raises what the job did, or `WorkerError` if it can never finish."""
        return future.result()

    def finished(
        self, running: Collection["futures.Future[Result]"]
    ) -> list["futures.Future[Result]"]:
        """Wait for any of these jobs, and give those that are over, in the same order."""
        done, _ = futures.wait(running, return_when=futures.FIRST_COMPLETED)
        return [future for future in running if future in done]

    def in_order(self, jobs: Sequence[Callable[[], Result]]) -> Iterator[Result]:
        """Run all the jobs, and yield each result when it and those before it are known."""
        return (job() for job in jobs)


class Processes(Workers):
    """Other processes, behind an executor."""

    def __init__(self, executor: futures.Executor, count: int) -> None:
        self._executor, self._count = executor, count

    def count(self) -> int:
        return self._count

    def submit(self, job: Callable[[], Result]) -> "futures.Future[Result]":
        with self._losses_explained():
            return self._executor.submit(job)

    def result(self, future: "futures.Future[Result]") -> Result:
        with self._losses_explained():
            return future.result()

    def in_order(self, jobs: Sequence[Callable[[], Result]]) -> Iterator[Result]:
        return map(self.result, [self.submit(job) for job in jobs])

    @contextmanager
    def _losses_explained(self) -> Iterator[None]:
        try:
            yield
        except futures.BrokenExecutor:
            raise WorkerError(
                "a worker process was killed, perhaps for want of memory; run the command again"
            ) from None
