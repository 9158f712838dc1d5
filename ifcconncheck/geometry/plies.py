"""The plies that an axis passes through, and the outline of each."""

import math
from collections import Counter
from functools import cached_property, lru_cache
from statistics import median

import numpy as np
import shapely

from ifcconncheck.geometry.holes import SURELY_FOR_A_BOLT, hole_outline
from ifcconncheck.geometry.mesh import Mesh, Region, polygons, rim_segments
from ifcconncheck.geometry.segments import Segments
from ifcconncheck.geometry.vectors import Array, Pair, Triple, frame_of
from ifcconncheck.records import record

_RING = np.array([[math.cos(a), math.sin(a)] for a in (np.arange(8) + 0.31) * math.pi / 4])
# A round opening is no bolt hole when it is this much wider than the bolt, and than the bolt's own hole.
OPENING_OVER_BOLT, OPENING_OVER_HOLE = 1.75, 1.3


@record
class Hole:
    """In the plane of an outline."""

    centre: Pair
    d: float
    slot: Pair = (0.0, 0.0)  # from one end centre to the other

    @property
    def slot_length(self) -> float:
        """Overall; 0 for a round hole."""
        run = math.hypot(*self.slot)
        return self.d + run if run > 0.5 else 0.0

    @property
    def ends(self) -> Array:
        (x, y), (dx, dy) = self.centre, self.slot
        return np.array([(x - dx / 2, y - dy / 2), (x + dx / 2, y + dy / 2)])


@record
class Outline:
    """One ply of a mesh, sliced through the middle of its thickness. Its plane is `frame[:2]`."""

    mesh: Mesh
    normal: Triple
    low: float
    high: float
    piece: int  # a slice may fall into several, as through the two flanges of a coped end
    openings: tuple[Hole, ...] = ()  # round or slotted, but too wide to be bolt holes

    def __hash__(self) -> int:
        return hash((self.mesh.key, self.normal, self.low))

    @property
    def thickness(self) -> float:
        return self.high - self.low

    @cached_property
    def frame(self) -> Array:
        return frame_of(self.normal)

    @property
    def region(self) -> Region:
        """With its bolt holes filled."""
        filled, rims = _slices(self.mesh, self.normal, self.low, self.high)[self.piece]
        if not self.openings:
            return filled
        return shapely.Polygon(filled.exterior, [*filled.interiors, *(rims[hole] for hole in self.openings)])

    @property
    def holes(self) -> tuple[Hole, ...]:
        """Those cut in the mesh."""
        rims = _slices(self.mesh, self.normal, self.low, self.high)[self.piece][1]
        return tuple(hole for hole in rims if hole not in self.openings)

    @property
    def edges(self) -> Array:
        """(n, 2, 2)."""
        return _edges(self)[0]

    @property
    def free(self) -> Array:
        """Whether each edge is free. A web ends at a flange, and a leg at its heel; those are not."""
        return _edges(self)[1]

    @property
    def upstands(self) -> Region:
        """Where the part's own webs and flanges rise from the ply."""
        return _upstands(self)

    def standing(self, mesh: Mesh, rise: float) -> Region:
        """Where a mesh in the same axes has steel this far off either face."""
        under, over = (mesh.slice(self.frame, depth) for depth in (self.low - rise, self.high + rise))
        return over if under.is_empty else under if over.is_empty else shapely.union(under, over)

    def edge_distance(self, points: Array) -> tuple[float, Pair | None]:
        """From the nearest of these points to a free edge, and where on the edge."""
        return _edge_distance(self, tuple(map(complex, *points.T.tolist())))

    def reach(self, point: Array, direction: Array) -> tuple[float, bool]:
        """How far the ply runs from a point in a direction, and whether it ends at a free edge."""
        (px, py), (dx, dy) = point.tolist(), direction.tolist()
        nearest, free = math.inf, False
        for x, y, rx, ry, is_free in _edge_rows(self):
            turn = dx * ry - dy * rx
            if abs(turn) > 1e-9 and -1e-6 <= ((x - px) * dy - (y - py) * dx) / turn <= 1 + 1e-6:
                distance = ((x - px) * ry - (y - py) * rx) / turn
                if 0 <= distance < nearest:
                    nearest, free = distance, is_free
        return (nearest, free) if nearest < math.inf else (0.0, True)

    def free_reach(self, point: Array, direction: Array) -> float:
        distance, free = self.reach(point, direction)
        return distance if free else math.inf


@lru_cache(maxsize=100000)
def plies_on(mesh: Mesh, normal: Triple, at: Pair, d: float) -> tuple[Outline, ...]:
    """The mesh's plies on the line along `normal` through `at`, a point of `basis(normal)`.

    The hole may or may not be cut, so rays are cast on two rings round the line as well as along it.
    """
    rays = mesh.spans(frame_of(normal), _rays(d) + at)
    found: list[Outline] = []
    tried: list[Pair] = []
    for _, start, end in sorted({(end - start, start, end) for ray in rays for start, end in ray}):
        middle = (start + end) / 2
        if end - start < 0.3 or any(start < high and low < end for low, high in tried):
            continue
        inner, outer = (
            [span for ray in ring for span in ray if span[0] < middle < span[1]]
            for ring in (rays[:9], rays[9:])
        )
        if len(inner) < 4 and len(outer) < 4:
            continue
        # Near the axis is best for a tapered flange, but a countersink thins the ply there.
        spans = inner if len(inner) >= 4 and not _is_level(outer) else outer
        low, high = (round(median(span[side] for span in spans) + 1.37e-4, 2) for side in (0, 1))
        tried.append((low, high))
        for piece, (region, rims) in enumerate(_slices(mesh, normal, low, high)):
            # A hole that breaks out of the edge still belongs to the ply.
            if shapely.contains_xy(region, *at) or (len(outer) >= 5 and _near(region, at, 0.8 * d)):
                found.append(Outline(mesh, normal, low, high, piece, _openings(list(rims), at, d)))
                break
    return tuple(found)


def _is_level(spans: list[Pair]) -> bool:
    """Six of a ring's eight rays find the same faces."""
    faces = Counter((math.floor(10 * start + 0.5), math.floor(10 * end + 0.5)) for start, end in spans)
    return max(faces.values(), default=0) >= 6


@lru_cache(maxsize=200)
def _rays(d: float) -> Array:
    return np.vstack([(0.0, 0.0), (0.7 * d + 1) * _RING, 1.6 * d * _RING])


def _openings(holes: list[Hole], at: Pair, d: float) -> tuple[Hole, ...]:
    wide = [hole for hole in holes if hole.d > max(SURELY_FOR_A_BOLT, OPENING_OVER_BOLT * d)]
    own = max((h.d for h in wide if math.dist(h.centre, at) < max(h.d, h.slot_length) / 2), default=0.0)
    return tuple(hole for hole in wide if hole.d > OPENING_OVER_HOLE * own)


def _near(region: Region, at: Pair, within: float) -> bool:
    return bool(shapely.dwithin(region, shapely.points(at), within))


@lru_cache(maxsize=20000)
def _slices(mesh: Mesh, normal: Triple, low: float, high: float) -> list[tuple[Region, dict[Hole, Region]]]:
    """Each piece with its round and slotted holes filled, and the rim of each of those."""
    found = []
    for polygon in polygons(mesh.slice(frame_of(normal), (low + high) / 2)):
        rims, openings = {}, []
        for ring in polygon.interiors:
            if hole := hole_outline(shapely.get_coordinates(ring)[:-1]):
                (x, y), d, (dx, dy) = hole[0].tolist(), hole[1], hole[2].tolist()
                rims[Hole((x, y), round(d, 2), (dx, dy))] = ring
            else:
                openings.append(ring)
        found.append((shapely.Polygon(polygon.exterior, openings), rims))
    return found


@lru_cache(maxsize=20000)
def _upstands(outline: Outline) -> Region:
    rise = min(max(3.0, 0.8 * outline.thickness), 12.0)
    return outline.standing(outline.mesh, rise)


@lru_cache(maxsize=20000)
def _edges(outline: Outline) -> tuple[Array, Array]:
    edges = rim_segments(outline.region)
    if outline.upstands.is_empty:
        return edges, np.ones(len(edges))
    samples = edges[:, None, 0] + np.array([0.1, 0.5, 0.9])[:, None] * (edges[:, None, 1] - edges[:, None, 0])
    distances = shapely.distance(outline.upstands, shapely.points(samples))
    # A bend or a tube's corner puts the upstand a little beyond the edge, and all along it.
    held = (distances.max(1) < 1.0) | (
        (distances.max(1) < 2 * outline.thickness + 12) & (np.ptp(distances, axis=1) < 0.5)
    ) & _beyond(outline, samples[:, 1])
    return edges, (~held).astype(float)


def _beyond(outline: Outline, points: Array) -> Array:
    """Whether the nearest upstand lies outside the ply, rather than inboard of a narrow outstand."""
    nearest = shapely.get_point(shapely.shortest_line(outline.upstands, shapely.points(points)), 0)
    result: Array = ~shapely.contains(outline.region, nearest)
    return result


@lru_cache(maxsize=20000)
def _edge_rows(outline: Outline) -> list[tuple[float, float, float, float, bool]]:
    return [
        (x, y, end_x - x, end_y - y, bool(free))
        for ((x, y), (end_x, end_y)), free in zip(outline.edges.tolist(), outline.free, strict=True)
    ]


@lru_cache(maxsize=100000)
def _edge_distance(outline: Outline, points: tuple[complex, ...]) -> tuple[float, Pair | None]:
    free = _free_edges(outline)
    if not len(free.starts):
        return math.inf, None
    offsets = np.array([free.offsets_to(point) for point in points])
    distances = np.abs(offsets)
    point, edge = divmod(int(distances.round(4).argmin()), distances.shape[1])
    foot = complex(points[point] - offsets[point, edge])
    return float(distances[point, edge]), (foot.real, foot.imag)


@lru_cache(maxsize=20000)
def _free_edges(outline: Outline) -> Segments:
    return Segments(outline.edges[outline.free > 0])
