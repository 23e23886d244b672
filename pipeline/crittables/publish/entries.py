"""The printed entries of a sheet, for each kind of table."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from crittables.dataset.rounding import Rounding
from crittables.dataset.schema import BAND, CRITICAL, POWER
from crittables.dataset.table import stored
from crittables.printing.grid import even_chunks
from crittables.publish import numerals, wording
from crittables.publish.cells import (
    NO_POWER,
    Cell,
    absent_cell,
    bound_cell,
    critical_cell,
    entry_cell,
    format_limit,
    limit_of,
    probability_cell,
)
from crittables.publish.misprints import marks_in
from crittables.publish.numerals import format_label
from crittables.publish.sheets import Record, Section, Sheet, symbol

COLUMNS_IN_A_PANEL = 8


@dataclass
class Column:
    heading: str
    cells: list[Cell]
    feet: list[str] = field(default_factory=list)


@dataclass
class Entries:
    """`groups` has the columns of each value across; `lead` those that every panel repeats."""

    rows: Sequence[Any]
    groups: list[list[Column]]
    lead: list[Column] = field(default_factory=list)
    feet: Sequence[str] = ()
    foot_note: str = ""

    @property
    def columns(self) -> list[Column]:
        return [*self.lead, *(column for group in self.groups for column in group)]

    @property
    def cells(self) -> list[Cell]:
        return [cell for column in self.columns for cell in column.cells]

    @property
    def notes(self) -> list[str]:
        cells = self.cells
        atom = wording.ATOM if any(cell.size is not None for cell in cells) else ""
        local_level = wording.LOCAL_LEVEL if any(cell.local_level for cell in cells) else ""
        others = sorted({cell.note for cell in cells}) + [
            cell.misprint.note for cell in cells if cell.misprint
        ]
        return [note for note in (atom, local_level, *others, self.foot_note) if note]

    def panels(self, most_groups: int) -> Iterator["Entries"]:
        """Narrower panels, without the rows that lie wholly outside the spec's grid."""
        for groups in even_chunks(self.groups, most_groups):
            lines = zip(*(column.cells for group in groups for column in group), strict=True)
            kept = [i for i, line in enumerate(lines) if any(cell.short != wording.DASH for cell in line)]
            if kept:
                lead, *rest = ([_only(kept, column) for column in group] for group in (self.lead, *groups))
                yield replace(self, rows=[self.rows[i] for i in kept], groups=rest, lead=lead)

    def fitting_panels(self, most_groups: int, fits: Callable[["Entries"], bool]) -> list["Entries"]:
        """The widest that all fit, or else the narrowest."""
        for groups in range(min(most_groups, len(self.groups)), 0, -1):
            panels = list(self.panels(groups))
            if all(map(fits, panels)):
                break
        return panels


def _only(kept: list[int], column: Column) -> Column:
    return replace(column, cells=[column.cells[i] for i in kept])


def groups_in_a_panel(sheet: Sheet) -> int:
    return COLUMNS_IN_A_PANEL // (2 if sheet.section.table.kind is BAND else 1)


def entries_of(
    sheet: Sheet,
    records: Mapping[tuple[Any, Any], Record],
    rows: Sequence[Any],
    across: Sequence[Any],
    is_for_t: bool = False,
) -> Entries:
    """With `is_for_t`, a scaled table gives the critical values of T itself."""
    table, downs = sheet.section.table, [stored(row) for row in rows]
    rounding, kind, law = Rounding(table.digits) if is_for_t else table.rounding, table.kind, sheet.law

    def column(heading: str, value: object, entry: Callable[[Record], Cell]) -> Column:
        key = stored(value)
        found = (records.get((down, key)) for down in downs)
        cells = [
            entry(record) if record else absent_cell(table, sheet.values_at(row, value))
            for record, row in zip(found, rows, strict=True)
        ]
        for row, mark in marks_in(sheet, value).items():
            if row in rows:
                cells[rows.index(row)] = cells[rows.index(row)]._replace(misprint=mark)
        return Column(heading, cells)

    def critical(record: Record) -> Cell:
        cell = critical_cell(record, rounding)
        if sheet.section.is_printed_as_stored:
            return Cell(cell.full, cell.full)
        level = law.local_level(record["critical_value"]) if law and cell.size is None else None
        return cell if level is None else cell._replace(local_level=numerals.local_level_text(level))

    def probability(record: Record) -> Cell:
        return entry_cell(table, {name: stored(value) for name, value in sheet.values.items()} | record)

    if kind is BAND:
        groups = []
        for level in across:
            lower = column(f"{format_label(level)} lower", level, lambda row: bound_cell(row["lower"], True))
            upper = column(f"{format_label(level)} upper", level, lambda row: bound_cell(row["upper"], False))
            summary = records[1, stored(level)]
            lower.feet = [
                probability_cell(summary[name], rounding.of_entries).short for name in ("area", "coverage")
            ]
            upper.feet = ["", ""]
            groups.append([lower, upper])
        return Entries(rows, groups, feet=("area", "coverage"))

    entry = critical if kind is CRITICAL else probability
    entries = Entries(rows, [[column(format_label(value), value, entry)] for value in across])
    if kind is POWER:
        for (powers,) in entries.groups:
            powers.cells = [NO_POWER if cell.short.endswith("∞") else cell for cell in powers.cells]
        entries.lead = [column("critical value", across[0], critical)]
    return entries


def add_limit_row(sheet: Sheet, entries: Entries, alphas: Sequence[Any]) -> None:
    table = sheet.section.table
    if table.kind is not CRITICAL or sheet.section.by_count:
        return
    name = symbol(sheet.section.down)
    try:
        limit = limit_of(table, sheet.values)
    except ValueError as reason:
        entries.foot_note = wording.NO_LIMIT.format(size=name, reason=reason)
        return
    entries.feet, entries.foot_note = ("∞",), wording.limit_row(table)
    for (column,), alpha in zip(entries.groups, alphas, strict=True):
        try:
            column.feet = [format_limit(limit.scaled_isf(alpha), table.rounding)]
        except ValueError:  # a level beyond what floats can resolve
            column.feet = [""]


def how_to_use(section: Section, cells: Iterable[Cell]) -> str:
    """With the rounding of these very cells."""
    upward = {cell.size is not None or cell.note == wording.FEW_DIGITS for cell in cells if cell.full}
    return (
        f"{wording.where_to_look(section)} {wording.what_an_entry_is(section.table)} "
        f"{wording.rounding(section, upward)}"
    )
