"""The expression language: text in, a small tree out. Whatever is not listed here is refused."""

import ast
import math
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple

MAX_CHARACTERS = 1000
MAX_DEPTH = 30
MAX_EXPONENT = 8

BUILT_IN = {"pi": math.pi, "inf": math.inf, "kN": 1e3, "kNm": 1e6}
FUNCTIONS = ("abs", "ceil", "floor", "max", "min", "round", "sqrt", "unchecked")

_TRUTHS = {"true": True, "false": False}
_ARITHMETIC: dict[type, str] = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**"}
_RELATIONS: dict[type, str] = {
    ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!=",
}  # fmt: skip
ARITHMETIC = frozenset(_ARITHMETIC.values())
RELATIONS = frozenset(_RELATIONS.values())


class FormulaError(Exception):
    """A formula that cannot be accepted. The loader adds the file and the rule."""


class Node(NamedTuple):
    """`op` is an operator or function, or: literal, fact, name, negate, if, among, row, has_row."""

    op: str
    value: Any = None
    args: tuple["Node", ...] = ()


# Words and the formulas between them.
Template = tuple[str | Node, ...]


def suggest(word: str, known: Iterable[str]) -> str:
    """A "did you mean" sentence to append, or nothing when no name is close."""
    from difflib import get_close_matches

    by_lower = {name.lower(): name for name in known}
    close = get_close_matches(word.lower(), by_lower, n=1)
    return f" Did you mean '{by_lower[close[0]]}'?" if close else ""


@lru_cache(maxsize=2048)
def parse(text: str) -> Node:
    if len(text) > MAX_CHARACTERS:
        raise FormulaError(f"it is longer than {MAX_CHARACTERS} characters. Name its parts in `let`.")
    try:
        tree = ast.parse(text.strip(), mode="eval")
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise FormulaError(f'"{text[:80]}" cannot be read as a formula. {_syntax_hint(text)}') from None
    return _convert(tree.body, 1)


def parse_template(text: str) -> Template:
    pieces = re.split(r"\{([^{}]*)\}", text)
    if any("{" in words or "}" in words for words in pieces[::2]):
        raise FormulaError("its { and } do not pair up.")
    return tuple(parse(piece) if index % 2 else piece for index, piece in enumerate(pieces))


def _syntax_hint(text: str) -> str:
    if re.search(r"(?<![<>=!])=(?!=)|[≤≥]", text):
        return "Compare with <=, >=, == or !=."
    if re.search(r"(?<![\w.])[\d.]+\s*(?!(?:if|else|and|or|in|not)\b)[A-Za-z(]|×", text):
        return "Multiply with *, as in 2.5 * d, and leave out mm and MPa."
    return "Check its brackets and quotes, and that every `if` has an `else`."


def _convert(node: ast.expr, depth: int) -> Node:
    if depth > MAX_DEPTH:
        raise FormulaError(f"it is nested more than {MAX_DEPTH} deep. Name its parts in `let`.")

    def inner(*children: ast.expr) -> tuple[Node, ...]:
        return tuple([_convert(child, depth + 1) for child in children])

    match node:
        case ast.Name(id=name):
            return Node("literal", _TRUTHS[name]) if name in _TRUTHS else Node("name", name)
        case ast.Constant(value=bool() | str() as value):
            return Node("literal", value)
        case ast.Constant(value=int() | float() as number) if abs(number) < 1e30:
            return Node("literal", float(number))
        case ast.Attribute(value=ast.Name(id=family), attr=name):
            return Node("fact", f"{family}.{name}")
        case ast.BinOp(op=ast.BitXor()):
            raise FormulaError("write a power with **, as in t**2.")
        case ast.BinOp() if type(node.op) in _ARITHMETIC:
            return _arithmetic(_ARITHMETIC[type(node.op)], inner(node.left, node.right))
        case ast.Attribute(value=ast.Subscript(value=ast.Name(id=table), slice=key), attr=column):
            return Node("row", (table, column), inner(key))
        case ast.Subscript(value=ast.Name(id=table), slice=key):
            return Node("row", (table, ""), inner(key))
        case ast.UnaryOp(op=ast.USub()):
            (operand,) = inner(node.operand)
            is_number = operand.op == "literal" and isinstance(operand.value, float)
            return Node("literal", -operand.value) if is_number else Node("negate", None, (operand,))
        case ast.UnaryOp(op=ast.Not()):
            return Node("not", None, inner(node.operand))
        case ast.BoolOp():
            return Node("and" if isinstance(node.op, ast.And) else "or", None, inner(*node.values))
        case ast.IfExp():
            return Node("if", None, inner(node.test, node.body, node.orelse))
        case ast.Compare(ops=[ast.In() | ast.NotIn() as op], comparators=[among]):
            test = _membership(inner(node.left), among, depth)
            return test if isinstance(op, ast.In) else Node("not", None, (test,))
        case ast.Compare() if all(type(op) in _RELATIONS for op in node.ops):
            sides = inner(node.left, *node.comparators)
            links = [Node(_RELATIONS[type(op)], None, sides[i : i + 2]) for i, op in enumerate(node.ops)]
            return links[0] if len(links) == 1 else Node("and", None, tuple(links))
        case ast.Call(func=ast.Name(id=name), keywords=[]):
            return _call(name, inner(*node.args))
    raise FormulaError(f'"{_excerpt(node)}" is not allowed in a formula.')


def _excerpt(node: ast.expr) -> str:
    try:
        return ast.unparse(node)[:60]
    except RecursionError:
        return "..."


def _arithmetic(op: str, args: tuple[Node, ...]) -> Node:
    power = args[1].value
    if op == "**" and not (isinstance(power, float) and abs(power) <= MAX_EXPONENT):
        raise FormulaError(f"an exponent must be a plain number from -{MAX_EXPONENT} to {MAX_EXPONENT}.")
    return Node(op, None, args)


def _membership(subject: tuple[Node, ...], among: ast.expr, depth: int) -> Node:
    if isinstance(among, ast.Name):
        return Node("has_row", (among.id, ""), subject)
    if isinstance(among, ast.Tuple | ast.List) and among.elts:
        options = [_convert(option, depth + 1) for option in among.elts]
        if all(option.op == "literal" for option in options):
            return Node("among", tuple(option.value for option in options), subject)
    raise FormulaError("`in` needs a table, or a list of plain values such as ['lap', 'butt'].")


def _call(name: str, args: tuple[Node, ...]) -> Node:
    if name not in FUNCTIONS:
        hint = suggest(name, FUNCTIONS) or f" There are {', '.join(FUNCTIONS)}."
        raise FormulaError(f"there is no function '{name}'.{hint}")
    if name == "unchecked":
        if len(args) != 1 or args[0].op != "literal" or not isinstance(args[0].value, str):
            raise FormulaError("unchecked takes its reason in quotes.")
        return Node(name, args[0].value)
    if name in ("min", "max"):
        if len(args) < 2:
            raise FormulaError(f"{name} takes two or more values.")
    elif len(args) != 1:
        raise FormulaError(f"{name} takes one value.")
    return Node(name, None, args)
