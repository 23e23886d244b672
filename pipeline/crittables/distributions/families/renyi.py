"""Rényi-type statistics: the supremum of (Fn − F) / weight, of its negative, or of both, over a range.

`over` says what the range [a, b] restricts: F, Fn, the ranks i/n of the observations, or the
observations themselves ("points"). A zero weight makes the quotient infinite, or is skipped
if the deviation is zero too. An empty range gives −∞ on one side and 0 on two.
"""

import math
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from flint import fmpq

from crittables.common import arguments
from crittables.common.arguments import Number
from crittables.common.arrays import Floats
from crittables.crossing.band import Band
from crittables.crossing.probability import rational
from crittables.distributions.deviation import Deviation
from crittables.distributions.distribution import Distribution
from crittables.distributions.law import KOLMOGOROV_SMIRNOV_NAMES, Neighbours, Span
from crittables.distributions.one_sample import BandLaw
from crittables.distributions.parameters import (
    SIDE,
    SIDE_WORDS,
    A,
    B,
    N,
    Parameter,
    R,
    admits_range,
    coupled_in_range,
    one_of,
    rank_range,
)
from crittables.distributions.suprema import Supremum, weighted_supremum

if TYPE_CHECKING:
    from crittables.distributions.weights.deviation import FormulaDeviation
    from crittables.limits import LimitLaw

_WEIGHTS = ("one", "F", "1-F", "Fn", "1-Fn", "sd")
_RANGES = {
    "F": "over a range of F",
    "Fn": "over a range of Fn",
    "ranks": "over a range of ranks",
    "points": "at the observations in a range of F",
}


def _weight(name: str, value: object) -> str:
    try:
        return arguments.choice(name, value, _WEIGHTS)
    except ValueError:
        if not isinstance(value, str) or not value.strip():
            raise
    from crittables.distributions.weights.formula import spelling_of

    return spelling_of(value)


WEIGHT = Parameter(
    "weight",
    "string",
    "What Fn − F is divided by: one, F, 1-F, Fn, 1-Fn, sd, which is √(F(1 − F)), or a formula in F and n.",
    _weight,
    "one",
    _WEIGHTS,
    is_open=True,
)
OVER = one_of(
    "over",
    "What a and b refer to. Use F for a test stopped at a fixed time, and ranks for one stopped at a failure "
    "count. Fn and points are the variants of Birnbaum and Lientz 1969.",
    tuple(_RANGES),
    "F",
)
# The values of the deviation on the lowest and highest levels, where it can be constant.
_CONSTANTS = (fmpq(-1), fmpq(0), fmpq(1))


class RenyiLaw(BandLaw):
    family = "renyi"
    title = "Kolmogorov–Smirnov and Rényi statistics"
    also_called = KOLMOGOROV_SMIRNOV_NAMES
    largest_value = 1
    parameter_kinds = (WEIGHT, SIDE, OVER, N, A, B, R)
    coupled, admits = staticmethod(coupled_in_range), staticmethod(admits_range)

    def __init__(
        self, n: Number, weight: str, side: str, over: str, a: Number, b: Number, r: Number | None = None
    ) -> None:
        self.n: int = N(n)
        self.weight: str = WEIGHT(weight)
        self.side: str = SIDE(side)
        self.over: str = OVER(over)
        if r is not None and self.over != "ranks":
            raise ValueError("r counts ranks, so it needs over='ranks' (on the command line, --over ranks)")
        by_rank = self.over in ("Fn", "ranks")
        self.a, self.b = rank_range(self.n, a, b, r) if by_rank else arguments.interval(a, b)
        if self.over == "points" and (self.side != "greater" or self.weight not in ("one", "F", "1-F")):
            raise ValueError(
                "over='points' needs side='greater' and the weight 'one', 'F' or '1-F', "
                f"not side={self.side!r} with weight={self.weight!r}"
            )
        self.squared = self.weight == "sd"
        self._opens = rational(self.a) if self.over == "points" and self.a else None
        self.is_a_formula = self.weight not in _WEIGHTS
        self._irrationals: dict[Fraction, Fraction] = {}
        self._greater, self._less = self._deviations()
        empty = not self._greater and not self._less
        self.can_be_infinite = empty or self.over == "points" or self.weight in ("Fn", "1-Fn")
        if self.is_a_formula:
            self.can_be_infinite = any(
                side and side.fence_at_infinity(True) for side in (self._greater, self._less)
            )

    def _deviation_of_the_formula(self) -> "FormulaDeviation":
        from crittables.distributions.weights.deviation import FormulaDeviation, check_formula

        if self.over != "F":
            raise ValueError(f"a formula as the weight needs a range of F (over='F'), not over={self.over!r}")
        check_formula(self.weight, self.n, self.a, self.b)
        return FormulaDeviation(self.weight, self.n, self.a, self.b, self._irrationals)

    def _deviations(self) -> tuple[Any, Any]:
        """Of the two sides, or None for one that is not measured."""
        n, weight, a, b = self.n, self.weight, self.a.as_integer_ratio(), self.b.as_integer_ratio()
        greater: Any
        less: Any
        if self.is_a_formula:
            greater = less = self._deviation_of_the_formula()
        elif self.over in ("F", "points"):
            greater = less = Deviation(n, weight, int(self.over == "points"), n, a, b)
        else:
            ranks = self.over == "ranks"  # there `less` is measured just before an observation
            lowest, highest = max(-(-n * a[0] // a[1]), ranks), n * b[0] // b[1]
            if lowest > highest:
                always_zero = Deviation(n, "one", 0, 0)
                return (always_zero, None) if self.side == "two-sided" else (None, None)
            greater = Deviation(n, weight, lowest, highest)
            less = Deviation(n, weight, lowest - ranks, highest - ranks)
        if self.side == "greater":
            return greater, None
        less = less.mirrored()
        if self.side == "less":
            return None, less
        return greater, greater if less.same_as(greater) else less

    def band(self, threshold: fmpq, strict: bool) -> Band:
        p, q, greater, less = int(threshold.p), int(threshold.q), self._greater, self._less
        lower = greater.fence(p, q, strict) if greater else None
        upper = None
        if less:
            upper = lower if less is greater else less.fence(p, q, strict)
        return Band(self.n, lower, upper, opens=self._opens)

    def band_at_infinity(self, positive: bool) -> Band:
        lower, upper = (
            side.fence_at_infinity(positive) if side else None for side in (self._greater, self._less)
        )
        return Band(self.n, lower, upper, opens=self._opens)

    def atoms_around(self, threshold: fmpq, strict: bool) -> Neighbours:
        p, q = int(threshold.p), int(threshold.q)
        passed = sum(excess > 0 if strict else excess >= 0 for excess in (p + q, p, p - q))
        before, after = _CONSTANTS[passed - 1] if passed else None, _CONSTANTS[passed] if passed < 3 else None
        for side in (self._greater, self._less):
            below, above = side.atoms_around(p, q, strict) if side else (None, None)
            if below is not None and (before is None or below > before):
                before = below
            if above is not None and (after is None or above < after):
                after = above
        return before, after

    def supremum(self, sample: Floats) -> Supremum:
        if not self.is_a_formula:
            return weighted_supremum(
                sample, Fraction(self.n), self.weight, self.side, self.over, self.a, self.b
            )
        found: list[Supremum] = [self._greater.supremum(sample, 0)] if self._greater else []
        if self._less:
            mirrored = self._less.supremum(1 - sample[::-1], self.n - len(sample))
            index = None if mirrored.index is None else len(sample) - 1 - mirrored.index
            found.append(
                replace(
                    mirrored,
                    sign=-1,
                    index=index,
                    level=None if mirrored.level is None else 1 - mirrored.level,
                )
            )
        return max(found, key=lambda each: each.value)

    def fraction_of(self, threshold: fmpq) -> Fraction | None:
        number = super().fraction_of(threshold)
        return None if number in self._irrationals else number

    @property
    def span(self) -> Span:
        return Span(self.over, self.a, self.b)

    @property
    def effective_size(self) -> float:
        return self.n

    def guess(self, alpha: float) -> float:
        if self.is_a_formula:
            from crittables.distributions.weights.deviation import weights_at

            u = np.linspace(0.5 / self.n, 1 - 0.5 / self.n, 50).clip(float(self.a), float(self.b))
            spread = 2.1 * float(np.max(np.sqrt(u * (1 - u)) / weights_at(self.weight, self.n, u)))
            return (spread if 1e-200 < spread < 1e200 else 1.0) * super().guess(alpha)
        start = max(float(1 - self.b if self.weight.startswith("1-") else self.a), 1 / self.n)
        spread = {"one": 1.0, "sd": 2.3}.get(self.weight) or 2 * math.sqrt(max(1 / start - 1, 0.1))
        return spread * super().guess(alpha)

    def limit(self) -> "LimitLaw":
        from crittables.limits import bridge_law

        if self.is_a_formula:
            raise ValueError("no limiting distribution is available for a formula as the weight")
        return bridge_law(self.weight.replace("Fn", "F"), self.side, self.a, self.b, math.sqrt(self.n))

    @property
    def is_plain(self) -> bool:
        return self.weight == "one" and self.over == "F" and self.a == 0 and self.b == 1

    @property
    def description(self) -> str:
        if self.is_plain:
            return f"Kolmogorov–Smirnov statistic, {SIDE_WORDS[self.side]}"
        weight = self.weight if self.is_a_formula else self.weight.replace("-", " − ")
        name = "Kolmogorov–Smirnov statistic" if weight == "one" else f"Rényi statistic with weight {weight}"
        return f"{name}, {SIDE_WORDS[self.side]}, {_RANGES[self.over]}"


class Renyi(Distribution, law=RenyiLaw):
    """The exact distribution of a Kolmogorov–Smirnov statistic with a weight, or on a part of the range.

    The statistic is the largest value of (Fn − F)/weight within the range, where Fn is the empirical
    distribution function and F a continuous one that was fixed in advance. Use it for a censored sample, or
    to stress a tail. It is not scaled by √n.

    Parameters
    ----------
    n : int
        The sample size, from 1 to 1,000,000. In a life test it counts the survivors too.
    weight : {"one", "F", "1-F", "Fn", "1-Fn", "sd"} or str, optional
        What Fn − F is divided by. "F" stresses the lower tail, "1-F" the upper, and "sd", which is √(F(1 −
        F)), both. It may also be a formula with numbers, F, n, ``+ - * / ^``, parentheses, sqrt, log, exp,
        min and max, such as ``"(F*(1-F))^0.25"``, that is positive within the range.
    side : {"two-sided", "greater", "less"}, optional
        Whether the statistic measures |Fn − F|, Fn − F, or F − Fn. The side "greater" detects values that are
        smaller than supposed, such as early failures.
    over : {"F", "Fn", "ranks", "points"}, optional
        What the range restricts. Use "F" for a test stopped at a fixed time, and "ranks" for one stopped at a
        failure count. "points" looks only at the observations within a range of F.
    a, b : float, optional
        The ends of the range, both included, with 0 ≤ a < b ≤ 1.
    r : int, optional
        The failure at which a life test stopped. It stands for b = r/n. It needs ``over="ranks"``.

    Raises
    ------
    ValueError
        If a parameter is out of range. ``over="points"`` needs the side "greater" and the weight "one", "F"
        or "1-F". A formula needs ``over="F"``.

    References
    ----------
    Rényi 1953; Birnbaum and Lientz 1969; Steck 1971.

    Examples
    --------
    Twenty units were on test, which stopped at the tenth failure.

    >>> import crittables as ct
    >>> ct.Renyi(20, over="ranks", r=10).critical_value(0.05).value
    Decimal('0.27069488')
    """

    def __init__(
        self,
        n: Number,
        weight: str = "one",
        side: str = "two-sided",
        over: str = "F",
        a: Number = 0,
        b: Number = 1,
        *,
        r: Number | None = None,
    ) -> None:
        super().__init__(RenyiLaw(n, weight, side, over, a, b, r))


class KolmogorovSmirnov(Renyi):
    """The exact distribution of the Kolmogorov–Smirnov statistic for one complete sample.

    The statistic is the largest distance between the sample's empirical distribution function Fn and a
    continuous distribution function F that was fixed in advance. It is not scaled by √n.

    Parameters
    ----------
    n : int
        The sample size, from 1 to 1,000,000.
    side : {"two-sided", "greater", "less"}, optional
        Whether the statistic is the largest of |Fn − F|, of Fn − F, or of F − Fn.

    See Also
    --------
    Renyi : The same statistic for a censored sample, or with a weight.
    LillieforsNormal : For a normal distribution whose parameters were estimated from the sample.

    References
    ----------
    Kolmogorov 1933; Smirnov 1939.

    Examples
    --------
    >>> import crittables as ct
    >>> ct.KolmogorovSmirnov(10).critical_value(0.05).value
    Decimal('0.40924609')
    """

    def __init__(self, n: Number, side: str = "two-sided") -> None:
        super().__init__(n, side=side)

    @property
    def parameters(self) -> dict[str, Any]:
        """The side and the sample size, as a dict.

        Examples
        --------
        >>> import crittables as ct
        >>> ct.KolmogorovSmirnov(10).parameters
        {'side': 'two-sided', 'n': 10}
        """
        return {"side": self.side, "n": self.n}
