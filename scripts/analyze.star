# Find and draw the communities of your own temporal network: input=FILE window=1h.

path = param("input", "")
method = param("method", "no_smoothing")  # any dynamic detector of `theseus doc detect`
labels = param("truth", "")  # a file of known communities, to score against
if not path:
    fail("name the network to read: theseus example analyze input=FILE [window=1h] [method=NAME] [truth=FILE]")

# Every argument of read_graph may be given, for what the file does not settle; `theseus doc read_graph` explains each.
layout = params_for(read_graph)
graph = read_graph(path, **layout)

# A stream of lasting edges has a large step for every event, far too many to draw.
if "window" not in layout and path != "-" and len(graph) > 10000 and len(graph) * graph[len(graph) // 2].num_nodes > 2e7:
    window = (graph.times[-1] - graph.times[0]) / 199
    print("Grouping %d large steps into 200 windows; window= chooses their length." % len(graph))
    graph = read_graph(path, window=window, **layout)
print(graph)

found = getattr(detect, method)(graph)
truth_layout = params_for(read_communities, prefix="truth_")
truth = None
if labels:
    print("Reading the known communities. Arguments about their file start with truth_, as truth_columns does.")
    truth = read_communities(labels, graph=graph, **truth_layout)
print(found)

scores = Table([dict(method=method, **evaluate(graph, truth, found))])
print(scores)

maps = {"known": truth, method: found} if labels else {method: found}
files = [
    write(found, "analyze-communities.csv"),
    write(plot.tam(maps), "analyze.png"),
    write(report("Communities of " + path, str(graph), scores, (graph, maps)), "analyze.html"),
]
print("Wrote", ", ".join(files))
