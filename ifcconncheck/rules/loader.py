"""Builds a checked ruleset from its files."""

import hashlib
import json
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from ifcconncheck.catalogue import FACTS, SCOPES
from ifcconncheck.errors import AuditError
from ifcconncheck.facts import Unknown, Value
from ifcconncheck.rules.checker import RESULTS, Checker, DefinitionError, check_requirement
from ifcconncheck.rules.layers import Entry, Layers, blame
from ifcconncheck.rules.migration import migrate
from ifcconncheck.rules.ruleset import Action, Cure, Example, Names, RowSharing, Rule, Ruleset
from ifcconncheck.rules.sources import read_sources
from ifcconncheck.rules.syntax import FormulaError, Node, Template, parse, parse_template, suggest


def load_ruleset(name_or_path: str) -> Ruleset:
    """Loads a built-in ruleset, a file, or one that an installed package offers."""
    sources = migrate(read_sources(str(name_or_path)))
    layers = Layers(sources)
    _check_definitions(layers)
    files = [source.data for source in sources]
    own = files[-1]
    builders = [_Builder(entry, layers) for entry in layers.entries.values()]
    latest = {key: value for data in files for key, value in data.items()}
    rules = tuple(builder.rule() for builder in builders if builder.entry.kind == "rule")
    return Ruleset(
        id=own["id"],
        title=own["title"],
        version=own.get("version", "1"),
        bases=tuple(data["id"] for data in files[:-1]),
        rules=rules,
        definitions=layers.symbols,
        tables=layers.tables,
        disabled=layers.disabled,
        defaults={key: value for data in files for key, value in data.get("defaults", {}).items()},
        combinations=tuple((name, dict(factors)) for name, factors in latest.get("combinations", {}).items()),
        actions=tuple(builder.action() for builder in builders if builder.entry.kind == "action"),
        not_covered=tuple(line for data in files for line in data.get("not_covered", [])),
        digest=hashlib.sha256(json.dumps([{**data, "$schema": ""} for data in files]).encode()).hexdigest(),
        row_sharing=_row_sharing(layers, rules),
        dropped=tuple(_dropped(layers)),
        member_resistance=_member_resistance(layers),
    )


def _member_resistance(layers: Layers) -> Action | None:
    """Its three formulas are those of an action, and a later file replaces them one by one."""
    sources = [source for source in layers.sources if "member_resistance" in source.data]
    if not sources:
        return None
    data = {kind: formula for source in sources for kind, formula in source.data["member_resistance"].items()}
    data |= {"id": "member_resistance", "title": "", "kind": "fallback"}
    return _Builder(Entry("key", sources[-1].path, data), layers).action()


def _row_sharing(layers: Layers, rules: Sequence[Rule]) -> RowSharing | None:
    source = next((source for source in reversed(layers.sources) if "row_sharing" in source.data), None)
    if source is None or (data := source.data["row_sharing"]) is None:
        return None
    by_id = {rule.id: rule for rule in rules}
    for name in data["limits"]:
        if name not in by_id and name not in layers.disabled:
            raise AuditError(f"{source.path}: row_sharing: there is no rule '{name}'.{suggest(name, by_id)}")
    ductile = {
        "id": "row_sharing.ductile",
        "title": "",
        "remedy": "",
        "for_each": "row",
        "require": data["ductile"],
    }
    return RowSharing(
        limits=tuple(by_id[name] for name in data["limits"] if name in by_id),
        ductile=_Builder(Entry("rule", source.path, ductile), layers).rule(),
        shear_kept=data.get("shear_kept", 1.0),
    )


def _dropped(layers: Layers) -> Iterator[Rule]:
    for entry in layers.dropped:
        with suppress(AuditError):  # it may have been dropped because a later file's names broke it
            if entry.kind == "rule":
                yield _Builder(entry, layers).rule()


def _check_definitions(layers: Layers) -> None:
    """Checks every definition, used or not, and blames the file that holds a fault."""
    checker = Checker(None, layers.symbols, layers.tables)
    for name, options in layers.symbols.items():
        try:
            kind = checker.check(Node("name", name)).kind
            for option in options[1:]:
                checker.expect(option.formula, kind)
        except FormulaError as error:
            culprit = error.name if isinstance(error, DefinitionError) else name
            path = layers.sources[layers.layer_of[culprit]].path
            raise AuditError(f"{path}: define: {culprit}: {error}") from None


class _Builder:
    def __init__(self, entry: Entry, layers: Layers) -> None:
        self.entry = entry
        self._layers = layers
        self._data = entry.data
        self._place = f"{entry.kind} {entry.data['id']}"
        for name in sorted(entry.lets.keys() & layers.layer_of.keys()):
            shared_in = layers.sources[layers.layer_of[name]].path
            raise AuditError(
                f"{entry.path}: {self._place}: let {name}: {shared_in.name} already defines this name "
                "for every rule. Choose another."
            )
        if (scope := self._data.get("for_each", "connection")) not in SCOPES:
            fault = f"{scope!r:.60} is not one of {', '.join(SCOPES)}.{suggest(scope, SCOPES)}"
            raise AuditError(f"{entry.path}: {self._place}: for_each: {fault}")
        known = layers.symbols | {name: (symbol,) for name, symbol in entry.lets.items()}
        self._checker = Checker(scope, known, layers.tables)

    def rule(self) -> Rule:
        data = self._data
        when = self._condition("when", data.get("when"))
        require = self._formula("require", data["require"], "bool")
        with blame(self.entry.path, f"{self._place}: require"):
            check_requirement(require)
        strength = any(FACTS[name].load for name in self._checker.reads)
        self._check_lets()
        self._checker.results_known = True
        message = self._template("message", data["message"]) if "message" in data else ()
        written = data.get("cure", [])
        cures = tuple(
            Cure(self._condition("cure", cure.get("when")), self._template("cure", cure["text"]))
            for cure in ([{"text": written}] if isinstance(written, str) else written)
        )
        names = self._checker.names()
        return Rule(
            id=data["id"],
            clause=data.get("clause", ""),
            title=data["title"],
            for_each=data["for_each"],
            severity=data.get("severity", "error"),
            remedy=data["remedy"],
            unit=data.get("unit", ""),
            confidence=data.get("confidence", "confirmed"),
            note=data.get("note", ""),
            strength=strength,
            reads=tuple(sorted(self._checker.reads)),
            when=when,
            require=require,
            message=message,
            cures=cures,
            names=names,
            examples=self._examples(names),
        )

    def action(self) -> Action:
        data = self._data
        when = self._condition("when", data.get("when"))
        forces = tuple(
            self._formula(key, data.get(key, "0"), "number") for key in ("axial", "shear", "moment")
        )
        self._check_lets()
        return Action(
            id=data["id"],
            title=data["title"],
            clause=data.get("clause", ""),
            kind=data["kind"],
            always=data.get("always", False),
            accidental=data.get("accidental", False),
            severity=data.get("severity", "error"),
            confidence=data.get("confidence", "confirmed"),
            note=data.get("note", ""),
            reads=tuple(sorted(self._checker.reads)),
            when=when,
            forces=forces,
            names=self._checker.names(),
        )

    def _check(self, key: str, node: Node, kind: str | None = None) -> Node:
        with blame(self.entry.path, f"{self._place}: {key}"):
            try:
                self._checker.expect(node, kind) if kind else self._checker.check(node)
            except DefinitionError as error:
                if error.name not in self.entry.lets:
                    raise FormulaError(f"in the definition of {error.name}, {error}") from None
                raise AuditError(f"{self.entry.path}: {self._place}: let {error.name}: {error}") from None
        return node

    def _formula(self, key: str, text: str, kind: str) -> Node:
        with blame(self.entry.path, f"{self._place}: {key}"):
            return self._check(key, parse(text), kind)

    def _condition(self, key: str, text: str | None) -> Node | None:
        return None if text is None else self._formula(key, text, "bool")

    def _template(self, key: str, text: str) -> Template:
        with blame(self.entry.path, f"{self._place}: {key}"):
            return tuple(p if isinstance(p, str) else self._check(key, p) for p in parse_template(text))

    def _check_lets(self) -> None:
        for name in self.entry.lets:
            self._check("let", Node("name", name))

    def _examples(self, names: Names) -> tuple[Example, ...]:
        layer_of, written_in = self._layers.layer_of, self.entry.examples_layer
        # An example no longer holds once a later file has overridden something that it rests on.
        if any(layer_of.get(name, 0) > written_in for name in (*names.symbols, *names.tables)):
            return ()
        found, reads = [], self._checker.reads
        with blame(self.entry.path, f"{self._place}: example_facts"):
            # A misspelt fact is wanted too, so that it is reported.
            usual = _facts(
                {k: v for k, v in self.entry.example_facts.items() if k in reads or k not in FACTS}
            )
        for number, data in enumerate(self._data.get("examples", []), 1):
            with blame(self.entry.path, f"{self._place}: example {number}"):
                known = ("outcome", "cure", *RESULTS, *names.symbols)
                for name in data["expect"]:
                    if name not in known:
                        raise FormulaError(f"the rule works out no '{name}'.{suggest(name, known)}")
                given = _facts(data.get("given", {}))
            found.append(Example(data.get("name", f"example {number}"), usual | given, given, data["expect"]))
        return tuple(found)


def _facts(given: Mapping[str, Any]) -> dict[str, Value]:
    return {name: _fact(name, value) for name, value in given.items()}


def _fact(name: str, value: Any) -> Value:
    if name not in FACTS:
        raise FormulaError(f"there is no fact '{name}'.{suggest(name, FACTS)}")
    fact = FACTS[name]
    if value is None:
        return Unknown(f"{name} is not known")
    if fact.kind == "number":
        if value == "inf" or (type(value) in (int, float) and abs(value) < 1e30):
            return math.inf if value == "inf" else float(value)
        raise FormulaError(f'{name} must be a number or "inf".')
    if fact.kind == "bool":
        if isinstance(value, bool):
            return value
        raise FormulaError(f"{name} must be true or false.")
    if not isinstance(value, str):
        raise FormulaError(f"{name} must be text in quotes.")
    if fact.choices and value not in fact.choices:
        raise FormulaError(f"{name} must be one of {', '.join(fact.choices)}.{suggest(value, fact.choices)}")
    return value
