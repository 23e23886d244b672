"""The laws that a statistic's plots show: those of one sheet, with small samples."""

import contextlib
import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from flint import fmpq

from crittables.dataset.package import Dataset
from crittables.dataset.schema import CRITICAL
from crittables.dataset.table import stored
from crittables.distributions import Law, cost
from crittables.distributions.critical import root_of
from crittables.publish.plots.style import parameters_in_words
from crittables.publish.sheets import Records, Sheet

PICTURED_SIZE = 20
_USUAL = {"a": Fraction(1, 5), "b": Fraction(4, 5), "m": PICTURED_SIZE}
_ENOUGH_POINTS, _MOST_SECONDS = 10, 1.0  # for a curve
_COSTLY_SECONDS = 0.3  # of one value


def _runs_down_the_sizes(sheet: Sheet) -> bool:
    return sheet.section.table.kind is CRITICAL and not sheet.section.by_count


def most_ordinary(sheets: Iterable[Sheet]) -> Sheet:
    def oddity(sheet: Sheet) -> tuple[bool, Any, bool]:
        values = sheet.values
        distance = sum(abs(values[name] - usual) for name, usual in _USUAL.items() if name in values)
        return values.get("side", "two-sided") != "two-sided", distance, not _runs_down_the_sizes(sheet)

    return min(sheets, key=oddity)


class Series:
    """A critical value comes from the sheet if it is there, and is computed otherwise."""

    def __init__(self, dataset: Dataset, sheet: Sheet) -> None:
        table = sheet.section.table
        assert table.family
        self.family, self.size_name = table.family, table.size_name
        self._fixed = {
            kind.name: min(value, PICTURED_SIZE) if kind.type == "integer" else value
            for kind in self.family.parameter_kinds
            if not kind.optional and (value := sheet.values.get(kind.name)) is not None
        }
        is_the_sheet = (
            _runs_down_the_sizes(sheet)
            and self._fixed == sheet.values
            and table.rounding.of_critical_values.digits >= min(5, self.family.usual_digits - 2)
        )
        self._records = Records(dataset, sheet.section).of(sheet) if is_the_sheet else {}
        usual = self.law(PICTURED_SIZE)
        # Of a costly family only the sheet is drawn. A formula can take seconds for each irrational atom.
        is_slow = cost.cell_seconds(usual.family, usual.parameters, 5) > _COSTLY_SECONDS
        self._is_costly = is_slow or getattr(usual, "is_a_formula", False)

    @property
    def pictured_size(self) -> int | None:
        """For the picture of the region."""
        if not self._is_costly:
            return PICTURED_SIZE
        sizes = [size for size, alpha in self._records if alpha == 0.05 and size <= 5 * PICTURED_SIZE]
        return min(sizes, key=lambda size: abs(size - PICTURED_SIZE), default=None)

    def law(self, size: int) -> Law:
        return self.family.from_parameters(self._fixed | {self.size_name: size})

    @property
    def fixed_in_words(self) -> str:
        return parameters_in_words(self.law(PICTURED_SIZE), without=(self.size_name, "r"))

    def laws(self, sizes: Iterable[int]) -> dict[int, Law]:
        laws = {}
        for size in sizes:
            with contextlib.suppress(ValueError):  # too small for the other parameters
                laws[size] = self.law(size)
        return laws

    def affordable(self, sizes: Sequence[int]) -> dict[int, Law]:
        """The sizes that the sheet has, if they make a curve; otherwise as many as are quick to compute."""
        listed = [size for size in sizes if (size, 0.05) in self._records and (size, 0.01) in self._records]
        if len(listed) >= _ENOUGH_POINTS or self._is_costly:
            return self.laws(listed)
        seconds = {
            size: cost.cell_seconds(law.family, law.parameters, 5) for size, law in self.laws(sizes).items()
        }
        quick = [size for size in seconds if seconds[size] < _MOST_SECONDS]
        stride = math.ceil(sum(seconds[size] for size in quick) / _MOST_SECONDS)
        return self.laws(quick[:: max(min(stride, len(quick) // 5), 1)])

    def critical(self, size: int, alpha: Fraction, digits: int = 5) -> tuple[Decimal, fmpq | None]:
        """The value and its threshold, which is None if it is infinite."""
        law = self.law(size)
        if record := self._records.get((size, stored(alpha))):
            value = Decimal(repr(record["critical_value"]))
            return value, law.threshold_of(Fraction(record["exact"] or value))
        root = root_of(law, alpha, digits)
        return root.value, root.threshold
