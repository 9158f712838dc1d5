"""Published EN 1993-1-8 design tables and examples through the real ruleset."""

from math import hypot

from tests.rules.support import Joint, metric, near

BOLT = Joint("en1993-1-8", bolt_grade="8.8", bolt_fub=800, bolt_fyb=640)


def bearing(joint, e1, e2, p1, p2):
    return joint.kN("bolt-bearing", "Fb_Rd", ply_e=e1, ply_e2=e2, ply_p=p1, ply_p2=p2)


def test_table_of_class_8_8_bolts_in_s355():
    joint = BOLT.but(part_grade="S355", part_fy=355, part_fu=470)
    assert [joint.kN("bolt-tension", "Ft_Rd"), joint.kN("bolt-shear", "Fv_Rd")] == near([141.12, 94.08])
    assert joint.kN("bolt-shear", "Fv_Rd", **metric(12), bolt_hole=14) == near(27.5155)
    assert [bearing(joint, 40, 30, 60, 60), bearing(joint, 60, 35, 80, 70)] == near([96.5377, 170.9091])
    slip = [joint.kN("slip", "Fs_Rd", settings_no_slip_at=state) for state in ("service", "ultimate")]
    assert slip == near([62.3636, 54.88])


def test_fin_plate_with_two_lines_of_five_bolts():
    joint = BOLT.but(
        part_fu=430, group_axial=False, group_rows=5, cut_depth=360, cut_holes=5, block_eccentric=True,
        block_Lv=320, block_shear_holes=4.5, block_Lt=110, block_tension_holes=1.5,
    )  # fmt: skip
    # The corner bolt's share of the reaction, 80 mm away, with a polar moment of 107000 mm².
    down, across = 1 / 10 + 80 * 30 / 107000, 80 * 140 / 107000
    assert 350 / joint.check("bolt-shear", bolt_shear=350e3 * hypot(down, across)).utilisation == near(584.07)
    vertical, horizontal = bearing(joint, 40, 50, 70, 60), bearing(joint, 50, 40, 60, 70)
    assert [vertical, horizontal] == near([88.3218, 113.3636])
    assert 1 / hypot(down / vertical, across / horizontal) == near(600.4032)
    assert joint.kN("shear-yield", "Vpl_Rd") / 1.27 == near(450.0604)  # 1.27 is the guide's, for bending
    assert joint.kN("net-shear", "Vn_Rd") == near(496.5212)
    assert joint.kN("block-tearing", "Veff_Rd") == near(483.3246)
