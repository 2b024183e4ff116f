# Every built-in detector on version 2 of the standard suite, and on real networks.
# It keeps a journal, so a run that was stopped goes on where it left off.

quick = param("quick", False)
suite = param("suite", "quick" if quick else "standard-2")
reps = param("reps", 1 if quick else 3)  # the graphs of each benchmark that are reported
tune_reps = param("tune_reps", 1)  # the further graphs on which settings are chosen
real_reps = param("real_reps", 2)  # the seeds of each method on each real network
names = param("methods", ["no_smoothing", "no_smoothing_infomap", "smoothed_graph", "static", "persistent"] if quick else ["all"])
real = param("real", not quick and all(datasets.catalog()["cached"]))  # after: theseus data get all
cpu_limit = param("cpu_limit", "10s")  # the processor time for one run of one method
timeout = param("timeout", "")  # a limit by the clock as well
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

def run(names, benchmarks, file, reps, tune):
    results = compare(
        {name: available[name] for name in names}, benchmarks, reps=reps, tune=tune, tune_reps=tune_reps,
        cpu_limit=cpu_limit, timeout=timeout or None, journal=journal or None,
    )
    print("Wrote", write(results, file + ".csv"))
    return results

def mean(runs, column):
    """Counts a run without a score as 0, so that failing never lifts a mean."""
    return stats.mean([row[column] or 0.0 for row in runs])

def rounded(table):
    return Table([{key: round(cell, 3) if type(cell) == "float" else cell for key, cell in row.items()} for row in table])

def section(title, legend, table, file, printable=None):
    print(legend)
    print(table)
    write(rounded(table), file + ".md")
    write(rounded(printable or table), file + ".tex")
    return ["# " + title, legend, rounded(table)]

def details(results, file, setting, about):
    planted = file == "leaderboard"  # five real sets are too few for intervals and tests
    table = results.paper("method", "benchmark", "score", digits=2, level=0.95 if planted else 0, setting=setting)
    for extension in ["md", "tex"]:
        write(table, "%s_%s.%s" % (file, setting, extension))
    figures = {"heatmap": plot.heatmap(results, "benchmark", "method", "score", setting=setting, title="Scores with %s settings" % setting, caption=about)}
    if planted:
        figures["ranks"] = plot.ranks(results, "score", setting=setting, title="Mean ranks with %s settings" % setting, caption=about)
    for kind, figure in figures.items():
        for extension in ["png", "pdf"]:
            write(figure, "%s_%s_%s.%s" % (file, kind, setting, extension))
    return figures.values()

# Planted communities. The large graph is run once and not tuned, and stays out of the ranks.
catalog = suites.catalog(suite)
NULLS = catalog.where(null=True)["name"]
benchmarks = suites.standard(version=2) if suite == "standard-2" else suite
large = {"large": benchmarks.pop("large")} if suite == "standard-2" else None
results = run(names, benchmarks, "leaderboard", reps, grids)
ranks = {setting: {row["method"]: row["rank"] for row in stats.ranks(results, setting=setting)["ranks"]} for setting in SETTINGS}

def standing(name):
    row = {"method": name}
    for column, nulls, heading in [(None, False, "rank"), ("score", False, "score"), ("event_f1", False, "events"), ("score", True, "null")]:
        for setting in SETTINGS:
            runs = [r for r in results.where(method=name, setting=setting) if (r["benchmark"] in NULLS) == nulls]
            row[heading + " " + setting] = mean(runs, column) if column else ranks[setting][name]
    row["seconds"] = mean(results.where(method=name, setting="default"), "seconds")
    return row

about = "%sThe suite %s. Graphs for each benchmark: %d reported, and %d more for tuning." % (
    "A quick run (quick=true). " if quick else "", suite, reps, tune_reps,
)
print(about)
standings = Table([standing(name) for name in names]).sort("rank default")

# A printed page has room for the default settings and the tuned score.
HEADINGS = {"method": "method", "rank": "rank default", "score": "score default", "tuned": "score tuned", "events": "events default", "null": "null default", "seconds": "seconds"}
parts = [about] + section(
    "Planted communities",
    "Rank is the mean over all benchmarks. Score and events (their F1) are means over those with communities, and null is the score " +
    "on those without; 1 is best in all. Seconds is the mean processor time of a run with default settings.",
    standings, "leaderboard", Table([{short: row[long] for short, long in HEADINGS.items()} for row in standings]),
)
for setting in SETTINGS:
    parts += details(results, "leaderboard", setting, about)
runs = list(results)
if "auto" in names:
    with_groups = Table([row for row in results if row["benchmark"] not in NULLS])
    pairs = stats.ranks(with_groups, setting="tuned", control="auto")["pairs"]
    legend = "Tests of auto against each tuned rival, on the benchmarks with communities. The method a has the better rank."
    parts += section("Is auto better?", legend, pairs, "leaderboard_tests")

if large:
    results = run(names, large, "leaderboard_large", 1, False)
    table = results.select("method", "status", "score", "event_f1", "seconds").sort("score", reverse=True)
    parts += section("10,000 nodes", "One graph, with default settings and %s of processor time." % cpu_limit, table, "leaderboard_large")
    runs += list(results)

if real:
    # The real labels never overlap, so the methods that are made for overlap sit this out.
    partitioning = [name for name in names if name not in detect.catalog().where(overlap=True)["name"]]
    results = run(partitioning, "real", "leaderboard_real", real_reps, grids)
    legend = "Mean scores on the real networks. Each is tuned on the other four."
    rows = [dict(method=name, **{s: mean(results.where(method=name, setting=s), "score") for s in SETTINGS}) for name in partitioning]
    parts += section("Real networks", legend, Table(rows).sort("tuned", reverse=True), "leaderboard_real")
    for setting in SETTINGS:
        parts += details(results, "leaderboard_real", setting, "Real networks. Each is tuned on the other four.")
    parts.append(datasets.catalog().select("name", "about", "labels", "credit"))
    runs += list(results)
elif not quick:
    print("To add the real networks, run: theseus data get all")

unscored = [{key: row.get(key) for key in ["method", "benchmark", "setting", "status", "message"]} for row in runs if row["status"] != "ok"]
print("Runs without a score:", len(unscored))
if unscored:
    parts += ["# Runs without a score", Table(unscored)]
print("Wrote", write(report("The leaderboard", *(parts + ["# Benchmarks", catalog])), "leaderboard.html"))
