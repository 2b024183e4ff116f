# Figure 3 of Cazabet et al. (2020): density and inner degree against community size, for input=FILE.

path = param("input", "")
labels = param("truth", "")  # a file of known communities, drawn beside Louvain's
if path:
    # All steps count as one graph, unless there is a window.
    graph = read_graph(path, window=param("window"), columns=param("columns", []) or None)
    sources = {"known": read_communities(labels, graph=graph)} if labels else {}
else:
    print("No input=FILE was given, so this is a planted graph with alpha = 0.8.")
    scenario = Scenario(alpha=0.8, external_degree=1)
    scenario.INITIALIZE([random.randint(4, 20) * random.randint(1, 12) for _ in range(60)])
    graph, truth = scenario.run()
    sources = {"known": truth}

def united(steps):
    members = {}
    for step in steps:
        for label, nodes in step.items():
            members.setdefault(label, set()).update(nodes)
    return [members]

if not (path and param("window")):
    graph, sources = graph.aggregate(len(graph)), {name: united(steps) for name, steps in sources.items()}
sources["louvain"] = detect.steps(graph, static="louvain")

rows = []
for name, steps in sources.items():
    for snapshot, step in zip(graph, steps):
        present = set(snapshot.nodes())
        for nodes in step.values():
            members = set([node for node in nodes if node in present])
            size = len(members)
            if size > 1:
                degree = len([v for u in members for v in snapshot.neighbors(u) if v in members]) / size
                size_bin = round(math.pow(2, round(2 * math.log(size, 2)) / 2))
                rows.append(dict(communities=name, size=size_bin, density=degree / (size - 1), inner_degree=degree))
if not rows:
    fail("no community has two nodes or more")

means = Table(rows).summary(by=["communities", "size"]).sort("communities", "size")
print(means)
figure = plot.lines(Table(rows), "size", ["density", "inner_degree"], by="communities", x_label="community size", y_label=["density", "inner degree"], log_x=True, level=0)
print("Wrote", write(figure, "cazabet-figure3.png") + ",", write(report("Cazabet et al. (2020), figure 3", figure, means), "cazabet_density.html"))
