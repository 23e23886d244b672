"""One table at a time: making it from a spec's keys, and loading it from a dataset."""

import math
import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from crittables.common import arguments
from crittables.common.errors import TableError
from crittables.dataset.axes import LONGEST_AXIS, runs_of
from crittables.dataset.build import build_with_progress
from crittables.dataset.package import Dataset, open_dataset
from crittables.dataset.reader import read_intact
from crittables.dataset.schema import BAND, CRITICAL, POWER, PROBABILITY
from crittables.dataset.shipped import classic_edition
from crittables.dataset.spec import parse_spec

USUAL_LEVELS = [0.1, 0.05, 0.01]
_NAME = "table"
_INFINITY = ("inf", "+inf", "infinity", "∞")
_KIND_WITH = {"level": BAND, "lehmann_k": POWER, "c": PROBABILITY, "k": PROBABILITY}


def as_in_a_spec(name: str, value: object) -> object:
    if (
        isinstance(value, range) and value.step > 0 and value[1:]
    ):  # as text, which is quick whatever its length
        return [f"{value[0]}..{value[-1]} by {value.step}"]
    if (
        isinstance(value, np.generic | np.ndarray)
        and value.dtype.kind in "biu"
        and value.size <= LONGEST_AXIS
    ):
        value = value.tolist()
    if isinstance(value, str | int | Decimal):
        return value
    if not isinstance(value, Iterable) or getattr(value, "ndim", None) == 0:
        return str(value)  # a float stands for its shortest decimal, and a fraction is written 1/3
    given = list(islice(value.flat if isinstance(value, np.ndarray) else value, LONGEST_AXIS + 1))
    if len(given) > LONGEST_AXIS:
        raise ValueError(f"{name} has more than {LONGEST_AXIS:,} values, which is the limit")
    items = (as_in_a_spec(name, item) for item in given)
    return [each for item in items for each in (item if isinstance(item, list) else [item])]


def _listed(value: object) -> list[Any]:
    return value if isinstance(value, list) else [value]


@contextmanager
def _without_its_name() -> Iterator[None]:
    try:
        yield
    except TableError as error:
        raise ValueError(error.reason) from None


class OneTable:
    """A table from the keys of a spec, as Python or the command line gives them."""

    def __init__(self, given: Mapping[str, object]) -> None:
        keys: dict[str, Any] = {name: as_in_a_spec(name, x) for name, x in given.items() if x is not None}
        kind = keys.setdefault("kind", next((_KIND_WITH[x] for x in _KIND_WITH if x in keys), CRITICAL).name)
        if kind in (CRITICAL.name, POWER.name):
            keys.setdefault("alpha", USUAL_LEVELS)
        self.has_limit = False  # the sizes include infinity, which the table itself leaves out
        for name in keys.keys() & {"n", "mean"}:
            finite = [x for x in _listed(keys[name]) if str(x).strip().casefold() not in _INFINITY]
            if len(finite) < len(_listed(keys[name])):
                if not finite:
                    raise ValueError(f"{name} needs a finite value beside inf")
                keys[name], self.has_limit = finite, True
        with _without_its_name():
            self._keys, self._spec = keys, parse_spec({"table": [keys | {"name": _NAME}]})
        self.table = self._spec.tables[0]

    def typed_order(self) -> dict[str, list[Any]]:
        """Each key's values in the order in which they were given, and infinity last."""
        given, order = {name.casefold(): value for name, value in self._keys.items()}, {}
        for key in self.table.keys:
            runs = runs_of(key, given.get(key.name, key.default))
            order[key.name] = list(dict.fromkeys(value for run in runs for value in run.values()))
        order[self.table.size_name] += [math.inf] * self.has_limit
        return order

    @contextmanager
    def built(self, jobs: int) -> Iterator[Dataset]:
        """As a dataset, in a folder that is removed afterwards."""
        with _without_its_name(), tempfile.TemporaryDirectory(prefix="crittables-") as folder:
            build_with_progress(self._spec, Path(folder, _NAME), jobs)
            yield open_dataset(Path(folder, _NAME))


def load_table(name: str, dataset: str | os.PathLike[str] | None = None) -> pl.DataFrame:
    """Load a table of the classic edition, which comes with the package, or of your own dataset.

    Parameters
    ----------
    name : str
        The table's name, such as ``"kolmogorov-smirnov"`` or ``"lilliefors-normal"``.
    dataset : str or path, optional
        A folder that ``crittables build`` wrote. The default is the classic edition.

    Returns
    -------
    polars.DataFrame
        Every row of the table, with the same columns as `table` gives.

    Raises
    ------
    ValueError
        If the dataset has no such table, or the table's file does not have its checksum.

    Examples
    --------
    >>> import crittables as ct
    >>> ct.load_table("lilliefors-normal").filter(n=20, alpha=0.05)["critical_value"].item()
    0.19194
    """
    opened = classic_edition() if dataset is None else open_dataset(Path(dataset))
    tables = {each.name: each for each in opened.spec.tables}
    return read_intact(opened, tables[arguments.choice("the table's name", name, list(tables))])
