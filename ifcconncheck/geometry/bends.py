"""Curved and cranked members, which have no one direction."""

import math

import numpy as np
import shapely

from ifcconncheck.geometry.mesh import Mesh, Region
from ifcconncheck.geometry.vectors import Array, Mask, across, cross, unit

CUTS = (
    0.487,
    0.23,
    0.79,
)  # where a section is looked at: clear of copes, and of a hole in the middle
BOW = 5.0  # mm off straight at mid-length; anything less is a camber that does not turn the ends
TURNED_AWAY = 0.71  # cosine: an end that points over 45 degrees off x cannot be told from the member's side


def local_run(mesh: Mesh, faces: Mask, towards: Array) -> Array:
    """The way that a bent member runs where these faces are, in the sense of `towards`."""
    normals = mesh.normals[faces][np.argsort(-mesh.areas[faces].round(2), kind="stable")]
    square = normals[np.abs(normals @ normals[0]) < 0.5]
    run = unit(cross(normals[0], square[0])) if len(square) else towards
    return np.array(math.copysign(1, run @ towards) * run) if abs(run @ towards) > 0.1 else towards


def cuts_of(mesh: Mesh, frame: Array) -> list[Region]:
    along = mesh.vertices @ frame[2]
    start, end = float(along.min()), float(along.max())
    return [mesh.slice(frame, start + share * (end - start)) for share in CUTS]


def is_bent(cuts: list[Region], length: float) -> bool:
    """Both sides of the middle cut are out of line with the other two, and the same way."""
    middle, first, last = shapely.bounds(cuts)
    off = middle - first - (last - first) * (CUTS[0] - CUTS[1]) / (CUTS[2] - CUTS[1])
    bowed = (np.minimum(np.abs(off[:2]), np.abs(off[2:])) > BOW) & (off[:2] * off[2:] > 0)
    return bool(bowed.any() and length > 3 * (middle[2:] - middle[:2]).max())


def square_cut(mesh: Mesh, frame: Array) -> Region:
    """A bent member's section, square to the way that it runs at the middle cut."""
    along = mesh.triangles @ frame[2]
    depth = along.min() + CUTS[0] * np.ptp(along)
    run = local_run(mesh, (along.min(1) <= depth) & (along.max(1) > depth), frame[2])
    centre = np.append(mesh.cut(frame, depth)[0].mean((0, 1)), depth) @ frame
    y = unit(across(frame[0], run))
    return mesh.slice(np.array([y, cross(run, y), run]), float(centre @ run))


def turns_away(mesh: Mesh, x: Array, chord_way: Array) -> bool:
    along = mesh.triangles @ chord_way
    tip = 0.05 * np.ptp(along)
    ends = along.min(1) < along.min() + tip, along.max(1) > along.max() - tip
    return any(abs(local_run(mesh, faces, chord_way) @ x) < TURNED_AWAY for faces in ends)
