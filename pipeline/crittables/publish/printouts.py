"""One table of a dataset, laid out for print with every proved digit."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import polars as pl

from crittables.dataset.schema import BAND, CRITICAL, POWER, PROBABILITY
from crittables.dataset.table import Table, stored
from crittables.distributions import Event, Law
from crittables.presentation import shown
from crittables.printing.grid import Axis, Entry, Heading, Printout, blocks_of
from crittables.printing.request import Request
from crittables.publish import cells, wording
from crittables.publish.formulas import formula_tree, notation
from crittables.publish.numerals import format_label, size_text
from crittables.publish.sheets import defining_laws, kind_in_words, phrase, scaled_in, symbol, usual_layout

_CRITICAL_VALUE = "critical value"  # a column that stands among the k of a table of power
_SUMMARIES = ("area", "coverage")  # rows that follow the ranks of a band
_BOUND = "bound"  # a key that only the printed band has


class Printer:
    """Made before the table is computed, so that a request which cannot be met is refused at once."""

    def __init__(self, table: Table, order: Mapping[str, Sequence[Any]], request: Request) -> None:
        """`order` has each key's values as they were typed. Infinity among the sizes is the limit."""
        self._table, self._request, self._has_limit = table, request, math.inf in order[table.size_name]
        self._axes = {name: self._axis(name, values) for name, values in order.items()}
        usual_down, usual_across = usual_layout(table)
        keys = sorted(order, key=lambda name: (len(order[name]) == 1, name != usual_across))
        self._down, self._across = request.layout(keys, usual_down, usual_across)
        if table.kind is BAND:
            ranks = {i: Heading("i", str(i)) for i in range(1, table.axes["n"][-1] + 1)}
            self._axes["i"] = ranks | {name: Heading("", name, is_foot=True) for name in _SUMMARIES}
            self._axes[_BOUND] = {end: Heading("", end) for end in ("lower", "upper")}
            self._across = [*self._across, _BOUND]
        if table.kind is POWER and "lehmann_k" in self._across:
            self._axes["lehmann_k"] = {
                _CRITICAL_VALUE: Heading("", _CRITICAL_VALUE),
                **self._axes["lehmann_k"],
            }
        if self._has_limit:
            self._check_limit()

    def _axis(self, name: str, values: Sequence[Any]) -> Axis:
        is_a_hazard_ratio = name == "lehmann_k" and self._table.axes["lehmann_form"] == ("min",)

        def heading(value: Any) -> Heading:
            if isinstance(value, str):
                return Heading("", scaled_in(phrase(name, value), self._table))
            label = "∞" if value == math.inf else format_label(value)
            return Heading("hazard ratio k" if is_a_hazard_ratio else symbol(name), label, value == math.inf)

        return {value: heading(value) for value in values}

    def _check_limit(self) -> None:
        table = self._table
        try:
            if table.kind is not CRITICAL and not (table.kind is PROBABILITY and table.scale):
                raise ValueError("only critical values and scaled probabilities have a limit")
            for values in self._law_values():
                cells.limit_of(table, values)
        except ValueError as reason:
            raise ValueError(f"{table.size_name} = inf cannot be given: {reason}") from None

    def _law_values(self) -> list[dict[str, Any]]:
        """Of one law for each choice of the parameters other than the size."""
        table = self._table
        named = (dict(zip(table.law_names, values, strict=True)) for values in table.laws())
        return list({tuple((each | {table.size_name: 0}).values()): each for each in named}.values())

    def printout(self, frame: pl.DataFrame) -> Printout:
        table, keys = self._table, self._table.primary_key
        self._records = {tuple(row[name] for name in keys): row for row in frame.iter_rows(named=True)}
        gap = cells.undefined_cell(table) if table.coupled else cells.Cell("")
        blocks = blocks_of(self._axes, self._down, self._across, self._entry, Entry(gap.short, note=gap.note))
        laws = [table.family.from_parameters(each) for each in self._law_values()] if table.family else []
        explanation = f"{wording.what_an_entry_is(table)} {wording.with_all_digits(table)}"
        defining = defining_laws(laws) if self._request.suffix == ".pdf" else []
        if len(defining) != 1:
            return Printout(self._title(laws), blocks, explanation)
        formula = formula_tree(shown(defining[0]).formula)
        return Printout(self._title(laws), blocks, f"{explanation} {notation(*defining)}", formula)

    def _title(self, laws: Sequence[Law]) -> str:
        """What all of its cells have in common."""
        table = self._table
        first, *others = [law.description.split(", ") for law in laws] or [[]]
        common = [part for part in first if all(part in other for other in others)]
        is_described = common[:1] == first[:1]
        said = {name for name in table.law_names if all(self._says(law, name) for law in laws)}
        said = said if laws and is_described else set()
        placed = {*said, self._down, *self._across}
        fixed = (axis for name, axis in self._axes.items() if len(axis) == 1 and name not in placed)
        parts = common if is_described or not table.family else [table.family.title]
        return ": ".join(
            filter(
                None, [kind_in_words(table), ", ".join([*parts, *(str(*axis.values()) for axis in fixed)])]
            )
        )

    @staticmethod
    def _says(law: Law, name: str) -> bool:
        """Whether its description tells this parameter."""
        return name in law.parameters.keys() - shown(law).stated_parameters.keys()

    def _entry(self, values: Mapping[str, Any]) -> Entry | None:
        table, rounding = self._table, self._table.rounding
        if table.kind is BAND:
            return self._band_entry(values)
        if not table.admits(values):
            return None
        if values[table.size_name] == math.inf:
            return self._limit_entry(values)
        wants_the_value = table.kind is CRITICAL or values.get("lehmann_k") == _CRITICAL_VALUE
        if table.kind is POWER and wants_the_value:
            values = {**values, "lehmann_k": table.axes["lehmann_k"][0]}
        record = self._record(values)
        if record is None:
            cell = cells.absent_cell(table, values) if wants_the_value else cells.NO_POWER
            return Entry(cell.short, note=cell.note)
        if wants_the_value:
            return self._critical_entry(cells.critical_cell(record, rounding))
        return Entry(cells.entry_cell(table, record).full)

    def _record(self, values: Mapping[str, Any]) -> dict[str, Any] | None:
        return self._records.get(tuple(stored(values[name]) for name in self._table.primary_key))

    def _critical_entry(self, cell: cells.Cell) -> Entry:
        """Plain text has room for an atom's size and its fraction. A page gets a short mark."""
        if cell.size is None:
            return Entry(cell.full)
        if self._request.is_plain_text:
            fraction = cell.exact.replace("-", "−") if self._table.rounding.is_plain else ""
            return Entry(fraction or cell.full, "*", f" ({size_text(cell.size)})", wording.ATOM_IN_FULL)
        mark, note = ("*", wording.ATOM_MARK) if cell.size else ("‡", wording.POWERLESS_MARK)
        return Entry(cell.full, mark, note=note)

    def _band_entry(self, values: Mapping[str, Any]) -> Entry | None:
        rank, end = values["i"], values[_BOUND]
        record = self._record({**values, "i": 1} if rank in _SUMMARIES else values)
        if record is None or (rank in _SUMMARIES and end == "upper"):
            return None
        if rank in _SUMMARIES:
            return Entry(cells.probability_cell(record[rank], self._table.rounding.of_entries).short)
        return Entry(cells.bound_cell(record[end], end == "lower").full)

    def _limit_entry(self, values: Mapping[str, Any]) -> Entry:
        table, limit = self._table, cells.limit_of(self._table, values)
        if table.kind is CRITICAL:
            number = limit.scaled_isf(values["alpha"])
        else:
            number = (limit.sf if Event(values["event"]).outside else limit.cdf)(
                float(values["c"]) / limit.scale
            )
        size = symbol(table.size_name)
        note = (
            f"The entries for {size} = ∞ are approximations from the limiting distribution, and "
            "are not proved."
        )
        return Entry(
            cells.format_limit(number, table.rounding), tail="" if table.scale else f"/√{size}", note=note
        )
