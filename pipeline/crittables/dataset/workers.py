"""Running tasks through joblib, on this machine's cores or on a Dask cluster."""

import contextlib
import logging
import os
import signal
import threading
import time
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor
from typing import Any, TypeVar

import joblib

from crittables.dataset.schema import KINDS
from crittables.dataset.shards import code_version

Task = TypeVar("Task")
Result = TypeVar("Result")

_CONNECT_SECONDS = 5
_WORKERLESS_SECONDS = 30


class WorkerError(Exception):
    """The work stopped through no fault of the input."""


def _serve(parent: int) -> None:
    """In a worker: leave Ctrl-C to the parent, and do not outlive it."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


def _numbered(function: Callable[[Task], Result], number: int, task: Task) -> tuple[int, Result]:
    return number, function(task)


def run(
    function: Callable[[Task], Result],
    tasks: Iterable[tuple[int, Task]],
    jobs: int,
    scheduler: str | None = None,
) -> Generator[tuple[int, Result]]:
    """Each task's number and result, as they finish. Tasks are drawn only as workers need them."""
    with _cluster(scheduler) if scheduler else _cores(jobs) as parallel, warnings.catch_warnings():
        warnings.filterwarnings("ignore", r"\d+ tasks", UserWarning)  # joblib's, when we stop early
        try:
            yield from parallel(joblib.delayed(_numbered)(function, *task) for task in tasks)
        except BrokenExecutor:
            raise WorkerError("a worker process was killed, perhaps for want of memory") from None


def _parallel(**options: Any) -> Any:
    return joblib.Parallel(return_as="generator_unordered", batch_size=1, **options)


@contextlib.contextmanager
def _cores(jobs: int) -> Iterator[Any]:
    with joblib.parallel_config("loky", inner_max_num_threads=1, initializer=_serve, initargs=(os.getpid(),)):
        yield _parallel(n_jobs=jobs, pre_dispatch="3*n_jobs")


def _versions() -> list[str]:
    return [code_version(kind) for kind in KINDS]


@contextlib.contextmanager
def _cluster(address: str) -> Iterator[Any]:
    try:
        import distributed
    except ImportError:
        raise ValueError("--scheduler needs Dask: install crittables with its 'cluster' extra") from None
    for name in ("distributed", "tornado", "asyncio"):  # we report failures ourselves, in one line
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise ValueError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    lost = threading.Event()
    try:
        _check_workers(client, address)
        threading.Thread(target=_watch, args=(client, lost), daemon=True).start()
        with joblib.parallel_config("dask", client=client, wait_for_workers_timeout=0):
            threads = sum(client.nthreads().values())
            yield _parallel(n_jobs=-1, pre_dispatch=4 * threads)
    except BaseException as error:
        gone = lost.is_set() or client.status != "running"
        if isinstance(error, distributed.KilledWorker) or (gone and not isinstance(error, KeyboardInterrupt)):
            raise WorkerError(f"the cluster at {address} lost its scheduler or its workers") from None
        raise
    finally:
        with contextlib.suppress(Exception):
            client.close(timeout=_CONNECT_SECONDS)


def _check_workers(client: Any, address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=_WORKERLESS_SECONDS)
    except TimeoutError:
        raise ValueError(f"the Dask scheduler at {address} has no workers") from None
    try:
        replies = client.run(_versions, on_error="return")
    except Exception as error:
        replies = {"of the cluster": error}
    for worker, versions in replies.items():
        if versions != _versions():
            has = "another version of" if isinstance(versions, list) else "no matching"
            raise ValueError(f"the worker {worker} has {has} crittables; install the same version everywhere")


def _watch(client: Any, lost: threading.Event) -> None:
    """Dask would wait for ever for a worker to come back; cancel the tasks when none does."""
    seen = time.monotonic()
    with contextlib.suppress(Exception):
        while time.monotonic() - seen < _WORKERLESS_SECONDS:
            time.sleep(1)
            seen = time.monotonic() if client.nthreads() else seen
        lost.set()
        client.close()
