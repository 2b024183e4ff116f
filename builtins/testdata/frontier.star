# detect.frontier goes on from saved communities, and labels exactly the nodes present.

def clique(nodes):
    return [(u, v) for u in nodes for v in nodes if u < v]

left, right, new = ["a", "b", "c"], ["d", "e", "f"], ["x", "y", "z"]
graph = Graph([clique(left) + clique(right), clique(left + ["g"]) + clique(right) + clique(new)])

def labels(found, step):
    return {label: sorted(nodes) for label, nodes in found[step].items()}

found = detect.frontier(graph, start = Communities([{"red": left, "blue": right + ["gone"]}]))
assert.eq(labels(found, 0), {"red": left, "blue": right})
assert.eq(labels(found, 1), {"red": left + ["g"], "blue": right, "0": new})

# The label 12 has ended, and is not used again.
saved = write(Communities([{12: left + right}, {7: left, 3: right}]), "saved.csv")
found = detect.frontier(graph, start = read_communities(saved))
assert.eq(labels(found, 1), {7: left + ["g"], 3: right, 13: new})

assert.fails(lambda: detect.frontier(graph, start = Communities([[left, left + right]])), "several communities")
assert.fails(lambda: detect.frontier(graph, start = Communities([[["p", "q"]]])), "none of the graph's nodes")
assert.fails(lambda: detect.frontier(graph, start = found[:0]), "no steps")
