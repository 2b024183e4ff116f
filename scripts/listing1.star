# Listing 1 of Cazabet et al. (2020): plant it sharp and blurred, detect, score and draw.

# Initialization with 4 communities of different sizes
[A, B, C, T] = my_scenario.INITIALIZE([5, 8, 20, 8],["A", "B", "C", "T"])

# Create a theseus ship after 20 steps
(T,U)=my_scenario.THESEUS(T, delay=20)

# Merge two of the original communities after 30 steps
B = my_scenario.MERGE([A, B], B.label(), delay=30)

# Split a community of size 20 in 2 communities of size 15 and 5
(C, C1) = my_scenario.SPLIT(C, ["C", "C1"], [15, 5], delay=75)

# Split again the largest one, 40 steps after the end of the first split
(C1, C2) = my_scenario.SPLIT(C, ["C", "C2"], [10, 5], delay=40)

# Merge the smallest community created by the split, and the one created by the first merge
my_scenario.MERGE([C2, B], B.label(), delay=20)

# Make a new community appear with 5 nodes, disappear and reappear twice, grow by 5 nodes and disappear
R = my_scenario.BIRTH(5, name="R", delay=25)
R = my_scenario.RESURGENCE(R, delay=10)
R = my_scenario.RESURGENCE(R, delay=10)
R = my_scenario.RESURGENCE(R, delay=10)

# Make the resurgent community grow by 5 nodes 4 timesteps after being ready
R = my_scenario.GROW_ITERATIVE(R, 5, delay=4)

# Kill the community grown above, 10 steps after the end of the addition of the last node
my_scenario.DEATH(R, delay=10)

# ---- The paper's listing ends here. ----

# Four of the paper's detectors, and Theseus's own.
DETECTORS = {name: getattr(detect, name) for name in ["no_smoothing", "implicit_global", "smoothed_graph", "label_smoothing", "auto"]}

rows, parts, files = [], [], []
for flavour, alpha, beta in [("sharp", 0.9, 0.05), ("blurred", 0.8, 0.25)]:
    graph, truth = my_scenario.run(alpha=alpha, beta=beta, noise=0.01)
    print(flavour + ":", graph)
    maps = {"planted": truth}
    for name, detector in DETECTORS.items():
        maps[name] = detector(graph)
        rows.append(dict(flavour=flavour, method=name, **evaluate(graph, truth, maps[name])))
    files.append(write(plot.tam(maps, title="Listing 1, " + flavour), "listing1-%s.png" % flavour))
    parts += ["# " + flavour.capitalize(), (graph, maps)]

scores = Table(rows)
print(scores)
files.append(write(report("Listing 1 of Cazabet et al. (2020)", scores, *parts), "listing1.html"))
print("Wrote", ", ".join(files))
