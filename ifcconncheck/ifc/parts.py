"""An element's solids as parts, with their marks, grades and assembly."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

from ifcconncheck.geometry.sections import Shape, shape_of
from ifcconncheck.geometry.solids import Placed
from ifcconncheck.ifc.grades import Grading
from ifcconncheck.ifc.likeness import SECTIONS
from ifcconncheck.ifc.placements import Entity
from ifcconncheck.ifc.relations import Properties, text, texts
from ifcconncheck.ifc.voids import Voids
from ifcconncheck.model import Element, Part
from ifcconncheck.records import record

Hint = Literal["", "hardware", "anchor"]

LONGEST_MARK = 11  # characters; a longer Tag is the exporter's own id
LONGEST_HARDWARE = 200.0
LARGEST_ANCHOR = 3000.0  # mm² in section


@record
class Named:
    """An entity, and all that it is called."""

    entity: Entity
    element: Element
    names: tuple[str, ...]  # its name, description, object type and type's name
    material: str


class PartReader:
    def __init__(self, voids: Voids, grading: Grading, source: int) -> None:
        self.voids, self.grading, self.source = voids, grading, source
        self.relations = grading.relations
        self.says = self.relations.vocabulary.says
        self._assemblies: dict[int, tuple[str, str]] = {}

    def parts(self, named: Named, groups: Sequence[Sequence[Placed]], whole: bool) -> Iterator[Part]:
        """One for each group of solids. `whole` says that the element holds nothing else."""
        for number, solids in enumerate(groups, 1):
            part = self._part(named, solids, whole and len(groups) == 1)
            if whole and len(groups) > 1 and not part.assembly:  # what is drawn as one is made as one
                part = replace(part, assembly=f"{self.source}#{part.element.entity}")
            if number > 1:
                called = part.mark or part.name
                element = replace(part.element, id=f"{part.id}~p{number}")
                part = replace(part, element=element, mark=called and f"{called}/{number}", profile="")
            yield part

    def _part(self, named: Named, solids: Sequence[Placed], whole: bool) -> Part:
        entity, names = named.entity, named.names
        (mesh, world), drills = self.voids.applied(entity, solids, whole)
        shape, matrix = shape_of(mesh)
        properties = self.relations.properties(entity)
        grade, strength = self.grading.steel(entity, names)
        assembly, assembly_mark = self.assembly(entity)
        storeys = (
            parent for parent in self.relations.ancestors(entity) if parent.is_a() == "IfcBuildingStorey"
        )
        tag = text(entity.Tag)
        return Part(
            element=named.element,
            shape=shape,
            matrix=world @ matrix,
            name=self._first(named.element.name),
            mark=self._first(
                *_marks(properties), tag if len(tag) <= LONGEST_MARK and not tag.isdigit() else ""
            ),
            profile=self._first(*texts(properties, "profile"), *names[1:4]),
            material=named.material,
            grade=grade,
            stated_strength=strength,
            assembly=assembly,
            assembly_mark=self._first(*texts(properties, "assembly_mark"), assembly_mark),
            storey=self._first(*(text(storey[2]) for storey in storeys)),
            drills=tuple(drills),
            hint=self._hint(shape, names),
        )

    def assembly(self, entity: Entity) -> tuple[str | None, str]:
        """Its key and its mark. It is the nearest, as an outer one may hold a whole frame."""
        above = (entity, *self.relations.ancestors(entity))
        nearest = next((parent for parent in above if parent.is_a() == "IfcElementAssembly"), None)
        if nearest is None:
            return None, ""
        if (number := nearest.id()) not in self._assemblies:
            marks, tag = texts(self.relations.properties(nearest), "assembly_mark"), text(nearest.Tag)
            mark = self._first(*marks, tag if len(tag) <= LONGEST_MARK else "")
            self._assemblies[number] = f"{self.source}#{number}", mark
        return self._assemblies[number]

    def _first(self, *names: str) -> str:
        """The first that says something."""
        for name in names:
            if name and not self.says("placeholders", name):
                return name
        return ""

    def _hint(self, shape: Shape, names: Sequence[str]) -> Hint:
        """A name does not make an anchor of a bracket, or of the plate that anchors pass through."""
        section = shape.section
        if shape.length < LONGEST_HARDWARE and self.says("hardware", *names):
            return "hardware"
        broad = section.kind == "plate" and min(section.depth, shape.length) >= LONGEST_HARDWARE
        structural = broad or (section.kind in SECTIONS and section.area > 500)
        return (
            "anchor"
            if section.area < LARGEST_ANCHOR and not structural and self.says("anchors", *names)
            else ""
        )


def _marks(properties: Properties) -> list[str]:
    """A position is a mark only when it holds a number: ArchiCAD's is Exterior or Interior."""
    return [
        *texts(properties, "mark"),
        *(word for word in texts(properties, "position") if re.search(r"\d", word)),
    ]
