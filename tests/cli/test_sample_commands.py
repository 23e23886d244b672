import csv
import io
import json
import shlex
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from crittables.bands.kinds import confidence_band
from crittables.cli import main
from crittables.distributions import Renyi, law_of
from crittables.inference.api.one_sample import kac_test, one_sample_test
from crittables.inference.api.two_samples import two_sample_test
from crittables.presentation import shown

EXAMPLES = Path(__file__).parents[2] / "examples"
LIFE = "life-test.csv --column hours --event failed"
EXPON = "--dist expon --param scale=200"
FILES = {
    "x.txt": "30\n110\n250\n",
    "y.txt": "300\n400\n110\n700\n",
    "count.csv": "t,e\n30,1\n110,1\n110,0\n110,0\n",
    "none.csv": "t,e\n90,0\n90,0\n",
    "scattered.csv": "t,e\n30,1\n50,0\n110,1\n",
    "late.csv": "t,e\n30,1\n50,0\n60,0\n",
    "reversed.csv": "t,e\n30,0\n50,1\n50,1\n",
}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    monkeypatch.chdir(tmp_path)

    def run(line, status=0):
        returned = main(shlex.split(line))
        output = capsys.readouterr()
        assert returned == status, output.err
        return output

    return run


def test_the_example_as_text_and_as_json(run):
    hours, failed = np.loadtxt("life-test.csv", delimiter=",", skiprows=1).T
    expected = one_sample_test(hours[failed == 1], stats.expon(scale=200), 40, 200)
    record = json.loads(run(f"test {LIFE} {EXPON} --json").out)
    for key in record.keys() & set(dir(expected)) - {"distribution", "critical_value"}:
        assert record[key] == getattr(expected, key)
    assert record["critical_value"]["value"] == float(expected.critical_value.value)
    text = run(f"test {LIFE} {EXPON}").out
    assert "stopped at a time, 200, when 28 of 40 units had failed" in text
    assert expected.verdict in text


@pytest.mark.parametrize(
    ("arguments", "design"),
    [
        ("x.txt", "complete sample of 3"),
        ("x.txt --n 9", "stopped at a failure count, 3 of 9"),
        ("x.txt --n 9 --stopped-at 300", "stopped at a time, 300, when 3 of 9"),
        ("count.csv --event e", "stopped at a failure count, 2 of 4"),
        ("count.csv --event e --stopped-at 110", "stopped at a time, 110, when 2 of 4"),
        ("none.csv --event e", "stopped at a time, 90, when 0 of 2"),
        ("late.csv --event e --stopped-at 45", "stopped at a time, 45, when 1 of 3"),
        ("scattered.csv --event e --stopped-at 45", "stopped at a time, 45, when 1 of 3"),
        ("scattered.csv --event e", "censored at scattered times, with 2 failures among 3"),
        ("reversed.csv --censored e", "stopped at a time, 50, when 1 of 3"),
    ],
)
def test_designs(run, arguments, design):
    assert json.loads(run(f"test {arguments} {EXPON} --json").out)["design"].startswith(design)


def test_kac_and_two_samples(run, monkeypatch):
    x, y = [30, 110, 250], [300, 400, 110, 700]
    kac = json.loads(run(f"test x.txt {EXPON} --mean 4.5 --side less --json").out)
    assert kac["pvalue"] == kac_test(x, stats.expon(scale=200), 4.5, "less").pvalue
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(FILES["x.txt"].encode("utf-16"))))
    two = json.loads(run("test - y.txt --t 2 --side greater --json").out)
    assert two["pvalue"] == two_sample_test(x, y, "greater", 2).pvalue
    assert "two samples of 15 and 15" in run("test two-designs.csv --column old --column new").out


def test_json_has_no_bare_infinity(run):
    record = json.loads(run(f"test x.txt {EXPON} --weight Fn --json").out, parse_constant=pytest.fail)
    assert record["statistic"] == record["critical_value"]["value"] == "Infinity"


def test_warnings_go_to_the_report_and_to_standard_error(run):
    line = f"test life-test.csv --column hours --event none {EXPON}"
    output = run(f"{line} --json")
    record = json.loads(output.out)
    assert record["design"] == "complete sample of 40"
    assert record["warnings"][0].startswith("12 observations equal the largest, 200")
    assert output.err.splitlines() == [f"warning: {warning}" for warning in record["warnings"]]
    assert f"Warning         {record['warnings'][0]}" in run(line).out.splitlines()
    assert json.loads(run(f"test x.txt {EXPON} --json").out)["warnings"] == []


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("test x.txt", "give --dist"),
        ("test x.tx --dist norm", "did you mean 'x.txt'?"),
        ("test x.txt --dist nrom", "did you mean 'norm'?"),
        ("test x.txt --dist poisson --param mu=3 --mean 3", "discrete"),
        ("test x.txt --dist weibull_min --fit", "needs 4 observations"),
        (f"test {LIFE} --dist expon --fit --method exact", "no distribution is proved"),
        (f"test x.txt {EXPON} --fit", "nothing to fit"),
        ("test x.txt --dist expon --fit --statistic berk-jones", "fully given"),
        ("test x.txt --jump 30=0.5", "must add up to 1"),
        ("band x.txt --dist norm", "without --plot"),
        ("test x.txt --dist gamma", "needs a value for a"),
        ("test x.txt --dist expon --param scael=2", "did you mean 'scale'?"),
        ("test x.txt --dist expon --param scale=-2", "not defined for scale=-2"),
        ("test x.txt --dist expon --param scale=2*100", "--param scale must be a number"),
        ("test x.txt --dist expon --param scale=1 --param Scale=2", "twice"),
        (f"test reversed.csv --event e {EXPON}", "seem reversed"),
        (f"test {LIFE} {EXPON} --n 41", "lists 40 units"),
        (f"test x.txt {EXPON} --stopped-at 300", "--stopped-at needs --n"),
        (f"test x.txt {EXPON} --t 2", "--t does not apply"),
        (f"test x.txt {EXPON} --mean 3 --weight F", "--weight does not apply"),
        (f"test x.txt {EXPON} --mean 3 --n 3", "--n does not apply"),
        (f"test x.txt {EXPON} --sheet 1", "--sheet applies only"),
        ("test x.txt y.txt --dist norm", "--dist does not apply"),
        ("test x.txt y.txt --a 0", "--a does not apply"),
        ("test x.txt y.txt --plot p.doc", "--plot must end in"),
        ("band x.txt --mean 3 --kind pyke", "--kind does not apply"),
        ("band x.txt --out ./x.txt", "would overwrite the input"),
        ("band x.txt --out nowhere/b.csv", "no folder"),
    ],
)
def test_refusals_are_one_line(run, line, message):
    output = run(line, status=2)
    assert message in output.err
    assert (output.out, output.err.count("\n")) == ("", 1)


def test_band_rows_pair_each_step_with_its_bounds(run):
    band = confidence_band(3, 0.8)
    rows = list(csv.DictReader(io.StringIO(run("band x.txt --level 0.8").out)))
    assert [(row["x_from"], row["x_to"]) for row in rows] == [
        ("", "30"),
        ("30", "110"),
        ("110", "250"),
        ("250", ""),
    ]
    assert [float(row["lower"]) for row in rows] == [0, *band.lower]
    assert [float(row["upper"]) for row in rows] == [*band.upper, 1]


def test_a_censored_band_counts_all_units_and_ends_at_the_stop(run):
    output = run(f"band {LIFE} --out band.csv")
    assert (output.out, "coverage at least 0.95" in output.err) == ("", True)
    *_, last = csv.DictReader(io.StringIO(Path("band.csv").read_text(encoding="utf-8")))
    assert (last["x_to"], last["count"], last["empirical"]) == ("200", "28", "0.7")
    assert float(last["upper"]) == confidence_band(40, 0.95).upper[28]


def test_a_failed_run_leaves_its_outputs_alone(run):
    Path("band.csv").write_text("earlier")
    before = set(Path().iterdir())
    run("band x.txt --level 95 --out band.csv --plot band.png", status=2)
    assert (Path("band.csv").read_text(encoding="utf-8"), set(Path().iterdir())) == ("earlier", before)


@pytest.mark.parametrize(
    "line",
    [
        f"test {LIFE} {EXPON} --weight sd --a 0.1",
        f"test count.csv --event e {EXPON} --weight 1-Fn --side less",
        f"test none.csv --event e {EXPON}",
        f"test x.txt {EXPON} --mean 2",
        f"test x.txt {EXPON} --statistic kuiper",
        f"test x.txt {EXPON} --statistic berk-jones --side less",
        f"test count.csv --event e {EXPON} --statistic local-levels",
        "test count.csv --event e --dist expon --fit",
        "test x.txt --dist poisson --param mu=100",
        f"test x.txt {EXPON} --jump 30=0.2",
        "test x.txt --jump 30=1/3,110=1/3,250=1/3",
        "band x.txt --kind local-levels",
        "test x.txt y.txt --t 2",
        "band x.txt --mean 4",
    ],
)
def test_plots(run, line):
    run(f"{line} --plot picture.svg")
    assert "Cumulative" in Path("picture.svg").read_text(encoding="utf-8")


def test_a_band_on_a_quantile_plot(run):
    run("band x.txt --kind berk-jones --dist expon --param scale=10 --plot picture.svg")
    assert "3 of 3 observations leave the band" in Path("picture.svg").read_text(encoding="utf-8")


def test_a_fitted_mean(run):
    Path("life.txt").write_text(
        "\n".join(map(str, (2, 10, 11, 29, 43, 68, 81, 82, 99, 122, 141, 169))), encoding="utf-8"
    )
    record = json.loads(run("test life.txt --n 18 --dist expon --fit --json").out)
    found = record["fitted"]["scale"], record["statistic"], record["pvalue"]
    assert found == pytest.approx((155.91667, 0.098547338, 0.89033726), rel=1e-7)
    assert (
        "Warning         the hypothesis has" in run("test life.txt --n 18 --dist expon --param scale=156").out
    )


def test_a_name_is_drawn_as_plain_text(run):
    Path("cost.csv").write_text("$\\cost{ in $\n1\n2\n")
    run("band cost.csv --plot cost.png")
    assert Path("cost.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("weight", ["one", "F", "1-F", "Fn", "1-Fn", "sd"])
def test_the_drawn_boundary_is_where_the_deviation_equals_c(weight):
    f = np.array([0.4, 0.6])
    for sign, fn in zip((-1, 1), shown(law_of(Renyi(9, weight))).limits_on_fn(0.25, f, f), strict=True):
        divisors = {"one": 1, "F": f, "1-F": 1 - f, "Fn": fn, "1-Fn": 1 - fn, "sd": np.sqrt(f * (1 - f))}
        assert sign * (fn - f) / divisors[weight] == pytest.approx([0.25, 0.25])
