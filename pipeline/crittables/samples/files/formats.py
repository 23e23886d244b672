"""Opening a file or standard input, and telling its format from its content."""

import sys
from pathlib import Path

from crittables.common import activity
from crittables.common.arguments import suggestion
from crittables.common.text import decode
from crittables.samples.files.delimited import text_table
from crittables.samples.files.table import MOST_BYTES, ReadOptions, Table, too_large

_UNREAD_FORMATS = {
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    b"%PDF-": "a PDF; save the numbers as CSV",
    b"{\\rtf": "rich text; save it as plain text",
}


def open_table(source: str | Path, options: ReadOptions, several_columns: bool = False) -> Table:
    """The rows of a file, or of standard input if `source` is "-".

    `several_columns` says that the caller needs more than one, so that a line such as 12,1 is two cells.
    """
    name = "standard input" if source == "-" else str(source)
    data = _read_bytes(source, name)
    activity.begin(f"reading {name}", 1 + len(data) / 5e6)
    for signature, description in _UNREAD_FORMATS.items():
        if data.startswith(signature):
            raise ValueError(f"{name} is {description}")
    is_old_workbook = data.startswith(b"\xd0\xcf\x11\xe0")
    is_workbook = is_old_workbook or data.startswith(b"PK\x03\x04")
    is_parquet = data.startswith(b"PAR1\x15") or (data.startswith(b"PAR1") and data.endswith(b"PAR1"))
    if options.sheet is not None and not is_workbook:
        raise ValueError(f"--sheet applies only to an Excel workbook, which {name} is not")
    if options.delimiter is not None and (is_workbook or is_parquet):
        raise ValueError(f"--delimiter applies only to a text file, which {name} is not")
    if is_old_workbook:
        from crittables.samples.files.old_workbook import old_workbook_table

        return old_workbook_table(data, name, options.sheet)
    if is_workbook:
        from crittables.samples.files.workbook import workbook_table

        return workbook_table(data, name, options.sheet)
    if is_parquet:
        from crittables.samples.files.parquet import parquet_table

        return parquet_table(data, name)
    return text_table(decode(data, name), name, options, several_columns)


def _read_bytes(source: str | Path, name: str) -> bytes:
    limit = f"{MOST_BYTES // 10**6} MB"
    path = Path(source)
    if source == "-":
        data = sys.stdin.buffer.read(MOST_BYTES + 1)
    elif path.is_dir():
        raise ValueError(f"{name} is a folder, not a file")
    elif not path.exists():
        neighbours = (each.name for each in path.parent.glob("*"))
        raise ValueError(f"there is no file {name!r}{suggestion(path.name, neighbours)}")
    elif path.stat().st_size > MOST_BYTES:
        raise too_large(name, limit)
    else:
        with path.open("rb") as stream:  # a pipe has no size to ask for
            data = stream.read(MOST_BYTES + 1)
    if len(data) > MOST_BYTES:
        raise too_large(name, limit)
    return data
