"""The welds between two parts, by the elastic method."""

from collections.abc import Iterator

import numpy as np

from ifcconncheck.facts import OF_PART, Unknown, flag, number, under_load
from ifcconncheck.geometry.vectors import Array, across, cross_rows
from ifcconncheck.mechanics.components import Component
from ifcconncheck.mechanics.interfaces import Welds, spring_motions, spring_stiffness, weld_points
from ifcconncheck.mechanics.joint import TUBES, Joint, is_parallel
from ifcconncheck.mechanics.layout import Layout
from ifcconncheck.mechanics.load_path import LoadPath, once
from ifcconncheck.mechanics.loaded import Loaded
from ifcconncheck.mechanics.resultants import (
    TYPICAL_LEVER,
    above,
    carry_matrix,
    rounding,
    sizes,
    total_length,
)
from ifcconncheck.mechanics.subjects import Facts, Subject, named
from ifcconncheck.mechanics.weld_runs import SQUARE, Runs, is_lapped, runs_of, thickness_along

FACTS = (
    number("weld.size", "mm", "Leg length"),
    number("weld.length", "mm", "Length laid, all runs together"),
    number("weld.run", "mm", "Length of one run"),
    number("weld.thicker", "mm", "Thickness of the thicker part"),
    number("weld.thinner", "mm", "Thickness of the thinner part"),
    flag("weld.site", "It is made on site"),
    flag("weld.assumed", "The model does not draw it, so it is laid as a fabricator would"),
    flag("weld.full_strength", "It is a full butt weld, or the settings say that it develops the part"),
    flag("weld.lapped", "The attached part lies along the other, and does not end on it"),
    number("weld.angle", "", "Degrees between the fusion faces, on the wider side"),
    number("weld.throat_ratio", "", "Throat over leg, of a flat fillet between those faces"),
    number("weld.serves", "mm", "Section of the attached part for each unit length of weld"),
    number("weld.fy", "MPa", "Yield stress of the attached part"),
    under_load("weld.force", "N/mm", "Greatest resultant force on a unit of its laid length"),
    under_load("weld.shear_share", "", "Greatest shear in the throat's plane, over that force"),
    under_load("weld.along_share", "", "Greatest force along the run, over that force"),
)
# A web is far too flexible to pass a force square to it. So a section's welds take shear only along
# their run.
ACROSS_RUN = 1e-3
NO_LENGTH = Unknown("the model does not show where the weld runs; export the welds")
NO_WELD_SIZE = Unknown("the model gives no weld size; set weld_size_mm in the settings")


def unloaded(layout: Layout) -> Iterator[Subject]:
    path = layout.path
    return (_measured(layout, runs) for welds in path.welded for runs in runs_of(path, welds))


def subjects(loaded: Loaded) -> Iterator[Subject]:
    for welds in loaded.path.welded:
        for runs in runs_of(loaded.path, welds):
            plain = _measured(loaded.layout, runs)
            if len(runs.lines):
                forces = _greatest_forces(loaded, welds, runs)
            else:
                forces = named("weld", force=NO_LENGTH, shear_share=1.0, along_share=1.0)
            yield Subject(plain.facts | forces, parts=plain.parts)


def _greatest_forces(loaded: Loaded, welds: Welds, runs: Runs) -> Facts:
    """Each is the greatest at any point, which is safe where those points differ."""
    ends = np.concatenate([2 * runs.lines, 2 * runs.lines + 1])
    loads = loaded.loads(welds)
    influence = _influence(loaded.path, welds)[ends].transpose(2, 0, 1)  # along, across and off the face
    along, sideways, off_face = np.concatenate([influence @ load.T for load in loads], axis=1)
    joint = loaded.joint
    under_seat = welds.near == (joint.seat,) and is_parallel(welds.normal, joint.seat_reach)
    if under_seat or joint.is_under_column(welds.weld):
        off_face = np.maximum(off_face, 0)  # a column's end bears, and so does the foot of a seat
    force = np.sqrt((along**2 + sideways**2 + off_face**2).max(0))
    # The throat lies at 45 degrees to the face, and is taken to slope whichever way is worse.
    shear = np.sqrt((along**2 + (np.abs(sideways) + np.abs(off_face)) ** 2 / 2).max(0))
    shares = np.array([shear, np.abs(along).max(0)]) / force.clip(1e-9)
    if runs.angle > SQUARE or runs.weld.curved or (runs.weld.butt and not runs.full_strength):
        shares[0] = 1.0  # the throat lies some other way
    return named(
        "weld",
        force=above(force, rounding(loads[0]) / TYPICAL_LEVER),
        shear_share=shares[0],
        along_share=shares[1],
    )


@once
def _influence(path: LoadPath, welds: Welds) -> Array:
    """For each end of each segment, 6 by 3: from the load to the force on a unit length there.

    That force is along the run, across it and off the face. A larger weld takes more, in proportion.
    """
    steps = welds.segments[:, 1] - welds.segments[:, 0]
    along = steps / sizes(steps).clip(1e-6)[:, None]
    sideways = cross_rows(along, welds.normal)
    sideways /= sizes(sideways).clip(1e-6)[:, None]
    springs = np.tile(np.eye(3), (len(steps), 1, 1))
    if _joins_a_section(path.joint, welds):
        springs -= (1 - ACROSS_RUN) * sideways[:, :, None] * sideways[:, None]
    weights = _weights(path, welds)
    springs = np.repeat(springs * weights[:, None, None], 2, axis=0)
    points, lengths = weld_points(welds.segments)
    centre = np.average(points, axis=0, weights=lengths * np.repeat(weights, 2))
    stiffness = spring_stiffness(points - centre, springs * lengths[:, None, None], welds.thickness)
    at_ends = springs @ spring_motions(welds.segments.reshape(-1, 3) - centre) @ np.linalg.inv(stiffness)
    own_axes = np.repeat(np.stack([along, sideways, cross_rows(sideways, along)], axis=1), 2, axis=0)
    to_centre = carry_matrix(welds.place, _load_point(path.joint, welds, centre)) @ _yielding(path, welds)
    influence: Array = to_centre @ (own_axes @ at_ends).transpose(0, 2, 1)
    return influence


def _load_point(joint: Joint, welds: Welds, centre: Array) -> Array:
    """A tube's wall brings its axial force all round, so that bends no weld, even on a lopsided saddle."""
    standing = welds.weld.standing
    if standing is None or joint.parts[standing].section.kind not in TUBES or is_lapped(joint, welds.weld):
        return centre
    tube = joint.parts[standing]
    all_round = total_length(welds.segments) > tube.section.area / tube.section.tw
    if not all_round or tube.shape.bent:
        return centre
    return centre - across(centre - tube.matrix[:3, 3], tube.axes[0])


def _weights(path: LoadPath, welds: Welds) -> Array:
    """The throat of each segment, or what stands for it."""
    weights, all_runs = np.zeros(len(welds.segments)), runs_of(path, welds)
    sized = all(runs.leg for runs in all_runs)
    for runs in all_runs:
        leg = runs.leg if runs.leg and sized else 1.0
        weights[runs.lines] = runs.serves if runs.full_strength else leg * runs.throat_ratio
    return weights


def _yielding(path: LoadPath, welds: Welds) -> Array:
    """A full-strength weld lets the part yield, so its bending is eased by the part's shape factor."""
    easing, all_runs = np.eye(6), runs_of(path, welds)
    section = path.joint.parts[all_runs[0].attached].section
    if all(runs.full_strength for runs in all_runs) and 0 < section.Ze < section.Zp:
        shape_factor = min(section.Zp / section.Ze, 1.5)
        easing[3:, 3:] -= (1 - 1 / shape_factor) * (np.eye(3) - np.outer(welds.normal, welds.normal))
    return easing


def _joins_a_section(joint: Joint, welds: Welds) -> bool:
    """The end of a rolled or hollow section is welded both ways, so its web's welds take the shear."""
    standing = welds.weld.standing
    if standing is None or joint.parts[standing].section.kind in ("plate", "bar", "other"):
        return False
    part = joint.parts[standing]
    if part.section.kind == "chs" and welds.weld.curved:  # a saddle has no web
        return False
    runs = welds.segments[:, 1] - welds.segments[:, 0]
    welded = np.abs(runs @ part.axes[1:].T).sum(0)
    return bool((welded > np.array([part.section.width, part.section.depth]) / 2).all())


@once
def _measured(layout: Layout, runs: Runs) -> Subject:
    joint, weld = layout.joint, runs.weld

    def strength(part: int) -> float:
        return fu if isinstance(fu := layout.steel[part]["part.fu"], float) else 0.0

    parts = tuple(sorted((weld.first, weld.second), key=strength))
    # A weld of its own size along a web is not held to the flange's thickness.
    segments = weld.segments[np.array(weld.legs) == runs.leg] if weld.legs else weld.segments
    thinner, thicker = sorted(thickness_along(joint.parts[part], segments) for part in parts)
    facts = named(
        "weld",
        size=runs.leg or NO_WELD_SIZE,
        length=round(runs.length, 1) or NO_LENGTH,
        run=round(runs.longest, 1) or NO_LENGTH,
        thinner=thinner,
        thicker=thicker,
        site=weld.site,
        assumed=weld.assumed,
        full_strength=runs.full_strength,
        lapped=runs.lapped,
        angle=runs.angle,
        serves=runs.serves or NO_LENGTH,
        fy=layout.steel[runs.attached]["part.fy"],
    )
    facts["weld.throat_ratio"] = round(runs.throat_ratio, 4)
    return Subject(layout.common | layout.steel[parts[0]] | facts, parts=parts)


COMPONENT = Component(
    meaning="The runs of weld between two parts that are of one size; `part` is the weaker of the parts",
    family="welds",
    facts=FACTS,
    reads=OF_PART,
    loads={"weld.force": "The welds"},
    subjects=subjects,
    unloaded=unloaded,
)
