"""The rows of a table in which no test can reject. The book gives one line in their place."""

from collections.abc import Collection, Mapping, Sequence
from itertools import groupby
from typing import Any

from crittables.dataset.schema import CRITICAL
from crittables.dataset.table import stored
from crittables.publish.entries import entries_of
from crittables.publish.numerals import format_label
from crittables.publish.sheets import Record, Sheet, symbol


def powerless_rows(
    sheet: Sheet, stored_rows: Mapping[tuple[Any, Any], Record], rows: Sequence[Any], levels: Sequence[Any]
) -> set[Any]:
    """Those whose entries all have the size 0, or are +∞. A single one stays: the line is no shorter."""
    if sheet.section.table.kind is not CRITICAL:
        return set()
    records = {row: [stored_rows.get((stored(row), stored(level))) for level in levels] for row in rows}
    doubtful = [row for row in rows if not any(record and record["size"] for record in records[row])]
    if not doubtful:
        return set()
    lines = zip(
        *(column.cells for column in entries_of(sheet, stored_rows, doubtful, levels).columns), strict=True
    )
    powerless = {
        row
        for row, cells in zip(doubtful, lines, strict=True)
        if all(cell.size == 0 or cell.short == "+∞" for cell in cells)
    }
    return powerless if len(powerless) > 1 else set()


def powerless_line(
    sheet: Sheet, rows: Sequence[Any], left_out: Collection[Any], levels: Sequence[Any]
) -> str:
    runs = [list(run) for is_left_out, run in groupby(rows, left_out.__contains__) if is_left_out]
    if not runs:
        return ""
    spans = (" to ".join(dict.fromkeys(map(format_label, (run[0], run[-1])))) for run in runs)
    name = symbol(sheet.section.down)
    return f"No test can reject at α ≤ {format_label(max(levels))} in the rows {name} = {', '.join(spans)}."
