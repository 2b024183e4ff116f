# Greene, Doyle and Cunningham (2010), figures 6-9: tracking against the aggregated graph.
#
# At each step the timelines give a static grouping, which is compared by
# overlapping NMI with the grouping of the planted timelines. The baseline is
# MOSES on the union of the steps so far, and takes nearly all the time:
# baseline_every=5 runs it at steps 5 and 10 only, and 0 leaves it out.

quick = param("quick", False)
n = param("n", 1000 if quick else 15000)
steps = param("steps", 4 if quick else 10)
sets = param("sets", [1, 2] if quick else [1, 2, 3])  # of table 1; sets= for none
kinds = param("kinds", ["intermittent", "expand_contract", "birth_death", "merge_split"])
rates = param("rates", [0.05, 0.5] if quick else [0.05, 0.1, 0.2, 0.3, 0.4, 0.5])  # of switching, for figure 9; rates= for none
thresholds = param("thresholds", [0.1, 0.2, 0.3, 0.4, 0.5])
baseline_every = param("baseline_every", 1)
planted_steps = param("planted_steps", False)  # tracks the true step communities, to judge the tracker alone
max_timelines = param("max_timelines", 50000)  # a threshold that gives more is not scored
journal = param("journal", "")  # a file that lets an interrupted run go on
QUICK_NOTE = "A quick run (quick=true), much smaller than the full experiment." if quick else None

TABLE_1 = {
    1: dict(avg_degree=20, max_degree=40, min_size=20, max_size=60, tau2=1, mu=0.2),
    2: dict(avg_degree=10, max_degree=40, min_size=10, max_size=50, tau2=1, mu=0.4, overlap_nodes=n // 2, overlap_memberships=2),
    3: dict(avg_degree=50, max_degree=120, min_size=60, max_size=100, tau2=2, mu=0.2, overlap_nodes=n, overlap_memberships=3),
}

def trial(set, kind, switch):
    graph, truth = generate.greene(kind, n=n, steps=steps, switch=switch, **TABLE_1[set])
    planted_timelines = truth.timelines()
    planted = [Communities([planted_timelines.cover(t)]) for t in range(steps)]

    def row(method, t, found, **counts):
        return dict(method=method, step=t + 1, nmi=score.onmi(planted[t], found), **counts)

    rows = []
    step_communities = truth if planted_steps else detect.steps(graph, static="moses", reseed=True)
    for threshold in thresholds:
        timelines = track(step_communities, threshold=threshold, death=3)
        counts = timelines.counts()
        method = "θ = %s" % threshold
        if len(timelines) > max_timelines:
            # Merges and splits have multiplied them, and their groupings would fill the memory.
            rows += [dict(method=method, step=t + 1, nmi=None, **counts) for t in range(steps)]
        else:
            rows += [row(method, t, Communities([timelines.cover(t)]), **counts) for t in range(steps)]
    if baseline_every:
        found = detect.aggregated(graph.aggregate(baseline_every), static="moses", keep_absent=True, reseed=True)
        rows += [row("aggregated", min((i + 1) * baseline_every, steps) - 1, found[i:i + 1]) for i in range(len(found))]
    return rows

for number in sets:
    if number not in TABLE_1:
        fail("sets has %r, want some of 1,2,3" % number)
cells = [dict(set=number, kind=kind, switch=0.2) for number in sets for kind in kinds]
cells += [dict(set=1, kind="switch", switch=rate) for rate in rates]
if not cells:
    fail("nothing to run: give sets and kinds, or rates")
results = sweep(trial, cells, journal=journal or None)
write(results, "greene.csv")

last = results.where(step=steps).pivot(["set", "kind", "switch"], "method", "nmi")
print("Overlapping NMI at step %d, on %d nodes" % (steps, n))
print(last)
write(last, "greene_last_step.csv")

parts = ["Overlapping NMI with the planted timelines at step %d, on %d nodes." % (steps, n), last]

for row in results.where(step=steps, nmi=lambda nmi: nmi == None):
    parts.append("Not scored: set %d, %s, %s gives %d timelines, above max_timelines." % (row["set"], row["kind"], row["method"], row["timelines"]))
    print(parts[-1])

def figure(number, title, rows, panels):
    if rows:
        lines = plot.lines(rows, "step", "nmi", by="method", panels=panels, share_y=panels == "kind", y_label="overlapping NMI", title=title, caption=QUICK_NOTE)
        write(lines, "greene_figure%d.png" % number)
        parts.append(lines)

for number in TABLE_1:
    figure(5 + number, "Figure %d: set %d" % (5 + number, number), results.where(set=number, kind=lambda kind: kind != "switch"), "kind")
figure(9, "Figure 9: rising volatility", results.where(kind="switch"), "switch")
print(write(report("Tracking communities (Greene, Doyle and Cunningham, 2010)", *parts), "greene.html"))
