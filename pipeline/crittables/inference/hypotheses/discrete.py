"""A law of SciPy's on the integers. Its tail may be too long to list, so jumps are looked up."""

import math
import threading
from collections.abc import Callable
from functools import partial
from itertools import accumulate
from typing import Any

import numpy as np
from flint import fmpq

from crittables.common.arrays import Floats
from crittables.distributions.with_jumps import Gap
from crittables.inference.hypotheses.levels import MeantLevels
from crittables.inference.hypotheses.named import parameter_names

_FARTHEST_TAIL = 1e-30  # a smaller one counts as none
_FARTHEST_VALUE = 2.0**52  # floats hold the integers up to here; beyond, no jump exceeds 1e-15
_MOST_SUMMED = 2_000_000
_SMOOTHING_ERROR = 1e-9
_SLACK = 1e-12  # of a level, relatively, so that one at the end of a gap finds both its neighbours
_LOOKING_UP = threading.RLock()

Tails = Callable[[Floats], Any]  # from values to the two rows F and 1 − F


def without_shift(frozen: Any) -> tuple[Any, float]:
    """The law at loc = 0, and its loc. SciPy itself would floor 2.3 − 0.3 to 1."""
    if not hasattr(frozen, "dist"):
        return frozen, 0.0
    given = dict(zip(parameter_names(frozen.dist)[1], frozen.args, strict=False)) | frozen.kwds
    shift = float(given.pop("loc", 0))
    return frozen.dist(**given), shift


class IntegerLaw:
    def __init__(self, frozen: Any, n: int) -> None:
        try:
            lowest, highest = map(float, frozen.support())
        except TypeError:
            lowest = highest = math.nan
        if math.isnan(lowest):
            raise ValueError(
                "cdf is a discrete distribution whose parameters are not all given, or not valid"
            )
        self._tails, reach = _tails_of(frozen, lowest, highest, n)
        self._meant, self._levels = MeantLevels(n), dict[float, fmpq]()
        start = lowest - 1 if math.isfinite(lowest) else 0.0
        ends = self._ladder(start, -1, max(lowest - 1, -reach)), self._ladder(start, 1, min(highest, reach))
        # The values at which F and 1 − F are known. They grow with every search.
        self._values = np.union1d(*ends)
        self._known = self._tails(self._values)
        self.is_whole = max(self._known[0, 0], self._known[1, -1]) < _FARTHEST_TAIL  # else smooth far out

    def _ladder(self, start: float, sign: int, end: float) -> list[float]:
        """Ever longer steps, up to where the tail is negligible."""
        rungs = [start]
        while (
            sign * rungs[-1] < sign * end
            and self._tails(np.array(rungs[-1:]))[int(sign > 0), 0] >= _FARTHEST_TAIL
        ):
            rungs.append(sign * min(sign * start + 2.0 ** (len(rungs) - 1), sign * end))
        return rungs

    def jumps_up_to(self, values: Floats) -> tuple[Floats, list[Gap]]:
        """The last jump at or before each value, and enough others to draw F."""
        if (
            not self.is_whole
            and (far := values[(values < self._values[0]) | (values > self._values[-1])]).size
        ):
            raise ValueError(f"the observation {far[0]:.15g} lies too far out for this discrete distribution")
        with _LOOKING_UP:
            values = np.clip(values, self._values[0] + 1, self._values[-1])
            self._learn(np.union1d(values - 1, values))
            heights = self._rising(1)[np.searchsorted(self._values, values)], np.linspace(0, 1, 257)
            return self._jumps_at(np.union1d(values, self._holding(1, np.union1d(*heights))))

    def __call__(self, sign: int, levels: Floats) -> list[Gap]:
        """The gaps that hold these levels of F, or for a sign of −1 of 1 − F."""
        with _LOOKING_UP:
            return self._jumps_at(self._holding(sign, levels))[1]

    def _rising(self, sign: int) -> Floats:
        """F, or F − 1, at the known values. Each is accurate where it is near 0."""
        tail = self._known[int(sign < 0)]
        return np.maximum.accumulate(sign * np.where(tail < _FARTHEST_TAIL, 0, tail))

    def _holding(self, sign: int, levels: Floats) -> Floats:
        """The values at which F jumps over the levels, by bisection."""
        levels = sign * np.maximum(np.concatenate((levels * (1 - _SLACK), levels * (1 + _SLACK))), 1e-300)
        while True:
            places = np.unique(np.searchsorted(self._rising(sign), levels))
            places = places[(places > 0) & (places < len(self._values))]
            before, after = self._values[places - 1], self._values[places]
            if (after - before == 1).all():
                return after
            self._learn((before + after) // 2)

    def _learn(self, values: Floats) -> None:
        if (new := np.setdiff1d(values, self._values)).size:
            places = np.searchsorted(self._values, new)
            self._known = np.insert(self._known, places, self._tails(new), axis=1)
            self._values = np.insert(self._values, places, new)

    def _jumps_at(self, values: Floats) -> tuple[Floats, list[Gap]]:
        places = np.searchsorted(self._values, values)
        ends = list(accumulate(map(self._level, np.column_stack((places - 1, places)).ravel().tolist()), max))
        gaps = list(zip(ends[::2], ends[1::2], strict=True))
        return values[[low < high for low, high in gaps]], [(low, high) for low, high in gaps if low < high]

    def _level(self, place: int) -> fmpq:
        if (value := self._values[place]) not in self._levels:
            below, above = self._known[:, place].tolist()
            tail = (
                fmpq(*least.as_integer_ratio()) if (least := min(below, above)) >= _FARTHEST_TAIL else fmpq(0)
            )
            self._levels[value] = self._meant(tail if below < above else 1 - tail)
        return self._levels[value]


def _tails_of(frozen: Any, lowest: float, highest: float, n: int) -> tuple[Tails, float]:
    """Also how far out they are known. Without a formula for F, SciPy would sum anew at every call."""
    from scipy import stats

    family = getattr(frozen, "dist", None)
    if getattr(family, "name", "") == "zipf":
        return partial(_zipf_tails, float(frozen.kwds["a"])), _FARTHEST_VALUE
    if math.isinf(lowest) or getattr(type(family), "_cdf", None) is not getattr(stats.rv_discrete, "_cdf"):  # noqa: B009
        return partial(_own_tails, frozen), _FARTHEST_VALUE
    for count in (1000, 10_000, 100_000, _MOST_SUMMED):
        masses = frozen.pmf(lowest + np.arange(min(count, highest - lowest + 1))).astype(np.longdouble)
        rest = max(1 - masses.sum(), 0)
        if count > highest - lowest or (rest < 1e-9 and masses[-1] < _FARTHEST_TAIL):
            rest = 0
            break
    # Smoothing moves a bound by less than a jump, and so a probability by less than n times that. A tail
    # that is far heavier than its first jump hides a second mode.
    if rest and (n * masses[-1] > _SMOOTHING_ERROR or rest > max(10 * count * masses[-1], 1e-12)):
        raise ValueError(
            f"cdf spreads over more than {_MOST_SUMMED:,} values, and SciPy has no formula for their sum; "
            "pool its far values into one and give a table, or test against a continuous distribution"
        )
    sums = np.append(0, np.cumsum(masses)), rest + np.append(np.cumsum(masses[::-1])[::-1], 0)
    return partial(_listed_tails, np.array(sums, dtype=float), lowest - 1), lowest + len(masses) - 1


def _own_tails(frozen: Any, values: Floats) -> Any:
    with np.errstate(all="ignore"):
        tails = np.array([frozen.cdf(values), (getattr(frozen, "sf", None) or frozen.ccdf)(values)])
    if np.isnan(tails).any():
        raise ValueError(f"SciPy gives no value of cdf at {values[np.isnan(tails).any(axis=0)][0]:.15g}")
    return tails


def _zipf_tails(exponent: float, values: Floats) -> Any:
    from scipy.special import zeta

    above = zeta(exponent, values + 1) / zeta(exponent, 1)
    return np.array([1 - above, above])


def _listed_tails(sums: Floats, first: float, values: Floats) -> Any:
    return sums[:, (values - first).astype(np.int64)]
