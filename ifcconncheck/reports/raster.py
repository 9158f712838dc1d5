"""A depth buffer in numpy: which triangle each pixel sees, and where the edges fall."""

import numpy as np
from numpy.typing import NDArray

from ifcconncheck.geometry.vectors import Array, Indices

_INDEX_BITS = 24
_DEPTH_STEPS = 65536  # to a pixel
_BATCH = 12000  # pixels at a time, which stay in the processor's cache
_CREASE = 0.85  # faces whose normals agree better than this are one curved surface


def nearest(triangles: Array, width: int, height: int) -> NDArray[np.int32]:
    """For each pixel, 1 + the index of the nearest triangle, or 0.

    Corners are (column, row, nearness), in pixels. Each triangle is filled row by row.
    """
    corners = np.take_along_axis(triangles, triangles[..., 1].argsort(1)[..., None], 1)
    first, last = (np.ceil(corners[:, n, 1] - 0.5).clip(0, height).astype(np.int64) for n in (0, 2))
    owner, row = _runs(first, last)
    (x0, y0, z0), (x1, y1, z1), (x2, y2, z2) = corners[owner].transpose(1, 2, 0)
    y = row + 0.5
    # One end of each span is on the triangle's tallest side, and the other on one of the two shorter.
    tall = (y - y0) / (y2 - y0)
    upper = y < y1
    short = (y - y1) / np.where(upper, y0 - y1, y2 - y1)
    xa, za = x0 + tall * (x2 - x0), z0 + tall * (z2 - z0)
    xb, zb = x1 + short * (np.where(upper, x0, x2) - x1), z1 + short * (np.where(upper, z0, z2) - z1)
    left, right = (np.ceil(x - 0.5).clip(0, width).astype(np.int64) for x in np.sort([xa, xb], 0))
    slope = ((zb - za) / np.where(np.abs(xb - xa) > 1e-6, xb - xa, np.inf)).clip(-1e4, 1e4)
    start = za + slope * (left + 0.5 - xa) - triangles[..., 2].min(initial=0) + 1

    # Depth and triangle share one integer, so a single maximum finds the nearest.
    keys = ((start * _DEPTH_STEPS).astype(np.int64) << _INDEX_BITS) + owner + 1
    steps = (slope * _DEPTH_STEPS).astype(np.int64) << _INDEX_BITS
    buffer = np.zeros(width * height, np.int64)
    lengths, places = right - left, row * width + left
    for some in np.array_split(np.arange(len(row)), int(lengths.sum()) // _BATCH + 1):
        counts = lengths[some]
        offsets, serial = counts.cumsum() - counts, np.arange(counts.sum())
        # This may wrap round, and the sum wraps back.
        values = steps[some].repeat(counts) * serial + (keys[some] - steps[some] * offsets).repeat(counts)
        np.maximum.at(buffer, serial + (places[some] - offsets).repeat(counts), values)
    return (buffer.astype(np.int32) & (1 << _INDEX_BITS) - 1).reshape(height, width)


def _runs(starts: Indices, ends: Indices) -> tuple[Indices, Indices]:
    """Every whole number of each range, with the index of its range."""
    counts = ends - starts
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (starts - counts.cumsum() + counts)[owner]


def edges(seen: NDArray[np.int32], triangles: Array, normals: Array, solids: Indices) -> Indices:
    """The pixels, counted row by row, at an outline, a crease or a step. `normals` are in pixel axes."""
    flat, width = seen.ravel(), seen.shape[1]
    solids = np.concatenate([[-1], solids])
    found = []
    for step in (1, width):
        pixels = np.flatnonzero(flat[:-step] != flat[step:])
        a, b = flat[pixels], flat[pixels + step]
        apart = solids[a] != solids[b]
        found.append(pixels[apart])
        pixels, a, b = pixels[~apart], a[~apart] - 1, b[~apart] - 1
        agreement = np.einsum("ij,ij->i", normals[a], normals[b])
        # Where one face passes in front of another, the point seen on the first is off the second's plane.
        row, column = np.divmod(pixels, width)
        point = np.column_stack([column + 0.5, row + 0.5, np.zeros(len(row))])
        point[:, 2] = np.einsum("ij,ij->i", triangles[a, 0] - point, normals[a]) / normals[a, 2]
        off = np.abs(np.einsum("ij,ij->i", point - triangles[b, 0], normals[b]))
        found.append(pixels[(agreement < _CREASE) | (off > np.where(agreement > 0.9999, 0.3, 2.5))])
    return np.concatenate(found)
