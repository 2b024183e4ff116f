def start(**settings):
    s = Scenario(seed = 1, **settings)
    return [s] + s.INITIALIZE([4, 6], ["A", "B"])

# Cliques make the timing exact: the merge adds 4 * 6 edges.
s, a, b = start(alpha = 1, beta = 0)
merged = s.MERGE([a, b], "B", delay = 5)
graph, truth = s.run()
assert.eq((len(graph), len(merged), merged.label()), (30, 10, "B"))
assert.eq([snapshot.num_edges for snapshot in graph[4:8]], [21, 21, 22, 23])
assert.eq((truth.unknown(5), truth.unknown(6), truth[28], truth[29]), ([], list(range(10)), {}, {"B": list(range(10))}))
assert.eq(len(s.run(edges_per_step = 10)[0]), 9)
assert.eq(len(s.run(steps = 50)[0]), 50)
assert.eq(s.run(), (graph, truth))
assert.ne(s.run(alpha = 0.5, seed = 1)[0], s.run(alpha = 0.5, seed = 2)[0])
assert.contains(str(s), "MERGE A(4) B(6) -> B(10), delay=5")

s, a, b = start(alpha = 1, beta = 0)
s.BIRTH(2, "C", triggers = s.DEATH(a), delay = 3)
s.BIRTH(2, "D", t = 20)
_, truth = s.run()
assert.eq([min([t for t, step in enumerate(truth) if label in step]) for label in ["C", "D"]], [10, 20])

# The three rules for external edges, beside 6 + 15 internal ones.
assert.eq(start(alpha = 1, beta = 0.25)[0].run()[0][0].num_edges, 21 + 6)
assert.eq(start(alpha = 1, external_degree = 1)[0].run()[0][0].num_edges, 21 + 5)

# tnetwork takes 12 of all 45 pairs, and those inside a community add no edge.
def tnetwork_edges(sizes, seed):
    s = Scenario(alpha = 1, beta = 0.25, variant = "tnetwork", seed = seed)
    s.INITIALIZE(sizes)
    return s.run()[0][0].num_edges

assert.eq(tnetwork_edges([1] * 10, 0), 12)
assert.near(stats.mean([tnetwork_edges([4, 6], seed) for seed in range(200)]), 21 + 12 * 24 / 45, 0.35)

# tnetwork's names and argument orders.
s = ComScenario(alpha = 1, external_density_penalty = 0.25, random_noise = 0, seed = 3)
a, b = s.INITIALIZE([4, 6], [1, 2])
assert.eq(s.run()[0][0].num_edges, tnetwork_edges([4, 6], 3))
b, c = s.SPLIT(b, [4, 2], ["B", "C"])
[a] = s.ASSIGN([a], ["A"], [a.nodes() + [s.create_node()]])
[a] = s.ASSIGN(comsBefore = [a], comsAfter = ["A"], splittingOut = [a.nodes()[1:]])
a, b = s.MIGRATE_ITERATIVE(comFrom = a, comTo = b, nbNodes = 1)
b = s.SHRINK_ITERATIVE(s.GROW_ITERATIVE(b, nb_nodes2Add = 3), nb_nodes2remove = 2)
a = s.MERGE(toMerge = [a, c], merged = "A")
a, _ = s.THESEUS(theComTh = a, nbNodes = 2)
s.SPLIT(toSplit = s.CONTINUE(b), newComs = ["B", "D"], sizes = [5, 1])
assert.eq({label: len(nodes) for label, nodes in s.run()[1][-1].items()}, {"A": 5, "A_rebuilt": 2, "B": 5, "D": 1})

def mistake(make, message):
    def attempt():
        s, a, b = start()
        make(s, a, b)
        s.run()
    assert.fails(attempt, message)

mistake(lambda s, a, b: [s.DEATH(a), s.CONTINUE(a)], 'CONTINUE: community "A" is already used by the event at .*scenario.star:\\d+')
mistake(lambda s, a, b: s.MERGE([a, a]), "given twice")
mistake(lambda s, a, b: s.SPLIT(b, ["B", "C"], [3, 2]), "^SPLIT: sizes add up to 5, want 6$")
mistake(lambda s, a, b: s.SPLIT(b, ["B"], [3, 3]), "one label for each community, 2 in all, but got 1")
mistake(lambda s, a, b: s.SPLIT(b, ["B", "C"], [6, 0]), "got 0, want an integer, 1 or more")
mistake(lambda s, a, b: s.BIRTH(3, "A"), 'BIRTH: label "A" would be on two live communities')
mistake(lambda s, a, b: s.ASSIGN([a], [b.nodes()], ["A"]), "ASSIGN: node 4 would be in two live communities")
mistake(lambda s, a, b: s.ASSIGN([a], [[0, 1], [1]]), "node 1 is given twice")
mistake(lambda s, a, b: s.ASSIGN([a], [[99]]), "node 99 does not exist")
mistake(lambda s, a, b: s.ASSIGN([a], [[1, "1"]]), "node 1 is given twice")
mistake(lambda s, a, b: s.ASSIGN([a], [["01"]]), 'node "01" does not exist')
mistake(lambda s, a, b: s.ASSIGN([a], [[-1]]), "node -1 does not exist")
mistake(lambda s, a, b: start()[0].DEATH(a), "another scenario")
mistake(lambda s, a, b: start()[0].BIRTH(2, triggers = a), "another scenario")
mistake(lambda s, a, b: s.CONTINUE(s.DEATH(a)), "is dead")
mistake(lambda s, a, b: s.SHRINK_ITERATIVE(a, 4), "must keep one")
mistake(lambda s, a, b: s.THESEUS(a, 5), "cannot replace 5 nodes")
mistake(lambda s, a, b: s.DEATH(a, delay = -1), "delay: got -1")
mistake(lambda s, a, b: s.DEATH("A"), "want a community")
mistake(lambda s, a, b: s.run(alpha = 0), "alpha: got 0")
mistake(lambda s, a, b: s.run(noise = 1.5), "noise: got 1.5, want a number from 0 to 1")
mistake(lambda s, a, b: s.BIRTH(1000000000000), "1000000000010 nodes asked for.*--max-nodes")
mistake(lambda s, a, b: s.DEATH(a, delay = 1000000000000), "1000000000000 steps asked for.*--max-steps")
mistake(lambda s, a, b: s.INITIALIZE([500000]), "\\d{10,} edges asked for.*--max-edges")
mistake(lambda s, a, b: s.GROW_ITERATIVE(a, 5000000), "asked for")
assert.fails(lambda: generate.random_scenario(communities = 100000, mu = 0.2), "\\d{10,} edges asked for")
assert.fails(lambda: generate.random_scenario(min_size = 9, max_size = 8), "max_size is 8")
assert.fails(lambda: generate.random_scenario(variant = "tnetwrok"), 'did you mean "tnetwork"')
