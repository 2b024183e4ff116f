# The scenario of the paper's Listing 1, for other tests to load.

def listing1(seed, **settings):
    s = Scenario(seed = seed, **settings)
    a, b, c, t = s.INITIALIZE([5, 8, 20, 8], ["A", "B", "C", "T"])
    s.THESEUS(t, delay = 20)
    b = s.MERGE([a, b], "B", delay = 30)
    c, _ = s.SPLIT(c, ["C", "C1"], [15, 5], delay = 75)
    _, c2 = s.SPLIT(c, ["C", "C2"], [10, 5], delay = 40)
    s.MERGE([c2, b], "B", delay = 20)
    r = s.BIRTH(5, name = "R", delay = 25)
    for _ in range(3):
        r = s.RESURGENCE(r, delay = 10)
    s.DEATH(s.GROW_ITERATIVE(r, 5, delay = 4), delay = 10)
    return s.run()

graph, truth = listing1(1)
assert.eq(len(graph.nodes()), 59)
assert.eq(sorted(truth[-1]), ["B", "C", "C1", "T", "T_rebuilt"])
assert.eq(truth[-1]["T_rebuilt"], truth[0]["T"])
assert.eq(set(truth[-1]["T"]) & set(truth[0]["T"]), set())
