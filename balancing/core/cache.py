"""Where compiled kernels are kept. Each has a folder, sealed with a hash of its files, so that damage is noticed."""

import hashlib
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any

from platformdirs import user_cache_path

if TYPE_CHECKING:
    from filelock import BaseFileLock

_PACKAGE = Path(__file__).parents[1]
# A kernel takes its constants and its tuples only from files that have one of these.
_SIGNS_OF_COMPILED_CODE = (b"core.jit import", b"import numba", b"class Kernel", b"class Network", b"class Teams")


@dataclass(frozen=True)
class Entry:
    folder: Path

    @classmethod
    def of(cls, function: Callable[..., Any]) -> "Entry":
        """In the user's cache if that has it or can take it, and else among the temporary files."""
        name = Path(
            _sources(function.__module__.split(".")[1]), _processor(), f"{function.__module__}.{function.__name__}"
        )
        usual = cls(_usual_root() / name)
        return usual if _can_write(usual.folder) or usual.is_sealed else cls(_spare_root() / name)

    @property
    def is_sealed(self) -> bool:
        try:
            return (self.folder / "seal").read_bytes() == self._digest()
        except OSError:
            return False

    def lock(self) -> "BaseFileLock":
        return lock_in(self.folder, "lock")

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Processes take turns, so that only the first compiles. It begins with an empty folder, and seals it."""
        if self.is_sealed:
            yield
            return
        with self.lock():
            if not self.is_sealed:
                for file in self.folder.glob("*.nb?"):
                    file.unlink()
            yield
            (self.folder / "seal").write_bytes(self._digest())

    def _digest(self) -> bytes:
        contents = (file.read_bytes() for file in sorted(self.folder.glob("*.nb?")))
        return hashlib.sha256(b"".join(contents)).hexdigest().encode()


def lock_in(folder: Path, name: str) -> "BaseFileLock":
    from filelock import FileLock  # slow to import, and a full cache needs no lock

    folder.mkdir(parents=True, exist_ok=True)
    return FileLock(folder / name, is_singleton=True)


def writable_root() -> Path:
    return _usual_root() if _can_write(_usual_root()) else _spare_root()


def seems_filled() -> bool:
    """A quick guess that loads no compiler: the beam, which takes the longest, has been compiled."""
    return any(any(root.glob(f"{_sources('engine')}/*/*.beam.*/seal")) for root in {_usual_root(), writable_root()})


def _usual_root() -> Path:
    return Path(os.environ.get("LINEBALANCE_CACHE_DIR") or user_cache_path("linebalance"))


@cache
def _spare_root() -> Path:
    """What is kept there is run, so it must be this user's alone. On Windows the temporary folder is."""
    user = os.getuid() if hasattr(os, "getuid") else None
    root = Path(tempfile.gettempdir(), f"linebalance-kernels-{user or 0}")
    root.mkdir(mode=0o700, exist_ok=True)
    if user is None or (root.lstat().st_uid == user and not root.lstat().st_mode & 0o077):
        return root
    return Path(tempfile.mkdtemp(prefix="linebalance-kernels-"))


def _can_write(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # Not `tempfile`, which on Windows tries for hours in a folder that is closed to it.
        (probe := folder / f"probe-{os.getpid()}").touch()
        probe.unlink(missing_ok=True)
    except OSError:
        return False
    return True


@cache
def _sources(room: str) -> str:
    """Numba notices changes to a kernel's own file only, so the folder is named by all the sources it may use."""
    digest = hashlib.sha256(f"{version('numba')} {version('numpy')} {sys.version}".encode())
    for path in sorted({path for used in ("core", "engine", room) for path in (_PACKAGE / used).rglob("*.py")}):
        source = path.read_bytes()
        if path.stem != "cache" and any(sign in source for sign in _SIGNS_OF_COMPILED_CODE):
            digest.update(source)
    return f"{room}-{digest.hexdigest()[:16]}"


@cache
def _processor() -> str:
    from llvmlite import binding

    try:
        features = binding.get_host_cpu_features().flatten()
    except RuntimeError:  # not every platform tells
        features = ""
    chosen = sorted(setting for setting in os.environ.items() if setting[0].startswith("NUMBA_CPU"))
    return hashlib.sha256(f"{binding.get_host_cpu_name()} {features} {chosen}".encode()).hexdigest()[:8]
