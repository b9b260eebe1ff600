"""`mdvrp prepare`, with a child that speaks as the real one does but compiles nothing."""

import pytest

from mdvrp_desktop.cli import main
from mdvrp_desktop.solver.process import child

START = """
import json, os, sys; sys.path[:] = json.loads(sys.argv[1])
from mdvrp_desktop.solver.process.link import Link
from mdvrp_desktop.solver.process.messages import Compiling
link = Link()
assert link.assignment.role == "warm up"
"""


@pytest.mark.parametrize("parts", [0, 2])
def test_it_says_that_it_compiles_only_if_it_does(monkeypatch, capfd, parts):
    script = "link.send(Compiling(True))\n" * parts + "link.send(Compiling(False)); os._exit(0)"
    monkeypatch.setattr(child, "_START", START + script)
    assert main(["prepare"]) == 0
    said = capfd.readouterr().out
    assert (said.count("Compiling the solver"), said.count("  part ")) == (min(parts, 1), parts)
    assert said.endswith("The solver is ready.\n")


def test_a_failure_is_told_with_its_reason(monkeypatch, capfd):
    monkeypatch.setattr(child, "_START", START + "print('no LLVM here', file=sys.stderr, flush=True); os._exit(3)")
    assert main(["prepare"]) == 1
    out, err = capfd.readouterr()
    assert "ready" not in out and "could not be compiled" in err and "no LLVM here" in err
