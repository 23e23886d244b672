"""Reading a dataset's table back: whole, in part, or as a stream."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, BinaryIO

import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

from crittables.dataset.package import MANIFEST, Dataset
from crittables.dataset.table import Table
from crittables.dataset.writer import arrow_schema

BATCH_ROWS = 32_768


class UnreadableError(Exception):
    """A table's rows cannot be checked."""


def no_rows(table: Table) -> pl.DataFrame:
    return pl.DataFrame(arrow_schema(table).empty_table())


@contextmanager
def _opened(dataset: Dataset, table: Table) -> Iterator[BinaryIO]:
    name = table.files[0]
    try:
        with (dataset.folder / name).open("rb") as file:
            if pl.DataFrame(pq.read_schema(file).empty_table()).schema != no_rows(table).schema:
                raise UnreadableError(f"{name}: its columns or their types are not those of the spec")
            yield file
    except (OSError, ValueError, pa.ArrowException) as error:
        raise UnreadableError(f"{name}: cannot be read: {' '.join(str(error).split())}") from None


def read_table(
    dataset: Dataset, table: Table, where: Sequence[tuple[str, str, Any]] | None = None
) -> pl.DataFrame:
    """`where` holds conditions such as ("n", "<=", 20)."""
    with _opened(dataset, table) as file:
        return pl.DataFrame(pq.read_table(file, filters=where))


def read_intact(dataset: Dataset, table: Table) -> pl.DataFrame:
    """For a reader who has not verified the dataset. Damage to a Parquet file can read as other values."""
    if not dataset.is_intact(table.files[0]):
        raise ValueError(
            f"{dataset.folder / table.files[0]} is missing or damaged: its checksum is not the one in "
            f"{MANIFEST}; get the dataset again, or build it again"
        )
    try:
        return read_table(dataset, table)
    except UnreadableError as error:
        raise ValueError(str(error)) from None


def leading_keys(table: Table) -> list[str]:
    """The keys up to the sample size."""
    return table.primary_key[: table.primary_key.index(table.size_name) + 1]


def read_in_chunks(dataset: Dataset, table: Table) -> Iterator[pl.DataFrame]:
    """The rows in order. Neighbours that share their leading keys are never parted."""
    with _opened(dataset, table) as file:
        waiting = no_rows(table)
        for batch in pq.ParquetFile(file, pre_buffer=False).iter_batches(BATCH_ROWS):
            waiting = pl.concat([waiting, pl.DataFrame(batch)])
            if waiting.height >= BATCH_ROWS:
                runs = waiting.select(leading_keys(table)).to_struct().rle_id()
                last_start = (runs != runs[-1]).sum()
                if last_start:
                    yield waiting[: int(last_start)]
                    waiting = waiting[int(last_start) :]
        if waiting.height:
            yield waiting
