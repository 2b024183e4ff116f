# With store=true, writes a file in every layout. Then it reads them all and prints what they hold, each under a
# heading "== name". The tests run it without store=true, on the files that a release wrote.

store = param("store", False)

graph = Graph([
    [("a", "b", 0.1), ("b", "é"), ("é", "d", 2.5), ("alone",)],
    [("a", "b", 0.1), ("b", "é", 1 / 3), ("d", 'say "x, y"'), ("=1+1", "007")],
    [],
    [("a", "b"), ("a", "<&>", 1e-9)],
])
labels = Communities([
    {"p": ["a", "b"], "q r": ["é", "d"], None: ["alone"]},
    {"p": ["a", "b", "é"], "q r": ["d", 'say "x, y"', "=1+1", "007"]},
    {},
    {"p": ["a", "b", "<&>"]},
])

# Some layouts hold only numbered nodes, with no isolated node or empty step.
plain = Graph([[(1, 2), (2, 3, 0.5), (4, 5), (5, 6)], [(1, 2), (1, 3), (3, 4), (5, 6)], [(1, 2), (2, 3), (4, 6), (5, 6)]])
groups = Communities([[[1, 2, 3], [4, 5, 6]], [[1, 2, 3, 4, 5, 6]], [[1, 2, 3], [3, 4, 5, 6]]])
table = Table([
    dict(name='say "x, y"', count=1, score=1 / 3, good=True, code="007"),
    dict(name="=é\nb", count=-2, score=float("inf"), good=None, code="NA"),
])

def stored(value, path, **options):
    if store:
        write(value, path, **options)
    print("==", path)
    return path

def print_graph(path, equal_to=None, columns=None):
    g = read_graph(path, columns=columns)
    if equal_to != None and g != equal_to:
        fail(path, "does not hold the graph that was written")
    print(repr([(sorted(s.nodes()), sorted([(min(u, v), max(u, v), w) for u, v, w in s.edges()])) for s in g]))

def print_communities(path, equal_to=None):
    c = read_communities(path)
    if equal_to != None and c != equal_to:
        fail(path, "does not hold the communities that were written")
    for t in range(len(c)):
        print(repr((sorted([(label, sorted(nodes)) for label, nodes in c[t].items()]), sorted(c.unknown(t)))))

for path, layout in {"runs.csv": None, "runs.csv.gz": None, "runs.parquet": None, "steps.csv": "steps"}.items():
    print_graph(stored(graph, "graph-" + path, format=layout), graph)
    print_communities(stored(labels, "labels-" + path, format=layout), labels)
print_graph(stored(graph, "graph.gexf"), graph)
print_graph(stored(graph, "graph.graphml"), graph)
for path, layout, steps in [("both.gexf", None, 4), ("both.graphml", None, 1), ("graphml", "graphml", 4)]:
    print_graph(stored(graph[:steps], path, format=layout, communities=labels[:steps]), graph[:steps])
    print_communities(path, labels[:steps])

print_graph(stored(plain, "greene", format="greene", communities=groups), plain)
print_communities("greene")
print_graph(stored(plain[:1], "step.edges"), plain[:1], columns=["source", "target", "weight"])
print_communities(stored(groups[:1], "step.comm"))
print_graph(stored(plain, "dynbench.tgraph"), plain)
print_communities(stored(groups, "dynbench.tcomms"))
print(repr([t.observations for t in read_timelines(stored(track(groups), "found.timeline"), groups)]))

# These layouts declare the kind of graph, the real times and the nodes' attributes.
calls = Table([dict(source=u, target=v, weight=w, time="2020-03-13 " + t) for u, v, w, t in [
    ("a", "x", 1, "09:00"), ("b", "x", -2, "09:10"), ("b", "y", 1, "17:30"),
]])
stored(calls, "calls.csv")
for kind in ["directed", "two_mode"]:
    timed_graph = read_graph("calls.csv", window="1h", negative="keep", nodes=[dict(node="a", team="red")], **{kind: True})
    for path, layout in {".csv": None, ".parquet": None, "-steps.csv": "steps", ".gexf": None, ".graphml": None}.items():
        print_graph(stored(timed_graph, kind + path, format=layout, times=path != ".graphml"), timed_graph)
        print(read_graph(kind + path).time_labels, list(read_graph(kind + path).attributes))
for path in ["teams.csv", "teams.parquet"]:
    print_communities(stored(timed_graph.groups("team"), path, times=True, attributes=True), timed_graph.groups("team"))
print_graph(stored(plain, "numbered.parquet"), plain)
print_communities(stored(groups, "overlap.parquet"), groups)

for extension in ["csv", "csv.gz", "tsv", "json", "jsonl", "parquet"]:
    print(repr(list(read_table(stored(table, "table." + extension)))))

# Parquet holds a column of mixed types as JSON.
print(repr(list(read_table(stored(Table([dict(x=x, long=(1 << 60) + 1) for x in [1, "1", 0.5, True, None]]), "mixed.parquet")))))

# A running time never repeats, so the rows stay the same only if they come from the journal.
def cell(n, method):
    return dict(draw=random.random(), odd=[1.0, -float("inf"), "inf", None, n > 1], time=timed(sum, range(50000))[1])

print("== journal.jsonl")
print(repr(list(sweep(cell, {"n": [1, 4], "method": ["plain", detect.dynamo]}, journal="journal.jsonl"))))

# The second version of journals keeps what a cell printed, the files that it read, and bytes that are not UTF-8.
def reading_cell(path):
    print("read", path)
    return dict(rows=len(read_table(path)), half="é"[:1], time=timed(sum, range(50000))[1])

print("== inputs.jsonl")
print(repr(list(sweep(reading_cell, {"path": ["table.csv", "calls.csv"]}, journal="inputs.jsonl"))))
