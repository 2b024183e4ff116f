# The primary school by the hour, beside what igraph's weighted Louvain gives.

path = shared("data/Primary_School.csv")
graph = read_graph(path, window="1h")
classes = read_communities(path, graph=graph)
scores = evaluate(graph, classes, detect.no_smoothing(graph, seed=1))
assert.near(scores["q"], 0.775, 0.005)
assert.near(scores["ami"], 0.797, 0.015)
