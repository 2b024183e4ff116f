"""Times one piece of work in a peer library, on files that the Go benchmarks write.

Usage: peers.py TASK FILE... ; prints {"seconds": ..., "values": [...]} as JSON.
Reading the files and building the peer's graphs are not timed.
"""

import json
import random
import sys
import time
from typing import Callable, TypeVar

import igraph
import leidenalg
import pandas
from sklearn import metrics

T = TypeVar("T")
Answer = tuple[float, list[float]]


def timed(work: Callable[[], T]) -> tuple[float, T]:
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


def read_steps(path: str) -> list[igraph.Graph]:
    graphs = []
    for _, rows in pandas.read_csv(path).dropna().groupby("step"):
        ends, names = pandas.factorize(pandas.concat([rows.source, rows.target]), sort=True)
        graph = igraph.Graph(n=len(names), edges=ends.reshape(2, -1).T.tolist())
        graph.vs["id"] = [int(name) for name in names]
        graphs.append(graph)
    return graphs


def partition_steps(path: str, method: Callable[[igraph.Graph], igraph.VertexClustering]) -> Answer:
    graphs = read_steps(path)
    seconds, partitions = timed(lambda: [method(graph) for graph in graphs])
    weighted = sum(graph.modularity(p.membership) * graph.vcount() for graph, p in zip(graphs, partitions))
    return seconds, [weighted / sum(graph.vcount() for graph in graphs)]


def louvain(path: str) -> Answer:
    return partition_steps(path, lambda graph: graph.community_multilevel())


def leiden(path: str) -> Answer:
    return partition_steps(path, lambda graph: graph.community_leiden(objective_function="modularity"))


def infomap(path: str) -> Answer:
    """Returns the labels of all steps, one after another."""
    graphs = read_steps(path)
    seconds, partitions = timed(lambda: [graph.community_infomap(trials=10) for graph in graphs])
    return seconds, [label for partition in partitions for label in partition.membership]


def block_model(path: str) -> Answer:
    """Fits graph-tool's degree-corrected block model to the sum of all steps, and returns each node's block."""
    import graph_tool.all as gt  # only this task needs it

    gt.openmp_set_num_threads(1)
    gt.seed_rng(1)
    rows = pandas.read_csv(path).dropna()
    graph = gt.Graph(directed=False)
    graph.add_edge_list(rows[["source", "target"]].to_numpy(dtype=int))
    seconds, state = timed(lambda: gt.minimize_blockmodel_dl(graph))
    return seconds, [float(block) for block in state.get_blocks().a]


def temporal(path: str, out: str) -> Answer:
    graphs = read_steps(path)
    seconds, (labels, _) = timed(
        lambda: leidenalg.find_partition_temporal(
            graphs, leidenalg.RBConfigurationVertexPartition, interslice_weight=0.5, seed=1
        )
    )
    rows = [(t, node, label) for t, graph in enumerate(graphs) for node, label in zip(graph.vs["id"], labels[t])]
    pandas.DataFrame(rows, columns=["step", "node", "community"]).to_csv(out, index=False)
    return seconds, []


def read_labels(truth: str, found: str) -> pandas.DataFrame:
    both = pandas.read_csv(truth).dropna().merge(pandas.read_csv(found), on=["step", "node"], how="left")
    both["true"] = pandas.factorize(both.community_x)[0]
    labels = pandas.Series(pandas.factorize(both.community_y)[0])
    both["found"] = labels.where(labels >= 0, -1 - both.index)  # a node left out is alone
    return both


MEASURES = [metrics.adjusted_mutual_info_score, metrics.adjusted_rand_score]


def per_step(truth: str, found: str) -> Answer:
    steps = [(rows["true"].values, rows["found"].values) for _, rows in read_labels(truth, found).groupby("step")]
    scored = sum(len(a) for a, _ in steps)
    return timed(lambda: [sum(measure(a, b) * len(a) for a, b in steps) / scored for measure in MEASURES])


def longitudinal(truth: str, found: str) -> Answer:
    both = read_labels(truth, found)
    return timed(lambda: [measure(both["true"].values, both["found"].values) for measure in MEASURES])


def directed_signed(path: str) -> Answer:
    """Scores, then optimises, one directed, signed step given as JSON edges and labels."""
    with open(path, encoding="utf-8") as file:
        case = json.load(file)
    labels, density = case["Labels"], case["Density"]

    def graph_of(edges: list[tuple[int, int, float]]) -> igraph.Graph:
        weights = {"weight": [w for _, _, w in edges]}
        return igraph.Graph(n=len(labels), edges=[e[:2] for e in edges], directed=True, edge_attrs=weights)

    edges = [(e["U"], e["V"], e["Weight"]) for e in case["Edges"]]
    parts = [graph_of([(u, v, sign * w) for u, v, w in edges if sign * w > 0]) for sign in (1, -1)]
    total = sum(abs(w) for _, _, w in edges)
    positive, negative = (
        igraph.GraphBase.modularity(part, labels, "weight", 1, True) * sum(part.es["weight"]) for part in parts
    )
    potts = leidenalg.CPMVertexPartition(graph_of(edges), labels, weights="weight", resolution_parameter=density)
    scores = [(positive - negative) / total, potts.quality()]

    optimiser = leidenalg.Optimiser()
    optimiser.set_rng_seed(1)
    potts = leidenalg.CPMVertexPartition(graph_of(edges), weights="weight", resolution_parameter=density)
    optimiser.optimise_partition(potts)
    layers = [leidenalg.RBConfigurationVertexPartition(part, weights="weight") for part in parts]
    optimiser.consider_comms = leidenalg.ALL_COMMS
    optimiser.optimise_partition_multiplex(layers, layer_weights=[1, -1])
    return 0, [*scores, (layers[0].quality() - layers[1].quality()) / total, potts.quality()]


FUNCTIONS: list[Callable[..., Answer]] = [
    louvain, leiden, infomap, block_model, temporal, per_step, longitudinal, directed_signed,
]
TASKS = {task.__name__: task for task in FUNCTIONS}

if __name__ == "__main__":
    random.seed(1)  # igraph draws from Python's stream
    elapsed, values = TASKS[sys.argv[1]](*sys.argv[2:])
    print(json.dumps({"seconds": elapsed, "values": values}))
