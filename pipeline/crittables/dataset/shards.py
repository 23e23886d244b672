"""Cutting a table into shards of similar cost, each named by its cells, rounding and numerical code."""

import hashlib
import random
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any

from crittables.dataset.rounding import Rounding
from crittables.dataset.schema import CRITICAL, POWER
from crittables.dataset.table import Table, Values
from crittables.dataset.version import code_version
from crittables.distributions import cost

_SHARD_SECONDS = 1.0
UNKNOWN_CODE = "0" * 16  # such shards serve only the build that made them


def text_of(values: Values) -> str:
    return ",".join(map(str, values))


@dataclass(frozen=True)
class Shard:
    """All that a worker needs: consecutive cells that share the table's leading words."""

    table: str
    kind: str
    family: str
    rounding: Rounding
    code: str | None
    law_names: tuple[str, ...]
    question_names: tuple[str, ...]
    work: list[tuple[Values, list[Values]]]  # each law with its questions
    seconds: float

    @property
    def cells(self) -> int:
        return sum(len(questions) for _, questions in self.work)

    @cached_property
    def cell_names(self) -> list[str]:
        names: list[str] = []
        last, texts = None, []
        for law, questions in self.work:
            if questions is not last:
                last, texts = questions, [text_of(question) for question in questions]
            prefix = text_of(law) + ";"
            names += [prefix + text for text in texts]
        return names

    def law_in_words(self, cell: int) -> str:
        """The parameters of one of its cells, counted from 0."""
        values = next(islice((law for law, questions in self.work for _ in questions), cell, None))
        return ", ".join(f"{name} = {value}" for name, value in zip(self.law_names, values, strict=True))

    @property
    def group(self) -> str:
        """Shards of one group may hold the same cells."""
        words = [value for value in self.work[0][0] if isinstance(value, str)]
        identity = (self.kind, self.family, self.rounding, self.law_names, self.question_names, words)
        return f"{self.code or UNKNOWN_CODE}/{hashlib.sha256(repr(identity).encode()).hexdigest()[:16]}"

    @property
    def span(self) -> tuple[tuple[float, ...], tuple[float, ...]]:
        """The leading numbers of the first and the last law."""
        first, last = (
            tuple(float(x) for x in self.work[i][0] if not isinstance(x, str))[:2] for i in (0, -1)
        )
        return first, last

    @cached_property
    def key(self) -> str:
        return hashlib.sha256("\n".join(self.cell_names).encode()).hexdigest()[:24]


def cell_seconds(table: Table, law: Mapping[str, Any]) -> float:
    """The expected CPU time of one cell. It never changes a value."""
    if table.family is None:
        from crittables.bands.kinds import band_seconds

        return band_seconds(law["n"], law["band"])
    rounding = table.rounding
    seconds = cost.cell_seconds(table.family.family, law, max(rounding.digits, rounding.of_entries.digits))
    return seconds * (1 if table.kind is CRITICAL else 4 if table.kind is POWER else 0.5)


def expected_seconds(table: Table) -> float:
    """Of CPU time, from a seeded sample of the cells."""
    draw = random.Random(0).choice
    sample = (
        {name: draw(axis) for name, axis in table.axes.items()} for _ in range(min(2000, 20 * table.cells))
    )
    costs = [cell_seconds(table, cell) for cell in sample if table.admits(cell)]
    return table.cells * (sum(costs) / len(costs) if costs else 1e-4)


def shards_of(table: Table) -> Iterator[Shard]:
    """In the order of the table's rows."""
    family = table.family.family if table.family else ""
    identity = table.name, table.kind.name, family, table.rounding, code_version()
    work: list[tuple[Values, list[Values]]] = []
    seconds = 0.0
    for law in table.laws():
        each = cell_seconds(table, dict(zip(table.law_names, law, strict=True)))
        remaining = table.questions(law)
        while questions := list(islice(remaining, max(int(_SHARD_SECONDS / each), 1))):
            if work and (seconds >= _SHARD_SECONDS or law[: table.words] != work[0][0][: table.words]):
                yield Shard(*identity, table.law_names, table.question_names, work, seconds)
                work, seconds = [], 0.0
            work.append((law, work[-1][1] if work and work[-1][1] == questions else questions))
            seconds += each * len(questions)
    if work:
        yield Shard(*identity, table.law_names, table.question_names, work, seconds)
