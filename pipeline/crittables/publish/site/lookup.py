"""What site/static/page/tables.js loads: a catalogue, each section's index, and each page's entries."""

from collections.abc import Sequence
from typing import Any

from crittables.dataset.schema import ALPHA, CRITICAL
from crittables.dataset.table import Values
from crittables.distributions import FAMILIES, Distribution
from crittables.distributions.parameters import Parameter
from crittables.publish.addresses import Part, slug
from crittables.publish.cells import Cell
from crittables.publish.entries import Entries
from crittables.publish.numerals import format_label
from crittables.publish.questions import group_of, groups_of
from crittables.publish.sheets import Section, symbol

# The direction in which a parameter raises the critical value; the verifier holds every table to these.
_CONSERVATIVE = {"alpha": "below", "a": "below", "b": "above", "t": "below"}
_FIRST_CHOICE = {"n": 20, "m": 20, "samples": 3, "mean": 20, "t": 5, "r": 10, "alpha": 0.05, "a": 0, "b": 1}


def catalogue(sections: Sequence[Section]) -> dict[str, Any]:
    """Every family is listed, since the page computes some whether or not they have a table."""
    classes = {each.family: each.__name__ for each in Distribution.__subclasses__()}
    return {
        "tables": [
            {"name": section.table.name, "title": section.table.title}
            | {"family": section.table.family.family, "question": group_of(section.table)}
            for section in sections
            if section.table.kind is CRITICAL and section.table.family
        ],
        "questions": list(groups_of(sections)),
        "families": {
            name: {
                "name": name,
                "title": law.title,
                "largest": law.largest_value,
                "scale": law.scale,
                "python": classes.get(name),
                "keys": [_key_data(key) for key in (*law.parameter_kinds, ALPHA)],
            }
            for name, law in FAMILIES.items()
        },
    }


def _key_data(key: Parameter) -> dict[str, Any]:
    default = None if key.default is None else format_label(key.default)
    return {
        "name": key.name,
        "symbol": symbol(key.name),
        "type": key.type,
        "description": key.description,
        "default": default,
        "optional": key.optional,
        "options": list(key.options),
        "first": default or ("" if key.optional else format_label(_FIRST_CHOICE.get(key.name, 1))),
    }


def section_data(section: Section) -> dict[str, Any]:
    table = section.table
    assert table.family
    keys = []
    for key in table.keys:
        axis = table.axes[key.name]
        tabulated = {
            "conservative": _CONSERVATIVE.get(key.name),
            "first": format_label(_first_choice(key, axis)),
            "ends": [format_label(axis[0]), format_label(axis[-1])],
            "values": [[format_label(x), slug(x)] for x in axis] if key in section.fixed else None,
        }
        keys.append(_key_data(key) | tabulated)
    parts = [
        {"suffix": part.suffix}
        | {
            name: [format_label(x[0]), format_label(x[-1])]
            for name, x in (("rows", part.rows), ("columns", part.columns))
        }
        for part in section.parts(table.axes[section.down]).leaves()
    ]
    return {
        "name": table.name,
        "description": table.description,
        "family": table.family.family,
        "down": section.down,
        "across": section.across,
        "keys": keys,
        "parts": parts,
        "sheets": {sheet.stem: sheet.number for sheet in section.sheets.values()},
    }


def _first_choice(key: Parameter, axis: Values) -> object:
    if key.type == "string":
        return key.default if key.default in axis else axis[0]
    return min(axis, key=lambda value: abs(value - _FIRST_CHOICE.get(key.name, 0)))


def part_data(part: Part, entries: Entries) -> dict[str, Any]:
    """`entries` is indexed by column and row."""
    return {
        "rows": [[format_label(row), slug(row)] for row in part.rows],
        "columns": [format_label(column) for column in part.columns],
        "entries": [[_entry(cell) for cell in column.cells] for column in entries.columns],
        "absent": {
            cell.short: cell.note for column in entries.columns for cell in column.cells if not cell.full
        },
    }


def _entry(cell: Cell) -> object:
    """The value, with the size and the fraction of an atom; or a key of `absent`."""
    return cell.full or cell.short if cell.size is None else [cell.full, cell.size, cell.exact]
