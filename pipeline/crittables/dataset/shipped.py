"""The classic edition, which comes with the package, and the cells of other tables that follow from it."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

import polars as pl

from crittables.common.precision import Precision
from crittables.common.resources import resource
from crittables.dataset.compute import Rows, with_entry
from crittables.dataset.package import Dataset, open_dataset
from crittables.dataset.reader import read_intact
from crittables.dataset.schema import CRITICAL, PROBABILITY
from crittables.dataset.table import Table, Values, stored
from crittables.dataset.version import code_version
from crittables.distributions.scaling import UNSCALED, Enclosure


@cache
def classic_edition() -> Dataset:
    return open_dataset(resource("tables/classic"))


def shipped_cells(table: Table) -> dict[Values, Rows]:
    """By their stored keys. There are none if other code made the edition, or if it is damaged."""
    cells: dict[Values, Rows] = {}
    with suppress(ValueError):
        classic = classic_edition()
        for source in classic.spec.tables if classic.code == code_version() else ():
            if source.form == table.form:
                cells |= _cells_from(classic, source, table)
    return cells


def _cells_from(classic: Dataset, source: Table, table: Table) -> dict[Values, Rows]:
    cells: dict[Values, Rows] = {}
    for keys, row in _shared_rows(classic, source, table):
        if derived := _derived(source, table, keys, row):
            cells.setdefault(keys, []).append(derived)
    return cells


def _shared_rows(classic: Dataset, source: Table, table: Table) -> Iterator[tuple[Values, list[Any]]]:
    shared = {name: set(axis).intersection(table.axes[name]) for name, axis in source.axes.items()}
    if all(shared.values()):
        is_shared = (pl.col(name).is_in(list(map(stored, values))) for name, values in shared.items())
        for row in read_intact(classic, source).filter(is_shared).iter_rows():
            yield row[: len(table.keys)], list(row[len(table.keys) :])


def _derived(source: Table, table: Table, keys: Values, row: list[Any]) -> list[Any] | None:
    """The row in the table's rounding, or None if the source has too few digits to tell."""
    rounding = table.rounding
    if rounding == source.rounding:
        return row
    if rounding.long_digits:
        return None
    if table.kind is PROBABILITY and not rounding.is_scaled:
        return _nearest(Decimal(repr(row[0])), source.digits, rounding.of_entries)
    if table.kind is not CRITICAL:
        return None
    value, exact = Decimal(repr(row[0])), row[3] and Fraction(row[3])
    critical = Enclosure.of(value, source.digits, exact, UNSCALED).rounded_up(rounding.of_critical_values)
    entry = critical
    if rounding.is_scaled and table.family:
        named = {name: _exact(key) for name, key in zip(table.law_names, keys, strict=False)}
        factor = table.family.from_parameters(named).squared_scale
        entry = Enclosure.of(value, source.digits, exact, factor).rounded_up(rounding.of_entries)
    if critical is None or entry is None:
        return None
    return with_entry([float(critical), *row[1:]], entry, rounding)


def _exact(key: object) -> object:
    """The classic edition's keys are short decimals."""
    return Fraction(repr(key)) if isinstance(key, float) else key


def _nearest(value: Decimal, digits: int, precision: Precision) -> list[float] | None:
    """From a probability that was rounded to nearest at so many digits."""
    half = Fraction(10) ** Precision(digits).last_place(value.adjusted()) / 2
    low, high = (precision.nearest(Fraction(value) + step) for step in (-half, half))
    return [float(low)] if low == high else None
