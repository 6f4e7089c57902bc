"""A cached kernel must never outlive the source that it was compiled from."""

import ast
import functools
import inspect
import sys
from pathlib import Path

from balancing.core import cache, jit
from balancing.solving.compilation import ALL_FAMILIES, kernels_of


def all_kernels():
    for family in ALL_FAMILIES:
        kernels_of(family)
    return [kernel.function for kernel in jit.kernels]


@functools.cache
def origins_of_imported_names(module):
    tree = ast.parse(Path(sys.modules[module].__file__).read_text(encoding="utf-8"))
    origins = {}
    for statement in ast.walk(tree):
        if isinstance(statement, ast.ImportFrom) and statement.module.startswith("balancing"):
            origins.update({alias.asname or alias.name: statement.module for alias in statement.names})
    return origins


def modules_used_by(function, seen):
    """Follow the function's calls, and yield the module of each function, constant and argument type on the way."""
    seen.add(function)
    yield function.__module__
    yield from modules_of_tuples(function.__annotations__.values())
    origins = origins_of_imported_names(function.__module__)
    for name in function.__code__.co_names:
        if name in origins:
            yield origins[name]
        value = function.__globals__.get(name)
        if inspect.isfunction(value) and value.__module__.startswith("balancing") and value not in seen:
            yield from modules_used_by(value, seen)


def modules_of_tuples(types):
    for kind in types:
        if hasattr(kind, "_fields"):
            yield kind.__module__
            yield from modules_of_tuples(kind.__annotations__.values())


def test_the_hash_of_each_kernel_covers_every_module_that_it_uses():
    kernels = all_kernels()
    assert len(kernels) > 20
    for kernel in kernels:
        assert set(modules_used_by(kernel, set())) <= cache.source_modules(kernel.__module__), kernel


def test_a_change_to_an_imported_module_renames_only_the_folders_that_depend_on_it(tmp_path, monkeypatch):
    sources = {
        "user": "from balancing.core import middle",
        "middle": "from balancing.core.constants import (\n    LIMIT,\n)",
        "constants": "LIMIT = 1",
        "bystander": "",
        "compiler": "",
        "__init__": "",
    }
    folder = tmp_path / "balancing" / "core"
    folder.mkdir(parents=True)
    for name, source in sources.items():
        (folder / f"{name}.py").write_text(source)
    monkeypatch.setattr(cache, "_PACKAGE", folder.parent)
    for function in ("_imports_of", "_read_source"):
        monkeypatch.setattr(cache, function, getattr(cache, function).__wrapped__)
    digest = cache._source_digest.__wrapped__

    user_before = digest("balancing.core.user")
    bystander_before = digest("balancing.core.bystander")
    (folder / "constants.py").write_text("LIMIT = 2")
    assert digest("balancing.core.user") != user_before
    assert digest("balancing.core.bystander") == bystander_before
