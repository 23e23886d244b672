import codecs
import tracemalloc
from fractions import Fraction

import pytest

from crittables.dataset.spec import load_spec, parse_spec
from support import published

GOOD = {"name": '"t"', "family": '"renyi"', "n": "5", "alpha": "0.05"}


def spec_text(**changes):
    return "[[table]]\n" + "".join(f"{key} = {value}\n" for key, value in (GOOD | changes).items() if value)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (spec_text(wieght='"F"'), "table 't': unknown key 'wieght'; did you mean 'weight'?"),
        (spec_text(mean="3"), "unknown key 'mean'; the keys here are"),
        (spec_text(family="", famly='"kac"'), "did you mean 'family'?"),
        (spec_text(family='"reny"'), "did you mean 'renyi'?"),
        (spec_text(a="0.7", b="0.2"), "a must be less than b, but a = 0.7 and b = 0.2"),
        (spec_text(alpha="[0.05, 1]"), "alpha must lie strictly between 0 and 1, not 1"),
        (spec_text(alpha="nan"), "alpha must be a number"),
        (spec_text(alpha=""), "alpha is missing"),
        (spec_text(alpha="[]"), "alpha must not be an empty list"),
        (spec_text(alpha="[1e-400]"), "alpha must be 0 or lie between"),
        (spec_text(n="0"), "n must be a whole number from 1"),
        (spec_text(n="true"), "n must be a whole number"),
        (spec_text(n="[[1]]"), "n must be a whole number"),
        (spec_text(n='"9..3"'), "ends before it starts"),
        (spec_text(n='"1..9 by 0"'), "must be a positive whole number"),
        (spec_text(n='"1..9 step 2"'), "a range is written"),
        (spec_text(n='"1-10"'), 'write a range as "1..10"'),
        (spec_text(n="1..9"), 'write the line as n = "1..9"'),
        (spec_text(a='"0.1..0.5"'), "needs a step"),
        (spec_text(n='"1..10000000000"'), "n must be a whole number from 1 to 1,000,000"),
        (spec_text(a='"0..0.5 by 1e-30"'), "more than the limit of 1,000,000"),
        (spec_text(n='"1..1000000"', alpha='"0.000001..0.9 by 0.000001"'), "more than 100,000,000 cells"),
        (spec_text(n='"1..1000000"', alpha='"0.001..0.101 by 0.001"'), "more than 100,000,000 cells"),
        (spec_text(a="[0.1, 0.1000000000000000000001]"), "two values that a table would both print"),
        (spec_text(digits="51"), "digits must be a whole number from 1 to 50"),
        (spec_text(over='"points"'), "over='points' needs"),
        (spec_text(kind='"probability"', alpha=""), "needs either c or k"),
        (spec_text(print="{ n = 6 }"), "print selects no n"),
        (spec_text(N="6"), "the key 'N' is given twice"),
        (spec_text(name='"../up"'), "name must be a plain file name, not a path"),
        (spec_text(name='"NUL"'), "name must be a plain file name"),
        (spec_text(name="“t”"), "write quotation marks as"),
        (spec_text() + spec_text(name='"T"'), "another table has this name"),
        ('title = "none"', "at least one [[table]]"),
        ("#" * (1 << 20) + "\n", "larger than 1 MiB"),
    ],
    ids=lambda value: value[-40:],
)
def test_a_bad_spec_gets_one_line_and_changes_nothing(crittables, dataset, tmp_path, text, named):
    (tmp_path / "bad.toml").write_text(text, encoding="utf-8")
    before = published(dataset)
    result = crittables("build", tmp_path / "bad.toml", "--out", dataset)
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)
    assert named in result.err
    assert published(dataset) == before


@pytest.mark.parametrize(
    "encode",
    [
        lambda text: codecs.BOM_UTF8 + text.encode(),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r\n").encode("cp1252"),
        lambda text: text.replace("\n", "\r").encode(),
    ],
)
def test_a_spec_as_people_save_it(tmp_path, encode):
    text = 'Title = "Rényi"\n[[Table]]\nName = "t"\nFAMILY = "Renyi"\n'
    text += 'weight = "fn"\nN = "1 .. 5 BY 2"\nalpha = "1/20"\n'
    (tmp_path / "spec.toml").write_bytes(encode(text))
    spec = load_spec(str(tmp_path / "spec.toml"))
    axes = spec.tables[0].axes
    assert (spec.title, axes["weight"], axes["n"], axes["alpha"]) == (
        "Rényi",
        ("Fn",),
        (1, 3, 5),
        (Fraction(1, 20),),
    )


def test_the_count_is_that_of_the_cells_and_the_record_reads_back(every_kind):
    spec = load_spec(str(every_kind))
    assert [table.cells for table in spec.tables] == [240, 3, 10, 4, 2]
    for table, again in zip(spec.tables, parse_spec(spec.record).tables, strict=True):
        assert table.cells == sum(len(list(table.questions(law))) for law in table.laws())
        assert table.axes == again.axes


def test_the_editions_are_as_large_as_promised(crittables):
    assert load_spec("classic").cells >= 50_000
    cells = load_spec("atlas").cells
    assert cells >= 1_000_000
    assert f"\n{cells:,} cells; expect about" in crittables("build", "atlas", "--dry-run").out


@pytest.mark.parametrize(
    "keys",
    [
        {"family": "lilliefors-exponential", "n": [20, 100], "r": [5, 50], "digits": 15, "alpha": 1e-6},
        {"family": "lilliefors-normal", "kind": "probability", "n": 10, "event": ">", "c": 0.52},
    ],
)
def test_a_cell_out_of_reach_is_refused_before_any_work(keys):
    with pytest.raises(ValueError, match=r"table 'far': .*digit"):
        parse_spec({"table": [{"name": "far"} | keys]})


def test_cells_are_counted_in_little_memory():
    keys = {"name": "t", "family": "renyi", "over": "ranks", "n": "1..14143", "r": "1..14143", "alpha": 0.05}
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match="more than 100,000,000 cells"):
            parse_spec({"table": [keys]})
        assert tracemalloc.get_traced_memory()[1] < 50e6
    finally:
        tracemalloc.stop()
    assert parse_spec({"table": [keys | {"n": "1..2000", "r": "1..3000"}]}).cells == 2000 * 2001 // 2
