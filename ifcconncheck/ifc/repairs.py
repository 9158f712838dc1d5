"""Redraws, in our own copy of a model, the profiles that IfcOpenShell meshes wrongly."""

from contextlib import suppress

import ifcopenshell
import numpy as np
import shapely

from ifcconncheck.geometry.mesh import Region, polygons
from ifcconncheck.ifc.meshing import Mesher
from ifcconncheck.ifc.placements import DAMAGE, DEEPEST, Entity, Placements, UnreadableError


def repair(model: ifcopenshell.file, mesher: Mesher) -> None:
    drawn: dict[str, Entity] = {}
    for profile in (*model.by_type("IfcCenterLineProfileDef"), *model.by_type("IfcDerivedProfileDef")):
        # A damaged profile is reported with the element that uses it.
        with suppress(*DAMAGE, UnreadableError):
            content = mesher.content(profile)
            if content not in drawn:
                drawn[content] = _profile(model, _outline(profile, mesher, 0))
            for user in model.get_inverse(profile):
                for index, value in enumerate(user):
                    if isinstance(value, ifcopenshell.entity_instance) and value.id() == profile.id():
                        user[index] = drawn[content]


def _outline(profile: Entity, mesher: Mesher, depth: int) -> Region:
    """In the file's units."""
    if depth > DEEPEST:
        raise UnreadableError("a profile is derived from itself")
    if profile.is_a("IfcCenterLineProfileDef"):  # the kernel makes it a sheet with no thickness
        line = shapely.LineString(_centre_line(profile.Curve))
        return line.buffer(profile.Thickness / 2, cap_style="flat", join_style="mitre")
    if profile.is_a("IfcDerivedProfileDef"):  # the kernel leaves the parent's Position unmirrored
        implied = profile.is_a("IfcMirroredProfileDef")
        matrix = np.diag([-1.0, 1, 1, 1]) if implied else Placements(1.0).operator(profile.Operator)
        parent = _outline(profile.ParentProfile, mesher, depth + 1)
        return shapely.transform(parent, lambda points: points @ matrix[:2, :2].T + matrix[:2, 3])
    model, scale = mesher.model, mesher.placements.scale
    origin = model.createIfcAxis2Placement3D(model.createIfcCartesianPoint((0.0, 0.0, 0.0)))
    slab = model.createIfcExtrudedAreaSolid(
        profile, origin, model.createIfcDirection((0.0, 0.0, 1.0)), 10 / scale
    )
    return shapely.transform(mesher.item(slab).slice(np.eye(3), 5.0), lambda points: points / scale)


def _centre_line(curve: Entity) -> list[tuple[float, float]]:
    if curve.is_a("IfcPolyline"):
        return [point.Coordinates[:2] for point in curve.Points]
    listed = curve.Points.CoordList  # an IfcIndexedPolyCurve, whose arcs are taken through their three points
    order = [n for segment in curve.Segments or () for n in segment[0]] or range(1, len(listed) + 1)
    return [listed[n - 1][:2] for n in order]


def _profile(model: ifcopenshell.file, region: Region) -> Entity:
    (polygon,) = polygons(region)
    loops = []
    for ring in shapely.get_rings(shapely.orient_polygons(polygon)):
        corners = [model.createIfcCartesianPoint(point) for point in ring.coords[:-1]]
        loops.append(model.createIfcPolyline([*corners, corners[0]]))
    if len(loops) > 1:
        return model.createIfcArbitraryProfileDefWithVoids("AREA", None, loops[0], loops[1:])
    return model.createIfcArbitraryClosedProfileDef("AREA", None, loops[0])
