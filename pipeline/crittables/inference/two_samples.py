"""The exact test of two samples against each other."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from crittables.common.arguments import Number, level
from crittables.common.formatting import format_float, format_quoted
from crittables.distributions import distribution_of
from crittables.distributions.families.renyi2 import TwoSampleRenyiLaw
from crittables.distributions.families.smirnov import SmirnovLaw
from crittables.distributions.parameters import LARGEST_SAMPLE, side_or_alternative
from crittables.distributions.two_sample import Pooled
from crittables.inference.cautions import warn_of_float32
from crittables.inference.result import FitResult
from crittables.samples.ordered import ordered

Counts = Iterable[Number] | None


def two_sample_test(
    x: Iterable[Any],
    y: Iterable[Any],
    side: str = "two-sided",
    t: Number | None = None,
    *,
    alpha: Number = 0.05,
    counts: tuple[Counts, Counts] | None = None,
    alternative: str | None = None,
    nan_policy: str = "raise",
) -> FitResult:
    """Test whether two samples come from one distribution, by Smirnov's statistic or, with `t`, Rényi's.

    `greater` measures how far x's empirical distribution lies above y's, as when x tends to be smaller.
    Only the order matters, so the values may be infinite, or dates, or durations. With ties, the p-value is
    the exact one given the pooled values. `counts` is a pair: how often each value of x and of y occurs.
    """
    size, side = level("alpha", alpha), side_or_alternative(side, alternative)
    if counts is not None and not (isinstance(counts, tuple | list) and len(counts) == 2):
        raise ValueError(f"counts must be a pair, those of x and those of y, not {format_quoted(counts)}")
    x_counts, y_counts = counts or (None, None)
    first, kind = ordered("x", x, LARGEST_SAMPLE, x_counts, nan_policy)
    second, other_kind = ordered("y", y, LARGEST_SAMPLE, y_counts, nan_policy)
    if kind != other_kind:
        raise ValueError(f"x holds {kind} and y {other_kind}, which cannot be put in one order")
    m, n, pooled = len(first), len(second), Pooled.of(first, second)
    design, ties = f"two samples of {m:,} and {n:,}", None
    if len(pooled.values) < m + n:
        ties = np.diff(pooled.counts, prepend=0).tolist()
        design += ", conditional on their ties"
    law = SmirnovLaw(m, n, side, None, ties) if t is None else TwoSampleRenyiLaw(m, n, t, side, None, ties)
    supremum = law.supremum(pooled)
    location = pooled.values[supremum.index or 0]
    if kind == "numbers":
        warn_of_float32(first, second)
        location = float(location)
    where = f"at the observation {format_float(location) if kind == 'numbers' else location}"
    return FitResult.of(supremum.value, distribution_of(law), size, design, location, where)
