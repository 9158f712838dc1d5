"""The rows of bolts in a moment end plate, and in the flange or plate that it is bolted to."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from ifcconncheck.geometry.vectors import Array, cross
from ifcconncheck.mechanics.bolt_forces import levers
from ifcconncheck.mechanics.groups import Layer, lines_of
from ifcconncheck.mechanics.interfaces import Bolts
from ifcconncheck.mechanics.load_path import LoadPath, once
from ifcconncheck.mechanics.tstubs import Stem, least_edge, stems
from ifcconncheck.records import record


@record
class Beyond:
    """What a row meets, up or down the plate."""

    stem: float  # to the face of a flange or stiffener; infinite where the ply ends first
    weld: float
    end: float  # to the end of the ply
    part: int | None


@record(eq=False)
class Row:
    bolts: tuple[int, int]  # places in the group
    height: float
    gauge: float
    m: float  # to the face of the web; infinite outside the flanges, where no web runs
    root: float
    weld: float
    web: int | None  # the part whose web it is
    e: float  # to the side of this ply
    e_min: float  # to the side of the narrower ply
    above: Beyond
    below: Beyond


@record(eq=False)
class RowPly:
    layer: Layer
    rows: tuple[Row, ...]  # from the top down

    @property
    def runs(self) -> list[Sequence[Row]]:
        """Each row alone, and each run of rows that no flange or stiffener parts."""
        runs = []
        for first in range(len(self.rows)):
            runs.append(self.rows[first : first + 1])
            for last in range(first + 1, len(self.rows)):
                upper, lower = self.rows[last - 1 : last + 1]
                if upper.below.stem < upper.height - lower.height or math.isinf(upper.m + lower.m):
                    break
                runs.append(self.rows[first : last + 1])
        return list(runs)


@once
def row_plies(path: LoadPath, bolts: Bolts) -> list[RowPly]:
    """Those plies in which each row is two bolts, one each side of a web. Others are checked bolt by bolt."""
    major = levers(path, bolts)[0]
    if (
        path.joint.member.section.kind != "I"
        or path.joint.upright
        or not any(lever.on_flange for lever in major)
    ):
        return []
    up = major[0].side
    plies = []
    for layer in bolts.group.working:
        pairs = lines_of(layer.points, layer.flat(cross(bolts.normal, up)))
        rows = [_row(path, bolts, layer, pair, up) if len(pair) == 2 else None for pair in pairs]
        if all(rows):
            plies.append(RowPly(layer, tuple(sorted(filter(None, rows), key=lambda row: -row.height))))
    return plies


def _row(path: LoadPath, bolts: Bolts, layer: Layer, pair: list[int], up: Array) -> Row | None:
    outline, holds = layer.plies[0].outline, stems(path, layer.part, layer.plies[0].outline)
    left, right = layer.points[pair]
    gauge = math.dist(left, right)
    inward = (right - left) / gauge
    (m_left, web), (m_right, _) = (
        _first_met(holds, left, inward, gauge),
        _first_met(holds, right, -inward, gauge),
    )

    def beyond(way: Array) -> Beyond:
        end = min(outline.reach(point, way)[0] for point in (left, right))
        distance, stem = max(
            (_first_met(holds, point, way, end) for point in (left, right)), key=lambda met: met[0]
        )
        return Beyond(distance, stem.weld + stem.root if stem else 0.0, end, stem.part if stem else None)

    above, below = beyond(layer.flat(up)), beyond(-layer.flat(up))
    # With no web between them, they must lie outside a flange, in the plate's extension.
    if web is None and math.isinf(above.stem) == math.isinf(below.stem):
        return None
    outward = inward @ layer.plane[:2]
    return Row(
        bolts=(pair[0], pair[1]),
        height=float((bolts.group.points[pair[0]] - bolts.group.centre) @ up),
        gauge=gauge,
        m=max(m_left, m_right),
        root=web.root if web else 0.0,
        weld=web.weld if web else 0.0,
        web=web.part if web else None,
        e=min(outline.reach(left, -inward)[0], outline.reach(right, inward)[0]),
        e_min=min(least_edge(bolts.group, pair[0], -outward), least_edge(bolts.group, pair[1], outward)),
        above=above,
        below=below,
    )


def _first_met(holds: Sequence[Stem], start: Array, way: Array, reach: float) -> tuple[float, Stem | None]:
    ray, point = shapely.linestrings([start, start + reach * way]), shapely.points(start)
    met = [(stem.footprint.intersection(ray), stem) for stem in holds]
    distances = [(float(crossing.distance(point)), stem) for crossing, stem in met if not crossing.is_empty]
    return min(distances, key=lambda each: each[0], default=(math.inf, None))


def share_rows(heights: Array, limits: Sequence[tuple[set[int], float]], brittle: set[int]) -> Array:
    """Each row's force at the joint's moment resistance, by filling them from the furthest from the pivot.

    A limit is the most that a set of rows can take together. Below a brittle row, which would break before
    those under it could yield, the forces fall off in proportion to their heights.
    """
    forces = np.zeros(len(heights))
    slope = math.inf
    for row in sorted(np.flatnonzero(heights > 0).tolist(), key=lambda row: -heights[row]):
        spare = [limit - forces[list(rows)].sum() for rows, limit in limits if row in rows]
        forces[row] = max(min([*spare, slope * heights[row]]), 0.0)
        if row in brittle:
            slope = min(slope, forces[row] / heights[row])
    return forces
