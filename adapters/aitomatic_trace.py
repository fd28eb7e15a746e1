"""An error as the protocol has it: its real kind and message, its place, and the calls that led there.

Python keeps the frames of an exception, and those of Dana's evaluator hold its nodes.
"""

import concurrent.futures
import re
import sys
import traceback
from collections.abc import Iterator
from types import FrameType
from typing import Any

from aitomatic_asserts import explain
from aitomatic_hooks import Evaluator, Function, around
from aitomatic_places import Place, kind_of, place_of

# Dana reports most faults as one of these, with the text of the exception that it caught.
WRAPPERS = ("SandboxError", "FunctionRegistryError")
# What Dana puts around the text of an error, where it has lost the error itself.
WRAPPING = re.compile(
    r"Function '[^']*' execution failed: |Error executing statement \d+ in function '[^']*': |\nLocation: .*"
    r"|Traceback \(most recent call last\):\n.*, in attribute access: \w+\n\n"
    r"|\nResolution attempts:(?:\n  - .*)*"
)
# Dana names a callee that is no plain name by a dump of its tree.
DUMP = re.compile(r"\b[A-Z]\w+\(\w+=.*location=.*\)")
POSITION = re.compile(r",? at line (\d+),? col(?:umn)? (\d+)\.?")


class Tracer:
    def __init__(self, evaluator: Evaluator) -> None:
        from dana.core.lang.interpreter.functions.dana_function import DanaFunction

        self.evaluator = evaluator
        self.function = DanaFunction.execute.__code__
        # The program's path and its last line. What follows that is the adapter's.
        self.path, self.last_line = "", 0

        @around(concurrent.futures.ThreadPoolExecutor, "submit")
        def submit(original: Function, pool: Any, /, *args: Any, **keywords: Any) -> Any:
            return original(pool, on_thread, sys._getframe(), *args, **keywords)

        keep_import_errors()

    def stack(self, frame: FrameType | None) -> Iterator[tuple[Place, str | None]]:
        """From the inside out: the place of each node under way, with the function that it called."""
        callee = None
        while frame:
            name = frame.f_code.co_name
            if frame.f_code is self.function:
                callee = frame.f_locals["self"].__name__
            elif name in ("lambda_function", "exec_module"):
                callee = "<module>" if name == "exec_module" else "<lambda>"
            elif place := place_of(self.evaluator.node_in(frame)):
                if place.file or place.line <= self.last_line:
                    yield place, callee
                callee = None
            frame = frame.f_locals["caller"] if frame.f_code is on_thread.__code__ else frame.f_back

    def trace(self, links: list[BaseException]) -> dict[str, Any]:
        frames = [frame for link in links for frame, _ in traceback.walk_tb(link.__traceback__)]
        deepest = next((frame for frame in reversed(frames) if self.evaluator.node_in(frame)), None)
        deepest = deepest or next(iter(frames), None)
        if not (stack := list(self.stack(deepest))):
            return {}
        (place, _), *outer = stack
        if module := next(filter(None, (vars(link).get("_module") for link in links)), None):
            # It did not parse, so the place is that of its import.
            where, outer = {"file": module, **position_in(links[-1])}, [(place, "<module>"), *outer]
        else:
            where = place.location()
        return where | {"calls": [{"callee": name, **at.location()} for at, name in reversed(outer) if name]}

    def describe(self, error: BaseException) -> dict[str, Any]:
        if is_syntax_error(error):
            return {"phase": "syntax", "kind": "SyntaxError", "message": text_of(error), **position_in(error)}
        links = unwrapped(error)
        # An import that fails keeps Dana's kind, since that is what a program can catch and a test expect.
        kind, message = name_of(links[-1]), text_of(links[-1])
        while hidden := vars(links[-1]).get("_hidden"):
            links = unwrapped(hidden)
            message = f"{name_of(links[-1])}: {text_of(links[-1])}".removeprefix(f"{kind}: ")
        failed = vars(links[-1]).get("_assert")
        return {
            "phase": "run",
            "kind": kind,
            "message": message.replace(self.path, "the test"),
            "assertion": failed and explain(failed[0].condition, failed[1]),
            **self.trace(links),
        }


def on_thread(caller: FrameType, work: Function, /, *args: Any, **keywords: Any) -> Any:
    """Its frame leads from a thread's stack to that of the call that started it."""
    return work(*args, **keywords)


def keep_import_errors() -> None:
    """If `m` fails, `from m import x` only says that `x` is missing. This adds the cause, as `_hidden`."""
    from dana.core.lang.interpreter.executor.statement.import_handler import ImportHandler
    from dana.core.runtime.modules.loader import ModuleLoader

    failures: list[Exception] = []

    @around(ModuleLoader, "exec_module")
    def load(original: Function, *args: Any) -> None:
        try:
            original(*args)
        except Exception as error:
            failures.append(error)
            raise
        failures.clear()

    @around(ImportHandler, "execute_import_from_statement")
    def import_from(original: Function, *args: Any) -> Any:
        failures.clear()
        try:
            return original(*args)
        except Exception as error:
            if failures and error.__cause__ is None:
                vars(error)["_hidden"] = failures[-1]
            raise


def is_syntax_error(error: BaseException) -> bool:
    from dana.common.exceptions import ParseError
    from lark.exceptions import LarkError

    return isinstance(error, LarkError | ParseError)


def unwrapped(error: BaseException) -> list[BaseException]:
    """The error, and in turn each that a wrapper quotes. One that merely came before it does not count."""
    inner = error.__cause__ or error.__context__
    is_quoted = kind_of(error) in WRAPPERS and inner is not None and str(inner) in str(error)
    return [error, *unwrapped(inner)] if inner and is_quoted else [error]


def name_of(error: BaseException) -> str:
    return "SyntaxError" if is_syntax_error(error) else kind_of(error)


def reason_of(error: BaseException) -> str:
    """Why a text does not parse, without the list of expected tokens, which comes in no fixed order."""
    inner = error.__context__ if "_module" in vars(error) and not is_syntax_error(error) else None
    return str(inner or getattr(error, "orig_exc", error)).strip().partition("\n")[0]


def position_in(error: BaseException) -> dict[str, int]:
    found = POSITION.search(reason_of(error))
    return {"line": int(found[1]), "column": int(found[2])} if found else {}


def text_of(error: BaseException) -> str:
    if is_syntax_error(error) or "_module" in vars(error):
        return POSITION.sub("", reason_of(error))
    if failed := vars(error).get("_assert"):
        # With no message, Dana's text is the word None.
        return str(error) if place_of(failed[0].message) else ""
    # Dana words a KeyError anew, and Python would put that in quotes.
    is_reworded = isinstance(error, KeyError) and isinstance(error.__context__, KeyError) and error.args
    text = WRAPPING.sub("", str(error.args[0] if is_reworded else error))
    return DUMP.sub("…", text) if kind_of(error) in WRAPPERS else text
