def clique(nodes):
    return [(u, v) for u in nodes for v in nodes if u < v]

# No step has more than one link, yet the stream shows two groups.
pairs = [pair for both in zip(clique(range(5)), clique(range(5, 10))) for pair in both]
trickle = Graph([[pair] for pair in pairs] * 6)
found = detect.lago(trickle, seed = 1)
members = set([(label, node // 5) for step in found for label, nodes in step.items() for node in nodes])
assert.eq(sorted(members), [(0, 0), (1, 1)])

# Leaving idle nodes out pays only without filling.
assert.lt(score.l_modularity(trickle, found), score.l_modularity(trickle, found, fill = False))

# A partition that never changes has the modularity of the summed graph.
always = Communities([[range(5), range(5, 10)]] * len(trickle))
for expectation in ["mm", "jm", "cm"]:
    assert.near(score.l_modularity(trickle, always, expectation), 0.5)

graph, truth = generate.mosaic(seed = 1)
assert.lt(0.8, score.lami(truth, detect.lago(graph, seed = 1)))

directed = Graph([clique(range(3))], directed = True)
assert.fails(lambda: detect.lago(directed), "undirected")
assert.fails(lambda: score.l_modularity(directed, Communities([[range(3)]])), "undirected")
