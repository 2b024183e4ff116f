graph, truth = generate.lfr(200, overlap_nodes = 20, seed = 1)
partition, cover = detect.no_smoothing(graph, seed = 1), truth

# One overlapping truth gives the same keys for every result.
for found in [partition, cover]:
    scores = evaluate(graph, truth, found)
    assert.eq(scores.keys(), ["onmi", "sm_p_onmi", "lonmi"])
    assert.eq(scores["onmi"], score.onmi(truth, found))
    assert.eq(scores["lonmi"], score.lonmi(truth, found))
assert.eq(evaluate(graph, partition, cover).keys(), ["onmi", "sm_p_onmi", "lonmi"])
assert.eq(evaluate(graph, None, cover).keys(), ["sm_p_onmi"])
assert.eq(evaluate(graph, partition, partition).keys(), ["q", "ami", "ari", "sm_p", "sm_n", "sm_l", "lami", "lari"])
assert.eq(evaluate(graph, partition, partition, overlap = True)["lonmi"], 1)

# Labels that swap are right at each step, and say nothing over time.
a, b = [1, 2, 3, 4], [4, 5, 6, 7]
kept, swapped = Communities([{"a": a, "b": b}] * 2), Communities([{"a": a, "b": b}, {"a": b, "b": a}])
assert.eq(score.onmi(kept, swapped), 1)
assert.lt(score.lonmi(kept, swapped), 0.1)
assert.fails(lambda: evaluate(graph, kept, kept, overlap = True), "the graph has 1 steps")
