"""Columns that say how many units a row stands for."""

import math
from collections.abc import Collection, Sequence
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from crittables.common.formatting import format_quoted
from crittables.samples.files.body import Body, Grid
from crittables.samples.files.header import is_missing, is_named
from crittables.samples.files.numerals import parse_all
from crittables.samples.files.shapes import is_serial, rough_numbers
from crittables.samples.files.values import coded_cells, mark_of
from crittables.samples.files.vocabulary import COUNT_NAME, LOOSE_COUNT_NAME


def has_a_name_of_counts(body: Body, index: int) -> bool:
    return is_named(body.name(index), COUNT_NAME, LOOSE_COUNT_NAME)


def find_count(body: Body, others: Sequence[int], events: Collection[int]) -> int | None:
    """The column among `others` that is plainly a count. `events` are those that may mark censoring."""
    plain = [index for index in others if is_named(body.name(index), COUNT_NAME)]
    named = [index for index in others if has_a_name_of_counts(body, index)]
    found = [i for i in named if (i in plain or i not in events) and holds_counts(body, i, i in plain)]
    crowded = any(index not in (*found, *events) and body.first_cells(index) for index in others)
    if crowded and not set(found) & set(plain):
        return None
    if len(found) > 1:
        columns = " and ".join(map(body.reference, found))
        raise ValueError(
            f"{body.table.name}: the columns {columns} may each count units; choose one with --count, "
            "or give --count none if each row is one unit"
        )
    return found[0] if found else None


def holds_counts(body: Body, index: int, plainly_named: bool) -> bool:
    """A column with a few faults does, so that they are refused. Measured frequencies do not."""
    cells = body.first_cells(index)
    numbers = rough_numbers(cells)
    numbers = numbers[~np.isnan(numbers)]
    if not len(numbers) or (is_serial(cells) and len(cells) > (9 if plainly_named else 2)):
        return False
    are_shares = any(math.isclose(numbers.sum(), whole, rel_tol=0.02) for whole in (1, 100))
    return bool(np.mean(numbers % 1 != 0) <= 0.5 or len(numbers) <= 2 or are_shares)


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
