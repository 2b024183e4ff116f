# Greene et al. (2010), figure 6, on a smaller graph: tracking beats the aggregated graph.
for kind in ["intermittent", "expand_contract", "birth_death", "merge_split"]:
    graph, truth = generate.greene(kind, n = 1000, steps = 3, seed = 1)
    planted = Communities([truth.timelines().cover()])
    tracked = Communities([track(detect.steps(graph, seed = 1), 0.2).cover()])
    aggregated = detect.aggregated(graph.aggregate(), keep_absent = True, seed = 1)
    assert.lt(score.onmi(planted, aggregated), score.onmi(planted, tracked))
