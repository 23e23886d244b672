"""One entry of a table: a row of the dataset as it is shown, or the reason why there is none."""

import math
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from crittables.common.precision import Precision, signed_square
from crittables.crossing.probability import Probability
from crittables.dataset.rounding import Rounding
from crittables.dataset.schema import POWER, K
from crittables.dataset.table import Table, Values, stored
from crittables.distributions import Event, Law
from crittables.distributions.scaling import ask
from crittables.publish import numerals, wording
from crittables.publish.misprints import Mark
from crittables.publish.numerals import format_decimal, format_proved
from crittables.publish.sheets import Record, symbol

if TYPE_CHECKING:
    from crittables.limits import LimitLaw


class Cell(NamedTuple):
    short: str
    full: str = ""  # every proved digit; none where the dataset has no row
    size: float | None = None  # of an atom
    exact: str = ""
    note: str = ""  # what a reader must be told about it
    local_level: str = ""  # by which users of some families know the entry
    misprint: Mark | None = None  # what another table prints here


NO_POWER = Cell("none", note=wording.NO_POWER)


def critical_cell(record: Record, rounding: Rounding) -> Cell:
    is_long = rounding.long_digits and "power" not in record  # there the text is the power's
    precision, name = (
        rounding.of_text if is_long else rounding.of_entries,
        "scaled_value" if rounding.is_scaled else "critical_value",
    )
    value = numerals.proved(record["value_text" if is_long else name], precision)
    full, size = format_proved(value, precision), record["size"] if record["atom"] else None
    exact: str = "" if rounding.is_scaled else record["exact"] or ""
    exact = exact if len(exact) <= numerals.LONGEST_FRACTION else ""
    note = wording.SIZE_ZERO if size == 0 else ""
    if precision.are_places:
        return Cell(full, full, size, exact, note)
    if size is None:
        note = "" if numerals.is_shortened(value) else wording.FEW_DIGITS
        return Cell(format_decimal(numerals.nearest_to_root(value)), full, note=note)
    # Rounded up to a few digits, an atom might pass the next one, and the size would not be the entry's.
    coarse = exact and not numerals.is_shortened(value) and Fraction(exact) != value
    short = exact.replace("-", "−") if coarse else format_decimal(numerals.upward(value))
    return Cell(short, full, size, exact, note)


def entry_cell(table: Table, record: Record) -> Cell:
    """Of a table of probabilities or power. A positive probability is never shown as 0."""
    precision = table.rounding.of_text
    number = record["value_text" if table.rounding.long_digits else table.kind.name]
    if Decimal(number) or _is_impossible(table, record):
        return probability_cell(number, precision)
    bound = f"<{Decimal(1).scaleb(-precision.digits):f}" if precision.are_places else "<1e-300"
    return Cell(bound, bound)


def _is_impossible(table: Table, record: Record) -> bool:
    assert table.family
    if table.kind is POWER:
        return bool(record["size"] == 0)
    values = {name: next(x for x in axis if stored(x) == record[name]) for name, axis in table.axes.items()}
    law = table.family.from_parameters({name: values[name] for name in table.law_names})
    square = signed_square(table.threshold(values)) / table.rounding.factor(law)
    return ask(law, Event(values["event"]), square, lambda truth: truth.is_zero())


def probability_cell(probability: float | str, precision: Precision) -> Cell:
    value = numerals.proved(probability, precision)
    full = format_proved(value, precision)
    return Cell(full if precision.are_places else format_decimal(numerals.nearest(value)), full)


def bound_cell(bound: float, lower: bool) -> Cell:
    value = Decimal(repr(bound))
    return Cell(format_decimal(numerals.outward(value, lower)), f"{value.normalize():f}")


def absent_cell(table: Table, values: Mapping[str, Any]) -> Cell:
    """Why the dataset has no row for a cell."""
    if not table.admits(values):
        size = table.size_name
        if K in table.keys and values[K.name] > values[size]:
            return Cell(wording.DASH, note=wording.BEYOND_ONE.format(size=symbol(size)))
        if values.get("r", 0) > values.get("n", math.inf):
            return Cell(wording.DASH, note=wording.BEYOND_N)
        return undefined_cell(table)
    assert table.family
    law = tuple((name, values[name]) for name in table.law_names)
    if _probability_above_minus_infinity(table.family, law).compare(values["alpha"]) <= 0:
        return Cell("−∞", note=wording.MINUS_INFINITY)
    return Cell("+∞", note=wording.PLUS_INFINITY)


def undefined_cell(table: Table) -> Cell:
    return Cell(wording.DASH, note=wording.UNDEFINED.format(names=", ".join(map(symbol, table.coupled))))


@lru_cache(maxsize=2048)
def _probability_above_minus_infinity(family: type[Law], parameters: Values) -> Probability:
    return family.from_parameters(dict(parameters)).probability_at(Event.ABOVE, -math.inf)


def limit_of(table: Table, values: Mapping[str, Any]) -> "LimitLaw":
    """The law of √size·T as the size grows and the other values stay, if that is the family's limit."""
    assert table.family
    others = tuple((name, values[name]) for name in table.law_names if name != table.size_name)
    limit = _limit(table.family, (*others, (table.size_name, table.axes[table.size_name][-1])))
    if not {"m", "r"}.isdisjoint(table.law_names):
        raise ValueError(wording.NOT_ALONE.format(size=symbol(table.size_name)))
    return limit


@lru_cache(maxsize=2048)
def _limit(family: type[Law], parameters: Values) -> "LimitLaw":
    return family.from_parameters(dict(parameters)).limit()


def format_limit(number: float, rounding: Rounding) -> str:
    """To nearest, and to no more places than floats give of it."""
    places = numerals.DECIMALS if rounding.decimals is None else min(rounding.decimals, 9)
    return f"{number:.{places}f}".replace("-", "−")
