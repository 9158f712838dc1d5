"""Where force passes between parts: bolt groups, weld groups and bearing faces."""

from collections.abc import Sequence
from dataclasses import field

import numpy as np

from ifcconncheck.geometry.vectors import Array, across, cross, placement, unit
from ifcconncheck.mechanics.groups import Group
from ifcconncheck.mechanics.joint import Joint, JointWeld, X, Y, faces_member
from ifcconncheck.mechanics.resultants import ORIGIN, carry_matrix, cross_matrix
from ifcconncheck.records import record

# A lapped plate bends far more easily than its bolts shear. So a force across it goes to any group that has
# that force in its own plane.
LAP_STIFFNESS = 0.02
TACK = 40.0  # mm; a weld that is no longer only holds a part in place
GAUSS = np.array([0.5 - 3**-0.5 / 2, 0.5 + 3**-0.5 / 2])  # two points that stand exactly for a line of weld
_SHIFTING: Array = np.eye(3, 6)
_TURNING: Array = np.array([np.hstack([np.zeros((3, 3)), cross_matrix(axis)]).ravel() for axis in np.eye(3)])


@record(eq=False)
class Interface:
    near: tuple[int, ...]  # the parts on the member's side
    far: tuple[int, ...]
    place: Array  # its centroid
    normal: Array  # from the far parts towards the near ones
    thickness: float  # of the plies that it holds together
    stiffness: Array  # 6 by 6 about its centre; only its ratio to a parallel interface's matters
    shift: Array = field(default_factory=lambda: ORIGIN, kw_only=True)
    heel: Array = field(default_factory=lambda: ORIGIN, kw_only=True)  # on a cleat: to its other leg

    @property
    def centre(self) -> Array:
        """Where its moments are taken.

        Lapped plies are drawn into one plane, as every code's rules assume.
        """
        return self.place + self.shift

    @property
    def facing(self) -> bool:
        return faces_member(self.normal)


@record(eq=False)
class Bolts(Interface):
    group: Group


@record(eq=False)
class Welds(Interface):
    weld: JointWeld
    segments: Array  # all that share its load, a rib's included
    pieces: tuple[JointWeld, ...]  # whose segments those are, in order


@record(eq=False)
class Bearing(Interface):
    """A beam on its seat, or two ends in contact. It takes only compression."""


@record(eq=False)
class Thread(Interface):
    """A rod's end, in its nut or turnbuckle."""


@record(eq=False)
class Footing(Interface):
    """The underside of a base plate, with its anchors."""

    width: Array  # the way across the column, or across the plate under a round one

    @property
    def plate(self) -> int:
        return self.near[0]

    @property
    def frame(self) -> Array:
        """The joint's axes, turned square to the plate and moved to its underside."""
        width = unit(across(self.width, self.normal))
        return placement(self.normal, width, cross(self.normal, width), self.place)


def of_base(joint: Joint) -> Footing | None:
    plates = [weld.other(0) for weld in joint.welds if joint.is_end_weld(weld)]
    plates += [index for index, part in enumerate(joint.parts) if part.role == "fitting"]
    if not plates or not faces_member((plate := joint.parts[plates[0]]).axes[1]):
        return None
    normal = plate.axes[1] * np.sign(plate.axes[1, 0])
    underside = float((plate.corners @ normal).min()) / normal[0] * X
    sides = np.vstack([plate.axes[::2], -plate.axes[::2]])
    width = sides[(sides @ Y).round(3).argmax()] if joint.member.section.kind == "chs" else Y
    return Footing((plates[0],), (), underside, normal, plate.section.width, np.zeros((6, 6)), width)


def of_bolts(joint: Joint, group: Group) -> Bolts:
    """A lap passes its force in the middle of the loaded plies; a plate across the end, at its back."""
    bolt, normal = joint.bolts[group.bolts[0]], group.normal
    axis, middle = np.array(bolt.axis), (bolt.plies[0].start + bolt.plies[-1].end) / 2
    spans = [(layer.plies[0].start, layer.plies[0].end) for layer in group.working if layer.loaded]
    depths = (np.array(spans) - middle) * float(axis @ normal)
    place = group.centre + normal * (depths.min() if group.facing and group.planes == 1 else depths.mean())
    across_plies = 1.0 if group.facing else LAP_STIFFNESS
    spring = np.eye(3) - (1 - across_plies) * np.outer(normal, normal)
    springs = np.tile(spring, (len(group.bolts), 1, 1))
    stiffness = spring_stiffness(group.points - group.centre, springs, bolt.spec.d)
    near, far = tuple(group.parts(loaded=True)), tuple(group.parts(loaded=False))
    return Bolts(near, far, place, normal, bolt.plies[-1].end - bolt.plies[0].start, stiffness, group)


def of_weld(joint: Joint, weld: JointWeld, near: int) -> Welds:
    far, pieces = weld.other(near), [weld, *joint.beside_seat(weld)]
    if joint.is_end_weld(weld):
        pieces += [rib for rib in joint.ribs(weld.other(0)) if _shares_load(rib, weld)]
    segments = np.vstack([joint.laid(piece) for piece in pieces])
    points, lengths = weld_points(segments) if len(segments) else (np.array([weld.place]), np.ones(1))
    place = lengths @ points / lengths.sum()
    thickness = sum(joint.parts[part].section.thickest for part in (near, far))
    stiffness = spring_stiffness(points - place, lengths[:, None, None] * np.eye(3), thickness)
    normal = np.array(weld.normal) * (-1 if near == weld.first else 1)
    return Welds((near,), (far,), place, normal, thickness, stiffness, weld, segments, tuple(pieces))


def _shares_load(rib: JointWeld, weld: JointWeld) -> bool:
    """To leave a weld out is safe, so one that is smaller, or only a tack, is not relied on."""
    extent = np.ptp(rib.segments, axis=(0, 1)).max()
    return rib.known and extent > TACK and (rib.size or 0) >= (weld.size or 0)


def weld_points(segments: Array) -> tuple[Array, Array]:
    """Two points on each segment, and the length that each stands for."""
    runs = segments[:, 1] - segments[:, 0]
    points = segments[:, None, 0] + GAUSS[:, None] * runs[:, None]
    return points.reshape(-1, 3), np.repeat(np.sqrt((runs**2).sum(1)) / 2, 2)


def spring_motions(arms: Array) -> Array:
    """For each point, 3 by 6: how it moves when the rigid plate shifts and turns."""
    motions: Array = _SHIFTING + (arms @ _TURNING).reshape(-1, 3, 6)
    return motions


def spring_stiffness(arms: Array, springs: Array, size: float) -> Array:
    """Of a rigid plate on springs. A lone bolt or a single line holds a moment only across its own `size`."""
    motions = spring_motions(arms)
    stiffness: Array = motions.reshape(-1, 6).T @ (springs @ motions).reshape(-1, 6)
    stiffness[3:, 3:] += np.eye(3) * np.trace(springs.sum(0)) * (size / 100) ** 2
    return stiffness


def elastic_shares(interfaces: Sequence[Interface]) -> list[Array]:
    """The elastic method for parallel interfaces: a load about the origin, times each, is that
    one's share.
    """
    if len(interfaces) == 1:
        return [np.eye(6)]
    carries = [carry_matrix(interface.centre, ORIGIN) for interface in interfaces]
    own = [carry.T @ each.stiffness @ carry for carry, each in zip(carries, interfaces, strict=True)]
    whole = np.sum(own, axis=0)
    return [np.linalg.solve(whole, stiffness) for stiffness in own]


def middle_of(interfaces: Sequence[Interface]) -> Array:
    """The centroid of all their bolts, or of all their weld."""
    if len(interfaces) == 1:
        return interfaces[0].centre
    weights = np.array([interface.stiffness[:3, :3].trace() or 1.0 for interface in interfaces])
    middle: Array = weights @ np.array([interface.centre for interface in interfaces]) / weights.sum()
    return middle
