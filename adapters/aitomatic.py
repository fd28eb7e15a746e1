"""Serves Aitomatic's Dana (the PyPI package `dana`) to dana-test: see docs/implementations.md.

Dana takes seconds to start, and keeps structs and functions in process-wide registries. So it is
loaded once, and each program runs in a fork of that process, which has itself run none.
"""

import concurrent.futures
import gc
import io
import json
import logging
import math
import os
import re
import signal
import sys
import threading
import traceback

LOG_LEVELS = {"DEBUG": "debug", "INFO": "info", "WARNING": "warn"}
# Dana reports most faults as one of these, with the text of the exception that it caught.
WRAPPERS = ("SandboxError", "FunctionRegistryError")


def keep_offline():
    """Turns the mock model on, and keeps keys away. Dana lets a .env file override the environment."""
    for name in [name for name in os.environ if name.endswith("_KEY")]:
        del os.environ[name]
    os.environ["DANA_MOCK_LLM"] = "true"
    import dotenv

    dotenv.load_dotenv = lambda *args, **keywords: False


def load():
    if not hasattr(os, "fork"):
        sys.exit("the adapter needs fork(), which this system lacks; on Windows, use WSL")
    try:
        from importlib.metadata import version

        installed = version("dana")
        keep_offline()
        from dana.core.lang.dana_sandbox import DanaSandbox
    except ImportError as error:
        sys.exit(f"{sys.executable} cannot load Dana: {error}")
    sandbox = DanaSandbox().__enter__()
    if threading.active_count() > 1:
        sys.exit(f"Dana {installed} starts threads while it loads, and they would not survive a fork")
    gc.freeze()
    return sandbox, installed


def track_background_calls():
    """Gives a function that waits for every call that Dana has put on a thread, and for their calls."""
    pending = []
    submit = concurrent.futures.ThreadPoolExecutor.submit

    def tracked(*args, **keywords):
        future = submit(*args, **keywords)
        pending.append(future)
        return future

    def wait():
        while pending:
            concurrent.futures.wait([pending.pop()])

    concurrent.futures.ThreadPoolExecutor.submit = tracked
    return wait


def capture_logs():
    """The records of the program's log() calls, which share a logger with the interpreter's own."""
    logs = []

    class Collector(logging.Handler):
        def emit(self, record):
            if any(frame.f_code.co_name == "py_log" for frame, _ in traceback.walk_stack(None)):
                logs.append({"level": LOG_LEVELS.get(record.levelname, "error"), "message": record.getMessage()})

    logging.getLogger("dana").addHandler(Collector())
    return logs


def supply_replies(sandbox, replies):
    async def answer(request):
        if not replies:
            raise RuntimeError("the mock replies have run out")
        return {"choices": [{"message": {"role": "assistant", "content": replies.pop(0)}}]}

    sandbox.context.get_system_llm_resource().with_mock_llm_call(answer)


class ModuleName(str):
    """Dana leaves every name that starts with `_` to Python, but `_lib` is where tests keep their modules."""

    def startswith(self, prefix, *bounds):
        return prefix != "_" and super().startswith(prefix, *bounds)


def find_modules_in(directory):
    """Dana fixes its search path when it is loaded, to the working folder of that moment."""
    from dana.__init__.init_modules import initialize_module_system
    from dana.core.runtime.modules.loader import ModuleLoader

    initialize_module_system([directory])
    find = ModuleLoader._find_spec_with_context
    ModuleLoader._find_spec_with_context = lambda self, name, *rest: find(self, ModuleName(name), *rest)


def is_syntax_error(error):
    from dana.common.exceptions import ParseError
    from lark.exceptions import LarkError

    return isinstance(error, (LarkError, ParseError))


def unwrapped(error):
    """The exception that a wrapper quotes. One that merely happened before it does not count."""
    while type(error).__name__ in WRAPPERS:
        inner = error.__cause__ or error.__context__
        if inner is None or str(inner) not in str(error):
            break
        error = inner
    return error


def describe(error):
    if is_syntax_error(error):
        # The list of expected tokens that follows the first line comes in no fixed order.
        reason = str(getattr(error, "orig_exc", error)).strip().partition("\n")[0]
        return {"error": {"phase": "syntax", "kind": "SyntaxError", "message": reason}}
    cause = unwrapped(error)
    if isinstance(cause, MemoryError):
        return {"limit": "the program ran out of memory (the 'memory' limit)"}
    kind = "SyntaxError" if is_syntax_error(cause) else type(cause).__name__
    note = "" if kind == type(error).__name__ else f"(in a {type(error).__name__}) "
    return {"error": {"phase": "run", "kind": kind, "message": note + str(error)}}


def run(sandbox, request):
    source = request["source"]
    # The `dana` command, not the sandbox, is what calls a program's __main__.
    if re.search(r"^def\s+__main__\s*\(", source, re.MULTILINE):
        source += "\n__main__()\n"
    find_modules_in(request["directory"])
    if request["replies"]:
        supply_replies(sandbox, request["replies"])
    wait, logs = track_background_calls(), capture_logs()
    # The result's own `output` is lost when the program fails, and lacks what is printed late.
    sys.stdout = printed = io.StringIO(newline="")

    result = sandbox.execute_string(source, os.path.join(request["directory"], "program.na"))
    wait()
    ending = {} if result.success else describe(result.error.__cause__ or result.error)
    return {"output": printed.getvalue(), "logs": logs, **ending}


def check(sandbox, request):
    from dana.common.exceptions import DanaTypeError
    from dana.core.lang.parser.utils.parsing_utils import ParserCache

    try:
        ParserCache.get_parser("dana").parse(request["source"], do_type_check=True)
    except DanaTypeError as error:
        location = getattr(error.node, "location", None)
        return {"diagnostics": [{"message": error.message, "line": getattr(location, "line", None)}]}
    except Exception as error:
        if not is_syntax_error(error):
            raise
        message = describe(error)["error"]["message"]
        return {"diagnostics": [{"message": message, "code": "syntax-error"}]}
    return {"diagnostics": []}


def limit_memory(megabytes):
    """Allows this much more than Dana itself takes. Only Linux tells how much that is."""
    import resource

    try:
        with open("/proc/self/statm") as statm:
            most = int(statm.read().split()[5]) * resource.getpagesize() + int(megabytes * 2**20)
        resource.setrlimit(resource.RLIMIT_DATA, (most, most))
    except (OSError, ValueError):
        pass


def in_fork(sandbox, request, limits):
    action, empty = (run, {"output": ""}) if request["type"] == "run" else (check, {"diagnostics": []})
    read_end, write_end = os.pipe()
    child = os.fork()
    if child == 0:
        try:
            # dana-test kills us sooner. This is for the case that it was killed itself.
            signal.alarm(min(math.ceil(request["timeout"]) + 5, 2**31 - 1))
            limit_memory(limits["memory"])
            try:
                reply = action(sandbox, request)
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
        return json.loads(text)
    how = f"was killed by {signal.Signals(-code).name}" if code < 0 else f"exited with code {code}"
    return {**empty, "crash": f"Dana {how}"}


def main():
    # Dana prints banners, and a program might read: neither may touch the protocol's streams.
    requests, replies = open(os.dup(0), encoding="utf-8"), open(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)

    for line in requests:
        request = json.loads(line)
        if request["type"] == "hello":
            limits = request["limits"]
            sandbox, version = load()
            reply = {"protocol": 1, "name": "dana", "version": version, "capabilities": ["check", "logs", "replies"]}
        else:
            reply = {"id": request["id"], **in_fork(sandbox, request, limits)}
        print(json.dumps(reply), file=replies, flush=True)


if __name__ == "__main__":
    main()
