"""Solids that a file gives face by face."""

import numpy as np
import pytest
import shapely

from ifcconncheck.builder import Builder
from ifcconncheck.geometry.mesh import is_closed, pieces
from ifcconncheck.ifc.meshing import Mesher
from ifcconncheck.ifc.placements import Placements
from tests.audit.support import opened
from tests.audit.test_solids import point, volume

RECTANGLE = ((0, 0), (100, 0), (100, 60), (0, 60))
BORE = ((10, 10), (10, 50), (90, 50), (90, 10))
# The loops of each, and its area.
SECTIONS = {
    "wedge": ([((0, 0), (100, 0), (0, 60))], 3000),
    "flat": ([RECTANGLE], 6000),
    "dart": ([((0, 0), (50, 20), (100, 0), (50, 60))], 2000),
    "dart from its notch": ([((50, 20), (100, 0), (50, 60), (0, 0))], 2000),
    "angle": ([((0, 0), (100, 0), (100, 8), (8, 8), (8, 75), (0, 75))], 1336),
    "a corner in a straight side": ([((0, 0), (50, 0), (100, 0), (0, 60))], 3000),
    "tube": ([RECTANGLE, BORE], 2800),
}
TURNS = {
    "square": np.eye(3),
    "on its side": np.eye(3)[[2, 0, 1]],
    "askew": np.array([[2, 3, 6], [3, -6, 2], [6, 2, -3]]) / 7,
    "inside out": np.diag([1, -1, 1]),
}


def faces_of(loops, turn=TURNS["square"], start=0):
    """Of a length of 500. A face is a list of loops of points."""
    faces = [
        [[(*corner, start) for corner in loop[::-1]] for loop in loops],
        [[(*corner, start + 500) for corner in loop] for loop in loops],
    ]
    for loop in loops:
        for a, b in zip(loop, (*loop[1:], loop[0]), strict=True):
            faces.append([[(*a, start), (*b, start), (*b, start + 500), (*a, start + 500)]])
    return [[(np.array(loop) @ turn.T).round(3).tolist() for loop in face] for face in faces]


def brep(file, faces, backwards=False):
    """Each face has points of its own. `backwards` lists its holes first, and each loop in reverse."""
    step = -1 if backwards else 1

    def bound(number, loop):
        polygon = file.createIfcPolyLoop([point(file, *at) for at in loop[::step]])
        return file.create_entity("IfcFaceBound" if number else "IfcFaceOuterBound", polygon, not backwards)

    made = [file.createIfcFace([bound(*each) for each in enumerate(face)][::step]) for face in faces]
    return file.createIfcFacetedBrep(file.createIfcClosedShell(made))


def face_set(file, faces):
    points = sorted({tuple(map(float, at)) for face in faces for loop in face for at in loop})
    made = []
    for face in faces:
        outline, *holes = ([points.index(tuple(at)) + 1 for at in loop] for loop in face)
        made.append(
            file.createIfcIndexedPolygonalFaceWithVoids(outline, holes)
            if holes
            else file.createIfcIndexedPolygonalFace(outline)
        )
    return file.createIfcPolygonalFaceSet(file.createIfcCartesianPointList3D(points), True, made)


@pytest.fixture
def mesher():
    return Mesher(opened(Builder()), Placements(1.0), 1000.0, {}, lambda _: None)


@pytest.mark.parametrize("write", [brep, lambda *given: brep(*given, backwards=True), face_set])
@pytest.mark.parametrize("turn", TURNS)
@pytest.mark.parametrize("name", SECTIONS)
def test_it_is_what_the_kernel_makes_of_it(mesher, name, turn, write):
    loops, area = SECTIONS[name]
    item = write(mesher.model, faces_of(loops, TURNS[turn]))
    built, reference = mesher.plain.build(item)[0], mesher.by_kernel(item)[0]
    assert is_closed(built) and volume(built) == pytest.approx(500 * area, rel=1e-4)
    assert built.areas.sum() == pytest.approx(reference.areas.sum(), rel=1e-4)
    assert built.bounds == pytest.approx(reference.bounds, abs=0.002)


def test_triangles_in_metres():
    file = opened(Builder())
    points = file.createIfcCartesianPointList3D(np.vstack([np.zeros(3), np.diag([0.1, 0.2, 0.3])]).tolist())
    item = file.createIfcTriangulatedFaceSet(points, None, True, [(1, 3, 2), (1, 2, 4), (2, 3, 4), (3, 1, 4)])
    built, _ = Mesher(file, Placements(1000.0), 1000.0, {}, lambda _: None).plain.build(item)
    assert volume(built) == pytest.approx(100 * 200 * 300 / 6)


def test_two_solids_in_one_shell_stay_two(mesher):
    item = brep(mesher.model, faces_of([RECTANGLE]) + faces_of([RECTANGLE], start=600))
    assert [volume(piece) for piece in pieces(mesher.plain.build(item)[0])] == pytest.approx([3e6, 3e6])


def warped(faces):
    return [[[[100, 60, 503] if at == [100, 60, 500] else at for at in loop] for loop in f] for f in faces]


@pytest.mark.parametrize(
    "spoil",
    [
        lambda faces: faces[1:],
        lambda faces: [[faces[0][0][::-1]], *faces[1:]],
        lambda faces: faces + faces,
        warped,
        lambda _: faces_of([((0, 0), (100, 0), (0, 60), (80, 90))]),
        lambda _: faces_of([RECTANGLE, tuple((x + 50, y) for x, y in BORE)]),
        lambda faces: [[[at[:2] for at in loop] for loop in face] for face in faces],
        lambda _: faces_of([RECTANGLE], 1e20 * np.eye(3)),
    ],
    ids=["open", "a face flipped", "twice", "warped", "crossed", "a hole outside", "in 2D", "vast"],
)
def test_any_other_is_left_to_the_kernel(mesher, spoil):
    assert mesher.plain.build(brep(mesher.model, spoil(faces_of([RECTANGLE])))) is None


@pytest.mark.parametrize("number", [0, -1, 9])
def test_so_is_a_face_with_a_point_that_is_not_listed(mesher, number):
    item = face_set(mesher.model, faces_of([RECTANGLE]))
    for face in item.Faces:
        face.CoordIndex = [number if own == 8 else own for own in face.CoordIndex]
    assert mesher.plain.build(item) is None


def test_so_is_a_loop_that_lists_itself(mesher):
    item = brep(mesher.model, faces_of([RECTANGLE]))
    loop = item.Outer.CfsFaces[0].Bounds[0].Bound
    loop.Polygon = [loop, *loop.Polygon[1:]]
    assert mesher.plain.build(item) is None


def test_so_is_a_face_that_shapely_cannot_cut_into_triangles(mesher, monkeypatch):
    def give_up(_):
        raise shapely.errors.GEOSException("Unable to find a valid ear")

    monkeypatch.setattr(shapely, "constrained_delaunay_triangles", give_up)
    item = brep(mesher.model, faces_of([((0, 0), (71, 0), (71, 7), (7, 7), (7, 71), (0, 71))]))
    assert mesher.plain.build(item) is None
    assert volume(mesher.item(item)[0]) == pytest.approx(500 * 7 * (71 + 64))
