"""Belief propagation on generate.dsbm's model, told the true parameters (Ghasemian et al., 2016).

Usage, through detect.external: oracle.py {graph} {out} {seed} N STEPS K DEGREE ETA LAMBDA
It sees the edges and the parameters, but never the planted labels.
"""

import csv
import sys

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

MAX_SWEEPS = 100
TOLERANCE = 1e-4  # the mean change of a belief in a sweep, below which it has converged
FIELD_ROUNDS = 3  # a field that lags behind the beliefs makes all the nodes of a step swing together


def normalised(rows: Floats) -> Floats:
    return rows / (rows @ np.ones(rows.shape[-1]))[..., None]


def propagate(
    edges: list[NDArray[np.int64]], n: int, k: int, degree: float, eta: float, lam: float, seed: int
) -> Floats:
    """Returns beliefs by step, node and group. Each step's edges are an array of pairs of nodes."""
    random = np.random.default_rng(seed)
    steps = len(edges)
    # Every edge carries a message each way. Reversing the list of messages reverses each one.
    receivers = [np.concatenate([pairs[:, 0], pairs[::-1, 1]]) for pairs in edges]
    messages = [random.dirichlet(np.full(k, 20.0), len(nodes)) for nodes in receivers]
    beliefs, from_past, from_future = np.full((3, steps, n, k), 1 / k)
    field = np.zeros((steps, k))

    for sweep in range(MAX_SWEEPS):
        before = beliefs.copy()
        for t in range(steps) if sweep % 2 == 0 else reversed(range(steps)):
            factors = 1 - lam + lam * k * messages[t]
            logs = np.log(factors)
            evidence = np.stack([np.bincount(receivers[t], logs[:, r], n) for r in range(k)], axis=1)
            # The field stands for the pairs without an edge, which speak against a large group.
            without_field = np.exp(evidence) * from_past[t] * from_future[t]
            for _ in range(FIELD_ROUNDS):
                shares = np.ones(n) @ normalised(without_field * np.exp(-field[t])) / n
                field[t] += (degree * lam * (k * shares - 1) - field[t]) / (1 + degree * lam)
            likelihood = np.exp(evidence - field[t])
            beliefs[t] = normalised(likelihood * from_past[t] * from_future[t])
            messages[t] = normalised(beliefs[t][receivers[t]] / factors)[::-1]
            if t + 1 < steps:
                from_past[t + 1] = eta * normalised(likelihood * from_past[t]) + (1 - eta) / k
            if t > 0:
                from_future[t - 1] = eta * normalised(likelihood * from_future[t]) + (1 - eta) / k
        if np.abs(beliefs - before).mean() < TOLERANCE:
            break
    return beliefs


def main(graph_path: str, out_path: str, *numbers: str) -> None:
    seed, n, steps, k = map(int, numbers[:4])
    degree, eta, lam = map(float, numbers[4:])
    index: dict[str, int] = {}
    pairs: list[list[list[int]]] = [[] for _ in range(steps)]
    present: list[set[str]] = [set() for _ in range(steps)]
    with open(graph_path, newline="") as file:
        for row in csv.DictReader(file):
            names = [name for name in (row["source"], row["target"]) if name]
            nodes = [index.setdefault(name, len(index)) for name in names]
            present[int(row["step"])].update(names)
            if len(nodes) == 2:
                pairs[int(row["step"])].append(nodes)

    edges = [np.array(step, dtype=np.int64).reshape(-1, 2) for step in pairs]
    labels = propagate(edges, n, k, degree, eta, lam, seed).argmax(axis=2)
    with open(out_path, "w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["step", "node", "community"])
        for t, step_names in enumerate(present):
            writer.writerows((t, name, labels[t, index[name]]) for name in sorted(step_names))


if __name__ == "__main__":
    main(*sys.argv[1:])
