"""Telling the user how far a long command has come."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager


def duration(seconds: float) -> str:
    for unit, length in (("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:.1f} {unit}"
    return f"{seconds:.0f} s" if seconds >= 10 else f"{seconds:.1f} s"


@contextmanager
def showing_progress() -> Iterator[Callable[[str, float, float], None]]:
    """Yields show(text, done, total): a bar on a terminal, and elsewhere a line every few seconds."""
    from rich import progress
    from rich.console import Console

    columns = "{task.description}", progress.BarColumn(), progress.TaskProgressColumn(), "{task.fields[left]}"
    started = logged = time.monotonic()
    head_start = 0.0  # the first work done, whose time includes starting up and is left out of the rate
    with progress.Progress(
        *columns, console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()
    ) as bar:
        task = bar.add_task("starting", total=None, left="")

        def show(text: str, done: float, total: float) -> None:
            nonlocal logged, started, head_start
            now, total = time.monotonic(), max(total, done, 1e-9)
            if not head_start:
                started, head_start = now, done
            rate = (done - head_start) / (now - started) if now - started > 1 else 0
            left = f"about {duration((total - done) / rate)} left" if rate > 0 else ""
            bar.update(task, description=text, completed=done, total=total, left=left)
            if bar.disable and now - logged > 5:
                logged = now
                print(f"{text}, {done / total:.0%}, {left}".rstrip(", "), file=sys.stderr)

        yield show
