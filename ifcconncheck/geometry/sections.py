"""What a part is, from its mesh alone: its own axes and its cross-section."""

import math
from collections import defaultdict
from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np
import shapely

from ifcconncheck.geometry.bends import cuts_of, is_bent, square_cut, turns_away
from ifcconncheck.geometry.mesh import Mesh, Region, polygons
from ifcconncheck.geometry.section_outlines import chords, moduli, recognise
from ifcconncheck.geometry.vectors import (
    Array,
    Indices,
    Pair,
    across,
    basis,
    cross,
    cross_rows,
    inverse,
    placement,
    unit,
)
from ifcconncheck.records import record

SKEW = np.array([0.7213, 0.5179, 0.4601])  # square to no face that anyone would draw
FILLET_AREA = 1 - math.pi / 4  # of a root fillet of unit radius
STOCK_LENGTH = 10000.0


@record
class Section:
    """Across x. The web, or a plate's face, lies in the x-z plane; an angle's heel is at -y, -z."""

    kind: str
    depth: float  # along z
    width: float  # along y
    tw: float
    tf: float
    root: float
    area: float
    Ze: float
    Zp: float

    @cached_property
    def thickest(self) -> float:
        return max(self.tw, self.tf)

    @cached_property
    def size(self) -> float:
        return max(self.depth, self.width)


@record
class Shape:
    """A mesh in its own axes: centred on its box, with its length along x."""

    mesh: Mesh
    section: Section
    length: float
    tapered: bool = False
    bent: bool = False  # curved or cranked, so that its ends do not point along x

    def __hash__(self) -> int:
        return hash(self.mesh.key)

    @cached_property
    def half(self) -> Array:
        result: Array = self.mesh.bounds[1]
        return result

    @cached_property
    def fills_its_box(self) -> bool:
        """Its box is little wider than its section, unlike a cranked or curved member's."""
        return bool(2 * max(self.half.tolist()[1:]) < 1.3 * self.section.size)


def main_normals(mesh: Mesh, count: int) -> Array:
    """The directions that most of the surface faces, either way, greatest area first."""
    normals = mesh.normals * np.where(mesh.normals @ SKEW < 0, -1.0, 1.0)[:, None]
    cells = np.floor(normals * 250 + 0.5137).astype(np.int64) @ (1, 1000, 1000000)
    order = np.argsort(-np.round(mesh.areas, 2), kind="stable")  # a large face gives the truest normal
    _, first, labels = np.unique(cells[order], return_index=True, return_inverse=True)
    totals = np.round(np.bincount(labels, mesh.areas[order]), 1)
    result: Array = mesh.normals[order[first[np.lexsort((first, -totals))[:count]]]]
    return result


@lru_cache
def _pairs(count: int) -> tuple[Indices, ...]:
    return np.triu_indices(count, 1)


def edge_directions(normals: Array) -> Array:
    first, second = _pairs(len(normals))
    products = cross_rows(normals[first], normals[second])
    sizes = np.sqrt((products**2).sum(1))
    result: Array = products[sizes > 0.02] / sizes[sizes > 0.02, None]
    return result


def run_of(mesh: Mesh, normals: Array) -> Array:
    """A prism's length is the direction that most of its surface runs along."""
    runs = edge_directions(normals)
    if not len(runs):
        return np.array(basis(normals[0])[0])
    return np.array(runs[np.round(mesh.areas @ (np.abs(mesh.normals @ runs.T) < 0.002), 0).argmax()])


def _is_prism(vertices: Array, axis: int) -> bool:
    """Its corners lie on two planes square to this axis, and are the same on both."""
    ends: dict[float, set[Pair]] = defaultdict(set)
    for along, y, z in vertices.take([axis, axis - 1, axis - 2], 1).tolist():
        ends[along].add((y, z))
        if len(ends) > 2:
            return False
    return ends[min(ends)] == ends[max(ends)]


@lru_cache(maxsize=20000)
def shape_of(mesh: Mesh) -> tuple[Shape, Array]:
    """The shape, and the placement that puts it where the mesh is."""
    low, high = mesh.bounds
    axis = int((high - low).argmax())
    start, end, along = low[axis], high[axis], mesh.vertices[:, axis]
    slender = end - start > 3 * np.sort(high - low)[1]
    if slender and _is_prism(mesh.vertices, axis):
        # Every square-cut length of one section is measured as a single length of stock.
        stock = mesh.vertices.copy()
        stock[:, axis] = np.where(along == start, 0.0, STOCK_LENGTH)
        shape, matrix = _stock_shape(Mesh(stock, mesh.faces, mesh.solids))
        if abs(matrix[axis, 0]) > 1 - 1e-9:
            matrix = matrix.copy()
            matrix[axis, 3] = (start + end) / 2
            own = mesh.moved(inverse(matrix))
            return replace(shape, mesh=own, length=round(2 * float(own.bounds[1, 0]), 3)), matrix
    return _shape_of(mesh)


@lru_cache(maxsize=2000)
def _stock_shape(mesh: Mesh) -> tuple[Shape, Array]:
    return _shape_of(mesh)


def _shape_of(mesh: Mesh) -> tuple[Shape, Array]:
    normals = main_normals(mesh, 6)
    x = run_of(mesh, normals)
    y = unit(across(next((n for n in normals if abs(n @ x) < 0.002), basis(x)[0]), x))
    spread = mesh.vertices - mesh.vertices.mean(0)
    longest = np.linalg.eigh(spread.T @ spread)[1][:, 2]
    if np.ptp(spread @ longest) > max(1000, 6 * np.ptp(spread @ x)):  # cambered or curved, so no prism
        x, y = unit(across(longest, x)), x
    frame = np.array([y, cross(x, y), x])
    cuts = cuts_of(mesh, frame)
    region = max(cuts, key=lambda cut: round(cut.area * 0.2))
    bent = is_bent(cuts, float(np.ptp(spread @ x))) and recognise(region)[0] != "plate"
    if bent:
        if turns_away(mesh, x, longest):
            y = min(frame[:2], key=lambda side: abs(side @ longest))
            x = unit(across(longest, y))
            frame = np.array([y, cross(x, y), x])
        region = square_cut(mesh, frame)
    if len(polygons(region)) > 1 and min(np.ptp(shapely.get_coordinates(region), axis=0)) > 1000:
        region = max(polygons(region), key=lambda part: part.area)  # a bent member, cut in several places
    kind, turns, mirrored = recognise(region)
    for _ in range(turns):
        y = cross(x, y)
    if mirrored:  # end for end, which keeps the axes right-handed
        x, y = -x, -y
    axes = np.array([x, y, cross(x, y)])
    extent = mesh.vertices @ axes.T
    matrix = placement(axes[0], axes[1], axes[2], (extent.min(0) + extent.max(0)) / 2 @ axes)
    own = mesh.moved(inverse(matrix))
    turn = frame[:2] @ axes[1:].T
    region = shapely.transform(region, lambda points: points @ turn)
    tapered = kind == "I" and not bent and _is_tapered(cuts)
    length = round(2 * float(own.bounds[1, 0]), 3)
    return Shape(own, _measure(region, kind, own), length, tapered, bent), matrix


def _is_tapered(cuts: list[Region]) -> bool:
    sizes = [max(right - left, top - bottom) for left, bottom, right, top in shapely.bounds(cuts).tolist()]
    sizes = [size for size in sizes if not math.isnan(size)]
    return bool(max(sizes) > 1.03 * min(sizes))


@lru_cache(maxsize=2000)
def end_section(shape: Shape, sense: int) -> tuple[Section, float]:
    """The section at one end of a member, and the height of its middle. They differ only in a tapered one."""
    for inset in (
        (10, 40, 100, 300) if shape.tapered else ()
    ):  # a sloping cut leaves no whole section at the tip
        region = shape.mesh.slice(np.eye(3)[[1, 2, 0]], sense * (shape.length / 2 - inset))
        if recognise(region)[:2] == ("I", 0):
            return _measure(region, "I", shape.mesh), (region.bounds[1] + region.bounds[3]) / 2
    return shape.section, 0.0


def _measure(region: Region, kind: str, mesh: Mesh) -> Section:
    _, width, depth = (2 * mesh.bounds[1]).tolist()
    if kind == "plate" and width > 1.5 * (region.bounds[2] - region.bounds[0]):  # a curved flat
        width = region.bounds[2] - region.bounds[0]
    if kind == "plate" or region.is_empty or region.area < 1e-6:
        sizes = (depth, width, width, width, 0, width * depth, width * depth**2 / 6, width * depth**2 / 4)
        return Section(kind, *(round(size, 3) for size in sizes))
    left, bottom, right, top = region.bounds
    width, depth, area = right - left, top - bottom, region.area
    heights = (bottom + depth * share for share in (0.35, 0.5, 0.62))
    tw = sorted(chords(region, *(((left, z), (right, z)) for z in heights)))[1]
    if not tw and kind == "tee":  # no stem at all, as in a slice through a bent rod
        kind = "other"
    # Tables give a sloping flange's thickness half way along its outstand.
    outstand = 0 if kind in ("rhs", "chs") else (width - tw) / 2 if kind in ("I", "tee") else width - tw
    y = right - (outstand or width) / 2
    (tf,) = chords(region, ((y, bottom), (y, top)))
    flanges = 2 if kind in ("I", "channel", "rhs") else 1
    tf /= flanges
    if kind == "rhs":
        tw /= 2
    elif kind in ("chs", "other"):
        tw = tf = 2 * area / region.length
    fillets = {"I": 4, "channel": 2, "tee": 2, "angle": 1}.get(kind)
    spare = area - flanges * width * tf - (depth - flanges * tf) * tw
    root = math.sqrt(spare / fillets / FILLET_AREA) if fillets and spare > 1 else 0.0
    return Section(
        kind, *(round(float(size), 3) for size in (depth, width, tw, tf, root, area, *moduli(region)))
    )
