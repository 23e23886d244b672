"""`crittables publish`: what it refuses, and that it always writes the same bytes."""

import json
import os
import shutil
import signal
import subprocess
import sys

import pytest

from crittables.common.output import Output
from crittables.publish import reliability


def files(site):
    paths = (path for path in site.rglob("*") if path.is_file() and ".crittables" not in path.parts)
    return {path.relative_to(site): path.read_bytes() for path in paths}


@pytest.fixture
def folder(hostile, tmp_path):
    return shutil.copytree(hostile.dataset, tmp_path / "dataset")


@pytest.fixture
def report(folder, tmp_path, crittables):
    assert crittables("verify", folder, "--report", tmp_path / "report.json").status == 0
    return tmp_path / "report.json"


@pytest.fixture
def refusal(folder, tmp_path, crittables):
    def run(*options):
        result = crittables("publish", folder, "--out", tmp_path / "site", *options)
        assert result.status == 2
        assert not (tmp_path / "site").exists()
        return result.err

    return run


def test_another_process_writes_the_same_bytes_over_an_older_site(edition, hostile, folder, report, tmp_path):
    site = shutil.copytree(edition.site, tmp_path / "site")
    (site / "CNAME").write_text("mine")
    (tmp_path / "matplotlibrc").write_text("lines.linewidth: 9\nsvg.fonttype: none\n")
    subprocess.run(
        [sys.executable, "-m", "crittables", "publish", folder, "--out", site, "--verification", report],
        check=True,
        cwd=tmp_path,
        env=os.environ | {"PYTHONHASHSEED": "7", "TZ": "Asia/Tokyo"},
    )
    assert (site / "CNAME").read_text() == "mine"
    (site / "CNAME").unlink()
    assert files(site) == files(hostile.site)


@pytest.mark.parametrize("inside", [".", "site", "../dataset/deeper/site"])
def test_the_site_may_not_lie_in_the_dataset(folder, inside, crittables):
    before = files(folder)
    result = crittables("publish", folder, "--out", folder / inside)
    assert (result.status, files(folder)) == (2, before)
    assert "--out must lie outside" in result.err


@pytest.mark.parametrize("with_report", [False, True])
def test_a_changed_file_is_refused_before_any_cell_is_checked(
    folder, report, refusal, with_report, monkeypatch
):
    monkeypatch.setattr(reliability, "verify", None)
    path = folder / "one-cell.csv"
    path.write_text(path.read_text().replace("0.38", "0.37"))
    message = refusal(*["--verification", report] * with_report)
    assert "one-cell.csv: its checksum" in message
    assert "crittables verify" in message


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"dataset": "sha256:0"}, "another dataset"),
        ({"faults": ["the first", "the second"]}, "(the first)"),
        ({"faults": None}, "cannot be read"),
        ({"rows": "all"}, "cannot be read"),
        ({"unknown": 1}, "cannot be read"),
    ],
)
def test_a_wrong_report_is_refused(report, refusal, change, words):
    report.write_text(json.dumps(json.loads(report.read_text()) | change))
    assert words in refusal("--verification", report)


@pytest.mark.parametrize("content", [None, b"", b"[]", b"\xff\x00\xfe"])
def test_an_unreadable_report_is_refused(tmp_path, refusal, content):
    if content is not None:
        (tmp_path / "report.json").write_bytes(content)
    assert "cannot be read as a report" in refusal("--verification", tmp_path / "report.json")


@pytest.mark.parametrize("url", ["example.org", "ftp://example.org", "https://example.org/?a=1", "https://"])
def test_a_wrong_url_is_refused(refusal, url):
    assert "--url must be" in refusal("--url", url)


@pytest.mark.parametrize(
    ("step", "is_new"), [("require_room", False), ("_exchange", True), ("hand_over_work", True)]
)
def test_ctrl_c_tells_which_site_is_in_place(
    owned, folder, report, tmp_path, crittables, monkeypatch, step, is_new
):
    site, method = shutil.copytree(owned.site, tmp_path / "site"), getattr(Output, step)
    monkeypatch.setattr(Output, step, lambda *given: (signal.raise_signal(signal.SIGINT), method(*given))[1])
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    result = crittables("publish", folder, "--out", site, "--verification", report)
    signal.signal(signal.SIGINT, handler)
    assert (result.status, "as it was" in result.err, "is in place" in result.err) == (
        130,
        not is_new,
        is_new,
    )
    assert (files(site) != files(owned.site)) == is_new
    assert sorted(path.name for path in tmp_path.iterdir()) == ["dataset", "report.json", "site"]


def test_someone_elses_home_page_is_left_alone(folder, tmp_path, crittables):
    (tmp_path / "site").mkdir()
    (tmp_path / "site/index.html").write_text("mine")
    assert "is in the way" in crittables("publish", folder, "--out", tmp_path / "site").err
    assert (tmp_path / "site/index.html").read_text() == "mine"
