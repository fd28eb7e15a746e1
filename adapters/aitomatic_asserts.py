"""What a failed assert saw. Each part's value is kept as Dana computes it, so none is evaluated twice."""

import contextlib
import re
import threading
from collections.abc import Iterator
from typing import Any

from aitomatic_hooks import Evaluator, Function, around, is_promise
from aitomatic_places import Place, children_of, kind_of, place_of, walk
from aitomatic_values import differences, glimpse, snapshot

MOST_VALUES, LONGEST_EXPRESSION = 12, 60
# How many items of a value are copied: while the assert may yet pass, and once it has failed.
FEW, MANY = 64, 100_000
CALLS = ("FunctionCall", "ObjectFunctionCall")
LOGIC = ("and", "or", "not", "==", "!=", "<", ">", "<=", ">=", "in", "not in", "is", "is not")

# By the id of a part: its value, and a snapshot from before a later call could change it.
Seen = dict[int, tuple[Any, Any] | None]


def keep_values(evaluator: Evaluator, failures: list[BaseException]) -> None:
    """Adds each AssertionError to `failures`. One from the test itself has `_assert`, for `explain`."""
    from dana.core.lang.interpreter.executor.statement.statement_utils import StatementUtils

    current = threading.local()

    def returned(node: Any, value: Any) -> None:
        if id(node) in getattr(current, "seen", ()):
            current.seen[id(node)] = value, snapshot(value, FEW)

    evaluator.observe("PY_RETURN", returned)

    @around(StatementUtils, "execute_assert_statement")
    def test(original: Function, utils: Any, node: Any, context: Any) -> None:
        # The test may call a function that comes to an assert, even to this one.
        outer = getattr(current, "seen", ())
        seen: Seen = {id(part): None for part, _ in parts_of(node.condition)}
        current.seen = seen
        try:
            original(utils, node, context)
        except AssertionError as error:
            if seen.get(id(node.condition)) and "_assert" not in vars(error):
                kept = {key: (pair[0], snapshot(pair[1], MANY)) for key, pair in seen.items() if pair}
                vars(error)["_assert"] = node, kept
            failures.append(error)
            raise
        finally:
            current.seen = outer


def parts_of(node: Any, depth: int = 0) -> Iterator[tuple[Any, int]]:
    yield node, depth
    if not kind_of(node).endswith(("Comprehension", "LambdaExpression")):
        for child in children_of(node):
            yield from parts_of(child, depth + 1)
    elif hasattr(node, "iterable"):
        yield from parts_of(node.iterable, depth + 1)


def operator_of(node: Any) -> Any:
    operator = getattr(node, "operator", None)
    return getattr(operator, "value", operator)


def spell(place: Place) -> str:
    text = re.sub(r"\s*\n\s*", " ", place.text[place.start : place.end])
    return text[:LONGEST_EXPRESSION] + ("…" if len(text) > LONGEST_EXPRESSION else "")


def explain(test: Any, seen: dict[int, tuple[Any, Any]]) -> dict[str, Any]:
    """The protocol's `assertion`. All threads must have ended, so that each promise has its result."""
    values = {key: snapshot(copy, MANY) for key, (_, copy) in seen.items()}
    # These look at a promise itself, so its result alone would make the failure a riddle.
    inspected = {
        id(child)
        for part, _ in parts_of(test)
        if operator_of(part) in ("is", "is not") or getattr(part, "name", None) in ("isinstance", "type")
        for child in children_of(part)
    }
    shown = []
    for part, depth in parts_of(test):
        if id(part) not in values or not (place := place_of(part)):
            continue
        value = values[id(part)]
        has_names = any(kind_of(each) in ("Identifier", *CALLS) for each in walk(part))
        is_literal = not has_names and (kind_of(part) != "BinaryExpression" or depth > 1)
        is_obvious = part is test and operator_of(part) in LOGIC
        names_itself = kind_of(value) in ("module", "Module", "ModuleNamespace", "type")
        if not (is_literal or is_obvious or names_itself):
            prefix = "a promise of " if id(part) in inspected and is_promise(seen[id(part)][0]) else ""
            shown.append((place.start, depth, spell(place), prefix + glimpse(value)))
    # The outer parts say most, and the last ones decided.
    chosen = sorted(sorted(shown, key=lambda each: (each[1], -each[0]))[:MOST_VALUES])
    distinct = dict.fromkeys(each[2:] for each in chosen)
    listed = [{"expression": expression, "value": value} for expression, value in distinct]
    return {"values": listed, "diff": next(diffs_in(test, values), None)}


def diffs_in(node: Any, values: dict[int, Any]) -> Iterator[list[dict[str, str]]]:
    """The two sides of each `==` that made the test false."""
    if values.get(id(node)) is not False or operator_of(node) not in ("and", "or", "=="):
        return
    sides = [node.left, node.right]
    if operator_of(node) != "==":
        yield from (diff for side in sides for diff in diffs_in(side, values))
        return
    found = None
    # A Python object may refuse to be compared.
    with contextlib.suppress(Exception):
        found = differences(*(values[id(side)] for side in sides))
    if found and found[1] != found[2] and all(map(place_of, sides)):
        path, *texts = found
        names = [f"({spell(s._place)})" if path and operator_of(s) else spell(s._place) for s in sides]
        yield [{"expression": name + path, "value": text} for name, text in zip(names, texts, strict=True)]
