"""The plates that columns stand on."""

from collections.abc import Iterator, Sequence

from ifcconncheck.connections import framing
from ifcconncheck.connections.grouping import Attachment
from ifcconncheck.connections.loose_ends import fittings_at
from ifcconncheck.connections.stacks import hole_count
from ifcconncheck.connections.structure import Structure
from ifcconncheck.geometry.vectors import Array
from ifcconncheck.model import Part
from ifcconncheck.records import record

ANCHOR_ROOM = 30.0  # mm outside a tube; a plate that stands out less only seals it


@record(eq=False)
class Foot:
    column: int
    plate: int
    point: Array
    drilled: bool  # it has anchors, or holes for them
    anchored: bool


def feet_of(structure: Structure, on_steel: Sequence[Attachment]) -> Iterator[Foot]:
    """A column's foot is a base unless its plate is bolted to steel, or should be."""
    taken = {
        n for at in on_steel for n in at.fittings if not at.bolts or at.bolts & set(structure.bolts_in(n))
    }
    for member, column in enumerate(structure.parts):
        if not structure.is_member(member) or member in structure.riders or not framing.is_upright(column):
            continue
        sense = 1 if column.axis[2] < 0 else -1
        point = column.end(sense)
        plates = [
            n for n in fittings_at(structure, (member, sense)) if _is_under(structure.parts[n], column, point)
        ]
        if (plate := next((n for n in plates if anchor_count(structure, n)), None)) is not None:
            if plate not in taken:
                anchored = bool(structure.bolts_in(plate)) or plate in structure.rods
                yield Foot(member, plate, point, drilled=True, anchored=anchored)
        elif plates and taken.isdisjoint(plates) and _is_bare_base(structure, column, plates[0]):
            yield Foot(member, plates[0], point, drilled=False, anchored=False)


def _is_under(plate: Part, column: Part, foot: Array) -> bool:
    level = plate.section.kind == "plate" and abs(plate.matrix[2, 1]) > framing.UPRIGHT
    return bool(level and (plate.centre - foot)[2] < column.section.size / 2)


def _is_bare_base(structure: Structure, column: Part, index: int) -> bool:
    """An undrilled plate with room for anchors, and no steel under it."""
    plate = structure.parts[index]
    room = ANCHOR_ROOM if column.section.kind in ("rhs", "chs") else 0.0
    on_steel = any(
        structure.parts[other].centre[2] < plate.centre[2]
        and structure.hosts(other) != structure.hosts(index)
        for other, _ in structure.links(index)
    )
    return plate.shape.length > column.section.size + 2 * room - 1 and not on_steel


def anchor_count(structure: Structure, index: int) -> int:
    marked, rods = structure.stacks_in.get(index, ()), structure.rods.get(index, ())
    return max(len(marked), len(rods), hole_count(structure.parts[index]))
