"""Accounting for every column: what it was used for, or what it might be that would change the verdict."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from crittables.common.arrays import Floats, mostly
from crittables.common.formatting import format_quoted
from crittables.samples.files.body import Body, Grid
from crittables.samples.files.counts import has_a_name_of_counts
from crittables.samples.files.events import has_a_name_of_times, has_suggestive_name
from crittables.samples.files.header import is_missing, is_named, label
from crittables.samples.files.roles import Columns, Roles
from crittables.samples.files.shapes import Shape, rough_numbers, word_of
from crittables.samples.files.vocabulary import FACTOR_NAME, MISSING, NO_NAME
from crittables.samples.suspects import are_classes

_MOST_NAMED, _NARROW = 3, 3


@dataclass(frozen=True)
class Column:
    number: int
    name: str | None
    shape: str
    used_as: str | None
    could_be: tuple[str, ...] = ()  # if it is unused: "events", "counts" or "values"


class _Doubt(NamedTuple):
    column: int
    role: str
    text: str
    is_likely: bool  # so it is a warning, and not a note


def account_for_columns(grid: Grid, roles: Roles, columns: Columns) -> list[Column]:
    """Every column. An unused one that could change the verdict gets a note or a warning."""
    body = grid.body
    uses = (
        dict.fromkeys(roles.other_samples, "the other sample")
        | dict.fromkeys(roles.groups, "groups")
        | {
            roles.survivor_times: "survivors' times",
            roles.survivor_count: "counts of survivors",
            roles.count: "counts",
            roles.event: "events",
            roles.value: "values",
        }
    )
    unused = [index for index in range(body.width) if index not in uses]
    plain = [index for index in unused if not is_named(body.name(index), FACTOR_NAME)]
    doubts = [*_possible_events(grid, roles, columns, plain), *_possible_counts(body, roles, columns, plain)]
    for index in filter(body.holds_times_of_day, unused if columns.value is None else ()):
        text = f"--column {body.reference(index)} would test that column's times of day"
        doubts.append(_Doubt(index, "values", text, False))
    body.notes.extend(doubt.text for doubt in doubts[:_MOST_NAMED] if not doubt.is_likely)
    likely = [doubt.text for doubt in doubts[:_MOST_NAMED] if doubt.is_likely]
    for text in (*likely, *_doubtful_names(grid, unused, columns)):
        body.table.warn(text)
    could_be = [tuple(doubt.role for doubt in doubts if doubt.column == i) for i in range(body.width)]
    return [
        Column(i + 1, label(body.name(i)) or None, shape.value, uses.get(i), could_be[i])
        for i, shape in enumerate(body.shapes)
    ]


def _doubtful_names(grid: Grid, unused: Sequence[int], columns: Columns) -> Iterator[str]:
    """A name with nothing under it, or one that may be an observation."""
    body = grid.body
    for index in unused:
        is_empty = body.shapes[index] is Shape.EMPTY and all(map(is_missing, grid.columns.get(index, ())))
        may_count = has_a_name_of_counts(body, index) and columns.count is None
        if is_empty and (may_count or (has_suggestive_name(body, index) and columns.marks is None)):
            yield f"the column {body.reference(index)} is empty, and so unused"
    if body.width == 1 and columns.value is None and NO_NAME.fullmatch(name := label(body.name(0))):
        line = f"the first line, {format_quoted(name)}"
        yield f"{line}, is taken as the header; if it stands for an observation, write its number"


def _possible_events(grid: Grid, roles: Roles, columns: Columns, unused: Sequence[int]) -> Iterator[_Doubt]:
    """Flags suggest censoring in a life test, and two words beside times. So does a name like "survived"."""
    body, are_times = grid.body, has_a_name_of_times(grid.body, roles.value)
    for index in [i for i in roles.possible_events if i in unused] if roles.event is None else ():
        kinds, name = set(map(word_of, set(grid.columns[index]))) - MISSING, body.reference(index)
        is_flag = body.shapes[index] is Shape.FLAG
        are_words = all(kind[-2:].isalpha() and kind[1:] for kind in kinds)  # not lot A, or B2
        are_lives = bool(are_times or (is_flag and columns.are_lives))
        if (
            len(kinds) == 2 < len(grid.rows)
            and (is_flag or are_words)
            and (are_lives or has_suggestive_name(body, index))
        ):
            remedy = f" if 1 is a failure, or --censored {name}" if is_flag else " and --failed with the word"
            text = f"the column {name} is not taken to mark survivors (--event none); if it does, give"
            yield _Doubt(index, "events", f"{text} --event {name}{remedy}", are_lives and is_flag)


def _possible_counts(body: Body, roles: Roles, columns: Columns, unused: Sequence[int]) -> Iterator[_Doubt]:
    """Frequencies are listed once for each value, in the order of the values or from the commonest down."""
    if columns.count is not None:
        return
    own = rough_numbers(body.first_cells(roles.value))
    steps = np.diff(own)
    are_in_order = len(steps) > 1 and (mostly(steps > 0, False) or mostly(steps < 0, False))
    if roles.count is not None and len(steps) > 5 and min(np.mean(steps > 0), np.mean(steps < 0)) > 0.3:
        counts, name = rough_numbers(body.first_cells(roles.count)), body.reference(roles.count)
        if (np.diff(counts) > 0).any() and roles.event is None and not roles.groups:
            text = f"the values are unsorted, so {name} may not count them; if not, give --count none"
            yield _Doubt(roles.count, "counts", text, True)
    for index in unused if roles.count is None else ():
        numbers, name = rough_numbers(body.first_cells(index)), body.reference(index)
        is_whole = body.shapes[index] in (Shape.WHOLE, Shape.FLAG)
        could_count = is_whole and numbers.min() >= 0 and numbers.max() > 1
        if could_count and not roles.other_samples and are_classes(own):
            raise ValueError(
                f"{body.table.name}: the column {body.reference(roles.value)} lists evenly spaced values "
                f"once each, as classes are listed, so the column {name} seems to count them; give --count "
                f"{name} if it does, or --count none if each row is one unit"
            )
        is_listed = len(set(own.tolist())) == len(own) and (are_in_order or (np.diff(numbers) <= 0).all())
        is_so_named = has_a_name_of_counts(body, index) and could_count
        if is_so_named or (could_count and is_listed and body.width <= _NARROW):
            text = f"each row is taken as one unit; if the column {name} counts units, give --count {name}"
            yield _Doubt(index, "counts", f"{text}, and if not, --count none", is_so_named or are_in_order)


class Readings(NamedTuple):
    """The column that counts the values 1, 2, 3, …, which may instead be readings beside row numbers."""

    numbers: Floats
    refusal: str


def readings_beside_row_numbers(body: Body, roles: Roles, columns: Columns) -> Readings | None:
    is_numbered = body.shapes[roles.value] is Shape.ROW_NUMBERS
    if columns.value or columns.count or roles.count is None or not is_numbered:
        return None
    values, counts = body.reference(roles.value), body.reference(roles.count)
    return Readings(
        rough_numbers(body.first_cells(roles.count)),
        f"{body.table.name} is ambiguous: the column {counts} may hold readings, with row numbers in the "
        f"column {values}, or count how often those values occur; give --column {counts} for readings, "
        f"or --column {values} --count {counts} for frequencies",
    )
