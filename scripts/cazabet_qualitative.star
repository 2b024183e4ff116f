# Figures 4 to 6 of Cazabet et al. (2020): six detectors on Listing 1, and what each gets wrong.

quick = param("quick", False)
detectors = param("detectors", ["no_smoothing", "implicit_global", "dynamo", "smoothed_graph", "transversal", "label_smoothing"])  # the paper's; or all
if detectors == ["all"]:
    detectors = detect.catalog().where(overlap=False)["name"]
reps = param("reps", 1 if quick else 20)  # runs behind the table; the figures show the first
variant = param("variant", "tnetwork")  # which made the paper's figures; or "paper"
FLAVOURS = {"sharp": dict(alpha=0.9, beta=0.05), "blurred": dict(alpha=0.8, beta=0.25)}
FAILURES = ["glitch", "identity_loss", "oversimplification"]
first_seed = random.randint(0, 1 << 30)
QUICK_NOTE = "A quick run (quick=true)." if quick else None

def run(flavour, rep):
    s = Scenario(noise=0.01, variant=variant, seed=first_seed + rep, **FLAVOURS[flavour])
    a, b, c, ship = s.INITIALIZE([5, 8, 20, 8], ["A", "B", "C", "T"])
    s.THESEUS(ship, delay=20)
    b = s.MERGE([a, b], "B", delay=30)
    c, _ = s.SPLIT(c, ["C", "C1"], [15, 5], delay=75)
    _, c2 = s.SPLIT(c, ["C", "C2"], [10, 5], delay=40)
    s.MERGE([c2, b], "B", delay=20)
    resurgent = s.BIRTH(5, "R", delay=25)
    for _ in range(3):
        resurgent = s.RESURGENCE(resurgent, delay=10)
    s.DEATH(s.GROW_ITERATIVE(resurgent, 5, delay=4), delay=10)
    graph, truth = s.run()
    return graph, truth, {name: getattr(detect, name)(graph, seed=first_seed + rep) for name in detectors}

def labels_given(truth, found, name):
    """Counts the labels that most of a planted community's members bear at some step."""
    labels = set()
    for planted, step in zip(truth, found):
        if name in planted:
            members = set(planted[name])
            labels.add(max(step, key=lambda label: len(members.intersection(step[label]))))
    return len(labels)

def trial(flavour, rep):
    _, truth, found = run(flavour, rep)
    rows = []
    for name, communities in found.items():
        failures = score.diagnose(truth, communities)
        row = dict(method=name, lami=score.lami(truth, communities), **{kind: len(failures.where(kind=kind)) for kind in FAILURES})
        row.update(ship_labels=labels_given(truth, communities, "T"), resurgent_labels=labels_given(truth, communities, "R"))
        rows.append(row)
    return rows

means = sweep(trial, {"flavour": list(FLAVOURS), "rep": range(reps)}).summary(by=["flavour", "method"])
means = Table([{key: value for key, value in row.items() if key != "rep"} for row in means])
print("Means over %d runs:" % reps)
print(means)

sharp, sharp_truth, in_sharp = run("sharp", 0)
blurred, truth, in_blurred = run("blurred", 0)
pair = {name: found for name, found in in_sharp.items() if name in ["no_smoothing", "label_smoothing"]} or in_sharp
figures = {
    "4a": plot.tam(sharp_truth, title="Planted communities", caption=QUICK_NOTE),
    "4b": plot.network(sharp, 0, sharp_truth, title="Sharp", caption=QUICK_NOTE),
    "4c": plot.network(blurred, 0, truth, title="Blurred", caption=QUICK_NOTE),
    "5": plot.tam(dict(planted=sharp_truth, **pair), title="Sharp", caption=QUICK_NOTE),
    "6": plot.tam(dict(planted=truth, **in_blurred), title="Blurred", caption=QUICK_NOTE),
}
files = [write(figure, "cazabet-figure%s.png" % number) for number, figure in figures.items()]
page = report("Cazabet et al. (2020), section 4.2", means, "# Sharp", (sharp, dict(planted=sharp_truth, **pair)), "# Blurred", (blurred, dict(planted=truth, **in_blurred)))
print("Wrote", ", ".join(files + [write(page, "cazabet_qualitative.html")]))
