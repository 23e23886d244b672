"""Verifying a dataset: the form of every row, the proof of every cell, and an independent recheck."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from crittables.common import workers
from crittables.common.progress import announce
from crittables.dataset.compute import Rows
from crittables.dataset.package import MANIFEST, Dataset, checksum, open_dataset
from crittables.dataset.shards import expected_seconds
from crittables.dataset.table import Table, Values
from crittables.verification import reuse, second_opinion
from crittables.verification import sample as sampling
from crittables.verification.batches import Batch, Findings, batches_of, examine
from crittables.verification.cells import Layout, is_in_the_spec, read_cells
from crittables.verification.report import TableResult, Verification
from crittables.verification.survey import Survey, survey

__all__ = ["DEFAULT_SAMPLE", "Verification", "verify"]

DEFAULT_SAMPLE = 200
_WORTH_WORKERS = 2.0  # seconds of work; less is done before they would have started
_RECHECK_TO_BUILD = 3  # roughly, in cost

Progress = Callable[[str, float, float], None]  # what is being done, the work done, and the total


@dataclass
class _Plan:
    """The work on one table's digits."""

    table: Table
    cells: Counter[int]  # in each decade of n
    share: int | None  # of the sample; None for every cell
    seed: int
    passed: Table | None = None  # a part of the table in which every cell has passed before
    shipped: Mapping[Values, Rows] = field(default_factory=dict)  # such rows have passed, too
    draw: sampling.Draw = field(default_factory=lambda: sampling.Draw([], 0, 0.0))

    @property
    def request(self) -> str:
        if self.share is None:
            return "every cell"
        return f"{self.share} drawn with seed {self.seed}" if self.share else "no cell"

    @property
    def seconds(self) -> float:
        builds = _RECHECK_TO_BUILD if self.share is None else 1
        share = 1 - len(self.shipped) / self.table.cells
        return share * (builds * expected_seconds(self.table) + self.draw.seconds)

    def result(self, dataset: Dataset, findings: list[Findings]) -> TableResult:
        rechecked = {len(str(size)) - 1 for each in findings for size in each.sizes_rechecked}
        result = TableResult(
            reuse.files_hash(dataset, self.table),
            self.request,
            cells=sum(each.proved for each in findings),
            rechecked=sum(each.rechecked for each in findings),
            too_slow=self.draw.too_slow,
            undecided=sum(each.undecided for each in findings),
            faults=sum(len(each.faults) for each in findings),
            not_rechecked=[self._decade_name(decade) for decade in sorted(self.cells.keys() - rechecked)],
        )
        return reuse.with_its_grid(result, dataset, self.table)

    def _decade_name(self, decade: int) -> str:
        below = f"{self.table.size_name} < {10 ** (decade + 1):,}"
        return f"{10**decade:,} ≤ {below}" if decade else below


def verify(
    folder: Path,
    sample: int | None = DEFAULT_SAMPLE,
    seed: int = 0,
    jobs: int = 1,
    progress: Progress = lambda *_: None,
    earlier: Mapping[str, TableResult] | None = None,
    trusts_shipped: bool = False,
) -> Verification:
    """`sample` cells are rechecked independently, or all of them if it is None.

    A cell's digits are not checked again if `earlier` has the very result that is asked for, or if it
    `trusts_shipped` cells and the row follows from one.
    """
    dataset, surveys = open_dataset(folder), {}
    for table in dataset.spec.tables:
        progress(f"reading {table.name}", 0, 1)
        surveys[table.name] = survey(dataset, table)
    uncovered = [table.name for table in dataset.spec.tables if not second_opinion.covers(Layout.of(table))]
    plans, earlier = _plans(dataset, surveys, uncovered, sample, seed), earlier or {}
    # A stronger result would not do, since the report must not depend on what was reused.
    usable = {
        name: each for name, each in earlier.items() if name in plans and each.request == plans[name].request
    }
    pending = {
        name: plan for name, plan in plans.items() if not reuse.stands(usable.get(name), dataset, plan.table)
    }
    for name in pending.keys() & usable.keys():
        pending[name].passed = reuse.part_that_passed(usable[name], dataset, pending[name].table)
    for plan in pending.values() if trusts_shipped else ():
        plan.shipped = reuse.verified_shipped_cells(plan.table)
    findings = _examine(dataset, list(pending.values()), jobs, progress)
    tables = {
        name: plan.result(dataset, findings[name]) if name in pending else earlier[name]
        for name, plan in plans.items()
    }
    faults = [fault for each in surveys.values() for fault in each.faults]
    faults += [fault for name in pending for each in findings[name] for fault in each.faults]
    return Verification(
        dataset=checksum(folder / MANIFEST),
        rows=sum(each.rows for each in surveys.values()),
        rechecked=sum(each.rechecked for each in tables.values()),
        seed=seed,
        too_slow=sum(each.too_slow for each in tables.values()),
        faults=faults,
        without_formulas=uncovered,
        proved=sum(each.cells for each in tables.values()),
        sample=sample,
        undecided=sum(each.undecided for each in tables.values()),
        tables=tables,
    )


def _plans(
    dataset: Dataset, surveys: Mapping[str, Survey], uncovered: list[str], sample: int | None, seed: int
) -> dict[str, _Plan]:
    """One for each table that can be read."""
    cells = {name: each.cells for name, each in surveys.items() if each.is_readable}
    covered = {name: decades for name, decades in cells.items() if name not in uncovered}
    shares: Mapping[str, int | None] = (
        dict.fromkeys(covered) if sample is None else sampling.shares(covered, sample)
    )
    return {
        table.name: _Plan(table, cells[table.name], shares.get(table.name, 0), seed)
        for table in dataset.spec.tables
        if table.name in cells
    }


def _batches(dataset: Dataset, plans: list[_Plan]) -> Iterator[Batch]:
    for plan in plans:  # first, since a sample holds the longest tasks
        yield from batches_of(plan.table, plan.draw.rows, plan.shipped, prove=False, recheck=True)
    for plan in plans:
        is_new = True if plan.passed is None else ~is_in_the_spec(plan.passed)
        chunks = (cells.filter(is_new) for cells in read_cells(dataset, plan.table))
        rows = (row for cells in chunks for row in cells.iter_rows(named=True))
        yield from batches_of(plan.table, rows, plan.shipped, prove=True, recheck=plan.share is None)


def _examine(
    dataset: Dataset, plans: list[_Plan], jobs: int, progress: Progress
) -> dict[str, list[Findings]]:
    """The findings on each table, in the order of its batches."""
    for plan in plans:
        if plan.share:
            plan.draw = sampling.draw(dataset, plan.table, plan.share, plan.seed)
    findings = {plan.table.name: reuse.findings_on(plan.passed, dataset, plan.table) for plan in plans}
    total = sum(plan.cells.total() + len(plan.draw.rows) for plan in plans)
    total -= sum(each.proved for earlier in findings.values() for each in earlier)
    seconds = sum(plan.seconds for plan in plans)
    jobs = jobs if seconds > _WORTH_WORKERS else 1
    announce("verifying the cells", seconds / jobs)
    numbered, done, spent = {}, 0, 0.0
    costs = {
        plan.table.name: plan.seconds / max(plan.cells.total() + len(plan.draw.rows), 1) for plan in plans
    }
    for number, found in workers.run(examine, enumerate(_batches(dataset, plans)), jobs):
        numbered[number] = found
        checks = found.proved or found.rechecked + found.undecided
        done, spent = done + checks, spent + checks * costs[found.table]
        progress(f"{done:,} of {total:,} checks", spent, seconds)
    for number in sorted(numbered):
        findings[numbered[number].table].append(numbered[number])
    return findings
