#!/usr/bin/env python3
"""A detector for detect.external: igraph's Leiden on each step.

Usage: igraph_leiden.py GRAPH OUT [SEED]
"""

import csv
import random
import sys
from collections import defaultdict

import igraph

Edge = tuple[str, str, float]


def read_steps(path: str) -> dict[int, list[Edge]]:
    steps: dict[int, list[Edge]] = defaultdict(list)
    with open(path, newline="", encoding="utf-8") as file:
        for row in csv.DictReader(file):
            if row["target"]:  # otherwise an isolated node, which Theseus labels itself
                steps[int(row["step"])].append((row["source"], row["target"], float(row["weight"])))
    return steps


def detect(edges: list[Edge]) -> dict[str, int]:
    graph = igraph.Graph.TupleList(edges, weights=True)
    found = graph.community_leiden(objective_function="modularity", weights="weight")
    return dict(zip(graph.vs["name"], found.membership))


def main(graph_path: str, out_path: str, seed: str = "0") -> None:
    random.seed(int(seed))  # igraph draws from Python's generator
    with open(out_path, "w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["step", "node", "community"])
        for step, edges in read_steps(graph_path).items():
            writer.writerows((step, node, label) for node, label in detect(edges).items())


if __name__ == "__main__":
    main(*sys.argv[1:])
