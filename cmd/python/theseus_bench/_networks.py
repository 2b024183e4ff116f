"""Networks as other libraries hold them, in and out."""

from __future__ import annotations

import ast
import importlib
import io
import numbers
import sys
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from . import _engine, _frames, _functions, _values


def is_network(value: Any) -> bool:
    return any(isinstance(value, sys.modules[name].Graph) for name in ("networkx", "igraph") if sys.modules.get(name))


def is_array(value: Any) -> bool:
    return not isinstance(value, _values.Value) and (hasattr(value, "__array__") or hasattr(value, "toarray"))


def as_argument(builtin: str, parameter: str, value: Any) -> tuple[Any, dict[str, Any]]:
    """Converts data where a builtin takes a file or a graph. Also returns the arguments that the data imply."""
    if isinstance(value, _functions.Steps):
        return value.as_graph(), {}
    if parameter == "path" and builtin.startswith("read_") or (builtin, parameter) == ("analyze", "source"):
        return file_of(value)
    if parameter in ("graph", "snapshot") and (is_network(value) or is_array(value) or isinstance(value, list)):
        graph = sys.modules[__package__].read_graph(value)
        return graph[0] if parameter == "snapshot" else graph, {}
    return value, {}


def asks_about_na(error: _engine.Error) -> bool:
    """Tells whether a reader wondered if a word such as NA names nobody, and not a number such as -1."""
    answers = [ast.literal_eval(answer["missing"]) for answer in error.answers if "missing" in answer]
    return [] in answers and not any(name.lstrip("-").isdigit() for names in answers for name in names)


def file_of(value: Any) -> tuple[Any, dict[str, Any]]:
    """Returns what is no data as it is."""
    if _frames.is_frame(value):
        return _frames.file_of(value)
    if is_network(value) or isinstance(value, Iterator):
        return file_of([value] if is_network(value) else list(value))
    if is_array(value):
        return array_file(dense(value)), {}
    if not isinstance(value, Sequence) or isinstance(value, (str, bytes)) or not value:
        return value, {}
    if all(is_network(step) or _frames.is_frame(step) for step in value):
        return steps_file([network_of(step) for step in value])
    if all(map(is_array, value)):
        shapes = {step.shape for step in value}
        if len(shapes) > 1:
            raise _engine.Error(f"the matrices must have one shape, and have {sorted(shapes)}")
        return array_file(sys.modules["numpy"].stack([dense(step) for step in value])), {"format": "time-first"}
    return value, {}


def dense(array: Any) -> Any:
    return array.toarray() if hasattr(array, "toarray") else importlib.import_module("numpy").asarray(array)


def array_file(array: Any) -> _values.File:
    if array.dtype.kind not in "biuf":
        raise _engine.Error(f"the array holds {array.dtype}, and a matrix must hold real numbers")
    saved = io.BytesIO()
    sys.modules["numpy"].save(saved, array)
    return _values.File("array.npy", saved.getbuffer())


class Network(NamedTuple):
    nodes: dict[Any, dict[str, Any]]  # with their attributes
    edges: list[tuple[Any, Any, Any]]
    directed: bool


def network_of(step: Any) -> Network:
    if _frames.is_frame(step):  # a matrix with names, such as that of DataFrame.corr
        if not step.index.equals(step.columns):
            raise _engine.Error("a DataFrame in a list must be a matrix, with the same names on both sides")
        numpy, names, matrix = sys.modules["numpy"], step.index.tolist(), step.fillna(0).to_numpy(float)
        kept = numpy.triu(matrix) if numpy.allclose(matrix, matrix.T, atol=0) else matrix
        edges = [(names[i], names[j], float(kept[i, j])) for i, j in zip(*kept.nonzero())]
        return Network({name: {} for name in names}, edges, False)
    if hasattr(step, "vs"):
        names = step.vs["name"] if "name" in step.vs.attributes() else list(range(step.vcount()))
        weights = step.es["weight"] if "weight" in step.es.attributes() else [None] * step.ecount()
        nodes = {name: vertex.attributes() for name, vertex in zip(names, step.vs)}
        if len(nodes) < len(names):
            raise _engine.Error("two vertices of an igraph graph have the same name")
        edges = [(names[u], names[v], weight) for (u, v), weight in zip(step.get_edgelist(), weights)]
        return Network(nodes, edges, step.is_directed())
    return Network(dict(step.nodes(data=True)), list(step.edges(data="weight")), step.is_directed())


def targets_among(nodes: dict[Any, dict[str, Any]], steps: list[Network]) -> set[Any]:
    """Returns the second mode, if each node declares its mode as networkx or igraph do, and every edge crosses."""
    modes = {node: about.get("bipartite", about.get("type")) for node, about in nodes.items()}
    declared = all(isinstance(mode, numbers.Integral) and mode in (0, 1) for mode in modes.values())
    crossing = declared and all(modes[u] != modes[v] for step in steps for u, v, _ in step.edges)
    return {node for node, mode in modes.items() if crossing and mode}


def steps_file(steps: list[Network]) -> tuple[Any, dict[str, Any]]:
    """Returns the layout that write calls "steps", where a row may also be a node alone, or an empty step."""
    nodes: dict[Any, dict[str, Any]] = {}
    for step in steps:
        for node, about in step.nodes.items():
            nodes.setdefault(node, {}).update(about)
    names = {node: str(node) for node in nodes}
    if len({*names.values(), ""}) <= len(names):
        raise _engine.Error("a node goes by its text, which must not be empty, nor that of another node")
    targets, directed = targets_among(nodes, steps), any(step.directed for step in steps)
    rows = []
    for t, step in enumerate(steps):
        for u, v, weight in step.edges + [(v, u, w) for u, v, w in step.edges if directed and not step.directed]:
            u, v = (v, u) if u in targets else (u, v)
            rows.append((str(t), names[u], names[v], "1" if weight is None else str(weight)))
        linked = {node for u, v, weight in step.edges for node in (u, v) if u != v and weight != 0}
        for node in (node for node in step.nodes if node not in linked):
            rows.append((str(t), "", names[node], "") if node in targets else (str(t), names[node], "", ""))
        if not step.nodes:
            rows.append((str(t), "", "", ""))
    implied: dict[str, Any] = {"format": "steps", "missing": []}
    implied.update({"two_mode": True} if targets else {"directed": True} if directed else {})
    kept: Any = (str, numbers.Real)  # and not lists, positions or objects
    scalars = [{str(key): cell for key, cell in about.items() if isinstance(cell, kept)} for about in nodes.values()]
    if any(scalars):
        implied.update(nodes=[{**row, "node": name} for row, name in zip(scalars, names.values())], node_column="node")
    columns = [_frames.packed_texts(texts) for texts in zip(*rows)]
    headed = list(zip(["step", "source", "target", "weight"], columns))
    return _engine.operate("csv", "the graphs", len(rows), headed), implied


def exported(value: _values.Value, library: str) -> Any:
    if type(value).__name__ == "Snapshot":
        return exported(_engine.builtin("Graph", [value]), library)[0]
    if type(value).__name__ != "Graph":
        raise TypeError(f"got a {type(value).__name__}, want a Graph or a Snapshot")
    graphs = list(_functions.Steps(value, library))
    attributes = {str(row.pop("node")): row for row in _engine.operate("getattr", value, "attributes")}
    for graph, label in zip(graphs, _engine.operate("getattr", value, "time_labels")):
        (graph.graph if library == "networkx" else graph)["time"] = label
        for node, about in graph.nodes(data=True) if library == "networkx" else zip(graph.vs["name"], graph.vs):
            for key, cell in attributes[str(node)].items():
                if cell is not None and (library, key) != ("igraph", "name"):
                    about[key] = cell
    return graphs
