"""The one shape that every file format is read into, and the limits on its size."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from crittables.common.arguments import choice
from crittables.common.cautions import DataWarning, warn
from crittables.common.formatting import format_quoted

MOST_BYTES = 100_000_000
MOST_INFLATED_BYTES = 250_000_000
MOST_ROWS = 2_100_000  # two of the largest samples, or one with an empty row after each observation
MOST_CELLS = 20_000_000
LONGEST_CELL = 1000  # characters that are kept of a text in a workbook or a Parquet file
HEAD_ROWS = 1000  # the header and the delimiter are sought among these
# Text without spaces around it, or a number that the file itself stores as one.
Cell: TypeAlias = str | float


class Row(NamedTuple):
    number: int  # as an editor or a spreadsheet shows it
    cells: list[Cell]
    is_comment: bool = False

    def cell(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def is_empty(self) -> bool:
        return self.cells.count("") == len(self.cells)


def begins_a_comment(text: Cell) -> bool:
    """Of a line as it is written, so that a # in quotes does not count."""
    return isinstance(text, str) and text.lstrip()[:2].rstrip() in ("#", "#,", "#;")


# Given a row number, a width and some columns: their cells in all later rows, or None unless these rows
# follow one another and all have that width.
Shortcut: TypeAlias = Callable[[int, int, Sequence[int]], list[list[Cell]] | None]


@dataclass(frozen=True)
class Table:
    name: str
    rows: Callable[[], Iterator[Row]]
    delimiter: str | None = None  # None for a single column of text, and for binary formats
    header: Row | None = None  # if the format keeps it apart from the rows
    aligned: bool = False  # blanks part the cells, so an empty cell cannot be seen
    columns_after: Shortcut | None = None  # much quicker than `rows`
    unit: str = ""  # that stood beside every number

    def warn(self, text: str) -> None:
        warn(f"{self.name}: {text}", DataWarning)


@dataclass(frozen=True)
class ReadOptions:
    """What settles an ambiguous file. The fields are the command line's options."""

    decimal: str | None = None
    delimiter: str | None = None
    sheet: str | None = None
    rows: str | None = None
    skip_missing: bool = False
    missing: Sequence[str] = ()  # codes such as -999
    on_a_circle: bool = False  # a timestamp stands for its time of day
    failed: Sequence[str] = ()  # the events that are failures, where all others are survivors

    @property
    def decimal_mark(self) -> str | None:
        if self.decimal is None or self.decimal in (".", ","):
            return self.decimal
        return "." if choice("--decimal", self.decimal, ("point", "comma")) == "point" else ","

    @property
    def row_range(self) -> range | None:
        if self.rows is None:
            return None
        match = re.fullmatch(r"(\d{0,9})\s*(?:-|–|:|\.\.)\s*(\d{0,9})", self.rows.strip())
        rows = range(int(match[1] or 1), int(match[2] or MOST_ROWS + 1) + 1) if match else None
        if not rows:
            raise ValueError(f"--rows must be a range such as 4-40 or 4-, not {format_quoted(self.rows)}")
        return rows


def is_none(option: str | None) -> bool:
    """Whether an option is given as `none`, which turns off what would be found without it."""
    return option is not None and option.strip().casefold() == "none"


def too_large(name: str, limit: str) -> ValueError:
    return ValueError(f"{name} is too large: the limit is {limit}; save only the rows and columns you need")


def check_size(name: str, rows: int = 0, cells: int = 0, unpacked: int = 0) -> None:
    if rows > MOST_ROWS or cells > MOST_CELLS:
        raise too_large(name, f"{MOST_ROWS:,} rows" if rows > MOST_ROWS else f"{MOST_CELLS:,} cells")
    if unpacked > MOST_INFLATED_BYTES:
        raise too_large(name, f"{MOST_INFLATED_BYTES // 10**6} MB once unpacked")
