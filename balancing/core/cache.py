"""Where compiled kernels are kept. Each has a folder, sealed with a hash of its files, so that damage is noticed."""

import hashlib
import os
import re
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
_IMPORT = re.compile(rb"^from (balancing[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
# Kernels take nothing from these packages, so a change to them need not empty the cache. A test holds them to that.
_PACKAGES_WITHOUT_KERNELS = ("balancing.model", "balancing.planning", "balancing.scoring")


@dataclass(frozen=True)
class Entry:
    folder: Path

    @classmethod
    def of(cls, function: Callable[..., Any]) -> "Entry":
        """In the user's cache if that has it or can take it, and else among the temporary files."""
        kernel = f"{function.__module__}.{function.__name__}"
        name = Path(_environment(), f"{kernel}-{_source_digest(function.__module__)}")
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
    seals = f"*/*-{_source_digest('balancing.engine.beam.passes')}/seal"
    return any(any(root.glob(seals)) for root in {_usual_root(), writable_root()})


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


def source_modules(module: str) -> set[str]:
    """Return the modules from which a kernel in `module` can take code or constants, directly or not."""
    found = {module}
    unread = [module]
    while unread:
        for imported in _imports_of(unread.pop()) - found:
            found.add(imported)
            unread.append(imported)
    return found


@cache
def _imports_of(module: str) -> frozenset[str]:
    """Return the library's modules that this one imports at its top level."""
    candidates = set()
    for source, names in _IMPORT.findall(_source_file(module).read_bytes()):
        candidates.add(source.decode())
        # In `from package import name`, the name may be a module too.
        candidates.update(f"{source.decode()}.{name.decode()}" for name in re.findall(rb"\w+", names))
    relevant = (name for name in candidates if not name.startswith(_PACKAGES_WITHOUT_KERNELS))
    return frozenset(name for name in relevant if _source_file(name).is_file())


def _source_file(module: str) -> Path:
    path = _PACKAGE.parent.joinpath(*module.split("."))
    return path / "__init__.py" if path.is_dir() else path.with_suffix(".py")


@cache
def _source_digest(module: str) -> str:
    """Hash all that a module's kernels are compiled from. Numba itself notices changes to their own file only."""
    digest = hashlib.sha256()
    for name in sorted(source_modules(module) | {"balancing.core.compiler"}):
        digest.update(_source_file(name).read_bytes())
    return digest.hexdigest()[:16]


@cache
def _environment() -> str:
    """Hash what compiled code depends on besides our sources: the processor, Python, Numba and NumPy."""
    from llvmlite import binding

    try:
        features = binding.get_host_cpu_features().flatten()
    except RuntimeError:  # not every platform tells
        features = ""
    chosen = sorted(setting for setting in os.environ.items() if setting[0].startswith("NUMBA_CPU"))
    versions = f"{version('numba')} {version('numpy')} {sys.version}"
    return hashlib.sha256(f"{binding.get_host_cpu_name()} {features} {chosen} {versions}".encode()).hexdigest()[:16]
