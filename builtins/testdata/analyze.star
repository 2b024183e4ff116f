graph, truth = generate.dsbm(n = 60, steps = 4, k = 2, epsilon = 0.1, seed = 1)
path = write(graph, "planted.csv")

# A Graph, a Stream and a path give one result, which a script can find again from the seed.
result = analyze(graph, seed = 7)
assert.eq(result.answers.keys(), ["read", "window", "evidence", "groups", "changes", "nodes", "confidence"])
assert.eq((result.evidence, result.stream, result.window), ("strong", None, {"window": None}))
assert.lt(0.9, score.lami(truth, result.found))
assert.true("with seed 7." in result.methods)
assert.eq((result.figures.keys(), result.tables.keys()), (["activity", "alluvial", "map"], ["groups", "changes", "nodes"]))
assert.true("@article{rosvall2010," in result.bib and "mucha" not in result.bib)
random.seed(7)
assert.eq(detect.auto(graph).about, result.found.about)
for source in [path, read_stream(path), read_table(path)]:
    other = analyze(source, seed = 7)
    assert.eq(other.answers["groups"], result.answers["groups"])
    assert.true("Nothing was dropped." in other.answers["read"])

# Each further keyword reaches the function that takes it.
known = write(Table([{"who": node, "side": node % 2} for node in graph.nodes()]), "known.csv")
result = analyze(path, window = 2, directed = True, method = "transversal", omega = 2, method_seed = 5,
                 truth = known, truth_columns = ["node", "community"])
assert.eq((len(result.graph), result.graph.directed, result.window), (2, True, {"window": "2"}))
assert.eq(list(result.found), list(detect.transversal(result.graph, omega = 2, seed = 5)))
assert.true("transversal (omega=2, seed=5)" in result.methods)
assert.true("@article{mucha2010," in result.bib)
assert.true("traag2019" in analyze(graph, method = "no_smoothing", static = "leiden").bib)

def lump(graph):
    return Communities([[snapshot.nodes()] for snapshot in graph])

result = analyze(graph, method = lump, truth = truth)
assert.eq((result.evidence, "groups" in result.answers), ("strong", False))

assert.fails(lambda: analyze(3), "want a path, a Table, a Stream or a Graph")
assert.fails(lambda: analyze(path, windw = 2), "did you mean window")
assert.fails(lambda: analyze(path, method = "statik"), "did you mean static")
assert.fails(lambda: analyze(graph, window = 2), "a Graph is in steps already")
assert.fails(lambda: analyze(read_stream(path), skip = 1), "a Stream is read already")
assert.fails(lambda: analyze(graph, method = lambda g: 3), "the result of method")
assert.fails(lambda: analyze(graph, truth = 3), "truth: got 3")
assert.fails(lambda: analyze(Graph([[]])), "no nodes")
