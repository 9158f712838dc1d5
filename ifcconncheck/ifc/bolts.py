"""Bolts, from an element's shape and whatever its names and properties add."""

import re
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from ifcconncheck import materials
from ifcconncheck.geometry.bolt_shapes import BoltShape
from ifcconncheck.geometry.vectors import Array, across, norm, unit
from ifcconncheck.ifc.grades import Grading
from ifcconncheck.ifc.placements import Entity, optional
from ifcconncheck.ifc.relations import Properties, length, numbers, texts
from ifcconncheck.model import Bolt, BoltSpec, Element

_METRIC = re.compile(r"(?<![a-z])M ?(\d{1,2})(?![\d.,])", re.IGNORECASE)
_INCH = re.compile(r"\bD=(\d )?(\d{1,2}(?:/[1-9]\d?)?)")


def read_bolts(
    entity: Entity,
    element: Element,
    shapes: list[BoltShape],
    names: tuple[str, ...],
    world: Array,
    scale: float,
    grading: Grading,
) -> list[Bolt]:
    vocabulary, properties = grading.relations.vocabulary, grading.relations.properties(entity)
    designation = next(filter(None, (*_standards(properties), *names)), "")
    names = (*texts(properties, "grade"), *texts(properties, "bolt_standard"), *names)
    grade = grading.bolt(names)
    slip_critical = vocabulary.says("slip_resistant_bolts", *names)
    stated = _stated_diameters(entity, names, properties, scale)
    no_nuts = any(count == 0 for count, _ in numbers(properties, "nut_count"))
    bolts = []
    for number, shape in enumerate(shapes, 1):
        # A slot's marker is wider than its bolt, and a shank may be drawn at its thread's root.
        fits = (d for d in stated if (0.85 if shape.head else 0.25) * shape.d <= d <= 1.25 * shape.d)
        d = next(fits, None) or materials.bolt_size(shape.d, 0.4).d
        if shape.nut and shape.length < shape.nut[0] + 0.5:  # its shank may be drawn over the grip alone
            shape = replace(shape, length=_stated_length(entity, properties, scale, shape))
        spec = BoltSpec(
            d=d,
            length=round(shape.length, 2),
            grade=grade,
            hole=length(properties, "hole", scale, 0.8 * d, 4 * d),
            countersunk=shape.countersink > 0 or vocabulary.says("countersunk_bolts", *names),
            preloaded=slip_critical or vocabulary.says("preloaded_bolts", *names),
            slip_critical=slip_critical,
            threads_in_plane=False if vocabulary.says("threads_excluded", *names) else None,
        )
        if not shape.head and (no_nuts or not vocabulary.says("anchors", *names)):
            spec = replace(spec, kind="hole", hole=spec.hole or (shape.d if shape.d > d + 0.4 else None))
        elif vocabulary.says("anchors", *names):
            spec = replace(spec, kind="anchor")
        elif vocabulary.says("rivets", *names):
            spec = replace(spec, kind="rivet")
        name = element.id if len(shapes) == 1 else f"{element.id}/{number}"
        bolts.append(
            Bolt(name, element, spec, shape, _slot(properties, world, shape.axis, scale), designation)
        )
    return bolts


def _stated_length(entity: Entity, properties: Properties, scale: float, shape: BoltShape) -> float:
    nominal = optional(entity, "NominalLength")
    least, most = shape.length, shape.length + 5 * shape.d
    if isinstance(nominal, float) and least <= nominal * scale <= most:
        return round(nominal * scale, 2)
    return length(properties, "bolt_length", scale, least, most) or shape.length


def _standards(properties: Properties) -> list[str]:
    """Those given as a standard come before those given as a name or type."""
    stated = sorted(properties.get("bolt_standard", ()), key=lambda p: "standard" not in p.name.lower())
    return [str(p.value).strip() for p in stated]


def _stated_diameters(entity: Entity, names: tuple[str, ...], found: Properties, scale: float) -> list[float]:
    nominal = optional(entity, "NominalDiameter")
    stated = [nominal * scale if isinstance(nominal, float) else None]
    stated.append(length(found, "bolt_diameter", scale, 3, 100))
    stated += map(_named_diameter, names)
    return [materials.bolt_size(round(d, 2)).d for d in stated if d and 0 < d < 200]


@lru_cache(maxsize=4096)
def _named_diameter(name: str) -> float | None:
    if metric := _METRIC.search(name):
        return float(metric[1])
    inch = _INCH.search(name)
    return 25.4 * float(int(inch[1] or 0) + Fraction(inch[2])) if inch else None


def _slot(properties: Properties, world: Array, axis: Array, scale: float) -> Array | None:
    """Tekla gives a slot as the hole's elongation along the group's own x or y."""
    for column, topic in enumerate(("slot_x", "slot_y")):
        direction = across(world[:3, column], axis)
        if (run := length(properties, topic, scale, 0.5, 300)) and norm(direction) > 0.5:
            return unit(direction) * run
    return None
