"""Build resources/basemap.npz from Natural Earth's coasts and borders, as the npm package world-atlas has them.

npm pack world-atlas@2.0.2
python scripts/build_basemap.py world-atlas-2.0.2.tgz
"""

import argparse
import json
import tarfile
from collections import Counter
from pathlib import Path

import numpy as np

from mdvrp_desktop.geo.basemap import BASEMAP_FILE, LEVELS, STEPS_PER_DEGREE

ANTARCTIC_LATITUDE = -60


def decode_arcs(topology: dict) -> list[np.ndarray]:
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    return [np.cumsum(arc, axis=0) * scale + shift for arc in topology["arcs"]]


def rings_of(geometry: dict) -> list[list[int]]:
    polygons = {"Polygon": [geometry.get("arcs")], "MultiPolygon": geometry.get("arcs")}.get(geometry["type"], [])
    return [ring for polygon in polygons for ring in polygon]


def land(topology: dict, arcs: list[np.ndarray]) -> list[np.ndarray]:
    rings = [ring for geometry in topology["objects"]["land"]["geometries"] for ring in rings_of(geometry)]
    shapes = [np.concatenate([arcs[arc] if arc >= 0 else arcs[~arc][::-1] for arc in ring]) for ring in rings]
    # Antarctica's coast circles the pole, so it is no polygon on a flat map.
    return [shape for shape in shapes if shape[:, 1].max() > ANTARCTIC_LATITUDE]


def borders(topology: dict, arcs: list[np.ndarray]) -> list[np.ndarray]:
    """A border is an arc that two countries share."""
    countries = topology["objects"]["countries"]["geometries"]
    uses = Counter(arc for country in countries for arc in {max(a, ~a) for ring in rings_of(country) for a in ring})
    return [arcs[arc] for arc, count in sorted(uses.items()) if count > 1]


def packed(name: str, shapes: list[np.ndarray]) -> dict[str, np.ndarray]:
    """Steps between whole-numbered points, which compress well. No shape jumps at the date line."""
    unwrapped = [np.column_stack([np.unwrap(shape[:, 0], period=360), shape[:, 1]]) for shape in shapes]
    points = np.rint(np.concatenate(unwrapped) * STEPS_PER_DEGREE).astype(np.int32)
    steps = np.diff(points, axis=0, prepend=np.zeros((1, 2), np.int32))
    return {f"{name}_steps": steps.T.copy(), f"{name}_sizes": np.array([len(shape) for shape in shapes], np.int32)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("package", type=Path, help="the .tgz file of world-atlas")
    arrays = {}
    with tarfile.open(parser.parse_args().package) as package:
        for level in LEVELS:
            topology = json.load(package.extractfile(f"package/countries-{level}.json"))
            arcs = decode_arcs(topology)
            arrays |= packed(f"land_{level}", land(topology, arcs))
            arrays |= packed(f"borders_{level}", borders(topology, arcs))
    np.savez_compressed(BASEMAP_FILE, **arrays)
    print(f"{BASEMAP_FILE}: {BASEMAP_FILE.stat().st_size:,} bytes")


if __name__ == "__main__":
    main()
