"""The force of one kind, acting alone, at which a joint's first strength check reaches its limit."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ifcconncheck.assessed import Capacity, Instance
from ifcconncheck.catalogue import COMPONENTS
from ifcconncheck.checking.judging import InTrial, Judge
from ifcconncheck.checking.trial import OnBolts, Summary, forces_on_bolts, loaded_judges
from ifcconncheck.geometry.vectors import Array
from ifcconncheck.loads.cases import Case
from ifcconncheck.loads.rows import FORCES, MOMENTS
from ifcconncheck.mechanics.bolt_forces import Sharing
from ifcconncheck.mechanics.layout import Layout
from ifcconncheck.mechanics.load_path import forget, once
from ifcconncheck.mechanics.loaded import Loaded
from ifcconncheck.mechanics.trials import Trials, trials_of
from ifcconncheck.records import record
from ifcconncheck.rules import Rule, Verdict, evaluate
from ifcconncheck.rules.screening import UNCHECKED, Screened

NO_FORCE = "no force is given for this connection; give one with --loads"
# Prying and interaction are not linear in the load, so all these forces are tried at once: 10 N to 100 MN.
LADDER: Array = np.geomspace(10, 1e8, 64)
MOMENT_LEVER = 1000.0  # mm, to make moments of them
REFINED: Array = np.linspace(0, 1, 128)  # between the last rung that holds and the first that does not
JUST_UNDER = 0.9999  # so that the governing check still passes when it is worked at the capacity


@record(eq=False)
class AtCapacity:
    """It holds none of the trials, as it is kept for every joint of the same steel."""

    capacity: Capacity | None  # None where no check gives a figure
    on_bolts: OnBolts
    wanting_force: tuple[Instance, ...]  # the rules that would apply to such a force


class _Attempt:
    """A joint under each of a row of forces."""

    def __init__(self, loaded: Loaded, rules: Sequence[Rule], scopes: Sequence[str]) -> None:
        self.loaded, self.judges = loaded, loaded_judges(loaded, Summary(loaded.layout, ()), scopes)
        self.rated = _rated(self.judges, rules)
        each = [screened.utilisations for _, _, screened in self.rated]
        self.used: Array = np.concatenate([np.zeros((1, len(loaded.trials))), *each]).max(0)

    def is_whole(self, trial: int) -> bool:
        """No check that could limit the force is unchecked."""
        doubtful = (screened for _, _, screened in self.rated if not screened.is_known)
        return not any((screened.outcomes[:, trial] == UNCHECKED).any() for screened in doubtful)

    def failing(self, trial: int) -> list[Rule]:
        return [rule for rule, _, screened in self.rated if max(screened.utilisations[:, trial].tolist()) > 1]

    def governing(self, trial: int) -> Instance:
        """Bolt rows are filled until something else is full, so in a tie it is that which governs."""
        rule, judge, screened = max(
            self.rated,
            key=lambda each: (round(each[2].utilisations[:, trial].max(), 6), each[0].for_each != "row"),
        )
        return judge.instance(rule, int(screened.utilisations[:, trial].round(6).argmax()), trial, None)


def find_capacity(layout: Layout, kind: str, rules: Sequence[Rule], sharing: Sharing | None) -> AtCapacity:
    def under(forces: Array) -> Loaded:
        return Loaded(layout, _trials(layout, kind, forces), sharing=sharing)

    forces = LADDER * (MOMENT_LEVER if kind in MOMENTS else 1.0)
    ladder = last = _Attempt(under(forces), rules, tuple(COMPONENTS))
    wanting_force = tuple(_wanting_force(ladder.judges, rules))
    if not (ladder.used > 1).any():
        forget(ladder.loaded)
        return AtCapacity(None, ((), ()), wanting_force)
    trial = max(int((ladder.used > 1).argmax()) - 1, 0)
    whole = ladder.is_whole(trial)
    if ladder.used[trial] <= 1:
        forces = _refined(forces[trial : trial + 2], ladder.used[trial : trial + 2])
        failing = ladder.failing(trial + 1)  # only these can govern
        last = _Attempt(under(forces), failing, sorted({rule.for_each for rule in failing}))
        trial = int((last.used > 1).argmax()) - 1
    governs, value = last.governing(trial), float(forces[trial]) * bool(last.used[trial] <= 1)
    efficiency = _efficiency(layout, ladder.judges, [rule for rule in rules if rule.for_each == "tie"], value)
    capacity = Capacity(kind, value, governs, efficiency, whole, compression=_is_pressed(layout, kind))
    on_bolts = forces_on_bolts(last.loaded, trial) if layout.path.complete else ((), ())
    forget(ladder.loaded)
    forget(last.loaded)
    return AtCapacity(capacity, on_bolts, wanting_force)


def _refined(rungs: Array, used: Array) -> Array:
    """Forces between two rungs, among them the answer if the utilisation rises in a straight line."""
    (low, high), (at_low, at_high) = rungs, used
    in_proportion = low + (high - low) * max(JUST_UNDER - at_low, 0) / (at_high - at_low)
    return np.sort(np.append(low + (high - low) * REFINED, in_proportion))


def _wanting_force(judges: Mapping[str, Judge], rules: Sequence[Rule]) -> Iterator[Instance]:
    for rule in rules:
        if (judge := judges.get(rule.for_each)) and judge.screened(rule):
            wanting = Instance(rule.id, Verdict("unchecked", reason=NO_FORCE))
            yield wanting if rule.strength else judge.governing(rule)


def _is_pressed(layout: Layout, kind: str) -> bool:
    """A base is meant for compression."""
    return kind == "axial" and layout.joint.foundation is not None


@once
def _unit_force(layout: Layout, kind: str) -> Trials:
    return trials_of(layout.joint, [Case("", 1, 1, 1, 1, 1, 1)], np.array([FORCES]) == kind)


def _trials(layout: Layout, kind: str, forces: Array) -> Trials:
    unit_force = _unit_force(layout, kind)
    never = np.zeros(len(forces), bool)
    scale = forces[:, None] * (-1 if _is_pressed(layout, kind) else 1)
    return Trials(
        unit_force.force * scale, unit_force.moment * scale, np.full(len(forces), np.nan), never, never
    )


def _rated(judges: Mapping[str, Judge], rules: Sequence[Rule]) -> list[tuple[Rule, Judge, Screened]]:
    """A warning, such as that concrete would need reinforcement, does not limit the capacity."""
    judged = [
        (rule, judges[rule.for_each])
        for rule in rules
        if rule.for_each in judges and rule.strength and rule.severity != "info"
    ]
    errors = [(rule, judge) for rule, judge in judged if rule.severity == "error"]
    return [(rule, judge, screened) for rule, judge in errors or judged if (screened := judge.screened(rule))]


def _efficiency(
    layout: Layout, judges: Mapping[str, Judge], rules: Sequence[Rule], force: float
) -> float | None:
    if not layout.joint.statics.weakens_a_tie or "tie" not in judges:
        return None
    solid = {"tie.holes": 0.0, "tie.stagger": 0.0, "tie.force": force}
    used = [
        evaluate(rule, InTrial(tie.facts | solid, 0)).utilisation
        for tie in judges["tie"].subjects
        if not tie.facts["part.fitting"]
        for rule in rules
    ]
    return max(filter(None, used), default=None)
