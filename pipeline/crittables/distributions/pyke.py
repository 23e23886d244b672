"""Pyke's statistic, max(i/(n + 1) − U(i)), which is also the cumulated-periodogram statistic."""

import math
from fractions import Fraction
from typing import TYPE_CHECKING

from flint import fmpq

from crittables._arguments import Number
from crittables.crossing.band import Band
from crittables.crossing.fences import END, START, first_past, line_fence
from crittables.distributions.base import OneSample
from crittables.distributions.parameters import SIDE, SIDE_WORDS, N, bracketed_difference

if TYPE_CHECKING:
    from crittables.limits import LimitLaw


class Pyke(OneSample):
    """The largest deviation of U(i) from its mean i/(n + 1)."""

    family = "pyke"
    title = "Pyke's statistic"
    _parameters = (SIDE, N)
    _source = "Steck 1971, C in 4.4"

    def __init__(self, n: Number, side: str = "two-sided") -> None:
        self.n: int = N(n)
        self.side: str = SIDE(side)

    def _band(self, key: fmpq, strict: bool) -> Band:
        p, q, n = int(key.p), int(key.q), self.n
        line = q, -p * (n + 1), q * (n + 1)
        fence = line_fence(*line, max(first_past(*line, START, False), 1), n, END)
        return Band(n, None if self.side == "less" else fence, None if self.side == "greater" else fence)

    @property
    def _effective_size(self) -> float:
        return self.n + 1

    def limit(self) -> "LimitLaw":
        from crittables.limits import bridge_law

        return bridge_law("one", self.side, Fraction(0), Fraction(1), math.sqrt(self.n))

    @property
    def description(self) -> str:
        return f"Pyke's statistic, {SIDE_WORDS[self.side]}"

    @property
    def _formula(self) -> str:
        return r"\max_{1 \le i \le n} " + bracketed_difference(self.side, r"\frac{i}{n + 1}", "U_{(i)}")
