# Every built-in detector on the standard suite, with default and with tuned settings.
# It keeps a journal, so a run that was stopped goes on where it left off.

quick = param("quick", False)
suite = param("suite", "quick" if quick else "standard")
reps = param("reps", 1 if quick else 5)  # the graphs of each benchmark that are reported
tune_reps = param("tune_reps", 1 if quick else 3)  # the further graphs on which settings are chosen
names = param("methods", ["no_smoothing", "no_smoothing_infomap", "smoothed_graph", "static", "persistent"] if quick else ["all"])
timeout = param("timeout", "2m")  # for one run of one method
journal = param("journal", "leaderboard.journal")  # journal= with nothing after it keeps none

SETTINGS = ["default", "tuned"]

def no_smoothing_infomap(graph, threshold=0.3):
    """Infomap on each step alone, since multilayer Infomap often puts all nodes in one module."""
    return detect.no_smoothing(graph, static="infomap", threshold=threshold)

available = {name: getattr(detect, name) for name in detect.catalog()["name"]}
available["no_smoothing_infomap"] = no_smoothing_infomap
if names == ["all"]:
    names = sorted(available)
for name in names:
    if name not in available:
        fail("there is no method %r; choose among %s" % (name, ", ".join(sorted(available))))

# The other methods are tuned on the catalogue's grids.
grids = {"no_smoothing_infomap": {"threshold": [0.1, 0.2, 0.3, 0.4, 0.5]}} if "no_smoothing_infomap" in names else True
results = compare(
    {name: available[name] for name in names}, suite, reps=reps, tune=grids,
    tune_reps=tune_reps, timeout=timeout, journal=journal or None,
)
print("Wrote", write(results, "leaderboard.csv"))

benchmarks = suites.catalog(suite)
NULLS = benchmarks.where(null=True)["name"]

def mean_score(runs):
    """Counts a run without a score as 0, so that failing never lifts a mean."""
    return stats.mean([run["score"] or 0.0 for run in runs])

def standing(name, ranks):
    runs = {setting: results.where(method=name, setting=setting) for setting in SETTINGS}
    row = {"method": name}
    for setting in SETTINGS:
        row["rank " + setting] = ranks[setting][name]
    for setting in SETTINGS:
        row["score " + setting] = mean_score([run for run in runs[setting] if run["benchmark"] not in NULLS])
    for setting in SETTINGS:
        row["null " + setting] = mean_score([run for run in runs[setting] if run["benchmark"] in NULLS])
    row["seconds"] = stats.mean(runs["default"]["seconds"])
    return row

def mean_ranks(setting):
    return {row["method"]: row["rank"] for row in stats.ranks(results, "score", setting=setting)["ranks"]}

ranks = {setting: mean_ranks(setting) for setting in SETTINGS}
standings = Table([standing(name, ranks) for name in names]).sort("rank tuned")
about = "%sThe %s suite, version %d. Graphs for each benchmark: %d reported, and %d more for tuning." % (
    "A quick run (quick=true). " if quick else "", suite, benchmarks[0]["version"], reps, tune_reps,
)
legend = (
    "Rank is the mean over all benchmarks, and 1 is best. Score is the mean over the benchmarks with communities, " +
    "and null over those without; 1 is best. Seconds is the mean time of a run with default settings."
)
print(about)
print(legend)
print(standings)

unscored = [run for run in results if run["status"] != "ok"]
print("Runs without a score:", len(unscored))
parts = [about, "# Standings", legend, standings]
if unscored:
    parts += ["# Runs without a score", Table(unscored).select("method", "benchmark", "setting", "status", "message")]

def rounded(row):
    return {column: cell if column == "method" else round(cell, 3) for column, cell in row.items()}

summary = Table([rounded(row) for row in standings])
for extension in ["md", "tex"]:
    write(summary, "leaderboard." + extension)

for setting in SETTINGS:
    details = results.paper("method", "benchmark", "score", digits=2, setting=setting)
    heatmap = plot.heatmap(results, "benchmark", "method", "score", setting=setting, title="Scores with %s settings" % setting, caption=about)
    diagram = plot.ranks(results, "score", setting=setting, title="Mean ranks with %s settings" % setting, caption=about)
    for extension in ["md", "tex"]:
        write(details, "leaderboard_%s.%s" % (setting, extension))
    for extension in ["png", "pdf"]:
        write(heatmap, "leaderboard_heatmap_%s.%s" % (setting, extension))
        write(diagram, "leaderboard_ranks_%s.%s" % (setting, extension))
    parts += ["# With %s settings" % setting, heatmap, diagram]

print("Wrote", write(report("The leaderboard", *(parts + ["# Benchmarks", benchmarks])), "leaderboard.html"))
