# describe.nodes and describe.communities. The first values are those of teneto 0.5.4a and bctpy;
# cohesion and stationarity were computed apart from their definitions.
labels = [[0, 0, 0, 0, 0], [0, 0, 1, 1, 0], [0, 0, 1, 1, 1], [1, 1, 1, 2, 2], [1, 1, 1, 2, 1], [1, 2, 2, 2, 2]]
graph = Graph([
    [(0, 1, 1), (0, 2, 2), (1, 2, 1), (2, 3, 1), (3, 4, 1), (4, 5, 3)],
    [(0, 1, 2), (1, 2, 1), (3, 4, 1), (4, 5, 1), (0, 5, 1)],
    [(1, 2, 1), (2, 3, 1), (2, 4, 2), (3, 4, 1), (0, 1, 1)],
    [(1, 2, 2), (3, 4, 1), (4, 5, 1), (3, 5, 2), (0, 3, 1), (2, 5, 1)],
    [(0, 1, 1), (2, 4, 1), (3, 5, 2), (1, 2, 1), (4, 5, 1)],
]).with_attributes([dict(node = i, side = s) for i, s in enumerate([0, 0, 0, 1, 1, 1])])
expected = dict(
    flexibility = [0.0, 0.5, 0.25, 0.25, 0.5, 0.25],
    promiscuity = [0.0, 0.5, 0.5, 0.5, 0.5, 0.5],
    recruitment = [0.5, 0.7, 0.6, 0.7, 0.6, 0.5],
    integration = [0.0, 0.133333333333, 0.2, 0.133333333333, 0.2, 0.0],
    cohesion = [0.0, 0.25, 0.25, 0.25, 0.25, 0.0],
    disjointedness = [0.0, 0.25, 0.0, 0.0, 0.25, 0.25],
    cohesion_strength = [0.0, 1.0, 1.0, 1.0, 1.0, 0.0],
    participation = [0.088888888889, 0.2, 0.263888888889, 0.175, 0.2, 0.263888888889],
    z = [0.141421356237, -0.306221895496, 0.164800539259, -0.215282604775, 0.020409000155, 0.19487360462],
)
stationarity = [0.708333333333, 0.5, 0.666666666667]
found = Communities([
    {c: [i for i in range(6) if labels[i][t] == c] for c in set([row[t] for row in labels])}
    for t in range(5)
])

def close(got, want):
    assert.eq(len(got), len(want))
    for a, b in zip(got, want):
        assert.lt(abs(a - b), 1e-9)

nodes = describe.nodes(found, graph, system = "side")
[close(nodes[column], values) for column, values in expected.items()]
close(describe.communities(found).sort("community")["stationarity"], stationarity)
assert.fails(lambda: describe.nodes(found, graph, system = "age"), "no attribute")
assert.fails(lambda: describe.nodes(found[:2], graph), "5 steps but the communities have 2")
assert.fails(lambda: describe.communities(Communities([{1: ["x"]}] * 5), graph), "no node in common")

# An absence is no change, and nothing to average is None.
gaps = Communities([{"A": ["u", "v"]}, {"A": ["u"]}, {"A": ["u"], "B": ["v"]}])
assert.eq(describe.nodes(gaps)["flexibility"], [0, None])
assert.eq(describe.nodes(gaps, across_gaps = True)["flexibility"], [0, 1])
assert.eq(describe.nodes(gaps)["community"], ["A", "A"])
assert.eq(describe.nodes(gaps[1:])["promiscuity"], [0, 0])
assert.eq(describe.nodes(gaps[:2])["promiscuity"], [None, None])
assert.eq(len(describe.nodes(gaps[:0])) + len(describe.communities(gaps[:0])), 0)
lives = describe.communities(gaps)
assert.eq([(r["start"], r["end"], r["end_time"], r["stationarity"], r["core"], r["short_name"]) for r in lives], [
    (0, 3, "2", 0.75, ["u"], "group A"),
    (2, 3, "2", None, ["v"], "group B"),
])

# With overlap, only the node that is in both communities bridges them. The stranger has no community.
path = Graph([[("a", "b"), ("b", "c"), ("c", "stranger")]] * 2)
overlap = Communities([{1: ["a", "b"], 2: ["b", "c"]}, {1: ["a", "b"], 2: ["c"]}])
assert.eq(describe.nodes(overlap[:1], path[:1])["participation"], [0, 0.5, 0])
assert.eq(describe.nodes(overlap, path)["changes"], [0, 1, 0])
assert.eq(describe.nodes(overlap, path)["outside_edges"], [0, 1, 1])
assert.eq(describe.nodes(overlap, path)["bridging"], [0, 1, 0])
close(describe.communities(overlap, path)["inside"], [4 / 6, 2 / 6])
