"""The root-finder: c* = inf{c : P(T > c) ≤ α}, rounded up, with its certificate.

It keeps a bracket whose ends are proved, P(T > low) > α ≥ P(T > high). Floats only choose where to look
next, so the result does not depend on the first guess. It works on keys (see `Law`).
"""

import math
from decimal import Decimal
from typing import NamedTuple

from flint import fmpq

from crittables.crossing.probability import Level, Probability
from crittables.distributions.grid import grid
from crittables.distributions.law import Event, Law, Neighbours

ZERO = fmpq(0)


class Target:
    """A level α. Above 1/2 it is compared with the other tail, which is then the accurate one."""

    __slots__ = ("alpha", "level", "outside", "tail", "tail_with_atom")

    def __init__(self, alpha: fmpq) -> None:
        self.alpha, self.outside = alpha, bool(2 * alpha <= 1)
        self.level = Level(alpha if self.outside else 1 - alpha)
        self.tail = Event.ABOVE if self.outside else Event.AT_MOST
        self.tail_with_atom = Event.AT_LEAST if self.outside else Event.BELOW

    def excess(self, probability: Probability) -> float:
        """Has the sign of (the upper tail) − α, given the tail that `outside` names."""
        gap = probability.log_ratio(self.level)
        return gap if self.outside else -gap


class Root(NamedTuple):
    value: Decimal
    key: fmpq | None  # of c* if that is an atom, otherwise of the value; None if it is infinite
    atom: bool
    slope: float  # an estimate of d log P / d log c, for a neighbour's search
    evaluations: int


def solve(law: Law, target: Target, digits: int, guess: float, slope: float = 0.0) -> Root:
    """`guess` and `slope` are hints. Without a slope, that of a normal tail is assumed."""
    slope = slope or -1.4 * (target.level.bits + 0.3)
    if law.can_be_infinite:
        if target.excess(law.at_infinity(target.tail_with_atom)) > 0:
            return Root(Decimal("Infinity"), None, True, slope, 1)
        if target.excess(law.at_infinity(target.tail)) <= 0:
            return Root(Decimal("-Infinity"), None, True, slope, 2)
    return _Search(law, target, digits, slope).run(guess)


class _Search:
    def __init__(self, law: Law, target: Target, digits: int, slope: float) -> None:
        self.law, self.target, self.grid, self.slope = law, target, grid(digits, law.squared), slope
        # The bracket, as keys and as the grid's indices at or beyond them.
        self.low: fmpq | None = None
        self.high: fmpq | None = None
        self.below: int | None = None
        self.above: int | None = None
        self.high_is_open = False  # c* < high is known
        self.smooth = False  # no candidate lies in the bracket
        self.evaluations = 0
        self.last: tuple[int, float] | None = None
        self.stride = 0.25  # the longest step in log c while the bracket has one end
        self.steps = (math.inf, math.inf)  # the sizes of the last two steps within it

    def run(self, guess: float) -> Root:
        index = self.grid.near(math.log(abs(guess))) * (1 if guess > 0 else -1) if guess else 0
        candidate = None if index else ZERO
        while True:
            if candidate is None:
                key = self.grid.key(index)
                excess = self._excess(key, False)
                if excess > 0:
                    self.low, self.below = key, index
                else:
                    self.high, self.above, self.high_is_open = key, index, False
            else:
                found = self._try_candidate(candidate)
                if isinstance(found, Root):
                    return found
                index, excess = found
            index = self._propose(index, excess)
            candidate = None if self.smooth else self._candidate_near(index)
            if candidate is None and self.below is not None and self.above == self.below + 1:
                key = self.grid.key(self.above)
                return Root(self.grid.decimal(self.above), key, False, self.slope, self.evaluations)

    def _excess(self, key: fmpq, strict: bool) -> float:
        self.evaluations += 1
        return self.target.excess(
            self.law.probability(self.target.tail_with_atom if strict else self.target.tail, key)
        )

    def _root_at(self, key: fmpq, atom: bool) -> Root:
        index = self.grid.at_or_above(key)
        key = key if atom else self.grid.key(index)
        return Root(self.grid.decimal(index), key, atom, self.slope, self.evaluations)

    def _try_candidate(self, key: fmpq) -> Root | tuple[int, float]:
        """Ends the search if c* is this candidate; otherwise moves an end of the bracket to it."""
        known = key == self.high
        excess = -math.inf if known else self._excess(key, False)
        if excess > 0:
            self.low, self.below = key, self.grid.at_or_below(key)
            return self.below, excess
        before = self.law.atoms_around(key, True)[0]
        if before is not None and self.low is not None and before <= self.low:
            before = None
        if self.law.discrete and self.low is not None:
            if before is None:
                return self._root_at(key, True)
            if not known:
                self.high, self.above, self.high_is_open = key, self.grid.at_or_above(key), False
                return self.above, excess
        with_atom = self._excess(key, True)
        if with_atom > 0:
            return self._root_at(key, True)
        # P(T ≥ c) = α: the tail falls up to c, unless it is flat from the candidate before.
        if with_atom == 0 and (before is None or self._excess(before, False) > 0):
            return self._root_at(key, self._excess(key, False) < 0)
        self.high, self.above, self.high_is_open = key, self.grid.at_or_above(key), True
        return self.above, with_atom

    def _candidate_near(self, index: int) -> fmpq | None:
        """A candidate to try in place of this index: one in a closed bracket, or one on a long way."""
        low, high = self.low, self.high
        if low is None or high is None:
            if self.stride <= 1:
                return None
            start = high if low is None else low
            nearest = self._nearest(start, low is None)[low is not None]
            if nearest is not None and (nearest == 0 and self.stride > 2):
                return nearest
            ahead = self._nearest(self.grid.key(index), low is None)[low is None]
            return ahead if ahead is not None and (ahead < high if low is None else ahead > low) else None
        first = self._nearest(low, False)[1]
        if first is None or first > high or (first == high and self.high_is_open):
            self.smooth = True
            return None
        # Between neighbouring decimals the grid offers no more places to look, so halve the keys.
        closed = self.below is not None and self.above == self.below + 1
        aim = (low + high) / 2 if closed else min(max(self.grid.key(index), low), high)
        before, after = self._nearest(aim, self.high_is_open)
        for candidate in (before, after):
            if candidate is not None and low < candidate and (candidate < high or not self.high_is_open):
                return candidate if candidate <= high else first
        return first

    def _nearest(self, key: fmpq, strict: bool) -> Neighbours:
        """The law's candidates and zero, where the grid changes sign."""
        before, after = self.law.atoms_around(key, strict)
        sign = int(key.p)
        if sign > 0 or (sign == 0 and not strict):
            return (ZERO if before is None or before.p < 0 else before), after
        return before, (ZERO if after is None or after.p > 0 else after)

    def _propose(self, index: int, excess: float) -> int:
        """The next index: a secant step for log P against log |c|, kept within the bracket."""
        below, above, last = self.below, self.above, self.last
        self.last = (index, excess)
        if not index:
            start = below or above
            return self._outward(start, None) if start else self.grid.near(-2) * (1 if excess > 0 else -1)
        slope = self.slope if index > 0 else -self.slope
        if last is not None and last[0] != index and (last[0] > 0) == (index > 0) and last[0]:
            run = self.grid.distance(last[0], index)
            slope = (excess - last[1]) / run
            if not -math.inf < slope * (1 if index > 0 else -1) < 0:
                slope = math.nan
            elif 1e-7 < abs(run) < 0.05:
                self.slope = -abs(slope)
        step = -excess / slope
        if not below or not above:
            return self._outward(index, step)
        if (below > 0) != (above > 0):
            return 0
        if above - below == 1:
            return above
        if abs(step) <= self.steps[0] / 2:  # Brent's safeguard; false for an infinite or undefined step
            proposal = self.grid.stretched(index, step) if abs(step) < 1e4 else below - 1
            if below <= proposal <= above + 1:
                self.steps = (self.steps[1], abs(step))
                return min(max(proposal, below + 1), above - 1)
        self.steps = (abs(self.grid.distance(below, above)) / 2,) * 2
        return (below + above) // 2

    def _outward(self, index: int, step: float | None) -> int:
        """A step from the bracket's only non-zero end, which is at this index."""
        upward = index == self.below
        if step is None or not abs(step) < self.stride or self.evaluations > 8:
            step = self.stride if upward == (index > 0) else -self.stride
            self.stride *= 2
        proposal = self.grid.stretched(index, step)
        return max(proposal, index + 1) if upward else min(proposal, index - 1)
