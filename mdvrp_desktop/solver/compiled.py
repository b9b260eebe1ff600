"""numba's decorators, keeping a function's types for the type checker."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar, cast

import numba

from mdvrp_desktop.solver.checked_cache import with_checked_cache
from mdvrp_desktop.solver.code_cache import cache_folder
from mdvrp_desktop.solver.inner_compiler import ApartCompiler, InnerCompiler, with_widened_arguments

F = TypeVar("F", bound=Callable[..., object])

# Without reference counts a named tuple of arrays is cheap to pass, and without wrappers it is quick to compile.
_INNER = {
    "_nrt": False,
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
    "error_model": "numpy",
    "pipeline_class": InnerCompiler,
}


def kernel(function: F) -> F:
    """Called from Python, and cached on disk."""
    solver = Path(__file__).parent
    package = solver / Path(inspect.getfile(function)).relative_to(solver).parts[0]
    numba.config.CACHE_DIR = str(cache_folder(package))
    dispatcher = numba.njit(cache=True, nogil=True, no_cfunc_wrapper=True, error_model="numpy")(function)
    return cast(F, with_checked_cache(dispatcher))


def step(function: F) -> F:
    """Called only from compiled code. It cannot allocate."""
    return cast(F, with_widened_arguments(numba.njit(**_INNER)(function)))


def routine(function: F) -> F:
    """A `step` that is never copied into its callers, nor its loops unrolled, where that would take minutes."""
    return cast(F, with_widened_arguments(numba.njit(**_INNER | {"pipeline_class": ApartCompiler})(function)))


def inline(function: F) -> F:
    """A `step` that is small or hot enough to be compiled into its callers."""
    return cast(F, with_widened_arguments(numba.njit(forceinline=True, **_INNER)(function)))
