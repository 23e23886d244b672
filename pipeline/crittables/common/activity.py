"""What the process is busy with, for a command to tell its user if that takes long."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple


class Activity(NamedTuple):
    text: str
    started: float
    expected: (
        float | None
    )  # seconds in all, roughly, or 0 if unknown; None if the text says how far it has come


class _State:
    activity: Activity | None = None
    compilations = 0  # that are under way
    is_measured = False  # the whole of the work is, so its parts have nothing to add


state = _State()


def begin(text: str, expected: float | None = None) -> None:
    if not state.is_measured:
        state.activity = Activity(text, time.monotonic(), expected)


@contextmanager
def compiling() -> Iterator[None]:
    state.compilations += 1
    try:
        yield
    finally:
        state.compilations -= 1
