"""Opening a file or standard input, and telling its format from its content."""

import bz2
import gzip
import io
import lzma
import re
import sys
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from crittables.common import activity
from crittables.common.arguments import suggestion
from crittables.common.text import decode
from crittables.samples.files.arff import arff_table, is_arff
from crittables.samples.files.table import MOST_BYTES, ReadOptions, Table, too_large
from crittables.samples.files.text import text_table
from crittables.samples.files.workbook import workbook_table

_PACKED: dict[bytes, Any] = {rb"\x1f\x8b": gzip, rb"BZh\d1AY&SY": bz2, rb"\xfd7zXZ\0": lzma}
_UNREAD_FORMATS = {
    rb"%PDF-": "a PDF; save the numbers as CSV",
    rb"\{\\rtf": "rich text; save it as plain text",
    rb".{257}ustar": "a tar archive; unpack it, and give one of its files",
    rb"\$FL[23]": "an SPSS data file; in SPSS, use File > Save As and choose CSV",
    rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01\0": "a Stata data file; run: export delimited data.csv",
    rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}LIB": "a SAS data file; run PROC EXPORT with DBMS=CSV",
    rb"RD[ABX][23]\n|X\n\0\0\0[\x02\x03]|A\n[23]\n\d{6}\n(131840|197888)\n": (
        'a file of R objects; in R, load it with readRDS or load, and run write.csv(x, "data.csv")'
    ),
}


def open_table(
    source: str | Path, options: ReadOptions, several_columns: bool = False, names: Sequence[str] = ()
) -> Table:
    """The rows of a file, or of standard input if `source` is "-".

    `several_columns` says that the caller needs more than one, so that a line such as 12,1 is two cells.
    `names` are the columns asked for.
    """
    name = "standard input" if source == "-" else str(source)
    data = _unpacked(_read_bytes(source, name), name)
    activity.begin(f"reading {name}", len(data) / 5e6)
    for signature, description in _UNREAD_FORMATS.items():
        if re.match(signature, data, re.DOTALL):
            raise ValueError(f"{name} is {description}")
    is_old_workbook = data.startswith(b"\xd0\xcf\x11\xe0")
    is_workbook = is_old_workbook or data.startswith(b"PK\x03\x04")
    is_parquet = data.startswith(b"PAR1\x15") or (data.startswith(b"PAR1") and data.endswith(b"PAR1"))
    if options.sheet is not None and not is_workbook:
        raise ValueError(f"--sheet applies only to an Excel workbook, which {name} is not")
    if options.delimiter is not None and (is_workbook or is_parquet):
        raise ValueError(f"--delimiter applies only to a text file, which {name} is not")
    if is_workbook:
        return workbook_table(data, name, options.sheet, is_old_workbook)
    if is_parquet:
        from crittables.samples.files.parquet import parquet_table

        return parquet_table(data, name)
    text = decode(data, name)
    if is_arff(text):
        return arff_table(text, name)
    return text_table(text, name, options, several_columns, names)


def _unpacked(data: bytes, name: str) -> bytes:
    packer = next((module for signature, module in _PACKED.items() if re.match(signature, data)), None)
    if packer is None:
        return data
    try:
        with packer.open(io.BytesIO(data)) as stream:
            data = bytes(stream.read(MOST_BYTES + 1))
    except (OSError, EOFError, zlib.error, lzma.LZMAError):
        raise ValueError(f"{name} is compressed with {packer.__name__}, but damaged or incomplete") from None
    if len(data) > MOST_BYTES:
        raise too_large(name, f"{MOST_BYTES // 10**6} MB once unpacked")
    return data


def _read_bytes(source: str | Path, name: str) -> bytes:
    path = Path(source)
    if source == "-":
        data = sys.stdin.buffer.read(MOST_BYTES + 1)
    elif path.is_dir():
        raise ValueError(f"{name} is a folder, not a file")
    elif not path.exists():
        neighbours = (each.name for each in path.parent.glob("*"))
        raise ValueError(f"there is no file {name!r}{suggestion(path.name, neighbours)}")
    else:
        with path.open("rb") as stream:  # a pipe has no size to ask for
            data = stream.read(MOST_BYTES + 1)
    if len(data) > MOST_BYTES:
        raise too_large(name, f"{MOST_BYTES // 10**6} MB")
    return data
