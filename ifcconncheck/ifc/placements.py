"""IFC placements as matrices in mm."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from ifcconncheck.geometry.vectors import UP, Array, Triple, across, basis, cross, norm, placement, unit

Entity = Any  # an ifcopenshell.entity_instance

DEEPEST = 200  # levels of placements or mapped items; real models have fewer than ten
FURTHEST = 1e12  # mm; survey coordinates reach 1e10
# What reading an attribute raises when it is missing or of the wrong kind.
DAMAGE = (AttributeError, TypeError, ValueError, LookupError, RuntimeError, ArithmeticError)
# Turns the overflow that a wild number causes into one of those.
WILD_NUMBERS = np.errstate(over="raise", invalid="raise", divide="raise")
_NOWHERE = np.eye(4)


class UnreadableError(Exception):
    """One element cannot be read. The message says why."""


class UnusualPlacementError(Exception):
    """A placement on a curved grid or an alignment, which the geometry kernel must work out."""


def optional(entity: Entity, name: str) -> Any:
    """An attribute that its class may lack. `getattr` would first import the schema's rules to look there."""
    return getattr(entity, name) if name in entity.get_attribute_names() else None


class Placements:
    def __init__(self, scale: float) -> None:
        self.scale = scale
        self._known: dict[int, Array] = {}
        self._directions: dict[int, Triple] = {}

    def of(self, entity: Entity | None, depth: int = 0) -> Array:
        """An object placement in the world."""
        if entity is None:
            return _NOWHERE
        if (number := entity.id()) not in self._known:
            if depth > DEEPEST:
                raise UnreadableError(f"its placement #{number} is relative to itself")
            if entity.is_a() == "IfcLocalPlacement":
                self._known[number] = self.of(entity[0], depth + 1).dot(self.axes(entity[1]))
            elif entity.is_a("IfcGridPlacement"):
                self._known[number] = self._on_grid(entity, depth)
            else:
                raise UnusualPlacementError
        return self._known[number]

    def _on_grid(self, entity: Entity, depth: int) -> Array:
        """Its x runs along the first axis, unless it is given or points at another crossing."""
        axis = entity.PlacementLocation.IntersectingAxes[0]
        grid = (axis.PartOfU or axis.PartOfV or axis.PartOfW)[0]
        origin, x = self._crossing(entity.PlacementLocation)
        if (towards := entity.PlacementRefDirection) is not None:
            x = (
                np.array(self._ratios(towards))
                if towards.is_a("IfcDirection")
                else self._crossing(towards)[0] - origin
            )
        x = unit(across(x, UP))
        return self.of(grid.ObjectPlacement, depth + 1) @ placement(x, cross(UP, x), UP, origin)

    def _crossing(self, entity: Entity) -> tuple[Array, Array]:
        """Where two grid axes cross, each moved to its left by its offset; and the way of the first."""
        offsets = [distance * self.scale for distance in (*(entity.OffsetDistances or ()), 0.0, 0.0, 0.0)]
        lines = [self._grid_line(axis) for axis in entity.IntersectingAxes]
        lefts = [cross(UP, way) for _, way in lines]
        if abs(lefts[0] @ lines[1][1]) < 1e-6:
            raise UnreadableError(f"the grid axes of #{entity.id()} do not cross")
        distances = [lefts[n] @ lines[n][0] + offsets[n] for n in (0, 1)]
        return np.linalg.inv(np.array([*lefts, UP])) @ np.array([*distances, offsets[2]]), lines[0][1]

    def _grid_line(self, axis: Entity) -> tuple[Array, Array]:
        """A point on it, and its way."""
        curve, sense = axis.AxisCurve, -1 if axis.SameSense is False else 1
        if curve.is_a("IfcTrimmedCurve"):
            curve, sense = curve.BasisCurve, sense if curve.SenseAgreement else -sense
        if curve.is_a("IfcLine"):
            return self.point(curve.Pnt), sense * unit(np.array(self._ratios(curve.Dir.Orientation)))
        if curve.is_a("IfcPolyline"):
            points = np.array([self.point(point) for point in curve.Points])
        elif curve.is_a("IfcIndexedPolyCurve"):
            points = np.array([(*point, 0.0)[:3] for point in curve.Points.CoordList]) * self.scale
        else:
            raise UnusualPlacementError
        way = unit(points[-1] - points[0])
        if np.abs((points - points[0]) @ cross(UP, way)).max() > 0.01:
            raise UnusualPlacementError
        return points[0], sense * way

    def axes(self, entity: Entity | None) -> Array:
        """An IfcAxis2Placement, 2D or 3D."""
        if entity is None:
            return _NOWHERE
        if (number := entity.id()) not in self._known:
            solid = entity.is_a() == "IfcAxis2Placement3D"
            if not solid and not entity.is_a("IfcAxis2Placement2D"):
                raise UnreadableError(f"#{number} stands where a placement should")
            z, x = (
                (self._ratios(entity[1]), self._ratios(entity[2]))
                if solid
                else (None, self._ratios(entity[1]))
            )
            self._known[number] = self._at(_turn(x, None, z), entity[0])
        return self._known[number]

    def operator(self, entity: Entity) -> Array:
        """An IfcCartesianTransformationOperator, which may scale and mirror."""
        if (number := entity.id()) not in self._known:
            x, y, origin, scale, *rest = entity
            z = rest.pop(0) if entity.is_a("IfcCartesianTransformationOperator3D") else None
            matrix = self._known[number] = self._at(_turn(*map(self._ratios, (x, y, z))), origin)
            if scale not in (None, 1.0) or rest:
                matrix[:3, :3] *= [own or scale or 1.0 for own in (scale, *rest, None, None)[:3]]
        return self._known[number]

    def point(self, entity: Entity) -> Array:
        return np.array([value * self.scale for value in _finite(entity, FURTHEST / self.scale)])

    def _at(self, turn: Array, origin: Entity) -> Array:
        matrix = turn.copy()
        matrix[:3, 3] = self.point(origin)
        return matrix

    def _ratios(self, entity: Entity | None) -> Triple | None:
        if entity is None:
            return None
        if (number := entity.id()) not in self._directions:
            ratios = _finite(entity, FURTHEST)
            if math.hypot(*ratios) < 1e-12:
                raise UnreadableError(f"direction #{number} has no length")
            self._directions[number] = ratios
        return self._directions[number]


def _finite(entity: Entity, limit: float) -> Triple:
    x, y, z = (*entity[0], 0.0, 0.0)[:3]
    if not (abs(x) < limit and abs(y) < limit and abs(z) < limit):
        raise UnreadableError(f"#{entity.id()} holds a coordinate that is not a usable number")
    return float(x), float(y), float(z)


@lru_cache(maxsize=4096)
def _turn(along: Triple | None, aside: Triple | None, up: Triple | None) -> Array:
    """A model has few distinct orientations, however many placements. `aside` only says whether to mirror."""
    z = unit(np.array(up)) if up else UP
    x = across(unit(np.array(along or (1.0, 0, 0))), z)
    x = unit(x) if norm(x) > 1e-9 else basis(z)[0]
    y = cross(z, x)
    return placement(x, -y if aside and y @ aside < 0 else y, z, np.zeros(3))
