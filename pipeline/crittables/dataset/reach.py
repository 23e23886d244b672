"""Refusing, before any work, a table that has a cell which cannot be computed."""

import math
from collections.abc import Iterator
from itertools import islice, product

from flint import fmpq

from crittables.common import activity
from crittables.crossing.probability import Certain, rational
from crittables.dataset.schema import POWER, PROBABILITY
from crittables.dataset.table import Table, Values
from crittables.distributions import Event, Law, Lehmann

_MOST_CHECKED = 2000  # laws of a table, evenly spread; the build names any other that fails


def check_reach(table: Table) -> None:
    axes, family = table.axes, table.family
    if family is None:
        from crittables.bands.kinds import check_band

        for kind, level in product(axes["band"], (axes["level"][0], axes["level"][-1])):
            check_band(axes["n"][-1], level, kind)
        return
    # One law for each choice of words, with the widest range, the largest samples, and the least t and r.
    numbers = {name: axis[0 if name in ("a", "t", "r") else -1] for name, axis in axes.items()}
    for words in product(*(axes[name] for name in table.law_names[: table.words])):
        values = numbers | dict(zip(table.law_names, words, strict=False))
        law = family.from_parameters({name: values[name] for name in table.law_names})
        if table.kind is POWER:
            law.tail_under(fmpq(1), Lehmann(1))
    if not table.cells:
        raise ValueError(f"no cell is left, since every k exceeds every {table.size_name}")
    if family.has_limited_reach:
        activity.begin(f"checking the table {table.name}", expected=0)
        for parameters in _spread(table):
            _check_questions(table, parameters)


def _spread(table: Table) -> Iterator[Values]:
    laws = table.cells // math.prod(len(table.axes[name]) for name in table.question_names)
    return islice(table.laws(), 0, None, 1 + laws // _MOST_CHECKED)


def _check_questions(table: Table, values: Values) -> None:
    """The hardest are the extreme levels, or for each event the threshold that makes it least likely."""
    assert table.family
    named = dict(zip(table.law_names, values, strict=True))
    law: Law = table.family.from_parameters(named)
    if table.kind is not PROBABILITY:
        for alpha in {table.axes["alpha"][0], table.axes["alpha"][-1]}:
            law.check_question(rational(alpha), table.rounding.long_digits or table.digits)
        return
    key = table.question_names[-1]
    cells = (named | {key: value} for value in table.axes[key])
    thresholds = [rational(table.threshold(cell)) for cell in cells if table.admits(cell)]
    for event in map(Event, table.axes["event"]):
        least_likely_first = thresholds[::-1] if event.outside else thresholds
        uncertain = (c for c in least_likely_first if not isinstance(law.probability(event, c), Certain))
        for threshold in islice(uncertain, 1):
            law.check_probability(event, threshold, table.rounding.long_digits or table.digits)
