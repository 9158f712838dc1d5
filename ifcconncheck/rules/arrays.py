"""Works out a formula for many subjects and load cases at once.

A value is one number, or an array of subjects by cases. Truth is 1 or 0, and NaN stands for whatever is
not known, so that it spreads as `Unchecked` does in the one-by-one `compiler`. A test holds the two together.
Most values are one number, for which numpy's general routines are slow, so several steps treat that apart.
"""

import operator
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import Any

import numpy as np

from ifcconncheck.catalogue import FACTS
from ifcconncheck.facts import Unknown
from ifcconncheck.rules.compiler import slack
from ifcconncheck.rules.ruleset import Names
from ifcconncheck.rules.syntax import ARITHMETIC, BUILT_IN, RELATIONS, Node

NOT_KNOWN = np.float64("nan")
TRUE, FALSE = np.float64(1), np.float64(0)


class Batch:
    """The facts of subjects of one kind. Each is a plain value, or an array with one value for each case."""

    def __init__(self, subjects: Sequence[Mapping[str, Any]], cases: int) -> None:
        self.subjects = subjects
        self.shape = len(subjects), cases
        self.values: dict[Any, Any] = {}  # facts and named formulas, each worked out once for all the rules

    def fact(self, name: str) -> Any:
        if name not in self.values:
            given = [facts.get(name) for facts in self.subjects]
            self.values[name] = _texts(given) if FACTS[name].kind == "text" else self._numbers(given)
        return self.values[name]

    def _numbers(self, given: list[Any]) -> Any:
        kinds = set(map(type, given))
        if kinds == {np.ndarray} and len(given[0]) == self.shape[1]:
            return np.array(given, float)
        if Unknown in kinds or type(None) in kinds:
            given = [NOT_KNOWN if value is None or isinstance(value, Unknown) else value for value in given]
        if np.ndarray not in kinds:
            return np.float64(given[0]) if len(set(given)) == 1 else np.array(given, float)[:, None]
        table = np.empty(self.shape)
        for row, value in enumerate(given):
            table[row] = value
        return table


def _texts(given: list[Any]) -> Any:
    """Text that is not known is None."""
    words = [value if isinstance(value, str) else None for value in given]
    return words[0] if len(set(words)) == 1 else np.array(words, object)[:, None]


ArrayFormula = Callable[[Batch], Any]


def some(truth: Any) -> bool:
    """As `any` and `all`, which take several times as long on short arrays."""
    return bool(truth if truth.size == 1 else np.count_nonzero(truth))


def every(truth: Any) -> bool:
    return bool(truth if truth.size == 1 else np.count_nonzero(truth) == truth.size)


def _divide(left: Any, right: Any) -> Any:
    return left / right if every(right) else np.where(right == 0, NOT_KNOWN, left / right)[()]


def _power(base: Any, exponent: Any) -> Any:
    # x ** 0 is 1 even for NaN, and 0 ** -1 is no number.
    return (
        base**exponent
        if exponent > 0
        else np.where(np.isnan(_divide(base, base)), NOT_KNOWN, base**exponent)[()]
    )


def _lesser(left: Any, right: Any) -> Any:
    if isinstance(left, float) and isinstance(right, float):
        return left if left < right or left != left else right
    return np.minimum(left, right)


def _greater(left: Any, right: Any) -> Any:
    if isinstance(left, float) and isinstance(right, float):
        return left if left > right or left != left else right
    return np.maximum(left, right)


def _whole(value: Any) -> Any:
    return value + 0 * value  # infinity has no nearest whole number


_BINARY: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": _divide, "**": _power,
}  # fmt: skip
_UNARY: dict[str, Callable[[Any], Any]] = {
    "negate": operator.neg,
    "not": lambda truth: 1 - truth,
    "abs": abs,
    "sqrt": np.sqrt,
    "ceil": lambda x: _whole(np.ceil(x - 1e-9)),
    "floor": lambda x: _whole(np.floor(x + 1e-9)),
    "round": lambda x: _whole(np.floor(x + 0.5)),
}


def compile_arrays(node: Node, names: Names) -> ArrayFormula:
    op = node.op
    if op == "literal":
        return _fixed(node.value if isinstance(node.value, str) else np.float64(node.value))
    if op == "fact":
        return lambda batch: batch.fact(node.value)
    if op == "name":
        return _named(node.value, names)
    if op == "unchecked":
        return _fixed(NOT_KNOWN)
    parts = [compile_arrays(arg, names) for arg in node.args]
    first = parts[0]
    if op in ARITHMETIC:
        apply, second = _BINARY[op], parts[1]
        return lambda batch: apply(first(batch), second(batch))
    if op in RELATIONS:
        allowed, second = slack(node, names), parts[1]
        return lambda batch: _compare(op, first(batch), second(batch), allowed)
    if op in ("and", "or"):
        return lambda batch: junction(op == "or", (part(batch) for part in parts))
    if op == "if":
        return lambda batch: choose(first(batch), lambda: parts[1](batch), lambda: parts[2](batch))
    if op in ("min", "max"):
        pick = _lesser if op == "min" else _greater
        return lambda batch: reduce(pick, [part(batch) for part in parts])
    if op == "among":
        allowed = slack(node, names)
        options = [option if isinstance(option, str) else np.float64(option) for option in node.value]
        return lambda batch: junction(True, (_compare("==", first(batch), each, allowed) for each in options))
    if op in ("row", "has_row"):
        return _lookup(node, first, names)
    function = _UNARY[op]
    return lambda batch: function(first(batch))


def _fixed(value: Any) -> ArrayFormula:
    return lambda batch: value


def _named(name: str, names: Names) -> ArrayFormula:
    if name in BUILT_IN:
        return _fixed(np.float64(BUILT_IN[name]))
    if ("array", name) not in names.compiled:
        symbol = names.symbols[name]
        formula, key = compile_arrays(symbol.formula, names), id(symbol)

        def remembered(batch: Batch) -> Any:
            if key not in batch.values:
                batch.values[key] = formula(batch)
            return batch.values[key]

        names.compiled["array", name] = remembered
    named: ArrayFormula = names.compiled["array", name]
    return named


def _is_text(value: Any) -> bool:
    return not isinstance(value, float) and (value is None or isinstance(value, str) or value.dtype == object)


def _unknown_text(value: Any) -> Any:
    return np.asarray(np.frompyfunc(lambda word: not isinstance(word, str), 1, 1)(value), bool)


def _compare(op: str, left: Any, right: Any, allowed: float) -> Any:
    if _is_text(left) or _is_text(right):
        if isinstance(left, str) and isinstance(right, str):
            return TRUE if (left == right) == (op == "==") else FALSE
        holds, doubt = (left == right) == (op == "=="), _unknown_text(left) | _unknown_text(right)
        return np.where(doubt, NOT_KNOWN, holds)[()]
    if op in ("<", ">="):
        left, right = right, left
    if op in ("<=", ">="):
        holds = left <= right + allowed
    elif op in ("<", ">"):
        holds = left > right + allowed
    else:
        holds = ((left == right) | (abs(left - right) <= allowed)) == (op == "==")
    return known(holds, left, right)


def known(truth: Any, left: Any, right: Any) -> Any:
    """`truth` as 1 or 0, and NaN where either side is."""
    if isinstance(truth, np.bool_):
        return NOT_KNOWN if left != left or right != right else TRUE if truth else FALSE
    if not (some(left != left) or some(right != right)):
        return truth * TRUE
    return np.where((left != left) | (right != right), NOT_KNOWN, truth)[()]


def junction(decisive: bool, parts: Any) -> Any:
    """`or` where true is decisive, else `and`. An unknown part does not matter when another settles it."""
    answer, otherwise = (TRUE, FALSE) if decisive else (FALSE, TRUE)
    settled = None
    for part in parts:
        if isinstance(part, float):
            if part == answer:
                return answer
            otherwise = otherwise if part == part else NOT_KNOWN
            continue
        settled = part == answer if settled is None else settled | (part == answer)
        if every(settled):
            return answer
        otherwise = otherwise + 0 * part
    return otherwise if settled is None else np.where(settled, answer, otherwise)


def choose(test: Any, then: Callable[[], Any], otherwise: Callable[[], Any]) -> Any:
    """A branch that nothing takes is not worked out."""
    if every(taken := test == 1):
        return then()
    if every(passed := test == 0):
        return otherwise()
    first, second = then(), otherwise()
    if _is_text(first) or _is_text(second):
        first, second = np.asarray(first, object), np.asarray(second, object)
        return np.where(taken, first, np.where(passed, second, np.asarray(None)))[()]
    return np.where(taken, first, np.where(passed, second, NOT_KNOWN))[()]


def _lookup(node: Node, key: ArrayFormula, names: Names) -> ArrayFormula:
    name, column = node.value
    table, allowed = names.tables[name], slack(node, names)
    index = table.columns.index(column) if column else 0
    cells = {bound: row[index] if node.op == "row" else 1.0 for bound, row in table.rows.items()}
    absent = NOT_KNOWN if node.op == "row" else FALSE

    def by_text(word: Any) -> Any:
        return cells.get(word, absent) if isinstance(word, str) else NOT_KNOWN

    if table.match == "text":
        each = np.frompyfunc(by_text, 1, 1)
        return lambda batch: np.asarray(each(key(batch)), float)[()]
    bounds, values = np.array([*cells, np.inf]), np.array([*cells.values(), absent])
    limits = bounds[:-1] + allowed

    def by_number(batch: Batch) -> Any:
        wanted = key(batch)
        row = limits.searchsorted(wanted)
        if isinstance(wanted, float) and wanted == wanted:
            return values[row] if table.match == "up_to" or wanted >= bounds[row] - allowed else absent
        matches = (table.match == "up_to") | (wanted >= bounds[row] - allowed)
        return np.where(np.isnan(wanted), NOT_KNOWN, np.where(matches, values[row], absent))[()]

    return by_number
