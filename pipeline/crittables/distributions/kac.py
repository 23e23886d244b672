"""Kac's statistic: as Kolmogorov–Smirnov's, with a Poisson sample size and Fn replaced by count / mean."""

import math
from fractions import Fraction
from typing import TYPE_CHECKING

from flint import fmpq

from crittables import _arguments
from crittables._arguments import Number
from crittables.crossing.band import Band
from crittables.crossing.fences import first_past, line_fence
from crittables.crossing.probability import rational
from crittables.distributions.base import OneSample
from crittables.distributions.parameters import (
    LARGEST_SAMPLE,
    SIDE,
    SIDE_WORDS,
    A,
    B,
    Parameter,
    signed_difference,
)
from crittables.distributions.solver import Neighbours

if TYPE_CHECKING:
    from crittables.limits import LimitLaw


def _mean(name: str, value: object) -> Fraction:
    mean = _arguments.exact(name, value)
    if not Fraction(1, 10**100) <= mean <= LARGEST_SAMPLE:
        raise ValueError(
            f"{name} must be a number from 1e-100 to {LARGEST_SAMPLE:,}, not {_arguments.shown(value)}"
        )
    return mean


MEAN = Parameter("mean", "number", "The mean λ of the Poisson sample size.", _mean)


class Kac(OneSample):
    """The supremum over a ≤ F(x) ≤ b of the deviation of (observations ≤ x) / mean from F(x)."""

    family = "kac"
    title = "Kac's statistic for a Poisson sample size"
    _parameters = (SIDE, MEAN, A, B)
    _coupled = ("a", "b")
    _source = "Allen and Beekman 1967, 1.1 and 2.1"

    def __init__(self, mean: Number, side: str = "two-sided", a: Number = 0, b: Number = 1) -> None:
        self.mean: Fraction = MEAN(mean)
        self.side: str = SIDE(side)
        self.a, self.b = _arguments.interval(a, b)
        self._mean = rational(self.mean)
        self._ends = self.a.as_integer_ratio(), self.b.as_integer_ratio()

    def _band(self, key: fmpq, strict: bool) -> Band:
        p, q, (a, b), (mean, per) = int(key.p), int(key.q), self._ends, self.mean.as_integer_ratio()
        step, scale = per * q, mean * q
        lower = upper = None
        top = max(mean * (q - p) // step, 0) + 2  # a count that no point of the range asks for
        if self.side != "less":  # U(i) ≥ i/λ − c; the count has no highest level
            line = step, -p * mean, scale
            first = first_past(*line, a, strict)
            lower = line_fence(*line, first, max(first, first_past(*line, b, True)), b)
        if self.side != "greater":  # U(k + 1) ≤ c + k/λ, mirrored to the rank top − k
            line = step, (q - p) * mean - top * step, scale
            first = first_past(*line, (b[1] - b[0], b[1]), strict)
            upper = line_fence(*line, first, top, (a[1] - a[0], a[1]))
        return Band(top, lower, upper, self._mean)

    def _atoms_around(self, key: fmpq, strict: bool) -> Neighbours:
        """k/λ − a on the side `greater`, and b − k/λ on the side `less`."""
        (a, b), befores = self._ends, []
        for offset in [-fmpq(*a)] * (self.side != "less") + [fmpq(*b)] * (self.side != "greater"):
            steps = (key - offset) * self._mean
            befores.append(offset + (steps.ceil() - 1 if strict else steps.floor()) / self._mean)
        return max(befores), min(befores) + 1 / self._mean

    @property
    def _effective_size(self) -> float:
        return float(self.mean)

    def _guess(self, alpha: float) -> float:
        return 1.7 * math.sqrt(self.b) * super()._guess(alpha)

    def limit(self) -> "LimitLaw":
        from crittables.limits import wiener_law

        return wiener_law(self.side, self.a, self.b, math.sqrt(self.mean))

    @property
    def description(self) -> str:
        return f"Kac's statistic, {SIDE_WORDS[self.side]}"

    @property
    def _formula(self) -> str:
        difference = signed_difference(self.side, r"\frac{N(x)}{\lambda}", "F(x)")
        return r"\sup_{a \le F(x) \le b} " + (
            difference if self.side == "two-sided" else rf"\left({difference}\right)"
        )
