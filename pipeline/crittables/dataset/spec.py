"""Reading a spec, with errors that name the table and the key (docs/specs.md)."""

import datetime
import math
import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

from crittables.common import arguments
from crittables.common.errors import TableError
from crittables.common.formatting import format_quoted
from crittables.common.resources import resource
from crittables.common.text import decode
from crittables.dataset.axes import axis_of, runs_of
from crittables.dataset.credit import CREDIT_KEYS, Credit, credit_of
from crittables.dataset.reach import check_reach
from crittables.dataset.rounding import FLOAT_DIGITS, Rounding
from crittables.dataset.schema import ALPHA, BAND, KINDS, PROBABILITY, C, K, Kind
from crittables.dataset.spelling import advice
from crittables.dataset.table import Table, Values
from crittables.distributions import FAMILIES, Law, family_named
from crittables.distributions.distribution import MOST_DIGITS
from crittables.distributions.parameters import Parameter

EDITIONS = ("classic", "atlas")
MOST_CELLS = 100_000_000
_LARGEST_FILE = 1 << 20
PRESENTATION_KEYS = ("title", "description", "group", "print")
_TABLE_KEYS = ("name", *PRESENTATION_KEYS, "kind", "family", "digits", "decimals", "scaled")
_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,63}")
_DEVICE = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)  # no file on Windows can have these names


@dataclass(frozen=True)
class Spec:
    title: str
    description: str
    tables: Sequence[Table]
    record: Mapping[str, Any]  # as JSON, which `parse_spec` reads back
    credit: Credit

    @property
    def cells(self) -> int:
        return sum(table.cells for table in self.tables)


def load_spec(source: str, is_built: bool = False) -> Spec:
    """From a file, or one of the EDITIONS."""
    path = resource(f"tables/{source}.toml") if source in EDITIONS else Path(source)
    if not path.exists() or path.is_dir():
        raise ValueError(
            f"the spec must be a file, 'classic' or 'atlas', and there is no file {format_quoted(source)}"
            + arguments.suggestion(source, EDITIONS)
        )
    with path.open("rb") as file:
        data = file.read(_LARGEST_FILE + 1)
    if len(data) > _LARGEST_FILE:
        raise ValueError(f"{source} is larger than 1 MiB, the limit for a spec")
    text = decode(data, source)
    try:
        return parse_spec(tomllib.loads(text, parse_float=Decimal), is_built)
    except tomllib.TOMLDecodeError as error:
        raise ValueError(f"{source} is not valid TOML: {error}{advice(text, str(error))}") from None
    except RecursionError:
        raise ValueError(f"{source} nests its lists too deeply") from None
    except ValueError as error:
        raise ValueError(f"{source}: {error}") from None


def parse_spec(document: Mapping[str, Any], is_built: bool = False) -> Spec:
    """If it `is_built` already, its cells are known to be within reach, which can take long to tell."""
    top = _known_keys(_folded(document), ("title", "description", *CREDIT_KEYS, "digits", "table"))
    credit, entries = credit_of(top, is_built), top.get("table")
    entries = [entries] if isinstance(entries, dict) else entries
    if not entries or not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise ValueError("a spec needs at least one [[table]] section")
    digits = arguments.integer("digits", top["digits"], 1, MOST_DIGITS) if "digits" in top else None
    tables: dict[str, Table] = {}
    room = MOST_CELLS
    for number, entry in enumerate(entries, 1):
        label = next((format_quoted(v) for key, v in entry.items() if key.casefold() == "name"), number)
        try:
            table = _table(_folded(entry), digits, room)
            if not is_built:
                check_reach(table)
            if tables.setdefault(table.name.casefold(), table) is not table:
                raise ValueError("another table has this name")
        except ValueError as error:
            raise TableError(str(label), str(error)) from None
        room -= table.cells
    title = _text(top, "title") or "Tables of critical values"
    record = _plain(top | {"table": [_folded(entry) for entry in entries]})
    return Spec(title, _text(top, "description"), list(tables.values()), record, credit)


def _table(entry: Mapping[str, Any], digits: int | None, room: int) -> Table:
    kind = KINDS[arguments.choice("kind", entry.get("kind", "critical"), tuple(KINDS))]
    family = None
    if kind is not BAND:
        if "family" not in entry:
            _known_keys(entry, (*_TABLE_KEYS, *_every_key()))
            raise ValueError(f"family is missing; it is one of ks, {', '.join(FAMILIES)}")
        family = family_named(entry["family"], entry)
    offered = [*(family.parameter_kinds if family else ()), *kind.parameter_kinds]
    _known_keys(
        entry, [key for key in _TABLE_KEYS if family or key != "family"] + [key.name for key in offered]
    )
    name = _name(entry.get("name"))
    keys = _chosen_keys(offered, entry, kind)

    runs = {key.name: runs_of(key, entry.get(key.name, key.default)) for key in keys}
    too_many = ValueError(f"the spec has more than {MOST_CELLS:,} cells, which is the limit")
    # Leaving out the pairs with a ≥ b about halves a grid.
    if math.prod(sum(run.length for run in axis) for axis in runs.values()) > 3 * room:
        raise too_many
    axes = {key.name: axis_of(key, runs[key.name]) for key in keys}
    table = Table(
        name,
        _text(entry, "title") or name,
        _text(entry, "description"),
        kind,
        family,
        _rounding(entry, digits or (family or Law).usual_digits, family),
        keys,
        axes,
        _printed(entry.get("print", True), keys, axes),
        _text(entry, "group"),
    )
    if table.cells > room:
        raise too_many
    return table


def _chosen_keys(offered: Sequence[Parameter], entry: Mapping[str, Any], kind: Kind) -> list[Parameter]:
    either = (C, K) if kind is PROBABILITY else ()
    if either and (C.name in entry) == (K.name in entry):
        raise ValueError("a table of probabilities needs either c or k")
    if K.name in entry and any(key.name == "m" for key in offered):
        raise ValueError("k counts the observations of one sample; with two samples, give c")
    replaced = {key.replaces for key in offered if key.name in entry}
    keys = [
        key
        for key in offered
        if key.name in entry or not (key.optional or key in either or key.name in replaced)
    ]
    for key in keys:
        if key.name not in entry and key.default is None:
            raise ValueError(f"{key.name} is missing. {key.description}")
    return keys


def _printed(
    given: object, keys: Sequence[Parameter], axes: Mapping[str, Values]
) -> dict[str, Values] | None:
    if isinstance(given, bool):
        return {} if given else None
    if not isinstance(given, dict):
        raise ValueError('print must be true, false or a selection such as { n = "1..20" }')
    selection = {}
    for name, values in _known_keys(_folded(given), list(axes)).items():
        key = next(key for key in keys if key.name == name)
        selection[name] = tuple(sorted(set(axis_of(key, runs_of(key, values))).intersection(axes[name])))
        if not selection[name]:
            raise ValueError(f"print selects no {name} that the table has")
    return selection


def _name(name: object) -> str:
    if name is None:
        raise ValueError("name is missing")
    if not isinstance(name, str) or not _NAME.fullmatch(name) or _DEVICE.fullmatch(name):
        raise ValueError(
            "name must be a plain file name, not a path: up to 64 letters, digits, '-' and '_', "
            "starting with a letter or digit, and no device's name"
        )
    return name


def _text(section: Mapping[str, Any], key: str) -> str:
    return arguments.text(key, section.get(key, ""), 2000 if key == "description" else 200)


def _rounding(entry: Mapping[str, Any], usual_digits: int, family: type[Law] | None) -> Rounding:
    is_scaled, decimals = arguments.flag("scaled", entry.get("scaled", False)), entry.get("decimals")
    if family is None and (is_scaled or decimals is not None):
        raise ValueError("a confidence band's bounds are exact, so it takes neither scaled nor decimals")
    if family and is_scaled:
        family.require_scale()
        if K.name in entry:
            raise ValueError("k/n is a threshold of T itself; in a scaled table, give c")
    if decimals is not None:
        decimals = arguments.integer("decimals", decimals, 0, FLOAT_DIGITS)
        if not is_scaled or ALPHA.name not in entry:  # otherwise critical_value keeps its digits
            if "digits" in entry:
                raise ValueError("give digits or decimals, not both")
            usual_digits = max(decimals, 1)
    digits = arguments.integer(
        "digits",
        entry.get("digits", usual_digits),
        1,
        MOST_DIGITS if family and decimals is None else FLOAT_DIGITS,
    )
    return Rounding(min(digits, FLOAT_DIGITS), decimals, is_scaled, digits if digits > FLOAT_DIGITS else None)


def _every_key() -> list[str]:
    groups = [family.parameter_kinds for family in FAMILIES.values()] + [
        kind.parameter_kinds for kind in KINDS.values()
    ]
    return list(dict.fromkeys(key.name for group in groups for key in group))


def _folded(section: Mapping[str, Any]) -> dict[str, Any]:
    folded: dict[str, Any] = {}
    for key, value in section.items():
        if key.strip().casefold() in folded:
            raise ValueError(f"the key {format_quoted(key)} is given twice")
        folded[key.strip().casefold()] = value
    return folded


def _known_keys(section: dict[str, Any] | Mapping[str, Any], known: Sequence[str]) -> dict[str, Any]:
    for key in section:
        if key not in known:
            if key in CREDIT_KEYS:
                raise ValueError(f"{key} belongs at the top of the spec, before the first [[table]]")
            hint = "" if key in _every_key() else arguments.suggestion(key, known)
            raise ValueError(
                f"unknown key {format_quoted(key)}{hint or '; the keys here are ' + ', '.join(known)}"
            )
    return dict(section)


def _plain(value: Any) -> Any:
    """For JSON: a decimal becomes a float if that reads back to it, and text otherwise."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, Decimal):
        return float(value) if Decimal(repr(float(value))) == value else str(value)
    return str(value) if isinstance(value, datetime.date) else value
