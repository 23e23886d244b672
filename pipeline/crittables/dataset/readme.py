"""The README.md beside a dataset's tables, which says whose they are and gives the type of every column."""

from pathlib import Path

from crittables.common.formatting import format_markdown
from crittables.common.output import write_file
from crittables.dataset.package import SOFTWARE
from crittables.dataset.spec import Spec

README = "README.md"
_MARK = "<!-- Written by crittables build. Remove this line to keep your own changes. -->\n"
_OPENING = """\
## Loading these tables

Each table is here as Parquet and as CSV, with the same rows. The Parquet files carry their types. For a CSV
file, **give your reader the types below**: left to guess, it may take the weight `F` for false, `true` for
text, and the fractions in `exact`, such as `7/3`, for numbers.

The CSV files are UTF-8, with a header line, commas, a decimal point, `true` and `false`, and an empty
field for a missing value. datapackage.json says what each column means.

| column | type |
|---|---|
"""


def has_our_readme(folder: Path) -> bool:
    path = folder / README
    return path.is_file() and not path.is_symlink() and path.read_bytes().startswith(_MARK.encode())


def _credit(spec: Spec, built_by: str) -> str:
    credit = spec.credit
    stated = {
        "Authors": "; ".join(credit.authors),
        "Version": credit.version,
        "Date": str(credit.date or ""),
        "Licence": credit.licence,
        "DOI": credit.doi,
        "Address": credit.url,
        "Software": f"computed and proved with {SOFTWARE} {built_by}",
    }
    items = "".join(f"- {name}: {format_markdown(text)}\n" for name, text in stated.items() if text)
    return f"# {format_markdown(spec.title)}\n\n{items}\n"


def write_readme(folder: Path, spec: Spec, built_by: str) -> None:
    columns = (column for table in spec.tables for column in table.columns)
    lines = dict.fromkeys(
        f"| `{column.name}` | {column.type}{', or missing' * column.nullable} |\n" for column in columns
    )
    write_file(folder / README, _MARK + _credit(spec, built_by) + _OPENING + "".join(lines))
