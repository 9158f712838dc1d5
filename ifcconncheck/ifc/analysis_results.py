"""End forces that the model carries as the results of an analysis model."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import ifcopenshell
import numpy as np

from ifcconncheck.geometry.vectors import UP, Array, across, basis, cross, norm, to_world, triple, unit
from ifcconncheck.ifc.force_units import ForceUnits
from ifcconncheck.ifc.placements import Entity, Placements
from ifcconncheck.ifc.relations import text
from ifcconncheck.loads.rows import LoadRow

AT_END = 0.05  # of a member's length; a result further from both ends is one in the span
_LOADS = {
    "DEAD_LOAD_G": "DL", "COMPLETION_G1": "DL", "PERMANENT_G": "DL",
    "LIVE_LOAD_Q": "LL", "SNOW_S": "LL", "VARIABLE_Q": "LL",
    "WIND_W": "WL", "EARTHQUAKE_E": "EL",
}  # fmt: skip
COMBINED = "The model's analysis has no combination, so its load cases were combined by their types."
PRIMARY_LEFT = "The model's analysis has combinations, so its unfactored load cases were not combined again."


def from_analysis(
    model: ifcopenshell.file, placements: Placements, ids: Mapping[int, str], units: ForceUnits
) -> Iterator[LoadRow]:
    """Reactions at the ends of curve members that are linked to elements, as forces on those members."""
    results = [
        (relation.RelatedStructuralActivity, relation.RelatingElement)
        for relation in model.by_type("IfcRelConnectsStructuralActivity")
        if relation.RelatedStructuralActivity.is_a("IfcStructuralReaction")
    ]
    groups = [_load_group(result) for result, _ in results]
    factored = {item.id() for (_, item), group in zip(results, groups, strict=True) if _is_combination(group)}
    left = {n for n, (_, item) in enumerate(results) if _load(groups[n]) and item.id() in factored}
    for index, ((result, item), group) in enumerate(zip(results, groups, strict=True)):
        name, load = text(group.Name) if group else "", _load(group)
        for row in () if index in left else _rows(model, placements, ids, units, result, item):
            case = f"{load}: {name or group.id()}" if group and load else name
            assumed = (COMBINED,) if load else (PRIMARY_LEFT,) if left else ()
            yield replace(row, case=case, assumed=row.assumed + assumed)


def _rows(
    model: ifcopenshell.file,
    placements: Placements,
    ids: Mapping[int, str],
    units: ForceUnits,
    result: Entity,
    item: Entity,
) -> Iterator[LoadRow]:
    source = f"the analysis result #{result.id()}"
    members = [item]
    if item.is_a("IfcStructuralPointConnection"):
        members = [link.RelatingStructuralMember for link in item.ConnectsStructuralMembers]
    if not any(member.is_a("IfcStructuralCurveMember") for member in members):
        return  # a slab's or a wall's
    if not (samples := _samples(result)):
        return  # a displacement
    if len(members) > 1:
        yield LoadRow("", source, unusable="it is for a node, and cannot be shared among the members there.")
        return
    member, line = members[0], _points(model, placements, members[0])
    linked = [ids[element.id()] for element in _elements(member) if element.id() in ids]
    if len(line) != 2 or not linked:
        yield LoadRow(
            "", source, unusable="its analysis member is not a line that is assigned to an element."
        )
        return
    x, z = _member_axes(placements, member, line)
    turn = _result_axes(placements, result, item, member, x, z)
    for along, load in samples:
        if along is not None:
            points = line[:1] + x * along * placements.scale
        else:
            points = _points(model, placements, result if result.Representation else item)
        if len(points) != 1:
            yield LoadRow(linked[0], source, unusable="it does not say where along the member it acts.")
            continue
        end = int(norm(points[0] - line[1]) < norm(points[0] - line[0]))
        if norm(points[0] - line[end]) > AT_END * norm(line[1] - line[0]):
            continue
        inward = -x if end else x
        axes = np.array([inward, cross(z, inward), z])
        # A reaction is what the joint applies to the member, and a row is the opposite.
        (fx, fy, fz), (mx, my, mz) = (
            (-size * axes @ turn @ [load[n] or 0.0 for n in span]).round(3).tolist()
            for span, size in (((1, 2, 3), units.force), ((4, 5, 6), units.moment))
        )
        yield LoadRow(
            linked[0], source, axial=fx, shear=-fz, moment=my, shear_minor=fy, moment_minor=mz, torsion=mx,
            near=triple(line[end]), section_axes=True, web=triple(z, 6),
            assumed=units.assumed if mx or my or mz else (),
        )  # fmt: skip


def _member_axes(placements: Placements, member: Entity, line: Array) -> tuple[Array, Array]:
    x, web = unit(line[1] - line[0]), UP
    if getattr(member, "Axis", None):
        web = placements.of(member.ObjectPlacement)[:3, :3] @ member.Axis[0]
    z = across(unit(web), x)
    return x, unit(z) if norm(z) > 1e-6 else basis(x)[0]


def _result_axes(
    placements: Placements, result: Entity, item: Entity, member: Entity, x: Array, z: Array
) -> Array:
    """Their columns are in the world. "Global" means the analysis model's axes, which may be turned."""
    if result.GlobalOrLocal == "LOCAL_COORDS":
        if own := getattr(item, "ConditionCoordinateSystem", None):
            return (placements.of(item.ObjectPlacement) @ placements.axes(own))[:3, :3]
        return np.array([x, cross(z, x), z]).T
    shared = next(filter(None, (getattr(group, "SharedPlacement", None) for group in _groups(member))), None)
    # Where none is named, a placement that a member and its node have in common is the analysis model's.
    if shared is None and item != member and item.ObjectPlacement == member.ObjectPlacement:
        shared = member.ObjectPlacement
    return placements.of(shared)[:3, :3]


def _elements(member: Entity) -> list[Entity]:
    assigned = [r.RelatingProduct for r in member.HasAssignments if r.is_a("IfcRelAssignsToProduct")]
    held = [element for r in member.ReferencedBy for element in r.RelatedObjects]
    return [*assigned, *held, *(r.RelatingElement for r in getattr(member, "ReferencesElement", ()))]


def _points(model: ifcopenshell.file, placements: Placements, item: Entity) -> Array:
    shape = model.traverse(item.Representation) if item.Representation else ()
    edges = [entity for entity in shape if entity.is_a("IfcEdge") and entity.EdgeStart]
    corners = (
        [edges[0].EdgeStart, edges[0].EdgeEnd] if edges else [e for e in shape if e.is_a("IfcVertexPoint")]
    )
    points = np.reshape([placements.point(corner.VertexGeometry) for corner in corners], (-1, 3))
    return to_world(placements.of(item.ObjectPlacement), points)


def _samples(result: Entity) -> list[tuple[float | None, Entity]]:
    """Each set of forces, with its distance along the member if that is given."""
    load = result.AppliedLoad
    samples: list[tuple[float | None, Entity]] = [(None, load)]
    if load.is_a() == "IfcStructuralLoadConfiguration":
        places = [at[0] for at in load.Locations or ()] + [None] * len(load.Values)
        samples = list(zip(places, load.Values, strict=False))
    return [(along, value) for along, value in samples if value.is_a("IfcStructuralLoadSingleForce")]


def _groups(entity: Entity) -> list[Entity]:
    return [r.RelatingGroup for r in entity.HasAssignments if r.is_a("IfcRelAssignsToGroup")]


def _load_group(result: Entity) -> Entity | None:
    return next((getattr(group, "ResultForLoadGroup", None) or group for group in _groups(result)), None)


def _is_combination(group: Entity | None) -> bool:
    return str(getattr(group, "PredefinedType", "")).startswith("LOAD_COMBINATION")


def _load(group: Entity | None) -> str:
    """DL, LL, WL or EL for an unfactored case whose type is given."""
    if _is_combination(group):
        return ""
    source, action = (getattr(group, name, "") for name in ("ActionSource", "ActionType"))
    return _LOADS.get(source) or _LOADS.get(action, "")
