"""Tables under a rule of dashes, with free text above: NIST's .DAT files, Markdown, and the like."""

import re
from collections.abc import Callable, Sequence
from itertools import takewhile
from typing import NamedTuple

from crittables.common.cautions import DataWarning, warn
from crittables.samples.files.body import skipped
from crittables.samples.files.cells import ALIGNING, SPACE_RUNS, first_lines, split
from crittables.samples.files.numerals import is_value, unmarked
from crittables.samples.files.table import Cell, Row

_RULE = re.compile(r"(?=[-=_─*+|:\s]+$).*(?:[-=_─*]{3}|- ?:? ?\| ?:? ?-|\| ?:?--?:? ?\|).*")
_DECLARED_START = re.compile(r"\s*SKIP \d+\s*|.*\bData\s+\(lines \d+ to +\d+\)\s*")  # as NIST writes it
_NUMBERED_ITEM = re.compile(r"\s*\d+\. [^\W\d]+ ")
_EMPHASIS = re.compile(r"\*\*|`")
_MOST_NAME_LINES = 3

# The delimiter of some lines, given whether they are known to hold several columns.
DelimiterOf = Callable[[list[str], bool], str | None]


class RuledTable(NamedTuple):
    lines: list[str]  # all but the data are blank, so that the rows keep their numbers
    delimiter: str | None
    header: Row | None


def ruled_table(
    lines: list[str], name: str, wanted: range | None, delimiter_of: DelimiterOf
) -> RuledTable | None:
    """The table under the first rule that has data right below it, or the last such rule above `wanted`."""
    head = first_lines(lines)
    rules = [
        number
        for index, (number, line) in enumerate(head[:-1])
        if _RULE.fullmatch(line) and _begins_data([text for _, text in head[index + 1 : index + 3]])
    ]
    earlier = [number for number in rules if wanted is not None and number <= wanted.start]
    if not rules:
        return _declared_table(lines, head, delimiter_of)
    rule = earlier[-1] if earlier else rules[0]
    above = [line for line in lines[: rule - 1] if not _RULE.fullmatch(line)]
    if not earlier and _ends_in_data(above, next(line for number, line in head if number > rule)):
        return None
    if above and "|" in above[-1] and "|" in lines[rule]:
        return _barred_table(lines, rule, above[-1], name)
    if not earlier and (numeric := [i for i, line in head if i < rule and all(_numeric_cells(line))]):
        warn(f"{name}: {skipped(numeric, f'above the rule in row {rule}')}", DataWarning)
    return _table_below(lines, rule, above, delimiter_of)


def _numeric_cells(line: str) -> list[bool]:
    """Which cells of a line hold a value, whatever the delimiter."""
    cells = re.findall(r"[^\s,;|]+", _EMPHASIS.sub("", line))
    return [is_value(unmarked(cell)) or cell == "NA" for cell in cells]


def _begins_data(lines: Sequence[str]) -> bool:
    """Whether the lines after a rule are data, and not a subtitle or a header."""
    rows = (line for line in lines if not _RULE.fullmatch(line))
    return not _RULE.fullmatch(lines[0]) and all(any(_numeric_cells(line)) for line in rows)


def _ends_in_data(lines: Sequence[str], below: str) -> bool:
    """Whether the lines above a rule are data, so that it only interrupts the rows, as above a total."""
    filled = [line for line in lines if line.strip()][-2:]
    if not filled or _NUMBERED_ITEM.match(filled[-1]) or _DECLARED_START.fullmatch(filled[-1]):
        return False
    patterns = [_numeric_cells(line) for line in filled]
    if not any(patterns[-1]):
        return False
    following = _numeric_cells(below)  # "Oven 1  Oven 2" names two numbers, and is no row like them
    are_alike = len(filled) == 2 and len(patterns[0]) == len(patterns[1])
    if are_alike and (len(patterns[1]) == len(following) or not all(following)):
        return True
    return patterns[-1][0] and "|" not in filled[-1]


def _declared_table(
    lines: list[str], head: Sequence[tuple[int, str]], delimiter_of: DelimiterOf
) -> RuledTable | None:
    """A NIST file without a rule. Its data begin at the first line of nothing but numbers."""
    start = next((number for number, line in head if all(map(is_value, line.split()))), None)
    if start is None or not any(_DECLARED_START.fullmatch(line) for number, line in head if number < start):
        return None
    above = [line.replace("Data:", "     ") for line in lines[: start - 1]]
    return _table_below(lines, start - 1, above, delimiter_of)


def _barred_table(lines: list[str], rule: int, names: str, name: str) -> RuledTable:
    """A Markdown table, which ends at the first line without a bar."""
    body = list(takewhile(lambda line: "|" in line or _RULE.fullmatch(line), lines[rule:]))
    end = rule + len(body)
    if later := [number for number, line in enumerate(lines[end:], end + 1) if line.strip()]:
        warn(f"{name}: {skipped(later, 'below the table')}", DataWarning)
    rows = ["" if _RULE.fullmatch(line) else _without_markup(line) for line in body]
    return RuledTable([""] * rule + rows, "|", Row(rule, split(_without_markup(names), "|")))


def _without_markup(line: str) -> str:
    return _EMPHASIS.sub("", line).replace("\\|", "¦").strip().removeprefix("|").removesuffix("|")


def _table_below(lines: list[str], rule: int, above: list[str], delimiter_of: DelimiterOf) -> RuledTable:
    body = [""] * rule + ["" if _RULE.fullmatch(line) else line for line in lines[rule:]]
    first = next(line for line in body if line.strip())
    while above and not above[-1].strip():
        above.pop()
    paragraph = list(takewhile(str.strip, reversed(above)))
    delimiter = delimiter_of(body, True)
    if paragraph and delimiter is not None and "\t" in first and "\t" in paragraph[0]:
        delimiter = delimiter_of([paragraph[0], *body], True)  # the names show what the tabs mean
    names = _names(paragraph, first, delimiter)
    if names is None:
        delimiter = delimiter_of(body, False)
        names = _names(paragraph, first, delimiter)
    return RuledTable(body, delimiter, None if names is None else Row(rule, names))


def _names(paragraph: Sequence[str], first_row: str, delimiter: str | None) -> list[Cell] | None:
    """The names in the lines above the rule, which are listed upwards. A name may span several."""
    width = len(split(first_row, delimiter))
    stands_apart = len(paragraph) <= _MOST_NAME_LINES
    levels: list[list[Cell]] = []
    for line in paragraph[:_MOST_NAME_LINES]:
        ways = [delimiter, SPACE_RUNS, " "] if delimiter in (None, "\t", *ALIGNING) else [delimiter]
        names = next((cells for way in ways if len(cells := split(line, way)) == width), None)
        if names is None and stands_apart and delimiter in ALIGNING:
            names = _names_by_position(line, first_row, width)
        if names is None or _DECLARED_START.fullmatch(line) or (levels and width == 1 and not stands_apart):
            break
        levels.insert(0, names)
    if not levels:
        return None
    return ["\n".join(str(part) for part in parts if part != "") for parts in zip(*levels, strict=True)]


def _names_by_position(line: str, row: str, width: int) -> list[Cell] | None:
    """Gives each word to the column that it stands over, unless the line reads as a sentence."""
    centres = [sum(cell.span()) / 2 for cell in re.finditer(r"\S+", row.expandtabs())]
    words = list(re.finditer(r"\S+", line.expandtabs()))
    is_a_sentence = len(words) > width and not (line[0].isspace() or SPACE_RUNS in line.strip())
    if len(centres) != width or is_a_sentence:
        return None
    names: list[list[str]] = [[] for _ in centres]
    for word in words:
        distances = [abs(sum(word.span()) / 2 - centre) for centre in centres]
        names[distances.index(min(distances))].append(word[0])
    return [" ".join(name) for name in names]
