# Find, describe and draw the communities of your own temporal network: input=FILE.
#
# `theseus analyze FILE` runs this script, and docs/analyse.md explains its answers.

path = param("input", "")
method = param("method", "")  # any dynamic detector of `theseus doc detect`; its arguments may follow
truth = param("truth", "")  # a file of known communities, to score against
refits = param("refits", 0)  # runs on part of the data, to see what recurs; 0 leaves it to the size of the data
if not path:
    fail("name the network to read: theseus analyze FILE [nodes=FILE] [window=1h] [method=NAME] [truth=FILE]")

# Every argument of read_graph may be given, for what the file does not settle.
layout = params_for(read_graph)
truth_layout = params_for(read_communities, prefix="truth_")
options = {name: value for name, value in params_for(getattr(detect, method or "auto")).items() if name not in layout}
check_params()

def prefixed(prefix, arguments):
    return {prefix + name: value for name, value in arguments.items()}

seed = random.randint(0, 999999)  # named, so that analyze-repeat.star can start from it
result = analyze(path, method=method or None, truth=truth or None, refits=refits or None, seed=seed, verbose=True,
                 **(layout | prefixed("truth_", truth_layout) | prefixed("method_", options)))
stream, graph, found = result.stream, result.graph, result.found
has_groups = "groups" in result.answers

tables = {"activity": result.activity} | result.tables
if has_groups:
    tables["groups"] = tables["groups"].with_columns(presence=lambda group: round(group["size"] * group["steps"]))

def call(function, first, arguments):
    """Returns a call as source text. repr quotes the user's paths, whatever they hold."""
    return "%s(%s)" % (function, ", ".join([first] + ["%s=%r" % item for item in arguments.items()]))

repeat = "\n".join([
    "# Finds the same communities again. Run it from the folder in which theseus analyze ran.",
    "graph = " + call("read_graph", repr(path), layout | result.window),
    "random.seed(%d)" % seed,
    "found = " + call("detect." + (method or "auto"), "graph", options),
    "print(found, found.about)",
    'write(found, "analyze-communities.csv", times=True)\n',
])

files = [write(result.report, "analyze.html"), write(result.picture, "analyze.png")]
files += [write(figure, "analyze-%s.pdf" % name) for name, figure in result.figures.items()]
files += [write(result.methods + "\n", "analyze-methods.txt"), write(result.bib, "analyze.bib")]
files.append(write(found, "analyze-communities.csv", times=True))
files += [write(table, "analyze-%s.csv" % name) for name, table in tables.items() if table]
if len(stream) > 2000000:
    print("\nThe GEXF file was skipped, since it would be too large to open.")
else:
    files.append(write(graph, "analyze.gexf", communities=found if has_groups else None, times=True))
if result.scenario:
    files.append(write(result.scenario, "analyze-scenario.star"))
elif has_groups:
    print("The scenario was skipped for its size. describe.scenario(found, graph) makes it.")
files.append(write(repeat, "analyze-repeat.star"))
print("\nWrote", ", ".join(files))
