"""What a worker does: the rows of a shard's cells."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from decimal import Context, Decimal
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any

from crittables.common.errors import TableError
from crittables.common.precision import signed_square
from crittables.crossing import tiers
from crittables.crossing.probability import Probability, rational
from crittables.dataset.guesses import Chooser, Guesses, Solved
from crittables.dataset.rounding import FLOAT_DIGITS, Rounding
from crittables.dataset.version import code_version
from crittables.distributions import FAMILIES, Event, Law, Lehmann, distribution_of
from crittables.distributions.critical import exact_at, size_at
from crittables.distributions.scaling import Enclosure, ask
from crittables.distributions.solver import Root, Target, solve

if TYPE_CHECKING:
    from crittables.dataset.shards import Shard
    from crittables.dataset.table import Values

Rows = list[list[Any]]  # of one cell, without its keys: none if it has no finite value, n for a band

_PROBABILITIES_IN_A_CELL = 2  # at least, to find and prove a critical value
_guesses = Guesses()


def compute(shard: Shard) -> list[Rows]:
    results: list[Rows] = []
    try:
        with tiers.expecting(_PROBABILITIES_IN_A_CELL * shard.cells):
            results.extend(_KINDS[shard.kind](shard))
    except (ValueError, ArithmeticError) as error:
        failure = TableError(repr(shard.table), f"at {shard.law_in_words(len(results))}: {error}")
        raise (failure if isinstance(error, ValueError) else ArithmeticError(str(failure))) from error
    if shard.code != code_version():
        raise ValueError(
            "a worker runs another version of crittables, or the source changed during the build; "
            "install the same version everywhere, and start again"
        )
    return results


def _laws(shard: Shard) -> Iterator[tuple[Law, Mapping[str, Any], list[Values]]]:
    for values, questions in shard.work:
        named = dict(zip(shard.law_names, values, strict=True))
        yield FAMILIES[shard.family].from_parameters(named), named, questions


def _roots(shard: Shard) -> Iterator[tuple[Law, list[Values], list[Root]]]:
    """For each law, a root for each question, whose last value is alpha."""
    last: list[Values] | None = None
    for law, named, questions in _laws(shard):
        if questions is not last:
            last, alphas = questions, {x: i for i, x in enumerate(dict.fromkeys(q[-1] for q in questions))}
            targets, places = [Target(rational(x)) for x in alphas], [alphas[q[-1]] for q in questions]
            levels = tuple(map(float, alphas))
        series = (shard.family, *(str(value) for name, value in named.items() if name not in ("n", "mean")))
        solved = Solved(math.log(law.effective_size), [], [])
        forecasts, slopes = _guesses.forecasts(levels, series, solved.log_size)
        if len(forecasts) < 2:
            forecasts.append([math.log(law.guess(level)) for level in levels])
        chooser, roots, value = Chooser(forecasts), [], 0.0
        for i, target in enumerate(targets):
            guess = chooser.guess(i) or value or law.guess(levels[i])
            root = solve(law, target, shard.rounding.digits, guess, slopes[i] if slopes else 0.0)
            value = float(root.value) if root.threshold is not None else 0.0
            if math.isinf(value):
                raise ValueError(
                    f"{distribution_of(law)} has a critical value beyond float64 at alpha = {levels[i]}"
                )
            solved.logs.append(math.log(value) - root.overshoot if value > 0 else math.nan)
            solved.slopes.append(root.slope)
            chooser.learn(i, solved.logs[i])
            roots.append(root)
        _guesses.remember(levels, series, solved)
        yield law, questions, [roots[place] for place in places]


def _critical_row(law: Law, alpha: Fraction, root: Root, rounding: Rounding) -> list[Any]:
    size, exact = alpha.numerator / alpha.denominator, exact_at(law, root)
    if root.atom:
        with tiers.forced("kernels"):  # so that its last digit does not depend on the cache
            estimate, digits = size_at(law, root).estimate()
        size = min(float(f"{estimate:.{digits - 1}e}"), size) if digits else 0.0
    row = [float(root.value), size, root.atom, None if exact is None else str(exact)]
    if rounding.is_plain:
        return row
    enclosure = Enclosure.of(root.value, rounding.digits, exact, rounding.factor(law))
    return with_entry(row, enclosure.proved(law, alpha, rounding.of_entries), rounding)


def with_entry(row: list[Any], entry: Decimal, rounding: Rounding) -> list[Any]:
    """A scaled value follows the row's others, and an unscaled one replaces its critical value."""
    if len(entry.normalize().as_tuple().digits) > FLOAT_DIGITS:
        raise ValueError(f"{entry} has more than {FLOAT_DIGITS} digits; ask for fewer decimals")
    return [*row, float(entry)] if rounding.is_scaled else [float(entry), *row[1:]]


def _critical(shard: Shard) -> Iterator[Rows]:
    for law, questions, roots in _roots(shard):
        for (alpha,), root in zip(questions, roots, strict=True):
            if root.threshold is None:
                yield []
                continue
            texts = [_long_value(law, alpha, root, shard.rounding)] if shard.rounding.long_digits else []
            yield [_critical_row(law, alpha, root, shard.rounding) + texts]


def _long_value(law: Law, alpha: Fraction, root: Root, rounding: Rounding) -> str:
    precision = rounding.of_text
    spare = 3 * rounding.is_scaled  # so that the scaled value seldom needs a further proof
    long = solve(law, Target(rational(alpha)), precision.digits + spare, float(root.value), root.slope)
    enclosure = Enclosure.of(long.value, precision.digits + spare, exact_at(law, long), rounding.factor(law))
    return precision.text_of(enclosure.proved(law, alpha, precision))


def _probability_columns(truth: Probability, rounding: Rounding) -> tuple[float | str, ...]:
    number = float(truth.rounded(rounding.of_entries))
    return (
        (number, rounding.of_text.text_of(truth.in_full(rounding.of_text)))
        if rounding.long_digits
        else (number,)
    )


def _power(shard: Shard) -> Iterator[Rows]:
    for law, questions, roots in _roots(shard):
        for (form, k, alpha), root in zip(questions, roots, strict=True):
            if root.threshold is None:
                yield []
                continue
            row = value, _, _, exact, *_ = _critical_row(law, alpha, root, shard.rounding)
            power = law.tail_under(law.threshold_of(Fraction(exact or repr(value))), Lehmann(k, form))
            yield [[*row, *_probability_columns(power, shard.rounding)]]


def _probability(shard: Shard) -> Iterator[Rows]:
    columns = partial(_probability_columns, rounding=shard.rounding)
    for law, named, questions in _laws(shard):
        per = named.get("mean", named.get("n")) if shard.question_names[-1] == "k" else 1
        factor = shard.rounding.factor(law)
        for event, threshold in questions:
            square = signed_square(Fraction(threshold) / per) / factor
            yield [list(ask(law, Event(event), square, columns))]


def _band(shard: Shard) -> Iterator[Rows]:
    from crittables.bands.kinds import confidence_band
    from crittables.distributions.events import rectangle

    for (kind, n), questions in shard.work:
        for (level,) in questions:
            band = confidence_band(n, level, kind)
            pairs = list(zip(band.lower.tolist(), band.upper.tolist(), strict=True))
            lower, upper = ([Fraction(repr(pair[end])) for pair in pairs] for end in (0, 1))
            area = Fraction(1 + sum(upper) - sum(lower), n + 1)
            summary = (
                Context(shard.rounding.digits).divide(*area.as_integer_ratio()),
                rectangle(lower, upper).rounded(shard.rounding.digits),
            )
            yield [[i, *pair, *map(float, summary)] for i, pair in enumerate(pairs, 1)]


_KINDS: dict[str, Callable[[Shard], Iterator[Rows]]] = {
    "critical": _critical,
    "power": _power,
    "probability": _probability,
    "band": _band,
}
