"""How a program ended, with the errors that Dana lets vanish."""

import concurrent.futures
import os
from collections.abc import Iterator
from typing import Any

from aitomatic_hooks import Function, around

# Dana reports most faults as one of these, with the text of the exception that it caught.
WRAPPERS = ("SandboxError", "FunctionRegistryError")
JUMPS = ("ReturnException", "BreakException", "ContinueException")
OUT_OF_REPLIES = "the mock replies have run out"


class Watch:
    """Keeps each error that Dana may drop, until a handler of the program or its end shows it.

    Dana drops the error of a plain `def` whose result is never used, any error in a `finally` block,
    and whatever its own library catches, as an agent's `solve` does when the model fails.
    """

    def __init__(self) -> None:
        self.raised: list[BaseException] = []
        self.seen: list[BaseException] = []
        self.promises: list[Any] = []
        self.threads: list[concurrent.futures.Future[Any]] = []
        self.unanswered: str | None = None
        self.watch_calls()
        self.watch_statements()

    def watch_calls(self) -> None:
        from dana.core.concurrency.eager_promise import EagerPromise

        @around(concurrent.futures.ThreadPoolExecutor, "submit")
        def submit(original: Function, *args: Any, **keywords: Any) -> Any:
            self.threads.append(thread := original(*args, **keywords))
            return thread

        @around(EagerPromise, "__init__")
        def promise(original: Function, created: Any, *args: Any, **keywords: Any) -> None:
            original(created, *args, **keywords)
            self.promises.append(created)

    def watch_statements(self) -> None:
        from dana.core.lang.interpreter.executor.control_flow.exception_handler import ExceptionHandler
        from dana.core.lang.interpreter.executor.statement.statement_utils import StatementUtils

        cleanups: dict[int, Any] = {}

        @around(ExceptionHandler, "execute_try_block")
        def attempt(original: Function, handler: Any, node: Any, context: Any) -> Any:
            cleanups[id(node.finally_block)] = node.finally_block
            return original(handler, node, context)

        @around(ExceptionHandler, "_execute_statement_list")
        def block(original: Function, handler: Any, statements: Any, context: Any) -> Any:
            try:
                return original(handler, statements, context)
            except Exception as error:
                if id(statements) in cleanups and type(error).__name__ not in JUMPS:
                    self.raised.append(error)
                raise

        @around(ExceptionHandler, "_matches_exception")
        def catches(original: Function, handler: Any, error: Exception, *rest: Any) -> Any:
            if matches := original(handler, error, *rest):
                self.seen.append(error)
            return matches

        @around(StatementUtils, "execute_assert_statement")
        def test(original: Function, utils: Any, node: Any, context: Any) -> None:
            try:
                original(utils, node, context)
            except AssertionError as error:
                vars(error).setdefault("place", getattr(node, "place", None))
                self.raised.append(error)
                raise

    def run_out(self, prompt: str) -> Exception:
        self.unanswered = prompt
        return RuntimeError(OUT_OF_REPLIES)

    def wait_for_threads(self) -> None:
        while self.threads:
            concurrent.futures.wait([self.threads.pop()])

    def ending_of(self, result: Any) -> dict[str, Any]:
        """The keys that a reply has for it. Waits for every call that Dana has put on a thread."""
        error = error_of(result)
        self.wait_for_threads()

        asked = {"prompt": self.unanswered}
        if self.unanswered is not None and OUT_OF_REPLIES not in str(error):
            return {"unread": describe(RuntimeError(OUT_OF_REPLIES)) | asked}
        seen = {id(link) for shown in [*self.seen, error] for link in chain_of(shown)}
        for raised in [*map(failure_of, self.promises), *self.raised]:
            if raised is not None and id(raised) not in seen:
                return {"unread": describe(raised)}
        if error is not None and isinstance(unwrapped(error), MemoryError):
            return {"limit": "the program ran out of memory (the 'memory' limit)"}
        return {} if error is None else {"error": describe(error) | asked}


def error_of(result: Any) -> BaseException | None:
    """What the `dana` command would end in. It prints the last statement's value, and so reads its error."""
    from dana.core.concurrency.base_promise import BasePromise

    if not result.success:
        failure: BaseException = result.error.__cause__ or result.error
        return failure
    value = result.result
    try:
        while isinstance(value, BasePromise):
            value = value._wait_for_delivery()
    except Exception as error:
        return error
    return None


def failure_of(promise: Any) -> BaseException | None:
    """A promise keeps only an Exception. Anything else, such as SystemExit, stays with its thread."""
    error: BaseException | None = (
        promise._error.original_error if promise._error else promise._future.exception()
    )
    return error


def chain_of(error: BaseException | None) -> Iterator[BaseException]:
    passed: set[int] = set()
    while error is not None and id(error) not in passed:
        yield error
        passed.add(id(error))
        error = error.__cause__ or error.__context__


def place_asserts(program: str) -> None:
    """Dana's tree has no line for an assert, but the tokens that it is made from have."""
    from dana.core.lang.parser.dana_parser import DanaParser
    from dana.core.lang.parser.transformer.statement_transformer import StatementTransformer
    from dana.core.runtime.modules.loader import ModuleLoader

    places: list[tuple[str | None, int | None, bool]] = []
    modules: list[str] = []

    @around(ModuleLoader, "_parse_source")
    def parse(original: Function, loader: Any, source: str, name: str, file: str) -> Any:
        modules.append(os.path.relpath(file))
        return original(loader, source, name, file)

    @around(DanaParser, "transform")
    def transform(original: Function, parser: Any, tree: Any, *args: Any, **keywords: Any) -> Any:
        module = modules[-1] if modules and parser.current_filename != program else None
        places.clear()
        for node in tree.iter_subtrees_topdown():
            if node.data == "assert_stmt":
                lines = (token.line for token in node.scan_values(lambda value: hasattr(value, "line")))
                places.append((module, next(lines, None), node.children[-1] is not None))
        return original(parser, tree, *args, **keywords)

    @around(StatementTransformer, "assert_stmt")
    def build(original: Function, *args: Any) -> Any:
        node = original(*args)
        node.place = places.pop(0) if places else None
        return node


def is_syntax_error(error: BaseException) -> bool:
    from dana.common.exceptions import ParseError
    from lark.exceptions import LarkError

    return isinstance(error, LarkError | ParseError)


def unwrapped(error: BaseException) -> BaseException:
    """The exception that a wrapper quotes. One that merely happened before it does not count."""
    while type(error).__name__ in WRAPPERS:
        inner = error.__cause__ or error.__context__
        if inner is None or str(inner) not in str(error):
            break
        error = inner
    return error


def describe(error: BaseException) -> dict[str, Any]:
    if is_syntax_error(error):
        # The list of expected tokens that follows the first line comes in no fixed order.
        reason = str(getattr(error, "orig_exc", error)).strip().partition("\n")[0]
        return {"phase": "syntax", "kind": "SyntaxError", "message": reason}
    cause = unwrapped(error)
    kind = "SyntaxError" if is_syntax_error(cause) else type(cause).__name__
    if place := getattr(cause, "place", None):
        module, line, has_message = place
        # With no message, Dana's text is the word None.
        message = str(cause) if has_message else ""
        if module is None:
            return {"phase": "run", "kind": kind, "message": message, "line": line}
        where = f"(in {module}:{line})" if line else f"(in {module})"
        return {"phase": "run", "kind": kind, "message": f"{message} {where}".lstrip()}
    note = "" if kind == type(error).__name__ else f"(in a {type(error).__name__}) "
    return {"phase": "run", "kind": kind, "message": note + str(error)}
