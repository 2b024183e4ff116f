# Paoletti et al. (2023), tables 2 and 3 and figures 1, 3 and 5: four kinds of Louvain under nine transformations.
#
# As in the paper, the runs on a graph are averaged and medians are taken over
# the graphs. Figure 1 needs input=, the SocioPatterns primary-school contacts.

quick = param("quick", False)
graphs = param("graphs", 3 if quick else 100)
runs = param("runs", 1 if quick else 10)
steps = param("steps", 150)
start = param("start", 25)
end = param("end", 125)
tau = param("tau", 0.01)
phi_intermittence = param("phi_intermittence", 0.2)
phi_switch = param("phi_switch", 0.005)
gamma = param("gamma", 10)
mu = param("mu", 0.2)
alpha = param("alpha", 0.8)
theta = param("theta", 0.0)
input = param("input", "")
window = param("window", "30m")
school_runs = param("school_runs", 5 if quick else 50)
journal = param("journal", "")  # a file that lets an interrupted run go on
QUICK_NOTE = "A quick run (quick=true), much smaller than the full experiment." if quick else None

# The paper leaves these open.
n = param("n", 300 if quick else 1000)
avg_degree = param("avg_degree", 20.0)
max_degree = param("max_degree", 40)
phi_expansion = param("phi_expansion", 0.005)
phi_mixing = param("phi_mixing", 0.01)
communities = param("communities", 0)  # how many a morphing changes; 0 for half as many as there are

NOISE = ["expansion", "intermittence", "switch"]
MORPHING = ["merge", "split", "birth", "death"]
DISRUPTION = ["mixing", "removal"]
GRADUAL = dict(steps=steps, start=start, end=end, tau=tau)
SUDDEN = dict(steps=20, start=10, tau=1)  # section 5
PHI = dict(expansion=phi_expansion, intermittence=phi_intermittence, switch=phi_switch, mixing=phi_mixing)

# With one seed for all steps, GMA would owe part of its stability to that.
METHODS = {
    "GMA": lambda graph: detect.gma(graph, reseed=True),
    "αGMA": lambda graph: detect.alpha_gma(graph, alpha, reseed=True),
    "sGMA": lambda graph: detect.sgma(graph, reseed=True),
    "NeGMA": lambda graph: detect.negma(graph, theta, reseed=True),
}

if min(graphs, runs, school_runs) < 1:
    fail("graphs, runs and school_runs must be at least 1")

# Read first, so that a wrong path stops the run before the long part.
school = read_graph(input, window=window) if input else None

def gradual_scores(kind, truth, found):
    # Means cover the steps at which the transformation acts.
    scores = dict(stability=stats.mean(score.stability(found, per_step=True)[start - 1:end - 1]))
    if kind in NOISE:
        scores["correctness"] = stats.mean(score.correctness(truth, found, per_step=True)[start:end])
    elif kind in MORPHING:
        scores["correctness"] = score.correctness(truth, found, mode="morphing")
    return scores

def sudden_scores(kind, truth, found):
    return dict(
        delay=score.delay(truth, found, SUDDEN["start"]),
        reached=int(score.crossing_point(truth, found, SUDDEN["start"]) != None),
        correctness=score.correctness(truth, found, mode="morphing"),
    )

def trial(pace, kind, draw):
    timing, scores = (SUDDEN, sudden_scores) if pace == "sudden" else (GRADUAL, gradual_scores)
    graph, truth = generate.paoletti(kind, n=n, mu=mu, avg_degree=avg_degree, max_degree=max_degree, phi=PHI.get(kind), gamma=gamma, communities=communities or None, **timing)
    rows = []
    for _ in range(runs):
        for name, method in METHODS.items():
            found, seconds = timed(method, graph)
            rows.append(dict(method=name, seconds=seconds, **scores(kind, truth, found)))
    return list(Table(rows).summary(by="method"))

paces = {"gradual": NOISE + MORPHING + DISRUPTION, "sudden": MORPHING}
results = sweep(trial, [dict(pace=pace, kind=kind, draw=draw) for pace in paces for kind in paces[pace] for draw in range(graphs)], journal=journal or None)
gradual, sudden = results.where(pace="gradual"), results.where(pace="sudden")

# Without the times, so that the file is the same at every run.
write(results.select("pace", "kind", "draw", "method", "correctness", "stability", "delay", "reached"), "paoletti.csv")

def gains(kinds, measure):
    """Each graph's score, in percent above the median of GMA."""
    rows = []
    for kind in kinds:
        baseline = stats.median(gradual.where(kind=kind, method="GMA")[measure])
        rows += [
            dict(measure=measure, kind=kind, method=row["method"], gain=100 * (row[measure] / baseline - 1))
            for row in gradual.where(kind=kind, method=lambda name: name != "GMA")
        ]
    return Table(rows)

def table_2(kinds, measure):
    medians = gains(kinds, measure).pivot("kind", "method", "gain", stat="median")
    return [
        dict(measure=measure, kind=row["kind"], GMA=stats.median(gradual.where(kind=row["kind"], method="GMA")[measure]), **{name: row[name] for name in list(METHODS)[1:]})
        for row in medians
    ]

parts = ["Nodes: %d. Graphs for each transformation: %d. Runs of each method on a graph: %d." % (n, graphs, runs)]
print(parts[0])

def add_table(name, caption, table):
    print("\n" + caption)
    print(table)
    write(table, "paoletti_%s.csv" % name)
    parts.extend(["# " + caption, table])

def add_figure(number, figure):
    write(figure, "paoletti_figure%d.png" % number)
    parts.append(figure)

add_table("table2", "Table 2: the median of GMA, and the gain of the others in percent", Table(table_2(NOISE + MORPHING, "correctness") + table_2(paces["gradual"], "stability")))
for number, scenario, kinds in [(3, "noise", NOISE), (5, "morphing", MORPHING)]:
    both = gains(kinds, "correctness") + gains(kinds, "stability")
    title = "Figure %d: %s" % (number, scenario)
    add_figure(number, plot.bars(
        both, "kind", "gain", by="method", panels="measure", share_y=False, stat="median", level=0.99,
        x_label="transformation", y_label="gain over GMA (%)", title=title, caption=QUICK_NOTE,
    ))

def table_3_row(kind, name):
    rows = sudden.where(kind=kind, method=name)
    return dict(kind=kind, method=name, delay=stats.median(rows["delay"]), reached=stats.mean(rows["reached"]), correctness=stats.median(rows["correctness"]))

add_table("table3", "Table 3: median delay (10 is never) and share of crossing points reached, after a sudden change", Table([table_3_row(kind, name) for kind in MORPHING for name in METHODS]))

seconds = {name: gradual.where(method=name)["seconds"] for name in METHODS}
add_table("times", "Section 6: median time of a run", Table([
    dict(method=name, seconds=stats.median(seconds[name]), over_gma=stats.median([own / base for own, base in zip(seconds[name], seconds["GMA"])]))
    for name in METHODS
]))

def school_trial(method, run):
    found = METHODS[method](school)
    stability = [None] + score.stability(found, per_step=True)
    return [dict(step=t, modularity=q, stability=stability[t]) for t, q in enumerate(score.modularity(school, found, per_step=True))]

if school:
    curves = sweep(school_trial, {"method": list(METHODS), "run": range(school_runs)})
    add_table("school", "Figure 1: means over steps and runs", curves.summary(by="method").select("method", "modularity", "stability"))
    add_figure(1, plot.lines(curves, "step", ["modularity", "stability"], by="method", x_label="window of " + window, title="Figure 1: %d runs on real contacts" % school_runs, caption=QUICK_NOTE))

print(write(report("Evolutionary Louvain (Paoletti et al., 2023)", *parts), "paoletti.html"))
