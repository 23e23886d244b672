"""Which results of an earlier report still stand. None does once the checking code has changed."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain

import polars as pl

from crittables.common import source
from crittables.common.precision import Precision
from crittables.common.resources import resource
from crittables.dataset.compute import Rows
from crittables.dataset.package import MANIFEST, Dataset, checksum
from crittables.dataset.shipped import shipped_cells
from crittables.dataset.spec import PRESENTATION_KEYS, parse_spec
from crittables.dataset.table import Table, Values
from crittables.dataset.version import NUMERICAL_CODE
from crittables.verification.batches import Findings
from crittables.verification.cells import is_in_the_spec, read_cells
from crittables.verification.report import TableResult, read_report

# All the source that a result on digits depends on. The checks of form are made on every run.
CHECKING_CODE = (
    *NUMERICAL_CODE,
    *("dataset/reader.py", "dataset/table.py", "independent", "verification"),
)
_UNKNOWN = "unknown"


def _hash(parts: Iterable[object]) -> str:
    code = source.fingerprint(CHECKING_CODE)
    if code is None:
        return _UNKNOWN
    digest = hashlib.sha256(code.encode())
    for part in parts:
        digest.update(json.dumps(part).encode())
    return "sha256:" + digest.hexdigest()


def files_hash(dataset: Dataset, table: Table) -> str:
    """Of the files as they are, whatever datapackage.json says of them."""
    paths = (dataset.folder / name for name in table.files)
    return _hash([table.grid_hash, *(checksum(path) for path in paths if path.is_file())])


def _cells_within(part: Table, dataset: Dataset, table: Table) -> Iterator[pl.DataFrame]:
    return (cells.filter(is_in_the_spec(part)) for cells in read_cells(dataset, table))


def _rows_hash(part: Table, dataset: Dataset, table: Table) -> str:
    rows = (row for cells in _cells_within(part, dataset, table) for row in cells.iter_rows())
    return _hash(chain([part.grid_hash], rows))


def stands(result: TableResult | None, dataset: Dataset, table: Table) -> bool:
    return result is not None and not result.faults and result.hash == files_hash(dataset, table) != _UNKNOWN


def with_its_grid(result: TableResult, dataset: Dataset, table: Table) -> TableResult:
    """Adds what `part_that_passed` needs, if every cell has passed every check."""
    if result.faults or result.rechecked < result.cells:
        return result
    entry = dataset.spec.record["table"][dataset.spec.tables.index(table)]
    grid = {key: value for key, value in entry.items() if key not in PRESENTATION_KEYS}
    if table.rounding.of_critical_values == Precision(table.digits):  # they may be the whole spec's
        grid["digits"] = table.digits
    return replace(result, entry=grid, rows_hash=_rows_hash(table, dataset, table))


def part_that_passed(result: TableResult, dataset: Dataset, table: Table) -> Table | None:
    """The table that the result is on, if this one has more cells and holds all of its rows unchanged."""
    try:
        (part,) = parse_spec({"table": [result.entry]}, is_built=True).tables
    except ValueError:
        return None
    if part.form != table.form or part.rounding != table.rounding or part.axes == table.axes:
        return None
    is_within = all(set(part.axes[name]) <= set(axis) for name, axis in table.axes.items())
    return part if is_within and result.rows_hash == _rows_hash(part, dataset, table) != _UNKNOWN else None


def verified_shipped_cells(table: Table) -> dict[Values, Rows]:
    """Those that follow from the classic edition, if the report that comes with it passed every cell."""
    report = read_report(resource("tables/classic-verification.json"))
    if report is None or report.faults or report.rechecked != report.proved:
        return {}
    return shipped_cells(table) if report.dataset == checksum(resource("tables/classic") / MANIFEST) else {}


def findings_on(part: Table | None, dataset: Dataset, table: Table) -> list[Findings]:
    """What checking the part that has passed would find again."""
    return [
        Findings(table.name, cells.height, cells.height, 0, set(cells[table.size_name].cast(pl.Int64)))
        for cells in (() if part is None else _cells_within(part, dataset, table))
    ]
