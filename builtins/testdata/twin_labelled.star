# The twins of real networks resemble them, as measured here and not by the fit itself.

def traits(graph, truth):
    """Returns the mean degree, and the shares of the edges that are inside, were there a step before, and ever before."""
    seen, edges, inside, lasting, recurring = {}, 0, 0, 0, 0
    for t, (snapshot, step) in enumerate(zip(graph, truth)):
        label = {node: label for label, nodes in step.items() for node in nodes}
        for u, v, _ in snapshot.edges():
            edges, inside = edges + 1, inside + int(u in label and label[u] == label.get(v))
            lasting, recurring = lasting + int(seen.get((u, v)) == t - 1), recurring + int((u, v) in seen)
            seen[u, v] = t
    return [2 * edges / sum([snapshot.num_nodes for snapshot in graph]), inside / edges, lasting / edges, recurring / edges]

for name in ["invs15", "mls", "patent", "scotland", "senate", "travian"]:
    graph = read_graph(shared("labelled/%s/contacts.csv.gz" % name), window = "1h" if name == "invs15" else None)
    truth = read_communities(shared("labelled/%s/truth.csv.gz" % name), graph = graph)
    twin = execute(describe.scenario(truth, graph))["twin"]
    for got, wanted in zip(traits(*twin(1)), traits(graph, truth)):
        assert.near(got, wanted, 0.2 * wanted or 0.01)  # no patent cites another twice
