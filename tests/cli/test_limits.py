"""A small file that stands for gigabytes, or a large one, is answered or refused in bounded memory."""

import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it reads the peak of memory from /proc")

INPUTS = Path(__file__).with_name("inputs")
MEASURED = """
import re, sys
from crittables.cli import main
status = main(sys.argv[1:])
print(status, re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


def status_and_error(path, column):
    command = [sys.executable, "-c", MEASURED, "test", path, "--column", column, "--dist", "norm"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    status, kilobytes = map(int, done.stdout.split()[-2:])
    assert kilobytes < 700_000
    return status, done.stderr


def test_an_unused_column_of_text_is_not_decoded():
    assert status_and_error(INPUTS / "large-dictionary.parquet", "x")[0] == 0


def test_a_far_cell_is_found_whatever_the_order_of_its_attributes():
    assert "the limit is 20,000,000 cells" in status_and_error(INPUTS / "far-corner.xlsx", "1")[1]


def test_the_rows_of_an_arff_file_are_counted_before_they_are_split(tmp_path):
    (tmp_path / "long.arff").write_text(
        "@relation r\n@attribute x numeric\n@data\n" + "12\n" * 20_000_000, encoding="utf-8"
    )
    assert "the limit is 2,100,000 rows" in status_and_error(tmp_path / "long.arff", "x")[1]
