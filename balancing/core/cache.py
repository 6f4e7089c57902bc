"""Where compiled kernels are kept on disk.

Each kernel has a folder, whose name holds a hash of the sources that it was compiled from, so that it is never stale.
Once it is filled, the folder is *sealed* with a hash of its files, so that damage is noticed.
"""

import hashlib
import os
import re
import stat
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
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
class CacheEntry:
    """The folder of one compiled kernel."""

    folder: Path

    @classmethod
    def named(cls, name: str) -> "CacheEntry":
        """Return the entry in the user's cache if that has it or can take it, and else among the temporary files."""
        usual = cls(_usual_root() / _environment() / name)
        if _can_write(usual.folder) or usual.is_sealed:
            return usual
        return cls(_spare_root() / _environment() / name)

    @property
    def is_sealed(self) -> bool:
        """Whether the folder holds a whole, undamaged kernel."""
        try:
            return (self.folder / "seal").read_bytes() == self._digest()
        except OSError:
            return False

    def lock(self) -> "BaseFileLock":
        """Return the lock that a process holds while it compiles this kernel."""
        return lock_in(self.folder, "lock")

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Let the block compile into an empty folder, and seal it afterwards. A sealed folder is left as it is.

        Processes take turns, so that only the first compiles and the others find its result.
        """
        if self.is_sealed:
            yield
            return
        with self.lock():
            if not self.is_sealed:
                for file in self._numba_files():
                    file.unlink()
            yield
            (self.folder / "seal").write_bytes(self._digest())

    def _numba_files(self) -> list[Path]:
        return sorted(self.folder.glob("*.nb?"))  # the index (.nbi) and the code (.nbc)

    def _digest(self) -> bytes:
        contents = b"".join(file.read_bytes() for file in self._numba_files())
        return hashlib.sha256(contents).hexdigest().encode()


def entry_name(function: Callable[..., Any]) -> str:
    """Return the name of a kernel's folder, which changes whenever a source that it depends on does."""
    return f"{function.__module__}.{function.__name__}-{_source_digest(function.__module__)}"


def seems_cached(name: str) -> bool:
    """Guess quickly whether the entry of this name is filled. Unlike `is_sealed`, this does not load LLVM."""
    roots = {_usual_root(), writable_root()}
    return any(any(root.glob(f"*/{name}/seal")) for root in roots)


def lock_in(folder: Path, name: str) -> "BaseFileLock":
    """Return a lock between processes, on the file of this name in the folder."""
    from filelock import FileLock  # slow to import, and a full cache needs no lock

    folder.mkdir(parents=True, exist_ok=True)
    return FileLock(folder / name, is_singleton=True)


def writable_root() -> Path:
    """Return the cache's folder, or the temporary one that stands in for it where it is read-only."""
    return _usual_root() if _can_write(_usual_root()) else _spare_root()


def _usual_root() -> Path:
    return Path(os.environ.get("LINEBALANCE_CACHE_DIR") or user_cache_path("linebalance"))


@cache
def _spare_root() -> Path:
    """Return a temporary folder that only this user can write to, since the code that is kept there will be run.

    If the usual name is taken by anything else, a new folder is made, and this process keeps to it.
    """
    if not hasattr(os, "getuid"):  # on Windows, each user has a temporary folder of their own
        return Path(tempfile.gettempdir(), "linebalance-kernels")
    root = Path(tempfile.gettempdir(), f"linebalance-kernels-{os.getuid()}")
    with suppress(FileExistsError):
        root.mkdir(mode=0o700)
    status = root.lstat()  # a link is not followed, since another user may have made it
    is_own_folder = stat.S_ISDIR(status.st_mode) and status.st_uid == os.getuid()
    is_open_to_others = status.st_mode & 0o077
    if is_own_folder and not is_open_to_others:
        return root
    return Path(tempfile.mkdtemp(prefix="linebalance-kernels-"))


def _can_write(folder: Path) -> bool:
    """Create the folder if need be, and tell whether a file can be made in it."""
    # The probe is not made by `tempfile`, which on Windows tries for hours in a folder that is closed to it.
    probe = folder / f"probe-{os.getpid()}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        probe.touch()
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
    for source, names in _IMPORT.findall(_read_source(module)):
        candidates.add(source.decode())
        # In `from package import name`, the name may be a module too.
        candidates.update(f"{source.decode()}.{name.decode()}" for name in re.findall(rb"\w+", names))
    relevant = (name for name in candidates if not name.startswith(_PACKAGES_WITHOUT_KERNELS))
    return frozenset(name for name in relevant if _source_file(name).is_file())


@cache
def _read_source(module: str) -> bytes:
    return _source_file(module).read_bytes()


def _source_file(module: str) -> Path:
    path = _PACKAGE.parent.joinpath(*module.split("."))
    return path / "__init__.py" if path.is_dir() else path.with_suffix(".py")


@cache
def _source_digest(module: str) -> str:
    """Hash all that a module's kernels are compiled from. Numba itself notices changes to their own file only."""
    digest = hashlib.sha256()
    for name in sorted(source_modules(module) | source_modules("balancing.core.compiler")):
        digest.update(_read_source(name))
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
