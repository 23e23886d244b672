"""Reading a dataset's table back."""

import polars as pl
import pyarrow.parquet as pq

from crittables.dataset.package import Dataset
from crittables.dataset.table import Table
from crittables.dataset.writer import arrow_schema


class UnreadableError(Exception):
    """A table's rows cannot be checked."""


def read_table(dataset: Dataset, table: Table) -> pl.DataFrame:
    name = table.files[0]
    try:
        with (dataset.folder / name).open("rb") as file:
            frame = pl.DataFrame(pq.read_table(file))
    except (OSError, ValueError) as error:
        raise UnreadableError(f"{name}: cannot be read: {' '.join(str(error).split())}") from None
    if frame.schema != pl.DataFrame(arrow_schema(table).empty_table()).schema:
        raise UnreadableError(f"{name}: its columns or their types are not those of the spec")
    return frame
