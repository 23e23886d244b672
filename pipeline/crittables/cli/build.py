"""The command `build`."""

import time
from pathlib import Path
from typing import Annotated

import typer

from crittables.cli.support.datasets import WORK, Jobs, counted, stopping_cleanly
from crittables.cli.support.help import OUTPUT, flag, option
from crittables.common.progress import duration

EXAMPLES = """
crittables build examples/life-test.toml --out my-tables
crittables build classic --dry-run
"""


def build(
    spec: Annotated[
        str, typer.Argument(metavar="SPEC", help="A TOML file, classic or atlas.", show_default=False)
    ],
    out: Annotated[
        Path | None, option(OUTPUT, "DIR", "Where to write. Default: tables/ and the spec's name.")
    ] = None,
    dry_run: Annotated[
        bool, flag(OUTPUT, "--dry-run", "Only print the cell count and expected time.")
    ] = False,
    jobs: Jobs = None,
    scheduler: Annotated[str | None, option(WORK, "ADDRESS", "Compute on this Dask cluster.")] = None,
    fresh: Annotated[bool, flag(WORK, "--fresh", "Reuse nothing, and compute every cell.")] = False,
) -> None:
    """Compute a spec's tables as Parquet and CSV. A rerun computes only what is missing."""
    from crittables.common.workers import worker_count
    from crittables.dataset.shards import expected_seconds
    from crittables.dataset.spec import load_spec

    if scheduler is not None and (jobs is not None or not scheduler.strip()):
        raise ValueError("--scheduler takes an address, and no --jobs: it uses all of the cluster's workers")
    workers, plan = worker_count(jobs), load_spec(spec)
    folder = out or Path("tables", Path(spec).stem)
    if dry_run:
        seconds = [expected_seconds(table) for table in plan.tables]
        for table, each in zip(plan.tables, seconds, strict=True):
            print(f"{table.name:<32}{table.cells:>14,} cells  {duration(each):>10}")
        print(
            f"{plan.cells:,} cells; expect about {duration(sum(seconds))} of CPU time, "
            f"or {duration(sum(seconds) / workers)} with --jobs {workers}"
        )
        return

    started = time.monotonic()
    with stopping_cleanly(
        "the dataset is as it was, and the same command resumes", folder / "datapackage.json"
    ):
        from crittables.dataset.build import build_with_progress

        built = build_with_progress(plan, folder, workers, scheduler, fresh)
    print(
        f"Wrote {counted(built.rows, 'row')} to {folder} in {duration(time.monotonic() - started)}: "
        f"{counted(built.computed, 'cell')} computed, {plan.cells - built.computed:,} reused."
    )
    if built.without_value:
        print(f"No row for {counted(built.without_value, 'cell')} whose critical value is not finite.")
    if built.removed:
        print(f"Removed, since the spec no longer has them: {', '.join(built.removed)}.")
