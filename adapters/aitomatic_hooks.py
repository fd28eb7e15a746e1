"""Dana has no hooks for a test runner, so the adapter wraps its methods."""

from collections.abc import Callable
from typing import Any

Function = Callable[..., Any]


def around(owner: type, name: str) -> Callable[[Function], None]:
    """Puts the decorated function in a method's place. It gets the method, then the call's arguments.

    A release that lacks the method makes every test crash, which is better than passing unwatched.
    """
    original = getattr(owner, name)

    def install(wrapper: Function) -> None:
        setattr(owner, name, lambda *args, **keywords: wrapper(original, *args, **keywords))

    return install
