"""Dana parses a module again at each import. Here it does so once for all forks and servers of a run."""

import contextlib
import hashlib
import importlib.machinery
import os
import pickle
import sys
import threading
from typing import Any

from aitomatic_coverage import mark_points
from aitomatic_hooks import Function, around
from aitomatic_places import Placer


def cache_modules(folder: str, placer: Placer) -> None:
    """A tree is found by its module's text, so it is never stale. Each import gets a copy of its own."""
    from dana.core.runtime.modules.loader import ModuleLoader

    # Calls on threads may import at the same time, and there is one parser.
    parsing = threading.RLock()

    @around(ModuleLoader, "_parse_source")
    def parse(original: Function, loader: Any, source: str, name: str, file: str) -> Any:
        path = os.path.join(folder, hashlib.sha256(repr((file, source)).encode()).hexdigest())
        with contextlib.suppress(OSError), open(path, "rb") as stored:
            return pickle.load(stored)
        with parsing:
            try:
                placer.file = file
                tree = original(loader, source, name, file)
            except Exception as error:
                vars(error)["_module"] = file
                raise
            finally:
                placer.file = None
            mark_points(tree)
            # A tree that is too deep, or a disk that is full, only costs time.
            with contextlib.suppress(OSError, RecursionError, pickle.PicklingError):
                with open(draft := f"{path}.{os.getpid()}", "wb") as stored:
                    pickle.dump(tree, stored)
                os.replace(draft, path)
        return tree


def keep_python_fresh() -> None:
    """Python takes a .pyc file for current after an edit of the same size in the same second."""

    @around(importlib.machinery.SourceFileLoader, "set_data")
    def write(original: Function, loader: Any, path: str, *args: Any, **keywords: Any) -> None:
        if path.startswith((sys.prefix + os.sep + "lib", sys.base_prefix + os.sep + "lib")):
            original(loader, path, *args, **keywords)
