"""The points and faces of a solid that a file gives face by face."""

import numpy as np

from ifcconncheck.geometry.polyhedra import Polygon
from ifcconncheck.geometry.vectors import Array
from ifcconncheck.ifc.curves import NotPlainError
from ifcconncheck.ifc.placements import Entity, optional

FACETED = ("IfcFacetedBrep", "IfcTriangulatedFaceSet", "IfcPolygonalFaceSet")

Point = tuple[float, ...]
Listed = tuple[dict[int, Point], list[Polygon]]  # the points and the faces, as the file numbers the points


def points_and_faces(item: Entity) -> tuple[Array, list[Polygon]]:
    """In the file's units. Points that coincide are made one."""
    points, faces = _of_brep(item) if item.is_a() == "IfcFacetedBrep" else _of_face_set(item)
    numbers: dict[Point, int] = {}
    faces = [[[numbers.setdefault(points[n], len(numbers)) for n in loop] for loop in face] for face in faces]
    return np.array(list(numbers), float).reshape(len(numbers), 3), faces


def _of_brep(item: Entity) -> Listed:
    points: dict[int, Entity] = {}
    faces: list[Polygon] = []
    for face in item.Outer.CfsFaces:
        if len(bounds := face[0]) > 1:
            bounds = sorted(bounds, key=lambda bound: not bound.is_a("IfcFaceOuterBound"))
        loops = []
        for bound in bounds:
            corners = bound[0][0] if bound[1] else bound[0][0][::-1]
            loops.append([corner.id() for corner in corners])
            points.update(zip(loops[-1], corners, strict=True))
        faces.append(loops)
    return {number: point[0] for number, point in points.items()}, faces


def _of_face_set(item: Entity) -> Listed:
    if optional(item, "PnIndex"):
        raise NotPlainError
    points = dict(enumerate(item.Coordinates.CoordList, 1))
    if item.is_a() == "IfcTriangulatedFaceSet":
        return points, [[triangle] for triangle in item.CoordIndex]
    return points, [[face[0], *(face[1] if len(face) > 1 else ())] for face in item.Faces]
