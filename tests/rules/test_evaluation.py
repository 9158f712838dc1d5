"""Verdicts, and how they are put into words."""

from math import inf, nan

import numpy as np
import pytest

from ifcconncheck.facts import Unknown
from ifcconncheck.rules import MAX_UTILISATION, comparison, cure, evaluate, load_ruleset, show, working
from tests.rules.support import dotted, rule_data, write_ruleset

LOST = Unknown("the model does not say")
TABLES = {
    "bands": {"match": "up_to", "columns": ["a", "b"], "rows": {"20": [3, 4], "10": [1, 2]}},
    "sizes": {"title": "Sizes", "match": "exact", "rows": {"16": 157, "20": 245}},
}


@pytest.fixture
def make(tmp_path):
    def rule(require, **keys):
        path = write_ruleset(
            tmp_path, rules=[rule_data(require, **keys)], tables=TABLES, constants={"gamma_m": 1.25}
        )
        return load_ruleset(path).rules[0]

    return rule


@pytest.mark.parametrize(
    ("require", "facts", "outcome", "utilisation"),
    [
        ("ply.t >= 10", {"ply_t": 20}, "pass", 0.5),
        ("ply.t >= 10", {"ply_t": 8}, "fail", 1.25),
        ("ply.t >= 10", {"ply_t": 9.9}, "pass", 1),
        ("ply.t <= 10", {"ply_t": 10.1}, "pass", 1),
        ("ply.t <= 10", {"ply_t": 10.11}, "fail", 1.011),
        ("ply.t / 10 <= 1", {"ply_t": 10.5}, "fail", 1.05),
        ("ply.force <= 10", {"ply_force": 10.05}, "fail", 1.005),
        ("ply.force <= 0.1 + 0.2 - 0.3 + 1 / 2", {"ply_force": 0.5}, "pass", 1),
        ("ply.force <= 2 * kN", {"ply_force": 500}, "pass", 0.25),
        ("ply.edge >= 30", {"ply_edge": inf}, "pass", 0),
        ("ply.edge <= 30", {"ply_edge": inf}, "fail", MAX_UTILISATION),
        ("ply.edge >= 30", {"ply_edge": 0}, "fail", MAX_UTILISATION),
        ("ply.force <= -5", {"ply_force": 1}, "fail", MAX_UTILISATION),
        ("8 <= ply.t <= 20", {"ply_t": 18}, "pass", 0.9),
        ("ply.t >= 8 and ply.outer", {"ply_t": 10, "ply_outer": False}, "fail", None),
        ("ply.t >= 12 or ply.edge >= 30", {"ply_t": 6, "ply_edge": 60}, "pass", 0.5),
        ("ply.t >= 12 and ply.edge >= 30", {"ply_t": 6, "ply_edge": LOST}, "fail", 2),
        ("ply.t >= 12 and ply.edge >= 30", {"ply_t": 12, "ply_edge": LOST}, "unchecked", None),
        ("ply.edge >= 30 or ply.t >= 12", {"ply_t": 12, "ply_edge": LOST}, "pass", 1),
        ("ply.edge >= 30 or ply.t >= 12", {"ply_t": 6, "ply_edge": LOST}, "unchecked", None),
        ("ply.t >= bands[bolt.d].b", {"ply_t": 4, "bolt_d": 10.05}, "pass", 0.5),
        ("ply.t >= bands[bolt.d].b", {"ply_t": 4, "bolt_d": 12}, "pass", 1),
        ("bolt.d in sizes and bolt.d in [16, 24]", {"bolt_d": 16.04}, "pass", None),
        ("bolt.d not in sizes", {"bolt_d": 18}, "pass", None),
        ("ply.t == 10 and ply.t != 11 and not (ply.t > 10)", {"ply_t": 10.05}, "pass", None),
        ("ceil(ply.t * 0.1 * 3) + floor(2.7) + round(2.5) + abs(-ply.t) <= 18", {"ply_t": 10}, "pass", 1),
        ("ply.outer and ply.t >= 8", {"ply_outer": np.True_, "ply_t": np.float64(16)}, "pass", 0.5),
    ],
)
def test_outcome_and_utilisation(make, require, facts, outcome, utilisation):
    verdict = evaluate(make(require), dotted(facts))
    assert (verdict.outcome, verdict.utilisation) == (outcome, pytest.approx(utilisation))
    assert inf not in (verdict.measured, verdict.limit)


@pytest.mark.parametrize(
    ("require", "t", "reason"),
    [
        ("ply.t >= 1", LOST, "the model does not say"),
        ("ply.edge >= 1", 1, "ply.edge was not supplied"),
        ("min(1, ply.t) <= 2", nan, "ply.t is not a number"),
        ("not (ply.t > 2)", nan, "ply.t is not a number"),
        ("min(1, ply.t - ply.t) <= 2", inf, "undefined"),
        ("ply.t <= inf", inf, "both sides are infinite"),
        ("1 / ply.t >= 2", np.float64(0), "house.r could not be computed: it divides by zero"),
        ("sqrt(ply.t) <= 2", -1, "could not be computed"),
        ("ply.t**0.5 <= 2", -1, "could not be computed"),
        ("((ply.t**8)**8)**8 >= 2", 1e20, "could not be computed"),
        ("ply.t >= 1", "10", "ply.t is '10'"),
        ("sizes[ply.t] >= 1", 18, "Sizes has no row for 18"),
        ("bands[ply.t].a >= 1", 21, "bands has no row for 21"),
        ("unchecked('too thick to say') if ply.t > 50 else ply.t >= 1", 60, "too thick to say"),
    ],
)
def test_what_cannot_be_worked_out_is_unchecked(make, require, t, reason):
    verdict = evaluate(make(require), {"ply.t": t})
    assert (verdict.outcome, verdict.utilisation) == ("unchecked", None)
    assert reason in verdict.reason


def test_only_the_facts_needed_are_read(make):
    rule = make(
        "ply.t >= least", when="not ply.pack", let={"least": "8 if ply.outer else part.fy", "x": "part.fu"}
    )
    facts = {"ply.pack": False, "ply.t": 10, "ply.outer": True, "part.fy": LOST, "part.fu": LOST}
    verdict = evaluate(rule, facts)
    assert (verdict.outcome, set(verdict.used)) == ("pass", {"ply.pack", "ply.t", "ply.outer"})
    assert evaluate(rule, facts | {"ply.pack": True}).used == {"ply.pack": True}
    assert rule.reads == tuple(sorted(facts))


def test_a_condition_is_settled_by_its_known_part(make):
    rule = make("ply.t >= 8", when="ply.outer and ply.pack")
    assert evaluate(rule, {"ply.outer": LOST, "ply.pack": False}).outcome == "not_applicable"
    assert evaluate(rule, {"ply.outer": LOST, "ply.pack": True}).outcome == "unchecked"


def test_a_rule_that_reads_a_load_through_a_name_is_a_strength_rule(make):
    assert make("F <= 5", let={"F": "ply.force"}).strength
    assert not make("ply.t >= 5").strength


@pytest.mark.parametrize(
    ("require", "unit", "facts", "words"),
    [
        ("ply.edge >= 33", "mm", {"ply_edge": 25}, "25.0 mm, needs at least 33.0 mm"),
        ("ply.edge >= 33", "mm", {"ply_edge": inf}, "unlimited, needs at least 33.0 mm"),
        ("ply.force <= 45264", "kN", {"ply_force": 52100}, "52.1 kN exceeds 45.3 kN"),
        ("ply.force <= 45264", "kN", {"ply_force": 45290}, "45.29 kN exceeds 45.26 kN"),
        ("ply.force <= 45264", "kN", {"ply_force": 30000}, "30.0 kN is within 45.3 kN"),
        ("ply.force / 3 <= 1", "", {"ply_force": 4}, "1.333 exceeds 1"),
        ("bolt.grade == '8.8'", "", {"bolt_grade": "4.6"}, "needs bolt.grade = '8.8'"),
    ],
)
def test_comparison(make, require, unit, facts, words):
    rule = make(require, unit=unit)
    assert comparison(rule, evaluate(rule, dotted(facts))) == words


def test_a_cure_is_given_only_where_it_can_be_worked_out(make):
    text = "needs {ceil(group.bolts * utilisation)} bolts, has {group.bolts}"
    rule = make("ply.force <= ply.t * kN", cure=[{"when": "group.axial", "text": text}])
    facts = {"ply.force": 11e3, "ply.t": 10, "group.bolts": 6, "group.axial": True}
    assert cure(rule, evaluate(rule, facts)) == "needs 7 bolts, has 6"
    for other in ({"group.axial": False}, {"group.bolts": LOST}, {"ply.t": 0}):
        verdict = evaluate(rule, facts | other)
        assert (verdict.outcome, cure(rule, verdict), LOST in verdict.used.values()) == ("fail", "", False)
    assert cure(rule, evaluate(rule, facts | {"ply.t": 12})) == ""


def test_the_working_shows_the_branch_taken_as_symbols_numbers_and_value(make):
    let = {
        "V": "beta_h * part.fu * A / (sqrt(3) * gamma_m)",
        "A [mm2]": "sizes[bolt.d] if bolt.threads_in_plane else pi * bolt.d**2 / 4",
        "beta_h": "1 - (ply.t - 6) / 80",
    }
    rule = make("ply.force <= V", let=let, unit="kN")
    facts = {"ply.force": 60e3, "part.fu": 400, "bolt.d": 20, "ply.t": 14, "bolt.threads_in_plane": False}
    sheet = working(rule, evaluate(rule, facts).used)
    assert list(map(str, sheet.steps)) == [
        "βh = 1 − (ply.t − 6) / 80 = 1 − (14 − 6) / 80 = 0.9",
        "A = π × bolt.d² / 4 = π × 20² / 4 = 314 mm²",
        "V = βh × part.fu × A / (√3 × γm) = 0.9 × 400 × 314.2 / (√3 × 1.25) = 52.2 kN",
    ]
    last = sheet.requirement
    assert (last.formula, last.numbers, last.value) == (
        "ply.force ≤ V",
        "60.0 kN ≤ 52.2 kN",
        "60.0 kN exceeds 52.2 kN",
    )
    threaded = working(rule, facts | {"bolt.threads_in_plane": True}).steps[1]
    assert (threaded.formula, threaded.numbers) == ("sizes[bolt.d]", "245")
    assert working(rule, facts | {"part.fu": LOST}).steps[-1].value == "not known"


def test_brackets_survive_where_they_matter(make):
    rule = make("ply.t**2 - (ply.t - 1) <= 90 / (2 / (ply.t + 4))**2")
    assert working(rule, {"ply.t": -3}).requirement.numbers == "(-3)² − (-3 − 1) ≤ 90 / (2 / (-3 + 4))²"


@pytest.mark.parametrize(
    ("fact", "value", "text"),
    [
        ("bolt.d", 20, "20.0 mm"),
        ("bolt.As", 84.3, "84.3 mm²"),
        ("bolt.shear", 45264.3, "45.3 kN"),
        ("cut.moment", 1.5e8, "150.00 kNm"),
        ("group.bolts", 6.0, "6"),
        ("ply.edge", inf, "unlimited"),
        ("bolt.rivet", False, "no"),
        ("bolt.grade", "8.8", "8.8"),
        ("weld.size", LOST, "unknown (the model does not say)"),
    ],
)
def test_show(fact, value, text):
    assert show(fact, value) == text
