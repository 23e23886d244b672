"""Every column is accounted for. The files in untidy/ are made up, and their values were computed apart."""

import bz2
import datetime
import gzip
import json
import lzma
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlsxwriter

from crittables.samples.files import formats

E, K = "--dist expon --param scale=400", "--statistic kuiper"
FOUR, TIMES = (0.29531191, 0.785175), (0.54027778, 0.0289662)


@pytest.fixture
def run(run_in_copy_of):
    return run_in_copy_of(Path(__file__).with_name("untidy"))


def record(run, line, content=None):
    result = run(f"test {line} --json", content)
    assert result.status == 0, result.err
    return json.loads(result.out)


def outcome(run, line, content=None):
    found = record(run, line, content)
    return pytest.approx((found["statistic"], found["pvalue"]), rel=5e-6, abs=0)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (f"index-and-clock.csv {K} --dist uniform --param scale=24", TIMES),
        (f"index-and-clock.csv {K} --plot day.png", TIMES),
        (f"unquoted-row-names.txt {E} --delimiter space", FOUR),
        (f"one-line-of-values.txt {E} --delimiter space", FOUR),
        (f"counts-under-w.csv --count w {K} --period 360 --resolution none", (7 / 12, 8.53725e-12)),
        (
            "wide-with-a-stop.csv --column week --dist expon --param scale=170 --event returned "
            "--stopped-at 52",
            (0.044254646, 0.998143),
        ),
        ("z-scores.txt --dist norm --fit", (0.1832867, 0.0111328)),
        (f"signed-angles.txt {K} --dist uniform --param scale=360 --period 360", (0.11666667, 1)),
        (f"radians.txt {K} --dist vonmises --param kappa=2 --param loc=0.3", (0.18574716, 0.999091)),
        (f"relation.arff --column hours {E}", FOUR),
        ("relation.arff --dist weibull_min --param c=2 --fit", (0.28148, 0.675184)),
    ],
)
def test_files(run, line, expected):
    assert expected == outcome(run, line)


@pytest.mark.parametrize(
    "content",
    [
        "rownames,hours\n3,140\n8,265\n9,480\n20,905\n",
        '"note" "hours"\n"1" "a \\"b\\" c" 140\n"2" "d" 265\n"3" "e" 480\n"4" "5\\"" 905\n',
        '"note","hours"\n"a \\"b\\", c",140\n"C:\\dir\\",265\n"e",480\n"f",905\n',
        "@RELATION r\n@ATTRIBUTE 'a note' string\n@ATTRIBUTE hours real\n@DATA\n'a, b',140\n?, "
        "265 % late\nc,480\n'd',905",
        "id,hours\n1,140.000000001\n2,265\n3,480\n4,905\n5,\n",
        "run,Frequency\n1,140.000000001\n2,265.000000001\n3,480.000000001\n4,905\n",
        ",0\n0,140.0\n1,265\n2,480\n3,905\n",
        *(packer.compress(b"hours\n140\n265\n480\n905\n") for packer in (gzip, bz2, lzma)),
    ],
    ids=range(10),
)
def test_layouts_and_formats(run, content):
    assert outcome(run, f"data {E}", content) == FOUR


def test_times_of_day_in_a_workbook_and_in_parquet(run):
    lines = Path("index-and-clock.csv").read_text(encoding="utf-8").split()[1:]
    times = [datetime.time.fromisoformat(line.split(",")[1]) for line in lines]
    pq.write_table(pa.table({"time": times}), "day.parquet")
    with xlsxwriter.Workbook("day.xlsx", {"default_date_format": "hh:mm"}) as book:
        book.add_worksheet().write_column(0, 0, ["time", *times])
    assert [outcome(run, f"{name} {K}") for name in ("day.parquet", "day.xlsx")] == [TIMES] * 2


@pytest.mark.parametrize(
    ("line", "content", "message"),
    [
        ("index-and-date.csv", None, "no column of values"),
        ("data", "id,name\n101,a\n102,b\n103,c\n104,d\n105,e\n", "no column of values"),
        ("data", "0\n101.5\n97.25\n99.5\n103.5\n", "the name that pandas gives a column"),
        ("data", ",count\n3,54\n2,45\n1,26\n4,25\n", "choose one with --column"),
        ("data --column kids", "kids,families\n3,54\n2,45\n1,26\n4,25\n0,8\n", "--count 'families'"),
        (
            "data",
            "t,mode\n5,wear\n6,crack\n7,wear\n9,none\n9,none\n9,none\n",
            "'mode' seems to mark censored",
        ),
        ("data --column t", "t,cause\n5,1\n6,3\n7,1\n9,0\n9,0\n9,0\n", "'cause' seems to mark censored"),
        ("data --delimiter space", "157 18 300.5\n510 62 733\n", "if they are one sample"),
        ("unquoted-row-names.txt", None, "a row number and a value"),
        ("numbered-with-commas.txt", None, "a row number and a value"),
        ("flags-after-a-comma.txt", None, "a value and its event"),
        ("one-line-of-values.txt", None, "--delimiter space for several"),
        ("data", "hours\n140 265 480\n905 310 112\n", "--column all for several"),
        ("readings-named-counts.tsv", None, "--column 'Counts' for readings"),
        ("counts-under-w.csv --column bearing", None, "--count 'w'"),
        ("wide-with-a-stop.csv --column week", None, "'returned' seems to mark censored units"),
        ("data", "t,end\n5,relapse\n7,relapse\n9,well\n9,well\n", "'end' seems to mark censored units"),
        ("bad-first-cell.txt", None, "'#DIV/0!' is not a number"),
        ("data", "time\n7:30\n25:10\n", "'25:10' is no time of day"),
        ("data", b"$FL2@(#) SPSS\0", "an SPSS data file"),
        ("data", b"<stata_dta><header>\0", "export delimited"),
        ("data", bytes(12) + bytes.fromhex("c2ea8160b31411cf"), "PROC EXPORT"),
        ("data", gzip.compress(b"RDX3\nX\n\0\0\0\3"), "write.csv"),
        ("data", gzip.compress(b"1\n2\n3\n")[:-9], "damaged or incomplete"),
        ("data", "@relation r\n@attribute x real\n@data\n{0 5}\n", "sparse ARFF"),
    ],
    ids=range(25),
)
def test_refusals(run, line, content, message):
    for command in (f"test {E}", "band"):
        result = run(f"{command} {line}", content)
        assert (result.status, message in result.err) == (2, True), result.err


def test_each_group_may_have_its_own_stop(run):
    rows = ["5,1,a", "9,0,a", "9,0,a", "7,1,b", "12,1,b", "20,0,b"]
    result = run(
        "test data --column t --group g", "t,back,g,x,y,z\n" + "".join(f"{row},.5,.5,.5\n" for row in rows)
    )
    assert "'back' seems to mark censored units" in result.err


def test_the_limit_holds_once_unpacked(run, monkeypatch):
    monkeypatch.setattr(formats, "MOST_BYTES", 10**6)
    assert "1 MB once unpacked" in run("band data", gzip.compress(b"1\n" * 10**6)).err


def test_numbered_classes_are_told_from_numbered_readings_by_the_hypothesis(run):
    dice = "face,count\n" + "".join(f"{face},{95 + face}\n" for face in range(1, 7))
    assert record(run, "data --dist randint --param low=1,high=7", dice)["design"] == "complete sample of 591"
    assert "is ambiguous" in run("test data --dist poisson --param mu=98").err


@pytest.mark.parametrize(
    ("line", "content", "name", "role"),
    [
        ("flag-under-its-own-name.txt --column months", None, "recurred", "events"),
        ("data --column x", "x,w\n3.5,21\n1.2,4\n9,1\n", "w", "counts"),
        ("data", "months,end\n3.5,well\n1.2,relapse\n9,relapse\n", "end", "events"),
        ("data", "at,x\n7:30,3.5\n9:10,1.2\n", "at", "values"),
    ],
)
def test_an_unused_column_that_could_matter_is_named(run, line, content, name, role):
    columns = record(run, f"{line} {E}", content)["columns"]
    assert [(each["name"], each["could_be"]) for each in columns if not each["used_as"]] == [(name, [role])]
    assert f"'{name}'" in run(f"test {line} {E}").out


@pytest.mark.parametrize(
    ("line", "content"),
    [
        ("relation.arff", None),
        ("data", "id,name,hours\n1,ann,3.5\n2,bo,1.2\n3,cy,9\n"),
        ("data --column old", "old,new\n152,277\n95,137\n277,520\n"),
        ("flag-under-its-own-name.txt --column months --event none", None),
    ],
)
def test_a_clean_file_gets_no_noise(run, line, content):
    found = record(run, f"{line} {E}", content)
    assert (found["reading"], found["warnings"]) == ([], [])


@pytest.mark.parametrize(("word", "is_suspect"), [("ND", True), ("l20", True), ("trace", False)])
def test_a_first_word_is_said_to_be_the_header(run, word, is_suspect):
    result = run(f"test data {E}", f"{word}\n140\n265\n")
    assert f"row 1, '{word}', is taken as the column's name" in result.out
    assert bool(result.err) == is_suspect


@pytest.mark.parametrize(
    ("c", "meant"), [("0.6667", "2/3"), ("0.67", "2/3"), ("2/3", None), ("0.5", None), ("0.61", None)]
)
def test_a_statistic_that_was_typed_rounded(run, c, meant):
    found = json.loads(run(f"probability smirnov --m 6 --n 6 --c {c} --json").out)
    assert (found["rounded_from"] or {}).get("c") == meant
    if meant:
        assert (found["pvalue"], found["rounded_from"]["pvalue"]) == pytest.approx((2 / 77, 1 / 7))
        assert "P(T >= 2/3)     0.1428571429" in run(f"probability smirnov --m 6 --n 6 --c {c}").out


@pytest.mark.parametrize("name", ["failed", "freq"])
def test_an_empty_column_of_events_or_counts_is_named(run, name):
    assert f"the column '{name}' is empty" in run(f"test data {E}", f"hours,{name}\n140,\n265,\n").err


def test_a_table_of_frequencies_as_r_writes_it(run):
    rows = "".join(f'"{k + 1}","{k}",{count}\n' for k, count in enumerate([2, 6, 9, 9, 7, 4, 2, 1]))
    found = record(run, "data --dist poisson --param mu=3", '"","k","Freq"\n' + rows)
    assert (found["design"], found["pvalue"]) == ("complete sample of 40", pytest.approx(1, abs=1e-3))


def test_a_first_zero_is_settled_by_the_rows(run):
    assert outcome(run, f"data {E} --rows 2-", "0\n140\n265\n480\n905\n") == FOUR
    assert record(run, f"data {E} --rows 1-", "0\n101.5\n97.25\n99.5\n")["design"] == "complete sample of 4"
