from tests.support.servers import ROOT


def test_each_test_file_is_named_after_the_module_or_package_that_it_pins():
    """Only the tests of a whole installation, here beside this one, have no module."""
    files = [path.relative_to(ROOT / "tests") for path in (ROOT / "tests").rglob("test_*.py")]
    modules = [ROOT / file.with_name(file.name.removeprefix("test_")) for file in files if file.parts[0] != "system"]
    assert len(modules) > 40
    assert [module for module in modules if not (module.exists() or module.with_suffix("").is_dir())] == []
