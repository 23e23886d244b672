"""The book's chapters of tables, as data for its Typst templates."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from crittables.dataset.package import Dataset
from crittables.presentation import shown
from crittables.printing.grid import even_chunks
from crittables.publish import wording
from crittables.publish.book.powerless import powerless_line, powerless_rows
from crittables.publish.cells import Cell
from crittables.publish.entries import (
    Column,
    Entries,
    add_limit_row,
    entries_of,
    groups_in_a_panel,
    how_to_use,
)
from crittables.publish.formulas import formula_tree, notation
from crittables.publish.numerals import aligned, format_label, size_text
from crittables.publish.questions import group_of, groups_of
from crittables.publish.sheets import Record, Records, Section, Sheet, defining_laws, symbol

_ROWS_IN_A_BLOCK = 55
# Typst holds the whole book in memory, so a spec that prints more is cut short. Row labels count.
_MOST_ENTRIES, _ENTRIES_FOR_A_CAPTION = 160_000, 50
# In points, for the page of site/templates/book/book.typ and tables set at the type size.
_WIDTH, _HALF_WIDTH, _HEIGHT = 487.0, 232.0, 700.0
_TYPE_SIZE, _SMALLEST_SCALE, _LARGEST_SCALE = 9.0, 0.9, 1.17
_MOST_STRETCH = 2.8  # so that a few columns stay near their row labels
_FIGURE, _SMALL_FIGURE, _GAP, _ROW, _HEAD_AND_FOOT = 4.3, 3.3, 7.0, 11.7, 85.0


class _Block(NamedTuple):
    sheet: Sheet
    entries: Entries
    notes: list[str]
    powerless: str = ""  # the line that stands for the rows in which no test can reject


def chapters_of(dataset: Dataset, sections: Sequence[Section]) -> list[dict[str, Any]]:
    """In the order of the site's questions, and without their plots."""
    in_order = (section for group in groups_of(sections).values() for section in group)
    chosen, cut = _within_budget(
        {section: _blocks(dataset, section) for section in in_order if section.table.printed is not None}
    )
    return [_chapter(section, blocks) | {"cut": section in cut} for section, blocks in chosen.items()]


def _within_budget(
    sources: Mapping[Section, Iterator[_Block]],
) -> tuple[dict[Section, list[_Block]], set[Section]]:
    """Takes a block of each section in turn, so that only the longest are cut short. Also returns those."""
    taken: dict[Section, list[_Block]] = {section: [] for section in sources}
    room, unfinished = _MOST_ENTRIES, list(sources)
    while True:
        blocks = {section: block for section in unfinished if (block := next(sources[section], None))}
        if not blocks or room <= 0:
            return taken, set(blocks)
        for section, block in blocks.items():
            taken[section].append(block)
            room -= len(block.entries.rows) * (len(block.entries.columns) + 1) + _ENTRIES_FOR_A_CAPTION
        unfinished = list(blocks)


def _blocks(dataset: Dataset, section: Section) -> Iterator[_Block]:
    """The selected entries, in pieces that each fit a page."""
    selection = {name: set(values) for name, values in (section.table.printed or {}).items()}

    def kept(name: str, values: Sequence[Any]) -> Sequence[Any]:
        return [value for value in values if value in selection[name]] if name in selection else values

    records, columns = Records(dataset, section), kept(section.across, section.table.axes[section.across])
    for sheet in section.sheets.values():
        if not all(kept(name, [value]) for name, value in sheet.values.items()):
            continue
        stored_rows = records.of(sheet)
        for across in even_chunks(columns, groups_in_a_panel(sheet)):
            yield from _blocks_across(sheet, stored_rows, kept(section.down, sheet.rows), across)


def _blocks_across(
    sheet: Sheet, stored_rows: Mapping[tuple[Any, Any], Record], rows: Sequence[Any], across: Sequence[Any]
) -> Iterator[_Block]:
    """The blocks of some columns. The first has the line for the rows that are left out."""
    left_out = powerless_rows(sheet, stored_rows, rows, across)
    line = powerless_line(sheet, rows, left_out, across)
    printed = [row for row in rows if row not in left_out]
    for chunk in even_chunks(printed, _ROWS_IN_A_BLOCK, multiple=5) if printed else ():
        entries = entries_of(sheet, stored_rows, chunk, across)
        add_limit_row(sheet, entries, across)
        for panel in entries.fitting_panels(
            len(across), lambda each: _width(each) * _SMALLEST_SCALE <= _WIDTH
        ):
            yield _Block(sheet, panel, entries.notes, line)
            line = ""
    if line:
        yield _Block(sheet, Entries([], []), [], line)


def _figures_of(column: Column) -> list[str]:
    return aligned([*(cell.short for cell in column.cells), *column.feet])


def _small_figure(cell: Cell) -> str:
    """What stands beside an entry: an atom's size, a local level, or the mark of a misprint."""
    if cell.size is not None:
        return f"* {size_text(cell.size)}"
    if cell.local_level:
        return f"\u00a0({cell.local_level})"
    return "†" if cell.misprint else ""


def _sizes(column: Column) -> list[str]:
    return list(map(_small_figure, column.cells))


@cache
def _length(text: str) -> float:
    """In figures."""
    return len(text) - sum(map(text.count, ". ")) / 2


def _widest(texts: Iterable[str]) -> str:
    return max(texts, key=_length, default="")


def _figures(texts: Iterable[str]) -> float:
    return _length(_widest(texts))


def _width(entries: Entries) -> float:
    """A little more than the points that the entries need."""
    return _FIGURE * _figures([*map(format_label, entries.rows), *entries.feet]) + sum(
        _GAP
        + _FIGURE * _figures([column.heading, *_figures_of(column)])
        + _SMALL_FIGURE * _figures(_sizes(column))
        for column in entries.columns
    )


def _chapter(section: Section, blocks: list[_Block]) -> dict[str, Any]:
    table, sheets = section.table, list(dict.fromkeys(block.sheet for block in blocks))
    laws = defining_laws([sheet.law for sheet in sheets if sheet.law])
    widest = max((_width(block.entries) for block in blocks if block.entries.rows), default=_WIDTH)
    longest = max((len(each.entries.rows) + (2 if each.powerless else 0) for each in blocks), default=0)
    paired = len(blocks) > 1 and widest <= _HALF_WIDTH
    room = (_HALF_WIDTH if paired else _WIDTH) / widest, _HEIGHT / (_ROW * longest + _HEAD_AND_FOOT)
    return {
        "number": str(section.number),
        "name": table.name,
        "question": group_of(table),
        "scale": table.scale,
        "title": table.title,
        "description": table.description,
        "formulas": [[law.description, formula_tree(shown(law).formula), shown(law).source] for law in laws],
        "notation": notation(*laws),
        "how_to_use": how_to_use(section, (cell for block in blocks for cell in block.entries.cells)),
        "notes": list(dict.fromkeys(note for block in blocks for note in block.notes)),
        "selected": bool(table.printed),
        "down": symbol(section.down),
        "paired": paired,
        "type_size": _TYPE_SIZE * min(*room, _LARGEST_SCALE),
        "blocks": [
            _block(block, continued=bool(place) and blocks[place - 1].sheet is block.sheet)
            for place, block in enumerate(blocks)
        ],
    }


def _block(block: _Block, continued: bool) -> dict[str, Any]:
    sheet, entries, _, powerless = block
    return {
        "number": sheet.number,
        "caption": sheet.caption,
        "continued": continued,
        "across": sheet.across,
        "powerless": powerless,
        "rows": [format_label(row) for row in entries.rows],
        "widest_row": _widest(map(format_label, entries.rows)),
        "feet": entries.feet,
        "lead": len(entries.lead),
        "atoms": wording.ATOM in entries.notes,
        "local_levels": wording.LOCAL_LEVEL in entries.notes,
        "most_width": _MOST_STRETCH * _width(entries),
        "columns": [
            {
                "heading": column.heading,
                "entries": _figures_of(column),
                "sizes": _sizes(column),
                "widest_entry": _widest(_figures_of(column)),
                "widest_size": _widest(_sizes(column)),
            }
            for column in entries.columns
        ],
    }
