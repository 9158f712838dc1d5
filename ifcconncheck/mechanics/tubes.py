"""A tube that is welded on the side of another: a brace on its chord."""

import numpy as np

from ifcconncheck.geometry.vectors import Array, across, cross, norm, to_world, unit
from ifcconncheck.mechanics.joint import TUBES, Joint, JointPart, X
from ifcconncheck.mechanics.load_path import once
from ifcconncheck.records import record

LEAST_SINE = 0.05  # a tube that is any nearer to parallel lies along the other
SQUARE_ON = 0.996  # cosine: within 5 degrees
NODE_REACH = 1.5  # chord sizes along the chord; braces with more between them work alone


@record(eq=False)
class Saddle:
    """Where the brace sits on the chord, in the joint's axes."""

    chord: int
    along: Array  # the chord
    normal: Array  # out of it, on the brace's side
    centre: Array  # where the brace's axis meets the chord's surface
    sine: float  # of the angle between the two
    chord_size: tuple[float, float]  # square to the joint's plane, and in it
    brace_size: tuple[float, float]
    offset: float  # between the two axes
    square: bool  # the flat sides of both lie square to the joint's plane

    @property
    def across(self) -> Array:
        return cross(self.normal, self.along)

    @property
    def length(self) -> float:
        """Of its footprint along the chord."""
        return self.brace_size[1] / self.sine

    def beside(self, other: "Saddle", placed: Array) -> tuple[float, float]:
        """The gap to another along the chord, and the cosine of the angle round it. `placed` has its axes."""
        apart = abs(float((to_world(placed, other.centre) - self.centre) @ self.along))
        return apart - (self.length + other.length) / 2, float(placed[:3, :3] @ other.normal @ self.normal)


@once
def saddle_of(joint: Joint) -> Saddle | None:
    brace = joint.member
    if brace.section.kind not in TUBES or joint.bolts or joint.in_line:
        return None
    for index in (weld.other(0) for weld in joint.welds if 0 in (weld.first, weld.second)):
        chord = joint.parts[index]
        sine = norm(across(X, chord.axes[0]))
        if chord.role == "support" and chord.section.kind in TUBES and sine > LEAST_SINE:
            normal = unit(across(X, chord.axes[0]))
            aside, on_axis = cross(normal, chord.axes[0]), chord.matrix[:3, 3]
            chord_size = _size(chord, aside)
            centre = X * (on_axis @ normal + chord_size[1] / 2) / sine
            square = _is_square(chord, aside) and _is_square(brace, aside)
            brace_size, offset = _size(brace, aside), abs(float(on_axis @ aside))
            return Saddle(index, chord.axes[0], normal, centre, sine, chord_size, brace_size, offset, square)
    return None


def _size(tube: JointPart, aside: Array) -> tuple[float, float]:
    width, depth = tube.section.width, tube.section.depth
    return (width, depth) if abs(tube.axes[1] @ aside) > abs(tube.axes[2] @ aside) else (depth, width)


def _is_square(tube: JointPart, aside: Array) -> bool:
    return tube.section.kind == "chs" or bool(np.abs(tube.axes[1:] @ aside).max() > SQUARE_ON)
