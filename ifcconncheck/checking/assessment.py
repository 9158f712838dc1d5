"""Applies the rules to one joint, and keeps the governing instance of each."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ifcconncheck.checking.distances import distance_subjects
from ifcconncheck.checking.gaps import gaps_in
from ifcconncheck.checking.layout import Layout
from ifcconncheck.checking.loaded import loaded_subjects
from ifcconncheck.checking.subjects import Facts, Grades, Sketch, Subject
from ifcconncheck.facts import FACTS
from ifcconncheck.geometry.vectors import Triple, triple
from ifcconncheck.mechanics.joint import Case, Joint
from ifcconncheck.mechanics.load_path import Forces
from ifcconncheck.rules import Outcome, Rule, Verdict, evaluate

NO_FORCE = "no force is given for this connection; give one with --loads"
# An assumed grade might be any of these, so a failure that one of them cures is in doubt.
OTHER_GRADES = (Grades("S460", "10.9"), Grades("S235", "4.6"))
_FORCES = tuple(name for name, fact in FACTS.items() if fact.load and fact.unit.startswith("N"))
_LAID_OUT = {"connection", "group", "bolt", "ply", "spacing", "edge", "hole", "weld"}
_BADNESS = {"not_applicable": 0, "pass": 1, "unchecked": 2, "fail": 3}
_TRIAL = {"axial": Case("", axial=1e5), "shear": Case("", shear=1e5), "moment": Case("", moment=5e7)}


@dataclass(frozen=True, slots=True)
class Instance:
    """A rule's governing instance. Bolts, parts and cases are counted as the joint counts them."""

    rule: str
    verdict: Verdict
    case: int | None = None
    bolts: tuple[int, ...] = ()  # all that fail, the governing one first; else the governing ones
    parts: tuple[int, ...] = ()
    sketch: Sketch | None = field(default=None, compare=False)
    assumed: tuple[str, ...] = ()  # the facts read that rest on an assumed grade
    in_doubt: bool = False  # it fails, but would pass in another grade


@dataclass(frozen=True, slots=True)
class Capacity:
    """The force of one kind, acting alone, at which the first check reaches its limit."""

    action: str  # axial, shear or moment
    value: float
    governs: Instance
    efficiency: float | None = None  # of a lap or butt, against the same plate with no holes


@dataclass(frozen=True, slots=True)
class Assessment:
    instances: tuple[Instance, ...]
    capacities: tuple[Capacity, ...] = ()
    # Under the governing case, or else at capacity: each bolt's push on each part, and its tension.
    pushes: tuple[tuple[int, int, Triple], ...] = ()
    tensions: tuple[tuple[int, float], ...] = ()
    gaps: tuple[str, ...] = ()  # what the given loads need that no rule checks


class Assessor:
    def __init__(self, rules: Sequence[Rule], defaults: Mapping[str, str]) -> None:
        self.order, self.defaults = [rule.id for rule in rules], dict(defaults)
        self.layout_rules: dict[str, list[Rule]] = defaultdict(list)
        self.load_rules: dict[str, list[Rule]] = defaultdict(list)
        for rule in rules:
            laid_out = rule.for_each in _LAID_OUT and not rule.strength
            (self.layout_rules if laid_out else self.load_rules)[rule.for_each].append(rule)
        self.strength = {rule.id for rule in rules if rule.strength}

    def __call__(self, joint: Joint) -> Assessment:
        grades = Grades.chosen(joint.assumptions, self.defaults)
        found = self._assess(joint, grades, with_capacity=True)
        doubts = {one.rule for one in found.instances if one.verdict.outcome == "fail" and one.assumed}
        for other in OTHER_GRADES if doubts else ():
            # A grade that the user has set is not in doubt.
            own = joint.assumptions
            other = Grades(
                grades.steel if own.steel_grade else other.steel,
                grades.bolt if own.bolt_grade else other.bolt,
            )
            cured = {
                i.rule for i in self._assess(joint, other, False).instances if i.verdict.outcome != "fail"
            } & doubts
            found = replace(
                found,
                instances=tuple(replace(i, in_doubt=True) if i.rule in cured else i for i in found.instances),
            )
        return found

    def _assess(self, joint: Joint, grades: Grades, with_capacity: bool) -> Assessment:
        layout = Layout(joint, grades)
        best: dict[str, Instance] = {}
        _judge(joint, [*layout.subjects(), *distance_subjects(layout)], self.layout_rules, None, best)
        shown: tuple[float, Forces | None] = (-1.0, None)
        gaps: list[str] = []
        for index, case in enumerate(joint.cases):
            forces = layout.path.forces(case)
            gaps += () if case.minimum else gaps_in(layout.path, forces)
            worst = _judge(joint, loaded_subjects(layout, forces), self.load_rules, index, best)
            shown = max(shown, (worst, forces), key=lambda item: item[0])
        capacities = []
        kinds = (joint.carries, "shear") if joint.carries == "moment" else (joint.carries,)
        for kind in kinds if with_capacity and joint.type != "undetailed" else ():
            capacity, trials = self._capacity(layout, kind)
            capacities += [capacity] if capacity and layout.path.complete else []
            for rule, trial in trials.items() if not any(not case.minimum for case in joint.cases) else ():
                if trial.verdict.outcome != "not_applicable" and (
                    rule not in best or best[rule].verdict.outcome == "not_applicable"
                ):
                    best[rule] = (
                        Instance(rule, Verdict("unchecked", reason=NO_FORCE))
                        if rule in self.strength
                        else trial
                    )
        drawn = shown[1]
        if drawn is None and capacities:
            drawn = layout.path.forces(replace(Case(""), **{capacities[0].action: capacities[0].value}))  # type: ignore[arg-type]
        instances = tuple(best[rule] for rule in self.order if rule in best)
        pushes, tensions = _bolt_forces(drawn) if drawn else ((), ())
        return Assessment(instances, tuple(capacities), pushes, tensions, tuple(dict.fromkeys(gaps)))

    def _capacity(self, layout: Layout, kind: str) -> tuple[Capacity | None, dict[str, Instance]]:
        """Forces are linear in the load, but prying and interaction are not, so close in on the limit."""
        case = _TRIAL[kind]
        subjects = list(loaded_subjects(layout, layout.path.forces(case)))
        scale, low, high = 1.0, (0.0, 0.0), None
        first: dict[str, Instance] = {}
        for _ in range(30):
            found: dict[str, Instance] = {}
            _judge(
                layout.joint,
                (_scaled(one, scale) for one in subjects),
                self.load_rules,
                None,
                found,
                measured=True,
            )
            first = first or found
            rated = [i for i in found.values() if i.rule in self.strength and i.verdict.utilisation]
            if not rated:
                return None, first
            governs = max(rated, key=lambda one: round(one.verdict.utilisation or 0, 6))
            reached = governs.verdict.utilisation or 0.0
            if 0.999 < reached <= 1 or scale < 1e-4:
                break
            low, high = (low, (scale, reached)) if reached > 1 else ((scale, reached), high)
            if high is None or low[0] == 0:
                scale *= 0.9999 / min(reached, 20)
            else:
                scale = low[0] + (high[0] - low[0]) * min(
                    max((0.9999 - low[1]) / (high[1] - low[1]), 0.1), 0.9
                )
        if reached > 1:  # it never settled, as where a limit steps: give the greatest load seen to hold
            scale = low[0]
        value = scale * getattr(case, kind)
        return Capacity(kind, value, governs, self._efficiency(layout.joint, subjects, scale, value)), first

    def _efficiency(self, joint: Joint, subjects: list[Subject], scale: float, force: float) -> float | None:
        if joint.type not in ("lap", "butt"):
            return None
        solid: Facts = {"tie.holes": 0.0, "tie.stagger": 0.0, "tie.force": force}
        ties = [one for one in subjects if one.scope == "tie" and joint.parts[one.parts[0]].role != "fitting"]
        rated = [
            evaluate(rule, _scaled(tie, scale).facts | solid).utilisation
            for tie in ties
            for rule in self.load_rules["tie"]
        ]
        return max(filter(None, rated), default=None)


def _scaled(subject: Subject, scale: float) -> Subject:
    if scale == 1:
        return subject
    facts = subject.facts.copy()
    for name in _FORCES:
        if isinstance(value := facts.get(name), float):
            facts[name] = value * scale
    return Subject(subject.scope, facts, subject.bolts, subject.parts, subject.sketch)


def _rank(verdict: Verdict, measured: bool) -> tuple[int, float]:
    outcome: Outcome = "pass" if measured and verdict.outcome == "fail" else verdict.outcome
    badness = 0.5 if measured and outcome == "unchecked" else _BADNESS[outcome]
    return int(2 * badness), round(verdict.utilisation or 0.0, 6)


def _judge(
    joint: Joint,
    subjects: Iterable[Subject],
    rules: Mapping[str, list[Rule]],
    case: int | None,
    best: dict[str, Instance],
    measured: bool = False,
) -> float:
    """Updates `best`, and gives the greatest utilisation. With `measured`, a figure outranks an unchecked."""
    worst = 0.0
    for subject in subjects:
        for rule in rules.get(subject.scope, ()):
            verdict, known = evaluate(rule, subject.facts), best.get(rule.id)
            worst = max(worst, verdict.utilisation or 0.0)
            failed = known is not None and known.verdict.outcome == verdict.outcome == "fail"
            if known is None or _rank(verdict, measured) > _rank(known.verdict, measured):
                assumed = _assumed(joint, subject, verdict)
                best[rule.id] = Instance(
                    rule.id, verdict, case, subject.bolts, subject.parts, subject.sketch, assumed
                )
            if failed and known is not None and not measured:
                now = best[rule.id]
                bolts = tuple(dict.fromkeys((*now.bolts, *known.bolts, *subject.bolts)))
                best[rule.id] = replace(
                    now, bolts=bolts, parts=tuple(dict.fromkeys((*now.parts, *known.parts, *subject.parts)))
                )
    return worst


def _assumed(joint: Joint, subject: Subject, verdict: Verdict) -> tuple[str, ...]:
    def ungraded(*parts: int) -> bool:
        return any(not joint.parts[n].grade and not joint.parts[n].stated_strength for n in parts)

    found = []
    for name in verdict.used:
        family, _, fact = name.partition(".")
        if fact not in ("grade", "fy", "fu", "fub", "fyb"):
            continue
        if family == "bolt":
            guessed = joint.bolts[subject.bolts[0]].spec.grade is None
        elif family == "group":
            guessed = ungraded(*(ply.part for ply in joint.bolts[subject.bolts[0]].plies))
        else:
            guessed = ungraded(subject.parts[0] if family == "part" else 0)
        found += [name] * guessed
    return tuple(found)


def _bolt_forces(forces: Forces) -> tuple[tuple[tuple[int, int, Triple], ...], tuple[tuple[int, float], ...]]:
    pushes = tuple(
        (bolt, layer.part, triple(push, 0))
        for group in forces.groups
        for layer in group.layers
        for bolt, push in zip(group.bolts, forces.on_layer(group, layer), strict=True)
    )
    pulls = (
        (bolt, pull)
        for group, found in forces.groups.items()
        for bolt, pull in zip(group.bolts, found.tensions.tolist(), strict=True)
    )
    return pushes, tuple((bolt, round(pull)) for bolt, pull in pulls if pull >= 1)
