"""Where a beam's flanges are cut back at its end, and the load on the web that is left."""

from collections.abc import Iterator

import numpy as np
import shapely

from ifcconncheck.geometry.mesh import polygons
from ifcconncheck.geometry.plies import Outline
from ifcconncheck.geometry.vectors import Array, unit
from ifcconncheck.mechanics.joint import BEAMS, X, Y, Z, is_parallel
from ifcconncheck.mechanics.load_path import LoadPath, once
from ifcconncheck.mechanics.loaded import Loaded
from ifcconncheck.mechanics.resultants import moved
from ifcconncheck.mechanics.sheets import sheets_of
from ifcconncheck.mechanics.welded_edges import web_behind
from ifcconncheck.records import record

JUST_INSIDE = 0.5  # mm short of a flange, so that a section there misses it
SHORTEST_COPE = 10.0  # mm of edge along the beam; a bevel-sawn end has none
ALONG_BEAM = 0.985  # cosine: within 10 degrees


@record(eq=False)
class Cope:
    """The section where a flange begins."""

    outline: Outline
    place: Array  # its middle, in the joint's axes
    trace: Array
    depth: float
    flanged: bool  # the other flange is still there
    length: float  # from the beam's end


@once
def copes_of(path: LoadPath) -> list[Cope]:
    member = path.joint.member
    if member.section.kind not in BEAMS or path.joint.statics.cantilevers:
        return []
    webs = [web for welds in path.welded if (web := web_behind(path, welds))]
    webs += [
        (sheet.outline, sheet.points[(sheet.points @ sheet.flat(X)).argmax()])
        for sheet in sheets_of(path)
        if sheet.index == 0 and is_parallel(sheet.plane[2], Y)
    ]
    return [cope for outline, start in webs[:1] for cope in _beyond(path, outline, start)]


def _beyond(path: LoadPath, outline: Outline, start: Array) -> Iterator[Cope]:
    member = path.joint.member
    inward, up = (unit(member.plane(outline)[:2] @ axis) for axis in (X, Z))
    free = outline.edges[outline.free > 0]
    runs = free[:, 1] - free[:, 0]
    lengths = np.linalg.norm(runs, axis=1)
    notches = free[(np.abs(runs @ inward) > ALONG_BEAM * lengths) & (lengths > SHORTEST_COPE)] - start
    flanges = [shapely.get_coordinates(flange) - start for flange in polygons(outline.upstands)]
    begins = {
        round(float((flange @ inward).min()), 2)
        for flange in flanges
        if (notches[:, 0] @ up * (flange @ up).mean() > 0)[
            (notches @ inward).min(1) < (flange @ inward).min()
        ].any()
    }
    for run in sorted(run for run in begins if 2 * JUST_INSIDE < run < member.shape.length / 2):
        point = start + (run - JUST_INSIDE) * inward
        (below, free_below), (over, free_over) = (outline.reach(point, sense * up) for sense in (-1, 1))
        trace = point + np.outer([-below, over], up)
        place = member.lifted(outline, trace.mean(0)) + JUST_INSIDE * X
        length = float(place[0] - member.corners[:, 0].min())
        yield Cope(outline, place, trace, below + over, not (free_below and free_over), length)


def cope_load(loaded: Loaded, cope: Cope) -> Array:
    """About the cope's section, on the line of the axial force. Bolted flanges take their share before it."""
    webbed = [each for each in loaded.path.off_member if not is_parallel(each.normal, Z)]
    total: Array = np.sum(
        [moved(loaded.flow[each], each.centre, cope.place * X + each.centre * (1 - X)) for each in webbed],
        axis=0,
    )
    return total
