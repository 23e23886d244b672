"""Taking a sample out of a table, accounting for every row."""

import re
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np
from numpy.typing import NDArray

from crittables.common.arguments import shown
from crittables.samples.files.header import (
    column_index,
    find_header,
    folded,
    has_numbers,
    is_missing,
    label,
    listed,
)
from crittables.samples.files.numerals import decimal_mark, is_number, parse
from crittables.samples.files.table import HEAD_ROWS, Cell, ReadOptions, Row, Table

_YES = ("yes", "y", "true", "wahr", "ja", "vrai", "oui", "verdadero", "sí", "si", "vero")
_NO = ("no", "n", "false", "falsch", "nein", "faux", "non", "falso")
_FLAGS = dict.fromkeys(("1", *_YES), True) | dict.fromkeys(("0", *_NO), False)
_OUTCOMES = dict.fromkeys(("failed", "failure", "event", "dead"), True) | dict.fromkeys(
    ("censored", "suspended", "survived", "running", "alive"), False
)
_EVENT_NAME = re.compile("fail|event|status|cens|dead|death|died|delta|observed|susp|surviv")
_COUNT_NAME = re.compile(r"qty|quantity|counts?|freq(uency)?|number in state")
_SUMMARY = re.compile(
    r"(grand |sub)?(totals?|sum|summe|gesamt|mean|average|avg|mittelwert|moyenne|median|count)\s*:?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Sample:
    source: str
    column: str | None  # its name in the header
    values: NDArray[np.float64]
    rows: NDArray[np.int64]  # where each value stands in the file
    failed: NDArray[np.bool_] | None  # from the event column, if one was asked for


def read_sample(
    table: Table, column: str | None, options: ReadOptions, event: str | None = None, censored: bool = False
) -> Sample:
    """The numbers in a column. A 1 in the `event` column marks a failure, or a survivor if `censored`."""
    header, head, rest = _divide(table, [name for name in (column, event) if name is not None], options)
    if column is None and header is None and event is None and len(head) == 1:  # one line of numbers
        head = [Row(head[0].number, [cell]) for cell in head[0].cells if cell != ""]
    width = max((len(row.cells) for row in ([header] if header else head)), default=1)
    event_index = None if event is None else column_index(event, header, width, table.name)
    if column is None:
        index = _only_numeric_column(head, header, event_index, table.name)
    else:
        index = column_index(column, header, width, table.name)
    if index == event_index:
        raise ValueError("the observations and the events must be in different columns")
    if header is not None:
        _warn_of_unused_columns(head, header, index, event_index, table.name)

    body = _data_rows(chain(head, rest), header, head, table, start_given=options.rows is not None)
    numbers, cells, events = _gather(body, index, event_index, table.name, options.skip_missing)

    def place(position: int) -> str:
        return f"{table.name}, row {numbers[position]}"

    others = [cell for row in head for cell in row.cells]
    mark = options.decimal_mark or decimal_mark(cells, others, table.delimiter, place)
    values = [cell if isinstance(cell, float) else parse(cell, mark) for cell in cells]
    if None in values:
        position = values.index(None)
        raise ValueError(f"{place(position)}: {_why_not_a_number(str(cells[position]), mark)}")
    failed = None
    if event is not None:
        words = _spelt_out(events)
        meanings = {cell: _has_failed(cell, censored) for cell in set(words)}
        outcomes = [meanings[cell] for cell in words]
        if None in outcomes:
            position = outcomes.index(None)
            raise ValueError(
                f"{place(position)}: the event {shown(events[position])} must be 1 or 0, yes or no, "
                "TRUE or FALSE, failed or censored"
            )
        failed = np.array(outcomes, dtype=np.bool_)
    name = label(header.cell(index)) if header else ""
    return Sample(
        table.name,
        name or None,
        np.array(values, dtype=np.float64),
        np.array(numbers, dtype=np.int64),
        failed,
    )


def _divide(
    table: Table, names: Sequence[str], options: ReadOptions
) -> tuple[Row | None, list[Row], Iterator[Row]]:
    """The header, the first rows of data, and the other rows."""
    wanted = options.row_range
    rows = (row for row in table.rows() if not row.is_empty)
    if wanted is not None:
        rows = (row for row in rows if row.number < wanted.stop)
    head = list(islice(rows, HEAD_ROWS))
    if not head and table.header is None:
        raise ValueError(f"{table.name} is empty")
    first = wanted.start if wanted is not None and wanted.start > 1 else None
    header = table.header or find_header(head, names, first)
    if wanted is None and header is not None:
        titles = [row.number for row in head if row.number < header.number]
        _warn_skipped(table.name, titles, f"above the header in row {header.number}")
    start = max(header.number + 1 if header else 1, first or 1)
    rows = (row for row in chain(head, rows) if row.number >= start)
    return header, list(islice(rows, HEAD_ROWS)), rows


def _only_numeric_column(head: Sequence[Row], header: Row | None, event_index: int | None, table: str) -> int:
    rows = [row for row in head if has_numbers(row)]
    found = {index for row in rows for index, cell in enumerate(row.cells) if is_number(cell)} - {event_index}
    if header is not None:
        found &= set(range(len(header.cells)))
    if len(found) > 1:
        names = [(header and label(header.cell(index))) or index + 1 for index in sorted(found)]
        raise ValueError(f"{table} has numbers in the columns {listed(names)}; choose one with --column")
    return found.pop() if found else int(event_index == 0)


def _data_rows(
    rows: Iterable[Row], header: Row | None, head: Sequence[Row], table: Table, start_given: bool
) -> Iterator[Row]:
    """The rows that hold observations. A row whose cells may have shifted is refused."""
    model = header or next((row for row in head if not row.is_comment), Row(0, []))
    width = len(model.cells)
    skipped: dict[str, list[int]] = defaultdict(list)
    previous = None if start_given else header
    for row in rows:
        if previous is not None and row.number > previous.number + 1:
            lines = 1 + sum(str(cell).count("\n") for cell in previous.cells)
            skipped["as empty"].extend(range(previous.number + lines, row.number))
        previous = row
        cells = row.cells
        if row.is_comment:
            skipped["as comment"].append(row.number)
        elif header is not None and cells == header.cells and not has_numbers(row):
            skipped["as the header repeated"].append(row.number)
        elif len(cells) != width and (table.delimiter == " " or any(cell != "" for cell in cells[width:])):
            hint = "; is a decimal comma or a comma in a text unquoted?" if table.delimiter == "," else ""
            raise ValueError(
                f"{table.name}, row {row.number}: the number of cells is {len(cells)}, "
                f"but in row {model.number} it is {width}{hint}"
            )
        else:
            yield row
    for reason, numbers in skipped.items():
        _warn_skipped(table.name, numbers, reason)


def _gather(
    rows: Iterable[Row], index: int, event_index: int | None, table: str, skip_missing: bool
) -> tuple[list[int], list[Cell], list[Cell]]:
    """The row number, the observation and the event of each row that has them."""
    numbers: list[int] = []
    cells: list[Cell] = []
    events: list[Cell] = []
    missing: list[tuple[int, Cell]] = []
    for row in rows:
        cell = row.cell(index)
        event = 1.0 if event_index is None else row.cell(event_index)
        first = row.cells[0]
        if isinstance(first, str) and _SUMMARY.fullmatch(first):
            raise ValueError(
                f"{table}, row {row.number}: {shown(first)} marks a summary, not an observation; "
                "remove the row, or give the rows that hold data with --rows"
            )
        if is_missing(cell) or is_missing(event):
            missing.append((row.number, cell if is_missing(cell) else event))
            continue
        numbers.append(row.number)
        cells.append(cell)
        events.append(event)
    last = numbers[-1] if numbers else 0
    for number, cell in missing:
        in_short_column = cell == "" and number > last and event_index is None
        if not (skip_missing or in_short_column):
            what = f"{shown(cell)} marks a missing value" if cell else "a cell is empty"
            raise ValueError(f"{table}, row {number}: {what}; --skip-missing leaves such rows out")
    _warn_skipped(table, [number for number, _ in missing], "for a missing value")
    return numbers, cells, events


def _why_not_a_number(text: str, mark: str) -> str:
    if is_number(text):
        return f"{shown(text)} is not a number with a decimal {'point' if mark == '.' else 'comma'}"
    if text[-1:] in ("+", "*") and is_number(text[:-1]):
        return (
            f"{shown(text)} is not a number; mark censored units in a column of their own, and give --event"
        )
    if re.match(r"\d{1,4}([-/.])\d\d?\1\d|\d+:\d\d", text):
        return f"{shown(text)} is a date or a time, not a number; convert it to days or hours from the start"
    if re.fullmatch(r"[+-]?(inf(inity)?|[\d.,]+e\+?\d+)", text, re.IGNORECASE):
        return f"{shown(text)} is not a finite number"
    return f"{shown(text)} is not a number; if the row holds no data, give the rows that do with --rows"


def _has_failed(cell: Cell, censored: bool) -> bool | None:
    number = cell if isinstance(cell, float) else parse(cell.replace(",", "."), ".")
    word = folded(cell if number is None else number)
    return _FLAGS[word] != censored if word in _FLAGS else _OUTCOMES.get(word)


def _spelt_out(cells: Sequence[Cell]) -> Sequence[Cell]:
    """F and S, or F and C, mean failed and suspended. Beside anything else, F could mean false."""
    letters = {cell: folded(cell) for cell in set(cells)}
    if set(letters.values()) in ({"f", "s"}, {"f", "c"}):
        return ["failed" if letters[cell] == "f" else "censored" for cell in cells]
    return cells


def _warn_of_unused_columns(
    head: Sequence[Row], header: Row, index: int, event_index: int | None, table: str
) -> None:
    for other, name in enumerate(header.cells):
        if other in (index, event_index):
            continue
        cells, seems = _spelt_out([row.cell(other) for row in head]), ""
        outcomes = {_has_failed(cell, censored=False) for cell in cells}
        flags = outcomes >= {True, False} or outcomes == {"cens" in folded(name)}
        in_words = any(_OUTCOMES.get(folded(cell)) is False for cell in cells)
        if event_index is None and (in_words or (flags and _EVENT_NAME.search(folded(name)))):
            seems = "mark censored units, but without --event or --censored every row counts as a failure"
        elif _COUNT_NAME.fullmatch(folded(name)) and outcomes != {True}:
            seems = "count units, but every row is taken as one; repeat a row for each unit"
        if seems:
            warnings.warn(f"{table}: the column {shown(label(name))} seems to {seems}", stacklevel=2)


def _warn_skipped(table: str, rows: Sequence[int], reason: str) -> None:
    if rows:
        noun = "row" if len(rows) == 1 else "rows"
        warnings.warn(f"{table}: skipped {noun} {listed(rows)} {reason}", stacklevel=2)
