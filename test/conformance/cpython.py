"""Reads a JSON list of programs, runs each as Python, and writes what each did."""

import contextlib
import io
import json
import sys
import traceback
import warnings

FILE = "<program>"


def failure(output, error, phase, line):
    fault = {"phase": phase, "kind": type(error).__name__, "message": str(error), "line": line}
    return {"output": output, "ending": {"type": "error", "errors": [fault]}}


def run(text):
    try:
        code = compile(text, FILE, "exec")
    except SyntaxError as error:
        return failure("", error, "syntax", error.lineno)
    output = io.StringIO()
    try:
        with contextlib.redirect_stdout(output):
            exec(code, {"__name__": "__main__", "true": True, "false": False})
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        line = [frame.lineno for frame in frames if frame.filename == FILE][-1]
        return failure(output.getvalue(), error, "run", line)
    return {"output": output.getvalue(), "ending": {"type": "ok"}}


warnings.simplefilter("ignore")
outcomes = [run(text) for text in json.load(sys.stdin)]
json.dump({"version": sys.version_info[:2], "outcomes": outcomes}, sys.stdout)
