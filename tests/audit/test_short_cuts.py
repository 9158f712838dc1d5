"""What is skipped or shared for speed gives what the plain method gives."""

import numpy as np
import pytest

from ifcconncheck.builder import Builder, chs
from ifcconncheck.connections import structure
from ifcconncheck.demo.sections import ISA90, ISMB300, ISMC150, ISSC250
from ifcconncheck.geometry.mesh import Mesh
from ifcconncheck.geometry.sections import shape_of
from ifcconncheck.mechanics.subjects import Grades, joint_facts
from ifcconncheck.reports.json_report import json_chunks
from tests.audit.support import audit, kinds, read


def corner(welded):
    model = Builder()
    column = model.member("C", ISSC250, (0, 0, -1500), (0, 0, 1500))
    beam = model.member("B", ISMB300, (0, 0, 0), (3000, 0, 0))
    model.assembly(column, *[beam] * welded)
    return audit(model), column.global_id, beam.global_id


@pytest.mark.parametrize(
    ("welded", "unprobed", "joint", "edge"),
    [(False, 1, "undetailed", "contact"), (True, 0, "welded", "assumed weld")],
)
def test_the_contact_of_bare_members_is_found_only_for_the_graph(welded, unprobed, joint, edge):
    result, column, beam = corner(welded)
    assert (len(result.structure.unprobed), kinds(result)) == (unprobed, [joint])
    assert result.graph.edges[column, beam]["kind"] == edge


def test_of_a_bare_frame_only_the_sections_that_lie_along_each_other_are_probed(monkeypatch):
    model = Builder()
    for x in (0, 4000):
        model.member(f"C{x}", ISSC250, (x, 0, -1500), (x, 0, 1500))
    model.member("Beam", ISMB300, (0, 0, 0), (4000, 0, 0))
    model.member("Rail", ISMC150, (0, 0, 225), (4000, 0, 225))
    quick = audit(model)
    monkeypatch.setattr(structure, "between_bare_members", lambda _, pairs, fastened: pairs[:, 0] < 0)
    plain = audit(model)
    assert (len(quick.structure.unprobed), len(plain.structure.unprobed)) == (4, 0)
    assert [quick.structure.parts[n].name for n in quick.structure.riders] == ["Rail"]
    assert b"".join(json_chunks(quick)) == b"".join(json_chunks(plain))


def test_bare_ends_are_assessed_once_for_each_section_and_grade():
    model = Builder()
    model.member("Column", ISSC250, (0, 0, -1500), (0, 0, 1500))
    model.member("Girder", ISMB300, (0, 1000, 0), (0, 9000, 0))
    for n, (section, material) in enumerate(
        [(ISMC150, "S275"), (ISMC150, "S275"), (ISMC150, "S355"), (ISA90, "S275")]
    ):
        model.member(f"B{n}", section, (0, 2000 * n, 0), (3000 + 100 * n, 2000 * n, 0), material=material)
    connections = audit(model).connections
    first, second, *others = (id(connection.assessment) for connection in connections)
    assert first == second and len({first, *others}) == 3
    # That holds only while no fact of a bare end tells its length, or what it meets.
    first, second = (joint_facts(connection.joint, Grades("S275", "8.8")) for connection in connections[:2])
    assert first == second


@pytest.mark.parametrize("section", [ISMB300, ISMC150, ISA90, chs(114, 5)], ids=lambda section: section.name)
def test_a_length_of_stock_measures_as_it_does_when_turned_off_its_axes(section):
    model = Builder()
    model.member("M", section, (0, 0, 0), (2345, 0, 0))
    mesh = read(model).parts[0].shape.mesh
    turn = np.linalg.qr(np.array([[3.0, 1, 2], [1, 4, 1], [2, -1, 5]]))[0]
    stock, _ = shape_of(mesh)
    plain, _ = shape_of(Mesh(mesh.vertices @ turn, mesh.faces))
    assert (stock.length, plain.length) == pytest.approx((2345, 2345), abs=0.01)
    assert stock.section.kind == plain.section.kind == section.kind
    assert stock.section.area == pytest.approx(plain.section.area, rel=1e-3)
    assert stock.half == pytest.approx(plain.half, abs=0.3)
