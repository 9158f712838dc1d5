"""The forces at each connection, from the diagrams of its member's elements."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ifcconncheck.connections import framing
from ifcconncheck.connections.finding import Found
from ifcconncheck.geometry.vectors import Array, norm
from ifcconncheck.loads.analysis.frame import Analysis, Diagram
from ifcconncheck.loads.analysis.pairing import Pairer, Pairing, end_held, node_reach
from ifcconncheck.loads.axes import end_axes, rolling
from ifcconncheck.records import record

SAME_STATION = 5.0  # mm; programs round their stations
FURTHEST_STATION = 1000.0  # mm that a diagram is carried past its last station, through a rigid end zone
SPLICE_AT_NODE = 50.0  # mm
CROSSING_AT_NODE = 400.0  # mm between a bearing in the span and the node that stands for it
SAME_JOINT = 400.0  # mm between the connections of a pair's two angles
RELEASED = 0.05  # of the moment that the shear makes between the node and the steel's end


@record(eq=False)
class EndForces:
    element: int
    forces: Array  # (cases, 6) as in a row of loads; NaN for a case that was not exported
    estimated: bool = False  # it is between stations that have a point load between them


@record
class Cut:
    element: int
    station: float
    side: int  # +1 to take the forces just after the station, and -1 just before it


class ForceFinder:
    def __init__(self, analysis: Analysis, pairer: Pairer, pairing: Pairing) -> None:
        self.analysis, self.pairer, self.pairing, self.parts = analysis, pairer, pairing, pairer.parts

    def at(self, connections: Sequence[Found]) -> dict[int, EndForces]:
        carried: dict[int, list[Array]] = defaultdict(list)
        points: dict[int, list[Array]] = defaultdict(list)
        for found in connections:
            points[found.at.member] += [found.at.point] * (not found.finding.statics.stitches_only)
            for support in found.at.supports[:1] if found.at.stance in ("ends", "crosses") else ():
                carried[support].append(found.at.point)
        ends = {}
        for index, found in enumerate(connections):
            member = found.at.member
            if member not in self.pairing.claims:
                continue
            if sense := end_held(self.parts[member], found):
                own = self._at_end(found, sense)
            elif found.at.stance in ("in line", "alongside"):
                own = self._in_line(found)
            else:
                own = self._in_span(found, carried[member])
            if own and not np.isnan(own.forces).all():
                # One connection may hold both angles of a pair, and then it has the whole force.
                beside = points.get(self.pairing.partners.get(member, -1), ())
                share = 0.5 if any(norm(point - found.at.point) < SAME_JOINT for point in beside) else 1.0
                ends[index] = EndForces(own.element, (share * own.forces).round(2) + 0.0, own.estimated)
        return ends

    def _at_end(self, found: Found, sense: int) -> EndForces | None:
        """The node's forces, with the moments where the steel stops. A released moment stays zero."""
        part = self.parts[found.at.member]
        tip, reach = sense * part.shape.length / 2, node_reach(part, found)
        meets = tip
        if found.at.supports and abs(part.axis @ self.parts[found.at.supports[0]].axis) < framing.IN_LINE:
            meets -= sense * float(
                np.clip(framing.overruns(part, self.parts[found.at.supports[0]])[0], -reach, reach)
            )
        if not (at_node := self._at_node(found, meets, -sense, 2 * reach)):
            return None
        node, cut = at_node
        gap = max(sense * (node - tip), 0.0) if found.at.supports else 0.0
        length = self.analysis.elements[cut.element].length
        face = Cut(cut.element, float(np.clip(cut.station + cut.side * gap, 0, length)), cut.side)
        forces = np.full((len(self.analysis.cases), 6), np.nan)
        for diagram in self.analysis.diagrams[cut.element]:
            forces[diagram.cases] = _with_face_moments(diagram, cut, face)
        return EndForces(cut.element, self._as_row(found, cut.element, forces))

    def _in_line(self, found: Found) -> EndForces | None:
        """A splice takes the forces where it is. Stitch bolts need only know of tension or compression."""
        part = self.parts[found.at.member]
        along, sense = float((found.at.point - part.centre) @ part.axis), part.nearer_end(found.at.point)
        at_node = self._at_node(found, sense * part.shape.length / 2, -sense, SPLICE_AT_NODE)
        stitch = found.finding.statics.stitches_only
        if at_node and not stitch:
            return EndForces(at_node[1].element, self._through(found, at_node[1]))
        # Cover plates meet the member some way from its end, but the joint's forces act at the end.
        along = sense * part.shape.length / 2 if found.at.stance == "in line" else along
        claim = min(
            self.pairing.claims[found.at.member],
            key=lambda claim: max(claim.on_member[0] - along, along - claim.on_member[1]),
        )
        (start, _), (end, length) = self.pairer.nodes_on(claim, self.pairing.lines)[:2]
        station = (along - start) / (end - start) * length
        if not -FURTHEST_STATION < station < length + FURTHEST_STATION:
            return None
        forces = self._through(found, Cut(claim.element, min(max(station, 0.0), length), 1))
        if stitch:
            return EndForces(claim.element, forces * (1, 0, 0, 0, 0, 0))
        return EndForces(claim.element, forces, self.analysis.elements[claim.element].point_loaded)

    def _in_span(self, found: Found, carried: Sequence[Array]) -> EndForces | None:
        """A member that runs on over its support gives it the jump in its forces there.

        Where it also carries another member at that node, the jump is the difference of the two, and no use.
        """
        part = self.parts[found.at.member]
        reach = max(CROSSING_AT_NODE, part.section.size)
        along, sense = float((found.at.point - part.centre) @ part.axis), part.nearer_end(found.at.point)
        inner = self._at_node(found, along, -sense, reach)
        if not inner or any(norm(point - found.at.point) < reach + part.section.size for point in carried):
            return None
        forces = self._through(found, inner[1])
        if outer := self._at_node(found, inner[0], sense, SPLICE_AT_NODE):
            forces -= self._through(found, outer[1])
        return EndForces(inner[1].element, forces)

    def _at_node(self, found: Found, along: float, towards: int, reach: float) -> tuple[float, Cut] | None:
        """The nearest node that has one of the member's elements on this side of it, and a cut there."""
        part, lines, cuts = self.parts[found.at.member], self.pairing.lines, []
        for claim in self.pairing.claims[found.at.member]:
            side = towards if lines.along[claim.element] @ part.axis > 0 else -towards
            last = self.analysis.elements[claim.element].length if side > 0 else 0.0
            nodes = self.pairer.nodes_on(claim, lines)
            cuts += [(node, Cut(claim.element, station, side)) for node, station in nodes if station != last]
        nearest = min(cuts, key=lambda item: abs(item[0] - along))
        return nearest if abs(nearest[0] - along) < reach else None

    def _through(self, found: Found, cut: Cut) -> Array:
        forces = np.full((len(self.analysis.cases), 6), np.nan)
        for diagram in self.analysis.diagrams[cut.element]:
            forces[diagram.cases] = forces_at(diagram, cut.station, cut.side)
        return self._as_row(found, cut.element, forces)

    def _as_row(self, found: Found, element: int, forces: Array) -> Array:
        """From the element's own axes to what the member applies to this joint."""
        x, z = end_axes(self.parts[found.at.member], found.at.point)
        axes = self.pairing.lines.axes[element]
        way = 1 if axes[:, 0] @ x > 0 else -1
        return (forces[:, [0, 2, 4, 1, 5, 3]] * (1, -way, 1, 1, way, 1)) @ rolling(axes[:, 2], x, z).T


def _with_face_moments(diagram: Diagram, node: Cut, face: Cut) -> Array:
    forces = forces_at(diagram, node.station, node.side)
    # A program whose stations start at the face may have its release there, and not at the node.
    first = float(np.clip(node.station, diagram.stations[0], diagram.stations[-1]))
    arm = max(abs(face.station - node.station), abs(first - node.station))
    slight = RELEASED * arm * np.abs(forces[:, [2, 1]]).max(0) + 1e3
    given = forces_at(diagram, first, node.side)[:, 4:]
    released_there, released = (np.abs(moments).max(0) < slight for moments in (given, forces[:, 4:]))
    at_face = forces_at(diagram, face.station, face.side)[:, 4:]
    forces[:, 4:] = np.where(released_there, given, np.where(released, 0.0, at_face))
    return forces


def forces_at(diagram: Diagram, station: float, side: int) -> Array:
    """Between stations the forces are straight, and the moments are the cubic whose slope is the shear.

    That is exact under a uniform load.
    """
    stations, forces = diagram.stations, diagram.forces
    if len(same := np.flatnonzero(np.abs(stations - station) < SAME_STATION)):
        return forces[:, same[-1 if side > 0 else 0]].copy()
    outside = max(stations[0] - station, station - stations[-1])
    if outside > FURTHEST_STATION or stations[-1] - stations[0] < SAME_STATION:
        return forces[:, 0] * (np.nan if outside > FURTHEST_STATION else 1.0)
    inner = np.clip(station, stations[0] + SAME_STATION / 2, stations[-1] - SAME_STATION / 2)
    after = int(np.searchsorted(stations, inner))
    first, second, length = forces[:, after - 1], forces[:, after], stations[after] - stations[after - 1]
    t = (station - stations[after - 1]) / length
    found: Array = first + t * (second - first)
    if outside > 0:
        nearest, arm = (first, t * length) if t < 0 else (second, (t - 1) * length)
        found[:, 4:] = nearest[:, 4:] + arm * (_slopes(nearest) + _slopes(found)) / 2
    else:
        chord = (second[:, 4:] - first[:, 4:]) / length
        bow = (1 - t) * (_slopes(first) - chord) - t * (_slopes(second) - chord)
        found[:, 4:] += length * t * (1 - t) * bow
    return found


def _slopes(forces: Array) -> Array:
    """Of My and Mz along the element, by equilibrium."""
    return forces[:, [2, 1]] * (1, -1)
