"""The facts of each bolt under load, and of each ply that it bears on. Several components read them."""

from functools import reduce

import numpy as np

from ifcconncheck.geometry.vectors import Array, Indices, spread
from ifcconncheck.mechanics.groups import ALIGNED, Layer
from ifcconncheck.mechanics.interfaces import Bolts
from ifcconncheck.mechanics.joint import X
from ifcconncheck.mechanics.load_path import LoadPath, once
from ifcconncheck.mechanics.loaded import Loaded
from ifcconncheck.mechanics.paths import next_holes, square
from ifcconncheck.mechanics.resultants import above, sizes
from ifcconncheck.mechanics.subjects import Facts

IN_THE_WAY = 1.1  # bolt diameters: a hole nearer than this to a bolt's line of push weakens its bearing
_OF_BOLT = ("bolt.shear", "bolt.tension", "bolt.slot_along")
_ROOMS = ("ply.e", "ply.p", "ply.e2", "ply.p2")
_BEARING = ("ply.force", "ply.aside", *_ROOMS, *(f"{room}_aside" for room in _ROOMS))


@once
def bolt_facts(loaded: Loaded, bolts: Bolts) -> list[Facts]:
    group, layout = bolts.group, loaded.layout
    forces = reduce(np.add, [loaded.pushes(bolts, layer) for layer in group.working if layer.loaded])
    shears = above(sizes(forces), loaded.forces(bolts).floor) / group.planes
    lengthwise = _lengthwise(loaded, bolts)
    return [
        layout.bolts[index]
        | lengthwise
        | {
            "bolt.shear": shear,
            "bolt.tension": tension,
            "bolt.slot_along": layout.slot_along(layout.joint.bolts[index], force),
        }
        for index, force, shear, tension in zip(
            group.bolts, forces, shears, loaded.tensions(bolts), strict=True
        )
    ]


@once
def _lengthwise(loaded: Loaded, bolts: Bolts) -> Facts:
    """Bolts that are strung out along a beam make a long joint, in the trials where it is mainly a tie."""
    group = bolts.group
    if group.axial or group.facing or spread(group.points[:, 0]) <= spread(group.points @ group.along):
        return {}
    along = np.sort(group.points @ X)
    force, plain = loaded.load(bolts)[:, :3], loaded.layout.bolts[group.bolts[0]]
    as_tie = np.abs(force @ X) > np.abs(force @ group.along)
    return {
        "group.axial": as_tie,
        "group.rows": np.where(as_tie, 1.0 + (np.diff(along) > ALIGNED).sum(), plain["group.rows"]),
        "group.length": np.where(as_tie, round(float(np.ptp(along)), 2), plain["group.length"]),
    }


@once
def ply_facts(loaded: Loaded, bolts: Bolts, layer: Layer) -> list[Facts]:
    """A slanting force bears by its components along and across the lines of bolts, each with its
    own room.
    """
    greater, lesser, force, aside = bearing_ways(loaded, bolts, layer)
    rooms = bearing_rooms(loaded.path, bolts, layer).reshape(4, -1)
    each_bolt = 4 * np.arange(len(force))[:, None]
    columns = (force, aside, *rooms.take(each_bolt + greater, 1), *rooms.take(each_bolt + lesser, 1))
    plain, lengthwise = loaded.layout.plies, _lengthwise(loaded, bolts)
    facts = []
    for index, ply, bolt, *bearing in zip(
        bolts.group.bolts, layer.plies, bolt_facts(loaded, bolts), *columns, strict=True
    ):
        own = plain[index, ply].facts | lengthwise
        own.update((name, bolt[name]) for name in _OF_BOLT)
        own.update(zip(_BEARING, bearing, strict=True))
        facts.append(own)
    return facts


@once
def bearing_ways(loaded: Loaded, bolts: Bolts, layer: Layer) -> tuple[Indices, Indices, Array, Array]:
    """Bolts by trials: which of `four_ways` the greater and the lesser component take, the force,
    and the lesser.
    """
    first, _, second, _ = four_ways(loaded.path, bolts, layer) @ layer.plane[:2]
    pushes, floor = loaded.pushes(bolts, layer), loaded.forces(bolts).floor
    along, across = pushes @ first, pushes @ second
    along_way, across_way = (along < -floor) * 1, 2 + (across < -floor)
    along, across = np.abs(along), np.abs(across)
    mostly_across = across > along + floor
    return (
        np.where(mostly_across, across_way, along_way),
        np.where(mostly_across, along_way, across_way),
        above(np.hypot(along, across), floor),
        above(np.minimum(along, across), floor),
    )


@once
def four_ways(path: LoadPath, bolts: Bolts, layer: Layer) -> Array:
    along = layer.flat(bolts.group.along)
    return np.array([along, -along, square(along), -square(along)])


@once
def bearing_rooms(path: LoadPath, bolts: Bolts, layer: Layer) -> Array:
    """e, p, e2 and p2, for each bolt and each of the four ways."""
    ways = four_ways(path, bolts, layer)
    widths = IN_THE_WAY * np.array([path.joint.bolts[bolt].spec.d for bolt in bolts.group.bolts])
    holes = next_holes(layer.points, ways, widths)
    edges, slots = np.zeros((2, len(layer.plies), 4))
    for n, ply in enumerate(layer.plies):
        centres = ply.hole.ends if ply.hole else layer.points[[n]]
        ahead = centres @ ways.T
        foremost = centres[ahead.argmax(0)]
        edges[n] = [ply.outline.free_reach(centre, way) for centre, way in zip(foremost, ways, strict=True)]
        slots[n] = np.abs(ahead[0] - ahead[-1])  # a slot leaves less steel between the holes

    def either_side(room: Array) -> Array:
        return np.repeat(room.reshape(-1, 2, 2).min(2)[:, ::-1], 2, axis=1)

    return np.round([edges, holes - slots, either_side(edges), either_side(holes)], 2)
