"""What the commands on datasets share."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Annotated

import typer

from crittables.cli.support.files import cause_of
from crittables.cli.support.help import option

WORK = "Doing the work"
Folder = Annotated[Path, typer.Argument(metavar="DIR", help="A dataset that build wrote.")]
Jobs = Annotated[str | None, option(WORK, "N", "Worker processes. Default: one for each core.")]

INTERRUPTED, TERMINATED = 130, 143  # the exit status after Ctrl-C, and after SIGTERM
CLASSIC = Path("tables/classic")


class CutShortError(Exception):
    """The input was good, but the work stopped."""


def counted(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"


class _Terminated(KeyboardInterrupt):
    """SIGTERM, which is met like Ctrl-C."""


def _terminate(*_: object) -> None:
    raise _Terminated


def _identity(path: Path | None) -> object:
    with suppress(OSError):
        return path and (path.stat().st_ino, path.stat().st_mtime_ns)
    return None


@contextmanager
def stopping_cleanly(comfort: str, last_written: Path | None = None) -> Iterator[None]:
    """`comfort` says what holds after a stop, unless the file that is written last has been replaced."""
    from crittables.common.workers import WorkerError

    before = _identity(last_written)

    def state() -> str:
        is_done = last_written and _identity(last_written) not in (before, None)
        return f"the work was done by then, and the new {last_written} is in place" if is_done else comfort

    is_main = threading.current_thread() is threading.main_thread()
    handler = signal.signal(signal.SIGTERM, _terminate) if is_main else None
    try:
        yield
    except KeyboardInterrupt as interrupt:
        print(f"interrupted; {state()}", file=sys.stderr)
        raise typer.Exit(TERMINATED if isinstance(interrupt, _Terminated) else INTERRUPTED) from None
    except WorkerError as error:
        raise CutShortError(f"{error}; {state()}") from None
    except OSError as error:
        raise OSError(f"a file could not be read or written ({cause_of(error)}); {state()}") from None
    finally:
        if handler is not None:
            signal.signal(signal.SIGTERM, handler)
