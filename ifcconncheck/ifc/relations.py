"""What a model says about its elements: materials, types, parents and properties."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

import ifcopenshell

from ifcconncheck.ifc.placements import DAMAGE, DEEPEST, Entity
from ifcconncheck.ifc.units import si_size
from ifcconncheck.vocabulary import Vocabulary


class Property(NamedTuple):
    value: Any
    measure: str  # the IFC type that the value came in, such as IfcForceMeasure
    unit: float | None = None  # the SI size of its own Unit, which overrides the project's
    name: str = ""

    @property
    def number(self) -> float | None:
        try:
            number = float(str(self.value).strip().replace(",", "."))
        except ValueError:
            return None
        return number if abs(number) < 1e15 else None


Properties = dict[str, list[Property]]  # by what they are about, as the vocabulary knows it


class Material(NamedTuple):
    name: str
    properties: Properties


NO_MATERIAL = Material("", {})
MATERIAL_NESTING = 4  # a usage, its set, a layer or profile of that, and the material


def text(value: object) -> str:
    return value.strip() if isinstance(value, str) else ""


class Relations:
    """Every relationship is read in one pass, and each property set once."""

    def __init__(self, model: ifcopenshell.file, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self._topics: dict[str, dict[object, tuple[str, ...]]] = defaultdict(dict)
        self._read_items: dict[int, tuple[object, list[Property] | None]] = {}  # name, and any values read
        self._types: dict[int, Entity] = {}
        self._parents: dict[int, Entity] = {}
        self._lines: dict[int, list[Entity]] = {}  # each parent, with its own ancestors
        self._materials: dict[int, Material] = {}
        self._material_properties: dict[int, list[tuple[str, Property]]] = defaultdict(list)
        for held in model.by_type("IfcMaterialProperties"):
            with suppress(*DAMAGE):  # the material's name still stands
                self._material_properties[held.Material.id()] += self._of_material(held)
        self._sets: dict[int, list[Entity]] = defaultdict(list)
        self._type_sets: dict[int, tuple[Entity, ...]] = {}
        self._read_sets: dict[int, list[tuple[str, Property]]] = {}
        self._last: tuple[int, Properties] = (0, {})
        for relation in model.by_type("IfcRelDefinesByType"):
            self._types.update(dict.fromkeys(_ids(relation[4]), relation[5]))
        for relation in model.by_type("IfcRelContainedInSpatialStructure"):
            self._parents.update(dict.fromkeys(_ids(relation[4]), relation[5]))
        for relation in (*model.by_type("IfcRelNests"), *model.by_type("IfcRelAggregates")):
            self._parents.update(dict.fromkeys(_ids(relation[5]), relation[4]))
        for relation in model.by_type("IfcRelAssociatesMaterial"):
            self._materials.update(dict.fromkeys(_ids(relation[4]), self._material(relation[5])))
        for relation in model.by_type("IfcRelDefinesByProperties"):
            for number in _ids(relation[4]):
                self._sets[number].append(relation[5])

    def type_of(self, element: Entity) -> Entity | None:
        return self._types.get(element.id())

    def material(self, element: Entity) -> Material:
        """Its own, or else its type's."""
        own, kind = self._materials.get(element.id(), NO_MATERIAL), self.type_of(element)
        return own if own.name or not kind else self._materials.get(kind.id(), own)

    def material_names(self) -> list[str]:
        """One for each element or type that has a material."""
        return [material.name for material in self._materials.values()]

    def holds_others(self, element: Entity) -> bool:
        return element.id() in self._holders

    @cached_property
    def _holders(self) -> set[int]:
        return {
            parent.id()
            for parent in self._parents.values()
            if isinstance(parent, ifcopenshell.entity_instance)
        }

    def ancestors(self, element: Entity) -> list[Entity]:
        """Assemblies and then storey, building and site, nearest first."""
        parent = self._parents.get(element.id())
        if parent is None:
            return []
        if (number := parent.id()) not in self._lines:
            line = self._lines[number] = [parent]
            while (above := self._parents.get(line[-1].id())) is not None and len(line) < DEEPEST:
                line.append(above)
        return self._lines[number]

    def properties(self, element: Entity) -> Properties:
        """Those that the vocabulary knows: the element's own first, then its type's."""
        if self._last[0] != element.id():  # each element is asked about several times running
            kind = self.type_of(element)
            found: Properties = defaultdict(list)
            for held in (*self._sets.get(element.id(), ()), *self._sets_of_type(kind)):
                for topic, stated in self._read(held):
                    found[topic].append(stated)
            self._last = element.id(), found
        return self._last[1]

    def _sets_of_type(self, kind: Entity | None) -> tuple[Entity, ...]:
        if kind is None:
            return ()
        if (number := kind.id()) not in self._type_sets:
            self._type_sets[number] = kind.HasPropertySets or ()
        return self._type_sets[number]

    def _read(self, held: Entity) -> list[tuple[str, Property]]:
        if not isinstance(held, ifcopenshell.entity_instance):
            return []
        if (number := held.id()) in self._read_sets:
            return self._read_sets[number]
        if held.is_a() == "IfcPropertySetDefinitionSet":
            return [row for inner in held[0] for row in self._read(inner)]
        rows = self._read_sets[number] = []
        if held.is_a() == "IfcPropertySet":
            rows += self._known(text(held.get_argument(2)), held.get_argument(4) or [])
        return rows

    def _material(self, given: Entity | None) -> Material:
        """A set of layers or profiles is named for all that it holds."""
        held = list(_materials_in(given, MATERIAL_NESTING))
        properties: Properties = defaultdict(list)
        for material in held:
            for topic, stated in self._material_properties.get(material.id(), ()):
                properties[topic].append(stated)
        return Material(" + ".join(dict.fromkeys(text(material.Name) for material in held)), properties)

    def _of_material(self, held: Entity) -> list[tuple[str, Property]]:
        """IFC4 lists a material's properties, and IFC2X3 has most as attributes."""
        if listed := getattr(held, "Properties", None) or getattr(held, "ExtendedProperties", None):
            return list(self._known(text(held.Name), listed))
        return [
            (topic, Property(value, "IfcPressureMeasure", None, name))
            for name, value in held.get_info().items()
            if isinstance(value, float)
            for topic in self.vocabulary.property_topics("", name)
        ]

    def _known(self, set_name: str, items: list[Entity]) -> Iterator[tuple[str, Property]]:
        known = self._topics[set_name]  # a model has few names of properties, and very many properties
        for item in items:
            if (number := item.id()) not in self._read_items:  # an exporter may put one in many sets
                self._read_items[number] = item.get_argument(0), None
            name, values = self._read_items[number]
            if name not in known:
                known[name] = self.vocabulary.property_topics(set_name, text(name))
            if topics := known[name]:
                if values is None:
                    self._read_items[number] = name, (values := _values(item, text(name)))
                yield from ((topic, stated) for stated in values for topic in topics)


def _materials_in(given: object, levels: int) -> Iterator[Entity]:
    """Without going down into the profiles of a profile set."""
    if isinstance(given, tuple):
        for inner in given:
            yield from _materials_in(inner, levels)
    elif isinstance(given, ifcopenshell.entity_instance) and levels:
        if given.is_a() == "IfcMaterial":
            yield given
        elif given.is_a().startswith("IfcMaterial"):
            yield from _materials_in(tuple(given), levels - 1)


def _values(item: Entity, name: str) -> list[Property]:
    """A single value, or those chosen from an enumeration or given as a list."""
    if item.is_a() == "IfcPropertySingleValue":
        values, unit = [item.get_argument(2)], item.get_argument(3)
    elif item.is_a("IfcPropertyEnumeratedValue"):
        values, unit = item[2], getattr(item[3], "Unit", None)
    elif item.is_a("IfcPropertyListValue"):
        values, unit = item[2], item[3]
    else:
        return []
    size = None
    if unit is not None:
        with suppress(*DAMAGE):  # a currency, say
            size = si_size(unit)
    return [Property(value[0], value.is_a(), size, name) for value in values or () if value is not None]


def texts(properties: Properties, topic: str) -> list[str]:
    return [words for stated in properties.get(topic, ()) if (words := str(stated.value).strip())]


def numbers(properties: Properties, topic: str) -> list[tuple[float, str]]:
    """Each with its measure type."""
    return [(p.number, p.measure) for p in properties.get(topic, ()) if p.number is not None]


def length(properties: Properties, topic: str, scale: float, least: float, most: float) -> float | None:
    """In mm. With no unit of its own it may be in the file's unit or in mm, so take whichever is in range."""
    readings = (
        stated.number * factor
        for stated in properties.get(topic, ())
        if stated.number is not None
        for factor in ((1000 * stated.unit,) if stated.unit else (scale, 1.0))
    )
    return next((round(reading, 2) for reading in readings if least <= reading <= most), None)


def _ids(entities: Any) -> list[int]:
    return [entity.id() for entity in entities or () if entity is not None]
