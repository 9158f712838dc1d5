"""One recogniser for each type of connection. The first that answers names it."""

from collections.abc import Callable

import numpy as np

from ifcconncheck.connections import framing
from ifcconncheck.connections.grouping import Attachment
from ifcconncheck.connections.seats import seat_is_stiffened, seat_of
from ifcconncheck.connections.structure import Structure
from ifcconncheck.connections.view import Finding, View
from ifcconncheck.geometry.vectors import to_local

LONGEST_BRACKET = 1200.0
BEAMS = ("I", "channel")


def welded(view: View) -> Finding | None:
    if view.at.bolts:
        return None
    if (view.at.member, framing.end_near(view.member, view.at.point)) in view.structure.nutted:
        return view.say("unclassified", "rod and nut", "is a rod, held by a nut at")
    subtype = (
        "in line" if view.at.stance == "in line" else "through fittings" if view.at.fittings else "direct"
    )
    return view.say("welded", subtype, "is joined with no bolts to")


def lap(view: View) -> Finding | None:
    if view.at.stance == "alongside":
        return view.say("lap", "tacked", f"is held by {view.count} alongside")
    if view.at.stance != "in line" or not view.bolted_through:
        return None
    if view.member.section.kind in ("rhs", "chs") and view.support.section.kind == view.member.section.kind:
        return view.say("splice", "sleeve", f"is held by {view.count} inside or around")
    subtype = "packed" if len(view.working) < len(view.at.fittings) else "single"
    return view.say("lap", subtype, f"overlaps, and is joined by {view.count} to,")


def butt(view: View) -> Finding | None:
    if view.at.stance != "in line" or not {view.member.section.kind, view.support.section.kind} <= {
        "plate",
        "bar",
    }:
        return None
    if not view.working or view.end_plates(view.at.member):
        return None
    sides = {bool(to_local(view.member.matrix, view.part(n).centre)[1] > 0) for n in view.working}
    subtype = "double cover" if len(sides) > 1 else "single cover"
    return view.say("butt", subtype, f"is a flat, joined end to end by a {subtype} and {view.count} to")


def splice(view: View) -> Finding | None:
    plated = view.end_plates(view.at.member) and view.end_plates(view.at.supports[0])
    if plated and abs(view.member.axis @ view.support.axis) > 0.75:
        return view.say("splice", "end plates", f"is joined by a pair of end plates and {view.count} to")
    if view.at.stance != "in line":
        return None
    if view.of_kind("rhs", "chs"):
        return view.say("splice", "sleeve", f"is joined by a sleeve and {view.count} in line with")
    if view.end_plates(view.at.member) or view.end_plates(view.at.supports[0]):
        return view.say("splice", "end plates", f"is joined by an end plate and {view.count} in line with")
    return view.say("splice", "cover plates", f"is joined by cover plates and {view.count} in line with")


def hanger(view: View) -> Finding | None:
    member = view.member
    below = member.centre[2] < view.at.point[2] and abs(member.axis[2]) > 0.9
    pulled = [n for n in view.working if any(abs(axis @ member.axis) > 0.9 for axis in view.axes(n))]
    if not below or not pulled or not _hangs(view):
        return None
    subtype = {"tee": "tee", "angle": "angles"}.get(view.part(pulled[0]).section.kind, "plate")
    return view.say("hanger", subtype, "hangs, with its bolts along its axis, from")


def _hangs(view: View) -> bool:
    """A column under a cap plate looks the same from above, but it is stout and stands on something."""
    member, structure = view.member, view.structure
    foot = min(member.end(1)[2], member.end(-1)[2])
    stands = any(
        link.touch is not None
        and link.touch.points[:, 2].max() < foot + 30
        and structure.parts[other].centre[2] < foot
        for other, link in structure.links(view.at.member)
    )
    if member.section.kind in ("plate", "bar") or "hang" in member.element.name.lower():
        return True
    return not stands and (
        member.section.kind in ("angle", "tee") or not member.element.ifc_class.startswith("IfcColumn")
    )


def end_plate(view: View) -> Finding | None:
    plates = view.end_plates(view.at.member)
    if not plates:
        return None
    member = view.member
    heights = to_local(member.matrix, view.part(plates[0]).vertices)[:, 2]
    bolts = to_local(member.matrix, np.array([view.structure.stacks[n].position for n in view.at.bolts]))[
        :, 2
    ]
    if framing.is_upright(member):
        subtype = "cap plate" if view.at.point[2] > member.centre[2] else "foot plate"
    elif np.abs(bolts).max() > member.section.depth / 2:
        subtype = "extended"
    else:
        subtype = (
            "partial depth" if np.ptp(heights) < member.section.depth - 2 * member.section.tf else "flush"
        )
    return view.say("end_plate", subtype, f"has a plate across its end, fixed by {view.count} to")


def seat(view: View) -> Finding | None:
    if seat_of(view.structure, view.at) is None:
        return None
    subtype = "stiffened" if seat_is_stiffened(view.structure, view.at) else "unstiffened"
    return view.say("seat", subtype, "bears on a seat fixed to")


def flange_plate(view: View) -> Finding | None:
    if view.member.section.kind not in BEAMS or view.at.stance != "ends" or not view.flange_plates:
        return None
    if not framing.is_level(view.member) or any(
        abs(view.part(n).matrix[2, 1]) < 0.7 for n in view.of_kind("plate") if n in view.flange_plates
    ):
        return None
    sides = {bool(to_local(view.member.matrix, view.part(n).centre)[2] > 0) for n in view.flange_plates}
    subtype = "both flanges" if len(sides) > 1 else "one flange"
    return view.say("flange_plate", subtype, "has plates bolted to its flanges, at")


def gusset(view: View) -> Finding | None:
    member = view.member
    beam = member.section.kind in BEAMS and framing.is_level(member)
    plates = [n for n in view.of_kind("plate") if abs(view.part(n).matrix[:3, 1] @ member.axis) < 0.2]
    if view.at.stance == "crosses" or not plates:
        return None
    upright_plate = any(abs(view.part(n).matrix[2, 1]) < 0.5 for n in plates)
    if (beam and upright_plate) or (member.section.kind in BEAMS and _sloping_beam(view)):
        return None
    subtype = (
        "bolted" if any(view.at.member in view.structure.stacks[n].parts for n in view.at.bolts) else "welded"
    )
    return view.say("gusset", f"{subtype} {member.section.kind}", "is a brace or tie on a gusset plate at")


def _sloping_beam(view: View) -> bool:
    """A rafter or stringer has its bolts in a line down its web; a brace has them along its length."""
    through = [
        view.structure.stacks[n] for n in view.at.bolts if view.at.member in view.structure.stacks[n].parts
    ]
    if not through or framing.is_upright(view.member):
        return False
    local = to_local(view.member.matrix, np.array([stack.position for stack in through]))
    return bool(np.ptp(local[:, 2]) > np.ptp(local[:, 0]))


def cleat(view: View) -> Finding | None:
    cleats = view.of_kind("angle", "tee", "other", "channel")
    if not cleats:
        return None
    kind = view.part(cleats[0]).section.kind
    name = {"angle": "double angle" if len(cleats) > 1 else "single angle", "other": "bent plate"}.get(
        kind, kind
    )
    welded_leg = any(link.welded for n in cleats for _, link in view.structure.links(n))
    subtype = name + ", one leg welded" * welded_leg + ", coped" * _coped(view)
    return view.say("cleat", subtype, f"is joined by a {name} cleat and {view.count} to")


def _coped(view: View) -> bool:
    """One of its flanges stops short of its end."""
    member = view.member
    if member.section.kind not in BEAMS:
        return False
    sense = member.nearer_end(view.at.point)
    corners = member.shape.mesh.vertices
    at_end = corners[sense * corners[:, 0] > member.shape.length / 2 - 25, 2]
    square = np.ptp(at_end) > 0.4 * member.section.depth
    return bool(square and np.ptp(at_end) < member.section.depth - member.section.tf)


def fin_plate(view: View) -> Finding | None:
    plates = [n for n in view.on(view.at.member) if view.part(n).section.kind == "plate"]
    fins = [n for n in plates if any(link.welded for _, link in view.structure.links(n))]
    if not plates or not (fins or len(view.working) > len(plates)):
        return None
    if view.at.stance == "crosses":
        return view.say("cleat", "plate", f"crosses, and is joined by a plate cleat and {view.count} to,")
    skewed = abs(view.member.axis @ view.support.axis) > 0.1 and framing.is_level(view.support)
    subtype = ("skewed" if skewed else "square") + ", coped" * _coped(view)
    return view.say("fin_plate", subtype, f"is fixed by {view.count} to a plate welded edge-on to")


def bracket(view: View) -> Finding | None:
    """A plate slender enough to be taken for a member, with nothing at its tip."""
    member = view.member
    on_edge = member.section.kind == "plate" and framing.is_level(member) and abs(member.matrix[2, 1]) < 0.2
    fixed = {other for other, link in view.structure.links(view.at.member) if link.fixed}
    if not on_edge or fixed != {view.at.supports[0]} or member.shape.length > LONGEST_BRACKET:
        return None
    return view.say("bracket", "plate", "is bolted flat to, and stands out from,")


def direct(view: View) -> Finding | None:
    if not view.bolted_through:
        return None
    return view.say(
        "direct", "packed" if view.at.fittings else "face to face", f"is fixed by {view.count} straight to"
    )


RECOGNISERS: tuple[Callable[[View], Finding | None], ...] = (
    welded, lap, butt, splice, hanger, end_plate, seat, flange_plate, gusset, cleat, fin_plate, bracket,
    direct,
)  # fmt: skip


def recognise(structure: Structure, attachment: Attachment) -> Finding:
    view = View(structure, attachment)
    found = next(filter(None, (recogniser(view) for recogniser in RECOGNISERS)), None)
    if found is None and view.end_plates(attachment.supports[0]):  # where both end, either may have the plate
        found = view.say(
            "end_plate", "on the support", f"is fixed by {view.count} to a plate across the end of"
        )
    return found or view.say("unclassified", "", f"is joined in some other way, with {view.count}, to")
