"""Caches of compiled kernels that are damaged or closed to writing."""

import os
import shutil
import tempfile

import pytest

from balancing.core import cache, compiler
from balancing.core.jit import Kernel
from balancing.engine.heuristics.greedy import fit_to_windows
from balancing.solving import compilation


@pytest.fixture
def small_kernel(tmp_path, monkeypatch):
    """A kernel that is not loaded yet, its example arguments, and a cache of its own that holds it."""
    arguments = compilation.kernels_of("plain")[fit_to_windows]
    fit_to_windows.load(arguments)
    folder = fit_to_windows.cache_entry().folder
    shutil.copytree(folder, tmp_path / "cache" / folder.parent.name / folder.name)
    monkeypatch.setenv("LINEBALANCE_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr("balancing.core.jit.kernels", [])
    return Kernel(fit_to_windows.function), arguments


@pytest.mark.parametrize(
    ("pattern", "damage"), [("*.nbi", lambda _: b""), ("*.nbc", lambda code: code[:900] + bytes(900) + code[1800:])]
)
@pytest.mark.slow
def test_a_damaged_cache_heals_itself(small_kernel, pattern, damage):
    kernel, arguments = small_kernel
    entry = kernel.cache_entry()
    (file,) = entry.folder.glob(pattern)
    file.write_bytes(damage(file.read_bytes()))
    assert not entry.is_sealed
    assert kernel(*arguments).tolist() == kernel.function(*arguments).tolist()
    assert entry.is_sealed


def test_a_full_cache_is_used_though_it_is_read_only(small_kernel, monkeypatch):
    """Simulated, since the tests may run as root."""
    kernel, arguments = small_kernel
    monkeypatch.setattr(cache, "_can_write", lambda _: False)
    monkeypatch.setattr(cache, "_spare_root", lambda: pytest.fail("the temporary folder was used"))
    monkeypatch.setattr(compiler._KernelDispatcher, "compile", lambda *_: pytest.fail("it was compiled again"))
    assert kernel(*arguments).tolist() == kernel.function(*arguments).tolist()


def test_each_family_gets_its_compiling_processes_only_once(monkeypatch):
    started = []
    monkeypatch.setattr(compilation, "_compilers", {})
    monkeypatch.setattr(compilation, "processors", lambda: 2)
    monkeypatch.setattr(compilation, "_start_compiler", lambda slot, families: started.append((slot, families)))
    compilation.start_compiling(["plain"])
    compilation.start_compiling(["plain", "multi_manned"])
    compilation.start_compiling(["multi_manned"])
    assert started == [(0, ["plain"]), (1, ["plain"]), (0, ["multi_manned"]), (1, ["multi_manned"])]


@pytest.mark.parametrize("obstacle", ["a file", "a link to nowhere", "a link to a folder"])
def test_the_temporary_cache_avoids_whatever_else_has_its_name(obstacle, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    usual = tmp_path / f"linebalance-kernels-{os.getuid()}"
    if obstacle == "a file":
        usual.touch(mode=0o600)
    else:
        usual.symlink_to(tmp_path if obstacle == "a link to a folder" else tmp_path / "nowhere")
    root = cache._spare_root.__wrapped__()
    assert root != usual
    assert root.is_dir()
