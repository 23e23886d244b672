"""The chance of leaving the band by Fourier inversion, with bounds on what the trapezoidal rule misses."""

import math
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np
from flint import arb, fmpq

from crittables.crossing import transform_kernels
from crittables.crossing.arithmetic import DOUBLES, Arithmetic, Reals, exactly, working_precision
from crittables.crossing.total_time.bounds import FailureBounds
from crittables.crossing.total_time.plan import Plan, plan_of

_NODES = 8  # in a batch of the kernel
_SLACK = 1.01  # covers the rounding of every bound that is itself worked out in floats
_LEAST_RANK_FOR_BLOCKS = 30


class _Stretch(NamedTuple):
    """Nodes from `start` on, so many of them, and two bounds that hold at each."""

    start: int
    nodes: int
    terms: float  # on the sum of the moduli of the terms
    modulus: float  # on |H|


def outside_enclosure(bounds: FailureBounds, arithmetic: Arithmetic, tolerance: float) -> tuple[fmpq, fmpq]:
    """Its width is a few times the tolerance, unless rounding makes it wider. Needs r ≥ 7."""
    n, r = bounds.n, bounds.r
    unlikely = tolerance * 2.0**-24 / n**2
    plan, times = plan_of(bounds, unlikely)
    steps = len(plan.widths)
    left_out = (steps + 1) * unlikely
    h = _node_spacing(r, tolerance / 8)
    with working_precision(160):
        density = _density(r)
        per_node = h / arb.pi() / density
        aliased = _aliased(r, 2 * arb.pi() / h)
        units = _units(times, r, h)

    allowed = tolerance / float(per_node)
    stretches, beyond = _stretches(plan, h, left_out, allowed)
    while stretches[-1].start >= _NODES and beyond + stretches[-1].nodes * stretches[-1].modulus < allowed:
        last = stretches.pop()
        beyond += last.nodes * last.modulus
    batches = (stretches[-1].start + stretches[-1].nodes) // _NODES
    total = transform_kernels.trapezoidal_sum(
        plan, units, transform_kernels.Nodes(h, batches, 0.0), arithmetic.one
    )

    widest = int((np.minimum(plan.most, plan.likely_most) - np.maximum(plan.least, plan.likely_least)).max())
    roundings = 25 * r + 7 * n + 17 * (max(widest, 0) + int(plan.taps.max())) + 6 * steps + 60
    terms = sum(stretch.nodes * stretch.terms for stretch in stretches)
    rounding = terms * (roundings * arithmetic.unit + (2 * batches + 20) * DOUBLES.unit)
    # The phases at the node j are off by j + 40 roundings of a Double, and |s| ≥ max(jh, 1).
    drift = 2 * n * (3 * steps + 2) * _NODES * batches * (1 / h + 40) * DOUBLES.unit
    with working_precision(160):
        error = _SLACK * (per_node * (beyond + rounding + drift + 1e-200) + left_out / density)
        middle = exactly(total) * per_node
        return (middle - error - aliased).lower().fmpq(), (middle + error).upper().fmpq()


def unproved_outside(bounds: FailureBounds) -> float:
    """The same sum, cut off where its terms have settled. It may only choose where to look for a root."""
    plan, times = plan_of(bounds, 1e-17)
    h = _node_spacing(bounds.r, 1e-13)
    with working_precision(80):
        units, density = _units(times, bounds.r, h), float(_density(bounds.r))
    total = transform_kernels.trapezoidal_sum(plan, units, transform_kernels.Nodes(h, 100_000, 1e-12), 1.0)
    return float(total.head) * h / math.pi / density


def _density(r: int) -> arb:
    """Of S at r."""
    return arb(r) ** (r - 1) * arb(-r).exp() / arb.fac_ui(r - 1)


def _node_spacing(r: int, tolerance: float) -> float:
    """2π over a period at which the density of S has fallen to the tolerance. Its multiples are floats."""
    period = 1.0
    while (r - 1) * math.log1p(period / r) - period > math.log(tolerance):
        period *= 1.03
    return math.floor(2 * math.pi / period * 2**20) / 2**20


def _aliased(r: int, period: arb) -> arb:
    """Bounds Σ γ(r + k·period)/γ(r) over k ≠ 0. The gamma density γ is log-concave."""
    total = arb(0)
    for shift in (period, -period) if period < r else (period,):
        first = (1 + shift / r) ** (r - 1) * (-shift).exp()
        total += first / (1 - first)
    return total


def _units(times: list[fmpq], r: int, h: float) -> tuple[Reals, Reals]:
    angles = [-arb(1 - time).log() * h for time in times] + [arb(-r) * h]
    sines, cosines = zip(*(angle.sin_cos() for angle in angles), strict=True)
    return DOUBLES.array([x.mid().fmpq() for x in cosines]), DOUBLES.array([x.mid().fmpq() for x in sines])


def _starts() -> Iterator[int]:
    """0, 2, 4, 8, and then multiples of a batch that grow by about a quarter."""
    yield from (0, 2, 4)
    batches = 1
    while True:
        yield _NODES * batches
        batches += 1 + batches // 4


def _stretches(plan: Plan, h: float, left_out: float, allowed: float) -> tuple[list[_Stretch], float]:
    """Bounds for the nodes as far as they matter, and one for the sum of |H| over all later nodes."""
    steps, r = len(plan.widths), plan.r
    # No step's weight exceeds 4.5/|s|, so |H| ≤ (steps + 2)·(crude/t)^r, which is negligible from `far` on.
    crude = 4.5 * plan.n * steps + 1
    far = crude * 2 ** (260 / r)
    from_far = (steps + 2) * 2.0**-259 * (far / h + 1)
    stretches: list[_Stretch] = []
    spans, best = pairwise(_starts()), math.inf
    while True:
        batch = list(islice(spans, _NODES))
        all_terms = transform_kernels.term_bounds(plan, np.array([start * h for start, _ in batch]))
        for (start, stop), terms in zip(batch, all_terms.tolist(), strict=True):
            best = min(best, terms)
            if start >= _NODES and best * max(far / h - start, 0) < allowed / 16:
                return stretches, best * max(far / h + 1 - start, 0) + from_far
            if r >= _LEAST_RANK_FOR_BLOCKS and start * h > 4 and best * (stop - start) > allowed / 16:
                best = min(best, _by_blocks(plan, start * h) + 4 * left_out)
            stretches.append(_Stretch(start, stop - start, terms, best))


def _by_blocks(plan: Plan, t: float) -> float:
    """|H| ≤ |s^−r| + |the transform on the band|. Wide blocks are best at first, narrow ones later."""
    best, size = math.inf, 2
    while size <= 64 and (bound := transform_kernels.block_bound(plan, size, t)) < best:
        best, size = bound, 2 * size
    return best + math.pow(1 + t * t, -plan.r / 2)
