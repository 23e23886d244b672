"""Splitting lines of text into cells."""

import csv
import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from itertools import accumulate, chain, islice
from statistics import mode

from crittables.common.cautions import DataWarning, warn
from crittables.samples.files.numerals import is_number
from crittables.samples.files.table import HEAD_ROWS, Cell, Row, begins_a_comment

# Columns lined up by runs of spaces, or of tabs. Their cells may hold single spaces.
SPACE_RUNS, TAB_RUNS = "  ", "\t\t"
# The delimiters that may be repeated, with what a cell then looks like.
ALIGNING = {
    " ": re.compile(r'^\s*(#\s+\S+)|"([^"]*)"(?!\S)|(\S+)'),
    SPACE_RUNS: re.compile(r'"([^"]*)"|(\S+(?: \S+)*)'),
    TAB_RUNS: re.compile(r'"([^"]*)"|(\S[^\t]*)'),
}
PADDING = " \t\xa0\u2007\u2009\u202f\u3000\u200b\u200e\u200f\ufeff\n"
_PROBED_CHARACTERS = 10_000  # of each line
_PROBED_IN_ALL = 1_000_000
_BATCH_LINES = 500  # so few that their lists are freed before the garbage collector looks at them


def first_lines(lines: Sequence[str]) -> list[tuple[int, str]]:
    """The lines by which a file's layout is judged, with their numbers."""
    filled = ((number, line) for number, line in enumerate(lines, 1) if line.strip(PADDING + ",;"))
    head = [(number, line[:_PROBED_CHARACTERS]) for number, line in islice(filled, HEAD_ROWS)]
    lengths = list(accumulate(len(line) for _, line in head))
    return head[: bisect(lengths, _PROBED_IN_ALL)]


def trimmed(text: str) -> str:
    return text.strip(PADDING)


def split_rows(lines: list[str], delimiter: str | None, name: str) -> Iterator[Row]:
    if delimiter is None or delimiter in ALIGNING:
        for number, line in enumerate(lines, 1):
            yield Row(number, split(line, delimiter), begins_a_comment(line))
        return
    # Only a quote that is never closed reaches into the empty line added at the end.
    ended = (line + "\n" for line in chain(lines, [""]))
    reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            spanned = sum(cell.count("\n") for cell in cells) if reader.line_num > number else 0
            if spanned and reader.line_num > len(lines):
                raise ValueError(f"{name}, row {number}: a quotation mark is never closed")
            if spanned:
                warn(f"{name}: quotes join rows {number} to {reader.line_num}", DataWarning)
            is_comment = number <= len(lines) and begins_a_comment(lines[number - 1])
            yield Row(number, [cell.strip(PADDING) for cell in cells], is_comment)
            number = reader.line_num + 1
    except csv.Error:
        raise ValueError(f"{name}, row {number}: a cell is too long; is a quote left open?") from None


def split(line: str, delimiter: str | None) -> list[Cell]:
    """The cells of one line taken alone."""
    if delimiter is None:
        cell = trimmed(line)
        return [trimmed(cell[1:-1]) if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell]
    if delimiter in ALIGNING:
        return [trimmed("".join(groups)) for groups in ALIGNING[delimiter].findall(line)]
    return list(map(trimmed, next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])))


def split_columns(
    lines: list[str], delimiter: str | None, width: int, indices: Sequence[int]
) -> list[list[Cell]] | None:
    """Some columns of what `split_rows` gives, or None unless each line is one row of that width."""
    columns: list[list[Cell]] = [[] for _ in indices]
    for start in range(0, len(lines), _BATCH_LINES):
        rows = _split_batch(lines[start : start + _BATCH_LINES], delimiter)
        if rows is None or set(map(len, rows)) != {width}:
            return None
        for column, index in zip(columns, indices, strict=True):
            column += [row[index].strip(PADDING) for row in rows]
    return columns


def _split_batch(lines: list[str], delimiter: str | None) -> list[list[str]] | None:
    text = "".join(lines)
    if delimiter is None and '"' not in text:
        return [[line] for line in lines]
    if delimiter == " " and '"' not in text and "#" not in text:
        return [line.split() for line in lines]
    if delimiter is None or delimiter in ALIGNING:
        return [[str(cell) for cell in split(line, delimiter)] for line in lines]
    try:
        rows = list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return None
    return rows if len(rows) == len(lines) else None


def with_blanks_shown(lines: list[str]) -> list[str]:
    """Where spaces line numbers up, a short row's places tell which of its cells are empty."""
    rows = [[word.span() for word in re.finditer(r"\S+", line)] for _, line in first_lines(lines)]
    width = mode(map(len, rows))
    columns = zip(*(row for row in rows if len(row) == width), strict=True)
    spans = [(min(column)[0], max(end for _, end in column)) for column in columns]

    def shown(line: str) -> str:
        cells = ['""'] * width
        for word in re.finditer(r"\S+", line):
            under = [i for i, (start, end) in enumerate(spans) if start < word.end() and word.start() < end]
            if len(under) != 1 or cells[under[0]] != '""' or not is_number(word[0]):
                return line
            cells[under[0]] = word[0]
        return " ".join(cells)

    is_padded = any(SPACE_RUNS in line for _, line in first_lines(lines))
    return [shown(line) if is_padded and 0 < len(line.split()) < width else line for line in lines]
