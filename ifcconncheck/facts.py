"""What a fact is, and those that many rules share. Each component declares its own.

A length is infinite where there is nothing to measure to. A fact that could not be found is `Unknown`.
"""

from typing import Literal

from ifcconncheck.records import record
from ifcconncheck.resources import modules_in


@record
class Unknown:
    """Stands in for a fact. A rule that reads it is `unchecked`, for this reason."""

    reason: str


Value = float | bool | str | Unknown


@record
class Fact:
    name: str
    kind: Literal["number", "bool", "text"]
    unit: str
    meaning: str
    choices: tuple[str, ...] = ()
    load: bool = False  # changes with the load case, so a rule that reads it is a strength rule


CONNECTION_TYPES = tuple(modules_in("connections/types"))
SECTION_KINDS = ("I", "channel", "angle", "tee", "rhs", "chs", "bar", "plate", "other")


def number(name: str, unit: str, meaning: str) -> Fact:
    return Fact(name, "number", unit, meaning)


def under_load(name: str, unit: str, meaning: str) -> Fact:
    return Fact(name, "number", unit, meaning, load=True)


def flag(name: str, meaning: str) -> Fact:
    return Fact(name, "bool", "", meaning)


def text(name: str, meaning: str, *choices: str) -> Fact:
    return Fact(name, "text", "", meaning, choices)


def _steel(of: str) -> tuple[Fact, ...]:
    return (
        text(f"{of}.grade", "Steel grade without its quality suffix, such as E250, S275 or A36"),
        number(f"{of}.fy", "MPa", "Yield stress at this thickness, from the product standard"),
        number(f"{of}.fu", "MPa", "Tensile strength"),
        number(f"{of}.thickest", "mm", "Thickness of its thickest element"),
        text(f"{of}.kind", "Shape of its cross-section", *SECTION_KINDS),
    )


COMMON = (
    text("settings.edges", "Edge finish; machine stands for rolled and sawn too", "machine", "sheared"),
    text("settings.exposure", "Exposure of the steel", "sheltered", "weather", "corrosive"),
    text("settings.bolt_strengths", "Nominal strengths, or the code's own table", "nominal", "table"),
    flag("settings.punched_holes", "Holes are punched, not drilled"),
    number("settings.slip_factor", "", "Slip factor of the faying surfaces"),
    text("settings.no_slip_at", "The load at which a friction joint must not slip", "service", "ultimate"),
    number("settings.electrode", "", "Electrode class: 35, 42 or 50"),
    flag("settings.seismic", "The joint belongs to a frame that resists earthquake"),
    number("settings.tying", "N", "Tying force at beam ends; 0 when tying is not checked"),
    number("settings.beam_shear_share", "", "Share of a beam's shear capacity on an end with no force"),
    flag("settings.minimum_actions", "The code's minimum design actions apply"),
    # connection
    text("connection.type", "How the joint is made", *CONNECTION_TYPES),
    text("connection.subtype", "Its variety, such as 'double cover'"),
    text("connection.carries", "What its form is meant to carry", "shear", "axial", "moment"),
    number("connection.bolts", "", "Number of bolts"),
    flag("connection.joined", "Bolts or welds join the members"),
    flag("connection.bearing", "The ends of a splice touch, so compression passes in direct bearing"),
    number("connection.clash", "mm", "Deepest overlap of two of its parts that are not welded together"),
    number("connection.tension", "N", "Greatest tension in the cases given; 0 when there is none"),
    number("connection.compression", "N", "Greatest compression in the cases given, as a positive number"),
    number("connection.moment", "Nmm", "Greatest moment in the cases given, as a positive number"),
    flag("connection.tying", "The case being checked is the accidental tying force"),
    flag("connection.secondary", "The member is a purlin, girt, sag rod or lacing bar"),
    # the supported member
    *_steel("member"),
    flag("member.upright", "The member is a column or post"),
    number("member.area", "mm2", "Gross area"),
    number("member.depth", "mm", "Overall depth; the width of a flat"),
    number("member.width", "mm", "Flange width; the thickness of a flat"),
    number("member.tw", "mm", "Web or wall thickness"),
    number("member.tf", "mm", "Flange or wall thickness"),
    number("member.root", "mm", "Root radius; 0 where the model has none"),
    number("member.Ze", "mm3", "Elastic modulus about the major axis"),
    number("member.Zp", "mm3", "Plastic modulus about the major axis"),
    # bolt group: the bolts through the same plies, on one side of a splice
    number("group.bolts", "", "Number of bolts"),
    number("group.rows", "", "Rows of bolts, counted along the force"),
    number("group.length", "mm", "From the first row to the last, along the force"),
    flag("group.facing", "Its bolts run along the member, as in an end plate or a cleat's back leg"),
    flag("group.axial", "It passes a member's or flange's axial force along lapped plies"),
    text("group.stress", "Sense of that force", "tension", "compression", "both", "unknown"),
    flag("group.stiffened", "Its plies cannot buckle between bolts: an end or base plate, or tubes"),
    flag("group.tacking", "It only holds together two members that lie side by side"),
    flag("group.paired", "Its outer plies are alike in section, as the two halves of one member are"),
    number("group.outer_t", "mm", "Thickness of the thinner outer ply"),
    number("group.thinnest", "mm", "Thickness of the thinnest ply that is not a pack"),
    number("group.fy", "MPa", "Yield stress of the thinner outer ply"),
    # bolt
    number("bolt.d", "mm", "Nominal diameter"),
    number("bolt.hole", "mm", "Widest hole in any ply, as modelled or in its properties; 0 if not given"),
    number("bolt.slot", "mm", "Overall length of its longest slot; 0 when every hole is round"),
    number("bolt.slotted_plies", "", "Number of plies with a slot"),
    flag("bolt.adjacent_slots", "Two plies that touch both have slots"),
    flag("bolt.slot_along", "The force runs within 80 degrees of the length of a slot"),
    number("bolt.length", "mm", "From under the head to the tip; overall when countersunk"),
    text("bolt.grade", "Property class, such as 4.6, 8.8, 10.9 or A325; HSFG for the general grade"),
    number("bolt.fub", "MPa", "Nominal tensile strength"),
    number("bolt.fyb", "MPa", "Nominal yield stress"),
    number("bolt.As", "mm2", "Tensile stress area; the shank's area for a rivet"),
    number("bolt.A", "mm2", "Area of the shank"),
    number("bolt.flats", "mm", "Width of the head or nut across flats"),
    number("bolt.nut_height", "mm", "Height of the nut, as drawn or from the product standard"),
    number("bolt.washers", "mm", "Thickness of the washers drawn, all together"),
    flag("bolt.rivet", "It is a rivet, which fills its hole"),
    flag("bolt.anchor", "It holds the steel to something that is not steel, or not in the model"),
    flag("bolt.countersunk", "Its head is countersunk"),
    flag("bolt.preloaded", "It is tightened to a preload"),
    flag("bolt.slip_critical", "The joint is designed against slip"),
    flag("bolt.threads_in_plane", "Threads lie in the shear planes"),
    number("bolt.plies", "", "Number of plies that it passes through"),
    number("bolt.missed_plies", "", "Plies that its neighbours pass through and it does not"),
    number("bolt.planes", "", "Shear planes that share this connection's force"),
    number("bolt.grip", "mm", "Thickness of all its plies together"),
    number("bolt.span", "mm", "From the first ply's outer face to the last's, gaps and hollows included"),
    number("bolt.gap", "mm", "Widest gap between two of its plies, the inside of a tube aside"),
    number("bolt.packing", "mm", "Packs at its worst shear plane, all together"),
    number("bolt.thickest_pack", "mm", "Its thickest single pack"),
    number("bolt.packs", "", "Number of packs at its worst shear plane"),
    number("bolt.duplicates", "", "Other bolts on the same axis through the same plies"),
    number("bolt.nearest", "mm", "To the nearest other bolt in one of its plies, duplicates aside"),
    number("bolt.head_room", "mm", "From its axis to the nearest steel or bolt beside its head"),
    number("bolt.nut_room", "mm", "From its axis to the nearest steel or bolt beside its nut"),
    number("bolt.seat_room", "mm", "From its axis to where a root radius rises under its head or nut"),
    number("bolt.entry_room", "mm", "Clear run along its axis, on the freer side of the plies"),
    flag("bolt.reachable", "A hand can get to both its head and its nut, or it is a blind bolt"),
    under_load("bolt.shear", "N", "Force on its most loaded shear plane"),
    under_load("bolt.tension", "N", "Tension without prying"),
    # a part that is checked
    *_steel("part"),
    number("part.area", "mm2", "Gross area"),
    number("part.depth", "mm", "Overall depth; the width of a flat"),
    number("part.width", "mm", "Flange width; the thickness of a flat"),
    number("part.tw", "mm", "Web or wall thickness"),
    number("part.tf", "mm", "Flange or wall thickness"),
    number("part.root", "mm", "Root radius; 0 where the model has none"),
    flag("part.fitting", "It is a plate, cleat or pack, not a member"),
    # ply: one part on one bolt
    number("ply.t", "mm", "Thickness"),
    flag("ply.outer", "It is the first or last ply"),
    flag("ply.pack", "It only fills a gap"),
    number("ply.countersink", "mm", "Depth of the countersink in it"),
    number("ply.hole", "mm", "Hole diameter or slot width; 0 if not given"),
    number("ply.slot", "mm", "Overall length of its slot; 0 for a round hole"),
    number("ply.hole_offset", "mm", "From the bolt's axis to the centre of its hole, or to a slot's axis"),
    flag("ply.undrilled", "It has no hole here, though its other bolts and this bolt's other plies have"),
    number(
        "ply.edge", "mm", "From the hole's centre, or a slot's end centre, to the nearest free edge or end"
    ),
    number("ply.end", "mm", "From the hole's centre to the nearer free end, along the group's force"),
    under_load("ply.force", "N", "Bearing force of the bolt on it"),
    under_load(
        "ply.aside", "N", "The lesser of that force's two components, along and across the lines of bolts"
    ),
    under_load("ply.e", "mm", "To the free edge that the greater component pushes towards"),
    under_load("ply.p", "mm", "To the next hole that it pushes towards, less a slot's run that way"),
    under_load("ply.e2", "mm", "To the nearer free edge, square to that component"),
    under_load("ply.p2", "mm", "To the nearest hole, square to that component"),
    under_load("ply.e_aside", "mm", "As ply.e, for the lesser component"),
    under_load("ply.p_aside", "mm", "As ply.p, for the lesser component"),
    under_load("ply.e2_aside", "mm", "As ply.e2, for the lesser component"),
    under_load("ply.p2_aside", "mm", "As ply.p2, for the lesser component"),
    # spacing: two neighbouring bolts of a group
    number("spacing.distance", "mm", "Centre to centre"),
    flag("spacing.along", "They lie in one line along the force"),
    flag("spacing.edge_line", "Their line is the outermost, beside a free edge of an outer ply"),
    flag("spacing.staggered", "The next line is staggered evenly against theirs"),
    number("spacing.gauge", "mm", "To the next line of bolts"),
    number("spacing.from_butt", "mm", "From the faces that bear in a splice to the nearer of the two"),
    # edge: an unstiffened edge of an outer ply, where it lies on the next ply
    number("edge.distance", "mm", "To the nearest line of bolts"),
    # hole: a hole in the joint with no bolt in it
    number("hole.d", "mm", "Diameter"),
    flag("hole.mated", "The ply that lies against it has a hole on the same axis"),
    # size: one bolt diameter, over the whole model
    number("size.d", "mm", "Nominal diameter"),
    number("size.grades", "", "Number of grades that the model gives bolts of this diameter"),
)

JOINT = ("settings", "connection", "member")
OF_PART = (*JOINT, "part")
OF_BOLT = (*JOINT, "group", "bolt")
OF_PLY = (*OF_BOLT, "part", "ply")

# What `for_each` may name beside the components, and the families of facts that such a rule may read.
DETAILS: dict[str, tuple[str, ...]] = {
    "connection": JOINT,
    "group": OF_BOLT,  # `bolt` is the group's first
    "spacing": (*OF_BOLT, "spacing"),
    "edge": (*OF_BOLT, "part", "edge"),
    "hole": (*JOINT, "hole"),
    "size": ("settings", "size"),
}
