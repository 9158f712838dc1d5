"""The quick ways of looking into a mesh give what plain geometry gives. All are seeded."""

import itertools
import math

import numpy as np
import pytest
import shapely

from ifcconncheck.geometry.clearances import clearance, spans_on
from ifcconncheck.geometry.index import CORNERS, Boxes
from ifcconncheck.geometry.mesh import Mesh, joined
from ifcconncheck.geometry.prisms import Face, Prism
from ifcconncheck.geometry.surfaces import surface_distances
from ifcconncheck.geometry.vectors import placement, to_world

# A 200 x 100 channel, 10 thick, with a hole along its web.
CHANNEL = shapely.box(0, 0, 100, 200) - shapely.box(10, 10, 101, 190) - shapely.box(3, 90, 7, 110)
ALONG = (0.0, 0.0, 1.0)


@pytest.fixture(params=range(5))
def draw(request):
    return np.random.default_rng(request.param)


def extruded(outline, length, start=0.0):
    """As a plain mesh, which does not know its own section."""
    prism = Prism(Face(outline), (0.0, 0.0, length))
    return Mesh(prism.vertices + np.array([0, 0, start]), prism.faces)


def turned(draw):
    turn = np.linalg.qr(draw.normal(size=(3, 3)))[0]
    return placement(*(turn * np.linalg.det(turn)), draw.uniform(-60, 60, 3))


def test_slices_are_shared_only_where_nothing_starts_ends_or_slopes():
    wedge = extruded(shapely.box(300, 0, 400, 10), 100.0, 600)
    narrowed = wedge.vertices - np.outer((wedge.vertices[:, [0, 2]] == (400, 700)).all(1), (50, 0, 0))
    stiffener = extruded(shapely.box(10, 10, 100, 190), 10.0, 400)
    mesh = joined([extruded(CHANNEL, 1000.0), stiffener, Mesh(narrowed, wedge.faces)])
    added = {-1: None, 5: 0, 399: 0, 405: 90 * 180, 411: 0, 620: 900, 680: 600, 999: 0, 1001: None}
    for depth, area in added.items():
        expected = 0 if area is None else CHANNEL.area + area
        assert mesh.slice(np.eye(3), depth).area == pytest.approx(expected, abs=0.5), depth
    assert mesh.slice(np.eye(3), 5) is mesh.slice(np.eye(3), 399)


def test_clearance_is_the_distance_to_the_section(draw):
    mesh = extruded(CHANNEL, 1000.0)
    for at in map(tuple, draw.uniform((-20, -20), (40, 220), (60, 2)).round(2).tolist()):
        distance = CHANNEL.distance(shapely.Point(at))
        assert clearance(mesh, ALONG, at, 300.0) == pytest.approx(distance, abs=0.01)
        assert clearance(mesh, ALONG, at, 1001.0) == math.inf
        assert np.ravel(spans_on(mesh, ALONG, at)) == pytest.approx([] if distance else [0, 1000])


def test_the_distance_to_a_turned_channel_s_surface(draw):
    matrix, points = turned(draw), draw.uniform((-8, -8, -8), (20, 208, 58), (400, 3))
    flat = shapely.points(points[:, :2])
    past_an_end = np.abs(points[:, 2] - 25) - 25
    outside = np.hypot(shapely.distance(CHANNEL, flat), past_an_end.clip(0))
    expected = np.where(
        outside > 0, outside, np.minimum(shapely.distance(CHANNEL.boundary, flat), -past_an_end)
    )
    distances = surface_distances(extruded(CHANNEL, 50.0).moved(matrix), to_world(matrix, points), 4.0)
    assert np.minimum(distances, 4) == pytest.approx(np.minimum(expected, 4), abs=1e-3)


def test_boxes_meet_unless_some_plane_parts_their_corners(draw):
    placed = [(turned(draw), draw.uniform((20, 1, 1), (70, 15, 15))) for _ in range(25)]
    meeting = []
    for (a, (first, own)), (b, (second, their)) in itertools.product(enumerate(placed), repeat=2):
        edges = first[:3, :3].T, second[:3, :3].T
        normals = np.vstack([*edges, *(np.cross(edge, edges[1]) for edge in edges[0])])
        mine, theirs = (
            to_world(first, CORNERS * own) @ normals.T,
            to_world(second, CORNERS * their) @ normals.T,
        )
        if not ((mine.min(0) > theirs.max(0) + 1e-6) | (theirs.min(0) > mine.max(0) + 1e-6)).any():
            meeting.append([a, b])
    assert 25 < len(meeting) < 25**2 / 2
    assert Boxes.of(placed).overlaps(Boxes.of(placed)).tolist() == meeting


@pytest.mark.parametrize(("gap", "meet"), [(2.9, True), (3.1, False)])
@pytest.mark.parametrize("axis", range(3))
def test_boxes_meet_across_a_gap_no_wider_than_the_margin(draw, axis, gap, meet):
    matrix, half = turned(draw), np.array([50.0, 20, 5])
    beside = matrix.copy()
    beside[:3, 3] += (2 * half[axis] + gap) * matrix[:3, axis]
    assert len(Boxes.of([(matrix, half)]).overlaps(Boxes.of([(beside, half)]), 3.0)) == meet
