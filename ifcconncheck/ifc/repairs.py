"""Redraws, in our own copy of a model, what IfcOpenShell would mesh wrongly where it is cut or swept.

It gives a centre-line profile no thickness, leaves the Position of a mirrored profile's parent unmirrored,
slopes a tapered flange the wrong way, and cannot mesh a cylinder.
"""

from contextlib import suppress
from functools import partial

import ifcopenshell
import numpy as np
import shapely

from ifcconncheck.ifc.curves import NotPlainError
from ifcconncheck.ifc.meshing import Mesher
from ifcconncheck.ifc.placements import DAMAGE, WILD_NUMBERS, Entity, UnreadableError, optional
from ifcconncheck.ifc.profiles import Area, areas_of

_FLANGED = ("IfcIShapeProfileDef", "IfcUShapeProfileDef", "IfcTShapeProfileDef")


@WILD_NUMBERS
def repair(model: ifcopenshell.file, mesher: Mesher) -> None:
    sloped = [p for kind in _FLANGED for p in model.by_type(kind) if optional(p, "FlangeSlope")]
    drawn: dict[str, Entity] = {}
    for profile in (
        *model.by_type("IfcCenterLineProfileDef"),
        *model.by_type("IfcDerivedProfileDef"),
        *sloped,
    ):
        # A damaged profile is reported with the element that uses it.
        with suppress(*DAMAGE, UnreadableError, NotPlainError, shapely.errors.GEOSException):
            content = mesher.content(profile)
            if content not in drawn:
                drawn[content] = _profile(model, mesher.profiles.areas(profile, partial(_by_kernel, mesher)))
            _replace(model, profile, drawn[content])
    for cylinder in model.by_type("IfcRightCircularCylinder"):
        with suppress(*DAMAGE):
            disc = model.createIfcCircleProfileDef("AREA", None, _flat_origin(model), cylinder.Radius)
            _replace(model, cylinder, _extruded(model, disc, cylinder.Position, cylinder.Height))


def _by_kernel(mesher: Mesher, profile: Entity) -> list[Area]:
    model, scale = mesher.model, mesher.placements.scale
    if profile.is_a("IfcCenterLineProfileDef"):
        raise NotPlainError
    origin = model.createIfcAxis2Placement3D(model.createIfcCartesianPoint((0.0, 0.0, 0.0)))
    mesh, _ = mesher.item(_extruded(model, profile, origin, 10 / scale))
    return [[loop / scale for loop in area] for area in areas_of(mesh.slice(np.eye(3), 5.0))]


def _replace(model: ifcopenshell.file, old: Entity, new: Entity) -> None:
    def is_old(value: object) -> bool:
        return isinstance(value, ifcopenshell.entity_instance) and value.id() == old.id()

    for user in model.get_inverse(old):
        for index, value in enumerate(user):
            if is_old(value):
                user[index] = new
            elif isinstance(value, tuple) and any(map(is_old, value)):
                user[index] = [new if is_old(listed) else listed for listed in value]


def _flat_origin(model: ifcopenshell.file) -> Entity:
    return model.createIfcAxis2Placement2D(model.createIfcCartesianPoint((0.0, 0.0)))


def _extruded(model: ifcopenshell.file, profile: Entity, position: Entity, depth: float) -> Entity:
    return model.createIfcExtrudedAreaSolid(
        profile, position, model.createIfcDirection((0.0, 0.0, 1.0)), depth
    )


def _profile(model: ifcopenshell.file, areas: list[Area]) -> Entity:
    if len(areas) > 1:
        return model.createIfcCompositeProfileDef("AREA", None, [_profile(model, [area]) for area in areas])
    polygon = shapely.orient_polygons(shapely.Polygon(areas[0][0], areas[0][1:]))
    loops = []
    for ring in shapely.get_rings(shapely.remove_repeated_points(polygon, 1e-9 * polygon.length)):
        corners = [model.createIfcCartesianPoint(point) for point in ring.coords[:-1]]
        loops.append(model.createIfcPolyline([*corners, corners[0]]))
    if len(loops) > 1:
        return model.createIfcArbitraryProfileDefWithVoids("AREA", None, loops[0], loops[1:])
    return model.createIfcArbitraryClosedProfileDef("AREA", None, loops[0])
