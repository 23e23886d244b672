"""Birnbaum and Lientz 1969: one-sided Rényi-type statistics, in corrected form.

U(j) is the j-th of n uniform order statistics, and `step` is the paper's Δ. Each corollary returns the
strict P(T < c) for the supremum of (Fn - F)/weight. Upper limits on Δ that the sums do not need are dropped.
"""

from fractions import Fraction
from math import comb, floor

from mpmath import mpf

from crittables.papers._numbers import Rational, formula, fsum, precision, real, require


def _abel_volume(k: int, step: Rational, slack: Rational, length: Rational) -> mpf:
    """Lemma 2.1 for k points on [0, length], times length^k."""
    if k == 0 or k * step <= slack:
        return real(length) ** k
    if k * step - slack >= length:
        return real(0)
    last = floor(Fraction(slack) / step) if slack > 0 else 0
    return real(length + slack - k * step) * fsum(
        comb(k, j) * real(j * step - slack) ** j * real(length + slack - j * step) ** (k - j - 1)
        for j in range(last + 1)
    )


@formula
def lemma_2_1(s: Rational, d: Rational, k: int) -> mpf:
    """(2.1), Pyke's lemma: P(max(d j - U(j)) <= s) for a sample of k."""
    require(k >= 1 and 0 <= d <= 1, "k >= 1 and 0 <= d <= 1")
    with precision(k, s):
        return _abel_volume(k, d, s, 1)


def _split_at_both_ends(n: int, step: Rational, d: Rational, a: Rational, b: Rational, most_at_a: int) -> mpf:
    """The three sums of (2.2) as one: k observations lie below a, and m below b."""
    require(n >= 1 and step > 0 and 0 <= a < b <= 1, "n >= 1, step > 0 and 0 <= a < b <= 1")
    with precision(n, d):
        return fsum(
            comb(n, m)
            * comb(m, k)
            * real(a) ** k
            * real(1 - b) ** (n - m)
            * _abel_volume(m - k, step, a - d - k * step, b - a)
            for k in range(most_at_a + 1 if a > 0 else 1)
            for m in range(k if b < 1 else n, n + 1)
        )


@formula
def theorem_2_2(n: int, step: Rational, d: Rational, a: Rational, b: Rational) -> mpf:
    """(2.2): P(U(j) > j step + d for every j with a <= U(j) <= b)."""
    return _split_at_both_ends(n, step, d, a, b, most_at_a=n)


@formula
def theorem_2_3(n: int, step: Rational, d: Rational, b: Rational) -> mpf:
    """(2.3): P(U(j) > j step + d for every j with U(j) <= b)."""
    return theorem_2_2(n, step, d, 0, b)


@formula
def theorem_2_4(n: int, step: Rational, d: Rational, a: Rational) -> mpf:
    """(2.4): P(U(j) > j step + d for every j with U(j) >= a). It is a^n once n step + d >= 1."""
    return theorem_2_2(n, step, d, a, 1)


@formula
def theorem_2_5(n: int, step: Rational, d: Rational, v: int) -> mpf:
    """(2.5): P(U(j) > j step + d for j = 1..v)."""
    split = v * step + d
    require(1 <= v <= n and step > 0 and 0 < split < 1, "1 <= v <= n, step > 0 and 0 < v step + d < 1")
    with precision(n, d):
        return fsum(
            comb(n, i) * real(1 - split) ** (n - i) * _abel_volume(i, step, -d, split) for i in range(v)
        )


@formula
def theorem_2_6(n: int, step: Rational, d: Rational, k: int) -> mpf:
    """(2.6): P(U(j) < (j - 1) step + d for j = 1..k + 1), leaving out the terms with d + j step >= 1."""
    require(0 <= k < n and step > 0 and d > 0, "0 <= k < n, step > 0 and d > 0")
    with precision(n):
        return 1 - real(d) * fsum(
            comb(n, j) * real(1 - d - j * step) ** (n - j) * real(d + j * step) ** (j - 1)
            for j in range(k + 1)
            if d + j * step < 1
        )


def _line(n: int, weight: str, c: Rational, weights: tuple[str, ...]) -> tuple[Fraction, Fraction]:
    """The (step, d) for which the weighted deviation at U(j) is below c when U(j) > j step + d."""
    require(weight in weights, f"a weight among {', '.join(weights)}")
    require(n >= 1 and c > 0, "n >= 1 and c > 0")
    require(c < 1 or weight not in ("1-F", "Fn"), f"c < 1 with weight {weight}")
    c = Fraction(c)
    if weight == "F":
        return 1 / (n * (1 + c)), Fraction(0)
    if weight == "1-F":
        return 1 / (n * (1 - c)), -c / (1 - c)
    if weight == "Fn":
        return (1 - c) / n, Fraction(0)
    if weight == "1-Fn":
        return (1 + c) / n, -c
    return Fraction(1, n), -c


@formula
def corollary_2_2(n: int, weight: str, c: Rational, a: Rational, b: Rational, *, points: bool = False) -> mpf:
    """(2.2.1) to (2.2.3), for weights F, one and 1-F over a <= F <= b.

    The supremum also limits the count at a. `points=True` leaves that count free, as the paper does, and
    so bounds only those observations that fall in [a, b].
    """
    step, d = _line(n, weight, c, ("F", "one", "1-F"))
    below_line_at_a = sum(j * step + d < a for j in range(1, n + 1))
    return _split_at_both_ends(n, step, d, a, b, most_at_a=n if points else below_line_at_a)


@formula
def corollary_2_3(n: int, weight: str, c: Rational, b: Rational) -> mpf:
    """(2.3.1) to (2.3.3), for weights F, one and 1-F over F <= b."""
    return corollary_2_2(n, weight, c, 0, b)


@formula
def corollary_2_4(n: int, weight: str, c: Rational, a: Rational, *, points: bool = False) -> mpf:
    """(2.4.1) to (2.4.3), for weights F, one and 1-F over F >= a; `points` as in `corollary_2_2`."""
    return corollary_2_2(n, weight, c, a, 1, points=points)


@formula
def corollary_2_5(n: int, weight: str, c: Rational, b: Rational) -> mpf:
    """(2.5.1) to (2.5.3), for weights Fn, one and 1-Fn over Fn <= b."""
    step, d = _line(n, weight, c, ("Fn", "one", "1-Fn"))
    require(0 < b < 1, "0 < b < 1")
    v = floor(n * b)
    return theorem_2_5(n, step, d, v) if v * step + d > 0 else real(1)


@formula
def corollary_2_6(n: int, weight: str, c: Rational, a: Rational) -> mpf:
    """(2.6.1) and (2.6.2), for weights Fn and one over Fn >= a."""
    step, _ = _line(n, weight, c, ("Fn", "one"))
    require(0 < a < 1, "0 < a < 1")
    return theorem_2_6(n, step, c, floor(n * (1 - a)))
