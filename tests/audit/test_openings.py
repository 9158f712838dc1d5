"""Which openings are bolt holes, and which are edges.

The fin plate runs from x = 125 to 215 and z = -100 to 100. Its M20 bolts are at x = 175, z = 0 and ±60.
"""

import ifcopenshell.guid
import numpy as np
import pytest
import shapely

from ifcconncheck.builder import Builder, Frame, rectangle
from ifcconncheck.builder.shapes import Solid
from tests import joints
from tests.audit.support import audit, items_of, kinds, named, opened, raised, read, shape

ACROSS = Frame((0, 30, 0), (1, 0, 0), (0, -1, 0))  # its x and y are the model's x and z


def through(outline):
    return Solid(tuple(outline), 60, ACROSS)


def least_edge(result):
    plies = (ply for stack in result.structure.stacks for ply in stack.plies)
    return min(ply.outline.edge_distance(np.array([ply.at]))[0] for ply in plies)


def fin_plate(style="solids", **options):
    model = Builder(style=style)
    joint = joints.fin_plate(model, **options)
    return model, joint.members[0], joint.fittings[0]


@pytest.mark.parametrize("style", ["solids", "meshes"])
@pytest.mark.parametrize(("d", "edge"), [(22, 40), (40, 25), (56, 17), (64, 13)])
def test_a_round_opening_far_wider_than_the_bolts_is_an_edge(style, d, edge):
    model, beam, _ = fin_plate(style, pitch=80)
    model.hole(beam, (220, 0, 0), (0, 1, 0), d)
    assert least_edge(audit(model)) == pytest.approx(edge, abs=0.4)


def test_but_the_wide_holes_of_anchors_are_holes():
    model = Builder()
    joints.base_plate(model, d=24, hole=50)
    plies = [ply for stack in audit(model).structure.stacks for ply in stack.plies]
    assert [(round(ply.hole.d), ply.outline.openings) for ply in plies] == [(50, ())] * 4


@pytest.mark.parametrize(
    ("notch", "edge"),
    [
        (shapely.LineString([(210, -30), (210, 30)]).buffer(15, quad_segs=6), 20),
        (shapely.Point(215, 0).buffer(15, quad_segs=6), 25),
    ],
    ids=["shaped like a slot", "round"],
)
def test_an_opening_that_breaks_out_of_the_edge_is_a_notch(notch, edge):
    model, _, plate = fin_plate()
    plate.holes.append(through(notch.exterior.coords[:-1]))
    assert least_edge(audit(model)) == pytest.approx(edge, abs=0.2)


def test_a_slot_drawn_as_two_holes_and_a_box():
    model, beam, plate = fin_plate(hole=0)
    for z in (-60, 0, 60):
        model.hole(beam, (175, 0, z), (0, 1, 0), 22)
        plate.holes.append(through(rectangle(170, z - 11, 180, z + 11)))
        for x in (170, 180):
            model.hole(plate, (x, 0, z), (0, 1, 0), 22)
    result = audit(model)
    slots = [stack.plies[0].hole for stack in result.structure.stacks]
    assert [(hole.d, hole.slot_length) for hole in slots] == [pytest.approx((22, 32), abs=0.1)] * 3


def test_a_hole_drawn_twice_is_one_hole_of_the_larger_size():
    model, _, plate = fin_plate()
    model.hole(plate, (175, 0, 0), (0, 1, 0), 24)
    (part,) = (part for part in read(model).parts if part.label == plate.name)
    assert sorted(round(drill.d) for drill in part.drills) == [22, 22, 24]


def test_an_assembly_s_openings_cut_and_drill_the_parts_that_they_meet():
    model, beam, _ = fin_plate()
    model.cope(beam, "start", 100, 65)
    model.assembly(beam, model.plate("Tab", rectangle(0, 0, 80, 80), 10, Frame((1000, 0, 150))))
    file = opened(model)
    assembly = next(e for e in file.by_type("IfcElementAssembly") if e.Name == "M1")
    for relation in named(file, "M1").HasOpenings:
        relation.RelatingBuildingElement = assembly
    result = audit(file)
    assert least_edge(result) == pytest.approx(150 - 65 - 60, abs=0.1)
    assert {part.label: len(part.drills) for part in result.model.parts} == {
        "M1": 3,
        "M2": 0,
        "M1-FP": 3,
        "Tab": 0,
    }


def test_so_do_those_of_a_cut_member_that_holds_a_part_and_is_read_before_it():
    model, beam, plate = fin_plate(hole=0)
    beam.holes += [
        through(shapely.Point(175, z).buffer(11, quad_segs=6).exterior.coords[:-1]) for z in (-60, 0, 60)
    ]
    beam.holes.append(through(rectangle(900, -50, 1100, 50)))
    file = opened(model)
    holder, held = named(file, beam.name), named(file, plate.name)
    file.createIfcRelAggregates(ifcopenshell.guid.new(), None, None, None, holder, [held])
    assert {part.label: len(part.drills) for part in read(file).parts} == {"M1": 3, "M2": 0, "M1-FP": 3}


def test_a_stretched_beam_keeps_its_section_when_it_is_cut():
    model, beam, _ = fin_plate()
    beam.cuts.append(through(rectangle(900, -50, 1100, 50)))
    file = opened(model)
    element = named(file, "M1")
    items_of(element)[0].Depth /= 5
    origin = file.createIfcCartesianPoint((0.0, 0.0, 0.0))
    source = file.createIfcRepresentationMap(
        file.createIfcAxis2Placement3D(origin), element.Representation.Representations[0]
    )
    stretch = file.create_entity(
        "IfcCartesianTransformationOperator3DnonUniform", LocalOrigin=origin, Scale3=5.0
    )
    element.Representation = shape(file, file.createIfcMappedItem(source, stretch))
    result = audit(file)
    part = result.model.parts[0]
    assert (part.section.tw, part.shape.length) == pytest.approx((beam.section.tw, 2365), abs=0.01)
    in_the_world = part.shape.mesh.moved(part.matrix)
    web = in_the_world.spans(np.eye(3)[[2, 0, 1]], np.array([[0.0, 1000.0], [0.0, 1200.0]]))
    assert ([len(spans) for spans in web], kinds(result), raised(result)) == ([0, 1], ["fin_plate"], [])
