"""A ply, where a bolt bears on it."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ifcconncheck.facts import OF_PLY
from ifcconncheck.mechanics.bolt_facts import bearing_rooms, bearing_ways, four_ways, ply_facts
from ifcconncheck.mechanics.components import Component
from ifcconncheck.mechanics.groups import Layer
from ifcconncheck.mechanics.interfaces import Bolts
from ifcconncheck.mechanics.layout import Layout
from ifcconncheck.mechanics.loaded import Loaded
from ifcconncheck.mechanics.subjects import Sketch, Subject

WORTH_DRAWING = 4.0  # bolt diameters; an edge further off does not limit bearing


def subjects(loaded: Loaded) -> Iterator[Subject]:
    for bolts in loaded.path.bolted:
        for layer in bolts.group.working:
            for n, facts in enumerate(ply_facts(loaded, bolts, layer)):
                yield Subject(
                    facts, (bolts.group.bolts[n],), (layer.part,), partial(_to_edge, loaded, bolts, layer, n)
                )


def _to_edge(loaded: Loaded, bolts: Bolts, layer: Layer, n: int, trial: int) -> Sketch | None:
    towards = int(bearing_ways(loaded, bolts, layer)[0][n, trial])
    way, e = (
        four_ways(loaded.path, bolts, layer)[towards],
        bearing_rooms(loaded.path, bolts, layer)[0, n, towards],
    )
    if e > WORTH_DRAWING * loaded.joint.bolts[bolts.group.bolts[n]].spec.d:
        return None
    ply = layer.plies[n]
    centre = max(ply.hole.ends, key=lambda end: float(end @ way)) if ply.hole else layer.points[n]
    return Sketch("dimension", ply.part, ply.outline, np.array([centre, centre + e * way]))


COMPONENT = Component(
    meaning="One part on one bolt",
    family="steel",
    facts=(),
    reads=OF_PLY,
    loads={"ply.force": "Bearing of the bolts on the plies"},
    subjects=subjects,
    unloaded=Layout.ply_subjects,
    unless="bolt.slip_critical",  # friction takes the load, and the bolt's own rules judge that
)
