# Figures 7 and 8 of Cazabet et al. (2020): eight scores of six detectors as communities blur.

quick = param("quick", False)
detectors = param("detectors", ["no_smoothing", "implicit_global", "dynamo", "smoothed_graph", "transversal", "label_smoothing"])  # the paper's; or all
if detectors == ["all"]:
    detectors = detect.catalog().where(overlap=False)["name"]
if param("slow_rivals", False):  # adds the three methods that the paper left out as too slow
    detectors = detectors + ["facetnet", "estrangement", "dynmoga"]
mus = param("mu", [0.3, 0.5] if quick else [0.0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5])
reps = param("reps", 1 if quick else 20)
variant = param("variant", "tnetwork")  # which made the paper's figures; or "paper"
journal = param("journal", "")  # a file that lets an interrupted run resume
ARGUMENTS = {"dynmoga": {"guided": False}}  # the guided start is our own addition
SCORES = ["q", "ami", "ari", "sm_p", "sm_n", "sm_l", "lami", "lari"]
first_seed = random.randint(0, 1 << 30)
QUICK_NOTE = "A quick run (quick=true), much smaller than the full experiment." if quick else None

def trial(mu, rep):
    # A repeat has the same events at every mu.
    graph, truth = generate.random_scenario(mu=mu, variant=variant, seed=first_seed + rep)
    return [dict(method=name, **evaluate(graph, truth, getattr(detect, name)(graph, **ARGUMENTS.get(name, {})))) for name in detectors]

results = sweep(trial, {"mu": mus, "rep": range(reps)}, journal=journal or None)
means = Table([{key: row[key] for key in ["mu", "method"] + SCORES} for row in results.summary(by=["mu", "method"])])
print(means)

tipping = min(mus, key=lambda mu: abs(mu - 0.2))
curves = plot.lines(results, "mu", SCORES, by="method", x_label="μ", columns=3, caption=QUICK_NOTE)
ranks = plot.radar(results.where(mu=tipping), SCORES, title="Ranks at μ = %s" % tipping, caption=QUICK_NOTE)
files = [
    write(results, "cazabet_quality.csv"),
    write(curves, "cazabet-figure7.png"),
    write(ranks, "cazabet-figure8.png"),
    write(report("Cazabet et al. (2020), section 4.3", curves, ranks, "# Means over %d runs" % reps, means), "cazabet_quality.html"),
]
print("Wrote", ", ".join(files))
