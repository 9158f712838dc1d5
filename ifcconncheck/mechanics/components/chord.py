"""A hollow chord under a hollow brace that is welded to it.

A joint is a Y, an X or a K by how the brace's force is balanced, and not by its look. So each case is shared
among the three, as CIDECT and AISC do.
"""

import math
from collections.abc import Iterator

import numpy as np

from ifcconncheck.facts import OF_PART, flag, number, under_load
from ifcconncheck.geometry.vectors import Array, cross, cross_rows
from ifcconncheck.mechanics.components import Component
from ifcconncheck.mechanics.faces import to_end
from ifcconncheck.mechanics.joint import PARALLEL, X
from ifcconncheck.mechanics.loaded import Loaded
from ifcconncheck.mechanics.resultants import TYPICAL_LEVER, above, rounding
from ifcconncheck.mechanics.subjects import Facts, Subject, named
from ifcconncheck.mechanics.tubes import Saddle, saddle_of
from ifcconncheck.records import record

FACTS = (
    under_load(
        "chord.axial", "N", "In the brace, as a positive number; more if its shear loads the chord too"
    ),
    under_load("chord.moment", "Nmm", "In the brace, in the joint's plane"),
    under_load("chord.moment_out", "Nmm", "In the brace, out of that plane"),
    flag("chord.pulled", "The brace is in tension"),
    number("chord.k_share", "", "Share of the force on the chord's face that the next brace balances"),
    number("chord.x_share", "", "Share that passes through to a brace opposite"),
    number("chord.beside", "", "Force of close braces that act the same way on this face, over this brace's"),
    number("chord.width", "mm", "Square to the joint's plane; a round tube's diameter"),
    number("chord.depth", "mm", "In that plane"),
    number("chord.brace_width", "mm", "The brace's size square to the joint's plane"),
    number("chord.brace_depth", "mm", "Its size in that plane"),
    number("chord.sine", "", "Of the angle between the brace and the chord"),
    number("chord.offset", "mm", "Of the brace's axis from the chord's, square to the joint's plane"),
    flag("chord.square", "The flat sides of both tubes lie square to the joint's plane"),
    number("chord.end", "mm", "From the brace's toe or heel to the nearer end of the chord"),
    number("chord.gap", "mm", "To the next brace on this face; negative in an overlap, infinite with none"),
    number("chord.next_width", "mm", "That brace's width; this one's where there is none"),
    number("chord.next_depth", "mm", "Its depth, likewise"),
    number("chord.next_t", "mm", "Its wall's thickness, likewise"),
    flag("chord.multiplanar", "A brace in another plane meets the chord here"),
    number("chord.stress", "", "The chord's own compressive stress over its yield stress; 0 where not given"),
    flag("chord.stress_given", "The settings give that stress"),
)


@record(eq=False)
class OtherBrace:
    saddle: Saddle
    t: float
    gap: float
    cosine: float  # 1 on the same face, -1 opposite
    pull: Array  # out of the chord, on its own side


def subjects(loaded: Loaded) -> Iterator[Subject]:
    if (saddle := saddle_of(loaded.joint)) is None:
        return
    chord, stress = loaded.joint.parts[saddle.chord], loaded.joint.assumptions.chord_stress
    sizes = named(
        "chord",
        width=saddle.chord_size[0],
        depth=saddle.chord_size[1],
        brace_width=saddle.brace_size[0],
        brace_depth=saddle.brace_size[1],
        offset=saddle.offset,
        square=saddle.square,
        end=to_end(chord, saddle.centre) - saddle.length / 2,
        stress=float(stress or 0),
        stress_given=stress is not None,
    ) | {"chord.sine": round(saddle.sine, 4)}
    facts = loaded.facts(saddle.chord) | sizes | _forces(loaded, saddle) | _balance(loaded, saddle)
    yield Subject(facts, parts=(saddle.chord,))


def _forces(loaded: Loaded, saddle: Saddle) -> Facts:
    force = loaded.trials.force
    moment = loaded.trials.moment + np.nan_to_num(loaded.trials.eccentricity)[:, None] * cross_rows(X, force)
    floor = rounding(np.hstack([force, moment]))
    axial = np.maximum(np.abs(force[:, 0]), np.abs(force @ saddle.normal) / saddle.sine)
    # A skew brace's torsion rocks the chord's face sideways too.
    sideways = np.maximum(np.abs(moment @ cross(X, saddle.across)), np.abs(moment @ saddle.along))
    in_plane = np.abs(moment @ saddle.across)
    if loaded.joint.upright and loaded.joint.member.section.kind == "chs":
        # Nothing says which way its moment acts, so all of it is taken the weaker way.
        in_plane, sideways = 0 * in_plane, np.hypot(in_plane, sideways)
    return named(
        "chord",
        axial=above(axial, floor),
        moment=above(in_plane, floor * TYPICAL_LEVER),
        moment_out=above(sideways, floor * TYPICAL_LEVER),
        pulled=force @ saddle.normal > 0,
    )


def _balance(loaded: Loaded, saddle: Saddle) -> Facts:
    """The next brace on this face balances what it can, then those opposite.

    Shear in the chord takes the rest.
    """
    others = list(_other_braces(loaded, saddle))
    same_face = sorted((each for each in others if each.cosine > PARALLEL), key=lambda each: each.gap)
    pull = loaded.trials.force @ saddle.normal
    own, sense = np.abs(pull).clip(1e-6), np.sign(pull)

    def alike(braces: list[OtherBrace], way: int = 1) -> Array:
        total: Array = sum((np.maximum(way * sense * each.pull, 0) for each in braces), 0 * own) / own
        return total

    beside = alike([each for each in same_face if each.gap < saddle.chord_size[0]])
    k_share = np.minimum(alike(same_face[:1], -1) / (1 + beside), 1)
    x_share = np.minimum(
        alike([each for each in others if each.cosine < -PARALLEL]) / (1 + beside), 1 - k_share
    )
    alone = OtherBrace(saddle, loaded.joint.member.section.tw, math.inf, 1.0, pull)
    nearest = same_face[0] if same_face else alone
    return named(
        "chord",
        k_share=k_share.round(3),
        x_share=x_share.round(3),
        beside=beside.round(3),
        gap=nearest.gap,
        next_width=nearest.saddle.brace_size[0],
        next_depth=nearest.saddle.brace_size[1],
        next_t=nearest.t,
        multiplanar=any(abs(each.cosine) <= PARALLEL for each in others),
    )


def _other_braces(loaded: Loaded, saddle: Saddle) -> Iterator[OtherBrace]:
    for other in loaded.beside:
        joint = other.path.joint
        if (theirs := saddle_of(joint)) and other.neighbour.parts[theirs.chord] == saddle.chord:
            gap, cosine = saddle.beside(theirs, other.neighbour.matrix)
            yield OtherBrace(theirs, joint.member.section.tw, gap, cosine, other.trials.force @ theirs.normal)


COMPONENT = Component(
    meaning="A hollow chord where a hollow brace is welded on it; `part` is the chord and `member` the brace",
    family="steel",
    facts=FACTS,
    reads=OF_PART,
    loads=dict.fromkeys(
        ("chord.axial", "chord.moment", "chord.moment_out"), "The chord's face under the brace"
    ),
    subjects=subjects,
)
