"""Lilliefors's test of the exponential law: Kolmogorov–Smirnov's statistic with the mean estimated.

Of n units the first r failures are seen. The mean is the total time on test over r, and the statistic runs
over the ranks 1..r. It is independent of that total, so its law is that of a band given the total.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
from flint import fmpq

from crittables.common import arguments
from crittables.common.arguments import Number
from crittables.common.arrays import Floats
from crittables.crossing.probability import ALWAYS, NEVER, Probability
from crittables.crossing.total_time.bounds import FailureBounds
from crittables.crossing.total_time.inversion import unproved_outside
from crittables.crossing.total_time.probability import MOST_EXPANDED, TotalTimeProbability
from crittables.distributions.alternatives import Alternative
from crittables.distributions.distribution import Distribution
from crittables.distributions.law import Event, Law
from crittables.distributions.parameters import SIDE, SIDE_WORDS, count
from crittables.distributions.regions import Limits, Region, Span, strip
from crittables.distributions.suprema import Supremum, weighted_supremum

if TYPE_CHECKING:
    from crittables.limits import LimitLaw

MOST_UNITS = 5000
_MOST_DIGITS, _LEAST_LEVEL = 15, fmpq(1, 10**9)
_FINEST_STEP = fmpq(1, 10**19)  # in probability, between neighbouring decimals, that the inversion can tell
_LEAST_POLISHED = 25  # with fewer failures, the proof needs hardly more nodes than the value does
N = count("n", "The sample size, censored observations included.", MOST_UNITS, least=2)
R = replace(count("r", "The failures that were seen; n unless given.", MOST_UNITS, least=2), optional=True)


class LillieforsExponentialLaw(Law):
    family = "lilliefors-exponential"
    title = "Lilliefors's test of the exponential law"
    tests_a_given_law = False
    parameter_kinds = (SIDE, N, R)
    trends: ClassVar[Mapping[str, int]] = {}  # r changes the estimate too
    symbols = (
        "Vᵢ is 1 − exp(−x/m) at the i-th failure x, where the mean m is estimated as the total time on "
        "test over the number of failures r, which is n in a complete sample"
    )
    source = "Lilliefors 1969; the exact law follows an idea of Durbin 1975"

    def __init__(self, n: Number, side: str, r: Number | None = None) -> None:
        self.n: int = N(n)
        self.side: str = SIDE(side)
        self.r = self.n if r is None else arguments.integer("r", r, 2, self.n)

    @staticmethod
    def coupled(names: Collection[str]) -> tuple[str, ...]:
        return ("n", "r") if "r" in names else ()

    @staticmethod
    def admits(values: Mapping[str, Any]) -> Any:
        return values["r"] <= values["n"]

    @property
    def parameters(self) -> dict[str, Any]:
        return super().parameters | {"r": self.r}

    def probability(self, event: Event, threshold: fmpq) -> Probability:
        if threshold <= 0:  # the estimate leaves some U(i) on either side of its step
            return ALWAYS if event.outside else NEVER
        bounds = self._bounds(threshold)
        if bounds is None:
            return NEVER if event.outside else ALWAYS
        return TotalTimeProbability(bounds, event.outside)

    def _bounds(self, c: fmpq) -> FailureBounds | None:
        """None if they bind nothing."""
        n, ranks, zero, one = self.n, range(1, self.r + 1), fmpq(0), fmpq(1)
        lower = [zero if self.side == "less" else max(fmpq(i, n) - c, zero) for i in ranks]
        upper = [one if self.side == "greater" else min(fmpq(i - 1, n) + c, one) for i in ranks]
        return None if lower[-1] == 0 and upper[0] == 1 else FailureBounds(n, lower, upper)

    def supremum(self, sample: Floats) -> Supremum:
        """For the values of the fitted distribution function."""
        end = Fraction(self.r, self.n)
        return weighted_supremum(sample, Fraction(self.n), "one", self.side, "ranks", Fraction(0), end)

    def check_question(self, alpha: fmpq, digits: int) -> None:
        if not _LEAST_LEVEL <= alpha <= 1 - _LEAST_LEVEL:
            raise ValueError("alpha must be from 1e-9 to 1 − 1e-9 for Lilliefors's test")
        tail = min(alpha, 1 - alpha)
        most = max(count for count in range(_MOST_DIGITS + 1) if tail >= _FINEST_STEP * 10**count)
        if digits > most and self.r > MOST_EXPANDED:
            raise ValueError(
                f"digits must be at most {most} at this level for Lilliefors's test with r > {MOST_EXPANDED}"
            )

    def tail_under(self, threshold: fmpq | None, alternative: Alternative) -> Probability:
        raise ValueError(
            "there is no exact power for Lilliefors's test: its bounds move with the estimated mean, so its "
            "event is no band. A constant hazard ratio leaves the law exponential, and the power at the level"
        )

    def limit(self) -> "LimitLaw":
        raise ValueError("there is no limit law here for Lilliefors's test: it has no known closed form")

    @property
    def span(self) -> Span:
        return Span("ranks", b=Fraction(self.r, self.n))

    def region(self, threshold: fmpq) -> Region:
        def refitted(uniform: Floats) -> Floats:
            lives = -np.log1p(-uniform)
            return np.asarray(-np.expm1(-lives / lives.mean()))

        rule = "if its staircase, against the fitted law, rises within the red region"
        return Region(strip(self.n, threshold, self.side), rule, refitted)

    def limits_on_fn(self, c: float, levels: Floats, sample: Floats) -> Limits:
        return levels - c, levels + c

    @property
    def effective_size(self) -> float:
        return self.n

    @property
    def float_digits(self) -> int:
        return 9

    def guess(self, alpha: float) -> float:
        """A rough fit to exact values."""
        sides, share = 2 if self.side == "two-sided" else 1, self.r / self.n
        scaled = 0.12 + 0.51 * math.sqrt(math.log(sides / max(alpha, 1e-9) + 1e-3))
        return scaled * math.sqrt(share * (1.55 - 0.55 * share) / (self.n * (1 + 0.4 / math.sqrt(self.r))))

    @classmethod
    def seconds(cls, values: Mapping[str, Any], digits: int) -> float:
        n, r = values["n"], values.get("r") or values["n"]
        seconds = 0.01 + 1e-3 * min(n, 1000) if r > 0.95 * n else 0.01 + 1e-4 * n * math.sqrt(r)
        return float(seconds * (15 if digits > 9 else 1))

    def polished(self, guess: float, alpha: float) -> float:
        """By the secant method on log P against log c."""
        if self.r < _LEAST_POLISHED or not 0 < guess < 1:
            return guess
        c, slope, step, last = guess, 2.7 * math.log(alpha), math.inf, math.nan
        for _ in range(8):
            bounds = self._bounds(fmpq(*c.as_integer_ratio()))
            tail = unproved_outside(bounds) if bounds else 0.0
            if not 1e-12 < tail < 1:
                return guess
            excess = math.log(tail / alpha)
            if (excess - last) / step < 0:
                slope = (excess - last) / step
            earlier_step, step, last = step, max(min(-excess / slope, 0.3), -0.3), excess
            c *= math.exp(step)
            if step == 0 or abs(step * earlier_step) < 1e-10:
                break
        return c

    @property
    def description(self) -> str:
        return (
            f"Lilliefors's statistic for an exponential law with an estimated mean, {SIDE_WORDS[self.side]}"
        )

    @property
    def formula(self) -> str:
        at, before = r"\frac{i}{n} - V_i", r"V_i - \frac{i - 1}{n}"
        terms = {"greater": rf"\left({at}\right)", "less": rf"\left({before}\right)"}
        return r"\max_{1 \le i \le r} " + terms.get(self.side, rf"\max\left({at}, {before}\right)")


class LillieforsExponential(Distribution, law=LillieforsExponentialLaw):
    """For n units of which r failed; all of them unless `r` is given.

    Probabilities have six digits or more. One below 1e-12 is given as 1e-12, which is an upper bound.
    """

    def __init__(self, n: Number, side: str = "two-sided", r: Number | None = None) -> None:
        super().__init__(LillieforsExponentialLaw(n, side, r))
