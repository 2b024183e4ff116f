# Figure 9 of Cazabet et al. (2020): running time against steps and nodes. Use --jobs 1 to compare methods.

quick = param("quick", False)
detectors = param("detectors", ["no_smoothing", "implicit_global", "dynamo", "smoothed_graph", "transversal", "label_smoothing"])  # the paper's; or all
if detectors == ["all"]:
    detectors = detect.catalog().where(overlap=False)["name"]
steps = param("steps", [20, 40] if quick else [100, 200, 500, 1000, 2000])  # of a scenario of about 50 nodes and 50 operations
communities = param("communities", [5, 10] if quick else [5, 10, 20, 50, 100, 200])  # of about 10 nodes each, over 50 steps
mu = param("mu", 0.2)  # the paper does not give it
noise = param("noise", 0.01)
reps = param("reps", 1 if quick else 3)
QUICK_NOTE = "A quick run (quick=true), much smaller than the full experiment." if quick else None

def timings(graph, **place):
    return [dict(method=name, seconds=timed(getattr(detect, name), graph)[1], **place) for name in detectors]

# No sweep here: runs side by side would slow each other.
by_steps, by_nodes = [], []
for _ in range(reps):
    long, _ = generate.random_scenario(communities=5, operations=50, mu=mu, noise=noise, steps=max(steps), variant="tnetwork")
    for length in steps:
        by_steps += timings(long[:length], steps=length)
for count in communities:
    wide, _ = generate.random_scenario(communities=count, mu=mu, noise=noise, steps=50, variant="tnetwork")
    for _ in range(reps):
        by_nodes += timings(wide, nodes=wide[0].num_nodes)

parts, files = [], []
for letter, axis, rows in [("a", "steps", by_steps), ("b", "nodes", by_nodes)]:
    seconds = Table(rows).pivot(axis, "method", "seconds", stat="median")
    print("Median seconds:")
    print(seconds)
    figure = plot.lines(Table(rows), axis, "seconds", by="method", stat="median", level=0, log_x=True, log_y=True, caption=QUICK_NOTE)
    files.append(write(figure, "cazabet-figure9%s.png" % letter))
    parts += [figure, seconds]
print("Wrote", ", ".join(files + [write(report("Cazabet et al. (2020), section 4.4", *parts), "cazabet_scalability.html")]))
