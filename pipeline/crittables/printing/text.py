"""A table as plain text or Markdown."""

import textwrap
from collections.abc import Iterable, Iterator
from itertools import accumulate

from crittables.common.formatting import format_markdown
from crittables.printing.grid import Block, Printout, Span

_LINE, _GAP = 100, "  "


def _body(block: Block) -> list[list[str]]:
    return [
        [row.label, *(" " * indent + entry.number + entry.mark + entry.tail for indent, entry in entries)]
        for row, entries in block.lines()
    ]


def _widths(lines: list[list[str]]) -> list[int]:
    return [max(map(len, column)) for column in zip(*lines, strict=True)]


def _padded(line: list[str], widths: list[int]) -> list[str]:
    return [line[0].rjust(widths[0]), *map(str.ljust, line[1:], widths[1:])]


def _plain_block(block: Block) -> Iterable[str]:
    *spanning, last = block.heading_lines(compact=False)
    lines = [[block.down, *(span.text for span in last)], *_body(block)]
    widths = _widths(lines)

    def with_room(spans: list[Span]) -> Iterator[tuple[str, int, int]]:
        """Each heading, its last column, and the room over its columns."""
        for span, end in zip(spans, accumulate(span.columns for span in spans), strict=True):
            yield (
                span.text,
                end,
                sum(widths[end - span.columns + 1 : end + 1]) + len(_GAP) * (span.columns - 1),
            )

    for spans in reversed(spanning):
        for text, end, room in with_room(spans):
            widths[end] += max(len(text) - room, 0)
    for spans in spanning:
        texts = (
            text if len(text) + 4 > room else f" {text} ".center(room, "-")
            for text, _, room in with_room(spans)
        )
        yield _GAP.join([" " * widths[0], *map(str.ljust, texts, (room for *_, room in with_room(spans)))])
    yield from (_GAP.join(_padded(line, widths)) for line in lines)


def _markdown_block(block: Block) -> Iterable[str]:
    """Markdown has no heading that spans columns, so each column says all of its own."""
    headings = [block.down, *(", ".join(map(str, column.headings)) for column in block.columns)]
    lines = [list(map(format_markdown, line)) for line in (headings, *_body(block))]
    lines.insert(1, ["-" * max(width, 3) for width in _widths(lines)])
    widths = _widths(lines)
    return (f"| {' | '.join(_padded(line, widths))} |" for line in lines)


def _document(blocks: Iterable[tuple[str, Iterable[str]]], notes: Iterable[str]) -> str:
    parts = ["\n".join([heading, "", *map(str.rstrip, lines)]) for heading, lines in blocks]
    parts += [textwrap.fill(note, _LINE) for note in notes]
    return "\n\n".join(parts).replace("\u00a0", " ") + "\n"


def as_text(printout: Printout) -> str:
    return _document(
        ((printout.heading(each), _plain_block(each)) for each in printout.blocks), printout.notes
    )


def as_markdown(printout: Printout) -> str:
    blocks = (
        (f"**{format_markdown(printout.heading(each))}**", _markdown_block(each)) for each in printout.blocks
    )
    return _document(blocks, map(format_markdown, printout.notes))
