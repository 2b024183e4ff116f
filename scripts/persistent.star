# detect.persistent beside the best of the other detectors, on the four papers' benchmarks.
# The others keep their default settings, so the differences overstate its lead.

quick = param("quick", False)
reps = param("reps", 1 if quick else 20)  # of Cazabet's scenarios; the other benchmarks get a quarter
mus = param("mu", [0.2] if quick else [0.0, 0.1, 0.2, 0.3, 0.4, 0.5])
school = param("input", "")  # Primary_School.csv of SocioPatterns
OTHERS = param("others", ["no_smoothing", "implicit_global", "dynamo", "smoothed_graph", "transversal", "label_smoothing", "alpha_gma", "negma"])  # or all
if OTHERS == ["all"]:
    OTHERS = [name for name in detect.catalog().where(overlap=False)["name"] if name != "persistent"]
MORPHINGS = ["merge", "split", "birth", "death"]
LOWER_IS_BETTER = ["squared_error", "delay"]

def scored(graph, measures, others=OTHERS):
    found = {name: getattr(detect, name)(graph) for name in ["persistent"] + others}
    return [dict(method=name, measure=measure, value=float(value)) for name in found for measure, value in measures(found[name]).items()]

def cazabet(variant, mu, rep):
    graph, truth = generate.random_scenario(mu=mu, variant=variant, steps=200 if quick else None)
    rows = scored(graph, lambda f: dict(lami=score.lami(truth, f), lari=score.lari(truth, f), ami=score.ami(truth, f), node_changes=score.node_changes(f)))
    return rows + [dict(method="truth", measure="node_changes", value=float(score.node_changes(truth)))]

def granell(kind, rep):
    graph, truth = generate.granell(kind)
    return scored(graph, lambda f: {"squared_error": score.squared_error(truth, f)})

def paoletti(kind, rep):
    size = dict(n=250, steps=30, start=5, end=25, tau=0.05) if quick else {}
    graph, truth = generate.paoletti(kind, **size)
    rows = scored(graph, lambda f: dict(correctness=score.correctness(truth, f, "morphing" if kind in MORPHINGS else "noise"), stability=score.stability(f)))
    if kind in MORPHINGS:
        sudden, changed = generate.paoletti(kind, **dict(size, steps=20, start=10, tau=1))
        rows += scored(sudden, lambda f: {"delay": score.delay(changed, f, 10)})
    return rows

def greene(kind, rep):
    graph, truth = generate.greene(kind, n=500 if quick else 15000, steps=3 if quick else 10)
    return scored(graph, lambda f: {"onmi": score.onmi(truth, f)}, OTHERS + ["greene"])

def beside_best(results, by):
    """Compares means, but for delays, which compare by their medians."""
    rows = []
    for group in results.summary(by=by + ["measure"]):
        place = {key: group[key] for key in by + ["measure"]}
        measure = place["measure"]
        values = {row["method"]: row["value"] for row in results.where(**place).summary(by="method", stat="median" if measure == "delay" else "mean")}
        ours = values.pop("persistent")
        if measure == "node_changes":  # never changing is no merit, so the yardstick is these two
            values = {name: values[name] for name in ["smoothed_graph", "truth"] if name in values}
        best = (min if measure in LOWER_IS_BETTER else max)(values, key=values.get)
        rows.append(dict(place, persistent=ours, other=values[best], difference=ours - values[best], other_is=best))
    return Table(rows)

few = range(max(reps // 4, 1))
tables = {
    "Cazabet": beside_best(sweep(cazabet, {"variant": ["paper", "tnetwork"], "mu": mus, "rep": range(reps)}), ["variant", "mu"]),
    "Granell": beside_best(sweep(granell, {"kind": ["grow_shrink", "merge_split", "mixed"], "rep": few}), ["kind"]),
    "Paoletti": beside_best(sweep(paoletti, {"kind": ["expansion", "intermittence", "switch"] + MORPHINGS + ["mixing", "removal"], "rep": few}), ["kind"]),
    "Greene": beside_best(sweep(greene, {"kind": ["intermittent", "expand_contract", "birth_death", "merge_split"], "rep": few[:2]}), ["kind"]),
}
if school:
    contacts = read_graph(school, window="1h")
    classes = read_communities(school, graph=contacts)
    runs = sweep(lambda rep: scored(contacts, lambda f: dict(ami=score.ami(classes, f), node_changes=score.node_changes(f))), {"rep": range(reps)})
    tables["Primary school"] = runs.pivot("method", "measure", "value")

parts = []
for title, table in tables.items():
    print(title)
    print(table)
    parts += ["# " + title, table]
print("Wrote", write(report("detect.persistent beside the other detectors", *parts), "persistent.html"))
