"""A table's rows as cells with exact parameters, in a form that can be sent to a worker."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import polars as pl

from crittables.dataset.package import Dataset
from crittables.dataset.reader import read_in_chunks
from crittables.dataset.rounding import Rounding
from crittables.dataset.schema import BAND, VALUE_TEXT
from crittables.dataset.table import Table, stored

Row = Mapping[str, Any]  # as the files hold it; for a whole band, each result is a list


def printed(value: float) -> Fraction:
    """The decimal that the CSV file shows."""
    return Fraction(repr(value))


@dataclass(frozen=True)
class Layout:
    """What it takes to understand the rows of a table."""

    table: str
    kind: str
    family: str  # empty for bands
    rounding: Rounding
    primary_key: tuple[str, ...]
    law_names: tuple[str, ...]
    size_name: str
    fractions: Mapping[str, Mapping[float, Fraction]]  # from a key's stored value to that of the spec

    @classmethod
    def of(cls, table: Table) -> "Layout":
        numbers = [key.name for key in table.keys if key.type == "number"]
        return cls(
            table.name,
            table.kind.name,
            table.family.family if table.family else "",
            table.rounding,
            tuple(table.primary_key),
            table.law_names,
            table.size_name,
            {name: {float(x): x for x in table.axes[name]} for name in numbers},
        )

    def name(self, row: Row) -> str:
        keys = ", ".join(f"{key}={row[key]}" for key in self.primary_key if key in row)
        return f"{self.table}[{keys}]"

    def exact(self, row: Row, key: str) -> Any:
        return self.fractions[key][row[key]] if key in self.fractions else row[key]

    def parameters(self, row: Row) -> dict[str, Any]:
        return {name: self.exact(row, name) for name in self.law_names}

    def threshold(self, row: Row) -> Fraction:
        """The c of a cell of probabilities."""
        if "c" in row:
            return Fraction(self.exact(row, "c"))
        return Fraction(row["k"]) / Fraction(self.exact(row, self.size_name))


def stored_axes(table: Table) -> dict[str, list[Any]]:
    """Each key's values as the files hold them."""
    return {name: list(map(stored, axis)) for name, axis in table.axes.items()}


def lacks_a_value(table: Table) -> pl.Expr:
    return pl.any_horizontal(
        pl.col(column.name).is_null()
        | (~pl.col(column.name).is_finite() if column.type == "number" else False)
        | (
            ~pl.col(column.name).str.contains(r"^-?\d+(\.\d+)?(e[-+]?\d{1,6})?$")
            if column is VALUE_TEXT
            else False
        )
        for column in table.columns
        if not column.nullable
    )


def is_in_the_spec(table: Table) -> pl.Expr:
    axes = stored_axes(table)
    admitted = table.admits({name: pl.col(name) for name in axes})
    return pl.all_horizontal(admitted, *(pl.col(name).is_in(values) for name, values in axes.items()))


def cells_of(table: Table, chunk: pl.DataFrame) -> pl.DataFrame:
    """One row a cell, without those that are too malformed to be checked."""
    rows = chunk.filter(~lacks_a_value(table) & is_in_the_spec(table))
    if table.kind is not BAND:
        return rows
    return rows.drop("i").group_by((key.name for key in table.keys), maintain_order=True).all()


def read_cells(dataset: Dataset, table: Table) -> Iterator[pl.DataFrame]:
    return (cells_of(table, chunk) for chunk in read_in_chunks(dataset, table))


def decade(table: Table) -> pl.Expr:
    """0 for sample sizes below 10, 1 for those below 100, and so on."""
    return (pl.col(table.size_name).cast(pl.Int64).cast(pl.String).str.len_chars() - 1).alias("decade")
