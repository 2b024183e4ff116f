# Greene, Doyle and Cunningham (2010) ask whether MOSES should start from the timelines so far.
#
# This compares MOSES from scratch and seeded, with and without its merging step, on the
# three sets of their table 1. Run it on one core for times that can be compared.

quick = param("quick", False)
n = param("n", 500 if quick else 2000)
steps = param("steps", 3 if quick else 5)
sets = param("sets", [1] if quick else [1, 2, 3])
kinds = param("kinds", ["switch"] if quick else ["switch", "merge_split"])
seeds = param("seeds", 1)
methods = param("methods", ["scratch", "merge", "seeded", "both"])

TABLE_1 = {
    1: dict(avg_degree=20, max_degree=40, min_size=20, max_size=60, tau2=1, mu=0.2),
    2: dict(avg_degree=10, max_degree=40, min_size=10, max_size=50, tau2=1, mu=0.4, overlap_nodes=n // 2, overlap_memberships=2),
    3: dict(avg_degree=50, max_degree=120, min_size=60, max_size=100, tau2=2, mu=0.2, overlap_nodes=n, overlap_memberships=3),
}
METHODS = {
    "scratch": dict(),
    "merge": dict(merge=True),
    "seeded": dict(seeded=True),
    "both": dict(seeded=True, merge=True),
}

def describe(communities):
    return dict(
        # How much each step's communities resemble those of the step before.
        smoothness=score.onmi(Communities(list(communities)[:-1]), Communities(list(communities)[1:])),
        timelines=len(track(communities)),
    )

for method in methods:
    if method not in METHODS:
        fail("methods has %r, want some of %s" % (method, ",".join(METHODS)))

rows = []
for number in sets:
    if number not in TABLE_1:
        fail("sets has %r, want some of 1,2,3" % number)
    for kind in kinds:
        for seed in range(seeds):
            graph, truth = generate.greene(kind, n=n, steps=steps, switch=0.2, seed=seed, **TABLE_1[number])
            rows.append(dict(set=number, kind=kind, method="planted", nmi=1.0, seconds=0.0, **describe(truth)))
            for method in methods:
                found, seconds = timed(detect.greene, graph, reseed=True, seed=seed, **METHODS[method])
                nmi = score.onmi(truth, found)
                rows.append(dict(set=number, kind=kind, method=method, nmi=nmi, seconds=seconds, **describe(found)))

results = Table(rows)
write(results, "greene_seeded.csv")
summary = results.summary(by=["set", "kind", "method"]) if seeds > 1 else results
print(summary)
note = "%d nodes, %d steps. nmi is the overlapping NMI with the planted communities, and smoothness that between successive steps." % (n, steps)
print(write(report("Seeding and merging for MOSES", note, summary), "greene_seeded.html"))
