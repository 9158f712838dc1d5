"""Checks the names and types in a rule's formulas, and gathers all that they reach."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ifcconncheck.catalogue import FACTS, SCOPES
from ifcconncheck.rules.ruleset import Names, Symbol, Table
from ifcconncheck.rules.syntax import BUILT_IN, RELATIONS, FormulaError, Node, suggest

MAX_CHAIN = 120  # depth of a formula with all its definitions written out
RESULTS = ("utilisation", "measured", "limit")  # known once a rule has failed

_WORDS = {"number": "a number", "bool": "true or false", "text": "text"}


class Type(NamedTuple):
    kind: str  # number, bool, text, or any for unchecked(...)
    depth: int = 1
    fact: str = ""  # the fact that it stands for, whose choices then apply


_LITERALS = {kind: Type(kind) for kind in _WORDS}


class DefinitionError(FormulaError):
    """A fault inside a named formula, so that the message can point there."""

    def __init__(self, name: str, cause: str) -> None:
        super().__init__(cause)
        self.name = name


class Checker:
    """`known` gives each name its alternatives; the first whose facts are on offer is taken."""

    def __init__(
        self, scope: str | None, known: Mapping[str, Sequence[Symbol]], tables: Mapping[str, Table]
    ) -> None:
        self.reads: set[str] = set()
        self.results_known = False
        self._scope = scope
        self._known = known
        self._tables = tables
        self._types: dict[str, Type] = {}
        self._open: list[str] = []
        self._symbols: dict[str, Symbol] = {}
        self._tables_used: dict[str, Table] = {}

    def names(self) -> Names:
        return Names(self._symbols, self._tables_used)

    def expect(self, node: Node, kind: str, level: int = 0) -> Type:
        found = self.check(node, level)
        if found.kind not in (kind, "any"):
            what = f"'{node.value}'" if node.op in ("fact", "name", "literal") else "a part of it"
            raise FormulaError(f"{what} is {_WORDS[found.kind]}, where {_WORDS[kind]} is needed.")
        return found

    def check(self, node: Node, level: int = 0) -> Type:
        op, level = node.op, level + 1
        if level > MAX_CHAIN:
            raise FormulaError("its definitions rest on one another too deeply.")
        if op == "name":
            return self._name(node.value, level)
        if op == "literal":
            return _LITERALS[_kind_of(node.value)]
        if op == "fact":
            return self._fact(node.value)
        if op == "unchecked":
            return Type("any")
        kind, parts = self._operation(node, level)
        return Type(kind, 1 + max([part.depth for part in parts]))

    def _operation(self, node: Node, level: int) -> tuple[str, list[Type]]:
        op, args = node.op, node.args
        if op == "if":
            test, first = self.expect(args[0], "bool", level), self.check(args[1], level)
            if first.kind == "any":
                second = self.check(args[2], level)
                return second.kind, [test, first, second]
            return first.kind, [test, first, self.expect(args[2], first.kind, level)]
        if op in ("==", "!="):
            left, right = self.check(args[0], level), self.check(args[1], level)
            _comparable(left, right.kind, args[1].value if args[1].op == "literal" else None)
            _comparable(right, left.kind, args[0].value if args[0].op == "literal" else None)
            return "bool", [left, right]
        if op == "among":
            subject = self.check(args[0], level)
            for option in node.value:
                _comparable(subject, _kind_of(option), option)
            return "bool", [subject]
        if op in ("row", "has_row"):
            table = self._table(node.value[0], node.value[1], needs_column=op == "row")
            key = self.expect(args[0], "text" if table.match == "text" else "number", level)
            return "number" if op == "row" else "bool", [key]
        takes = "bool" if op in ("and", "or", "not") else "number"
        return "bool" if op in RELATIONS else takes, [self.expect(arg, takes, level) for arg in args]

    def _fact(self, name: str) -> Type:
        if name not in FACTS:
            hint = suggest(name, filter(self._offers, FACTS)) or " `ifcconncheck rules facts` lists them."
            raise FormulaError(f"there is no fact '{name}'.{hint}")
        if not self._offers(name):
            scopes = " or ".join(s for s, families in SCOPES.items() if name.split(".")[0] in families)
            raise FormulaError(f"'{name}' is not known for each {self._scope}. Set for_each to {scopes}.")
        self.reads.add(name)
        return Type(FACTS[name].kind, 1, name)

    def _offers(self, fact: str) -> bool:
        return self._scope is None or fact.partition(".")[0] in SCOPES[self._scope]

    def _all_offered(self, node: Node) -> bool:
        return self._offers(node.value) if node.op == "fact" else all(map(self._all_offered, node.args))

    def _name(self, name: str, level: int) -> Type:
        if name in BUILT_IN or (self.results_known and name in RESULTS):
            return Type("number")
        found = self._types.get(name) or self._define(name, level)
        if level + found.depth > MAX_CHAIN:
            raise FormulaError("its definitions rest on one another too deeply.")
        return found

    def _define(self, name: str, level: int) -> Type:
        if name in self._tables:
            raise FormulaError(f"'{name}' is a table. Pick a row, as in {name}[bolt.d].")
        if name not in self._known:
            offered = list(filter(self._offers, FACTS))
            same = [fact for fact in offered if fact.endswith(f".{name}")]
            hint = f" Did you mean '{same[-1]}'?" if same else suggest(name, [*self._known, *offered])
            raise FormulaError(f"there is no name '{name}'.{hint or ' Text needs quotes round it.'}")
        if name in self._open:
            raise FormulaError(f"'{name}' rests on itself: {' -> '.join([*self._open, name])}.")
        *preferred, last = self._known[name]
        symbol = next((option for option in preferred if self._all_offered(option.formula)), last)
        self._open.append(name)
        try:
            found = self.check(symbol.formula, level)
        except DefinitionError:
            raise
        except FormulaError as error:
            raise DefinitionError(name, str(error)) from None
        self._open.pop()
        self._symbols[name] = symbol
        self._types[name] = found = Type(found.kind, found.depth + 1, found.fact)
        return found

    def _table(self, name: str, column: str, needs_column: bool) -> Table:
        if name not in self._tables:
            raise FormulaError(f"there is no table '{name}'.{suggest(name, self._tables)}")
        table = self._tables_used[name] = self._tables[name]
        if needs_column and column not in table.columns and (column or len(table.columns) > 1):
            hint = suggest(column, table.columns)
            raise FormulaError(f"pick a column of '{name}': {', '.join(table.columns)}.{hint}")
        return table


def _kind_of(value: object) -> str:
    return "bool" if isinstance(value, bool) else "text" if isinstance(value, str) else "number"


def _comparable(subject: Type, kind: str, literal: object) -> None:
    if subject.kind != kind and "any" not in (subject.kind, kind):
        hint = " Put text in quotes, as in '8.8'." if "text" in (subject.kind, kind) else ""
        raise FormulaError(f"it compares {_WORDS[subject.kind]} with {_WORDS[kind]}.{hint}")
    choices = FACTS[subject.fact].choices if subject.fact else ()
    if choices and isinstance(literal, str) and literal not in choices:
        hint = suggest(literal, choices) or f" It is one of {', '.join(choices)}."
        raise FormulaError(f"{subject.fact} is never '{literal}'.{hint}")


def check_requirement(node: Node) -> None:
    """A limit must say which side of it passes, and so what a value exactly on it does."""
    if node.op in ("<", ">"):
        raise FormulaError(f"write {node.op}= in a requirement: a value on its limit passes.")
    for part in {"and": node.args, "or": node.args, "if": node.args[1:]}.get(node.op, ()):
        check_requirement(part)
