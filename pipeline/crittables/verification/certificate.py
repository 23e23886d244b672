"""Proving a row again with the engine's probabilities. The root-finder plays no part."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from flint import fmpq

from crittables.common.precision import Precision, signed_square
from crittables.crossing.probability import Level, Probability
from crittables.dataset.schema import POWER, PROBABILITY
from crittables.distributions import Event, Law, Lehmann
from crittables.distributions.events import rectangle
from crittables.distributions.scaling import ask, keeps_level
from crittables.verification.cells import Layout, Row, printed

# No decimal comes before 0, so the search for an atom there starts from this.
_JUST_BELOW_ZERO = Fraction(-1, 10**9)
_OPPOSITE = {Event.ABOVE: Event.AT_MOST, Event.AT_LEAST: Event.BELOW}


class _Alpha:
    """A level. Above 1/2 it is compared with the opposite event, whose probability is the accurate one."""

    def __init__(self, alpha: Fraction) -> None:
        self.is_large = 2 * alpha > 1
        self._level = Level(fmpq(*(1 - alpha if self.is_large else alpha).as_integer_ratio()))

    def event_for(self, tail: Event) -> Event:
        return _OPPOSITE[tail] if self.is_large else tail

    def excess(self, probability: Probability) -> float:
        """Has the sign of the tail less alpha, given the probability of `event_for` that tail."""
        gap = probability.log_ratio(self._level)
        return -gap if self.is_large else gap


_alpha = lru_cache(maxsize=256)(_Alpha)


def lacks_finite_value(law: Law, alpha: Fraction) -> bool:
    level = _alpha(alpha)
    at_plus_infinity, above_minus_infinity = (
        level.excess(law.at_infinity(level.event_for(tail))) for tail in (Event.AT_LEAST, Event.ABOVE)
    )
    return at_plus_infinity > 0 or above_minus_infinity <= 0


class _Tails:
    """One law's tails against one level."""

    def __init__(self, law: Law, alpha: Fraction) -> None:
        self._law, self._alpha = law, _alpha(alpha)
        self._known: dict[tuple[Event, int, int], Probability] = {}

    def probability(self, event: Event, threshold: fmpq) -> Probability:
        question = event, int(threshold.p), int(threshold.q)
        if question not in self._known:
            self._known[question] = self._law.probability(event, threshold)
        return self._known[question]

    def excess(self, tail: Event, threshold: fmpq) -> float:
        """Has the sign of P(T tail c) - alpha."""
        return self._alpha.excess(self.probability(self._alpha.event_for(tail), threshold))

    def _candidate_before(self, threshold: fmpq, low: fmpq) -> fmpq:
        before = self._law.atoms_around(threshold, True)[0]
        return low if before is None else max(before, low)

    def is_critical(self, threshold: fmpq, low: fmpq) -> bool:
        """Whether every smaller threshold has a tail above alpha. A tail can be flat back to a candidate."""
        with_atom = self.excess(Event.AT_LEAST, threshold)
        if with_atom == 0:
            return self.excess(Event.ABOVE, self._candidate_before(threshold, low)) > 0
        return with_atom > 0

    def has_mass(self, threshold: fmpq) -> bool:
        """Of the critical value, where P(T > c) <= alpha <= P(T >= c)."""
        return self.excess(Event.AT_LEAST, threshold) > 0 or self.excess(Event.ABOVE, threshold) < 0

    def critical_atom(self, low: fmpq, high: fmpq) -> fmpq | None:
        """The critical value, known to lie in (low, high], if it is an atom. Bisects the candidates."""
        while (first := self._law.atoms_around(low, False)[1]) is not None and first <= high:
            middle = self._law.atoms_around((low + high) / 2, False)[0]
            candidate = first if middle is None else max(first, middle)
            if self.excess(Event.ABOVE, candidate) > 0:
                low = candidate
            elif self.is_critical(candidate, low):
                return candidate if self.has_mass(candidate) else None
            else:
                high = self._candidate_before(candidate, low)
        return None


def _is_within_a_unit(truth: Probability, size: float) -> bool:
    estimate, digits = truth.estimate()
    if not digits:  # too near underflow to have any
        return 0 <= size < 1e-300
    if size == float(f"{estimate:.{digits - 1}e}"):
        return True
    if not 0 < size < 1:
        return False
    given, unit = printed(size), Fraction(10) ** (Decimal(repr(size)).adjusted() + 1 - digits)
    return truth.compare(given - unit) >= 0 and (given + unit >= 1 or truth.compare(given + unit) <= 0)


def _critical_faults(law: Law, alpha: Fraction, row: Row, precision: Precision) -> Iterator[str]:
    tails, value = _Tails(law, alpha), Decimal(repr(row["critical_value"]))
    high = law.threshold_of(Fraction(value))
    if tails.excess(Event.ABOVE, high) > 0:
        yield f"the value {value} is too small: P(T > it) exceeds alpha"
        return
    has_one_before = value or precision.are_places
    low = law.threshold_of(Fraction(precision.before(value) if has_one_before else _JUST_BELOW_ZERO))
    if not (tails.excess(Event.ABOVE, low) > 0 if has_one_before else tails.is_critical(high, low)):
        yield f"the value {value} is too large: a smaller one also has P(T > c) <= alpha"
        return

    atom = tails.critical_atom(low, high)
    if row["atom"] != (atom is not None):
        yield f"the critical value is {'no' if atom is None else 'an'} atom, but the row says otherwise"
    exact = None if atom is None else law.fraction_of(atom)
    if row["exact"] != (None if exact is None else str(exact)):
        yield f"exact is {row['exact']}, not {exact}"
    if atom is None:
        if row["size"] != row["alpha"]:
            yield f"size is {row['size']}, not alpha"
    elif not _is_within_a_unit(size := tails.probability(Event.ABOVE, atom), row["size"]):
        yield f"size is {row['size']}, not {size.estimate()[0]:.10g}"


def _entry_faults(
    law: Law, alpha: Fraction, row: Row, name: str, precision: Precision, factor: Fraction
) -> Iterator[str]:
    """Of a critical value that is scaled, or has more digits than the row's own."""
    value = Decimal(str(row[name]))

    def is_enough(decimal: Decimal) -> bool:
        return keeps_level(law, alpha, signed_square(decimal) / factor)

    if value != precision.nearest(Fraction(value)):
        yield f"the {name.replace('_', ' ')} {value} has more than {precision}"
    elif not is_enough(value):
        yield f"the {name.replace('_', ' ')} {value} is too small: its tail exceeds alpha"
    elif is_enough(precision.before(value)) if value or precision.are_places else row["critical_value"]:
        yield f"the {name.replace('_', ' ')} {value} is too large: a smaller one also keeps the level"


def _rounding_faults(name: str, truth: Decimal, given: float) -> Iterator[str]:
    if given != float(truth):
        yield f"{name} is {given}, not {float(truth)}"


def _text_faults(truth: Decimal, row: Row) -> Iterator[str]:
    if Decimal(row["value_text"]) != truth:
        yield f"value_text is {row['value_text']}, not {truth}"


def row_faults(layout: Layout, law: Law, row: Row) -> Iterator[str]:
    rounding = layout.rounding
    if layout.kind == PROBABILITY.name:
        square = signed_square(layout.threshold(row)) / rounding.factor(law)
        rounded = ask(law, Event(row["event"]), square, lambda truth: truth.rounded(rounding.of_entries))
        yield from _rounding_faults("the probability", rounded, row["probability"])
        if rounding.long_digits:
            yield from _text_faults(
                ask(law, Event(row["event"]), square, lambda truth: truth.in_full(rounding.of_text)), row
            )
        return
    yield from _critical_faults(law, layout.exact(row, "alpha"), row, rounding.of_critical_values)
    if rounding.is_scaled:
        yield from _entry_faults(
            law, layout.exact(row, "alpha"), row, "scaled_value", rounding.of_entries, law.squared_scale
        )
    if layout.kind == POWER.name:
        threshold = printed(row["critical_value"]) if row["exact"] is None else Fraction(row["exact"])
        alternative = Lehmann(layout.exact(row, "lehmann_k"), row["lehmann_form"])
        power = law.tail_under(law.threshold_of(threshold), alternative)
        yield from _rounding_faults("the power", power.rounded(rounding.of_entries), row["power"])
        if rounding.long_digits:
            yield from _text_faults(power.in_full(rounding.of_text), row)
    elif rounding.long_digits:
        yield from _entry_faults(
            law, layout.exact(row, "alpha"), row, "value_text", rounding.of_text, rounding.factor(law)
        )


def band_faults(layout: Layout, band: Row) -> Iterator[str]:
    lower, upper = ([printed(bound) for bound in band[end]] for end in ("lower", "upper"))
    coverage, precision = rectangle(lower, upper), layout.rounding.of_entries
    if coverage.compare(layout.exact(band, "level")) < 0:
        yield "the coverage is below the level"
    for given in sorted(set(band["coverage"])):
        yield from _rounding_faults("coverage", coverage.rounded(precision), given)
    area = Fraction(1 + sum(upper) - sum(lower), len(lower) + 1)
    rounded = float(precision.nearest(area))
    for given in sorted(set(band["area"]) - {rounded}):
        yield f"area is {given}, not {rounded}"
