"""Gives shapes.py random partitions in every shape, and prints those that it misreads."""

import random
import sys
import types
from typing import Any, Iterable

import networkx
import numpy
import pandas
import scipy.sparse
from shapes import Mistake, memberships


def grouped(pairs: Iterable[tuple[Any, Any]]) -> dict[Any, list[Any]]:
    groups: dict[Any, list[Any]] = {}
    for node, label in pairs:
        groups.setdefault(label, []).append(node)
    return groups


def shapes_of_cover(pairs: list[tuple[Any, int]], nodes: list[Any]) -> dict[str, Any]:
    groups, labels = grouped(pairs), grouped((label, node) for node, label in pairs)
    matrix = numpy.array([[int(label in labels.get(node, [])) for label in groups] for node in nodes])
    frame = pandas.DataFrame(pairs, columns=["Node", "Community"])
    return {
        "sets": [set(group) for group in groups.values()],
        "lists": list(groups.values()),
        "label to nodes": groups,
        "items": list(groups.items()),
        "node to labels": labels,
        "labels in order": [labels.get(node, []) for node in nodes],
        "pairs": pairs,
        "pairs, label first": [(label, node) for node, label in pairs],
        "two lists": tuple(zip(*pairs)),
        "frame": frame,
        "frame with more": frame.assign(step=0)[["step", "Community", "Node"]],
        "unnamed frame": pandas.DataFrame(pairs),
        "columns": frame.to_dict("list"),
        "records": frame.to_dict("records"),
        "series": frame.set_index("Node")["Community"],
        "indexed frame": frame.set_index("Node"),
        "grouped series": frame.groupby("Community")["Node"].apply(list),
        "one-hot": matrix,
        "one-hot floats": matrix.astype(float).tolist(),
        "one-hot transposed": matrix.T.astype(bool),
        "one-hot sparse": scipy.sparse.csr_matrix(matrix),
        "one-hot frame": pandas.DataFrame(matrix, index=nodes),
        "cdlib": types.SimpleNamespace(communities=list(groups.values()), graph=None),
    }


def shapes_of_partition(pairs: list[tuple[Any, int]]) -> dict[str, Any]:
    groups, labels = grouped(pairs), numpy.array([label for _, label in pairs])
    return {
        "node to label": dict(pairs),
        "node to its community": {node: set(groups[label]) for node, label in pairs},
        "membership": labels,
        "column": labels[:, None],
        "counted series": pandas.Series(labels),
        "co-membership": labels[:, None] == labels[None, :],
        "estimator": types.SimpleNamespace(labels_=labels),
    }


def check(name: str, value: Any, nodes: list[Any], want: Any) -> None:
    """Wants the groups, or a refusal that holds a text."""
    try:
        got: Any = sorted(map(sorted, grouped(memberships(value, nodes)).values()))
    except Mistake as mistake:
        got = str(mistake)
    if not (want in got if isinstance(want, str) else got == sorted(map(sorted, want))):
        print(f"{name}: {value!r:.200} on {len(nodes)} nodes gives {got!r:.200}")


def main() -> None:
    draw = random.Random(1)
    for trial in range(int(sys.argv[1])):
        count, communities = draw.randint(16, 40), draw.randint(2, 5)
        namings: list[list[Any]] = [list(range(count)), list(range(1, count + 1)), [f"n{i}" for i in range(count)]]
        nodes = namings[trial % 3]
        labels = [i % communities + trial % 2 for i in range(count)]
        draw.shuffle(labels)
        pairs = list(zip(nodes, labels))
        shared = [(node, (label + 1 - trial % 2) % communities + trial % 2) for node, label in pairs[:3]]
        for kind, cover in {"partition": pairs, "overlap": pairs + shared, "partial": pairs[2:]}.items():
            shapes = {**shapes_of_cover(cover, nodes), **(shapes_of_partition(pairs) if cover is pairs else {})}
            for name, value in shapes.items():
                check(f"{kind} as {name}", value, nodes, grouped(cover).values())

    four = [0, 1, 2, 3]
    small: list[Any] = [[(0, 1), (2, 3)], [(0, 1), (1, 2)], [[0], [1], [2], [3]], [[0, 1]], [[1, 0], [3, 2]], [four]]
    for groups in small + [[]]:
        check("small groups", groups, four, groups)
        check("small groups by label", dict(enumerate(groups)), four, groups)
    check("singletons as pairs", [(0, 1), (1, 2), (2, 3), (3, 0)], four, [[0], [1], [2], [3]])
    check("a star, or three labelled nodes", [(1, 0), (2, 0), (3, 0)], four, "it could be")
    check("soft memberships", numpy.full((4, 2), 0.5), four, "argmax")
    check("a graph", networkx.path_graph(4), four, "got the Graph")
    check("unknown columns", pandas.DataFrame({"a": four, "b": [0, 0, 1, 1], "c": 0}), four, "the columns")


if __name__ == "__main__":
    main()
