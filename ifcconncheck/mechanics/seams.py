"""Where a fabricator would weld two parts that lap, or that meet along a curve.

All is in the first part's axes, so that a repeated detail is worked out once.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely

from ifcconncheck.geometry.contacts import TOUCH, Contact, Patch, unpacked
from ifcconncheck.geometry.mesh import Mesh, Region, polygons, rim_segments
from ifcconncheck.geometry.sections import Shape
from ifcconncheck.geometry.vectors import (
    Array,
    Mask,
    Triple,
    across,
    basis,
    cross_rows,
    inverse,
    norm,
    to_local,
    to_world,
    unit,
)
from ifcconncheck.mechanics.joint import FACING, TUBES, X, Y
from ifcconncheck.mechanics.resultants import sizes
from ifcconncheck.records import record

SHELF = 4.0  # mm that one part must run on past the other's edge, to hold the smallest fillet
SKIN = 0.5  # mm under a face, at which its steel is looked for
FLAT = 1.0  # mm off one plane, within which a seam is on a flat face
ONE_SIDED = 0.3  # the mean of a seam's outward directions is shorter than this where it goes all round
STEEPEST = 4.0  # a seam that climbs more steeply than this has jumped off an edge
LEAST_FACE = 1000.0  # mm2; anything smaller is an edge or a facet
ROUND = ("chs", "bar")
ON_PLATE = np.eye(3)[[2, 0, 1]]  # axes in a plate's face, then its normal
ON_SECTION = np.eye(3)[[1, 2, 0]]  # axes across a member, then its length


@record(eq=False)
class LapEdges:
    """The edges of a lap that can take a fillet."""

    lines: Array
    toes: Array  # for each, the way from the edge to the fillet's toe
    of_first: Mask  # it is the first part that ends there
    at_heel: Mask  # the part that ends there turns up into another leg


@record(eq=False)
class Seam:
    lines: Array
    normal: Array  # out of the first part
    first_stands: bool  # its edge or end is on the other's face

    def seen_from(self, matrix: Array) -> "Seam":
        """In the other part's axes, with that as the first. `matrix` places this first part in them."""
        return Seam(to_world(matrix, self.lines), -matrix[:3, :3] @ self.normal, not self.first_stands)


@lru_cache(maxsize=20000)
def lap_edges(first: Shape, second: Shape, key: tuple[float, ...], contact: Contact) -> LapEdges:
    """A fillet needs one part to end and the other to run on, and cannot be laid inside a tube."""
    matrix = unpacked(key)
    lines = np.vstack([patch.edges for patch in contact.patches])
    normals = np.vstack([np.tile(patch.normal, (len(patch.edges), 1)) for patch in contact.patches])
    gaps = np.concatenate([np.full((len(patch.edges), 1), patch.gap) for patch in contact.patches])
    toes, middles = np.vstack([_outward(patch) for patch in contact.patches]), lines.mean(1)

    def in_first(points: Array, depth: float) -> Mask:
        return _in_steel(first.mesh, points - depth * normals)

    def in_second(points: Array, depth: float) -> Mask:
        return _in_steel(second.mesh, to_local(matrix, points + (gaps + depth) * normals))

    beyond, within = middles + SHELF * toes, middles - SHELF * toes
    first_ends, second_ends = ~in_first(beyond, SKIN), ~in_second(beyond, SKIN)
    at_heel = np.where(
        first_ends,
        in_first(within, 2 * first.section.thickest),
        in_second(within, 2 * second.section.thickest),
    )
    kept = (
        (first_ends != second_ends) & ~_in_bore(first, beyond) & ~_in_bore(second, to_local(matrix, beyond))
    )
    return LapEdges(lines[kept], toes[kept], first_ends[kept], at_heel[kept])


def _in_steel(mesh: Mesh, points: Array) -> Mask:
    rays, depths, senses = mesh.crossings(np.eye(3), points[:, :2])
    return np.bincount(rays, senses * (depths < points[rays, 2]), len(points)) > 0


def _outward(patch: Patch) -> Array:
    """Square to each edge of a contact, away from it."""
    runs = patch.edges[:, 1] - patch.edges[:, 0]
    anticlockwise = cross_rows(patch.edges[:, 0], runs).sum(0) @ patch.normal > 0
    rightward: Array = cross_rows(runs, patch.normal) / sizes(runs).clip(1e-6)[:, None]
    return rightward if anticlockwise else -rightward


def _in_bore(shape: Shape, points: Array) -> Mask:
    section = shape.section
    if section.kind not in TUBES:
        return np.zeros(len(points), bool)
    offsets = np.abs(points[:, 1:]) / ((np.array([section.width, section.depth]) - section.tw) / 2)
    inside: Mask = (offsets.max(1) if section.kind == "rhs" else np.hypot(*offsets.T)) < 1
    return inside & (np.abs(points[:, 0]) < shape.length / 2)


@lru_cache(maxsize=20000)
def curved_seam(
    first: Shape, second: Shape, key: tuple[float, ...], contact: Contact, towards_member: Triple
) -> Seam | None:
    """For parts with no flat face in common: one is round, is set askew, or is drawn sunk in the other."""
    matrix, towards = unpacked(key), np.array(towards_member)
    sides = [
        (first, second, matrix, np.eye(4)),
        (second, first, inverse(matrix), matrix),
    ]
    sides.sort(key=lambda side: (side[0].section.kind != "plate", side[0].section.area))
    for own, other, placed, to_first in sides:
        if own.section.kind == "plate":
            seam = _beside_plate(own, other, placed, towards @ to_first[:3, :3])
        else:
            seam = _round_end(own, other, placed, to_local(to_first, contact.points))
        if seam:
            return seam if placed is matrix else seam.seen_from(matrix)
    seams = [
        *_on_faces(first, second, matrix, contact.points),
        *(
            s.seen_from(matrix)
            for s in _on_faces(second, first, inverse(matrix), to_local(matrix, contact.points))
        ),
    ]
    return max(seams, key=lambda seam: round(sizes(seam.lines[:, 1] - seam.lines[:, 0]).sum()), default=None)


def _on_faces(base: Shape, other: Shape, matrix: Array, contact_points: Array) -> Iterator[Seam]:
    """Round the other part, where it lies or stands on one of the flat faces that it touches most."""
    mesh, theirs = base.mesh, other.mesh.moved(matrix)
    offsets = (mesh.normals * mesh.triangles[:, 0]).sum(1)
    planes = np.column_stack([mesh.normals.round(3), offsets.round(1)])
    _, faces, labels = np.unique(planes + 0.0, axis=0, return_index=True, return_inverse=True)
    faces = faces[np.bincount(labels.ravel(), mesh.areas) > LEAST_FACE]
    touched = (np.abs(contact_points @ mesh.normals[faces].T - offsets[faces]) <= TOUCH).sum(0)
    for face in faces[touched > touched.max(initial=0) / 2][:4] if base.section.kind not in ROUND else ():
        frame, level = basis(mesh.normals[face]), offsets[face]
        runs = _facing_runs(theirs.slice(frame, level + TOUCH + SKIN), mesh.slice(frame, level - SKIN), 0.0)
        if runs:
            yield Seam(np.array([ends for ends, _ in runs]) @ frame[:2] + level * frame[2], frame[2], False)


def _beside_plate(plate: Shape, other: Shape, matrix: Array, towards_member: Array) -> Seam | None:
    """Each face of the plate is welded wherever the other part rises from it."""
    t, mesh = plate.section.width, other.mesh.moved(matrix)
    outline = plate.mesh.slice(ON_PLATE, 0.0)
    seams = []
    for sense in (-1, 1):
        # The second height clears a loose fit, and the groove beside a rod.
        for height in (t / 2 + SKIN, t / 2 + TOUCH + SKIN)[other.section.kind == "bar" :]:
            if runs := _facing_runs(mesh.slice(ON_PLATE, sense * height), outline, t):
                seams += [
                    (ends @ ON_PLATE[:2] + sense * height * Y, toe @ ON_PLATE[:2]) for ends, toe in runs
                ]
                break
    if not seams:
        return None
    lines, toes = (np.array(each) for each in zip(*seams, strict=True))
    counted = ~_in_bore(other, to_local(matrix, lines.mean(1) + SKIN * toes))
    along_tube = other.section.kind in TUBES and abs(matrix[1, 0]) < FACING
    if along_tube:  # the end of its wall is too short to count
        counted &= sizes(lines[:, 1] - lines[:, 0]) > 2 * other.section.tw
    lines, toes = (lines[counted], toes[counted]) if counted.any() else (lines, toes)
    lengths = sizes(lines[:, 1] - lines[:, 0])
    on_face = shapely.contains_xy(outline.buffer(-TOUCH), *(lines.mean(1) @ ON_PLATE[:2].T).T)
    both_faces = np.ptp(lines[..., 1]) > t
    runs_past = np.abs(to_local(matrix, lines)[..., 0]).max() < other.length / 2 - TOUCH
    if both_faces and runs_past and along_tube:
        # Of a plate that passes through a tube, only the welds on the nearer wall are counted.
        nearer = toes @ towards_member > 0
        if nearer.any() and norm(lengths @ toes) < ONE_SIDED * lengths.sum():
            lines, toes, lengths, on_face = lines[nearer], toes[nearer], lengths[nearer], on_face[nearer]
    outward = lengths @ toes / lengths.sum()
    on_edge = lengths[on_face].sum() < lengths.sum() / 2 or (both_faces and runs_past)
    if on_edge and norm(outward) > ONE_SIDED:
        seam = Seam(lines, -_face_normal(lines, unit(outward)), True)
    else:
        seam = Seam(lines, Y * (1 if lengths @ lines[:, 0, 1] >= 0 else -1), False)
    return replace(seam, lines=lines.clip([-np.inf, -t / 2, -np.inf], [np.inf, t / 2, np.inf]))


def _facing_runs(steel: Region, outline: Region, t: float) -> list[tuple[Array, Array]]:
    """The stretches of the steel's rim that have the plate just outside them, each with that direction."""
    if not polygons(steel):
        return []
    rim = rim_segments(shapely.orient_polygons(steel))
    toes = (rim[:, 1] - rim[:, 0])[:, ::-1] * (1, -1)
    toes /= sizes(toes).clip(1e-12)[:, None]
    # A square edge that is set askew stands off at one face, by up to its thickness.
    reaches = (SHELF, SHELF + t) if t else (SHELF,)
    besides = shapely.intersection(
        shapely.linestrings([rim + each * toes[:, None] for each in reaches]), outline
    )
    runs = []
    for edge in np.flatnonzero((shapely.length(besides) > SKIN).any(0)):
        for reach, beside in zip(reaches, besides[:, edge], strict=True):
            if pieces := [piece for piece in shapely.get_parts(beside) if piece.length > SKIN]:
                toe = toes[edge]
                runs += [(shapely.get_coordinates(piece)[[0, -1]] - reach * toe, toe) for piece in pieces]
                break
    return runs


def _round_end(member: Shape, base: Shape, matrix: Array, contact_points: Array) -> Seam | None:
    """The member's outline, carried along its length on to the other part."""
    size, sense = member.section.size, 1 if contact_points[:, 0].mean() > 0 else -1
    from_middle = sense * contact_points[:, 0]
    deepest = base.section.size  # an end that is drawn uncut may be sunk as far as the other's axis
    if from_middle.min() < 0 or from_middle.max() < member.length / 2 - deepest:
        return None
    frame = ON_SECTION * np.array([[1], [sense], [sense]])
    solid = shapely.union_all(
        [shapely.Polygon(each.exterior) for each in polygons(member.mesh.slice(frame, 0.0))]
    )
    if (solid := solid.buffer(-SKIN / 5, join_style="mitre")).is_empty:
        return None
    rim = rim_segments(shapely.segmentize(solid, size / 6))
    rays, depths, _ = base.mesh.moved(matrix).crossings(frame, rim.reshape(-1, 2))
    reach = np.full((len(rim), 2), np.inf)
    np.minimum.at(reach.reshape(-1), rays[depths > 0], depths[depths > 0])
    met = (reach < member.length / 2 + TOUCH + size / 2).all(1)  # an end that is drawn square stands off
    rim, reach = rim[met], reach[met]
    even = np.abs(reach[:, 1] - reach[:, 0]) < STEEPEST * sizes(rim[:, 1] - rim[:, 0])
    lines = np.dstack([rim[even], reach[even]]) @ frame
    if sizes(lines[:, 1] - lines[:, 0]).sum() < solid.length / 2:
        return None
    square_on = unit(across(sense * X, matrix[:3, 0]))
    return Seam(lines, _face_normal(lines, square_on if norm(square_on) else sense * X), True)


def _face_normal(lines: Array, roughly: Array) -> Array:
    """Of the flat face that the lines lie on. Where there is none, the rough direction stands."""
    points = lines.reshape(-1, 3) - lines.mean((0, 1))
    axes = np.linalg.eigh(points.T @ points)[1].T
    thickness, width, _ = np.ptp(points @ axes.T, axis=0)
    flat = thickness < FLAT < width and abs(axes[0] @ roughly) > ONE_SIDED
    return axes[0] * np.sign(axes[0] @ roughly) if flat else roughly
