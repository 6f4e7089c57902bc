"""Where compiled kernels are kept."""

import hashlib
import os
import sys
import tempfile
from functools import cache
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

_PACKAGE = Path(__file__).parents[1]
_SIGNS_OF_COMPILED_CODE = (b"core.jit import", b"import numba", b"NamedTuple")


@cache
def cache_directory(room: str) -> Path:
    """Numba notices changes to a kernel's own file only, so the folder is named by all the sources it may use."""
    digest = hashlib.sha256(f"{version('numba')} {version('numpy')} {sys.version}".encode())
    for path in sorted({path for used in ("core", "engine", room) for path in (_PACKAGE / used).rglob("*.py")}):
        source = path.read_bytes()
        if path.stem == "jit" or (path.stem != "cache" and any(sign in source for sign in _SIGNS_OF_COMPILED_CODE)):
            digest.update(source)
    root = Path(os.environ.get("LINEBALANCE_CACHE_DIR") or user_cache_path("linebalance"))
    directory = root / f"{room}-{digest.hexdigest()[:16]}"
    try:
        directory.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=directory).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="linebalance-kernels-"))
    return directory
