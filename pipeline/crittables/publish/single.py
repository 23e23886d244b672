"""One table in one call: computed, and written as data or for print."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

import polars as pl

from crittables.common.files import write_all
from crittables.common.workers import worker_count
from crittables.dataset.reader import read_table
from crittables.dataset.single import OneTable
from crittables.printing.request import DATA_SUFFIXES, Request
from crittables.publish.printouts import Printer


def make_table(
    keys: Mapping[str, object], jobs: object, request: Request | None
) -> tuple[pl.DataFrame, bytes]:
    """Its rows, and the content of the file that is requested."""
    workers, one = worker_count(jobs), OneTable(keys)
    printer = None
    if request and request.suffix not in DATA_SUFFIXES:
        request.check_size(one.table.cells)
        printer = Printer(one.table, one.typed_order(), request)
    elif one.has_limit:
        raise ValueError(
            f"{one.table.size_name} = inf is an approximation, so only a printed table can have it, such as "
            "a .tex or .html file; rows of data hold only proved values"
        )
    with one.built(workers) as dataset:
        frame = read_table(dataset, one.table)
        if request is None:
            return frame, b""
        if printer is None:
            return frame, (dataset.folder / one.table.name).with_suffix(request.suffix).read_bytes()
    return frame, request.render(printer.printout(frame))


def table(
    family: str | None = None,
    *,
    jobs: int | None = None,
    out: str | os.PathLike[str] | None = None,
    across: str | Iterable[str] | None = None,
    caption: str | None = None,
    label: str | None = None,
    booktabs: bool = False,
    **keys: Any,
) -> pl.DataFrame:
    """Compute a table of proved critical values, probabilities, power or confidence bands.

    Parameters
    ----------
    family : str, optional
        The statistic, such as ``"ks"``, ``"kuiper"`` or ``"lilliefors-normal"``. Only a table of
        confidence bands needs none.
    jobs : int, optional
        The number of worker processes for a large table. The default is one for each core.
    out : str or path, optional
        A file to write. Its suffix chooses the form: ``.csv`` or ``.parquet`` for data, and ``.tex``,
        ``.pdf``, ``.html``, ``.md`` or ``.txt`` for print. The next four arguments shape a printed table.
    across : str or list of str, optional
        The keys that run over the columns, the widest heading first, such as ``["a", "alpha"]``.
    caption : str, optional
        Plain text that replaces the title.
    label : str, optional
        The key by which LaTeX refers to the table.
    booktabs : bool, optional
        Whether LaTeX's rules are those of the package booktabs.
    **keys
        The keys of a table in a spec, such as `n`, `alpha`, `side` and `digits`. Each takes one value, a
        list, a `range`, or text such as ``"10..100 by 10"``. The table has a row for every combination.
        `alpha` is 0.1, 0.05 and 0.01 unless it is given. With `c` the table holds probabilities, with
        `lehmann_k` power, and with `level` confidence bands. ``scaled=True`` adds the critical value of
        √n·T, and `decimals` rounds to a fixed number of places. In a printed table, `n` may include
        ``"inf"`` for the limit, which is an approximation and is not among the rows returned.

    Returns
    -------
    polars.DataFrame
        The keys and then the results, as docs/specs.md lists them. Reject the hypothesis when the
        statistic is greater than `critical_value`, which is rounded up. A combination without a finite
        critical value has no row.

    Raises
    ------
    ValueError
        If a key is unknown, or a value lies beyond the limits in docs/limits.md.

    Examples
    --------
    >>> import crittables as ct
    >>> ct.table("ks", n=range(10, 13), alpha=0.05).select("n", "critical_value").rows()
    [(10, 0.40924609), (11, 0.39122366), (12, 0.37542979)]
    >>> ct.table("ks", n=10, alpha=0.05, scaled=True, decimals=3)["scaled_value"].item()
    1.295
    """
    request = Request.if_named(out, across, caption, label, booktabs)
    frame, content = make_table(keys | {"family": family}, jobs, request)
    if request and request.out:
        write_all({request.out: content})
    return frame
