"""One table for print: text, Markdown, LaTeX, HTML and the PDF handout."""

import math
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest
from pypdf import PdfReader
from scipy import stats

import crittables as ct
from crittables.dataset import build
from publish.reading import parse, text

HOSTILE = r"R&D 5% {x} \input{/dev/null} $a_1^2$ ~ #import <b>α</b> Żółć"
GRID = "renyi --weight F --side greater --n 10..12,inf --a 0.2,0.1 --b 0.2,1 --alpha 0.1,0.05"
WIDE = 'smirnov --m 10 --n "10..30 by 5" --alpha 0.2,0.1,0.05,0.02,0.01'


@pytest.fixture
def table(crittables, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(line, *more):
        result = crittables("table", *shlex.split(line), *more)
        assert result.status == 0, result.err
        return result.out

    return run


@pytest.mark.parametrize("suffix", [".txt", ".md", ".tex", ".html", ".pdf"])
def test_every_form_has_the_typed_order_and_the_rule(table, suffix):
    table(f"Kolmogorov-Smirnov --n 10..12 --alpha 0.1,.01,.05 --out t{suffix}")
    path = Path(f"t{suffix}")
    printed = PdfReader(path).pages[0].extract_text() if suffix == ".pdf" else path.read_text("utf-8")
    assert re.search(r"11\D.*?0.35241854\D.*?0.46770228\D.*?0.39122366", printed, re.DOTALL)
    assert all(words in " ".join(printed.split()) for words in ("greater than the entry", "rounded up to 8"))
    assert not re.search("Rényi|a = 0", printed)
    assert printed.isascii() == (suffix == ".tex")


def test_several_keys_run_across_under_spanning_headings(table):
    table(f"{GRID} --across a,b,alpha --scaled --decimals 3 --out t.html")
    page = parse(Path("t.html"))
    (grid,) = page.iter("table")
    lines = [[(text(th), int(th.get("colspan", 1))) for th in tr.iter("th")] for tr in grid.find("thead")]
    assert lines[:2] == [[("a = 0.2", 2), ("a = 0.1", 4)], [("b = 1", 2), ("b = 0.2", 2), ("b = 1", 2)]]
    assert [heading for heading, _ in lines[-1]] == ["n", *["0.1", "0.05"] * 3]
    cells = [(a, b, alpha) for a, b in ((0.2, 1), (0.1, 0.2), (0.1, 1)) for alpha in (0.1, 0.05)]
    *rows, limit = ([text(cell) for cell in tr] for tr in grid.find("tbody"))
    for n, *entries in rows:
        for (a, b, alpha), entry in zip(cells, entries, strict=True):
            critical = ct.Renyi(n, "F", "greater", a=a, b=b).critical_value(alpha, 15)
            assert (
                entry
                == f"{math.ceil(1000 * math.sqrt(int(n)) * float(critical)) / 1000:.3f}" + "*" * critical.atom
            )
    assert limit[:2] == ["∞", f"{2 * stats.norm.isf(0.05):.3f}"]  # Rényi 1953, with (1 − a)/a = 4
    assert "are approximations" in text(page)


def test_an_unscaled_limit_shows_its_divisor(table):
    assert re.search(r"∞ +1.358/√n", table("ks --n 5,inf --alpha 0.05 --decimals 3"))


def test_points_stand_in_one_line(table):
    small, large = table("renyi --weight F --a 0.01 --n 1,100 --alpha 0.01 --decimals 2").splitlines()[3:5]
    assert small.split()[1].index(".") > large.split()[1].index(".")
    assert small.index(".") == large.index(".")
    assert r"\phantom{0}" in table("renyi --weight F --a 0.01 --n 1,100 --alpha 0.01 --booktabs")


def test_latex_has_its_label_rules_and_marks(table):
    latex = table(f"{WIDE} --booktabs --label tab:two")
    assert latex.count(r"\toprule") == 2
    assert latex.count(r"\label{tab:two}") == 1
    assert r"0.46666667\textsuperscript{*}" in latex
    assert r"\hline" not in latex


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex, with the package booktabs")
@pytest.mark.parametrize("size", ["10pt", "12pt"])
def test_latex_compiles_and_fits_the_page(table, size):
    lines = [
        WIDE,
        f"{GRID} --across a,b,alpha --booktabs",
        "kac --mean 1..70,inf --side less,greater --scaled --across side,alpha --decimals 3 --booktabs",
        "ks --n 60,100 --c 0.1,0.7 --event '>' --digits 15",
        "--level 0.9,0.95,0.99 --n 4",
    ]
    for number, line in enumerate(lines):
        table(f"{line} --out t{number}.tex", *["--caption", HOSTILE] * (number == 1))
    body = "".join(rf"\input{{t{number}}}" for number in range(len(lines)))
    Path("main.tex").write_text(
        rf"\documentclass[{size}]{{article}}\usepackage{{booktabs}}\begin{{document}}{body}\end{{document}}"
    )
    subprocess.run(["pdflatex", "-interaction=nonstopmode", "main.tex"], check=True, capture_output=True)
    assert not re.search("Overfull|too large", Path("main.log").read_text("latin-1"))
    assert "input{/dev/null}" in "".join(page.extract_text() for page in PdfReader("main.pdf").pages)


def test_a_handout_of_35_rows_is_one_page_and_a_caption_stays_text(tmp_path):
    keys = {"m": 10, "n": range(6, 41), "side": ["greater", "two-sided"], "across": ["side", "alpha"]}
    for name in ("t.pdf", "t.html", "t.md"):
        assert ct.table("smirnov", **keys, decimals=4, caption=HOSTILE, out=tmp_path / name).height == 210
    (page,) = PdfReader(tmp_path / "t.pdf").pages
    assert "".join(HOSTILE.split()) in "".join(page.extract_text().split())
    html = parse(tmp_path / "t.html")
    assert text(html.find(".//p")) == HOSTILE
    assert [each for each in html.iter() if each.get("src") or each.get("href")] == []
    assert r"\<b>" in (tmp_path / "t.md").read_text("utf-8")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("ks --n 5,inf --out t.csv", "only a printed table"),
        ("ks --n inf", "needs a finite value"),
        ("smirnov --m 5 --n 5,inf", "needs more than n to grow"),
        ("lilliefors-normal --n 200,inf", "no limiting distribution"),
        ("ks --n 5 --across alfa", "did you mean 'alpha'"),
        ("kuiper --n 5 --across n,alpha", "leaves none"),
        ("ks --n 5 --label a}b", "label may hold only"),
        ("ks --n 5 --booktabs --out t.pdf", "for LaTeX"),
        ("ks --n 5 --caption x --out t.csv", "neither across nor a caption"),
        ("ks --n 1..9000 --out t.pdf", "at most 20,000 cells"),
        ("ks --n 5 --out t.docx", "must end in"),
    ],
)
def test_a_request_is_refused_before_any_work(crittables, monkeypatch, tmp_path, line, message):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(build, "build", None)
    result = crittables("table", *line.split())
    assert (result.status, list(tmp_path.iterdir())) == (2, [])
    assert message in result.err


def test_a_long_run_is_announced_before_its_first_cell(crittables, monkeypatch):
    def stop(shard):
        raise KeyboardInterrupt

    monkeypatch.setattr(build, "compute", stop)
    assert "may take about" in crittables("table", "lilliefors-normal", "--n", "101..200", "--jobs", 1).err
    assert "may take" not in crittables("table", "lilliefors-normal", "--n", "10..101", "--jobs", 1).err


def test_value_and_probability_take_a_scaled_statistic(crittables):
    out = crittables(*shlex.split("value ks --n 31 --alpha 0.05 --scaled --digits 10")).out
    assert "√n·T > 1.324480906\n" in out
    out = crittables(*shlex.split("probability ks --n 50 --c 0.948 --scaled")).out
    assert float(out.split()[-1]) == pytest.approx(stats.kstwo.sf(0.948 / math.sqrt(50), 50), rel=1e-9)
    assert (
        "T can be 105/221"
        in crittables(*shlex.split("probability smirnov --m 13 --n 17 --c 1.29 --scaled")).out
    )
