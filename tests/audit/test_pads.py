"""The concrete under base plates."""

from types import SimpleNamespace

import numpy as np
import pytest
from ifcopenshell.util.schema import reassign_class

from ifcconncheck.builder import Builder, Frame, rectangle
from ifcconncheck.geometry.vectors import to_world
from ifcconncheck.ifc.reader import read_share
from ifcconncheck.ifc.requests import Request
from ifcconncheck.ifc.shares import _put_together
from ifcconncheck.ifc.source import source_from_text
from ifcconncheck.processes import Shift
from ifcconncheck.settings import NamedGrades
from tests import joints
from tests.audit.support import items_of, opened, read, shape


def base(material="CONCRETE/C25/30", ifc_class="IfcFooting", **options):
    """A base on 40 mm of grout and a pad, with another pad 5 m away and a slab overhead."""
    model = Builder(**options)
    plate = joints.base_plate(model).fittings[0]
    under = min(plate.frame(z=z)[2] for z in (0, plate.length))
    for name, half, depth, at, made_of, kind in (
        ("Grout", 300, 40, (0, 0, under - 40), "CONCRETE/Grout", "IfcSlab"),
        ("Pad", 600, 500, (0, 0, under - 540), material, ifc_class),
        ("Other pad", 600, 500, (5000, 0, under - 540), material, ifc_class),
        ("Floor", 3000, 200, (0, 0, 3000), material, "IfcSlab"),
    ):
        outline = rectangle(-half, -half, half, half)
        model.plate(name, outline, depth, Frame(at), material=made_of, ifc_class=kind)
    return model


@pytest.mark.parametrize("style", ["solids", "meshes", "breps"])
@pytest.mark.parametrize("ifc_class", ["IfcFooting", "IfcColumn"])
def test_only_what_lies_under_the_plate_is_read(style, ifc_class):
    grout, pad = read(base(ifc_class=ifc_class, style=style)).pads
    assert (grout.element.name, grout.grout, grout.cube) == ("Grout", True, None)
    assert (pad.element.name, pad.grout, pad.cube, pad.cylinder) == ("Pad", False, 30, 25)
    assert np.ptp(to_world(pad.matrix, pad.mesh.vertices), axis=0) == pytest.approx([1200, 1200, 500])


def test_a_footing_with_no_material_is_concrete_of_no_known_strength():
    assert [(pad.element.name, pad.cube) for pad in read(base(None)).pads] == [("Grout", None), ("Pad", None)]


def test_the_concrete_under_a_plate_with_no_column_on_it_is_left_out():
    model = base()
    model.plate("Bearing", rectangle(-200, -200, 200, 200), 20, Frame((5000, 0, -40)))
    assert [pad.element.name for pad in read(model).pads] == ["Grout", "Pad"]


def sawn_from_a_longer_length(file):
    """Uncut, the column would run on 400 mm through its plate."""
    (column,) = file.by_type("IfcColumn")
    (solid,) = items_of(column)
    low, foot = (
        file.createIfcAxis2Placement3D(file.createIfcCartesianPoint((0.0, 0.0, z))) for z in (-400.0, 0.0)
    )
    solid.Position, solid.Depth = low, solid.Depth + 400
    waste = file.createIfcHalfSpaceSolid(file.createIfcPlane(foot), True)
    column.Representation = shape(file, file.createIfcBooleanClippingResult("DIFFERENCE", solid, waste))


def classed_as_an_assembly(file):
    reassign_class(file, file.by_type("IfcColumn")[0], "IfcElementAssembly")


@pytest.mark.parametrize("change", [lambda file: None, sawn_from_a_longer_length, classed_as_an_assembly])
def test_a_column_may_be_in_another_worker_s_share(change):
    file = opened(base())
    column = file.by_type("IfcColumn")[0].id()
    change(file)
    source = source_from_text(file.to_string(), "a.ifc")
    request = Request(source, 0, {}, None, NamedGrades())
    turns = (
        lambda items: [(0, [item for item in items if item[0] == column])],
        lambda items: [(1, [item for item in items if item[0] != column])],
    )
    hands = [SimpleNamespace(number=number, pieces=pieces) for number, pieces in enumerate(turns)]
    shares = [read_share(request, Shift(hand)) for hand in hands]
    assert [part.section.kind for (part,) in shares[0].found.values()] == ["I"]
    assert [[pad.element.name for pad in share.pads] for share in shares] == [[], ["Grout", "Pad"]]
    assert [pad.element.name for pad in _put_together([(source, shares)]).pads] == ["Grout", "Pad"]


def test_timber_is_no_pad():
    assert [pad.element.name for pad in read(base("Timber", "IfcSlab")).pads] == ["Grout"]


def test_a_strength_from_the_material_s_properties_or_the_settings():
    file = opened(base("Concrete"))
    material = next(m for m in file.by_type("IfcMaterial") if m.Name == "Concrete")
    strength = file.createIfcPropertySingleValue(
        "CompressiveStrength", None, file.createIfcPressureMeasure(35e6)
    )
    file.createIfcMaterialProperties("Pset_MaterialConcrete", None, [strength], material)
    assert read(file).pads[1].cube == 35
    assert read(file, grades=NamedGrades({"concrete": "M20"})).pads[1].cube == 20
