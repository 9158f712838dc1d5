"""The T-stub that a bolt in tension makes of a plate or flange."""

import math
from dataclasses import replace

import numpy as np
import shapely

from ifcconncheck.geometry.mesh import Region
from ifcconncheck.geometry.plies import Outline
from ifcconncheck.geometry.vectors import Array, Mask, inverse, norm, unit
from ifcconncheck.mechanics.groups import ALIGNED, Group, Layer
from ifcconncheck.mechanics.load_path import LoadPath, once
from ifcconncheck.mechanics.paths import square
from ifcconncheck.records import record

ABOVE_FILLET = 5.0  # mm beyond a root radius, where a slice finds the face itself
ON_STEM = 0.5  # mm; a bolt no further from a stem runs through it
SAME_ROW = 20.0  # mm along a stem, within which two bolts either side of it are a pair


@record(eq=False)
class Stem:
    """Where something that holds a ply meets it, in the plane of the ply's outline."""

    footprint: Region
    root: float
    weld: float
    part: int


@record(eq=False)
class TStub:
    m: float
    root: float
    weld: float
    e: float
    before: float
    after: float
    cross_centres: float
    width: float
    trace: Array


@once
def stems(path: LoadPath, index: int, outline: Outline) -> list[Stem]:
    """The ply's own webs and flanges, and the parts welded on it."""
    joint, part = path.joint, path.joint.parts[index]
    held = [(part.shape.mesh, part.section.root, 0.0, index)]
    sizes = {weld.other(index): weld.size for weld in joint.welds if index in (weld.first, weld.second)}
    sizes |= {stiffener: size for stiffener, host, size in joint.stiffeners if host == index}
    for other, size in sizes.items():
        mesh = joint.parts[other].shape.mesh.moved(inverse(part.matrix) @ joint.parts[other].matrix)
        held.append((mesh, 0.0, size or joint.assumptions.weld_size_mm or 0.0, other))
    standing = []
    for mesh, root, size, other in held:
        footprint = outline.standing(mesh, root + ABOVE_FILLET)
        if not footprint.is_empty:
            standing.append(Stem(footprint, root, size, other))
    return standing


def tstub(group: Group, layer: Layer, holds: list[Stem], index: int) -> TStub | None:
    """With no other bolt in tension. None where nothing holds the ply."""
    point, outline = layer.points[index], layer.plies[index].outline
    spot = shapely.points(point)
    stem = min(holds, key=lambda each: round(each.footprint.distance(spot), 1), default=None)
    if stem is None or stem.footprint.distance(spot) < ON_STEM:
        return None
    face = shapely.get_coordinates(shapely.shortest_line(stem.footprint, spot))[0]
    away, m = unit(point - face), norm(point - face)
    offsets = layer.points - point
    opposite = [
        -offset @ away for offset in offsets if -offset @ away > m and abs(offset @ square(away)) < SAME_ROW
    ]
    return TStub(
        m=m,
        root=stem.root,
        weld=stem.weld,
        e=least_edge(group, index, away @ layer.plane[:2]),
        before=outline.reach(point, -square(away))[0],
        after=outline.reach(point, square(away))[0],
        cross_centres=float(min(opposite, default=2 * m)),
        width=outline.reach(point, away)[0] + outline.reach(point, -away)[0],
        trace=np.array([face, point]),
    )


def least_edge(group: Group, index: int, outward: Array) -> float:
    """From a bolt to where the plies stop touching."""
    return min(
        ply.plies[index].outline.reach(ply.points[index], ply.flat(outward))[0] for ply in group.layers
    )


def among(alone: TStub | None, layer: Layer, index: int, pulled: Mask) -> TStub | None:
    """The same, sharing the ply half and half with the next bolts that are in tension."""
    if alone is None:
        return None
    away = unit(alone.trace[1] - alone.trace[0])
    offsets = layer.points[pulled] - layer.points[index]
    along = offsets[np.abs(offsets @ away) < alone.m] @ square(away)
    before, after = (float(run[run > ALIGNED].min(initial=math.inf)) / 2 for run in (-along, along))
    return replace(alone, before=min(alone.before, before), after=min(alone.after, after))
