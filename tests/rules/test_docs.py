"""The pages about rules stay true."""

import json
import re
from pathlib import Path

import pytest

from ifcconncheck.resources import PACKAGE
from ifcconncheck.rules import load_ruleset, run_example
from ifcconncheck.rules.reference import clauses_page, facts_page

DOCS = Path(__file__).parents[2] / "docs"
BLOCKS = re.findall(r"```json\n(.*?)```", (DOCS / "house-rules.md").read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize(("name", "page"), [("clauses.md", clauses_page), ("facts.md", facts_page)])
def test_generated_pages_are_current(name, page):
    current = (DOCS / name).read_text(encoding="utf-8") == page()
    assert current, "run: python -m ifcconncheck.rules.reference docs"


@pytest.mark.parametrize("block", BLOCKS, ids=range(len(BLOCKS)))
def test_each_ruleset_in_the_guide_loads_and_its_examples_hold(tmp_path, block):
    (tmp_path / "house.json").write_text(block, encoding="utf-8")
    ruleset = load_ruleset(str(tmp_path / "house.json"))
    assert {
        fault for rule in ruleset.rules for case in rule.examples for fault in run_example(rule, case)
    } == set()


def test_the_guide_starts_with_the_file_that_rules_new_writes():
    assert json.loads(BLOCKS[0]) == json.loads(
        (PACKAGE / "rules" / "starter.json").read_text(encoding="utf-8")
    )
