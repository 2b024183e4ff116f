"""Prints the statistics of models_test.go for an independent generator.

Usage: peer_statistics.py FOLDER MODEL REPLICATES, where FOLDER holds make_cases.py.
"""

import importlib
import sys

import numpy as np


def main(folder: str, model: str, replicates: str) -> None:
    sys.dont_write_bytecode = True
    sys.path.insert(0, folder)
    cases = importlib.import_module("make_cases")
    for seed in range(int(replicates)):
        rng = np.random.default_rng(seed)
        if model == "dsbm":
            case = cases.ghasemian(rng, n=200, steps=10, k=4, degree=8, eta=0.8, eps=0.3)
        else:
            case = cases.bazzi(rng, n=150, steps=10, k=5, p=0.9, mu=0.4)
        steps = list(zip(case.edges, case.labels))
        degrees = np.concatenate([np.bincount(edges.ravel(), minlength=len(labels)) for edges, labels in steps])
        inside = np.concatenate([labels[edges[:, 0]] == labels[edges[:, 1]] for edges, labels in steps])
        kept = case.labels[1:] == case.labels[:-1]
        largest = [np.bincount(labels).max() / len(labels) for labels in case.labels]
        print(degrees.mean(), degrees.std(), inside.mean(), kept.mean(), np.mean(largest))


if __name__ == "__main__":
    main(*sys.argv[1:])
