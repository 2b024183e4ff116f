def labels(found):
    return set([label for step in found for label in step])

# Too faint for any one step, since 8 * 0.27^2 < 1, but not for all of them together.
graph, truth = generate.dsbm(n = 300, steps = 20, k = 2, degree = 8, eta = 0.95, epsilon = 0.57, seed = 1)
found = detect.auto(graph, seed = 1)
assert.eq((found.about["method"], found.about["evidence"], found.about["groups"]), ("bayes", "strong", 2))
assert.lt(abs(found.about["contrast"] - 1 / 0.57), 0.3)
assert.lt(0.55, score.lami(truth, found))
assert.lt(score.ami(truth, detect.no_smoothing(graph)), 0.1)
assert.lt(abs(found.about["persistence"] - 0.95), 0.03)
assert.lt(abs(found.about["inside"] - 0.274), 0.03)

# The confidence is the share of labels that are right.
same, stated, count = 0, 0.0, 0
for t in range(len(graph)):
    planted = {node: i for i, label in enumerate(sorted(truth[t])) for node in truth[t][label]}
    for i, label in enumerate(sorted(found[t])):
        same += len([node for node in found[t][label] if planted[node] == i])
    count += len(found.confidence(t))
    stated += sum(found.confidence(t).values())
assert.lt(abs(max(same, count - same) - stated) / count, 0.03)

# More groups than a message names.
graph, truth = generate.dsbm(n = 600, steps = 5, k = 30, degree = 10, eta = 0.9, epsilon = 0.02, seed = 1)
found = detect.bayes(graph, seed = 1)
assert.eq(found.about["groups"], 30)
assert.lt(0.95, score.lami(truth, found))

# A stream with about one edge a step.
graph, truth = generate.dsbm(n = 60, steps = 1500, k = 3, degree = 0.05, eta = 0.9995, epsilon = 0.1, seed = 1)
assert.lt(0.8, score.lami(truth, detect.bayes(graph, seed = 1)))

# Groups that only the weights show.
heavy = Graph([[(u, v, 9 if u % 2 == v % 2 else 1) for u in range(30) for v in range(u)]] * 2)
assert.eq(sorted(detect.auto(heavy, seed = 1)[0].values()), [list(range(0, 30, 2)), list(range(1, 30, 2))])

# No communities: edges that are redrawn, frozen or flickering.
noise, _ = generate.dsbm(n = 200, steps = 10, k = 2, degree = 6, epsilon = 1, seed = 1)
frozen = Graph([noise[0].edges()] * 10)
for null in [noise, frozen, frozen.sample(0.3, seed = 1)]:
    assert.eq(len(labels(detect.bayes(null, seed = 1))), 1)
    found = detect.auto(null, seed = 1)
    assert.eq((len(labels(found)), found.about["method"], found.about["evidence"]), (1, "none", "none"))

# Where edges last, the story starts from persistent.
graph, truth = generate.random_scenario(communities = 6, operations = 2, mu = 0.1, seed = 1)
found = detect.auto(graph, seed = 1)
assert.eq((found.about["method"], found.about["evidence"]), ("story", "strong"))
assert.eq(sorted(found.about["candidates"]), ["persistent", "static"])
assert.lt(0.95, score.lami(truth, found))
assert.lt(0.9, stats.mean(found.confidence(0).values()))

# Other kinds of graph.
arcs = [(u, v) for u in range(24) for v in range(24) if u != v and u // 8 == v // 8]
rivals = [(u, u + 8, -1) for u in range(16)]
for graph in [Graph([arcs] * 2, directed = True), Graph([arcs + rivals] * 2, negative = "keep")]:
    assert.eq(sorted(detect.auto(graph, seed = 1)[1].values()), [list(range(start, start + 8)) for start in [0, 8, 16]])

# In a merge and in a split, the label stays with the larger side.
s = Scenario(alpha = 0.8, beta = 0.25, noise = 0.01, edges_per_step = 4, seed = 1)
a, b, c = s.INITIALIZE([8, 12, 20], ["A", "B", "C"])
s.SPLIT(c, ["C", "D"], [13, 7], delay = 10, triggers = s.MERGE([a, b], "B", delay = 10))
graph, truth = s.run(steps = 60)
assert.lt(0.95, score.lami(truth, detect.auto(graph, seed = 1)))

# The story is never longer than its start, and one community has no length.
start = detect.no_smoothing(graph)
told = detect.story(graph, start, seed = 1)
assert.lt(score.description_length(graph, told), score.description_length(graph, start))
assert.near(score.description_length(graph, Communities([[step.nodes()] for step in graph])), 0, 1e-6)
assert.fails(lambda: detect.story(graph, start[:3]), "have 3 steps, but the graph has 60")
assert.fails(lambda: score.description_length(heavy, Communities([[[0, 1], [1, 2]]] * 2)), "node 1 is in several communities at step 0")
assert.eq(len(labels(detect.story(noise, seed = 1))), 1)

# Flat data has one level, and groups are no roles.
assert.eq(len(detect.levels(graph, told)), 1)
sides = Graph([[(u, v) for u in range(12) for v in range(12, 24)]] * 4)
assert.eq(sorted(detect.roles(sides)[0].values()), [list(range(12)), list(range(12, 24))])
assert.eq((detect.auto(sides).about["shape"], detect.roles(heavy).about["evidence"]), ("roles", "none"))
