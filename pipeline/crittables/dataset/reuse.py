"""Turning an existing dataset's rows back into shards, which a fresh clone lacks."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from crittables.dataset.compute import Rows
from crittables.dataset.package import Dataset, open_dataset
from crittables.dataset.reader import UnreadableError, read_in_chunks
from crittables.dataset.shards import Shard, shards_of
from crittables.dataset.store import Store
from crittables.dataset.table import Table
from crittables.dataset.version import code_version
from crittables.dataset.writer import stored_keys


def restore_shards(folder: Path, store: Store) -> None:
    """Stores the rows of the dataset in this folder, if the running code made them and they are intact."""
    try:
        dataset = open_dataset(folder)
    except ValueError:
        return
    if dataset.code is None or dataset.code != code_version():
        return
    for table in dataset.spec.tables:
        if not all(map(store.has, shards_of(table))) and _is_intact(dataset, table):
            with suppress(UnreadableError):
                for shard, results in _shards_with_rows(dataset, table):
                    store.save(shard, results)


def _is_intact(dataset: Dataset, table: Table) -> bool:
    """Whether its Parquet file, and its entry in the spec, are those that the build wrote."""
    file = table.files[0]
    return dataset.is_intact(file) and dataset.resources[file].get("grid") == table.grid_hash


def _shards_with_rows(dataset: Dataset, table: Table) -> Iterator[tuple[Shard, list[Rows]]]:
    """The file lists the cells in the shards' order, but for those that have no finite value."""
    rows = (list(row) for chunk in read_in_chunks(dataset, table) for row in chunk.iter_rows())
    row: list[Any] | None = next(rows, None)
    width = len(table.keys)
    for shard in shards_of(table):
        results: list[Rows] = []
        for keys in stored_keys(shard):
            results.append([])
            while row is not None and row[:width] == keys:
                results[-1].append(row[width:])
                row = next(rows, None)
        yield shard, results
