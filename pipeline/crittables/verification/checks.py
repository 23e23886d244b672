"""The checks that `verify` makes on every row of a table, without computing any probability."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from itertools import product
from typing import Any

import polars as pl

from crittables.common.precision import Precision, signed_square
from crittables.dataset.package import Dataset, table_schema
from crittables.dataset.reader import UnreadableError, read_table
from crittables.dataset.schema import ALPHA, BAND, POWER, PROBABILITY
from crittables.dataset.table import Table
from crittables.verification.cells import Layout, printed


def named(table: Table, rows: pl.DataFrame, fault: str) -> Iterator[str]:
    """The fault for each of the rows, whose columns it may name in braces."""
    if rows.height:
        layout = Layout.of(table)
        yield from (f"{layout.name(row)}: {fault.format_map(row)}" for row in rows.iter_rows(named=True))


def file_faults(dataset: Dataset, table: Table) -> Iterator[str]:
    for name in table.files:
        path, resource = dataset.folder / name, dataset.resources.get(name)
        if resource is None:
            yield f"{name}: datapackage.json does not list it"
        elif not path.is_file():
            yield f"{name}: the file is missing"
        elif not dataset.is_intact(name):
            yield f"{name}: its checksum is not the one in datapackage.json"
        elif _shape(resource.get("schema")) != _shape(table_schema(table)):
            yield f"{name}: the schema in datapackage.json is not that of the spec"


def _shape(schema: Any) -> object:
    """A table schema without its prose, which a release may improve."""
    try:
        return [(field["name"], field["type"]) for field in schema["fields"]], schema["primaryKey"]
    except (KeyError, TypeError):
        return None


def row_faults(table: Table, frame: pl.DataFrame) -> Iterator[str]:
    """The frame must hold every row that shares its leading keys with one in it."""
    if table.kind is BAND:
        yield from _band_faults(table, frame)
    if table.kind in (PROBABILITY, POWER):
        yield from named(table, frame.filter(~pl.col(table.kind.name).is_between(0, 1)), "not a probability")
    if table.kind is PROBABILITY:
        rising = pl.col("probability") * pl.when(pl.col("event").str.starts_with("<")).then(1).otherwise(-1)
        yield from _order_faults(table, frame, table.question_names[-1], rising)
    if ALPHA in table.keys:
        yield from _critical_faults(table, frame)


def _band_faults(table: Table, frame: pl.DataFrame) -> Iterator[str]:
    wrong = (pl.col("lower") >= pl.col("upper")) | (
        pl.col("coverage") < pl.col("level") - 10.0**-table.digits
    )
    yield from named(table, frame.filter(wrong), "the bounds are crossed, or the coverage is below the level")
    # A bound has more digits than the coverage and the area, so only its mirror image shows its last ones.
    mirrored = frame.with_columns(mirror=pl.col("upper").reverse().over(key.name for key in table.keys))
    differs = [
        printed(low) + printed(high) != 1 for low, high in mirrored.select("lower", "mirror").iter_rows()
    ]
    rows = mirrored.filter(pl.Series(differs, dtype=pl.Boolean))
    yield from named(
        table, rows, "lower is {lower}, which is not the mirror image of the upper bound {mirror}"
    )


def _critical_faults(table: Table, frame: pl.DataFrame) -> Iterator[str]:
    size, alpha, atom, value = (pl.col(name) for name in ("size", "alpha", "atom", "critical_value"))
    wrong = (size > alpha) | (size < 0) | (~atom & ((size != alpha) | pl.col("exact").is_not_null()))
    yield from named(
        table, frame.filter(wrong), "size {size}, atom {atom} and exact {exact} do not fit alpha"
    )
    precision = table.rounding.of_critical_values
    pairs = frame.select("critical_value", "exact").unique()
    unfit = pairs.filter(
        pl.Series([not _fits(precision, *pair) for pair in pairs.iter_rows()], dtype=pl.Boolean)
    )
    rows = frame.join(unfit, on=pairs.columns, how="semi", nulls_equal=True, maintain_order="left")
    yield from named(table, rows, "{critical_value} has too many digits, or is not exact rounded up")

    assert table.family
    for key, trend in {"alpha": -1, **table.family.trends}.items():
        if key in table.axes:
            yield from _order_faults(table, frame, key, trend * value)


def _fits(precision: Precision, value: float, exact: str | None) -> bool:
    decimal = Decimal(repr(value))
    try:
        return decimal == precision.root_above(signed_square(decimal if exact is None else Fraction(exact)))
    except (ValueError, ZeroDivisionError):
        return False


def _order_faults(table: Table, frame: pl.DataFrame, key: str, rising: pl.Expr) -> Iterator[str]:
    others = [name for name in table.primary_key if name != key]
    ordered = frame.sort([*others, key]).with_columns(
        before=pl.col(key).shift(), falls=rising < rising.shift()
    )
    same = pl.all_horizontal(pl.col(name) == pl.col(name).shift() for name in others)
    yield from named(
        table, ordered.filter(same & pl.col("falls")), f"out of order with its neighbour at {key}={{before}}"
    )


def side_faults(dataset: Dataset, table: Table, frame: pl.DataFrame) -> Iterator[str]:
    """One side against two, which may be in this table or in one that keeps them apart."""
    if not (table.family and table.family.sides_are_nested and ALPHA in table.keys and "side" in table.axes):
        return
    keys = [key for key in table.primary_key if key != "side"]
    words, first_number = table.primary_key[: table.words], table.primary_key[table.words]
    others = [other for other in dataset.spec.tables if _has_two_sided_twins(table, other)]
    one_sided = frame.filter(pl.col("side") != "two-sided").partition_by(words, maintain_order=True)
    for rows, other in product(one_sided, others):
        where = [(word, "=", "two-sided" if word == "side" else rows[word][0]) for word in words]
        where += [
            (first_number, ">=", rows[first_number].min()),
            (first_number, "<=", rows[first_number].max()),
        ]
        with suppress(UnreadableError):  # that is the other table's fault
            both = read_table(dataset, other, where).select(*keys, both="critical_value")
            above = rows.join(both, on=keys, maintain_order="left").filter(
                pl.col("critical_value") > pl.col("both")
            )
            yield from named(
                table, above, f"{{critical_value}} exceeds the two-sided value {{both}} in {other.name}"
            )


def _has_two_sided_twins(table: Table, other: Table) -> bool:
    if (other.family, other.primary_key, other.rounding) != (table.family, table.primary_key, table.rounding):
        return False
    wanted = {**table.axes, "side": ("two-sided",)}
    return all(set(values) & set(other.axes[name]) for name, values in wanted.items())
