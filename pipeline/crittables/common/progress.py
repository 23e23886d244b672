"""Telling the user how far a long command has come."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from crittables.common import activity

FIRST_WORD, _NEXT_WORD = 1.8, 5.0  # seconds of silence
LONG_RUN = 60.0  # seconds
_COMPILING = "compiling, which takes a few seconds; the result is kept for later runs"

_has_a_bar = threading.Event()


def duration(seconds: float) -> str:
    for unit, length in (("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:.1f} {unit}"
    return f"{seconds:.0f} s" if seconds >= 10 else f"{seconds:.1f} s"


def announce(work: str, seconds: float) -> None:
    """Before a long run, so that the user can think again."""
    if seconds > LONG_RUN:
        print(f"note: {work} may take about {duration(seconds)}", file=sys.stderr, flush=True)


def _status(now: float) -> str | None:
    current = activity.state.activity
    if activity.state.compilations:
        return _COMPILING
    if current is None or current.expected is None:
        return current and current.text
    taken = now - current.started
    if (left := current.expected - taken) > 1:
        return f"{current.text}, about {duration(left)} left"
    return f"{current.text}, for {duration(taken)} so far" if taken >= _NEXT_WORD else None


@contextmanager
def telling_activity() -> Iterator[None]:
    """A line on standard error once a command has run for a while, and then every few seconds."""
    finished = threading.Event()

    def tell() -> None:
        silence, told = FIRST_WORD, set[str | None]([None])
        while not finished.wait(silence):
            status = None if _has_a_bar.is_set() else _status(time.monotonic())
            silence = 0.2 if status in told else _NEXT_WORD
            if status not in told:
                told.add(status)
                print(f"working: {status}", file=sys.stderr, flush=True)

    activity.state.activity = None
    thread = threading.Thread(target=tell, daemon=True)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()


@contextmanager
def showing_progress() -> Iterator[Callable[[str, float, float], None]]:
    """Yields show(text, done, total): a bar on a terminal, and elsewhere the lines of `telling_activity`.

    Work within that which is shown already has no bar of its own.
    """
    if activity.state.is_measured:
        yield lambda text, done, total: None
        return
    from rich import progress
    from rich.console import Console

    columns = "{task.description}", progress.BarColumn(), progress.TaskProgressColumn(), "{task.fields[left]}"
    opened = started = time.monotonic()
    head_start = 0.0  # the first work done, whose time includes starting up and is left out of the rate
    with progress.Progress(
        *columns, console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()
    ) as bar:
        task = bar.add_task("", total=None, left="", visible=False)
        activity.state.activity = None

        def show(text: str, done: float, total: float) -> None:
            nonlocal started, head_start
            now, total = time.monotonic(), max(total, done, 1e-9)
            if not head_start or done < head_start:  # or another stage has begun
                started, head_start = now, done
            is_telling = now - started > 1 and done - head_start > total / 5
            rate = (done - head_start) / (now - started) if is_telling else 0
            left = f"about {duration((total - done) / rate)} left" if rate > 0 else ""
            told = f"{text}, {done / total:.0%}, {left}".rstrip(", ")
            activity.state.activity = activity.Activity(told, now, None) if 0 < done < 0.99 * total else None
            has_lasted = not bar.disable and now - opened > FIRST_WORD / 2
            bar.update(task, description=text, completed=done, total=total, left=left, visible=has_lasted)
            if has_lasted:
                _has_a_bar.set()

        activity.state.is_measured = True
        try:
            yield show
        finally:
            activity.state.activity, activity.state.is_measured = None, False
            _has_a_bar.clear()
