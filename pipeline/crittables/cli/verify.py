"""The command `verify`."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from crittables.cli.support.datasets import CLASSIC, WORK, Folder, Jobs, counted, stopping_cleanly
from crittables.cli.support.files import cause_of
from crittables.cli.support.help import OUTPUT, flag, option
from crittables.common import arguments
from crittables.common.files import check_writable, write_all
from crittables.common.progress import showing_progress

if TYPE_CHECKING:
    from crittables.verification.report import Verification

EXAMPLES = """
crittables verify my-tables
crittables verify my-tables --all --report report.json
"""
_RECHECK = "The independent recheck"


def verify(
    folder: Folder = CLASSIC,
    sample: Annotated[str | None, option(_RECHECK, "N", "How many cells to recheck. Default: 200.")] = None,
    every: Annotated[bool, flag(_RECHECK, "--all", "Recheck every cell, however long it takes.")] = False,
    seed: Annotated[str, option(_RECHECK, "N", "The seed that chooses the cells. Default: 0.")] = "0",
    jobs: Jobs = None,
    fresh: Annotated[bool, flag(WORK, "--fresh", "Reuse nothing from the report.")] = False,
    report: Annotated[
        Path | None,
        option(OUTPUT, "FILE", "Write the result as JSON. A rerun reuses it for unchanged tables."),
    ] = None,
) -> None:
    """Prove every cell of a dataset again, and recheck a sample independently. Exits with 1 on a fault."""
    from crittables.common.workers import worker_count
    from crittables.verification import verify as verifier
    from crittables.verification.report import read_report

    if every and sample is not None:
        raise ValueError("give --sample or --all, not both")
    if report:
        _require_room_for_report(report)
    size = verifier.DEFAULT_SAMPLE if sample is None else arguments.integer("--sample", sample, 0, 10**9)
    options = None if every else size, arguments.integer("--seed", seed, 0, 2**63), worker_count(jobs)
    earlier = read_report(report) if report and report.is_file() and not fresh else None
    known = earlier.tables if earlier else {}
    with stopping_cleanly("nothing was changed"), showing_progress() as show:
        result = verifier.verify(folder, *options, show, known)
    if reused := sum(table is known.get(name) for name, table in result.tables.items()):
        print(f"Took the results on {counted(reused, 'unchanged table')} from {report}.", file=sys.stderr)
    try:
        if report:
            write_all({report: result.to_json()})
    except OSError as error:
        if not result.faults:
            raise
        print(f"error: {cause_of(error)}", file=sys.stderr)  # the faults decide the exit status
    print("\n".join([*result.faults, *_summary(result)]))
    if result.faults:
        raise typer.Exit(1)


def _summary(result: "Verification") -> Iterator[str]:
    slow = f" ({result.too_slow:,} more were drawn but are too large for a sample)" if result.too_slow else ""
    yield (
        f"{counted(len(result.faults), 'fault') if result.faults else 'No faults'}: "
        f"{counted(result.rows, 'row')} checked, {counted(result.proved or 0, 'cell')} proved again, "
        f"and {counted(result.rechecked, 'cell')} rechecked independently{slow}."
    )
    if result.undecided:
        yield f"The recheck could not decide {counted(result.undecided, 'more cell')}."
    if result.gaps():
        where = f" in: {'; '.join(result.gaps())}" if result.rechecked else ""
        yield f"No digit was rechecked independently{where}."
    if result.without_formulas:
        yield f"There are no formulas to recheck these tables by: {', '.join(result.without_formulas)}."


def _require_room_for_report(path: Path) -> None:
    check_writable("--report", path)
    if path.is_file():
        with path.open("rb") as file:
            if not re.match(rb'\{\s*"dataset": "sha256:|$', file.read(64)):
                raise ValueError(f"--report would overwrite {path}, which is not a report of verify")
