"""joblib's Dask backend, with the checks and failure handling that a long build needs."""

import contextlib
import logging
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from typing import Any

import distributed
from joblib._dask import DaskDistributedBackend

from crittables.dataset.version import code_version

_CONNECT_SECONDS = 5
_WORKERLESS_SECONDS = 20


class LostClusterError(Exception):
    pass


class _Backend(DaskDistributedBackend):  # type: ignore[misc]
    """joblib would wait for ever for a task that Dask gives up, so report such tasks to it as failed."""

    def __init__(self, client: Any) -> None:
        super().__init__(client=client, wait_for_workers_timeout=0)
        self.threads = sum(client.nthreads().values())
        self._unfinished: dict[Future[Any], Callable[[object], None]] = {}

    def effective_n_jobs(self, n_jobs: int) -> int:
        return max(int(self.threads), 2)  # with 1, joblib would compute here and not on the cluster

    def submit(self, func: Any, callback: Callable[[object], None]) -> Future[Any]:
        future: Future[Any] = super().submit(func, callback)
        self._unfinished[future] = callback
        future.add_done_callback(self._finished)
        return future

    def _finished(self, future: Future[Any]) -> None:
        if (callback := self._unfinished.pop(future, None)) and future.exception():
            callback(future.exception())

    def retrieve_result_callback(self, out: object) -> Any:
        if isinstance(out, BaseException):
            raise LostClusterError(f"the cluster lost its scheduler or its workers ({type(out).__name__})")
        return super().retrieve_result_callback(out)

    def watch(self, done: threading.Event) -> None:
        seen = time.monotonic()
        try:
            while not done.wait(1):
                seen = time.monotonic() if self.client.nthreads() else seen
                if time.monotonic() - seen > _WORKERLESS_SECONDS:
                    raise TimeoutError
        except Exception as error:
            while not done.wait(0.1):
                for future in list(self._unfinished):
                    if callback := self._unfinished.pop(future, None):
                        callback(error)


@contextlib.contextmanager
def connect(address: str) -> Iterator[_Backend]:
    for name in list(logging.root.manager.loggerDict):  # we report failures ourselves, in one line
        if name.startswith(("distributed", "tornado", "asyncio")):
            logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise ValueError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    done = threading.Event()
    try:
        _check_workers(client, address)
        backend = _Backend(client)
        threading.Thread(target=backend.watch, args=(done,), daemon=True).start()
        yield backend
    finally:
        done.set()
        with contextlib.suppress(Exception):
            client.close(timeout=_CONNECT_SECONDS)


def _check_workers(client: Any, address: str) -> None:
    if code_version() is None:
        raise ValueError("a cluster needs crittables installed as ordinary files, which stay unchanged")
    try:
        client.wait_for_workers(1, timeout=_WORKERLESS_SECONDS)
    except TimeoutError:
        raise ValueError(f"the Dask scheduler at {address} has no workers") from None
    try:
        replies = client.run(code_version, on_error="return")
    except Exception as error:
        replies = {"of the cluster": error}
    for worker, version in replies.items():
        if version != code_version():
            has = "another version of" if isinstance(version, str) else "no matching"
            raise ValueError(f"the worker {worker} has {has} crittables; install the same version everywhere")
