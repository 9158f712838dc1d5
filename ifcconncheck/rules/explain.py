"""Puts a verdict into words: the comparison, the cure and the working."""

import math
from collections.abc import Mapping
from typing import Any

from ifcconncheck.catalogue import FACTS
from ifcconncheck.facts import Value
from ifcconncheck.records import record
from ifcconncheck.rules.compiler import Run
from ifcconncheck.rules.evaluation import cure_pieces, evaluate, fill, value_of
from ifcconncheck.rules.notation import figure, quantity, symbol, written
from ifcconncheck.rules.ruleset import Rule, Verdict
from ifcconncheck.rules.syntax import Node


@record
class Step:
    symbol: str
    formula: str
    numbers: str  # the formula with its values put in, in N, mm and MPa
    value: str

    def __str__(self) -> str:
        """On one line, without the forms that only repeat another."""
        numbers = "" if self.numbers == self.formula or " " not in self.formula else self.numbers
        formula = "" if self.formula.replace(".", "").isdigit() else self.formula
        return " = ".join(form for form in (self.symbol, formula, numbers, self.value) if form)


@record
class Working:
    steps: tuple[Step, ...]  # each after those that it rests on
    requirement: Step  # its symbol is empty, and its value is the comparison in words


def comparison(rule: Rule, verdict: Verdict) -> str:
    """What was found against what is needed. Empty where there is nothing to say."""
    if verdict.outcome == "unchecked":
        return verdict.reason
    failed = verdict.outcome == "fail"
    if failed and (message := "".join(map(figure, fill(rule.message, rule, verdict, Run(verdict.used))))):
        return message
    if verdict.utilisation is None:
        return f"needs {written(rule.require)}" if failed else ""
    sides = [math.inf if side is None else side for side in (verdict.measured, verdict.limit)]
    # A narrow failure must not read as "45.3 kN exceeds 45.3 kN".
    for extra_digits in range(4):
        measured, limit = (quantity(side, rule.unit, extra_digits) for side in sides)
        if measured != limit or not failed:
            break
    if verdict.relation == ">=":
        return f"{measured}, needs at least {limit}"
    return f"{measured} exceeds {limit}" if failed else f"{measured} is within {limit}"


def cure(rule: Rule, verdict: Verdict) -> str:
    """What would make a failing check pass, or nothing where that cannot be worked out."""
    return "".join(map(figure, cure_pieces(rule, verdict, Run(verdict.used))))


def working(rule: Rule, used: Mapping[str, Value]) -> Working:
    """The calculation behind the verdict that read these facts."""
    verdict = evaluate(rule, used)
    sheet = _Sheet(rule, Run(used))
    if verdict.outcome == "not_applicable" and rule.when is not None:
        return Working((), Step("", written(rule.when), written(rule.when, sheet.number), "does not apply"))
    require = sheet.taken(rule.require)
    sheet.sides = _sides(require)
    sheet.add_steps(require)
    # Units would mislead beside a formula whose numbers are in N and mm.
    bare = not any(side.args for side in sheet.sides)
    numbers = written(require, sheet.side_or_number if bare else sheet.number)
    said = comparison(rule, verdict) or "holds"
    return Working(tuple(sheet.steps.values()), Step("", written(require), numbers, said))


def _sides(require: Node) -> tuple[Node, ...]:
    if require.op in ("and", "or"):
        return tuple(side for part in require.args for side in _sides(part))
    return require.args if require.op in ("<=", ">=") else ()


class _Sheet:
    def __init__(self, rule: Rule, run: Run) -> None:
        self.steps: dict[str, Step] = {}
        self.sides: tuple[Node, ...] = ()  # of the requirement, which are in the rule's unit
        self._rule = rule
        self._run = run

    def _value(self, node: Node) -> Any:
        """None where it cannot be worked out: the verdict says why."""
        try:
            return value_of(node, self._rule.names, self._run)
        except Exception:
            return None

    def taken(self, node: Node) -> Node:
        """The formula with only the branches that applied."""
        if node.op == "if" and (test := self._value(node.args[0])) is not None:
            return self.taken(node.args[1 if test else 2])
        if node.op in ("and", "or") and self._value(node) is not None:
            # Parts that were never needed have no values to show.
            parts = tuple(self.taken(arg) for arg in node.args if self._value(arg) is not None)
            return parts[0] if len(parts) == 1 else node._replace(args=parts)
        if node.op in ("row", "has_row") or not node.args:
            return node
        return node._replace(args=tuple(map(self.taken, node.args)))

    def add_steps(self, node: Node) -> None:
        for arg in node.args:
            self.add_steps(arg)
        named = self._rule.names.symbols.get(node.value) if node.op == "name" else None
        if named is None or named.origin == "constant" or named.name in self.steps:
            return
        formula = self.taken(named.formula)
        self.add_steps(formula)
        value = self._value(node)
        shown = "not known" if value is None else quantity(value, self._unit(node))
        numbers = written(formula, self.number)
        self.steps[named.name] = Step(symbol(named.name), written(formula), numbers, shown)

    def _unit(self, node: Node) -> str:
        if node.op == "fact":
            return FACTS[node.value].unit
        named = self._rule.names.symbols.get(node.value) if node.op == "name" else None
        inherited = self._rule.unit if node in self.sides else ""
        return (named.unit or self._unit(named.formula) or inherited) if named else inherited

    def number(self, node: Node) -> str | None:
        if node.op not in ("fact", "name", "row") or node.value == "pi":
            return None
        value = self._value(node)
        return "?" if value is None else figure(value)

    def side_or_number(self, node: Node) -> str | None:
        if node in self.sides and (value := self._value(node)) is not None:
            return quantity(value, self._rule.unit)
        return self.number(node)
