"""Detectors for detect.python, from leidenalg and igraph. Both need library="igraph"."""

import igraph
import leidenalg


def temporal_leiden(graphs: list[igraph.Graph], seed: int, omega: float = 1.0) -> list[list[int]]:
    """Maximises multislice modularity (Mucha et al., 2010), where omega couples each step to the next."""
    quality = leidenalg.RBConfigurationVertexPartition
    memberships, _ = leidenalg.find_partition_temporal(graphs, quality, interslice_weight=omega, seed=seed)
    return list(memberships)


def infomap(graph: igraph.Graph, trials: int = 10) -> igraph.VertexClustering:
    """Minimises the map equation (Rosvall and Bergstrom, 2008) on one step."""
    return graph.community_infomap(edge_weights="weight", trials=trials)
