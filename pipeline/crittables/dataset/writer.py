"""Writing a table as Parquet and CSV, a row group at a time."""

from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from crittables.common.output import blaming
from crittables.dataset.compute import Rows
from crittables.dataset.schema import ALPHA, FORMAT_VERSION, REJECTION_RULE, VALUE_TEXT, Column
from crittables.dataset.shards import Shard
from crittables.dataset.table import Table, stored

_ROW_GROUP = 8192  # small, so that the statistics of a sorted file let a filter skip most of it
_RARELY_REPEATED = ("critical_value", "scaled_value", "probability", "power", "value_text")
_ARROW_TYPES = {"string": pa.string(), "integer": pa.int64(), "number": pa.float64(), "boolean": pa.bool_()}


def arrow_schema(table: Table, licence: str = "") -> pa.Schema:
    metadata = {"format_version": str(FORMAT_VERSION), "kind": table.kind.name}
    metadata |= {"rounding": table.rounding_in_words}
    metadata |= {"family": table.family.family} if table.family else {}
    metadata |= {"rejection_rule": REJECTION_RULE} if ALPHA in table.keys else {}
    fields = [pa.field(column.name, _ARROW_TYPES[column.type], column.nullable) for column in table.columns]
    return pa.schema(fields, metadata | ({"license": licence} if licence else {}))


def stored_keys(shard: Shard) -> Iterator[list[Any]]:
    """Each cell's keys, as the files hold them."""
    last = None
    for law, questions in shard.work:
        if questions is not last:
            last, suffixes = questions, [list(map(stored, question)) for question in questions]
        prefix = list(map(stored, law))
        yield from (prefix + suffix for suffix in suffixes)


def _rows(shards: Iterable[tuple[Shard, list[Rows]]]) -> Iterator[list[Any]]:
    for shard, results in shards:
        for keys, rows in zip(stored_keys(shard), results, strict=True):
            for row in rows:
                yield keys + row


def _csv_fields(column: Column, values: Iterable[Any]) -> Iterable[str]:
    """A weight's formula is the only text of the user's.

    For type inference, floats keep a point and long numbers quotes.
    """
    if column.type == "boolean":
        return ("true" if value else "false" for value in values)
    if column.nullable or column is VALUE_TEXT:
        return ("" if value is None else f'"{value}"' for value in values)
    return (f'"{value}"' if "," in value else value for value in map(str, values))


def write_table(folder: Path, table: Table, licence: str, shards: Iterable[tuple[Shard, list[Rows]]]) -> int:
    """Returns the number of rows."""
    schema, columns, rows, count = arrow_schema(table, licence), table.columns, _rows(shards), 0
    order = [pq.SortingColumn(i) for i in range(len(table.primary_key))]
    repeated = [name for name in schema.names if name not in _RARELY_REPEATED]
    parquet_path, csv_path = (folder / name for name in table.files)
    with (
        blaming(parquet_path),
        parquet_path.open("wb") as file,
        pq.ParquetWriter(
            file, schema, compression="zstd", use_dictionary=repeated, sorting_columns=order
        ) as parquet,
        blaming(csv_path),
        csv_path.open("w", encoding="utf-8", newline="") as csv,
    ):
        csv.write(",".join(schema.names) + "\n")
        while batch := list(islice(rows, _ROW_GROUP)):
            values = list(zip(*batch, strict=True))
            with blaming(parquet_path):
                parquet.write_table(pa.table(values, schema=schema))
            fields = (_csv_fields(*pair) for pair in zip(columns, values, strict=True))
            csv.writelines(",".join(line) + "\n" for line in zip(*fields, strict=True))
            count += len(batch)
    return count
