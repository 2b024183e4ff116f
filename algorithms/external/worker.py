"""Calls a user's function on graphs from Theseus, one request after another.

A request is a line of JSON on standard input, and then a line for each step. Replies are lines of JSON on
standard output, after a marker. Whatever else is printed goes to standard error, where the marker ends each call.
"""

from __future__ import annotations

import contextlib
import faulthandler
import functools
import importlib
import importlib.machinery
import importlib.util
import inspect
import json
import os
import random
import signal
import sys
import time
import traceback
import types
from collections.abc import Iterator, Mapping
from typing import Any, Callable, Dict

from theseus_shapes import Mistake, describe, is_collection, label_text, memberships

Message = Dict[str, Any]

LIFELINE = 3  # the descriptor of a pipe that Theseus holds open and never writes to


def end_with_theseus() -> None:
    """Forks a watcher that kills this process group when Theseus is gone.

    A thread would not do, because a call into C code can keep every other thread waiting.
    """
    if os.fork() == 0:
        os.closerange(0, LIFELINE)
        os.read(LIFELINE, 1)
        os.killpg(0, signal.SIGKILL)
    os.close(LIFELINE)


class Installed:
    """An import hook that lets a file such as infomap.py import the package of its own name."""

    def __init__(self, spec: importlib.machinery.ModuleSpec) -> None:
        self.spec = spec

    def find_spec(self, name: str, path: Any, target: Any = None) -> importlib.machinery.ModuleSpec | None:
        return self.spec if name == self.spec.name else None


def new_module(path: str) -> types.ModuleType:
    """Returns an empty module for the user's file, under a name by which a child process can find its functions."""
    folder, name = os.path.dirname(path), os.path.splitext(os.path.basename(path))[0]
    importable = "." not in name and name != "__main__"
    installed = importlib.util.find_spec(name) if importable else None
    beside = importlib.machinery.PathFinder.find_spec(name, [folder]) if importable else None
    sys.path[:] = [folder] + [place for place in sys.path if place != folder]  # as under `python3 FILE`
    if installed is not None and installed.origin != path:
        sys.meta_path.insert(0, Installed(installed))
    elif beside is not None and beside.origin == path:
        sys.modules[name] = importlib.util.module_from_spec(beside)
        return sys.modules[name]
    # The name is taken. multiprocessing runs the main module's file in each child, under this one.
    module = types.ModuleType("__mp_main__")
    module.__file__ = path
    sys.modules["__main__"] = sys.modules["__mp_main__"] = module
    return module


@functools.lru_cache(maxsize=None)
def load_module(path: str) -> types.ModuleType:
    module = new_module(path)
    sys.argv = [path]
    with open(path, "rb") as file:
        code = compile(file.read(), path, "exec", dont_inherit=True)
    exec(code, vars(module))
    return module


def load_function(path: str, name: str) -> Callable[..., Any]:
    module = load_module(path)
    function: Callable[..., Any] | None = getattr(module, name, None)
    if function is None or not callable(function):
        defined = [key for key, value in vars(module).items() if inspect.isfunction(value)]
        raise Mistake(f"the file has no function {name}; it has: {', '.join(defined) or 'none'}")
    return function


def source_files(path: str, error: BaseException | None = None) -> list[str]:
    """Returns the user's own files that have run, and the places where a missing package would appear."""
    files = [getattr(module, "__dict__", {}).get("__file__") for module in list(sys.modules.values())]
    if error is not None:
        files += [frame.filename for frame in traceback.extract_tb(error.__traceback__)]
    if isinstance(error, SyntaxError):
        files.append(error.filename)
    folder = os.path.join(os.path.dirname(path), "")
    libraries = tuple(os.path.join(p, "") for p in sys.path if not folder.startswith(os.path.join(p, "")))
    own = {file for file in files if isinstance(file, str) and file.startswith(folder)}
    own = {file for file in own if not file.startswith(libraries)}
    if isinstance(error, ModuleNotFoundError) and error.name:
        package = error.name.partition(".")[0]
        for place in filter(os.path.isdir, sys.path):
            own |= {os.path.join(place, package + ".py"), os.path.join(place, package, "__init__.py")}
    return sorted(own)


class Step:
    """One snapshot. It builds the user's graph, and reads the user's partition of it."""

    def __init__(self, number: int, line: bytes, names: list[Any], request: Message) -> None:
        self.number, self.request, self.names = number, request, names
        self.data = json.loads(line)
        self.nodes = [names[node] for node in self.data["nodes"]]
        self.has_edges = bool(self.data["weights"])

    def graph(self) -> Any:
        data, self.data = self.data, {"nodes": self.data["nodes"]}  # the edges are needed only once
        library = importlib.import_module(self.request["library"])
        directed = self.request["directed"]
        about = {"step": self.number, "kind": self.request["kind"]}
        weights = map(float, data["weights"])
        if self.request["library"] == "igraph":
            index = {node: i for i, node in enumerate(data["nodes"])}
            edges = [(index[u], index[v]) for u, v in zip(data["sources"], data["targets"])]
            graph = library.Graph(n=len(index), edges=edges, directed=directed, graph_attrs=about)
            graph.vs["name"] = graph.vs["id"] = self.nodes  # leidenalg follows a node over time by "id"
            graph.es["weight"] = list(weights)
            if data["sides"]:
                graph.vs["type"] = data["sides"]
            return graph
        graph = library.DiGraph(**about) if directed else library.Graph(**about)
        graph.add_nodes_from(self.nodes)
        sources, targets = ([self.names[node] for node in data[end]] for end in ("sources", "targets"))
        graph.add_weighted_edges_from(zip(sources, targets, weights))
        for node, is_target in zip(self.nodes, data["sides"] or []):
            graph.nodes[node]["bipartite"] = int(is_target)
        return graph

    def answer(self, partition: Any) -> Message:
        ids = dict(zip(self.nodes, self.data["nodes"]))
        pairs = set()
        try:
            for node, label in memberships(partition, self.nodes):
                if is_collection(node) or node not in ids:
                    raise Mistake(f"{describe(node)} is not a node of this step")
                pairs.add((ids[node], label_text(label)))
        except Mistake as mistake:
            raise Mistake(f"bad answer at step {self.number}: {mistake}") from None
        ordered = sorted(pairs)
        return {"nodes": [node for node, _ in ordered], "labels": [label for _, label in ordered]}


def seeded(function: Callable[..., Any], request: Message) -> Callable[..., Any]:
    """Seeds the global generators, and returns the function with its keyword arguments."""
    seed, arguments = request["seed"], request["arguments"] or {}
    random.seed(seed)  # networkx and igraph draw from this one
    with contextlib.suppress(ImportError):
        importlib.import_module("numpy.random").seed(seed)
    with contextlib.suppress(ValueError):  # a compiled function may have no signature
        if "seed" in inspect.signature(function).parameters:
            arguments["seed"] = seed
    return functools.partial(function, **arguments)


def processor_seconds() -> float:
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


class Timed:
    """Adds up the processor time of a function's calls, which leaves out building the graphs and reading the answer."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function, self.seconds = function, 0.0

    def __call__(self, graphs: Any) -> Any:
        start = processor_seconds()
        returned = self.function(graphs)
        if isinstance(returned, Iterator):  # a generator works only as it is read
            returned = list(returned)
        self.seconds += processor_seconds() - start
        return returned


def detect(function: Callable[..., Any], request: Message, lines: list[bytes]) -> list[Message]:
    names = [int(name) for name in request["names"]] if request["numeric"] else request["names"]
    each_step = (Step(t, line, names, request) for t, line in enumerate(lines))
    if request["per_step"]:
        return [step.answer(function(step.graph()) if step.has_edges else []) for step in each_step]
    steps = list(each_step)
    return answers(steps, function([step.graph() for step in steps]))


def answers(steps: list[Step], returned: Any) -> list[Message]:
    if not is_collection(returned) or isinstance(returned, Mapping):
        raise Mistake(f"bad answer: got {describe(returned)}, want a list with a partition for each step")
    partitions = list(returned)
    if len(partitions) != len(steps):
        raise Mistake(f"bad answer: got a list of {len(partitions)}, want {len(steps)}: a partition for each step")
    return [step.answer(partition) for step, partition in zip(steps, partitions)]


def explain(error: BaseException, request: Message) -> str:
    """Returns the cause on the first line, and then the traceback without our own frames."""
    if isinstance(error, Mistake):
        return str(error)
    text = f"{type(error).__name__}: {error}"
    if isinstance(error, ModuleNotFoundError):
        text += f"; install it for {sys.executable}, or choose another Python with python="
    if isinstance(error, (AttributeError, TypeError)) and "'list'" in text and not request["per_step"]:
        text += "; if the function takes one graph, give per_step=True"
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if not frame.filename.startswith("<theseus")]
    frames = [frame for frame in frames if "importlib" not in frame.filename]
    return "\n".join([text, "".join(traceback.format_list(frames))]).rstrip()


def serve(marker: str) -> None:
    # The conversation moves to descriptors of its own, out of reach of print, input and C code.
    requests, replies, log = open(os.dup(0), "rb"), open(os.dup(1), "w"), os.dup(2)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    faulthandler.enable()

    def reply(**message: Any) -> None:
        print(marker + json.dumps(message), file=replies, flush=True)

    for header in requests:
        request = json.loads(header)
        lines = [requests.readline() for _ in range(request["steps"])]
        path = request["path"]
        try:
            importlib.invalidate_caches()
            function = load_function(path, request["function"])
            reply(files=source_files(path))  # now, in case the call never returns
            timed = Timed(seeded(function, request))
            steps = detect(timed, request, lines)
            reply(done=True, steps=steps, seconds=timed.seconds, files=source_files(path))
        except BaseException as error:  # sys.exit() too
            reply(done=True, error=explain(error, request), files=source_files(path, error))
        os.write(log, marker.encode() + b"\n")


if __name__ == "__main__":
    if sys.platform != "win32":
        end_with_theseus()
    serve(sys.argv[1])
