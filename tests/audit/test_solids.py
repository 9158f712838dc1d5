"""Solids built without the geometry kernel, and those that the kernel gets wrong."""

import math

import ifcopenshell
import numpy as np
import pytest
import shapely

from ifcconncheck.builder import Builder, flat
from ifcconncheck.geometry.mesh import is_closed
from ifcconncheck.geometry.vectors import to_world
from ifcconncheck.ifc.meshing import Mesher
from ifcconncheck.ifc.placements import Placements
from tests.audit.support import items_of, named, opened, read, shape


def point(file, *at):
    return file.createIfcCartesianPoint(tuple(map(float, at)))


def way(file, *ratios):
    return file.createIfcDirection(tuple(map(float, ratios)))


def line(file, *points):
    return file.createIfcPolyline([point(file, *at) for at in points])


def at(file, *origin):
    return (file.createIfcAxis2Placement2D if len(origin) == 2 else file.createIfcAxis2Placement3D)(
        point(file, *origin)
    )


def parametric(kind, *sizes):
    def profile(file):
        position = file.createIfcAxis2Placement2D(point(file, 20, -5), way(file, 3, 4))
        return file.create_entity(f"Ifc{kind}ProfileDef", "AREA", None, position, *map(float, sizes))

    return profile


def outline(curve):
    return lambda file: file.createIfcArbitraryClosedProfileDef("AREA", None, curve(file))


def quarter(file, by_points=False, forward=True):
    """Of radius 50 about the origin, from the x axis to the y axis."""
    ends = [[point(file, 50, 0)], [point(file, 0, 50)]]
    if not by_points:
        ends = [[file.createIfcParameterValue(angle)] for angle in (0.0, math.pi / 2)]
    circle, master = file.createIfcCircle(at(file, 0, 0), 50.0), "CARTESIAN" if by_points else "PARAMETER"
    trimmed = file.createIfcTrimmedCurve(circle, *(ends if forward else ends[::-1]), forward, master)
    return file.createIfcCompositeCurveSegment("CONTINUOUS", forward, trimmed)


def chain(file, bend, *points):
    straight = file.createIfcCompositeCurveSegment("CONTINUOUS", True, line(file, *points))
    return file.createIfcCompositeCurve([bend, straight], False)


def indexed(file):
    points = file.createIfcCartesianPointList2D([(0.0, 0.0), (80.0, 0.0), (110.0, 30.0), (80.0, 60.0)])
    segments = (
        file.createIfcLineIndex((1, 2)),
        file.createIfcArcIndex((2, 3, 4)),
        file.createIfcLineIndex((4, 1)),
    )
    return file.createIfcIndexedPolyCurve(points, segments)


SQUARE = ((0, 0), (0, 90), (90, 90), (90, 0), (0, 0))
PROFILES = {
    "flat": parametric("Rectangle", 100, 10),
    "rounded flat": parametric("RoundedRectangle", 100, 40, 8),
    "box": parametric("RectangleHollow", 100, 60, 5, 5, 10),
    "bar": parametric("Circle", 12),
    "tube": parametric("CircleHollow", 44.45, 4),
    "I": parametric("IShape", 140, 300, 7.5, 12.4, 14, 4),
    "channel": parametric("UShape", 200, 75, 6, 11, 11, 3),
    "tee": parametric("TShape", 100, 120, 8, 12, 10, 3, 2),
    "angle": parametric("LShape", 100, 75, 8, 10, 4),
    "clockwise": outline(lambda file: line(file, *SQUARE)),
    "arc by angles": outline(lambda file: chain(file, quarter(file), (0, 50), (0, 0), (50, 0))),
    "arc by points": outline(lambda file: chain(file, quarter(file, True), (0, 50), (0, 0), (50, 0))),
    "arc reversed": outline(lambda file: chain(file, quarter(file, False, False), (0, 50), (0, 0), (50, 0))),
    "indexed": outline(indexed),
    "voids": lambda file: file.createIfcArbitraryProfileDefWithVoids(
        "AREA", None, line(file, *SQUARE), [file.createIfcCircle(at(file, 30, 40), 11.0)]
    ),
}


def volume(mesh):
    return (mesh.areas * (mesh.normals * mesh.triangles[:, 0]).sum(1)).sum() / 3


@pytest.mark.parametrize("direction", [(0, 0, 1), (0, 0, -1), (0, 0.6, 0.8)])
@pytest.mark.parametrize("name", PROFILES)
def test_an_extrusion_is_what_the_kernel_makes_of_it(name, direction):
    file = opened(Builder())
    position = file.createIfcAxis2Placement3D(point(file, 5, 6, 7), way(file, 1, 0, 0), way(file, 0, 1, 0))
    item = file.createIfcExtrudedAreaSolid(PROFILES[name](file), position, way(file, *direction), 500.0)
    mesher = Mesher(file, Placements(1.0), 1000.0, {}, lambda _: None)
    built, matrix = mesher.plain.build(item)
    built, reference = built.moved(matrix), mesher.by_kernel(item)[0]
    assert volume(built) == pytest.approx(volume(reference), rel=3e-3)  # the kernel may add a facet to an arc
    cuts = [mesh.slice(np.eye(3)[[1, 2, 0]], 5 + 200 * direction[2]) for mesh in (built, reference)]
    assert shapely.hausdorff_distance(*cuts) < 0.45
    assert built.bounds == pytest.approx(reference.bounds, abs=0.1)


@pytest.mark.parametrize(
    ("planes", "built"),
    [
        ([((0, 0, 400), (0, 0.5, 1), False)], True),
        ([((0, 0, 400), (0.3, 0, -1), True), ((0, 0, 100), (0, 0.3, -1), False)], True),
        ([((0, 0, 900), (0, 0, 1), False)], True),
        ([((0, 0, 500), (0, 1, 1), False)], False),
    ],
    ids=["a bevel", "both ends", "a miss", "a corner"],
)
def test_a_sawn_end_is_what_the_kernel_makes_of_it(planes, built):
    file = opened(Builder())
    profile = parametric("IShape", 140, 300, 7.5, 12.4)(file)
    item = file.createIfcExtrudedAreaSolid(profile, at(file, 5, 6, 7), way(file, 0, 0, 1), 500.0)
    for origin, normal, agrees in planes:
        plane = file.createIfcPlane(file.createIfcAxis2Placement3D(point(file, *origin), way(file, *normal)))
        item = file.createIfcBooleanClippingResult(
            "DIFFERENCE", item, file.createIfcHalfSpaceSolid(plane, agrees)
        )
    mesher = Mesher(file, Placements(1.0), 1000.0, {}, lambda _: None)
    mesh, matrix = mesher.item(item)
    mesh, reference = mesh.moved(matrix), mesher.by_kernel(item)[0]
    assert (mesher.plain.build(item) is not None) == built
    assert (volume(mesh), mesh.bounds) == (
        pytest.approx(volume(reference), rel=1e-4),
        pytest.approx(reference.bounds, abs=0.01),
    )


HOOK = ((0, 0, 0), (0, 300, 0), (20, 340, 0), (60, 360, 0), (150, 360, 0))
CRANK = ((0, 0, 0), (0, 0, 200), (0, 80, 260), (90, 80, 300))


def swept(file, kind, path, start=None, end=None):
    if kind == "disk":
        return file.createIfcSweptDiskSolid(line(file, *path), 10.0, None, start, end)
    bar = file.createIfcCircleProfileDef("AREA", None, at(file, 0, 0), 10.0)
    plane = file.createIfcPlane(at(file, 0, 0, 0))
    return file.createIfcSurfaceCurveSweptAreaSolid(
        bar, at(file, 5, 6, 7), line(file, *path), start, end, plane
    )


@pytest.mark.parametrize(
    "sweep",
    [("disk", HOOK), ("disk", CRANK), ("disk", CRANK, 0.0, 3.0), ("area", HOOK), ("area", HOOK, 0.0, 1.0)],
)
def test_a_bent_bar_is_what_the_kernel_makes_of_it(sweep):
    file = opened(Builder())
    item, mesher = swept(file, *sweep), Mesher(file, Placements(1.0), 1000.0, {}, lambda _: None)
    built, matrix = mesher.plain.build(item)
    length = sum(map(math.dist, sweep[1], sweep[1][1:]))
    assert volume(built) == pytest.approx(12 * 10**2 * math.sin(math.radians(15)) * length, rel=1e-4)
    assert is_closed(built)
    assert built.moved(matrix).bounds == pytest.approx(mesher.by_kernel(item)[0].bounds, abs=0.2)


@pytest.mark.parametrize(
    "sweep",
    [
        ("disk", HOOK, 1.0, 4.0),
        ("disk", HOOK, 0.0, 1.0),
        ("disk", ((0, 0, 0), (0, 100, 0), (5, 100, 0), (5, 0, 0))),
        ("disk", ((0, 0, 0), (0, 0, 0), (0, 100, 0))),
    ],
    ids=["starts late", "ends early", "folds through itself", "repeats a point"],
)
def test_any_other_bent_bar_is_left_to_the_kernel(sweep):
    file = opened(Builder())
    assert Mesher(file, Placements(1.0), 1000.0, {}, lambda _: None).plain.build(swept(file, *sweep)) is None


@pytest.mark.parametrize("turn", [1, -1])
def test_a_tube_drawn_as_one_loop_with_a_slit(turn):
    bore = ((5, 5), (5, 85), (85, 85), (85, 5), (5, 5))[::turn]
    (tube,) = extruded(outline(lambda file: line(file, *SQUARE, *bore, (0, 0))))
    assert (tube.section.kind, tube.section.tw, tube.section.area) == ("rhs", 5, 90**2 - 80**2)


def extruded(profile_of, cut=False):
    """A member 1 m long up the z axis. A cut takes it through the kernel."""
    model = Builder()
    model.member("A", flat(100, 10), (0, 0, 0), (0, 0, 1000))
    file = opened(model)
    element = named(file, "A")
    element.ObjectPlacement, (item,) = None, items_of(element)
    item.SweptArea = profile_of(file)
    if cut:
        above = file.createIfcBlock(at(file, -500, -500, 990), 1000.0, 1000.0, 100.0)
        element.Representation = shape(file, file.createIfcBooleanResult("DIFFERENCE", item, above))
    return read(file).parts


@pytest.mark.parametrize("cut", [False, True])
class TestProfilesThatTheKernelGetsWrong:
    def test_an_ismb_flange_is_thickest_at_the_web_and_tabulated_half_way_along(self, cut):
        (beam,) = extruded(parametric("IShape", 140, 300, 7.5, 12.4, 14, 7, math.radians(8)), cut)
        assert (beam.section.kind, beam.section.tf) == ("I", pytest.approx(12.4, abs=0.02))
        assert beam.section.area == pytest.approx(5626, rel=0.005)  # ISMB 300 in SP 6(1)
        ((low, high), _) = beam.shape.mesh.spans(np.eye(3), np.array([[0.0, 25.0]]))[0]
        assert high - low == pytest.approx(12.4 + (36.875 - 25) * math.tan(math.radians(8)), abs=0.02)

    def test_so_is_an_ismc_s(self, cut):
        (channel,) = extruded(parametric("UShape", 200, 75, 6.1, 11.4, 11, 5.5, math.radians(6)), cut)
        assert (channel.section.kind, channel.section.tf) == ("channel", pytest.approx(11.4, abs=0.02))
        assert channel.section.area == pytest.approx(2821, rel=0.005)  # ISMC 200 in SP 6(1)

    def test_a_mirrored_profile_takes_its_parent_s_position_with_it(self, cut):
        def mirrored(file):
            at = file.createIfcAxis2Placement2D(file.createIfcCartesianPoint((40.0, 50.0)))
            parent = file.createIfcLShapeProfileDef("AREA", None, at, 100.0, 80.0, 8.0)
            axes = file.createIfcDirection((-1.0, 0.0)), file.createIfcDirection((0.0, 1.0))
            operator = file.createIfcCartesianTransformationOperator2D(
                *axes, file.createIfcCartesianPoint((0.0, 0.0))
            )
            return file.createIfcDerivedProfileDef("AREA", None, parent, operator)

        corners = {(x, y) for x, y in extruded(mirrored, cut)[0].vertices[:, :2].round(1).tolist()}
        assert corners == {(0, 0), (-80, 0), (-80, 8), (-8, 8), (-8, 100), (0, 100)}

    def test_a_bent_plate_has_thickness(self, cut):
        def bent(file):
            points = [
                file.createIfcCartesianPoint(point) for point in ((0.0, 0.0), (100.0, 0.0), (160.0, 80.0))
            ]
            return file.createIfcCenterLineProfileDef("AREA", None, file.createIfcPolyline(points), 10.0)

        assert extruded(bent, cut)[0].section.area == pytest.approx(2000, rel=1e-3)

    def test_a_bent_plate_follows_the_arc_of_its_centre_line(self, cut):
        def bent(file):
            centre_line = chain(file, quarter(file), (0, 50), (-100, 50))
            return file.createIfcCenterLineProfileDef("AREA", None, centre_line, 8.0)

        (plate,) = extruded(bent, cut)
        assert plate.section.area == pytest.approx(8 * (100 + 25 * math.pi), rel=0.005)

    def test_a_pair_of_angles_as_a_profile_and_its_mirror_image(self, cut):
        def pair(file):
            angle = file.createIfcLShapeProfileDef("AREA", None, at(file, 42.5, 0), 75.0, 75.0, 8.0)
            mirrored = file.create_entity("IfcMirroredProfileDef", "AREA", None, angle)
            return file.createIfcCompositeProfileDef("AREA", None, [angle, mirrored])

        (brace,) = extruded(pair, cut)
        assert set(brace.vertices[:, 0].round(1).tolist()) == {-80, -13, -5, 5, 13, 80}


@pytest.mark.parametrize("cut", [False, True])
def test_a_cylinder(cut):
    model = Builder()
    model.member("A", flat(100, 10), (0, 0, 0), (0, 0, 1000))
    file = opened(model)
    item = file.createIfcRightCircularCylinder(at(file, 0, 0, 0), 800.0, 15.0)
    if cut:
        above = file.createIfcBlock(at(file, -50, -50, 700), 100.0, 100.0, 200.0)
        item = file.createIfcBooleanResult("DIFFERENCE", item, above)
    named(file, "A").Representation = shape(file, file.createIfcCsgSolid(item))
    (rod,) = read(file).parts
    assert (rod.section.size, rod.shape.length) == pytest.approx((30, 700 if cut else 800), abs=0.3)


def test_a_body_for_plans_is_passed_over():
    model = Builder()
    model.member("A", flat(100, 10), (0, 0, 0), (0, 0, 1000))
    file = opened(model)
    bodies = named(file, "A").Representation
    plan = shape(file, line(file, *SQUARE)).Representations
    bodies.Representations = [*plan, *bodies.Representations]
    assert read(file).parts[0].shape.length == 1000


@pytest.mark.parametrize(
    ("offsets", "towards", "origin", "x"),
    [((0, 0), None, (1400, 2300, 0), (0, 1, 0)), ((50, 20, 7), (1, 0), (1350, 2320, 7), (1, 0, 0))],
)
def test_a_placement_on_a_grid(offsets, towards, origin, x):
    """The grid stands at (1000, 2000). Axis A runs north at x = 400, and axis 1 east at y = 300."""
    file = ifcopenshell.file(schema="IFC4")
    north, east = (
        file.createIfcGridAxis(None, line(file, *ends), True)
        for ends in (((400, -900), (400, 900)), ((-900, 300), (900, 300)))
    )
    site = file.createIfcLocalPlacement(None, at(file, 1000, 2000, 0))
    file.create_entity("IfcGrid", ObjectPlacement=site, UAxes=[north], VAxes=[east])
    crossing = file.createIfcVirtualGridIntersection([north, east], tuple(map(float, offsets)))
    matrix = Placements(1.0).of(file.createIfcGridPlacement(crossing, towards and way(file, *towards)))
    assert to_world(matrix, np.zeros(3)) == pytest.approx(origin)
    assert matrix[:3, 0] == pytest.approx(x)
