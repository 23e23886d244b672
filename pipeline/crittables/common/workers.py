"""Running tasks through joblib, on this machine's cores or on a Dask cluster."""

import contextlib
import ctypes
import math
import os
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor
from multiprocessing import resource_tracker
from typing import Any, TypeVar

import joblib
from joblib.externals.loky.backend import resource_tracker as loky_tracker

from crittables.common import arguments
from crittables.common.progress import showing_progress

Task = TypeVar("Task")
Result = TypeVar("Result")

_WORTH_WORKERS = 4.0  # seconds of work; less is done before they would have started
_is_a_worker = threading.Event()


class WorkerError(Exception):
    """The work stopped through no fault of the input."""


def worker_count(given: object) -> int:
    return int(joblib.cpu_count()) if given is None else arguments.integer("jobs", given, 1, 1024)


def _wait_for_end_of(parent: int) -> None:
    if sys.platform != "win32":
        while os.getppid() == parent:
            time.sleep(0.5)
        return
    # On Windows a process keeps its parent's number for ever, so wait on a handle to the parent.
    kernel, synchronize, for_ever = ctypes.WinDLL("kernel32"), 0x00100000, 0xFFFFFFFF
    kernel.OpenProcess.restype = ctypes.c_void_p
    if handle := kernel.OpenProcess(synchronize, False, parent):
        kernel.WaitForSingleObject(ctypes.c_void_p(handle), ctypes.c_uint32(for_ever))


def _serve(parent: int) -> None:
    """In a worker: leave Ctrl-C to the parent, and do not outlive it."""

    def watch() -> None:
        _wait_for_end_of(parent)
        os._exit(1)

    _is_a_worker.set()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


@contextlib.contextmanager
def _deaf_children() -> Iterator[None]:
    """Processes started here inherit a blocked SIGINT, so Ctrl-C cannot catch them before `_serve` runs."""
    if sys.platform == "win32":
        yield
        return
    for tracker in (resource_tracker, loky_tracker):  # each would lift the block when it starts
        tracker.ensure_running()
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _numbered(function: Callable[[Task], Result], number: int, task: Task) -> tuple[int, Result | Exception]:
    """An error travels as a result, so that it is not taken for a failure of the cluster."""
    try:
        return number, function(task)
    except (ValueError, ArithmeticError, OSError, MemoryError) as error:
        return number, error


def run(
    function: Callable[[Task], Result],
    tasks: Iterable[tuple[int, Task]],
    jobs: int,
    cluster: contextlib.AbstractContextManager[Any] | None = None,
) -> Generator[tuple[int, Result]]:
    """Each task's number and result, as they finish. Tasks are drawn only as workers need them."""
    with cluster or _cores(jobs) as parallel, warnings.catch_warnings():
        warnings.filterwarnings("ignore", r"\d+ tasks", UserWarning)  # joblib's, when we stop early
        warnings.filterwarnings("ignore", "A worker stopped", UserWarning)  # loky renews one that has grown
        try:
            with _deaf_children() if jobs > 1 else contextlib.nullcontext():
                results = parallel(joblib.delayed(_numbered)(function, *task) for task in tasks)
            with contextlib.closing(results):
                for number, result in results:
                    if isinstance(result, Exception):
                        raise result
                    yield number, result
        except BrokenExecutor:
            raise WorkerError("a worker process was killed, perhaps for want of memory") from None


def unordered(**options: Any) -> Any:
    return joblib.Parallel(return_as="generator_unordered", batch_size=1, **options)


@contextlib.contextmanager
def _cores(jobs: int) -> Iterator[Any]:
    with joblib.parallel_config("loky", inner_max_num_threads=1, initializer=_serve, initargs=(os.getpid(),)):
        yield unordered(n_jobs=jobs)


def spread(
    function: Callable[[Task], Result],
    tasks: Sequence[Task],
    doing: str,
    jobs: int | None = None,
    foresee: Callable[[float], None] = lambda seconds: None,
) -> list[Result]:
    """Each task's result, in order, with a progress bar. The first few tell if workers are worth starting.

    If they are, `foresee` gets the time that the rest will take.
    """
    cores, results, least = 1 if _is_a_worker.is_set() else worker_count(jobs), {}, math.inf
    with showing_progress() as show:
        for number, task in enumerate(tasks):
            started = time.monotonic()
            results[number] = function(task)
            show(doing, len(results), len(tasks))
            # The first task may have had to load code, and others may use what it has stored.
            least = min(2 * least, time.monotonic() - started)
            if number and (left := least * (len(tasks) - len(results))) > _WORTH_WORKERS:
                foresee(left / cores)
                break
        waiting = list(enumerate(tasks))[len(results) :]
        for number, result in run(function, waiting, cores) if waiting else ():
            results[number] = result
            show(doing, len(results), len(tasks))
    return [results[number] for number in range(len(tasks))]
