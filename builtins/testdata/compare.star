def small(seed):
    return generate.random_scenario(communities=4, operations=2, mu=0.2, seed=seed)

# The scores are those of the score module, on the same graphs for all methods.
graph, truth = small(1)
found = detect.no_smoothing(graph)
row = compare({"fixed": lambda g: found}, {"real": lambda seed: (graph, truth)}, reps=1)[0]
assert.eq((row["status"], row["score"], row["lami"]), ("ok", score.lami(truth, found), score.lami(truth, found)))
assert.eq((row["ami"], row["node_changes"]), (score.ami(truth, found), score.node_changes(found)))
both = compare({"a": detect.static, "b": lambda g: detect.static(g)}, {"small": small}, reps=2)
assert.eq(both["method"], ["a", "a", "b", "b"])
assert.eq(both["score"][:2], both["score"][2:])
assert.ne(both["score"][0], both["score"][1])

# Overlap, partial truth, and a graph without communities.
ring = Graph([[(i, (i + 1) % 8) for i in range(8)]])
halves, shared_node = [[[0, 1, 2, 3], [4, 5, 6, 7]]], [[[0, 1, 2, 3, 4], [4, 5, 6, 7]]]
answers = {
    "one": lambda g: [[list(range(8))]],
    "none": lambda g: [[]],
    "alone": lambda g: [[[i] for i in range(8)]],
    "halves": lambda g: halves,
    "overlap": lambda g: shared_node,
}

def scores_for(truth):
    return compare(answers, {"ring": lambda seed: (ring, truth)}, reps=1)

assert.eq(scores_for([[list(range(8))]])["score"], [1, 1, 1, 0.5, 0.625])
assert.eq(scores_for(shared_node)["score"][3:], [score.lonmi(Communities(shared_node), Communities(halves)), 1])
assert.near(scores_for(halves)["score"][4], score.lami(Communities(halves), Communities([[[0, 1, 2, 3], [4], [5, 6, 7]]])))
assert.eq(scores_for(halves)["status"], ["ok"] * 5)
assert.eq(scores_for([[[0, 1], [6, 7]]])["score"][3], 1)

# Marked rows.
def endless(g):
    for _ in range(1 << 40):
        pass

arrows = {"arrows": lambda seed: (Graph([[(0, 1), (2, 3)]], directed=True), [[[0, 1], [2, 3]]])}
marked = compare({"fails": lambda g: fail("no luck"), "short": lambda g: [], "plain": detect.persistent, "good": detect.static}, arrows, reps=1)
assert.eq(marked["status"], ["failed", "failed", "unsupported", "ok"])
assert.eq(marked["score"], [None, None, None, 1])
assert.contains(marked["message"][0], "no luck")
slow = compare({"loop": endless, "program": lambda g: detect.external(g, ["sh", "-c", "sleep 60", "{out}"])}, arrows, reps=1, timeout=0.05)
assert.eq(slow["status"], ["timeout", "timeout"])

# Tuning picks the best setting, runs none twice, and says when it saw the reported graph.
def guess(g, cut=2):
    if cut == 7:
        fail("bad cut")
    return [[list(range(cut)), list(range(cut, 8))]]

def tuned(methods):
    return compare(methods, {"ring": lambda seed: (ring, halves)}, reps=1, tune={"guess": {"cut": [7, 2, 4, 4, 5]}}, tune_reps=1, journal="j.jsonl")

notes()
first = tuned({"guess": guess})
assert.eq((first["setting"], first["arguments"], first["score"][1]), (["default", "tuned"], ["", "cut=4"], 1))
assert.contains(notes(), "tuned on a reported graph")
assert.eq(list(tuned({"guess": guess})), list(first))
assert.contains(notes(), "4 of 4 cells are already")

# A new method leaves the others' runs alone, and an edited one runs again.
more = tuned({"static": detect.static, "guess": guess})
assert.eq(list(more.where(method="guess")), list(first))
assert.contains(notes(), "4 of 10 cells are already")
assert.eq(tuned({"guess": lambda g, cut=2: halves})["arguments"], ["", ""])

# Tuning leaves the reported graphs as they are.
notes()
with_tuning = compare({"a": detect.static}, {"small": small}, reps=2, tune=True, tune_reps=1)
assert.eq(with_tuning.where(setting="default")["score"], both["score"][:2])
assert.true("reported graph" not in notes())
assert.eq(set(compare(["static"], "quick", reps=1)["status"]), set(["ok"]))

# A dict may give a built-in detector by its name. It is then tuned on the catalogue's grid.
by_name = {"a": "static"}
tuned_by_name = compare(by_name, {"small": small}, reps=2, tune=True, tune_reps=1)
assert.eq(tuned_by_name["score"], with_tuning["score"])
assert.true("no grid" not in notes())
assert.eq(by_name, {"a": "static"})

assert.fails(lambda: compare({"a": "statik"}), "not in detect.catalog.*static")
assert.fails(lambda: compare(["static", guess]), "item 1 is a function, which needs a name; give a dict")
assert.fails(lambda: compare(["statik"]), "not in detect.catalog.*static")
assert.fails(lambda: compare(["static", "static"]), "listed twice")
assert.fails(lambda: compare(["static"], "fast"), "no suite")
assert.fails(lambda: compare(["static"], tune={"other": {}}), "not among the methods")
assert.fails(lambda: compare(["static"], tune={"static": {"alpha": [1]}}), "no parameter alpha")
assert.fails(lambda: compare(["static"], {"bad": lambda seed: 3}), "want \\(graph, truth\\)")
assert.fails(lambda: compare(["static"], {"bad": lambda seed: (graph, halves)}), "truth has 1 step")

# Events of all kinds make one F1, which is 1 if nothing happened and nothing was found.
kinds = score.events(truth, found)
assert.near(row["event_f1"], 2 * sum(kinds["matched"]) / (sum(kinds["planted"]) + sum(kinds["found"])))
assert.eq(compare({"oracle": lambda g: truth, "still": detect.static}, {"real": lambda seed: (graph, truth)}, reps=1)["event_f1"], [1, 0])
assert.eq(scores_for(halves)["event_f1"][3], 1)

# Real sets are tuned on one another: each gets the cut that suits the other.
path = Graph([[(i, i + 1) for i in range(7)]])
real_sets = {"ring": lambda seed: (ring, halves), "path": lambda seed: (path, [[[0, 1, 2, 3, 4], [5, 6, 7]]])}
notes()
crossed = compare({"guess": guess}, real_sets, reps=1, tune={"guess": {"cut": [4, 5]}}, tune_reps=1)
assert.eq(crossed.where(setting="tuned")["arguments"], ["cut=5", "cut=4"])
said = notes()
assert.true("tuned on the others: ring, path" in said and "reported graph" not in said)
assert.fails(lambda: datasets.load("scotlnd"), "scotland")

# A method that always fails ends the comparison, but not one that fails on one benchmark.
broken = {"static": detect.static, "broken": lambda g: fail("no luck")}
assert.fails(lambda: compare(broken, real_sets, reps=3), "(?s)broken failed all of its first 5 runs.*no luck")
assert.eq(compare(broken, real_sets, reps=3, keep_going=True).where(method="broken")["status"], ["failed"] * 6)
picky = compare({"picky": lambda g: fail("no rings") if g == ring else halves}, real_sets, reps=6)
assert.eq(picky["status"], ["failed"] * 6 + ["ok"] * 6)

# Seconds and cpu_limit count work, and not waiting.
spent = compare({"loop": endless}, arrows, reps=1, cpu_limit=0.05)[0]
assert.true(spent["status"] == "timeout" and "processor time" in spent["message"] and spent["seconds"] >= 0.05)
answer = write(Communities([[[0, 1], [2, 3]]]), "answer.csv", format="steps")
waiting = compare({"waits": lambda g: detect.external(g, ["sh", "-c", 'sleep 0.3; cp "$0" "$1"', answer, "{out}"])}, arrows, reps=1)[0]
assert.true(waiting["status"] == "ok" and waiting["seconds"] < 0.3)

# A reader's note comes once, however many runs read the file.
ring_file = write(ring, "ring.csv")
notes()
compare(["static", "no_smoothing"], {"file": lambda seed: (read_graph(ring_file), halves)}, reps=2)
assert.eq(notes().count("ring.csv"), 1)

# With a control, Holm's correction counts the rivals: seven wins of seven have p = 2/128.
wins = Table([dict(benchmark=b, method="m%d" % m, score=1 - m * (b + 1) / 100) for b in range(7) for m in [2, 0, 1, 3]])
assert.eq(stats.ranks(wins)["pairs"]["holm"], [6 * 2 / 128] * 6)
against = stats.ranks(wins, control="m1")
assert.eq([(p["a"], p["b"], p["holm"], p["differs"]) for p in against["pairs"]], [(a, b, 3 * 2 / 128, True) for a, b in [("m0", "m1"), ("m1", "m2"), ("m1", "m3")]])
assert.eq((against["groups"], stats.ranks(wins, control="m1", alpha=0.01)["groups"]), ([], [["m0", "m1", "m2", "m3"]]))
assert.fails(lambda: stats.ranks(wins, control="mine"), "not among the methods")
