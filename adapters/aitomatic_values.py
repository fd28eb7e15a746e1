"""Values as a failed assert shows them: short, and with the lines to diff for two long ones."""

import contextlib
from typing import Any, NamedTuple

from aitomatic_hooks import is_promise

# In characters.
VALUE_ROOM, ROW_ROOM, TEXT_ROOM, WITHOUT_DIFF = 120, 400, 4000, 30
MOST_ROWS, CONTEXT_ROWS, DEEPEST = 100, 3, 12
BRACKETS: dict[type, tuple[str, str]] = {
    list: ("[", "]"),
    tuple: ("(", ")"),
    set: ("{", "}"),
    dict: ("{", "}"),
}


class Struct(NamedTuple):
    name: str
    fields: dict[str, Any]


def snapshot(value: Any, most: int) -> Any:
    """A copy of up to `most` items, with the results that promises have by now. It waits for none."""
    from dana.core.builtin_types.struct_system import StructInstance

    def copy(value: Any, depth: int) -> Any:
        nonlocal most
        while is_promise(value) and value._delivered and not value._error:
            value = value._result
        kind = type(value)
        if issubclass(kind, StructInstance) and depth < DEEPEST:
            fields = {name: value._values.get(name) for name in value._type.field_order}
            return Struct(value._type.name, copy(fields, depth))
        if kind not in BRACKETS or depth >= DEEPEST or len(value) > most:
            return value
        most -= len(value)
        if kind is dict:
            return {key: copy(item, depth + 1) for key, item in list(value.items())}
        return set(value) if kind is set else kind(copy(item, depth + 1) for item in list(value))

    return copy(value, 0)


def entries_of(value: Any) -> list[tuple[str, str, Any]] | None:
    """For each item of a collection: its label, the code that picks it, and the item."""
    if type(value) is Struct:
        return [(f"{name}=", f".{name}", item) for name, item in value.fields.items()]
    if type(value) is dict:
        return [(f"{glimpse(key)}: ", f"[{glimpse(key)}]", item) for key, item in value.items()]
    return [("", f"[{index}]", item) for index, item in enumerate(value)] if type(value) in BRACKETS else None


def glimpse(value: Any, room: int = VALUE_ROOM) -> str:
    """Like repr, but cut after about `room` characters."""
    if type(value) is str:
        most = max(room, WITHOUT_DIFF)
        return repr(value[:most]) + (f"… {len(value) - most} more" if len(value) > most else "")
    if not (entries := entries_of(value)):
        return plain_text(value)[:ROW_ROOM]
    shown: list[str] = []
    left = room - 12
    for label, _, item in entries:
        if left <= 0:
            shown.append(f"… {len(entries) - len(shown)} more")
            break
        shown.append(label + glimpse(item, left))
        left -= len(shown[-1]) + 2
    opener, closer = (f"{value.name}(", ")") if type(value) is Struct else BRACKETS[type(value)]
    return opener + ", ".join(shown) + ("," if type(value) is tuple and len(value) == 1 else "") + closer


def plain_text(value: Any) -> str:
    if type(value) is Struct:
        return f"{value.name}()"
    if is_promise(value):
        return "a promise that has no result"
    with contextlib.suppress(Exception):
        if type(value).__name__ == "DanaFunction" or type(value).__name__ == "function":
            return "<function {}>".format("<lambda>" if hasattr(value, "_dana_lambda") else value.__name__)
        if type(value).__name__ == "DanaException":
            return f"{value.type}({value.message!r})"
        return repr(value)
    return f"<{type(value).__name__}>"


def differences(a: Any, b: Any, path: str = "") -> tuple[str, str, str] | None:
    """The path to the part that differs, and two texts to diff by line. None where the eye does better."""
    if type(a) is not type(b) or (not path and max(len(glimpse(a)), len(glimpse(b))) <= WITHOUT_DIFF):
        return None
    if type(a) is str:
        start = max(0, common_start(a, b) - VALUE_ROOM) if max(len(a), len(b)) > TEXT_ROOM else 0
        a, b = (
            text[start:][:TEXT_ROOM] + ("…\n" if len(text) > start + TEXT_ROOM else "\n") for text in (a, b)
        )
        return path + (f"[{start}:]" if start else ""), a, b
    # Order means nothing in a dict or a set, so what both have goes first.
    if type(a) is dict:
        a, b = ({key: side[key] for key in a if key in b} | side for side in (a, b))
    left, right = (entries_of([*(a & b), *(side - (a & b))] if type(a) is set else side) for side in (a, b))
    if left is None or right is None:
        return None
    head = common_start(*([(label, item) for label, _, item in side] for side in (left, right)))
    for (_, pick, x), (_, other, y) in zip(left[head : head + 1], right[head : head + 1], strict=False):
        is_long = max(len(glimpse(x)), len(glimpse(y))) > VALUE_ROOM
        if is_long and pick == other and type(a) is not set and (inner := differences(x, y, path + pick)):
            return inner
    start = max(0, head - CONTEXT_ROWS) if max(len(left), len(right)) > MOST_ROWS else 0

    def rows_of(side: list[tuple[str, str, Any]]) -> str:
        rows = [f"{label}{glimpse(item, ROW_ROOM)}\n" for label, _, item in side[start : start + MOST_ROWS]]
        return "".join(rows) + (f"… {more} more" if (more := len(side) - start - len(rows)) > 0 else "")

    return path + (f"[{start}:]" if start and type(a) in (list, tuple) else ""), rows_of(left), rows_of(right)


def common_start(a: Any, b: Any) -> int:
    return next(
        (index for index, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b))
    )
