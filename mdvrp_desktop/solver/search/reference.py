"""Passing a named tuple by reference in compiled code.

numba passes a tuple of arrays as some 200 separate values, which makes calls slow and compilation several times
slower. A reference is one pointer, and its fields read like the tuple's. It points to bytes, because the
tuple's type would be spelt out, and parsed again, at every use.
"""

from collections.abc import Callable
from functools import cache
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
        super().__init__(manager, reference, cgutils.voidptr_t)


class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return reference.target[reference.target.fields.index(name)]


@cache
def _layout(context: Any, reference: Reference) -> dict[str, tuple[int, Any]]:
    """Each field's offset in bytes, and its type."""
    whole, end, layout = context.get_value_type(reference.target), 0, {}
    for index, name in enumerate(reference.target.fields):
        kind = whole.element if isinstance(reference.target, types.NamedUniTuple) else whole.elements[index]
        offset = end + -end % context.get_abi_alignment(kind)
        layout[name], end = (offset, kind), offset + context.get_abi_sizeof(kind)
    return layout


def _load_field(context: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
    offset, kind = _layout(context, reference)[name]
    return builder.load(builder.bitcast(cgutils.gep_inbounds(builder, pointer, offset), kind.as_pointer()))


def _refer(typing_context: Any, target: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.bitcast(cgutils.alloca_once_value(builder, values[0]), cgutils.voidptr_t)

    return Reference(target)(target), lower


extending.register_model(Reference)(_Pointer)
infer_getattr(_Fields)
extending.lower_getattr_generic(Reference)(_load_field)

refer = cast(Callable[[T], T], extending.intrinsic(_refer))
"""A reference to a kernel's argument, good until that kernel returns."""
