"""Single files that are written on request, whole or not at all: a table, a plot, a report."""

import errno
import os
import secrets
import shutil
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

from crittables.common.ownership import hand_over, owner_of


def is_a_closed_pipe(error: OSError) -> bool:
    """Its reader, such as head, has seen enough. Windows reports that as an invalid argument."""
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and error.errno == errno.EINVAL)


@contextmanager
def _draft_beside(path: Path) -> Iterator[Path]:
    """Not from `tempfile`, whose files and folders only their owner may read, even once moved."""
    draft = path.with_name(f".draft-{secrets.token_hex(6)}")
    draft.touch(exist_ok=False)
    try:
        yield draft
    finally:
        draft.unlink(missing_ok=True)


def check_writable(option: str, path: Path) -> None:
    """By trying what `write_all` will do, since permissions do not tell all."""
    if path.is_dir():
        raise ValueError(f"{option} must name a file, but {path} is a folder")
    if not path.parent.is_dir():
        raise ValueError(f"{option}: there is no folder {path.parent}")
    if path.exists() and not os.access(path, os.W_OK):
        raise ValueError(f"{option}: no permission to write {path}")
    if path.is_file() or not path.exists():
        try:
            with _draft_beside(path.resolve()):
                pass
        except OSError as error:
            raise ValueError(f"{option}: {path} cannot be written: {error.strerror}") from None


@contextmanager
def _blaming(path: Path) -> Iterator[None]:
    """An error names the file that was asked for, not its draft."""
    try:
        yield
    except OSError as error:
        if path.is_file() or not path.exists() or not is_a_closed_pipe(error):
            raise OSError(error.errno, error.strerror, str(path)) from None


def write_all(files: Mapping[Path, bytes]) -> None:
    """Write each file beside its place, and move them in only when all are whole."""
    with ExitStack() as stack:
        drafts = {}
        for path, content in files.items():
            with _blaming(path):
                if path.exists() and not path.is_file():  # a pipe or a device
                    path.write_bytes(content)
                    continue
                target = path.resolve()
                drafts[target] = stack.enter_context(_draft_beside(target))
                if target.exists():  # first, so that what was private never lies open
                    shutil.copymode(target, drafts[target])
                drafts[target].write_bytes(content)
                if target.exists():
                    hand_over([drafts[target]], owner_of(target))
        for target, draft in drafts.items():
            draft.replace(target)
