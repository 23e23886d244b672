"""The observations in a column: their numbers, the marks of survivors, and the codes for missing values."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from crittables.common.formatting import format_quoted
from crittables.samples.clock import hours_of
from crittables.samples.files.body import ROWS_ADVICE, Grid
from crittables.samples.files.events import is_survivor_word
from crittables.samples.files.header import are_default_names, is_missing
from crittables.samples.files.numerals import decimal_mark, is_number, not_ending_in_digit, parse, parse_all
from crittables.samples.files.shapes import Shape, rough_numbers
from crittables.samples.files.table import Cell, is_none
from crittables.samples.files.vocabulary import USUAL_CODES


@dataclass(frozen=True)
class Values:
    """One entry for each row of a grid."""

    numbers: NDArray[np.float64]  # NaN where the value is missing
    coded: NDArray[np.bool_]  # missing by a code of --missing
    marked: NDArray[np.bool_]  # written as 120+

    @property
    def present(self) -> NDArray[np.bool_]:
        return ~np.isnan(self.numbers)


def read_values(grid: Grid, index: int) -> Values:
    cells, codes = list(grid.columns[index]), grid.body.options.missing
    coded = coded_cells(cells, codes)
    absent, marked = coded.copy(), np.zeros_like(coded)
    for position in not_ending_in_digit(cells):
        text = str(cells[position])
        if is_missing(text):
            absent[position] = True
        elif text.endswith("+") and is_number(time := text[:-1].rstrip()):
            cells[position], marked[position] = time, True
    positions = np.flatnonzero(~absent)
    if absent.any():
        cells = [cells[position] for position in positions.tolist()]
    numbers = np.full(len(absent), np.nan)
    is_clock = grid.body.shapes[index] is Shape.CLOCK
    numbers[positions] = (_hours if is_clock else _numbers)(grid, cells, positions)
    if grid.body.header is None and grid.body.options.rows is None and len(cells) > 3:
        _check_first_zero(grid, cells, numbers[positions])
    if not codes:
        _refuse_undeclared_code(grid, numbers)
    return Values(numbers, coded, marked)


def coded_cells(cells: Sequence[Cell], codes: Sequence[str]) -> NDArray[np.bool_]:
    """Which cells hold one of the codes, as text or as a number however it is written."""
    words = {code.strip().casefold() for code in codes if not is_none(code)}
    if not words:
        return np.zeros(len(cells), np.bool_)
    numbers = [number for word in words if (number := parse(word.replace(",", "."), ".")) is not None]
    as_text = np.fromiter((str(cell).casefold() in words for cell in cells), np.bool_, len(cells))
    return as_text | np.isin(rough_numbers(cells), numbers)


def mark_of(grid: Grid, cells: Sequence[Cell], positions: NDArray[np.intp]) -> str:
    """The decimal mark of some cells, which stand at `positions` in the grid."""
    body = grid.body
    others = [cell for row in body.head for cell in row.cells]
    return body.options.decimal_mark or decimal_mark(
        cells, others, body.table.delimiter, lambda index: grid.place(positions[index])
    )


def _numbers(grid: Grid, cells: Sequence[Cell], positions: NDArray[np.intp]) -> NDArray[np.float64]:
    mark = mark_of(grid, cells, positions)
    numbers = parse_all(cells, mark)
    for index in np.flatnonzero(np.isnan(numbers))[:1]:
        raise ValueError(f"{grid.place(positions[index])}: {_why_not_a_number(str(cells[index]), mark)}")
    return numbers


def _hours(grid: Grid, cells: Sequence[Cell], positions: NDArray[np.intp]) -> NDArray[np.float64]:
    known = {cell: hours_of(cell) for cell in set(cells)}
    hours = np.array([known[cell] for cell in cells], dtype=np.float64)
    if (unread := np.flatnonzero(np.isnan(hours))).size:
        raise ValueError(
            f"{grid.place(positions[unread[0]])}: {format_quoted(cells[unread[0]])} is no time of day, "
            "as others in "
            "its column are; write durations as numbers"
        )
    return hours


def _why_not_a_number(text: str, mark: str) -> str:
    if is_number(text):
        return f"{format_quoted(text)} is not a number with a decimal {'point' if mark == '.' else 'comma'}"
    if re.match(r"\d{1,4}([-/.])\d\d?\1\d|\d+:\d\d", text):
        return (
            f"{format_quoted(text)} is a date or a time, not a number; "
            "convert it to days or hours from the start"
        )
    if re.fullmatch(r"[+-]?(inf(inity)?|[\d.,]+e\+?\d+)", text, re.IGNORECASE):
        return f"{format_quoted(text)} is not a finite number"
    # Leaving out a row that may stand for a unit would bias the test, so that is not advised.
    if re.match(r"[<≤]=?\s*[\d.]", text):
        return f"{format_quoted(text)} is not a number; values censored from below cannot be tested"
    if re.match(r"[>≥(\[]?=?\s*[\d.]", text) or is_survivor_word(text):
        return (
            f"{format_quoted(text)} is not a number; write the bare number, "
            "or for a survivor its time, as in 120+"
        )
    return f"{format_quoted(text)} is not a number; if it stands for no unit, {ROWS_ADVICE}"


def _refuse_undeclared_code(grid: Grid, numbers: NDArray[np.float64]) -> None:
    """-999 far below all the other values is no observation."""
    suspect = np.isin(numbers, USUAL_CODES)
    if suspect.any() and not (numbers[~suspect] < -100).any():
        position = int(suspect.argmax())
        code = f"{numbers[position]:g}"
        raise ValueError(
            f"{grid.place(position)}: {code} looks like a code for a missing value; "
            f"give --missing {code} if it is, or --missing none if it was observed"
        )


def _check_first_zero(grid: Grid, cells: Sequence[Cell], numbers: NDArray[np.float64]) -> None:
    """The first line may be pandas' name for the column, if it stands apart from the rest."""
    first, rest = numbers[0], numbers[1:]
    if not are_default_names(grid.body.head[0].cells) or first in rest:
        return
    doubt = (
        f"{grid.place(0)}: {format_quoted(cells[0])} may be the name that pandas gives a column; "
        f"give --rows {grid.rows[0] + 1}- if it is, or --rows 1- if it was observed"
    )
    if max(rest.min() - first, first - rest.max()) > np.ptp(rest) / 2:
        raise ValueError(doubt)
    if (rest % 1 != 0).all() and (np.diff(numbers) < 0).any():
        warnings.warn(doubt, stacklevel=2)
