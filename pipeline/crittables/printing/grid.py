"""A printed table: one key runs down it, some run across, and each choice of the others makes a block."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, product
from typing import Any, NamedTuple, TypeVar

Item = TypeVar("Item")

# In widths of a digit, and a little wider than in LaTeX's Computer Modern.
_WIDTHS = (
    dict.fromkeys(".,", 0.56)
    | dict.fromkeys("() *‡", 0.9)
    | dict.fromkeys("=+−±<>≤≥√mwM", 1.7)
    | dict.fromkeys("∞—", 2.0)
)
_LETTER, _GAP = 1.1, 2.4


class Entry(NamedTuple):
    number: str
    mark: str = ""  # a raised sign that the note explains
    tail: str = ""  # what follows on the line
    note: str = ""

    @property
    def whole_digits(self) -> int:
        """How many stand before the point, with the sign."""
        match = re.match(r"[−<]?\d+(?![\d/])", self.number)
        return len(match[0]) if match else 1


class Heading(NamedTuple):
    symbol: str  # of the key; empty where the label speaks for itself
    label: str
    is_foot: bool = False  # as a row, it stands under a rule

    def __str__(self) -> str:
        return f"{self.symbol}\u00a0=\u00a0{self.label}" if self.symbol else self.label


Axis = Mapping[Any, Heading]  # a key's values, in the order in which they are printed


class Column(NamedTuple):
    headings: tuple[Heading, ...]  # the widest first
    entries: list[Entry]

    @property
    def indents(self) -> list[int]:
        """In digits, so that the points stand in one line."""
        wholes = [entry.whole_digits for entry in self.entries]
        widest = max(wholes)
        return [widest - whole for whole in wholes]

    @property
    def width(self) -> float:
        texts = (
            entry.number + entry.mark + entry.tail + "000" * ("e" in entry.number) for entry in self.entries
        )
        return max(indent + width_of(text) for indent, text in zip(self.indents, texts, strict=True))


class Span(NamedTuple):
    text: str
    columns: int


@dataclass(frozen=True)
class Block:
    variation: str  # what sets it apart from the table's other blocks
    down: str  # the heading of the rows' labels
    rows: list[Heading]
    columns: list[Column]

    def heading_lines(self, compact: bool) -> list[list[Span]]:
        """From the top. If `compact`, the last key's symbol spans its values, and is not said in each."""

        def texts(column: Column) -> list[str]:
            *outer, last = column.headings
            return [*map(str, outer), *((last.symbol, last.label) if compact else (str(last),))]

        paths = [texts(column) for column in self.columns]
        lines = [
            [Span(path[-1], len(list(run))) for path, run in groupby(each[:depth] for each in paths)]
            for depth in range(1, len(paths[0]) + 1)
        ]
        return [line for line in lines if any(span.text for span in line)]

    def lines(self) -> Iterator[tuple[Heading, tuple[tuple[int, Entry], ...]]]:
        """Each row, with its entries and their indents."""
        columns = (zip(column.indents, column.entries, strict=True) for column in self.columns)
        return zip(self.rows, zip(*columns, strict=True), strict=True)

    @property
    def body_rows(self) -> int:
        return sum(not row.is_foot for row in self.rows)

    def panels(self, room: float) -> list["Block"]:
        """Side by side they are the block. Each is at most `room` digits wide, if one column is."""
        stub = max(map(width_of, [self.down, *(row.label for row in self.rows)]))
        return [replace(self, columns=list(run)) for run in _fitting(self.columns, room - stub, 0)]

    def pieces(self, most_rows: int) -> Iterator["Block"]:
        """One under the other they are the block."""
        for run in even_chunks(range(len(self.rows)), most_rows):
            part = slice(run[0], run[-1] + 1)
            columns = [column._replace(entries=column.entries[part]) for column in self.columns]
            yield replace(self, rows=self.rows[part], columns=columns)


@dataclass(frozen=True)
class Printout:
    title: str
    blocks: list[Block]
    explanation: str  # the first of the notes
    formula: Any = None  # the statistic's, as a tree of MathML
    caption: str = field(default="", kw_only=True)  # the user's, in place of the title

    def heading(self, block: Block) -> str:
        if self.caption and block.variation:
            return f"{self.caption} ({block.variation})"
        return self.caption or ", ".join(filter(None, (self.title, block.variation)))

    @property
    def notes(self) -> list[str]:
        own = (entry.note for block in self.blocks for column in block.columns for entry in column.entries)
        opening = f"{self.title}. {self.explanation}" if self.caption else self.explanation
        return [opening, *sorted(set(filter(None, own)))]


def blocks_of(
    axes: Mapping[str, Axis],
    down: str,
    across: Sequence[str],
    entry_at: Callable[[Mapping[str, Any]], Entry | None],
    gap: Entry,
) -> list[Block]:
    """An entry of None is a `gap`. A row, a column or a block of nothing else is left out."""
    others = [name for name in axes if name != down and name not in across]
    symbol, blocks = next(iter(axes[down].values())).symbol, []
    for fixed in _choices(axes, others):
        found = {
            tuple(axes[name][chosen[name]] for name in across): entries
            for chosen in _choices(axes, across)
            if any(entries := [entry_at(fixed | chosen | {down: row}) for row in axes[down]])
        }
        kept = [place for place, line in enumerate(zip(*found.values(), strict=True)) if any(line)]
        rows = list(axes[down].values())
        columns = [Column(headings, [entries[i] or gap for i in kept]) for headings, entries in found.items()]
        variation = ", ".join(str(axes[name][fixed[name]]) for name in others if len(axes[name]) > 1)
        blocks += [Block(variation, symbol, [rows[i] for i in kept], columns)] if kept else []
    return blocks


def _choices(axes: Mapping[str, Axis], names: Sequence[str]) -> Iterator[dict[str, Any]]:
    return (dict(zip(names, values, strict=True)) for values in product(*(axes[name] for name in names)))


def even_chunks(items: Sequence[Item], most: int, multiple: int = 1) -> list[Sequence[Item]]:
    """As few runs of at most `most` items as will do, of about one length."""
    count = math.ceil(len(items) / most)
    length = multiple * math.ceil(len(items) / count / multiple)
    return [items[start : start + length] for start in range(0, len(items), length)]


def width_of(text: str) -> float:
    return sum(1 if each.isdigit() else _WIDTHS.get(each, _LETTER) for each in text)


def _groups(columns: Sequence[Column], depth: int) -> list[list[Column]]:
    return [list(group) for _, group in groupby(columns, lambda column: column.headings[depth])]


def _width(columns: Sequence[Column], depth: int) -> float:
    """With the gap before each. A heading can be wider than the columns under it."""
    if depth == len(columns[0].headings) - 1:
        return sum(_GAP + max(column.width, width_of(column.headings[-1].label)) for column in columns)
    return sum(
        max(_width(group, depth + 1), _GAP + width_of(str(group[0].headings[depth])))
        for group in _groups(columns, depth)
    )


def _fitting(columns: Sequence[Column], room: float, depth: int) -> list[Sequence[Column]]:
    """The columns under one heading stay together, unless they are too wide by themselves."""
    groups = _groups(columns, depth)
    widest = max(_width(group, 0) for group in groups)
    if widest > room and depth < len(columns[0].headings) - 1:
        return [run for group in groups for run in _fitting(group, room, depth + 1)]
    most = len(groups) if _width(columns, 0) <= room else max(int(room // widest), 1)
    return [[column for group in chunk for column in group] for chunk in even_chunks(groups, most)]
