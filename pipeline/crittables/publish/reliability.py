"""The verifier's result for a dataset: no dataset with a fault is published."""

import json
import shlex
from pathlib import Path

from crittables.dataset.package import MANIFEST, Dataset, checksum
from crittables.dataset.schema import BAND
from crittables.verification.checks import file_faults
from crittables.verification.verify import Verification, verify


def verified(dataset: Dataset, report: Path | None) -> Verification:
    command = f"crittables verify {shlex.quote(str(dataset.folder))}"
    if report is None:
        result = verify(dataset.folder)
        faults = result.faults
    else:
        remedy = f"make one with: {command} --report {shlex.quote(str(report))}"
        result = _read_report(report, remedy)
        if result.dataset != checksum(dataset.folder / MANIFEST):
            raise ValueError(f"{report} is the report on another dataset; {remedy}")
        changed = (fault for table in dataset.spec.tables for fault in file_faults(dataset, table))
        faults = [*result.faults, *changed]
    if faults:
        raise ValueError(
            f"{dataset.folder} is not published, since it has a fault ({faults[0]}); "
            f"to see all, run: {command}"
        )
    return result


def _read_report(report: Path, remedy: str) -> Verification:
    try:
        result = Verification(**json.loads(report.read_bytes()))
        counts = (result.rows, result.rechecked, result.seed, result.too_slow)
        listed = all(isinstance(names, list | tuple) for names in (result.faults, result.without_formulas))
        if listed and all(type(count) is int and count >= 0 for count in counts):
            return result
    except (OSError, ValueError, TypeError, RecursionError):
        pass
    raise ValueError(f"{report} cannot be read as a report of verify; {remedy}")


def what_was_checked(dataset: Dataset, result: Verification) -> tuple[list[str], list[str]]:
    """What the verifier checked, and what it did not, in sentences."""
    tables = dataset.spec.tables
    cells = sum(table.cells if table.kind is BAND else dataset.rows(table) for table in tables)
    checked = [
        "Each file's checksum and columns, and that each CSV file holds the rows of its Parquet file.",
        f"On all {result.rows:,} rows: that the grid is complete and sorted, a cell being absent only where "
        "it has no finite value; that each size, atom and fraction fits its value and level; that critical "
        "values are in order in α, a, b and t, and on one side against two; that probabilities lie in "
        "[0, 1], those of an event in order in c; and that no band's bounds cross.",
    ]
    unchecked = [
        "The rows n = ∞, the plots, the worked examples and the comparisons with the papers, which are "
        "computed when the edition is published and are no part of the dataset.",
    ]
    if result.rechecked:
        drawn = "every cell" if result.rechecked >= cells else f"a random sample with seed {result.seed}"
        checked.append(
            f"On {result.rechecked:,} of the {cells:,} cells ({drawn}): the result itself, to its last "
            "digit, from the papers' own formulas, which share no code with the recursion."
        )
    if result.rechecked < cells:
        slow = f" The sample passed over {result.too_slow:,} that it drew, as too slow for those formulas."
        unchecked.insert(
            0,
            f"The digits of {cells - result.rechecked:,} cells were not recomputed independently. They rest "
            f"on the proof made when they were computed.{slow * bool(result.too_slow)}",
        )
    if result.without_formulas:
        unchecked.append(
            "Any digits of these tables, or whether their absent cells are rightly absent, since the papers' "
            f"formulas do not cover their family: {', '.join(map(str, result.without_formulas))}."
        )
    if any(table.kind is BAND for table in tables):
        checked[-1] += " A whole band counts as one cell." * bool(result.rechecked)
        unchecked.append("That a band's area is the least possible. Only its coverage is proved.")
    return checked, unchecked
