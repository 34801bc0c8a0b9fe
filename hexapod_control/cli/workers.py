"""Where a command's trials run: on this machine's cores, or on a Dask cluster."""

from contextlib import AbstractContextManager

from hexapod_control.errors import OptionError
from hexapod_control.sim.workers.base import Workers
from hexapod_control.sim.workers.local import open_workers


def chosen_workers(count: int | None, scheduler: str | None) -> AbstractContextManager[Workers]:
    """As `--workers` and `--scheduler` say."""
    if scheduler is None:
        return open_workers(count)
    if count is not None:
        raise OptionError("a cluster has its own workers; give --workers or --scheduler")
    # Imported here so that local work needs no Dask.
    from hexapod_control.sim.workers.cluster import open_cluster

    return open_cluster(scheduler)
