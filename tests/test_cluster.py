"""A real Dask cluster on the loopback interface, with worker processes."""

import os
import signal

import pytest
from distributed import Client, LocalCluster
from processes import contents, run, start, wait_until

from sage_qkz import homogeneous_solution


@pytest.fixture(scope="module")
def client():
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        worker_dashboard_address="127.0.0.1:0",
    )
    with cluster, Client(cluster, set_as_default=False) as client:
        yield client


def test_workers_need_no_sage_and_index_once(client):
    assert homogeneous_solution("B", 12, executor=client) == homogeneous_solution("B", 12)
    state = "__import__('sys').modules"
    assert set(client.run(eval, f"'sage.all' in {state}").values()) == {False}
    builds = f"{state}['sage_qkz.engines.transport.index']._built_levels.cache_info()[:2]"
    for reused, built in client.run(eval, builds).values():
        assert built == 1
        assert reused > 0


def test_a_worker_is_killed_mid_run(client, tmp_path):
    spread, local = tmp_path / "spread", tmp_path / "local"
    victim = min(client.run(os.getpid).values())
    with start("solve", "A", 22, "--output", spread, "--scheduler", client.scheduler.address) as process:
        wait_until(lambda: len(list(spread.glob("work/job-*.f64"))) >= 2, process)
        os.kill(victim, signal.SIGKILL)
        assert len(list(spread.glob("work/job-*.f64"))) < 10
        assert process.wait(120) == 0
    assert run("solve", "A", 22, "--output", local).returncode == 0
    assert contents(spread) == contents(local)
