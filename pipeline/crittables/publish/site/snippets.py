"""Code that loads a table. For CSV it states every type, since readers take the weight F for false."""

import textwrap
from collections.abc import Iterable
from typing import NamedTuple

from crittables.dataset.table import Table, stored

_TYPES = {
    "polars": {"string": "pl.String", "integer": "pl.Int64", "number": "pl.Float64", "boolean": "pl.Boolean"},
    "pandas": {"string": "str", "integer": "int", "number": "float", "boolean": "bool"},
    "R": {"string": "character", "integer": "integer", "number": "numeric", "boolean": "logical"},
    "DuckDB": {"string": "VARCHAR", "integer": "BIGINT", "number": "DOUBLE", "boolean": "BOOLEAN"},
}
_WIDTH = 48
_UNBROKEN = "\0"  # a space at which a line does not end


class Snippet(NamedTuple):
    tool: str
    csv: str
    parquet: str


def _listed(items: Iterable[str]) -> str:
    joined = ", ".join(item.replace(" ", _UNBROKEN) for item in items)
    lines = textwrap.wrap(joined, _WIDTH, break_long_words=False, break_on_hyphens=False)
    return "".join(f"\n    {line.replace(_UNBROKEN, ' ')}" for line in lines) + "\n"


def snippets_of(table: Table) -> list[Snippet]:
    """Each leaves the whole in `table`, and in `rows` those of the largest size."""
    parquet, csv = table.files
    key = table.size_name
    size = stored(table.axes[key][-1])

    def types(tool: str, form: str) -> str:
        return _listed(form.format(column.name, _TYPES[tool][column.type]) for column in table.columns)

    def in_polars(call: str) -> str:
        return f'import polars as pl\n\ntable = pl.{call}\nrows = table.filter(pl.col("{key}") == {size})'

    def in_pandas(call: str) -> str:
        return f'import pandas as pd\n\ntable = pd.{call}\nrows = table[table["{key}"] == {size}]'

    def in_r(call: str) -> str:
        return f"table <- {call}\nrows <- subset(table, {key} == {size})"

    def in_duckdb(source: str) -> str:
        return f"SELECT * FROM {source}\nWHERE {key} = {size};"

    schema, dtype = types("polars", '"{}": {}'), types("pandas", '"{}": {}')
    classes, columns = types("R", '{} = "{}"'), types("DuckDB", "'{}': '{}'")
    return [
        Snippet(
            "polars",
            in_polars(f'read_csv("{csv}", schema={{{schema}}})'),
            in_polars(f'read_parquet("{parquet}")'),
        ),
        Snippet(
            "pandas",
            in_pandas(f'read_csv("{csv}", dtype={{{dtype}}})'),
            in_pandas(f'read_parquet("{parquet}")'),
        ),
        Snippet(
            "R",
            in_r(f'read.csv("{csv}", colClasses = c({classes}), na.strings = "")'),
            in_r(f'arrow::read_parquet("{parquet}")'),
        ),
        Snippet(
            "DuckDB",
            in_duckdb(f"read_csv('{csv}', columns = {{{columns}}}, header = true)"),
            in_duckdb(f"read_parquet('{parquet}')"),
        ),
    ]
