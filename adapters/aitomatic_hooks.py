"""Dana has no hooks for a test runner, so the adapter wraps some of its methods and observes others.

All hooks are set before the first fork. If a release lacks a method, that raises an AttributeError.
"""

import sys
from collections.abc import Callable
from types import CodeType, FrameType
from typing import Any

Function = Callable[..., Any]

# An older Python must get as far as saying that it cannot load Dana.
monitoring: Any = getattr(sys, "monitoring", None)


def around(owner: Any, name: str) -> Callable[[Function], None]:
    """Puts the decorated function in a method's place. It gets the method, then the call's arguments."""
    original = getattr(owner, name)

    def install(wrapper: Function) -> None:
        setattr(owner, name, lambda *args, **keywords: wrapper(original, *args, **keywords))

    return install


class Evaluator:
    """The methods in which Dana evaluates a node of its tree.

    They are observed, since a wrapper would take room on the stack, and programs would recurse less deep.
    """

    def __init__(self) -> None:
        from dana.core.lang.interpreter.executor.base_executor import BaseExecutor
        from dana.core.lang.interpreter.executor.dana_executor import DanaExecutor

        self.dispatch: CodeType = BaseExecutor.execute.__code__
        self.literals: CodeType = DanaExecutor.execute.__code__

    def node_in(self, frame: FrameType) -> Any:
        """The node that this frame evaluates. None if it only hands one on to another executor."""
        if frame.f_code is not self.dispatch and frame.f_code is not self.literals:
            return None
        variables = frame.f_locals
        kind = type(node := variables["node"])
        if frame.f_code is self.dispatch:
            return node if kind in variables["self"]._handlers else None
        return node if kind.__name__ == "LiteralExpression" else None

    def observe(self, event: str, observer: Function) -> None:
        """At each PY_START the observer gets the node, and at each PY_RETURN the node and its value."""

        def notify(_code: CodeType, _offset: int, *value: Any) -> None:
            if (node := self.node_in(sys._getframe(1))) is not None:
                observer(node, *value)

        tool = next(tool for tool in reversed(range(6)) if monitoring.get_tool(tool) is None)
        monitoring.use_tool_id(tool, "dana-test")
        monitoring.register_callback(tool, getattr(monitoring.events, event), notify)
        for code in (self.dispatch, self.literals):
            monitoring.set_local_events(tool, code, getattr(monitoring.events, event))


def is_promise(value: Any) -> bool:
    """Without touching the value, since that would wait for a promise."""
    from dana.core.concurrency.base_promise import BasePromise

    return issubclass(type(value), BasePromise)
