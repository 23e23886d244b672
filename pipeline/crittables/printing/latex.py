"""A table as LaTeX floats that fit the standard classes' page. They need no package, or only booktabs."""

import re
import textwrap
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from crittables.printing.escapes import in_latex
from crittables.printing.grid import Block, Entry, Printout, Span

# Of the class article, at any of its type sizes: the width in digits, and the height in lines.
_ROOM, _LINES = 65, 44
_CHARACTERS_IN_A_NOTE, _LINES_OF_A_CAPTION = 100, 3
_FLOATS_IN_WAITING = 10  # LaTeX can hold back only so many
_VARIABLE = re.compile(r"(?<![\w'’.-])(?:([FG])([mn])\b|([TFGbcikmnrt](?![\w'-])|a(?=\s=|$)))")


class _Rules(NamedTuple):
    top: str
    middle: str
    bottom: str
    partial: str


_PLAIN = _Rules(r"\hline", r"\hline", r"\hline", r"\cline")
_BOOKTABS = _Rules(r"\toprule", r"\midrule", r"\bottomrule", r"\cmidrule(lr)")


def _prose(text: str) -> str:
    """Our own words, with the letters that stand alone set as variables."""
    pieces, end = [], 0
    for match in _VARIABLE.finditer(text):
        is_under_a_root = re.search(r"√\S*$", text[: match.start()].rpartition("·")[2])
        if not is_under_a_root:
            pieces += [in_latex(text[end : match.start()]), f"${match[3] or f'{match[1]}_{match[2]}'}$"]
            end = match.end()
    return "".join([*pieces, in_latex(text[end:])])


def _entry(indent: int, entry: Entry) -> str:
    number = re.sub(r"e(-?\d+)$", r"$\\times10^{\1}$", in_latex(entry.number))
    if entry.number.startswith("−") and entry.number[1:2].isdigit():  # a minus sign is wider than a digit
        number, indent = rf"\llap{{$-$}}{number.removeprefix('$-$')}", indent + 1
    padding = rf"\phantom{{{'0' * indent}}}" if indent else ""
    mark = rf"\textsuperscript{{{in_latex(entry.mark)}}}" if entry.mark else ""
    return padding + number + mark + in_latex(entry.tail)


def _heading(first: str, spans: list[Span]) -> str:
    forms = [*["c"] * (len(spans) - 1), "c@{}"]
    cells = (
        rf"\multicolumn{{{span.columns}}}{{{form}}}{{{_prose(span.text)}}}"
        for span, form in zip(spans, forms, strict=True)
    )
    return " & ".join([first, *cells]) + r" \\"


def _tabular(panel: Block, rules: _Rules) -> Iterator[str]:
    *spanning, last = panel.heading_lines(compact=True)
    yield rf"\begin{{tabular}}{{@{{}}r{'l' * len(panel.columns)}@{{}}}}"
    yield rules.top
    for spans in spanning:
        ends = zip(spans, accumulate(span.columns for span in spans), strict=True)
        yield _heading("", spans)
        yield " ".join(
            f"{rules.partial}{{{end + 2 - span.columns}-{end + 1}}}" for span, end in ends if span.text
        )
    yield _heading(_prose(panel.down), last)
    for place, (row, entries) in enumerate(panel.lines()):
        if place in (0, panel.body_rows):
            yield rules.middle
        yield " & ".join([_prose(row.label), *(_entry(*each) for each in entries)]) + r" \\"
    yield rules.bottom
    yield r"\end{tabular}"


def _pages(block: Block, lines: int) -> list[list[Block]]:
    """The pieces that each float holds, in so many lines."""
    head = len(block.heading_lines(compact=True)) + 2
    pages: list[list[Block]] = []
    free = 0
    for piece in (piece for panel in block.panels(_ROOM) for piece in panel.pieces(lines - head)):
        if head + len(piece.rows) > free:
            pages.append([])
            free = lines
        pages[-1].append(piece)
        free -= head + len(piece.rows)
    return pages


def as_latex(printout: Printout, label: str, booktabs: bool) -> str:
    """Each block is a numbered table. The labels of those after the first end in -2, -3 and so on."""
    rules, floats = _BOOKTABS if booktabs else _PLAIN, []
    notes = [
        textwrap.fill(_prose(note), 100, break_long_words=False, break_on_hyphens=False)
        for note in printout.notes
    ]
    taken = _LINES_OF_A_CAPTION + sum(1 + len(note) // _CHARACTERS_IN_A_NOTE for note in printout.notes)
    for number, block in enumerate(printout.blocks, 1):
        caption = (in_latex if printout.caption else _prose)(printout.heading(block))
        key = label if number == 1 else f"{label}-{number}"
        pages = _pages(block, max(_LINES - taken, _LINES // 2))
        for page in pages:
            lines = [r"\begin{table}[htbp]", r"\centering"]
            if page is pages[0]:
                lines += [rf"\caption{{{caption}}}", *([rf"\label{{{key}}}"] if label else [])]
            else:
                lines += [r"\tablename~\thetable: (continued)"]
            for piece in page:
                lines += [r"\par\medskip", *_tabular(piece, rules)]
            if page is pages[-1]:
                lines += [
                    r"\par\medskip",
                    r"\begin{minipage}{\linewidth}\footnotesize",
                    "\\par\n".join(notes),
                ]
                lines += [r"\end{minipage}"]
            floats.append("\n".join([*lines, r"\end{table}"]))
            if len(floats) % _FLOATS_IN_WAITING == 0:
                floats[-1] += "\n\\clearpage"
    return "% Needs \\usepackage{booktabs}.\n" * booktabs + "\n\n".join(floats) + "\n"
