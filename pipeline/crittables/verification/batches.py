"""What a worker does: proving a batch of cells again, rechecking it independently, or both."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, field
from itertools import groupby
from operator import itemgetter

from crittables.dataset.compute import Rows
from crittables.dataset.schema import BAND
from crittables.dataset.shards import cell_seconds
from crittables.dataset.table import Table, Values
from crittables.distributions import FAMILIES
from crittables.independent.enclosure import UndecidedError
from crittables.independent.tiers import in_a_hurry
from crittables.verification import certificate, second_opinion
from crittables.verification.cells import Layout, Row

_BATCH_SECONDS = 0.5


@dataclass(frozen=True)
class Batch:
    layout: Layout
    prove: bool
    recheck: bool
    rows: list[Row] = field(default_factory=list)
    passed: list[Row] = field(default_factory=list)  # these are only counted


@dataclass
class Findings:
    table: str
    proved: int = 0
    rechecked: int = 0
    undecided: int = 0
    sizes_rechecked: set[int] = field(default_factory=set)
    faults: list[str] = field(default_factory=list)


def batches_of(
    table: Table, rows: Iterable[Row], passed: Mapping[Values, Rows], prove: bool, recheck: bool
) -> Iterator[Batch]:
    """Consecutive rows, in batches of similar cost. One that equals a `passed` cell costs nothing."""
    layout = Layout.of(table)
    batch, seconds = Batch(layout, prove, recheck), 0.0
    for _, same_law in groupby(rows, itemgetter(*table.law_names)):
        rows_of_the_law = list(same_law)
        each = cell_seconds(table, rows_of_the_law[0]) if prove else 0.0
        each += second_opinion.seconds(layout, rows_of_the_law[0]) if recheck else 0.0
        for row in rows_of_the_law:
            if passed and _is_among(passed, table, row):
                batch.passed.append(row)
                continue
            batch.rows.append(row)
            seconds += each
            if seconds >= _BATCH_SECONDS:
                yield batch
                batch, seconds = Batch(layout, prove, recheck), 0.0
    if batch.rows or batch.passed:
        yield batch


def _is_among(cells: Mapping[Values, Rows], table: Table, row: Row) -> bool:
    """A whole band is never among them, and is quick to check."""
    values = [row.get(column.name) for column in table.columns]
    return cells.get(tuple(values[: len(table.keys)])) == [values[len(table.keys) :]]


def examine(batch: Batch) -> Findings:
    findings = Findings(batch.layout.table)
    if batch.prove:
        findings.proved += len(batch.passed)
        _prove(batch.layout, batch.rows, findings)
    if batch.recheck:
        findings.rechecked += len(batch.passed)
        findings.sizes_rechecked.update(int(row[batch.layout.size_name]) for row in batch.passed)
        with nullcontext() if batch.prove else in_a_hurry():  # only a sample comes without the proofs
            _recheck(batch.layout, batch.rows, findings)
    return findings


def _prove(layout: Layout, rows: list[Row], findings: Findings) -> None:
    for _, same_law in groupby(rows, itemgetter(*layout.law_names)):
        law = None
        for row in same_law:
            try:
                if layout.kind == BAND.name:
                    faults = list(certificate.band_faults(layout, row))
                else:
                    law = law or FAMILIES[layout.family].from_parameters(layout.parameters(row))
                    faults = list(certificate.row_faults(layout, law, row))
            except (ValueError, ArithmeticError) as error:
                faults = [f"cannot be proved: {error}"]
            findings.proved += 1
            findings.faults += [f"{layout.name(row)}: {fault}" for fault in faults]


def _recheck(layout: Layout, rows: list[Row], findings: Findings) -> None:
    for row in rows:
        try:
            faults = second_opinion.faults(layout, row)
        except UndecidedError:
            findings.undecided += 1
            continue
        except (ValueError, ArithmeticError) as error:
            faults = [f"it cannot be rechecked: {error}"]
        findings.rechecked += 1
        findings.sizes_rechecked.add(int(row[layout.size_name]))
        findings.faults += [f"{layout.name(row)}: by the independent recheck, {fault}" for fault in faults]
