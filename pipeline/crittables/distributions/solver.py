"""The root-finder: c* = inf{c : P(T > c) ≤ α}, rounded up, with its certificate.

It keeps a bracket whose ends are proved, P(T > low) > α ≥ P(T > high). Floats only choose where to look
next, so the result does not depend on the first guess. It works on thresholds (see `Law`).

It ends only where both inequalities are proved for the decimal and the one before it. A family's candidates
for atoms shorten the way there, and tell whether c* is an atom; the decimal never rests on them.
"""

import math
from decimal import Decimal
from typing import NamedTuple

from flint import fmpq

from crittables.crossing.probability import Level, Probability
from crittables.distributions.decimals import decimals
from crittables.distributions.law import Event, Law, Neighbours

ZERO = fmpq(0)
_JUST_BELOW = fmpq(1, 10**60)  # of a threshold, relatively: nearer than any decimal of 50 digits
_JUST_BELOW_ZERO = fmpq(-1, 10**640)  # as c or as c·|c|, nearer than any float


class Target:
    """A level α. Above 1/2 it is compared with the other tail, which is then the accurate one."""

    __slots__ = ("alpha", "level", "near", "outside", "tail", "tail_with_atom")

    def __init__(self, alpha: fmpq) -> None:
        self.alpha, self.outside = alpha, bool(2 * alpha <= 1)
        self.level = Level(alpha if self.outside else 1 - alpha)
        self.near = self.level.near if self.outside else 1 - self.level.near
        self.tail = Event.ABOVE if self.outside else Event.AT_MOST
        self.tail_with_atom = Event.AT_LEAST if self.outside else Event.BELOW

    def excess(self, probability: Probability) -> float:
        """Has the sign of (the upper tail) − α, given the tail that `outside` names."""
        gap = probability.log_ratio(self.level)
        return gap if self.outside else -gap


class Root(NamedTuple):
    value: Decimal
    threshold: fmpq | None  # of c* if that is an atom, otherwise of the value; None if it is infinite
    atom: bool
    slope: float  # an estimate of d log P / d log c, for a neighbour's search
    evaluations: int
    overshoot: float = 0.0  # an estimate of log(value / c*), so that rounding does not blur a forecast


def solve(law: Law, target: Target, digits: int, guess: float, slope: float = 0.0) -> Root:
    """`guess` and `slope` are hints. Without a slope, that of a normal tail is assumed."""
    law.check_question(target.alpha, digits)
    slope = slope or -1.4 * (target.level.bits + 0.3)
    if law.can_be_infinite:
        if target.excess(law.at_infinity(target.tail_with_atom)) > 0:
            return Root(Decimal("Infinity"), None, True, slope, 1)
        if target.excess(law.at_infinity(target.tail)) <= 0:
            return Root(Decimal("-Infinity"), None, True, slope, 2)
    return _Search(law, target, digits, slope).run(law.polished(guess, target.near, digits))


class _Search:
    def __init__(self, law: Law, target: Target, digits: int, slope: float) -> None:
        self.law, self.target, self.decimals, self.slope = law, target, decimals(digits, law.squared), slope
        # The bracket, as thresholds and as the decimals' indices at or beyond them.
        self.low: fmpq | None = None
        self.high: fmpq | None = None
        self.below: int | None = None
        self.above: int | None = None
        self.low_excess = self.high_excess = 0.0
        self.high_is_open = False  # c* is known to be no atom at `high`
        self.smooth = False  # no candidate lies in the bracket
        self.evaluations = 0
        self.last: tuple[int, float] | None = None
        self.stride = 0.25  # the longest step in log c while the bracket has one end
        self.steps = (math.inf, math.inf)  # the sizes of the last two steps within it

    def run(self, guess: float) -> Root:
        index = self.decimals.near(math.log(abs(guess))) * (1 if guess > 0 else -1) if guess else 0
        candidate = None if index else ZERO
        while True:
            if candidate is None:
                threshold = self.decimals.threshold(index)
                excess = self._excess(threshold, self.target.tail)
                if excess > 0:
                    self.low, self.below, self.low_excess = threshold, index, excess
                else:
                    self.high, self.above, self.high_is_open = threshold, index, False
                    self.high_excess = excess
            else:
                found = self._try_candidate(candidate)
                if isinstance(found, Root):
                    return found
                index, excess = found
            index = self._propose(index, excess)
            candidate = None if self.smooth else self._candidate_near(index)
            if candidate is None and self.below is not None and self.above == self.below + 1:
                if self.law.discrete:
                    raise ArithmeticError(f"the family {self.law.family} does not list all of its values")
                return self._root_between(self.below, self.above)

    def _root_between(self, below: int, above: int) -> Root:
        overshoot = 0.0
        if below > 0 and -math.inf < self.high_excess < 0:
            share = self.high_excess / (self.high_excess - self.low_excess)
            overshoot = share * self.decimals.distance(below, above)
        return Root(
            self.decimals.decimal(above),
            self.decimals.threshold(above),
            False,
            self.slope,
            self.evaluations,
            overshoot,
        )

    def _excess(self, threshold: fmpq, event: Event) -> float:
        self.evaluations += 1
        return self.target.excess(self.law.probability(event, threshold))

    def _root_at(self, threshold: fmpq, atom: bool) -> Root:
        index = self.decimals.at_or_above(threshold)
        threshold = threshold if atom else self.decimals.threshold(index)
        return Root(self.decimals.decimal(index), threshold, atom, self.slope, self.evaluations)

    def _try_candidate(self, threshold: fmpq) -> Root | tuple[int, float]:
        """Ends the search if c* is this candidate; otherwise moves an end of the bracket to it."""
        law, known = self.law, threshold == self.high
        excess = self.high_excess if known else self._excess(threshold, self.target.tail)
        if excess > 0:
            self.low, self.below = threshold, self.decimals.at_or_below(threshold)
            return self.below, excess
        self.high, self.above, self.high_excess = threshold, self.decimals.at_or_above(threshold), excess
        before = law.atoms_around(threshold, strict=True)[0]
        others_remain = law.discrete and self.low is not None and before is not None and before > self.low
        self.high_is_open = known or not others_remain
        if not self.high_is_open:
            return self.above, excess
        with_atom = self._excess(threshold, self.target.tail_with_atom)
        if with_atom > 0:
            return self._root_at(threshold, atom=True)
        # Where P(T ≥ c) = α, c* is c or the start of a flat stretch. The decimals tell which, but none
        # comes before 0, and they cannot tell an atom from a stretch that begins within its last digit.
        is_atom = excess < 0
        in_doubt = with_atom == 0 and (threshold == 0 or (is_atom and not law.discrete))
        if in_doubt and self._excess(self._just_below(threshold, before), self.target.tail) > 0:
            return self._root_at(threshold, is_atom)
        return self.above, with_atom

    def _just_below(self, threshold: fmpq, candidate_before: fmpq | None) -> fmpq:
        """A threshold below this one, and not below the decimal or the candidate before it."""
        near = _JUST_BELOW_ZERO
        if threshold:
            near = max(
                threshold - abs(threshold) * _JUST_BELOW,
                self.decimals.threshold(self.decimals.at_or_above(threshold) - 1),
            )
        return near if candidate_before is None else max(near, candidate_before)

    def _candidate_near(self, index: int) -> fmpq | None:
        """A candidate to try in place of this index: one in a closed bracket, or one on a long way."""
        low, high = self.low, self.high
        if low is None or high is None:
            return self._candidate_on_the_way(index) if self.stride > 1 else None
        first = self._nearest(low, strict=False)[1]
        if first is None or first > high or (first == high and self.high_is_open):
            self.smooth = True
            return None
        # Between neighbouring decimals no place is left to look, so halve the thresholds.
        closed = self.below is not None and self.above == self.below + 1
        aim = (low + high) / 2 if closed else min(max(self.decimals.threshold(index), low), high)
        before, after = self._nearest(aim, self.high_is_open)
        for candidate in (before, after):
            if candidate is not None and low < candidate and (candidate < high or not self.high_is_open):
                return candidate if candidate <= high else first
        return first

    def _candidate_on_the_way(self, index: int) -> fmpq | None:
        """Far from the first guess: zero if it is next, since no step in log c gets there, or one nearby."""
        if self.low is None:
            nearest, _ = self._nearest(self.high, strict=True)
            _, ahead = self._nearest(self.decimals.threshold(index), strict=True)
            is_new = ahead is not None and ahead < self.high
        else:
            _, nearest = self._nearest(self.low, strict=False)
            ahead, _ = self._nearest(self.decimals.threshold(index), strict=False)
            is_new = ahead is not None and ahead > self.low
        if nearest == 0 and self.stride > 2:
            return nearest
        return ahead if is_new else None

    def _nearest(self, threshold: fmpq, strict: bool) -> Neighbours:
        """The law's candidates and zero, where the decimals change sign."""
        before, after = self.law.atoms_around(threshold, strict)
        sign = int(threshold.p)
        if sign > 0 or (sign == 0 and not strict):
            return (ZERO if before is None or before.p < 0 else before), after
        return before, (ZERO if after is None or after.p > 0 else after)

    def _propose(self, index: int, excess: float) -> int:
        """The next index: a secant step for log P against log |c|, kept within the bracket."""
        below, above, last = self.below, self.above, self.last
        self.last = (index, excess)
        if not index:
            start = below or above
            return self._outward(start, None) if start else self.decimals.near(-2) * (1 if excess > 0 else -1)
        slope = self.slope if index > 0 else -self.slope
        if last is not None and last[0] != index and (last[0] > 0) == (index > 0) and last[0]:
            run = self.decimals.distance(last[0], index)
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
            proposal = self.decimals.stretched(index, step) if abs(step) < 1e4 else below - 1
            if below <= proposal <= above + 1:
                self.steps = (self.steps[1], abs(step))
                return min(max(proposal, below + 1), above - 1)
        self.steps = (abs(self.decimals.distance(below, above)) / 2,) * 2
        return (below + above) // 2

    def _outward(self, index: int, step: float | None) -> int:
        """A step from the bracket's only non-zero end, which is at this index."""
        upward = index == self.below
        if step is None or not abs(step) < self.stride or self.evaluations > 8:
            step = self.stride if upward == (index > 0) else -self.stride
            self.stride *= 2
        proposal = self.decimals.stretched(index, step)
        return max(proposal, index + 1) if upward else min(proposal, index - 1)
