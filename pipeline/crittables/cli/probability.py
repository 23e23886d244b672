"""The command `probability`."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import partial
from operator import methodcaller
from typing import Annotated, Any

from crittables.cli.support.help import OUTPUT, flag, option
from crittables.cli.support.laws import (
    QUESTION,
    Family,
    Json,
    Scaled,
    law_from,
    report,
    with_family_options,
)
from crittables.cli.support.records import json_text, law_record
from crittables.common import activity, arguments
from crittables.common.precision import Precision, signed_square
from crittables.crossing.probability import Probability
from crittables.distributions import Event, Law
from crittables.distributions.distribution import MOST_DIGITS
from crittables.distributions.scaling import UNSCALED, ask
from crittables.distributions.typed import atom_rounded_to

EXAMPLES = """
crittables probability ks --n 20 --c 0.3 --digits 30
crittables probability ks --n 50 --c 0.948 --scaled
crittables probability smirnov --m 6 --n 6 --c 2/3 --exact
"""
_KEYS = {"cdf": Event.AT_MOST, "sf": Event.ABOVE, "pvalue": Event.AT_LEAST, "below": Event.BELOW}


@with_family_options
def probability(
    family: Family,
    c: Annotated[str, option(QUESTION, "NUMBER", "The value of the statistic T.", "--c")],
    scaled: Scaled = False,
    exact: Annotated[bool, flag(OUTPUT, "--exact", "Print fractions, if they are rational.")] = False,
    digits: Annotated[
        str | None, option(OUTPUT, "INTEGER", "Prove so many significant digits, up to 50.")
    ] = None,
    as_json: Json = False,
    **given: Any,
) -> None:
    """Print the probabilities that T is below, at most, above and at least c.

    The last of them is the p-value.
    """
    law = law_from(family, given)
    if scaled:
        law.require_scale()
    factor, statistic = (law.squared_scale, f"{law.scale}·T") if scaled else (UNSCALED, "T")
    activity.begin("finding four probabilities", expected=0)
    answer: Callable[[Probability], object]
    answer = methodcaller("exact") if exact else float if as_json else _proved_digits
    if digits is not None:
        if exact:
            raise ValueError("give --exact or --digits, not both")
        precision = Precision(arguments.integer("digits", digits, 1, MOST_DIGITS))
        answer = partial(_in_full, precision, as_json)
        if not isinstance(number := arguments.extended("c", c), float):
            near = number / Fraction(Precision(15).root_above(factor))
            for event in (Event.ABOVE, Event.AT_MOST):
                law.check_probability(event, law.threshold_of(near), precision.digits)
    found = {event: _answer_at(law, event, c, factor, answer) for event in Event}
    atom = atom_rounded_to(law, c, factor)
    at_atom = {} if atom is None else {event: answer(law.probability(event, atom)) for event in Event}
    meant = None if atom is None else law.fraction_of(atom) or law.float_of(atom)
    if as_json:
        rounded_from = {"c": meant} | _record(at_atom) if at_atom else None
        print(json_text(_record(found) | {"rounded_from": rounded_from, "distribution": law_record(law)}))
        return
    lines = _lines(found, statistic, "c")
    if at_atom:
        lines["Rounded?"] = (
            f"{statistic} is never exactly {c.strip()}, but {'T' if scaled else 'it'} can be {meant}, which "
            f"{'then ' * scaled}looks the same in so few digits. If that is your statistic, its p-value is "
            "the last line."
        )
    report(law, lines | _lines(at_atom, "T", str(meant)))


def _answer_at(
    law: Law, event: Event, c: str, factor: Fraction, answer: Callable[[Probability], object]
) -> object:
    number = arguments.extended("c", c)
    if isinstance(number, float):  # infinite
        return answer(law.probability_at(event, number))
    return ask(law, event, signed_square(number) / factor, answer)


def _record(found: Mapping[Event, object]) -> dict[str, object]:
    return {name: found[event] for name, event in _KEYS.items()}


def _lines(found: Mapping[Event, object], statistic: str, c: str) -> dict[str, object]:
    return {f"P({statistic} {event.value} {c})": each for event, each in found.items()}


def _in_full(precision: Precision, as_a_number: bool, truth: Probability) -> Decimal | str:
    text = precision.text_of(truth.in_full(precision))
    return Decimal(text) if as_a_number else text


def _proved_digits(truth: Probability) -> str:
    number, digits = truth.estimate()
    return f"{number:.{digits}g}" if digits else f"below {max(number, truth.floor)}"
