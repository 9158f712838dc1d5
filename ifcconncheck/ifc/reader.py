"""Reads one share of a model's elements. Several of these run side by side."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress

import ifcopenshell
import ifcopenshell.util.unit

from ifcconncheck.errors import AuditError
from ifcconncheck.geometry.vectors import to_world
from ifcconncheck.ifc import reactions
from ifcconncheck.ifc.analysis_results import from_analysis
from ifcconncheck.ifc.classes import MEANT_FOR_STEEL, family
from ifcconncheck.ifc.elements import ElementReader, Found
from ifcconncheck.ifc.force_units import force_units
from ifcconncheck.ifc.grades import Grading
from ifcconncheck.ifc.meshing import Mesher
from ifcconncheck.ifc.opening import open_model
from ifcconncheck.ifc.pads import read_pads
from ifcconncheck.ifc.placements import DAMAGE, Entity, Placements, UnreadableError, UnusualPlacementError
from ifcconncheck.ifc.relations import Relations, text
from ifcconncheck.ifc.repairs import repair
from ifcconncheck.ifc.requests import Request, Share
from ifcconncheck.ifc.skipped import Skipped
from ifcconncheck.ifc.units import project_unit
from ifcconncheck.loads.rows import LoadRow
from ifcconncheck.model import GridLine, Part
from ifcconncheck.processes import Shift
from ifcconncheck.vocabulary import Vocabulary


def read_share(request: Request, shift: Shift) -> Share:
    model = open_model(request.source)
    try:
        declared = 1000 * float(ifcopenshell.util.unit.calculate_unit_scale(model))
        if not 1e-4 < declared < 1e7:
            raise ValueError("its length unit has no usable size")
        scale = request.length_unit or declared
        relations = Relations(model, Vocabulary(request.vocabulary))
        units = force_units(model, scale)
        entities = _elements(model)
        ids = _unique_ids(entities)
        placements = Placements(scale)
        analysed = list(from_analysis(model, placements, ids, units))
    except (*DAMAGE, UnreadableError, UnusualPlacementError) as error:
        raise AuditError(
            f"{request.source.name}: its units, relationships or analysis results are damaged "
            f"({str(error)[:120]!r}). Export the model again."
        ) from None
    mesher = Mesher(model, placements, 1000 * scale / declared, shift.barred, shift.announce)
    repair(model, mesher)
    grading = Grading(relations, request.grades, project_unit(model, "PRESSUREUNIT"))
    reader = ElementReader(mesher, grading, ids, request.index)
    # Elements of one type share their shape, so they should fall to one worker.
    by_type = sorted(entities, key=lambda item: kind.id() if (kind := relations.type_of(item[1])) else 0)
    shift.divide()
    found: dict[int, Sequence[Found]] = {}
    rows: dict[int, Sequence[LoadRow]] = {0: analysed} if analysed else {}
    for _, some in shift.hand.pieces(by_type):
        for number, entity in some:
            found[number] = reader.read(entity)
            part = next(_parts(found[number]), None)
            if part and reactions.are_stated(properties := relations.properties(entity)):
                rows[number] = list(reactions.from_properties(part, entity, properties, placements, units))
    parts = [part for own in found.values() for part in _parts(own)]
    pads = read_pads(parts, [entity for _, entity in entities], reader)
    projects = model.by_type("IfcProject")
    grids = tuple(_grid_lines(model, placements)) if shift.hand.number == 0 else ()
    return Share(
        found,
        rows,
        grids,
        text(projects[0][0]) if projects else "",
        scale,
        pads,
        frozenset(grading.notes),
    )


def _elements(model: ifcopenshell.file) -> list[tuple[int, Entity]]:
    """Those of the classes meant for steel come first, so that they keep a GlobalId that others repeat."""
    elements = [(e.id(), e) for e in model.by_type("IfcElement") if family(e) != "unread"]
    return sorted(elements, key=lambda item: (family(item[1]) not in MEANT_FOR_STEEL, item[0]))


def _parts(found: Sequence[Found]) -> Iterator[Part]:
    """With those that may yet be taken."""
    for item in found:
        yield from (
            p for p in (item.taken_as if isinstance(item, Skipped) else (item,)) if isinstance(p, Part)
        )


def _unique_ids(entities: list[tuple[int, Entity]]) -> dict[int, str]:
    seen: Counter[str] = Counter()
    ids = {}
    for number, entity in entities:
        name = text(entity[0]) or f"#{number}"
        seen[name] += 1
        ids[number] = name if seen[name] == 1 else f"{name}~{seen[name]}"
    return ids


def _grid_lines(model: ifcopenshell.file, placements: Placements) -> Iterator[GridLine]:
    for grid in model.by_type("IfcGrid"):
        # Grids only name places, so one that cannot be read costs nothing else.
        with suppress(*DAMAGE, UnreadableError, UnusualPlacementError):
            world = placements.of(grid.ObjectPlacement)
            for way, axes in enumerate((grid.UAxes, grid.VAxes)):
                for axis in axes:
                    points = [e for e in model.traverse(axis.AxisCurve) if e.is_a("IfcCartesianPoint")]
                    if len(points) == 2 and text(axis.AxisTag):
                        a, b = (to_world(world, placements.point(point)).tolist() for point in points)
                        yield GridLine(text(axis.AxisTag), way, (a[0], a[1]), (b[0], b[1]))
