"""Excel workbooks."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator

import fastexcel

from crittables.common.arguments import suggestion
from crittables.common.formatting import format_quoted
from crittables.samples.files.cells import trimmed
from crittables.samples.files.table import (
    MOST_CELLS,
    MOST_INFLATED_BYTES,
    Cell,
    Row,
    Table,
    too_large,
)

READER_ERRORS = (RuntimeError, fastexcel.FastExcelError)

_FILLED_CELL = re.compile(rb'c r="([A-Z]{1,3})(\d{1,7})"[^<>]*(?<!/)>')
_ERRORS = {"Div0": "#DIV/0!", "NA": "#N/A", "Name": "#NAME?", "Num": "#NUM!", "Ref": "#REF!"}


def workbook_table(data: bytes, name: str, sheet: str | None) -> Table:
    try:
        _check_size(data, name)
        return sheet_table(*read_sheet(data, name, sheet))
    except (zipfile.BadZipFile, zlib.error, EOFError, *READER_ERRORS):
        raise ValueError(f"{name} is an archive but not a readable xlsx workbook") from None


def read_sheet(data: bytes, name: str, sheet: str | None) -> tuple[str, list[list[Cell]]]:
    """What messages call the sheet, and its columns."""
    workbook = fastexcel.read_excel(data)
    chosen = _named_sheet(workbook, sheet, name) if sheet else _only_sheet(workbook, name)
    title = f"{name}, sheet {format_quoted(chosen)}" if len(workbook.sheet_names) > 1 else name
    return title, _columns(workbook, chosen)


def sheet_table(title: str, columns: list[list[Cell]]) -> Table:
    def rows() -> Iterator[Row]:
        for number, cells in enumerate(zip(*columns, strict=True), 1):
            yield Row(number, list(cells))

    return Table(title, rows)


def _check_size(data: bytes, name: str) -> None:
    """The reader inflates a sheet and fills the rectangle around its cells, so bound both beforehand."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_INFLATED_BYTES:
            raise too_large(name, f"{MOST_INFLATED_BYTES // 10**6} MB once unpacked")
        if not any(member.endswith("workbook.xml") for member in archive.namelist()):
            raise ValueError(f"{name} is an archive but not an xlsx workbook; save the data as xlsx or CSV")
        for member in archive.infolist():
            with archive.open(member) as stream:
                content = stream.read(member.file_size + 1)  # fails if the stated size is untrue
            if "worksheets/" in member.filename and _area(content) > MOST_CELLS:
                raise too_large(name, f"{MOST_CELLS:,} cells from A1 to a sheet's last row and column")


def _area(sheet_xml: bytes) -> int:
    columns, last_row = {b"A"}, b"0"
    for match in _FILLED_CELL.finditer(sheet_xml):
        columns.add(match[1])
        last_row = match[2]
    width = 0
    for letter in max(columns, key=lambda letters: (len(letters), letters)):
        width = 26 * width + letter - ord("A") + 1
    return width * int(last_row)


def _named_sheet(workbook: fastexcel.ExcelReader, wanted: str, name: str) -> str:
    sheets = workbook.sheet_names
    for sheet in sheets:
        if sheet.strip().casefold() == wanted.strip().casefold():
            return sheet
    numbered = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
    if wanted in numbered:
        return numbered[wanted]
    listed = ", ".join(map(format_quoted, sheets))
    raise ValueError(
        f"{name} has no sheet {format_quoted(wanted)}, only {listed}{suggestion(wanted, sheets)}"
    )


def _only_sheet(workbook: fastexcel.ExcelReader, name: str) -> str:
    """The one visible sheet with numbers in it."""
    sheets = workbook.sheet_names
    if len(sheets) == 1:
        return sheets[0]
    filled = [sheet for sheet in sheets if _has_numbers(workbook, sheet)] or sheets
    if len(filled) != 1:
        raise ValueError(
            f"{name} has the sheets {', '.join(map(format_quoted, filled))}; choose one with --sheet"
        )
    return filled[0]


def _has_numbers(workbook: fastexcel.ExcelReader, sheet: str) -> bool:
    try:
        loaded = workbook.load_sheet(sheet, header_row=None, dtypes="float")
    except fastexcel.CalamineError:  # a chart
        return False
    return loaded.visible == "visible" and any(
        column.null_count < len(column) for column in loaded.to_arrow().columns
    )


def _columns(workbook: fastexcel.ExcelReader, sheet: str) -> list[list[Cell]]:
    """The cells by column, from the first column in use.

    The reader gives a column one type. As text it rounds numbers, and as numbers it parses text, so the
    sheet is read both ways; read as booleans, it shows which cells are not text.
    """
    as_text, as_numbers, as_booleans = (
        workbook.load_sheet(sheet, header_row=None, skip_rows=0, dtypes=kind)
        for kind in ("string", "float", "boolean")
    )
    if not as_text.width:
        return []
    texts, errors = as_text.to_arrow_with_errors()
    columns: list[list[Cell]] = [
        [
            trimmed(text or "") if truth is None or text in ("true", "false") else number
            for text, number, truth in zip(*(view.to_pylist() for view in views), strict=True)
        ]
        for views in zip(
            texts.columns, as_numbers.to_arrow().columns, as_booleans.to_arrow().columns, strict=True
        )
    ]
    for error in errors.errors if errors else []:  # these would pass for empty cells
        row, column = error.offset_position
        columns[column][row] = next(
            (spelt for kind, spelt in _ERRORS.items() if f"({kind})" in error.detail), "#VALUE!"
        )
    return columns
