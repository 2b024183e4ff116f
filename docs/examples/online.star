# A million nodes over 10,000 steps with few changes each, from generation to a map,
# with the seconds of each part. With method= the truth stands in for a detector's result.
steps = param("steps", 10000)
communities = param("communities", 100000)
method = param("method", "frontier")

def merges_and_splits():
    """Starts two merges and two splits at each step, among communities of 5 to 15 nodes."""
    s = Scenario(alpha=0.8, external_degree=2, edges_per_step=10, seed=1)
    live = s.INITIALIZE([5 + i % 11 for i in range(communities)])
    for t in range(1, steps):
        for _ in range(2):
            a, b = live.pop(), live.pop()
            merged = s.MERGE([a, b], a.label(), t=t)
            size = len(merged.nodes())
            s.SPLIT(merged, sizes=[size // 2, size - size // 2], delay=steps // 10)
    return s.run(steps)

(graph, truth), generating = timed(merges_and_splits)
print("generate", round(generating, 1), graph)
found, detecting = timed(getattr(detect, method), graph) if method else (truth, 0)
print("detect", round(detecting, 1), found)
scores, scoring = timed(evaluate, graph, truth, found)
print("evaluate", round(scoring, 1), scores)
_, drawing = timed(lambda: write(plot.tam({"planted": truth, "found": found}), "online.png"))
print("draw", round(drawing, 1))
