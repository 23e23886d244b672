"""Workbooks in Excel's old format, xls.

Nothing in such a file has a checksum, and one damaged byte can make the reader abort or exhaust the memory.
So this module runs as a process of its own, and answers in JSON.
"""

import json
import re
import struct
import subprocess
import sys
from contextlib import suppress

from crittables.samples.files.table import MOST_CELLS, Table, too_large
from crittables.samples.files.workbook import READER_ERRORS, read_sheet, sheet_table

# The record in which a sheet states its first and last row and column.
_DIMENSIONS = re.compile(rb"\x00\x02\x0e\x00(..\x00\x00..[\x00\x01]\x00.\x00.[\x00\x01])\x00\x00", re.DOTALL)
_MOST_MEMORY = 4 << 30
_MOST_SECONDS = 300


def old_workbook_table(data: bytes, name: str, sheet: str | None) -> Table:
    # The reader fills the rectangles of all the sheets as it opens the file.
    sheets = (struct.unpack("<IIHH", record) for record in _DIMENSIONS.findall(data))
    if sum(rows * columns for _, rows, _, columns in sheets) > MOST_CELLS:
        raise too_large(name, f"{MOST_CELLS:,} cells in all the sheets")
    command = [sys.executable, "-P", "-m", __name__, name, sheet or ""]
    try:
        reader = subprocess.run(command, input=data, capture_output=True, check=True, timeout=_MOST_SECONDS)
    except subprocess.SubprocessError:
        raise ValueError(
            f"{name} is not a readable xls workbook: it is damaged, has a password, or is no workbook"
        ) from None
    answer = json.loads(reader.stdout)
    if "refusal" in answer:
        raise ValueError(answer["refusal"])
    return sheet_table(answer["title"], answer["columns"])


def _answer(name: str, sheet: str) -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system can limit memory
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_MEMORY, _MOST_MEMORY))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    try:
        title, columns = read_sheet(sys.stdin.buffer.read(), name, sheet)
    except READER_ERRORS:
        sys.exit(1)
    except ValueError as error:
        print(json.dumps({"refusal": str(error)}))
    else:
        print(json.dumps({"title": title, "columns": columns}))


if __name__ == "__main__":
    _answer(*sys.argv[1:])
