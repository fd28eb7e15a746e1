"""Has the traits of Dana's sandbox that the adapter must cope with, but runs Python."""

import os
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

from dana.common.exceptions import SandboxError
from dana.core.runtime.modules.loader import ModuleLoader
from dotenv import load_dotenv
from lark.exceptions import LarkError

load_dotenv()
print("a banner", flush=True)
pool = ThreadPoolExecutor()


def later(call):
    pool.submit(lambda: (time.sleep(0.05), call()))


def finds(name):
    return ModuleLoader()._find_spec_with_context(name, None)


NAMES = {"registry": [], "later": later, "finds": finds, "os": os, "SandboxError": SandboxError}


class DanaSandbox:
    def __enter__(self):
        return self

    def execute_string(self, source, filename):
        try:
            exec(source, NAMES)
        except Exception as cause:
            error = Exception("=== Dana Runtime Error ===")
            error.__cause__ = LarkError("bad token") if isinstance(cause, SyntaxError) else cause
            return SimpleNamespace(success=False, error=error)
        return SimpleNamespace(success=True)
