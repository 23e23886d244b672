import datetime
import io
import re
import sys
import warnings
import zipfile

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlsxwriter

from crittables.samples.files import Columns, ReadOptions, formats, open_table, read_sample, table

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

HOURS = [12.5, 1300.25, 7.0]


@pytest.fixture
def read(tmp_path):
    def read(content, column=None, event=None, censored=False, **options):
        path = tmp_path / "data"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        reading = ReadOptions(**options)
        columns = Columns(column, censored=event) if censored else Columns(column, event)
        return read_sample(open_table(path, reading, columns.needs_several), columns, reading)

    return read


def xlsx(**sheets):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"default_date_format": "yyyy-mm-dd"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in rows.items() if isinstance(rows, dict) else enumerate(rows):
                for index, cell in enumerate(row):
                    if cell == "#N/A":
                        sheet.write_formula(number, index, "=NA()", None, cell)
                    else:
                        sheet.write(number, index, cell)
    return buffer.getvalue()


def parquet(**columns):
    buffer = io.BytesIO()
    pq.write_table(pa.table(columns), buffer)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        "hours,failed\n12.5,1\n1300.25,0\n7,1\n",
        "hours\tfailed\r\n12,5\tyes\r\n1300,25\tNo\r\n7\tYES\r\n".encode("utf-16"),
        "Größe;Hours;Failed\n1;12,5;WAHR\n2;1.300,25;FALSCH\n3;7;WAHR".encode("cp1252"),
        '\ufeff"hours","failed"\n"12.5","TRUE"\n"1,300.25","FALSE"\n"7","TRUE"\n,\n\n',
        " hours , failed ,\n 12.5 , 1.0,\n\xa01300.25, 0.0,\n+7 ,1,\n",
        "sep=|\nhours|failed\n1.25e1|failed\n1'300.25|censored\n7.|failed\n",
        "hours failed\n12,5 1\n1300,25 0\n7 1\n",
        "# hours failed\n12.5 1\n1300.25 0\n7 1\n",
        "unit name   hours    failed\nA 1    12.5   1\nB 2  1300.25   0\nC 3  7   1\n",
        'note,hours,failed\n"a; b, c",12.5,1\nd; 5,1300.25,0\n,7,1\n',
        xlsx(data=[["hours", "failed"], [12.5, True], [1300.25, False], ["7", "yes"]], notes=[["by me"]]),
        parquet(Hours=HOURS, failed=[True, False, True]),
    ],
    ids=range(12),
)
def test_forms_of_one_table(read, content):
    sample = read(content, "hours", "failed")
    assert sample.values.tolist() == HOURS
    assert sample.failed.tolist() == [True, False, True]


@pytest.mark.parametrize(
    "content",
    [
        "12.5\n1300.25\n7",
        "12,5\n1300,25\n7\n",
        "life in hours\n12,5\n1 300,25\n7,0\n",
        "hours\n12.5\n1,300.25\n7\n",
        '"life, hours"\n"12,5"\n"1300,25"\n7\n',
        "１２．５\n１３００．２５\n７\n",
        "12.5 1300.25 7\n",
        "12.5, 1300.25, 7\n",
        "unit,hours\nA,12.5\nB,1300.25\nC,7\n",
        "A;12,5\nB;1300,25\nC;7\n",
    ],
)
def test_the_only_column_of_numbers_needs_no_name(read, content):
    assert read(content).values.tolist() == HOURS


def test_columns_by_number(read):
    assert read("12,1\n13,0\n", "1", "2").failed.tolist() == [True, False]
    assert read("a,b\n1,2\n", "2").values.tolist() == [2]
    assert read("2023;2024\n1;2\n", "2024", rows="2-").values.tolist() == [2]


def test_a_column_may_mark_the_survivors(read):
    assert read("t,c\n1,0\n2,1\n3,censored\n", "t", "c", censored=True).failed.tolist() == [
        True,
        False,
        False,
    ]


@pytest.mark.parametrize(
    ("content", "column", "warning"),
    [
        ("Test of 3 May, rig 2\n\nhours,x\n1,5\n2,5\n", "hours", "row 1 above the header"),
        ("Hours\nhours,x\n1,5\n2,5\n", "hours", "row 1 above the header"),
        ("Batch,7\nhours,x\n1,5\n2,5\n", "1", "row 1 above the header"),
        ("hours\n1\n\n\n2\n", None, "rows 3, 4 as empty"),
        ('hours\n""\n1\n2\n', None, "row 2 as empty"),
        ("1\n# 5\n2\n", None, "row 2 as comment"),
        ("hours\n1\nhours\n2\n", None, "row 3 as the header repeated"),
        ("x,y\n1,5\n2,6\n,7\n", "x", "row 4 for a missing value"),
        ('x,y\n1,"big\n5,3"\n2,z\n', "x", "join rows 2 to 3"),
        ("n,hours,load\n4,1,7\n2,2,9\n", "hours", "if the column 'n' counts units, give --count 'n'"),
        (xlsx(s={2: ["Title"], 4: ["hours"], 5: [1], 6: [2]}), None, "row 3 above the header"),
    ],
    ids=range(11),
)
def test_whatever_is_left_out_is_reported(read, content, column, warning):
    with warnings.catch_warnings(record=True, action="always") as caught:
        sample = read(content, column)
    assert sample.values.tolist() == [1, 2]
    assert warning in " ".join([*sample.notes, *(str(each.message) for each in caught)])


REFUSALS = [
    ("x\n1,234\n2,345\n", None, "row 2: '1,234' is ambiguous"),
    ("x;y\n1.234;1\n", "x", "row 2: '1.234' is ambiguous"),
    ("x\n987\n1.234\n", None, "row 3: '1.234' is ambiguous"),
    ("x;y\n12,5;1\n1.234;1\n", "x", "row 3: '1.234' is ambiguous"),
    ("12,5\n13,7\n", None, "row 1: '12,5' is ambiguous: it may be one number with a decimal comma"),
    ("x;y\n1.5;1\n2,5;1\n", "x", "row 3: '2,5' and the earlier '1.5' use different decimal marks"),
    ("x\n1\n2O\n3\n", "x", "row 3: '2O' is not a number"),
    ("x\nabc\n1\n3\n", "x", "row 2: 'abc' is not a number"),
    ("1.5h\n2\n3\n", None, "row 1: '1.5h' is not a number"),
    ("x\nabout 1.5\n2\n3\n", None, "row 2: 'about 1.5' is not a number"),
    (
        "Time, hours\n12,5\n13,5\n",
        "2",
        "row 2: '12,5' is ambiguous",
    ),
    ("unit,x\nA,NA\nB,2\nC,3\n", "2", "row 2: 'NA' marks a missing value"),
    ("x\nNA\n2\n3\n", None, "row 2: 'NA' marks a missing value"),
    ("x\n1\n1e999\n", None, "row 3: '1e999' is not a finite number"),
    ("lot,x\na,7.3 kg\nb,5.1 kg\n", None, "row 2: '7.3 kg' is not a number; write it bare"),
    ("x\n1\n5*\n", None, "row 3: '5*' is not a number; write it bare"),
    ("x,y\n1,1\n,1\n3,1\n", "x", "row 3: a cell is empty"),
    ("x,y\n1,1\n2,5,1\n3,1\n", "x", "row 3: the number of cells is 3, but row 1 has 2"),
    ("x y z\n1 2 3\n4 6\n7 8 9\n", "y", "row 3: the number of cells is 2"),
    ("unit,x\nA,1\nB,2\nTotal,3\n", "x", "row 4: 'Total' marks a summary"),
    ('x,y\n1,"a\n2,b\n', "x", "row 2: a quotation mark is never closed"),
    ("hours,y\n1,2\n", "huors", "did you mean 'hours'?"),
    ("1;2\n3;4\n", "hours", "no header row"),
    ("x,x\n1,2\n", "x", "several columns named 'x'"),
    ("x,y\n1,2\n", None, "choose one with --column"),
    (" \n", None, "is empty"),
    (b"\xd0\xcf\x11\xe0\xa1\xb1", None, "xls workbook"),
    (xlsx(s=[["x"], [1], ["#N/A"], [2]]), None, "row 3: '#N/A' marks a missing value"),
    (xlsx(s=[["x"], [1], [True]]), None, "row 3: 'true' is not a number"),
    (xlsx(s=[["x"], [datetime.date(2020, 1, 2)]]), "x", "row 2: '2020-01-02 00:00:00' is a date"),
    (xlsx(a=[[1]], b=[[2]]), None, "choose one with --sheet"),
    (xlsx(s=[[1]])[:-40], None, "not a readable xlsx"),
    (xlsx(s={0: [1], 10**6: [None] * 9000 + [2]}), None, "too large"),
    (parquet(x=[1.0, None]), None, "row 2: 'null' marks a missing value"),
    (parquet(x=[1.0])[:-9], None, "damaged"),
]


@pytest.mark.parametrize(("content", "column", "message"), REFUSALS, ids=[case[2] for case in REFUSALS])
def test_refusals_name_the_row_and_the_cause(read, content, column, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        read(content, column)


def test_an_unknown_event_is_refused(read):
    with pytest.raises(ValueError, match="row 3: the event '3' is unknown; give --failed"):
        read("t,e\n1,1\n2,3\n", "t", "e")


def test_options_settle_what_is_ambiguous(read):
    assert read("x\n1,234\n", decimal="point").values.tolist() == [1234]
    assert read("x\n1,234\n", decimal="comma").values.tolist() == [1.234]
    assert read("Time, hours\n12,5\n13,5\n", decimal="comma").values.tolist() == [12.5, 13.5]
    assert read("12,5\n13,7\n", delimiter="none").values.tolist() == [12.5, 13.7]
    assert read("12,5\n13,7\n", "2", delimiter="comma").values.tolist() == [5, 7]
    assert read("u,x\n,(h)\nA,1\nB,2\nTotal,3\n", "x", rows="3-4").values.tolist() == [1, 2]
    assert read(xlsx(a=[[1]], b=[[2]]), sheet="B").values.tolist() == [2]
    sample = read("x\n1\nNA\n2\n", skip_missing=True)
    assert (sample.values.tolist(), sample.notes) == ([1, 2], ("skipped row 3 for a missing value",))


def test_the_rest_of_the_file_settles_the_decimal_mark(read):
    assert read("x;y\n1,234;0,5\n", "x").values.tolist() == [1.234]
    assert read("x;y\n1.234;1\n2.000,5;1\n", "x").values.tolist() == [1234, 2000.5]
    assert read("1.234\n2.345\n").values.tolist() == [1.234, 2.345]


def test_a_workbook_keeps_every_digit_and_its_numbers_are_never_reread(read):
    rows = [["x"], [1.23456789012345e-7], [1.234], ["2,5"]]
    assert read(xlsx(s=rows)).values.tolist() == [1.23456789012345e-7, 1.234, 2.5]


def test_size_limits(read, monkeypatch):
    with pytest.raises(ValueError, match="the limit is 2,100,000 rows"):
        read("1\n" * 2_100_001)

    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", " " * 2_000_000)
    monkeypatch.setattr(table, "MOST_INFLATED_BYTES", 10**6)
    with pytest.raises(ValueError, match="the limit is 1 MB once unpacked"):
        read(packed.getvalue())

    monkeypatch.setattr(formats, "MOST_BYTES", 10**6)
    with pytest.raises(ValueError, match="the limit is 1 MB"):
        read("1\n" * 10**6)
    stream = io.BytesIO(b"1\n" * 10**6)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(stream))
    with pytest.raises(ValueError, match="standard input is too large"):
        open_table("-", ReadOptions())
    assert stream.tell() == 10**6 + 1
