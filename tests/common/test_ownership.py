"""What root writes in place of a user's files stays that user's."""

import os

import pytest

from crittables.common.files import write_all
from crittables.common.output import locked_output
from crittables.common.ownership import owner_of

pytestmark = pytest.mark.skipif(not hasattr(os, "geteuid") or os.geteuid() != 0, reason="needs root")

USER = (4321, 8765)


@pytest.mark.parametrize("strangers", ["notes.txt", "folder/notes.txt"])  # the second prevents a swap
def test_an_output_folder_stays_its_owners(tmp_path, strangers):
    folder = tmp_path / "out"
    (folder / strangers).parent.mkdir(parents=True)
    (folder / strangers).write_text("root's own")
    os.chown(folder, *USER)
    for _ in range(2):
        with locked_output(folder, "site") as output:
            (output.staging / "pages").mkdir()
            (output.staging / "pages" / "index.html").write_text("new")
            output.commit(last="pages/index.html")
    others = {path for path in (folder, *folder.rglob("*")) if owner_of(path) != USER}
    assert others == {folder / strangers, (folder / strangers).parent} - {folder}


def test_a_single_file_stays_its_owners(tmp_path):
    path = tmp_path / "band.csv"
    path.write_text("old")
    os.chown(path, *USER)
    write_all({path: b"new"})
    assert (path.read_text(encoding="utf-8"), owner_of(path)) == ("new", USER)
