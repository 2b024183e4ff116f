# score.diagnose: names in, names out, and a table that plot.tam takes.
truth = Communities([{"A": ["u", "v", "w"], "B": ["x", "y", "z"]}] * 5)
found = Communities([
    {1: ["u", "v", "w"], 2: ["x", "y", "z"]},
    {1: ["u", "v"], 2: ["w", "x", "y", "z", "stranger"]},
    {1: ["u", "v"], 2: ["w", "x", "y", "z"]},
    {1: ["u", "v", "w"], 3: ["x", "y", "z"]},
    {1: ["u", "v", "w", "x", "y", "z"]},
])
failures = score.diagnose(truth, found)
assert.eq(list(failures), [
    dict(kind = "glitch", start = 1, end = 3, nodes = ["w"], labels = [1, 2]),
    dict(kind = "identity_loss", start = 3, end = 4, nodes = ["x", "y", "z"], labels = [2, 3]),
    dict(kind = "oversimplification", start = 4, end = 5, nodes = ["u", "v", "w", "x", "y", "z"], labels = ["A", "B"]),
])
assert.eq(score.diagnose(truth, found, longest = 1)["kind"], ["identity_loss", "oversimplification"])
assert.fails(lambda: score.diagnose(truth, found[:2]), "5 steps but the communities have 2")
assert.fails(lambda: score.diagnose(truth, found, longest = 0), "longest")

marked = contents(write(plot.tam({"planted": truth, "found": found}, marks = failures), "marked.svg"))
for kind in [">glitch<", ">identity loss<", ">oversimplification<"]:
    assert.contains(marked, kind)

graph, planted = generate.random_scenario(operations = 8, seed = 1)
perfect = score.diagnose(planted, planted)
assert.eq(perfect["kind"], [])
assert.eq(plot.tam(planted, marks = perfect).notes, [])
