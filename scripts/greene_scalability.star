# Greene, Doyle and Cunningham (2010), figure 10: tracking time against the number of nodes.
#
# Set 1 with 5% of the nodes switching. As in the paper, MOSES finds the step
# communities and only the tracking is timed. static=planted tracks the true
# step communities, which saves nearly all the waiting.

quick = param("quick", False)
sizes = param("sizes", [1000, 3000, 10000] + ([] if quick else [30000, 100000, 300000, 1000000]))
steps = param("steps", 10)
reps = param("reps", 3 if quick else 10)
threshold = param("threshold", 0.3)
static = param("static", "moses")
merge = param("merge", False)  # lets MOSES unite the pieces of a community
QUICK_NOTE = "A quick run (quick=true), much smaller than the full experiment." if quick else None

def measure(n):
    graph, truth = generate.greene("switch", n=n, steps=steps, switch=0.05)
    found, static_seconds = (truth, None) if static == "planted" else timed(detect.steps, graph, static=static, reseed=True, merge=merge)
    rows = []
    for _ in range(reps):
        timelines, seconds = timed(track, found, threshold=threshold)
        rows.append(dict(nodes=n, timelines=len(timelines), milliseconds=1000 * seconds, ns_per_node_step=1e9 * seconds / n / steps, static_seconds=static_seconds))
    return rows

# One size at a time, so that no timing competes with another.
results = Table([row for size in sizes for row in measure(size)])
summary = results.summary(by="nodes", stat="median")
print(summary)
write(results, "greene_scalability.csv")

lines = plot.lines(results, "nodes", "milliseconds", stat="median", log_x=True, log_y=True, title="Figure 10: time to track %d steps" % steps, caption=QUICK_NOTE)
write(lines, "greene_figure10.png")
note = "Medians of %d runs. The paper reports 4.6 s and 2,739 timelines for 100,000 nodes, and about 210 s and over 27,000 for a million, at 2.4 GHz." % reps
print(write(report("Scalability of tracking (Greene, Doyle and Cunningham, 2010)", note, summary, lines), "greene_scalability.html"))
