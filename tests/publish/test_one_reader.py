"""The page and the command read the same texts. The page may ask, but never gives another sample."""

import random
import warnings

import pandas as pd
import pytest

from crittables.cli.support.samples import Design, Source, observations_of, read_one
from crittables.samples.files import ReadOptions
from support import ROOT

READ = """(text) => {
    try {
        const pasted = use("samples/pasted.js").readPasted(text, "");
        const roles = use("samples/roles.js").guessRoles(pasted.columns);
        const [sample] = use("samples/columns.js").samplesOf(pasted, roles, { mark: "", missing: "" });
        return { ...sample, ...use("samples/design.js").designOf(sample, "", null, null) };
    } catch (error) { return error.message; }
}"""
FRAME = pd.DataFrame({"hours": [12.1, 30.4, 55.2, 100, 100], "failed": [True, True, True, False, False]})
READ_BY_BOTH = [
    "140\n265\n500+\n500 +",
    "time,status\n5,2\n7,2\n9,1",
    "time\tevent\n5\tT\n7\tT\n9\tF",
    "hours;state\n5,5;Failure\n9;Suspension",
    "hours\tstate\n5\tF\n9\tF\n12\tF",
    "hours\tState F or S\n5\tF\n9\tF",
    "Test of 3 May, rig 2\n\nhours,failed\n5,1\n9,0",
    "Batch,7\nhours,failed\n5,1\n7,1\n9,0",
    "Pump lives\nhours\n140\n265",
    "# rig 2\nhours\n140\n# restart\n265\nhours\n480",
    "  hours status\n1  12.1      1\n2  30.4      1\n3 100.0      0",
    '"hours" "event"\n"a" 12.1 TRUE\n"b" 100 FALSE',
    str(FRAME),
    str(FRAME[["hours"]]),
    FRAME.to_csv(),
    FRAME.to_csv(sep=";", decimal=",", index=False),
    "| hours | **failed** |\n|--:|:-:|\n| 5 | yes |\n| 9 | no |",
    "20.5\tC\n21.5\tC\n19\tC",
    "1.5 s\n2.5 s\n4 s",
    "unit,hours\nA,12.5\nB,1300.25\nC,7",
    "id,hours\n1,12.5\n2,1300.25\n3,7",
    "x,n\n1.5,5\n2,6",
    "\tLife in hours\t\tEnd state\n\t5\t\t\tFailure\n9\tCensored",
    "ND\n140\n265",
    "$34,154\n$41,020\n$28,900",
    'name,pay\nA,"$34,154"\nB,"$1,020.50"\nC,$900',
    "12.5%\n7%\n9.25%",
    '"lot";"h"\n"a";"163,58"\n"b";"159,41"\n"c";"168,01"',
    "weight,sex\n61.5,1\n70.2,2\n80.1,2",
    FRAME["hours"].rename(None).to_csv(),
]
FILES = [*(ROOT / "tests/cli").glob("*/*.[ctd][sxa][vt]"), *(ROOT / "examples").glob("*.csv")]


@pytest.fixture
def both(engine, tmp_path):
    """The failures, the units and the stop that each finds; None where it asks or refuses."""

    def read(text):
        (tmp_path / "text").write_text(text, encoding="utf-8")
        source = Source([str(tmp_path / "text")], [], [], None, None, ReadOptions())
        try:
            with warnings.catch_warnings(action="ignore"):
                design = observations_of(read_one(source), Design(None, None, None)).design
            command = None if design.is_resampled else (design.failures.tolist(), design.n, design.stop)
        except ValueError:
            command = None
        page = engine.run(READ, text)
        return command, None if isinstance(page, str) else (page["failures"], page["units"], page["stop"])

    return read


@pytest.mark.parametrize("text", READ_BY_BOTH, ids=range(len(READ_BY_BOTH)))
def test_what_both_read(both, text):
    command, page = both(text)
    assert page == command != None  # noqa: E711


@pytest.mark.parametrize("path", sorted(FILES), ids=lambda path: path.name)
def test_the_commands_own_files(both, path):
    command, page = both(path.read_text(encoding="utf-8"))
    assert page in (None, command)


VALUES = [
    "12.1 30.4 55.2 100 100",
    "140 265 480 905 905",
    "1 2 3 4 5",
    "12,1 30,4 7 1.234,5 2000",
    "1,234 2,345 3,456 7,001 9,999",
    "5 7 8 9+ 9+",
    "5 NA 8 9 9",
    "7:30 8:15 9:00 9:30 11:00",
]
BESIDE = [
    "1 1 1 0 0",
    "0 0 0 1 1",
    "2 2 2 1 1",
    "1 0 1 0 1",
    "F F F S S",
    "T T T F F",
    "s s s s s",
    "1 2 3 4 5",
    "0 1 2 3 4",
    "21 4 1 2 3",
    "a b c d e",
    "a a a b b",
    "x x x _ _",
    "dead dead dead alive alive",
    "1.5 2.5 1 3 2",
    "1 1 1 1 1",
]
NAMES = [
    "failed",
    "status",
    "censored",
    "censor",
    "count",
    "n",
    "w",
    "id",
    "e",
    "mode",
    "survivors",
    "failures",
    "",
]


def random_text(draw):
    columns = [[draw.choice(["hours", "t", "Counts", "failures"]), *draw.choice(VALUES).split()]]
    for _ in range(draw.choice([0, 1, 1, 1, 2])):
        column = [draw.choice(NAMES), *(cell.strip("_") for cell in draw.choice(BESIDE).split())]
        columns.insert(draw.randint(0, len(columns)), column)
    lines = list(map(draw.choice(["\t", "\t", ",", ";", " ", "   ", ", "]).join, zip(*columns, strict=True)))
    return "\n".join([*draw.choice([[], [], [], ["Rig 2"], ["# note"]]), *lines[draw.random() < 0.3 :]])


@pytest.mark.parametrize(
    "text",
    [
        "pay\n5.812 TL\n4.960 TL\n5.104 TL",
        "id,name,h\n1,a,3.5\n2,b,7.25\n3,c,4.5\n,Maximum,7.25",
        'a,"3 784,4 µm"\nb,"4 220,5 µm"\nc,"6 066,9 µm"',
        "a;  4\u202f111,21 kg\nb;  3\u202f605,58 kg\nc;  5\u202f578,00 kg",
    ],
)
def test_what_both_ask_about(both, text):
    assert both(text) == (None, None)


def test_random_layouts(both):
    draw = random.Random(0)
    readings = {text: both(text) for text in (random_text(draw) for _ in range(600))}
    assert [(text, *pair) for text, pair in readings.items() if pair[1] not in (None, pair[0])] == []
    assert sum(page is not None for _, page in readings.values()) > 50


MARKS = [(".", ""), (".", ","), (".", "'"), (",", ""), (",", "."), (",", " "), (",", "\u202f")]
UNITS = ["{}", "{} kg", "{}kg", "{} µm", "{} km/h", "{}%"]
MONEY_WITH_POINTS = ["{} €", "€{}", "{} zł", "{} HUF", "BRL {}", "{} ₫", "{}₽"]  # that mark thousands
AFFIXES = [*UNITS, *MONEY_WITH_POINTS, "${}", "$   {}", "Rs {}", "CHF {}"]
WRAPPERS = ["{}", "{}", '"{}"', "  {} ", "\xa0{}"]


def styled_numbers(draw):
    """A text in a random style, and the numbers in it."""
    (decimal, thousands), places = draw.choice(MARKS), draw.choice([0, 1, 2, 3])
    affix, wrapper = draw.choice(AFFIXES), draw.choice(WRAPPERS)
    if thousands == "." and not places:  # a bare 49.074 is a decimal to every other program too
        affix = draw.choice(MONEY_WITH_POINTS)
    if decimal == "," and "$" in affix:  # nobody writes dollars so
        affix = "{} zł"
    scale = draw.choice([20, 900, 5000, 60_000, 3e6])
    numbers = [round(scale * draw.lognormvariate(0, 0.3), places) for _ in range(12)]
    marks = str.maketrans({".": decimal, ",": thousands})
    cells = [wrapper.format(affix.format(f"{x:,.{places}f}".translate(marks))) for x in numbers]
    rows = list(zip(["lot", *"abcdefghijkl"], ["weight", *cells], strict=True))
    delimiter = draw.choice(["", "", "\t", ";", "," * ('"' in wrapper)])
    lines = [delimiter.join(row) if delimiter else row[1] for row in rows]
    return "\n".join(lines[draw.random() < 0.3 :]), sorted(numbers)


def test_numbers_in_any_style_are_read_or_asked_about(both):
    draw, read = random.Random(0), 0
    for text, numbers in (styled_numbers(draw) for _ in range(600)):
        for found in filter(None, both(text)):
            assert found == (numbers, 12, None), text
            read += 1
    assert read > 600


@pytest.mark.parametrize(
    ("text", "failures", "survivors"),
    [
        ("3.5\r\n1\r\n−2e1\r\n", [-20, 1, 3.5], []),
        ("Zeit in h\n12,5\n7,25", [7.25, 12.5], []),
        ("12,5\n7\n1.234,5", [7, 12.5, 1234.5], []),
        ("1.234\n0.5", [0.5, 1.234], []),
        ("1.5, 2.5, 4", [1.5, 2.5, 4], []),
        ("hours,failed\n5,1\n9,0", [5], [9]),
        ('"t";"censored"\n5,5;FALSE\n9;TRUE', [5.5], [9]),
        ("5\tF\n9\tS", [5], [9]),
        ("[1, 2.5,\n 3]", [1, 2.5, 3], []),
        ("[125,250]", [125, 250], []),
        ("x <- c(1,2, -3)", [-3, 1, 2], []),
        ("array([1. , 2.5], dtype=float32)", [1, 2.5], []),
        ("> x\n [1] 1.5 2 3\n [4] 7", [1.5, 2, 3, 7], []),
        ("hours failed\n5,5 yes\n9 no", [5.5], [9]),
        ("count\thours\tevent\n2\t5\t1\n3\t9\t0", [5, 5], [9, 9, 9]),
        ("hours\tqty\n5\t2\n6\t0", [5, 5], []),
    ],
)
def test_what_is_read(engine, text, failures, survivors):
    sample = engine.run(READ, text)
    assert (sample["failures"], sample["survivors"]) == (failures, survivors)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("12,5\n13,1", "Line 1: “12,5” is ambiguous: one number with a decimal comma, or two?"),
        ("x\n1,234\n7,345", "It is 1234 with a decimal point, and 1.234 with a decimal comma"),
        ("987\n1.234", "Line 2: “1.234” is ambiguous"),
        ("x\n1.5\n2,5", "different decimal marks"),
        ("5\t1\n9\t0", "under the data: Column 2"),
        ("hours\trelapse\n5\t1\n9\t0", "Column “relapse”"),
        ("#DIV/0!\n140\n265", "Line 1: “#DIV/0!” is not a number"),
        ("hours\tunits\n5\t2\n9\t3", "Column “units”"),
        ("5\n200*", "Line 2: “200*” is not a number"),
        ("<5\n7", "Line 1: “<5” is not a number"),
        ("NA\n7", "Line 1: “NA” is not a number"),
        ("x\n5\nTotal", "Line 3"),
        ("x\n5\n7\n-99\n6", "Line 4: “-99” looks like a code"),
        ("2019\n5.5\n7.1\n6.2\n8.3", "Line 1: “2019” may be a year"),
        ("5\n7\n6\n8\n26", "Line 5: “26” may be the total"),
        ("$5\n7 €", "mix $ and €"),
        ("x\tfailed\n5\t1\nNA\t0", "a survivor has no time"),
        ("x\tcount\n5\t-1", "is not a count"),
        ("x\tcount\n5\t100001", "up to 100,000"),
        ("x\tfailed\n5\t0\n9\t1", "The events seem reversed"),
        ("x\tfailed\n5\t1\n8\t0\n9\t0", "censored at 8 and another at 9"),
        ("x\ty\n5\t1\n6\t2\t3", "more cells than the first line"),
    ],
)
def test_what_is_refused_and_why(engine, text, words):
    assert words in engine.run(READ, text)
