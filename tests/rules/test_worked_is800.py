"""Published IS 800 examples through the real ruleset.

Where a source slips or uses a draft, the figure is what IS 800:2007 gives. Thread areas and gross areas are
facts here, so they are inputs and not results.
"""

from math import inf, pi, sqrt

import pytest

from tests.rules.support import Joint, built_in, metric, near

FRICTION = {
    "bolt_grade": "8.8",
    "bolt_fub": 800,
    "bolt_fyb": 640,
    "bolt_preloaded": True,
    "bolt_slip_critical": True,
}


def flat(d, width, t, holes, **facts):
    return Joint("is800", **metric(d), ply_t=t, tie_t=t, tie_Ag=width * t, tie_holes=holes, **facts)


def strengths(joint):
    """Single shear, bearing, gross yield and net rupture, in kN."""
    names = {"bolt-shear": "Vdsb", "bolt-bearing": "Vdpb", "gross-yield": "Tdg", "net-rupture": "Tdn"}
    return [joint.kN(rule, name) for rule, name in names.items()]


def bolts_needed(joint, kN):
    return joint.check("bolt-shear", bolt_shear=kN * 1000).utilisation


def test_lap_of_100_by_8_flats_with_m12_bolts():
    joint = flat(12, 100, 8, 2, ply_e=20, ply_p=30, ply_edge=20)
    assert strengths(joint)[:2] == near([15.5746, 40.3692])
    assert bolts_needed(joint, 100) == near(6.4207)
    assert joint.check("min-spacing").limit == near(30)
    machine, sheared = joint.check("min-edge"), joint.check("min-edge", settings_edges="sheared")
    assert (machine.limit, machine.outcome) == (near(19.5), "pass")
    assert (sheared.limit, sheared.outcome) == (near(22.1), "fail")


def test_hanger_plate_whose_bolts_the_draft_passes_and_the_standard_fails():
    # Left out: the moment at the weld toe, which rests on the draft's own spare bolt capacity.
    shank = pi * 25**2 / 4
    joint = Joint(
        "is800", **FRICTION, settings_bolt_strengths="table", bolt_d=25, bolt_A=shank, bolt_As=0.78 * shank,
        bolt_tension=165e3, part_fy=236, tstub_t=25, tstub_m=60, tstub_e=40, tstub_before=80, tstub_after=80,
    )  # fmt: skip
    assert joint.value("plate-bending", "M") == near(4950e3)
    assert 25 * sqrt(joint.check("plate-bending").utilisation) == near(24.0167)
    assert joint.value("prying", "le", tstub_e=inf) == near(43.1484)
    assert [joint.kN("prying", name) for name in ("Q", "T", "Tdf")] == near([113.2429, 278.2429, 228.81])
    assert joint.kN("prying", "Tdf") - 165 == near(63.81)
    thick = joint.but(tstub_t=36)
    assert thick.value("plate-bending", "Mp") == near(11122e3)
    assert thick.kN("prying", "Q") == near(78.5714)
    assert (thick.check("prying").utilisation, thick.check("prying").outcome) == (near(1.0645), "fail")


@pytest.mark.parametrize(("gravity", "expected"), [(-9.5, [-28.5, 40.2, 16.2]), (-8, [-24, 41.55, 19.8])])
def test_load_combinations_on_a_rafter(gravity, expected):
    loads = {"DL": gravity, "LL": gravity, "WL": 32.5, "EL": 0}
    found = {
        name: sum(loads[case] * factor for case, factor in factors.items())
        for name, factors in built_in("is800").combinations
    }
    names = ("1.5 DL + 1.5 LL", "0.9 DL + 1.5 WL", "1.2 DL + 1.2 LL + 1.2 WL")
    assert [found[name] for name in names] == near(expected)


def test_value_of_an_m20_bolt_in_lap_and_butt_joints():
    joint = Joint("is800", ply_e=33, ply_p=50)
    thread, shank = (joint.kN("bolt-shear", "Vdsb", bolt_threads_in_plane=on) for on in (True, False))
    main, cover = (joint.kN("bolt-bearing", "Vdpb", ply_t=t) for t in (12, 10))
    assert [thread, main, cover, thread + shank] == near([45.2643, 98.4, 82.0, 103.3058])
    assert min(thread + shank, main) == near(98.4)


def test_lap_of_210_by_8_flats_with_block_shear():
    joint = flat(20, 210, 8, 3, ply_e=40, ply_p=50, block_t=8)
    shear, bearing, gross, net = strengths(joint)
    assert [shear, bearing, net] == near([45.2643, 66.5939, 340.0704])
    assert bolts_needed(joint, 250) == near(5.5221)
    assert joint.kN("net-rupture", "Tdn", tie_Ag=60.3405 * 8, tie_holes=1) == near(90.5449)  # two bolts
    inner = joint.but(block_Lv=180, block_shear_holes=3, block_Lt=130, block_tension_holes=2)
    areas = [inner.value("block-shear", name) for name in ("Avg", "Atn", "Avn_block", "Atg")]
    assert areas == near([1440, 688, 912, 1040])
    assert [inner.kN("block-shear", name) for name in ("Tdb1", "Tdb2")] == near([392.0486, 391.7993])
    corner = joint.but(block_Lv=90, block_shear_holes=1.5, block_Lt=170, block_tension_holes=2.5)
    block = corner.kN("block-shear", "Tdb_block")
    assert block == near(366.0595)
    assert min(6 * shear, net, block) / gross == near(0.711424)


def test_strength_of_a_lap_of_60_by_12_flats():
    joint = flat(16, 60, 12, 1, ply_e=27, ply_p=40)
    shear, bearing, gross, net = strengths(joint)
    assert [shear, bearing, gross, net] == near([29.0061, 77.2622, 163.6364, 148.7808])
    assert joint.value("net-rupture", "An") == near(504)
    assert min(4 * shear, gross, net) == near(116.0243)


def test_value_of_an_m22_bolt_in_lap_and_butt_joints():
    joint = Joint("is800", **metric(22), ply_e=40, ply_p=60)
    shear = joint.kN("bolt-shear", "Vdsb")
    main, cover = (joint.kN("bolt-bearing", "Vdpb", ply_t=t) for t in (16, 12))
    assert [shear, main, cover, min(2 * shear, main)] == near([55.9799, 160.3556, 120.2667, 111.9598])


def test_lap_of_75_by_12_flats():
    joint = flat(16, 75, 12, 1, ply_e=30, ply_p=40)
    assert strengths(joint) == near([29.0061, 77.2622, 204.5455, 201.9168])
    assert bolts_needed(joint, 75) == near(2.5885)
    assert joint.value("net-rupture", "An") == near(684)


def test_lap_of_120_by_8_flats():
    joint = flat(12, 120, 8, 2, ply_e=20, ply_p=30)
    assert strengths(joint) == near([15.5746, 40.3692, 218.1818, 221.9904])
    assert joint.check("min-edge").limit == near(19.5)
    assert joint.value("bolt-bearing", "kb") == near(0.5128)
    assert bolts_needed(joint, 120) == near(7.7049)
    assert joint.value("net-rupture", "An") == near(752)


def test_efficiency_of_a_double_cover_butt_joint():
    joint = flat(16, 160, 12, 2, ply_e=30, ply_p=50)
    shear, bearing, gross, net = strengths(joint)
    assert [2 * shear, bearing, gross, net] == near([58.0122, 87.4667, 436.3636, 439.2576])
    assert joint.value("net-rupture", "An") == near(1488)
    assert 4 * min(2 * shear, bearing) / min(gross, net) == near(0.531778)


@pytest.mark.parametrize(
    ("width", "bolts", "expected", "efficiency"),
    [
        (45, 1, [58.0122, 52.48, 81.8182, 63.7632], 0.641422),
        (50, 2, [116.0243, 104.96, 90.9091, 75.5712], 0.831283),
    ],
)
def test_one_pitch_width_of_a_double_cover_butt_joint(width, bolts, expected, efficiency):
    shear, bearing, gross, net = strengths(flat(16, width, 8, 1, ply_e=27, ply_p=inf))
    found = [2 * bolts * shear, bolts * bearing, gross, net]
    assert found == near(expected)
    assert min(found) / gross == near(efficiency)


def test_block_shear_of_a_coped_web():
    joint = Joint("is800", block_t=8.9, block_Lv=290, block_shear_holes=3.5, block_Lt=45)
    assert joint.kN("block-shear", "Tdb_block") == near(414.1)


def test_fin_plate_with_m24_friction_bolts():
    joint = Joint(
        "is800", **metric(24), **FRICTION, settings_slip_factor=0.3, settings_edges="sheared", weld_size=12,
        group_outer_t=10.2, edge_distance=50, block_t=10.2, block_Lv=250, block_shear_holes=2.5, block_Lt=50,
    )  # fmt: skip
    assert joint.kN("slip", "Vdsf") == near(47.4432)
    assert joint.kN("slip", "Vdsf", settings_bolt_strengths="table") == near(49.2223)
    assert [joint.check(rule).limit for rule in ("min-edge", "max-edge")] == near([44.2, 122.4])
    assert joint.kN("block-shear", "Tdb_block") == near(437.5177)
    assert joint.value("weld-strength", "q") == near(1590.7)


def test_site_welded_fin_plate_whose_edge_is_just_short():
    joint = Joint(
        "is800", **metric(16), **FRICTION, settings_slip_factor=0.25, settings_edges="sheared", ply_edge=30,
        group_thinnest=7, block_t=7, block_Lv=270, block_shear_holes=6.5, block_Lt=30, weld_size=8,
    )  # fmt: skip
    assert joint.kN("slip", "Vdsf", settings_bolt_strengths="table") == near(17.584)
    assert (joint.check("min-edge").limit, joint.check("min-edge").outcome) == (near(30.6), "fail")
    assert joint.check("max-spacing").limit == near(224)
    assert joint.kN("block-shear", "Tdb_block") == near(230.2619)
    assert joint.value("weld-strength", "q", weld_site=True) == near(883.7)


def test_end_plate_splice_in_shear_and_tension():
    joint = Joint(
        "is800", bolt_grade="9.8", bolt_fub=900, bolt_fyb=720, bolt_shear=18750, bolt_tension=74356,
        ply_force=18750, ply_t=20, ply_e=33, ply_p=50, part_fu=450,
    )  # fmt: skip
    found = [joint.kN("bolt-combined", name) for name in ("Tdb", "Vdsb", "Vdpb")]
    assert found == near([158.76, 101.8446, 180.0])
    assert joint.check("bolt-combined").utilisation == near(0.2533)


@pytest.mark.parametrize(
    ("d", "kN"), {12: 15.57, 16: 29.01, 20: 45.26, 24: 65.22, 30: 103.65, 36: 150.94}.items()
)
def test_table_of_class_4_6_bolts_in_single_shear(d, kN):
    assert Joint("is800", **metric(d)).kN("bolt-shear", "Vdsb") == near(kN)
