"""One pass over a table's files, for their form, their order and the cells that they lack."""

from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, field
from itertools import islice, product
from typing import Any

import polars as pl

from crittables.dataset.package import Dataset
from crittables.dataset.reader import UnreadableError, leading_keys, no_rows, read_in_chunks
from crittables.dataset.schema import ALPHA, BAND
from crittables.dataset.table import Table
from crittables.independent import recheck
from crittables.verification import certificate, checks, second_opinion
from crittables.verification.cells import Layout, Row, cells_of, decade, lacks_a_value, stored_axes
from crittables.verification.csv_twin import CsvTwin

_ABSENT_AT_ONCE = 100  # sample sizes that have no row at all


@dataclass
class Survey:
    rows: int = 0
    cells: Counter[int] = field(default_factory=Counter)  # that can be checked, in each decade of n
    is_readable: bool = True
    faults: list[str] = field(default_factory=list)


def survey(dataset: Dataset, table: Table) -> Survey:
    found, grid = Survey(faults=list(checks.file_faults(dataset, table))), _Grid(table)
    try:
        with closing(CsvTwin(dataset, table)) as twin:
            for chunk in read_in_chunks(dataset, table):
                found.rows += chunk.height
                found.cells.update(dict(cells_of(table, chunk).group_by(decade(table)).len().iter_rows()))
                found.faults += twin.faults(chunk)
                is_broken = lacks_a_value(table)
                found.faults += checks.named(
                    table, chunk.filter(is_broken), "a value is missing or not finite"
                )
                whole = chunk.filter(~is_broken)
                found.faults += grid.faults(whole)
                found.faults += checks.row_faults(table, whole)
                found.faults += checks.side_faults(dataset, table, whole)
            found.faults += twin.leftover_faults()
    except UnreadableError as error:
        return Survey(is_readable=False, faults=[*found.faults, str(error)])
    found.faults += grid.leftover_faults()
    if any(dataset.resources.get(name, {}).get("rows") != found.rows for name in table.files):
        found.faults.append(
            f"{table.name}: it has {found.rows} rows, which is not the number in datapackage.json"
        )
    return found


class _Grid:
    """Holds a table's rows, chunk by chunk, against the cells of its spec."""

    def __init__(self, table: Table) -> None:
        self._table, self._layout, self._axes = table, Layout.of(table), stored_axes(table)
        self._leading = leading_keys(table)
        self._seen: set[tuple[Any, ...]] = set()  # values of the leading keys
        self._last = no_rows(table)
        self._is_sorted = True

    def faults(self, chunk: pl.DataFrame) -> Iterator[str]:
        table, keys = self._table, self._table.primary_key
        yield from checks.named(
            table, chunk.filter(chunk.select(keys).is_duplicated()), "this cell has two rows"
        )
        in_turn, self._last = pl.concat([self._last, chunk]).select(keys), chunk.tail(1)
        if self._is_sorted and not in_turn.equals(in_turn.sort(keys)):
            self._is_sorted = False
            yield f"{table.name}: the rows are not sorted"
        in_the_spec = (pl.col(name).is_in(self._axes[name]) for name in self._leading)
        starts = chunk.select(self._leading).unique().filter(in_the_spec)
        self._seen.update(starts.iter_rows())
        wanted = self._rows_wanted(starts)
        yield from checks.named(
            table,
            chunk.join(wanted, on=keys, how="anti", maintain_order="left"),
            "this cell is not in the spec",
        )
        if self._is_sorted:  # otherwise a row may be in any chunk
            yield from self._absence_faults(wanted.join(chunk, on=keys, how="anti"))

    def leftover_faults(self) -> Iterator[str]:
        unseen = (
            start for start in product(*map(self._axes.__getitem__, self._leading)) if start not in self._seen
        )
        schema = self._last.select(self._leading).schema
        while starts := list(islice(unseen, _ABSENT_AT_ONCE)):
            yield from self._absence_faults(self._rows_wanted(pl.DataFrame(starts, schema, orient="row")))

    def _rows_wanted(self, starts: pl.DataFrame) -> pl.DataFrame:
        """The keys of the spec's rows that have these leading ones."""
        grid = starts.lazy()
        for name, values in self._axes.items():
            if name not in self._leading:
                grid = grid.join(pl.LazyFrame({name: values}), how="cross")
        grid = grid.filter(self._table.admits({name: pl.col(name) for name in self._axes}))
        if self._table.kind is BAND:
            grid = grid.with_columns(i=pl.int_ranges(1, pl.col("n") + 1)).explode("i")
        return grid.collect()

    def _absence_faults(self, absent: pl.DataFrame) -> Iterator[str]:
        for row in absent.sort(self._table.primary_key).iter_rows(named=True):
            if not self._is_rightly_absent(row):
                yield f"{self._layout.name(row)}: this cell has no row"

    def _is_rightly_absent(self, row: Row) -> bool:
        """Whether the engine and the independent definition both find no finite critical value."""
        family, layout = self._table.family, self._layout
        if family is None or ALPHA not in self._table.keys:
            return False
        parameters, alpha = layout.parameters(row), layout.exact(row, "alpha")
        if second_opinion.covers(layout) and not recheck.lacks_finite_value(layout.family, parameters, alpha):
            return False
        return certificate.lacks_finite_value(family.from_parameters(parameters), alpha)
