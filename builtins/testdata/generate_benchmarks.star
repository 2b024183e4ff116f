def sizes(step):
    return [len(nodes) for nodes in step.values()]

def test_lfr():
    graph, truth = generate.lfr(600, 10, 25, 0.3, 30, 40, 2, 1, 100, 3, seed=1)
    assert.eq((len(graph), graph[0].num_nodes, sum(sizes(truth[0]))), (1, 600, 800))
    assert.near(graph[0].num_edges, 3000, 200)
    assert.true(min(sizes(truth[0])) >= 30 and max(sizes(truth[0])) <= 40)
    assert.eq(generate.lfr(200, seed=1), generate.lfr(200, seed=1))
    assert.ne(generate.lfr(200), generate.lfr(200))
    assert.fails(lambda: generate.lfr(25, 20, 20, 0.75, 15, 15), "no communities of 15 to 15 nodes add up to 25")
    assert.fails(lambda: generate.lfr(25, 20, 20, 0.75, 10, 15), "15 edges outside")
    assert.fails(lambda: generate.lfr(1000, tau1=-2), "tau1: got -2")
    assert.fails(lambda: generate.lfr(1 << 50), "above the limit")

def test_greene():
    graph, truth = generate.greene("birth_death", 1000, 3, 0, events=2, avg_degree=15, seed=1)
    assert.eq(len([label for label in truth[1] if label not in truth[0]]), 2)
    assert.eq(graph[0:1], generate.lfr(1000, 15, seed=1)[0])
    _, truth = generate.greene("intermittent", 1000, 2, hide=0.5, min_size=50, max_size=50)
    assert.eq([len(step) for step in truth], [20, 10])
    _, truth = generate.greene("expand_contract", 1000, 2, events=2, rate=0.5, min_size=50, max_size=50)
    assert.eq((min(sizes(truth[1])), max(sizes(truth[1]))), (25, 75))
    assert.fails(lambda: generate.greene("merge-split"), "merge_split")

def test_granell():
    graph, truth = generate.granell("grow_shrink")
    assert.eq((len(graph), sizes(truth[25])), (101, [16, 48]))
    assert.eq(generate.granell("mixed")[0][0].num_nodes, 128)
    graph, truth = generate.granell("grow_shrink", 10, 4, 1, 0, 0.2, 4, 2)
    assert.eq((len(graph), sizes(truth[1]), graph[0].num_edges), (2, [8, 12, 12, 8], 4 * 45))
    assert.fails(lambda: generate.granell("mixed", q=6), "multiple of 4")

def test_paoletti():
    graph, truth = generate.paoletti("split", steps=20, start=10, tau=1, communities=3)
    assert.eq([len(step) - len(truth[0]) for step in truth], [0] * 10 + [3] * 10)
    graph, _ = generate.paoletti("switch", 200, 8, 1, 2, phi=0.1, gamma=0)
    assert.eq([step.num_nodes for step in graph], [200, 180] + [200] * 6)
    _, truth = generate.paoletti("merge", 200, 8, 2, tau=0.25)
    assert.eq([t for t in range(8) if truth.unknown(t)], [2, 3, 4])
    assert.fails(lambda: generate.paoletti("merge", steps=20), r"start is 25, .* steps \(20\)")

test_lfr()
test_greene()
test_granell()
test_paoletti()
