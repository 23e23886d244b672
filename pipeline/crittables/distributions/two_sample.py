"""What the two-sample families share: their events are sets of orderings of X's and Y's.

With i X's among the r smallest of N = m + n observations, Fm − Gn = (iN − rm) / (mn).
"""

import math
from abc import abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Self

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from crittables.common import arguments
from crittables.common.arguments import Number
from crittables.common.arrays import Integers
from crittables.common.formatting import format_quoted
from crittables.crossing.lattice import Corridor
from crittables.crossing.probability import Probability, rational
from crittables.distributions.alternatives import FORMS, Alternative, Lehmann, exponent, lehmann_only
from crittables.distributions.law import Event, Law, Neighbours, SupremumLaw
from crittables.distributions.parameters import LARGEST_SAMPLE, SIDE, Parameter, count, one_of
from crittables.distributions.suprema import SIGNS

M = count("m", "The size of the first sample, the X's.", LARGEST_SAMPLE)
N = count("n", "The size of the second sample, the Y's.", LARGEST_SAMPLE)
SIDE_OF_TWO = replace(
    SIDE, description="The direction: Fm − Gn for greater, Gn − Fm for less, or either for two-sided."
)
NULL = (
    Parameter(
        "null_k", "number", "The k of a Lehmann null hypothesis.", exponent, Fraction(1), optional=True
    ),
    replace(one_of("null_form", "The form of a Lehmann null hypothesis.", FORMS, "max"), optional=True),
)


@dataclass(frozen=True)
class Pooled:
    """Two samples counted at each of their distinct values."""

    values: NDArray[Any]
    x_counts: NDArray[np.int64]
    y_counts: NDArray[np.int64]

    @classmethod
    def of(cls, x: NDArray[Any], y: NDArray[Any]) -> "Pooled":
        values = np.unique(np.concatenate((x, y)))
        x_counts, y_counts = (np.searchsorted(each, values, "right").astype(np.int64) for each in (x, y))
        return cls(values, x_counts, y_counts)

    @property
    def counts(self) -> NDArray[np.int64]:
        return self.x_counts + self.y_counts

    def deviations(self, side: str) -> Integers:
        """mn times the difference that the side measures, at each value."""
        m, n = int(self.x_counts[-1]), int(self.y_counts[-1])
        gaps = self.x_counts * n - self.y_counts * m
        return np.abs(gaps) if side == "two-sided" else SIGNS[side][0] * gaps


class TwoSampleLaw(Law):
    """`ties` are those of `Smirnov`. A `supremum` takes a `Pooled` sample."""

    tests_a_given_law = False
    discrete = True
    scale = "√(mn/(m+n))"

    def __init__(self, m: Number, n: Number, ties: Iterable[int] | None = None) -> None:
        self.m: int = M(m)
        self.n: int = N(n)
        self.ties = None if ties is None else self._read_ties(ties)
        # The pooled counts r at which the deviation is measured.
        self._ranks: Integers = np.cumsum(self.ties) if self.ties else np.arange(1, self.m + self.n + 1)

    def _read_ties(self, ties: Iterable[int]) -> tuple[int, ...] | None:
        total = self.m + self.n
        if not isinstance(ties, Iterable):
            raise ValueError(f"ties must be a list of counts, not {format_quoted(ties)}")
        runs = tuple(arguments.integer("each of ties", run, 1, total) for run in ties)
        if sum(runs) != total:
            raise ValueError(f"ties must add up to m + n = {total}, not {sum(runs)}")
        return runs if len(runs) < total else None

    @property
    def parameters(self) -> dict[str, Any]:
        return super().parameters | ({"ties": self.ties} if self.ties else {})

    @property
    def attributes(self) -> dict[str, Any]:
        return self.parameters | {"ties": self.ties}

    @property
    def effective_size(self) -> float:
        return self.m * self.n / (self.m + self.n)

    @property
    def squared_scale(self) -> Fraction:
        return Fraction(self.m * self.n, self.m + self.n)

    def _multiples_around(self, threshold: fmpq, strict: bool) -> Neighbours:
        """The values that Fm − Gn can take in [0, 1]: the multiples of 1 / lcm(m, n)."""
        steps = math.lcm(self.m, self.n)
        below = min(max((int(threshold.p) * steps - strict) // int(threshold.q), -1), steps)
        return fmpq(below, steps) if below >= 0 else None, fmpq(below + 1, steps) if below < steps else None


class CorridorLaw(TwoSampleLaw, SupremumLaw):
    """Its event T ≤ c is a corridor, so it has sides, power, and a Lehmann `null`."""

    has_power = True

    def __init__(
        self, m: Number, n: Number, side: str, null: Lehmann | None, ties: Iterable[int] | None
    ) -> None:
        super().__init__(m, n, ties)
        self.side: str = SIDE(side)
        self.null = lehmann_only("null", null)
        self._k = rational(self.null.k)
        if self.ties and self._k != 1:
            raise ValueError("ties cannot be combined with a Lehmann null, which assumes continuous data")

    @classmethod
    def from_parameters(cls, values: Mapping[str, Any]) -> Self:
        rest = {"side": SIDE.default, "ties": None, **values}
        null = Lehmann(rest.pop("null_k", 1), rest.pop("null_form", "max"))
        return cls(**rest, null=null)

    @property
    def parameters(self) -> dict[str, Any]:
        null = {"null_k": self.null.k, "null_form": self.null.form} if self._k != 1 else {}
        return super().parameters | null

    @property
    def attributes(self) -> dict[str, Any]:
        return super().attributes | {"null": self.null}

    @abstractmethod
    def allowance(self, p: int, q: int, strict: bool) -> int | Integers:
        """The largest iN − rm with T ≤ p/q (T < p/q if `strict`), for each of the ranks."""

    def _counts_allowed(self, threshold: fmpq, strict: bool) -> tuple[Integers, Integers]:
        """The least and greatest number of X's at each of the ranks, were both sides measured."""
        allowance, expected = self.allowance(int(threshold.p), int(threshold.q), strict), self._ranks * self.m
        return -((allowance - expected) // (self.m + self.n)), (allowance + expected) // (self.m + self.n)

    def corridor(self, threshold: fmpq, strict: bool) -> Corridor:
        fewest, greatest = self._counts_allowed(threshold, strict)
        least, most = np.zeros(self.m + self.n + 1, np.int64), np.full(self.m + self.n + 1, self.m, np.int64)
        if self.side != "greater":
            least[self._ranks] = fewest
        if self.side != "less":
            most[self._ranks] = greatest
        return Corridor(self.m, self.n, least, most)

    def probability(self, event: Event, threshold: fmpq) -> Probability:
        corridor = self.corridor(threshold, event.strict)
        return corridor.probability(event.outside, self._k, from_top=self.null.form == "max")

    def tail_under(self, threshold: fmpq | None, alternative: Alternative) -> Probability:
        truth = lehmann_only("alternative", alternative)
        if self.ties:
            raise ValueError("power is defined for continuous data, so it is not available with ties")
        corridor = self.corridor(threshold, strict=False)
        return corridor.probability(outside=True, k=rational(truth.k), from_top=truth.form == "max")

    def _require_plain_null(self) -> None:
        if self._k != 1 or self.ties:
            raise ValueError("no limiting distribution is available with a Lehmann null or with ties")
