"""Which of an analysis's load cases are checked, and what must be said about the rest."""

from collections.abc import Sequence
from fnmatch import fnmatchcase

import numpy as np

from ifcconncheck.errors import AuditError
from ifcconncheck.geometry.vectors import Array
from ifcconncheck.loads.analysis.frame import Analysis, Kind, LoadCase
from ifcconncheck.loads.case_names import load_of
from ifcconncheck.loads.combining import Combinations
from ifcconncheck.loads.problems import listed
from ifcconncheck.records import record

BEYOND = 1.02  # a force this much greater than another is not the same one, rounded
NEGLIGIBLE = np.array([500.0] * 3 + [5e5] * 3)  # N and N mm

_NOUNS: dict[Kind, str] = {
    "primary": "unfactored cases", "service": "service combinations", "envelope": "envelopes",
    "spectrum": "spectra", "mode": "modes", "strength": "combinations", "unknown": "cases of no known kind",
}  # fmt: skip
_CHOOSE = "name the cases to use under analysis.cases in the settings"


@record
class Chosen:
    used: Sequence[tuple[int, str, float]]  # each case, its name in a row of loads, and +1 or -1
    note: str
    doubts: Sequence[str]


def choose_cases(analysis: Analysis, wanted: Sequence[str], combinations: Combinations) -> Chosen:
    """Those that are `wanted` by name; or else the strength combinations; or else the primary cases."""
    combinable = {load for _, factors in combinations for load in factors}
    cases, peaks = analysis.cases, _peaks(analysis)
    picked = _named(analysis, wanted) if wanted else _for_strength(analysis, peaks)
    to_combine = [n for n in picked if cases[n].kind == "primary" and cases[n].load in combinable]
    as_given = [n for n in picked if n not in set(to_combine)]
    used = [(n, cases[n].name + " (factored)" * bool(load_of(cases[n].name)), 1.0) for n in as_given]
    for n in to_combine:
        used.append((n, f"{cases[n].load}: {cases[n].name}", 1.0))
        if cases[n].load == "EL":  # the ground shakes both ways
            used.append((n, f"EL: {cases[n].name} reversed", -1.0))

    def names(numbers: Sequence[int]) -> str:
        return listed([cases[n].name for n in numbers])

    sentences = [f"Cases used as they stand: {names(as_given)}."] * bool(as_given)
    if to_combine:
        kinds = listed([f"{cases[n].name} as {cases[n].load}" for n in to_combine])
        why = "As the settings choose" if wanted else "It has no strength combination, so"
        sentences.append(f"{why} the ruleset's factors combine {kinds}.")
    left = [n for n in sorted(set(range(len(cases))) - set(picked)) if peaks[n].any()]
    if groups := [
        f"{noun} ({names(own)})" for kind, noun in _NOUNS.items() if (own := _of(cases, left, kind))
    ]:
        sentences.append(f"Left out: {'; '.join(groups)}.")
    doubts = []
    if unsure := _of(cases, as_given, "primary", "unknown"):
        doubts.append(f"These were taken as already factored, and each checked alone: {names(unsure)}.")
    if apart := _of(cases, as_given, "envelope", "spectrum", "mode"):
        doubts.append(
            f"The forces of these do not act together, but were checked as if they did: {names(apart)}."
        )
    if not wanted:
        doubts += _doubts(analysis, picked, left, peaks)
    return Chosen(used, " ".join(sentences), doubts)


def _of(cases: Sequence[LoadCase], numbers: Sequence[int], *kinds: Kind) -> list[int]:
    return [n for n in numbers if cases[n].kind in kinds]


def _peaks(analysis: Analysis) -> Array:
    """The greatest size of each force under each case, anywhere."""
    peaks = np.zeros((len(analysis.cases), 6))
    for diagram in (diagram for own in analysis.diagrams for diagram in own):
        peaks[diagram.cases] = np.maximum(peaks[diagram.cases], np.abs(diagram.forces).max(1))
    return peaks


def _named(analysis: Analysis, wanted: Sequence[str]) -> list[int]:
    picked: set[int] = set()
    for pattern in wanted:
        word = pattern.casefold()
        own = [
            number
            for number, case in enumerate(analysis.cases)
            for name in (case.name, case.key, case.name.removeprefix(case.key).strip())
            if name.casefold() == word or fnmatchcase(name.casefold(), word)
        ]
        if not own:
            raise AuditError(
                f"{analysis.path}: it has no forces for a case {pattern!r}, which analysis.cases names in "
                f"the settings. Its cases are {listed([case.name for case in analysis.cases], 20)}."
            )
        picked.update(own)
    return sorted(picked)


def _for_strength(analysis: Analysis, peaks: Array) -> list[int]:
    cases, numbers = analysis.cases, range(len(analysis.cases))
    loaded = [n for n in _of(cases, numbers, "primary") if peaks[n].any()]
    picked = (_of(cases, numbers, "strength") or loaded) + _of(cases, numbers, "unknown")
    if not picked:
        held = " and ".join(dict.fromkeys(_NOUNS[case.kind] for case in cases))
        raise AuditError(
            f"{analysis.path}: it holds only {held} ({listed([case.name for case in cases])}), and no "
            f"factored forces that act together. Export the strength combinations one by one, or {_CHOOSE}."
        )
    return sorted(picked)


def _doubts(analysis: Analysis, picked: list[int], left: list[int], peaks: Array) -> list[str]:
    """Reasons to think that the cases used are not the worst."""
    cases, doubts = analysis.cases, []
    combinations = [cases[n] for n in _of(cases, picked, "strength")]
    factors = [abs(factor) for case in combinations for factor in case.factors.values()]
    defined = bool(combinations) and all(case.factors for case in combinations)
    nested = {key for case in combinations for key in case.factors}
    if defined and max(factors) <= 1 and all(case.kind == "primary" for case in cases if case.key in nested):
        doubts.append(
            "No combination has a factor above 1. Unless its loads are factored, they are for service."
        )
    missed = set(_of(cases, left, "spectrum")) | _envelopes_beyond(
        analysis, picked, _of(cases, left, "envelope")
    )
    for n in _of(cases, left, "primary", "service"):
        uncombined = defined and cases[n].kind == "primary" and cases[n].key not in nested
        greater = (peaks[n] > BEYOND * peaks[picked].sum(0) + NEGLIGIBLE)[[0, 2, 4]].any()
        if combinations and (uncombined or greater):
            missed.add(n)
    if missed:
        names = listed([cases[n].name for n in sorted(missed)])
        doubts.append(f"These were left out, yet hold forces that the cases used do not cover: {names}.")
    return doubts


def _envelopes_beyond(analysis: Analysis, picked: list[int], envelopes: list[int]) -> set[int]:
    """An envelope of the combinations that are used adds nothing. One that holds a spectrum does."""
    beyond: set[int] = set()
    for diagrams in analysis.diagrams if envelopes else ():
        peaks = np.zeros((len(analysis.cases), 6))
        for diagram in diagrams:
            peaks[diagram.cases] = np.abs(diagram.forces).max(1)
        greater = (peaks[envelopes] > BEYOND * peaks[picked].max(0) + NEGLIGIBLE).any(1)
        beyond.update(np.array(envelopes)[greater].tolist())
    return beyond
