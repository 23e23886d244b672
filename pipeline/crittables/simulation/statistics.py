"""Each statistic as a function of the levels of F at the observations, for many samples at once."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from crittables.common.arrays import Floats


class Levels(NamedTuple):
    """Each has a rising row for each sample.

    Unless the samples are complete, nothing after a row's end was seen.
    """

    at: Floats  # F at each time, a survivor's too
    before: Floats  # the same array, unless F is taken to jump at the observations
    above: Callable[[], Floats]  # 1 − F, which keeps its digits where F is near 1
    heights: Floats  # of Fn, before the first time and after each
    divisors: Floats | None
    n: int
    is_complete: bool


def on_its_side(side: str, upward: Any, downward: Any) -> Floats:
    either = np.maximum(np.maximum(upward, downward), 0)
    return np.asarray({"greater": upward, "less": downward, "two-sided": either}[side])


def over_ranks(levels: Levels, a: Fraction = Fraction(0), b: Fraction = Fraction(1)) -> tuple[Any, Any]:
    """The largest Fn − F and F − Fn at the ranks from n·a to n·b."""
    ranks = slice(max(math.ceil(levels.n * a), 1) - 1, math.floor(levels.n * b))
    upward = (levels.heights[:, 1:] - levels.at)[:, ranks].max(axis=1, initial=-math.inf)
    return upward, (levels.before - levels.heights[:, :-1])[:, ranks].max(axis=1, initial=-math.inf)


def over_levels(levels: Levels, a: Fraction, b: Fraction) -> tuple[Any, Any]:
    """The same where a ≤ F ≤ b."""
    start, end, heights = float(a), float(b), levels.heights
    upward = np.where(levels.at <= end, heights[:, 1:] - np.maximum(levels.at, start), -start)
    downward = np.where(levels.before >= start, np.minimum(levels.before, end) - heights[:, :-1], -math.inf)
    return upward.max(axis=1, initial=-start), downward.max(axis=1, initial=end - 1)


def hall_wellner(levels: Levels) -> tuple[Floats, Floats]:
    """The divided difference at each time, and its opposite just before each."""
    heights, divisors = levels.heights, levels.divisors
    assert divisors is not None
    return (heights[:, 1:] - levels.at) / divisors[:, 1:], (levels.before - heights[:, :-1]) / divisors[
        :, :-1
    ]


def kuiper(levels: Levels) -> Floats:
    upward, downward = over_ranks(levels)
    return np.asarray(np.maximum(upward, 0) + downward)


def cramer_von_mises(levels: Levels) -> Floats:
    """W² = n ∫ (Fn − F)² dF, over what was seen."""
    rises = np.diff(levels.heights)
    squares = (levels.at - (levels.heights[:, 1:] - rises / 2)) ** 2 + rises**2 / 12
    return np.asarray(
        levels.n * ((rises * squares).sum(axis=1) + (_end(levels) - levels.heights[:, -1]) ** 3 / 3)
    )


def watson(levels: Levels) -> Floats:
    """U², which is W² about the mean of Fn − F."""
    end = _end(levels)
    area = (np.diff(levels.heights) * (end[:, None] - levels.at)).sum(axis=1) - end**2 / 2
    return np.asarray(cramer_von_mises(levels) - levels.n * area**2 / end)


def anderson_darling(levels: Levels) -> Floats:
    """A² = n ∫ (Fn − F)² / (F·(1 − F)) dF, over what was seen, summed by parts."""
    squares = levels.heights**2, (1 - levels.heights) ** 2
    total = -_end(levels)
    for sign, square, tail in zip((1, -1), squares, (levels.at, levels.above()), strict=True):
        weights = -np.diff(square)
        if not levels.is_complete:
            weights[:, -1] += square[:, -1]
            tail = np.where(weights == 0, 1, tail)
        total = total + sign * (weights * np.log(tail)).sum(axis=1)
    return np.asarray(levels.n * total)


def _end(levels: Levels) -> Floats:
    return np.ones(len(levels.at)) if levels.is_complete else levels.at[:, -1]
