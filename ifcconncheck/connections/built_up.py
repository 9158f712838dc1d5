"""A plate girder exported as three plates is one member."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ifcconncheck.connections.stacks import part_boxes
from ifcconncheck.connections.touching import find_touches, near_pairs
from ifcconncheck.geometry.contacts import relative, unpacked
from ifcconncheck.geometry.graphs import clusters
from ifcconncheck.geometry.mesh import joined
from ifcconncheck.geometry.sections import shape_of
from ifcconncheck.model import Part

SHORTEST = 1000.0


def merge_built_up(parts: Sequence[Part]) -> tuple[Part, ...]:
    """Long flats that meet edge-on along most of their length, and are not of different assemblies."""
    indices = [n for n, p in enumerate(parts) if p.section.kind == "plate" and p.shape.length >= SHORTEST]
    flats = [parts[n] for n in indices]
    seams = []
    for touch in find_touches(flats, near_pairs(part_boxes(flats), [True] * len(flats)).tolist()):
        first, second = flats[touch.first], flats[touch.second]
        if (
            first.assembly == second.assembly
            and touch.contact.edge_on
            and abs(first.axis @ second.axis) > 0.95
            and np.ptp(touch.contact.points[:, 0]) > 0.6 * max(first.shape.length, second.shape.length)
        ):
            seams.append((indices[touch.first], indices[touch.second]))
    merged: dict[int, Part | None] = {}
    seams_on = Counter(plate for seam in seams for plate in seam)
    for group in clusters(seams):
        order = sorted(group, key=lambda n: (-seams_on[n], -round(parts[n].section.area), n))
        merged |= dict.fromkeys(order[1:])
        merged[order[0]] = _merge([parts[n] for n in order])
    return tuple(part for n, old in enumerate(parts) if (part := merged.get(n, old)))


def _merge(plates: list[Part]) -> Part:
    web = plates[0]
    shape, matrix = shape_of(
        joined([p.shape.mesh.moved(unpacked(relative(web.matrix, p.matrix))) for p in plates])
    )
    return replace(
        web,
        shape=shape,
        matrix=web.matrix @ matrix,
        profile=f"built up {shape.section.depth:.0f}x{shape.section.width:.0f}",
        grade=web.grade if all(plate.grade == web.grade for plate in plates) else None,
        drills=tuple(drill for plate in plates for drill in plate.drills),
        pieces=tuple(plate.element for plate in plates[1:]),
    )
