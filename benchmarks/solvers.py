"""Measure the solver, beside its peers: python -m benchmarks.solvers DATA [PART ...] [--write]

DATA holds public/ (the benchmark sets) and cases/, and may hold check_plan.py, an independent checker.
"""

import argparse
import re
import sys
from collections.abc import Iterable
from pathlib import Path

from benchmarks import cases, proofs, public_sets, updates
from mdvrp_desktop.solver import warm_up

DOCS = Path(__file__).parents[1] / "docs" / "benchmarks.md"
CASE_PARTS = {
    "small": cases.small_cases,
    "export": cases.export_cases,
    "tight": cases.tight_stock,
    "weeks": cases.full_weeks,
    "week-600": cases.largest_week,
    "large": cases.large_problems,
    "proofs": proofs.certified_gaps,
    "updates": updates.updates,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    everything = [*public_sets.SECONDS, *CASE_PARTS]
    parser.add_argument("data", type=Path)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(everything)}; all by default")
    parser.add_argument("--solvers", nargs="+", choices=public_sets.SOLVERS, default=public_sets.SOLVERS)
    parser.add_argument("--seed", type=int, default=1, help="for the public sets")
    parser.add_argument("--lanes", type=int, default=1, help="one-core runs at a time, each on a core of its own")
    parser.add_argument("--write", action="store_true", help=f"put each table that was run whole into docs/{DOCS.name}")
    options = parser.parse_args()
    parts = options.parts or everything
    if unknown := set(parts) - set(everything):
        parser.error(f"unknown parts: {', '.join(sorted(unknown))}")
    warm_up().wait(lambda: None)
    if families := [part for part in parts if part in public_sets.SECONDS]:
        outcomes = []
        for outcome in public_sets.compare(
            options.data / "public", families, options.solvers, options.seed, options.lanes
        ):
            outcomes.append(outcome)
            gap = "invalid" if outcome.gap is None else f"{outcome.gap:.3%}"
            print(f"{outcome.run.path.name} {outcome.run.solver}: {gap} in {outcome.seconds:.1f} s", file=sys.stderr)
        for name, group in public_sets.GROUPS.items():
            if own := [outcome for outcome in outcomes if outcome.run.family in group]:
                whole = set(group) <= set(families)
                publish(name, public_sets.table(own), options.write and whole)
    for part in filter(CASE_PARTS.__contains__, parts):
        publish(part, CASE_PARTS[part](options.data), options.write)


def publish(name: str, rows: Iterable[list[str]], write: bool) -> None:
    lines = []
    for row in rows:
        lines.append(f"| {' | '.join(row)} |" + ("" if lines else "\n|" + "---|" * len(row)))
        print(lines[-1], flush=True)
    print()
    if write:
        block = "\n".join([f"<!-- {name} -->", *lines, f"<!-- end of {name} -->"])
        old = re.compile(f"<!-- {name} -->.*<!-- end of {name} -->", re.DOTALL)
        DOCS.write_text(old.sub(lambda _: block, DOCS.read_text(encoding="utf-8")), encoding="utf-8")


if __name__ == "__main__":
    main()
