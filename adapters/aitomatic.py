"""Serves Aitomatic's Dana (the PyPI package `dana`) to dana-test: see docs/implementations.md.

Dana takes seconds to start, and keeps structs and functions in process-wide registries. So it is
loaded once, and each program runs in a fork of that process, which has itself run none.
"""

import gc
import io
import json
import logging
import math
import os
import signal
import sys
import tempfile
import threading
import traceback
from typing import Any

import aitomatic_errors as errors
import aitomatic_helps as helps
import aitomatic_model as model

Message = dict[str, Any]

LOG_LEVELS = {"DEBUG": "debug", "INFO": "info", "WARNING": "warn"}
CALL_MARKER = "<<dana-test:call>>"
CAPABILITIES = ["check", "logs", "prompts", "replies"]


def load() -> tuple[Any, str]:
    if not hasattr(os, "fork"):
        sys.exit("the adapter needs fork(), which this system lacks; on Windows, use WSL")
    try:
        from importlib.metadata import version

        installed = version("dana")
        helps.keep_offline()
        from dana.core.lang.dana_sandbox import DanaSandbox
    except ImportError as error:
        sys.exit(f"{sys.executable} cannot load Dana: {error}")
    sandbox = DanaSandbox().__enter__()
    if threading.active_count() > 1:
        sys.exit(f"Dana {installed} starts threads while it loads, and they would not survive a fork")
    gc.freeze()
    return sandbox, installed


def capture_logs() -> list[Message]:
    """The records of the program's log() calls, which share a logger with the interpreter's own."""
    logs: list[Message] = []

    class Collector(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            if any(frame.f_code.co_name == "py_log" for frame, _ in traceback.walk_stack(None)):
                level = LOG_LEVELS.get(record.levelname, "error")
                logs.append({"level": level, "message": record.getMessage()})

    logging.getLogger("dana").addHandler(Collector())
    return logs


class Printed(io.StringIO):
    """Before a test function is called, what the top level left on threads must have printed."""

    def __init__(self, watch: errors.Watch) -> None:
        super().__init__(newline="")
        self.watch = watch

    def write(self, text: str) -> int:
        if text.startswith(CALL_MARKER) and threading.current_thread() is threading.main_thread():
            self.watch.wait_for_threads()
        return super().write(text)


def run(sandbox: Any, request: Message) -> Message:
    path = os.path.join(request["directory"], "program.na")
    watch = errors.Watch()
    errors.place_asserts(path)
    modules = helps.find_modules_in([request["directory"], *request.get("importPaths", [])])
    prompts = model.supply_replies(sandbox, request, watch.run_out)
    source = helps.as_main_program(sandbox, request["source"])
    helps.raise_when_shown()
    logs = capture_logs()
    # The result's own `output` is lost when the program fails, and lacks what is printed late.
    sys.stdout = printed = Printed(watch)

    ending = watch.ending_of(sandbox.execute_string(source, path))
    return {"output": printed.getvalue(), "logs": logs, "prompts": prompts, "modules": modules, **ending}


def check(_sandbox: Any, request: Message) -> Message:
    from dana.common.exceptions import DanaTypeError
    from dana.core.lang.parser.utils.parsing_utils import ParserCache

    try:
        ParserCache.get_parser("dana").parse(request["source"], do_type_check=True)
    except DanaTypeError as error:
        location = getattr(error.node, "location", None)
        return {"diagnostics": [{"message": error.message, "line": getattr(location, "line", None)}]}
    except Exception as error:
        if not errors.is_syntax_error(error):
            raise
        return {"diagnostics": [{"message": errors.describe(error)["message"], "code": "syntax-error"}]}
    return {"diagnostics": []}


def limit_memory(megabytes: float) -> None:
    """Allows this much more than Dana itself takes. Only Linux tells how much that is."""
    import resource

    try:
        with open("/proc/self/statm") as statm:
            most = int(statm.read().split()[5]) * resource.getpagesize() + int(megabytes * 2**20)
        resource.setrlimit(resource.RLIMIT_DATA, (most, most))
    except (OSError, ValueError):
        pass


def in_fork(sandbox: Any, request: Message, memory: float, home: str) -> Message:
    is_run = request["type"] == "run"
    empty: Message = {"output": ""} if is_run else {"diagnostics": []}
    read_end, write_end = os.pipe()
    child = os.fork()
    if child == 0:
        try:
            # dana-test kills us sooner. This is for the case that it was killed itself.
            signal.alarm(min(math.ceil(request["timeout"]) + 5, 2**31 - 1))
            limit_memory(memory)
            # An agent would load the chats of earlier programs.
            os.environ["HOME"] = home
            try:
                reply = (run if is_run else check)(sandbox, request)
            except BaseException as error:
                reply = {**empty, "crash": f"{type(error).__name__}: {error}"}
            with open(write_end, "w") as pipe:
                json.dump(reply, pipe)
            os._exit(0)
        finally:
            os._exit(1)

    os.close(write_end)
    with open(read_end) as pipe:
        text = pipe.read()
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if code == 0 and text:
        return dict(json.loads(text))
    how = f"was killed by {signal.Signals(-code).name}" if code < 0 else f"exited with code {code}"
    return {**empty, "crash": f"Dana {how}"}


def main() -> None:
    # Dana prints banners, and a program might read: neither may touch the protocol's streams.
    with open(os.dup(0), encoding="utf-8") as requests, open(os.dup(1), "w") as replies:
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)

        hello = json.loads(requests.readline())
        helps.leave_home(hello["scratch"])
        sandbox, version = load()
        greeting = {"protocol": 1, "name": "dana", "version": version, "capabilities": CAPABILITIES}
        print(json.dumps(greeting), file=replies, flush=True)
        for request in map(json.loads, requests):
            with tempfile.TemporaryDirectory(dir=hello["scratch"], ignore_cleanup_errors=True) as home:
                reply = in_fork(sandbox, request, hello["limits"]["memory"], home)
            print(json.dumps({"id": request["id"], **reply}), file=replies, flush=True)


if __name__ == "__main__":
    main()
