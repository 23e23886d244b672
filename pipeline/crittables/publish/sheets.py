"""How a dataset is laid out, alike on the site and in the book.

A table of the spec is a section. It is cut into sheets: one key runs down a sheet, one runs across it,
and the others are fixed.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

import polars as pl

from crittables.dataset.package import Dataset
from crittables.dataset.reader import read_table
from crittables.dataset.schema import BAND, CRITICAL, POWER, PROBABILITY
from crittables.dataset.table import Table, Values, stored
from crittables.distributions import Law
from crittables.distributions.parameters import SIDE_WORDS, Parameter
from crittables.presentation import shown
from crittables.publish.addresses import Part, split, stem
from crittables.publish.numerals import DECIMALS, format_label

# Part of the promise about addresses: a release may lower it, but never raise it.
_CELLS_ON_A_PAGE = 2000
_SYMBOLS = {"alpha": "α", "mean": "λ", "lehmann_k": "k", "null_k": "k of the hypothesis"}
_HEADINGS = {"lehmann_form": "alternative", "null_form": "hypothesis", "over": "range"}
_FORMS = {"min": "proportional hazards", "max": "proportional reversed hazards"}
_PHRASES = {
    "side": SIDE_WORDS,
    "event": {"<": "P(T < c)", "<=": "P(T ≤ c)", ">": "P(T > c)", ">=": "P(T ≥ c)"},
    "weight": {"one": "no weight", "sd": "weighted by the standard deviation"},
    "over": {
        "F": "range of F",
        "Fn": "range of Fn",
        "ranks": "range of ranks",
        "points": "at the observations",
    },
    "lehmann_form": _FORMS,
    "null_form": {form: f"hypothesis of {words}" for form, words in _FORMS.items()},
    "band": {
        "kolmogorov": "Kolmogorov's band",
        "pyke": "Pyke's band",
        "berk-jones": "Berk–Jones band",
        "local-levels": "band of equal local levels",
    },
}
Record = dict[str, Any]


def symbol(name: str) -> str:
    return _SYMBOLS.get(name) or _HEADINGS.get(name, name)


def phrase(name: str, value: object) -> str:
    if not isinstance(value, str):
        return f"{symbol(name)}\u00a0=\u00a0{format_label(value)}"
    otherwise = (
        f"{value} band" if name == "band" else f"{symbol(name)} {re.sub('^1-(?=Fn?$)', '1 − ', value)}"
    )
    return _PHRASES.get(name, {}).get(value, otherwise)


def scaled_in(text: str, table: Table) -> str:
    """With the scaled statistic in an event such as P(T ≤ c)."""
    return text.replace("P(T ", f"P({table.scale}·T ") if table.scale else text


def usual_layout(table: Table) -> tuple[str, str]:
    """The key that runs down, and the one that runs across."""
    return {
        BAND.name: ("i", "level"),
        POWER.name: (table.size_name, "lehmann_k"),
        PROBABILITY.name: (table.question_names[-1], table.size_name),
    }.get(table.kind.name, ("r" if "r" in table.axes else table.size_name, "alpha"))


def kind_in_words(table: Table) -> str:
    return table.kind.title.capitalize() + (
        f" of {table.scale}·T" if table.scale and table.kind is not POWER else ""
    )


class Section:
    def __init__(self, table: Table, number: int, marks_misprints: bool = False) -> None:
        self.table, self.number, self.marks_misprints = table, number, marks_misprints
        self.folder = f"tables/{table.name}"
        self.address = f"{self.folder}/index.html"
        self.down, self.across = usual_layout(table)
        self.by_count = self.down == "r"  # then n is fixed in a sheet
        # The one parameter in which a sheet's laws differ.
        self.along = "r" if self.by_count else table.size_name
        self.fixed = [key for key in table.keys if key.name not in (self.down, self.across)]
        self.varying = [key for key in self.fixed if len(table.axes[key.name]) > 1]
        self.sheets = {
            values: Sheet(self, f"{number}.{place}", self._named(values))
            for place, values in enumerate(self._admitted(), 1)
        }
        self._parts: dict[int, Part] = {}

    @property
    def statistic_keys(self) -> list[Parameter]:
        """The words that say which statistic of its family a sheet is about, whatever the side."""
        own = self.table.family.parameter_kinds if self.table.family else ()
        return [key for key in own if key.type == "string" and key.name != "side" and not key.optional]

    @property
    def is_printed_as_stored(self) -> bool:
        """Rounding to nearest needs more digits than such a family proves."""
        return self.table.family is not None and self.table.family.usual_digits <= DECIMALS

    @cached_property
    def laws(self) -> list[Law]:
        return distinct_laws(self.sheets.values())

    @property
    def usual_sheet(self) -> "Sheet":
        """The one that most visitors want, on which the table's page opens."""

        def oddity(sheet: Sheet) -> tuple[int, Any]:
            values, weight = sheet.values, sheet.values.get("weight", "one")
            is_stopped = weight == "one" and self.table.kind is CRITICAL and not values.get("a")
            usual = {"a": 0.2 if weight in ("F", "Fn") else 0, "b": 0.5 if is_stopped else 1}
            usual |= {"m": 10, "n": 20, "alpha": 0.05}
            words = sum(values[key.name] != key.default for key in self.fixed if key.type == "string")
            return words, sum(abs(values[name] - usual[name]) for name in usual if name in values)

        return min(self.sheets.values(), key=oddity)

    def parts(self, rows: Sequence[Any]) -> Part:
        """The pages of a sheet with these rows. Only a band's rows differ from sheet to sheet."""
        if len(rows) not in self._parts:
            each = 2 if self.table.kind is BAND else 1
            self._parts[len(rows)] = split(
                (self.down, self.across),
                rows,
                self.table.axes[self.across],
                lambda down, across: (down + 2) * (across * each + 1) <= _CELLS_ON_A_PAGE,
            )
        return self._parts[len(rows)]

    def _named(self, values: Values) -> dict[str, Any]:
        return dict(zip((key.name for key in self.fixed), values, strict=True))

    def _admitted(self) -> Iterator[Values]:
        table = self.table
        free = [name for name in (self.down, self.across) if name in table.coupled]
        for values in product(*(table.axes[key.name] for key in self.fixed)):
            named = self._named(values)
            rest = product(*(table.axes[name] for name in free))
            if any(table.admits(named | dict(zip(free, more, strict=True))) for more in rest):
                yield values


@dataclass(frozen=True, eq=False)
class Sheet:
    section: Section
    number: str
    values: dict[str, Any]

    @cached_property
    def stem(self) -> str:
        """An optional key at its default is left out, so that adding it to a spec moves no page."""
        silent = {
            key.name for key in self.section.fixed if key.optional and self.values[key.name] == key.default
        }
        return stem({name: value for name, value in self.values.items() if name not in silent}) or "all"

    def address(self, part: Part | None = None, extension: str = "html") -> str:
        return f"{self.section.folder}/{self.stem}{part.suffix if part else ''}.{extension}"

    @property
    def rows(self) -> Sequence[Any]:
        table = self.section.table
        return range(1, self.values["n"] + 1) if table.kind is BAND else table.axes[self.section.down]

    @property
    def parts(self) -> Part:
        return self.section.parts(self.rows)

    def values_at(self, row: object, column: object) -> dict[str, Any]:
        return self.values | {self.section.down: row, self.section.across: column}

    def part_with(self, row: object, column: object) -> Part:
        return next(part for part in self.parts.leaves() if row in part.rows and column in part.columns)

    @property
    def caption(self) -> str:
        """The fixed values, less those that the table's title or its statistic's name makes needless."""
        section, law = self.section, self.law
        needless = {key.name for key in section.statistic_keys}
        needless |= {"a", "b"} - shown(law).stated_parameters.keys() if law else set()
        needless -= {key.name for key in section.varying}
        phrases = (phrase(name, value) for name, value in self.values.items() if name not in needless)
        return scaled_in(", ".join(phrases), section.table)

    @property
    def across(self) -> str:
        return "hazard ratio k" if self.values.get("lehmann_form") == "min" else symbol(self.section.across)

    @property
    def lookup_choice(self) -> dict[str, str]:
        """What follows the # in the address of the home page's lookup, opened on this sheet's statistic."""
        table = self.section.table
        assert table.family
        where = {"table": table.name} if table.kind is CRITICAL else {"family": table.family.family}
        return where | {name: format_label(x) for name, x in self.values.items() if name in table.law_names}

    def law_at(self, size: object) -> Law:
        table = self.section.table
        assert table.family
        values = self.values | {self.section.along: size}
        return table.family.from_parameters({name: values[name] for name in table.law_names})

    @cached_property
    def law(self) -> Law | None:
        """One law of the sheet, for its formula and description. A band has none."""
        table = self.section.table
        family, name = table.family, self.section.along
        if family is None:
            return None
        sizes = reversed(table.axes[name])
        coupled = table.coupled_in_law
        return self.law_at(
            next(size for size in sizes if not coupled or family.admits(self.values | {name: size}))
        )


class Records:
    """A section's rows as the Parquet file holds them, by sheet."""

    def __init__(self, dataset: Dataset, section: Section) -> None:
        self._section = section
        frame = read_table(dataset, section.table).with_row_index("line", 1)
        self._frames: Mapping[Values, pl.DataFrame] = {(): frame}
        if names := [key.name for key in section.fixed]:
            self._frames = frame.partition_by(names, as_dict=True, include_key=False)

    def of(self, sheet: Sheet) -> dict[tuple[Any, Any], Record]:
        """By the stored values down and across. `line` is the row's place in the CSV file."""
        frame = self._frames.get(tuple(map(stored, sheet.values.values())))
        down, across = self._section.down, self._section.across
        return {} if frame is None else {(row[down], row[across]): row for row in frame.iter_rows(named=True)}


def distinct_laws(sheets: Iterable[Sheet]) -> list[Law]:
    """One law for each formula."""
    return list({shown(law).formula: law for sheet in sheets if (law := sheet.law)}.values())


def defining_laws(laws: Sequence[Law]) -> list[Law]:
    """One for each formula that is needed. That of a range also covers the whole range."""
    ranged = [law for law in laws if "b" in shown(law).stated_parameters]
    return list({shown(law).formula: law for law in ranged or laws}.values())


def sections_of(dataset: Dataset, marks_misprints: bool = False) -> list[Section]:
    return [Section(table, number, marks_misprints) for number, table in enumerate(dataset.spec.tables, 1)]
