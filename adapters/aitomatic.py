"""Serves Aitomatic's Dana (the PyPI package `dana`) to dana-test: see docs/implementations.md.

Dana takes seconds to start, and keeps structs and functions in process-wide registries. So it is
loaded once, and each program runs in a fork of that process, which has itself run none.
"""

import contextlib
import gc
import json
import math
import os
import signal
import sys
import tempfile
import threading
from collections.abc import Iterator
from pathlib import Path

import aitomatic_helps as helps
from aitomatic_places import keep_positions
from aitomatic_session import Message, Session

CAPABILITIES = ["check", "coverage", "logs", "prompts", "replies"]
EMPTY: dict[str, Message] = {"run": {"output": ""}, "check": {"diagnostics": []}, "points": {}}
SAMPLE_MODULE = "sync def check(n):\n    assert n == 1\n"
SAMPLE = """from sample import check
def two():
    return 2
def call(n):
    check(n)
assert two() == 2
call(2)
log(reason("asked"), "error")
print(1)
"""


@contextlib.contextmanager
def silence() -> Iterator[None]:
    """Dana's banners and warnings would bury the reason why it cannot be used."""
    stderr = os.dup(2)
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    try:
        yield
    finally:
        sys.stdout.flush()
        for stream in (1, 2):
            os.dup2(stderr, stream)


def load(scratch: str) -> tuple[Session, str]:
    if not hasattr(os, "fork"):
        sys.exit("the adapter needs fork(), which this system lacks; on Windows, use WSL")
    try:
        from importlib.metadata import version

        installed = version("dana")
        helps.keep_offline()
        keep_positions()
        from dana.core.lang.dana_sandbox import DanaSandbox
    except ImportError as error:
        sys.exit(f"{sys.executable} cannot load Dana: {error}")
    try:
        session = Session(DanaSandbox().__enter__(), scratch)
        if threading.active_count() > 1:
            sys.exit(f"Dana {installed} starts threads while it loads, and they would not survive a fork")
        gc.freeze()
        try_hooks(session, scratch)
    except Exception as error:
        sys.exit(
            f"Dana {installed} lacks something that dana-test hooks into: {error}\n"
            "Install a release of Dana that this dana-test supports, or a newer dana-test."
        )
    return session, installed


def try_hooks(session: Session, scratch: str) -> None:
    """A method may be there and yet unused. So a sample must show all that the hooks are to see."""
    with tempfile.TemporaryDirectory(dir=scratch) as folder:
        Path(folder, "sample.na").write_text(SAMPLE_MODULE)
        request = {"type": "run", "source": SAMPLE, "directory": folder, "replies": ["told"], "timeout": 60}
        reply = in_fork(session, request | {"coverage": True}, 1024, folder)
    error = reply.get("unread") or {}
    values = (error.get("assertion") or {}).get("values")
    found = {
        "the error of a call on a thread": error.get("kind") == "AssertionError",
        "the place of an error": error.get("line") == 2 and len(error["calls"]) == 2,
        "the values of an assert": values == [{"expression": "n", "value": "2"}],
        "what the model is asked": reply.get("prompts") == ["asked"],
        "a log record with the model's reply": reply.get("logs") == [{"level": "error", "message": "told"}],
        "the statements that ran": any((reply.get("coverage") or {}).values()),
    }
    if unseen := [what for what, is_found in found.items() if not is_found]:
        fault = reply.get("crash") or reply.get("error", {}).get("message")
        raise RuntimeError(fault or f"{unseen[0]} cannot be seen")


def limit_memory(megabytes: float) -> None:
    """Allows this much more than Dana itself takes. Only Linux tells how much that is."""
    import resource

    try:
        with open("/proc/self/statm") as statm:
            most = int(statm.read().split()[5]) * resource.getpagesize() + int(megabytes * 2**20)
        resource.setrlimit(resource.RLIMIT_DATA, (most, most))
    except (OSError, ValueError):
        pass


def in_fork(session: Session, request: Message, memory: float, home: str) -> Message:
    empty = EMPTY[request["type"]]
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
                reply = getattr(session, request["type"])(request)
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

        hello = json.loads(requests.readline())
        helps.leave_home(hello["scratch"])
        with silence():
            session, version = load(hello["scratch"])
        greeting = {"protocol": 1, "name": "dana", "version": version, "capabilities": CAPABILITIES}
        print(json.dumps(greeting), file=replies, flush=True)
        for request in map(json.loads, requests):
            with tempfile.TemporaryDirectory(dir=hello["scratch"], ignore_cleanup_errors=True) as home:
                reply = in_fork(session, request, hello["limits"]["memory"], home)
            print(json.dumps({"id": request["id"], **reply}), file=replies, flush=True)


if __name__ == "__main__":
    main()
