import socket
import subprocess
import sys
from contextlib import ExitStack

import distributed
import pytest

import stdcalc
from stdcalc.simulation.execution import Watcher, watcher
from tests.support import shipped_case


def start_worker(address, folder):
    command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--host", "127.0.0.1", "--nthreads", "1"]
    options = ["--no-nanny", "--no-dashboard", "--local-directory", str(folder)]
    return subprocess.Popen([*command, *options], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def test_a_cluster_gives_the_local_result_though_a_worker_is_killed(tmp_path):
    with ExitStack() as stack:
        cluster = stack.enter_context(
            distributed.LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0")
        )
        workers = [start_worker(cluster.scheduler_address, tmp_path) for _ in range(2)]
        for worker in workers:
            stack.callback(worker.wait)
            stack.callback(worker.kill)
        cluster.wait_for_workers(2, timeout=120)

        class Killer(Watcher):
            def progress(self, done, total):
                if done == 5:
                    workers[0].kill()

        stack.callback(watcher.reset, watcher.set(Killer()))
        cases = [
            shipped_case("o-ring-scatter", trials=6 * 10**6),
            shipped_case("damage-study-r0"),
            shipped_case("o-ring-scatter", trials=1000) | {"study": {"sweep": "hardness", "values": [60, 70, 99]}},
            shipped_case("pilot-valve-scatter", trials=300),
        ]
        remote = [stdcalc.calculate(case, scheduler=cluster.scheduler_address).digest for case in cases]
        assert workers[0].wait(timeout=10) != 0
        assert len(cluster.scheduler.workers) == 1
    assert remote == [stdcalc.calculate(case).digest for case in cases]


def test_an_unreachable_scheduler_is_named(monkeypatch):
    monkeypatch.setattr("stdcalc.simulation.cluster._CONNECT_SECONDS", 0.3)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        with pytest.raises(stdcalc.StdcalcError, match="no scheduler answers at"):
            stdcalc.calculate(shipped_case("o-ring-scatter"), scheduler=f"tcp://127.0.0.1:{unused.getsockname()[1]}")


def test_without_the_extra_it_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(stdcalc.StdcalcError, match="extra 'cluster'"):
        stdcalc.calculate(shipped_case("o-ring-scatter"), scheduler="tcp://127.0.0.1:1")
