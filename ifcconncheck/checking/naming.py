"""Names for connections and issues that last, and places that a checker can find."""

import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from ifcconncheck.connections.finding import Found
from ifcconncheck.connections.structure import Structure
from ifcconncheck.geometry.vectors import Array, segment_distances, snapped
from ifcconncheck.model import GridLine

NEAR_GRID = 1000.0
POINTS_AT_ONCE = 1000  # to bound memory


def digest(*words: object, length: int = 6) -> str:
    return hashlib.sha256(repr(words).encode()).hexdigest()[:length]


def connection_ids(structure: Structure, connections: Sequence[Found]) -> list[str]:
    """From where the members are, not from GlobalIds or bolts, which change between exports."""
    centre = cache(lambda part: snapped(structure.parts[part].centre, -1))
    seen: Counter[str] = Counter()
    ids = []
    for each in connections:
        at = each.at
        member = structure.parts[at.member]
        ending = at.stance in ("ends", "in line") and not each.finding.statics.cantilevers
        place = member.end(member.nearer_end(at.point)) if ending else member.centre
        name = "C-" + digest(snapped(place, -1), centre(at.member), [*map(centre, at.supports[:1])], length=6)
        seen[name] += 1
        ids.append(name if seen[name] == 1 else f"{name}-{seen[name]}")
    return ids


def grid_references(grids: Sequence[GridLine], points: Sequence[Array]) -> list[str]:
    """The nearest line of each family, such as "B/3"; "~" marks one that the point is well off."""
    families = [[line for line in grids if line.family == family] for family in (0, 1)]
    plan = np.reshape(points, (-1, 3))[:, :2]
    columns = [list(_nearest(lines, plan)) for lines in families if lines]
    return ["/".join(tags) for tags in zip(*columns, strict=True)] or [""] * len(points)


def _nearest(lines: Sequence[GridLine], plan: Array) -> Iterator[str]:
    segments = np.array([[line.start, line.end] for line in lines])
    for start in range(0, len(plan), POINTS_AT_ONCE):
        distances = segment_distances(plan[start : start + POINTS_AT_ONCE], segments).round(0)
        for least, line in zip(distances.min(1).tolist(), distances.argmin(1).tolist(), strict=True):
            yield "~" * (least > NEAR_GRID) + lines[line].tag
