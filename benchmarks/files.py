"""Time opening and saving a workbook with a full distance matrix: python benchmarks/files.py [--nodes 1000]"""

import argparse
import os
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Plan, Trip, Truck
from mdvrp_desktop.domain.result import unsolved_result
from mdvrp_desktop.reports.excel import add_result_sheets
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.table import Table, Tables
from mdvrp_desktop.workbook.files import open_workbook, prepare_save

STOPS_A_ROUTE = 10


def matrix_tables(ids: list[str]) -> Tables:
    km = np.random.default_rng(0).uniform(1, 1500, (len(ids), len(ids))).round(1)
    np.fill_diagonal(km, 0)
    nodes = [(id_, None, schema.CUSTOMER if index else schema.DEPOT) for index, id_ in enumerate(ids)]
    return Tables().with_tables(
        Table.new(schema.NODES, rows=nodes),
        Table.keyed(schema.DEMANDS, ["Tile"], [(id_, 1.0) for id_ in ids[1:]]),
        Table.new(schema.VEHICLES, rows=[("Truck", float(STOPS_A_ROUTE), float(len(ids)))]),
        Table.new(schema.DISTANCES, ids, [(id_, *row) for id_, row in zip(ids, km.tolist(), strict=True)]),
    )


def cpu_seconds() -> float:
    """With those of the child process that reads a workbook, where the system tells them."""
    return sum(os.times()[:4])


@contextmanager
def timed(step: str) -> Iterator[None]:
    wall, cpu = time.perf_counter(), cpu_seconds()
    yield
    print(f"| {step} | {time.perf_counter() - wall:.1f} | {cpu_seconds() - cpu:.1f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nodes", type=int, default=1000)
    ids = [f"N{number}" for number in range(parser.parse_args().nodes)]
    tables, starts = matrix_tables(ids), range(1, len(ids), STOPS_A_ROUTE)
    plan = Plan(
        tuple(
            Trip(Truck("Truck", number), ids[0], tuple(map(Load, ids[at : at + STOPS_A_ROUTE])))
            for number, at in enumerate(starts, start=1)
        )
    )
    print(f"| {len(ids):,} × {len(ids):,} matrix | Seconds | CPU seconds |\n|---|---:|---:|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "matrix.xlsx"
        with timed("Save as a new workbook"):
            prepare_save(path, tables).commit()
        with timed("Open"):
            opened = open_workbook(path)
        assert opened.problem is not None, opened.faults
        result, origin = unsolved_result(opened.problem, plan, "edited"), opened.origin
        matrix = opened.tables[schema.DISTANCES]
        edits = {
            "Save with a plan": matrix,
            "Save with a distance edited": matrix.with_cells({(1, 1): 7.0}),
            "Save with a row and a column deleted": matrix.without_rows([1]).without_column(2),
        }
        for step, table in edits.items():
            with timed(step):
                edited = opened.tables.with_tables(table)
                pending = prepare_save(
                    path, edited, opened.problem, result, origin=origin, add_sheets=add_result_sheets
                )
                origin = pending.commit().origin


if __name__ == "__main__":
    main()
