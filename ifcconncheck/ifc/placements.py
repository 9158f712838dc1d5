"""IFC placements as matrices in mm."""

from typing import Any

import numpy as np

from ifcconncheck.geometry.vectors import UP, Array, across, basis, cross, norm, placement, unit

Entity = Any  # an ifcopenshell.entity_instance

DEEPEST = 200  # levels of placements or mapped items; real models have fewer than ten
FURTHEST = 1e12  # mm; survey coordinates reach 1e10
# What reading an attribute raises when it is missing or of the wrong kind.
DAMAGE = (AttributeError, TypeError, ValueError, LookupError, RuntimeError, ArithmeticError)


class UnreadableError(Exception):
    """One element cannot be read. The message says why."""


class UnusualPlacementError(Exception):
    """A placement on a grid or an alignment, which the geometry kernel must work out."""


class Placements:
    def __init__(self, scale: float) -> None:
        self.scale = scale
        self._known: dict[int, Array] = {}

    def of(self, entity: Entity | None, depth: int = 0) -> Array:
        """An object placement in the world."""
        if entity is None:
            return np.eye(4)
        if entity.id() not in self._known:
            if depth > DEEPEST:
                raise UnreadableError(f"its placement #{entity.id()} is relative to itself")
            if not entity.is_a("IfcLocalPlacement"):
                raise UnusualPlacementError
            parent = self.of(entity.PlacementRelTo, depth + 1)
            self._known[entity.id()] = parent @ self.axes(entity.RelativePlacement)
        return self._known[entity.id()]

    def axes(self, entity: Entity | None) -> Array:
        """An IfcAxis2Placement, 2D or 3D."""
        if entity is None:
            return np.eye(4)
        if entity.id() not in self._known:
            z = _direction(entity.Axis, UP) if entity.is_a("IfcAxis2Placement3D") else UP
            x = _square(entity.RefDirection, z)
            self._known[entity.id()] = placement(x, cross(z, x), z, self.point(entity.Location))
        return self._known[entity.id()]

    def operator(self, entity: Entity) -> Array:
        """An IfcCartesianTransformationOperator, which may scale and mirror."""
        if entity.id() not in self._known:
            z = _direction(getattr(entity, "Axis3", None), UP)
            x = _square(entity.Axis1, z)
            y = cross(z, x)
            if y @ _direction(entity.Axis2, y) < 0:
                y = -y
            scale = entity.Scale or 1.0
            others = (getattr(entity, name, None) or scale for name in ("Scale2", "Scale3"))
            origin = self.point(entity.LocalOrigin)
            self._known[entity.id()] = placement(x * scale, y * next(others), z * next(others), origin)
        return self._known[entity.id()]

    def point(self, entity: Entity) -> Array:
        return _finite(entity, FURTHEST / self.scale) * self.scale


def _finite(entity: Entity, limit: float) -> Array:
    values = (*entity[0], 0.0, 0.0)[:3]
    if not all(abs(value) < limit for value in values):
        raise UnreadableError(f"#{entity.id()} holds a coordinate that is not a usable number")
    return np.array(values, dtype=float)


def _direction(entity: Entity | None, default: Array) -> Array:
    if entity is None:
        return default
    ratios = _finite(entity, FURTHEST)
    if norm(ratios) < 1e-12:
        raise UnreadableError(f"direction #{entity.id()} has no length")
    return unit(ratios)


def _square(entity: Entity | None, z: Array) -> Array:
    x = across(_direction(entity, np.array([1.0, 0, 0])), z)
    return unit(x) if norm(x) > 1e-9 else basis(z)[0]
