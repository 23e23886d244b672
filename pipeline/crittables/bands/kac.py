"""Kac's confidence band, for a sample whose size is Poisson (Allen and Beekman 1967, 1.2)."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from crittables.common import arguments
from crittables.distributions import Kac

_LARGEST_COUNT = 10**15


@dataclass(frozen=True)
class KacBand:
    """With probability `coverage` ≥ `level`, |F(x) − (observations ≤ x)/mean| ≤ `half_width` for every x."""

    mean: float
    level: float
    half_width: Decimal
    coverage: float

    @overload
    def limits(self, count: int) -> tuple[float, float]: ...
    @overload
    def limits(
        self, count: Sequence[int] | NDArray[Any]
    ) -> tuple[NDArray[np.float64], NDArray[np.float64]]: ...
    def limits(self, count: object) -> tuple[Any, Any]:
        """The lower and upper limits on F(x) where `count` observations are ≤ x, cut to [0, 1]."""
        given = np.asarray(count, dtype=object)
        counts = [arguments.integer("count", one, 0, _LARGEST_COUNT) for one in given.flat]
        centre = np.array(counts, dtype=np.float64).reshape(given.shape) / self.mean
        lower, upper = (np.clip(centre + sign * float(self.half_width), 0, 1) for sign in (-1, 1))
        return (lower, upper) if given.ndim else (float(lower), float(upper))


def kac_band(mean: arguments.Number, level: arguments.Number) -> KacBand:
    """The band for F when the number of observations is Poisson with a known mean."""
    wanted: Fraction = arguments.level("level", level)
    distribution = Kac(mean)
    half_width = distribution.critical_value(1 - wanted).value
    # The coverage is proved to reach the level; its float must not round below it.
    coverage = max(float(distribution.cdf(half_width)), float(wanted))
    return KacBand(float(arguments.exact("mean", mean)), float(wanted), half_width, coverage)
