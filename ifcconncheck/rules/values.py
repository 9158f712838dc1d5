"""A ruleset's own named values, for mechanics whose geometry depends on a design strength."""

from collections.abc import Mapping
from functools import lru_cache

from ifcconncheck.facts import Value
from ifcconncheck.records import record
from ifcconncheck.rules.checker import Checker
from ifcconncheck.rules.compiler import UNDECIDED, Run
from ifcconncheck.rules.evaluation import value_of
from ifcconncheck.rules.migration import inherited_name
from ifcconncheck.rules.ruleset import Names, Ruleset
from ifcconncheck.rules.syntax import Node


@record
class DesignValues:
    ruleset: Ruleset

    def __call__(self, name: str, facts: Mapping[str, Value]) -> float | None:
        """None where the ruleset has no such number, or it cannot be worked out from these facts."""
        name = inherited_name(name, self.ruleset.definitions)
        if name not in self.ruleset.definitions:
            return None
        try:
            value = value_of(*_gathered(self.ruleset, name), Run(facts))
        except UNDECIDED:
            return None
        return value if isinstance(value, float) and value > 0 else None


@lru_cache(maxsize=64)
def _gathered(ruleset: Ruleset, name: str) -> tuple[Node, Names]:
    checker, node = Checker(None, ruleset.definitions, ruleset.tables), Node("name", name)
    checker.check(node)
    return node, checker.names()
