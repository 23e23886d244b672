"""A second opinion on table rows, from the papers' formulas alone.

Each `*_faults` function returns one line for each thing that is wrong with a row. Comparisons rest on
enclosures, narrowed as far as exact rationals. Only where the probability cannot be had as a rational (weight
sd, Kac's statistic, a fractional Lehmann power of one sample) does agreement to 400 bits count as a tie.
A comparison within the tolerance of a Fourier inversion raises `UndecidedError`.
"""

from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from decimal import MAX_EMAX, MIN_EMIN, ROUND_DOWN, Context
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate
from math import isfinite, isqrt, ulp
from typing import Any, NamedTuple, TypeVar

from crittables.independent.cost import largest_sample
from crittables.independent.definition import Event, Statistic
from crittables.independent.enclosure import ONE, ZERO, Probability, UndecidedError
from crittables.independent.rectangles import RationalRectangle, in_units, leaves_room
from crittables.independent.statistics import statistic
from crittables.independent.steck import exact_rectangle

T = TypeVar("T")

_BRACKET_DIGITS = 20
SIZE_DIGITS = 10
_LEAST_MASS = Fraction(1, 10**20)  # of an atom that is known only by a bracket
LARGE_SAMPLE, LARGE_SAMPLE_SIZE_DIGITS = 2_500, 7
SMALLEST_PUBLISHED = Fraction(1, 10**300)  # a table holds 0 for a probability below this


def _probability(event: Event | None) -> Probability:
    return Probability.exactly(ZERO) if event is None else event.probability()


def _shown(x: Fraction, digits: int = 12) -> str:
    context = Context(prec=digits, Emin=-(10**9))
    return f"{context.divide(x.numerator, x.denominator):g}"


def _estimate(probability: Probability, digits: int = 10) -> str:
    return _shown(probability.estimate(digits), digits)


class _Decimals(NamedTuple):
    """Those of so many significant digits, or of so many `places` after the point."""

    digits: int
    places: bool = False

    def unit(self, x: Fraction) -> Fraction:
        """One in the last digit of x."""
        leading = Context(1, ROUND_DOWN, MIN_EMIN, MAX_EMAX).divide(x.numerator, x.denominator)
        exponent = -self.digits if self.places else leading.adjusted() + 1 - self.digits
        return Fraction(10**exponent) if exponent >= 0 else Fraction(1, 10**-exponent)

    def has(self, x: Fraction) -> bool:
        return x % self.unit(x) == 0

    def has_one_before(self, x: Fraction) -> bool:
        return self.places or x != 0

    def before(self, x: Fraction) -> Fraction:
        """Steps of significant digits are ten times finer under a positive power of ten."""
        return x - self.unit(x - self.unit(x) / 10)


def _unscaled(c: Fraction, parameters: Mapping[str, Any]) -> tuple[Fraction, ...]:
    """c over √n, √λ or √(mn/(m + n)), if that is rational; otherwise a fraction just below and one above."""
    m, n = parameters.get("m"), Fraction(parameters.get("n") or parameters["mean"])
    square = 1 / n + Fraction(1, m) if m else 1 / n
    product, shift = square.numerator * square.denominator, 10**_BRACKET_DIGITS
    shift *= 10 ** max(len(str(c.denominator)) - 10, 0)  # for a long value
    root = isqrt(product * shift**2)
    ends = {root, root + (root**2 != product * shift**2)}
    return tuple(sorted({c * Fraction(end, shift * square.denominator) for end in ends}))


def _agreed(answers: Iterable[T]) -> T:
    """The answer at a threshold that lies between those asked, since a probability is monotone in it."""
    first, *others = answers
    if any(bool(other) != bool(first) for other in others):
        raise UndecidedError("the scaled threshold is too near the critical one")
    return first


class _Law:
    """The tail probabilities of one statistic at its own thresholds, each event worked out once."""

    def __init__(self, subject: Statistic) -> None:
        self.statistic = subject
        self._tails: dict[Event | None, Probability] = {}

    def tail(self, threshold: Fraction, inclusive: bool = False) -> Probability:
        event = self.statistic.event(threshold, strict=inclusive)
        tail = self._tails.get(event)
        if tail is None:
            tail = self._tails[event] = _probability(event).complement()
        return tail

    def reaches(self, corner: Fraction, earlier: Fraction, alpha: Fraction) -> bool:
        """Whether P(T > c) > alpha for every c below a corner; no corner lies between `earlier` and it."""
        sign = self.tail(corner, inclusive=True).compare(alpha)
        return sign > 0 or (sign == 0 and self.tail(earlier).compare(alpha) > 0)

    def critical_atom(self, low: Fraction, high: Fraction, alpha: Fraction) -> Fraction | None:
        """The critical value, known to lie in (low, high], if it is an atom."""
        for below, above in self.statistic.jumps(low, high):
            if self.tail(above).compare(alpha) <= 0 < self.tail(below).compare(alpha):
                return (
                    above
                    if self.tail(below).estimate(25) - self.tail(above).estimate(25) > _LEAST_MASS
                    else None
                )
        while self.statistic.widest_listed and high - low > self.statistic.widest_listed:
            middle = (low + high) / 2
            low, high = (middle, high) if self.tail(middle).compare(alpha) > 0 else (low, middle)
        corners = self.statistic.corners(low, high)
        place = bisect_left(corners, True, key=lambda z: self.tail(z).compare(alpha) <= 0)
        if place == len(corners):
            return None
        corner, earlier = corners[place], corners[place - 1] if place else low
        has_mass = self.statistic.event(corner, strict=True) != self.statistic.event(corner, strict=False)
        return corner if has_mass and self.reaches(corner, earlier, alpha) else None


@lru_cache(maxsize=8)
def _remembered(family: str, parameters: tuple[tuple[str, Any], ...]) -> Statistic:
    """The rows of one law come together, and a statistic keeps the deviations that it has worked out."""
    return statistic(family, dict(parameters))


def critical_value_faults(
    family: str,
    parameters: Mapping[str, Any],
    alpha: Fraction,
    value: Fraction,
    digits: int,
    size: float,
    atom: bool,
    exact: Fraction | None,
    *,
    places: bool = False,
) -> list[str]:
    """Recheck P(T > value) <= alpha < P(T > the decimal before value), then the row's other columns.

    Here and below, `digits` counts significant digits, or with `places` those after the point.
    """
    decimals, shown = _Decimals(digits, places), _shown(value, digits + 12)
    if not decimals.has(value):
        return [f"the value {shown} has more than {digits} {'places' if places else 'significant digits'}"]
    law = _Law(_remembered(family, tuple(parameters.items())))
    high = law.statistic.threshold(value)
    if law.tail(high).compare(alpha) > 0:
        return [f"the value {shown} is too small: P(T > it) = {_estimate(law.tail(high))} > alpha"]
    if not decimals.has_one_before(value):
        low = max([-ONE, *law.statistic.corners(-ONE, ZERO)[:-1]])
        if not law.reaches(ZERO, low, alpha):
            return ["the value 0 is too large: a negative one also has P(T > c) <= alpha"]
    else:
        before = decimals.before(value)
        low = law.statistic.threshold(before)
        if law.tail(low).compare(alpha) <= 0:
            tail = _estimate(law.tail(low))
            return [f"the value {shown} is too large: P(T > {_shown(before, digits + 12)}) = {tail} <= alpha"]

    faults = []
    corner = law.critical_atom(low, high, alpha)
    if atom != (corner is not None):
        faults.append(f"atom is {str(atom).lower()}, but the critical value is {'no' if atom else 'an'} atom")
    right_exact = None if corner is None else law.statistic.value(corner)
    if exact != right_exact:
        faults.append(f"exact is {exact}, but should be {right_exact}")
    if corner is None:
        if size != float(alpha):
            faults.append(f"size is {size}, but should be alpha")
    else:
        size_digits = LARGE_SAMPLE_SIZE_DIGITS if largest_sample(parameters) > LARGE_SAMPLE else SIZE_DIGITS
        if not _is_within_a_unit(law.tail(corner), size, size_digits):
            faults.append(f"size is {size}, but should be {_estimate(law.tail(corner), size_digits)}")
    return faults


def scaled_value_faults(
    family: str, parameters: Mapping[str, Any], alpha: Fraction, value: Fraction, digits: int, *, places: bool
) -> list[str]:
    """Recheck the same two inequalities for √n·T. A value of 0 is left to the check of T's own."""
    law, decimals = _Law(_remembered(family, tuple(parameters.items()))), _Decimals(digits, places)

    def is_enough(c: Fraction) -> bool:
        tails = (law.tail(law.statistic.threshold(end)) for end in _unscaled(c, parameters))
        return _agreed(tail.compare(alpha) <= 0 for tail in tails)

    shown = f"the scaled value {_shown(value, digits + 12)}"
    if not decimals.has(value):
        return [f"{shown} has too many digits"]
    if not is_enough(value):
        return [f"{shown} is too small"]
    is_too_large = decimals.has_one_before(value) and is_enough(decimals.before(value))
    return [f"{shown} is too large"] if is_too_large else []


def _is_within_a_unit(truth: Probability, size: float, digits: int) -> bool:
    if not (isfinite(size) and size >= 0):
        return False
    given = Fraction(repr(float(size)))
    unit = max(_Decimals(digits).unit(given) if given else ZERO, Fraction(ulp(0.0)))  # a float can underflow
    return truth.compare(given - unit) >= 0 >= truth.compare(given + unit)


def lacks_finite_value(family: str, parameters: Mapping[str, Any], alpha: Fraction) -> bool:
    """Whether the critical value is +inf or -inf.

    Where T can be +inf its finite values are bounded, so P(T = +inf) = alpha leaves a finite critical value.
    """
    minus, plus = statistic(family, parameters).probabilities_of_infinity()
    return plus > alpha or 1 - minus <= alpha


def _rounding_faults(name: str, truth: Probability, given: Fraction, decimals: _Decimals) -> list[str]:
    """Whether `given` is the truth rounded to nearest; exactly halfway, either neighbour passes."""
    if given < 0 or not decimals.has_one_before(given):
        right = given == 0 and truth.compare(SMALLEST_PUBLISHED) < 0
    else:
        low, high = (given + decimals.before(given)) / 2, given + decimals.unit(given) / 2
        right = decimals.has(given) and truth.compare(low) >= 0 >= truth.compare(high)
    digits = max(decimals.digits, 1)
    if right:
        return []
    return [
        f"{name} is {_shown(given, digits + 2)}, but should be {_shown(truth.estimate(digits + 2), digits)}"
    ]


def probability_faults(
    family: str,
    parameters: Mapping[str, Any],
    c: Fraction,
    event: str,
    probability: Fraction,
    digits: int,
    *,
    places: bool = False,
    scaled: bool = False,
) -> list[str]:
    """Recheck that `probability` is P(T event c), or P(√n·T event c) if `scaled`, rounded to nearest."""
    if event not in ("<", "<=", ">", ">="):
        raise ValueError(f"event must be <, <=, > or >=, not {event!r}")
    subject = statistic(family, parameters)

    def faults_at(end: Fraction) -> list[str]:
        if subject.is_out_of_reach(end):
            below = Probability.exactly(ONE if end > 0 else ZERO)
        else:
            below = _probability(subject.event(subject.threshold(end), strict=event in ("<", ">=")))
        truth = below if event in ("<", "<=") else below.complement()
        return _rounding_faults(f"P(T {event} {c})", truth, probability, _Decimals(digits, places))

    return _agreed(map(faults_at, _unscaled(c, parameters) if scaled else [c]))


def power_faults(
    family: str,
    parameters: Mapping[str, Any],
    threshold: Fraction,
    k: Fraction,
    form: str,
    power: Fraction,
    digits: int,
    *,
    places: bool = False,
) -> list[str]:
    """Recheck that `power` is P(T > threshold) under a Lehmann alternative, rounded to nearest.

    With two samples the alternative takes the place of a Lehmann null hypothesis.
    """
    if k <= 0 or form not in ("max", "min"):
        raise ValueError(f"k must be positive and form max or min, not {k} and {form!r}")
    subject = statistic(family, parameters)
    accepted = subject.event(subject.threshold(threshold), strict=False)
    truth = _probability(accepted and accepted.under(Fraction(k), form)).complement()
    return _rounding_faults("the power", truth, power, _Decimals(digits, places))


def _band(lower: Sequence[Fraction], upper: Sequence[Fraction]) -> RationalRectangle | None:
    if len(lower) != len(upper):
        raise ValueError("lower and upper must be equally long")
    lows = list(accumulate(map(Fraction, lower), max, initial=ZERO))[1:]
    highs = list(accumulate(map(Fraction, reversed(upper)), min, initial=ONE))[:0:-1]
    (numerators, denominator), n = in_units(lows + highs), len(lows)
    return (
        RationalRectangle(numerators[:n], numerators[n:], denominator) if leaves_room(lows, highs) else None
    )


def coverage(lower: Sequence[Fraction], upper: Sequence[Fraction]) -> Fraction:
    """P(lower[i] <= U(i) <= upper[i] for all i), exactly. Bounds may be unordered or outside [0, 1]."""
    band = _band(lower, upper)
    return ZERO if band is None else exact_rectangle(band.lower, band.upper, band.denominator)


def band_faults(
    lower: Sequence[Fraction], upper: Sequence[Fraction], level: Fraction, covered: Fraction, digits: int
) -> list[str]:
    """Recheck that the band's coverage reaches the level, and is `covered` when rounded to nearest."""
    truth = _probability(_band(lower, upper))
    if truth.compare(level) < 0:
        return [f"the coverage is {_estimate(truth)}, below the level"]
    return _rounding_faults("coverage", truth, covered, _Decimals(digits))
