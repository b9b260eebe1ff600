"""The layers point one way, and heavy libraries load only where they are used."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import mdvrp_desktop

PACKAGE = Path(mdvrp_desktop.__file__).parent
FOR_ALL = {"bundled", "interpreter", "language", "names"}
MAY_IMPORT = {
    "geo": set(),
    "domain": {"geo"},
    "solver": {"domain"},
    "tables": {"domain", "geo"},
    "advice": {"domain", "solver", "tables"},
    "workbook": {"domain", "geo", "tables"},
    "reports": {"domain", "geo", "workbook"},
}


def imports_of(layer):
    files = list((PACKAGE / layer).rglob("*.py"))
    assert files
    for file in files:
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{file} has a relative import, which this test cannot follow"
                yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_those_below_it(layer):
    used = {name.split(".")[1] for name in imports_of(layer) if name.startswith("mdvrp_desktop.")}
    assert used - {layer} - FOR_ALL <= MAY_IMPORT[layer]


@pytest.mark.parametrize("layer", ["geo", "domain", "solver", "tables", "workbook"])
def test_qt_stays_in_the_window_and_the_pages(layer):
    assert not [name for name in imports_of(layer) if name.startswith(("PySide6", "pyqtgraph"))]


def test_solving_loads_neither_qt_nor_numba_nor_cbc_in_the_caller():
    script = (
        "import sys, mdvrp_desktop as m;"
        "result = m.solve(m.read_workbook(sys.argv[1]).problem);"
        "print(result.status, sorted({'PySide6', 'numba', 'mip'} & set(sys.modules)))"
    )
    workbook = Path(__file__).parent / "cases" / "edge" / "no-road.xlsx"
    assert subprocess.check_output([sys.executable, "-c", script, workbook], text=True).strip() == "optimal []"
