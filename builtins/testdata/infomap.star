def clique(nodes):
    return [(u, v) for u in nodes for v in nodes if u < v]

left, right = list(range(6)), list(range(6, 12))
apart = clique(left) + clique(right) + [(0, 6)]
graph = Graph([apart] * 4)
for coupling in ["strength", "neighbourhood"]:
    found = detect.infomap(graph, coupling = coupling)
    assert.eq([sorted(step.values()) for step in found], [[left, right]] * 4)
    assert.eq(score.node_changes(found), 0)
    swapping = Communities([[left, right], [right, left]] * 2)
    assert.lt(score.codelength(graph, found, coupling = coupling), score.codelength(graph, swapping, coupling = coupling))
assert.eq(sorted(detect.no_smoothing(graph, static = "infomap")[0].values()), [left, right])

# One module costs the entropy of the nodes' flows.
assert.near(score.codelength(Graph([clique(range(8))]), Communities([[range(8)]])), 3)

assert.fails(lambda: detect.infomap(graph, relax_rate = 1, coupling = "neighbourhood"), "below 1")
assert.fails(lambda: detect.no_smoothing(graph, static = "infomap", resolution = 2), "no resolution")
assert.fails(lambda: score.codelength(graph, Communities([[left, right]])), "4 steps")
