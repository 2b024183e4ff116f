"""Prints the CPU seconds that networkx takes for set 1 at the given size."""

import sys
import time

import networkx as nx


def seconds(nodes: int, seed: int) -> float:
    start = time.process_time()
    nx.LFR_benchmark_graph(
        nodes,
        tau1=2,
        tau2=1.1,  # networkx refuses 1, and overflows near it
        mu=0.2,
        min_degree=12,  # a mean of 20, which networkx fails to solve for
        max_degree=40,
        min_community=20,
        max_community=60,
        seed=seed,
    )
    return time.process_time() - start


if __name__ == "__main__":
    print(sorted(seconds(int(sys.argv[1]), seed) for seed in range(3))[1])
