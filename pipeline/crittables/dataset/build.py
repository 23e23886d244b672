"""Building a spec: compute the shards that are missing, then write the dataset from the store."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import chain, islice
from pathlib import Path
from typing import Any

from crittables import __version__
from crittables.common import workers
from crittables.common.output import locked_output
from crittables.common.progress import LONG_RUN, announce, showing_progress
from crittables.dataset.compute import Rows, compute
from crittables.dataset.package import MANIFEST, files_of, write_manifest
from crittables.dataset.readme import README, has_our_readme, write_readme
from crittables.dataset.reuse import restore_shards
from crittables.dataset.shards import Shard, expected_seconds, shards_of
from crittables.dataset.shipped import shipped_cells
from crittables.dataset.spec import Spec, parse_spec
from crittables.dataset.store import Store
from crittables.dataset.table import Table, Values
from crittables.dataset.version import code_version
from crittables.dataset.writer import stored_keys, write_table

Progress = Callable[[int, float, bool], None]  # cells done, their expected seconds, whether they were stored

_WORTH_WORKERS = 3.0  # expected seconds; less is done sooner than workers start
_MANY_SHARDS = 8
_WORTH_WRITERS = 200_000  # cells outside the largest table


@dataclass(frozen=True)
class Built:
    rows: int
    computed: int  # cells; the others were stored, or come with the package
    without_value: int  # cells
    removed: list[str]  # files of the dataset that was there


def build(
    spec: Spec,
    folder: Path,
    jobs: int = 1,
    scheduler: str | None = None,
    fresh: bool = False,
    progress: Progress = lambda *_: None,
) -> Built:
    with locked_output(folder, "dataset", files_of) as output:
        output.require_room([MANIFEST, *(file for table in spec.tables for file in table.files)])
        store = Store(output.work / "shards")
        store.prune(everything=fresh)
        if not fresh:
            restore_shards(folder, store)
        computed = _fill(store, spec, jobs, scheduler, fresh, progress)
        rows = _write(output.staging, store, spec, jobs)
        write_manifest(output.staging, spec, rows, code_version())
        if output.claim(README, ours=has_our_readme(folder)):
            write_readme(output.staging, spec, __version__)
        removed = [name for name in files_of(folder) if not (output.staging / name).exists()]
        output.commit(last=MANIFEST)
    without_value = sum(max(table.cells - rows[table.name], 0) for table in spec.tables)
    return Built(sum(rows.values()), computed, without_value, removed)


def build_with_progress(
    spec: Spec, folder: Path, jobs: int, scheduler: str | None = None, fresh: bool = False
) -> Built:
    cells, done, total = 0, 0.0, sum(map(expected_seconds, spec.tables))
    with showing_progress() as show:

        def advance(more: int, expected: float, is_stored: bool) -> None:
            nonlocal cells, done, total
            cells += more
            done, total = (done, total - expected) if is_stored else (done + expected, total)
            show(f"{cells:,} of {spec.cells:,} cells", done, total)

        return build(spec, folder, jobs, scheduler, fresh, advance)


def _without(shard: Shard, known: dict[str, Rows]) -> Shard:
    if not known:
        return replace(shard)  # a copy, so that the cached cell names are not sent to a worker
    names = iter(shard.cell_names)
    work = [(law, [one for one in questions if next(names) not in known]) for law, questions in shard.work]
    share = 1 - len(known) / shard.cells
    return replace(shard, work=[pair for pair in work if pair[1]], seconds=share * shard.seconds)


def _known_cells(store: Store, shard: Shard, shipped: Mapping[Values, Rows]) -> dict[str, Rows]:
    named = zip(shard.cell_names, map(tuple, stored_keys(shard)), strict=True) if shipped else ()
    return store.known_cells(shard) | {name: shipped[keys] for name, keys in named if keys in shipped}


def _unfinished(
    store: Store, spec: Spec, fresh: bool, skip: Progress
) -> Iterator[tuple[Shard, dict[str, Rows]]]:
    """The shards that lack cells, each with those that it has. `skip` hears of all cells that are known."""
    for table in spec.tables:
        shipped = cache(partial(shipped_cells, table))  # read only once a shard is found missing
        for shard in shards_of(table):
            if store.load(shard) is not None:
                skip(shard.cells, shard.seconds, True)
                continue
            known = _known_cells(store, shard, {} if fresh else shipped())
            skip(len(known), shard.seconds * len(known) / shard.cells, True)
            if len(known) < shard.cells:
                yield shard, known
            else:
                store.save(shard, [known[name] for name in shard.cell_names])


def _fill(store: Store, spec: Spec, jobs: int, scheduler: str | None, fresh: bool, progress: Progress) -> int:
    waiting: dict[int, tuple[Shard, dict[str, Rows]]] = {}
    left = sum(map(expected_seconds, spec.tables))

    def skip(cells: int, seconds: float, is_stored: bool) -> None:
        nonlocal left
        left -= seconds
        progress(cells, seconds, is_stored)

    def missing() -> Iterator[tuple[int, Shard]]:
        for number, (shard, known) in enumerate(_unfinished(store, spec, fresh, skip)):
            waiting[number] = shard, known
            yield number, _without(shard, known)

    # The first tasks tell whether workers are worth starting, and whether the run will really be long.
    tasks, computed = missing(), 0
    first = list(islice(tasks, _MANY_SHARDS))
    seconds = sum(shard.seconds for _, shard in first)
    if len(first) < _MANY_SHARDS and seconds < _WORTH_WORKERS:
        jobs = 1
    if left > LONG_RUN * jobs and scheduler is None:
        while seconds <= LONG_RUN and (task := next(tasks, None)):
            first.append(task)
            seconds += task[1].seconds
        announce("computing the cells", left / jobs)
    with closing(
        workers.run(compute, chain(first, tasks), jobs, _cluster(scheduler) if scheduler else None)
    ) as finished:
        for number, results in finished:
            (shard, known), new = waiting.pop(number), iter(results)
            store.save(shard, [known[name] if name in known else next(new) for name in shard.cell_names])
            computed += len(results)
            progress(len(results), shard.seconds * len(results) / shard.cells, False)
    return computed


def _write(folder: Path, store: Store, spec: Spec, jobs: int) -> dict[str, int]:
    """Writes the tables side by side on this machine, the largest first. Returns their numbers of rows."""
    order = sorted(range(len(spec.tables)), key=lambda number: -spec.tables[number].cells)
    tasks = ((number, (folder, store.folder, spec.record, number)) for number in order)
    worthwhile = spec.cells - spec.tables[order[0]].cells > _WORTH_WRITERS
    counts = workers.run(_write_one, tasks, jobs if worthwhile else 1)
    return {spec.tables[number].name: rows for number, rows in counts}


def _write_one(task: tuple[Path, Path, Mapping[str, Any], int]) -> int:
    folder, shards, record, number = task
    spec = parse_spec({**record, "table": [record["table"][number]]}, is_built=True)
    return write_table(folder, spec.tables[0], spec.credit.licence, _stored(Store(shards), spec.tables[0]))


def _stored(store: Store, table: Table) -> Iterator[tuple[Shard, list[Rows]]]:
    for shard in shards_of(table):
        results = store.load(shard)
        if results is None:
            raise workers.WorkerError(
                f"a stored shard of {table.name} was damaged or removed during the build"
            )
        yield shard, results


@contextmanager
def _cluster(address: str) -> Iterator[Any]:
    try:
        from crittables.dataset import cluster
    except ImportError:
        raise ValueError("--scheduler needs Dask: install crittables with its 'cluster' extra") from None
    try:
        with cluster.connect(address) as backend:
            yield workers.unordered(backend=backend, n_jobs=-1, pre_dispatch=4 * backend.threads)
    except cluster.LostClusterError as error:
        raise workers.WorkerError(str(error)) from None
