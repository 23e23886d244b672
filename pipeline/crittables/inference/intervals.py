"""Which intervals the recorded values stand for, if that matters to a test."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from crittables.inference.hypotheses import Hypothesis
from crittables.inference.options import Options
from crittables.samples.grid import Grid, distinct, find_grid, has_ties, stated_grid
from crittables.samples.observations import Intervals, Observations, Rounding

# Of q·√n, where q is the largest probability of one rounding interval. Here a test at 5% that takes no
# account of rounding rejects 6 to 7% of the time.
_COARSE = 0.2
_SOME_LEVELS = np.array([0.001, 0.01, *np.arange(0.05, 1, 0.1), 0.99])


def rounding_that_matters(data: Observations, hypothesis: Hypothesis, options: Options) -> Rounding | None:
    """A stated step, or an even grid that explains the ties, or else intervals around the ties."""
    if data.recording.rounding:
        if options.step:
            raise ValueError("a resolution does not apply to observations that are given as intervals")
        return None
    x = hypothesis.continuous_part(data.detected)
    is_needed = options.step or hypothesis.needs_rounding(data)
    if options.is_unrounded or not (is_needed or has_ties(x)):
        return None
    found = stated_grid(x, options.step) if options.step else find_grid(x)
    if found and (grid := hypothesis.adapted(replace(found, rounding=options.rounding), data)):
        assert isinstance(grid, Grid)
        is_coarse = is_needed or _largest_share(data, hypothesis, grid) * math.sqrt(data.design.n) >= _COARSE
        return grid if is_coarse else None
    values, counts = distinct(x)
    if len(values) > 1 and _share_of_ties(counts) * len(x) / math.sqrt(data.design.n) >= _COARSE:
        return Intervals.of_ties(values, counts, options.rounding)
    return None


def _largest_share(data: Observations, hypothesis: Hypothesis, grid: Grid) -> float:
    """The largest probability that the hypothesis gives to one interval."""
    data, hypothesis = hypothesis.settled_on(data.rounded(grid))
    observed, expected = np.unique(grid.snapped(data.detected)), grid.written(hypothesis.ppf(_SOME_LEVELS))
    values = np.union1d(observed[:: 1 + len(observed) // 500], expected[np.isfinite(expected)])
    return float(hypothesis.shares_of(*grid.ends(values)).max(initial=0))


def _share_of_ties(counts: Any) -> float:
    """The q that would give as many tied pairs."""
    total, tied = counts.sum(), np.sort(counts * (counts - 1) / 2)
    if len(tied) >= 5 and tied[-1] > 10 * tied[-2]:  # one heap alone, as of zeros, is not from rounding
        tied = tied[:-1]
    return float(math.sqrt(2) * tied.sum() / (total * (total - 1) / 2))
