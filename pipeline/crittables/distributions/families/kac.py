"""Kac's statistic: as Kolmogorov–Smirnov's, with a Poisson sample size and Fn replaced by count / mean."""

import math
from fractions import Fraction
from typing import TYPE_CHECKING

from flint import fmpq

from crittables.common import arguments
from crittables.common.arguments import Number
from crittables.common.arrays import Floats
from crittables.common.formatting import format_quoted
from crittables.crossing.band import Band
from crittables.crossing.fences import Ramp, line_fence
from crittables.crossing.probability import rational
from crittables.distributions.distribution import Distribution
from crittables.distributions.law import Neighbours, Span
from crittables.distributions.one_sample import BandLaw
from crittables.distributions.parameters import (
    LARGEST_SAMPLE,
    SIDE,
    SIDE_WORDS,
    A,
    B,
    Parameter,
    admits_range,
    coupled_in_range,
)
from crittables.distributions.suprema import SIGNS, Supremum, weighted_supremum

if TYPE_CHECKING:
    from crittables.limits import LimitLaw


def _mean(name: str, value: object) -> Fraction:
    mean = arguments.exact(name, value)
    if not Fraction(1, 10**100) <= mean <= LARGEST_SAMPLE:
        raise ValueError(
            f"{name} must be a number from 1e-100 to {LARGEST_SAMPLE:,}, not {format_quoted(value)}"
        )
    return mean


MEAN = Parameter("mean", "number", "The mean λ of the Poisson sample size.", _mean)


class KacLaw(BandLaw):
    family = "kac"
    scale = "√λ"
    title = "Kac's statistic for a Poisson sample size"
    tests_a_given_law = False
    parameter_kinds = (SIDE, MEAN, A, B)
    coupled, admits = staticmethod(coupled_in_range), staticmethod(admits_range)

    def __init__(self, mean: Number, side: str, a: Number, b: Number) -> None:
        self.mean: Fraction = MEAN(mean)
        self.side: str = SIDE(side)
        self.a, self.b = arguments.interval(a, b)
        self._mean = rational(self.mean)
        # In integers, with the range's mirror image.
        self._ratio = self.mean.as_integer_ratio()
        self._ends = self.a.as_integer_ratio(), self.b.as_integer_ratio()
        self._mirrored_ends = [(scale - end, scale) for end, scale in reversed(self._ends)]

    def band(self, threshold: fmpq, strict: bool) -> Band:
        p, q, (mean, per) = int(threshold.p), int(threshold.q), self._ratio
        step, scale = per * q, mean * q
        lower = upper = None
        top = max(mean * (q - p) // step, 0) + 2  # a count that no point of the range asks for
        if self.side != "less":  # U(i) ≥ i/λ − c; no level is the highest, so take one past the range
            (a, b), ramp = self._ends, Ramp(step, -p * mean, scale)
            first = ramp.first_past(a, or_at=strict)
            lower = line_fence(ramp, first, first + mean // per + 2, b)
        if self.side != "greater":  # U(k + 1) ≤ c + k/λ, mirrored to the rank top − k
            (a, b), ramp = self._mirrored_ends, Ramp(step, (q - p) * mean - top * step, scale)
            upper = line_fence(ramp, ramp.first_past(a, or_at=strict), top, b)
        return Band(top, lower, upper, mean=self._mean)

    def atoms_around(self, threshold: fmpq, strict: bool) -> Neighbours:
        """k/λ − a on the side `greater`, and b − k/λ on the side `less`."""
        (a, b), befores = self._ends, []
        for sign in SIGNS[self.side]:
            offset = -fmpq(*a) if sign > 0 else fmpq(*b)
            steps = (threshold - offset) * self._mean
            befores.append(offset + (steps.ceil() - 1 if strict else steps.floor()) / self._mean)
        return max(befores), min(befores) + 1 / self._mean

    def supremum(self, sample: Floats) -> Supremum:
        return weighted_supremum(sample, self.mean, "one", self.side, "F", self.a, self.b)

    @property
    def span(self) -> Span:
        return Span("F", self.a, self.b)

    @property
    def effective_size(self) -> float:
        return float(self.mean)

    @property
    def squared_scale(self) -> Fraction:
        return self.mean

    def guess(self, alpha: float) -> float:
        return 1.7 * math.sqrt(self.b) * super().guess(alpha)

    def limit(self) -> "LimitLaw":
        from crittables.limits import wiener_law

        return wiener_law(self.side, self.a, self.b, math.sqrt(self.mean))

    @property
    def description(self) -> str:
        return f"Kac's statistic, {SIDE_WORDS[self.side]}"


class Kac(Distribution, law=KacLaw):
    """The exact distribution of Kac's statistic, for a sample whose size is a Poisson count.

    The statistic is the largest difference between N(x)/mean and F(x), where N(x) counts the observations up
    to x. So it tests the number of observations and their distribution together.

    Parameters
    ----------
    mean : float
        The expected number of observations, up to 1,000,000. It need not be whole.
    side : {"two-sided", "greater", "less"}, optional
        Whether the count may be too high or too low, only too high, or only too low.
    a, b : float, optional
        The statistic looks at the x with a ≤ F(x) ≤ b.

    See Also
    --------
    kac_test : The test of a sample.

    References
    ----------
    Kac 1949; Allen and Beekman 1967.

    Examples
    --------
    >>> import crittables as ct
    >>> ct.Kac(20).critical_value(0.05).value
    Decimal('0.49404347')
    """

    def __init__(self, mean: Number, side: str = "two-sided", a: Number = 0, b: Number = 1) -> None:
        super().__init__(KacLaw(mean, side, a, b))
