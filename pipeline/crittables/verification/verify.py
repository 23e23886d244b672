"""Verifying a dataset: every row for its form and order, and a sample again by the papers' formulas."""

import random
from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Context
from fractions import Fraction
from itertools import accumulate, product
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl

from crittables.dataset import workers
from crittables.dataset.package import MANIFEST, checksum, open_dataset
from crittables.dataset.reader import UnreadableError, read_table
from crittables.dataset.schema import BAND, POWER, PROBABILITY
from crittables.dataset.table import Table
from crittables.verification import checks
from crittables.verification.independent import recheck

DEFAULT_SAMPLE = 200
_SLOWEST_SAMPLED = 2.0  # seconds; the papers' formulas are too slow for a sample to hold larger cells


@dataclass(frozen=True)
class Verification:
    dataset: str  # the checksum of its datapackage.json
    rows: int
    rechecked: int
    seed: int
    too_slow: int  # cells that the sample drew and passed over
    faults: list[str]
    without_formulas: Sequence[str] = ()  # tables of a family that the papers' formulas do not cover


class _Claim(NamedTuple):
    name: str
    kind: str
    family: str
    digits: int
    parameters: Mapping[str, Any]
    cell: Mapping[str, Any]  # exact keys, and results as the files hold them


def verify(
    folder: Path,
    sample: int | None = DEFAULT_SAMPLE,
    seed: int = 0,
    jobs: int = 1,
    progress: Callable[[int, int], None] = lambda *_: None,
) -> Verification:
    """`sample` cells are rechecked, or all of them if it is None. `progress` gets (done, total)."""
    dataset, frames = open_dataset(folder), []
    faults: list[str] = []
    for table in dataset.spec.tables:
        faults += checks.file_faults(dataset, table)
        try:
            frame = read_table(dataset, table)
        except UnreadableError as error:
            faults.append(str(error))
            continue
        faults += checks.row_faults(dataset, table, frame)
        frames.append((table, frame))
    for one, other in product(frames, frames):
        faults += checks.side_faults(*one, *other)

    uncovered = [t.name for t, _ in frames if t.family and t.family.family not in recheck.FAMILIES]
    draw = _Draw([pair for pair in frames if pair[0].name not in uncovered], sample, seed)
    found: dict[int, list[str]] = {}
    for done, (number, more) in enumerate(
        workers.run(_faults, enumerate(draw), jobs if draw.total > 50 else 1), 1
    ):
        if more:
            found[number] = more
        progress(done, draw.total)
    faults += [fault for number in sorted(found) for fault in found[number]]
    rows = sum(frame.height for _, frame in frames)
    return Verification(checksum(folder / MANIFEST), rows, draw.drawn, seed, draw.too_slow, faults, uncovered)


class _Draw:
    """The cells to recheck: one of each table first, so that none is missed, and the rest at random."""

    def __init__(self, frames: list[tuple[Table, pl.DataFrame]], sample: int | None, seed: int) -> None:
        self._tables = [(table, _cells(table, frame), checks.exact_values(table)) for table, frame in frames]
        self._starts = [0, *accumulate(cells.height for _, cells, _ in self._tables)]
        self._sample, self._random = sample, random.Random(seed)
        self.total = self._starts[-1] if sample is None else min(sample, self._starts[-1])
        self.drawn = self.too_slow = 0

    def _positions(self) -> Iterator[int]:
        if self._sample is None:
            yield from range(self.total)
            return
        spans = [span for span in zip(self._starts, self._starts[1:], strict=False) if span[0] < span[1]]
        firsts = [self._random.randrange(*span) for span in spans]
        rest = self._random.sample(range(self._starts[-1]), min(20 * self.total, self._starts[-1]))
        yield from dict.fromkeys(firsts + rest)

    def __iter__(self) -> Iterator[_Claim]:
        for position in self._positions():
            if self.drawn == self.total:
                return
            which = bisect_right(self._starts, position) - 1
            table, cells, exact = self._tables[which]
            row = cells.row(position - self._starts[which], named=True)
            if any(row[key] not in values for key, values in exact.items()):
                continue  # already named as a fault
            cell = row | {key: values[row[key]] for key, values in exact.items()}
            cell |= {"c": table.threshold(cell)} if table.kind is PROBABILITY else {}
            family = table.family.family if table.family else ""
            parameters = {name: cell[name] for name in table.law_names}
            threshold = float(cell.get("c") or cell.get("critical_value") or 0)
            if self._sample is not None and recheck.seconds(family, parameters, threshold) > _SLOWEST_SAMPLED:
                self.too_slow += 1
                continue
            self.drawn += 1
            yield _Claim(
                checks.cell_name(table, row), table.kind.name, family, table.digits, parameters, cell
            )


def _cells(table: Table, frame: pl.DataFrame) -> pl.DataFrame:
    if table.kind is not BAND:
        return frame
    return frame.drop("i").group_by(key.name for key in table.keys).all().sort(key.name for key in table.keys)


def _faults(claim: _Claim) -> list[str]:
    try:
        return [f"{claim.name}: {fault}" for fault in _recheck(claim)]
    except (ValueError, ZeroDivisionError) as error:
        return [f"{claim.name}: cannot be rechecked: {error}"]


def _printed(value: float | None) -> Fraction:
    return Fraction(repr(value))


def _recheck(claim: _Claim) -> Iterator[str]:
    cell, digits, law = claim.cell, claim.digits, (claim.family, claim.parameters)
    if claim.kind == BAND.name:
        lower, upper = (list(map(_printed, cell[end])) for end in ("lower", "upper"))
        coverage, area = recheck.coverage(lower, upper), Fraction(1 + sum(upper) - sum(lower), len(lower) + 1)
        if coverage < cell["level"]:
            yield f"the coverage is {float(coverage)}, below the level"
        for name, truth in (("coverage", coverage), ("area", area)):
            if set(map(_printed, cell[name])) != {
                Fraction(Context(digits).divide(*truth.as_integer_ratio()))
            }:
                yield f"{name} is not {float(truth)} rounded"
    elif claim.kind == PROBABILITY.name:
        yield from recheck.probability_faults(
            *law, cell["c"], cell["event"], _printed(cell["probability"]), digits
        )
    else:
        value, exact = (
            _printed(cell["critical_value"]),
            None if cell["exact"] is None else Fraction(cell["exact"]),
        )
        yield from recheck.critical_value_faults(
            *law, cell["alpha"], value, digits, cell["size"], cell["atom"], exact
        )
        if claim.kind == POWER.name:
            alternative = cell["lehmann_k"], cell["lehmann_form"]
            threshold = value if exact is None else exact
            yield from recheck.power_faults(*law, threshold, *alternative, _printed(cell["power"]), digits)
