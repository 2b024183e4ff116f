# score.prediction, which judges a method without a truth.

def one_community(graph):
    return Communities([[snapshot.nodes()] for snapshot in graph])

graph, truth = generate.dsbm(n = 120, steps = 6, k = 4, degree = 8, eta = 1, epsilon = 0.05, seed = 1)
assert.eq(score.prediction(graph, one_community, seed = 1), {"gain": 0, "low": 0, "high": 0})

# With four equal groups and epsilon = 0.05, a share 1 / 1.15 of the edges lie inside a
# group, where chance would put a quarter. The true gain is the divergence of the two.
inside = 1 / 1.15
expected = inside * math.log(inside / 0.25) + (1 - inside) * math.log((1 - inside) / 0.75)
ideal = score.prediction(graph, lambda _: truth, seed = 1)
assert.near(ideal["gain"], expected, 0.06)
planted = score.prediction(graph, detect.static, seed = 1)
assert.near(planted["gain"], ideal["gain"], 0.01)
assert.lt(0.5, planted["low"])
assert.lt(planted["low"], planted["gain"])
assert.near(planted["high"] - planted["gain"], planted["gain"] - planted["low"])
assert.eq(planted, score.prediction(graph, detect.static, seed = 1))

# Modularity is high on noise too, and prediction is not.
noise = graph.shuffled(seed = 1)
assert.lt(0.25, score.modularity(noise, detect.no_smoothing(noise, seed = 1)))
for method in [detect.no_smoothing, detect.static]:
    assert.lt(score.prediction(noise, method, seed = 1)["gain"], 0.01)

# The method sees each edge in all folds but one.
seen = []

def counting(train):
    seen.extend([snapshot.num_edges for snapshot in train])
    return one_community(train)

score.prediction(graph, counting, folds = 3)
assert.eq(sum(seen), 2 * sum([snapshot.num_edges for snapshot in graph]))

for steps in [[], [[]], [[(1,)]], [[(1, 2)]]]:
    assert.eq(score.prediction(Graph(steps), detect.static)["gain"], 0)

assert.fails(lambda: score.prediction(graph, detect.static, folds = 1), "folds")
assert.fails(lambda: score.prediction(graph, truth), "method")
assert.fails(lambda: score.prediction(graph, lambda _: None), "fold 0: the result of method")
assert.fails(lambda: score.prediction(graph, lambda _: truth[:2]), "steps")
assert.fails(lambda: score.prediction(graph, lambda _: Communities([[["x"]]] * 6)), "none of the graph's nodes")
assert.fails(lambda: score.prediction(graph, lambda _: fail("broken")), "broken")
