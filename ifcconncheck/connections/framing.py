"""How two members stand to each other: which ends at which, and so which is the support."""

from typing import Literal

import numpy as np

from ifcconncheck.geometry.ends import end_placement
from ifcconncheck.geometry.vectors import UP, Array, across, cross, norm, placement, to_local, unit
from ifcconncheck.model import Part

IN_LINE = 0.94  # cosine: within 20 degrees
PARALLEL = 0.999  # within 2.5 degrees
UPRIGHT = 0.7  # sine of the slope: steeper than 45 degrees
LEVEL = 0.42  # within 25 degrees of horizontal
IN_LINE_GAP = 60.0  # mm; parallel members with more than a thick pack between them are apart
RUNS_ON = 100.0  # mm past the far side of another member, beyond which it crosses and does not end there
THICKEST_STRIP = 3.3  # mm; purlins are rolled from strip up to 3.2 thick
LONGEST_CORBEL = 1200.0
OVERHANG = 50.0  # mm that a fitting must stand out from a member to carry anything
OFF_PLUMB = 0.02  # sine: a member that leans by more than a degree lies in a vertical plane of its own
PLUMB = 1e-4  # sine: a depth that dips by less, as a column's does, has no upward side

Stance = Literal["ends", "crosses", "in line", "alongside", "supports"]


def is_upright(part: Part) -> bool:
    return bool(abs(part.axis[2]) > UPRIGHT)


def is_level(part: Part) -> bool:
    return bool(abs(part.axis[2]) < LEVEL)


def has_web(part: Part) -> bool:
    """An I or a channel; or a Z, sigma or other open section that is no wider than it is deep."""
    section = part.section
    return section.kind in ("I", "channel") or (section.kind == "other" and section.depth >= section.width)


def is_cold_formed(part: Part) -> bool:
    return has_web(part) and part.section.thickest < THICKEST_STRIP


def end_frame(part: Part, sense: int) -> Array:
    """The part's placement, moved to the middle of one end and turned to follow any curve or crank."""
    frame: Array = part.matrix @ end_placement(part.shape, sense)
    return frame


def joint_axes(part: Part, point: Array) -> Array:
    """At the end nearer the point: x runs into the member, and z along its depth, upward where it can."""
    sense = part.nearer_end(point)
    end = end_frame(part, sense)
    up = -1.0 if end[2, 2] < -PLUMB else 1.0
    frame: Array = end * (-sense, -sense * up, up, 1.0)
    if part.section.kind in ("chs", "bar") and norm(upward := across(UP, x := frame[:3, 0])) > OFF_PLUMB:
        z = unit(upward)  # a round section has no depth of its own
        return placement(x, cross(z, x), z, end[:3, 3])
    return frame


def reach(part: Part, direction: Array) -> float:
    """Half the width of its cross-section, seen along a direction."""
    sideways, upward = part.half_section.dot(direction).tolist()
    return float(abs(sideways) + abs(upward))


def shared_length(first: Part, second: Part) -> float:
    """How far two parallel members overlap; negative for a gap."""
    apart = abs(float((second.centre - first.centre) @ first.axis))
    lengths = first.shape.length, second.shape.length
    return min(sum(lengths) / 2 - apart, *lengths)


def _nearest_stations(first: Part, second: Part) -> tuple[float, float]:
    """How far from its middle each centre line comes nearest to the other."""
    cosine, between = float(first.axis.dot(second.axis)), second.centre - first.centre
    a, b = float(between.dot(first.axis)), float(between.dot(second.axis))
    return (a - cosine * b) / (1 - cosine**2), (cosine * a - b) / (1 - cosine**2)


def crossing_point(first: Part, second: Part) -> Array:
    """On the first's centre line."""
    return first.centre + _nearest_stations(first, second)[0] * first.axis


def overhangs(fitting: Part, member: Part) -> bool:
    beyond = np.abs(to_local(member.matrix, fitting.vertices)) - member.shape.half
    return bool(beyond[:, 1:].max() > OVERHANG)


def overruns(first: Part, second: Part) -> tuple[float, float]:
    """How far each runs on past the other's centre line; negative where it stops short."""
    along = _nearest_stations(first, second)
    return first.shape.length / 2 - abs(along[0]), second.shape.length / 2 - abs(along[1])


def stance(first: Part, second: Part) -> Stance:
    """What the first does at the second. Of two that cross or are in line, one is said to support."""
    cosine = abs(float(first.axis.dot(second.axis)))
    if cosine > IN_LINE:
        short, long = sorted((first, second), key=lambda part: (round(part.shape.length), part.order))
        alongside = shared_length(first, second) > 0.6 * short.shape.length
        nearest = short.centre if alongside else short.end(short.nearer_end(long.centre))
        aside = across(nearest - long.centre, long.axis)
        apart = norm(aside)
        if apart < IN_LINE_GAP or apart < (reach(first, aside) + reach(second, aside)) / apart + IN_LINE_GAP:
            return "alongside" if alongside else "in line"
        if cosine > PARALLEL:  # parallel but apart, and joined by fittings
            return "crosses" if _lighter(first, second) else "supports"
    mine, theirs = overruns(first, second)
    runs_on = mine > RUNS_ON and mine > reach(second, first.axis) + RUNS_ON
    if _is_corbel(first, second):
        return "supports"
    if _is_corbel(second, first):
        return "crosses" if runs_on else "ends"
    if runs_on and theirs > reach(first, second.axis) + RUNS_ON:
        return "crosses" if lesser(first, second) else "supports"
    if abs(mine - theirs) < 5:
        return "ends" if lesser(first, second) else "supports"
    return "ends" if mine < theirs else "supports"


def _is_corbel(stub: Part, beam: Part) -> bool:
    """A short, stout cantilever stops under the girder that it carries."""
    if not (stub.shape.length <= LONGEST_CORBEL < beam.shape.length / 2 and has_web(stub) and has_web(beam)):
        return False
    clear = beam.centre[2] - stub.centre[2] > 0.95 * (reach(stub, UP) + reach(beam, UP))
    return bool(clear and is_level(stub) and is_level(beam) and stub.section.area > 0.25 * beam.section.area)


def are_twin_chords(first: Part, second: Part) -> bool:
    """Like sections that run side by side, as the two halves of a laced or battened column do."""
    alike = first.section.kind == second.section.kind != "plate" and same_weight(first, second)
    if first is second or not alike or abs(first.axis @ second.axis) < PARALLEL:
        return False
    return shared_length(first, second) > 0.6 * min(first.shape.length, second.shape.length)


def same_weight(first: Part, second: Part) -> bool:
    return abs(first.section.area - second.section.area) <= 0.02 * first.section.area


def lesser(first: Part, second: Part) -> bool:
    """Whether the first is the more likely to be carried: not the column, or higher up, or lighter."""
    if is_upright(first) != is_upright(second):
        return is_upright(second)
    rise = float(first.centre[2] - second.centre[2])
    if abs(rise) > 0.4 * (first.section.size + second.section.size):
        return rise > 0
    return _lighter(first, second)


def _lighter(first: Part, second: Part) -> bool:
    if not same_weight(first, second):
        return first.section.area < second.section.area
    if abs(first.shape.length - second.shape.length) > 1:
        return first.shape.length < second.shape.length
    return first.order < second.order


def end_near(part: Part, point: Array) -> int:
    """+1 or -1 for the end that a point is at, and 0 for a point in the span."""
    along = float((point - part.centre).dot(part.axis))
    inside = part.shape.length / 2 - abs(along)
    return 0 if inside > max(1.5 * part.section.size, 450) else part.nearer_end(point)
