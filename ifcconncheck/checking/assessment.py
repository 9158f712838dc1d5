"""Applies a ruleset to like nodes: their detailing, their capacities and their strength under load."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from ifcconncheck.assessed import Assessment, Instance
from ifcconncheck.catalogue import COMPONENTS
from ifcconncheck.checking.capacity import AtCapacity, find_capacity
from ifcconncheck.checking.judging import ALL
from ifcconncheck.checking.sharing import sharing_of
from ifcconncheck.checking.trial import UNLOADED, Summary, forces_on_bolts, unloaded_judge
from ifcconncheck.checking.under_load import UnderLoad
from ifcconncheck.checking.weld_sizes import size_welds, sizing_rules
from ifcconncheck.checking.yardsticks import with_yardsticks
from ifcconncheck.mechanics.bolt_forces import Sharing
from ifcconncheck.mechanics.joint import Joint
from ifcconncheck.mechanics.layout import Layout
from ifcconncheck.mechanics.load_path import once
from ifcconncheck.mechanics.node import Node
from ifcconncheck.mechanics.subjects import Grades, extreme_facts
from ifcconncheck.mechanics.trials import Paired, paired_trials
from ifcconncheck.records import record
from ifcconncheck.rules import Rule, Ruleset
from ifcconncheck.rules.values import DesignValues

MOST_TRIALS = 2000  # at once; longer arrays no longer fit in the processor's cache, and are no quicker
# An assumed grade might be any of these, so a failure that one of them cures is in doubt.
OTHER_GRADES = (Grades("S460", "10.9", "C40/50"), Grades("S235", "4.6", "C20/25"))


@lru_cache(maxsize=64)
def _layout(joint: Joint, grades: Grades, ruleset: Ruleset) -> Layout:
    return Layout(joint, grades, DesignValues(ruleset))


@record(eq=False)
class _Task:
    """One node, with what its cases come to."""

    node: Node
    summary: Summary
    trials: Paired | None  # None where it has no force to check


class Assessor:
    def __init__(self, rules: Sequence[Rule], ruleset: Ruleset) -> None:
        self.order, self.ruleset = [rule.id for rule in rules], ruleset
        self.detailing = [rule for rule in rules if rule.for_each in UNLOADED and not rule.strength]
        self.under_load = [
            rule
            for rule in rules
            if rule.for_each in COMPONENTS and (rule.strength or rule.for_each not in UNLOADED)
        ]
        self.sizing = sizing_rules(rules)
        self.detailing_reads_extremes, self.loaded_read_extremes = (
            any(set(rule.reads) & extreme_facts(()).keys() for rule in own)
            for own in (self.detailing, self.under_load)
        )

    def __call__(self, nodes: Sequence[Node]) -> list[Assessment]:
        """They are all of the same steel, and differ only in their forces."""
        joint = nodes[0].joint
        own, grades = joint.assumptions, Grades.chosen(joint.assumptions, self.ruleset.defaults)
        layout = _layout(joint, grades, self.ruleset)
        tasks = [
            _Task(
                node,
                Summary(layout, node.cases),
                paired_trials(node) if node.cases and self._kinds(joint) else None,
            )
            for node in nodes
        ]
        assessments = {task: self._assess(task, layout) for task in tasks if not task.trials}
        for task, under, span in self._under_load(layout, tasks, self.under_load):
            assessments[task] = self._assess(task, layout, under, span)

        doubts = {task: _in_doubt(assessment) for task, assessment in assessments.items()}
        for other in OTHER_GRADES:
            # A grade that the user has set is not in doubt.
            other = Grades(
                grades.steel if own.steel_grade else other.steel,
                grades.bolt if own.bolt_grade else other.bolt,
                grades.concrete if own.concrete_grade else other.concrete,
            )
            if other != grades and any(doubts.values()):
                for task, cured in self._holding(_layout(joint, other, self.ruleset), doubts):
                    doubts[task] -= cured
                    assessments[task] = _doubted(assessments[task], cured)
        return [assessments[task] for task in tasks]

    @staticmethod
    def _kinds(joint: Joint) -> tuple[str, ...]:
        """The forces for which it has a capacity."""
        if not joint.statics.joined or joint.statics.stitches_only:
            return ()
        return ("moment", "shear") if joint.carries == "moment" else (joint.carries,)

    def _assess(
        self, task: _Task, layout: Layout, under: UnderLoad | None = None, span: slice = ALL
    ) -> Assessment:
        node = task.node
        best, statics = dict(self._detailing(layout, task.summary)), node.joint.statics
        at_capacity = [_capacity(layout, self, kind) for kind in self._kinds(node.joint)]
        capacities = tuple(each.capacity for each in at_capacity if each.capacity and layout.path.complete)
        pushes, tensions = at_capacity[0].on_bolts if capacities else ((), ())
        assessment = Assessment(
            (),
            capacities,
            gaps=(statics.unmeasured,) * bool(statics.unmeasured),
            welds=size_welds(layout, self.sizing, under.judges if under else {}, span),
        )
        if under:
            instances = under.instances(span)
            best |= instances
            worst = max(
                (each for each in instances.values() if each.bolts),
                key=lambda each: each.verdict.utilisation or 0.0,
                default=None,
            )
            pushes, tensions = forces_on_bolts(
                under.loaded, worst.trial if worst and worst.trial else span.start
            )
            shown_case = worst.case if worst else None
            assessment = replace(
                assessment, shown_case=shown_case, gaps=under.gaps(span), disabled=under.disabled(span)
            )
        if all(case.minimum for case in node.cases):
            applying = {rule for rule, each in best.items() if each.verdict.outcome != "not_applicable"}
            best |= {i.rule: i for each in at_capacity for i in each.wanting_force if i.rule not in applying}
        instances_in_order = tuple(best[rule] for rule in self.order if rule in best)
        return replace(assessment, instances=instances_in_order, pushes=pushes, tensions=tensions)

    def _detailing(self, layout: Layout, summary: Summary) -> Mapping[str, Instance]:
        """Equal joints under unequal loads share these."""
        key = self, summary.key(self.detailing_reads_extremes)
        known = _kept(layout)
        if key not in known:
            judges = {
                scope: unloaded_judge(layout, scope, summary)
                for scope in {r.for_each for r in self.detailing}
            }
            judged = ((rule, judges[rule.for_each]) for rule in self.detailing)
            known[key] = {rule.id: judge.governing(rule) for rule, judge in judged if judge.subjects}
        return known[key]

    def _under_load(
        self, layout: Layout, tasks: Sequence[_Task], rules: Sequence[Rule]
    ) -> Iterator[tuple[_Task, UnderLoad, slice]]:
        """Those that have forces, each with its span. They go together where only their arrays differ."""
        scopes = tuple(COMPONENTS) if rules is self.under_load else sorted({rule.for_each for rule in rules})
        alike: dict[tuple[bool, object], list[tuple[_Task, Paired]]] = defaultdict(list)
        for task in tasks:
            if task.trials:
                balanced = any(each.moment.any() for each in task.trials.theirs)
                alike[balanced, task.summary.key(self.loaded_read_extremes)].append((task, task.trials))
        for (balanced, _), loaded in alike.items():
            sharing, count = _sharing(layout, self, balanced), max(MOST_TRIALS // len(loaded[0][1].own), 1)
            for start in range(0, len(loaded), count):
                batch = loaded[start : start + count]
                together, summary = [(task.node, trials) for task, trials in batch], batch[0][0].summary
                under = UnderLoad(layout, together, summary, sharing, rules, self.ruleset.dropped, scopes)
                yield from ((task, under, span) for (task, _), span in zip(batch, under.spans, strict=True))
                under.release()

    def _holding(self, layout: Layout, doubts: Mapping[_Task, set[str]]) -> list[tuple[_Task, set[str]]]:
        """For each node, those of its doubted rules that do not fail in this layout's grades."""
        rules = [rule for rule in self.under_load if any(rule.id in own for own in doubts.values())]
        loaded = [task for task, own in doubts.items() if any(rule.id in own for rule in rules)]
        instances = {
            task: dict(self._detailing(layout, task.summary))
            if any(r.id in own for r in self.detailing)
            else {}
            for task, own in doubts.items()
        }
        for task, under, span in self._under_load(layout, loaded, rules):
            instances[task] |= under.instances(span)
        failing = {
            task: {rule for rule, each in own.items() if each.verdict.outcome == "fail" and not each.advisory}
            for task, own in instances.items()
        }
        return [(task, doubts[task] - failing[task]) for task in doubts]


def _in_doubt(assessment: Assessment) -> set[str]:
    return {each.rule for each in assessment.instances if each.verdict.outcome == "fail" and each.assumed}


def _doubted(assessment: Assessment, cured: set[str]) -> Assessment:
    instances = (
        replace(each, in_doubt=True) if each.rule in cured else each for each in assessment.instances
    )
    return replace(assessment, instances=tuple(instances)) if cured else assessment


@once
def _kept(layout: Layout) -> dict[object, dict[str, Instance]]:
    return {}


@once
def _sharing(layout: Layout, assessor: Assessor, balanced: bool) -> Sharing | None:
    return sharing_of(layout, assessor.ruleset.row_sharing, balanced)


@once
def _capacity(layout: Layout, assessor: Assessor, kind: str) -> AtCapacity:
    limit = find_capacity(layout, kind, assessor.under_load, _sharing(layout, assessor, False))
    if limit.capacity is None:
        return limit
    return replace(limit, capacity=with_yardsticks(limit.capacity, layout, assessor.ruleset))
