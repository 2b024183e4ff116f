"""Reads a partition in any of the shapes that Python's libraries give it.

Where nodes and labels are both integers, one value can often be read in several ways: [(0, 0), (1, 0), (2, 1)] is
three communities, or three nodes with their labels. Each way is tried, and `choose` says which was meant.
"""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping, Set
from typing import Any, List, Tuple

Pairs = List[Tuple[Any, Any]]  # of a node and a label

SHAPES = "a list of node sets, a dict from node to label or from label to nodes, a membership list or a clustering"
NODE_COLUMNS = ("node", "nodes", "vertex", "node_id", "name", "id")
LABEL_COLUMNS = ("community", "cluster", "module", "module_id", "partition", "membership", "block", "group", "label")


class Mistake(Exception):
    """A fault that a sentence explains better than a traceback."""


def is_collection(value: Any) -> bool:
    return not isinstance(value, (int, str, bytes)) and isinstance(value, Iterable)


def is_label(value: Any) -> bool:
    return value != "" if isinstance(value, str) else isinstance(value, numbers.Real) and value % 1 == 0


def describe(value: Any) -> str:
    return "None" if value is None else f"the {type(value).__name__} {value!r:.60}"


def label_text(label: Any) -> str:
    if not is_label(label):
        raise Mistake(f"got {describe(label)} for a label, want an integer or a string that is not empty")
    return label if isinstance(label, str) else str(int(label // 1))


def plain(value: Any) -> Any:
    """Turns an array, a sparse matrix or a tensor into lists."""
    if hasattr(value, "toarray"):
        value = value.toarray()
    return value.tolist() if hasattr(value, "tolist") else value


class Reading:
    """One way to take a value as communities."""

    def __init__(self, meaning: str, pairs: Pairs, nodes: Set[Any]) -> None:
        self.meaning, self.pairs = meaning, pairs
        self.valid = all(not is_collection(node) and node in nodes and is_label(label) for node, label in pairs)
        distinct = set(pairs) if self.valid else set()
        self.covered = len({node for node, _ in distinct})
        self.communities = len({label for _, label in distinct})
        self.overlaps = len(distinct) > self.covered
        self.repeats = len(distinct) < len(pairs)
        # Communities are fewer than their nodes. A reading that swaps the two has a surplus near 0, or below.
        self.surplus = self.covered - self.communities


def choose(groups: Pairs, others: dict[str, Pairs], nodes: Set[Any]) -> Pairs:
    """Returns the reading as groups of nodes, unless one of the others is clearly meant."""
    readings = [Reading(meaning, pairs, nodes) for meaning, pairs in others.items()]
    readings = [r for r in readings if r.valid and (r.covered == len(nodes) or r.surplus > 0)]
    if not readings:
        return groups
    other = max(readings, key=lambda r: (r.covered, not r.overlaps, r.surplus))
    usual = Reading("groups of nodes", groups, nodes)
    if not usual.valid or usual.repeats:
        return other.pairs if 2 * other.covered > len(nodes) or usual.valid else groups
    lead = other.surplus - usual.surplus
    if lead < 0 or lead == 0 and (other.overlaps or not usual.overlaps or other.covered < len(nodes)):
        return groups
    if other.covered == len(nodes) and not other.overlaps or 2 * lead > len(nodes):
        return other.pairs
    raise Mistake(
        f"it could be {usual.meaning} or {other.meaning}; return a dict from node to label, "
        'or one from text labels to nodes, as in {"c0": [1, 2]}'
    )


def memberships(partition: Any, nodes: list[Any]) -> Pairs:
    """Returns the pairs of a node and a label. The nodes are those of the step, in the graph's order."""
    if hasattr(partition, "as_clustering"):  # igraph's dendrogram
        partition = partition.as_clustering()
    if hasattr(partition, "membership") and hasattr(partition, "graph"):  # igraph's clustering or cover
        vertices = partition.graph.vs
        keys = [key for key in ("_nx_name", "name") if key in vertices.attributes()]
        names = vertices[keys[0]] if keys else in_order(nodes, len(vertices))
        return [(names[i], label) for label, group in enumerate(partition) for i in group]
    if hasattr(partition, "columns") and hasattr(partition, "items"):
        return from_frame(partition, nodes)
    if hasattr(partition, "index") and hasattr(partition, "items"):  # a pandas Series
        values = list(partition)
        keys = list(partition.index) if any(map(is_collection, values)) else row_nodes(partition, nodes)
        return from_items(list(zip(keys, values)), nodes)
    if hasattr(partition, "items") and not hasattr(partition, "toarray"):
        return from_items(list(partition.items()), nodes)
    if is_collection(getattr(partition, "communities", None)):  # cdlib's clusterings
        return [(node, label) for label, group in enumerate(partition.communities) for node in members(group)]
    partition = plain(getattr(partition, "labels_", partition))  # a fitted estimator of scikit-learn
    if not is_collection(partition) or hasattr(partition, "edges"):
        raise Mistake(f"got {describe(partition)}, want {SHAPES}")
    rows = list(partition)
    if any(map(is_collection, rows)) or not rows:
        return from_rows(rows, nodes)
    if isinstance(partition, Set):
        raise Mistake(f"got one set of nodes, want {SHAPES}")
    return list(zip(in_order(nodes, len(rows)), rows))


def in_order(nodes: list[Any], count: int) -> list[Any]:
    if count != len(nodes):
        raise Mistake(f"got a membership list of {count} labels for {len(nodes)} nodes")
    return nodes


def members(group: Any) -> list[Any]:
    if not is_collection(group) or isinstance(group, Mapping):
        raise Mistake(f"got {describe(group)} for a community, want its nodes")
    return list(plain(group))


def row_nodes(table: Any, nodes: list[Any]) -> list[Any]:
    """Returns the node of each row of a frame or a Series. An index that only counts the rows names no node."""
    index = list(table.index)
    return nodes if index == list(range(len(nodes))) and set(index) != set(nodes) else index


def column_named(columns: Mapping[Any, list[Any]], names: Iterable[str]) -> list[Any] | None:
    lowered = {str(name).lower(): cells for name, cells in columns.items()}
    return next((lowered[name] for name in names if name in lowered), None)


def from_frame(frame: Any, nodes: list[Any]) -> Pairs:
    columns = {name: plain(cells) for name, cells in frame.items()}
    keys, labels = column_named(columns, NODE_COLUMNS), column_named(columns, LABEL_COLUMNS)
    if labels is None and len(columns) == 1:
        (labels,) = columns.values()
    if labels is not None and labels is not keys and (keys is not None or len(columns) == 1):
        return from_items(list(zip(row_nodes(frame, nodes) if keys is None else keys, labels)), nodes)
    if len(columns) > 1 and is_indicator(list(columns.values())):
        rows = row_nodes(frame, nodes)
        return [(node, label) for label, cells in columns.items() for node, cell in zip(rows, cells) if cell]
    pairs = from_items(list(columns.items()), nodes)
    if len(pairs) == frame.size and len({str(node) for node, _ in pairs}) < len(pairs):
        raise Mistake(f'got a frame with the columns {list(columns)}, want "node" and "community"')
    return pairs


def from_items(items: Pairs, nodes: list[Any]) -> Pairs:
    """Reads a dict, whose keys are nodes or labels."""
    if not any(is_collection(value) for _, value in items):
        return items
    lists = [(key, members(value)) for key, value in items]
    keys, labels = column_named(dict(lists), NODE_COLUMNS[:4]), column_named(dict(lists), LABEL_COLUMNS)
    if keys is not None and labels is not None and len(keys) == len(labels):
        return list(zip(keys, labels))
    others = {**by_node(lists), **side_by_side([cells for _, cells in lists])}
    return choose([(node, label) for label, group in lists for node in group], others, set(nodes))


def from_rows(rows: list[Any], nodes: list[Any]) -> Pairs:
    """Reads a list of collections."""
    if rows and all(isinstance(row, Mapping) for row in rows):
        columns = {name: [row.get(name) for row in rows] for name in rows[0]}
        keys, labels = column_named(columns, NODE_COLUMNS), column_named(columns, LABEL_COLUMNS)
        if keys is not None and labels is not None:
            return from_items(list(zip(keys, labels)), nodes)
    lists = [members(row) for row in rows]
    ordered = not any(isinstance(row, Set) for row in rows)
    widths = set(map(len, lists))
    if ordered and widths == {2} and all(is_collection(second) and not is_collection(first) for first, second in lists):
        return from_items([(first, second) for first, second in lists], nodes)  # the items of a dict

    others: dict[str, Pairs] = {}
    is_matrix = ordered and len(widths) == 1 and widths != {1}
    if is_matrix and is_indicator(lists):
        ones = [(i, j) for i, row in enumerate(lists) for j, cell in enumerate(row) if cell]
        if len(lists) == len(nodes):
            others["a matrix with a row for each node"] = without_copies([(nodes[i], j) for i, j in ones])
        if widths == {len(nodes)}:
            others["a matrix with a column for each node"] = without_copies([(nodes[j], i) for i, j in ones])
    elif is_matrix and any(isinstance(cell, float) and cell % 1 for row in lists for cell in row):
        raise Mistake("got a matrix of fractions, want whole memberships; its argmax(axis=1) is a membership list")
    else:
        if len(lists) == len(nodes):
            others.update(by_node(list(zip(nodes, lists))))
        if ordered and widths == {2}:
            others.update(side_by_side([list(column) for column in zip(*lists)]))
        elif ordered:
            others.update(side_by_side(lists))
    return choose([(node, label) for label, group in enumerate(lists) for node in group], others, set(nodes))


def is_indicator(rows: list[list[Any]]) -> bool:
    return all(not is_collection(cell) and cell in (0, 1) for row in rows for cell in row)


def by_node(lists: list[tuple[Any, list[Any]]]) -> dict[str, Pairs]:
    """Returns the readings of a list for each node."""
    readings = {"the labels of each node": [(node, label) for node, labels in lists for label in labels]}
    if all(node in group for node, group in lists) and len({str(v) for _, group in lists for v in group}) == len(lists):
        readings["the community of each node"] = without_copies([(v, node) for node, group in lists for v in group])
    return readings


def side_by_side(columns: list[list[Any]]) -> dict[str, Pairs]:
    """Returns the readings of two columns of equal length, of which one holds nodes."""
    if len(columns) != 2 or len(columns[0]) != len(columns[1]):
        return {}
    first, second = columns
    return {"nodes with their labels": list(zip(first, second)), "labels with their nodes": list(zip(second, first))}


def without_copies(pairs: Pairs) -> Pairs:
    """Keeps the first of the communities that have the same nodes."""
    groups: dict[Any, list[Any]] = {}
    for node, label in pairs:
        groups.setdefault(label, []).append(node)
    first = {frozenset(map(str, group)): label for label, group in reversed(list(groups.items()))}
    return [(node, label) for label in first.values() for node in groups[label]]
