"""Positions from distances alone, by multidimensional scaling against a few landmarks so that it stays quick."""

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.float64]
Indices = NDArray[np.intp]

LEAST_ANCHORS = 3
"""Fewer known positions than this do not fix the others."""
_LANDMARKS = 40
_NEIGHBOURS = 8
_ROUNDS = 25
_GOLDEN_ANGLE = 2.399963


def lay_out(km: Matrix) -> Matrix:
    """Positions whose straight distances resemble `km`."""
    landmarks, distances = _landmarks(km)
    squares = distances**2
    among = squares[landmarks]
    centred = among - among.mean(axis=0) - among.mean(axis=1, keepdims=True) + among.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    xy = np.zeros((len(km), 2))
    for axis, (value, vector) in enumerate(zip(values[::-1][:2], vectors.T[::-1], strict=False)):
        if value > 1e-9 * values[-1] > 0:
            # An eigenvector's sign is arbitrary, and the map must not flip between edits.
            sign = 1.0 if vector[0] >= 0 else -1.0
            xy[:, axis] = sign * (among.mean(axis=0) - squares) @ vector / (2 * np.sqrt(value))
    xy += _spiral(len(km)) * (float(distances.max()) or 1.0) / 200
    points = _complex(xy)
    weights: Matrix = np.reciprocal(distances + (float(distances.mean()) or 1.0) / 10)
    weights[landmarks, np.arange(len(landmarks))] = 1e-12
    for _ in range(_ROUNDS if len(km) <= 5 * _LANDMARKS else 3):
        points = (points + _pulled(points, points[landmarks][None, :], distances, weights)) / 2
    return np.column_stack([points.real, points.imag])


def place_among(km: Matrix, xy: Matrix, missing: NDArray[np.bool_]) -> Matrix:
    """Positions for the `missing` rows of `xy`, from their distances to the nearest of the other rows."""
    known, wanted = np.flatnonzero(~missing), np.flatnonzero(missing)
    anchors = _complex(xy[known])
    distances = _both_ways(km, wanted, known) * _units_per_km(km, known, anchors)
    nearest = np.argsort(distances, axis=1)[:, :_NEIGHBOURS]
    distances = np.take_along_axis(distances, nearest, axis=1)
    span = float(np.ptp(xy[known], axis=0).max())
    reached = np.isfinite(distances)
    distances = np.where(reached, distances, 0.0)
    weights = np.where(reached, 1 / (distances + span / 100) ** 2, 1e-12 / span**2)
    around = anchors[nearest]
    points = (around * weights).sum(axis=1) / weights.sum(axis=1) + _complex(_spiral(len(wanted))) * span / 200
    for _ in range(2 * _ROUNDS):
        points = _pulled(points, around, distances, weights)
    # What no road reaches stands in a row below the rest.
    lost = ~reached.any(axis=1)
    points[lost] = anchors.real.min() + np.linspace(0, span, lost.sum()) + 1j * (anchors.imag.min() - span / 10)
    return np.column_stack([points.real, points.imag])


def _landmarks(km: Matrix) -> tuple[Indices, Matrix]:
    """Nodes far from each other, and every node's distance to each of them, with no gaps."""
    everyone = np.arange(len(km))
    chosen, columns = [], []
    nearest: Matrix = np.full(len(km), np.inf)
    for _ in range(min(_LANDMARKS, len(km))):
        chosen.append(int(nearest.argmax()))
        columns.append(_both_ways(km, everyone, np.array(chosen[-1:]))[:, 0])
        nearest = np.minimum(nearest, columns[-1])
        nearest[chosen] = -1.0
    distances = np.column_stack(columns)
    if np.isinf(distances).any():
        direct = distances.copy()
        for column, landmark in enumerate(chosen):
            by_way_of = distances[:, column, None] + distances[landmark]
            distances = np.where(np.isinf(direct), np.minimum(distances, by_way_of), direct)
        reached = np.isfinite(distances)
        distances[~reached] = 1.2 * distances[reached].max() or 1.0
    return np.array(chosen), distances


def _both_ways(km: Matrix, rows: Indices, columns: Indices) -> Matrix:
    return np.asarray(np.minimum(km[np.ix_(rows, columns)], km[np.ix_(columns, rows)].T))


def _units_per_km(km: Matrix, known: Indices, anchors: NDArray[np.complex128]) -> float:
    sample = slice(None, None, max(1, len(known) // _LANDMARKS))
    by_road = _both_ways(km, known[sample], known[sample])
    straight = np.abs(anchors[sample, None] - anchors[sample])
    usable = np.isfinite(by_road) & (by_road > 0) & (straight > 0)
    return float(np.median(straight[usable] / by_road[usable])) if usable.any() else 1.0


def _pulled(
    points: NDArray[np.complex128], anchors: NDArray[np.complex128], distances: Matrix, weights: Matrix
) -> NDArray[np.complex128]:
    """One step of stress majorisation: the mean of where each anchor would have the point."""
    away = points[:, None] - anchors
    wished = anchors + away * (distances / np.maximum(np.abs(away), 1e-12))
    return np.asarray((wished * weights).sum(axis=1) / weights.sum(axis=1))


def _spiral(count: int) -> Matrix:
    """Distinct small nudges, so that no two nodes start on one spot."""
    turns = np.arange(count) * _GOLDEN_ANGLE
    return np.column_stack([np.cos(turns), np.sin(turns)])


def _complex(xy: Matrix) -> NDArray[np.complex128]:
    return np.asarray(xy[:, 0] + 1j * xy[:, 1], dtype=np.complex128)
