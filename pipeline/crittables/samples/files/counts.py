"""Columns that say how many units a row stands for."""

import math
import re
import warnings
from collections.abc import Collection, Sequence
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from crittables.common.formatting import format_quoted
from crittables.samples.files.body import Body, Grid
from crittables.samples.files.header import is_missing, is_named
from crittables.samples.files.numerals import parse_all
from crittables.samples.files.table import Cell
from crittables.samples.files.values import coded_cells, mark_of

NUMBER_OF = r"(?:(?:number|num|no|nr|n|count|qty|quantity|#)[. ]*(?:of )?)"
COUNT_NAME = re.compile(
    r"counts?|cnt|freqs?\.?|frequency|frequencies|qty\.?|quantity|multiplicity|anzahl|häufigkeit|effectifs?"
    r"|(?:count|freq|frequency|qty|quantity) ?\((?:n|units|pcs)\)|(?:units?|items?) (?:count|qty|quantity)"
    rf"|{NUMBER_OF}(?:in (?:state|group)|units|items|parts|devices|specimens|cases|obs|observations"
    r"|occurrences|failures|failed)"
)
# These count units only where there is nothing else that they could describe.
LOOSE_COUNT_NAME = re.compile(r"n|number|units|failures|deaths")


def find_count(body: Body, others: Sequence[int], events: Collection[int]) -> int | None:
    """The column among `others` that is plainly a count. `events` are those that may mark censoring."""
    plain = [index for index in others if is_named(body.name(index), COUNT_NAME)]
    loose = [index for index in others if is_named(body.name(index), LOOSE_COUNT_NAME)]
    found = [index for index in plain + loose if index not in events or index in plain]
    found = [index for index in found if _holds_counts(body, index, index in plain)]
    crowded = any(index not in (*found, *events) and body.first_cells(index) for index in others)
    if crowded and not set(found) & set(plain):
        for index in found:
            _warn_unused(body, index)
        return None
    if len(found) > 1:
        columns = " and ".join(map(body.reference, found))
        raise ValueError(
            f"{body.table.name}: the columns {columns} may each count units; choose one with --count, "
            "or give --count none if each row is one unit"
        )
    return found[0] if found else None


def is_serial(cells: Sequence[Cell]) -> bool:
    """Whether the cells number the rows, from 0 or 1."""
    numbers = parse_all(cells, ".")
    return len(cells) > 2 and numbers[0] in (0, 1) and bool((np.diff(numbers) == 1).all())


def _holds_counts(body: Body, index: int, plainly_named: bool) -> bool:
    """A column with a few faults does, so that they are refused. Measured frequencies do not."""
    cells = [cell.replace(",", ".") if isinstance(cell, str) else cell for cell in body.first_cells(index)]
    numbers = parse_all(cells, ".")
    numbers = numbers[~np.isnan(numbers)]
    if not len(numbers):
        return False
    are_shares = any(math.isclose(numbers.sum(), whole, rel_tol=0.02) for whole in (1, 100))
    are_measured = np.mean(numbers % 1 != 0) > 0.5 and len(numbers) > 2 and not are_shares
    if are_measured or (is_serial(cells) and (not plainly_named or len(cells) > 9)):
        _warn_unused(body, index)
        return False
    return True


def _warn_unused(body: Body, index: int) -> None:
    column = body.reference(index)
    warnings.warn(
        f"{body.table.name}: each row is taken as one unit; if the column {column} counts units, "
        f"give --count {column}, and if not, --count none",
        stacklevel=2,
    )


def read_counts(
    grid: Grid, index: int, used: NDArray[np.bool_], most: int, doubt: str = ""
) -> NDArray[np.int64]:
    """The count in each used row, and 0 in the others. `doubt` ends the message of a refusal."""
    positions = np.flatnonzero(used)
    cells = list(compress(grid.columns[index], used.tolist()))
    numbers = parse_all(cells, mark_of(grid, cells, positions))
    numbers[coded_cells(cells, grid.body.options.missing)] = np.nan
    valid = (numbers >= 0) & (numbers % 1 == 0)
    for at in np.flatnonzero(~valid | (np.cumsum(np.minimum(numbers, most + 1)) > most))[:1]:
        cell = format_quoted(cells[at])
        if is_missing(cells[at]):
            fault = "is missing"
        elif valid[at]:
            fault = f"is {cell}, which takes the units past the limit of {most:,}"
        else:
            fault = f"must be a whole number, 0 or more, not {cell}"
        column = grid.body.reference(index)
        raise ValueError(f"{grid.place(positions[at])}: the count in column {column} {fault}{doubt}")
    counts = np.zeros(len(used), np.int64)
    counts[positions] = numbers
    return counts
