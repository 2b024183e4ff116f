"""The merge/split column of Granell's table I, with no code of Theseus.

Prints the mean squared NVI for windows of 1, 2 and 5 steps, over six draws.
"""

import math
import random
from collections import Counter, defaultdict
from typing import Hashable, Iterable

import igraph
import leidenalg
import numpy

BLOCK, NODES, PERIOD, P_IN, P_OUT = 32, 64, 100, 0.5, 0.05
Labels = list[list[int]]
TRUTH: Labels = [[0] * NODES if 33 <= t <= 67 else [0] * BLOCK + [1] * BLOCK for t in range(PERIOD + 1)]


def draw(rng: numpy.random.Generator) -> list[igraph.Graph]:
    linked = numpy.triu(rng.random((NODES, NODES)) < P_IN, 1)
    linked[:BLOCK, BLOCK:] = False
    inside = numpy.argwhere(linked).tolist()
    across = [(int(i) // BLOCK, BLOCK + int(i) % BLOCK) for i in rng.permutation(BLOCK**2)]
    low, high = rng.binomial(BLOCK**2, P_OUT), rng.binomial(BLOCK**2, P_IN)
    counts = [round(low + (1 - abs(1 - 2 * t / PERIOD)) * (high - low)) for t in range(PERIOD + 1)]
    return [igraph.Graph(NODES, inside + across[:m], vertex_attrs={"id": list(range(NODES))}) for m in counts]


def entropy(labels: Iterable[Hashable]) -> float:
    return -sum(count / NODES * math.log(count / NODES) for count in Counter(labels).values())


def squared_error(found: Labels, window: int) -> float:
    squares = []
    for t in range(len(TRUTH) - window + 1):
        a, b = list(zip(*TRUTH[t : t + window])), list(zip(*found[t : t + window]))
        squares.append(((2 * entropy(zip(a, b)) - entropy(a) - entropy(b)) / math.log(NODES)) ** 2)
    return sum(squares) / len(squares)


def detect(graphs: list[igraph.Graph], omega: float, seed: int) -> Labels:
    if omega == 0:
        random.seed(seed)  # igraph draws from Python's stream
        return [graph.community_multilevel().membership for graph in graphs]
    quality = leidenalg.RBConfigurationVertexPartition
    return leidenalg.find_partition_temporal(graphs, quality, interslice_weight=omega, seed=seed)[0]


if __name__ == "__main__":
    errors = defaultdict(list)
    for seed in range(6):
        graphs = draw(numpy.random.default_rng(seed))
        for omega in (0, 0.5, 2):
            found = detect(graphs, omega, seed)
            errors[omega].append([squared_error(found, window) for window in (1, 2, 5)])
    for omega, rows in errors.items():
        print(omega, numpy.mean(rows, axis=0).round(4))
