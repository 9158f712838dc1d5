"""The rule engine: loads JSON rulesets and applies them to facts. It knows nothing about steel."""

from ifcconncheck.rules.evaluation import MAX_UTILISATION, act, evaluate
from ifcconncheck.rules.examples import named_value, run_example
from ifcconncheck.rules.explain import Step, Working, comparison, cure, working
from ifcconncheck.rules.loader import load_ruleset
from ifcconncheck.rules.notation import show
from ifcconncheck.rules.ruleset import Action, Example, Outcome, Rule, Ruleset, Severity, Verdict
from ifcconncheck.rules.sources import built_in_rulesets, installed_rulesets

__all__ = [
    "MAX_UTILISATION",
    "Action",
    "Example",
    "Outcome",
    "Rule",
    "Ruleset",
    "Severity",
    "Step",
    "Verdict",
    "Working",
    "act",
    "built_in_rulesets",
    "comparison",
    "cure",
    "evaluate",
    "installed_rulesets",
    "load_ruleset",
    "named_value",
    "run_example",
    "show",
    "working",
]
