"""Accounting for every column: what it was used for, or what it might be that would change the verdict."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from crittables.common.arrays import Floats
from crittables.common.formatting import format_quoted
from crittables.samples.files.body import Body, Grid
from crittables.samples.files.counts import has_a_name_of_counts
from crittables.samples.files.events import has_suggestive_name
from crittables.samples.files.header import folded, is_missing, label
from crittables.samples.files.roles import Columns, Roles
from crittables.samples.files.shapes import Shape, rough_numbers
from crittables.samples.files.vocabulary import NO_NAME

_MOST_NAMED = 6
_LEAST_CLASSES = 5


@dataclass(frozen=True)
class Column:
    number: int
    name: str | None
    shape: str
    used_as: str | None
    could_be: tuple[str, ...] = ()  # if it is unused: "events", "counts" or "values"


def account_for_columns(grid: Grid, roles: Roles, columns: Columns) -> tuple[list[Column], list[str]]:
    """Every column, and notes on those that could matter. The likely ones get a warning instead."""
    body = grid.body
    uses = {
        roles.other_sample: "the other sample",
        roles.survivor_times: "survivors' times",
        roles.survivor_count: "counts of survivors",
        roles.group: "groups",
        roles.count: "counts",
        roles.event: "events",
        roles.value: "values",
    }
    unused = [index for index in range(body.width) if index not in uses]
    doubts = {
        "events": _possible_events(grid, roles, unused),
        "counts": _possible_counts(body, roles, unused)
        if columns.count is None and roles.count is None
        else {},
        "values": {i: False for i in unused if columns.value is None and body.shapes[i] is Shape.CLOCK},
    }
    notes = []
    for role, likely in doubts.items():
        if indices := [index for index in likely if likely[index]]:
            warnings.warn(f"{body.table.name}: {_doubt(body, role, indices)}", stacklevel=2)
        if indices := [index for index in likely if not likely[index]]:
            notes.append(_doubt(body, role, indices))
    _warn_of_names(grid, unused, columns)
    listed = [
        Column(i + 1, label(body.name(i)) or None, shape.value, uses.get(i))
        for i, shape in enumerate(body.shapes)
    ]
    return [
        replace(column, could_be=tuple(role for role in doubts if index in doubts[role]))
        for index, column in enumerate(listed)
    ], notes


def _warn_of_names(grid: Grid, unused: Sequence[int], columns: Columns) -> None:
    """A name with nothing under it, or one that may be an observation."""
    body = grid.body
    for index in unused:
        is_empty = body.shapes[index] is Shape.EMPTY and all(map(is_missing, grid.columns.get(index, ())))
        is_wanted = (has_a_name_of_counts(body, index) and columns.count is None) or (
            has_suggestive_name(body, index) and columns.marks is None
        )
        if is_empty and is_wanted:
            warnings.warn(
                f"{body.table.name}: the column {body.reference(index)} is empty, and so unused", stacklevel=2
            )
    if body.width == 1 and columns.value is None and NO_NAME.fullmatch(name := label(body.name(0))):
        warnings.warn(
            f"{body.table.name}: the first line, {format_quoted(name)}, is taken as the header; "
            "if it stands for an observation, write its number",
            stacklevel=2,
        )


def _doubt(body: Body, role: str, indices: Sequence[int]) -> str:
    names = [body.reference(index) for index in indices[:_MOST_NAMED]]
    rest = f" or one of {len(indices) - _MOST_NAMED:,} more" * (len(indices) > _MOST_NAMED)
    subject, it = f"the column {' or '.join(names)}{rest}", names[0] if len(indices) == 1 else "COLUMN"
    if role == "values":
        return f"{subject} holds times of day, which --column {it} would test"
    if role == "counts":
        return (
            f"each row is taken as one unit; if {subject} counts units, give --count {it}, and if not, "
            "--count none"
        )
    if body.shapes[indices[0]] is Shape.TWO_WORDS:
        return (
            f"{subject} is unused; if it tells events, write failed or censored in it, and if groups, "
            f"give --group {it}"
        )
    return (
        f"no unit is taken as censored; if {subject} marks events, give --event {it} (1 is a failure) "
        f"or --censored {it} (1 is a survivor), and if not, --event none"
    )


def _possible_events(grid: Grid, roles: Roles, unused: Sequence[int]) -> dict[int, bool]:
    """For each, whether it is likely."""
    shapes, found = grid.body.shapes, {}
    for index in [i for i in roles.possible_events if i in unused] if roles.event is None else ():
        kinds = set(map(folded, set(grid.columns[index])))
        are_labels = {kind[-1:] for kind in kinds} in ({"a", "b"}, {"1", "2"})  # as in lot A and lot B
        if len(kinds) > 1 and shapes[index] is Shape.FLAG:
            found[index] = True
        elif len(kinds) == 2 < len(grid.rows) and shapes[index] is not Shape.WHOLE and not are_labels:
            found[index] = False
    return found


def _possible_counts(body: Body, roles: Roles, unused: Sequence[int]) -> dict[int, bool]:
    """For each, whether it is likely. Frequencies are listed once for each kind of row, mostly in order."""
    numbers = {index: rough_numbers(body.first_cells(index)) for index in unused}
    found = {
        index: True
        for index in unused
        if has_a_name_of_counts(body, index) and np.isfinite(numbers[index]).any()
    }
    whole = [
        index
        for index in unused
        if body.shapes[index] in (Shape.WHOLE, Shape.FLAG)
        and numbers[index].min() >= 0
        and numbers[index].max() > 1
    ]
    rows = [tuple(cell for i, cell in enumerate(row.cells) if i not in whole) for row in body.head]
    own = rough_numbers(body.first_cells(roles.value))
    steps = np.diff(own)
    are_in_order = len(steps) > 1 and bool((steps > 0).all() or (steps < 0).all())
    if whole and roles.other_sample is None and _are_classes(np.diff(np.sort(own))):
        values, counts = body.reference(roles.value), body.reference(whole[0])
        raise ValueError(
            f"{body.table.name}: the column {values} lists evenly spaced values once each, "
            "as classes are listed, "
            f"so the column {counts} seems to count them; give --count {counts} if it does, "
            "or --count none if each row is one unit"
        )
    if not are_in_order and body.shapes[roles.value] is Shape.WHOLE:
        whole = [index for index in whole if not _is_another_sample(numbers[index], own)]
    if len(whole) == 1 or len(set(rows)) == len(rows):
        return dict.fromkeys(whole, are_in_order) | found
    return found


def _is_another_sample(numbers: Floats, values: Floats) -> bool:
    """They are of the values' own size, and not sorted from the commonest down."""
    return bool(
        np.median(values) / 3 <= np.median(numbers) <= 3 * np.median(values) and (np.diff(numbers) > 0).any()
    )


def _are_classes(steps: Floats) -> bool:
    """Some may be empty, and so left out."""
    if len(steps) + 1 < _LEAST_CLASSES or not (steps > 0).all():
        return False
    multiples = steps / steps.min()
    return bool(np.allclose(multiples, multiples.round(), atol=0.02) and np.mean(multiples < 1.5) >= 0.75)


@dataclass(frozen=True)
class Readings:
    """The column that counts the values 1, 2, 3, …, which may instead be readings beside row numbers."""

    numbers: Floats
    refusal: str

    @property
    def look_measured(self) -> bool:
        """They stay at one level, or go up and down. Frequencies rise and fall once."""
        turns = np.count_nonzero(np.diff(np.sign(np.diff(self.numbers))))
        return bool(
            self.numbers.max() <= 2 * self.numbers.min() or (turns > 1 and np.median(self.numbers) >= 20)
        )


def readings_beside_row_numbers(body: Body, roles: Roles, columns: Columns) -> Readings | None:
    if (
        columns.value
        or columns.count
        or roles.count is None
        or body.shapes[roles.value] is not Shape.ROW_NUMBERS
    ):
        return None
    values, counts = body.reference(roles.value), body.reference(roles.count)
    return Readings(
        rough_numbers(body.first_cells(roles.count)),
        f"{body.table.name} is ambiguous: the column {counts} may hold readings, "
        "with row numbers in the column "
        f"{values}, or count how often those values occur; give --column {counts} for readings, "
        f"or --column {values} --count {counts} for frequencies",
    )
