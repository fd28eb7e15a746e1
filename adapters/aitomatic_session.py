"""A loaded Dana with all the hooks set, and its answer to each kind of request. It answers one, in a fork."""

import importlib
import io
import logging
import os
import sys
import threading
import traceback
from pathlib import Path
from typing import Any

import aitomatic_helps as helps
from aitomatic_cache import cache_modules, keep_python_fresh
from aitomatic_coverage import Counter
from aitomatic_errors import Watch
from aitomatic_hooks import Evaluator
from aitomatic_model import Model
from aitomatic_places import Placer
from aitomatic_trace import Tracer, is_syntax_error, reason_of

Message = dict[str, Any]

LOG_LEVELS = {"DEBUG": "debug", "INFO": "info", "WARNING": "warn"}
CALL_MARKER = "<<dana-test:call>>"
TYPICAL = """from a.b import c, d
import e
def f(g: int, h=1.5) -> list:
    i = c([g, h], j={"k": None}).m()[0]  # n
    for o in i:
        assert not o.p + 1 == d(o) * 2, f"{o}"
    if i == False:
        print("q", i)
    else:
        return i
f(1)
"""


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

    def __init__(self, watch: Watch) -> None:
        super().__init__(newline="")
        self.watch = watch

    def write(self, text: str) -> int:
        if text.startswith(CALL_MARKER) and threading.current_thread() is threading.main_thread():
            self.watch.wait_for_threads()
        return super().write(text)


class Session:
    def __init__(self, sandbox: Any, scratch: str) -> None:
        from dana.__init__.init_modules import get_module_loader, initialize_module_system
        from dana.core.lang.parser.utils.parsing_utils import ParserCache

        self.sandbox, self.loader, self.search_in = sandbox, get_module_loader, initialize_module_system
        self.parser = ParserCache.get_parser("dana")
        self.evaluator = Evaluator()
        self.tracer = Tracer(self.evaluator)
        self.watch = Watch(self.evaluator, self.tracer)
        self.model = Model(self.watch.run_out)
        self.modules = helps.find_modules(self.tracer)
        helps.raise_when_shown()
        cache_modules(scratch, Placer())
        keep_python_fresh()
        # The lexer compiles its patterns when it first needs them, which would be in every fork.
        self.parser.parse(TYPICAL)

    def run(self, request: Message) -> Message:
        importlib.invalidate_caches()
        # Dana fixes its search path when it is loaded.
        self.search_in([request["directory"], *request.get("importPaths", [])])
        self.model.supply_replies(self.sandbox, request)
        self.tracer.path = os.path.join(request["directory"], "program.na")
        self.tracer.last_line = request["source"].count("\n") + 1
        source = helps.as_main_program(self.sandbox, request["source"])
        counter = Counter(self.evaluator) if request.get("coverage") else None
        logs = capture_logs()
        # The result's own `output` is lost when the program fails, and lacks what is printed late.
        sys.stdout = printed = Printed(self.watch)

        ending = self.watch.ending_of(self.sandbox.execute_string(source, self.tracer.path))
        seen = {"output": printed.getvalue(), "logs": logs, "prompts": self.model.prompts}
        return {**seen, "modules": self.modules, "coverage": counter and counter.hits(), **ending}

    def check(self, request: Message) -> Message:
        from dana.common.exceptions import DanaTypeError

        try:
            self.parser.parse(request["source"], do_type_check=True)
        except DanaTypeError as error:
            location = getattr(error.node, "location", None)
            return {"diagnostics": [{"message": error.message, "line": getattr(location, "line", None)}]}
        except Exception as error:
            if not is_syntax_error(error):
                raise
            return {"diagnostics": [{"message": reason_of(error), "code": "syntax-error"}]}
        return {"diagnostics": []}

    def points(self, request: Message) -> Message:
        try:
            tree = self.loader()._parse_source(Path(request["file"]).read_text(), "", request["file"])
        except Exception:
            return {}
        return {"points": tree._points}
