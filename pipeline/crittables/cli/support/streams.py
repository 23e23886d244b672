"""Standard streams that never raise, so that a command's exit status does not hang on who listens."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, BinaryIO, TextIO

from crittables.common.files import is_a_closed_pipe


def _send_to_nowhere(descriptor: int) -> None:
    nowhere = os.open(os.devnull, os.O_RDWR)
    if nowhere != descriptor:
        os.dup2(nowhere, descriptor)
        os.close(nowhere)
    os.set_inheritable(descriptor, True)


def _open_absent_streams() -> None:
    """Otherwise the next file to be opened would take the place of one, here and in the workers."""
    for descriptor, name in enumerate(("stdin", "stdout", "stderr")):
        try:
            os.fstat(descriptor)
        except OSError:
            _send_to_nowhere(descriptor)
        if getattr(sys, name) is None:
            mode = "w" if descriptor else "r"
            setattr(sys, name, os.fdopen(descriptor, mode, encoding="utf-8", closefd=False))


class _Forgiving(io.BufferedIOBase):
    """Passes bytes on until that fails, and from then on discards them."""

    def __init__(self, target: BinaryIO, losses: list[OSError]) -> None:
        self._target, self._losses = target, losses

    @contextmanager
    def _noting_failure(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            if not is_a_closed_pipe(error):
                self._losses.append(error)
            with suppress(OSError):  # Python flushes the target again when it exits
                _send_to_nowhere(self._target.fileno())

    def write(self, data: Any) -> int:
        with self._noting_failure():
            self._target.write(data)
        return len(data)

    def flush(self) -> None:
        if not self.closed:
            with self._noting_failure():
                self._target.flush()

    @property
    def closed(self) -> bool:
        return self._target.closed

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._target.fileno()

    def isatty(self) -> bool:
        return self._target.isatty()


def are_streams_one() -> bool:
    """Whether results and messages go to the same place, as on a terminal."""
    try:
        return os.path.sameopenfile(sys.stdout.fileno(), sys.stderr.fileno()) and (
            sys.platform != "win32"
            or (sys.stdout.isatty() and sys.stderr.isatty())  # its pipes have no numbers
        )
    except OSError:
        return False


def _forgiving(stream: TextIO, losses: list[OSError]) -> TextIO:
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    binary: Any = _Forgiving(stream.buffer, losses)
    with suppress(OSError):
        stream.flush()
    return io.TextIOWrapper(
        binary,
        stream.encoding if stream.isatty() else "utf-8",
        errors="backslashreplace",  # α on a terminal that lacks it
        line_buffering=stream.line_buffering or stream.write_through,
    )


@contextmanager
def forgiving_streams() -> Iterator[list[OSError]]:
    """Yields a list that gains the errors by which results were lost. Lost messages do not count."""
    _open_absent_streams()
    originals = sys.stdout, sys.stderr
    losses: list[OSError] = []
    sys.stdout, sys.stderr = _forgiving(sys.stdout, losses), _forgiving(sys.stderr, [])
    try:
        yield losses
    finally:
        sys.stdout.flush()
        sys.stderr.flush()
        sys.stdout, sys.stderr = originals
