load("listing.star", "listing1")

def clique(nodes, weight = 1):
    return [(u, v, weight) for u in nodes for v in nodes if u < v]

def blocks(step):
    return sorted(step.values())

left, right = list(range(6)), list(range(6, 12))
apart = clique(left) + clique(right) + [(0, 6)]

# Every detector on every degenerate graph.
degenerate = [
    [],
    [[]],
    [apart, [], apart],
    [apart, [(u,) for u in range(12)], apart],
    [[(1,)], [(1,)]],
    [apart + [(20,), (21,)], apart + [(20, 21)]],
    [apart, clique(range(20, 25)), apart],
    [clique(range(9))] * 3,
    [[(0, u) for u in range(1, 9)]] * 2,
]
weighted = [[clique(left, w) + clique(right, w) + [(0, 6, w)]] * 3 for w in [5e-324, 1e-200, 1e200, 1.7e308]]
mixed = [[clique(left, 1e-300) + clique(right, 1e300), clique(left, 1e300) + clique(right, 1e-300), apart]]
overlapping = detect.catalog().where(overlap = True)["name"]
methods = {name: getattr(detect, name) for name in detect.catalog()["name"]}
methods["consensus"] = lambda graph, seed: detect.consensus(graph, detect.gma, runs = 3, seed = seed)
for name, method in methods.items():
    for steps in degenerate + weighted + mixed:
        graph = Graph(steps)
        found = method(graph, seed = 1)
        assert.eq((name, len(found)), (name, len(graph)))
        assert.eq(found, method(graph, seed = 1))
        for snapshot, step in zip(graph, found):
            members = sorted([node for nodes in step.values() for node in nodes])
            if name in overlapping:
                assert.eq(set(members) - set(graph.nodes()), set())
            else:
                assert.eq((name, members), (name, snapshot.nodes()))

        # Beside tiny weights, omega is so large that it is all that transversal sees.
        if steps in weighted and name not in overlapping + ["transversal"]:
            assert.eq((name, blocks(found[-1])), (name, [left, right]))
            assert.near(score.modularity(graph, found), 30 / 31 - 0.5)

# A sudden split: NeGMA finds it, sGMA does not, and alphaGMA lags.
others = clique(range(20, 32))
splitting = Graph([clique(range(12)) + others] * 3 + [apart + others] * 30)

def first_split(found):
    return ([t for t, step in enumerate(found) if left in step.values()] + [None])[0]

assert.eq([first_split(method(splitting)) for method in [detect.gma, detect.negma, detect.dynamo, detect.sgma]], [3, 3, 3, None])
assert.lt(4, first_split(detect.alpha_gma(splitting)))
assert.eq(first_split(detect.alpha_gma(splitting, alpha = 0)), 3)
assert.eq(first_split(detect.negma(splitting, theta = -1)), None)
assert.eq(first_split(detect.smoothed_graph(splitting, alpha = 1)), 3)
assert.eq(first_split(detect.smoothed_graph(splitting, alpha = 0)), None)
assert.eq(blocks(detect.smoothed_graph(Graph([apart, [(u,) for u in range(12)]]))[1]), [left, right])

# Chance alone tells equal steps apart only if each has a stream of its own.
ring = Graph([[(u, (u + 1) % 30) for u in range(30)]] * 5)
assert.eq(score.node_changes(detect.no_smoothing(ring)), 0)
assert.lt(0, score.node_changes(detect.no_smoothing(ring, reseed = True)))

# Multislice: no coupling leaves the steps alone, and a strong one freezes labels.
free = detect.transversal(splitting, omega = 0)
assert.eq([blocks(step) for step in free], [blocks(step) for step in detect.gma(splitting)])
assert.eq(score.node_changes(free), 24 * 32)
graph, truth = generate.random_scenario(mu = 0.3, steps = 120, seed = 1)
assert.eq(score.node_changes(detect.transversal(graph, omega = 1000)), 0)
assert.lt(0, score.node_changes(detect.transversal(graph, omega = 0.1)))
twice = Graph([apart, apart])
assert.near(score.multislice_modularity(twice, Communities([[left, right]] * 2), omega = 2), (2 * (30 - 15.5) + 2 * 12) / (62 + 2 * 12))
assert.near(score.multislice_modularity(twice, Communities([[left, right], [right, left]]), omega = 2), 2 * (30 - 15.5) / (62 + 2 * 12))

# Only Label-Smoothing knows the resurgent community again.
def labels_of_resurgent(truth, found):
    steps = [t for t, step in enumerate(truth) if len(step.get("R", [])) == 5]
    return len(set([label for t in steps for label, nodes in found[t].items() if truth[t]["R"][0] in nodes]))

graph, truth = listing1(1, alpha = 0.9, beta = 0.05, noise = 0.01)
assert.eq(labels_of_resurgent(truth, detect.label_smoothing(graph)), 1)
assert.lt(2, labels_of_resurgent(truth, detect.no_smoothing(graph)))

# Matching is mutual, and must exceed the threshold.
steps = Communities([[range(10)], [range(6), range(6, 10)], [range(10)], [range(3)]])
assert.eq([list(step) for step in detect.match(steps)], [[0], [0, 1], [0], [2]])
assert.eq(list(detect.match(steps, threshold = 0.29)[3]), [0])
assert.eq(len(detect.louvain(twice[0], resolution = 20)), 12)
assert.eq(detect.leiden(twice[0]), [left, right])

# One's own static method sees each step once, in order.
seen = []

def halves(snapshot):
    seen.append(snapshot.num_edges)
    return [[u for u in snapshot.nodes() if u < 6], [6, 7]]

found = detect.no_smoothing(splitting[2:4], static = halves)
assert.eq((seen, blocks(found[1])[:3], score.node_changes(found)), ([132, 97], [left, [6, 7], [8]], 0))
assert.eq(blocks(detect.label_smoothing(twice, static = lambda s: detect.leiden(s))[1]), [left, right])
assert.fails(lambda: detect.gma(twice, static = lambda s: [[99]]), "at step 0: node 99 is not in this snapshot")
assert.fails(lambda: detect.gma(twice, static = lambda s: None), "got None, want a dict")
assert.fails(lambda: detect.gma(twice, static = "luvain"), 'did you mean "louvain"')

# Across gaps, a node is tied to itself although an empty step lies between.
gapped = Graph([apart, [], apart])
assert.eq(score.node_changes(detect.transversal(gapped)), 12)
kept = detect.transversal(gapped, across_gaps = True)
assert.eq((blocks(kept[2]), score.node_changes(kept)), ([left, right], 0))
assert.eq(detect.transversal(gapped, across_gaps = True, objective = "cpm", resolution = 0.5), kept)
assert.eq(detect.transversal(splitting, across_gaps = True, seed = 1), detect.transversal(splitting, seed = 1))
assert.near(score.multislice_modularity(gapped, kept, omega = 2), 2 * (30 - 15.5) / 62)
assert.near(score.multislice_modularity(gapped, kept, omega = 2, across_gaps = True), (29 + 24) / (62 + 24))
assert.near(score.multislice_modularity(gapped, kept, omega = 2, across_gaps = True, objective = "cpm", resolution = 0.5), 30 + 24)

# The summed graph shows communities that no step of one edge has.
trickle = Graph([[edge] for edge in apart])
found = detect.static(trickle)
assert.eq([len(step) for step in found], [1] * 30 + [2])
assert.eq((len(set([label for step in found for label in step])), score.node_changes(found)), (2, 0))
assert.eq(blocks(detect.static(twice, static = lambda s: [range(8), range(6, 12)])[1]), [list(range(8)), right])
assert.eq(len(detect.static(twice, resolution = 20)[0]), 12)
hostile = clique(left) + clique(right) + [(u, v, -1) for u in left for v in right]
for graph in [Graph([apart] * 2, directed = True), Graph([hostile] * 2, negative = "keep")]:
    assert.eq(blocks(detect.static(graph)[1]), [left, right])

# Consensus outvotes each run's own mistake, and tells how many runs made it.
def in_turn(answers):
    return lambda graph: Communities([answers.pop()] * len(graph))

def moving(node):
    return [[u for u in left if u != node], right + [node]]

found = detect.consensus(twice, in_turn([moving(node) for node in [1, 2, 3, 4]]), runs = 4)
assert.eq((blocks(found[0]), found[1]), ([left, right], found[0]))
assert.eq(found.confidence(1), {u: 0.75 if u in [1, 2, 3, 4] else 1 for u in range(12)})
found = detect.consensus(twice, in_turn([[left + right]] * 2 + [[left, right]]), runs = 3)
assert.eq(blocks(found[0]), [left + right])
assert.eq(len(detect.consensus(twice, in_turn([[left]]), runs = 1)[0]), 7)
assert.fails(lambda: detect.consensus(twice, in_turn([[left, [0, 6]]])), "run 0: node 0 is in several communities at step 0")
assert.fails(lambda: detect.consensus(twice, lambda g: detect.gma(g[:1])), "gave 1 steps for a graph of 2")
assert.fails(lambda: detect.consensus(twice, detect.gma, runs = 0), "runs")

# Both take a two-mode graph, in which a node may be present without an edge.
attended = [(u, "a") for u in ["p", "q"]] + [(u, "b") for u in ["r", "s"]]
two_mode = Graph([attended, attended[:3] + [("s",)]], two_mode = True)
for found in [detect.static(two_mode), detect.consensus(two_mode, detect.static)]:
    assert.eq(blocks(found[1]), [["a", "p", "q"], ["b", "r", "s"]])
