"""Counts the statements, branches and functions of modules as they run.

Dana's tree is only annotated, and its evaluator only observed. Each point is counted when some node starts
or returns: a function when its first statement starts, say. A test fails as often as it returns, less the
times that its body starts. A `for` runs out as often as it returns, less its breaks.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from aitomatic_errors import failure_of
from aitomatic_hooks import Evaluator, is_promise
from aitomatic_places import Place, children_of, kind_of, nodes_in, place_of, walk

# When the node starts (`_on_start`) or returns (`_on_return`), add this much.
Step = tuple[Any, str, int]
Point = tuple[Place | None, str, str | None, list[Step]]

# The field that holds what runs when the `condition` holds.
TAKEN = {
    "Conditional": "body",
    "WhileLoop": "body",
    "ConditionalExpression": "true_branch",
    "ListComprehension": "expression",
    "SetComprehension": "expression",
    "DictComprehension": "key_expr",
}


def mark_points(tree: Any) -> None:
    """Lists the points in `_points`, in the order of the text, and tells each node what it counts."""
    nodes = walk(tree)
    points: list[Any] = [*statements_in(tree, nodes), *(p for node in nodes for p in points_of(node) if p[0])]
    tree._points = []
    for number, (place, kind, name, steps) in enumerate(sorted(points, key=lambda point: point[0].start)):
        tree._points.append({"id": number, "kind": kind, "line": place.line, "name": name})
        for node, event, amount in steps:
            vars(node).setdefault(event, []).append(((place.file, number), amount))


def statements_in(tree: Any, nodes: list[Any]) -> Iterator[Point]:
    """Dana moves a nested `def` or `local:x = …` to the module's end. It counts with what came after it."""
    statements = [(node._statement, node) for node in nodes if hasattr(node, "_statement")]
    statements.sort(key=lambda each: each[0].start)
    top = set(map(id, tree.statements))
    moved = {id(node) for place, node in statements if id(node) in top and place.column > 1}
    for index, (place, node) in enumerate(statements):
        counted = node
        if id(node) in moved:
            rest = (each for each in statements[index:] if id(each[1]) not in moved)
            at, following = next((each for each in rest if each[0].column <= place.column), (place, None))
            counted = following if at.column == place.column else None
        if not (is_literal(node) and isinstance(node.value, str)):
            yield place, "statement", None, start_of(counted)


def points_of(node: Any) -> Iterator[Point]:
    kind = kind_of(node)
    if kind in ("FunctionDefinition", "MethodDefinition"):
        yield place_of(node), "function", node.name.name, start_of(node.body)
    elif kind == "DeclarativeFunctionDefinition":
        yield place_of(node), "function", node.name.name, start_of(node.composition)
    elif kind == "LambdaExpression":
        yield place_of(node.body), "function", "<lambda>", start_of(node.body)
    elif kind == "ForLoop":
        breaks = [(each, "_on_start", -1) for each in breaks_in(node.body)]
        yield place_of(node.iterable), "true", None, start_of(node.body)
        yield place_of(node.iterable), "false", None, [(node, "_on_return", 1), *breaks]
    elif kind in TAKEN and node.condition is not None and not is_literal(node.condition):
        taken = getattr(node, TAKEN[kind])
        untaken = start_of(taken, -1)
        yield place_of(node.condition), "true", None, start_of(taken)
        yield (
            place_of(node.condition),
            "false",
            None,
            untaken and [(node.condition, "_on_return", 1), *untaken],
        )


def start_of(code: Any, amount: int = 1) -> list[Step]:
    return [(first, "_on_start", amount) for first in list(nodes_in(code))[:1]]


def is_literal(node: Any) -> bool:
    return kind_of(node) == "LiteralExpression" and not children_of(node)


def breaks_in(block: Any) -> Iterator[Any]:
    for node in nodes_in(block):
        if kind_of(node) == "BreakStatement":
            yield node
        elif kind_of(node) not in ("ForLoop", "WhileLoop"):
            yield from breaks_in(children_of(node))


class Counter:
    def __init__(self, evaluator: Evaluator) -> None:
        self.counts: defaultdict[tuple[str, int], int] = defaultdict(int)
        self.promised: list[tuple[Any, Any]] = []
        evaluator.observe("PY_START", lambda node: self.add(node, "_on_start"))
        evaluator.observe("PY_RETURN", self.returned)

    def add(self, node: Any, event: str) -> None:
        for point, amount in getattr(node, event, ()):
            self.counts[point] += amount

    def returned(self, node: Any, value: Any) -> None:
        # A test whose call fails goes neither way, and that is not known yet.
        if hasattr(node, "_on_return") and kind_of(node) != "ForLoop" and is_promise(value):
            self.promised.append((node, value))
        else:
            self.add(node, "_on_return")

    def hits(self) -> dict[str, dict[int, int]]:
        """By file, then by point. All threads must have ended."""
        for node, promise in self.promised:
            if failure_of(promise) is None:
                self.add(node, "_on_return")
        hits: dict[str, dict[int, int]] = {}
        for (file, point), count in self.counts.items():
            hits.setdefault(file, {})[point] = max(count, 0)
        return hits
