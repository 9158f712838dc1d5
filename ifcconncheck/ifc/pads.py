"""The concrete under base plates. Other concrete is never meshed."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ifcconncheck.geometry.index import Boxes
from ifcconncheck.ifc.base_plates import could_be_a_base_plate, ground_under
from ifcconncheck.ifc.classes import family
from ifcconncheck.ifc.elements import ElementReader
from ifcconncheck.ifc.grades import Grading
from ifcconncheck.ifc.placements import DAMAGE, Entity, UnreadableError
from ifcconncheck.ifc.relations import text
from ifcconncheck.model import Pad, Part

PAD_CLASSES = ("IfcFooting", "IfcPile", "IfcSlab", "IfcWall")  # concrete, unless a material says otherwise
UNDRILLED = 28  # triangles in a plate with up to eight corners and no hole


def read_pads(parts: Sequence[Part], entities: Sequence[Entity], reader: ElementReader) -> tuple[Pad, ...]:
    """Those of the entities that are concrete, and may lie under a base plate among these parts.

    The parts are one worker's share, and a plate's column may be in another's. So each plate counts alone.
    """
    plates = [part for part in parts if could_be_a_base_plate(part)]
    if plates and not any(_could_be_an_anchor(entity, reader) for entity in entities):
        plates = [plate for plate in plates if plate.drills or len(plate.shape.mesh.faces) > UNDRILLED]
    concrete = [entity for entity in entities if _is_concrete(entity, reader.grading)] if plates else []
    boxed = [(entity, box) for entity in concrete if (box := reader.extents.box(entity))]
    if not boxed:
        return ()
    under = Boxes.of([box for _, box in boxed]).neighbours(ground_under(plates))
    pads = []
    for (entity, _), above in zip(boxed, under, strict=True):
        if above:
            with suppress(*DAMAGE, UnreadableError):  # it is then as good as not modelled
                pads.append(_pad(entity, reader))
    return tuple(pads)


def _pad(entity: Entity, reader: ElementReader) -> Pad:
    element, material = reader.element(entity), reader.relations.material(entity).name
    mesh, matrix = reader.voids.applied(entity, reader.mesher.meshes(entity), True)[0]
    mesh = mesh.moved(np.eye(4))  # a plain Mesh, as it would be if it came from a worker
    cube, cylinder = reader.grading.concrete(entity) or (None, None)
    return Pad(element, mesh, matrix, material, cube, cylinder, reader.says("grout", material, element.name))


def _could_be_an_anchor(entity: Entity, reader: ElementReader) -> bool:
    name = text(entity[2])
    return (
        family(entity) in ("fastener", "weld", "proxy")
        or reader.says("anchors", name)
        or reader.says("bolts", name)
    )


def _is_concrete(entity: Entity, grading: Grading) -> bool:
    says, material = grading.relations.vocabulary.says, grading.relations.material(entity).name
    substance = grading.substance(material)
    if substance not in ("unnamed", "unknown"):
        return substance == "concrete"
    by_class = any(entity.is_a(name) for name in PAD_CLASSES)
    return by_class or says("concrete_materials", text(entity.Name)) or says("grout", text(entity.Name))
