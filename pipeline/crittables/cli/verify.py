"""The command `verify`."""

import json
import re
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from crittables.cli.support.datasets import CLASSIC, Folder, Jobs, counted, stopping_cleanly, worker_count
from crittables.cli.support.files import write_all
from crittables.cli.support.progress import showing_progress
from crittables.common import arguments


def verify(
    folder: Folder = CLASSIC,
    sample: Annotated[str | None, typer.Option(metavar="N", help="Cells to recheck. Default: 200.")] = None,
    every: Annotated[bool, typer.Option("--all", help="Recheck every cell, however long it takes.")] = False,
    seed: Annotated[str, typer.Option(metavar="N", help="The seed of the sample.")] = "0",
    jobs: Jobs = None,
    report: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the result as JSON.")] = None,
) -> None:
    """Check every row of a dataset, and a sample again by the papers' formulas. Exits with 1 on a fault."""
    from crittables.verification import verify as verifier

    if every and sample is not None:
        raise ValueError("give --sample or --all, not both")
    if report:
        _require_room_for_report(report)
    size = verifier.DEFAULT_SAMPLE if sample is None else arguments.integer("--sample", sample, 0, 10**9)
    options = None if every else size, arguments.integer("--seed", seed, 0, 2**63), worker_count(jobs)
    with stopping_cleanly("nothing was changed"), showing_progress() as show:
        result = verifier.verify(
            folder, *options, lambda done, total: show(f"{done:,} rechecked", done, total)
        )
    if report:
        write_all({report: (json.dumps(asdict(result), indent=1) + "\n").encode()})
    for fault in result.faults:
        print(fault)
    slow = f" ({result.too_slow:,} more were drawn but are too large for a sample)" if result.too_slow else ""
    print(
        f"{counted(len(result.faults), 'fault') if result.faults else 'No faults'}: "
        f"{counted(result.rows, 'row')} checked, "
        f"and {counted(result.rechecked, 'cell')} rechecked by the papers' formulas{slow}."
    )
    if result.without_formulas:
        print(f"There are no formulas to recheck these tables by: {', '.join(result.without_formulas)}.")
    if result.faults:
        raise typer.Exit(1)


def _require_room_for_report(path: Path) -> None:
    if path.is_dir() or not path.parent.is_dir():
        raise ValueError(f"--report must name a file in a folder that exists, not {path}")
    if path.is_file():
        with path.open("rb") as file:
            if not re.match(rb'\{\s*"dataset": "sha256:|$', file.read(64)):
                raise ValueError(f"--report would overwrite {path}, which is not a report of verify")
