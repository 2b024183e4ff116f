load("listing.star", "listing1")

# It leads on a blurred random scenario, with about the truth's changes.
graph, truth = generate.random_scenario(mu = 0.3, seed = 1)
found = detect.persistent(graph)
for rival in [detect.no_smoothing, detect.smoothed_graph]:
    assert.lt(score.lami(truth, rival(graph)) + 0.1, score.lami(truth, found))
assert.lt(score.node_changes(found), 1.5 * score.node_changes(truth))

# The ship and the resurgent community keep their labels.
def labels_of(truth, found, name):
    def commonest(t):
        return max(found[t], key = lambda label: len(set(found[t][label]) & set(truth[t][name])))

    return set([commonest(t) for t, step in enumerate(truth) if name in step])

kept = []
for seed in range(20):
    graph, truth = listing1(seed, alpha = 0.8, beta = 0.25, noise = 0.01)
    found = detect.persistent(graph)
    kept += [len(labels_of(truth, found, name)) == 1 for name in ["T", "R"]]
assert.lt(31, len([one for one in kept if one]))

# A change in the middle of an epoch is found at its very step, however small.
def cliques(groups, weight = 1):
    return [(u, v, weight) for nodes in groups for u in nodes for v in nodes if u < v]

groups = [list(range(8 * i, 8 * i + 8)) for i in range(40)]
moved = [groups[0][1:], [0] + groups[1]] + groups[2:]
for step in [14, 17, 21]:
    found = detect.persistent(Graph([cliques(groups)] * step + [cliques(moved)] * (36 - step)))
    assert.eq([sorted(s.values()) for s in found], [groups] * step + [sorted(moved)] * (36 - step))
    assert.eq(score.node_changes(found), 1)

# Weights alone can hold the structure, in any unit.
for unit in [1e-6, 1, 1e6]:
    edges = [(u, v, unit * (10 if u // 8 == v // 8 else 1)) for u, v, _ in cliques([range(24)])]
    assert.eq(sorted(detect.persistent(Graph([edges]))[0].values()), groups[:3])

# It has no resolution limit: modularity joins the cliques of a long ring.
small = [list(range(5 * i, 5 * i + 5)) for i in range(60)]
ring = Graph([cliques(small) + [(5 * i, (5 * i + 6) % 300) for i in range(60)]])
assert.eq(sorted(detect.persistent(ring)[0].values()), small)
assert.lt(len(detect.louvain(ring[0])), 60)
