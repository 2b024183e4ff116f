# Scores and detectors beside the results of the authors' library.
REFERENCE = "../eval/testdata/reference/"

lami_gaps = []
for folder in ["sharp-1", "blurred-1", "random-0.2-1", "random-0.4-2"]:
    path = REFERENCE + folder + "/"
    graph, truth = read_graph(path + "edges.csv.gz"), read_communities(path + "truth.csv.gz")
    for name, expected in json.decode(contents(path + "expected.json")).items():
        found = read_communities(path + name + ".csv.gz")
        got = evaluate(graph, truth, found)
        got.update(node_changes = score.node_changes(found), label_entropy = score.label_entropy(found), sm_p_onmi = score.sm_p(found, "onmi"))
        assert.eq(sorted(got), sorted(expected))
        for key in expected:
            assert.near(got[key], expected[key], 1e-9)

        # Theirs is one random run: it must lie among ours, or close beside them.
        def run(seed):
            return evaluate(graph, truth, getattr(detect, name)(graph, seed = seed))

        runs = sweep(run, {"seed": range(16)})
        for key, slack in [("q", 0.004), ("ami", 0.03), ("lami", 0.08), ("sm_p", 0.02)]:
            if not (min(runs[key]) - slack <= expected[key] and expected[key] <= max(runs[key]) + slack):
                fail(folder, name, key, expected[key], "is far from", runs[key])
        lami_gaps.append(stats.mean(runs["lami"]) - expected["lami"])

# One lost label moves a run's LAMI by a tenth, so only the mean is held closely.
assert.near(stats.mean(lami_gaps), 0, 0.02)

means = read_table(REFERENCE + "tnetwork-means.csv").where(method = "no_smoothing")

def trial(mu, seed):
    graph, truth = generate.random_scenario(mu = mu, seed = seed, variant = "tnetwork")
    found = detect.no_smoothing(graph)
    return dict(steps = len(graph), label_entropy = score.label_entropy(found), node_changes = score.node_changes(found), **evaluate(graph, truth, found))

results = sweep(trial, {"mu": means["mu"], "seed": range(20)})
for theirs in means:
    ours = results.where(mu = theirs["mu"])
    for key in ["steps", "q", "ami", "lami", "lari", "node_changes", "label_entropy"]:
        error = max(stats.std(ours[key]), theirs.get(key + "_sd", 0)) * math.sqrt(1 / 20 + 1 / theirs["graphs"])
        z = (stats.mean(ours[key]) - theirs[key]) / error
        if abs(z) > 3:
            fail("mu", theirs["mu"], key, stats.mean(ours[key]), "is", z, "standard errors from", theirs[key])
