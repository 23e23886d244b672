"""The rows of a table that hold data, accounting for every other row."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice, takewhile

import numpy as np
from numpy.typing import NDArray

from crittables.common.formatting import format_quoted, listed
from crittables.samples.files.header import column_index, find_header, has_numbers, label
from crittables.samples.files.numerals import is_value, not_ending_in_digit
from crittables.samples.files.shapes import Shape, shape_of
from crittables.samples.files.table import HEAD_ROWS, Cell, ReadOptions, Row, Table
from crittables.samples.files.vocabulary import SUMMARY

_LIKE_DATA = "as comment, since # begins the line"
ROWS_ADVICE = "remove the row or, if no data lie beyond it, give the rows that hold data with --rows"


@dataclass(frozen=True)
class Body:
    """A table from its header on. It can be gathered once."""

    table: Table
    options: ReadOptions
    header: Row | None
    head: list[Row]  # the first rows, by which the columns are judged
    rest: Iterator[Row]
    notes: list[str]  # what the report says of how it was read

    def note_skipped(self, rows: Sequence[int], reason: str) -> None:
        self.notes.extend([skipped(rows, reason)] if rows else [])

    @property
    def width(self) -> int:
        return max((len(row.cells) for row in ([self.header] if self.header else self.head)), default=1)

    @cached_property
    def shapes(self) -> list[Shape]:
        return [
            shape_of(self.first_cells(index), index == 0, self.header and self.name(index))
            for index in range(self.width)
        ]

    def holds_times_of_day(self, index: int) -> bool:
        shape = self.shapes[index]
        return shape is Shape.CLOCK or (shape is Shape.STAMPS and self.options.on_a_circle)

    def index(self, wanted: str) -> int:
        return column_index(wanted, self.header, self.width, self.table.name)

    def name(self, index: int) -> Cell:
        return self.header.cell(index) if self.header else ""

    def reference(self, index: int) -> str:
        """A column as a message or an option names it: by its number if no name is its alone."""
        name = label(self.name(index))
        is_unique = self.header is not None and list(map(label, self.header.cells)).count(name) == 1
        return format_quoted(name) if name and is_unique else str(index + 1)

    def first_cells(self, index: int) -> list[Cell]:
        """What a column holds in the first rows, apart from empty cells."""
        cells, unwanted = (row.cell(index) for row in self.head if not row.is_comment), ("", self.name(index))
        return [cell for cell in cells if cell not in unwanted]


@dataclass(frozen=True)
class Grid:
    """Some columns of all the rows that hold data."""

    body: Body
    rows: NDArray[np.int64]  # where each stands in the file
    columns: dict[int, list[Cell]]

    def place(self, position: int) -> str:
        return f"{self.body.table.name}, row {self.rows[position]}"

    def refuse(self, faulty: NDArray[np.bool_], reason: str) -> None:
        """The first of these rows, if there is one."""
        if faulty.any():
            raise ValueError(f"{self.place(int(faulty.argmax()))}: {reason}")


def divide(table: Table, names: Sequence[str], options: ReadOptions) -> Body:
    """Parts the header from the data. `names` are the columns asked for."""
    wanted = options.row_range
    rows: Iterator[Row] = (row for row in table.rows() if not row.is_empty)
    if wanted is not None:
        rows = takewhile(lambda row: row.number < wanted.stop, rows)
    head = list(islice(rows, HEAD_ROWS))
    if not head and table.header is None:
        raise ValueError(f"{table.name} is empty")
    first = wanted.start if wanted is not None and wanted.start > 1 else None
    header = table.header or find_header(head, names, first)
    start = max(header.number + 1 if header else 1, first or 1)
    titles = [row.number for row in head if wanted is None and header and row.number < header.number]
    rows = (row for row in chain(head, rows) if row.number >= start)
    body = Body(table, options, header, list(islice(rows, HEAD_ROWS)), rows, [])
    if header is None or not _is_free_text(header, body, first is not None):
        body.note_skipped(titles, "above the header")
        return body
    body.note_skipped([*titles, header.number], "as text above the data")
    return replace(body, header=None)


def _is_free_text(header: Row, body: Body, rows_are_given: bool) -> bool:
    """Whether it cannot be naming the columns."""
    table, width = body.table, max((len(row.cells) for row in body.head), default=len(header.cells))
    if table.aligned and table.header is None and len(header.cells) > width:
        return True
    is_one_cell = len(header.cells) == 1
    is_settled = (table.aligned or is_one_cell) if rows_are_given else body.options.delimiter and is_one_cell
    return bool(is_settled and len(body.head) > 1 and len(header.cells) != len(body.head[0].cells))


def as_one_column(body: Body) -> Body:
    """Every cell of a block of numbers, row by row."""
    rows = (
        part
        for row in chain(body.head, body.rest)
        for part in ([row] if row.is_comment else [Row(row.number, [x]) for x in row.cells if x != ""])
    )
    header = body.header if body.header and len(body.header.cells) == 1 else None
    table = replace(body.table, columns_after=None)
    return replace(body, table=table, header=header, head=list(islice(rows, HEAD_ROWS)), rest=rows)


def gather(body: Body, indices: Iterable[int]) -> Grid:
    wanted = sorted({0, *indices})
    later = _regular_rest(body, wanted)
    numbers: list[int] = []
    columns: dict[int, list[Cell]] = {index: [] for index in wanted}
    found = _data_rows(chain(body.head, body.rest if later is None else ()), body, wanted)
    for row in _refusing_summaries(found, body):
        numbers.append(row.number)
        for index, column in columns.items():
            column.append(row.cell(index))
    rows = np.array(numbers, dtype=np.int64)
    if later is not None:
        rows = np.append(rows, body.head[-1].number + 1 + np.arange(len(later[0])))
        for column, cells in zip(columns.values(), later, strict=True):
            column += cells
    return Grid(body, rows, columns)


def _model(body: Body) -> Row:
    """The row whose width all must have."""
    return body.header or next((row for row in body.head if not row.is_comment), Row(0, []))


def _regular_rest(body: Body, indices: Sequence[int]) -> list[list[Cell]] | None:
    """The columns below the first rows, if `_data_rows` would have nothing to say about any row there."""
    shortcut, width = body.table.columns_after, len(_model(body).cells)
    if not shortcut or len(body.head) < HEAD_ROWS or body.options.rows is not None or indices[-1] >= width:
        return None
    columns = shortcut(body.head[-1].number, width, indices)
    if columns is None:
        return None
    firsts = columns[0]
    worded = {str(firsts[position]) for position in not_ending_in_digit(firsts)}
    may_have_comment = "#" in "".join(cell for cell in firsts if isinstance(cell, str))
    repeats_header = body.name(0) != "" and body.name(0) in firsts
    last = body.table.delimiter and shortcut(body.head[-1].number + len(firsts) - 1, width, range(width))
    if may_have_comment or repeats_header or _labels([*worded, *chain(*last or ())]):
        return None
    gaps = [column for column in columns if "" in column]
    may_have_empty_row = len(gaps) == len(columns) and ("",) * len(columns) in zip(*columns, strict=True)
    return None if may_have_empty_row or (gaps and _unnamed_columns(body)) else columns


def _labels(cells: Iterable[Cell]) -> set[Cell]:
    return {
        cell for cell in cells if isinstance(cell, str) and cell[:1].isalpha() and SUMMARY.fullmatch(cell)
    }


def _refusing_summaries(rows: Iterable[Row], body: Body) -> Iterator[Row]:
    """A word such as "average" may be a rating, but not if it is only in rows with gaps, or in the last."""
    first_rows: dict[Cell, int] = {}
    in_full_rows, ordinary = set[Cell](), set[Cell]()
    for row in rows:
        for word in (labels := _labels(row.cells)):
            first_rows.setdefault(word, row.number)
        if not labels:
            ordinary |= in_full_rows
        elif "" not in row.cells:
            in_full_rows |= labels - {row.cells[0]}
        yield row
    ratings = in_full_rows if body.options.rows else ordinary
    for word, number in first_rows.items():
        if word not in ratings:
            fault = f"{format_quoted(word)} marks a summary, not an observation; {ROWS_ADVICE}"
            raise ValueError(f"{body.table.name}, row {number}: {fault}")


def _data_rows(rows: Iterable[Row], body: Body, indices: Sequence[int]) -> Iterator[Row]:
    """The rows that hold observations. A row whose cells may have shifted is refused."""
    table, header, model = body.table, body.header, _model(body)
    width, unnamed = len(model.cells), _unnamed_columns(body)
    left_out: dict[str, list[int]] = defaultdict(list)
    previous = header if body.options.rows is None else None

    def refusal(text: str) -> ValueError:
        return ValueError(f"{table.name}, row {row.number}: {text}")

    for row in rows:
        if previous is not None and row.number > previous.number + 1:
            lines = 1 + sum(str(cell).count("\n") for cell in previous.cells)
            left_out["as empty"].extend(range(previous.number + lines, row.number))
        previous, cells = row, row.cells
        if row.is_comment:
            is_like_data = len(cells) == width and is_value(cells[-1])
            left_out[_LIKE_DATA if is_like_data else "as comment"].append(row.number)
        elif header is not None and cells == header.cells and not has_numbers(row):
            left_out["as the header repeated"].append(row.number)
        elif _labels(cells[:1]):
            yield row  # to be refused as a summary, however many cells it has
        elif len(cells) != width and (table.aligned or any(cell != "" for cell in cells[width:])):
            hint = "; is a decimal comma or a comma in a text unquoted?" if table.delimiter == "," else ""
            if table.aligned and all(map(is_value, model.cells)):
                hint = "; if every cell is an observation, give --column all"
            raise refusal(f"the number of cells is {len(cells)}, but row {model.number} has {width}{hint}")
        elif unnamed and _seems_shifted(row, body, unnamed, indices):
            raise refusal("the cells do not stand under their names; separate them by one tab each")
        else:
            yield row
    if numbers := left_out.pop(_LIKE_DATA, None):
        table.warn(skipped(numbers, _LIKE_DATA))
    for reason, numbers in left_out.items():
        body.note_skipped(numbers, reason)


def _unnamed_columns(body: Body) -> list[int]:
    """The gaps that a run of tabs leaves between two names."""
    if body.header is None or body.table.delimiter != "\t":
        return []
    named = [index for index, name in enumerate(body.header.cells) if name != ""]
    return [index for index in range(named[0], named[-1]) if index not in named] if named else []


def _seems_shifted(row: Row, body: Body, unnamed: Sequence[int], indices: Sequence[int]) -> bool:
    lacks_a_cell = any(row.cell(index) == "" and body.name(index) != "" for index in indices)
    return lacks_a_cell and any(row.cell(index) != "" for index in unnamed)


def skipped(rows: Sequence[int], reason: str) -> str:
    return f"skipped {'row' if len(rows) == 1 else 'rows'} {listed(rows)} {reason}"
