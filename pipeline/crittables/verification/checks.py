"""The checks that `verify` makes on every row of a table, without computing any probability."""

from collections.abc import Iterator, Mapping
from decimal import ROUND_CEILING, Context, Decimal
from fractions import Fraction
from typing import Any

import polars as pl

from crittables.dataset.package import Dataset, checksum, table_schema
from crittables.dataset.schema import ALPHA, BAND, POWER, PROBABILITY
from crittables.dataset.table import Table
from crittables.verification.independent import recheck

Row = Mapping[str, Any]


def cell_name(table: Table, row: Row) -> str:
    return f"{table.name}[{', '.join(f'{key}={row[key]}' for key in table.primary_key if key in row)}]"


def _named(table: Table, rows: pl.DataFrame, fault: str) -> Iterator[str]:
    return (f"{cell_name(table, row)}: {fault.format_map(row)}" for row in rows.iter_rows(named=True))


def file_faults(dataset: Dataset, table: Table) -> Iterator[str]:
    for name in table.files:
        path, resource = dataset.folder / name, dataset.resources.get(name)
        if resource is None:
            yield f"{name}: datapackage.json does not list it"
        elif not path.is_file():
            yield f"{name}: the file is missing"
        elif resource.get("hash") != checksum(path):
            yield f"{name}: its checksum is not the one in datapackage.json"
        elif _shape(resource.get("schema")) != _shape(table_schema(table)):
            yield f"{name}: the schema in datapackage.json is not that of the spec"


def _shape(schema: Any) -> object:
    """A table schema without its prose, which a release may improve."""
    try:
        return [(field["name"], field["type"]) for field in schema["fields"]], schema["primaryKey"]
    except (KeyError, TypeError):
        return None


def row_faults(dataset: Dataset, table: Table, frame: pl.DataFrame) -> Iterator[str]:
    yield from _csv_faults(dataset, table, frame)
    required = [column for column in table.columns if not column.nullable]
    absent = pl.any_horizontal(
        pl.col(c.name).is_null() | (~pl.col(c.name).is_finite() if c.type == "number" else False)
        for c in required
    )
    yield from _named(table, frame.filter(absent), "a value is missing or not finite")
    frame = frame.filter(~absent)
    if any(dataset.resources.get(name, {}).get("rows") != frame.height for name in table.files):
        yield f"{table.name}: it has {frame.height} rows, which is not the number in datapackage.json"
    yield from _grid_faults(table, frame)
    if table.kind is BAND:
        wrong = (pl.col("lower") >= pl.col("upper")) | (
            pl.col("coverage") < pl.col("level") - 10.0**-table.digits
        )
        yield from _named(
            table, frame.filter(wrong), "the bounds are crossed, or the coverage is below the level"
        )
    if table.kind in (PROBABILITY, POWER):
        yield from _named(table, frame.filter(~pl.col(table.kind.name).is_between(0, 1)), "not a probability")
    if table.kind is PROBABILITY:
        rising = pl.col("probability") * pl.when(pl.col("event").str.starts_with("<")).then(1).otherwise(-1)
        yield from _order_faults(table, frame, table.question_names[-1], rising)
    if ALPHA in table.keys:
        yield from _critical_faults(table, frame)


def _csv_faults(dataset: Dataset, table: Table, frame: pl.DataFrame) -> Iterator[str]:
    name = table.files[1]
    try:
        with (dataset.folder / name).open("rb") as file:
            header = file.readline().decode().strip().split(",")
            file.seek(0)
            text = pl.read_csv(file, schema=frame.schema)
    except (OSError, ValueError, pl.exceptions.PolarsError) as error:
        yield f"{name}: cannot be read: {str(error).splitlines()[0]}"
        return
    if header != frame.columns:
        yield f"{name}: its header is not that of the Parquet file"
    elif not text.equals(frame):
        yield f"{name}: its rows are not those of the Parquet file"
        for one, other in ((text, frame), (frame, text)):
            only = one.join(other, on=frame.columns, how="anti", nulls_equal=True)
            yield from _named(
                table, only, f"this row is only in the {'CSV' if one is text else 'Parquet'} file"
            )


def exact_values(table: Table) -> dict[str, dict[Any, Any]]:
    """For each key, from a value as the files hold it to the exact value of the spec."""
    return {
        key.name: {float(x) if key.type == "number" else x: x for x in table.axes[key.name]}
        for key in table.keys
    }


def _grid_faults(table: Table, frame: pl.DataFrame) -> Iterator[str]:
    keys, exact = table.primary_key, exact_values(table)
    yield from _named(table, frame.filter(frame.select(keys).is_duplicated()), "this cell has two rows")
    if not frame.select(keys).equals(frame.select(keys).sort(keys)):
        yield f"{table.name}: the rows are not sorted"
    grid, *others = (pl.LazyFrame({name: list(values)}) for name, values in exact.items())
    for axis in others:
        grid = grid.join(axis, how="cross")
    grid = grid.filter(table.admits({name: pl.col(name) for name in exact}))
    if table.kind is BAND:
        grid = grid.with_columns(i=pl.int_ranges(1, pl.col("n") + 1)).explode("i")
    cells = grid.collect()
    yield from _named(table, frame.join(cells, on=keys, how="anti"), "this cell is not in the spec")
    for row in cells.join(frame, on=keys, how="anti").sort(keys).iter_rows(named=True):
        if table.family and ALPHA in table.keys:
            if table.family.family not in recheck.FAMILIES:
                continue  # nothing here can tell whether its value is finite
            parameters = {name: exact[name][row[name]] for name in table.law_names}
            if recheck.lacks_finite_value(table.family.family, parameters, exact["alpha"][row["alpha"]]):
                continue
        yield f"{cell_name(table, row)}: this cell has no row"


def _critical_faults(table: Table, frame: pl.DataFrame) -> Iterator[str]:
    size, alpha, atom, value = (pl.col(name) for name in ("size", "alpha", "atom", "critical_value"))
    wrong = (size > alpha) | (size < 0) | (~atom & ((size != alpha) | pl.col("exact").is_not_null()))
    yield from _named(
        table, frame.filter(wrong), "size {size}, atom {atom} and exact {exact} do not fit alpha"
    )
    upward = Context(table.digits, ROUND_CEILING)
    pairs = frame.select("critical_value", "exact").unique()
    unfit = pairs.filter(
        pl.Series([not _fits(upward, *pair) for pair in pairs.iter_rows()], dtype=pl.Boolean)
    )
    rows = frame.join(unfit, on=pairs.columns, how="semi", nulls_equal=True)
    yield from _named(table, rows, "{critical_value} has too many digits, or is not exact rounded up")

    for key, rising in (("alpha", -value), ("a", -value), ("b", value), ("t", -value)):
        if key in table.axes:
            yield from _order_faults(table, frame, key, rising)


def _fits(upward: Context, value: float, exact: str | None) -> bool:
    decimal = Decimal(repr(value))
    try:
        return decimal == (
            upward.plus(decimal) if exact is None else upward.divide(*Fraction(exact).as_integer_ratio())
        )
    except (ValueError, ZeroDivisionError):
        return False


def _order_faults(table: Table, frame: pl.DataFrame, key: str, rising: pl.Expr) -> Iterator[str]:
    others = [name for name in table.primary_key if name != key]
    ordered = frame.sort([*others, key]).with_columns(
        before=pl.col(key).shift(), falls=rising < rising.shift()
    )
    same = pl.all_horizontal(pl.col(name) == pl.col(name).shift() for name in others)
    yield from _named(
        table, ordered.filter(same & pl.col("falls")), f"out of order with its neighbour at {key}={{before}}"
    )


def side_faults(table: Table, frame: pl.DataFrame, other: Table, its_frame: pl.DataFrame) -> Iterator[str]:
    """One side against two. The other table may be this one, or one that keeps the two-sided values apart."""
    alike = (other.family, other.primary_key, other.digits) == (table.family, table.primary_key, table.digits)
    if alike and ALPHA in table.keys and "two-sided" in other.axes.get("side", ()):
        keys = [key for key in table.primary_key if key != "side"]
        both = its_frame.filter(pl.col("side") == "two-sided").select(*keys, both="critical_value")
        above = frame.join(both, on=keys).filter(pl.col("critical_value") > pl.col("both"))
        yield from _named(
            table, above, f"{{critical_value}} exceeds the two-sided value {{both}} in {other.name}"
        )
