"""Eicker 1970: the probability of A, that Fn(x) <= delta + gamma x for all x in (alpha, beta).

The letters are the paper's: delta is the intercept, gamma the slope, and alpha is no significance level.
"""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, comb, floor

from mpmath import mpf

from crittables.papers._numbers import Rational, formula, fsum, precision, real, require


def _mass(k: int, n: int, p: Rational) -> mpf:
    """The paper's b(k; n, p), for any real p."""
    return comb(n, k) * real(p) ** k * real(1 - p) ** (n - k) if 0 <= k <= n else real(0)


def _cdf(k: int, n: int, p: Rational) -> mpf:
    """The paper's B(k; n, p)."""
    return fsum(_mass(j, n, p) for j in range(k + 1))


@dataclass(frozen=True)
class _Segment:
    """The line in units of observations: the count at x may reach `offset + rise * x`."""

    n: int
    offset: Fraction
    rise: Fraction
    alpha: Fraction
    beta: Fraction

    @property
    def kappa(self) -> int:
        """(1.5)."""
        return floor(self.offset + self.rise * self.alpha)

    @property
    def top(self) -> Fraction:
        """λ' of (1.6)."""
        return self.offset + self.rise * self.beta

    @property
    def last(self) -> int:
        """λ* of (1.7)."""
        return min(self.n, ceil(self.top) - 1)

    def meets(self, s: int) -> Fraction:
        """Where the line has height s."""
        return (s - self.offset) / self.rise

    def psi(self, s: int, chi: int) -> mpf:
        """(1.30). At s = n its second term holds b(0; -1, p) = 1/(1 - p), which makes the whole 1."""
        if s == self.n:
            return real(1)
        room = self.offset + self.rise - s
        p, others = (self.top - s) / room, self.n - s - 1
        first = real((self.offset + self.rise - self.n) / room) * _cdf(chi - 1, others, p)
        return first + real(1 - p) * _mass(chi, others, p)

    def below(self) -> mpf:
        """(1.17d)."""
        return _cdf(self.last, self.n, self.beta) - fsum(
            _mass(s, self.n, self.meets(s)) * self.psi(s, self.last - s)
            for s in range(self.kappa + 1, self.last + 1)
        )


def _segment(n: int, delta: Rational, gamma: Rational, alpha: Rational, beta: Rational) -> _Segment:
    require(n >= 1 and gamma > 0 and 0 <= alpha < beta <= 1, "n >= 1, gamma > 0 and 0 <= alpha < beta <= 1")
    require(0 <= delta + gamma * alpha < 1, "0 <= delta + gamma alpha < 1, its (1.1)")
    return _Segment(n, Fraction(n * delta), Fraction(n * gamma), Fraction(alpha), Fraction(beta))


@formula
def formula_1_4(n: int, delta: Rational, gamma: Rational, alpha: Rational = 0, beta: Rational = 1) -> mpf:
    """(1.4), Theorem 1.1: P(A) as an alternating double sum."""
    line = _segment(n, delta, gamma, alpha, beta)
    with precision(n, line.meets(0)):
        return _cdf(line.kappa, n, beta) + fsum(
            comb(n, h)
            * comb(h, s)
            * real(1 - beta) ** (n - h)
            * real(line.rise) ** -h
            * real(line.top - h)
            * real(s - line.offset) ** s
            * real(line.top - s) ** (h - s - 1)
            for h in range(line.kappa + 1, line.last + 1)
            for s in range(line.kappa + 1)
        )


@formula
def formula_1_17c(n: int, delta: Rational, gamma: Rational, alpha: Rational = 0, beta: Rational = 1) -> mpf:
    """(1.17c), Corollary 1.1: P(A) from a single sum of non-negative terms."""
    line = _segment(n, delta, gamma, alpha, beta)

    def bracket(s: int) -> mpf:
        room = line.offset + line.rise - s
        p, chi = (line.top - s) / room, line.last - s
        return _cdf(chi, n - s, p) - real((n - s) / room) * _cdf(chi - 1, n - s - 1, p)

    with precision(n):
        return _cdf(line.last, n, beta) - fsum(
            _mass(s, n, line.meets(s)) * bracket(s) for s in range(line.kappa + 1, line.last + 1)
        )


@formula
def formula_1_17d(n: int, delta: Rational, gamma: Rational, alpha: Rational = 0, beta: Rational = 1) -> mpf:
    """(1.17d), Corollary 1.1: P(A) again."""
    line = _segment(n, delta, gamma, alpha, beta)
    with precision(n):
        return line.below()


@formula
def formula_1_29(
    n: int, delta: Rational, gamma: Rational, alpha: Rational, beta: Rational, a: int, b: int
) -> mpf:
    """(1.29), Theorem 1.2: P(A, n Fn(alpha) <= a, n Fn(beta) <= b); (1.28a) when b <= κ."""
    line = _segment(n, delta, gamma, alpha, beta)
    require(0 <= a <= b <= n, "0 <= a <= b <= n")
    kappa, share = line.kappa, line.alpha / line.beta
    most_at_alpha, most_at_beta = min(a, kappa), min(b, line.last)

    def excess(count: int, p: Fraction) -> mpf:
        return _cdf(kappa, count, p) - _cdf(most_at_alpha, count, p)

    with precision(n):
        if b <= kappa:
            return fsum(_mass(k, n, beta) * _cdf(a, k, share) for k in range(b + 1))
        return (
            _cdf(most_at_beta, n, beta)
            - fsum(_mass(h, n, beta) * excess(h, share) for h in range(most_at_alpha + 1, most_at_beta + 1))
            - fsum(
                _mass(s, n, line.meets(s))
                * line.psi(s, most_at_beta - s)
                * (1 - excess(s, alpha / line.meets(s)))
                for s in range(kappa + 1, most_at_beta + 1)
            )
        )


@formula
def formula_1_38(
    n: int,
    delta: Rational,
    gamma: Rational,
    alpha: Rational,
    beta: Rational,
    p: Rational,
    k: int | None = None,
) -> mpf:
    """(1.38), Theorem 1.3: P(A) for the count that starts at p, jointly with n Fn(p) = k if k is given."""
    line = _segment(n, delta, gamma, alpha, beta)
    require(0 <= p <= alpha, "0 <= p <= alpha")
    require(k is None or 0 <= k <= n, "0 <= k <= n")
    q = 1 - Fraction(p)

    def joint(before: int) -> mpf:
        # The bracket of (1.38) is (1.17d) for the observations beyond p.
        rest = _Segment(
            n - before, line.offset + line.rise * p, line.rise * q, (alpha - p) / q, (beta - p) / q
        )
        return _mass(before, n, p) * rest.below()

    with precision(n):
        return fsum(map(joint, range(n + 1))) if k is None else joint(k)


@formula
def dempster_dwass_pyke(n: int, delta: Rational, gamma: Rational) -> mpf:
    """(2.20), Theorem 2.1: P(A) over the whole unit interval."""
    require(n >= 1 and gamma > 0 and delta >= 0, "n >= 1, gamma > 0 and delta >= 0")
    require(delta + gamma >= 1, "delta + gamma >= 1")
    epsilon = Fraction(gamma + delta - 1) / gamma
    if epsilon == 0:
        return real(0)
    with precision(n):
        places = [epsilon + Fraction(j, n) / gamma for j in range(ceil((1 - delta) * n))]
        return 1 - fsum(real(epsilon / x) * _mass(j, n, x) for j, x in enumerate(places))
