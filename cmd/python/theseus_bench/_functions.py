"""Runs the Python functions that were passed to a builtin. One that gets a graph is a detector."""

from __future__ import annotations

import contextlib
import functools
import importlib
import inspect
import random
import re
import signal
import sys
import threading
import traceback
from collections.abc import Sequence
from typing import Any, Callable, NoReturn

from . import _digest, _engine, _networks, _values


@functools.lru_cache(maxsize=None)
def worker() -> Any:
    """Returns the module that serves detect.python. A wheel has a copy of its two files."""
    if not (_engine.FOLDER / "worker.py").exists():
        sys.modules[__package__].__path__.append(str(_engine.FOLDER.parents[2] / "algorithms" / "external"))
    sys.modules["theseus_shapes"] = importlib.import_module(".shapes", __package__)
    return importlib.import_module(".worker", __package__)


class Passed:
    """A function, for as long as the engine may call it."""

    def __init__(self, function: Callable[..., Any], id: int) -> None:
        self.function, self.id = function, id

    def parts(self, journaled: bool) -> list[Any]:
        inner = self.function.function if isinstance(self.function, Detector) else self.function
        name = getattr(getattr(inner, "func", inner), "__name__", type(inner).__name__).strip("<>")
        keywords: list[str] = []
        with contextlib.suppress(ValueError):  # a compiled function may have no signature
            keywords = list(inspect.signature(inner).parameters)
        return [self.id, name, _digest.digest(self.function) if journaled else str(self.id), " ".join(keywords)]


def forgotten(*args: Any, **kwargs: Any) -> NoReturn:
    raise _engine.Error("a Python function lasts in the engine only until the call that passed it returns")


class OutOfTime(BaseException):
    """Passes through the function's own `except Exception`."""


def expire(*_: Any) -> NoReturn:
    raise OutOfTime


def run(function: Callable[..., Any], args: Any, kwargs: dict[str, Any], seconds: float | None) -> tuple[Any, float]:
    """Returns the result and, of a detector, its processor time."""
    if not args or type(args[0]).__name__ not in ("Graph", "Snapshot"):
        return within(seconds, lambda: function(*args, **kwargs)), 0
    detector = function if isinstance(function, Detector) else Detector(function)
    return within(seconds, lambda: detector.timed(*args, **kwargs))


def within(seconds: float | None, work: Callable[[], Any]) -> Any:
    has_alarms = sys.platform != "win32" and threading.current_thread() is threading.main_thread()
    if seconds is None or not has_alarms or signal.getitimer(signal.ITIMER_REAL)[0]:
        return work()
    handler = signal.signal(signal.SIGALRM, expire)
    try:
        try:
            signal.setitimer(signal.ITIMER_REAL, max(seconds, 0.001))
            return work()
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
    except OutOfTime:
        raise _engine.Error("the function ran out of time") from None
    finally:
        signal.signal(signal.SIGALRM, handler)


def explain(error: Exception) -> str:
    """Returns the exception and the user's line that raised it, for the message of a failed run."""
    text = str(error) if isinstance(error, _engine.Error) else f"{type(error).__name__}: {error}"
    frames = [f for f in traceback.extract_tb(error.__traceback__) if not f.filename.startswith(str(_engine.FOLDER))]
    return text + "".join(f" ({f.filename}:{f.lineno})" for f in frames[-1:])


class Steps(Sequence):  # type: ignore[type-arg]
    """The list of graphs that a detector gets.

    They are built at first use, so a function that only hands the list to Theseus needs no networkx and loses no time.
    """

    def __init__(self, graph: Any, library: str) -> None:
        self._graph, self._library = graph, library
        self._building_seconds = 0.0

    @functools.cached_property
    def _steps(self) -> list[Any]:
        header, lines = _engine.operate("steps", self._graph)
        request = {**header, "library": self._library}
        return [worker().Step(t, line, header["names"], request) for t, line in enumerate(lines)]

    @functools.cached_property
    def _built(self) -> list[Any]:
        build = worker().Timed(lambda _: [step.graph() for step in self._steps])
        built, self._building_seconds = build(None), build.seconds
        return built

    def as_graph(self) -> Any:
        if "_built" not in vars(self):
            return self._graph
        file, implied = _networks.file_of(self._built)  # the function may have changed them
        return _engine.builtin("read_graph", file, negative="keep" if self._graph.signed else None, **implied)

    def __len__(self) -> int:
        return len(self._built if "_built" in vars(self) else self._graph)

    def __getitem__(self, index: Any) -> Any:
        return self._built[index]

    def __repr__(self) -> str:
        return "<a list of graphs; for a function of one graph, pass detect.python(function, per_step=True)>"

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_") and hasattr(type(self._graph), name):
            return getattr(self._graph, name)
        raise AttributeError(f"there is no {name} in {self!r}")


class Detector:
    """What detect.python makes of a function. Call it on a Graph for Communities, or on a Snapshot for node lists."""

    def __init__(
        self, function: Callable[..., Any], *, per_step: bool = False, library: str = "networkx", match: bool = True,
        threshold: float | None = None, **arguments: Any,
    ) -> None:
        if library not in ("networkx", "igraph"):
            raise _engine.Error(f'detect.python: library: got {library!r}, want "networkx" or "igraph"')
        if {"python", "timeout", "seed"} & set(arguments):
            raise _engine.Error("detect.python: python= and timeout= are for a file, and seed= is for a call")
        self.function, self.per_step, self.library, self.arguments = function, per_step, library, arguments
        self.match, self.matching = match, {} if threshold is None else {"threshold": threshold}

    def __call__(self, graph: Any, seed: int | None = None, **arguments: Any) -> Any:
        return self.timed(graph, seed, **arguments)[0]

    def timed(self, graph: Any, seed: int | None = None, **arguments: Any) -> tuple[Any, float]:
        graph, _ = _networks.as_argument("detect.python", "graph", graph)
        if not isinstance(graph, _values.Value):
            raise TypeError(f"got a value of type {type(graph).__name__}, want a Graph or a Snapshot")
        one_step = type(graph).__name__ == "Snapshot"
        steps = Steps(_engine.builtin("Graph", [graph]) if one_step else graph, self.library)
        seed = _engine.builtin("random.randint", 0, 2**31 - 1) if seed is None else seed % 2**31
        request = {"seed": seed, "arguments": {**self.arguments, **arguments}}
        with keeping_random_state():
            function = worker().Timed(worker().seeded(self.function, request))
            if self.per_step or one_step:
                returned = [function(step.graph()) if step.has_edges else [] for step in steps._steps]
            else:
                returned = function(steps)
            seconds = function.seconds - steps._building_seconds
            if isinstance(returned, _values.Value):
                return returned, seconds
            try:
                groups = [groups_of(*pair) for pair in zip(steps._steps, worker().answers(steps._steps, returned))]
            except worker().Mistake as mistake:
                raise _engine.Error(str(mistake)) from None
        if one_step:
            return list(groups[0].values()), seconds
        found = _engine.operate("found_on", _engine.builtin("Communities", groups), graph)
        return _engine.builtin("detect.match", found, **self.matching) if self.match else found, seconds


def groups_of(step: Any, answer: dict[str, list[Any]]) -> dict[Any, list[Any]]:
    """Returns the nodes under each label. In a partition, those that the function left out stand alone."""
    if step.has_edges and not answer["nodes"]:
        raise _engine.Error(f"bad answer: step {step.number} has no community")
    groups: dict[Any, list[Any]] = {}
    for node, label in zip(answer["nodes"], answer["labels"]):
        groups.setdefault(int(label) if re.fullmatch("0|-?[1-9][0-9]*", label) else label, []).append(step.names[node])
    covered = {step.names[node] for node in answer["nodes"]}
    if len(covered) == len(answer["nodes"]):
        groups.update({f"alone {node}": [node] for node in step.nodes if node not in covered})
    return groups


def keeping_random_state() -> contextlib.ExitStack:
    """Puts back the global generators, which are seeded for a detector."""
    restore = contextlib.ExitStack()
    restore.callback(random.setstate, random.getstate())
    with contextlib.suppress(ImportError):
        numpy_random = importlib.import_module("numpy.random")
        restore.callback(numpy_random.set_state, numpy_random.get_state())
    return restore
