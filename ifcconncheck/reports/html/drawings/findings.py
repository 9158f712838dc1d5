"""What the checks found on one ply: the dimensions at fault, the paths of failure and the bolt forces."""

from itertools import combinations

import numpy as np

from ifcconncheck.geometry.vectors import Array, norm
from ifcconncheck.records import record
from ifcconncheck.reports.html.drawings.pen import millimetres
from ifcconncheck.reports.html.drawings.views import View
from ifcconncheck.results import Check, Connection
from ifcconncheck.rules import Verdict

LEAST_FORCE = 50.0  # N; less would be written as 0.0 kN


@record
class Trace:
    points: Array  # in the outline's plane
    text: str
    fails: bool


@record
class Findings:
    dimensions: tuple[Trace, ...]
    paths: tuple[Trace, ...]
    pushes: dict[int, Array]  # by bolt, in the joint's axes
    tensions: dict[int, float]
    faulty: dict[str, tuple[int, ...]]  # each failed check in words, with its bolts in this ply
    loaded: bool  # the forces are those of a case, not those at its capacity

    @property
    def remarks(self) -> set[str]:
        return {trace.text for trace in (*self.dimensions, *self.paths)}


def findings_on(view: View, connection: Connection) -> Findings:
    bolts = {drilling.bolt for drilling in view.drillings}
    faulty: dict[str, tuple[int, ...]] = {}
    dimensions: dict[bytes, Trace] = {}
    for check in connection.checks:
        if check.outcome == "fail":
            offenders, traces = _faults(view, check)
            faulty |= {_named(check): offenders} if offenders else {}
            for trace in traces:
                dimensions.setdefault(np.sort(trace.points, axis=0).round(1).tobytes(), trace)
    return Findings(
        tuple(dimensions.values()),
        _paths(view, connection),
        {
            bolt: np.array(push)
            for bolt, part, push in connection.assessment.pushes
            if part == view.index and bolt in bolts and norm(np.array(push)) >= LEAST_FORCE
        },
        {n: pull for n, pull in connection.assessment.tensions if n in bolts and pull >= LEAST_FORCE},
        faulty,
        bool(connection.cases),
    )


def _faults(view: View, check: Check) -> tuple[tuple[int, ...], list[Trace]]:
    """The bolts of this ply that fail a check, and the dimensions to blame. Only the first has words."""
    scope, instance, verdict = check.rule.for_each, check.instance, check.verdict
    between_bolts = scope in ("bolt", "spacing")
    if not between_bolts and (scope not in ("ply", "edge", "tstub") or view.index not in instance.parts):
        return (), []
    here = {d.bolt: d for d in view.drillings if d.bolt is not None and d.bolt in instance.bolts}
    spans = []
    # The audit sketches only the governing place, but a checker looks for the fault on every ply.
    if _measures(check, "bolt.nearest") or _measures(check, "spacing.distance"):
        pairs = (np.array([a.at, b.at]) for a, b in combinations(here.values(), 2))
        spans = [pair for pair in pairs if _same(norm(pair[1] - pair[0]), verdict.measured)]
    elif _measures(check, "ply.edge") and verdict.relation == ">=":
        for bolt, drilling in list(here.items()):
            distance, foot = view.outline.edge_distance(drilling.hole.ends)
            if foot is None or distance >= (verdict.limit or 0):
                del here[bolt]  # it fails in another ply
            elif _same(distance, verdict.measured):
                start = min(drilling.hole.ends, key=lambda end: norm(end - foot))
                spans.append(np.array([start, foot]))
    elif (sketched := _sketched(view, check, "dimension")) is not None:
        spans = [sketched]
    text = _callout(check, spans[0]) if spans else ""
    return tuple(here), [Trace(span, text * (n == 0), True) for n, span in enumerate(spans) if text]


def _same(value: object, other: float | None) -> bool:
    return isinstance(value, float) and other is not None and abs(value - other) < 0.15


def _measures(check: Check, fact: str) -> bool:
    return check.rule.unit == "mm" and _same(check.verdict.used.get(fact), check.verdict.measured)


def _sketched(view: View, check: Check, kind: str) -> Array | None:
    sketch = check.instance.sketch
    here = sketch and (sketch.kind, sketch.part, sketch.outline) == (kind, view.index, view.outline)
    return sketch.points if sketch and here else None


def _named(check: Check) -> str:
    return check.rule.title + (f" (cl. {check.rule.clause})" if check.rule.clause else "")


def _callout(check: Check, points: Array) -> str:
    """A sketch belongs to a bolt or ply, not to a rule, so it is drawn only where the rule measured it."""
    length, verdict = norm(points[1] - points[0]), check.verdict
    clause = f" (cl. {check.rule.clause})" if check.rule.clause else ""
    if length < 0.1:
        return ""
    if check.rule.unit == "mm":
        return against_limit(verdict) + clause if _same(verdict.measured, length) else ""
    for fact, symbol in (("ply.e", "e"), ("tstub.m", "m")):
        if _same(verdict.used.get(fact), length):
            return f"{symbol} = {millimetres(length)}{clause}"
    return ""


def against_limit(verdict: Verdict) -> str:
    """Such as "25 < 33 min"."""
    if verdict.measured is None or verdict.limit is None:
        return ""
    sign, bound = ("<", "min") if verdict.relation == ">=" else (">", "max")
    return f"{millimetres(verdict.measured)} {sign} {millimetres(verdict.limit)} {bound}"


def _paths(view: View, connection: Connection) -> tuple[Trace, ...]:
    """Every path that fails; or else the tear-out path that comes nearest to it."""
    rated = [
        (check, points)
        for check in connection.checks
        if check.utilisation is not None
        and not (check.rule.for_each == "strut" and connection.joint.statics.gusseted)  # it is drawn apart
        and (points := _sketched(view, check, "path")) is not None
    ]
    rated.sort(key=lambda item: (item[0].rule.for_each == "cut", -round(item[0].utilisation or 0, 3)))
    traces: dict[bytes, Trace] = {}
    for check, points in [item for item in rated if item[0].outcome == "fail"] or rated[:1]:
        fails = check.outcome == "fail"
        text = f"{_named(check)}: {'fails' if fails else 'passes'} at {check.utilisation:.2f}"
        traces.setdefault(points.round(1).tobytes(), Trace(points, text, fails))
    rules = {check.rule.id: check.rule for check in connection.checks}
    for capacity in connection.assessment.capacities[: not rated and not connection.cases]:
        if rule := rules.get(capacity.governs.rule):
            check = Check(rule, capacity.governs)
            if (trace := _sketched(view, check, "path")) is not None:
                return (Trace(trace, f"{_named(check)} sets the capacity", False),)
    return tuple(traces.values())
