"""What the process is busy with, for a command to tell its user if that takes long."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple


class Activity(NamedTuple):
    text: str
    started: float
    expected: float  # seconds in all, roughly; 0 if the text says how far it has come


class _State:
    activity: Activity | None = None
    compilations = 0  # that are under way


state = _State()


def begin(text: str, expected: float = 0.0) -> None:
    state.activity = Activity(text, time.monotonic(), expected)


@contextmanager
def compiling() -> Iterator[None]:
    state.compilations += 1
    try:
        yield
    finally:
        state.compilations -= 1
