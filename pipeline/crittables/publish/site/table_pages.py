"""The pages of one section: its own, and each sheet with its CSV and its data for the lookup."""

from collections.abc import Container, Iterator, Mapping
from itertools import groupby
from typing import Any, NamedTuple

from crittables.common.output import write_file
from crittables.dataset.package import Dataset
from crittables.dataset.schema import CRITICAL
from crittables.publish.addresses import Part
from crittables.publish.entries import Entries, add_limit_row, entries_of, groups_in_a_panel, how_to_use
from crittables.publish.numerals import aligned, format_label, size_text
from crittables.publish.sheets import Records, Section, Sheet, phrase, symbol
from crittables.publish.site import lookup
from crittables.publish.site.rendering import Renderer
from crittables.publish.site.snippets import snippets_of
from crittables.publish.statistics import Statistic, statistic_name
from crittables.publish.wording import with_all_digits

_SHEETS_IN_A_LIST = 500
_FIGURES_IN_A_LINE = 100  # with all digits shown, in a window of 1280 pixels
_NEIGHBOURS = 12  # links on each side of the present value


class Link(NamedTuple):
    text: str
    address: str
    current: bool


def write_section(
    site: Renderer,
    dataset: Dataset,
    section: Section,
    statistics: Mapping[str, Statistic],
    in_the_book: Container[str],
) -> None:
    """`in_the_book` has the numbers of the sheets that are printed there."""
    table, sheets = section.table, list(section.sheets.values())
    if table.kind is CRITICAL:
        site.render(f"{section.folder}/index.js", "data.js", data=lookup.section_data(section))

    records, lines = (
        Records(dataset, section),
        (dataset.folder / table.files[1]).read_bytes().splitlines(True),
    )
    places = {key.name: {x: i for i, x in enumerate(table.axes[key.name])} for key in section.varying}

    def context(sheet: Sheet, shown: Part, entries: Entries) -> dict[str, Any]:
        add_limit_row(sheet, entries, shown.columns)
        return {
            "section": section,
            "table": table,
            "sheet": sheet,
            "law": sheet.law,
            "statistic": statistics[statistic_name(sheet)] if table.family else None,
            "how_to_use": how_to_use(section, entries.cells),
            "all_digits": with_all_digits(table),
            "panels": list(_panels(sheet, entries)),
            "notes": entries.notes,
            "choices": dict(_choices(sheet, places)),
            "ranges": _ranges(sheet, shown),
            "extent": _extent(section, shown) if shown.parent else "",
            "printed": sheet.number in in_the_book,
        }

    usual = section.usual_sheet
    for sheet in sheets:
        rows = records.of(sheet)
        csv = lines[0] + b"".join(lines[row["line"]] for row in rows.values())
        write_file(site.path(sheet.address(extension="csv")), csv)
        for part in sheet.parts.walk():
            shown = next(part.leaves())
            entries = entries_of(sheet, rows, shown.rows, shown.columns)
            page = context(sheet, shown, entries)
            site.render(sheet.address(part), "sheet.html", **page)
            if table.kind is CRITICAL and part is shown:
                of_t = (
                    entries_of(sheet, rows, shown.rows, shown.columns, is_for_t=True)
                    if table.scale
                    else entries
                )
                site.render(sheet.address(part, "js"), "data.js", data=lookup.part_data(part, of_t))
            if sheet is usual and part.parent is None:
                named = [(each.stem, each) for each in sheets]
                page |= {"grouped": _grouped, "snippets": snippets_of(table)}
                site.listing(section.address, "section.html", named, _SHEETS_IN_A_LIST, **page)


def _grouped(sheets: list[Sheet]) -> list[tuple[str, list[Link]]]:
    """Sheets that differ only in the last varying key make one line of the list."""
    *others, last = [key.name for key in sheets[0].section.varying] or [""]
    return [
        (
            heading,
            [
                Link(
                    phrase(last, sheet.values[last]) if last else f"Table {sheet.number}",
                    sheet.address(),
                    False,
                )
                for sheet in group
            ],
        )
        for heading, group in groupby(
            sheets, lambda sheet: ", ".join(phrase(name, sheet.values[name]) for name in others)
        )
    ]


def _figures(entries: Entries) -> float:
    """With the padding and a mark. A fraction and a size stand under their entry."""
    texts = (
        [column.heading, *(text for cell in column.cells for text in (cell.full, cell.exact))]
        for column in entries.columns
    )
    return 6 + sum(1.7 + max(map(len, column)) for column in texts)


def _panels(sheet: Sheet, entries: Entries) -> Iterator[dict[str, Any]]:
    anchored: set[Any] = set()
    for panel in entries.fitting_panels(
        groups_in_a_panel(sheet), lambda each: _figures(each) <= _FIGURES_IN_A_LINE
    ):
        columns, feet = [], []
        for column in panel.columns:
            shorts = aligned([*(cell.short for cell in column.cells), *column.feet])
            fulls = aligned([cell.full for cell in column.cells])
            sizes = ["" if cell.size is None else size_text(cell.size) for cell in column.cells]
            columns.append(zip(shorts, fulls, sizes, column.cells, strict=False))
            feet.append(shorts[len(fulls) :])
        yield {
            "lead": [column.heading for column in panel.lead],
            "headings": [column.heading for group in panel.groups for column in group],
            "rows": list(zip(panel.rows, zip(*columns, strict=True), strict=True)),
            "feet": list(zip(panel.feet, zip(*feet, strict=True), strict=True)),
            "anchors": set(panel.rows) - anchored,
        }
        anchored.update(panel.rows)


def _choices(sheet: Sheet, places: Mapping[str, Mapping[Any, int]]) -> Iterator[tuple[str, list[Link]]]:
    """For each varying key, the sheets that differ from this one only in that key."""
    section = sheet.section
    for name, place_of in places.items():
        place = place_of[sheet.values[name]]
        near = section.table.axes[name][max(place - _NEIGHBOURS, 0) : place + _NEIGHBOURS + 1]
        others = {value: section.sheets.get(tuple((sheet.values | {name: value}).values())) for value in near}
        yield (
            name,
            [Link(_chip(name, x), other.address(), other is sheet) for x, other in others.items() if other],
        )


def _chip(name: str, value: object) -> str:
    return phrase(name, value) if isinstance(value, str) else format_label(value)


def _ranges(sheet: Sheet, shown: Part) -> list[list[Link]]:
    """The parts beside the one shown and beside each that holds it, the widest first."""
    levels, part = [], shown
    while part.parent:
        beside = part.parent.children
        if len(beside) > 1:
            levels.append([Link(_extent(sheet.section, x), sheet.address(x), x is part) for x in beside])
        part = part.parent
    return levels[::-1]


def _extent(section: Section, part: Part) -> str:
    by_columns = len(part.columns) < len(section.table.axes[section.across])
    axes = [(section.down, part.rows), *([(section.across, part.columns)] if by_columns else [])]
    return ", ".join(
        f"{symbol(name)} = {' to '.join(dict.fromkeys(map(format_label, (values[0], values[-1]))))}"
        for name, values in axes
    )
