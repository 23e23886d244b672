"""Where a test's boundary lies, on the scales of a user's sample."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from crittables.common.arrays import Floats
from crittables.crossing.band import Band
from crittables.distributions import law_of
from crittables.distributions.families.kuiper import KuiperLaw
from crittables.distributions.families.pyke import PykeLaw
from crittables.distributions.ranks import RankLaw
from crittables.inference.hypothesis import Hypothesis
from crittables.inference.jumps import CdfWithJumps, cdf_with_jumps
from crittables.inference.result import FitResult


class Curve:
    """A hypothesis with jumps, with the two methods of SciPy's distributions that a plot needs."""

    def __init__(self, with_jumps: CdfWithJumps, smooth: Any) -> None:
        self._jumping, self.places = with_jumps, with_jumps.places
        inner = [] if smooth is None else smooth.ppf(np.linspace(0.001, 0.999, 999))
        self._points = np.union1d(with_jumps.places, inner)

    def cdf(self, x: Any) -> Any:
        return self._jumping.cdf(np.atleast_1d(np.asarray(x, dtype=float))).reshape(np.shape(x))

    def ppf(self, u: Any) -> Any:
        """Near enough to choose what to draw."""
        return self._points[np.searchsorted(self.cdf(self._points[:-1]), u)]


def curve_of(cdf: Any, jumps: Mapping[Any, Any] | None, n: int) -> Any:
    """For a frozen distribution of SciPy, perhaps with jumps, or a table."""
    with_jumps = cdf_with_jumps(cdf, None if isinstance(cdf, Mapping) else Hypothesis(cdf), jumps, n)
    return cdf if with_jumps is None else Curve(with_jumps, cdf if jumps else None)


def tested_interval(result: FitResult, x: Floats, hypothesis: Any) -> tuple[float, float]:
    """The least and greatest x that the statistic looks at."""
    law = law_of(result.distribution)
    values = law.parameters
    a, b = values.get("a", 0), Fraction(values["r"], values["n"]) if "r" in values else values.get("b", 1)
    over = values.get("over", "ranks" if isinstance(law, RankLaw) or "r" in values else "F")
    if over in ("F", "points"):
        return hypothesis.ppf(float(a)) if a else -math.inf, hypothesis.ppf(float(b)) if b < 1 else math.inf
    first, last = math.ceil(values["n"] * a), math.floor(values["n"] * b)
    if first > last:
        return math.inf, -math.inf
    padded = np.concatenate(([-math.inf], x, [math.inf]))
    return padded[first], padded[last + (over == "Fn")]


def limits_on_fn(result: FitResult, f: Floats, u: Floats) -> tuple[Floats, Floats]:
    """Where F has the values f, the least and greatest Fn that the test allows. u is F at the sample."""
    law, critical = law_of(result.distribution), result.critical_value.value
    if isinstance(law, KuiperLaw):  # a strip as wide as the critical value, on which the sample rests
        downward = float((u - np.arange(len(u)) / len(u)).max())
        return f - downward, f - downward + float(critical)
    if isinstance(law, RankLaw | PykeLaw) and critical.is_finite():
        return _limits_in_band(law.band(law.threshold_of(Fraction(critical)), strict=False), f)
    return weighted_limits(f, float(critical), law.parameters.get("weight", "one"))


def _limits_in_band(band: Band, f: Floats) -> tuple[Floats, Floats]:
    def most(fence: Any, levels: Floats) -> Any:
        if fence is None:
            return np.full_like(levels, band.n)
        passed = np.searchsorted(times := fence.floats(), levels, "right")
        return np.where(passed == len(times), band.n, fence.first - 1 + passed)

    return 1 - most(band.upper, 1 - f) / band.n, most(band.lower, f) / band.n


def weighted_limits(f: Floats, c: float, weight: str) -> tuple[Floats, Floats]:
    """The least Fn with (F - Fn)/weight ≤ c, and the greatest with (Fn - F)/weight ≤ c."""
    unbounded = np.full_like(f, math.inf)
    if math.isinf(c):
        return -c * unbounded, c * unbounded
    if weight == "Fn":
        return f / (1 + c) if c > -1 else unbounded, f / (1 - c) if c < 1 else unbounded
    if weight == "1-Fn":
        return (f - c) / (1 - c) if c < 1 else -unbounded, (f + c) / (1 + c) if c > -1 else -unbounded
    width = c * {"one": np.ones_like(f), "F": f, "1-F": 1 - f, "sd": np.sqrt(f * (1 - f))}[weight]
    return f - width, f + width
