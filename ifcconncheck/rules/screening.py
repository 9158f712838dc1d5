"""Applies a rule to all its subjects and cases at once, to find the instance that governs."""

from collections.abc import Callable
from functools import cached_property, reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ifcconncheck.rules.arrays import (
    NOT_KNOWN,
    TRUE,
    Batch,
    choose,
    compile_arrays,
    every,
    junction,
    known,
    some,
)
from ifcconncheck.rules.evaluation import MAX_UTILISATION, allowance
from ifcconncheck.rules.ruleset import Outcome, Rule
from ifcconncheck.rules.syntax import Node

OUTCOMES: tuple[Outcome, ...] = ("not_applicable", "pass", "unchecked", "fail")  # from best to worst
NOT_APPLICABLE, PASS, UNCHECKED, FAIL = range(4)
NO_RATIO = np.float64(-1)  # of a requirement that is only true or false

_Requirement = Callable[[Batch], tuple[Any, Any]]  # whether it holds, and its utilisation


class Screened:
    """Its arrays are subjects by cases. Each is worked out only when it is asked for."""

    def __init__(self, shape: tuple[int, int], wanted: Any, holds: Any, ratio: Any) -> None:
        self._shape, self._wanted, self._holds, self._ratio = shape, wanted, holds * wanted, ratio
        self.is_known = every(self._holds == self._holds)  # nothing is unchecked, as is usual

    @cached_property
    def outcomes(self) -> NDArray[np.int8]:
        """Places in `OUTCOMES`."""
        outcomes, wanted, holds = np.empty(self._shape, np.int8), self._wanted, self._holds
        if self.is_known:
            outcomes[:] = FAIL * wanted - (FAIL - PASS) * holds
        else:
            outcomes[:] = np.where(holds == 1, PASS, np.where(holds == 0, FAIL, UNCHECKED)) * (wanted != 0)
        return outcomes

    @cached_property
    def utilisations(self) -> NDArray[np.float64]:
        """0 where there is none."""
        utilisations = np.empty(self._shape)
        if self.is_known:
            utilisations[:] = np.fmax(self._ratio, 0) * self._wanted
        else:
            decided = (self.outcomes == PASS) | (self.outcomes == FAIL)
            utilisations[:] = np.where(decided, np.maximum(self._ratio, 0), 0)
        return utilisations


@np.errstate(all="ignore")
def applies(rule: Rule, batch: Batch) -> Any:
    """1, 0 or NaN."""
    return _applies(rule, batch)


@np.errstate(all="ignore")
def screen(rule: Rule, batch: Batch) -> Screened | None:
    """None where the rule applies to nothing."""
    wanted = _applies(rule, batch)
    return Screened(batch.shape, wanted, *rule.names.compiled["screen"][1](batch)) if some(wanted) else None


def _applies(rule: Rule, batch: Batch) -> Any:
    if (key := ("when", id(rule))) not in batch.values:
        when, _ = rule.names.compiled.get("screen") or _compile(rule)
        batch.values[key] = when(batch)
    return batch.values[key]


def _compile(rule: Rule) -> tuple[Any, _Requirement]:
    when = compile_arrays(rule.when or Node("literal", True), rule.names)
    compiled = rule.names.compiled["screen"] = (when, _requirement(rule.require, rule))
    return compiled


def _requirement(node: Node, rule: Rule) -> _Requirement:
    if node.op in ("<=", ">="):
        return _limit(node, rule)
    if node.op in ("and", "or"):
        return _governing(node.op == "and", [_requirement(arg, rule) for arg in node.args])
    if node.op == "if":
        test = compile_arrays(node.args[0], rule.names)
        return _either(test, *(_requirement(arg, rule) for arg in node.args[1:]))
    condition = compile_arrays(node, rule.names)
    return lambda batch: (condition(batch), NO_RATIO)


def _either(test: Callable[[Batch], Any], then: _Requirement, otherwise: _Requirement) -> _Requirement:
    def decide(batch: Batch) -> tuple[Any, Any]:
        taken = test(batch)
        first = then(batch) if some(taken) else (NOT_KNOWN, NO_RATIO)
        second = otherwise(batch) if not every(taken == 1) else (NOT_KNOWN, NO_RATIO)
        holds = choose(taken, lambda: first[0], lambda: second[0])
        return holds, choose(taken, lambda: first[1], lambda: second[1])

    return decide


def _limit(node: Node, rule: Rule) -> _Requirement:
    sides = [compile_arrays(arg, rule.names) for arg in node.args]
    demanded, resisted = sides if node.op == "<=" else sides[::-1]
    allowed = allowance(node, rule)

    def compare(batch: Batch) -> tuple[Any, Any]:
        demand, capacity = demanded(batch), resisted(batch)
        holds = demand <= capacity + (allowed or abs(capacity) * 1e-12)
        ratio = demand / capacity
        if every(capacity > 0) and every(ratio == ratio):  # as is usual
            return holds * TRUE, np.minimum(ratio, np.where(holds, 1, MAX_UTILISATION))
        ratio = np.where(capacity > 0, ratio, MAX_UTILISATION)
        ratio = np.where(holds, np.minimum(ratio, 1) * (demand > 0), np.minimum(ratio, MAX_UTILISATION))
        spare = capacity - demand  # not a number where either is unknown, or both are infinite
        return known(holds, spare, spare), np.where(demand == -np.inf, 0, ratio)

    return compare


def _governing(all_needed: bool, parts: list[_Requirement]) -> _Requirement:
    """The worst part of an `and`, or the best of an `or`."""

    def govern(batch: Batch) -> tuple[Any, Any]:
        results = [part(batch) for part in parts]
        holds = junction(not all_needed, (own for own, _ in results))
        ratios = [np.where(own == holds, ratio, NOT_KNOWN) for own, ratio in results]
        return holds, reduce(np.fmax if all_needed else np.fmin, ratios)

    return govern
