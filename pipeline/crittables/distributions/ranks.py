"""What the families share that give each observation in a range of ranks a score on either side."""

from abc import abstractmethod
from fractions import Fraction
from typing import Any, NoReturn

import numpy as np
from flint import fmpq

from crittables.common.arguments import Number
from crittables.common.arrays import Floats
from crittables.crossing.band import Band
from crittables.crossing.fences import BLOCKED, Fence
from crittables.distributions.law import Neighbours, Span
from crittables.distributions.one_sample import BandLaw
from crittables.distributions.parameters import (
    SIDE,
    A,
    B,
    R,
    admits_range,
    count,
    coupled_in_range,
    rank_range,
    ranks_within,
)
from crittables.distributions.suprema import SIGNS, Supremum, of_nothing

N = count("n", "The sample size, censored observations included.", 100_000)
ZERO = fmpq(0)


class RankLaw(BandLaw):
    """T is the largest score, and no score is negative. The side `less` is `greater` of the mirror image."""

    parameter_kinds = (SIDE, N, A, B, R)
    scale = ""
    coupled, admits = staticmethod(coupled_in_range), staticmethod(admits_range)

    def __init__(self, n: Number, side: str, a: Number, b: Number, r: Number | None = None) -> None:
        self.n: int = N(n)
        self.side: str = SIDE(side)
        self.a, self.b = rank_range(self.n, a, b, r)
        self.ranks = ranks_within(self.n, self.a, self.b)
        self._mirrored_ranks = range(self.n + 2 - self.ranks.stop, self.n + 2 - self.ranks.start)
        self.can_be_infinite = not self.ranks and self.side != "two-sided"

    @abstractmethod
    def fence(self, ranks: range, c: fmpq) -> Fence | None:
        """The event that no score of the side `greater` exceeds c ≥ 0."""

    @abstractmethod
    def scores(self, ranks: Any, u: Floats, rest: Floats) -> Floats:
        """Of the side `greater`, for observations u with these ranks; rest = 1 − u."""

    def exact_score(self, rank: int, u: Fraction, score: float) -> float:
        """The score of one observation to a float's precision, if `scores` is only fit to choose it."""
        return score

    def band(self, threshold: fmpq, strict: bool) -> Band:
        below_zero = threshold < 0 or (strict and threshold == 0)
        if not self.ranks:
            return Band(self.n, BLOCKED if below_zero and self.side == "two-sided" else None, None)
        if below_zero:
            return Band(self.n, BLOCKED, None)
        lower = None if self.side == "less" else self.fence(self.ranks, threshold)
        if self.side == "greater":
            return Band(self.n, lower, None)
        symmetric = lower is not None and self._mirrored_ranks == self.ranks
        return Band(self.n, lower, lower if symmetric else self.fence(self._mirrored_ranks, threshold))

    def band_at_infinity(self, positive: bool) -> Band | None:
        return Band(self.n, None, None) if self.can_be_infinite else None

    def atoms_around(self, threshold: fmpq, strict: bool) -> Neighbours:
        return (ZERO, None) if threshold > 0 or (threshold == 0 and not strict) else (None, ZERO)

    def supremum(self, sample: Floats) -> Supremum:
        if not self.ranks:
            return of_nothing(self.side)
        ranks, found = np.array(self.ranks), []
        u = sample[ranks - 1]
        for sign in SIGNS[self.side]:
            own_ranks, own, rest = (ranks, u, 1 - u) if sign > 0 else (self.n + 1 - ranks, 1 - u, u)
            with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
                scores = self.scores(own_ranks, own, rest)
            best = int(scores.argmax())
            level = Fraction(repr(float(u[best])))
            score = self.exact_score(
                int(own_ranks[best]), level if sign > 0 else 1 - level, float(scores[best])
            )
            found.append(Supremum(score if score > 0 else Fraction(0), 1, int(ranks[best]) - 1, level))
        return max(found, key=lambda each: each.value)

    def limit(self) -> NoReturn:
        raise ValueError(
            f"no limiting distribution is of use for {self.family}: the statistic grows like log log n, "
            "and nears its extreme-value limit too slowly for any real sample"
        )

    @property
    def span(self) -> Span:
        return Span("ranks", self.a, self.b)

    @property
    def effective_size(self) -> float:
        return self.n
