"""Text files as tables."""

import re
from collections.abc import Iterator, Sequence

from crittables.common.arguments import choice
from crittables.samples.files import cells
from crittables.samples.files.detection import detect_delimiter, tabs_align
from crittables.samples.files.events import is_survivor_word
from crittables.samples.files.numerals import is_number
from crittables.samples.files.ruled import ruled_table
from crittables.samples.files.shapes import is_serial
from crittables.samples.files.table import Cell, ReadOptions, Row, Table, check_size
from crittables.samples.files.vocabulary import WITH_UNIT

DELIMITERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " ", "none": None}

_DECLARATION = re.compile(r'"?sep=(.)"?[ ,;\t]*', re.IGNORECASE)  # Excel's own first line
_QUOTED_CELL = re.compile(r'(?<![^\s,;|])"(?:[^"]|"")*+"(?![^\s,;|])')


def text_table(
    text: str, name: str, options: ReadOptions, several_columns: bool, names: Sequence[str]
) -> Table:
    check_size(name, rows=text.removesuffix("\n").count("\n") + 1)
    lines = text.removesuffix("\n").split("\n")
    if lines[0].startswith("```") and lines[-1].strip() == "```":  # copied with its Markdown fence
        lines[0] = lines[-1] = ""
    if '\\"' in text:
        lines = list(map(_without_escapes, lines))
    stated = options.delimiter
    if declared := _DECLARATION.fullmatch(lines[0]):
        lines[0] = ""
    unit = ""
    if stated in (None, "none") and not several_columns and not set(names) & set("23456789"):
        lines, unit = _without_their_unit(lines)

    def delimiter_of(lines: list[str], several: bool) -> str | None:
        if stated in DELIMITERS.values() and stated is not None:
            delimiter: str | None = stated
        elif stated is not None:
            delimiter = DELIMITERS[choice("--delimiter", stated, list(DELIMITERS))]
        elif declared:
            delimiter = declared[1]
        else:
            telling = _telling(lines, options.row_range)
            return detect_delimiter(telling, name, options.decimal_mark, several or several_columns, names)
        aligning = delimiter == "\t" and tabs_align([line for _, line in cells.first_lines(lines)])
        return cells.TAB_RUNS if aligning else delimiter

    row_names = 0
    if ruled := ruled_table(lines, name, options.row_range, delimiter_of):
        lines, delimiter, header = ruled
    elif above_row_names := _header_above_row_names(
        lines, None if stated is None else delimiter_of(lines, True)
    ):
        (delimiter, header), row_names = above_row_names, 1
        lines[: header.number] = [""] * header.number
    else:
        delimiter, header = delimiter_of(lines, False), None
    check_size(name, cells=_count_cells(text, lines, delimiter))
    if delimiter == " ":
        lines = cells.with_blanks_shown(lines)

    def rows() -> Iterator[Row]:
        whole = cells.split_rows(lines, delimiter, name)
        return (row._replace(cells=row.cells[1:]) for row in whole) if row_names else whole

    def columns_after(row: int, width: int, indices: Sequence[int]) -> list[list[Cell]] | None:
        end = len(lines)
        while end > row and not lines[end - 1].strip():
            end -= 1
        return cells.split_columns(
            lines[row:end], delimiter, width + row_names, [i + row_names for i in indices]
        )

    is_aligned = delimiter in cells.ALIGNING
    return Table(name, rows, delimiter and delimiter[0], header, is_aligned, columns_after, unit)


def _without_their_unit(lines: list[str]) -> tuple[list[str], str]:
    """A unit that every number shares is set aside, so that no delimiter is sought within 5,234.20 kg."""
    texts = [cells.trimmed(line) for _, line in cells.first_lines(lines)]
    found = list(filter(None, map(WITH_UNIT.fullmatch, texts[1:])))
    units = {(match[1], match[3]) for match in found}
    if len(units) != 1 or 2 * len(found) < len(texts) or not all(is_number(match[2]) for match in found):
        return lines, ""
    (before, after), names = units.pop(), [] if WITH_UNIT.fullmatch(texts[0]) else texts[0].split()
    has_a_column = len(names) == len(found[0][0].split()) > 1 or is_survivor_word(after)
    if has_a_column or is_number(found[0][0]):
        return lines, ""
    bare = (cells.trimmed(line).removeprefix(before).removesuffix(after) for line in lines)
    return [new if is_number(new) else old for new, old in zip(bare, lines, strict=True)], before + after


def _telling(lines: list[str], wanted: range | None) -> list[str]:
    """Of the rows that --rows leaves out, only names above the data bear on the delimiter."""
    if wanted is None:
        return lines
    above = ["" if re.search(r"\b\d", line) else line for line in lines[: wanted.start - 1]]
    return above + lines[len(above) : wanted.stop - 1]


def _without_escapes(line: str) -> str:
    """R puts a backslash before a quotation mark in text, but a quoted folder's name may end in one too."""
    return line.replace('\\"', "”") if '"' in _QUOTED_CELL.sub("", line) else line


def _count_cells(text: str, lines: list[str], delimiter: str | None) -> int:
    if delimiter == cells.TAB_RUNS:
        return sum(len(parts := line.split("\t")) - parts.count("") for line in lines)
    if delimiter in cells.ALIGNING:
        return sum(len(line.split()) for line in lines)
    return text.count(delimiter or "\0") + len(lines) - lines.count("")


def _header_above_row_names(lines: list[str], stated: str | None) -> tuple[str, Row] | None:
    """The delimiter and the header, if each row begins with a name that has none above it, as R writes."""
    head = [(number, line) for number, line in cells.first_lines(lines) if not line.startswith("#")]
    if len(head) < 2:
        return None
    (number, top), body = head[0], [line for _, line in head[1:]]
    for delimiter in [stated] if stated else "\t;, ":
        names = cells.split(top, delimiter)
        if (
            "" in names
            or any(map(is_number, names))
            or len(cells.split(body[0], delimiter)) != len(names) + 1
        ):
            continue
        rows = [cells.split(line, delimiter) for line in body]
        if any(len(row) != len(names) + 1 for row in rows) or len({row[0] for row in rows}) < len(rows):
            continue
        if all(row[-1] == "" for row in rows):  # only a delimiter at the end of each line
            continue
        if _begin_with_row_names(top, body, [str(row[0]) for row in rows], delimiter, bool(stated)):
            return delimiter, Row(number, names)
    return None


def _begin_with_row_names(
    top: str, lines: Sequence[str], firsts: Sequence[str], delimiter: str, is_stated: bool
) -> bool:
    if top.startswith('"') and all(line.startswith('"') for line in lines):
        return not any('"' in first for first in firsts)  # or else another delimiter follows the quote
    may_be_one_number = delimiter == "," or all(is_number(line.strip()) for line in lines)  # 1,5 or 1 234
    if may_be_one_number and not is_stated:
        return False
    if delimiter == "\t" and not any(map(is_number, firsts)):
        return len(cells.split(top, delimiter)) > 1
    return is_serial(firsts)
