"""Life data in the layouts that people use. The files are made up; xlwt wrote the workbook."""

import json
import struct
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from crittables.samples.files import Columns, ReadOptions, open_table, read_sample, table

EXPON = "--dist expon --param scale=400"
# Designs and p-values, computed apart from this package.
OF_TWENTY, OF_TEN, OF_FIVE = ("5 of 20", 0.82728), ("4 of 10", 0.202799), ("3 of 5", 0.0228425)


@pytest.fixture
def run(run_in_copy_of):
    return run_in_copy_of(Path(__file__).with_name("life-data"))


def record_of(output):
    assert output.status == 0, output.err
    return json.loads(output.out)


def check(run, arguments, expected, content=None):
    units, pvalue = expected
    record = record_of(run(f"test {arguments} {EXPON} --json", content))
    assert units in record["design"]
    assert record["pvalue"] == pytest.approx(pvalue, rel=1e-5)
    assert "; ".join([record["design"], *record["reading"]]) in run(f"band {arguments}").err


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("frequency.csv --column Time --event Censor", OF_TWENTY),
        ("frequency.csv", OF_TWENTY),
        ("number-in-state.tsv --column 'State End Time' --event 'State F or S'", OF_TWENTY),
        ("number-in-state.tsv", OF_TWENTY),
        ("x-c-n.csv --column x --censored c", OF_TWENTY),
        ("x-c-n.csv --censored c", OF_TWENTY),
        ("x-c-n.csv --censored c --count 3 --stopped-at 120", OF_TWENTY),
        ("survivors-beside.csv --column failures", OF_TEN),
        ("survivors-beside.csv", OF_TEN),
        ("aligned-tabs.txt --column Hours --event Event", OF_FIVE),
        ("aligned-tabs.txt --skip-missing --delimiter tab", OF_FIVE),
        ("ruled-header.dat --column Y --event X", OF_FIVE),
        ("row-names.txt --column hours --event status", OF_FIVE),
        ("row-names.txt", OF_FIVE),
        ("status-1-2.csv --column time --event status", OF_FIVE),
        ("status-1-2.csv", OF_FIVE),
        ("plus-marks.csv", OF_FIVE),
        ("old-workbook.xls --sheet test", OF_FIVE),
    ],
)
def test_files(run, arguments, expected):
    check(run, arguments, expected)


def five_units(top, failure, survivor, bottom=""):
    """Three failures and two survivors, from patterns with {t} for the time and {i} for the row."""
    times = enumerate((12.1, 30.4, 55.2, 100, 100), 1)
    rows = [(failure if i < 4 else survivor).format(t=t, i=i) for i, t in times]
    return "\n".join([top, *rows, bottom])


@pytest.mark.parametrize(
    ("options", "content"),
    [
        ("", five_units("| hours | **failed** |\n|--:|:-:|", "| {t} | yes |", "| {t} | no |")),
        ("", five_units("# Rig 2\n\nhours | state\n--- | ---", "{t} | F", "{t} | S", "\nRun in 2020.")),
        ("", five_units("+---+---+\n| t | dead |\n+---+---+", "| {t} | 1 |", "| {t} | 0 |", "+---+---+")),
        ("", five_units('"","hours","event"', '"{i}",{t},TRUE', '"{i}",{t},FALSE')),
        ("", five_units('"hours","event"', '"{i}",{t},1', '"{i}",{t},0')),
        ("--column 1", five_units("hours\tstatus", "{i}\t{t}\t2", "{i}\t{t}\t1")),
        ("", five_units("  hours status", "{i} {t} 1", "{i} {t} 0")),
        ("", five_units("hours,censored", "{t},0", "{t},1")),
        ("", five_units("hours,result", "{t},Failure", "{t},Right censored")),
        ("", five_units("\tLife in hours\t\tEnd state", "\t{t}\t\t\tFailure", "{t}\tCensored")),
        ("", five_units("mode\t\thours\tfailed", "wear\t\t{t}\t1", "none at all\t{t}\t\t0")),
        ("", five_units("note\thours\tmore\tfailed", "a\t{t}\t\t1", "\t{t}\tb\t0")),
        ("--column 1 --event 2", five_units("", "{t}\t\t1", "{t}\t0")),
        ("--column 1 --event 2", five_units("A test of 5\nSKIP 3\n------", " {t}  1", " {t}  0")),
        ("--column 1 --event 2", five_units("A test of 5\n  SKIP 4\n  READ A.DAT Y X\n", "{t} 1", "{t} 0")),
        ("--column 1 --event 2 --rows 3-", five_units("Rig 2\nAll 5 units were new", "{t} 1", "{t} 0")),
        ("--column hours", five_units("Rig 2\n\n Life   Failed\n(hours)\n-----", " {t}     1", " {t}     0")),
        ("--column 1 --rows 3-", five_units("time,failed\n(h),", "{t},1", "{t},0")),
        ("", five_units("id,hours", "u{i},{t}", "u{i},{t} +")),
        ("", five_units("```csv\nhours", "{t}", "{t}+", "```")),
        ("", "12.1 30.4 55.2 100+ 100+\n"),
        ("", "Failures,Suspensions\n12.1,100\n30.4,100\n55.2,\n"),
        ("", "Failures,Survivors\n12.1,100\n30.4,100\n55.2,NA\n"),
        ("", "failure times;censored times;qty\n;100;2\n12,1;;1\n30,4;;1\n55,2;;1\n"),
        ("--column time", "time,failures,suspensions\n12.1,1,0\n30.4,1,\n55.2,1,0\n100,0,2\n"),
        ("", "t,Failed,No. of units\n5,0,0\n12.1,1,1.\n30.4,1,1.0\n55.2,1,1\n100,0,2.\n"),
        ("--missing -999 --missing x", "hours\n12.1\n-999.0\n30.4\nX\n55.2\n100+\n100+\n"),
    ],
    ids=lambda value: value.split("\n")[0],
)
def test_layouts(run, options, content):
    check(run, f"data {options}", OF_FIVE, content)


def test_the_report_says_how_the_file_was_read(run):
    notes = "counts from column 'Freq'; events from column 'Censor'"
    assert f"Reading         {notes}" in run(f"test frequency.csv {EXPON}").out.splitlines()
    assert "survivors' times from column 'right censored'" in run(f"test survivors-beside.csv {EXPON}").out


@pytest.mark.parametrize(
    ("options", "content", "units"),
    [
        ("--count none", "x,count\n1,5\n2,5\n", 2),
        ("--column count", "x,count\n1,5\n2,6\n", 2),
        ("", "city,count\nA,5\nB,6\n", 2),
        ("", "x,n\n1.5,5\n2,6\n", 11),
        ("--column hours", "hours,failures\n10,1\n20,2\n", 3),
        ("--column x", "n,x\n1,5\n2,6\n3,9\n", 3),
        ("--column x", "x,frequency\n1,49.9\n2,50.1\n3,50.2\n", 3),
        ("--column x", "x,frequency\n1,daily\n2,weekly\n", 2),
        ("--column x", "x,smoker\n3,0\n4,1\n5,0\n6,1\n", 4),
        ("--column x", "x,status\n3,pass\n4,fail\n", 2),
        ("--column x --event none", "x,status\n3,0\n4,1\n", 2),
        ("--missing none", "x\n-999\n4\n", 2),
    ],
)
def test_complete_samples(run, options, content, units):
    record = record_of(run(f"test data {options} {EXPON} --json", content))
    assert record["design"] == f"complete sample of {units}"


@pytest.mark.parametrize(
    ("options", "content", "message"),
    [
        ("", "x,count\n1,2\n2,-1\n", "row 3: the count in column 'count' must be a whole number"),
        ("", "x,freq\n1,0.5\n2,0.3\n3,0.2\n", "row 2: the count in column 'freq' must be a whole number"),
        ("--skip-missing", "x,count\n1,2\n2,\n", "row 3: the count in column 'count' is missing"),
        ("", "x,count\n1,2\n2,1e300\n", "row 3: the count in column 'count' is '1e300', which takes"),
        ("", "x,count,qty\n1,2,3\n", "'count' and 'qty' may each count units"),
        ("--column x --count x", "x,y\n1,2\n", "the observations and the counts must be in different"),
        ("", "t,censor\n5,0\n9,1\n", "--event 'censor' if 1 is a failure, --censored 'censor' if"),
        ("--column 1", "5.5 1\n9 0\n9 0\n", "the column 2 seems to mark censored units"),
        ("", "t,mode\n9,censored\n5,wear\n6,crack\n", "'mode' --failed 'wear' --failed 'crack' if"),
        ("", "t,mode\n5,wear\n9,censored\n", "--event 'mode' --failed 'wear'"),
        ("", "t,failed,censored\n5,1,1\n9,0,0\n", "disagree"),
        ("--event e --skip-missing", "t,e\n5,1\n9,\n", "row 3: the event in column 'e' is missing"),
        ("--skip-missing", "t,failed\n5,1\n9,\n", "row 3: the event in column 'failed' is missing"),
        ("--skip-missing", "t,failed\n5,1\n,0\n", "row 3: a survivor has no time"),
        ("--column t --skip-missing", "a\t\tt\tb\nx\t\t5\tu\ny\t9\n", "row 3: the cells do not stand under"),
        ("--event e", "t,e\n5,1\n9+,1\n", "row 3: the + marks a survivor, but the event a failure"),
        ("", "t\n5\n>9\n", "as in 120+"),
        ("", "t\n5\n-999\n", "row 3: -999 looks like a code for a missing value"),
        ("", "t\n5\n6\n---\n11\n", "row 4: '---' is not a number"),
        ("--column t", "t,e\n5,yes\n6,yes\n------\nAll 2 failed\n", "row 4: '------' is not a number"),
        ("", "t,failure mode\n5,wear\n6,crack\n9,\n9,\n", "seems to mark censored units"),
        ("", "class,freq\n10-20,3\n20-30,5\n", "row 2: '10-20' is not a number"),
        ("", "count,status,time\n2,F,\n5,S,\n", "has counts and events but no times"),
        ("", "failures,survivors\n5,9\n,9\n6,9\n", "row 3: a cell is empty"),
        ("", "failures,survivors,qty\n5,9,3\n", "row 2: the count may belong to"),
        ("--mean 3", "t\n5\n6+\n", "row 3: a unit is censored, but Kac's test"),
        ("--n 1", "t\n5\n6\n", "--n is 1, but data, column 't' lists 2 failures"),
        ("--n 4 --stopped-at 5", "t\n5\n6\n", "data, column 't', row 3: the failure at 6 comes after"),
    ],
)
def test_refusals(run, options, content, message):
    for command in (f"test {EXPON}", "band"):
        output = run(f"{command} data {options}", content)
        assert (output.status, output.err.count("\n")) == (2, 1)
        assert message in output.err


@pytest.mark.parametrize(
    ("arguments", "content"),
    [
        ("data --group lot", "lot,x,n\n2,1,3\n1,5,3\n2,2,1\n"),
        ("data --group lot --skip-missing", "lot,x,count\nb,1,4\n,3,1\na,5,3\n"),
        ("data --column a --column b --missing -999", "a,b\n1,5\n2,-999\n3,6\n4,7\n"),
        ("data --column a --column b --count 2 --count 4", "a,count,b,count\n1,3,5,3\n2,1,,\n"),
        ("data --column x --count old --count new", "x,old,new\n1,4,0\n5,0,3\n"),
    ],
)
def test_two_samples(run, arguments, content):
    record = record_of(run(f"test {arguments} --side greater --json", content))
    assert record["design"].startswith("two samples of 4 and 3")
    assert (record["statistic"], record["pvalue"]) == (1, pytest.approx(1 / 35))


@pytest.mark.parametrize("options", ["--column value --group group", "--group 2"])
def test_groups_are_named(run, options):
    lines = run(f"test groups.csv {options}").out.splitlines()
    assert lines[0] == "First sample    groups.csv, column 'value', group 'a'"
    assert "p-value         0.0285714" in lines


@pytest.mark.parametrize(
    ("arguments", "content", "message"),
    [
        ("data --group g", "x,g\n1,a\n2,a\n", "the column 'g' has only 'a'"),
        ("data --group g", "x,g\n1,a\n2,b\n3,\n", "row 4: the group is missing"),
        ("data --group g", "x,failed,g\n1,1,a\n2,0,b\n", "group 'b', row 3: a unit is censored"),
        ("data --group g", "T,E,g\n1,0,a\n2,1,b\n", "'E' seems to mark censored units"),
        ("groups.csv plus-marks.csv", None, "the two-sample test holds only for complete samples"),
        ("groups.csv groups.csv --group group", None, "--group takes all samples from one file"),
        ("data --column a --column b", "a,count,b\n1,3,5\n", "give --count twice"),
    ],
)
def test_refusals_of_two_samples(run, arguments, content, message):
    output = run(f"test {arguments}", content)
    assert output.status == 2
    assert message in output.err


@pytest.mark.one_in(3)
@pytest.mark.parametrize("delimiter", [",", "\t", " ", ";"])
@pytest.mark.parametrize("interruption", ["", "\n", "# note\n", "hours,failed\n"])
def test_rows_far_down_are_read_like_the_first(run, delimiter, interruption):
    failures = "".join(f"{hours / 10},1\n" for hours in range(1, 2501))
    content = f"hours,failed\n{failures}{interruption}300,0\n300,0\n".replace(",", delimiter)
    record = record_of(run(f"test data {EXPON} --json", content))
    assert "2,500 of 2,502" in record["design"]
    assert ("skipped row 2502" in " ".join(record["reading"])) == bool(interruption)
    total = run(f"test data {EXPON}", content + f"Total{delimiter}2500\n")
    assert f"row {content.count(chr(10)) + 1}: 'Total' marks a summary" in total.err


def test_float32_values_are_passed_on_unchanged(tmp_path):
    values = np.linspace(0.1, 7, 2500, dtype=np.float32)
    pq.write_table(pa.table({"x": values}), tmp_path / "data")
    sample = read_sample(open_table(tmp_path / "data", ReadOptions()), Columns(), ReadOptions())
    assert sample.values.tolist() == values.tolist()


def test_too_many_units(run):
    assert "data, column 'x' has 1,000,001 units" in run("band data", "x\n" + "1\n" * 1_000_001).err


@pytest.mark.parametrize("delimiter", [",", " "])
def test_the_last_cell_of_each_row_counts_towards_the_limit(run, monkeypatch, delimiter):
    monkeypatch.setattr(table, "MOST_CELLS", 30)
    row = delimiter.join(["1.5", "2.5", "3.5"]) + "\n"
    assert run("band data --column 1", row * 10).status == 0
    assert "the limit is 30 cells" in run("band data --column 1", row * 11).err


def test_an_xls_workbook_is_bounded_and_may_be_damaged(run):
    data = Path("old-workbook.xls").read_bytes()
    Path("cut.xls").write_bytes(data[:1500])
    assert "not a readable xls workbook" in run("band cut.xls").err
    assert "has no sheet 'other', only 'test'" in run("band old-workbook.xls --sheet other").err
    Path("huge.xls").write_bytes(data + 2 * struct.pack("<HHIIHHH", 0x200, 14, 0, 65536, 0, 256, 0))
    assert "too large" in run("band huge.xls").err


def test_a_no_break_space_in_a_spec_is_named(run):
    output = run("build data --out built", 'title = "a\xa0b"\ndigits\xa0= 4\n')
    assert "replace the no-break space (U+00A0) in column 7" in output.err
