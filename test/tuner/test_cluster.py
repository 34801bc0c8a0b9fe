import json
import os
import socket
import time
from functools import partial
from pathlib import Path

import psutil
import pytest

pytest.importorskip("mujoco")
pytest.importorskip("optuna")
dask = pytest.importorskip("dask")

import toy_walks
from dask_cluster import local_cluster

from hexapod_control.cli import tune
from hexapod_control.cli.main import main
from hexapod_control.errors import WorkerError
from hexapod_control.sim.workers.cluster import open_cluster
from hexapod_control.sim.workers.local import open_workers
from hexapod_control.tuner.task import Task

HERE = Path(__file__).parent


@pytest.fixture
def cluster(monkeypatch):
    paths = str(HERE), str(HERE.parents[1])
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(paths))
    with local_cluster(2) as (address, processes):
        sockets = [s for p in processes for s in psutil.Process(p.pid).net_connections()]
        assert {s.laddr.ip for s in sockets if s.status == "LISTEN"} == {"127.0.0.1"}
        yield address, processes


def test_a_cluster_gives_the_same_results_even_as_it_dies(cluster, tmp_path, monkeypatch, capsys):
    address, (scheduler, *workers) = cluster

    def search(name, walker, *where):
        monkeypatch.setattr(tune, "Task", partial(Task, walker=walker))
        options = "--trials", "8", "--runs", "1", "--check-runs", "6", *where
        assert main(["tune", "--output", str(tmp_path / name), *options]) == 0
        return capsys.readouterr().out

    fatal = partial(toy_walks.bowl_that_kills_once, tmp_path / "died")
    out = search("tuned.yaml", fatal, "--scheduler", address)
    assert {worker.poll() for worker in workers} == {None, 9}
    assert "Tried 8 candidates in 8 walks" in out
    assert "The new values are better" in out

    trial = ["trial", "--sensors", "none", "--duration", "0.3", "--terrain", "slope:5", "--json"]
    assert main([*trial, "--runs", "2", "--scheduler", address]) == 0
    remote = json.loads(capsys.readouterr().out)["runs"]
    assert main([*trial, "--seed", "1"]) == 0
    assert remote[1] == json.loads(capsys.readouterr().out) != remote[0]

    impatient = dask.config.set({"distributed.comm.timeouts.connect": "1s"})
    with impatient, open_cluster(address) as lost:
        job = lost.submit(partial(time.sleep, 30))
        scheduler.kill()
        with pytest.raises(WorkerError, match="was lost"):
            lost.result(*lost.finished([job]))
        with pytest.raises(WorkerError, match="was lost"):
            list(lost.in_order([int]))


def test_a_scheduler_that_is_not_there_is_named(capsys):
    with socket.socket() as unheard, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        unheard.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unheard.getsockname()[1]}"
        for wrong, words in ((address, "no Dask scheduler answers"), (" ", "is empty")):
            assert main(["trial", "--runs", "2", "--scheduler", wrong]) == 1
            assert words in capsys.readouterr().err


def test_a_local_worker_that_dies_is_named():
    with open_workers(2) as workers, pytest.raises(WorkerError, match="was killed"):
        list(workers.in_order([partial(os._exit, 9)]))
