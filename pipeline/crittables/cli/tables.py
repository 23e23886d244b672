"""The commands on datasets: `build`, `verify` and `publish`."""

import json
import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from crittables import _arguments
from crittables.cli.files import write_all

Folder = Annotated[Path, typer.Argument(metavar="DIR", help="A dataset that build wrote.")]
Jobs = Annotated[str | None, typer.Option(metavar="N", help="Worker processes. Default: one for each core.")]

_CLASSIC = Path("tables/classic")


class CutShortError(Exception):
    """The input was good, but the work stopped."""


def _jobs(given: str | None) -> int:
    import joblib

    return int(joblib.cpu_count()) if given is None else _arguments.integer("--jobs", given, 1, 1024)


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def _require_room_for_report(path: Path) -> None:
    if path.is_dir() or not path.parent.is_dir():
        raise ValueError(f"--report must name a file in a folder that exists, not {path}")
    if path.is_file():
        with path.open("rb") as file:
            if not re.match(rb'\{\s*"dataset": "sha256:|$', file.read(64)):
                raise ValueError(f"--report would overwrite {path}, which is not a report of verify")


def _duration(seconds: float) -> str:
    for unit, length in (("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:.1f} {unit}"
    return f"{seconds:.0f} s" if seconds >= 10 else f"{seconds:.1f} s"


@contextmanager
def _progress() -> Iterator[Callable[[str, float, float], None]]:
    """Yields show(text, done, total): a bar on a terminal, and elsewhere a line every few seconds."""
    from rich import progress
    from rich.console import Console

    columns = "{task.description}", progress.BarColumn(), progress.TaskProgressColumn(), "{task.fields[left]}"
    started = logged = time.monotonic()
    head_start = 0.0  # the first work done, whose time includes starting up and is left out of the rate
    with progress.Progress(
        *columns, console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()
    ) as bar:
        task = bar.add_task("starting", total=None, left="")

        def show(text: str, done: float, total: float) -> None:
            nonlocal logged, started, head_start
            now, total = time.monotonic(), max(total, done, 1e-9)
            if not head_start:
                started, head_start = now, done
            rate = (done - head_start) / (now - started) if now - started > 1 else 0
            left = f"about {_duration((total - done) / rate)} left" if rate > 0 else ""
            bar.update(task, description=text, completed=done, total=total, left=left)
            if bar.disable and now - logged > 5:
                logged = now
                print(f"{text}, {done / total:.0%}, {left}".rstrip(", "), file=sys.stderr)

        yield show


@contextmanager
def _stopping_cleanly(comfort: str) -> Iterator[None]:
    from crittables.dataset.workers import WorkerError

    try:
        yield
    except KeyboardInterrupt:
        print(f"interrupted; {comfort}", file=sys.stderr)
        raise typer.Exit(130) from None
    except WorkerError as error:
        raise CutShortError(f"{error}; {comfort}") from None
    except OSError as error:
        cause = f"{error.filename}: {error.strerror}" if error.filename else error.strerror or error
        raise OSError(f"a file could not be read or written ({cause}); {comfort}") from None


def build(
    spec: Annotated[
        str, typer.Argument(metavar="SPEC", help="A TOML file, classic or atlas.", show_default=False)
    ],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to write. Default: tables/ and the spec's name.")
    ] = None,
    jobs: Jobs = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Compute on this Dask cluster.")
    ] = None,
    fresh: Annotated[
        bool, typer.Option("--fresh", help="Discard stored shards and compute every cell.")
    ] = False,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Print the cell count and expected time.")
    ] = False,
) -> None:
    """Compute a spec's tables as Parquet and CSV. A rerun computes only what is missing."""
    from crittables.dataset.shards import expected_seconds
    from crittables.dataset.spec import load_spec

    if scheduler is not None and (jobs is not None or not scheduler.strip()):
        raise ValueError("--scheduler takes an address, and no --jobs: it uses all of the cluster's workers")
    workers, plan = _jobs(jobs), load_spec(spec)
    folder, seconds = (
        out or Path("tables", Path(spec).stem),
        [expected_seconds(table) for table in plan.tables],
    )
    if dry_run:
        for table, each in zip(plan.tables, seconds, strict=True):
            print(f"{table.name:<32}{table.cells:>14,} cells  {_duration(each):>10}")
        print(
            f"{plan.cells:,} cells; expect about {_duration(sum(seconds))} of CPU time, "
            f"or {_duration(sum(seconds) / workers)} with --jobs {workers}"
        )
        return

    started, cells, done, total = time.monotonic(), 0, 0.0, sum(seconds)
    with _stopping_cleanly("the dataset is as it was, and the same command resumes"), _progress() as show:
        from crittables.dataset.build import build as run

        def advance(more: int, expected: float, stored: bool) -> None:
            nonlocal cells, done, total
            cells, done, total = cells + more, done + expected * (not stored), total - expected * stored
            show(f"{cells:,} of {plan.cells:,} cells", done, total)

        built = run(plan, folder, workers, scheduler, fresh, advance)
    print(
        f"Wrote {_count(built.rows, 'row')} to {folder} in {_duration(time.monotonic() - started)}: "
        f"{_count(built.computed, 'cell')} computed, {plan.cells - built.computed:,} reused."
    )
    if built.without_value:
        print(f"No row for {_count(built.without_value, 'cell')} whose critical value is not finite.")
    if built.removed:
        print(f"Removed, since the spec no longer has them: {', '.join(built.removed)}.")


def verify(
    folder: Folder = _CLASSIC,
    sample: Annotated[str | None, typer.Option(metavar="N", help="Cells to recheck. Default: 200.")] = None,
    every: Annotated[bool, typer.Option("--all", help="Recheck every cell, however long it takes.")] = False,
    seed: Annotated[str, typer.Option(metavar="N", help="The seed of the sample.")] = "0",
    jobs: Jobs = None,
    report: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the result as JSON.")] = None,
) -> None:
    """Check every row of a dataset, and a sample again by the papers' formulas. Exits with 1 on a fault."""
    from crittables.dataset import verify as verifier

    if every and sample is not None:
        raise ValueError("give --sample or --all, not both")
    if report:
        _require_room_for_report(report)
    size = verifier.DEFAULT_SAMPLE if sample is None else _arguments.integer("--sample", sample, 0, 10**9)
    options = None if every else size, _arguments.integer("--seed", seed, 0, 2**63), _jobs(jobs)
    with _stopping_cleanly("nothing was changed"), _progress() as show:
        result = verifier.verify(
            folder, *options, lambda done, total: show(f"{done:,} rechecked", done, total)
        )
    if report:
        write_all({report: (json.dumps(asdict(result), indent=1) + "\n").encode()})
    for fault in result.faults:
        print(fault)
    slow = f" ({result.too_slow:,} more were drawn but are too large for a sample)" if result.too_slow else ""
    print(
        f"{_count(len(result.faults), 'fault') if result.faults else 'No faults'}: "
        f"{_count(result.rows, 'row')} checked, "
        f"and {_count(result.rechecked, 'cell')} rechecked by the papers' formulas{slow}."
    )
    if result.without_formulas:
        print(f"There are no formulas to recheck these tables by: {', '.join(result.without_formulas)}.")
    if result.faults:
        raise typer.Exit(1)


def publish(
    folder: Folder = _CLASSIC,
    out: Annotated[Path, typer.Option(metavar="SITE", help="Where to write.")] = Path("site/public"),
    verification: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A report of verify. Default: verify now.")
    ] = None,
) -> None:
    """Render a dataset as a static site, with its PDF book and downloads."""
    started = time.monotonic()
    with _stopping_cleanly("the site is as it was"), _progress() as show:
        from crittables.publish.edition import publish as run

        pages = run(folder, out, verification, show)
    print(f"Wrote {pages:,} pages in {_duration(time.monotonic() - started)}.")
    print(f"Site: {out / 'index.html'}\nBook: {out / 'crittables.pdf'}")
