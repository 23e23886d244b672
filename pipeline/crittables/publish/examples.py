"""The worked examples of "Which statistic do I need?". The data are invented; every result is computed."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from crittables.common.formatting import format_exact
from crittables.dataset.package import Dataset
from crittables.dataset.schema import CRITICAL
from crittables.dataset.table import stored
from crittables.distributions import Distribution, Law, law_of
from crittables.inference.api.one_sample import kac_test, one_sample_test
from crittables.inference.api.two_samples import two_sample_test
from crittables.inference.result import FitResult
from crittables.publish.addresses import slug
from crittables.publish.cells import Cell, critical_cell
from crittables.publish.sheets import Records, Section, Sheet

ALPHA = Fraction(1, 20)
MEAN_LIFE = 200


def _hypothesis(hours: Any) -> float:
    return -math.expm1(-max(hours, 0) / MEAN_LIFE)


class Step(NamedTuple):
    """A line of the working. T is the largest of all the deviations."""

    rank: int
    place: str
    levels: Sequence[float]
    deviations: Sequence[float | None]


class Reading(NamedTuple):
    """An entry of the edition's tables."""

    sheet: Sheet
    size: Any
    cell: Cell

    @property
    def address(self) -> str:
        page = self.sheet.address(self.sheet.part_with(self.size, ALPHA))
        return f"{page}#{self.sheet.section.down}-{slug(self.size)}"


@dataclass(frozen=True)
class Example:
    name: str
    title: str
    question: str
    answer: str
    story: str
    samples: Mapping[str, Sequence[int]]  # by column name
    options: Mapping[str, Any] = field(default_factory=dict)

    @property
    def address(self) -> str:
        return f"guide/{self.name}.html"

    @cached_property
    def result(self) -> FitResult:
        first, *second = self.samples.values()
        if second:
            return two_sample_test(first, second[0], **self.options)
        if "mean" in self.options:
            return kac_test(first, _hypothesis, **self.options)
        return one_sample_test(first, _hypothesis, **self.options)

    @property
    def law(self) -> Law:
        assert isinstance(self.result.distribution, Distribution)
        return law_of(self.result.distribution)

    @property
    def test_command(self) -> str:
        columns = "".join(f" --column {name}" for name in self.samples)
        hypothesis = f" --dist expon --param scale={MEAN_LIFE}" if len(self.samples) == 1 else ""
        return f"crittables test {self.name}.csv{columns}{_flags(self.options)}{hypothesis}"

    @property
    def value_command(self) -> str:
        defaults = {key.name: key.default for key in self.law.parameter_kinds}
        given = {name: value for name, value in self.law.parameters.items() if value != defaults[name]}
        return f"crittables value {self.law.family}{_flags(given | {'alpha': ALPHA})}"

    def lookup_choice(self, section: Section) -> dict[str, str]:
        values = (self._by_count() if section.by_count else self.law.parameters) | {"alpha": ALPHA}
        return {"table": section.table.name} | {name: format_exact(value) for name, value in values.items()}

    def _by_count(self) -> dict[str, Any]:
        """The parameters with r in place of b."""
        values = dict(self.law.parameters)
        end = values.pop("b", 1)
        return values | {"r": math.floor(values["n"] * end)}

    @property
    def working(self) -> tuple[list[str], list[Step]]:
        """The headings of the columns, and the lines."""
        if len(self.samples) == 2:
            return ["i", "hours", "Fm(x)", "Gn(x)", "|Fm − Gn|"], list(self._pooled_steps())
        values = self.law.parameters
        size = "λ" if "mean" in values else "n"
        sides = [f"i/{size} − F", f"F − (i − 1)/{size}"]
        headings = ["(i/n − F) / F"] if values.get("weight") == "F" else sides
        return ["i", "hours", "F", *headings], [
            step._replace(deviations=step.deviations[: len(headings)]) for step in self._steps()
        ]

    def _pooled_steps(self) -> Iterator[Step]:
        first, second = self.samples.values()
        for i, x in enumerate(sorted({*first, *second}), 1):
            levels = [bisect_right(sample, x) / len(sample) for sample in (first, second)]
            yield Step(i, str(x), levels, [abs(levels[0] - levels[1])])

    def _steps(self) -> Iterator[Step]:
        (sample,), values = self.samples.values(), self.law.parameters
        size, a, b = float(values.get("n") or values["mean"]), float(values["a"]), float(values["b"])
        levels, weighted = [_hypothesis(x) for x in sample], values.get("weight") == "F"

        def above(count: int, level: float) -> float:
            return (count / size - level) / (level if weighted else 1)

        if a:
            count = bisect_right(levels, a)
            yield Step(count, "range starts", [a], [above(count, a), None])
        for i, (x, level) in enumerate(zip(sample, levels, strict=True), 1):
            if level >= a:
                yield Step(i, str(x), [level], [above(i, level), level - (i - 1) / size])
        if "stopped_at" in self.options or "mean" in values:
            yield Step(len(sample) + 1, "range ends", [b], [None, b - len(sample) / size])

    def readings(self, dataset: Dataset, sections: Sequence[Section]) -> list[Reading]:
        """The entry for this test; or, if b is off the grid, the entries for the b below and above."""
        values = self.law.parameters
        best: list[Reading] = []
        for section in sections:
            table = section.table
            if table.kind is not CRITICAL or table.family is not type(self.law) or table.scale:
                continue
            if section.by_count:
                if reading := _reading(dataset, section, self._by_count()):
                    return [reading]
                continue
            ends = table.axes.get("b", ())
            place = bisect_right(ends, values.get("b", 0))
            exact = not ends or values["b"] in ends
            wanted = [values] if exact else [values | {"b": b} for b in ends[max(place - 1, 0) : place + 1]]
            found = [reading for each in wanted if (reading := _reading(dataset, section, each))]
            if found and exact:
                return found
            if len(found) == 2 and not best:
                best = found
        return best


def _reading(dataset: Dataset, section: Section, values: Mapping[str, Any]) -> Reading | None:
    sheet = section.sheets.get(tuple(values.get(key.name, key.default) for key in section.fixed))
    size = values[section.down]
    record = Records(dataset, section).of(sheet).get((stored(size), stored(ALPHA))) if sheet else None
    return Reading(sheet, size, critical_cell(record, section.table.rounding)) if sheet and record else None


def _flags(values: Mapping[str, Any]) -> str:
    return "".join(f" --{name.replace('_', '-')} {format_exact(value)}" for name, value in values.items())


_LIVES = f"lives are exponential with a mean of {MEAN_LIFE} hours"
EXAMPLES = (
    Example(
        "complete",
        "A complete sample",
        "You saw every observation.",
        "Kolmogorov–Smirnov on the whole range",
        f"Ten units ran until all had failed. The hypothesis is that {_LIVES}.",
        {"hours": (21, 58, 74, 112, 139, 170, 216, 248, 331, 467)},
    ),
    Example(
        "stopped-at-a-time",
        "Stopped at a time",
        "The test ended at a time t fixed in advance (Type I censoring).",
        "Kolmogorov–Smirnov on a range of F, up to b\u00a0=\u00a0F(t)",
        f"Twenty units went on test, which was to stop at 150 hours. The hypothesis is that {_LIVES}.",
        {"hours": (6, 11, 19, 24, 33, 38, 47, 52, 60, 66, 75, 83, 91, 104, 118, 137)},
        {"n": 20, "stopped_at": 150},
    ),
    Example(
        "stopped-at-a-count",
        "Stopped at a failure count",
        "The test ended at the r-th failure (Type II censoring).",
        "Kolmogorov–Smirnov on a range of ranks, up to b\u00a0=\u00a0r/n",
        f"Twenty units went on test, which was to stop at the seventh failure. "
        f"The hypothesis is that {_LIVES}.",
        {"hours": (17, 42, 55, 79, 96, 121, 148)},
        {"n": 20},
    ),
    Example(
        "random-count",
        "A random count",
        "The number of observations is Poisson, with a known mean.",
        "Kac's statistic",
        "Units come back for repair at random, ten in a year on average; these are one year's lives. The "
        f"hypothesis is that their number is Poisson with that mean, and that {_LIVES}.",
        {"hours": (14, 37, 66, 90, 128, 163, 205, 259, 310, 388, 452, 620)},
        {"mean": 10},
    ),
    Example(
        "two-samples",
        "Two samples",
        "You ask whether two samples come from one distribution.",
        "Smirnov's statistic",
        "Ten units of an old design and ten of a new one ran until they failed. The hypothesis is that "
        "both have the same distribution of lives.",
        {
            "old": (34, 61, 78, 95, 110, 132, 151, 177, 204, 290),
            "new": (102, 165, 212, 238, 266, 305, 349, 396, 470, 581),
        },
    ),
    Example(
        "tails",
        "Tails that matter",
        "A small excess of early failures matters more than a large one later.",
        "Rényi's statistic with weight F, or 1 − F for the upper tail",
        f"Ten units ran until all had failed. The hypothesis is that {_LIVES}, and the fear is too many "
        "early failures. The range starts at a = 0.2, chosen in advance, since near F = 0 the weight would "
        "let a single observation decide.",
        {"hours": (9, 18, 26, 35, 47, 52, 140, 228, 305, 512)},
        {"weight": "F", "side": "greater", "a": Fraction(1, 5)},
    ),
)
