"""The verifier's result for a dataset: no dataset with a fault is published."""

import shlex
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from crittables.dataset.package import MANIFEST, Dataset, checksum
from crittables.dataset.schema import BAND
from crittables.independent.statistics import FAMILIES
from crittables.independent.tiers import LARGEST_WITHOUT_FLOATS
from crittables.verification.checks import file_faults
from crittables.verification.report import Verification, read_report
from crittables.verification.verify import DEFAULT_SAMPLE, Progress, verify


def verified(dataset: Dataset, report: Path | None, show: Progress, jobs: int = 1) -> Verification:
    command = f"crittables verify {shlex.quote(str(dataset.folder))}"

    def refuse(faults: Iterable[str]) -> None:
        for fault in faults:
            raise ValueError(
                f"{dataset.folder} is not published, since it has a fault ({fault}); to see all, "
                f"run: {command}"
            )

    def verify_now(sample: int) -> Verification:
        def progress(text: str, done: float, total: float) -> None:
            show(f"verifying: {text}", done, total)

        result = verify(dataset.folder, sample, jobs=jobs, progress=progress, trusts_shipped=True)
        refuse(result.faults)
        return result

    refuse(fault for table in dataset.spec.tables for fault in file_faults(dataset, table))
    if report is None:
        return verify_now(DEFAULT_SAMPLE)
    result = _report_on(dataset, report, f"make one with: {command} --report {shlex.quote(str(report))}")
    refuse(result.faults)
    if result.proved is None:  # release 1 proved no cell again
        return replace(result, proved=verify_now(0).proved, sample=result.rechecked)
    return result


def _report_on(dataset: Dataset, report: Path, remedy: str) -> Verification:
    result = read_report(report)
    if result is None:
        raise ValueError(f"{report} cannot be read as a report of verify; {remedy}")
    if result.dataset != checksum(dataset.folder / MANIFEST):
        raise ValueError(f"{report} is the report on another dataset; {remedy}")
    return result


def what_was_checked(
    dataset: Dataset, result: Verification, is_ours: bool = False
) -> tuple[list[str], list[str]]:
    """What the verifier checked, and what it did not, in sentences."""
    tables, cells = dataset.spec.tables, result.proved or 0
    has_bands = any(table.kind is BAND for table in tables)
    checked = [
        "Each file's checksum and columns, and that each CSV file holds the rows of its Parquet file.",
        f"On all {result.rows:,} rows: that the grid is complete and sorted, a cell being absent only where "
        "it has no finite value; that critical values are in order in α, in nested ranges, and on one side "
        "against two where that must hold; that the probabilities of an event are in order in c; and that "
        "each band is symmetric and its bounds do not cross.",
        f"On all {cells:,} cells: the proof, made again from the published digits. For a critical value c it "
        "is that P(T > c) ≤ α, and that the decimal before c fails this. Each size, atom, fraction, "
        "probability, power and coverage was computed again."
        + (" A whole confidence band counts as one cell." if has_bands else ""),
    ]
    if result.rechecked:
        checked += _independent_checks(dataset, result, cells)
    if not is_ours:
        checked.append(
            "A cell that follows from the classic edition of crittables may instead have been compared with "
            "that edition, every cell of which passed these checks before its release."
        )
    unchecked = _not_rechecked(result, cells)
    unchecked.append("The rows n = ∞, the plots and all other figures that are no part of the dataset.")
    if has_bands:
        unchecked.append("That a band's area is the least possible. Only its coverage is proved.")
    return checked, unchecked


def _independent_checks(dataset: Dataset, result: Verification, cells: int) -> list[str]:
    if result.rechecked >= cells:
        which = f"On every cell, all {cells:,} of them"
    else:
        drawn = "all that could be" if result.sample is None else f"a random sample with seed {result.seed}"
        which = f"On {result.rechecked:,} of the {cells:,} cells ({drawn})"
    tables = dataset.spec.tables
    has_large = result.tables and any(
        table.axes[table.size_name][-1] > LARGEST_WITHOUT_FLOATS for table in tables
    )
    noe = f", or for single samples above {LARGEST_WITHOUT_FLOATS} by Noé's recursion" if has_large else ""
    sentences = [
        f"{which}: the result itself, to its last digit, recomputed independently from a second definition "
        f"of the statistic, by the papers' own formulas{noe}. This shares no code with the program that "
        "made the tables."
    ]
    definitions = (FAMILIES.get(table.family.family) for table in tables if table.family)
    return sentences + list(dict.fromkeys(each.caveat for each in definitions if each and each.caveat))


def _not_rechecked(result: Verification, cells: int) -> list[str]:
    sentences = []
    if result.rechecked < cells:
        slow = f" The sample passed over {result.too_slow:,} that it drew, as too slow for those formulas."
        undecided = f" The recheck tried {result.undecided:,} of them, and could not decide."
        sentences.append(
            f"The digits of {cells - result.rechecked:,} cells were not recomputed independently. They rest "
            f"on the proof alone.{slow if result.too_slow else ''}{undecided if result.undecided else ''}"
        )
    if result.rechecked and result.gaps():
        sentences.append(f"No digit was recomputed independently in: {'; '.join(result.gaps())}.")
    if result.without_formulas:
        sentences.append(
            "No digit of these tables was recomputed independently, since the recheck's formulas do not "
            f"cover their family: {', '.join(result.without_formulas)}."
        )
    return sentences
