"""Distribution functions with jumps: a discrete one, a table, or a continuous one with given jumps."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import Any, TypeAlias

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from crittables.common.arguments import Number, proportion
from crittables.common.arrays import Floats
from crittables.common.formatting import format_float, format_quoted
from crittables.crossing.probability import nearest_float, rational
from crittables.distributions.with_jumps import Gap, Levels, WithJumpsLaw
from crittables.inference.hypotheses.discrete import IntegerLaw, without_shift
from crittables.inference.hypotheses.function import Function
from crittables.inference.hypotheses.levels import NOISE, MeantLevels, simplest
from crittables.inference.places import Place, Proof, locate
from crittables.samples.designs import Design
from crittables.samples.sequences import as_float, sorted_observations

Jumps: TypeAlias = Mapping[Number, Number] | Iterable[Number]

MOST_JUMPS = 200_000


@dataclass(frozen=True)
class CdfWithJumps:
    """F jumps at the `places`, from one end of each gap to the other. Elsewhere it is `between`."""

    places: Floats
    gaps: Sequence[Gap]
    between: Callable[[Floats], Floats] | None  # None if F is flat there
    is_exact: bool = False  # else the gaps come from floats
    noise_of_places: float = 0.0  # an observation so near a place is at it, as 2.3 is at 2 + 0.3
    unlisted: IntegerLaw | None = None  # has the gaps at other places

    def for_sample_of(self, n: int) -> "CdfWithJumps":
        """The same, where atoms of T that differ only by the floats' noise have become one."""
        if self.is_exact:
            return self
        meant = MeantLevels(n)
        levels = sorted({end for gap in self.gaps for end in gap}, key=lambda level: min(level, 1 - level))
        same = {level: meant(level) for level in levels}
        ends = list(accumulate((same[end] for gap in self.gaps for end in gap), max))
        return replace(self, gaps=list(zip(ends[::2], ends[1::2], strict=True)), is_exact=True)

    def jumps_at(self, x: Floats) -> NDArray[np.bool_]:
        noise = self.noise_of_places
        return np.searchsorted(self.places, x - noise) < np.searchsorted(self.places, x + noise, "right")

    def exact_level(self, x: float) -> fmpq:
        """F(x)"""
        level = float(self.cdf(np.array([x]))[0])
        passed = self.gaps[: int(np.searchsorted(self.places, x + self.noise_of_places, "right"))]
        return (
            passed[-1][1]
            if passed and nearest_float(passed[-1][1]) == level
            else fmpq(*level.as_integer_ratio())
        )

    def levels(self, x: Floats) -> Levels:
        ends = np.array([[0.0, 0.0], *([nearest_float(end) for end in gap] for gap in self.gaps), [1.0, 1.0]])
        passed = np.searchsorted(self.places, x + self.noise_of_places, "right")
        at, is_jump = ends[passed, 1], self.jumps_at(x)
        if self.between is not None:
            following = ends[passed + 1, 0]
            inner = np.clip(self.between(x), at, following)
            for flat in (at, following):  # a flat stretch keeps the exact level of its jump
                inner = np.where(np.isclose(inner, flat, rtol=NOISE, atol=0), flat, inner)
            at = np.where(is_jump, at, inner)
        return Levels(np.where(is_jump, ends[passed, 0], at), at)

    def cdf(self, x: Floats) -> Floats:
        return self.levels(x).at

    def proof(
        self, design: Design, seen: fmpq, side: str, family: type[WithJumpsLaw] = WithJumpsLaw
    ) -> Proof:
        """For a complete sample, or one stopped at a time where F has reached the level `seen`."""
        x, stop, levels = design.failures, design.stop, self.levels(design.failures)
        if stop is not None:
            levels = Levels(np.append(levels.before, nearest_float(seen)), np.append(levels.at, np.nan))
        law = family(design.n, side, self.gaps, self.unlisted, seen)
        supremum = law.supremum(levels)
        if supremum.index is None:
            place = Place(None, "nowhere: the sample never lies on that side")
        else:
            place = (
                Place(stop, f"at the stop, {stop:.8g}") if supremum.index == len(x) else locate(supremum, x)
            )
        return Proof(supremum.value, law, place)


def from_table(name: str, table: Mapping[Number, Number], continuous: Function | None) -> CdfWithJumps:
    """The masses of the table. What they leave of 1 follows the continuous law."""
    masses: dict[float, Fraction] = {}
    for value, mass in table.items():
        place, share = (
            as_float(f"each value of {name}", value),
            proportion(f"each probability of {name}", mass),
        )
        masses[place] = masses.get(place, 0) + (simplest(share, 1e-15) if isinstance(mass, float) else share)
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


def at_places(jumps: Iterable[Number], function: Function) -> CdfWithJumps:
    """For a function that itself jumps at these places."""
    places = np.unique(sorted_observations("jumps", jumps, 1, MOST_JUMPS))
    before = places - np.maximum(np.abs(places) * 4e-16, 1e-300)
    levels = function.at(np.column_stack((before, places)).ravel()).reshape(-1, 2)
    for place in places[levels[:, 1] - levels[:, 0] < 1e-12][:1]:
        raise ValueError(
            f"cdf does not jump at {format_float(place)}; to add a mass to a continuous one, "
            f"give its probability, as in jumps={{{format_float(place)}: 0.1}}"
        )
    gaps = [(fmpq(*low.as_integer_ratio()), fmpq(*high.as_integer_ratio())) for low, high in levels.tolist()]
    return CdfWithJumps(places, gaps, function.at)


def from_discrete(function: Function, n: int, points: Floats) -> CdfWithJumps:
    """For a discrete distribution of SciPy. Only the jumps at or before the points are listed."""
    frozen: Any = function.owner
    family, (unshifted, shift) = getattr(frozen, "dist", frozen), without_shift(frozen)
    noise = 4 * math.ulp(np.abs(points).max(initial=abs(shift))) if shift % 1 else 0.0
    if hasattr(family, "xk"):  # made from a table
        table = dict(zip((family.xk + shift).tolist(), family.pk.tolist(), strict=True))
        return replace(from_table("cdf", table, None), noise_of_places=noise)
    law = IntegerLaw(unshifted, n)
    values, gaps = law.jumps_up_to(np.floor(points - shift + noise))
    return CdfWithJumps(values + shift, gaps, None, is_exact=True, noise_of_places=noise, unlisted=law)


def cdf_with_jumps(
    cdf: Any, function: Function | None, jumps: Jumps | None, n: int, points: Floats
) -> CdfWithJumps:
    """For use at the points. `function` is None if `cdf` is a table."""
    if function is None or function.is_discrete:
        if jumps is not None:
            raise ValueError("jumps are added to a continuous distribution, but cdf is discrete already")
        found = from_table("the table", cdf, None) if function is None else from_discrete(function, n, points)
    elif isinstance(jumps, Mapping):
        found = from_table("the jumps", jumps, function)
    elif isinstance(jumps, Iterable) and not isinstance(jumps, str):
        found = at_places(jumps, function)
    else:
        raise ValueError(
            f"jumps must map values to probabilities, as {{0: 0.3}} does, not {format_quoted(jumps)}"
        )
    return found.for_sample_of(n)
