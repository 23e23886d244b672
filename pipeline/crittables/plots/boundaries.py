"""The hypothesis as a curve, and the stretch of it that a test looks at."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from crittables.common.arrays import Floats
from crittables.distributions import Law
from crittables.inference import circle
from crittables.inference.hypothesis import Hypothesis
from crittables.inference.jumps import CdfWithJumps, cdf_with_jumps
from crittables.samples.life_tests import LifeTest


class Curve:
    """A hypothesis with jumps, with the two methods of SciPy's distributions that a plot needs."""

    def __init__(self, with_jumps: CdfWithJumps, smooth: Any) -> None:
        self._with_jumps, self.places = with_jumps, with_jumps.places
        inner = [] if smooth is None else smooth.ppf(np.linspace(0.001, 0.999, 999))
        self._points = np.union1d(with_jumps.places, inner)

    def cdf(self, x: Any) -> Any:
        return self._with_jumps.cdf(np.atleast_1d(np.asarray(x, dtype=float))).reshape(np.shape(x))

    def ppf(self, u: Any) -> Any:
        """Near enough to choose what to draw."""
        return self._points[np.searchsorted(self.cdf(self._points[:-1]), u)]


def as_tested(
    life: LifeTest, cdf: Any, jumps: Mapping[Any, Any] | None, period: float | None
) -> tuple[Floats, Any]:
    """The observations in order, and the curve of a table or of a frozen distribution of SciPy."""
    x, hypothesis = (
        np.sort(life.failures),
        None if cdf is None or isinstance(cdf, Mapping) else Hypothesis(cdf),
    )
    points = x if life.stopped_at is None else np.append(x, life.stopped_at)
    if cdf is not None and (with_jumps := cdf_with_jumps(cdf, hypothesis, jumps, life.n, points)):
        return x, Curve(with_jumps, cdf if jumps else None)
    hypothesis, turn = circle.placed(hypothesis, period, x)
    return turn.wrapped(x) if turn else x, hypothesis.owner


def tested_interval(law: Law, x: Floats, hypothesis: Any) -> tuple[float, float]:
    """The least and greatest x that the statistic looks at."""
    over, a, b = law.span
    if over in ("F", "points"):
        return hypothesis.ppf(float(a)) if a else -math.inf, hypothesis.ppf(float(b)) if b < 1 else math.inf
    first, last = math.ceil(law.parameters["n"] * a), math.floor(law.parameters["n"] * b)
    if first > last:
        return math.inf, -math.inf
    padded = np.concatenate(([-math.inf], x, [math.inf]))
    return padded[first], padded[last + (over == "Fn")]
