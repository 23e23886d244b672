"""Where machine code is kept. It does not import numba, so it can be asked before that is paid for."""

import hashlib
import os
import sys
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

_PACKAGE = Path(__file__).parent.parent
# Compiled code bakes in the constants and types that it imports, so it may import only from its own package
# and from these. A test holds that.
SHARED_PACKAGES = ("common", "compiling")


@cache
def _source_hash(package: str) -> str:
    digest = hashlib.sha256(sys.version.encode())
    for name in (package, *SHARED_PACKAGES):
        for path in sorted((_PACKAGE / name).rglob("*.py")):
            digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def _is_writable(folder: Path) -> bool:
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        return True
    return False


@cache
def _root() -> Path | None:
    chosen = [Path(name) / "crittables"] if (name := os.environ.get("NUMBA_CACHE_DIR")) else []
    return next(
        filter(_is_writable, [*chosen, _PACKAGE / "__pycache__", user_cache_path("crittables")]), None
    )


def folder_of(module: str, function: str) -> Path | None:
    """It holds one file for each signature. None if no folder can be written."""
    _, package, *rest = module.split(".")
    root = _root()
    return root and root / f"{package}-{_source_hash(package)}" / ".".join((*rest, function))


def stored_signatures(module: str, function: str) -> int:
    folder = folder_of(module, function)
    return len(list(folder.glob("*.nbc"))) if folder else 0
