"""Theseus, a workbench for dynamic community detection.

Every builtin of Theseus's scripts is here under its own name, and help() explains it:

    import theseus_bench as th

    graph = th.read_graph(frame, window="day")
    th.detect.auto(graph, seed=1).to_pandas()
"""

from __future__ import annotations

import builtins as _python
import sys as _sys
from typing import Any as _Any

from . import _engine, _registry
from ._engine import EngineError as EngineError, Error as Error, Note as Note, restart as restart  # noqa: F401
from ._values import Value as Value  # noqa: F401

_properties = _registry.declare(_sys.modules[__name__])

# `from theseus_bench import *` must leave Python's own print, sum, random and time alone.
__all__ = [name for name in dir() if name[0] != "_" and name not in {*dir(_python), "random", "time", "annotations"}]


def __getattr__(name: str) -> _Any:
    if name in _properties:
        return _engine.operate("same", _engine.Tagged("builtin", name))
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
