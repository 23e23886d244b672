"""CPU times, each beside a yardstick that is timed in turn with it."""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

from crittables.dataset import compute
from crittables.dataset.build import build
from crittables.dataset.guesses import Guesses
from crittables.dataset.spec import parse_spec

LEVELS = [0.2, 0.1, 0.05, 0.025, 0.02, 0.01, 0.005, 0.001]
SIZES = {100: "80..120", 1000: "900..1100 by 10", 10_000: "9000..11000 by 250"}

Timer = Callable[[], float]


def cell(**keys: Any) -> Timer:
    """A whole build on one core, over its cells."""
    spec = parse_spec({"table": [{"name": "timed", "family": "renyi", "alpha": LEVELS} | keys]})

    def seconds() -> float:
        compute._guesses = Guesses()  # a repeat must not start from the last one's answers
        with tempfile.TemporaryDirectory() as folder:
            started = time.process_time()
            build(spec, Path(folder), jobs=1, fresh=True)
            return (time.process_time() - started) / spec.cells

    return seconds


def call(function: Callable[[Any], object], arguments: list[Any] = LEVELS) -> Timer:

    def seconds() -> float:
        started = time.process_time()
        for argument in arguments:
            function(argument)
        return (time.process_time() - started) / len(arguments)

    return seconds


def side_by_side(ours: Timer, yardstick: Timer, repeats: int = 5) -> tuple[str, str, str]:
    """Both medians in milliseconds, and their ratio."""
    pairs = [(ours(), yardstick()) for _ in range(repeats + 1)][1:]  # the first warms up
    first, second = (median(times) for times in zip(*pairs, strict=True))
    return _figure(1e3 * first), _figure(1e3 * second), _figure(first / second, 2)


def _figure(value: float, digits: int = 3) -> str:
    return f"{float(f'{value:.{digits}g}'):,g}"
