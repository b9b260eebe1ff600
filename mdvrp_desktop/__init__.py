"""Plan export deliveries from a workbook: `read_workbook`, `solve`, `write_workbook`.

The names here are the public API. Each is imported on first use, so that importing the package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from mdvrp_desktop.api import (
        Fault,
        InputError,
        Problem,
        Result,
        SaveError,
        SolverError,
        UnsupportedError,
        Workbook,
        read_workbook,
        solve,
        write_workbook,
    )

__all__ = [
    "Fault",
    "InputError",
    "Problem",
    "Result",
    "SaveError",
    "SolverError",
    "UnsupportedError",
    "Workbook",
    "read_workbook",
    "solve",
    "write_workbook",
]


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("mdvrp_desktop.api"), name)


def __dir__() -> list[str]:
    return __all__
