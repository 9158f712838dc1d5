"""Runs the examples that a rule carries."""

import math
from collections.abc import Mapping
from typing import Any

from ifcconncheck.facts import Value
from ifcconncheck.rules.checker import RESULTS
from ifcconncheck.rules.compiler import Run, Unchecked, compile_formula
from ifcconncheck.rules.evaluation import evaluate
from ifcconncheck.rules.explain import comparison, cure
from ifcconncheck.rules.notation import figure
from ifcconncheck.rules.ruleset import Example, Rule
from ifcconncheck.rules.syntax import Node

TOLERANCE = 0.002  # relative, so that three or four figures worked by hand are enough


def named_value(rule: Rule, name: str, facts: Mapping[str, Value]) -> Any:
    """A `let` or definition of the rule, in N, mm and MPa. None where the facts do not settle it."""
    if name not in rule.names.symbols:
        raise KeyError(f"{rule.id} works out no {name}")
    try:
        return compile_formula(Node("name", name), rule.names)(Run(facts))
    except (Unchecked, ArithmeticError, ValueError):
        return None


def run_example(rule: Rule, example: Example) -> list[str]:
    """Each way in which the rule departs from the example. Empty when it holds."""
    verdict = evaluate(rule, example.facts)
    faults = []
    for name, expected in example.expect.items():
        if name == "outcome" or name in RESULTS:
            found = getattr(verdict, name)
        else:
            found = cure(rule, verdict) if name == "cure" else named_value(rule, name, example.facts)
        if not _agree(found, expected):
            why = comparison(rule, verdict) if name == "outcome" else ""
            shown = "not known" if found is None else figure(found) or "empty"
            faults.append(f"{name} is {shown}{f' ({why})' if why else ''}, expected {figure(expected)}")
    return faults


def _agree(found: Any, expected: Any) -> bool:
    if isinstance(found, float) and type(expected) in (int, float):
        return math.isclose(found, expected, rel_tol=TOLERANCE, abs_tol=1e-9)
    return bool(found == expected)
