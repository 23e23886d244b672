"""The chance of leaving the band by Fourier inversion, with bounds on what the trapezoidal rule misses."""

import math
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np
from flint import arb, fmpq

from crittables.crossing import gamma, transform_kernels
from crittables.crossing.arithmetic import DOUBLES, Arithmetic, Reals, exactly, working_precision
from crittables.crossing.checkpoints import OrderBounds
from crittables.crossing.total_time.plan import Plan, plan_of

_NODES = 8  # in a batch of the kernel
_SLACK = 1.01  # covers the rounding of every bound that is itself worked out in floats
_BATCHES_IN_A_CALL = 1024  # each call starts from exact phases, so that they cannot drift far
_DRIFT = 1.1  # roundings of a Double, from one node to the next
_LEAST_RANK_FOR_BLOCKS = 30


class _Stretch(NamedTuple):
    """Nodes from `start` on, so many of them, and two bounds that hold at each."""

    start: int
    nodes: int
    terms: float  # on the sum of the moduli of the terms
    modulus: float  # on |H|


class Inversion:
    """Plans nodes for a width of a few times the tolerance, unless rounding adds more. For r ≥ 7."""

    def __init__(self, bounds: OrderBounds, tolerance: float) -> None:
        unlikely = tolerance * 2.0**-24 / bounds.n**2
        self._plan, self._times = plan_of(bounds, unlikely)
        self._h = h = gamma.node_spacing(bounds.r, tolerance / 8)
        left_out = (len(self._plan.widths) + 1) * unlikely
        with working_precision(160):
            density = gamma.density_at_the_mean(bounds.r)
            self._per_node, self._left_out = h / arb.pi() / density, left_out / density
            self._aliased = gamma.aliased(bounds.r, 2 * arb.pi() / h)

        allowed = tolerance / float(self._per_node)
        stretches, beyond = _stretches(self._plan, h, left_out, allowed)
        while (
            stretches[-1].start >= _NODES and beyond + stretches[-1].nodes * stretches[-1].modulus < allowed
        ):
            last = stretches.pop()
            beyond += last.nodes * last.modulus
        self._stretches, self._beyond = stretches, beyond
        self._batches = (stretches[-1].start + stretches[-1].nodes) // _NODES

    def radius(self, arithmetic: Arithmetic) -> float:
        """Of the enclosure, but for aliasing."""
        plan, n, steps = self._plan, self._plan.n, len(self._plan.widths)
        widest = int(
            (np.minimum(plan.most, plan.likely_most) - np.maximum(plan.least, plan.likely_least)).max()
        )
        roundings = 25 * plan.r + 7 * n + 17 * (max(widest, 0) + int(plan.taps.max())) + 6 * steps + 60
        error = self._beyond + 1e-200
        for start, nodes, terms, _ in self._stretches:
            # In roundings of a Double: of a phase, and of that over |s| ≥ max(1, h·node).
            drift = _DRIFT * min(start + nodes, _NODES * _BATCHES_IN_A_CALL) + 3
            drift_over_s = min(drift / max(start * self._h, 1), _DRIFT / self._h + 3)
            in_doubles = (
                terms * ((n + 1) * drift + 2 * _BATCHES_IN_A_CALL + 20) + 4 * n * steps * drift_over_s
            )
            error += nodes * (terms * roundings * arithmetic.unit + in_doubles * DOUBLES.unit)
        return _SLACK * float(self._per_node * error + self._left_out)

    def outside(self, arithmetic: Arithmetic) -> tuple[fmpq, fmpq]:
        total, turns = fmpq(0), _units(self._times, self._plan.r, self._h)
        for first in range(0, self._batches, _BATCHES_IN_A_CALL):
            units = *turns, *_units(self._times, self._plan.r, _NODES * first * self._h)
            nodes = transform_kernels.Nodes(
                self._h, first, min(self._batches - first, _BATCHES_IN_A_CALL), 0.0
            )
            total += exactly(transform_kernels.trapezoidal_sum(self._plan, units, nodes, arithmetic.one))
        with working_precision(160):
            middle, radius = total * self._per_node, self.radius(arithmetic)
            return (middle - radius - self._aliased).lower().fmpq(), (middle + radius).upper().fmpq()


def unproved_outside(bounds: OrderBounds) -> float:
    """The same sum, cut off where its terms have settled. It may only choose where to look for a root."""
    plan, times = plan_of(bounds, 1e-17)
    h = gamma.node_spacing(bounds.r, 1e-13)
    units = *_units(times, bounds.r, h), *_units(times, bounds.r, 0.0)
    total = transform_kernels.trapezoidal_sum(plan, units, transform_kernels.Nodes(h, 0, 100_000, 1e-12), 1.0)
    with working_precision(80):
        return float(total.head) * h / math.pi / float(gamma.density_at_the_mean(bounds.r))


def _units(times: list[fmpq], r: int, t: float) -> tuple[Reals, Reals]:
    """The cosines and the sines of t·x at each checkpoint, and of −t·r."""
    if t == 0:
        return np.repeat([[1.0], [0.0]], len(times) + 1, axis=1), np.zeros((2, len(times) + 1))
    with working_precision(192):
        angles = [-arb(1 - time).log() * t for time in times] + [arb(-r) * t]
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
