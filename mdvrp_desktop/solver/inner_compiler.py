"""Compiling functions that only compiled code calls, at less than half of numba's usual cost.

numba optimises each function and turns it into machine code together with all that it calls, and then does so again
for every caller. Here that happens once, in the kernel at the top. This leans on numba's internals, which is why
pyproject.toml holds numba to one minor version.
"""

from typing import Any

from numba.core import codegen, compiler, types
from numba.core.registry import CPUDispatcher


class _CodegenWithoutEnvironments:
    """A function without machine code has no place for the Python environment, and no use for it."""

    def __init__(self, real: Any) -> None:
        self._real = real

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real, name)

    def set_env(self, name: str, environment: Any) -> None:
        pass


class _UnoptimisedLibrary(codegen.JITCodeLibrary):  # type: ignore[misc]
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0


class _ApartLibrary(_UnoptimisedLibrary):
    def add_ir_module(self, module: Any) -> None:
        for function in module.functions:
            if function.blocks and "alwaysinline" not in function.attributes:
                function.attributes.add("noinline")
                function.attributes.add("optsize")
        super().add_ir_module(module)


class InnerCompiler(compiler.Compiler):  # type: ignore[misc]
    library_class = _UnoptimisedLibrary

    def __init__(self, typing_context: Any, target_context: Any, _library: Any, *rest: Any) -> None:
        library = self.library_class(_CodegenWithoutEnvironments(target_context.codegen()), "inner")
        super().__init__(typing_context, target_context, library, *rest)


class ApartCompiler(InnerCompiler):
    library_class = _ApartLibrary


def with_widened_arguments(dispatcher: CPUDispatcher) -> CPUDispatcher:
    """numba would compile the function again for each width of integer and for each literal argument."""
    template_for = dispatcher.get_call_template

    def widened(kind: Any) -> Any:
        return types.int64 if isinstance(kind, types.Integer) else types.unliteral(kind)

    dispatcher.get_call_template = lambda kinds, named: template_for(tuple(map(widened, kinds)), named)
    return dispatcher
