"""The band recursion at complex times: H(s) = E[exp((1 − s)·S); the band is left], for s = 1 − it."""

import math
from typing import NamedTuple

from crittables.compiling.arrays import zeros
from crittables.compiling.entries import compiled
from crittables.compiling.helpers import inlined, subroutine
from crittables.crossing.arithmetic import Double, Real, Reals
from crittables.crossing.kernels.complexes import (
    NODES,
    SLOT,
    Complex,
    load,
    load_reals,
    minus,
    plus,
    product,
    product_plus,
    save,
    slots,
    spread,
    times_power,
    times_real,
)
from crittables.crossing.kernels.reals import (
    get,
    head,
    like,
    power,
    put,
    scaled,
    store,
)
from crittables.crossing.kernels.row import Falling, Window, falling_factorials, within
from crittables.crossing.total_time.plan import Plan

_ZERO, _ONE, _OVER_S = 0, 1, 2  # the slots of `_Work.constants`


class Nodes(NamedTuple):
    h: float  # their spacing
    first: int  # batch
    batches: int
    settled_below: float  # stop early where the terms have fallen to this, which proves nothing


class _Work(NamedTuple):
    """Arrays of complex numbers, with one in each slot for each of NODES nodes."""

    arrivals: Reals  # n·(exp(−s·x_j) − exp(−s·x_(j+1)))/s, for each step j
    phases: Reals  # exp(it·x_j), for each checkpoint j
    constants: Reals
    row: Reals
    taps: Reals
    falling: Falling


@subroutine
def _work_for(plan: Plan, example: Real) -> _Work:
    arrivals, phases = slots(example, len(plan.widths)), slots(example, len(plan.widths) + 1)
    constants, row, taps = slots(example, 3), slots(example, plan.r + 1), slots(example, plan.r + 2)
    for lane in range(NODES):
        put(constants, SLOT * _ONE + lane, 1.0)
    return _Work(arrivals, phases, constants, row, taps, falling_factorials(plan.n, example))


@inlined
def _spread(work: _Work, window: Window, step: int, plan: Plan, highest: int) -> Window:
    expected, arrivals = plan.n * plan.widths[step], load(work.arrivals, step)
    return spread(work.row, work.taps, window, arrivals, expected, plan.taps[step], highest)


@subroutine
def _weighed(work: _Work, counts: Window, checkpoint: int, plan: Plan, total: Complex) -> Complex:
    """Adds these counts, each times n!/((n − k)! n^k) · exp(−s·x)^(n − k) · s^(k − r): its free future."""
    if counts.low > counts.high:
        return total
    n, top = plan.n, counts.high
    rest = like(get(work.row, 0), get(plan.rests, checkpoint))
    phase, over_s = load(work.phases, checkpoint), load(work.constants, _OVER_S)
    mantissa, exponent = power(rest, n - top)
    size = scaled(
        mantissa, get(work.falling.mantissas, top), exponent + work.falling.exponents[top] + counts.shift
    )
    weight = times_power(
        times_power(times_real(load(work.constants, _ONE), size), phase, n - top), over_s, plan.r - top
    )
    downward = product(phase, over_s)
    part = load(work.constants, _ZERO)  # apart, so that the total is rounded once and not for each count
    for k in range(top, counts.low - 1, -1):
        part = product_plus(weight, load(work.row, k), part)
        weight = times_real(product(weight, downward), rest * n / (n - k + 1))
    return plus(total, part)


@subroutine
def _transform(work: _Work, plan: Plan, sign: float) -> Complex:
    """H at the nodes for a sign of −1. With +1 and moduli in place of the inputs, a bound on its terms."""
    window, total = Window(0, 0, 0, 0.0), load(work.constants, _ZERO)
    save(work.row, 0, load(work.constants, _ONE))
    # While the r-th failure can still come too early, exits are all that there was less all that is left.
    at_first = _weighed(work, window, 0, plan, total) if plan.settled else total
    for step in range(len(plan.widths)):
        least, most = plan.least[step], plan.most[step]
        follows_exits = step >= plan.settled
        window = _spread(work, window, step, plan, plan.n if plan.r == plan.n else min(most, plan.r - 1))
        if follows_exits:
            total = _weighed(work, within(window, most + 1, plan.r), step + 1, plan, total)
            total = _weighed(work, within(window, 0, min(least - 1, most)), step + 1, plan, total)
        window = within(window, max(least, plan.likely_least[step]), min(most, plan.likely_most[step]))
        if step + 1 == plan.settled:
            total = times_real(_weighed(work, window, step + 1, plan, total), sign)
        if window.low > window.high:
            break
    return plus(total, at_first)


@subroutine
def _rotors(cosines: Reals, sines: Reals, first_cosines: Reals, first_sines: Reals) -> tuple[Reals, Reals]:
    """For each unit number z, as Doubles: its powers from the first on in the lanes, and z^NODES in all."""
    count = cosines.shape[1]
    rotors, turns = zeros((2, SLOT * count)), zeros((2, SLOT * count))
    for j in range(count):
        z, cosine, sine = (get(cosines, j), get(sines, j)), Double(1.0, 0.0), Double(0.0, 0.0)
        real, imaginary = get(first_cosines, j), get(first_sines, j)
        for place in range(SLOT * j, SLOT * j + NODES):
            put(rotors, place, real)
            put(rotors, place + NODES, imaginary)
            (real, imaginary), (cosine, sine) = product((real, imaginary), z), product((cosine, sine), z)
        for place in range(SLOT * j, SLOT * j + NODES):
            put(turns, place, cosine)
            put(turns, place + NODES, sine)
    return rotors, turns


@compiled
def trapezoidal_sum(plan: Plan, units: tuple[Reals, ...], nodes: Nodes, example: Real) -> Double:
    """Σ Re H(1 − it)·exp(−itr) over the batches of the nodes t = 0, h, 2h, …, the node 0 halved.

    `units` has the cosines and the sines of h·x_j for each checkpoint and last of −h·r; then the same for
    the first node in place of h.
    """
    work, (rotors, turns) = _work_for(plan, example), _rotors(*units)
    checkpoints, scratch, sums = len(plan.widths) + 1, zeros((2, NODES)), zeros((2, NODES))
    h, squares, quiet_batches = nodes.h, zeros(NODES), 0
    for batch in range(nodes.first, nodes.first + nodes.batches):
        for lane in range(NODES):
            put(scratch, lane, (NODES * batch + lane) * h)
        t = load_reals(scratch, 0)
        norm = t * t + 1.0
        over_s = (t * 0.0 + 1.0) / norm, t / norm
        save(work.constants, _OVER_S, over_s)
        earlier, per_difference = load(rotors, 0), times_real(over_s, float(plan.n))
        for j in range(checkpoints):
            phase = load(rotors, j)
            save(work.phases, j, phase)
            save(rotors, j, product(phase, load(turns, j)))
            survival = times_real(phase, get(plan.rests, j))
            if j:
                save(work.arrivals, j - 1, product(minus(earlier, survival), per_difference))
            earlier = survival
        (real, imaginary), (cosine, sine) = _transform(work, plan, -1.0), load(rotors, checkpoints)
        save(rotors, checkpoints, product((cosine, sine), load(turns, checkpoints)))
        store(sums, 0, load_reals(sums, 0) + (cosine * real - sine * imaginary))
        if batch == 0:
            put(sums, 0, get(sums, 0) * 0.5)
        store(squares, 0, head(real) * head(real) + head(imaginary) * head(imaginary))
        quiet_batches += 1
        for lane in range(NODES):
            if not squares[lane] < nodes.settled_below * nodes.settled_below:
                quiet_batches = 0
        if quiet_batches > 1 + batch // 8:
            break
    total = Double(0.0, 0.0)
    for lane in range(NODES):
        total = total + get(sums, lane)
    return total


@inlined
def shrinkage(width: float, rest: float, t: float) -> float:
    """A bound on |exp(−s·x) − exp(−s·x′)| / |s| over its value at t = 0. It falls as t rises."""
    t_squared, turn = t * t, t * width / rest  # width / rest is at most x′ − x
    return math.sqrt((1 + t_squared / (1 + turn * turn / 12)) / (1 + t_squared))


@compiled
def term_bounds(plan: Plan, ts: Reals) -> Reals:
    """For NODES values of t: the sum of the moduli of H's terms, there or at any later t, in floats."""
    work, bounds = _work_for(plan, 1.0), zeros(NODES)
    for lane in range(NODES):
        work.constants[SLOT * _OVER_S + lane] = 1 / math.sqrt(1 + ts[lane] * ts[lane])
        for j in range(len(plan.widths) + 1):
            work.phases[SLOT * j + lane] = 1
        for j, width in enumerate(plan.widths):
            work.arrivals[SLOT * j + lane] = (
                plan.n * width * shrinkage(width, head(get(plan.rests, j)), ts[lane])
            )
    moduli, _ = _transform(work, plan, 1.0)
    store(bounds, 0, moduli)
    return bounds


@compiled
def block_bound(plan: Plan, steps_in_a_block: int, t: float) -> float:
    """A bound on |E[exp(itS); the band is kept]| from t on, in floats, but for the paths that are left out.

    Given the counts at its ends, a block that no path between them can leave holds independent arrivals,
    and each of them shrinks the transform. That keeps a cancellation which `term_bounds` cannot see.
    In other blocks an arrival shrinks it only as much as within its own step.
    """
    n, r, steps = plan.n, plan.r, len(plan.widths)
    row, following = zeros(r), zeros(r)
    row[0], low, high, bound = 1.0, 0, 0, 0.0
    for first in range(0, steps, steps_in_a_block):
        last = min(first + steps_in_a_block, steps) - 1
        width, stepwise, rest, rest_after = 0.0, 0.0, plan.rests[0, first], plan.rests[0, last + 1]
        for j in range(first, last + 1):
            width += plan.widths[j]
            stepwise = max(stepwise, shrinkage(plan.widths[j], plan.rests[0, j], t))
        factor, odds = shrinkage(width, rest, t), width / rest_after
        least, most = (
            max(plan.least[last], plan.likely_least[last]),
            min(plan.most[last], plan.likely_most[last], r - 1),
        )
        for k in range(least, most + 1):
            following[k] = 0.0
        for k in range(low, high + 1):
            mantissa, exponent = power(rest_after / rest, n - k)
            binomial, shrunk, shrunk_stepwise = scaled(1.0, mantissa, exponent), 1.0, 1.0
            if binomial < 1e-250:
                bound += row[k]
                continue
            for m in range(n - k + 1):  # the chance is that of m arrivals in the block
                ratio = odds * (n - k - m) / (m + 1)
                if k + m >= r:  # the r-th failure has come, and nothing more is gained
                    bound += row[k] * binomial
                elif least <= k + m <= most:
                    cannot_leave = k >= plan.least[last] and k + m <= plan.most[first]
                    following[k + m] += row[k] * binomial * (shrunk if cannot_leave else shrunk_stepwise)
                binomial, shrunk, shrunk_stepwise = (
                    binomial * ratio,
                    shrunk * factor,
                    shrunk_stepwise * stepwise,
                )
                if binomial < 1e-40 and ratio < 0.5:
                    bound += 2 * row[k] * binomial
                    break
        row, following, low, high = following, row, least, most
    for k in range(low, high + 1):
        bound += row[k]
    return bound
