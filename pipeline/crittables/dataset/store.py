"""Finished shards on disk, so that no cell is computed twice."""

import gzip
import json
import re
import shutil
import zlib
from functools import lru_cache
from pathlib import Path

from crittables.common.output import write_atomically
from crittables.dataset.compute import Rows
from crittables.dataset.shards import Shard
from crittables.dataset.version import code_version

Span = tuple[tuple[float, ...], tuple[float, ...]]
_FILE = re.compile(r"([0-9.e+,-]+)_([0-9.e+,-]+)_[0-9a-f]{24}\.json\.gz")


def _read(path: Path) -> dict[str, Rows]:
    """Empty if the file is missing or damaged, which gzip's length and checksum reveal."""
    try:
        cells = json.loads(gzip.decompress(path.read_bytes()))
    except (FileNotFoundError, gzip.BadGzipFile, EOFError, zlib.error, ValueError):
        return {}
    return cells if isinstance(cells, dict) else {}


class Store:
    """CODE/GROUP/FIRST_LAST_KEY.json.gz maps the names of a shard's cells to their rows."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._earlier: dict[str, list[tuple[Span, Path]]] = {}
        self._read_earlier = lru_cache(8)(_read)

    def _path(self, shard: Shard) -> Path:
        first, last = (",".join(map(repr, end)) for end in shard.span)
        return self.folder / shard.group / f"{first}_{last}_{shard.key}.json.gz"

    def has(self, shard: Shard) -> bool:
        return self._path(shard).exists()

    def load(self, shard: Shard) -> list[Rows] | None:
        cells = _read(self._path(shard))
        return list(cells.values()) if list(cells) == shard.cell_names else None

    def save(self, shard: Shard, results: list[Rows]) -> None:
        path = self._path(shard)
        path.parent.mkdir(parents=True, exist_ok=True)
        text = json.dumps(dict(zip(shard.cell_names, results, strict=True)), separators=(",", ":"))
        write_atomically(path, gzip.compress(text.encode(), compresslevel=1, mtime=0))

    def known_cells(self, shard: Shard) -> dict[str, Rows]:
        """Those of its cells that earlier builds stored in other shards, as before a grid grew."""
        if shard.group not in self._earlier:
            matches = ((_FILE.fullmatch(path.name), path) for path in (self.folder / shard.group).glob("*"))
            self._earlier[shard.group] = [(_span(match), path) for match, path in matches if match]
        first, last = shard.span
        known: dict[str, Rows] = {}
        for (start, end), path in self._earlier[shard.group]:
            if start <= last and first <= end:
                cells = self._read_earlier(path)
                known.update((name, cells[name]) for name in shard.cell_names if name in cells)
        return known

    def prune(self, everything: bool = False) -> None:
        """Removes half-written shards, and those of other numerical code."""
        current = set() if everything else {code_version()}
        for folder in self.folder.glob("[0-9a-f]" * 16):
            if folder.name not in current:
                shutil.rmtree(folder)
        for partial in self.folder.glob("*/*/*.partial"):
            partial.unlink()


def _span(match: re.Match[str]) -> Span:
    first, last = (tuple(map(float, end.split(","))) for end in match.groups())
    return first, last
