"""Hypotheses with jumps: a discrete distribution, a table, or a continuous law with given jumps."""

import math
from bisect import bisect, insort
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import Any, TypeAlias

import numpy as np
from flint import fmpq

from crittables.common.arguments import Number, proportion
from crittables.common.arrays import Floats
from crittables.common.formatting import format_float, format_quoted
from crittables.crossing.probability import nearest_float, rational
from crittables.distributions.with_jumps import Gap, Levels
from crittables.inference.hypothesis import Hypothesis
from crittables.samples.observations import as_float, sorted_observations

Jumps: TypeAlias = Mapping[Number, Number] | Iterable[Number]

MOST_JUMPS = 200_000
_FARTHEST_TAIL = 1e-30
_SMOOTHING_ERROR = 1e-9
_LONGEST_TAIL = 10  # in listed stretches: the mass of a falling tail, over its first jump
_NOISE = 1e-13  # of a float of F or 1 − F, relatively
_SIMPLE_DENOMINATOR = 10**6


@dataclass(frozen=True)
class CdfWithJumps:
    """F jumps at the `places`, from one end of each gap to the other. Elsewhere it is `between`."""

    places: Floats
    gaps: Sequence[Gap]
    between: Callable[[Floats], Floats] | None  # None if F is flat there
    is_exact: bool = False  # else the gaps come from floats

    def for_sample_of(self, n: int) -> "CdfWithJumps":
        """The same, where atoms of T that differ only by the floats' noise have become one."""
        if self.is_exact:
            return self
        same = _without_noise(n, {end for gap in self.gaps for end in gap})
        ends = list(accumulate((same[end] for gap in self.gaps for end in gap), max))
        return CdfWithJumps(
            self.places, list(zip(ends[::2], ends[1::2], strict=True)), self.between, is_exact=True
        )

    def levels(self, x: Floats) -> Levels:
        ends = np.array([[0.0, 0.0], *([nearest_float(end) for end in gap] for gap in self.gaps), [1.0, 1.0]])
        passed = np.searchsorted(self.places, x, "right")
        at = ends[passed, 1]
        is_jump = np.isin(x, self.places)
        if self.between is not None:
            following = ends[passed + 1, 0]
            inner = np.clip(self.between(x), at, following)
            for flat in (at, following):  # a flat stretch keeps the exact level of its jump
                inner = np.where(np.isclose(inner, flat, rtol=_NOISE, atol=0), flat, inner)
            at = np.where(is_jump, at, inner)
        return Levels(np.where(is_jump, ends[passed, 0], at), at)

    def cdf(self, x: Floats) -> Floats:
        return self.levels(x).at


def from_table(name: str, table: Mapping[Number, Number], continuous: Hypothesis | None) -> CdfWithJumps:
    """The masses of the table. What they leave of 1 follows the continuous law."""
    masses: dict[float, Fraction] = {}
    for value, mass in table.items():
        place, share = (
            as_float(f"each value of {name}", value),
            proportion(f"each probability of {name}", mass),
        )
        masses[place] = masses.get(place, 0) + (_simplest(share, 1e-15) if isinstance(mass, float) else share)
    places = np.array(sorted(place for place in masses if masses[place]))
    total = sum(masses.values(), Fraction(0))
    is_whole = abs(total - 1) < 1e-9
    if (total > 1 or continuous is None) and not is_whole:
        wanted = "1" if continuous is None else "1 or less"
        raise ValueError(f"the probabilities of {name} must add up to {wanted}, not {float(total):.10g}")
    passed = [fmpq(0), *accumulate(rational(masses[x] / (total if is_whole else 1)) for x in places.tolist())]
    if is_whole or continuous is None:
        is_exact = total == 1 and all(mass.denominator <= 10**12 for mass in masses.values())
        return CdfWithJumps(places, list(pairwise(passed)), None, is_exact)

    rest, steps = 1 - passed[-1], np.array([nearest_float(mass) for mass in passed])
    smooth = [rest * fmpq(*u.as_integer_ratio()) for u in continuous.at(places).tolist()]
    gaps = [(low + u, high + u) for (low, high), u in zip(pairwise(passed), smooth, strict=True)]
    return CdfWithJumps(
        places,
        gaps,
        lambda x: steps[np.searchsorted(places, x, "right")] + nearest_float(rest) * continuous.at(x),
    )


def at_places(jumps: Iterable[Number], hypothesis: Hypothesis) -> CdfWithJumps:
    """For a function that itself jumps at these places."""
    places = np.unique(sorted_observations("jumps", jumps, 1, MOST_JUMPS))
    before = places - np.maximum(np.abs(places) * 4e-16, 1e-300)
    levels = hypothesis.at(np.column_stack((before, places)).ravel()).reshape(-1, 2)
    for place in places[levels[:, 1] - levels[:, 0] < 1e-12][:1]:
        raise ValueError(
            f"cdf does not jump at {format_float(place)}; to add a mass to a continuous law, "
            f"give its probability, as in jumps={{{format_float(place)}: 0.1}}"
        )
    gaps = [(fmpq(*low.as_integer_ratio()), fmpq(*high.as_integer_ratio())) for low, high in levels.tolist()]
    return CdfWithJumps(places, gaps, hypothesis.at)


def from_discrete(hypothesis: Hypothesis, n: int) -> CdfWithJumps:
    """For a discrete distribution of SciPy. The farthest jumps of a very long tail are smoothed over."""
    frozen: Any = hypothesis.owner
    family, lowest = getattr(frozen, "dist", frozen), float(frozen.support()[0])
    if hasattr(family, "xk"):  # made from a table
        table = zip((family.xk + (lowest - family.xk[0])).tolist(), family.pk.tolist(), strict=True)
        return from_table("cdf", dict(table), None)
    middle = hypothesis.quantile(0.5)
    if middle is None:
        raise ValueError("cdf is a discrete distribution whose parameters are not all given, or not valid")
    for reach in (100, 1000, 10_000, 40_000, MOST_JUMPS):
        start = max(lowest, middle - reach // 2)
        places = start + np.arange(min(reach, float(frozen.support()[1]) - start + 1))
        below, above = _tails(frozen, np.append(start - 1, places))
        is_whole = max(below[0], above[-1]) < _FARTHEST_TAIL
        # Smoothing moves a bound by less than a jump, and so a probability by less than n times that.
        next_jumps, unlisted = (
            frozen.pmf(np.array([places[0] - 1, places[-1] + 1])),
            np.array([below[0], above[-1]]),
        )
        tails_fall = unlisted <= _LONGEST_TAIL * reach * next_jumps  # else a second mode lies further out
        largest_jump = np.where(tails_fall, next_jumps, unlisted).max()
        if is_whole or (reach >= 10_000 and n * largest_jump < _SMOOTHING_ERROR):
            break
    else:
        raise ValueError(
            f"cdf spreads over more than {MOST_JUMPS:,} values, which is the limit; "
            "pool its far values into one and give a table, or test against a continuous distribution"
        )
    tails = zip(below.tolist(), above.tolist(), strict=True)
    levels = accumulate(
        (fmpq(*u.as_integer_ratio()) if u < 0.5 else 1 - fmpq(*v.as_integer_ratio()) for u, v in tails), max
    )
    gaps = list(pairwise(levels))
    kept = (below[1:] >= _FARTHEST_TAIL) & (above[:-1] >= _FARTHEST_TAIL)
    gaps = [gap for gap, is_kept in zip(gaps, kept, strict=True) if is_kept]
    if is_whole:
        gaps[0] = (fmpq(0), gaps[0][1])
        gaps[-1] = (gaps[-1][0], fmpq(1))
        return CdfWithJumps(places[kept], gaps, None)
    return CdfWithJumps(places[kept], gaps, hypothesis.at)


def _tails(frozen: Any, places: Floats) -> tuple[Floats, Floats]:
    """F and 1 − F at consecutive values."""
    from scipy import stats

    above = getattr(frozen, "sf", None) or frozen.ccdf
    if getattr(type(getattr(frozen, "dist", None)), "_cdf", None) is not getattr(stats.rv_discrete, "_cdf"):  # noqa: B009
        return frozen.cdf(places), above(places)
    # SciPy would add up the masses anew for each value.
    masses = frozen.pmf(places[1:]).astype(np.longdouble)
    below = frozen.cdf(places[0]) + np.append(0, np.cumsum(masses))
    rest = above(places[-1]) if frozen.pmf(places[-1] + 1) > _FARTHEST_TAIL else 0
    return below.astype(float), (rest + np.append(np.cumsum(masses[::-1])[::-1], 0)).astype(float)


def _simplest(number: Fraction, noise: float) -> Fraction:
    """The float of 1/6 stands for 1/6."""
    simple = number.limit_denominator(_SIMPLE_DENOMINATOR)
    return simple if abs(simple - number) <= noise * min(number, 1 - number) + math.ulp(number) else number


def _without_noise(n: int, levels: set[fmpq]) -> dict[fmpq, fmpq]:
    """T's atoms are ±(i/n − level), so two are equal if the levels lie equally far from a multiple of 1/n."""
    distances: list[tuple[float, fmpq]] = []
    same = {}
    for level in sorted(levels, key=lambda level: min(level, 1 - level)):
        noise = _NOISE * nearest_float(min(level, 1 - level))
        meant = level
        if noise > _NOISE / _SIMPLE_DENOMINATOR:
            meant = rational(_simplest(Fraction(int(level.p), int(level.q)), _NOISE / 10))
        multiple = fmpq((n * meant + fmpq(1, 2)).floor(), n)
        distance = abs(meant - multiple)
        rough = nearest_float(distance)
        place = bisect(distances, rough, key=lambda known: known[0])
        twins = (known for _, known in distances[max(place - 1, 0) : place + 1])
        twin = next((known for known in twins if abs(nearest_float(known - distance)) <= noise), None)
        if twin is None or meant.q <= _SIMPLE_DENOMINATOR:
            insort(distances, (rough, distance), key=lambda known: known[0])
            same[level] = meant
        else:
            same[level] = multiple + twin if meant > multiple else multiple - twin
    return same


def cdf_with_jumps(
    cdf: Any, hypothesis: Hypothesis | None, jumps: Jumps | None, n: int
) -> CdfWithJumps | None:
    """None for a continuous hypothesis. `hypothesis` is None if `cdf` is a table."""
    if hypothesis is None or hypothesis.is_discrete:
        if jumps is not None:
            raise ValueError("jumps are added to a continuous law, but cdf is discrete already")
        found = from_table("the table", cdf, None) if hypothesis is None else from_discrete(hypothesis, n)
    elif jumps is None:
        return None
    elif isinstance(jumps, Mapping):
        found = from_table("the jumps", jumps, hypothesis)
    elif isinstance(jumps, Iterable) and not isinstance(jumps, str):
        found = at_places(jumps, hypothesis)
    else:
        raise ValueError(
            f"jumps must map values to probabilities, as {{0: 0.3}} does, not {format_quoted(jumps)}"
        )
    return found.for_sample_of(n)
