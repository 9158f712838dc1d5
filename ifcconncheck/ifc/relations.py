"""What a model says about its elements: materials, types, parents and properties."""

from collections import defaultdict
from typing import Any

import ifcopenshell

from ifcconncheck.ifc.placements import DEEPEST, Entity
from ifcconncheck.vocabulary import Vocabulary

# What a property is about, to its values, each with the IFC measure type it came in.
Properties = dict[str, list[tuple[Any, str]]]


def text(value: object) -> str:
    return value.strip() if isinstance(value, str) else ""


class Relations:
    """Every relationship is read in one pass, and each property set once."""

    def __init__(self, model: ifcopenshell.file, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self._types: dict[int, Entity] = {}
        self._parents: dict[int, Entity] = {}
        self._materials: dict[int, str] = {}
        self._sets: dict[int, list[Entity]] = defaultdict(list)
        self._read_sets: dict[int, list[tuple[str, Any, str]]] = {}
        self._last: tuple[int, Properties] = (0, {})
        for relation in model.by_type("IfcRelDefinesByType"):
            self._types.update(dict.fromkeys(_ids(relation[4]), relation[5]))
        for relation in model.by_type("IfcRelContainedInSpatialStructure"):
            self._parents.update(dict.fromkeys(_ids(relation[4]), relation[5]))
        for relation in (*model.by_type("IfcRelNests"), *model.by_type("IfcRelAggregates")):
            self._parents.update(dict.fromkeys(_ids(relation[5]), relation[4]))
        for relation in model.by_type("IfcRelAssociatesMaterial"):
            self._materials.update(dict.fromkeys(_ids(relation[4]), _material_name(model, relation[5])))
        for relation in model.by_type("IfcRelDefinesByProperties"):
            for number in _ids(relation[4]):
                self._sets[number].append(relation[5])

    def type_of(self, element: Entity) -> Entity | None:
        return self._types.get(element.id())

    def material(self, element: Entity) -> str:
        kind = self.type_of(element)
        return self._materials.get(element.id()) or (self._materials.get(kind.id(), "") if kind else "")

    def ancestors(self, element: Entity) -> list[Entity]:
        """Assemblies and then storey, building and site, nearest first."""
        found: list[Entity] = []
        while (element := self._parents.get(element.id())) is not None and len(found) < DEEPEST:
            found.append(element)
        return found

    def properties(self, element: Entity) -> Properties:
        """Those that the vocabulary knows: the element's own first, then its type's."""
        if self._last[0] != element.id():  # each element is asked about several times running
            kind = self.type_of(element)
            found: Properties = defaultdict(list)
            for held in (*self._sets.get(element.id(), ()), *((kind and kind.HasPropertySets) or ())):
                for topic, value, measure in self._read(held):
                    found[topic].append((value, measure))
            self._last = element.id(), found
        return self._last[1]

    def _read(self, held: Entity) -> list[tuple[str, Any, str]]:
        if not isinstance(held, ifcopenshell.entity_instance):
            return []
        if (number := held.id()) in self._read_sets:
            return self._read_sets[number]
        if held.is_a() == "IfcPropertySetDefinitionSet":
            return [row for inner in held[0] for row in self._read(inner)]
        rows = self._read_sets[number] = []
        if held.is_a("IfcPropertySet"):
            name, topics_of = text(held[2]), self.vocabulary.property_topics
            for item in held[4] or ():
                topics = topics_of(name, text(item.get_argument(0)))
                if topics and item.is_a("IfcPropertySingleValue") and (value := item[2]) is not None:
                    rows += [(topic, value[0], value.is_a()) for topic in topics]
        return rows


def texts(properties: Properties, topic: str) -> list[str]:
    return [found for value, _ in properties.get(topic, ()) if (found := str(value).strip())]


def numbers(properties: Properties, topic: str) -> list[tuple[float, str]]:
    found = []
    for value, measure in properties.get(topic, ()):
        try:
            number = float(str(value).strip().replace(",", "."))
        except ValueError:
            continue
        if abs(number) < 1e15:
            found.append((number, measure))
    return found


def length(properties: Properties, topic: str, scale: float, least: float, most: float) -> float | None:
    """In mm. Exporters write lengths in the file's unit or in mm, so take whichever is in range."""
    readings = (value * factor for value, _ in numbers(properties, topic) for factor in (scale, 1.0))
    return next((round(reading, 2) for reading in readings if least <= reading <= most), None)


def _ids(entities: Any) -> list[int]:
    return [entity.id() for entity in entities or () if entity is not None]


def _material_name(model: ifcopenshell.file, material: Entity | None) -> str:
    found = [entity for entity in model.traverse(material) if entity.is_a("IfcMaterial")] if material else []
    return " + ".join(dict.fromkeys(text(entity.Name) for entity in found))
