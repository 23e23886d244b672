"""Finding what separates the cells of a text file."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import compress

import numpy as np

from crittables.common.arrays import mostly
from crittables.common.formatting import format_quoted
from crittables.samples.files.cells import SPACE_RUNS, TAB_RUNS, first_lines, split, trimmed
from crittables.samples.files.header import folded, is_missing
from crittables.samples.files.numerals import is_number, is_value, unmarked
from crittables.samples.files.shapes import is_serial
from crittables.samples.files.table import Cell
from crittables.samples.files.vocabulary import CUT_NUMBER, DOLLARS, SPACED_AMOUNT

Head = Sequence[tuple[int, str]]  # the first lines, with their numbers
_WORDS = {",": "comma", " ": "space"}
_ONE_NAME = re.compile(r'"[^"]*"|[^,;|\t]*')


def detect_delimiter(
    lines: list[str], name: str, decimal: str | None, several_columns: bool, names: Sequence[str]
) -> str | None:
    """The delimiter under which the first lines look most like a table of numbers."""
    head = first_lines(lines)
    delimiter = _likeliest(head, name, decimal, several_columns, names)
    if delimiter is None:
        _refuse_hidden_columns(head, name, decimal)
    elif delimiter == ",":
        _refuse_halves(head, name)
    return delimiter


def _likeliest(head: Head, name: str, decimal: str | None, several: bool, names: Sequence[str]) -> str | None:
    marks, texts = decimal or ".,", [line for _, line in head]
    candidates = [each for each in (*"\t;|, ", SPACE_RUNS) if any(each in text for text in texts)]
    if "\t" in candidates and tabs_align(texts):
        candidates[0] = TAB_RUNS
    everywhere = next((each for each in "\t;," if all(each in text for text in texts)), None)
    if everywhere and any(map(SPACED_AMOUNT.search, texts)):
        candidates = [each for each in candidates if each.strip(" ")]
    fits = {each: _fit(texts, each, marks) for each in candidates}
    best = max(fits, key=fits.__getitem__, default=None)
    if best is None or not fits[best][0]:  # one column, or no numbers to go by
        return None if _fit(texts, None, marks)[0] else everywhere
    top = list(map(folded, split(texts[-fits[best][0]], best)))
    is_named_in_full = not any(map(is_value, top)) and (len(top) > 2 or {*map(folded, names)} & {*top})
    if several or (best == " " and is_named_in_full and not re.search(r"\d 0\d", "\n".join(texts))):
        return best
    as_one_column = _fit(texts, None, marks)
    # Above lines such as 12,5, "Time, hours" may well be one name.
    only_header_differs = best == "," and as_one_column[0] == fits[best][0] - 1 > 0
    are_dollars = as_one_column == fits[best] and DOLLARS.search(texts[-1])
    if are_dollars or (only_header_differs and decimal == ","):
        return None
    if as_one_column == fits[best] or (only_header_differs and ", " in texts[-fits[best][0]]):
        for number, line in head if best in ", " else ():
            if best in trimmed(line) and is_number(trimmed(line), marks):
                raise _ambiguous(name, number, line, "several", f"--delimiter {_WORDS[best]}")
    return best if fits[best] > as_one_column else None


def _ambiguous(name: str, row: int, line: str, other: str, remedy: str) -> ValueError:
    one = "one number" + " with a decimal comma" * (not is_number(trimmed(line), "."))
    return ValueError(
        f"{name}, row {row}: {format_quoted(trimmed(line))} is ambiguous: it may be {one} or {other}; "
        f"give --delimiter none for one number, or {remedy} for {other}"
    )


def _refuse_halves(head: Head, name: str) -> None:
    """Without a name for each cell, Rs 34,154 or 12,5 kg may be a number that the comma cuts in two."""
    top, last = head[0][1], head[-1][1]
    is_named = not any(map(str.isdigit, top)) and top.count(",") == last.count(",")
    found = [(number, match) for number, line in head[1:] if (match := CUT_NUMBER.search(trimmed(line)))]
    firsts = [match[1] or match[2] for _, match in found]
    if not is_named and len(found) > max(len(head) / 2 - 1, 1) and not is_serial(firsts, None):
        raise ValueError(
            f"{name}, row {found[0][0]}: the comma in {format_quoted(found[0][1][0].strip(','))} may lie "
            "within one number; if it does, write the bare number, and if not, give --delimiter comma"
        )


def _refuse_hidden_columns(head: Head, name: str, decimal: str | None) -> None:
    """For what was taken for one column: each line reads as one number, but their shapes say otherwise."""
    numbered = [(number, text) for number, line in head if is_number(text := trimmed(line))]
    for delimiter in " ," if decimal is None and numbered else " " if numbered else "":
        rows, option = [text.split(delimiter) for _, text in numbered], f"--delimiter {_WORDS[delimiter]}"
        firsts, lasts = [row[0] for row in rows], [row[-1] for row in rows]
        are_pairs = len(rows) > (2 if delimiter == "," else 1) and mostly([len(row) == 2 for row in rows])
        has_flags = "1" in lasts and any(mostly(np.isin(lasts, ("1", flag)), False) for flag in "02")
        if are_pairs and is_serial(firsts):
            raise _ambiguous(name, *numbered[0], "a row number and a value", option)
        if are_pairs and len(rows) > 2 and has_flags:
            raise _ambiguous(name, *numbered[0], "a value and its event", f"{option} --column 1 --event 2")
        is_a_list = len(rows) == 1 and len(rows[0]) > (2 if delimiter == "," else 1)
        is_a_block = max(map(len, rows)) > 2 and mostly([len(first) == 3 for first in firsts])
        if (is_a_list or is_a_block) and not DOLLARS.search(numbered[0][1]):
            raise _ambiguous(name, *numbered[0], "several", option if is_a_list else f"{option} --column all")


def _fit(lines: list[str], delimiter: str | None, marks: str) -> tuple[int, float]:
    """How many lines make a table, its header included, and the share of its cells that are numbers."""
    rows = [split(line, delimiter) for line in lines]
    # In "12, 5" the comma is no decimal mark. A line such as 12,5+ is a row of numbers, but a poorer one.
    numbers = [sum(is_value(cell, marks) and str(cell)[-1] != "," for cell in row) for row in rows]
    holds = [count or is_number(unmarked(row[0]), marks) for row, count in zip(rows, numbers, strict=True)]
    widths = Counter(map(len, compress(rows, holds)))
    width = max(widths, key=lambda each: (widths[each], each), default=0)
    if width < (1 if delimiter is None else 2):
        return 0, 0.0
    body = [index for index, row in enumerate(rows) if holds[index] and len(row) == width]
    above = body[0] - 1
    if delimiter is None:  # every line has one cell, so a name counts only if nothing else would split it
        has_header = above >= 0 and bool(_ONE_NAME.fullmatch(trimmed(lines[above])))
    else:
        has_header = above >= 0 and len(rows[above]) == width and not numbers[above]
    filled = sum(cell != "" for index in body for cell in rows[index])
    return len(body) + has_header, sum(numbers[index] for index in body) / filled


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
    kinds = {is_number(unmarked(cell)) for cell in column if not is_missing(cell)}
    return len(kinds) < 2
