"""Text files: finding what separates the cells, and splitting the lines by it."""

import csv
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from crittables.common.arguments import choice, shown
from crittables.samples.files.numerals import is_number
from crittables.samples.files.table import (
    HEAD_ROWS,
    MOST_CELLS,
    MOST_ROWS,
    Cell,
    ReadOptions,
    Row,
    Table,
    too_large,
)

DELIMITERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " ", "none": None}

_ALIGNED = "  "  # columns lined up by runs of spaces, whose cells may hold single spaces
_WORDS = {
    " ": re.compile(r'^\s*(#\s+\S+)|"([^"]*)"|(\S+)'),
    _ALIGNED: re.compile(r'"([^"]*)"|(\S+(?: \S+)*)'),
}
_DECLARATION = re.compile(r'"?sep=(.)"?[ ,;\t]*', re.IGNORECASE)  # Excel's own first line
_ONE_NAME = re.compile(r'"[^"]*"|[^,;|\t]*')
_PADDING = " \t\xa0\u2007\u2009\u202f\u3000\u200b\u200e\u200f\ufeff\n"
_PROBED_CHARACTERS = 10_000  # of each line


def text_table(text: str, name: str, options: ReadOptions, several_columns: bool) -> Table:
    if text.count("\n") > MOST_ROWS:
        raise too_large(name, f"{MOST_ROWS:,} rows")
    lines = text.removesuffix("\n").split("\n")
    declared = _DECLARATION.fullmatch(lines[0])
    if declared:
        lines[0] = ""
    if options.delimiter in DELIMITERS.values() and options.delimiter is not None:
        delimiter: str | None = options.delimiter
    elif options.delimiter is not None:
        delimiter = DELIMITERS[choice("--delimiter", options.delimiter, list(DELIMITERS))]
    elif declared:
        delimiter = declared[1]
    else:
        delimiter = _detect_delimiter(lines, name, options.decimal_mark, several_columns)
    if delimiter and delimiter not in _WORDS and text.count(delimiter) > MOST_CELLS:
        raise too_large(name, f"{MOST_CELLS:,} cells")
    return Table(name, lambda: _rows(lines, delimiter, name), delimiter and delimiter[0])


def trimmed(text: str) -> str:
    return text.strip(_PADDING)


def _rows(lines: list[str], delimiter: str | None, name: str) -> Iterator[Row]:
    if delimiter is None or delimiter in _WORDS:
        for number, line in enumerate(lines, 1):
            yield Row(number, _split(line, delimiter))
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
                warnings.warn(
                    f"{name}: quotation marks join rows {number} to {reader.line_num} into one", stacklevel=2
                )
            yield Row(number, [cell.strip(_PADDING) for cell in cells])
            number = reader.line_num + 1
    except csv.Error:
        raise ValueError(
            f"{name}, row {number}: a cell is too long; is a quotation mark left open?"
        ) from None


def _split(line: str, delimiter: str | None) -> list[Cell]:
    """The cells of one line taken alone."""
    if delimiter is None:
        cell = trimmed(line)
        return [trimmed(cell[1:-1]) if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell]
    if delimiter in _WORDS:
        return [trimmed("".join(groups)) for groups in _WORDS[delimiter].findall(line)]
    return [
        trimmed(cell) for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    ]


def _detect_delimiter(lines: list[str], name: str, decimal: str | None, several_columns: bool) -> str | None:
    """The delimiter under which the first lines look most like a table of numbers."""
    filled = ((number, line) for number, line in enumerate(lines, 1) if line.strip(_PADDING + ",;"))
    head = [(number, line[:_PROBED_CHARACTERS]) for number, line in islice(filled, HEAD_ROWS)]
    marks = decimal or ".,"
    texts = [line for _, line in head]
    candidates = ["\t", ";", "|", ",", " ", _ALIGNED]
    fits = {each: _fit(texts, each, marks) for each in candidates if any(each in text for text in texts)}
    best = max(fits, key=fits.__getitem__, default=None)
    if best is None or not fits[best][0]:  # one column, or no numbers to go by
        has_numbers = _fit(texts, None, marks)[0] > 0
        return next(
            (each for each in "\t;," if not has_numbers and all(each in text for text in texts)), None
        )
    if several_columns:
        return best
    as_one_column = _fit(texts, None, marks)
    # Above lines such as 12,5, "Time, hours" may well be one name.
    only_header_differs = best == "," and as_one_column[0] == fits[best][0] - 1 > 0
    if only_header_differs and decimal == ",":
        return None
    if as_one_column == fits[best] or (only_header_differs and ", " in texts[-fits[best][0]]):
        _refuse_if_ambiguous(head, best, name, marks)
    return best if fits[best] > as_one_column else None


def _fit(lines: list[str], delimiter: str | None, marks: str) -> tuple[int, float]:
    """How many lines make a table, its header included, and the share of its cells that are numbers."""
    rows = [_split(line, delimiter) for line in lines]
    numbers = [sum(is_number(cell, marks) for cell in row) for row in rows]
    widths = Counter(len(row) for row, count in zip(rows, numbers, strict=True) if count)
    width = max(widths, key=lambda each: (widths[each], each), default=0)
    if width < (1 if delimiter is None else 2):
        return 0, 0.0
    body = [index for index, row in enumerate(rows) if numbers[index] and len(row) == width]
    above = body[0] - 1
    if delimiter is None:  # every line has one cell, so a name counts only if nothing else would split it
        has_header = above >= 0 and bool(_ONE_NAME.fullmatch(trimmed(lines[above])))
    else:
        has_header = above >= 0 and len(rows[above]) == width and not numbers[above]
    filled = sum(cell != "" for index in body for cell in rows[index])
    return len(body) + has_header, sum(numbers[index] for index in body) / filled


def _refuse_if_ambiguous(head: list[tuple[int, str]], delimiter: str, name: str, marks: str) -> None:
    """Lines such as 12,5 or 1 234 are one number or two, and no header tells which."""
    if delimiter not in ", ":
        return
    for number, line in head:
        if delimiter in trimmed(line) and is_number(trimmed(line), marks):
            word = "comma" if delimiter == "," else "space"
            raise ValueError(
                f"{name}, row {number}: {shown(trimmed(line))} may be one number or several; "
                f"give --delimiter none for one, or --delimiter {word} for several"
            )
