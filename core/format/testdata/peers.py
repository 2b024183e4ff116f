"""Reads files with pandas or networkx, and prints a line of JSON for each with what they found."""

import json
import sys
import time
from typing import Any


def timing(path: str) -> float:
    import pandas

    start = time.perf_counter()
    pandas.read_csv(path)
    return time.perf_counter() - start


def table(path: str) -> list[list[str]]:
    import pandas

    frame = pandas.read_csv(path, dtype=str, keep_default_na=False)
    return [list(frame.columns), *frame.values.tolist()]


def network(path: str) -> list[str]:
    """Returns a sorted line for each node and each edge, with its attributes."""
    import networkx

    graph = {
        "gexf": networkx.read_gexf,
        "graphml": networkx.read_graphml,
        "edges": networkx.read_weighted_edgelist,
        "tgraph": lambda p: networkx.read_edgelist(
            p, create_using=networkx.MultiGraph, data=[("weight", float), ("t", int)]
        ),
    }[path.rpartition(".")[2]](path)

    def line(names: list[str], data: dict[str, Any]) -> str:
        kept = {key: value for key, value in data.items() if key not in ("id", "label")}
        return "-".join(sorted(names)) + " " + json.dumps(kept, sort_keys=True, ensure_ascii=False)

    nodes = [line([u], data) for u, data in graph.nodes(data=True)]
    edges = [line([u, v], data) for u, v, data in graph.edges(data=True)]
    return sorted(nodes + edges)


if __name__ == "__main__":
    task = {"time": timing, "table": table, "network": network}[sys.argv[1]]
    for argument in sys.argv[2:]:
        print(json.dumps(task(argument)))
