"""What the two-sample families share: their events are corridors for the ordering of X's and Y's.

With i X's among the r smallest of N = m + n observations, Fm − Gn = (iN − rm) / (mn).
"""

from abc import abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any, Self

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from crittables import _arguments
from crittables._arguments import Number
from crittables.crossing.lattice import Corridor
from crittables.crossing.probability import ALWAYS, Probability, rational
from crittables.distributions.alternatives import FORMS, Alternative, Lehmann, exponent, lehmann_only
from crittables.distributions.base import Distribution
from crittables.distributions.parameters import SIDE, Parameter, count, one_of

Integers = NDArray[np.int64]

LARGEST_SAMPLES = 100_000
M = count("m", "The size of the first sample, the X's.", LARGEST_SAMPLES)
N = count("n", "The size of the second sample, the Y's.", LARGEST_SAMPLES)
SIDE_OF_TWO = replace(
    SIDE, description="The direction: Fm − Gn for greater, Gn − Fm for less, or either for two-sided."
)
NULL = (
    Parameter(
        "null_k", "number", "The k of a Lehmann null hypothesis.", exponent, Fraction(1), optional=True
    ),
    replace(one_of("null_form", "The form of a Lehmann null hypothesis.", FORMS, "max"), optional=True),
)


class TwoSample(Distribution):
    """`null` is a Lehmann hypothesis in place of F = G. `ties` lists how often each distinct pooled value
    occurs, in rising order; the law is then the one conditional on them.
    """

    _discrete = True

    def __init__(
        self, m: Number, n: Number, side: str, null: Lehmann | None, ties: Iterable[int] | None
    ) -> None:
        self.m: int = M(m)
        self.n: int = N(n)
        self.side: str = SIDE(side)
        self.null = lehmann_only("null", null)
        self._k = rational(self.null.k)
        self.ties = None if ties is None else self._read_ties(ties)
        # The pooled counts r at which the deviation is measured.
        self._ranks: Integers = np.cumsum(self.ties) if self.ties else np.arange(1, self.m + self.n + 1)

    def _read_ties(self, ties: Iterable[int]) -> tuple[int, ...] | None:
        total = self.m + self.n
        if not isinstance(ties, Iterable):
            raise ValueError(f"ties must be a list of counts, not {_arguments.shown(ties)}")
        runs = tuple(_arguments.integer("each of ties", run, 1, total) for run in ties)
        if sum(runs) != total:
            raise ValueError(f"ties must add up to m + n = {total}, not {sum(runs)}")
        if len(runs) < total and self._k != 1:
            raise ValueError("ties cannot be combined with a Lehmann null, which assumes continuous data")
        return runs if len(runs) < total else None

    @classmethod
    def _from_parameters(cls, values: Mapping[str, Any]) -> Self:
        rest = dict(values)
        null = Lehmann(rest.pop("null_k", 1), rest.pop("null_form", "max"))
        return cls(**rest, null=null)

    @property
    def parameters(self) -> dict[str, Any]:
        values = {p.name: getattr(self, p.name) for p in self._parameters if not p.optional}
        if self._k != 1:
            values |= {"null_k": self.null.k, "null_form": self.null.form}
        return values | ({"ties": self.ties} if self.ties else {})

    @abstractmethod
    def _allowance(self, p: int, q: int, strict: bool) -> int | Integers:
        """The largest iN − rm with T ≤ p/q (T < p/q if `strict`), for each of the ranks."""

    def _counts_allowed(self, key: fmpq, strict: bool) -> tuple[Integers, Integers]:
        """The least and greatest number of X's at each of the ranks, were both sides measured."""
        allowance, expected = self._allowance(int(key.p), int(key.q), strict), self._ranks * self.m
        return -((allowance - expected) // (self.m + self.n)), (allowance + expected) // (self.m + self.n)

    def _corridor(self, key: fmpq, strict: bool) -> Corridor:
        fewest, greatest = self._counts_allowed(key, strict)
        least, most = np.zeros(self.m + self.n + 1, np.int64), np.full(self.m + self.n + 1, self.m, np.int64)
        if self.side != "greater":
            least[self._ranks] = fewest
        if self.side != "less":
            most[self._ranks] = greatest
        return Corridor(self.m, self.n, least, most)

    def _probability(self, key: fmpq, strict: bool, outside: bool) -> Probability:
        return self._corridor(key, strict).probability(outside, self._k, self.null.form == "max")

    def _tail_under(self, key: fmpq, alternative: Alternative) -> Probability:
        truth = lehmann_only("alternative", alternative)
        if self.ties:
            raise ValueError("power is defined for continuous data, so not for a law conditional on ties")
        return self._corridor(key, False).probability(True, rational(truth.k), truth.form == "max")

    def _beyond_minus_infinity_under(self, alternative: Alternative) -> Probability:
        return ALWAYS

    @property
    def _effective_size(self) -> float:
        return self.m * self.n / (self.m + self.n)

    def _require_plain_null(self) -> None:
        if self._k != 1 or self.ties:
            raise ValueError("there is no limit law here for a Lehmann null or for ties")
