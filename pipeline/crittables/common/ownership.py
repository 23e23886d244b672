"""What root writes in place of a user's files stays that user's."""

import contextlib
import os
import stat
import sys
from collections.abc import Iterable
from pathlib import Path


def owner_of(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_uid, status.st_gid


def hand_over(paths: Iterable[Path], owner: tuple[int, int]) -> None:
    """Gives our own files and folders to this user and group, where the system lets us."""
    if sys.platform == "win32":
        return
    for path in paths:
        with contextlib.suppress(OSError):
            status = path.lstat()
            has_other_names = status.st_nlink > 1 and not stat.S_ISDIR(status.st_mode)
            is_ours = status.st_uid == os.geteuid() and not has_other_names
            if is_ours and (status.st_uid, status.st_gid) != owner:
                os.chown(path, *owner, follow_symlinks=False)
