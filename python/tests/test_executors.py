"""An executor changes no digit of a result."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor

import infoset
import numpy as np
import pytest
from distributed import Client, LocalCluster
from support import MEAN, SAMPLE, with_warnings

pytestmark = with_warnings


class Counting(Executor):
    """Counts the tasks, so that an executor that is ignored cannot pass."""

    def __init__(self, inner):
        self.inner, self.count = inner, 0

    def submit(self, function, /, *arguments):
        self.count += 1
        return self.inner.submit(function, *arguments)


def assert_same(work, executor, least_tasks):
    counting = Counting(executor)
    there, here = work(executor=counting), work()
    assert counting.count > least_tasks
    assert there.document == here.document
    if isinstance(here, infoset.Posterior):
        assert there.draws.equals(here.draws)


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"draws": 8000},
        {"sampler": "nuts", "draws": 500},
        {"sampler": "smc", "draws": 500},
    ],
    ids=["picked", "metropolis", "nuts", "smc"],
)
def test_every_sampler_in_short_stretches(news, frame, settings):
    with ThreadPoolExecutor(3) as pool:
        assert_same(
            lambda **how: news.estimate(
                frame, prefilter=True, checkpoint_every=0, **settings, **how
            ),
            pool,
            4,
        )


@pytest.mark.parametrize(
    "method", sorted({"spawn", "fork"} & set(multiprocessing.get_all_start_methods()))
)
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_processes(news, frame, posterior, method):
    with ProcessPoolExecutor(2, multiprocessing.get_context(method)) as pool:
        assert (
            news.estimate(frame, prefilter=True, executor=pool).document
            == posterior.document
        )
        assert_same(lambda **how: news.compare(frame, prefilter=True, **how), pool, 8)


def squared(size):
    return infoset.lyapunov(np.full((size, size), 0.5 / size), np.eye(size))[0, 0]


@pytest.mark.skipif(sys.platform != "linux", reason="it needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_large_products_do_not_wait_for_threads_that_a_fork_left_behind():
    here = squared(300)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert (
            pool.apply_async(squared, [300]).get(60)
            == here
            == pytest.approx(1 + 1 / 900)
        )


def test_a_failing_executor_is_an_error():
    class Failing(ThreadPoolExecutor):
        def submit(self, function, /, *arguments):
            return super().submit(lambda: 1 / 0)

    model = infoset.loads(MEAN)
    with (
        Failing(1) as pool,
        pytest.raises(infoset.WorkerError, match="ZeroDivisionError"),
    ):
        model.estimate(SAMPLE, executor=pool)
    with ThreadPoolExecutor(1) as closed:
        pass
    with pytest.raises(infoset.WorkerError, match="shutdown"):
        model.estimate(SAMPLE, executor=closed)


@pytest.fixture(scope="module")
def client():
    loopback = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **loopback) as cluster,
        Client(cluster) as client,
    ):
        yield client


def kill_a_busy_worker(client, killed, stop):
    processes = client.run(os.getpid)
    while not stop.is_set():
        for worker, keys in client.processing().items():
            if any("carry_out" in str(key) for key in keys) and worker in processes:
                os.kill(processes[worker], signal.SIGKILL)
                killed.append(worker)
                return
        time.sleep(0.005)


@pytest.mark.parametrize(
    "method, settings",
    [
        ("estimate", {"draws": 30_000}),
        ("compare", {}),
        ("search", {"candidates": ["a", "s", "x"], "draws": 2000}),
    ],
)
def test_dask_with_a_worker_killed_on_the_way(news, frame, client, method, settings):
    client.wait_for_workers(2, timeout=120)
    killed, stop = [], threading.Event()
    killer = threading.Thread(target=kill_a_busy_worker, args=(client, killed, stop))
    killer.start()
    try:
        assert_same(
            lambda **how: getattr(news, method)(
                frame, prefilter=True, **settings, **how
            ),
            client.get_executor(),
            4,
        )
    finally:
        stop.set()
        killer.join()
    assert killed
    assert killed[0] not in client.run(os.getpid)


def test_workers_do_not_keep_a_data_file_that_has_changed(news, frame, tmp_path):
    path = tmp_path / "us.csv"

    def work(**how):
        return news.search(
            path, ["s", "x"], agents_observe="a", leaders=0, prefilter=True, **how
        )

    with ThreadPoolExecutor(1) as pool:
        for scale in (1, 3):
            (scale * frame).to_csv(path)
            assert_same(work, pool, 4)
