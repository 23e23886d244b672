"""The examples in the README and docs/ run, and print what they show."""

import doctest
import re
import runpy
import shlex
import shutil
import tomllib
from decimal import Decimal

import pytest

import crittables as ct
from crittables.dataset.package import CREATOR, KEYWORDS
from crittables.dataset.schema import KINDS, column_of
from crittables.dataset.spec import parse_spec
from crittables.distributions import FAMILIES
from support import ROOT

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE
    )


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda p: p.name
    )


@pytest.fixture(autouse=True)
def _in_a_copy(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    shutil.copytree(
        ROOT / "tables" / "classic", tmp_path / "tables" / "classic", ignore=shutil.ignore_patterns(".*")
    )
    monkeypatch.chdir(tmp_path)


@pages_with("python")
def test_python_examples(page):
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "python")), {}, page.name, None, 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE).run(examples)
    assert result.attempted > 0
    assert result.failed == 0


@pages_with("console")
def test_command_examples(page, crittables):
    for example in re.split(
        r"^\$ ", "".join(blocks(page, "console")).replace("\\\n", ""), flags=re.MULTILINE
    )[1:]:
        command, _, shown = example.partition("\n")
        program, *arguments = shlex.split(command)
        assert program == "crittables"
        result = crittables(*arguments)
        flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        printed = result.out
        assert doctest.OutputChecker().check_output(shown, printed, flags), (
            f"{command}\n{result.err}{printed}"
        )


@pages_with("toml")
def test_spec_examples(page):
    for block in blocks(page, "toml"):
        assert parse_spec(tomllib.loads(block, parse_float=Decimal)).cells > 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    text = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    for name, place in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
        target = page.parent / (name or page.name)
        assert target.exists(), name
        headings = (
            re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE) if place else [""]
        )
        assert place in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings], place


def test_the_manual_names_every_page_key_column_and_public_name():
    readme, specs, api = (
        (ROOT / name).read_text(encoding="utf-8") for name in ("README.md", "docs/specs.md", "docs/api.md")
    )
    assert [page.name for page in PAGES[2:] if f"(docs/{page.name})" not in readme] == []
    columns = [column_of(key) for family in FAMILIES.values() for key in family.parameter_kinds]
    columns += [
        column for kind in KINDS.values() for column in (*map(column_of, kind.parameter_kinds), *kind.results)
    ]
    assert [column.name for column in columns if f"`{column.name}`" not in specs] == []
    assert [name for name in ct.__all__ if f"`{name}" not in api] == []


def test_what_make_docs_writes_is_current():
    for name, text in runpy.run_path(ROOT / "docs/generate.py")["pages"]().items():
        assert (ROOT / "docs" / name).read_text(encoding="utf-8") == text, name


def test_the_citation_agrees_with_the_dataset():
    citation = (ROOT / "CITATION.cff").read_text(encoding="utf-8")
    for fact in (
        f"version: {ct.__version__}\n",
        f"name: {CREATOR}\n",
        *(f"  - {word}\n" for word in KEYWORDS),
    ):
        assert fact in citation
