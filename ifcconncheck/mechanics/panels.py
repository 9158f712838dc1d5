"""The shear that beams' moments leave in a column's web."""

from itertools import pairwise

import numpy as np

from ifcconncheck.geometry.vectors import Array
from ifcconncheck.mechanics.bolt_forces import levers, planned
from ifcconncheck.mechanics.faces import Face, face_load, faces_of, opposite_loads
from ifcconncheck.mechanics.joint import Joint, Z
from ifcconncheck.mechanics.load_path import once
from ifcconncheck.mechanics.loaded import Loaded
from ifcconncheck.mechanics.resultants import ORIGIN, TYPICAL_LEVER, moved, rounding
from ifcconncheck.records import record

HAUNCHED = 1.5  # half depths from the beam's axis: an extended plate's outer row is nearer
SHORTEST_PANEL = 1 / 3  # of the column's depth: flange forces that are closer meet through a direct strut


@record(eq=False)
class Panel:
    low: float  # along the column
    high: float
    shear: Array  # the greatest at any level between them
    flange_force: Array  # of this beam alone


@once
def panel_of(loaded: Loaded, part: int) -> Panel | None:
    """None where the joint puts no couple on this part's flange."""
    joint, column = loaded.joint, loaded.joint.parts[part]
    faces = [face for face in faces_of(loaded.path) if face.part == part and face.element == "flange"]
    rigid = not joint.statics.pinned and joint.statics.hinge == "support face"
    along, axis, _ = column.axes
    if not faces or not part or not rigid or abs(along @ Z) < abs(axis @ Z):
        return None
    total = _about_middle([(face.centre, face_load(loaded, face)) for face in faces])
    moment, lever = total[:, 3:] @ axis, _lever_arm(loaded, faces[0])
    own = np.where(np.abs(moment) > rounding(total) * TYPICAL_LEVER, moment / lever, 0.0)
    low, high = _extent(joint, ORIGIN, np.vstack([face.points for face in faces]), along)
    beams = [(low, high, own * (not loaded.balanced))]
    opposite = opposite_loads(loaded, faces[0])
    for origin in {tuple(each.origin): None for each in opposite}:
        same = [each for each in opposite if tuple(each.origin) == origin]
        start, end = _extent(same[0].joint, same[0].origin, np.vstack([each.points for each in same]), along)
        theirs = _about_middle([(each.place, each.load) for each in same])[:, 3:] @ axis
        beams.append((start, end, theirs / (lever * (end - start) / (high - low))))
    # Beams of unequal depth or level relieve each other only where they overlap.
    levels = sorted({min(max(level, low), high) for start, end, _ in beams for level in (start, end)})
    least = min(SHORTEST_PANEL * column.section.depth, (high - low) / len(levels))
    shears = [
        np.abs(sum(force for start, end, force in beams if start < (below + above) / 2 < end))
        for below, above in pairwise(levels)
        if above - below >= least
    ]
    return Panel(low, high, np.max(shears, axis=0) * (own != 0), np.abs(own))


def _about_middle(loads: list[tuple[Array, Array]]) -> Array:
    middle = np.mean([place for place, _ in loads], axis=0)
    total: Array = np.sum([moved(load, place, middle) for place, load in loads], axis=0)
    return total


def _extent(joint: Joint, origin: Array, fasteners: Array, along: Array) -> tuple[float, float]:
    """Along the column: between the beam's flanges, or to a haunch's fasteners where they lie well beyond."""
    half, middle = (joint.member.section.depth - joint.member.section.tf) / 2, float(origin @ along)
    lowest, highest = float((fasteners @ along).min()), float((fasteners @ along).max())
    return (
        lowest if lowest < middle - HAUNCHED * half else middle - half,
        highest if highest > middle + HAUNCHED * half else middle + half,
    )


def _lever_arm(loaded: Loaded, face: Face) -> Array | float:
    """From the compression to the centre of the bolts' tension, or between the beam's flanges."""
    if not face.bolted or len(face.interfaces) > 1 or not loaded.joint.statics.plated:
        section = loaded.joint.member.section
        return section.depth - section.tf
    bolts = face.bolted[0]
    major = [planned(bolts, lever, loaded.sharing) for lever in levers(loaded.path, bolts)[0]]
    arms: Array = np.where(loaded.forces(bolts).opening >= 0, *(lever.arm for lever in major))
    return arms


def panel_ratio(loaded: Loaded, part: int) -> Array | float:
    """The panel's shear over the beam's flange force: 1 with one beam, and 0 between two that balance."""
    panel = panel_of(loaded, part)
    return 0.0 if panel is None else panel.shear / np.maximum(panel.flange_force, 1.0)
