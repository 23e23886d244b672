"""Finding the header among titles and notes, and a column within it."""

import re
import unicodedata
from collections.abc import Sequence

from crittables.common.arguments import suggestion
from crittables.common.formatting import format_quoted, listed
from crittables.samples.files.numerals import is_value
from crittables.samples.files.table import Cell, Row
from crittables.samples.files.vocabulary import MISSING, SPOILT_NUMBER, UNIT


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.casefold() in MISSING


def has_numbers(row: Row) -> bool:
    return not row.is_comment and any(map(is_value, row.cells))


def label(cell: Cell) -> str:
    """A header cell as a name on one line."""
    return " ".join(cell.removeprefix("# ").split()) if isinstance(cell, str) else f"{cell:.15g}"


def folded(cell: Cell) -> str:
    """A name without what people vary freely: letter case, spacing and the encoding of accents."""
    return " ".join(unicodedata.normalize("NFKC", label(cell)).casefold().replace("_", " ").split())


def spellings(cell: Cell) -> set[str]:
    """A name, folded, and each line of it if it has several."""
    lines = cell.split("\n") if isinstance(cell, str) and "\n" in cell else []
    return {folded(cell)} | {folded(form) for line in lines for form in (line, line.strip("()[]"))}


def is_named(cell: Cell, *patterns: re.Pattern[str]) -> bool:
    return any(pattern.fullmatch(name) for name in spellings(cell) for pattern in patterns)


def are_default_names(cells: Sequence[Cell]) -> bool:
    """pandas calls columns without a name 0, 1, 2, and so on."""
    return bool(cells) and list(map(label, cells)) == list(map(str, range(len(cells))))


def find_header(head: Sequence[Row], names: Sequence[str], first_data_row: int | None) -> Row | None:
    """The row that names the columns, if any. `names` are the columns asked for."""
    above = [row for row in head if first_data_row is None or row.number < first_data_row]
    keys = {folded(name) for name in names if not name.isdecimal()}
    header, best = None, 0
    for row in above:
        found = len(keys.intersection(map(folded, row.cells)))
        if found >= max(best, 1):  # a title may repeat a name, so the later row wins
            header, best = row, found
        elif best == len(keys) > 0 and has_numbers(row):
            break
    if header is not None:
        return header
    if first_data_row is not None and above:
        return _header_above(above, names)

    if len(head) > 1 and head[0].cell(0) == "" != head[1].cell(0) and are_default_names(head[0].cells[1:]):
        return head[0]
    start = _start_of_data(head)
    if start == 0:
        return None
    place = (start or 1) - 1
    if head[place].is_comment:
        return head[place] if start and len(head[place].cells) == len(head[start].cells) > 1 else None
    numeric = [index for index, cell in enumerate(head[start].cells) if is_value(cell)] if start else []
    # First observations such as "12.5h" or "NA" must be refused, not taken for names.
    for place in reversed(range(start or 1)):
        row = head[place]
        is_like_the_row_above = place and len(row.cells) == len(head[place - 1].cells)
        telling = map(row.cell, numeric) if is_like_the_row_above else row.cells
        if not all(is_missing(cell) or SPOILT_NUMBER.fullmatch(str(cell)) for cell in telling):
            return row
    return None


def _header_above(above: Sequence[Row], names: Sequence[str]) -> Row:
    """The header of the rows that --rows gives, passing over a row of units and data that were left out."""
    last = above[-1]
    if set(names) & set(map(label, last.cells)):
        return last
    worded = [row for row in above if not has_numbers(row) and len(row.cells) >= len(last.cells)]
    if not worded:
        return last
    return max(reversed(worded[-2:]), key=_count_names)


def _count_names(row: Row) -> int:
    return sum(not (is_missing(cell) or UNIT.fullmatch(str(cell))) for cell in row.cells)


def _start_of_data(head: Sequence[Row]) -> int | None:
    """The index of the first row of numbers, passing over lines such as "Batch, 7" above a full header."""
    numbered = [index for index, row in enumerate(head) if has_numbers(row)]
    if not numbered:
        return None
    width = sum(cell != "" for cell in head[numbered[len(numbered) // 2]].cells)
    for index, row in enumerate(head[: numbered[-1]]):
        if has_numbers(row):
            if not isinstance(row.cell(0), str) or is_value(row.cell(0)):
                break
        elif sum(cell != "" for cell in row.cells) >= width and has_numbers(head[index + 1]):
            below = head[index + 1]
            if not row.is_comment and index < numbered[len(numbered) // 2] and not _is_setting(below, width):
                return index + 1
    return numbered[0]


def _is_setting(row: Row, width: int) -> bool:
    return sum(cell != "" for cell in row.cells) < width and not is_value(row.cell(0))


def column_index(wanted: str, header: Row | None, width: int, table: str) -> int:
    """The position of a column given by its name or, failing that, by its number from 1."""
    names = header.cells if header else []
    quoted = format_quoted(wanted)
    matches = (
        [i for i, name in enumerate(names) if label(name) == wanted]
        or [i for i, name in enumerate(names) if folded(name) == folded(wanted)]
        or [i for i, name in enumerate(names) if not wanted.isdecimal() and folded(wanted) in spellings(name)]
    )
    if len(matches) > 1:
        numbers = " or ".join(str(index + 1) for index in matches)
        raise ValueError(f"{table} has several columns named {quoted}; give the number, {numbers}")
    if matches:
        return matches[0]
    if wanted.isdecimal() and len(wanted) < 9 and 1 <= int(wanted) <= width:
        return int(wanted) - 1
    if header is None:
        raise ValueError(
            f"{table} has no header row, so no column {quoted}; give its number, from 1 to {width}"
        )
    labels = [label(name) for name in names if name != ""]
    raise ValueError(f"{table} has no column {quoted}, only {listed(labels)}{suggestion(wanted, labels)}")
