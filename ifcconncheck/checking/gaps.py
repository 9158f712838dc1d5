"""Where part of a load goes a way that no rule checks, so that the joint's strength is not verified."""

from collections.abc import Iterator

from ifcconncheck.mechanics.load_path import Forces, LoadPath

NO_SUPPORT = "The rest of the load path, as no bolt or weld that can be checked takes the force to a support"
IN_BEARING = "The force that passes in direct bearing"
WELDED_PART = "The strength of a part that is held only by welds"
STIFFENED_SEAT = "The seat's stiffener, and the moment that it puts on the seat's bolts or welds"
BENT_SECTION = "Bending of a sleeve or rolled section that is used as a cover"
SHARED_FITTING = "The sum of the forces on a fitting that another connection also loads"


def gaps_in(path: LoadPath, forces: Forces) -> Iterator[str]:
    joint = path.joint
    if not path.complete:
        yield NO_SUPPORT
    pressed = any(found.pressure and not group.facing for group, found in forces.groups.items())
    # A seat has rules of its own for what bears on it.
    if (pressed and joint.seat is None) or (joint.stands_on_end and forces.case.axial < 0):
        yield IN_BEARING
    bolted = {layer.part for group in forces.groups for layer in group.layers} | {joint.seat}
    welded = {part for weld in forces.welds for part in (weld.first, weld.second)}
    if any(joint.parts[part].role == "fitting" for part in welded - bolted) and path.complete:
        yield WELDED_PART
    bent = (g for g, found in forces.groups.items() if abs(found.moment) > 1 and not g.facing)
    covers = (joint.parts[layer.part] for group in bent for layer in group.layers)
    if any(p.role == "fitting" and p.section.kind in ("rhs", "chs", "channel", "I") for p in covers):
        yield BENT_SECTION
    if joint.seat is not None and joint.subtype == "stiffened" and forces.case.shear > 0:
        yield STIFFENED_SEAT
