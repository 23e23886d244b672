"""Taking a sample out of a table: one value for each unit, and whether it failed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from crittables.common.formatting import format_float, format_quoted
from crittables.distributions.parameters import LARGEST_SAMPLE
from crittables.samples.files import account, events
from crittables.samples.files.body import Grid, as_one_column, divide, gather
from crittables.samples.files.counts import read_counts
from crittables.samples.files.header import folded, is_missing, label
from crittables.samples.files.roles import Columns, Roles, assign_roles
from crittables.samples.files.shapes import Shape
from crittables.samples.files.table import ReadOptions, Table
from crittables.samples.files.values import Values, coded_cells, read_values

_MOST_GROUPS = 1000


@dataclass(frozen=True)
class Sample:
    source: str
    column: str | None  # its name in the header
    values: NDArray[np.float64]  # one for each unit
    rows: NDArray[np.int64]  # where each value stands in the file
    failed: NDArray[np.bool_] | None  # if events were asked for, or the file shows survivors
    notes: tuple[str, ...] = ()  # how counts and events were read
    doubt: str = ""  # ends the message of a refusal that a wrongly chosen column may have caused
    groups: tuple[str, ...] = ()  # its name in each column that makes them
    is_clock: bool = False  # the values are times of day, as hours
    columns: Sequence[account.Column] = ()  # all that the file has
    header_row: int | None = None
    readings: account.Readings | None = None  # another way to read the counts
    below: NDArray[np.bool_] | None = None  # if some values are detection limits

    @property
    def group(self) -> str | None:
        return ", ".join(self.groups) or None

    @property
    def description(self) -> str:
        column = f", column {format_quoted(self.column)}" if self.column else ""
        return self.source + column + ("" if self.group is None else f", group {format_quoted(self.group)}")


def read_sample(table: Table, columns: Columns, options: ReadOptions) -> Sample:
    grid, roles = _grid(table, columns, options)
    return _within_limit(_sample(grid, roles, columns, LARGEST_SAMPLE))


def read_groups(table: Table, columns: Columns, options: ReadOptions) -> list[Sample]:
    """The samples of a table in long form, in the order in which their groups first appear."""
    grid, roles = _grid(table, columns, options)
    names = list(zip(*(_labels(grid, index) for index in roles.groups), strict=True))
    groups = {
        name: number for number, name in enumerate(dict.fromkeys(each for each in names if None not in each))
    }
    if not 0 < len(groups) <= _MOST_GROUPS:
        column = f"{table.name}: the column {' with '.join(map(grid.body.reference, roles.groups))}"
        raise ValueError(f"{column} has {len(groups):,} groups, not 1 to {_MOST_GROUPS:,}")
    numbers = np.array([groups.get(name, -1) for name in names])
    grid.body.note_skipped(grid.rows[numbers < 0].tolist(), "for a missing group")
    whole = _sample(grid, roles, columns, 2 * LARGEST_SAMPLE)
    membership = numbers[np.searchsorted(grid.rows, whole.rows)]
    return [_within_limit(_part(whole, membership == number, name)) for name, number in groups.items()]


def _labels(grid: Grid, index: int) -> list[Any]:
    """Each row's group in one column, or None where that is missing."""
    cells, options = grid.columns[index], grid.body.options
    kinds = list(dict.fromkeys(cells))
    known = compress(kinds, ~coded_cells(kinds, options.missing))
    labels = {cell: label(cell) for cell in known if not is_missing(cell) or folded(cell) == "none"}
    if not options.skip_missing:
        is_unnamed = np.array([cell not in labels for cell in cells], np.bool_)
        is_unnamed &= ~coded_cells(cells, options.missing)
        grid.refuse(is_unnamed, "the group is missing; --skip-missing leaves such rows out")
    return list(map(labels.get, cells))


def _grid(table: Table, columns: Columns, options: ReadOptions) -> tuple[Grid, Roles]:
    body = divide(table, columns.names, options)
    is_one_list = not columns.names if body.header is None else body.width == 1 and options.delimiter
    if columns.is_a_block and "all" not in (folded(body.name(index)) for index in range(body.width)):
        if replace(columns, value=None).names or (body.width > 1 and body.shapes[0] is Shape.ROW_NUMBERS):
            raise ValueError(f"{table.name}: for --column all, remove row numbers, events and groups")
        body, columns = as_one_column(body), replace(columns, value="1")
    elif is_one_list and len(body.head) == 1:  # on one line
        body = as_one_column(body)
    roles = assign_roles(body, columns)
    return gather(body, roles.indices), roles


def _sample(grid: Grid, roles: Roles, columns: Columns, most: int) -> Sample:
    body, values = grid.body, read_values(grid, roles.value)
    counts, notes = _counts(grid, roles, columns, values, most)
    roles, marks = _events(grid, roles, columns, values, counts)
    failed = ~values.marked if marks is None else marks.failed
    below = values.below
    if marks is not None and _marks_a_limit(
        grid, roles, columns, values.numbers[counts > 0], failed[counts > 0]
    ):
        notes.append(
            f"column {body.reference(roles.event or 0)} tells which values are below a detection limit"
        )
        below, failed, marks = below | ~failed, ~values.marked, None
    if marks is not None and marks.note:
        notes.append(marks.note)
    if values.marked.any():
        grid.refuse(values.marked & failed, "the + marks a survivor, but the event a failure")
        notes.append("a value that ends in + is a survivor's")

    parts = [(values.numbers, counts, failed)]
    no_failures, excused = np.zeros_like(failed), np.zeros_like(failed)
    if roles.survivor_count is not None:
        survivors = _tally(grid, roles.survivor_count, values, most)
        parts.append((values.numbers, survivors, no_failures))
        notes.append(f"counts of survivors from column {body.reference(roles.survivor_count)}")
    elif roles.survivor_times is not None and marks is None:
        times = read_values(grid, roles.survivor_times)
        # On rows of their own, failures and survivors leave gaps in each other's columns.
        interleaved = not (values.present & times.present).any()
        up_to_last_failure = np.logical_or.accumulate(values.present[::-1])[::-1]
        excused = times.present & (interleaved | ~up_to_last_failure)
        _account_for_missing(grid, roles.survivor_times, times, excused=np.ones_like(excused))
        if times.present.any():
            parts.append((times.numbers, _survivors_counts(grid, roles, values, times, most), no_failures))
            notes.append(f"survivors' times from column {body.reference(roles.survivor_times)}")
    _account_for_missing(grid, roles.value, values, excused)
    if columns.are_lives and marks is None and body.options.skip_missing and not values.present.all():
        body.table.warn("if the skipped rows are survivors, the verdict is invalid; write those as in 120+")

    numbers, repeats, outcomes = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
    rows = np.tile(grid.rows, len(parts))
    numbers, rows, outcomes = (np.repeat(array, repeats) for array in (numbers, rows, outcomes))
    if is_clock := body.holds_times_of_day(roles.value):
        notes.append("times of day, as hours")
    described = account.account_for_columns(grid, roles, columns)
    return Sample(
        body.table.name,
        label(body.name(roles.value)) or None,
        numbers,
        rows,
        None if marks is None and outcomes.all() else outcomes,
        (*notes, *body.notes),
        "" if marks is None else marks.doubt,
        is_clock=is_clock,
        columns=described,
        header_row=body.header.number if body.header else None,
        readings=account.readings_beside_row_numbers(body, roles, columns),
        below=below[np.searchsorted(grid.rows, rows)] & outcomes if below.any() else None,
    )


def _marks_a_limit(grid: Grid, roles: Roles, columns: Columns, values: Any, failed: Any) -> bool:
    """Whether what is censored lies below its value. It is asked if that is so only of the least values."""
    assert roles.event is not None
    if columns.is_below or events.tells_of_a_limit(grid.body, roles.event):
        return True
    censored, column = values[~failed], grid.body.reference(roles.event)
    if len(censored) > 1 and len(set(values[failed])) > 1 and censored.max() == values.min():
        raise ValueError(
            f"{grid.body.table.name}: the column {column} marks only the least values as censored; if they "
            "lie below a detection limit, give --below with a column in which 1 marks them, and if they are "
            f"survivors, write them as {format_float(values.min())}+ and give --event none"
        )
    return False


def _counts(
    grid: Grid, roles: Roles, columns: Columns, values: Values, most: int
) -> tuple[NDArray[np.int64], list[str]]:
    """The units on each row, and what the report says of them."""
    if roles.count is None:
        return values.present.astype(np.int64), []
    column = grid.body.reference(roles.count)
    if roles.survivor_count is not None:
        return _tally(grid, roles.count, values, most), [f"counts of failures from column {column}"]
    doubt = "" if columns.count else " (if the column does not count units, give --count none)"
    return read_counts(grid, roles.count, values.present, most, doubt), [f"counts from column {column}"]


def _tally(grid: Grid, index: int, values: Values, most: int) -> NDArray[np.int64]:
    """A life table's counts, where an empty cell means none."""
    filled = np.array([cell != "" for cell in grid.columns[index]], dtype=np.bool_)
    grid.refuse(filled & ~values.present, "units are counted, but their time is missing")
    return read_counts(grid, index, filled, most)


def _survivors_counts(
    grid: Grid, roles: Roles, values: Values, times: Values, most: int
) -> NDArray[np.int64]:
    if roles.count is None:
        return times.present.astype(np.int64)
    reason = "the count may belong to the failure or to the survivor; give each a row of its own"
    grid.refuse(values.present & times.present, reason)
    return read_counts(grid, roles.count, times.present, most)


def _events(
    grid: Grid, roles: Roles, columns: Columns, values: Values, counts: NDArray[np.int64]
) -> tuple[Roles, events.Events | None]:
    """Also the roles, with the column of events that was found."""
    used = counts > 0
    last = _at_the_largest(grid, roles, values, used)
    if roles.event is not None:
        index, censored = roles.event, columns.event is None
        marks = events.read_events(grid, index, used, censored)
    elif found := events.find_events(grid, _rivals(grid, roles, columns, last, counts), last, counts):
        index, censored, marks = found
    else:
        return roles, None
    if not values.present.all():
        reason = "a survivor has no time; leaving it out would bias the test, so write when it was last seen"
        grid.refuse(events.survivors_among(grid, index, ~values.present, censored), reason + marks.doubt)
    is_idle = roles.event is None and marks.failed[used].all() and not values.marked.any()
    return replace(roles, event=index), None if is_idle else marks


def _rivals(grid: Grid, roles: Roles, columns: Columns, last: NDArray[np.bool_], counts: Any) -> list[int]:
    """The columns that may mark events. Outside a life test, a status says nothing of censoring."""
    if columns.are_lives is not False or events.has_a_name_of_times(grid.body, roles.value):
        return list(roles.possible_events)
    return [
        index for index in roles.possible_events if events.tells_of_a_life_test(grid, index, last, counts)
    ]


def _at_the_largest(grid: Grid, roles: Roles, values: Values, used: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """The rows that hold the largest value of their group, where a test would have stopped."""
    if grid.body.shapes[roles.value] is Shape.FLAG:  # no times
        return np.zeros_like(used)
    groups = np.zeros(len(used), np.int64)
    for index in roles.groups:
        own = np.unique(list(map(label, grid.columns[index])), return_inverse=True)[1]
        groups = np.unique(groups * len(used) + own, return_inverse=True)[1]
    largest = np.full(groups.max(initial=0) + 1, -np.inf)
    np.maximum.at(largest, groups[used], values.numbers[used])
    return np.asarray(used & (values.numbers == largest[groups]))


def _account_for_missing(grid: Grid, index: int, values: Values, excused: NDArray[np.bool_]) -> None:
    """Reports the rows without a value, or refuses them. In the `excused` rows the cell may be empty."""
    body, cells, present = grid.body, grid.columns[index], values.present
    last = np.flatnonzero(present).max(initial=-1)
    missing = [
        position
        for position in np.flatnonzero(~present & ~values.coded).tolist()
        if not (excused[position] and (cells[position] == "" or position > last))
    ]
    for position in missing:
        cell = cells[position]
        if not (body.options.skip_missing or (cell == "" and position > last)):
            what = f"{format_quoted(cell)} marks a missing value" if cell else "a cell is empty"
            raise ValueError(
                f"{grid.place(position)}: {what}; --skip-missing leaves such rows out, "
                "which is right only if they are not survivors"
            )
    where = f" in column {body.reference(index)}" if body.width > 1 else ""
    body.note_skipped(grid.rows[missing].tolist(), f"for a missing value{where}")
    body.note_skipped(grid.rows[values.coded].tolist(), f"for a code of --missing{where}")


def _part(sample: Sample, chosen: NDArray[np.bool_], groups: tuple[str, ...]) -> Sample:
    failed, below = (None if marks is None else marks[chosen] for marks in (sample.failed, sample.below))
    return replace(
        sample,
        values=sample.values[chosen],
        rows=sample.rows[chosen],
        failed=failed,
        below=below,
        groups=groups,
    )


def _within_limit(sample: Sample) -> Sample:
    if (size := len(sample.values)) > LARGEST_SAMPLE:
        raise ValueError(f"{sample.description} has {size:,} units; the limit is {LARGEST_SAMPLE:,}")
    return sample
