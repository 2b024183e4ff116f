def span(first, last):
    return list(range(first, last + 1))

def rows(table):
    return [tuple(row.values()) for row in table]

# Figure 2 of the paper: a merge and a split.
later = {"x": span(0, 19), "y": span(20, 29), "z": span(30, 39)}
steps = Communities([{"a": span(0, 9), "b": span(10, 19), "c": span(20, 39)}, later, later])
timelines = track(steps)
assert.eq(str(timelines), "<Timelines: 4 timelines over 3 steps>")
assert.eq([t.observations[:2] for t in timelines], [[(0, "a"), (1, "x")], [(0, "b"), (1, "x")], [(0, "c"), (1, "y")], [(0, "c"), (1, "z")]])
assert.eq((timelines[-1].index, timelines[-1].sizes, timelines[-1].significance), (3, [20, 10, 10], 0.75))
assert.eq(timelines[1:3], [timelines[1], timelines[2]])
assert.eq(timelines.events().columns, ["step", "kind", "before", "after"])
assert.eq(rows(timelines.events())[:2], [(1, "merge", [0, 1], [0]), (1, "split", [2], [2, 3])])
assert.eq(timelines.communities()[2], {0: span(0, 19), 2: span(20, 29), 3: span(30, 39)})
assert.eq(timelines.cover(), [span(0, 19), span(20, 39)])
assert.eq(timelines.cover(0), [span(0, 9), span(10, 19), span(20, 39)])
assert.eq(timelines.counts(), dict(timelines = 4, long_lived = 4, intermittent = 0, dead = 0))
assert.eq(score.ami(steps, timelines), 1)
assert.fails(lambda: timelines.cover(3), "no step 3")
assert.fails(lambda: track(steps, max_timelines = 3), "step 1: more than 3 timelines")
assert.fails(lambda: track(steps, 1.5), "threshold")

# A match must exceed the threshold.
strict = track(steps, 0.5, 1)
assert.eq([t.index for t in strict.ranked(top = 4)], [3, 4, 5, 0])
assert.eq([t.dead for t in strict], [True] * 3 + [False] * 3)

pairs = Communities([[[1, 2]], [], [[1, 2]]])
assert.eq(len(track(pairs)), 0)
assert.true(track(pairs, min_size = 1)[0].intermittent)
for nothing in [track(Communities([])), track(Communities([[]]))]:
    assert.eq((len(nothing), nothing.cover(), len(nothing.events()), nothing.ranked()), (0, [], 0, []))

# Files.
assert.eq(contents(write(timelines, "a.timeline")), "M1:1=1,2=1,3=1\nM2:1=2,2=1,3=1\nM3:1=3,2=2,3=2\nM4:1=3,2=3,3=3\n")
again = read_timelines(write(timelines, "a.timeline.gz"), steps)
assert.eq([(t.observations, t.significance) for t in again], [(t.observations, t.significance) for t in timelines])
assert.fails(lambda: read_timelines(save("bad.timeline", "M1:1=9\n"), steps), "bad.timeline: line 1: community 9")

# Events: inferred, planted and scored.
assert.eq(rows(steps.events()), [(1, "merge", ["a", "b"], ["x"]), (1, "split", ["c"], ["y", "z"])])
assert.eq(rows(score.events(steps, timelines)), [(kind, 1, 1, 1, 1, 1, 1, 0) for kind in ["merge", "split"]])
late = Communities([steps[0], steps[0], later])
assert.eq(score.events(steps, late)["lag"], [1, 1])
assert.eq(rows(score.events(steps, late, tolerance = 0))[0], ("merge", 1, 1, 0, 0, 0, 0, None))

s = Scenario(seed = 1)
a, b, c = s.INITIALIZE([8, 12, 20], ["A", "B", "C"])
s.MERGE([a, b], "B", delay = 5)
s.RESURGENCE(c, delay = 5)
graph, truth = s.run()
assert.eq([row[1:] for row in rows(truth.events())], [("merge", ["A", "B"], ["B"]), ("death", ["C"], []), ("resurgence", [], ["C"])])
assert.eq(score.events(truth, truth)["f1"], [1, 1, 1])
assert.eq(len(truth.timelines()), 3)

# Detectors.
graph, truth = generate.greene("merge_split", n = 600, steps = 4, seed = 1)
found = detect.greene(graph, seed = 1)
assert.lt(0.75, score.onmi(truth, found))
assert.lt(score.onmi(truth, detect.aggregated(graph, seed = 1)), score.onmi(truth, found))
assert.eq(found, detect.greene(graph, detect.moses, 0.3, 3, seed = 1))
assert.eq(score.onmi(found, track(detect.steps(graph, seed = 1), min_size = 1)), 1)
assert.lt(0.9, evaluate(graph, truth, detect.greene(graph, static = "louvain", seed = 1))["ami"])
assert.lt(0.75, score.onmi(truth[:1], Communities([detect.moses(graph[0], seed = 1)])))
assert.lt(0.75, score.onmi(truth, detect.no_smoothing(graph, static = "moses", seed = 1)))
for method in [detect.greene, detect.aggregated, detect.steps]:
    assert.eq(len(method(Graph([]))), 0)
    assert.eq(list(method(Graph([[], [(1, 2)]]))), [{}, {}])

x, y = Communities([[span(1, 4), span(5, 8), span(9, 12), span(13, 16)]]), Communities([[span(1, 4)]])
assert.near(score.onmi(x, y), 0.625)
assert.near(score.onmi(x, y, "max", per_step = True)[0], 0.25)

# In the formats of Communities, Timelines are written as their communities().
moving = [[[1, 2, 3], [4, 5, 6]], [[4, 5, 6, 7], [1, 2, 3]]]
followed = track(Communities(moving))
for path, layout in [("followed.csv", None), ("followed.csv.gz", "steps"), ("followed.tcomms", None)]:
    assert.eq(list(read_communities(write(followed, path, layout))), [{0: [1, 2, 3], 1: [4, 5, 6]}, {0: [1, 2, 3], 1: [4, 5, 6, 7]}])
assert.fails(lambda: write(followed, "followed.png"), "Timelines cannot be written as .*only as timeline, csv, steps")

# A list of each step's communities needs no wrapping to be matched or tracked.
assert.eq(track(moving).communities(), followed.communities())
assert.eq(detect.match(moving), followed.communities())
assert.fails(lambda: detect.match(moving[0]), "communities: step 0: community 0: got 1, want a list of nodes")
assert.fails(lambda: score.ami(followed, moving), r"found: got a list, want Communities; Communities\(\[step")
