"""Functions, good and bad, for the tests of detect.python."""

import ctypes
import importlib
import os
import random
import subprocess
import sys
from typing import Any, Callable

import numpy


def shaped(graph: Any, shape: str) -> Any:
    shapes: dict[str, Callable[[], Any]] = {
        "sets": lambda: [{"a", "b"}, {"c", "d"}],
        "by_node": lambda: {"d": 1, "a": 0, "b": 0, "c": 1},
        "by_label": lambda: {"x": ["a", "b"], "y": ("c", "d")},
        "membership": lambda: [4, 4, 2, 2],
        "array": lambda: numpy.array([0.0, 0.0, 1.0, 1.0]),
        "generator": lambda: (set(edge) for edge in graph.edges),
        "clustering": lambda: graph.permute_vertices([0, 2, 1, 3]).components(),
        "cover": lambda: graph.components().as_cover(),
        "dendrogram": lambda: graph.community_fastgreedy(),
    }
    return shapes[shape]()


def fixed(graphs: list[Any], answer: Any) -> Any:
    return answer


def labelled(graphs: list[Any], label: object) -> Any:
    return [{str(label): list(graph)} for graph in graphs]


def echo(graphs: list[Any], **arguments: Any) -> Any:
    return labelled(graphs, f"{type(graphs[0]).__name__} {list(graphs[0].edges(data='weight'))} {arguments}")


def draw(graphs: list[Any], seed: int) -> Any:
    return labelled(graphs, f"{seed} {random.random()} {numpy.random.rand()}")


def pid(graphs: list[Any]) -> Any:
    return labelled(graphs, os.getpid())


def helped(graphs: list[Any]) -> Any:
    return labelled(graphs, importlib.import_module("helper").LABEL)


def noisy(graphs: list[Any]) -> Any:
    print("from Python")
    ctypes.CDLL(None).printf(b"from C\n")
    os.system("echo from a child")
    return labelled(graphs, sys.stdin.read() or "no input")


def raises(graphs: list[Any]) -> float:
    return 1 / 0


def imports(graphs: list[Any]) -> None:
    importlib.import_module("not_installed")


def exits(graphs: list[Any]) -> None:
    sys.exit(3)


def crashes(graphs: list[Any]) -> None:
    ctypes.string_at(0)


def hangs(graphs: list[Any], forever: bool = True) -> Any:
    child = subprocess.Popen(["sleep", "300"])
    with open("pids", "w") as file:
        file.write(f"{os.getpid()},{child.pid}")
    if forever:
        ctypes.PyDLL(None).sleep(300)  # PyDLL keeps the interpreter's lock, as a loop in C would
    return labelled(graphs, "done")
