"""The force of one kind, acting alone, at which a joint's first strength check reaches its limit."""

from collections.abc import Mapping, Sequence

import numpy as np

from ifcconncheck.assessed import Capacity
from ifcconncheck.catalogue import COMPONENTS
from ifcconncheck.checking.judging import InTrial, Judge
from ifcconncheck.checking.trial import Summary, loaded_judges
from ifcconncheck.geometry.vectors import Array
from ifcconncheck.loads.cases import Case
from ifcconncheck.loads.rows import FORCES, MOMENTS
from ifcconncheck.mechanics.bolt_forces import Sharing
from ifcconncheck.mechanics.layout import Layout
from ifcconncheck.mechanics.loaded import Loaded
from ifcconncheck.mechanics.trials import Trials, trials_of
from ifcconncheck.records import record
from ifcconncheck.rules import Rule, evaluate
from ifcconncheck.rules.screening import UNCHECKED, Screened

# Prying and interaction are not linear in the load, so all these forces are tried at once: 10 N to 100 MN.
LADDER: Array = np.geomspace(10, 1e8, 64)
MOMENT_LEVER = 1000.0  # mm, to make moments of them
REFINED: Array = np.linspace(0, 1, 128)  # between the last rung that holds and the first that does not
JUST_UNDER = 0.9999  # so that the governing check still passes when it is worked at the capacity


@record(eq=False)
class AtCapacity:
    capacity: Capacity | None  # None where no check gives a figure
    loaded: Loaded
    judges: Mapping[str, Judge]  # of every component, under the whole ladder of forces
    trial: int  # of `loaded`


def find_capacity(layout: Layout, kind: str, rules: Sequence[Rule], sharing: Sharing | None) -> AtCapacity:
    summary = Summary(layout, ())

    def under(forces: Array, scopes: Sequence[str]) -> tuple[Loaded, Mapping[str, Judge], Array]:
        loaded = Loaded(layout, _trials(layout, kind, forces), sharing=sharing)
        judges = loaded_judges(loaded, summary, scopes)
        each = [screened.utilisations.max(0) for _, _, screened in _rated(judges, rules)]
        return loaded, judges, np.max([np.zeros(len(forces)), *each], axis=0)

    forces = LADDER * (MOMENT_LEVER if kind in MOMENTS else 1.0)
    loaded, judges, used = under(forces, tuple(COMPONENTS))
    on_ladder, tie_rules = judges, [rule for rule in rules if rule.for_each == "tie"]
    if not (used > 1).any():
        return AtCapacity(None, loaded, judges, len(forces) // 2)
    trial = max(int((used > 1).argmax()) - 1, 0)
    whole = not any((each.outcomes[:, trial] == UNCHECKED).any() for _, _, each in _rated(judges, rules))
    if used[trial] <= 1:
        (low, high), (at_low, at_high) = forces[trial : trial + 2], used[trial : trial + 2]
        in_proportion = low + (high - low) * max(JUST_UNDER - at_low, 0) / (at_high - at_low)
        forces = np.sort(np.append(low + (high - low) * REFINED, in_proportion))
        # Only what fails on the next rung can govern.
        rules = [rule for rule, _, each in _rated(judges, rules) if each.utilisations[:, trial + 1].max() > 1]
        loaded, judges, used = under(forces, sorted({rule.for_each for rule in rules}))
        trial = int((used > 1).argmax()) - 1
    # Bolt rows are filled until something else is full, so in a tie it is that which governs.
    rule, judge, screened = max(
        _rated(judges, rules),
        key=lambda each: (round(each[2].utilisations[:, trial].max(), 6), each[0].for_each != "row"),
    )
    governs = judge.instance(rule, int(screened.utilisations[:, trial].round(6).argmax()), trial, None)
    value = float(forces[trial]) * bool(used[trial] <= 1)
    efficiency = _efficiency(layout, on_ladder, tie_rules, value)
    capacity = Capacity(kind, value, governs, efficiency, whole, compression=_is_pressed(layout, kind))
    return AtCapacity(capacity, loaded, on_ladder, trial)


def _is_pressed(layout: Layout, kind: str) -> bool:
    """A base is meant for compression."""
    return kind == "axial" and layout.joint.foundation is not None


def _trials(layout: Layout, kind: str, forces: Array) -> Trials:
    unit_force = trials_of(layout.joint, [Case("", 1, 1, 1, 1, 1, 1)], np.array([FORCES]) == kind)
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
