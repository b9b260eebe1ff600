"""Passing a named tuple by reference in compiled code.

numba passes a tuple of arrays as some 200 separate values, which makes calls slow and compilation several times
slower. A reference is one pointer, and its fields read like the tuple's.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import extending, types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate, infer_getattr

T = TypeVar("T")


class Reference(types.Type):  # type: ignore[misc]
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"Reference({target.instance_class.__name__})")

    @property
    def key(self) -> Any:
        return self.target._code  # a number, since hashing so wide a tuple again and again slows the compiler


class _Pointer(extending.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, reference: Reference) -> None:
        super().__init__(manager, reference, manager.lookup(reference.target).get_value_type().as_pointer())


class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return reference.target[reference.target.fields.index(name)]


def _load_field(context: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
    return builder.load(cgutils.gep_inbounds(builder, pointer, 0, reference.target.fields.index(name)))


def _refer(typing_context: Any, target: Any) -> Any:
    return Reference(target)(target), lambda context, builder, _, values: cgutils.alloca_once_value(builder, values[0])


extending.register_model(Reference)(_Pointer)
infer_getattr(_Fields)
extending.lower_getattr_generic(Reference)(_load_field)

refer = cast(Callable[[T], T], extending.intrinsic(_refer))
"""A reference to a kernel's argument, good until that kernel returns."""
