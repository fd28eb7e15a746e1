"""How a program ended, with the errors that Dana lets vanish."""

import concurrent.futures
from collections.abc import Iterator
from typing import Any

from aitomatic_asserts import keep_values
from aitomatic_hooks import Evaluator, Function, around
from aitomatic_trace import Tracer, unwrapped

JUMPS = ("ReturnException", "BreakException", "ContinueException")
OUT_OF_REPLIES = "the mock replies have run out"


class Watch:
    """Keeps each error that Dana may drop, until a handler of the program or its end shows it.

    Dana drops the error of a plain `def` whose result is never used, any error in a `finally` block,
    and whatever its own library catches, as an agent's `solve` does when the model fails.
    """

    def __init__(self, evaluator: Evaluator, tracer: Tracer) -> None:
        self.describe = tracer.describe
        self.raised: list[BaseException] = []
        self.seen: list[BaseException] = []
        self.promises: list[Any] = []
        self.threads: list[concurrent.futures.Future[Any]] = []
        self.unanswered: str | None = None
        self.watch_calls()
        self.watch_statements()
        keep_values(evaluator, self.raised)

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
            return {"unread": self.describe(RuntimeError(OUT_OF_REPLIES)) | asked}
        seen = {id(link) for shown in [*self.seen, error] for link in chain_of(shown)}
        for raised in [*map(failure_of, self.promises), *self.raised]:
            if raised is not None and id(raised) not in seen:
                return {"unread": self.describe(raised)}
        if error is not None and isinstance(unwrapped(error)[-1], MemoryError):
            return {"limit": "the program ran out of memory (the 'memory' limit)"}
        return {} if error is None else {"error": self.describe(error) | asked}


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
