"""First guesses for a root from roots already found. They change the time taken, never a value."""

import math
from collections.abc import Hashable
from typing import NamedTuple

_REMEMBERED = 50_000  # roots, so that memory stays flat


class Solved(NamedTuple):
    """A law's roots, one for each level."""

    log_size: float
    logs: list[float]  # of the values; NaN where a value is not positive and finite
    slopes: list[float]


class Guesses:
    """Remembers the last sample sizes of each series of laws that differ in nothing else."""

    def __init__(self) -> None:
        self._series: dict[Hashable, list[Solved]] = {}
        self._latest: tuple[Hashable, Solved] | None = None

    def forecasts(
        self, levels: Hashable, series: Hashable, log_size: float
    ) -> tuple[list[list[float]], list[float]]:
        """Rival forecasts of the logarithms of a law's roots, likeliest first; and their slopes."""
        known = self._series.get((levels, series), [])
        forecasts, slopes = [], []
        if known:
            slopes = known[-1].slopes
            if len(known) > 1:
                forecasts.append(_extrapolated(known, log_size))
            forecasts.append([log + (known[-1].log_size - log_size) / 2 for log in known[-1].logs])
        if self._latest and self._latest[0] == levels:
            forecasts.append(self._latest[1].logs)
            slopes = slopes or self._latest[1].slopes
        return forecasts, slopes

    def remember(self, levels: Hashable, series: Hashable, solved: Solved) -> None:
        if len(self._series) * (len(solved.logs) + 5) > _REMEMBERED:
            self._series.clear()
        earlier = [old for old in self._series.get((levels, series), []) if old.log_size < solved.log_size]
        self._series[levels, series] = [*earlier[-2:], solved]
        self._latest = levels, solved


def _extrapolated(known: list[Solved], x: float) -> list[float]:
    """Lagrange's polynomial in the logarithm of the size."""
    total = [0.0] * len(known[0].logs)
    for one in known:
        weight = math.prod(
            (x - other.log_size) / (one.log_size - other.log_size) for other in known if other is not one
        )
        total = [so_far + weight * log for so_far, log in zip(total, one.logs, strict=True)]
    return total


class Chooser:
    """Along one law's levels, follows the forecast whose error has changed least, and corrects by it."""

    def __init__(self, forecasts: list[list[float]]) -> None:
        self._forecasts, self._errors, self._best = forecasts, [0.0] * len(forecasts), 0

    def guess(self, position: int) -> float:
        """0 if there is none."""
        log = self._forecasts[self._best][position] + self._errors[self._best]
        return math.exp(log) if abs(log) < 700 else 0.0

    def learn(self, position: int, log: float) -> None:
        least = math.inf
        for i, forecast in enumerate(self._forecasts):
            error = log - forecast[position]
            if (change := abs(error - self._errors[i])) < least:
                least, self._best = change, i
            self._errors[i] = error if error == error else 0.0
