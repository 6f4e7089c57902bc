"""Passing a kernel's tuples of arrays by reference. This is invisible to kernels, and makes them compile far sooner.

Numba passes a tuple by value, as one machine argument for each field of each array in it. The beam's tuple has about
600 such fields, and the compiler would spend most of its time on copying them from call to call. So each named tuple of
arrays that Python hands to a kernel is stored once, and the compiled code gets a pointer to it.

A kernel reads such a tuple by the names of its fields. It cannot index, unpack or return it.
"""

from typing import Any

from numba import types
from numba.core import cgutils, imputils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import NativeValue, infer_getattr, lower_getattr_generic, models, register_model, unbox


class TupleReference(types.Type):  # type: ignore[misc]
    """Numba's type for a pointer to a named tuple that outlives the kernel's call and never changes."""

    def __init__(self, pointee: Any) -> None:
        self.pointee = pointee
        super().__init__(f"TupleReference({pointee})")

    @property
    def key(self) -> Any:
        """What Numba compares to tell whether two types are the same."""
        return self.pointee


def by_reference(numba_type: Any) -> Any:
    """Return a reference type for a named tuple that holds arrays, and any other type as it is."""
    return TupleReference(numba_type) if _is_named_tuple_of_arrays(numba_type) else numba_type


def _is_named_tuple_of_arrays(numba_type: Any) -> bool:
    if not isinstance(numba_type, types.BaseNamedTuple):
        return False
    return any(isinstance(field, types.Array) or _is_named_tuple_of_arrays(field) for field in numba_type)


@register_model(TupleReference)
class _PointerModel(models.PrimitiveModel):  # type: ignore[misc]
    """Tells Numba that a reference is one machine pointer."""

    def __init__(self, data_models: Any, reference: TupleReference) -> None:
        super().__init__(data_models, reference, data_models.lookup(reference.pointee).get_value_type().as_pointer())


@infer_getattr
class _FieldTypes(AttributeTemplate):  # type: ignore[misc]
    """Tells Numba the type of `reference.field`. A tuple within the tuple is again a reference."""

    key = TupleReference

    def generic_resolve(self, reference: TupleReference, name: str) -> Any:
        """Return the type of the field with this name, or None if there is no such field."""
        fields = reference.pointee.fields
        return by_reference(reference.pointee[fields.index(name)]) if name in fields else None


@lower_getattr_generic(TupleReference)  # type: ignore[untyped-decorator]
def _read_field(context: Any, code: Any, reference: TupleReference, pointer: Any, name: str) -> Any:
    """Generate the machine code for `reference.field`."""
    index = reference.pointee.fields.index(name)
    field_type = reference.pointee[index]
    field_pointer = cgutils.gep_inbounds(code, pointer, 0, index)
    if _is_named_tuple_of_arrays(field_type):
        return field_pointer
    value = code.load(field_pointer)
    # Without this promise, every write to an array would make the compiler read the field again.
    value.set_metadata("invariant.load", code.module.add_metadata([]))
    return imputils.impl_ret_borrowed(context, code, field_type, value)


@unbox(TupleReference)  # type: ignore[untyped-decorator]
def _store_tuple(reference: TupleReference, python_tuple: Any, unboxing: Any) -> Any:
    """Generate the machine code that copies a Python tuple's fields to the stack as a kernel is called."""
    code = unboxing.builder
    native = unboxing.unbox(reference.pointee, python_tuple)
    pointer = cgutils.alloca_once_value(code, native.value)

    def release() -> None:
        unboxing.context.nrt.decref(code, reference.pointee, code.load(pointer))
        if native.cleanup:
            native.cleanup()

    return NativeValue(_hide_origin(unboxing, pointer), is_error=native.is_error, cleanup=release)


def _hide_origin(unboxing: Any, pointer: Any) -> Any:
    """Return the same pointer by way of a call that the optimiser cannot see through.

    Fields are read as values that never change. Such a read could otherwise be moved ahead of the write that fills it.
    """
    python = unboxing.pyapi
    number = python.long_from_ssize_t(unboxing.builder.ptrtoint(pointer, python.py_ssize_t))
    address = python.long_as_voidptr(number)
    python.decref(number)
    return unboxing.builder.bitcast(address, pointer.type)
