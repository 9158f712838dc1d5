"""The solids that are far quicker to build than to ask the kernel for.

They are extrusions, cylinders and blocks, whole or with sawn ends; bent bars; and those with flat faces.
"""

import numpy as np
from shapely.errors import GEOSException

from ifcconncheck.geometry.bent_bars import bent_bar
from ifcconncheck.geometry.mesh import Mesh
from ifcconncheck.geometry.outlines import circle
from ifcconncheck.geometry.polyhedra import polyhedron
from ifcconncheck.geometry.prisms import Face, face_of, prism, sawn, to_micron
from ifcconncheck.geometry.vectors import UP, Array, inverse, norm
from ifcconncheck.ifc.curves import NotPlainError
from ifcconncheck.ifc.faceted import FACETED, points_and_faces
from ifcconncheck.ifc.placements import DAMAGE, FURTHEST, WILD_NUMBERS, Entity, Placements, UnreadableError
from ifcconncheck.ifc.profiles import Area, Profiles

THINNEST = 0.01  # mm; what becomes of anything thinner is the kernel's to say
MOST_CUTS = 8  # so that a boolean which is its own operand comes to an end


class PlainSolids:
    def __init__(self, placements: Placements, profiles: Profiles) -> None:
        self.placements, self.profiles = placements, profiles
        self._faces: dict[int, tuple[Face, ...]] = {}
        self._polyhedra: dict[Mesh, Mesh] = {}  # so that copies are one object, and are measured once

    @WILD_NUMBERS
    def build(self, item: Entity) -> tuple[Mesh, Array] | None:
        """Its mesh and where that stands. None leaves it to the kernel, which also judges any damage."""
        try:
            if item.is_a() in ("IfcSweptDiskSolid", "IfcSurfaceCurveSweptAreaSolid"):
                return self._bent_bar(item)
            if item.is_a() in FACETED:
                return self._faceted(item), np.eye(4)
            item = item.TreeRootExpression if item.is_a() == "IfcCsgSolid" else item
            planes: list[Entity] = []
            while _is_clipped(item) and len(planes) < MOST_CUTS:
                planes.append(item[2])
                item = item[1]
            faces, run, position = self._swept(item)
            run = to_micron(run * self.placements.scale)
            if not THINNEST < abs(run[2]) <= norm(run) < FURTHEST:
                return None
            mesh, matrix = prism(faces, tuple(run.tolist())), self.placements.axes(position)
            for half_space in reversed(planes):
                mesh = self._sawn(mesh, matrix, half_space)
            return mesh, matrix
        except (NotPlainError, UnreadableError, GEOSException, *DAMAGE):
            return None

    def _faceted(self, item: Entity) -> Mesh:
        points, faces = points_and_faces(item)
        points = to_micron(points * self.placements.scale)
        if not np.abs(points).max() < FURTHEST or not (mesh := polyhedron(points, faces)):
            raise NotPlainError
        return self._polyhedra.setdefault(mesh, mesh)

    def _bent_bar(self, item: Entity) -> tuple[Mesh, Array]:
        """A solid round bar along the whole of a polyline."""
        if item.Directrix.is_a() != "IfcPolyline":
            raise NotPlainError
        path = np.array([self.placements.point(point) for point in item.Directrix.Points])
        if item.is_a() == "IfcSweptDiskSolid":
            radius, position = None if item.InnerRadius else item.Radius, None
            ends: tuple[int | None, ...] = None, len(path) - 1
        else:
            profile = item.SweptArea
            centred = not self.placements.axes(profile.Position)[:3, 3].any()
            radius = profile.Radius if profile.is_a() == "IfcCircleProfileDef" and centred else None
            position, ends = item.Position, (None, 1, len(path) - 1)  # SDS/2 writes 1 for the far end
        if not radius or item.StartParam or item.EndParam not in ends:
            raise NotPlainError
        radius *= self.placements.scale
        if not THINNEST < radius < FURTHEST or not (mesh := bent_bar(radius, path)):
            raise NotPlainError
        return mesh, self.placements.axes(position)

    def _sawn(self, mesh: Mesh, matrix: Array, half_space: Entity) -> Mesh:
        plane = inverse(matrix) @ self.placements.axes(half_space.BaseSurface.Position)
        waste = -plane[:3, 2] if half_space.AgreementFlag else plane[:3, 2]
        if (rest := sawn(mesh, plane[:3, 3], waste)) is None:
            raise NotPlainError
        return rest

    def _swept(self, item: Entity) -> tuple[tuple[Face, ...], Array, Entity]:
        match item.is_a():
            case "IfcExtrudedAreaSolid":
                profile, position, direction, depth = item
                if profile.id() not in self._faces:
                    self._faces[profile.id()] = self._faces_of(self.profiles.areas(profile))
                way = np.array(direction[0], dtype=float)
                if depth > 0:
                    return self._faces[profile.id()], way * (depth / norm(way)), position
            case "IfcRightCircularCylinder":
                return self._faces_of([[circle(item.Radius)]]), item.Height * UP, item.Position
            case "IfcBlock":
                corners = np.array([[0, 0], [1, 0], [1, 1], [0, 1]]) * (item.XLength, item.YLength)
                return self._faces_of([[corners]]), item.ZLength * UP, item.Position
        raise NotPlainError

    def _faces_of(self, areas: list[Area]) -> tuple[Face, ...]:
        faces = []
        for area in areas:
            loops = [loop * self.placements.scale for loop in area]
            if not np.abs(loops[0]).max() < FURTHEST or not (face := face_of(loops)):
                raise NotPlainError
            faces.append(face)
        return tuple(faces)


def _is_clipped(item: Entity) -> bool:
    """By an unbounded plane."""
    cut = item.is_a("IfcBooleanResult") and item[0] == "DIFFERENCE"
    return bool(cut and item[2].is_a() == "IfcHalfSpaceSolid" and item[2].BaseSurface.is_a("IfcPlane"))
