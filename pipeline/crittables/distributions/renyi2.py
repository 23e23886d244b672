"""The two-sample Rényi statistic: the supremum of (Fm − Gn) / H from the t-th pooled observation on.

H is the pooled empirical distribution function, r/N at the r-th of the N = m + n observations.
"""

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from flint import fmpq

from crittables import _arguments
from crittables._arguments import Number
from crittables.distributions.alternatives import Lehmann
from crittables.distributions.parameters import SIDE_WORDS, count, signed_difference
from crittables.distributions.solver import Neighbours
from crittables.distributions.two_sample import LARGEST_SAMPLES, NULL, SIDE_OF_TWO, Integers, M, N, TwoSample

if TYPE_CHECKING:
    from crittables.limits import LimitLaw

T = count("t", "The deviation is measured where at least t pooled observations are ≤ x.", 2 * LARGEST_SAMPLES)


class TwoSampleRenyi(TwoSample):
    """For samples of m X's and n Y's, with 1 ≤ t ≤ m + n. See `TwoSample` for `null` and `ties`."""

    family = "renyi2"
    title = "The two-sample Rényi statistic"
    _parameters = (SIDE_OF_TWO, M, N, T, *NULL)
    _coupled = ("m", "n", "t")
    _source = "Steck 1974, R in section 5"

    def __init__(
        self,
        m: Number,
        n: Number,
        t: Number,
        side: str = "two-sided",
        *,
        null: Lehmann | None = None,
        ties: Iterable[int] | None = None,
    ) -> None:
        super().__init__(m, n, side, null, ties)
        self.t = _arguments.integer("t", t, 1, self.m + self.n)
        self._ranks = self._ranks[self._ranks >= self.t]

    @staticmethod
    def _admits(values: Mapping[str, Any]) -> Any:
        return values["t"] <= values["m"] + values["n"]

    def _allowance(self, p: int, q: int, strict: bool) -> Integers:
        total = self.m + self.n
        if not -q <= p <= q * total:  # T lies in [0, N]
            p, q = (total + 1 if p > 0 else -1), 1
        p, q = p * self.m * self.n, q * total
        ranks = self._ranks if max(abs(p) * total, q) < 2**62 else self._ranks.astype(object)
        return np.asarray((p * ranks - strict) // q, dtype=np.int64)

    def _atoms_around(self, key: fmpq, strict: bool) -> Neighbours:
        """The values of the deviation at lattice points."""
        m, n, ranks = self.m, self.n, self._ranks
        fewest, greatest = self._counts_allowed(key, strict)
        lowest, highest = np.maximum(ranks - n, 0), np.minimum(ranks, m)
        within, beyond = [], []
        if self.side != "less":
            within.append((np.minimum(greatest, highest), 1))
            beyond.append((np.maximum(greatest + 1, lowest), 1))
        if self.side != "greater":
            within.append((np.maximum(fewest, lowest), -1))
            beyond.append((np.minimum(fewest - 1, highest), -1))

        def extreme(counts: Integers, sign: int, direction: int) -> Iterable[fmpq]:
            deviations = sign * (counts * (m + n) - ranks * m)
            # Distinct quotients of such small integers are distinct floats, so this choice is exact.
            scores = np.where(
                (lowest <= counts) & (counts <= highest), direction * deviations / ranks, -np.inf
            )
            best = int(scores.argmax())
            if scores[best] > -np.inf:
                yield fmpq(int(deviations[best]) * (m + n), int(ranks[best]) * m * n)

        return (
            max((value for side in within for value in extreme(*side, 1)), default=None),
            min((value for side in beyond for value in extreme(*side, -1)), default=None),
        )

    def _guess(self, alpha: float) -> float:
        return 1.7 * math.sqrt(max((self.m + self.n) / self.t - 1, 0.01)) * super()._guess(alpha)

    def limit(self) -> "LimitLaw":
        from crittables.limits import bridge_law

        self._require_plain_null()
        if self.t == self.m + self.n:
            raise ValueError("there is no limit law for t = m + n, where the statistic is always 0")
        start = Fraction(self.t, self.m + self.n)
        return bridge_law("F", self.side, start, Fraction(1), math.sqrt(self._effective_size))

    @property
    def description(self) -> str:
        return f"Two-sample Rényi statistic, {SIDE_WORDS[self.side]}"

    @property
    def _formula(self) -> str:
        difference = signed_difference(self.side, "F_m(x)", "G_n(x)")
        return rf"\sup_{{(m + n) H(x) \ge t}} \frac{{{difference}}}{{H(x)}}"
