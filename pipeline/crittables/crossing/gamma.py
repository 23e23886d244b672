"""The gamma density of shape r around its mean, on which both Fourier inversions condition."""

import math

from flint import arb, fmpq


def density_at_the_mean(r: int | fmpq) -> arb:
    return arb(r) ** (r - 1) * arb(-r).exp() / arb(r).gamma()


def node_spacing(r: float, tolerance: float) -> float:
    """2π over a period at which the density has fallen to the tolerance. Its multiples are floats."""
    period = 1.0
    while (r - 1) * math.log1p(period / r) - period > math.log(tolerance):
        period *= 1.03
    return math.floor(2 * math.pi / period * 2**20) / 2**20


def aliased(r: int | fmpq, period: arb) -> arb:
    """Bounds Σ γ(r + k·period)/γ(r) over k ≠ 0. The density γ is log-concave."""
    total = arb(0)
    for shift in (period, -period) if period < r else (period,):
        first = (1 + shift / r) ** (r - 1) * (-shift).exp()
        total += first / (1 - first)
    return total
