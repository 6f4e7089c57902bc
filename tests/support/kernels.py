"""A check that a solve needs no kernel which would have to be compiled on its clock."""

from contextlib import contextmanager
from unittest.mock import patch

from balancing.core.jit import Kernel
from balancing.core.watchdog import wait_for_late_threads
from balancing.solving.compilation import families_for, kernels_of
from tests.support.problems import plan_of


@contextmanager
def only_kernels_of_its_families(line, request):
    """Assert that the block calls only kernels of this request's families, and with the types of their examples."""
    allowed = {kernel for family in families_for(plan_of(line, **request)) for kernel in kernels_of(family)}
    wait_for_late_threads(seconds=60)  # those of an earlier solve may call any kernel
    called = set()
    call = Kernel.__call__

    def note_and_call(kernel, *arguments):
        called.add(kernel)
        return call(kernel, *arguments)

    with patch.object(Kernel, "__call__", note_and_call):
        yield
    assert [kernel.function for kernel in called - allowed] == []
    assert [kernel.function for kernel in called if kernel.is_loaded and len(kernel.compiled.signatures) > 1] == []
