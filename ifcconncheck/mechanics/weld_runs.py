"""Sorts the lines of a weld group into runs that are alike: of one size, between the same faces."""

import math

import numpy as np

from ifcconncheck.geometry.mesh import connected
from ifcconncheck.geometry.vectors import Array, Indices, across, cross_rows
from ifcconncheck.mechanics.interfaces import Welds
from ifcconncheck.mechanics.joint import TUBES, Joint, JointPart, JointWeld, X
from ifcconncheck.mechanics.load_path import LoadPath, once
from ifcconncheck.mechanics.resultants import sizes
from ifcconncheck.records import record

FACET = math.cos(math.radians(35))  # a sharper turn is a corner
JOINED = 0.3  # mm between the ends of two segments of one run
ALONGSIDE = 0.17  # sine: a member within 10 degrees of a face lies on it, and does not end on it
SQUARE = 90.0
ALIKE = 15.0  # degrees; fillets whose angles differ by less are checked as the widest of them
PREPARED = 120.0  # degrees; a fabricator would bevel an edge that left a wider opening


@record(eq=False)
class Runs:
    weld: JointWeld
    lines: Indices  # of the group's segments
    leg: float | None  # None where nothing sizes it
    full_strength: bool
    lapped: bool  # the attached part lies along the face that it is welded to
    angle: float  # degrees between the fusion faces, on the wider side
    attached: int  # the part that stands or lies on the other
    serves: float  # thickness of that part whose strength one line would have to match
    length: float
    longest: float

    @property
    def throat_ratio(self) -> float:
        return math.cos(math.radians(self.angle / 2))


@once
def runs_of(path: LoadPath, welds: Welds) -> list[Runs]:
    runs, start = [], 0
    for weld in welds.pieces:
        runs += _sorted(path.joint, weld, start)
        start += int(path.joint.can_be_laid(weld).sum())
    return runs


def is_lapped(joint: Joint, weld: JointWeld) -> bool:
    """A slotted tube, or a rod along a plate, stands on the face but works as a lap."""
    if weld.standing is None:
        return True
    part = joint.parts[weld.standing]
    return part.section.kind in (*TUBES, "bar") and abs(part.axes[0] @ weld.normal) < ALONGSIDE


def is_full_strength(joint: Joint, weld: JointWeld) -> bool:
    if weld.butt:
        attached = joint.parts[_attached(joint, weld)]
        return weld.size is None or weld.size >= thickness_at(attached, weld)
    return weld.size is None and joint.assumptions.full_strength_welds and not is_lapped(joint, weld)


def leg_of(joint: Joint, weld: JointWeld) -> float | None:
    """The least of its fillets. A butt weld that does not penetrate is taken as fillets of its throat."""
    thinner = min(thickness_at(joint.parts[part], weld) for part in (weld.first, weld.second))
    if is_full_strength(joint, weld):
        return thickness_at(joint.parts[_attached(joint, weld)], weld)
    if weld.butt and weld.size:
        sides = 1 if joint.parts[_attached(joint, weld)].section.kind in (*TUBES, "bar") else 2
        return weld.size * math.sqrt(2) / sides
    # No fillet along the edge of a lap can be larger than that edge.
    largest = thinner if joint.assumptions.full_strength_welds else None
    return weld.size or joint.assumptions.weld_size_mm or largest


def leg_along(joint: Joint, weld: JointWeld, direction: Array) -> float | None:
    """Of the runs in one direction, as a beam's web and flanges may have different fillets."""
    if not weld.legs:
        return leg_of(joint, weld)
    reach = np.abs((weld.segments[:, 1] - weld.segments[:, 0]) @ direction)
    return float(np.array(weld.legs)[reach >= reach.max() / 4].min())


def thickness_at(part: JointPart, weld: JointWeld) -> float:
    """The web's, for a weld that keeps clear of the flanges."""
    return thickness_along(part, weld.segments)


def thickness_along(part: JointPart, segments: Array) -> float:
    heights = np.abs((segments - part.matrix[:3, 3]) @ part.axes[2])
    on_web = heights.size > 0 and heights.max() < part.section.depth / 2 - part.section.tf - JOINED
    return part.section.tw if on_web else part.section.thickest


def _attached(joint: Joint, weld: JointWeld) -> int:
    if weld.standing is not None:
        return weld.standing
    return min((weld.first, weld.second), key=lambda part: thickness_at(joint.parts[part], weld))


def _sorted(joint: Joint, weld: JointWeld, start: int) -> list[Runs]:
    laid, full, lapped = joint.can_be_laid(weld), is_full_strength(joint, weld), is_lapped(joint, weld)
    segments, attached, least = weld.segments[laid], _attached(joint, weld), leg_of(joint, weld)
    if not weld.known:
        return [Runs(weld, np.zeros(0, np.int64), least, full, lapped, SQUARE, attached, 0.0, 0.0, 0.0)]
    lengths = sizes(segments[:, 1] - segments[:, 0])
    if lapped:  # the whole of the lesser section passes through all the runs together
        attached = min((weld.first, weld.second), key=lambda part: joint.parts[part].section.area)
        serves = np.full(len(segments), joint.parts[attached].section.area / lengths.sum())
    else:
        serves = _served(joint.parts[attached], segments)
    legs = np.array(weld.legs)[laid] if weld.legs else np.full(len(segments), least or 0.0)
    square = full or weld.butt or lapped  # a prepared edge has its own throat
    angles = np.full(len(segments), SQUARE) if square else _angles(joint, weld, segments)
    counted = np.ones(len(segments), bool)
    if full and joint.parts[attached].section.kind not in (*TUBES, "bar"):
        # The lines across the tips of a plate or flange add no steel to a butt.
        tips = lengths < 1.5 * joint.parts[attached].section.thickest
        counted = ~tips if not tips.all() else counted
    kinds = np.column_stack([legs, np.ceil(angles / ALIKE), serves * full])
    runs = []
    for kind in sorted({*map(tuple, kinds[counted].tolist())}):
        alike = np.flatnonzero((kinds == kind).all(1) & counted)
        runs.append(
            Runs(
                weld,
                start + alike,
                float(kind[0]) or None,
                full,
                lapped,
                float(angles[alike].max()),
                attached,
                float(serves[alike].max()),
                float(lengths[alike].sum()),
                _longest_run(segments[legs == kind[0]]),
            )
        )
    return runs


def _served(part: JointPart, segments: Array) -> Array:
    """For each line: half the thickness where the part is welded on both faces, and else all of it."""
    section, runs = part.section, segments[:, 1] - segments[:, 0]
    if section.kind in (*TUBES, "bar"):
        girth = math.pi * section.depth if section.kind != "rhs" else 2 * (section.depth + section.width)
        return np.full(len(segments), min(section.area / girth, section.tw))
    if section.kind == "plate":
        both_faces = np.ptp(segments @ part.axes[1]) > section.tw / 2
        return np.full(len(segments), section.tw / 2 if both_faces else section.tw)
    along_web = np.abs(runs @ part.axes[2]) > np.abs(runs @ part.axes[1])
    return np.where(along_web, section.tw, section.tf) / 2


def _angles(joint: Joint, weld: JointWeld, segments: Array) -> Array:
    """A part that leans makes one of its fillets wider than square. Both are taken as that one."""
    part, normal = joint.parts[weld.standing or 0], np.array(weld.normal)
    runs = segments[:, 1] - segments[:, 0]
    sideways = cross_rows(runs, normal) / sizes(runs).clip(1e-6)[:, None]
    axis = X if weld.standing == 0 else part.axes[0]
    if part.section.kind == "plate":
        lean = np.full(len(segments), math.asin(min(abs(part.axes[1] @ normal), 1.0)))
    elif abs(axis @ normal) > ALONGSIDE:
        lean = np.arctan(np.abs(sideways @ axis / (axis @ normal)))
        if part.section.kind in TUBES:  # it is welded on one face, so the side that it leans over is tighter
            leaning = (
                across(axis, normal) * np.sign(axis @ normal) * (-1 if weld.standing == weld.first else 1)
            )
            lean *= (segments.mean(1) - segments.mean((0, 1))) @ leaning < 0
    else:
        lean = np.zeros(len(segments))
    return np.asarray(np.minimum(SQUARE + np.degrees(lean).round(), PREPARED if weld.assumed else np.inf))


def _longest_run(segments: Array) -> float:
    """The facets of a curve make one run."""
    steps = segments[:, 1] - segments[:, 0]
    lengths = sizes(steps)
    ways = steps / lengths.clip(1e-6)[:, None]
    ends = segments.reshape(-1, 3)
    first, second = np.array((sizes(ends[:, None] - ends) < JOINED).nonzero()) // 2
    smooth = np.abs(np.vecdot(ways[first], ways[second])) > FACET
    runs = connected(np.column_stack([first[smooth], second[smooth]]), len(lengths))
    return float(np.bincount(runs, lengths).max(initial=0.0))
