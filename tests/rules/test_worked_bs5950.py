"""Published BS 5950 examples through the real rulesets of both editions.

Most come from teaching notes that divide by a material factor of 1.15, and give their own steel a bearing
strength of 650 MPa under friction bolts. Neither is in the standard, so those figures are replaced by the
standard's. Bolt forces are statics, and are taken as given.
"""

from math import inf, pi, sqrt

import pytest

from tests.rules.support import Joint, metric, near

STEEL = {"part_grade": "E250", "part_fy": 250, "member_grade": "E250", "member_fy": 250, "ply_e": inf}
HSFG = {
    "bolt_grade": "HSFG",
    "bolt_fub": 800,
    "bolt_preloaded": True,
    "bolt_slip_critical": True,
    "settings_no_slip_at": "service",
}


def friction(d, **facts):
    return Joint("bs5950", **STEEL | HSFG | metric(d) | facts)


def in_1990(joint):
    return joint.under("bs5950-1990").but(settings_slip_factor=0.45)


def bearing_after_slip(joint, t, e=inf):
    return joint.kN("bearing-after-slip", "Pbg", ply_t=t, ply_e=e)


def test_lap_of_65_by_8_flats():
    joint = Joint("bs5950", **metric(16), part_grade="ST-42-S", part_fy=236, ply_t=8, ply_edge=25)
    assert joint.kN("bolt-shear", "Ps") == near(25.12)
    assert [joint.kN("ply-bearing", "Pbs", ply_e=e) for e in (inf, 25)] == near([55.401, 43.282])
    assert [in_1990(joint).kN("ply-bearing", "Pbs", ply_e=e) for e in (inf, 25)] == near([53.504, 41.8])
    assert joint.check("bolt-shear", bolt_shear=45e3).utilisation == near(1.7914)
    assert joint.check("min-spacing").limit == near(40)
    sawn, sheared = joint.check("min-edge"), joint.check("min-edge", settings_edges="sheared")
    assert (sawn.limit, sawn.outcome, sheared.limit, sheared.outcome) == (
        near(22.5),
        "pass",
        near(25.2),
        "fail",
    )


def test_hanger_plate_that_fails_once_its_bolts_count_as_preloaded():
    # Left out: the moment at the weld toe, which is the notes' own use of the bolt's spare capacity.
    joint = Joint(
        "bs5950-1990", **HSFG | {"bolt_fub": 512 / 0.7}, bolt_d=25, bolt_As=0.78 * pi * 25**2 / 4,
        bolt_tension=165e3, part_grade="ST-42-S", part_fy=236,
        tstub_t=25, tstub_m=60, tstub_e=40, tstub_before=80, tstub_after=80,
    )  # fmt: skip
    assert joint.value("plate-bending", "M") == near(4950e3)
    assert 25 * sqrt(joint.check("plate-bending").utilisation) == near(22.899)
    assert joint.value("prying", "n", tstub_e=inf, bolt_preloaded=False) == near(57.1711)
    hinged = joint.under("bs5950").but(tstub_t=22.899, bolt_preloaded=False)  # as the notes first try it
    assert [hinged.kN("prying", name) for name in ("Q", "Ftot")] == near([123.75, 288.75])
    assert joint.kN("prying", "Pt") == near(176.04)
    thick = joint.but(tstub_t=40)
    assert thick.value("plate-bending", "Mp") == near(15104e3)
    assert thick.kN("prying", "Q", bolt_preloaded=False) == near(2.387)
    assert (thick.kN("prying", "Q"), thick.check("prying").outcome) == (near(63.3056), "fail")


@pytest.mark.parametrize(
    ("d", "old", "new"),
    [
        (16, [82.89, 45.59], [92.63, 50.655]),
        (20, [129.6, 71.28], [144.55, 79.2]),
        (22, [159.3, 87.615], [178.77, 97.35]),
        (24, [186.3, 102.465], [208.27, 113.85]),
        (27, [210.6, 115.83], [236.385, 128.7]),
        (30, [257.4, 141.57], [288.915, 157.3]),
        (36, [376.2, 206.91], [420.755, 229.9]),
    ],
)
def test_table_of_hsfg_tension_and_slip(d, old, new):
    for joint, expected in ((in_1990(friction(d)), old), (friction(d), new)):
        assert [joint.kN("bolt-tension", "Pt"), joint.kN("slip", "PsL")] == near(expected)


def test_bracket_that_needs_m22_bolts_and_not_m20():
    joint = friction(20, bolt_shear=81786.6, group_axial=False)
    assert bearing_after_slip(joint, 8) == near(106.128)
    assert (joint.check("slip").utilisation, joint.check("slip").outcome) == (near(1.0327), "fail")
    assert in_1990(joint).check("slip").utilisation == near(1.1474)
    assert joint.but(**metric(22)).check("slip").outcome == "pass"


def test_beam_splice():
    joint = friction(20, tie_t=17.4, tie_Ag=150 * 17.4, tie_force=346740.6)
    assert joint.kN("slip", "PsL") == near(79.2)
    assert [bearing_after_slip(joint, t) for t in (17.4, 9.4)] == near([230.8284, 124.7004])
    assert bearing_after_slip(joint, 9.4, e=45) == near(93.5)
    assert joint.value("tension", "An") == near(1844.4)
    assert joint.kN("tension", "Pt_part") == near(553.32)
    assert 16 * joint.check("tension", tie_t=16, tie_Ag=150 * 16).utilisation == near(10.9038)


def test_column_splice():
    joint = friction(22, ply_edge=30)
    assert 2 * joint.kN("slip", "PsL") == near(194.7)
    assert [bearing_after_slip(joint, t, e=50) for t in (6.1, 9)] == near([67.4355, 99.495])
    for t, force, end_needed in ((6.1, 51376.5, 38.0931), (9, 42155.9, 21.1849)):
        verdict = joint.check("bearing-after-slip", ply_t=t, ply_e=50, ply_force=force)
        assert 50 * verdict.utilisation == near(end_needed)
    assert in_1990(joint).check("min-end").limit == near(33.6)
    assert [joint.check("min-edge", settings_edges=e).outcome for e in ("machine", "sheared")] == [
        "pass",
        "fail",
    ]


def test_seating_angle():
    joint = Joint(
        "bs5950", **STEEL, seat_force=150e3, member_tw=8.9, member_tf=16, member_root=16.8, seat_root=12
    )
    assert [joint.value("seat-bending", name) for name in ("b_web", "b", "Mc")] == near(
        [67.4157, 1.8157, 1008e3]
    )
    # The notes spread the load more steeply, and get 20.7 mm. This flange gives the same length.
    assert joint.value("seat-bending", "M", member_tf=(67.4157 - 20.7) / 2, member_root=0) == near(162.6449e3)
    assert joint.kN("seat-shear", "Pv_leg") == near(226.8)
    assert 4 * joint.kN("bolt-shear", "Ps") == near(156.8)
    assert 4 * joint.kN("ply-bearing", "Pbs", ply_t=9) == near(318.384)


def test_double_web_cleat():
    joint = Joint("bs5950", **STEEL, group_axial=False)
    assert joint.check("bolt-shear", bolt_shear=48023.4 / 2).utilisation == near(48.0234 / 78.4)
    assert joint.check("bolt-shear", bolt_shear=28133.5).utilisation == near(28.1335 / 39.2)
    assert [joint.kN("ply-bearing", "Pbs", ply_t=t) for t in (8.9, 9)] == near([78.7116, 79.596])


def test_extended_end_plate_that_passes_in_2000_and_fails_in_1990():
    # Left out: the moment at the weld toe, which is the notes' own use of the bolt's spare capacity.
    joint = friction(
        22, bolt_shear=25e3, bolt_tension=97656.2, group_axial=False, tstub_cross_centres=100,
        tstub_width=180, tstub_t=30, tstub_m=50, tstub_e=40, tstub_before=45, tstub_after=45,
    )  # fmt: skip
    old, rule = in_1990(joint), "friction-combined-prying"
    assert [joint.kN("prying", "Pt"), old.kN("prying", "Pt") - 97.6562] == near([178.77, 61.6438])
    assert joint.value("plate-bending", "Mp") == near(5062.5e3)
    assert joint.kN("slip", "PsL") == near(97.35)
    assert (joint.check(rule).utilisation, joint.check(rule).outcome) == (near(0.9955), "pass")
    assert (old.check(rule).utilisation, old.check(rule).outcome) == (near(1.0077), "fail")
    as_in_the_notes = joint.but(bolt_preloaded=False)  # which take β = 2
    assert as_in_the_notes.kN("prying", "Q") == near(31.3183)
    assert as_in_the_notes.check(rule).utilisation == near(0.9192)
    assert as_in_the_notes.value("prying", "n", tstub_e=inf, bolt_grade="8.8", bolt_fub=512 / 0.7) == near(
        66.7873
    )


def test_cleats_on_a_coped_beam():
    # Left out: block shear by the notes' own formula, which is in neither edition.
    joint = friction(20, block_t=8.9, block_Lv=290, block_shear_holes=3.5, block_Lt=45, group_axial=False)
    assert joint.check("slip", bolt_shear=93750 / 2).utilisation == near(93.75 / 158.4)
    assert joint.check("slip", bolt_shear=55813.9).utilisation == near(55.8139 / 79.2)
    assert [bearing_after_slip(joint, t) for t in (8.9, 12)] == near([118.0674, 159.192])
    assert bearing_after_slip(joint, 8.9, e=45) == near(88.5506)
    assert joint.kN("block-shear", "Pr") == near(449.183)


@pytest.mark.parametrize(
    ("d", "expected"),
    [
        (12, [16.186, 20.232, 13.488, 55.2]),
        (20, [47.04, 58.8, 39.2, 92.0]),
        (30, [107.71, 134.64, 89.76, 138.0]),
    ],
)
def test_table_of_grade_4_6_bolts_in_s275(d, expected):
    joint = Joint("bs5950", **metric(d), ply_e=2 * d)
    bearing = min(joint.kN("bolt-bearing", "Pbb"), joint.kN("ply-bearing", "Pbs"))
    tension = [joint.kN("prying", name) for name in ("Pnom", "Pt")]
    assert [*tension, joint.kN("bolt-shear", "Ps"), bearing] == near(expected)


def test_countersunk_bolt_in_s355_is_limited_by_the_bolt():
    joint = Joint("bs5950", part_grade="S355", ply_countersink=10)
    assert [joint.kN("bolt-bearing", "Pbb"), joint.kN("ply-bearing", "Pbs")] == near([46.0, 55.0])
