"""Finding what separates the cells of a text file."""

import re
from collections import Counter
from collections.abc import Sequence

from crittables.common.formatting import format_quoted
from crittables.samples.files.cells import SPACE_RUNS, TAB_RUNS, first_lines, split, trimmed
from crittables.samples.files.header import is_missing
from crittables.samples.files.numerals import is_number, is_value
from crittables.samples.files.shapes import is_serial
from crittables.samples.files.table import Cell

_ONE_NAME = re.compile(r'"[^"]*"|[^,;|\t]*')


def detect_delimiter(lines: list[str], name: str, decimal: str | None, several_columns: bool) -> str | None:
    """The delimiter under which the first lines look most like a table of numbers."""
    head = first_lines(lines)
    marks = decimal or ".,"
    texts = [line for _, line in head]
    candidates = [
        each for each in ("\t", ";", "|", ",", " ", SPACE_RUNS) if any(each in text for text in texts)
    ]
    if "\t" in candidates and tabs_align(texts):
        candidates[0] = TAB_RUNS
    fits = {each: _fit(texts, each, marks) for each in candidates}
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


def refuse_hidden_columns(lines: list[str], name: str, decimal: str | None) -> None:
    """For what was taken for one column: each line reads as one number, but their shapes say otherwise."""
    numbered = [(number, text) for number, line in first_lines(lines) if is_number(text := trimmed(line))]
    for delimiter, word in ((" ", "space"), (",", "comma")) if decimal is None else ((" ", "space"),):
        rows = [text.split(delimiter) for _, text in numbered]
        widths = set(map(len, rows))
        firsts, lasts = [row[0] for row in rows], {row[-1] for row in rows}
        if widths == {2} and len(rows) > (delimiter == ",") + 1 and is_serial(firsts):
            other = f"a row number and a value; give --delimiter {word} for that"
        elif widths == {2} and len(rows) > 2 and "1" in lasts and any(lasts <= {"1", flag} for flag in "02"):
            other = f"a value and its event; give --delimiter {word} --column 1 --event 2 for that"
        elif len(rows) == 1 and len(rows[0]) > 1 + (delimiter == ","):
            other = f"several; give --delimiter {word} for several"
        elif max(widths, default=0) > 2 and all(len(first) == 3 for first in firsts):
            other = "several; write one on each line for several"
        else:
            continue
        raise ValueError(
            f"{name}, row {numbered[0][0]}: {format_quoted(numbered[0][1])} is ambiguous: "
            "it may be one number, "
            f"or {other}, or --delimiter none for one number"
        )


def _fit(lines: list[str], delimiter: str | None, marks: str) -> tuple[int, float]:
    """How many lines make a table, its header included, and the share of its cells that are numbers."""
    rows = [split(line, delimiter) for line in lines]
    numbers = [sum(is_value(cell, marks) for cell in row) for row in rows]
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
                f"{name}, row {number}: {format_quoted(trimmed(line))} may be one number or several; "
                f"give --delimiter none for one, or --delimiter {word} for several"
            )


def tabs_align(lines: Sequence[str]) -> bool:
    """Whether runs of tabs only line the columns up, and do not enclose empty cells.

    They do if rows with a cell for every name have them in other places than the names, and closing the
    gaps puts numbers under numbers.
    """
    rows = [split(line, "\t") for line in lines]
    numbered = [index for index, row in enumerate(rows) if any(map(is_number, row))]
    if not numbered:
        return False
    width = Counter(len(_filled(rows[index])) for index in numbered).most_common(1)[0][0]
    full = [index for index in numbered if len(_filled(rows[index])) == width]
    above = rows[full[0] - 1] if full[0] else []
    has_header = len(_filled(above)) == width
    if width < 2 or not (has_header or (len(full) == len(numbered) and len(_filled(above)) < 2)):
        return False
    model = above if has_header else rows[full[0]]
    if not any(_is_displaced(rows[index], model, has_header) for index in full):
        return False
    closed = ([rows[index][place] for place in _filled(rows[index])] for index in full)
    return all(_is_of_one_kind(column) for column in zip(*closed, strict=True))


def _filled(row: Sequence[Cell]) -> list[int]:
    return [index for index, cell in enumerate(row) if cell != ""]


def _is_displaced(row: Sequence[Cell], model: Sequence[Cell], model_is_header: bool) -> bool:
    places, usual = _filled(row), _filled(model)
    if len(row) != len(model):
        return places != usual
    # A first or last column without a name may be real: row names, or remarks.
    return model_is_header and any(usual[0] < place < usual[-1] and place not in usual for place in places)


def _is_of_one_kind(column: Sequence[Cell]) -> bool:
    kinds = {is_number(str(cell).removesuffix("+")) for cell in column if not is_missing(cell)}
    return len(kinds) < 2
