"""What the adapter does for a program that the `dana` command would not. reports/dana.md lists it all."""

import os
import re
import sys
from pathlib import Path
from typing import Any

from aitomatic_hooks import Function, around
from aitomatic_trace import Tracer

MAIN = re.compile(r"^(sync\s+)?def\s+__main__\s*\(", re.MULTILINE)


def keep_offline() -> None:
    """Turns the mock model on, and keeps keys away. Dana lets a .env file override the environment."""
    for name in [name for name in os.environ if name.endswith("_KEY")]:
        del os.environ[name]
    os.environ["DANA_MOCK_LLM"] = "true"
    import dotenv

    dotenv.load_dotenv = lambda *_args, **_keywords: False


def leave_home(folder: str) -> None:
    """Dana writes to the home folder, from the moment it loads. Only the modules there stay in reach."""
    paths = [os.path.expanduser("~/.dana/libs"), os.environ.get("DANAPATH")]
    os.environ.update(HOME=folder, DANAPATH=os.pathsep.join(filter(None, paths)))


def as_main_program(sandbox: Any, source: str) -> str:
    """The `dana` command, not the sandbox, is what calls __main__. Neither sets __name__."""
    sandbox.context.set("local:__name__", "__main__")
    return f"{source}\n__main__()\n" if MAIN.search(source) else source


class ModuleName(str):
    """Dana leaves every name that starts with `_` to Python, but `_lib` is where tests keep their modules."""

    def startswith(self, prefix: Any, *bounds: Any) -> bool:
        return prefix != "_" and super().startswith(prefix, *bounds)


def find_modules(tracer: Tracer) -> list[str]:
    """Gives a list that fills with the files that Dana finds."""
    from dana.core.runtime.modules.loader import ModuleLoader

    find_in = ModuleLoader._find_module_in_directory
    found: list[str] = []

    @around(ModuleLoader, "_find_spec_with_context")
    def find(original: Function, loader: Any, name: str, *rest: Any) -> Any:
        spec = original(loader, ModuleName(name), *rest)
        if spec and spec.origin:
            found.append(spec.origin)
        return spec

    @around(ModuleLoader, "_find_module_file")
    def search(original: Function, loader: Any, name: str) -> Any:
        # The command never searches the test's folder, so that must not hide what it finds beside a module.
        importer = next((place.file for place, _ in tracer.stack(sys._getframe())), None)
        is_searched = importer and Path(importer).parent in loader.search_paths
        return (importer and is_searched and find_in(loader, name, Path(importer).parent)) or original(
            loader, name
        )

    return found


def raise_when_shown() -> None:
    """Showing a failed call's result raises its error, but only if its thread has not ended by then."""
    from dana.core.concurrency.base_promise import BasePromise

    # A promise hands an unknown name on to its result, so only its class can tell that this one is missing.
    wait = BasePromise._wait_for_delivery.__name__
    BasePromise.__str__ = lambda promise: str(getattr(promise, wait)())
