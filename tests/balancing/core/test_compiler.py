from importlib.metadata import requires

from packaging.requirements import Requirement

from balancing.core import compiler


def test_no_release_of_numba_is_allowed_but_the_one_whose_private_api_is_tested():
    (numba,) = (found for found in map(Requirement, requires("linebalance")) if found.name == "numba")
    major, minor = compiler.numba.version_info.short
    assert compiler.numba.__version__ in numba.specifier
    assert f"{major}.{minor - 1}.9" not in numba.specifier
    assert f"{major}.{minor + 1}.0" not in numba.specifier
