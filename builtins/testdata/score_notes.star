# Scores refuse arguments that share no node, and tell when they judge little.

graph, truth = generate.granell("grow_shrink", n = 8, period = 4, seed = 1)

def renamed(keep):
    name = lambda node: node if node < keep else "%d.0" % node
    return Communities([{label: [name(node) for node in nodes] for label, nodes in step.items()} for step in truth])

def comparisons(found):
    with_truth = [
        score.ami, score.ari, score.nmi, score.onmi, score.lami, score.lari, score.windowed, score.squared_error,
        score.correctness, score.crossing_point, score.diagnose, score.events, lambda t, f: score.delay(t, f, 1),
    ]
    with_graph = [score.modularity, score.multislice_modularity, lambda g, f: evaluate(g, None, f), lambda g, f: evaluate(g, truth, f)]
    return [lambda f = f: f(truth, found) for f in with_truth] + [lambda f = f: f(graph, found) for f in with_graph]

[assert.fails(compare, 'share no node: .*"0".*"0.0"') for compare in comparisons(renamed(0))]
[compare() for compare in comparisons(truth)]
assert.eq(notes(), "")
score.onmi(truth, renamed(2))
assert.contains(notes(), "share few nodes with the truth: 2 of its 16")
score.modularity(graph, renamed(3))
assert.contains(notes(), "share few nodes with the graph: 3 of its 16")

# An empty answer is a bad one, not a mistake.
assert.near(score.ami(truth, Communities([{}] * len(truth))), 0)
notes()

# A node in two communities counts once, and an absent one not at all.
assert.eq(score.coverage(Communities([{"a": [1, 2], "b": [2, 3]}, {"a": [1], None: [2, 3, 4]}, {"a": [1]}])), 5 / 8)

s = Scenario(seed = 1)
s.MERGE(s.INITIALIZE([8, 10], ["A", "B"]), "B", delay = 5)
s.run(steps = len(s.run()[1]))
assert.eq(notes(), "")
cut_graph, cut = s.run(steps = 30)
assert.contains(notes(), "1 of 1 event did not end by step 29, and 20% of")
assert.eq(score.coverage(cut), 6 / 30)
evaluate(cut_graph, cut, cut)
assert.contains(notes(), "less than half of the truth is scored: 20%")
s.run(steps = 3)
assert.contains(notes(), "1 of 1 event did not end by step 2")

generate.random_scenario(operations = 3, steps = 5000)
assert.eq(notes(), "")
sweep(lambda seed: {"steps": len(generate.random_scenario(steps = 30, seed = seed)[0])}, {"seed": range(6)})
assert.eq(notes(), "in some cells of a sweep, steps= cuts events short\n")

# A node that found lacks at a step is a miss, with a note, unless only those present are scored.
whole = Communities([{"x": [1, 2, 3], "y": [4, 5, 6]}] * 3)
quiet = Communities([whole[0], {"x": [1, 2], "y": [4]}, whole[0]])
quiet_graph = Graph([[(1, 2), (2, 3), (4, 5), (5, 6)], [(1, 2), (4,)], [(1, 2), (2, 3), (4, 5), (5, 6)]])
assert.lt(score.lami(whole, quiet), 0.9)
assert.contains(notes(), "16% of its (node, step) pairs; present=True")
for agreement in [score.ami, score.ari, score.nmi, score.onmi, score.lami, score.lari, score.lonmi, score.correctness]:
    assert.lt(agreement(whole, quiet), 0.99)
    assert.near(agreement(whole, quiet, present = True), 1)
assert.eq(score.windowed(whole, quiet, present = True), [0, 0, 0])
assert.near(evaluate(quiet_graph, whole, quiet, present = True)["lami"], 1)
assert.near(evaluate(quiet_graph, whole, quiet, present = True, overlap = True)["lonmi"], 1)
assert.eq(evaluate(quiet_graph, None, quiet, present = True), evaluate(quiet_graph, None, quiet))
assert.eq(notes(), "")
assert.fails(lambda: score.lami(whole, quiet[:2], present = True), "steps")
assert.fails(lambda: score.lami(truth, renamed(0), present = True), "share no node")

# A node that found calls unknown is there, and so is still a miss.
assert.lt(score.ami(whole[:1], Communities([{"x": [1, 2], "y": [4, 5], None: [3, 6]}]), present = True), 0.9)
assert.eq(notes(), "")

compare(["no_smoothing"], {"quiet": lambda seed: (quiet_graph, whole)}, reps = 1)
assert.contains(notes(), "on quiet, every result lacks nodes of the truth")
