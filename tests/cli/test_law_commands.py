import json
import subprocess
import sys
from decimal import Decimal
from shlex import split

import pytest

from support import ROOT


def test_value_as_json(crittables):
    result = crittables(*split("value renyi --n 100 --weight F --side greater --a 0.2 --alpha 0.05 --json"))
    record = json.loads(result.out)
    assert (record["value"], record["atom"], record["exact"]) == (0.4, True, "2/5")
    assert record["size"] == pytest.approx(0.047295531416216, rel=1e-10)
    assert record["distribution"]["a"] == 0.2


def test_json_keeps_every_digit_and_stays_valid(crittables):
    long = crittables(*split("value kac --mean 7.3 --alpha 0.05 --digits 40 --json")).out
    assert len(json.loads(long, parse_float=Decimal)["value"].as_tuple().digits) == 40
    infinite = crittables(*split("value renyi --n 9 --weight Fn --alpha 0.05 --json")).out
    assert json.loads(infinite)["value"] == "Infinity"


def test_the_limit_law_is_labelled_and_only_on_request(crittables):
    arguments = split("value kac --mean 10 --alpha 0.05")
    assert "Approximation" not in crittables(*arguments).out
    assert "its true size is" in crittables(*arguments, "--limit").out


@pytest.mark.parametrize(
    ("options", "note"),
    [
        ("--over ranks --b 0.3333", "the ranks 1 to 9"),
        ("--over ranks --b 0.01", "nothing to test"),
        ("--weight F", "the weight falls to 0"),
    ],
)
def test_a_surprising_range_gets_a_note(crittables, options, note):
    assert note in crittables(*split(f"value renyi --n 30 --alpha 0.05 {options}")).out


def test_a_shape_is_offered_under_scipys_name(crittables):
    command = "test", ROOT / "examples" / "life-test.csv", *split("--dist weibull_min --param shape=2")
    assert "did you mean 'c'" in crittables(*command, "--column", "hours").err


def test_a_lehmann_null(crittables):
    # Steck 1974, Table 1: the X's are the two smallest in 560 of 1680 cases.
    command = "probability smirnov --m 2 --n 3 --side greater --null-k 3 --null-form min --c 1 --exact --json"
    assert json.loads(crittables(*command.split()).out)["pvalue"] == "1/3"


def test_the_least_size_for_a_power(crittables):
    found = json.loads(
        crittables(*split("power renyi2 --t 9 --alpha 0.05 --k 12 --form min --wanted 0.8 --json")).out
    )
    assert found["power"] >= 0.8
    assert found["distribution"]["m"] == found["distribution"]["n"]


@pytest.mark.parametrize(
    ("command", "named"),
    [
        ("value renyi --n 0 --alpha 0.05", "n must be"),
        ("value renyi --n 5 --alpha nan", "alpha must be"),
        ("value renyi --n 5 --a 0.6 --b 0.5 --alpha 0.05", "a must be less than b"),
        ("value renyi --n 5", "--alpha"),
        ("value renyi --alpha 0.05", "renyi needs --n"),
        ("value kac --mean 5 --n 5 --alpha 0.05", "kac takes no --n"),
        ("value smirnow --m 5 --n 5 --alpha 0.05", "did you mean 'smirnov'"),
        ("value renyi --n 5 --alpha 0.05 --wieght F", "--wieght"),
        ("value renyi --n 5 --weight F --alpha 0.05 --limit", "limit"),
        ("probability kac --mean 2 --c 0.7 --exact", "not known to be a rational"),
        ("power pyke --n 5 --alpha 0.05 --k 2 --wanted 0.8", "leave out --n"),
        ("build clasic", "did you mean 'classic'"),
        ("build classic --jobs 0", "jobs must be"),
        ("verify nowhere", "nowhere is not a dataset"),
        ("verify nowhere --all --sample 3", "not both"),
        ("tabulate", "tabulate"),
    ],
)
def test_bad_input_gets_one_line(crittables, command, named):
    result = crittables(*command.split())
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)
    assert named in result.err


def test_help_loads_nothing_slow():
    script = "import sys; from crittables.cli import main; main(['value', '--help']); print(*sys.modules)"
    words = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, encoding="utf-8", check=True
    ).stdout.split()
    assert "--weight" in words
    assert not {"numba", "scipy", "polars", "pyarrow", "matplotlib", "joblib"}.intersection(words)
