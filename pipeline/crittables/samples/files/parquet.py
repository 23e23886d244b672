"""Parquet files."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from crittables.samples.files.cells import trimmed
from crittables.samples.files.table import (
    MOST_CELLS,
    MOST_INFLATED_BYTES,
    MOST_ROWS,
    Cell,
    Row,
    Table,
    too_large,
)


def parquet_table(data: bytes, name: str) -> Table:
    damaged = ValueError(f"{name} is a damaged or incomplete Parquet file")
    try:
        file = pq.ParquetFile(pa.BufferReader(data))
    except (pa.ArrowException, OSError):
        raise damaged from None
    metadata = file.metadata
    if metadata.num_rows > MOST_ROWS:
        raise too_large(name, f"{MOST_ROWS:,} rows")
    if metadata.num_rows * metadata.num_columns > MOST_CELLS:
        raise too_large(name, f"{MOST_CELLS:,} cells")
    groups = map(metadata.row_group, range(metadata.num_row_groups))
    if sum(group.total_byte_size for group in groups) > MOST_INFLATED_BYTES:
        raise too_large(name, f"{MOST_INFLATED_BYTES // 10**6} MB once unpacked")

    def rows() -> Iterator[Row]:
        number = 0
        try:
            for batch in file.iter_batches(batch_size=4096):
                for values in zip(*map(_values, batch.columns), strict=True):
                    number += 1
                    yield Row(number, [_cell(value) for value in values])
        except (pa.ArrowException, OSError):
            raise damaged from None

    def columns_after(row: int, _width: int, indices: Sequence[int]) -> list[list[Cell]] | None:
        names = file.schema_arrow.names
        if len(set(names)) < len(names):
            return None
        try:
            wanted = file.read([names[index] for index in indices]).slice(row)
            return [_cells(wanted.column(names[index])) for index in indices]
        except (pa.ArrowException, OSError):
            raise damaged from None

    header = Row(0, [trimmed(column) for column in file.schema_arrow.names])
    return Table(name, rows, header=header, columns_after=columns_after)


def _cells(column: pa.ChunkedArray) -> list[Cell]:
    if pa.types.is_floating(column.type) or pa.types.is_integer(column.type):
        numbers = column.to_numpy().astype(np.float64)
        if np.isfinite(numbers).all():
            return list(numbers.tolist())
    return [_cell(value) for value in _values(column)]


def _values(column: pa.Array) -> list[object]:
    if pa.types.is_time(column.type):
        return list(column.cast(pa.string()).to_pylist())
    if pa.types.is_temporal(column.type):  # Python's own types cannot hold every time
        return [f"a {column.type}"] * len(column)
    return list(column.to_pylist())


def _cell(value: object) -> Cell:
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool) and math.isfinite(value):
        return float(value)
    return "null" if value is None else trimmed(str(value))
