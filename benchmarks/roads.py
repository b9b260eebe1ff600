"""The road network's accuracy and speed: python -m benchmarks.roads [--table provinces-81.xlsx] [--speed]

The table is a workbook with coordinates in Nodes and real kilometres in Distances, in the same order. The network's
few constants were chosen on the pairs among its first, third, fifth… places, so those among the others are held out.
"""

import argparse
import gzip
import subprocess
import sys
import time
import tracemalloc
from pathlib import Path

import numpy as np
import openpyxl

from mdvrp_desktop.bundled import bundled_folder
from mdvrp_desktop.geo.projection import great_circle_km
from mdvrp_desktop.geo.roads.legs import road_legs


def accuracy(path: Path) -> None:
    book = openpyxl.load_workbook(path, read_only=True)
    headings, *nodes = book["Nodes"].values
    degrees = np.array([[row[headings.index(name)] for name in ("Longitude", "Latitude")] for row in nodes])
    real = np.array([row[1:] for row in list(book["Distances"].values)[1:]], dtype=float)
    east, north = degrees.T
    estimates = road_legs(degrees).km, 1.3 * great_circle_km(east[:, None], north[:, None], east, north)
    first, second = np.triu_indices(len(nodes), 1)
    print("| Pairs | Count | Roads: mean error | 95th percentile | Straight line × 1.3: mean error | 95th percentile |")
    print("|---|--:|--:|--:|--:|--:|")
    for name, chosen in {
        "All": first >= 0,
        "Within the fitted half": (first % 2 == 0) & (second % 2 == 0),
        "Within the held-out half": (first % 2 == 1) & (second % 2 == 1),
        "Under 150 km": real[first, second] < 150,
    }.items():
        pairs = first[chosen], second[chosen]
        errors = [np.abs(km[pairs] / real[pairs] - 1) for km in estimates]
        figures = " | ".join(f"{each.mean():.2%} | {np.percentile(each, 95):.2%}" for each in errors)
        print(f"| {name} | {chosen.sum():,} | {figures} |")


def turkish_towns(count: int) -> np.ndarray:
    text = gzip.decompress((bundled_folder("resources") / "towns.tsv.gz").read_bytes()).decode()
    rows = [line.split("\t") for line in text.partition("\n\n")[0].split("\n")]
    degrees = np.array([(float(row[5]), float(row[4])) for row in rows if row[2] == "TR"])
    return np.random.default_rng(0).permutation(degrees)[:count]


def measure(count: int, what: str) -> None:
    """Runs in a process of its own, so that loading the network counts."""
    degrees = turkish_towns(count + 1)
    if what == "memory":
        tracemalloc.start()
        road_legs(degrees[:-1])
        print(f"{tracemalloc.get_traced_memory()[1] / 1e9:.2f}")
        return
    for places in (degrees[:-1], degrees):
        wall, cpu = time.perf_counter(), time.process_time()
        road_legs(places)
        print(f"{time.perf_counter() - wall:.2f} ({time.process_time() - cpu:.2f})", end=" | ")


def speed() -> None:
    print("| Turkish towns | Seconds (CPU), with loading the network | Then one more town | Peak GB allocated |")
    print("|---|--:|--:|--:|")
    for count in (200, 1000):
        scripts = (f"from benchmarks.roads import measure; measure({count}, {what!r})" for what in ("time", "memory"))
        figures = "".join(subprocess.check_output([sys.executable, "-c", script], text=True) for script in scripts)
        print(f"| {count:,} | {figures.strip()} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--table", type=Path, help="measure the error against this workbook")
    parser.add_argument("--speed", action="store_true", help="time the matrices of 200 and 1,000 towns")
    options = parser.parse_args()
    if not (options.table or options.speed):
        parser.error("give --table, --speed or both")
    if options.table:
        accuracy(options.table)
    if options.speed:
        speed()


if __name__ == "__main__":
    main()
