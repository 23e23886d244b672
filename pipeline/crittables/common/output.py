"""An output folder: one writer at a time, replaced whole or not at all, others' files left alone."""

import contextlib
import ctypes
import json
import os
import shutil
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from filelock import FileLock, Timeout

from crittables.common.ownership import hand_over, owner_of

WORK = ".crittables"  # within the folder: the lock, the list of our files, shards, and files being made


@contextlib.contextmanager
def blaming(path: Path) -> Iterator[None]:
    """A write that fails midway, as on a full disk, names no file. This gives its error one."""
    try:
        yield
    except OSError as error:
        if error.filename:
            raise
        raise OSError(error.errno, error.strerror or str(error), str(path)) from None


def write_file(path: Path, content: bytes | str) -> None:
    with blaming(path):
        path.write_bytes(content.encode() if isinstance(content, str) else content)


def write_atomically(path: Path, data: bytes) -> None:
    partial = path.with_name(path.name + ".partial")
    try:
        partial.write_bytes(data)
        partial.replace(path)
    except OSError as error:
        partial.unlink(missing_ok=True)
        raise OSError(error.errno, error.strerror, str(path)) from None


def _files(folder: Path) -> list[str]:
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if not path.is_dir())


class Output:
    """Write into `staging`, then `commit`. Make one with `locked_output`."""

    def __init__(self, folder: Path, role: str, owned: Iterable[str]) -> None:
        self.folder, self.work = folder, folder / WORK
        self.staging, self._replaced = self.work / "staging", self.work / "replaced"
        self._swap = folder.with_name(f".{folder.name}{WORK}-swap")
        self._owner = owner_of(folder)
        self._claims = self.work / f"{role}-files.json"
        with contextlib.suppress(OSError, ValueError, TypeError):
            owned = [*owned, *json.loads(self._claims.read_bytes())]
        inside = (name for name in owned if isinstance(name, str) and not Path(name).is_absolute())
        self._owned = {name for name in inside if ".." not in Path(name).parts}

    def require_room(self, names: Iterable[str]) -> None:
        for name in names:
            path = self.folder / name
            if os.path.lexists(path) and (name not in self._owned or path.is_dir()):
                raise ValueError(
                    f"{path} is in the way, and crittables did not write it; move it or choose another --out"
                )

    def claim(self, name: str, ours: bool) -> bool:
        """Whether a file may be written whose content, and not our record, shows if it is `ours`."""
        if ours:
            self._owned.add(name)
        else:
            self._owned.discard(name)
        return ours or not os.path.lexists(self.folder / name)

    def with_final_name(self, error: OSError) -> OSError:
        """The error, with the file that the user asked for in place of its draft."""
        path = Path(error.filename2 or error.filename or self.folder)
        if path.is_relative_to(self.staging):
            path = self.folder / path.relative_to(self.staging)
        return OSError(error.errno, error.strerror or str(error), str(path))

    def clear_leftovers(self) -> None:
        for leftover in (self.staging, self._replaced, self._swap):
            shutil.rmtree(leftover, ignore_errors=True)

    def hand_over_work(self) -> None:
        """So that the folder's owner can take the lock and reuse the shards after a run by root."""
        if not self.work.is_symlink():
            hand_over([self.work, *self.work.rglob("*")], self._owner)

    def commit(self, last: str) -> None:
        """Puts the staged files in place of ours. `last` is the file that readers start from."""
        names = sorted(_files(self.staging), key=lambda name: name == last)
        self.require_room(names)
        write_atomically(self._claims, json.dumps(sorted(self._owned.union(names))).encode())
        with _signals_deferred():
            if not self._exchange():
                self._move_one_by_one(names)
            written = {path for name in names for path in (Path(name), *Path(name).parents)}
            hand_over((self.folder / path for path in written), self._owner)
            write_atomically(self._claims, json.dumps(sorted(names)).encode())
            self.clear_leftovers()

    def _exchange(self) -> bool:
        """Swaps the whole folder in one step, where the system can and nobody else's folders would move."""
        exchange = _system_exchange()
        if exchange is None or Path.cwd().is_relative_to(self.folder):
            return False
        hand_over([self.staging], self._owner)
        if owner_of(self.staging) != self._owner:  # the swap would take the folder from its owner
            return False
        our_folders = {parent.as_posix() for name in self._owned for parent in Path(name).parents}
        kept = []
        for root, folders, files in os.walk(self.folder):
            here = Path(root).relative_to(self.folder)
            if here == self.staging.relative_to(self.folder):
                folders.clear()
            elif here.parts[:1] != (WORK,) and here.as_posix() not in our_folders:
                return False
            else:
                kept += [here / name for name in files if (here / name).as_posix() not in self._owned]
            if any((Path(root) / name).is_symlink() for name in folders):
                return False
        try:
            for name in kept:
                (self.staging / name).parent.mkdir(parents=True, exist_ok=True)
                os.link(self.folder / name, self.staging / name, follow_symlinks=False)
            shutil.copymode(self.folder, self.staging)
            self.staging.rename(self._swap)
        except OSError:
            return False
        if exchange(self._swap, self.folder):
            return True
        self._swap.rename(self.staging)
        return False

    def _move_one_by_one(self, names: list[str]) -> None:
        old = [name for name in sorted(self._owned) if (self.folder / name).is_file()]
        old.sort(key=lambda name: name != names[-1])  # no reader finds a start while the rest is mixed
        moves = [(self.folder / name, self._replaced / name) for name in old]
        moves += [(self.staging / name, self.folder / name) for name in names]
        for done, (source, target) in enumerate(moves):
            try:
                target.parent.mkdir(parents=True, exist_ok=True)
                source.replace(target)
            except OSError:
                for origin, moved in reversed(moves[:done]):
                    moved.replace(origin)
                raise
        emptied = {parent for name in old for parent in Path(name).parents if parent.parts}
        for parent in sorted(emptied, reverse=True):
            with contextlib.suppress(OSError):
                (self.folder / parent).rmdir()


def _system_exchange() -> Callable[[Path, Path], bool] | None:
    """Linux's renameat2 with RENAME_EXCHANGE."""
    rename = getattr(ctypes.CDLL(None), "renameat2", None) if sys.platform == "linux" else None
    here, flag = -100, 2
    return rename and (lambda one, other: rename(here, os.fsencode(one), here, os.fsencode(other), flag) == 0)


@contextlib.contextmanager
def _signals_deferred() -> Iterator[None]:
    received: list[int] = []
    numbers = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    handlers = [(number, signal.signal(number, lambda got, _: received.append(got))) for number in numbers]
    try:
        yield
    finally:
        for number, handler in handlers:
            signal.signal(number, handler)
        for got in received:
            signal.raise_signal(got)


@contextlib.contextmanager
def locked_output(
    folder: Path, role: str, owned: Callable[[Path], Iterable[str]] = lambda _: ()
) -> Iterator[Output]:
    """Replaces only files written in the same role, "dataset" or "site".

    `owned` names such files that the folder's own record may lack, as in a fresh clone.
    """
    if os.path.lexists(folder) and not folder.is_dir():
        raise ValueError(f"--out must be a folder, but {folder} is a file or a broken link")
    (folder / WORK).mkdir(parents=True, exist_ok=True)
    lock = FileLock(folder / WORK / "lock")
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise ValueError(f"another crittables is writing to {folder}; wait for it to finish") from None
    try:
        output = Output(folder.resolve(), role, owned(folder))
        try:
            output.clear_leftovers()
            output.staging.mkdir()
            yield output
        except OSError as error:
            raise output.with_final_name(error) from None
        finally:
            with _signals_deferred():
                output.clear_leftovers()
                output.hand_over_work()
    finally:
        lock.release()
