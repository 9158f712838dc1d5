"""The T-stub that a bolt in tension makes of a plate or flange."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from ifcconncheck.geometry.mesh import Region
from ifcconncheck.geometry.vectors import Array, Mask, inverse, norm, unit
from ifcconncheck.mechanics.groups import Group, Layer
from ifcconncheck.mechanics.joint import Joint
from ifcconncheck.mechanics.paths import square


@dataclass(frozen=True, eq=False)
class Stem:
    """Where something that holds a ply meets it, in the plane of the ply's outline."""

    footprint: Region
    root: float
    weld: float


@dataclass(frozen=True, eq=False)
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


def stems(joint: Joint, layer: Layer) -> list[Stem]:
    """The ply's own webs and flanges, and the parts welded on it."""
    part, outline = joint.parts[layer.part], layer.plies[0].outline
    held = [(part.shape.mesh, part.section.root, 0.0)]
    for weld in joint.welds:
        if layer.part in (weld.first, weld.second):
            other = joint.parts[weld.first + weld.second - layer.part]
            size = weld.size or joint.assumptions.weld_size_mm or 0.0
            held.append((other.shape.mesh.moved(inverse(part.matrix) @ other.matrix), 0.0, size))
    found = []
    for mesh, root, size in held:
        rise = root + 5  # above the fillet, to find the face itself
        depths = outline.low - rise, outline.high + rise
        footprint = shapely.union_all([mesh.slice(outline.frame, depth) for depth in depths])
        if not footprint.is_empty:
            found.append(Stem(footprint, root, size))
    return found


def tstub(group: Group, layer: Layer, holds: list[Stem], index: int, pulled: Mask) -> TStub | None:
    """`pulled` says which of the group's bolts are in tension. None where nothing holds the ply."""
    point, outline = layer.points[index], layer.plies[index].outline
    spot = shapely.points(point)
    stem = min(holds, key=lambda one: round(one.footprint.distance(spot), 1), default=None)
    if stem is None or stem.footprint.distance(spot) < 0.5:
        return None
    face = shapely.get_coordinates(shapely.shortest_line(stem.footprint, spot))[0]
    away = unit(point - face)
    side = square(away)
    outward = away @ layer.plane[:2]
    e = min(one.plies[index].outline.reach(one.points[index], one.flat(outward))[0] for one in group.layers)
    offsets = layer.points - point
    along, behind = offsets @ side, -(offsets @ away)
    inline = pulled & (np.abs(behind) < norm(point - face))
    before, after = (
        min(
            outline.reach(point, sense * side)[0],
            float((sense * along)[inline & (sense * along > 1)].min(initial=math.inf)) / 2,
        )
        for sense in (-1, 1)
    )
    opposite = behind[(behind > norm(point - face)) & (np.abs(along) < 20)]
    return TStub(
        m=norm(point - face),
        root=stem.root,
        weld=stem.weld,
        e=e,
        before=before,
        after=after,
        cross_centres=float(opposite.min()) if len(opposite) else 2 * norm(point - face),
        width=outline.reach(point, away)[0] + outline.reach(point, -away)[0],
        trace=np.array([face, point]),
    )
