"""The observations in a column: their numbers, the marks of survivors, and the codes for missing values."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from crittables.common.arrays import mostly
from crittables.common.formatting import format_float, format_quoted
from crittables.samples.clock import TIMESTAMP, hours_of
from crittables.samples.files.body import ROWS_ADVICE, Grid
from crittables.samples.files.events import is_survivor_word
from crittables.samples.files.header import is_missing
from crittables.samples.files.numerals import (
    decimal_mark,
    is_number,
    not_ending_in_digit,
    parse,
    parse_all,
    unmarked,
)
from crittables.samples.files.shapes import rough_numbers
from crittables.samples.files.table import Cell, is_none
from crittables.samples.files.vocabulary import AMOUNT_SIGN
from crittables.samples.summaries import summaries_at_the_end
from crittables.samples.suspects import fault_of_a_block, undeclared_code, what_the_first_may_be


@dataclass(frozen=True)
class Values:
    """One entry for each row of a grid."""

    numbers: NDArray[np.float64]  # NaN where the value is missing
    coded: NDArray[np.bool_]  # missing by a code of --missing
    marked: NDArray[np.bool_]  # written as 120+
    below: NDArray[np.bool_]  # written as <0.5

    @property
    def present(self) -> NDArray[np.bool_]:
        return ~np.isnan(self.numbers)


def read_values(grid: Grid, index: int) -> Values:
    cells, codes = list(grid.columns[index]), grid.body.options.missing
    coded = coded_cells(cells, codes)
    absent, marked, below = coded.copy(), np.zeros_like(coded), np.zeros_like(coded)
    limits = [place for place, cell in enumerate(cells) if isinstance(cell, str) and cell[:1] in "<≤"]
    for position in {*not_ending_in_digit(cells), *limits}:
        if is_missing(text := str(cells[position])):
            absent[position] = True
        elif (bare := unmarked(text)) != text and is_number(bare):
            cells[position], marked[position], below[position] = bare, text[-1] == "+", text[0] in "<≤"
    positions = np.flatnonzero(~absent)
    if absent.any():
        cells = [cells[position] for position in positions.tolist()]
    numbers = np.full(len(absent), np.nan)
    is_clock = grid.body.holds_times_of_day(index)
    numbers[positions] = (_hours if is_clock else _numbers)(grid, cells, positions)
    if not is_clock:
        _refuse_suspects(grid, numbers)
    return Values(numbers, coded, marked, below)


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
        top = "" if positions[index] else f"; if the data begin below it, give --rows {grid.rows[0] + 1}-"
        raise ValueError(f"{grid.place(positions[index])}: {_why_not_a_number(str(cells[index]), mark)}{top}")
    texts = {cell for cell in cells if isinstance(cell, str) and not (cell[0] + cell[-1]).isdigit()}
    signs = {found[0].strip() if (found := AMOUNT_SIGN.search(text)) else "" for text in texts}
    signs = {*signs, grid.body.table.unit.strip()} - {""}
    if len(signs) > 1 or (signs == {"%"} and not all(str(cell).endswith("%") for cell in cells)):
        mixed = " and ".join(sorted(signs)) if len(signs) > 1 else "% and plain numbers"
        raise ValueError(f"{grid.body.table.name}: the column mixes {mixed}; write all in one unit")
    grid.body.notes.extend(f"numbers as they are written, without their {sign}" for sign in signs)
    return numbers


def _hours(grid: Grid, cells: Sequence[Cell], positions: NDArray[np.intp]) -> NDArray[np.float64]:
    stamps = {cell: TIMESTAMP.fullmatch(str(cell)) for cell in set(cells)}
    known = {cell: hours_of(stamp["time"] if stamp else cell) for cell, stamp in stamps.items()}
    hours = np.array([known[cell] for cell in cells], dtype=np.float64)
    for index in np.flatnonzero(np.isnan(hours))[:1]:
        raise ValueError(
            f"{grid.place(positions[index])}: {format_quoted(cells[index])} is no time of day, as others in "
            "its column are; correct it, or write durations as numbers"
        )
    if any(stamps.values()) and mostly(hours == 0):
        raise ValueError(f"{grid.place(positions[0])}: these dates have no times, as all are at midnight")
    return hours


def _why_not_a_number(text: str, mark: str) -> str:
    if is_number(text):
        return f"{format_quoted(text)} is not a number with a decimal {'point' if mark == '.' else 'comma'}"
    if re.match(r"\d{1,4}([-/.])\d\d?\1\d|\d+:\d\d", text):
        other = ", or for its time of day give --period 24" if TIMESTAMP.fullmatch(text) else ""
        return f"{format_quoted(text)} is a date or a time; convert it to hours from the start{other}"
    if re.fullmatch(r"[+-]?(inf(inity)?|[\d.,]+e\+?\d+)", text, re.IGNORECASE):
        return f"{format_quoted(text)} is not a finite number"
    # Leaving out a row that may stand for a unit would bias the test, so that is not advised.
    if re.fullmatch(r"[<≤].*|n\.?d\.?|bdl", text, re.IGNORECASE):
        return f"{format_quoted(text)} is not a number; write a value below a detection limit as in <0.5"
    if text[0] + text[-1] == "()" and AMOUNT_SIGN.search(text):
        return f"{format_quoted(text)} is not a number; write a negative amount with a minus sign"
    if re.match(r"[>≥(\[]?=?\s*[\d.]", text) or is_survivor_word(text):
        return f"{format_quoted(text)} is not a number; write it bare, or for a survivor as in 120+"
    return f"{format_quoted(text)} is not a number; if it stands for no unit, {ROWS_ADVICE}"


def _refuse_suspects(grid: Grid, numbers: NDArray[np.float64]) -> None:
    """A code, a heading or a total that would be tested as an observation."""
    body, places = grid.body, np.flatnonzero(~np.isnan(numbers))
    if not any(map(is_none, body.options.missing)) and (position := undeclared_code(numbers)) is not None:
        code = format_float(numbers[position])
        raise ValueError(
            f"{grid.place(position)}: {code} looks like a code for a missing value; "
            f"give --missing {code} if it is, or --missing none if it was observed"
        )
    x, rows = numbers[places], grid.rows[places]
    if body.options.rows is not None or len(x) < 4:
        return
    if rows[0] == rows[1]:
        if fault := fault_of_a_block(x, rows):
            raise ValueError(f"{grid.place(places[0])}: {fault}")
        return
    heading = None if body.header else what_the_first_may_be(x)
    at_the_top = [heading] if heading else summaries_at_the_end(x[::-1], None)
    if at_the_top:
        first, what, kept = 0, at_the_top[::-1], f"{rows[len(at_the_top)]}-"
    elif what := summaries_at_the_end(x, rows):
        first, kept = -len(what), f"{rows[0]}-{rows[-len(what) - 1]}"
    else:
        return
    claims = " and ".join(
        f"{format_float(value)} may be {name}" for value, name in zip(x[first:], what, strict=False)
    )
    raise ValueError(
        f"{grid.place(places[first])}: {claims}; give --rows {kept} if so, "
        f"or --rows {rows[0]}- if it was observed"
    )
