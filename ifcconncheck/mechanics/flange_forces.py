"""The forces that a joint puts across a member through its flange."""

from collections.abc import Iterator

import numpy as np

from ifcconncheck.geometry.vectors import Array, cross
from ifcconncheck.mechanics.backing import SPREAD
from ifcconncheck.mechanics.bolt_forces import Lever, levers
from ifcconncheck.mechanics.faces import Face, face_load
from ifcconncheck.mechanics.interfaces import Bearing, Bolts, Welds
from ifcconncheck.mechanics.joint import BEAMS, TUBES, Joint, Z, is_parallel
from ifcconncheck.mechanics.load_path import once
from ifcconncheck.mechanics.loaded import Loaded
from ifcconncheck.mechanics.resultants import above, rounding
from ifcconncheck.mechanics.rows import row_plies
from ifcconncheck.records import record

SHORTEST_LEVER = 5.0  # flange thicknesses: a load spreads at least this far along the web


@record(eq=False)
class Zone:
    """One push or pull on a flange."""

    place: Array
    length: float  # of stiff bearing along the member, after a 45 degree spread through any plate
    push: Array
    pull: Array
    gauge: float = 0.0  # between the bolts that pull; 0 where it is welded or only pushed
    welded: Welds | None = None  # where a plate or flange is welded across


@once
def zones_of(loaded: Loaded, face: Face) -> list[Zone]:
    zones = _bolted(loaded, face) if face.bolted else _welded(loaded, face)
    return [zone for zone in zones if zone.push.any() or zone.pull.any()]


def _bolted(loaded: Loaded, face: Face) -> Iterator[Zone]:
    joint, bolts = loaded.joint, face.bolted[0]
    forces = [loaded.forces(each) for each in face.bolted]
    tension = np.sum([each.tensions.sum(0) for each in forces], axis=0)
    contact = above(np.sum([each.contact for each in forces], axis=0), rounding(face_load(loaded, face)))
    nothing = np.zeros_like(tension)
    if face.part and not any(ply.layer.part == face.part for ply in row_plies(loaded.path, bolts)):
        pulled = np.vstack([each.tensions for each in forces])
        # Under a moment the outer bolts work hardest, so all are taken to pull as they do.
        yield Zone(
            face.centre, face.length, nothing, pulled.max(0) * np.maximum((pulled > 0).sum(0), 1), face.width
        )
    for lever, sense in zip(levers(loaded.path, bolts)[0], (1, -1), strict=True):
        if lever.on_flange and is_parallel(lever.side, face.along):
            pivoted = (sense * forces[0].opening > 0) & (tension > 0)
            yield Zone(
                bolts.group.centre + lever.pivot * lever.side,
                _under_flange(joint, bolts, lever),
                contact * pivoted,
                nothing,
            )
            contact = contact * ~pivoted
    yield Zone(face.centre, _stiff_length(loaded, face, bolts), contact, nothing)


def _under_flange(joint: Joint, bolts: Bolts, lever: Lever) -> float:
    """The compression flange, its welds and its spread through the end plate, as far as that projects."""
    plate = joint.parts[bolts.near[0]]
    sizes = [weld.size for weld in joint.welds if joint.is_end_weld(weld) and weld.size]
    weld = min(sizes, default=joint.assumptions.weld_size_mm or 0.0)
    t, tf = plate.section.tw, joint.member.section.tf
    projection = lever.pivot - tf / 2 - float(((plate.corners - bolts.group.centre) @ lever.side).min())
    return tf + weld + t + min(max(projection, 0.0), weld + t)


def _stiff_length(loaded: Loaded, face: Face, bolts: Bolts) -> float:
    """Of whatever presses on the face: a crossing member's web, a member behind its end plate, or a cleat."""
    joint = loaded.joint
    index = (bolts.near if face.part else bolts.far)[0]
    other = joint.parts[index]
    if other.role in ("member", "support") and not is_parallel(other.axes[0], face.along):
        return other.section.tw + other.section.root + 2 * other.section.tf
    whole = float(np.ptp(other.corners @ face.along))
    behind = [each for each in loaded.path.welded if index in (*each.near, *each.far) and len(each.segments)]
    if behind and other.section.kind == "plate":
        # Only what stands within the spread from this member's web presses on it.
        beam, segments = joint.parts[face.part], behind[0].segments
        points = np.linspace(segments[:, 0], segments[:, 1], 11).reshape(-1, 3)
        reach = beam.section.tw / 2 + beam.section.root + SPREAD * (beam.section.tf + other.section.tw)
        over = points[np.abs((points - face.centre) @ face.across) <= reach]
        return min(whole, (float(np.ptp(over @ face.along)) if len(over) else 0.0) + 2 * other.section.tw)
    return min(whole, face.length + 2 * bolts.thickness) if other.role != "fitting" else whole


def _welded(loaded: Loaded, face: Face) -> Iterator[Zone]:
    joint, first, load = loaded.joint, face.interfaces[0], face_load(loaded, face)
    pull, floor, section = load[:, :3] @ face.normal, rounding(load), joint.member.section
    if isinstance(
        first, Bearing
    ):  # the seat's stiff length is twice its reaction's distance from the beam's end
        yield Zone(face.centre, 2 * max(float(face.centre[0]), 0.0), above(-pull, floor), np.zeros_like(pull))
        return
    opening = load[:, 3:] @ cross(face.along, face.normal)
    welds = first if isinstance(first, Welds) and first.weld.standing is not None else None
    whole_beam = first.near == (0,) and section.kind in BEAMS and face.length > section.depth - section.tf
    if whole_beam and first.facing and abs(face.along @ Z) > abs(face.across @ Z):
        lever = face.length - section.tf
        for sense in (1, -1):
            force = pull / 2 + sense * opening / lever
            place = face.centre + sense * lever / 2 * face.along
            yield Zone(place, section.tf, above(-force, floor), above(force, floor), welded=welds)
        return
    # A plate along the member: its moment is taken as the force that gives the same plastic stress.
    spread = max(face.length, joint.parts[face.part].section.tf * SHORTEST_LEVER)
    bending = 4 * np.abs(opening) / spread
    tube = joint.parts[first.near[0]].section.kind in TUBES
    crosswise = welds if face.width > face.length or tube else None
    yield Zone(
        face.centre, face.length, above(bending - pull, floor), above(bending + pull, floor), welded=crosswise
    )
