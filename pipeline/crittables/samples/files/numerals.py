"""Numbers as people write them: with a decimal point or comma, and perhaps with thousands marked."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import chain
from typing import cast

import numpy as np
from numpy.typing import NDArray

from crittables.common.formatting import format_quoted
from crittables.samples.clock import CLOCK_TIME, TIMESTAMP
from crittables.samples.files.table import Cell
from crittables.samples.files.vocabulary import AMOUNT_SIGN, DOLLARS, OTHER_MONEY

_OTHER_MARK = {".": ",", ",": "."}
_LOOK_ALIKES = str.maketrans("−–－＋．，’\xa0\u2009\u202f", "---+.,'   ")
_AS_TEXT = re.compile(r"""^'|^="(?=.*"$)|"$""")  # how spreadsheets mark a number kept as text
_DIGITS_AS_ONES = str.maketrans("23456789", "1" * 8)
_WITHOUT_PLAIN = {mark: str.maketrans("", "", f"-+0123456789eE\n{mark}") for mark in _OTHER_MARK}


def _pattern(mark: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<group>[{_OTHER_MARK[mark]} '])(?:\d{{2,3}}(?P=group))*\d{{3}}"
    return re.compile(rf"[+-]?(?:(?:\d+|{grouped})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?")


_PATTERNS = {mark: _pattern(mark) for mark in _OTHER_MARK}


def parse(text: str, mark: str) -> float | None:
    """The finite number that the text spells if `mark` is the decimal mark."""
    match = _PATTERNS[mark].fullmatch(text)
    if match is None:
        plain = _AS_TEXT.sub("", text).translate(_LOOK_ALIKES)
        match = _PATTERNS[mark].fullmatch(AMOUNT_SIGN.sub("", plain, count=1))
    if match is None or (mark == "," and DOLLARS.search(text)):
        return None
    digits = match[0].replace(match["group"], "") if match["group"] else match[0]
    value = float(digits.replace(mark, "."))
    return value if math.isfinite(value) else None


def parse_all(cells: Sequence[Cell], mark: str) -> NDArray[np.float64]:
    """The number in each cell, or NaN where there is none."""
    text = _joined(cells)
    if text is not None and not text.translate(_WITHOUT_PLAIN[mark]):
        with suppress(ValueError):
            values = np.array(cells if mark == "." else text.replace(mark, ".").split("\n"), dtype=np.float64)
            return np.where(np.isfinite(values), values, np.nan)
    return np.array([cell if isinstance(cell, float) else parse(cell, mark) for cell in cells], np.float64)


def not_ending_in_digit(cells: Sequence[Cell]) -> list[int]:
    """The positions of the only cells that can be words or marks: a quick sieve for a long column."""
    return [index for index, cell in enumerate(cells) if isinstance(cell, str) and not cell[-1:].isdigit()]


def _joined(cells: Sequence[Cell]) -> str | None:
    """The cells, one to a line, if all are single lines of text."""
    try:
        text = "\n".join(cast("Sequence[str]", cells))
    except TypeError:
        return None
    return text if text.count("\n") == len(cells) - 1 else None


def _one_of_each_shape(cells: Sequence[Cell]) -> Iterable[int]:
    """The positions of the cells that differ from all before them in more than their nonzero digits."""
    text = _joined(cells)
    if text is None:
        return range(len(cells))
    shapes = text.translate(_DIGITS_AS_ONES).split("\n")
    return sorted(dict(zip(reversed(shapes), reversed(range(len(cells))), strict=True)).values())


def is_number(cell: Cell, marks: str = ".,") -> bool:
    if isinstance(cell, float):
        return math.isfinite(cell)
    return any(parse(cell, mark) is not None for mark in marks)


def unmarked(cell: Cell) -> Cell:
    """Without the + of a survivor, or the < of a detection limit."""
    return re.sub(r"^[<≤]=?\s*|\s*\+$", "", cell) if isinstance(cell, str) else cell


def is_clock_time(cell: Cell) -> bool:
    return isinstance(cell, str) and ":" in cell and bool(CLOCK_TIME.fullmatch(cell))


def is_timestamp(cell: Cell) -> bool:
    return isinstance(cell, str) and ":" in cell and bool(TIMESTAMP.fullmatch(cell))


def is_value(cell: Cell, marks: str = ".,") -> bool:
    return is_number(cell, marks) or is_clock_time(cell) or is_timestamp(cell)


def decimal_mark(
    cells: Sequence[Cell], others: Iterable[Cell], delimiter: str | None, place: Callable[[int], str]
) -> str:
    """The decimal mark of a column, or a ValueError if the file leaves its values in doubt.

    `others` are cells from the rest of the file, and `place` names the row of a cell by its index.
    """
    telling: dict[str, int] = {}  # for each mark, the first cell that can be read with it alone
    doubtful: dict[str, int] = {}  # for each mark, the first cell such as 1.234 that holds it
    shapes = list(_one_of_each_shape(cells))
    for index in shapes:
        cell = cells[index]
        if isinstance(cell, float) or cell.isdecimal():
            continue
        if "." in telling and cell.replace(".", "", 1).removeprefix("-").isdecimal():
            continue  # the common case, which can teach nothing new
        marks = _possible_marks(cell)
        if len(marks) == 1:
            telling.setdefault(marks, index)
        elif marks and parse(cell, ".") != parse(cell, ","):
            doubtful.setdefault("." if "." in cell.translate(_LOOK_ALIKES) else ",", index)
    if len(telling) == 2:
        earlier, later = sorted(telling.values())
        raise ValueError(
            f"{place(later)}: {format_quoted(cells[later])} and the earlier {format_quoted(cells[earlier])} "
            "use different decimal marks; write all the numbers one way"
        )
    if not doubtful:
        return next(iter(telling), ".")

    texts = [cell for index in shapes if isinstance(cell := cells[index], str)]
    context = [cell for cell in others if isinstance(cell, str)]
    proven = "".join(telling) or _only_mark(context) or _customary_mark(texts, delimiter)
    for held, index in doubtful.items():
        # One stray 12,5 must not turn every 1.234 into 1234: thousands need a witness such as 1.234,5.
        has_a_witness = proven and any(_groups_by(held, text) for text in chain(texts, context))
        if held == proven or has_a_witness or (delimiter == "," and "." in telling):
            continue
        text = str(cells[index])
        raise ValueError(
            f"{place(index)}: {format_quoted(text)} is ambiguous; give --decimal point to read it as "
            f"{parse(text, '.'):g}, or --decimal comma for {parse(text, ','):g}"
        )
    return proven


def _possible_marks(text: str) -> str:
    return "".join(mark for mark in _OTHER_MARK if parse(text, mark) is not None)


def _only_mark(texts: Iterable[str]) -> str:
    marks = {_possible_marks(text) for text in texts} & set(_OTHER_MARK)
    return marks.pop() if len(marks) == 1 else ""


def _customary_mark(texts: Sequence[str], delimiter: str | None) -> str:
    """The point, unless euros, semicolons or 987 beside 1.234 hint that it marks thousands."""
    whole = any(text.lstrip("+-").isdecimal() and text != "0" for text in texts)
    is_hinted = delimiter == ";" or (whole and delimiter != ",") or any(map(OTHER_MONEY.fullmatch, texts))
    return "" if is_hinted else "."


def _groups_by(mark: str, text: str) -> bool:
    return mark in text and _possible_marks(text) == _OTHER_MARK[mark]
