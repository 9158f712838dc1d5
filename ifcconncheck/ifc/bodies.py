"""Which of an element's representations is its body, and which items of that are solids."""

from graphlib import CycleError, TopologicalSorter

import ifcopenshell

from ifcconncheck.ifc.placements import DEEPEST, Entity, UnreadableError

_NOT_BODIES = {"axis", "box", "footprint", "annotation", "profile", "clearance", "cog", "lighting"}
_NOT_SOLIDS = (
    "IfcCurve",
    "IfcGeometricSet",
    "IfcBoundingBox",
    "IfcPoint",
    "IfcTextLiteral",
    "IfcAnnotationFillArea",
    "IfcPlacement",
)
_solid_classes: dict[str, bool] = {}


def body_representation(element: Entity) -> Entity | None:
    shape = element[6]
    bodies = [
        representation
        for representation in (shape[2] if shape else ())
        if (representation[1] or "").lower() not in _NOT_BODIES and representation[2] != "BoundingBox"
    ]
    if len(bodies) < 2:
        return bodies[0] if bodies else None
    return min(bodies, key=lambda body: (_is_drawing(body), body.RepresentationIdentifier != "Body"))


def _is_drawing(representation: Entity) -> bool:
    """It is for plans or sections, or holds only lines and hatching."""
    context, items = representation.ContextOfItems, representation.Items
    if len(items) == 1 and items[0].is_a("IfcMappedItem"):
        items = items[0].MappingSource.MappedRepresentation.Items
    view = getattr(context, "TargetView", None) or ""
    return (
        getattr(context, "ContextType", None) == "Plan"
        or view.endswith(("PLAN_VIEW", "SECTION_VIEW", "ELEVATION_VIEW"))
        or not any(map(is_solid, items))
    )


def is_solid(item: Entity) -> bool:
    if (name := item.is_a()) not in _solid_classes:
        _solid_classes[name] = not any(item.is_a(kind) for kind in _NOT_SOLIDS)
    return _solid_classes[name]


def body_items(element: Entity) -> list[Entity]:
    body = body_representation(element)
    return list(body[3]) if body else []


def before_cuts(item: Entity) -> Entity:
    for _ in range(DEEPEST):
        if not item.is_a("IfcBooleanResult") or item[0] == "UNION":
            break
        item = item[1]
    return item


def refuse_loops(items: list[Entity]) -> None:
    """The kernel would follow a boolean that is its own operand until the memory ran out."""
    operands: dict[int, list[int]] = {}
    while items:
        item = items.pop()
        if item.id() not in operands and (item.is_a("IfcBooleanResult") or item.is_a("IfcCsgSolid")):
            own = [value for value in item if isinstance(value, ifcopenshell.entity_instance)]
            operands[item.id()] = [value.id() for value in own]
            items += own
    try:
        TopologicalSorter(operands).prepare()
    except CycleError as error:
        raise UnreadableError(f"its boolean #{error.args[1][0]} contains itself") from None
