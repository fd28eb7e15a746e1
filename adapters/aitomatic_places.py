"""Dana's tree keeps few places, and none for a statement. So each node gets one while it is built."""

import dataclasses
from collections.abc import Iterator
from typing import Any, NamedTuple

from aitomatic_hooks import Function, around

CHAINS = ("factor", "atom", "dotted_access")


class Place(NamedTuple):
    """`file` is None in the program itself. `text` is all of the source."""

    file: str | None
    text: str
    start: int
    end: int

    @property
    def line(self) -> int:
        return self.text.count("\n", 0, self.start) + 1

    @property
    def column(self) -> int:
        return self.start - self.text.rfind("\n", 0, self.start)

    def location(self) -> dict[str, Any]:
        width = len(self.text[self.start : self.end].partition("\n")[0])
        return {"file": self.file, "line": self.line, "column": self.column, "width": width}


def place_of(node: Any) -> Place | None:
    return getattr(node, "_place", None)


def kind_of(node: Any) -> str:
    return type(node).__name__


def is_node(value: Any) -> bool:
    return dataclasses.is_dataclass(value) and kind_of(value) != "Location"


def nodes_in(value: Any) -> Iterator[Any]:
    """The outermost nodes in a node's field."""
    if is_node(value):
        yield value
    elif isinstance(value, list | tuple | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from nodes_in(item)


def children_of(node: Any) -> list[Any]:
    return list(nodes_in([value for name, value in vars(node).items() if not name.startswith("_")]))


def walk(root: Any) -> list[Any]:
    nodes = [root]
    for node in nodes:
        nodes.extend(children_of(node))
    return nodes


def keep_positions() -> None:
    """Must come before Dana is imported, which builds its parser."""
    from lark import Lark

    @around(Lark, "__init__")
    def create(original: Function, parser: Any, /, *args: Any, **options: Any) -> None:
        ours = {"propagate_positions": True} if kind_of(parser) == "DanaParser" else {}
        original(parser, *args, **options | ours)


class Placer:
    """Sets `_place` on each node, and `_statement` on a statement. Dana's own walks pass such names over."""

    def __init__(self) -> None:
        from dana.core.lang.parser.dana_parser import DanaParser
        from dana.core.lang.parser.transformer.dana_transformer import DanaTransformer

        self.file: str | None = None
        self.text = ""
        # An f-string's fields are parsed alone: where the present one starts, and where to seek the next.
        self.offset = self.cursor = 0

        @around(DanaParser, "transform")
        def transform(original: Function, parser: Any, *args: Any, **keywords: Any) -> Any:
            self.text = parser.program_text
            return original(parser, *args, **keywords)

        @around(DanaParser, "parse_expression")
        def field(original: Function, parser: Any, text: str) -> Any:
            outer, start = self.offset, max(self.text.find(text, self.cursor), self.cursor)
            self.offset = start
            try:
                return original(parser, text)
            finally:
                self.offset, self.cursor = outer, start + len(text)

        @around(DanaTransformer, "_call_userfunc")
        def build(original: Function, transformer: Any, tree: Any, *rest: Any) -> Any:
            if tree.meta.empty:
                return original(transformer, tree, *rest)
            self.cursor = self.offset + tree.meta.start_pos
            built = original(transformer, tree, *rest)
            if is_node(built):
                self.mark(built, tree)
            return built

    def mark(self, node: Any, tree: Any) -> None:
        def up_to(end: int) -> Place:
            return Place(self.file, self.text, self.offset + tree.meta.start_pos, self.offset + end)

        if tree.data == "statement" and not self.offset:
            node._statement = up_to(tree.meta.end_pos)
        if place_of(node):
            return
        node._place = up_to(tree.meta.end_pos)
        # One rule builds all the links of `a.b(c)[d]`. A method's call takes two children.
        children = list(tree.children) if tree.data in CHAINS else []
        while children:
            del children[-2 if kind_of(node) == "ObjectFunctionCall" else -1 :]
            node = getattr(node, "object", None)
            if not children or not is_node(node) or place_of(node):
                return
            last = children[-1]
            if end := getattr(getattr(last, "meta", last), "end_pos", None):
                node._place = up_to(end)
