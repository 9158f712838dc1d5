"""Applies rules to all their subjects and trials, and works the governing instance of each again in full."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ifcconncheck.assessed import Instance
from ifcconncheck.facts import Value
from ifcconncheck.geometry.vectors import Array, Indices, Mask
from ifcconncheck.mechanics.joint import Joint
from ifcconncheck.mechanics.subjects import Facts, Subject
from ifcconncheck.rules import Rule, Verdict, evaluate
from ifcconncheck.rules.arrays import Batch
from ifcconncheck.rules.screening import FAIL, Screened, applies, screen

_GRADED = ("grade", "fy", "fu", "fub", "fyb", "web_fy", "stiffener_fy", "cube", "cylinder")
ALL = slice(0, None)
SAME_UTILISATION = 1e-6  # so that rounding does not choose between like bolts


class InTrial(Mapping[str, Value]):
    """A subject's facts in one trial."""

    def __init__(self, facts: Facts, trial: int) -> None:
        self._facts, self._trial = facts, trial

    def __getitem__(self, name: str) -> Any:
        value = self._facts[name]
        return value.item(self._trial) if isinstance(value, np.ndarray) else value

    def __iter__(self) -> Iterator[str]:
        return iter(self._facts)

    def __len__(self) -> int:
        return len(self._facts)


class Judge:
    """For the subjects of one kind in one joint."""

    def __init__(self, joint: Joint, subjects: Sequence[Subject], trials: int = 1) -> None:
        self.joint, self.subjects = joint, subjects
        self.batch = Batch([subject.facts for subject in subjects], trials)
        self._screened: dict[str, Screened | None] = {}

    def screened(self, rule: Rule) -> Screened | None:
        if rule.id not in self._screened:
            self._screened[rule.id] = screen(rule, self.batch)
        return self._screened[rule.id]

    def governing(
        self, rule: Rule, cases: Indices | None = None, advisory: Mask | None = None, span: slice = ALL
    ) -> Instance:
        """Within a span of trials: the worst outcome, then the greatest utilisation, then the first.

        `cases` has each trial's case, and `advisory` marks the trials in which a failure is only a warning.
        """
        if self.batch.shape == (1, 1) and cases is None:  # there is nothing to choose between
            return self.instance(rule, 0, 0, None)
        screened = self.screened(rule)
        if screened is None:
            return self.instance(rule, 0, span.start, cases)
        outcomes, utilisations = screened.outcomes[:, span], screened.utilisations[:, span]
        worst, at_fault, mild = outcomes.max(), [], False
        candidates = outcomes == worst
        if worst == FAIL:
            if advisory is not None:
                in_earnest = candidates & ~advisory[span]
                mild = not in_earnest.any()
                candidates = candidates if mild else in_earnest
            at_fault = np.flatnonzero(candidates.any(1)).tolist()
        utilisations = np.where(candidates, utilisations, -1)
        greatest = utilisations >= utilisations.max() - SAME_UTILISATION
        trial = int(greatest.any(0).argmax())
        row = int(greatest[:, trial].argmax())
        instance = self.instance(rule, row, span.start + trial, cases, at_fault, mild)
        if cases is None or not rule.strength or len(self._rows_by_part) < 2:
            return instance
        return replace(instance, by_part=tuple(self._by_part(screened.utilisations[:, span], cases[span])))

    @cached_property
    def _rows_by_part(self) -> dict[int, list[int]]:
        rows: dict[int, list[int]] = {}
        for row, subject in enumerate(self.subjects):
            if subject.parts:
                rows.setdefault(subject.parts[0], []).append(row)
        return rows

    def _by_part(self, utilisations: Array, cases: Indices) -> Iterator[tuple[int, float, int]]:
        worst, trials = utilisations.max(1).tolist(), utilisations.argmax(1)
        for part, rows in self._rows_by_part.items():
            if worst[row := max(rows, key=worst.__getitem__)] > 0:
                yield part, worst[row], int(cases[trials[row]])

    def instance(
        self,
        rule: Rule,
        row: int,
        trial: int,
        cases: Indices | None,
        at_fault: Sequence[int] = (),
        advisory: bool = False,
    ) -> Instance:
        subject = self.subjects[row]
        verdict = evaluate(rule, InTrial(subject.facts, trial))
        if verdict.outcome == "not_applicable":
            return Instance(rule.id, verdict, None, subject.bolts, subject.parts)
        named = [subject, *(self.subjects[other] for other in at_fault)]
        return Instance(
            rule.id,
            verdict,
            None if cases is None else int(cases[trial]),
            tuple(dict.fromkeys(bolt for each in named for bolt in each.bolts)),
            tuple(dict.fromkeys(part for each in named for part in each.parts)),
            subject.sketch(trial) if callable(subject.sketch) else subject.sketch,
            _assumed(self.joint, subject, verdict),
            advisory=advisory,
            trial=trial,
        )

    def unjudged(self, fact: str, rules: Sequence[Rule], unless: str = "") -> Mask:
        """The trials in which the fact loads a subject, and no rule that reads it applies there."""
        loaded = self.batch.fact(fact) != 0
        if unless:
            loaded = loaded & (self.batch.fact(unless) == 0)
        for rule in rules:
            if fact in rule.reads and loaded.any():
                loaded = loaded & (applies(rule, self.batch) == 0)
        return self.in_trials(loaded)

    def in_trials(self, truth: Any) -> Mask:
        """For each trial, whether it is true of any subject."""
        return np.asarray(np.broadcast_to(truth, self.batch.shape).any(0))


def _assumed(joint: Joint, subject: Subject, verdict: Verdict) -> tuple[str, ...]:
    def ungraded(*parts: int) -> bool:
        return any(not joint.parts[n].grade and not joint.parts[n].stated_strength for n in parts)

    assumed = []
    for name in verdict.used:
        family, _, fact = name.partition(".")
        if fact not in _GRADED:
            continue
        if family == "bolt":
            guessed = any(joint.bolts[bolt].spec.grade is None for bolt in subject.bolts[:1])
            guessed |= not subject.bolts and ungraded(*subject.parts[1:])  # an anchor that is drawn as a bar
        elif family == "base":
            guessed = not (joint.foundation and joint.foundation.strength)
        elif family == "group":
            guessed = ungraded(*(ply.part for bolt in subject.bolts[:1] for ply in joint.bolts[bolt].plies))
        else:
            guessed = ungraded(*{"part": subject.parts[:1], "member": (0,)}.get(family, subject.parts))
        assumed += [name] * guessed
    return tuple(assumed)
