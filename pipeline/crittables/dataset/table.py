"""A table of a spec: its grid of cells, in the order of its rows."""

import hashlib
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np

from crittables.dataset.rounding import Rounding
from crittables.dataset.schema import BAND, SCALED_VALUE, VALUE_TEXT, Column, K, Kind, column_of
from crittables.distributions import Law
from crittables.distributions.parameters import Parameter

Values = tuple[Any, ...]

_COUNTED_AT_ONCE = 1 << 20  # cells


def stored(value: object) -> Any:
    """A key's value as the files hold it."""
    return float(value) if isinstance(value, Fraction) else value


@dataclass(frozen=True)
class Table:
    """A cell is a law (the family's parameters) and a question about it (alpha, say)."""

    name: str
    title: str
    description: str
    kind: Kind
    family: type[Law] | None  # None for bands
    rounding: Rounding
    keys: Sequence[Parameter]
    axes: Mapping[str, Values]
    printed: Mapping[str, Values] | None = field(default_factory=dict)  # what the book keeps of each axis
    group: str = ""  # its heading in the site's list

    @cached_property
    def law_names(self) -> tuple[str, ...]:
        if self.family is None:
            return ("band", "n")
        return tuple(key.name for key in self.keys if key not in self.kind.parameter_kinds)

    @cached_property
    def question_names(self) -> tuple[str, ...]:
        return tuple(key.name for key in self.keys)[len(self.law_names) :]

    @cached_property
    def words(self) -> int:
        """How many of the first keys are words, such as the weight and side."""
        return next(i for i, key in enumerate(self.keys) if key.type != "string")

    @property
    def size_name(self) -> str:
        return "mean" if "mean" in self.axes else "n"

    @property
    def form(self) -> object:
        """Tables of one form may have cells in common."""
        return self.kind, self.family, self.keys

    @property
    def digits(self) -> int:
        return self.rounding.digits

    @property
    def scale(self) -> str:
        """What T is multiplied by, such as √n; empty if it is not."""
        return self.family.scale if self.family and self.rounding.is_scaled else ""

    @property
    def columns(self) -> list[Column]:
        results = (each for each in self.kind.results if each is not SCALED_VALUE or self.scale)
        return [*map(column_of, self.keys), *results, *[VALUE_TEXT] * bool(self.rounding.long_digits)]

    @property
    def primary_key(self) -> list[str]:
        return [key.name for key in self.keys] + (["i"] if self.kind is BAND else [])

    @property
    def rounding_in_words(self) -> str:
        sentences = f"{self.kind.rounding} {self.kind.scaling}" if self.scale else self.kind.rounding
        rounding = self.rounding
        sentences += f" value_text has {rounding.of_text}, rounded in the same way." * bool(
            rounding.long_digits
        )
        return sentences.format(
            critical=rounding.of_critical_values, entries=rounding.of_entries, scale=self.scale
        )

    @property
    def files(self) -> tuple[str, str]:
        return f"{self.name}.parquet", f"{self.name}.csv"

    @cached_property
    def grid_hash(self) -> str:
        """Of all that decides its rows, and so not of its name or its texts."""
        grid = self.kind.name, self.family and self.family.family, self.rounding, dict(self.axes)
        return hashlib.sha256(repr(grid).encode()).hexdigest()[:16]

    @cached_property
    def coupled_in_law(self) -> tuple[str, ...]:
        return self.family.coupled(self.axes) if self.family else ()

    @cached_property
    def coupled(self) -> tuple[str, ...]:
        return tuple(
            dict.fromkeys(self.coupled_in_law + ((K.name, self.size_name) if K in self.keys else ()))
        )

    def admits(self, values: Mapping[str, Any]) -> Any:
        """Whether the grid has this cell. The values may be numbers, arrays or column expressions."""
        admitted = self.family.admits(values) if self.family and self.coupled_in_law else True
        return admitted & (values[K.name] <= values[self.size_name]) if K in self.keys else admitted

    def laws(self) -> Iterator[Values]:
        laws = product(*(self.axes[name] for name in self.law_names))
        if self.family is None or not self.coupled_in_law:
            return laws
        admits, names = self.family.admits, self.law_names
        return (law for law in laws if admits(dict(zip(names, law, strict=True))))

    def questions(self, law: Values) -> Iterator[Values]:
        questions = product(*(self.axes[name] for name in self.question_names))
        if K not in self.keys:
            return questions
        size = law[self.law_names.index(self.size_name)]
        return (question for question in questions if question[-1] <= size)

    def threshold(self, values: Mapping[str, Any]) -> Fraction:
        """The c of a cell of probabilities."""
        return Fraction(values["c"] if "c" in values else Fraction(values["k"]) / values[self.size_name])

    @cached_property
    def cells(self) -> int:
        free = math.prod(len(axis) for name, axis in self.axes.items() if name not in self.coupled)
        if not self.coupled:
            return free
        *others, longest = sorted(self.coupled, key=lambda name: len(self.axes[name]))
        axes = {name: np.array(self.axes[name], dtype=float) for name in self.coupled}
        shape = [len(axes[name]) for name in others]
        lines, at_once, admitted = math.prod(shape), max(_COUNTED_AT_ONCE // len(axes[longest]), 1), 0
        for start in range(0, lines, at_once):
            places = np.unravel_index(np.arange(start, min(start + at_once, lines)), shape)
            block = {name: axes[name][place, None] for name, place in zip(others, places, strict=True)}
            admitted += int(np.count_nonzero(self.admits(block | {longest: axes[longest]})))
        return free * admitted
