"""Welds, from a built model to the verdict. Steel is E250 (fy 250, fu 410) throughout."""

import math

import numpy as np
import pytest

from ifcconncheck.builder import Builder
from ifcconncheck.builder.shapes import Frame, angle, chs, i_section, rectangle, rhs
from ifcconncheck.mechanics import weld_lines
from tests import joints, welded
from tests.audit.support import audit, check, fact, failures, load, one
from tests.details import X, Z, block

CODES = ("is800", "bs5950", "en1993-1-8")
SIX = {"weld_size_mm": 6}
IS_LEG = 0.7 * 410 / (math.sqrt(3) * 1.25)  # N/mm for each millimetre of leg


def members_weld(connection):
    (weld,) = (weld for weld in connection.welds if 0 in weld.parts)
    return weld


def only(model, *loads, **options):
    (connection,) = audit(model, *loads, **options).connections
    return connection


def drawn_end(model, flanges=10, web=6):
    """A 400 x 180 beam with 10 mm web and 14 mm flanges, welded outside its flanges and along its web."""
    beam, column = welded.beam_end(model)
    across = [((0, 90, 200), (0, -90, 200)), ((0, -90, -200), (0, 90, -200))]
    along = [((0, 5, -186), (0, 5, 186)), ((0, -5, 186), (0, -5, -186))]
    return model.weld(beam, column, flanges, across, X), model.weld(beam, column, web, along, X)


class TestAssumedWelds:
    def test_a_speck_in_the_outline_of_a_contact_is_no_run_of_weld(self, monkeypatch):
        model, whole = Builder(), weld_lines._outline
        model.assembly(*welded.beam_end(model))

        def web_and_speck(touch):
            edges = whole(touch)
            web = edges[np.abs(edges[:, 1, 2] - edges[:, 0, 2]) > 300]
            return np.vstack([web, web[:1, :1] + [[0, 0, 0], [0, 0.01, 0]]])

        monkeypatch.setattr(weld_lines, "_outline", web_and_speck)
        # Two fillets match the 10 mm web. As a line across the flange, the speck would ask for 14 mm.
        assert members_weld(only(model)).develops == math.ceil(10 / 2 * 250 / 1.1 / IS_LEG)

    @pytest.mark.parametrize(
        ("detail", "options", "length"),
        [
            (welded.angle_on_gusset, {}, 2 * 150 + 80),
            (welded.slotted_tube, {}, 4 * 150),
            (welded.slotted_tube, {"section": rhs(100, 100, 5)}, 4 * 150),
            (welded.tube_on_tube, {}, math.pi * 89),
            (welded.tube_on_tube, {"above_axis": 20}, math.pi * 89),
        ],
    )
    def test_a_weld_is_laid_where_a_fabricator_would(self, detail, options, length):
        weld = members_weld(one(detail, load(axial=50), assume=SIX, **options))
        assert (weld.assumed, weld.length) == (True, pytest.approx(length, rel=0.02))

    @pytest.mark.parametrize(
        "detail", [welded.angle_on_gusset, welded.slotted_tube, welded.welded_seat_angle]
    )
    def test_it_is_the_same_however_the_model_is_turned_or_written(self, detail):
        def welds(**options):
            model = Builder(**options)
            detail(model)
            joint = only(model, load(axial=50, shear=20), **SIX)
            return sorted(figure for weld in joint.welds for figure in (weld.length, weld.utilisation))

        assert welds(style="breps", heading=37, offset=(9e4, -4e4, 0)) == pytest.approx(welds(), rel=0.02)

    def test_a_slotted_tube_shares_its_force_among_four_runs(self):
        brace = one(welded.slotted_tube, load(axial=240), assume=SIX)
        assert members_weld(brace).utilisation == pytest.approx(400 / (6 * IS_LEG * 138 / 150), rel=0.01)

    def test_a_sloping_tube_loads_its_weld_evenly(self):
        brace = one(welded.tube_on_tube, load(axial=200), end=(2000, 0, 2000), assume=SIX)
        # An ellipse 340 mm round, whose throat is 0.7 of the leg at the heel and 0.5 at the toe.
        squarest, widest = (200e3 / (340 * 6 * IS_LEG * ratio / 0.7) for ratio in (0.7, 0.55))
        assert squarest < members_weld(brace).utilisation < widest

    def test_a_cleat_on_a_web_is_welded_on_three_sides_and_the_report_says_so(self):
        model = Builder()
        joint = joints.cleat(model, hole=0)
        model.items.remove(joint.groups[0])
        model.assembly(joint.members[0], *joint.fittings)
        result = audit(model, load(shear=100), weld_size_mm=8)
        (cleat,) = result.connections
        assert (cleat.status, [weld.length for weld in cleat.welds]) == ("pass", [200 + 2 * 80] * 2)
        assert any("not drawn" in sentence for sentence in result.assumptions)

    def test_a_seat_angle_is_left_free_along_its_heel(self):
        (weld,) = one(welded.welded_seat_angle, assume=SIX).welds
        assert weld.length == 3 * 200

    def test_a_fin_plate_on_a_round_column_is_welded_on_both_faces(self):
        fin = one(joints.fin_plate, load(shear=50), support=chs(219, 10), weld=None, assume=SIX)
        assert (fin.welds[0].length, fin.status) == (pytest.approx(2 * 220, rel=0.1), "pass")

    def test_a_failure_names_the_assumption_and_the_cure(self):
        model = Builder()
        welded.slotted_tube(model, lap=80)
        (issue,) = (i for i in audit(model, load(axial=240), **SIX).issues if i.rule == "is800.weld-strength")
        # 750 N/mm: 6 mm gives 676, and 7 mm gives 766.
        assert "Needs 7 mm fillets, if the weld runs where it is assumed to" in issue.message

    def test_the_division_plate_of_a_bearing_splice_needs_no_weld(self):
        model = Builder()
        joint = joints.splice(model, upright=True, gap=20)
        upper, lower = joint.members
        model.assembly(lower, block(model, "DIV", (-150, 150), (-70, 70), (-10, 10)))
        model.assembly(lower, upper)
        splice = only(model, load(axial=-300))
        assert (splice.joint.bears, splice.welds, splice.status) == (True, (), "pass")


class TestSizes:
    def test_an_unsized_weld_is_unchecked_but_gives_both_sizes(self):
        brace = one(welded.slotted_tube, load(axial=300), lap=100)
        weld, area = members_weld(brace), math.pi * 109 * 5
        assert (check(brace, "weld-strength").outcome, weld.size) == ("unchecked", None)
        assert 6 * IS_LEG * 0.88 < 750 < 7 * IS_LEG * 0.86
        assert (weld.needed, weld.develops) == (7, math.ceil(area * 250 / 1.1 / (400 * IS_LEG)))

    @pytest.mark.parametrize("code", CODES)
    def test_the_size_needed_passes_and_the_next_smaller_fails(self, code):
        def under(**assume):
            return one(welded.angle_on_gusset, load(axial=230), lap=100, ruleset=code, assume=assume)

        needed = members_weld(under()).needed
        assert "weld-strength" not in failures(under(weld_size_mm=needed))
        assert "weld-strength" in failures(under(weld_size_mm=needed - 1))

    def test_a_light_load_still_needs_the_least_size_and_no_load_needs_nothing(self):
        assert (
            one(joints.fin_plate, load(shear=1), weld=None).welds[0].needed == 5
        )  # Table 21, a 17 mm flange
        (weld,) = one(joints.fin_plate, weld=None, thickness=10).welds
        assert (weld.needed, weld.develops) == (None, math.ceil(0.6 * 10 / 0.7))

    def test_no_fillet_suffices_on_a_run_that_is_too_short(self):
        assert members_weld(one(welded.slotted_tube, load(axial=300), lap=40)).needed == math.inf

    def test_each_modelled_weld_keeps_its_own_size(self):
        model = Builder()
        drawn_end(model)
        web, flanges = sorted(only(model, load(moment=60)).welds, key=lambda weld: weld.size)
        inertia = 2 * 10 * 180 * 200**2 + 2 * 6 * 372**3 / 12  # legs times lengths
        assert (web.size, flanges.size, flanges.assumed) == (6, 10, False)
        assert web.utilisation == pytest.approx(60e6 * 186 / inertia / (IS_LEG * 360 / 372), rel=0.01)
        assert flanges.utilisation >= 60e6 * 200 / inertia / (IS_LEG * 160 / 180) - 0.001


class TestMethods:
    @pytest.mark.parametrize(
        ("code", "gain"), [("bs5950", 1.25), ("en1993-1-8", math.sqrt(1.5)), ("is800", 1)]
    )
    def test_a_fillet_is_stronger_across_its_length_where_the_code_allows(self, code, gain):
        def strength(**forces):
            model = Builder()
            beam, column = welded.beam_end(model)
            model.weld(beam, column, 6, [((0, 5, -186), (0, 5, 186)), ((0, -5, 186), (0, -5, -186))], X)
            return check(only(model, load(**forces), ruleset=code), "weld-strength").verdict.limit

        assert strength(axial=100) / strength(shear=100) == pytest.approx(gain, rel=0.002)

    @pytest.mark.parametrize(("skew", "ratio"), [(0, 0.7), (20, 0.55), (45, 0.5)])
    def test_a_skew_plate_has_a_smaller_throat_and_is_not_twisted(self, skew, ratio):
        model, way = Builder(), (math.cos(math.radians(skew)), math.sin(math.radians(skew)), 0)
        axes = Frame((0, 0, 0), way, (way[1], -way[0], 0))
        plate = model.plate("FP", rectangle(0, -110, 190, 110), 10, axes.moved(z=-10))
        model.assembly(welded.column(model), plate)
        beam = model.member("M1", welded.BEAM, axes(100, 0, 5), axes(3000, 0, 5))
        model.bolts([axes(145, y) for y in (-70, 0, 70)], axes.z, [plate, beam])
        fin = only(model, load(shear=30), weld_size_mm=8)
        assert check(fin, "weld-strength").verdict.limit == pytest.approx(
            ratio / 0.7 * 8 * IS_LEG * 204 / 220, rel=0.01
        )
        assert fin.status == "pass"

    @pytest.mark.parametrize("name", ["Full penetration butt weld", "CJP groove weld"])
    def test_a_butt_weld_is_as_strong_as_the_part(self, name):
        model = Builder()
        for weld in drawn_end(model, 14, 14):
            weld.name = name
        joint = only(model, load(axial=500), ruleset="en1993-1-8")
        area = 2 * 180 * 14 + 372 * 10
        assert all(weld.full_strength for weld in joint.welds)
        assert check(joint, "full-strength-weld").utilisation == pytest.approx(500e3 / area / 240, rel=0.05)
        assert check(joint, "weld-strength").outcome == "not_applicable"

    def test_a_butt_weld_that_is_shallower_than_the_part_is_checked_on_its_throat(self):
        model = Builder()
        for weld in drawn_end(model, 6, 6):
            weld.name = "Butt weld"
        joint = only(model, load(axial=500))
        assert fact(joint, "weld-strength", "weld.size") == pytest.approx(6 * math.sqrt(2) / 2, abs=0.01)

    @pytest.mark.parametrize("code", CODES)
    def test_a_shop_whose_welds_are_full_strength_gets_a_verdict(self, code):
        full = {"full_strength_welds": True}
        assert one(joints.fin_plate, load(shear=60), weld=None, ruleset=code, assume=full).status == "pass"
        assert one(welded.slotted_tube, load(axial=100), ruleset=code, assume=full).status == "pass"
        assert "full-strength-weld" in failures(
            one(welded.beam_end, load(axial=2500), ruleset=code, assume=full)
        )

    def test_that_setting_leaves_a_modelled_size_alone(self):
        assert "weld-min-size" in failures(
            one(joints.fin_plate, weld=4, assume={"full_strength_welds": True})
        )

    @pytest.mark.parametrize("code", CODES)
    @pytest.mark.parametrize(("detail", "leg"), [(joints.fin_plate, 8), (joints.end_plate, 6)])
    def test_the_welds_of_standard_details_are_not_the_first_to_fail(self, code, detail, leg):
        joint = one(detail, weld=leg, thickness=10, ruleset=code, material="S275", grade="8.8")
        assert "weld" not in joint.assessment.capacities[0].governs.rule
        assert not failures(joint)


class TestEndPlates:
    def test_the_webs_welds_take_the_pull_where_the_bolts_bring_it(self):
        options = {"extent": "flush", "rows": 2, "pitch": 90, "gauge": 100, "d": 24, "edge": 50}
        section = i_section(533, 210, 10, 16)
        joint = one(joints.end_plate, load(axial=480), section=section, thickness=20, weld=5, **options)
        strength = 2 * (90 + 173.2) * 5 * IS_LEG
        assert check(joint, "row-welds").verdict.limit == pytest.approx(strength, rel=0.01)
        assert members_weld(joint).needed == math.ceil(5 * 480e3 / strength)

    def test_both_lengths_of_a_column_bear_on_their_plates(self):
        model = Builder()
        plates = [block(model, "P", (-200, 200), (-160, 160), (0, 20 * way)) for way in (1, -1)]
        for name, way, plate in zip(("M1", "M2"), (1, -1), plates, strict=True):
            model.assembly(model.member(name, welded.COLUMN, (0, 0, 20 * way), (0, 0, 3000 * way)), plate)
        model.bolts([(x, y, 0) for x in (-70, 70) for y in (-70, 70)], Z, plates)
        assert only(model, load(axial=-3000), **SIX).status == "pass"
        assert "weld-strength" in failures(only(model, load(axial=3000), **SIX))


class TestShearLag:
    @pytest.mark.parametrize(
        ("code", "strength"),
        [
            ("is800", 0.9 * 608 * 410 / 1.25 + 0.7 * 928 * 250 / 1.1),
            ("bs5950", 250 * (1536 - 0.3 * 896)),
            ("en1993-1-8", 1216 * 250),
        ],
    )
    def test_an_angle_welded_by_its_shorter_leg(self, code, strength):
        options = {"lap": 100, "section": angle(80, 120, 8)}
        brace = one(welded.angle_on_gusset, load(axial=100), ruleset=code, assume=SIX, **options)
        assert check(brace, "welded-angle").verdict.limit == pytest.approx(strength, rel=0.005)

    def test_a_slotted_tube_loses_its_slots_and_lags(self):
        brace = one(welded.slotted_tube, load(axial=100), lap=100, ruleset="en1993-1-8", assume=SIX)
        offset, net = 109 / math.pi - 6, math.pi * 109 * 5 - 2 * 5 * 12
        assert check(brace, "shear-lag").verdict.limit == pytest.approx(
            (1 - offset / 100) * net * 328, rel=0.02
        )
        assert check(brace, "slot-shear").verdict.limit == pytest.approx(
            400 * 5 * 250 / math.sqrt(3), rel=0.01
        )
