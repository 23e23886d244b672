"""Holding a table's CSV file against its Parquet file, chunk by chunk."""

from collections.abc import Iterator
from itertools import islice
from typing import BinaryIO

import polars as pl

from crittables.dataset.package import Dataset
from crittables.dataset.reader import BATCH_ROWS, no_rows
from crittables.dataset.table import Table
from crittables.verification.checks import named


class CsvTwin:
    def __init__(self, dataset: Dataset, table: Table) -> None:
        self._table, self._path = table, dataset.folder / table.files[1]
        self._file: BinaryIO | None = None
        self._header = b""
        self._is_unusable = self._differs = False  # each is said once

    def close(self) -> None:
        if self._file:
            self._file.close()

    def _next_rows(self, count: int) -> pl.DataFrame:
        schema = no_rows(self._table).schema
        if self._file is None:
            self._file = self._path.open("rb")
            self._header = self._file.readline()
            if self._header.decode().strip().split(",") != schema.names():
                raise ValueError("its header is not that of the Parquet file")
        return pl.read_csv(self._header + b"".join(islice(self._file, count)), schema=schema)

    def faults(self, chunk: pl.DataFrame) -> Iterator[str]:
        """Of the file's next lines, which should be these rows."""
        if self._is_unusable:
            return
        try:
            text = self._next_rows(chunk.height or BATCH_ROWS)
        except (OSError, ValueError, pl.exceptions.PolarsError) as error:
            self._is_unusable = True
            cause = getattr(error, "strerror", None) or str(error).splitlines()[0]
            yield f"{self._path.name}: cannot be read: {cause}"
            return
        if text.equals(chunk):
            return
        if not self._differs:
            self._differs = True
            yield f"{self._path.name}: its rows are not those of the Parquet file"
        for one, other, where in ((text, chunk, "CSV"), (chunk, text, "Parquet")):
            only = one.join(other, on=chunk.columns, how="anti", nulls_equal=True, maintain_order="left")
            yield from named(self._table, only, f"this row is only in the {where} file")

    def leftover_faults(self) -> Iterator[str]:
        return self.faults(no_rows(self._table))
